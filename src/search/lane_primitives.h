#pragma once

#include "math/float_paths.h"
#include "obstacle/lane_world.h"

// One of a LaneWorld's primitives, seen from eight points or along eight directions at once.

namespace fcl_curves::detail {

/// From the nearest point of the primitive's core.
template <typename Path>
FCL_CURVES_INLINE Floats3 gapTo(const LaneWorld::Primitive& other, const Floats3& p) {
  const float* const axes = other.axes.data();
  const Floats3 x{axes[0], axes[1], axes[2]};
  const Floats3 y{axes[3], axes[4], axes[5]};
  const Floats3 z{axes[6], axes[7], axes[8]};
  const Floats3 offset = p - inAllLanes(other.center);
  const Floats3 local{dot(x, offset), dot(y, offset), dot(z, offset)};
  const auto beyond = [](const Floats& at, float half) __attribute__((always_inline)) {
    return at - Path::smaller(Path::larger(at, -half), half);
  };
  const Floats3 along_z = beyond(local.z, other.half.z()) * z;
  if (!other.is_cylinder) {
    return beyond(local.x, other.half.x()) * x + beyond(local.y, other.half.y()) * y + along_z;
  }
  Floats rho = local.x * local.x + local.y * local.y + 1e-30F;
  Path::takeRoot(rho);
  const Floats share = Path::larger(rho - other.half.x(), 0.0F) / rho;
  return (share * local.x) * x + (share * local.y) * y + along_z;
}

/// At least n . x over the primitive's core, but for the rounding that its pad covers.
template <typename Path>
FCL_CURVES_INLINE Floats supportOf(const LaneWorld::Primitive& other, const Floats3& n) {
  const float* const axes = other.axes.data();
  const Floats x = dot(n, {axes[0], axes[1], axes[2]});
  const Floats y = dot(n, {axes[3], axes[4], axes[5]});
  const Floats z = dot(n, {axes[6], axes[7], axes[8]});
  Floats rho = x * x + y * y;
  if (other.is_cylinder) Path::takeRoot(rho);
  const Floats across = other.is_cylinder
                            ? other.half.x() * rho
                            : other.half.x() * absolute(x) + other.half.y() * absolute(y);
  return dot(n, inAllLanes(other.center)) + (across + other.half.z() * absolute(z));
}

/// The corner of a triangle that is highest along n. `top` is as supportOf().
template <typename Path>
FCL_CURVES_INLINE Floats3 highestCorner(const LaneWorld::Primitive& triangle, const Floats3& n,
                                        Floats& top) {
  const Floats3 x = inAllLanes(triangle.axes.col(0));
  const Floats3 y = inAllLanes(triangle.axes.col(1));
  const Floats along = dot(n, x);
  const Floats across = dot(n, y) * triangle.half.y();
  const Floats base = absolute(along) * triangle.half.x() - across;
  const Floats apex = along * triangle.apex + across;
  top = dot(n, inAllLanes(triangle.center)) +
        (Path::larger(base, apex) +
         triangle.half.z() * absolute(dot(n, inAllLanes(triangle.axes.col(2)))));
  const Floats end =
      Path::select(Path::exceeds(along, 0.0F), triangle.half.x(), -triangle.half.x());
  return inAllLanes(triangle.center) +
         Path::select(Path::exceeds(apex, base), triangle.apex, end) * x +
         Path::select(Path::exceeds(apex, base), triangle.half.y(), -triangle.half.y()) * y;
}

}  // namespace fcl_curves::detail
