#include "fcl_curves/curve_geometry.h"

#include <stdexcept>

#include "math/require.h"
#include "plugin/registration.h"
#include "query/bounding_box.h"

namespace fcl_curves {

CurveGeometry::CurveGeometry(std::shared_ptr<const Curve> curve, double radius,
                             const GeometryOptions& options)
    : curve_(std::move(curve)), radius_(radius), options_(options) {
  if (!curve_) detail::refuse("CurveGeometry", "the curve is null");
  detail::requireNonNegative("CurveGeometry", "the radius", radius);
  const Interval domain = curve_->domain();
  detail::requireFinite("CurveGeometry", "the start of the curve's domain", domain.lower);
  detail::requireNonNegative("CurveGeometry", "the width of the curve's domain", domain.width());
  if (options.register_with_fcl) detail::registerWithFcl();
}

// The box is left to be computed again, since another thread may be writing the original's.
// NOLINTNEXTLINE(bugprone-copy-constructor-init): for that reason.
CurveGeometry::CurveGeometry(const CurveGeometry& other)
    : fcl::CollisionGeometryd(),
      curve_(other.curve_),
      radius_(other.radius_),
      options_(other.options_) {
  user_data = other.user_data;
  cost_density = other.cost_density;
  threshold_occupied = other.threshold_occupied;
  threshold_free = other.threshold_free;
}

// FCL asks this just before it looks in its tables, where an empty entry would mean free space.
fcl::OBJECT_TYPE CurveGeometry::getObjectType() const {
  if (!detail::isRegistered()) {
    throw std::logic_error(
        "CurveGeometry: it was made with register_with_fcl = false, so FCL cannot see it; call "
        "fcl_curves::collide and fcl_curves::distance");
  }
  return fcl::OT_UNKNOWN;
}

// FCL only shifts the box if a rotation is within 1e-12 of the identity, and otherwise places a
// ball. Both are padded for that, and the ball for the distortion that a pose may have.
void CurveGeometry::computeLocalAABB() {
  box_once_.run([this] {
    const fcl::AABBd box = detail::boundingBox(*curve_);
    const double reach = detail::magnitude(box.min_.cwiseAbs().cwiseMax(box.max_.cwiseAbs()));
    const double pad = radius_ + 2e-12 * (reach + radius_);
    aabb_local.min_ = box.min_.array() - pad;
    aabb_local.max_ = box.max_.array() + pad;
    aabb_center = 0.5 * (box.min_ + box.max_);
    aabb_radius = 0.505 * (box.max_ - box.min_).norm() + pad;
  });
}

}  // namespace fcl_curves
