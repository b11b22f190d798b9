// Robots, their motions and the pairs that may touch. Links and trajectories cross as tuples, whose
// fields are in the order of the classes in _robots.py.

#include "fcl_curves/robot/queries.h"
#include "python/bindings.h"
#include "python/long_work.h"
#include "python/shapes.h"

namespace fcl_curves::python {
namespace {

using MimicTuple = std::tuple<std::string, double, double>;
using JointTuple = std::tuple<std::string, int, Eigen::Isometry3d, Eigen::Vector3d, Interval,
                              double, std::optional<MimicTuple>>;
using LinkTuple = std::tuple<std::string, std::string, JointTuple, std::vector<ObjectPointer>,
                             std::vector<ObjectPointer>>;
using Values = std::vector<double>;
using PointTuple = std::tuple<double, Values, Values, Values>;

Link linkOf(const LinkTuple& given) {
  const auto& [name, parent, joint_fields, shapes, padded_shapes] = given;
  const auto& [joint_name, type, origin, axis, limits, max_velocity, mimic] = joint_fields;
  Joint joint{joint_name, static_cast<Joint::Type>(type), origin, axis, limits, max_velocity, {}};
  if (mimic) joint.mimic = {std::get<0>(*mimic), std::get<1>(*mimic), std::get<2>(*mimic)};
  return {name, parent, joint, copiesOf(shapes), copiesOf(padded_shapes)};
}

py::list linkTuplesOf(const Robot& robot) {
  py::list links;
  for (const Link& link : robot.links()) {
    const Joint& joint = link.joint;
    py::object mimic = py::none();
    if (joint.mimic) {
      mimic =
          py::make_tuple(textOf(joint.mimic->joint), joint.mimic->multiplier, joint.mimic->offset);
    }
    links.append(py::make_tuple(
        textOf(link.name), textOf(link.parent),
        py::make_tuple(textOf(joint.name), static_cast<int>(joint.type), joint.origin, joint.axis,
                       joint.limits, joint.max_velocity, mimic),
        pointersTo(link.shapes), pointersTo(link.padded_shapes)));
  }
  return links;
}

Robot robotOf(const std::vector<LinkTuple>& given) {
  std::vector<Link> links(given.size());
  std::transform(given.begin(), given.end(), links.begin(), linkOf);
  return withoutGil([&] { return Robot(std::move(links)); });
}

RobotMotion motionOf(const Robot& robot, std::vector<std::string> joint_names,
                     const std::vector<PointTuple>& points, const JointState& state) {
  JointTrajectory trajectory{std::move(joint_names), {}};
  for (const auto& [time, positions, velocities, accelerations] : points) {
    trajectory.points.push_back({time, positions, velocities, accelerations});
  }
  return {robot, trajectory, state};
}

}  // namespace

void bindRobots(py::module_& module) {
  py::class_<Robot>(module, "Robot")
      .def(py::init(&robotOf))
      .def("links", linkTuplesOf)
      .def("joint_names", &Robot::jointNames)
      .def("default_state", &Robot::defaultState)
      .def("with_link",
           [](const Robot& robot, const LinkTuple& link) { return robot.withLink(linkOf(link)); })
      .def("with_attached", [](const Robot& robot, const std::string& name, const std::string& link,
                               const std::vector<ObjectPointer>& shapes) {
        return robot.withAttached(name, link, copiesOf(shapes));
      });

  py::class_<RobotMotion>(module, "RobotMotion")
      .def(py::init(&motionOf))
      .def("with_root", &RobotMotion::withRoot)
      .def("domain", &RobotMotion::domain)
      .def("state", &RobotMotion::state)
      .def("link_pose", &RobotMotion::linkPose)
      .def("link_point", &RobotMotion::linkPoint);

  py::class_<AllowedCollisions>(module, "AllowedCollisions")
      .def(py::init<>())
      .def("link_pairs", &AllowedCollisions::linkPairs)
      .def("allow_link",
           py::overload_cast<const std::string&, const std::string&>(&AllowedCollisions::allow))
      .def("allow_object",
           py::overload_cast<const std::string&, const Object&>(&AllowedCollisions::allow))
      .def("allows_object", py::overload_cast<const std::string&, const Object&>(
                                &AllowedCollisions::allows, py::const_));
}

}  // namespace fcl_curves::python
