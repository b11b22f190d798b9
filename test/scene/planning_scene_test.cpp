// Messages applied in order. The expected places are worked out by hand from MoveIt's source.

#include "scene/planning_scene.h"

#include <gmock/gmock.h>

#include "scene/gantry.h"

namespace fcl_curves::test {
namespace {

using scene::Operation;
using testing::Contains;
using testing::HasSubstr;
using Places = std::multimap<std::string, std::array<double, 3>>;

scene::Object ballAt(const std::string& name, const fcl::Transform3d& pose,
                     const std::string& frame = "") {
  return {name, frame, pose, {ballShape(0.1)}};
}

scene::SceneUpdate diffOf(std::vector<scene::ObjectUpdate> objects, scene::StateUpdate state = {}) {
  scene::SceneUpdate update;
  update.is_diff = true;
  update.objects = std::move(objects);
  update.state = std::move(state);
  return update;
}

scene::StateUpdate stateAt(double travel, std::vector<scene::HeldObjectUpdate> held = {}) {
  scene::StateUpdate state;
  state.positions = {{"travel", travel}};
  state.held = std::move(held);
  return state;
}

class AppliedScene : public testing::Test {
 protected:
  static void addPlaces(const scene::Object& object, Places& places) {
    for (const fcl::CollisionObjectd& shape : scene::posedShapes(object)) {
      const Eigen::Vector3d p = shape.getTranslation();
      places.insert({object.name, {p.x(), p.y(), p.z()}});
    }
  }

  Places world() const {
    Places places;
    for (const scene::Object& object : scene_.objects()) addPlaces(object, places);
    return places;
  }

  Places held() const {
    Places places;
    for (const scene::HeldObject& one : scene_.held()) addPlaces(one.object, places);
    return places;
  }

  void expectRefused(const scene::SceneUpdate& update, const std::string& cause) {
    try {
      scene::PlanningScene(scene_).apply({update});
      ADD_FAILURE() << "applied, although " << cause;
    } catch (const std::invalid_argument& error) {
      EXPECT_THAT(error.what(), HasSubstr(cause));
    }
  }

  scene::PlanningScene scene_{
      gantry(), scene::VirtualJoint{"rail", scene::VirtualJoint::Type::kPlanar, "hall"}};
};

TEST_F(AppliedScene, AddsMovesAppendsAndRemovesInOrder) {
  scene_.apply({diffOf({{ballAt("a", shifted(1))}, {ballAt("a", shifted(2))}})});
  EXPECT_EQ(world(), (Places{{"a", {2, 0, 0}}}));
  scene_.apply(
      {diffOf({{{"a", "", shifted(50), {ballShape(1, shifted(0, 1))}}, Operation::kAppend}})});
  EXPECT_EQ(world(), (Places{{"a", {2, 0, 0}}, {"a", {2, 1, 0}}}));
  EXPECT_THAT(scene_.notes(), Contains(HasSubstr("APPEND")));
  scene_.apply({diffOf({{{"a", "hall", shifted(3)}, Operation::kMove}})});
  EXPECT_EQ(world(), (Places{{"a", {3, 0, 0}}, {"a", {3, 1, 0}}}));
  scene_.apply({diffOf({{{"a"}, Operation::kMove, {shifted(4), shifted(5)}}})});
  EXPECT_EQ(world(), (Places{{"a", {4, 0, 0}}, {"a", {5, 0, 0}}}));
  expectRefused(diffOf({{{"a"}, Operation::kMove, {shifted(4)}}}), "1 poses for the 2 shapes");
  expectRefused(diffOf({{{"b"}, Operation::kMove}}), "MOVE");
  scene_.apply({diffOf({{ballAt(scene::kOctomap, shifted(9))}, {{""}, Operation::kRemove}})});
  EXPECT_EQ(world(), (Places{{scene::kOctomap, {9, 0, 0}}}));
}

TEST_F(AppliedScene, AWholeSceneReplacesItsOwnSourceOnly) {
  scene::SceneUpdate whole;
  whole.objects = {{ballAt("wall", shifted(1))}};
  scene_.apply({whole});
  scene::SceneUpdate later;
  whole.objects = {{ballAt("old", shifted(2))}};
  later.objects = {{ballAt("new", shifted(3))}};
  scene_.apply({whole, later});
  EXPECT_EQ(world(), (Places{{"wall", {1, 0, 0}}, {"new", {3, 0, 0}}}));
}

TEST_F(AppliedScene, ARemovedObjectLosesItsEntriesAndADiffReplacesTheMatrix) {
  scene::SceneUpdate update = diffOf({{ballAt("a", shifted(1))}, {ballAt("b", shifted(1))}});
  update.matrix = {{{{"a", "hook"}, true}, {{"b", "hook"}, true}}, {}};
  scene_.apply({update, diffOf({{{"a"}, Operation::kRemove}, {ballAt("a", shifted(1))}})});
  EXPECT_FALSE(scene_.matrix().allows("hook", "a"));
  EXPECT_TRUE(scene_.matrix().allows("hook", "b"));
  update.matrix = {{{{"a", "hook"}, true}}, {}};
  scene_.apply({update});
  EXPECT_FALSE(scene_.matrix().allows("hook", "b"));
}

TEST_F(AppliedScene, PicksAnObjectUpAndPutsItDownElsewhere) {
  scene_.apply(
      {diffOf({{ballAt("crate", shifted(2))}}), diffOf({}, stateAt(2, {{{{"crate"}, "hook"}}}))});
  EXPECT_EQ(world(), Places());
  EXPECT_EQ(held(), (Places{{"crate", {0, 0, -0.5}}}));
  scene_.apply({diffOf({}, stateAt(6, {{{{""}, "trolley"}, Operation::kRemove}}))});
  EXPECT_EQ(held().size(), 1U);
  scene_.apply({diffOf({}, stateAt(6, {{{{"crate"}, ""}, Operation::kRemove}}))});
  EXPECT_EQ(world(), (Places{{"crate", {6, 0, 0}}}));
  EXPECT_EQ(held(), Places());
  expectRefused(diffOf({}, stateAt(0, {{{{"ghost"}, "hook"}}})), "holds 'ghost'");
  expectRefused(diffOf({}, stateAt(0, {{{{"crate"}, "hook"}, Operation::kMove}})), "MOVE");
}

TEST_F(AppliedScene, AppendsToAHeldObjectAtItsPose) {
  const scene::Object more{"pail", "hook", shifted(0), {ballShape(1, shifted(0, 1))}};
  scene_.apply({diffOf({}, stateAt(0, {{{ballAt("pail", shifted(2), "hook"), "hook", {"a"}}},
                                       {{more, "hook", {"b"}}, Operation::kAppend}}))});
  EXPECT_EQ(held(), (Places{{"pail", {2, 1, 0}}, {"pail", {2, 0, 0}}}));
  EXPECT_THAT(scene_.bodies().at(0).touch_links, testing::UnorderedElementsAre("a", "b"));
}

TEST_F(AppliedScene, AStartStateKeepsWhatALaterSceneDrops) {
  scene_.apply({diffOf({}, stateAt(0, {{{ballAt("pail", shifted(1), "hook"), "hook"}}}))});
  scene::StateUpdate bare = stateAt(0);
  bare.lists_all_held = true;
  scene_.applyStart(bare);
  EXPECT_EQ(held().size(), 1U);
  EXPECT_THAT(scene_.notes(), Contains(HasSubstr("stays attached")));
  scene_.apply({diffOf({}, bare)});
  EXPECT_EQ(held(), Places());
}

TEST_F(AppliedScene, PlacesObjectsByTheStateAtTheirArrival) {
  expectRefused(diffOf({{ballAt("a", shifted(0), "hook")}}), "lacks joint 'travel'");
  scene::SceneUpdate update = diffOf({{ballAt("a", shifted(0), "hook")},
                                      {ballAt("b", shifted(0), "a/top")},
                                      {ballAt("c", shifted(0), "door")}},
                                     stateAt(1));
  update.objects[0].object.subframes["top"] = shifted(0, 0, 2);
  update.fixed_frames["door"] = {"hall", shifted(0, 8)};
  update.state.joint_poses["rail"] = shifted(10);
  scene_.apply({update});
  scene::StateUpdate start = stateAt(5);
  start.positions["rail/y"] = 3;
  scene_.applyStart(start);
  EXPECT_EQ(world(), (Places{{"a", {11, 0, 0.5}}, {"b", {11, 0, 2.5}}, {"c", {0, 8, 0}}}));
  EXPECT_TRUE(scene_.state()->rootPose()->isApprox(shifted(10, 3)));
}

TEST_F(AppliedScene, RefusesFramesAndBasePosesThatDoNotFit) {
  expectRefused(diffOf({{ballAt("a", shifted(0), "world")}}), "planning frame 'hall'");
  scene::SceneUpdate update = diffOf({{ballAt("a", shifted(0), "p")}});
  update.fixed_frames = {{"p", {"q"}}, {"q", {"p"}}};
  expectRefused(update, "nothing relates");
  update = {};
  update.state.joint_poses = {{"rail", shifted(0, 0, 1)}};
  expectRefused(update, "planar");
  update.state.joint_poses = {{"other", shifted(1)}};
  expectRefused(update, "the virtual joint is 'rail'");
}

TEST_F(AppliedScene, AHeldObjectWithoutAFrameIsInThePlanningFrame) {
  scene::StateUpdate state;
  state.held = {{{ballAt("pail", shifted(4)), "hook"}}};
  scene_.applyStart(state);  // With no joints to go by, it is in both places.
  EXPECT_EQ(held(), (Places{{"pail", {4, 0, 0}}, {"pail", {4, 0, -0.5}}}));
  scene_.applyStart(stateAt(3, state.held));
  EXPECT_EQ(held(), (Places{{"pail", {1, 0, -0.5}}}));
}

}  // namespace
}  // namespace fcl_curves::test
