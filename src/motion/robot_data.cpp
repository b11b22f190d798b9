#include "motion/robot_data.h"

#include "math/require.h"
#include "obstacle/geometry.h"

namespace fcl_curves::detail {
namespace {

std::shared_ptr<const ShapeModel> prepareShape(const RobotData& robot, std::size_t link,
                                               const fcl::CollisionObjectd& shape) {
  const std::string what = "a shape of link '" + robot.links[link].name + "'";
  const fcl::CollisionGeometryd* const geometry = shape.collisionGeometry().get();
  if (geometry == nullptr) refuse("Robot", what + " has no geometry");
  const auto model = std::make_shared<ShapeModel>();
  model->pose =
      robot.skeleton.mounts[link].pose * Placement::of(madeRigid(shape.getTransform(), what));
  const auto owner = static_cast<int>(robot.shapes.size());
  try {
    std::vector<Eigen::Vector3d> points;
    if (isMesh(*geometry)) {
      const WeldedMesh mesh(*geometry);
      model->top = model->tree.addMesh(mesh, model->pose, owner);
      for (const Eigen::Vector3d& point : mesh.samples()) {
        model->samples.push_back(model->pose * point);
      }
      if (model->interior.emplace(mesh).isEmpty()) model->interior.reset();
      model->polytope =
          Polytope::ofMesh(*model->top, mesh, model->interior ? &*model->interior : nullptr);
    } else if (const std::optional<ConvexSet> set = convexSetOf(*geometry, points)) {
      model->top = model->tree.addConvex(set->placed(model->pose, 0), owner);
      model->samples = {model->top->set.anyPoint()};
      model->polytope = Polytope::ofConvex(*model->top);
    }
  } catch (const std::invalid_argument& error) {
    refuse("Robot", what + " cannot be used: " + error.what());
  }
  if (model->samples.empty()) {
    refuse("Robot", what + " is a plane, a half-space or an octree, or another kind of map");
  }
  // The shape's own origin enters the rounding too, however far it is from the shape.
  model->reach = shape.getTranslation().norm() + model->top->set.middle.norm() + model->top->radius;
  return model;
}

RobotData::Tops groupShapes(RobotData& robot, bool RobotData::LinkShape::*is_member) {
  std::vector<std::vector<const SphereNode*>> members(robot.links.size());
  for (const RobotData::LinkShape& shape : robot.shapes) {
    if (shape.*is_member) members[shape.link].push_back(shape.model->top);
  }
  RobotData::Tops tops;
  for (std::vector<const SphereNode*>& shapes : members) {
    tops.links.push_back(robot.groups.addGroup(std::move(shapes)));
  }
  for (const std::vector<std::size_t>& links : robot.body_links) {
    std::vector<const SphereNode*> link_tops;
    for (const std::size_t link : links) {
      if (tops.links[link] != nullptr) link_tops.push_back(tops.links[link]);
    }
    tops.bodies.push_back(robot.groups.addGroup(std::move(link_tops)));
  }
  return tops;
}

}  // namespace

// More links leave the bodies of the first ones, and so the frames of their shapes, as they were.
RobotData::RobotData(std::vector<Link> all_links, const RobotData* shorter)
    : links(std::move(all_links)), skeleton(links), body_links(skeleton.bodies.size()) {
  for (std::size_t link = 0; link < links.size(); ++link) {
    const auto add = [&](const fcl::CollisionObjectd& object, bool meets_links, bool meets_world) {
      const bool is_known = shorter != nullptr && shapes.size() < shorter->shapes.size();
      auto model =
          is_known ? shorter->shapes[shapes.size()].model : prepareShape(*this, link, object);
      reach = std::max(reach, model->reach);
      shapes.push_back({link, &object, std::move(model), meets_links, meets_world});
    };
    for (const auto& object : links[link].shapes)
      add(object, true, links[link].padded_shapes.empty());
    for (const auto& object : links[link].padded_shapes) add(object, false, true);
    body_links[bodyOf(link)].push_back(link);
  }
  against_links = groupShapes(*this, &LinkShape::meets_links);
  against_world = groupShapes(*this, &LinkShape::meets_world);
  for (const SphereNode* top : against_world.bodies) {
    centers.push_back(top != nullptr ? top->center : Eigen::Vector3d::Zero());
  }
}

}  // namespace fcl_curves::detail
