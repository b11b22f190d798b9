#include <gmock/gmock.h>
#include <ompl/base/DiscreteMotionValidator.h>
#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/DubinsStateSpace.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/base/spaces/ReedsSheppStateSpace.h>

#include "fcl_curves/ompl.h"
#include "fcl_curves/world.h"
#include "ompl/allocations.h"
#include "robot/random_robots.h"
#include "support/race.h"

namespace fcl_curves::test {
namespace {

namespace ob = ompl::base;

using std::invalid_argument;
using Names = std::vector<std::string>;

template <typename Space = ob::RealVectorStateSpace>
ob::SpaceInformationPtr cube(unsigned dimension) {
  const auto space = std::make_shared<Space>(dimension);
  space->setBounds(-3, 3);
  return std::make_shared<ob::SpaceInformation>(space);
}

ob::ScopedState<> stateOf(const ob::SpaceInformationPtr& space, const std::vector<double>& values) {
  ob::ScopedState<> state(space);
  state = values;
  return state;
}

// An arm of 4 mm, and a wire of 2 mm at the angle 1.
class ArmAndWire : public testing::Test {
 protected:
  RobotMotionValidator validatorFor(const ob::SpaceInformationPtr& space,
                                    const RobotOptions& options = {}) const {
    return {space, robot_, {"arm_joint"}, {}, wire_, 0, options};
  }

  Robot robot_ = turntable({{box({1, 0.004, 0.004}), at({0.5, 0, 0})}});
  Object wire_{cylinder(0.001, 1), at({0.8 * std::cos(1), 0.8 * std::sin(1), 0})};
};

TEST_F(ArmAndWire, FindsWhatTheDefaultValidatorStepsOver) {
  const auto space = cube(1);
  const RobotMotionValidator ours = validatorFor(space);
  space->setStateValidityChecker([&](const ob::State* state) { return ours.isClear(state); });
  space->setup();
  const auto from = stateOf(space, {0});
  const auto to = stateOf(space, {2.5});
  ASSERT_TRUE(std::dynamic_pointer_cast<ob::DiscreteMotionValidator>(space->getMotionValidator()));
  EXPECT_TRUE(space->checkMotion(from.get(), to.get()));
  EXPECT_FALSE(space->isValid(stateOf(space, {1}).get()));
  EXPECT_FALSE(ours.checkMotion(from.get(), to.get()));
  EXPECT_TRUE(ours.checkMotion(from.get(), stateOf(space, {0.99}).get()));
  EXPECT_EQ(ours.getValidMotionCount(), 1U);
  EXPECT_EQ(ours.getInvalidMotionCount(), 1U);
}

TEST_F(ArmAndWire, CountsTheMotionsOfAllThreads) {
  const auto space = cube(1);
  const RobotMotionValidator ours = validatorFor(space);
  race([&](int /*thread*/) {
    for (int i = 0; i < 200 / kThreads; ++i) {
      EXPECT_TRUE(ours.checkMotion(stateOf(space, {0}).get(), stateOf(space, {0.99}).get()));
      EXPECT_FALSE(ours.checkMotion(stateOf(space, {0}).get(), stateOf(space, {2.5}).get()));
    }
  });
  EXPECT_EQ(ours.getValidMotionCount(), 200U);
  EXPECT_EQ(ours.getInvalidMotionCount(), 200U);
}

TEST_F(ArmAndWire, GivesTheLastValidState) {
  const auto space = cube(1);
  const RobotMotionValidator ours = validatorFor(space);
  const auto from = stateOf(space, {0});
  auto to = stateOf(space, {2.5});
  std::pair<ob::State*, double> last{nullptr, -1};
  EXPECT_TRUE(ours.checkMotion(from.get(), stateOf(space, {-2}).get(), last));
  EXPECT_EQ(last.second, -1);

  const double contact = 1 - std::asin(0.003 / 0.8);
  EXPECT_FALSE(ours.checkMotion(from.get(), to.get(), last));
  EXPECT_NEAR(last.second, contact / 2.5, 1e-3);
  // OMPL lets the answer overwrite an end of the motion.
  last.first = to.get();
  EXPECT_FALSE(ours.checkMotion(from.get(), to.get(), last));
  EXPECT_DOUBLE_EQ(to[0], 2.5 * last.second);
  EXPECT_TRUE(ours.checkMotion(from.get(), to.get()));

  EXPECT_FALSE(ours.checkMotion(stateOf(space, {1}).get(), from.get(), last));
  EXPECT_EQ(last.second, 0);
  EXPECT_EQ(to[0], 1);
}

TEST_F(ArmAndWire, AsksTheSpaceAboutTheLastState) {
  const auto space = cube(1);
  space->setStateValidityChecker([](const ob::State* state) {
    return state->as<ob::RealVectorStateSpace::StateType>()->values[0] > -1.6;
  });
  const RobotMotionValidator ours = validatorFor(space);
  auto state = stateOf(space, {0});
  std::pair<ob::State*, double> last{state.get(), 0};
  EXPECT_FALSE(ours.checkMotion(state.get(), stateOf(space, {-2}).get()));
  EXPECT_FALSE(ours.checkMotion(state.get(), stateOf(space, {-2}).get(), last));
  EXPECT_GT(state[0], -1.6);
  EXPECT_LT(state[0], -1);
}

// Each proof asks the filter of plain obstacles, so its calls count the proofs.
TEST_F(ArmAndWire, ProvesNoStateTwice) {
  int asked = 0;
  const Obstacles counting(wire_, [&](const Object& /*shape*/, const Object& /*wire*/) {
    ++asked;
    return false;
  });
  const auto space = cube(1);
  const RobotMotionValidator ours(space, robot_, {"arm_joint"}, {}, counting, 0);
  const auto questionsOfAnEdge = [&] {
    asked = 0;
    EXPECT_TRUE(ours.checkMotion(stateOf(space, {0}).get(), stateOf(space, {0.5}).get()));
    return asked;
  };
  const int alone = questionsOfAnEdge();
  EXPECT_GT(alone, 0);
  space->setStateValidityChecker([&](const ob::State* state) { return ours.isClear(state); });
  EXPECT_EQ(questionsOfAnEdge(), alone);
  EXPECT_FALSE(ours.isClear(stateOf(space, {1}).get()));
}

TEST(RobotMotionValidator, AllocatesNothingForAnEdgeInAWorld) {
  if (!countsAllocations()) GTEST_SKIP() << "a sanitizer has replaced the allocator";
  const auto joint = std::make_shared<ob::CompoundStateSpace>();
  joint->addSubspace(std::make_shared<ob::SO2StateSpace>(), 1);
  const Robot robot = turntable({{sphere(0.1), at({1, 0, 0})}});
  const Object wall(box({0.1, 1, 1}), at({0, 1, 0}));
  for (const auto& space : {cube(1), std::make_shared<ob::SpaceInformation>(joint)}) {
    space->getStateSpace()->setup();
    const RobotMotionValidator ours(space, robot, {"arm_joint"}, {}, World(wall), 0);
    space->setStateValidityChecker([&](const ob::State* state) { return ours.isClear(state); });
    const auto from = stateOf(space, {0});
    const auto before_wall = stateOf(space, {1.3});
    const auto behind_wall = stateOf(space, {2.5});
    const std::size_t allocations = allocationCount();
    const bool reaches = ours.checkMotion(from.get(), before_wall.get());
    const bool passes = ours.checkMotion(from.get(), behind_wall.get());
    EXPECT_EQ(allocationCount(), allocations);
    EXPECT_TRUE(reaches);
    EXPECT_FALSE(passes);
  }
}

TEST_F(ArmAndWire, TurnsTheShortWayInSo2) {
  const auto circle = std::make_shared<ob::CompoundStateSpace>();
  circle->addSubspace(std::make_shared<ob::SO2StateSpace>(), 1);
  for (const auto& space : {cube(1), std::make_shared<ob::SpaceInformation>(circle)}) {
    const bool wraps = space->getStateSpace() == circle;
    const auto isValid = [&](double from, double to) {
      return validatorFor(space).checkMotion(stateOf(space, {from}).get(),
                                             stateOf(space, {to}).get());
    };
    EXPECT_EQ(isValid(2.5, -2.5), wraps);
    EXPECT_EQ(isValid(-2.5, 2.5), wraps);
    EXPECT_EQ(isValid(-2.9, 0.9), !wraps);
  }
}

class EasingSpace final : public ob::RealVectorStateSpace {
 public:
  using RealVectorStateSpace::RealVectorStateSpace;
  void interpolate(const ob::State* from, const ob::State* to, double t,
                   ob::State* state) const override {
    RealVectorStateSpace::interpolate(from, to, t * t, state);
  }
};

TEST_F(ArmAndWire, RefusesWhatItCannotProve) {
  EXPECT_REFUSED(validatorFor(cube(2)), invalid_argument, "2 values for 1 joints");
  EXPECT_REFUSED(validatorFor(nullptr), invalid_argument, "null");
  EXPECT_REFUSED(RobotMotionValidator(cube(1), robot_, Names{"knee"}, {}, wire_, 0),
                 invalid_argument, "no joint 'knee'");
  EXPECT_REFUSED(BallMotionValidator(cube(4), 1, wire_, 0), invalid_argument, "is not R^2");
  EXPECT_REFUSED(BallMotionValidator(cube(3), -1, wire_, 0), invalid_argument, "radius");
  RobotOptions options;
  options.window = Interval{0, 0.5};
  EXPECT_REFUSED(validatorFor(cube(1), options), invalid_argument, "window");

  const auto line = cube<EasingSpace>(1);
  EXPECT_REFUSED(validatorFor(line).checkMotion(stateOf(line, {0}).get(), stateOf(line, {2}).get()),
                 invalid_argument, "another path");
  const auto flat = cube<EasingSpace>(2);
  const BallMotionValidator ball(flat, 0, wire_, 0);
  EXPECT_REFUSED(ball.checkMotion(stateOf(flat, {0, 0}).get(), stateOf(flat, {2, 0}).get()),
                 invalid_argument, "another path");

  options = {};
  options.budget = 1;
  const auto space = cube(1);
  EXPECT_FALSE(validatorFor(space, options)
                   .checkMotion(stateOf(space, {0}).get(), stateOf(space, {2.5}).get()));
}

// The reference is the space's own interpolation, at 2000 steps.
void expectAgreement(const ob::SpaceInformationPtr& space, int dimensions) {
  constexpr double kReach = 0.2 + 0.5 + 0.1;
  const Point center(0.3, -0.2, 0);
  const Object obstacle(sphere(0.5), at(center));
  const BallMotionValidator ours(space, 0.2, obstacle, 0.1);
  RandomRobots random(7);
  const auto clearanceOf = [&](ob::ScopedState<>& state) {
    return (Point(state[0], state[1], dimensions == 3 ? state[2] : 0) - center).norm() - kReach;
  };
  const auto anyState = [&] {
    std::vector<double> values(space->getStateDimension());
    for (double& value : values) value = random.number(-2, 2);
    return stateOf(space, values);
  };
  int valid = 0;
  for (int i = 0; i < 100; ++i) {
    auto from = anyState();
    const auto to = i == 0 ? from : anyState();
    EXPECT_EQ(ours.isClear(from.get()), clearanceOf(from) > 0);
    ob::ScopedState<> state(space);
    double first = 2;
    for (int step = 2000; step >= 0; --step) {
      space->getStateSpace()->interpolate(from.get(), to.get(), step / 2000.0, state.get());
      if (clearanceOf(state) <= 0) first = step / 2000.0;
    }
    std::pair<ob::State*, double> last{state.get(), 2};
    ASSERT_EQ(ours.checkMotion(from.get(), to.get()), first > 1) << i;
    ASSERT_EQ(ours.checkMotion(from.get(), to.get(), last), first > 1) << i;
    EXPECT_LE(last.second, first);
    EXPECT_GE(last.second, first - 2e-3);
    EXPECT_EQ(clearanceOf(state) > 0, first > 0);
    valid += first > 1 ? 1 : 0;
  }
  EXPECT_GT(valid, 10);
  EXPECT_LT(valid, 90);
}

TEST(BallMotionValidator, AgreesWithSamplingInThePlane) { expectAgreement(cube(2), 2); }

TEST(BallMotionValidator, AgreesWithSamplingInSpace) { expectAgreement(cube(3), 3); }

TEST(BallMotionValidator, AgreesWithSamplingForCars) {
  for (const ob::StateSpacePtr& space :
       std::vector<ob::StateSpacePtr>{std::make_shared<ob::DubinsStateSpace>(0.7),
                                      std::make_shared<ob::DubinsStateSpace>(0.7, true),
                                      std::make_shared<ob::ReedsSheppStateSpace>(1.3)}) {
    expectAgreement(std::make_shared<ob::SpaceInformation>(space), 2);
  }
}

}  // namespace
}  // namespace fcl_curves::test
