// Scenes, start states and robot descriptions, from the files to the verdict.

#include "robot/hoist.h"

namespace fcl_curves::test {
namespace {

using HoistScene = Hoist;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

std::string matrixOf(const std::string& a, const std::string& b, const std::string& allowed) {
  return "allowed_collision_matrix: {entry_names: [" + a + ", '" + b +
         "'], entry_values: [[false, " + allowed + "], [" + allowed + ", false]]}";
}

std::string baseAt(const std::string& position) {
  return "multi_dof_joint_state: {joint_names: [rail], transforms: [{translation: [" + position +
         "]}]}";
}

TEST_F(HoistScene, AppliesDifferencesFromFilesAndFromOneCapture) {
  const std::string whole = sceneOf(ball("a", "1, 0, 1") + ", " + ball("b", "1, 0.9, 1"));
  const auto diff = [](const std::string& object) { return sceneOf(object, "is_diff: true"); };
  for (const auto& [change, distance] :
       {std::pair{diff(ball("a", "1, 0.5, 1")), 0.3},
        {diff("{id: a, operation: 1}"), 0.7},
        {diff(R"({id: a, operation: "\x03", pose: {position: [1, 0.6, 1]}})"), 0.4},
        {std::string("{id: a, operation: !!binary AQ==}\n"), 0.7},
        {diff(ball("c", "1, 0.5, 1")), 0.0}}) {
    EXPECT_THAT(check(run(), {whole, change}), clearBy(distance)) << change;
    const std::string capture = std::string(whole).append("---\n").append(change).append("\n---\n");
    EXPECT_THAT(check(run(), {capture}), clearBy(distance)) << change;
  }
  const std::string other = sceneOf(ball("c", "1, 0.5, 1"));
  EXPECT_THAT(check(run(), {whole, other}), clearBy(0));
  EXPECT_THAT(check(run(), {whole + "---\n" + other}), AllOf(clearBy(0.3), notes("replaces")));
  EXPECT_THAT(check(run(), {diff(ball("c", "1, 0.5, 1"))}), notes("is_diff"));
  EXPECT_THAT(refusal(run(), {diff("{id: a, operation: 3}")}), HasSubstr("MOVE"));
}

TEST_F(HoistScene, AppliesDifferencesWithoutARobot) {
  EXPECT_THAT(
      checkJson({file("x,y,z\n0,0,1\n2,0,1\n"), "--scene", file(sceneOf(ball("a", "1, 0, 1"))),
                 "--scene",
                 file("{id: a, operation: move, pose: {position: [1, 0.6, 1]}}")})["distance"]
          .get<double>(),
      testing::DoubleNear(0.5, 1e-5));
}

TEST_F(HoistScene, TheBaseIsPlacedForEveryObstacle) {
  const std::string plan =
      "{trajectory_start: {" + baseAt("0, 3, 0") + "}, trajectory: " + run() + "}";
  const std::string far = sceneOf(ball("a", "1, 3.5, 1", "header: {frame_id: hall}"));
  const Arguments srdf{"--srdf", file("<robot><virtual_joint name='rail' type='floating' "
                                      "parent_frame='hall' child_link='bed'/></robot>")};
  EXPECT_THAT(check(plan, {far}, srdf), clearBy(0.3));
  EXPECT_THAT(check(run(), {sceneOf("", "robot_state: {" + baseAt("0, 3, 0") + "}"), far}, srdf),
              clearBy(0.3));
  EXPECT_THAT(check(plan, {}, {"--mesh", file("v 1 3.4 0\nv 1 3.4 2\nv 1 9 1\nf 1 2 3\n", ".obj")}),
              clearBy(0.3));
  const std::string request = "{goal_constraints: [], start_state: {" + baseAt("0, 3, 0") + "}}";
  EXPECT_THAT(check(run(), {far, request}, srdf), clearBy(0.3));
  EXPECT_THAT(check(plan, {sceneOf(ball("a", "1, 3.5, 1", "header: {frame_id: bed}"))}),
              AllOf(clearBy(0.3), notes("before the base was placed")));
  EXPECT_THAT(refusal(plan, {far}), HasSubstr("frame 'hall'"));
  EXPECT_THAT(refusal(run(), {sceneOf(ball("a", "0, 0, 9", "header: {frame_id: map}")),
                              sceneOf(ball("b", "0, 0, 9", "header: {frame_id: odom}"))}),
              HasSubstr("frame 'odom'"));
}

// A RobotTrajectory in which the base goes through these points, a second apart from `start` on.
std::string drive(const std::vector<std::string>& transforms, const std::string& joints,
                  double start = 0) {
  std::string points;
  for (const std::string& transform : transforms) {
    points += "{transforms: [{" + transform;
    points += "}], time_from_start: " + std::to_string(start++) + "}, ";
  }
  return "{joint_trajectory: " + joints +
         ", multi_dof_joint_trajectory: {joint_names: [rail], points: [" + points + "]}}";
}

TEST_F(HoistScene, TheBaseMovesWithTheJoints) {
  const std::string here = "translation: [0, 0, 0]";
  const std::string aside = "translation: [0, 2, 0]";
  const std::string no_joints = "{joint_names: [], points: []}";
  const auto ballAt = [](const std::string& place) { return sceneOf(ball("a", place)); };
  // The cab goes along the diagonal, and only if the two keep the same clock.
  EXPECT_THAT(check(drive({here, aside}, run()), {ballAt("1, 1, 1")}), clearBy(0));
  EXPECT_THAT(check(drive({here, aside}, run()), {ballAt("2, 0, 1")}), clearBy(M_SQRT2 - 0.2));
  EXPECT_THAT(check(drive({here, aside}, no_joints), {ballAt("0.5, 1, 0")}), clearBy(0.3));
  EXPECT_THAT(check(drive({here, "rotation: [0, 0, 1, 1]"}, run(2, 2)), {ballAt("1.5, 2, 1")}),
              clearBy(0.3));
  // The base stays where it has arrived, and the next plan starts there.
  EXPECT_THAT(
      check("[" + drive({here, aside}, no_joints) + ", " + run() + "]", {ballAt("1, 2.5, 1")}),
      clearBy(0.3));
  const std::string late = "{trajectory_start: {" + baseAt("0, -2, 0") +
                           "}, trajectory: " + drive({here, aside}, no_joints, 1) + "}";
  EXPECT_THAT(check(late, {ballAt("0.5, -1, 0")}),
              AllOf(clearBy(0.3), notes("way from the state")));
  EXPECT_THAT(refusal(drive({here, "translation: [0, 0, 1]"}, run()), {},
                      {"--srdf", file("<robot><virtual_joint name='rail' type='planar' "
                                      "parent_frame='hall' child_link='bed'/></robot>")}),
              HasSubstr("planar"));

  urdf_ = replaced(urdf_, "</robot>",
                   "<link name='hall'/><joint name='rail' type='planar'><parent link='hall'/>"
                   "<child link='bed'/></joint></robot>");
  EXPECT_THAT(check(drive({here, aside}, run()),
                    {sceneOf(ball("a", "2, 0, 1", "header: {frame_id: hall}"))}),
              clearBy(M_SQRT2 - 0.2));
}

TEST_F(HoistScene, TheStartStateCarriesItsOwnGrasp) {
  const auto holding = [](const std::string& position) {
    return "{attached_collision_objects: [{link_name: cab, object: " +
           ball("load", position, "header: {frame_id: cab}") + "}]}";
  };
  const std::string scene = sceneOf(ball("a", "1, 1, 1"), "robot_state: " + holding("0, 0.1, 0"));
  EXPECT_THAT(check(run(), {scene}), AllOf(clearBy(0.7), notes("touch_links")));
  for (const std::string key : {"trajectory_start", "start_state", "sequence_start"}) {
    EXPECT_THAT(
        check("{" + key + ": " + holding("0, 0.6, 0") + ", trajectory: " + run() + "}", {scene}),
        clearBy(0.2));
  }
}

TEST_F(HoistScene, EachPlanOfACaptureHasItsOwnLoad) {
  const auto plan = [](double from, double to, const std::string& held) {
    return "trajectory_start: {joint_state: {name: [run], position: [" + std::to_string(from) +
           "]}, attached_collision_objects: [" + held + "]}\ntrajectory: " + run(from, to) +
           "\n---\n";
  };
  const std::string load =
      "{link_name: cab, object: " + ball("load", "0, 1, 0", "header: {frame_id: cab}") + "}";
  const std::string scene = sceneOf(ball("a", "3, 1, 1"));
  EXPECT_THAT(check(plan(0, 2.5, load) + plan(2.5, 4, ""), {scene}), clearBy(0.3));
  const Json hit = check(plan(0, 2, "") + plan(2, 4, load), {scene});
  EXPECT_EQ(hit["first_violation"]["link"], "load");
  EXPECT_NEAR(hit["first_violation"]["time"], 1.4, 1e-4);
}

TEST_F(HoistScene, PaddingAndScaleApplyAgainstTheWorldOnly) {
  const std::string near = ball("a", "1, 0.5, 1");
  EXPECT_THAT(check(run(), {sceneOf(near,
                                    "link_padding: [{link_name: cab, padding: 0.125}]\n"
                                    "link_scale: [{link_name: cab, scale: 2}]")}),
              clearBy(0.075));
  const std::string thick = sceneOf("", "link_padding: [{link_name: cab, padding: 2}]");
  EXPECT_THAT(check(run(), {thick}, {"--srdf", file("<robot/>")}), clearBy(0.8));
  EXPECT_THAT(check(run(), {sceneOf(near), thick, replaced(thick, "2", "0")}), clearBy(0.3));
  // A box's corner moves by more than the padding.
  urdf_ = urdf("<geometry><box size='0.2 0.2 0.2'/></geometry>");
  EXPECT_THAT(check(run(), {sceneOf(ball("a", "1, 0.5, 1.6")), replaced(thick, "2", "0.1")}),
              clearBy(0.4));
}

TEST_F(HoistScene, TheMatrixDecidesBetweenLinksBothWays) {
  const std::string far = ball("a", "1, 3, 1");
  const Arguments lenient{"--srdf",
                          file("<robot><disable_collisions link1='cab' link2='bed'/></robot>")};
  const std::string forbids = sceneOf(far, matrixOf("bed", "cab", "false"));
  EXPECT_THAT(check(run(), {sceneOf(far)}, lenient), clearBy(2.8));
  EXPECT_THAT(check(run(), {forbids}, lenient), clearBy(0.8));
  EXPECT_THAT(check(run(), {forbids}), clearBy(0.8));
  EXPECT_THAT(check(run(), {replaced(forbids, "false", "true")}, {"--srdf", file("<robot/>")}),
              clearBy(2.8));
}

TEST_F(HoistScene, ReadsAnOctomapAtItsOrigin) {
  // One cell, from the origin to (0.5, 0.5, 0.5): the last child of the root, then first children.
  std::string binary = "0, -64";
  std::string full = "0, 0, 0, 64, -128";
  for (int depth = 1; depth < 16; ++depth) {
    binary += depth < 15 ? ", 3, 0" : ", 2, 0";
    full += ", 0, 0, 0, 64, 1";
  }
  for (const std::string& data :
       {"true, data: [" + binary, "false, data: [" + full + ", 0, 0, 0, 64, 0"}) {
    const std::string scene =
        "world: {octomap: {origin: {position: [1, 0.9, 0.75], orientation: [0, 0, 1, 0]}, octomap: "
        "{id: OcTree, resolution: 0.5, binary: " +
        data + "]}}}\n";
    const Json report = check(run(), {scene});
    EXPECT_THAT(report, clearBy(0.3));
    EXPECT_EQ(report["closest"]["object"], "<octomap>");
    EXPECT_EQ(check(run(), {scene + matrixOf("cab", "<octomap>", "true")})["closest"]["link"],
              "bed");
    EXPECT_TRUE(
        check(run(),
              {scene, "{is_diff: true, world: {octomap: {octomap: {id: cleared}}}}"})["distance"]
            .is_null());
  }
}

TEST_F(HoistScene, ReadsAMeshResourceWithItsScale) {
  scratch_.write(octahedron(0, 0, 100), "gem.obj");
  const auto scene = [](const std::string& address) {
    return sceneOf("{id: a, pose: {position: [1, 0.5, 1]}, meshes: [{resource: '" + address +
                   "', dimensions: [0.001, 0.002, 0.001]}]}");
  };
  EXPECT_THAT(check(run(), {scene("gem.obj")}), clearBy(0.2));
  EXPECT_THAT(
      check(run(), {scene("package://parts/gem.obj")}, {"--package", "parts=" + scratch_.path("")}),
      clearBy(0.2));
}

TEST_F(HoistScene, AllowsPairsByFlag) {
  const std::string scene = sceneOf(ball("mat", "0, 0, 0") + ", " + ball("a", "1, 0.5, 1"));
  const std::string roof = scratch_.write(octahedron(1, 1, 0.05), "drop.obj");
  EXPECT_THAT(check(run(), {scene}), clearBy(0));
  EXPECT_THAT(
      check(run(), {scene}, {"--allow", "bed:mat", "--allow", "cab:drop.obj", "--mesh", roof}),
      clearBy(0.3));
  EXPECT_THAT(check(run(), {scene}, {"--allow", "cab:mat"}), clearBy(0));
  EXPECT_THAT(refusal(run(), {scene}, {"--allow", "bed:rug"}), HasSubstr("'rug'"));
}

TEST_F(HoistScene, HasAMarginOfItsOwnBetweenLinks) {
  Arguments arguments{"--srdf", file("<robot/>"), "--margin", "1"};
  const std::string scene = sceneOf(ball("a", "1, 3, 1"));
  EXPECT_EQ(check(run(), {scene}, arguments)["verdict"], "violation");
  arguments.insert(arguments.end(), {"--self-margin", "0.79"});
  EXPECT_EQ(check(run(), {scene}, arguments)["verdict"], "clear");
  arguments[3] = "0";
  arguments.back() = "0.81";
  EXPECT_EQ(check(run(), {scene}, arguments)["verdict"], "violation");
}

TEST_F(HoistScene, NotesOrRejectsALinkInsideAMesh) {
  Arguments arguments{"--mesh", file(octahedron(3, 1, 1), ".obj")};
  EXPECT_THAT(check(run(3, 3.1), {}, arguments), notes("'cab' lies inside"));
  EXPECT_THAT(check(run(0, 0.1), {}, arguments), Not(notes("inside")));
  arguments.emplace_back("--solid-meshes");
  EXPECT_THAT(check(run(3, 3.1), {}, arguments), clearBy(0));
}

TEST_F(HoistScene, ListsEveryViolationAndEachLinksClearance) {
  const std::string plot = scratch_.path("plot.svg");
  const Json report =
      check(run(), {sceneOf(ball("a", "0.5, 0, 1") + ", " + ball("'<b>'", "1.5, 0, 1"))},
            {"--plot", plot});
  ASSERT_EQ(report["violations"].size(), 2U);
  for (const int i : {0, 1}) {
    const Json& stretch = report["violations"][i];
    EXPECT_NEAR(stretch["from"], 0.15 + 0.5 * i, 1e-4);
    EXPECT_NEAR(stretch["to"], 0.35 + 0.5 * i, 1e-4);
    EXPECT_EQ(stretch["link"], "cab");
    EXPECT_EQ(stretch["object"], i == 0 ? "a" : "<b>");
  }
  ASSERT_EQ(report["links"].size(), 2U);
  EXPECT_NEAR(report["links"][0]["distance"], std::sqrt(1.25) - 0.2, 2e-4);
  EXPECT_EQ(report["links"][1]["distance"], 0);
  const std::string svg = contentOf(plot);
  const auto count = [&](const std::string& mark) {
    return (svg.size() - replaced(svg, mark, "").size()) / mark.size();
  };
  EXPECT_EQ(count("class='violation'"), 2U);
  EXPECT_EQ(count("class='link'"), 4U);
}

TEST_F(HoistScene, HonoursCapsulesAndHulls) {
  const std::string above = sceneOf(ball("a", "1, 0, 2"));
  const std::string size = " radius='0.2' length='0.4'/></geometry>";
  for (const auto& [description, distance] :
       {std::pair{urdf("<geometry><cylinder" + size), 0.7},
        {urdf("<geometry><capsule" + size), 0.5},
        {urdf("<geometry><drake:capsule" + size), 0.5},
        {urdf("<geometry><drake:ellipsoid a='0.1' b='0.2' c='0.3'/></geometry>"), 0.6},
        {urdf("<geometry><cylinder" + size,
              "<collision_checking><capsule name='shell'/></collision_checking>"),
         0.5}}) {
    urdf_ = description;
    EXPECT_THAT(check(run(), {above}), clearBy(distance)) << description;
  }
  // Two plates, between which a ball passes unless they are taken for their hull.
  scratch_.write(
      "v -.1 1 -.3\nv .1 1 -.3\nv 0 1 .3\nv -.1 -1 -.3\nv .1 -1 -.3\nv 0 -1 .3\n"
      "f 1 2 3\nf 4 5 6\n",
      "plates.obj");
  const std::string mesh = "<geometry><mesh filename='plates.obj'>";
  for (const auto& [description, distance] :
       {std::pair{urdf(mesh + "</mesh></geometry>"), 0.9},
        {urdf(mesh + "<drake:declare_convex/></mesh></geometry>"), 0.0},
        {urdf(mesh + "</mesh></geometry>",
              "<collision_checking><convex name='shell'/></collision_checking>"),
         0.0}}) {
    urdf_ = description;
    EXPECT_THAT(check(run(), {sceneOf(ball("a", "1, 0, 1"))}), clearBy(distance)) << description;
  }
}

TEST_F(HoistScene, NamesWhatItDoesNotUse) {
  urdf_ = replaced(urdf(kBall, "<visual/><bumper/>"), "<axis ", "<axis rpy='0 0 0' ");
  const Json report =
      check(replaced(run(), "{\"joint_names", "{\"speed\": 2, \"joint_names"),
            {sceneOf(ball("a", "1, 0.5, 1", "inflate: 2") +
                     ", {id: wall, pose: {}, planes: [{coef: [0, 1, 0, 7]}]}")},
            {"--srdf", file("<robot><disable_colisions link1='a' link2='b'/></robot>")});
  EXPECT_THAT(report, AllOf(clearBy(0.3), notes("<bumper>"), notes("'rpy' of <axis>"),
                            Not(notes("<visual>")), notes("'speed'"), notes(".inflate'"),
                            notes("<disable_colisions>"), notes("mirror")));
}

}  // namespace
}  // namespace fcl_curves::test
