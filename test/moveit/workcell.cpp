#include "moveit/workcell.h"

#include <urdf_parser/urdf_parser.h>

namespace fcl_curves::test {
namespace {

std::string ballLink(const std::string& name, const std::string& radius) {
  return "<link name='" + name + "'><collision><geometry><sphere radius='" + radius +
         "'/></geometry></collision></link>";
}

std::string slide(const std::string& name, const std::string& parent, const std::string& child,
                  const std::string& axis, const std::string& more = "") {
  return "<joint name='" + name + "' type='prismatic'><parent link='" + parent +
         "'/><child link='" + child + "'/><axis xyz='" + axis +
         "'/><limit lower='0' upper='0.5' effort='1' velocity='1'/>" + more + "</joint>";
}

double deCasteljau(std::vector<double> control, double u) {
  for (std::size_t n = control.size() - 1; n > 0; --n) {
    for (std::size_t i = 0; i < n; ++i) control[i] += u * (control[i + 1] - control[i]);
  }
  return control[0];
}

// A variable's spline from the waypoint before `index`, in Bezier form.
std::vector<double> controlPoints(const RobotTrajectory& trajectory, std::size_t index, int v) {
  const RobotState& a = trajectory.getWayPoint(index - 1);
  const RobotState& b = trajectory.getWayPoint(index);
  const double h = trajectory.getWayPointDurationFromPrevious(index);
  const double p = a.getVariablePosition(v);
  const double q = b.getVariablePosition(v);
  if (!a.hasVelocities() || !b.hasVelocities()) return {p, q};
  const double dp = h * a.getVariableVelocity(v);
  const double dq = h * b.getVariableVelocity(v);
  if (!a.hasAccelerations() || !b.hasAccelerations()) return {p, p + dp / 3, q - dq / 3, q};
  return {p,
          p + dp / 5,
          p + 2 * dp / 5 + h * h * a.getVariableAcceleration(v) / 20,
          q - 2 * dq / 5 + h * h * b.getVariableAcceleration(v) / 20,
          q - dq / 5,
          q};
}

// At least how far any joint would move on a piece if it kept its greatest speed.
double travelBound(const RobotTrajectory& trajectory, std::size_t index) {
  double bound = 0;
  for (const int v : trajectory.getGroup()->getVariableIndexList()) {
    const std::vector<double> control = controlPoints(trajectory, index, v);
    const auto degree = static_cast<double>(control.size() - 1);
    for (std::size_t i = 1; i < control.size(); ++i) {
      bound = std::max(bound, degree * std::abs(control[i] - control[i - 1]));
    }
  }
  return bound;
}

}  // namespace

moveit::core::RobotModelPtr loadModel(const std::string& urdf, const std::string& srdf,
                                      const std::vector<double>& accelerations) {
  const urdf::ModelInterfaceSharedPtr description = urdf::parseURDF(urdf);
  const auto semantics = std::make_shared<srdf::Model>();
  if (!description || !semantics->initString(*description, srdf)) {
    throw std::runtime_error("the robot cannot be read");
  }
  auto model = std::make_shared<moveit::core::RobotModel>(description, semantics);
  std::size_t next = 0;
  for (moveit::core::JointModel* joint : model->getJointModels()) {
    if (joint->getVariableCount() != 1) continue;
    moveit::core::VariableBounds bounds = joint->getVariableBounds()[0];
    bounds.acceleration_bounded_ = true;
    bounds.max_acceleration_ = accelerations.at(next++);
    bounds.min_acceleration_ = -bounds.max_acceleration_;
    joint->setVariableBounds(joint->getName(), bounds);
  }
  return model;
}

moveit::core::RobotModelPtr makeTurret(const std::string& lift_axis) {
  const std::string urdf =
      "<robot name='turret'><link name='base'><collision><origin xyz='0 0 -0.15'/><geometry>"
      "<box size='0.2 0.2 0.1'/></geometry></collision></link><link name='column'/>"
      "<link name='carriage'/>" +
      ballLink("hand", "0.05") + ballLink("left", "0.01") + ballLink("right", "0.01") +
      "<joint name='turn' type='continuous'><parent link='base'/><child link='column'/>"
      "<axis xyz='0 0 1'/><limit effort='1' velocity='1'/></joint>" +
      slide("lift", "column", "carriage", lift_axis) +
      slide("reach", "carriage", "hand", "1 0 0", "<origin xyz='0.5 0 0'/>") +
      slide("grip", "hand", "left", "0 1 0") +
      slide("mirror", "hand", "right", "0 -1 0", "<mimic joint='grip'/>") + "</robot>";
  const std::string srdf = R"(<robot name='turret'>
    <virtual_joint name='floor' type='planar' parent_frame='world' child_link='base'/>
    <group name='arm'><chain base_link='base' tip_link='hand'/></group>
    <group name='arm_and_hand'><group name='arm'/><joint name='grip'/><joint name='mirror'/></group>
    <group name='long_arm'><chain base_link='base' tip_link='left'/></group>
    <group name='fingers'><joint name='grip'/><joint name='mirror'/></group>
    <group name='mobile'><joint name='floor'/><group name='arm'/></group>
    <disable_collisions link1='hand' link2='left' reason='Adjacent'/>
    <disable_collisions link1='hand' link2='right' reason='Adjacent'/>
    <disable_collisions link1='left' link2='right' reason='Default'/>
  </robot>)";
  return loadModel(urdf, srdf, std::vector<double>(5, 1.0));
}

Eigen::Isometry3d at(double x, double y, double z) {
  return Eigen::Isometry3d(Eigen::Translation3d(x, y, z));
}

void addObject(PlanningScene& scene, const std::string& id, const shapes::ShapeConstPtr& shape,
               const Eigen::Isometry3d& pose) {
  scene.getWorldNonConst()->addToObject(id, pose, shape, Eigen::Isometry3d::Identity());
}

void attach(RobotState& state, const std::string& id, const std::string& link,
            const shapes::ShapeConstPtr& shape, const Eigen::Isometry3d& pose,
            const std::vector<std::string>& touch_links) {
  state.attachBody(id, pose, {shape}, {Eigen::Isometry3d::Identity()}, touch_links, link);
  state.update();
}

void addPlate(PlanningScene& scene) {
  addObject(scene, "plate", std::make_shared<shapes::Box>(0.001, 0.3, 0.2), at(0, 0.5, 0));
}

RobotTrajectory turning(const PlanningScene& scene, const std::vector<double>& angles,
                        double step) {
  RobotTrajectory trajectory(scene.getRobotModel(), "arm");
  RobotState state = scene.getCurrentState();
  for (const double angle : angles) {
    state.setVariablePosition("turn", angle);
    trajectory.addSuffixWayPoint(state, trajectory.empty() ? 0 : step);
  }
  return trajectory;
}

RobotState stateBetween(const RobotTrajectory& trajectory, std::size_t index, double t) {
  const double duration = trajectory.getWayPointDurationFromPrevious(index);
  RobotState state = trajectory.getWayPoint(index);
  for (const int v : trajectory.getGroup()->getVariableIndexList()) {
    const double u = duration > 0 ? t / duration : 0;
    state.setVariablePosition(v, deCasteljau(controlPoints(trajectory, index, v), u));
  }
  state.update();
  return state;
}

std::optional<double> firstCollision(const PlanningScene& scene,
                                     const RobotTrajectory& trajectory) {
  for (std::size_t i = 1; i < trajectory.getWayPointCount(); ++i) {
    const int steps = 1 + static_cast<int>(travelBound(trajectory, i) / 0.001);
    for (int step = 0; step <= steps; ++step) {
      const double t = trajectory.getWayPointDurationFromPrevious(i) * step / steps;
      const RobotState state = stateBetween(trajectory, i, t);
      if (!scene.isStateColliding(state, trajectory.getGroupName())) continue;
      return trajectory.getWayPointDurationFromStart(i - 1) + t;
    }
  }
  return std::nullopt;
}

}  // namespace fcl_curves::test
