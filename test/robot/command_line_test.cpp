#include "cli/program.h"

namespace fcl_curves::test {
namespace {

using testing::HasSubstr;

std::string arm(const std::string& name) { return samplePath("arm/" + name); }

std::string still(const std::string& names, const std::string& positions) {
  return "{joint_names: [" + names + "], points: [{positions: [" + positions +
         "], time_from_start: 0}]}";
}

TEST(RobotCommand, FindsTheRodBetweenWaypoints) {
  const nlohmann::json json = checkJson({arm("sweep.yaml"), "--robot", arm("arm.urdf"), "--srdf",
                                         arm("arm.srdf"), "--scene", arm("scene.yaml")});
  EXPECT_EQ(json["verdict"], "violation");
  EXPECT_EQ(json["distance"], 0);
  const nlohmann::json& first = json["first_violation"];
  EXPECT_EQ(first["link"], "forearm");
  EXPECT_EQ(first["object"], "rod");
  // The forearm's side, 0.02 from its middle, meets the rod of radius 0.002 at 0.45 from the axis.
  EXPECT_NEAR(first["time"], 1.5 - std::asin(0.022 / 0.45) / 0.6, 1e-5);
}

TEST(RobotCommand, MeasuresTheLeastClearance) {
  Arguments arguments{
      arm("sweep.yaml"), "--robot", arm("arm.urdf"), "--scene", arm("scene.yaml"), "--to", "1.3"};
  const nlohmann::json json = checkJson(arguments);
  const double expected = 0.45 * std::sin(0.12) - 0.022;
  EXPECT_EQ(json["verdict"], "clear");
  EXPECT_LE(json["distance"], expected);
  EXPECT_GE(json["distance"], expected - 1e-4);
  EXPECT_NEAR(json["time"], 1.3, 1e-3);
  arguments.insert(arguments.end(), {"--margin", std::to_string(expected - 1e-5)});
  EXPECT_EQ(checkJson(arguments)["verdict"], "clear");
  arguments.back() = std::to_string(expected + 1e-5);
  EXPECT_EQ(checkJson(arguments)["verdict"], "violation");
}

TEST(RobotCommand, ChecksTheRobotItselfOnlyWithAnSrdf) {
  const Scratch scratch;
  Arguments arguments{"check",   scratch.write(still("elbow, wrist", "2.8, 1.5")),
                      "--robot", arm("arm.urdf"),
                      "--scene", arm("scene.yaml"),
                      "--joint", "shoulder=-0.5"};
  const Outcome world_only = runProgram(arguments);
  EXPECT_EQ(world_only.status, 0);
  EXPECT_THAT(world_only.out, HasSubstr("against the world only"));
  EXPECT_THAT(world_only.out, HasSubstr("pan is not in the trajectory and stays at 0"));
  arguments.insert(arguments.end(), {"--srdf", arm("arm.srdf")});
  const Outcome both = runProgram(arguments);
  EXPECT_EQ(both.status, 1);
  EXPECT_THAT(both.out, HasSubstr("between tool and "));
}

TEST(RobotCommand, ChecksMeshesAndAttachedObjects) {
  const Scratch scratch;
  const std::string roof = scratch.write("v -1 -1 1.2\nv 1 -1 1.2\nv 0 1 1.2\nf 1 2 3\n", "a.obj");
  Arguments arguments{scratch.write(still("pan", "0")), "--robot", arm("arm.urdf"), "--mesh", roof};
  const nlohmann::json bare = checkJson(arguments);
  EXPECT_NEAR(bare["distance"], 0.29, 1e-4);
  EXPECT_EQ(bare["closest"]["object"], roof);
  const std::string holding =
      "{world: {}, robot_state: {attached_collision_objects: [{link_name: tool, object: {id: ball, "
      "primitives: [{type: sphere, dimensions: [0.1]}], primitive_poses: [{position: [0, 0, 0.2]}]"
      "}}]}}";
  arguments.insert(arguments.end(), {"--scene", scratch.write(holding, "scene.yaml")});
  const nlohmann::json loaded = checkJson(arguments);
  EXPECT_NEAR(loaded["distance"], 0.09, 1e-4);
  EXPECT_EQ(loaded["closest"]["link"], "ball");

  // A message whose start state holds the ball is not checked without it.
  arguments[0] = scratch.write(
      "{trajectory_start: {attached_collision_objects: [{object: {id: ball}}]}, trajectory: " +
      still("pan", "0") + "}");
  EXPECT_EQ(checkJson(arguments)["distance"], loaded["distance"]);
  const Outcome dropped =
      runProgram({"check", arguments[0], "--robot", arm("arm.urdf"), "--mesh", roof});
  EXPECT_EQ(dropped.status, 2);
  EXPECT_THAT(dropped.err, HasSubstr("the robot holds 'ball'"));
}

TEST(RobotCommand, TakesOtherJointsFromTheStartState) {
  const Scratch scratch;
  const std::string display = scratch.write(
      "{trajectory_start: {joint_state: {name: [pan, shoulder, elbow, wrist, wheel], position: "
      "[1, 0.8, 1.2, 0.6, 0]}}, trajectory: [{joint_trajectory: " +
      still("pan", "0") + "}]}");
  Arguments arguments{display, "--robot", arm("arm.urdf"), "--scene", arm("scene.yaml")};
  EXPECT_EQ(checkJson(arguments)["first_violation"]["object"], "rod");
  arguments.insert(arguments.end(), {"--joint", "shoulder=-0.8", "--joint", "elbow=-1.2"});
  EXPECT_EQ(checkJson(arguments)["verdict"], "clear");
}

TEST(RobotCommand, NamesMovingLinksWithoutShapes) {
  const Scratch scratch;
  const std::string urdf = scratch.write(
      "<robot name='r'><link name='base'><collision><geometry><sphere radius='0.1'/></geometry>"
      "</collision></link><link name='arm'><collison/></link><joint name='pan' type='continuous'>"
      "<parent link='base'/><child link='arm'/></joint></robot>",
      "bare.urdf");
  const Outcome outcome = runProgram(
      {"check", scratch.write(still("pan", "0")), "--robot", urdf, "--scene", arm("scene.yaml")});
  EXPECT_THAT(outcome.out, HasSubstr("nothing to check, on 'arm'"));
}

TEST(RobotCommand, NamesTheCauseOfBadInput) {
  const Scratch scratch;
  const auto refuses = [&](Arguments arguments, const std::string& cause) {
    arguments.insert(arguments.begin(), {"check", "--json", "--scene", arm("scene.yaml")});
    const Outcome outcome = runProgram(arguments);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  };
  const std::string urdf = arm("arm.urdf");
  const std::string sweep = arm("sweep.yaml");
  refuses({scratch.write(still("knee", "0")), "--robot", urdf}, "no joint 'knee'");
  refuses({scratch.write(replaced(contentOf(sweep), "sec: 2", "sec: 0")), "--robot", urdf},
          "out of order");
  refuses({sweep, "--robot", urdf, "--joint", "pan=1"}, "'pan' is in the trajectory");
  refuses({sweep, "--robot", urdf, "--joint", "knee=1"}, "no joint 'knee'");
  refuses({sweep, "--robot", urdf, "--package", "arm=" + scratch.path("")}, "meshes/tool.obj");
  refuses({sweep, "--robot", scratch.write(replaced(contentOf(urdf), "revolute", "planar"))},
          "'planar'");
  EXPECT_THAT(runProgram({"check", sweep, "--robot", urdf}).err, HasSubstr("nothing to check"));
}

}  // namespace
}  // namespace fcl_curves::test
