#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/cylinder.h>

#include "fcl_curves/robot.h"
#include "io/files.h"
#include "robot/random_robots.h"
#include "support/shared_data.h"

namespace fcl_curves::test {
namespace {

constexpr const char* kBall = "<collision><geometry><sphere radius='1'/></geometry></collision>";
constexpr const char* kEnds = "<parent link='a'/><child link='b'/>";

// Link "b" holds `link` on line 3, and its joint holds `joint` on line 4.
std::string urdf(const std::string& link, const std::string& type = "continuous",
                 const std::string& joint = "") {
  return "<robot name='r'>\n<link name='a'/>\n<link name='b'>" + link +
         "</link>\n<joint name='j' " + "type='" + type + "'>" + kEnds + joint +
         "</joint>\n</robot>\n";
}

std::string withShape(const std::string& shape) {
  return urdf(kBall + ("<collision><geometry>" + shape + "</geometry></collision>"));
}

std::string withJoint(const std::string& joint) {
  return replaced(urdf(kBall), "</robot>", joint + "</robot>");
}

TEST(Urdf, ReadsTheExampleArmAsEditorsSaveIt) {
  const Scratch scratch;
  for (const std::string& bytes : asSaved("\n" + contentOf(samplePath("arm/arm.urdf")))) {
    const Robot arm = io::readUrdf(scratch.write(bytes), {{"arm", samplePath("arm")}});
    EXPECT_THAT(arm.jointNames(), testing::ElementsAre("pan", "shoulder", "elbow", "wrist"));
    EXPECT_EQ(arm.joint("elbow").limits.upper, 2.8);
    EXPECT_EQ(arm.joint("elbow").max_velocity, 2);
    const auto geometry = [&](const char* link) {
      return arm.link(link).shapes.at(0).collisionGeometry().get();
    };
    EXPECT_EQ(dynamic_cast<const fcl::Cylinderd&>(*geometry("upper_arm")).lz, 0.32);
    EXPECT_EQ(dynamic_cast<const fcl::Boxd&>(*geometry("forearm")).side, Point(0.04, 0.04, 0.3));
    EXPECT_NEAR(geometry("tool")->aabb_local.max_.z(), 0.1, 1e-15);
    const Pose tool = RobotMotion(arm, arm.defaultState()).linkPose("tool", 0);
    EXPECT_TRUE(tool.isApprox(at({0, 0, 0.81})));
  }
}

TEST(Urdf, ReadsOriginsAxesAndMimics) {
  const Scratch scratch;
  const std::string follower =
      "<link name='c'/><joint name='k' type='prismatic'><parent link='b'/><child link='c'/>"
      "<mimic joint='j' multiplier='2' offset='1'/><limit lower='-inf' upper='1e308'/></joint>";
  // Without an <axis> a joint is about x; rpy turns about the fixed x, y and z, in that order.
  const Robot robot = io::readUrdf(scratch.write(replaced(
      urdf(kBall, "continuous", "<origin xyz=' 1\t2\n3 ' rpy='.1 +.2 3e-1'/><axis xyz='0 0 2'/>"),
      "</robot>", follower + "</robot>")));
  const Pose expected = at({1, 2, 3}) * turned(0.3, {0, 0, 1}) * turned(0.2, {0, 1, 0}) *
                        turned(0.1, {1, 0, 0}) * turned(0.5, {0, 0, 1}) * at({2, 0, 0});
  EXPECT_TRUE(RobotMotion(robot, JointState{{"j", 0.5}}).linkPose("c", 0).isApprox(expected));
}

// urdfdom gives up on a link at these, and would keep it without its collision elements.
TEST(Urdf, KeepsTheShapesOfALinkWithFlawsElsewhere) {
  const Scratch scratch;
  for (const std::string flaw :
       {"<inertial><mass value='heavy'/></inertial>", "<visual/>",
        "<visual><geometry><mesh filename='gone.dae'/></geometry><material/></visual>"}) {
    EXPECT_EQ(io::readUrdf(scratch.write(urdf(flaw + kBall + kBall))).link("b").shapes.size(), 2U);
  }
}

TEST(Urdf, ReadsExtrasThatLoseNoGeometry) {
  const Scratch scratch;
  for (const std::string& text :
       {withShape("<sphere radius='1' length='2' scale='1 1 1'/>"),
        urdf(kBall + std::string("<origin xyz='1 0 0'/>") + kBall),
        withShape("<sphere radius='1'/><origin xyz='0 0 0'/><material name='red'/>"),
        urdf(kBall + std::string("<xacro:property name='a' value='1'/>") + kBall, "revolute",
             "<origin xyz='1 0 0' name='o'/><origin xyz='1 0 0' name='o'/><limit upper='1'/>"
             "<limit upper='2'/><axis xyz='0 0 1' use_parent_model_frame='1'/>")}) {
    EXPECT_EQ(io::readUrdf(scratch.write(text)).link("b").shapes.size(), 2U) << text;
  }
}

TEST(Urdf, NamesWhatItCannotRead) {
  std::string deep;
  for (int i = 0; i < 100'000; ++i) deep += "<a>";
  std::string links;
  for (int i = 0; i < 1000; ++i) links += "<link name='" + std::to_string(i) + "'/>";
  expectRefusals(
      [](const std::string& file) { io::readUrdf(file); },
      {{urdf(kBall, "planar"), "'planar' is not supported here"},
       {urdf(kBall, "floating", "<origin xyz='0 0 1'/>"),
        ":4: joint 'j': the type 'floating' is not supported"},
       {replaced(urdf(kBall, "planar"), "'a'/>\n", std::string("'a'>") + kBall + "</link>"),
        "'planar' is not supported"},
       {urdf(kBall, "revolute"), "no <limit>"},
       {urdf(kBall, "continuous", "<axis xyz='0 0 0'/>"), "axis of joint 'j' is zero"},
       {urdf(kBall, "continuous", "<mimic joint='k'/>"), "unknown joint 'k'"},
       {urdf(kBall, "fixed", "<origin xyz='1 0 0'/><origin rpy='1 0 0'/>"), "a second <origin>"},
       {urdf(kBall, "fixed", "<origin quat_xyzw='0 0 1 0'/>"), "unknown attribute 'quat_xyzw'"},
       {urdf(kBall, "fixed", "<origin xyz='1,5 0 0'/>"), "1,5"},
       {urdf(kBall, "fixed", "<Origin xyz='1 0 0'/>"), "lower case"},
       {withShape("<mesh filename='gone.stl'/>"), ":3: link 'b': cannot load the mesh 'gone.stl'"},
       {withShape("<mesh filename='package://no_such/a.stl'/>"), "no package 'no_such'"},
       {withShape("<mesh filename='package://'/>"), "names no file"},
       {withShape("<mesh filename='model://a/b.stl'/>"), "plain paths"},
       {withShape("<mesh filename='input'/>"), "cannot load the mesh"},
       {withShape("<torus radius='1' length='1'/>"), ":3: link 'b': the shape 'torus'"},
       {withShape("<box size='1 1 1' scale='2 2 2'/>"), "unknown attribute 'scale'"},
       {withShape("<box size='1 1 1'/><origin xyz='1 0 0'/>"), "does not belong in <geometry>"},
       {urdf(kBall + ("<visual>" + std::string(kBall) + "</visual>")), "does not belong in <link>"},
       {urdf(kBall, "fixed", "<origin xzy='1 0 0'/>"), "unknown attribute 'xzy'"},
       {urdf(kBall + std::string("<geometry/>")), "does not belong in <link>"},
       {withShape("<sphere radius='big'/>"), "'radius' of <sphere>"},
       {withShape("<sphere radius='nan'/>"), "'radius' of <sphere>"},
       {withShape("<sphere radius='-1'/>"), "negative size"},
       {withShape("<sphere radius='${r}'/>"), "run xacro"},
       {withShape("<cylinder radius='1'/>"), "lacks the attribute 'length'"},
       {withShape("<box size='1 1'/>"), "three numbers"},
       {withShape("<box size='1 1 1'/><sphere radius='1'/>"), "exactly one shape"},
       {withShape(""), "exactly one shape"},
       {urdf("<collision/>"), "no <geometry>"},
       {urdf(kBall + std::string("<xacro:pad/>")), "run xacro"},
       {urdf(kBall + std::string("<Collision/>")), "lower case"},
       {urdf(""), "no link has a <collision>"},
       {withJoint("<link name='c'/>"), "no joints connect links 'a' and 'c'"},
       {withJoint("<link name='a'/>"), "the name is taken"},
       {withJoint(std::string("<joint name='k' type='fixed'>") + kEnds + "</joint>"),
        "already has a parent"},
       {withJoint("<joint name='k' type='fixed'><parent link='b'/><child link='a'/></joint>"),
        "loop"},
       {replaced(urdf(kBall), "child link='b'", "child link='c'"), "there is no link 'c'"},
       {withJoint(links), "more than 1000"},
       {urdf(kBall).substr(0, 120), "not well-formed"},
       {deep, "not well-formed"},
       {"<sdf/>", "<robot>"}});
}

TEST(Urdf, FindsMeshes) {
  const Scratch scratch;
  std::filesystem::create_directories(scratch.path("checkout/urdf"));
  std::filesystem::create_directories(scratch.path("install/share/far"));
  const std::string tool = contentOf(samplePath("arm/meshes/tool.obj"));
  const std::string absolute = scratch.write(tool, "checkout/tool.obj");
  scratch.write(tool, "install/share/far/tool.obj");
  scratch.write("<package><name>near</name></package>", "checkout/package.xml");
  const auto reachOf = [&](const std::string& address) {
    const std::string text = withShape("<mesh filename='" + address + "' scale='1 1 -2'/>");
    const Robot robot = io::readUrdf(scratch.write(text, "checkout/urdf/robot.urdf"));
    return robot.link("b").shapes.at(1).collisionGeometry()->aabb_local.min_.z();
  };
  EXPECT_EQ(reachOf("../tool.obj"), -200);
  EXPECT_EQ(reachOf("file://" + absolute), -200);
  EXPECT_EQ(reachOf("package://near/tool.obj"), -200);
  for (const auto& [variable, folder] :
       {std::pair{"AMENT_PREFIX_PATH", "install"}, {"ROS_PACKAGE_PATH", "install/share"}}) {
    EXPECT_THROW(reachOf("package://far/tool.obj"), io::ReadError);
    setenv(variable, (scratch.path("none:") + scratch.path(folder)).c_str(), 1);
    EXPECT_EQ(reachOf("package://far/tool.obj"), -200);
    unsetenv(variable);
  }
}

TEST(Srdf, ReadsDisabledPairs) {
  const Robot arm = io::readUrdf(samplePath("arm/arm.urdf"));
  const Scratch scratch;
  for (const std::string& bytes : asSaved(contentOf(samplePath("arm/arm.srdf")))) {
    const AllowedCollisions allowed = io::readSrdf(scratch.write(bytes), arm);
    EXPECT_EQ(allowed.linkPairs().size(), 4U);
    EXPECT_TRUE(allowed.allows("turret", "base"));
  }
  const AllowedCollisions by_default =
      io::readSrdf(scratch.write("<robot><disable_default_collisions link='tool'/>"
                                 "<enable_collisions link1='base' link2='tool'/></robot>"),
                   arm);
  EXPECT_EQ(by_default.linkPairs().size(), 3U);
  EXPECT_FALSE(by_default.allows("tool", "base"));
  expectRefusals([&](const std::string& file) { io::readSrdf(file, arm); },
                 {{"<robot>\n<disable_collisions link1='a'/></robot>", ":2: "},
                  {urdf(kBall), "a URDF, not an SRDF"},
                  {"<robot><disable_collisions", "not well-formed"}});
}

std::string textOf(const JointTrajectory& trajectory) {
  std::ostringstream out;
  io::writeJointTrajectory(out, trajectory);
  return out.str();
}

std::string message(const std::string& time) {
  return "{joint_names: [a], points: [{positions: [1], velocities: [2], accelerations: [], effort: "
         "[3], time_from_start: " +
         time + "}]}\n";
}

TEST(JointTrajectoryFile, ReadsEveryLayout) {
  const Scratch scratch;
  const std::string expected = textOf({{"a"}, {{1.25, {1}, {2}}}});
  const std::string ros1 =
      "header: \n  seq: 1\n  frame_id: ''\njoint_names: \n  - a\npoints: \n  - \n    positions: "
      "[1.0]\n    velocities: [2.0]\n    time_from_start: \n      secs: 1\n      nsecs:  "
      "250000000\n---\n";
  std::vector<std::string> files = asSaved(ros1);
  files.insert(files.end(),
               {message("{sec: 1, nanosec: 250000000}"), message("1.25"), message("[1, 250000000]"),
                "joint_trajectory: " + message("1.25") + "multi_dof_joint_trajectory: {points: []}",
                "model_id: r\ntrajectory:\n- joint_trajectory: " + message("1.25"),
                "goal:\n  trajectory: " + message("1.25")});
  for (const std::string& bytes : files) {
    EXPECT_EQ(textOf(io::readJointTrajectory(scratch.write(bytes))), expected) << bytes;
  }
  // ROS 1 pads nanoseconds with zeros, which must not make them octal.
  const std::string padded = message("{secs: 0, nsecs: 010000000}");
  EXPECT_EQ(io::readJointTrajectory(scratch.write(padded)).points[0].time, 0.01);
}

TEST(JointTrajectoryFile, JoinsASequenceAndReadsTables) {
  const Scratch scratch;
  const std::string leg = "- {joint_names: [a], points: [[0], [1], [0]]}\n";
  EXPECT_EQ(textOf(io::readJointTrajectory(scratch.write("trajectory:\n" + leg + leg))),
            textOf({{"a"}, {{0, {0}}, {1, {1}}, {2, {0}}, {3, {1}}, {4, {0}}}}));
  EXPECT_EQ(
      textOf(io::readJointTrajectoryFor(turntable({{sphere(0.1)}}),
                                        scratch.write("t [ms],arm_joint [deg]\n0,0\n500,180\n"))),
      textOf({{"arm_joint"}, {{0, {0}}, {0.5, {M_PI}}}}));
}

TEST(JointTrajectoryFile, NamesWhatItCannotRead) {
  const std::string head = "joint_names: [a]\npoints:\n- {positions: [0], time_from_start: 1}\n";
  expectRefusals(
      io::readJointTrajectory,
      {{head + "- {positions: [0], time_from_start: 0.5}", ":4: JointTrajectory: times are out of"},
       {head + "- {positions: [0, 1], time_from_start: 2}", "2 positions for 1 joints"},
       {head + "- {positions: [.nan], time_from_start: 2}", ":4: "},
       {head + "- {positions: [0], velocity: [1], time_from_start: 2}", "velocity"},
       {head + "- {positions: [0], velocities: 1, time_from_start: 2}", "velocities"},
       {head + "- {positions: [0]}", "time_from_start"},
       {head + "- {positions: [0], time_from_start: {seconds: 2}}", "'seconds'"},
       {head + "- '...'", "--full-length"},
       {"joint_names: [a]\npoints: []", "no points"},
       {"joint_names: []\npoints: []", "no joints"},
       {"joint_trajectory: " + message("0") + "multi_dof_joint_trajectory: {points: [{}]}",
        "multi_dof"},
       {"trajectory:\n- " + message("0") + "- " + replaced(message("0"), "[a]", "[b]"),
        "nothing gives the joint 'b'"},
       {"0,1,2\n", "expected a JointTrajectory"}});
}

TEST(JointTrajectoryFile, ReadsBackWhatItWrites) {
  const JointTrajectory original{
      {"true", "a: \"b\" #\\\n\xC3\xA9"},
      {{0, {1e-5, -3}, {0.1, 1e22}, {1.0 / 3, 0}}, {123.456789012, {M_PI, -0.0}}}};
  EXPECT_THAT(textOf(original), testing::HasSubstr("[1.0e-05, -3.0]"));
  const Scratch scratch;
  const JointTrajectory copy = io::readJointTrajectory(scratch.write(textOf(original)));
  EXPECT_EQ(copy.joint_names, original.joint_names);
  ASSERT_EQ(copy.points.size(), 2U);
  for (const int i : {0, 1}) {
    const auto fields = [&](const JointTrajectory& of) {
      const JointTrajectory::Point& point = of.points[i];
      return std::tie(point.time, point.positions, point.velocities, point.accelerations);
    };
    EXPECT_EQ(fields(copy), fields(original));
  }
  EXPECT_THROW(textOf({{"a"}, {{0, {0}}, {1e-10, {0}}}}), std::invalid_argument);
  EXPECT_THROW(textOf({{"a"}, {{-1, {0}}}}), std::invalid_argument);
}

TEST(RobotFiles, ReadsTheSharedOnes) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const auto& [name, joints, points, end] :
       {std::tuple{"ros2_ur_rail_square.yaml", 7U, 361U, 5.578457211},
        {"ros2_ur_rail_long.yaml", 7U, 856U, 8.55},
        {"ros2_motoman_scan.yaml", 6U, 11U, 76.0},
        {"robowflex_fetch_path.yml", 8U, 29U, 5.998194536}}) {
    const auto trajectory = io::readJointTrajectory(sharedPath("data/trajectories/joint/") + name);
    EXPECT_EQ(trajectory.joint_names.size(), joints);
    EXPECT_EQ(trajectory.points.size(), points);
    EXPECT_EQ(trajectory.points.back().time, end);
  }
  const std::string folder = sharedPath("data/robots/");
  for (const auto& [file, srdf, shapes, pairs] :
       {std::tuple{"panda/panda_spherized.urdf", "panda/panda.srdf", 59U, 34U},
        {"ur5/ur5_spherized.urdf", "ur5/ur5.srdf", 40U, 88U},
        {"moveit_resources_panda_description/urdf/panda.urdf", "panda/panda.srdf", 11U, 34U}}) {
    const Robot robot = io::readUrdf(folder + file);
    std::size_t count = 0;
    for (const Link& link : robot.links()) count += link.shapes.size();
    EXPECT_EQ(count, shapes);
    EXPECT_EQ(io::readSrdf(folder + srdf, robot).linkPairs().size(), pairs);
  }
}

io::SceneObject ballIn(const std::string& frame, const std::string& name = "ball") {
  return {name, frame, {std::make_shared<Object>(sphere(0.1), at({1, 0, 0}))}};
}

TEST(RobotScene, MovesObjectsIntoTheRootFrame) {
  const Robot robot = turntable({{sphere(0.1)}});
  io::Scene scene;
  const auto placeOf = [&](const std::string& frame) -> Point {
    scene.objects = {ballIn(frame)};
    return io::placeRobot(robot, {}, {scene}).obstacles().objects().at(0)->getTranslation();
  };
  for (const char* frame : {"", "base", "world"}) EXPECT_EQ(placeOf(frame), Point(1, 0, 0));
  EXPECT_REFUSED(placeOf("camera"), std::invalid_argument, "frame 'camera'");
  EXPECT_REFUSED(placeOf("arm"), std::invalid_argument, "lacks joint 'arm_joint'");
  scene.joint_values = {{"arm_joint", M_PI / 2}};
  EXPECT_TRUE(placeOf("arm").isApprox(Point(0, 1, 0)));
  scene.joint_poses = {{"virtual_joint", at({0, 0, 2})}};
  EXPECT_EQ(placeOf("world"), Point(1, 0, -2));
  EXPECT_EQ(placeOf("base"), Point(1, 0, 0));
}

TEST(RobotScene, AppliesDifferencesAndTheCallersChanges) {
  const Scratch scratch;
  const Robot robot = turntable({{sphere(0.1)}});
  io::Scene whole = io::readScene(scratch.write(
      "world: {collision_objects: [{id: a, header: {frame_id: cell}, pose: {position: [5, 0, 0]}, "
      "primitives: [{type: 2, dimensions: [1]}], primitive_poses: [{position: [0, 1, 0]}]}]}"));
  io::Scene diff =
      io::readScene(scratch.write("{id: a, operation: 3, pose: {position: [7, 0, 0]}}"));
  const auto placed = [&] {
    return io::placeRobotInFrame(robot, {}, {whole, diff}, "cell").objects;
  };
  EXPECT_EQ(placed().at(0).shapes.at(0)->getTranslation(), Point(7, 1, 0));
  whole.objects.push_back(ballIn(""));
  EXPECT_EQ(placed().size(), 2U);
  EXPECT_EQ(placed().at(0).shapes.at(0)->getTranslation(), Point(7, 1, 0));
  diff.objects.push_back(ballIn(""));
  EXPECT_REFUSED(placed(), std::invalid_argument, "changed after reading");
}

TEST(RobotScene, AttachesObjectsAndFollowsTheMatrix) {
  io::Scene scene;
  scene.joint_values = {{"arm_joint", M_PI / 2}, {"other_robot", 1}};
  scene.attached_objects = {{"arm", ballIn("base", "cup"), {"finger"}}};
  scene.objects = {ballIn("", "table"), ballIn("", "curtain")};
  scene.allowed_pairs = {{"table", "cup"}, {"base", "arm"}};
  scene.forbidden_pairs = {{"curtain", "cup"}};
  scene.allowed_by_default = {{"curtain", true}};
  const io::RobotScene placed = io::placeRobot(turntable({{sphere(0.1)}}), {}, {scene});
  EXPECT_EQ(placed.state, (JointState{{"arm_joint", M_PI / 2}}));
  EXPECT_TRUE(placed.robot.link("cup").shapes.at(0).getTranslation().isApprox(Point(0, -1, 0)));
  const Object& table = *placed.objects.at(0).shapes.at(0);
  const Object& curtain = *placed.objects.at(1).shapes.at(0);
  EXPECT_EQ(placed.nameOf(&curtain), "curtain");
  const AllowedCollisions& allowed = placed.allowed;
  EXPECT_TRUE(allowed.allows("cup", "arm") && allowed.allows("cup", "finger"));
  EXPECT_TRUE(allowed.allows("cup", table) && allowed.allows("arm", curtain));
  EXPECT_FALSE(allowed.allows("arm", table) || allowed.allows("cup", curtain));
  EXPECT_FALSE(allowed.allows("base", "arm") || allowed.allows("cup", "base"));
  scene.attached_objects[0].link = "hand";
  EXPECT_REFUSED(io::placeRobot(turntable({}), {}, {scene}), std::invalid_argument, "'hand'");
}

}  // namespace
}  // namespace fcl_curves::test
