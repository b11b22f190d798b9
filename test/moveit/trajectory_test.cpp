// proveTrajectory() on the odd trajectories that MoveIt really makes.

#include "moveit/turret_test.h"

namespace fcl_curves::test {
namespace {

using MoveItTrajectory = TurretTest;

TEST_F(MoveItTrajectory, WithoutWaypointsRestsInTheCurrentState) {
  addPlate(*scene_);
  EXPECT_EQ(prove(turning(*scene_, {})).verdict, Verdict::kClear);
  state().setVariablePosition("turn", 1.5);
  EXPECT_EQ(prove(turning(*scene_, {})).verdict, Verdict::kViolation);
}

TEST_F(MoveItTrajectory, NeedsNoTimesToStandStill) {
  addPlate(*scene_);
  EXPECT_EQ(prove(turning(*scene_, {1})).verdict, Verdict::kClear);
  EXPECT_EQ(prove(turning(*scene_, {1, 1, 1}, 0)).verdict, Verdict::kClear);
  EXPECT_EQ(prove(turning(*scene_, {1.5, 1.5}, 0)).verdict, Verdict::kViolation);
}

TEST_F(MoveItTrajectory, IsRefusedWithoutProperTimes) {
  expectRefusal(turning(*scene_, {0, 1}, 0), "not timed");
  expectRefusal(turning(*scene_, {0, 6e-5, 12e-5}, 0), "at waypoint 2");
  expectRefusal(turning(*scene_, {0, 1}, -1), "-1 s");
  expectRefusal(turning(*scene_, {0, 1}, std::nan("")), "waypoint 1");
  expectRefusal(turning(*scene_, {0, std::nan("")}), "turn");
}

TEST_F(MoveItTrajectory, FollowsTheSplineOfItsVelocitiesAndAccelerations) {
  addPlate(*scene_);
  RobotTrajectory swing = turning(*scene_, {1, 1}, 4);
  expectAsMoveIt(swing, Verdict::kClear);
  swing.getWayPointPtr(0)->setVariableVelocity("turn", 0.7);
  swing.getWayPointPtr(1)->zeroVelocities();
  expectAsMoveIt(swing, Verdict::kClear);  // The cubic swings out by 0.41.
  swing.getWayPointPtr(0)->zeroAccelerations();
  swing.getWayPointPtr(1)->zeroAccelerations();
  EXPECT_EQ(prove(swing).verdict, Verdict::kViolation);  // The quintic by 0.55.
  EXPECT_TRUE(firstCollision(*scene_, swing));
}

TEST_F(MoveItTrajectory, IncludesTheWayToAFirstWaypointThatIsDueLater) {
  addPlate(*scene_);
  RobotTrajectory late = turning(*scene_, {1});
  late.getWayPointPtr(0)->setVariableVelocity("turn", -1);
  EXPECT_EQ(prove(late).verdict, Verdict::kClear);
  late.setWayPointDurationFromPrevious(0, 4);  // The cubic swings out by 0.59.
  EXPECT_EQ(prove(late).verdict, Verdict::kViolation);
}

TEST_F(MoveItTrajectory, MayRepeatATimeWhereTwoWereJoined) {
  addPlate(*scene_);
  RobotTrajectory joined = turning(*scene_, {0, 1});
  joined.append(turning(*scene_, {1, 0}), 0);
  const MoveItReport report = expectAsMoveIt(joined, Verdict::kClear);
  EXPECT_EQ(report.first.t, 2);
  EXPECT_NEAR(report.closest.upper, 0.5 * std::cos(1) - 0.0505, 2e-6);
  joined.append(halfTurn(), 0);
  joined.append(turning(*scene_, {3, 0}), 0);
  expectAsMoveIt(joined, Verdict::kViolation);
}

TEST_F(MoveItTrajectory, ProvesBothWaysRoundIfAContinuousJointJumps) {
  const RobotTrajectory across = turning(*scene_, {3, -3}, 6);
  EXPECT_EQ(prove(across).verdict, Verdict::kClear);
  addPlate(*scene_);
  expectAsMoveIt(across, Verdict::kViolation);
  expectAsMoveIt(turning(*scene_, {3, 2 * M_PI - 3}), Verdict::kClear);
  scene_->getWorldNonConst()->removeObject("plate");
  addObject(*scene_, "post", std::make_shared<shapes::Sphere>(0.001), at(-0.5, 0, 0));
  EXPECT_THAT(prove(across).summary, testing::HasSubstr("short way"));
}

TEST_F(MoveItTrajectory, CarriesABodyFromWhereItIsAttached) {
  addObject(*scene_, "beam", std::make_shared<shapes::Box>(0.001, 0.3, 0.1), at(0, 0.5, 0.2));
  const auto picking = [&](const std::vector<double>& angles, std::size_t from) {
    RobotTrajectory trajectory = turning(*scene_, angles, 2);
    for (std::size_t i = from; i < angles.size(); ++i) {
      attach(*trajectory.getWayPointPtr(i), "pole", "hand",
             std::make_shared<shapes::Cylinder>(0.01, 0.2), at(0, 0, 0.14), {"hand"});
    }
    return trajectory;
  };
  expectAsMoveIt(picking({0, 2, 2.5, 3}, 2), Verdict::kClear);
  EXPECT_EQ(expectAsMoveIt(picking({0, 1, 3}, 1), Verdict::kViolation).first.link, "pole");
  expectAsMoveIt(picking({0, 2, 3}, 1), Verdict::kViolation);  // It may be picked up early.

  RobotTrajectory placing = picking({2, 3}, 0);
  placing.append(turning(*scene_, {3, 2}), 1);
  expectRefusal(placing, "'pole' is no longer attached");
}

TEST_F(MoveItTrajectory, IsRefusedIfSomethingMovesThatTheControllerIsNotTold) {
  RobotTrajectory driving = halfTurn();
  driving.getWayPointPtr(1)->setVariablePosition("floor/x", 0.1);
  expectRefusal(driving, "moving base");
  driving.setGroupName("mobile");
  expectRefusal(driving, "moving base");

  RobotTrajectory gripping = halfTurn();
  gripping.getWayPointPtr(1)->setVariablePosition("grip", 1e-6);
  EXPECT_EQ(prove(gripping).verdict, Verdict::kClear);
  gripping.getWayPointPtr(1)->setVariablePosition("grip", 0.1);
  expectRefusal(gripping, "joint 'grip' has moved");
  gripping.setGroupName("arm_and_hand");
  EXPECT_EQ(prove(gripping).verdict, Verdict::kClear);
}

}  // namespace
}  // namespace fcl_curves::test
