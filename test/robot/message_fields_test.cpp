// No field of a message is passed over. The messages below have every field of their definitions in
// moveit_msgs and control_msgs, those of ROS 1 and of ROS 2 together. Changing any one value must
// change the world or the motion that is read, or give a note or an error, unless docs/scenes.md
// lists the field among those that cannot affect the answer. A key that is added anywhere must be
// named in a note or an error.

#include <iomanip>

#include <fcl/geometry/shape/plane.h>
#include <nlohmann/json.hpp>

#include "io/files.h"
#include "io/robot/plans.h"
#include "scene/gantry.h"
#include "scene/planning_scene.h"

namespace fcl_curves::test {
namespace {

using Json = nlohmann::json;

Json one(const Json& item) { return Json::array({item}); }
Json xyz(double x, double y, double z) { return {{"x", x}, {"y", y}, {"z", z}}; }
Json seconds(int count) { return {{"sec", count}, {"nanosec", 5}}; }
Json header(const char* frame) { return {{"seq", 1}, {"stamp", seconds(9)}, {"frame_id", frame}}; }
Json quaternion() { return {{"x", 0.1}, {"y", 0.2}, {"z", 0.3}, {"w", 0.9}}; }
Json pose() { return {{"position", xyz(1, 2, 3)}, {"orientation", quaternion()}}; }
Json transform() { return {{"translation", xyz(3, 2, 1)}, {"rotation", quaternion()}}; }
Json twist() { return {{"linear", xyz(1, 1, 1)}, {"angular", xyz(1, 1, 1)}}; }

Json jointTrajectory() {
  const auto point = [](int time) -> Json {
    return {{"positions", one(0.5 * time)},
            {"velocities", one(0.5)},
            {"accelerations", one(0.5)},
            {"effort", one(0.5)},
            {"time_from_start", seconds(time)}};
  };
  return {
      {"header", header("hall")}, {"joint_names", one("travel")}, {"points", {point(1), point(3)}}};
}

Json multiDofTrajectory() {
  return {{"header", header("hall")}, {"joint_names", one("rail")}, {"points", Json::array()}};
}

Json collisionObject(const char* id, const char* frame) {
  const Json primitive{
      {"type", 1}, {"dimensions", {1.5, 2.5, 3.5}}, {"polygon", {{"points", one(xyz(1, 1, 1))}}}};
  const Json mesh{{"triangles", one({{"vertex_indices", {0, 1, 2}}})},
                  {"vertices", {xyz(1, 2, 4), xyz(7, 3, 2), xyz(3, 8, 5)}}};
  return {{"header", header(frame)},
          {"pose", pose()},
          {"id", id},
          {"type", {{"key", "k"}, {"db", "d"}}},
          {"primitives", one(primitive)},
          {"primitive_poses", one(pose())},
          {"meshes", one(mesh)},
          {"mesh_poses", one(pose())},
          {"planes", one({{"coef", {1.5, 2.5, 3.5, 4.5}}})},
          {"plane_poses", one(pose())},
          {"subframe_names", one("tip")},
          {"subframe_poses", one(pose())},
          {"operation", 0}};
}

Json robotState() {
  return {{"joint_state",
           {{"header", header("hall")},
            {"name", one("travel")},
            {"position", one(0.25)},
            {"velocity", one(0.25)},
            {"effort", one(0.25)}}},
          {"multi_dof_joint_state",
           {{"header", header("hall")},
            {"joint_names", one("rail")},
            {"transforms", one(transform())},
            {"twist", one(twist())},
            {"wrench", one({{"force", xyz(1, 1, 1)}, {"torque", xyz(1, 1, 1)}})}}},
          {"attached_collision_objects", one({{"link_name", "hook"},
                                              {"object", collisionObject("pail", "hook")},
                                              {"touch_links", one("trolley")},
                                              {"detach_posture", jointTrajectory()},
                                              {"weight", 1.5}})},
          {"is_diff", false}};
}

Json planningScene() {
  const Json row{{"enabled", {true, true}}};
  const Json map{{"header", header("hall")},
                 {"binary", true},
                 {"id", "OcTree"},
                 {"resolution", 0.5},
                 {"data", {2, 2}}};
  const Json colour{{"r", 0.5}, {"g", 0.5}, {"b", 0.5}, {"a", 0.5}};
  return {
      {"name", "n"},
      {"robot_state", robotState()},
      {"robot_model_name", "gantry"},
      {"fixed_frame_transforms",
       one({{"header", header("door")}, {"child_frame_id", "hall"}, {"transform", transform()}})},
      {"allowed_collision_matrix",
       {{"entry_names", {"hook", "crate"}},
        {"entry_values", {row, row}},
        {"default_entry_names", one("crate")},
        {"default_entry_values", one(false)}}},
      {"link_padding", one({{"link_name", "hook"}, {"padding", 0.5}})},
      {"link_scale", one({{"link_name", "hook"}, {"scale", 1.5}})},
      {"object_colors", one({{"id", "crate"}, {"color", colour}})},
      {"world",
       {{"collision_objects", one(collisionObject("crate", "door"))},
        {"octomap", {{"header", header("hall")}, {"origin", pose()}, {"octomap", map}}}}},
      {"is_diff", true}};
}

Json robotTrajectory() {
  return {{"joint_trajectory", jointTrajectory()},
          {"multi_dof_joint_trajectory", multiDofTrajectory()}};
}

Json displayTrajectory() {
  return {{"model_id", "gantry"},
          {"trajectory", one(robotTrajectory())},
          {"trajectory_start", robotState()}};
}

Json motionPlanResponse() {
  return {{"trajectory_start", robotState()},
          {"group_name", "all"},
          {"trajectory", robotTrajectory()},
          {"planning_time", 0.5},
          {"error_code", {{"val", 1}, {"message", "m"}, {"source", "s"}}}};
}

Json followJointTrajectoryGoal() {
  const Json joint{{"name", "travel"}, {"position", 0.5}, {"velocity", 0.5}, {"acceleration", 0.5}};
  Json component = joint;
  component.erase("name");
  component.update({{"joint_name", "rail"}, {"component", 1}});
  return {{"trajectory", jointTrajectory()},  {"multi_dof_trajectory", multiDofTrajectory()},
          {"path_tolerance", one(joint)},     {"component_path_tolerance", one(component)},
          {"goal_tolerance", one(joint)},     {"component_goal_tolerance", one(component)},
          {"goal_time_tolerance", seconds(1)}};
}

void print(std::ostream& out, const scene::Object& object) {
  out << object.name << object.frame << object.X_FO.matrix();
  for (const fcl::CollisionObjectd& shape : object.shapes) {
    const fcl::CollisionGeometryd& geometry = *shape.collisionGeometry();
    out << shape.getTransform().matrix() << geometry.aabb_radius << geometry.computeVolume();
    if (const auto* plane = dynamic_cast<const fcl::Planed*>(&geometry))
      out << plane->n << plane->d;
  }
  for (const auto& [name, X_OS] : object.subframes) out << name << X_OS.matrix();
}

void print(std::ostream& out, const scene::PlanningScene& applied) {
  for (const scene::Object& object : applied.objects()) print(out, object);
  for (const scene::HeldObject& held : applied.held()) {
    print(out, held.object);
    out << held.link << testing::PrintToString(held.touch_links);
  }
  out << testing::PrintToString(std::tuple(applied.matrix().entries, applied.matrix().defaults,
                                           applied.padding().padding, applied.padding().scale,
                                           applied.state()->joints(), applied.notes()));
  if (applied.state()->rootPose()) out << applied.state()->rootPose()->matrix();
}

// All that the check goes by, and all that is said to the user.
std::string outcomeOf(const Json& message, bool is_plan) {
  static const Robot robot = gantry();
  scene::PlanningScene applied(robot, {{"rail", scene::VirtualJoint::Type::kFloating, "hall"}});
  scene::StateUpdate before;
  before.held = {{{{"lamp", "trolley", shifted(0), {ballShape(1)}}, "trolley"}}};
  applied.applyStart(before);
  std::ostringstream out;
  out << std::setprecision(17);
  std::vector<std::string> notes;
  try {
    if (is_plan) {
      const auto plan = io::detail::parsePlanMessages(message.dump(), "f", {nullptr, notes}).at(0);
      const scene::StateUpdate start = plan.start.value_or(scene::StateUpdate());
      applied.applyStart(start);
      const JointTrajectory motion = io::detail::joinPaths(
          plan.paths, {0, applied.state()->joints(), start.velocities}, notes);
      out << motion.joint_names.at(0);
      for (const auto& [index, base] : plan.bases) {
        out << base.frame;
        for (const double time : base.times) out << time;
        for (const scene::Poses& poses : base.poses) {
          for (const auto& [joint, pose] : poses) out << joint << pose.matrix();
        }
      }
      for (const JointTrajectory::Point& p : motion.points) {
        out << p.time
            << testing::PrintToString(std::tuple(p.positions, p.velocities, p.accelerations));
      }
    } else {
      const auto messages = io::detail::parseSceneMessages(message.dump(), "f", nullptr);
      applied.apply(messages.updates);
      notes = messages.notes;
    }
  } catch (const std::exception& error) {
    return std::string("refused: ") + error.what();
  }
  print(out, applied);
  return out.str() + testing::PrintToString(notes);
}

// The fields in the first column of the table in the docs, each as a part of a JSON pointer.
std::vector<std::string> documentedAsHarmless() {
  const std::string docs = contentOf(FCL_CURVES_SOURCE_DIR "/docs/scenes.md");
  std::istringstream section(docs.substr(docs.find("| Field of a message |")));
  std::vector<std::string> fields;
  for (std::string line; std::getline(section, line) && !line.empty();) {
    std::istringstream cell(line.substr(0, line.find('|', 1)));
    for (std::string text; std::getline(cell, text, '`') && std::getline(cell, text, '`');) {
      fields.push_back("/" + replaced(text, ".", "/") + "/");
    }
  }
  return fields;
}

bool isHarmlessField(const std::string& pointer, bool is_plan) {
  static const std::vector<std::string> fields = documentedAsHarmless();
  const std::string path = "/message" + pointer + "/";
  const auto holds = [&](const std::string& part) { return path.find(part) != std::string::npos; };
  // The table gives these in words.
  return holds("/0/enabled/0/") || holds("/1/enabled/1/") || holds("/octomap/octomap/header/") ||
         holds("/octomap/id/") || holds("/message/name/") ||
         (!is_plan && holds("/joint_state/velocity/")) ||
         std::any_of(fields.begin(), fields.end(), holds);
}

void changeValue(Json& value) {
  if (value.is_boolean()) {
    value = !value.get<bool>();
  } else if (value.is_string()) {
    value = value.get<std::string>() + "_";
  } else {
    value =
        value.is_number_integer() ? Json(value.get<int>() + 1) : Json(value.get<double>() + 0.25);
  }
}

void expectEveryFieldAccountedFor(const Json& message, bool is_plan) {
  const std::string usual = outcomeOf(message, is_plan);
  ASSERT_THAT(usual, testing::Not(testing::StartsWith("refused")));
  EXPECT_THAT(usual, testing::Not(testing::HasSubstr("not used")));
  const Json leaves = message.flatten();
  std::set<std::string> maps{""};
  for (const auto& leaf : leaves.items()) {
    if (leaf.value().is_null()) continue;  // An empty list.
    const Json::json_pointer pointer(leaf.key());
    Json changed = message;
    changeValue(changed[pointer]);
    EXPECT_EQ(outcomeOf(changed, is_plan) == usual, isHarmlessField(leaf.key(), is_plan))
        << leaf.key();
    for (auto above = pointer.parent_pointer(); !above.empty(); above = above.parent_pointer()) {
      if (message[above].is_object()) maps.insert(above.to_string());
    }
  }
  for (const std::string& map : maps) {
    if (isHarmlessField(map, is_plan)) continue;
    for (const Json& value : {Json(2), one(xyz(1, 2, 3))}) {
      Json grown = message;
      grown[Json::json_pointer(map)]["novelty"] = value;
      EXPECT_THAT(outcomeOf(grown, is_plan), testing::HasSubstr("novelty")) << map;
    }
  }
}

TEST(MessageFields, PlanningScene) { expectEveryFieldAccountedFor(planningScene(), false); }
TEST(MessageFields, RobotState) { expectEveryFieldAccountedFor(robotState(), false); }
TEST(MessageFields, DisplayTrajectory) { expectEveryFieldAccountedFor(displayTrajectory(), true); }
TEST(MessageFields, MotionPlanResponse) {
  expectEveryFieldAccountedFor(motionPlanResponse(), true);
}

TEST(MessageFields, FollowJointTrajectory) {
  expectEveryFieldAccountedFor(followJointTrajectoryGoal(), true);
}

TEST(MessageFields, ABaseThatMoves) {
  Json point{{"transforms", one(transform())}, {"time_from_start", seconds(1)}};
  const auto expect_read = [&](const Json& message, const std::string& base) {
    Json moving = message;
    moving[Json::json_pointer(base + "/joint_names")] = one("rail");
    moving[Json::json_pointer(base + "/points")] = one(point);
    const std::string usual = outcomeOf(moving, true);
    ASSERT_THAT(usual, testing::Not(testing::StartsWith("refused")));
    const Json leaves = point.flatten();
    for (const auto& leaf : leaves.items()) {
      Json changed = moving;
      changeValue(changed[Json::json_pointer(base + "/points/0" + leaf.key())]);
      EXPECT_NE(outcomeOf(changed, true), usual) << leaf.key();
    }
    moving[Json::json_pointer(base + "/points/0/velocities")] = one(twist());
    EXPECT_THAT(outcomeOf(moving, true), testing::HasSubstr("are not read"));
  };
  expect_read(followJointTrajectoryGoal(), "/multi_dof_trajectory");
  expect_read(motionPlanResponse(), "/trajectory/multi_dof_joint_trajectory");
}

}  // namespace
}  // namespace fcl_curves::test
