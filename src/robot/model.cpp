#include "fcl_curves/robot/model.h"

#include "math/require.h"
#include "robot/robot_data.h"

namespace fcl_curves {
namespace detail {
namespace {

void addElement(RobotData& robot, std::size_t link, const fcl::CollisionObjectd& shape) {
  const std::string what = "a shape of link '" + robot.links[link].name + "'";
  const fcl::CollisionGeometryd* const geometry = shape.collisionGeometry().get();
  if (geometry == nullptr) refuse("Robot", what + " has no geometry");
  if (const fcl::NODE_TYPE type = geometry->getNodeType();
      type == fcl::GEOM_PLANE || type == fcl::GEOM_HALFSPACE || type == fcl::GEOM_OCTREE) {
    refuse("Robot", what + " is a plane, a half-space or an octree");
  }
  const Placement& mount = robot.skeleton.mounts[link].pose;
  const Placement pose = mount * Placement::of(madeRigid(shape.getTransform(), what));
  const auto owner = static_cast<int>(robot.elements.size());
  RobotData::Element element{link, &shape, -1, {}};
  try {
    if (const Triangles mesh = trianglesOf(*geometry); mesh.count > 0) {
      element.top = robot.cover.addMesh(mesh, pose, owner, element.samples);
    } else {
      element.top = robot.cover.addSolid(*geometry, pose, owner, 0);
      robot.cover.subdivide(element.top);
      element.samples = {pose * robot.cover[element.top].convex.extreme(Eigen::Vector3d::UnitZ())};
    }
  } catch (const std::invalid_argument& error) {
    refuse("Robot", what + " cannot be used: " + error.what());
  }
  // The shape's own origin enters the rounding too, however far it is from the shape.
  const Patch& top = robot.cover[element.top];
  robot.reach =
      std::max(robot.reach, shape.getTranslation().norm() + top.convex.middle.norm() + top.radius);
  robot.elements.push_back(std::move(element));
}

}  // namespace

RobotData::RobotData(std::vector<Link> all_links)
    : links(std::move(all_links)), skeleton(links), body_links(skeleton.bodies.size()) {
  for (std::size_t link = 0; link < links.size(); ++link) {
    std::vector<int> tops;
    for (const fcl::CollisionObjectd& shape : links[link].shapes) {
      addElement(*this, link, shape);
      tops.push_back(elements.back().top);
    }
    if (!tops.empty()) body_links[skeleton.mounts[link].body].push_back(link);
    link_tops.push_back(cover.addGroup(std::move(tops)));
  }
  for (const std::vector<std::size_t>& members : body_links) {
    std::vector<int> tops;
    tops.reserve(members.size());
    for (const std::size_t link : members) tops.push_back(link_tops[link]);
    body_tops.push_back(cover.addGroup(std::move(tops)));
    if (!members.empty()) cover.centerOn(body_tops.back());
  }
}

}  // namespace detail

Robot::Robot(std::vector<Link> links)
    : data_(std::make_shared<detail::RobotData>(std::move(links))) {}

const std::vector<Link>& Robot::links() const { return data_->links; }

const Link& Robot::link(const std::string& name) const {
  return data_->links[data_->skeleton.linkIndex(name)];
}

const Joint& Robot::joint(const std::string& name) const {
  return data_->links[data_->skeleton.jointIndex(name)].joint;
}

const std::vector<std::string>& Robot::jointNames() const { return data_->skeleton.variables; }

JointState Robot::defaultState() const {
  JointState state;
  for (const std::string& name : jointNames()) {
    const Interval limits = joint(name).limits;
    if (limits.lower <= 0 && limits.upper >= 0) {
      state[name] = 0;
    } else if (limits.width() < detail::kHuge / 2) {
      state[name] = limits.middle();
    } else {
      state[name] = limits.lower > 0 ? limits.lower : limits.upper;
    }
  }
  return state;
}

Robot Robot::withAttached(const std::string& name, const std::string& link,
                          std::vector<fcl::CollisionObjectd> shapes) const {
  return withLink({name, this->link(link).name, Joint(), std::move(shapes)});
}

Robot Robot::withLink(Link link) const {
  std::vector<Link> all = links();
  all.push_back(std::move(link));
  return Robot(std::move(all));
}

}  // namespace fcl_curves
