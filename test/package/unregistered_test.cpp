// A program with an fcl::collide of its own, as a static libfcl would give it.

#include <fcl/geometry/shape/sphere.h>
#include <gmock/gmock.h>

#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/curves/bezier.h"
#include "fcl_curves/narrow_phase.h"

namespace fcl {

template <typename S>
std::size_t collide(const CollisionGeometry<S>* /*o1*/, const Transform3<S>& /*tf1*/,
                    const CollisionGeometry<S>* /*o2*/, const Transform3<S>& /*tf2*/,
                    const CollisionRequest<S>& /*request*/, CollisionResult<S>& /*result*/) {
  return 0;
}

template std::size_t collide(const CollisionGeometryd*, const Transform3d&,
                             const CollisionGeometryd*, const Transform3d&,
                             const CollisionRequestd&, CollisionResultd&);

}  // namespace fcl

namespace fcl_curves {
namespace {

TEST(Registration, ThatFailsSaysWhatToDoAndThatWorks) {
  const auto curve = std::make_shared<Bezier>(std::vector{Eigen::Vector3d(0, 0, 0.5)});
  for (int attempt = 0; attempt < 2; ++attempt) {
    EXPECT_THAT(
        [&] { return CurveGeometry(curve).radius(); },
        testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("register_with_fcl")));
  }
  GeometryOptions options;
  options.register_with_fcl = false;
  const fcl::CollisionObjectd hover(std::make_shared<CurveGeometry>(curve, 0, options));
  const fcl::CollisionObjectd ball(std::make_shared<fcl::Sphered>(1));
  fcl::CollisionResultd collision;
  fcl::DistanceResultd distance;
  EXPECT_EQ(fcl_curves::collide(&ball, &hover, fcl::CollisionRequestd(), collision), 1U);
  EXPECT_NEAR(fcl_curves::distance(&hover, &ball, fcl::DistanceRequestd(false, true), distance),
              -0.5, 1e-6);
  // The first thing that FCL's own calls do.
  EXPECT_THROW(hover.getObjectType(), std::logic_error);
}

}  // namespace
}  // namespace fcl_curves
