// proveTrajectory() sees the scene that MoveIt sees, also after that scene has changed.

#include <future>

#include <geometric_shapes/mesh_operations.h>

#include "moveit/turret_test.h"

namespace fcl_curves::test {
namespace {

using MoveItScene = TurretTest;
using testing::HasSubstr;

std::shared_ptr<shapes::Mesh> cubeMesh(double size) {
  return std::shared_ptr<shapes::Mesh>(shapes::createMeshFromShape(shapes::Box(size, size, size)));
}

// Its lower face is `gap` above the hand, at a quarter turn.
void addCeiling(PlanningScene& scene, double gap) {
  addObject(scene, "ceiling", std::make_shared<shapes::Box>(0.2, 0.4, 0.1), at(0, 0.5, 0.1 + gap));
}

TEST_F(MoveItScene, FindsWhatMoveItsOwnValidationMisses) {
  addPlate(*scene_);
  ASSERT_TRUE(scene_->isPathValid(halfTurn(), "arm"));
  const MoveItReport report = expectAsMoveIt(halfTurn(), Verdict::kViolation);
  EXPECT_NEAR(report.first.t, std::acos(0.0505 / 0.5), 1e-5);
  EXPECT_EQ(report.first.link, "hand");
  EXPECT_EQ(report.first_object, "plate");
  EXPECT_THAT(report.summary, HasSubstr("at t = 1.47 s, 'hand' touches 'plate'"));
}

TEST_F(MoveItScene, ReportsTheLeastClearanceAndKeepsTheMargins) {
  addCeiling(*scene_, 0.02);
  const MoveItReport report = expectAsMoveIt(halfTurn(), Verdict::kClear);
  EXPECT_NEAR(report.closest.upper, 0.02, 2e-6);
  EXPECT_EQ(report.closest_object, "ceiling");
  EXPECT_EQ(prove(halfTurn(), {0.019}).verdict, Verdict::kClear);
  EXPECT_EQ(prove(halfTurn(), {0.021}).first_object, "ceiling");
  // The hand is 0.32 to 0.37 from the base.
  EXPECT_EQ(prove(halfTurn(), {0.019, 0.3}).verdict, Verdict::kClear);
  EXPECT_THAT(prove(halfTurn(), {0.019, 0.34}).summary, HasSubstr("within 0.34 m"));
  EXPECT_THROW(prove(halfTurn(), {std::nan("")}), std::invalid_argument);
}

TEST_F(MoveItScene, IsUndecidedWhenTheBudgetIsSpent) {
  addCeiling(*scene_, 1e-4);
  const MoveItReport report = prove(halfTurn(), {0, std::nullopt, 1, false});
  EXPECT_EQ(report.verdict, Verdict::kUndecided);
  EXPECT_THAT(report.summary, HasSubstr("budget"));
}

TEST_F(MoveItScene, TakesEveryKindOfShape) {
  const std::vector<shapes::ShapeConstPtr> kinds{
      std::make_shared<shapes::Sphere>(0.1), std::make_shared<shapes::Cylinder>(0.1, 0.3),
      std::make_shared<shapes::Cone>(0.1, 0.3), cubeMesh(0.2),
      std::make_shared<shapes::Plane>(0, 1, 0, -0.2)};
  for (const shapes::ShapeConstPtr& shape : kinds) {
    SCOPED_TRACE(shape->type);
    addObject(*scene_, "thing", shape, at(0, 0.55, 0.02));
    expectAsMoveIt(halfTurn(), Verdict::kViolation);
    expectAsMoveIt(turning(*scene_, {0, -3}, 3), Verdict::kClear);
    scene_->getWorldNonConst()->removeObject("thing");
  }
}

TEST_F(MoveItScene, RefusesABrokenMeshByName) {
  const std::shared_ptr<shapes::Mesh> mesh = cubeMesh(0.1);
  addObject(*scene_, "crate", mesh, at(2, 0, 0));
  mesh->triangles[4] = 8;
  expectRefusal(halfTurn(), "object 'crate'");
}

TEST_F(MoveItScene, PadsAndScalesAgainstTheWorldOnly) {
  addCeiling(*scene_, 0.02);
  const auto& padding = scene_->getCollisionEnvNonConst();
  padding->setLinkPadding("hand", 0.019);
  expectAsMoveIt(halfTurn(), Verdict::kClear);
  padding->setLinkScale("hand", 1.1);
  expectAsMoveIt(halfTurn(), Verdict::kViolation);
  scene_->getWorldNonConst()->removeObject("ceiling");
  padding->setLinkPadding("hand", 0.45);  // It would reach the base.
  expectAsMoveIt(halfTurn(), Verdict::kClear);
}

TEST_F(MoveItScene, PadsAnAttachedMeshAsItsLink) {
  addCeiling(*scene_, 0.04);
  attach(state(), "crate", "hand", cubeMesh(0.14), at(0, 0, 0), {"hand", "left", "right"});
  expectAsMoveIt(halfTurn(), Verdict::kClear);
  scene_->getCollisionEnvNonConst()->setLinkPadding("hand", 0.038);
  EXPECT_EQ(expectAsMoveIt(halfTurn(), Verdict::kViolation).first.link, "crate");
}

TEST_F(MoveItScene, LetsABodyTouchItsTouchLinksAndBodiesOnTheSameLink) {
  const auto ball = std::make_shared<shapes::Sphere>(0.02);
  attach(state(), "a", "hand", ball, at(0.06, 0, 0), {"hand"});
  attach(state(), "b", "hand", ball, at(0.09, 0, 0));
  expectAsMoveIt(halfTurn(), Verdict::kClear);
  state().clearAttachedBody("a");
  attach(state(), "a", "hand", ball, at(0.06, 0, 0));
  expectAsMoveIt(halfTurn(), Verdict::kViolation);
}

TEST_F(MoveItScene, ChecksTheLinksThatMove) {
  addObject(*scene_, "table", std::make_shared<shapes::Box>(1, 1, 0.1), at(0, 0, -0.24));
  expectAsMoveIt(halfTurn(), Verdict::kClear);
  EXPECT_EQ(proveTrajectory(*scene_, halfTurn(), "").first.link, "base");
  EXPECT_THROW(proveTrajectory(*scene_, halfTurn(), "leg"), std::invalid_argument);
  addPlate(*scene_);
  EXPECT_EQ(proveTrajectory(*scene_, halfTurn(), "fingers").first.link, "hand");
}

TEST_F(MoveItScene, FollowsTheMatrix) {
  addCeiling(*scene_, -0.01);
  auto& matrix = scene_->getAllowedCollisionMatrixNonConst();
  matrix.setDefaultEntry("ceiling", true);
  expectAsMoveIt(halfTurn(), Verdict::kClear);
  matrix.setEntry("hand", "ceiling", false);
  expectAsMoveIt(halfTurn(), Verdict::kViolation);
  matrix.setEntry("hand", "ceiling", true);
  matrix.setEntry("left", "right", false);
  EXPECT_NE(expectAsMoveIt(halfTurn(), Verdict::kViolation).first.other_link, "");
}

TEST_F(MoveItScene, CannotDecideAConditionalEntryThatMatters) {
  addCeiling(*scene_, -0.01);
  collision_detection::DecideContactFn any = [](collision_detection::Contact&) { return true; };
  scene_->getAllowedCollisionMatrixNonConst().setEntry("hand", "ceiling", any);
  const MoveItReport report = prove(halfTurn());
  EXPECT_EQ(report.verdict, Verdict::kUndecided);
  EXPECT_THAT(report.summary, HasSubstr("conditional"));
  expectAsMoveIt(turning(*scene_, {0, -3}), Verdict::kClear);
}

TEST_F(MoveItScene, PlacesTheBaseAndAnswersInThePlanningFrame) {
  addObject(*scene_, "post", std::make_shared<shapes::Sphere>(0.01), at(2.5, 1, 0));
  expectAsMoveIt(halfTurn(), Verdict::kClear);
  state().setJointPositions("floor", std::vector<double>{2, 1, -1});
  const MoveItReport report = expectAsMoveIt(halfTurn(), Verdict::kViolation);
  ASSERT_TRUE(report.first.witness);
  EXPECT_NEAR((report.first.witness->point - Eigen::Vector3d(2.5, 1, 0)).norm(), 0.01, 1e-5);
}

TEST_F(MoveItScene, MovesMimicJointsAndTheLengthOfASlidingAxis) {
  useModel(makeTurret("0 0 2"));
  state().setVariablePosition("lift", 0.5);
  state().setVariablePosition("grip", 0.3);
  addObject(*scene_, "lamp", std::make_shared<shapes::Sphere>(0.01), at(0.583, 0, 1));
  EXPECT_EQ(expectAsMoveIt(halfTurn(), Verdict::kViolation).first.link, "right");
}

TEST_F(MoveItScene, NeverServesAWorldThatHasChanged) {
  const std::shared_ptr<shapes::Mesh> mesh = cubeMesh(0.1);
  addObject(*scene_, "crate", mesh, at(0, 0.5, 0.2));
  expectAsMoveIt(halfTurn(), Verdict::kClear);
  scene_->getWorldNonConst()->setObjectPose("crate", at(0, 0.5, 0.05));
  expectAsMoveIt(halfTurn(), Verdict::kViolation);
  scene_->getWorldNonConst()->setObjectPose("crate", at(0, 0.5, 0.2));
  expectAsMoveIt(halfTurn(), Verdict::kClear);
  mesh->scale(4);
  EXPECT_EQ(prove(halfTurn()).verdict, Verdict::kViolation);
}

TEST_F(MoveItScene, ReadsAnOctomapThatIsUpdatedInPlace) {
  const auto map = std::make_shared<collision_detection::OccMapTree>(0.02);
  scene_->processOctomapPtr(map, Eigen::Isometry3d::Identity());
  EXPECT_EQ(prove(halfTurn()).verdict, Verdict::kClear);
  map->updateNode(3.0, 3.0, 3.0, true);
  expectAsMoveIt(halfTurn(), Verdict::kClear);
  map->updateNode(0.01, 0.51, 0.01, true);
  EXPECT_EQ(expectAsMoveIt(halfTurn(), Verdict::kViolation).first_object, "<octomap>");
  {
    const auto lock = map->writing();  // As under LockedPlanningSceneRW.
    map->setNodeValue(0.01, 0.51, 0.01, -2.0F);
    EXPECT_EQ(prove(halfTurn()).verdict, Verdict::kClear);
  }
  map->setNodeValue(0.01, 0.51, 0.01, 2.0F);
  scene_->getAllowedCollisionMatrixNonConst().setDefaultEntry("<octomap>", true);
  expectAsMoveIt(halfTurn(), Verdict::kClear);
}

TEST_F(MoveItScene, SharesWhatItHasPreparedAcrossScenesAndThreads) {
  addObject(*scene_, "crate", cubeMesh(0.1), at(0, 0.5, 0));
  const MoveItReport first = prove(halfTurn());
  ASSERT_TRUE(first.first.witness);
  const auto elsewhere = [&](double z) {
    PlanningScene scene(scene_->getRobotModel());
    addObject(scene, "crate", cubeMesh(0.1), at(0, 0.5, z));
    return proveTrajectory(scene, halfTurn(), "arm");
  };
  EXPECT_EQ(elsewhere(0).first.witness.value().object, first.first.witness->object);
  std::vector<std::future<MoveItReport>> reports;
  for (int i = 0; i < 8; ++i)
    reports.push_back(std::async(std::launch::async, elsewhere, 0.03 * i));
  for (int i = 0; i < 8; ++i) {
    const MoveItReport report = reports[i].get();
    EXPECT_EQ(report.verdict, 0.03 * i < 0.1 ? Verdict::kViolation : Verdict::kClear);
    EXPECT_EQ(report.closest.witness.value().object->collisionGeometry(),
              first.first.witness->object->collisionGeometry());
  }
}

}  // namespace
}  // namespace fcl_curves::test
