#include <iostream>

#include "io/files.h"
#include "ompl/shared_problems.h"
#include "robot/sampled_robot.h"
#include "support/shared_data.h"

namespace fcl_curves::test {
namespace {

// Plans, smooths and proves, and then has FCL look at the written file every 0.001 rad.
void expectClearUnderSampling(const pipeline::Problem& problem) {
  const std::vector<pipeline::Positions> path = pipeline::plan(problem, 600);
  ASSERT_FALSE(path.empty());
  JointTrajectory proven = pipeline::smooth(problem, path);
  ASSERT_TRUE(pipeline::prove(problem, proven));
  std::ostringstream text;
  io::writeJointTrajectory(text, proven);
  const JointTrajectory trajectory = io::readJointTrajectory(Scratch().write(text.str()));
  EXPECT_EQ(trajectory.points.front().positions, problem.start);
  EXPECT_EQ(trajectory.points.back().positions, problem.goal);

  const Robot& robot = problem.scene.robot;
  SampledRobot reference(robot, problem.scene.obstacles(), problem.options);
  for (const JointState& state : sample(trajectory, problem.scene.state, 0.001)) {
    ASSERT_FALSE(reference.collides(positionsOf(robot, state)));
  }
  const Approach closest =
      closestApproach(problem.motion(trajectory), problem.scene.obstacles(), problem.options);
  const JointState there = interpolate(trajectory, problem.scene.state, closest.witness.value().t);
  EXPECT_EQ(closest.status, Status::kDecided);
  EXPECT_GE(reference.distance(positionsOf(robot, there)), closest.lower - 1e-6);
  EXPECT_LE(reference.distance(positionsOf(robot, there)), closest.upper + 1e-4);
}

pipeline::Problem exampleProblem() {
  return pipeline::load(samplePath("arm/arm.urdf"), samplePath("arm/arm.srdf"),
                        samplePath("arm/scene.yaml"), samplePath("arm/request.yaml"));
}

TEST(Pipeline, SolvesTheExample) {
  pipeline::Problem problem = exampleProblem();
  EXPECT_EQ(pipeline::findBadEnd(problem), std::nullopt);
  expectClearUnderSampling(problem);
  problem.goal[0] = 0;
  EXPECT_EQ(pipeline::findBadEnd(problem), "the goal is in collision: forearm and rod");
}

TEST(Pipeline, DoesNotProveAPathThroughTheRod) {
  const pipeline::Problem problem = exampleProblem();
  JointTrajectory straight = pipeline::smooth(problem, {problem.start, problem.goal});
  EXPECT_EQ(pipeline::prove(problem, straight), std::nullopt);
}

// Returns how many problems were planned. FCL must agree that each of the others has a bad end.
// `excused` are the pairs of links that the pipeline leaves out although the SRDF does not.
int solveAll(const SharedRobot& robot, const std::vector<std::string>& excused = {}) {
  int planned = 0;
  forEachProblem(FCL_CURVES_SHARED_DIR, robot, [&](const std::string& name, const auto& problem) {
    SCOPED_TRACE(name);
    std::vector<std::string> added;
    for (const auto& pair : problem.options.allowed.linkPairs()) {
      if (problem.scene.allowed.allows(pair.first, pair.second)) continue;
      added.push_back(pair.first + " and " + pair.second);
    }
    EXPECT_EQ(added, excused);
    const auto cause = pipeline::findBadEnd(problem);
    if (!cause) {
      expectClearUnderSampling(problem);
      ++planned;
      return;
    }
    std::cout << robot.name << ", " << name << ": " << *cause << '\n';
    SampledRobot reference(problem.scene.robot, problem.scene.obstacles(), problem.options);
    const auto collidesAt = [&](const pipeline::Positions& positions) {
      const JointTrajectory rest{problem.joint_names, {{0, positions}}};
      return reference.collides(
          positionsOf(problem.scene.robot, interpolate(rest, problem.scene.state, 0)));
    };
    EXPECT_TRUE(collidesAt(problem.start) || collidesAt(problem.goal));
  });
  return planned;
}

TEST(MotionBenchMaker, SpherePanda) {
  SKIP_WITHOUT_SHARED_DATA();
  EXPECT_EQ(solveAll(sharedRobots()[0]), 10);
}

TEST(MotionBenchMaker, SphereUr5) {
  SKIP_WITHOUT_SHARED_DATA();
  EXPECT_EQ(solveAll(sharedRobots()[1], {"fts_robotside and wrist_2_link"}), 10);
}

TEST(MotionBenchMaker, MeshPanda) {
  SKIP_WITHOUT_SHARED_DATA();
  EXPECT_EQ(solveAll(sharedRobots()[2]), 10);
}

}  // namespace
}  // namespace fcl_curves::test
