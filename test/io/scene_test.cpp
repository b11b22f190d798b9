#include "fcl_curves/io/scene.h"

#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/plane.h>

#include "io/files.h"
#include "support/shared_data.h"

namespace fcl_curves::test {
namespace {

using Eigen::Vector3d;
using testing::ElementsAre;
using testing::Pair;

// Three ways to write a post of radius 0.5 and length 3 at (1, 2, 3), a quarter turn about z.
const std::string kOldLayout =
    "cell\n* a post\n1\ncylinder\n0.5 3\n1 2 3\n0 0 0.7 0.7\n0 0 0 0\n.\n";
const std::string kNewLayout =
    "\n* a post\n1 0 3\n0 0 1 1\n1\ncylinder\n0.5 3\n2 0 0\n0 0 0 1\n0 0 0 0\n1\ntip\n0 0 1\n0 0 0 "
    "1\n.\n";
const std::string kYaml = R"(world:
  collision_objects:
  - id: a post
    pose: {position: [1, 0, 3], orientation: [0, 0, 1, 1]}
    primitives:
    - {type: cylinder, dimensions: [3, 0.5]}
    primitive_poses:
    - position: {x: 2.0, y: 0.0, z: 0.0}
      orientation: {w: 1}
)";

io::Scene sceneIn(const std::string& bytes) { return io::readScene(Scratch().write(bytes)); }

template <typename Shape>
const Shape& shapeOf(const io::SceneObject& object, std::size_t index = 0) {
  return dynamic_cast<const Shape&>(*object.shapes.at(index)->collisionGeometry());
}

TEST(Scene, EveryLayoutGivesTheSamePost) {
  for (const std::string& text :
       {kOldLayout, kNewLayout, kYaml, replaced(kOldLayout, "0.", "0,"),
        replaced(kOldLayout, "cell", "cell: left"),
        replaced(kYaml, "cylinder", "3") + "    operation: \"\\0\"\n---\n",
        replaced(kYaml, "world", "World"),
        replaced(replaced(kYaml, "- {type", "- {<<: &base {type"), "cylinder,", "cylinder},")}) {
    for (const std::string& bytes : asSaved(text)) {
      const io::Scene scene = sceneIn(bytes);
      ASSERT_EQ(scene.objects.size(), 1U);
      const io::SceneObject& post = scene.objects[0];
      EXPECT_EQ(post.name, "a post");
      EXPECT_EQ(shapeOf<fcl::Cylinderd>(post).radius, 0.5);
      EXPECT_EQ(shapeOf<fcl::Cylinderd>(post).lz, 3);
      EXPECT_LT((post.shapes[0]->getTransform() * Vector3d(1, 0, 0) - Vector3d(1, 3, 3)).norm(),
                1e-14);
      EXPECT_THAT(scene.notes, testing::IsEmpty());
    }
  }
}

TEST(Scene, NotesADifference) {
  EXPECT_THAT(sceneIn(std::string(kYaml) + "is_diff: true\n").notes,
              ElementsAre(testing::HasSubstr("is_diff")));
  EXPECT_THAT(sceneIn(std::string(kYaml) + "is_diff: False\n").notes, testing::IsEmpty());
}

TEST(Scene, ShowsWhatACaptureLeaves) {
  const io::Scene scene = sceneIn(kYaml + R"(---
{id: a post, operation: 3, pose: {position: [0, 0, 9]}}
---
{id: ball, pose: {}, primitives: [{type: 2, dimensions: [1]}], glow: 1}
---
{link_name: hand, object: {id: ball}}
---
)");
  ASSERT_EQ(scene.objects.size(), 1U);
  EXPECT_EQ(scene.objects[0].shapes.at(0)->getTranslation(), Vector3d(2, 0, 9));
  EXPECT_EQ(scene.attached_objects.at(0).object.shapes.size(), 1U);
  EXPECT_THAT(scene.notes, ElementsAre(testing::HasSubstr("'glow' (line 13)")));
}

TEST(Scene, ReadsAPrintedReplyOfTheService) {
  const io::Scene scene = sceneIn(R"(waiting for service to become available...
response:
m.srv.Get_Response(scene=m.msg.Scene(name='', world=m.msg.World(collision_objects=[m.msg.Object(id='it\'s "a=(b"', pose=m.msg.Pose(position=m.msg.Point(x=1e-05, y=-2.0, z=0.0)), planes=[m.msg.Plane(coef=array([0., 0., 1., 0.], dtype=float64))], operation=b'\x00')]), is_diff=False))
)");
  EXPECT_EQ(scene.objects.at(0).name, "it's \"a=(b\"");
  EXPECT_EQ(scene.objects[0].shapes.at(0)->getTranslation(), Vector3d(1e-5, -2, 0));
  EXPECT_THAT(scene.notes, testing::IsEmpty());
}

TEST(Scene, NotesAMissingEnd) {
  EXPECT_THAT(sceneIn(replaced(kOldLayout, "\n.\n", "\n")).notes,
              ElementsAre(testing::HasSubstr("cut short")));
}

TEST(Scene, ReadsPlanesAndMeshes) {
  const std::string pose = "0 0 0\n0 0 0 1\n0 0 0 0\n";
  const std::string plain = "s\n* o\n2\nmesh\n3 1\n0 0 0\n1 0 0\n0 2 0\n0 1 2\n" + pose +
                            "plane\n0 0 2 -6\n" + pose + ".\n";
  const std::string json = R"({"world": {"collision_objects": [{"id": "o", "pose": {},
      "planes": [{"coef": [0, 0, 2, -6]}],
      "meshes": [{"vertices": [[0, 0, 0], {"x": 1}, [0, 2, 0]],
                  "triangles": [{"vertex_indices": [0, 1, 2]}]}]}]}})";
  for (const std::string& text : {plain, json}) {
    const io::SceneObject object = sceneIn(text).objects.at(0);
    EXPECT_EQ(object.shapes.at(0)->getAABB().max_, Vector3d(1, 2, 0));
    EXPECT_EQ(shapeOf<fcl::Planed>(object, 1).signedDistance({0, 0, 4}), 1);  // The plane z = 3.
  }
}

TEST(Scene, HandsOnWhatARobotNeeds) {
  const io::Scene scene = sceneIn(kYaml + R"(    header: {frame_id: /table}
fixed_frame_transforms:
- {header: {frame_id: table}, child_frame_id: base, transform: {translation: [0, 0, 10]}}
robot_state:
  joint_state: {name: [elbow], position: [0.5]}
  multi_dof_joint_state: {joint_names: [root], transforms: [{translation: [7, 0, 0]}]}
  attached_collision_objects:
  - link_name: hand
    touch_links: [finger]
    object:
      {id: tool, header: {frame_id: hand}, pose: {}, primitives: [{type: 1, dimensions: [1, 2, 3]}]}
allowed_collision_matrix:
  entry_names: [a, b, c]
  entry_values: [{enabled: [False, True, True]}, [true, false, false], [false, false, false]]
  default_entry_names: [b]
  default_entry_values: [true]
link_padding: [{link_name: a, padding: 0.0}, {link_name: b, padding: 0.25}]
link_scale: [{link_name: a, scale: 1.0}]
)");
  EXPECT_EQ(scene.objects.at(0).frame, "base");
  EXPECT_EQ(scene.objects[0].shapes[0]->getTranslation().z(), 13);
  EXPECT_THAT(scene.joint_values, ElementsAre(Pair("elbow", 0.5)));
  EXPECT_EQ(scene.joint_poses.at("root").translation().x(), 7);
  const io::AttachedObject& tool = scene.attached_objects.at(0);
  EXPECT_EQ(tool.link, "hand");
  EXPECT_EQ(tool.object.frame, "hand");
  EXPECT_THAT(tool.touch_links, ElementsAre("finger"));
  EXPECT_EQ(shapeOf<fcl::Boxd>(tool.object).side, Vector3d(1, 2, 3));
  EXPECT_THAT(scene.allowed_pairs, ElementsAre(Pair("a", "b")));
  EXPECT_THAT(scene.forbidden_pairs, ElementsAre(Pair("a", "c"), Pair("b", "c")));
  EXPECT_THAT(scene.allowed_by_default, ElementsAre(Pair("b", true)));
  EXPECT_THAT(scene.link_padding, ElementsAre(Pair("b", 0.25)));
  EXPECT_THAT(scene.link_scale, testing::IsEmpty());
}

TEST(Scene, RefusesWhatWouldLoseAnObstacle) {
  expectRefusals(
      io::readScene,
      {{replaced(kOldLayout, "cylinder", "octree"), ":4: the shape 'octree' is not supported"},
       {replaced(kOldLayout, "0.5 3", "0.5"), ":5: the size of the cylinder must be 2 numbers"},
       {replaced(kOldLayout, "0.5 3", "-0.5 3"), ":5: the cylinder has a negative size"},
       {replaced(kOldLayout, "1 2 3", "1 nan 3"), ":6: a value of the position is 'nan'"},
       {replaced(kOldLayout, "\n1\n", "\n0\n"), ":4: expected '* name'"},
       {replaced(kOldLayout, "* a", "a"), ":4: a shape comes before"},
       {kOldLayout.substr(0, kOldLayout.find("1 2 3")), "truncated"},
       {kOldLayout + kOldLayout, ":10: more text follows"},
       {"cell\n", "not a MoveIt .scene file"},
       {"name: a\n", "'world' is missing"},
       {"world:\n", "blank"},
       {"world:\n  collision_objects:\n", "blank"},
       {replaced(kYaml, "cylinder", "5"), ":6: the shape 'prism' is not supported"},
       {replaced(kYaml, "[3, 0.5]", "[3]"), ":6: 'dimensions' has 1 numbers, but must have 2"},
       {replaced(kYaml, "primitives", "primitivs"), "'primitivs' is not supported"},
       {replaced(kYaml, "collision_objects", "objects"), "'objects' is not supported"},
       {replaced(kYaml, "{w: 1}", "{yaw: 1}"), ":9: 'yaw' is not a coordinate"},
       {kYaml + "    - position: [0, 0, 0]\n", "expected 1 primitive_poses, but found 2"},
       {kYaml + "    operation: 3\n", "an operation other than"},
       {kYaml + "    meshes: [{resource: a.stl}]\n", ":10: cannot load the mesh 'a.stl'"},
       {kYaml + "  - id: bare\n", ":10: the object 'bare' has no shapes"},
       {kYaml + "  octomap: {octomap: {data: [1, 2]}}\n", ":10: an octomap inside a scene"},
       {kYaml + kYaml, ":10: the key 'world' is there twice"},
       {kYaml + "    operation: 7\n", "is not ADD, REMOVE, APPEND or MOVE"},
       {kYaml + "  - '...'\n", "--full-length"},
       {kYaml + "robot_model_name: r\nis_diff: false\n---\n" + kYaml, "capture cut short"},
       {"world: [1, 2\n", "not valid YAML"}});
}

TEST(Scene, RefusesYamlPastItsLimits) {
  std::string aliases = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1]\n";
  std::string chain = "a0: &a0 [1]\n";
  std::string blocks = "world:\n";
  for (int i = 1; i < 100; ++i) {
    const auto numbered = [i](const std::string& line) {
      return replaced(replaced(line, "N", std::to_string(i)), "M", std::to_string(i - 1));
    };
    aliases += numbered("aN: &aN [*aM, *aM, *aM, *aM]\n");
    chain += numbered("aN: &aN [*aM]\n");
    blocks += "- ";
  }
  expectRefusals(io::readScene,
                 {{aliases, "the limit of 5000000 values"},
                  {chain, "deeper than the limit of 64"},
                  {blocks + "1\n", "deeper than the limit of 64"},
                  {"world: " + std::string(1'000'000, '['), "deeper than the limit of 64"},
                  {"world: &a [*a]\n", "the value that holds it"},
                  {"{world: {}}\n,\n", "not valid YAML"}});
}

TEST(Scene, RealScenesHaveEveryObject) {
  SKIP_WITHOUT_SHARED_DATA();
  int files = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(sharedPath("data/scenes"))) {
    const bool text = entry.path().extension() == ".scene";
    if (!text && entry.path().filename().string().rfind("scene0", 0) != 0) continue;
    ++files;
    const std::string content = contentOf(entry.path().string());
    const std::string mark = text ? "\n* " : " id: ";
    const std::size_t objects = (content.size() - replaced(content, mark, "").size()) / mark.size();
    EXPECT_EQ(io::readScene(entry.path().string()).objects.size(), objects) << entry.path();
  }
  EXPECT_EQ(files, 23);
}

}  // namespace
}  // namespace fcl_curves::test
