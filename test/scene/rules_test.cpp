// Padding, and what is checked against what.

#include "scene/rules.h"

#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/math/bv/OBBRSS.h>
#include <gmock/gmock.h>

#include "scene/collision_matrix.h"
#include "scene/gantry.h"

namespace fcl_curves::test {
namespace {

using Eigen::Vector3d;

template <typename Shape>
const Shape& geometryOf(const fcl::CollisionObjectd& shape) {
  return dynamic_cast<const Shape&>(*shape.collisionGeometry());
}

double radiusOf(const scene::Shapes& shapes) {
  return geometryOf<fcl::Sphered>(shapes.at(0)).radius;
}

TEST(Padding, ScalesThenPadsEachKindOfShape) {
  const auto padded = [](const std::shared_ptr<fcl::CollisionGeometryd>& geometry) {
    return scene::paddedShape({geometry, shifted(7)}, 2, 0.25, scene::Vertices::kMerged).at(0);
  };
  const fcl::CollisionObjectd box = padded(std::make_shared<fcl::Boxd>(1, 2, 3));
  EXPECT_EQ(geometryOf<fcl::Boxd>(box).side, Vector3d(2.5, 4.5, 6.5));
  EXPECT_EQ(box.getTranslation().x(), 7);  // The scale is about the shape's own origin.
  const fcl::CollisionObjectd cylinder = padded(std::make_shared<fcl::Cylinderd>(1, 3));
  EXPECT_EQ(geometryOf<fcl::Cylinderd>(cylinder).radius, 2.25);
  EXPECT_EQ(geometryOf<fcl::Cylinderd>(cylinder).lz, 6.5);
  EXPECT_EQ(radiusOf({padded(std::make_shared<fcl::Sphered>(1))}), 2.25);
  EXPECT_THROW(scene::paddedShape(box, 0, 0, {}), std::invalid_argument);
  EXPECT_THROW(scene::paddedShape(box, 1, -1, {}), std::invalid_argument);
}

TEST(Padding, PadsAMeshInBothOfMoveItsWays) {
  // A flat triangle about (10, 0, 0), in the plane z = 0.
  using Mesh = fcl::BVHModel<fcl::OBBRSSd>;
  const auto mesh = std::make_shared<Mesh>();
  mesh->beginModel();
  mesh->addTriangle({12, 0, 0}, {9, 1, 0}, {9, -1, 0});
  mesh->endModel();
  const scene::Shapes both = scene::paddedShape({mesh}, 2, 0.5, scene::Vertices::kMerged);
  ASSERT_EQ(both.size(), 2U);
  EXPECT_EQ(geometryOf<Mesh>(both[0]).vertices[0], Vector3d(14.5, 0, 0));
  EXPECT_EQ(geometryOf<Mesh>(both[1]).vertices[0], Vector3d(14, 0, 0.5));
}

TEST(Padding, FollowsTheSwitchesForTheWorldAndTheRobot) {
  for (const bool world : {false, true}) {
    for (const bool self : {false, true}) {
      const scene::Padding padding{{{"hook", 0.4}}, {}, world, self};
      const Robot robot = scene::withBodies(scene::paddedRobot(gantry(), padding),
                                            {{"load", "hook", {ballShape(0.1)}}}, padding);
      for (const char* name : {"hook", "load"}) {
        const Link& link = robot.link(name);
        EXPECT_EQ(radiusOf(link.shapes), self ? 0.5 : 0.1);
        EXPECT_EQ(radiusOf(link.padded_shapes.empty() ? link.shapes : link.padded_shapes),
                  world ? 0.5 : 0.1);
      }
      EXPECT_TRUE(robot.link("trolley").padded_shapes.empty());
    }
  }
  const Robot bare = gantry();
  EXPECT_EQ(&scene::paddedRobot(bare, {{{"hook", 0}}, {{"hook", 1}}}).links(), &bare.links());
}

TEST(Rules, BodiesTouchTheirTouchLinksAndEachOtherOnOneLink) {
  const std::vector<scene::AttachedBody> bodies{{"pail", "hook", {ballShape(1)}, {"frame"}},
                                                {"lid", "hook", {ballShape(1)}},
                                                {"lamp", "trolley", {ballShape(1)}, {"lid"}}};
  const Robot robot = scene::withBodies(gantry(), bodies, {});
  scene::Rules rules;
  using Pair = std::pair<std::string, std::string>;
  EXPECT_THAT(
      scene::allowedCollisions(robot, bodies, {}, rules).linkPairs(),
      testing::ElementsAre(Pair("frame", "pail"), Pair("lamp", "lid"), Pair("lid", "pail")));
  rules.own_link_may_touch = true;
  EXPECT_TRUE(scene::allowedCollisions(robot, bodies, {}, rules).allows("lid", "hook"));
}

TEST(Rules, OnlyPairsWithAMovedLinkAreChecked) {
  const std::vector<scene::AttachedBody> bodies{{"pail", "hook", {ballShape(1)}}};
  const fcl::CollisionObjectd floor = ballShape(1);
  const fcl::CollisionObjectd map = ballShape(1);
  scene::Rules rules;
  rules.moved_links = {{"hook"}};
  rules.matrix = [](const std::string& a, const std::string& b) {
    return a == "pail" && b == scene::kOctomap;
  };
  const AllowedCollisions allowed =
      scene::allowedCollisions(scene::withBodies(gantry(), bodies, {}), bodies,
                               {{"floor", &floor}, {scene::kOctomap, &map}}, rules);
  EXPECT_EQ(allowed.linkPairs().size(), 1U);
  EXPECT_TRUE(allowed.allows("frame", "trolley") && allowed.allows("frame", floor));
  EXPECT_TRUE(allowed.allows("pail", map));
  EXPECT_FALSE(allowed.allows("pail", floor) || allowed.allows("hook", map));
}

TEST(Rules, AnEntryBeatsDefaultsAndForbiddingBeatsAllowing) {
  scene::CollisionMatrix matrix;
  matrix.defaults = {{"air", true}, {"glass", false}};
  matrix.add("air", "fan", false);
  matrix.add("glass", "cloth", true);
  matrix.add("x", "y", false);
  matrix.add("y", "x", true);
  EXPECT_TRUE(matrix.allows("hand", "air") && matrix.allows("cloth", "glass"));
  EXPECT_FALSE(matrix.allows("fan", "air") || matrix.allows("air", "glass"));
  EXPECT_FALSE(matrix.allows("x", "y") || matrix.allows("hand", "fan"));
}

}  // namespace
}  // namespace fcl_curves::test
