#pragma once

#include <cstddef>
#include <memory>

#include <fcl/geometry/collision_geometry.h>

#include "fcl_curves/curve.h"
#include "fcl_curves/detail/once.h"
#include "fcl_curves/options.h"

namespace fcl_curves {

/// What FCL's request types have no field for.
struct GeometryOptions {
  UnknownSpace unknown_space = UnknownSpace::kFree;

  /// The budget of each collide, distance and isSeparated call on this geometry.
  std::size_t budget = kDefaultBudget;

  /// Set it to false where registration cannot work, such as with a static libfcl, and call
  /// fcl_curves::collide and fcl_curves::distance. FCL's own calls then throw std::logic_error,
  /// unless another CurveGeometry has registered.
  bool register_with_fcl = true;

  /// As in QueryOptions.
  bool solid_meshes = false;
  bool shortcuts = true;
};

/// A curve as FCL geometry: the volume that a ball sweeps along it.
class CurveGeometry final : public fcl::CollisionGeometryd {
 public:
  /// The first construction teaches fcl::collide and fcl::distance about curves, and throws
  /// std::runtime_error if that fails. Throws std::invalid_argument for a null curve, a domain
  /// that is not a finite interval, or a radius that is negative or not finite.
  explicit CurveGeometry(std::shared_ptr<const Curve> curve, double radius = 0,
                         const GeometryOptions& options = {});

  CurveGeometry(const CurveGeometry& other);
  CurveGeometry& operator=(const CurveGeometry&) = delete;

  const std::shared_ptr<const Curve>& curve() const { return curve_; }
  double radius() const { return radius_; }
  const GeometryOptions& options() const { return options_; }

  /// OT_UNKNOWN, for which FCL keeps the arguments in the caller's order.
  fcl::OBJECT_TYPE getObjectType() const override;

  /// Computes the box once; threads may call it at the same time.
  void computeLocalAABB() override;

 private:
  std::shared_ptr<const Curve> curve_;
  double radius_;
  GeometryOptions options_;
  detail::Once box_once_;
};

}  // namespace fcl_curves
