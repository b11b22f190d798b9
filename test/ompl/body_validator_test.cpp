// The validator for bodies, against OMPL's own interpolation and a point's distance from a box.

#include <random>

#include <gmock/gmock.h>
#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/DubinsStateSpace.h>
#include <ompl/base/spaces/ReedsSheppStateSpace.h>
#include <ompl/base/spaces/SE3StateSpace.h>

#include "fcl_curves/ompl.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

namespace ob = ompl::base;

Pose poseOfState(const ob::ScopedState<>& state) {
  const std::vector<double> v = state.reals();
  if (v.size() == 3) return turned(v[2], Point::UnitZ(), {v[0], v[1], 0});
  return Eigen::Translation3d(v[0], v[1], v[2]) * Eigen::Quaterniond(v[6], v[3], v[4], v[5]);
}

// The validator must accept each edge with a margin just below its least clearance, and refuse it
// with one just above.
void expectExactClearances(const ob::StateSpacePtr& space) {
  const auto information = std::make_shared<ob::SpaceInformation>(space);
  space->setup();
  const Point half(0.6, 0.3, 0.1);
  const Point middle(0.4, 0, 0);
  const RigidBody body(std::vector<Object>{{box(2 * half), at(middle)}});
  std::mt19937 random(7);
  std::uniform_real_distribution<double> any(-3, 3);
  const auto draw = [&] {
    ob::ScopedState<> state(space);
    std::vector<double> values{any(random), any(random), any(random)};
    if (space->getDimension() > 3) {
      const Eigen::Vector4d q =
          Eigen::Vector4d{any(random), any(random), any(random), any(random)}.normalized();
      values.insert(values.end(), q.data(), q.data() + 4);
    }
    state = values;
    return state;
  };
  int clear = 0;
  for (int edge = 0; edge < 25; ++edge) {
    const ob::ScopedState<> from = draw();
    const ob::ScopedState<> to = draw();
    const Object post(sphere(0), at({any(random), any(random), 0}));
    ob::ScopedState<> between(space);
    double least = HUGE_VAL;
    for (int i = 0; i <= 4000; ++i) {
      space->interpolate(from.get(), to.get(), i / 4000.0, between.get());
      const Point p = poseOfState(between).inverse() * post.getTranslation() - middle;
      least = std::min(least, (p.cwiseAbs() - half).cwiseMax(0).norm());
    }
    const auto accepts = [&](double margin) {
      return BodyMotionValidator(information, body, post, margin).checkMotion(from.get(), to.get());
    };
    EXPECT_FALSE(accepts(least + 1e-9)) << space->getName() << " " << edge;
    if (least < 0.01) continue;
    EXPECT_TRUE(accepts(least - 0.005)) << space->getName() << " " << edge;
    ++clear;
  }
  EXPECT_GT(clear, 10);
}

template <typename Space, typename... Arguments>
ob::StateSpacePtr boundedSpace(unsigned dimension, Arguments... arguments) {
  const auto space = std::make_shared<Space>(arguments...);
  ob::RealVectorBounds bounds(dimension);
  bounds.setLow(-20);
  bounds.setHigh(20);
  space->setBounds(bounds);
  return space;
}

TEST(BodyValidator, FollowsSe2) { expectExactClearances(boundedSpace<ob::SE2StateSpace>(2)); }
TEST(BodyValidator, FollowsSe3) { expectExactClearances(boundedSpace<ob::SE3StateSpace>(3)); }

TEST(BodyValidator, FollowsDubinsPathsInBothDirections) {
  expectExactClearances(boundedSpace<ob::DubinsStateSpace>(2, 0.8, false));
  expectExactClearances(boundedSpace<ob::DubinsStateSpace>(2, 0.8, true));
}

TEST(BodyValidator, KeepsItsHeadingInReverse) {
  expectExactClearances(boundedSpace<ob::ReedsSheppStateSpace>(2, 1.3));
}

TEST(BodyValidator, RefusesOtherSpaces) {
  const Object post(sphere(0));
  const auto plane =
      std::make_shared<ob::SpaceInformation>(boundedSpace<ob::RealVectorStateSpace>(2, 2U));
  EXPECT_THAT([&] { BodyMotionValidator(plane, RigidBody(sphere(1)), post, 0); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("SE(2)")));
}

}  // namespace
}  // namespace fcl_curves::test
