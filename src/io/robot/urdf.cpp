// A URDF as a Robot: urdfdom parses the checked copy, and its shapes become FCL's.

#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/capsule.h>
#include <fcl/geometry/shape/convex.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/ellipsoid.h>
#include <fcl/geometry/shape/sphere.h>
#include <urdf_parser/urdf_parser.h>

#include "io/robot/parsers.h"
#include "io/robot/urdf_check.h"

namespace fcl_curves::io {
namespace detail {
namespace {

Eigen::Vector3d toEigen(const urdf::Vector3& v) { return {v.x, v.y, v.z}; }

fcl::Transform3d toEigen(const urdf::Pose& pose) {
  const urdf::Rotation& q = pose.rotation;
  return Eigen::Translation3d(toEigen(pose.position)) * Eigen::Quaterniond(q.w, q.x, q.y, q.z);
}

std::shared_ptr<fcl::CollisionGeometryd> toFcl(const urdf::Geometry& geometry, ShapeKind kind,
                                               const std::string& link, const Packages& packages,
                                               const Place& place,
                                               std::vector<std::string>& notes) {
  const auto size = [&](double value) {
    if (value < 0) place.fail("link " + quote(link) + ": a shape has a negative size");
    return value;
  };
  if (const auto* sphere = dynamic_cast<const urdf::Sphere*>(&geometry)) {
    return std::make_shared<fcl::Sphered>(size(sphere->radius));
  }
  if (const auto* box = dynamic_cast<const urdf::Box*>(&geometry)) {
    const Eigen::Vector3d sizes(size(box->dim.x), size(box->dim.y), size(box->dim.z));
    if (kind == ShapeKind::kEllipsoid) return std::make_shared<fcl::Ellipsoidd>(sizes);
    return std::make_shared<fcl::Boxd>(sizes);
  }
  if (const auto* cylinder = dynamic_cast<const urdf::Cylinder*>(&geometry)) {
    const double radius = size(cylinder->radius);
    const double length = size(cylinder->length);
    if (kind == ShapeKind::kCapsule) return std::make_shared<fcl::Capsuled>(radius, length);
    return std::make_shared<fcl::Cylinderd>(radius, length);
  }
  const auto& given = dynamic_cast<const urdf::Mesh&>(geometry);
  Mesh mesh = readMeshResource(given.filename, toEigen(given.scale), packages, place,
                               "link " + quote(link) + ": ", notes);
  if (kind != ShapeKind::kHull) return makeMeshGeometry(mesh);
  // The queries take a Convex for the hull of its vertices, so it needs no faces.
  return std::make_shared<fcl::Convexd>(
      std::make_shared<const std::vector<Eigen::Vector3d>>(std::move(mesh.vertices)), 0,
      std::make_shared<const std::vector<int>>());
}

Joint toJoint(const urdf::Joint& from) {
  Joint joint;
  joint.name = from.name;
  joint.origin = toEigen(from.parent_to_joint_origin_transform);
  if (from.type == urdf::Joint::FIXED) return joint;
  joint.type = from.type == urdf::Joint::REVOLUTE    ? Joint::Type::kRevolute
               : from.type == urdf::Joint::PRISMATIC ? Joint::Type::kPrismatic
                                                     : Joint::Type::kContinuous;
  joint.axis = toEigen(from.axis);
  if (from.limits && joint.type != Joint::Type::kContinuous) {
    joint.limits = {from.limits->lower, from.limits->upper};
  }
  if (from.limits && from.limits->velocity > 0) joint.max_velocity = from.limits->velocity;
  if (from.mimic) {
    joint.mimic = {from.mimic->joint_name, from.mimic->multiplier, from.mimic->offset};
  }
  return joint;
}

std::string openingFor(const urdf::Joint& joint) {
  return "joint " + quote(joint.name) + ": the type " +
         quote(joint.type == urdf::Joint::PLANAR ? "planar" : "floating") + " is not supported";
}

// A planar or floating joint is the robot's base if the root link is nothing but its frame.
std::optional<scene::VirtualJoint> baseJointOf(const urdf::ModelInterface& model,
                                               const CheckedUrdf& checked,
                                               const std::string& file) {
  const urdf::Link& root = *model.getRoot();
  std::optional<scene::VirtualJoint> base;
  for (const auto& [name, line] : checked.free_joints) {
    const urdf::Joint& joint = *model.getJoint(name);
    const bool planar = joint.type == urdf::Joint::PLANAR;
    if (joint.parent_link_name != root.name || root.child_joints.size() > 1 ||
        !checked.links.at(root.name).empty() ||
        !toEigen(joint.parent_to_joint_origin_transform).matrix().isIdentity(0)) {
      throw ReadError(
          file, line,
          openingFor(joint) +
              ", except as the only joint of a root link without shapes, at its origin");
    }
    using Type = scene::VirtualJoint::Type;
    base = {name, planar ? Type::kPlanar : Type::kFloating, root.name};
  }
  return base;
}

}  // namespace

Robot parseUrdf(const std::string& text, const std::string& file, const Packages& packages,
                std::vector<std::string>& notes, std::optional<scene::VirtualJoint>* base_joint) {
  const CheckedUrdf checked = checkUrdf(text, file, notes);
  const urdf::ModelInterfaceSharedPtr model = urdf::parseURDF(checked.xml);
  if (!model) throw ReadError(file, 0, "urdfdom cannot parse this robot");

  const std::optional<scene::VirtualJoint> base = baseJointOf(*model, checked, file);
  const urdf::LinkConstSharedPtr root = base ? model->getRoot()->child_links[0] : model->getRoot();
  if (base && base_joint == nullptr) {
    throw ReadError(file, checked.free_joints.begin()->second,
                    openingFor(*model->getJoint(base->name)) +
                        " here; make the joint fixed, and move the root with withRoot");
  }
  if (base) {
    notes.push_back("the joint " + quote(base->name) + " moves the base " + quote(root->name) +
                    ", which is at the origin unless a state or a plan places it");
  }
  if (base_joint != nullptr) *base_joint = base;

  std::vector<Link> links;
  bool has_shapes = false;
  for (std::vector<urdf::LinkConstSharedPtr> stack{root}; !stack.empty();) {
    const urdf::LinkConstSharedPtr from = stack.back();
    stack.pop_back();
    stack.insert(stack.end(), from->child_links.rbegin(), from->child_links.rend());

    Link& link = links.emplace_back();
    link.name = from->name;
    if (from != root) {
      link.parent = from->parent_joint->parent_link_name;
      link.joint = toJoint(*from->parent_joint);
    }
    // urdfdom drops a collision element that it cannot parse, and all after it, and carries on.
    const auto written = checked.links.find(link.name);
    if (written == checked.links.end() || written->second.size() != from->collision_array.size()) {
      throw ReadError(file, 0, "urdfdom cannot parse all of link " + quote(link.name));
    }
    for (const urdf::CollisionSharedPtr& collision : from->collision_array) {
      const auto [line, kind] = written->second[link.shapes.size()];
      link.shapes.emplace_back(
          toFcl(*collision->geometry, kind, link.name, packages, {&file, line}, notes),
          toEigen(collision->origin));
      has_shapes = true;
    }
  }
  if (links.size() + (base ? 1 : 0) != checked.links.size())
    throw ReadError(file, 0, "urdfdom has lost a link");
  if (!has_shapes) throw ReadError(file, 0, "no link has a <collision> element");
  try {
    return Robot(std::move(links));
  } catch (const std::invalid_argument& error) {
    throw ReadError(file, 0, error.what());
  }
}

}  // namespace detail

Robot readUrdf(const std::string& file, const std::map<std::string, std::string>& packages) {
  std::vector<std::string> notes;
  return detail::parseUrdf(detail::readText(file, detail::kMaxRobotXmlBytes), file, packages,
                           notes);
}

}  // namespace fcl_curves::io
