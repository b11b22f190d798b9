#pragma once

// The fixture of the tests here: the turret of workcell.h at rest in an empty scene.

#include <gmock/gmock.h>

#include "moveit/workcell.h"

namespace fcl_curves::test {

class TurretTest : public testing::Test {
 protected:
  TurretTest() { useModel(makeTurret()); }

  void useModel(const moveit::core::RobotModelPtr& model) {
    scene_ = std::make_shared<PlanningScene>(model);
    state().setToDefaultValues();
    state().update();
  }

  RobotState& state() { return scene_->getCurrentStateNonConst(); }
  RobotTrajectory halfTurn() const { return turning(*scene_, {0, 3}, 3); }  // At 1 rad/s.

  MoveItReport prove(const RobotTrajectory& trajectory, const MoveItOptions& options = {}) const {
    return proveTrajectory(*scene_, trajectory, "arm", options);
  }

  /// Expects our verdict and the time of the first contact to be those of MoveIt's dense check.
  MoveItReport expectAsMoveIt(const RobotTrajectory& trajectory, Verdict verdict) const {
    MoveItReport report = prove(trajectory);
    const std::optional<double> collision = firstCollision(*scene_, trajectory);
    EXPECT_EQ(report.verdict, verdict) << report.summary;
    EXPECT_EQ(collision.has_value(), verdict == Verdict::kViolation);
    if (collision) {
      EXPECT_LE(report.first.t, *collision);
      EXPECT_NEAR(report.first.t, *collision, 0.003);
    }
    return report;
  }

  void expectRefusal(const RobotTrajectory& trajectory, const std::string& cause) const {
    EXPECT_THAT([&] { prove(trajectory); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(cause)));
  }

  planning_scene::PlanningScenePtr scene_;
};

}  // namespace fcl_curves::test
