#include "moveit/panda_problems.h"

#include <fstream>
#include <random>

#include <geometric_shapes/mesh_operations.h>
#include <yaml-cpp/yaml.h>

namespace fcl_curves::test {
namespace {

namespace fs = std::filesystem;

using Numbers = std::vector<double>;

const std::string kArm = "panda_arm";
const std::string kFinger = "panda_finger_joint1";

std::string textOf(const fs::path& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  return {std::istreambuf_iterator<char>(file), {}};
}

Eigen::Isometry3d poseIn(const YAML::Node& node) {
  if (!node) return Eigen::Isometry3d::Identity();
  const auto p = node["position"].as<Numbers>();
  const auto q = node["orientation"].as<Numbers>();
  return at(p.at(0), p.at(1), p.at(2)) * Eigen::Quaterniond(q.at(3), q[0], q[1], q[2]).normalized();
}

shapes::ShapeConstPtr primitiveIn(const YAML::Node& node) {
  const auto type = node["type"].as<std::string>();
  const auto d = node["dimensions"].as<Numbers>();
  if (type == "box") return std::make_shared<shapes::Box>(d.at(0), d.at(1), d.at(2));
  if (type == "cylinder") return std::make_shared<shapes::Cylinder>(d.at(1), d.at(0));
  throw std::runtime_error("a primitive of type " + type);
}

planning_scene::PlanningScenePtr emptyScene(const moveit::core::RobotModelConstPtr& panda) {
  auto scene = std::make_shared<PlanningScene>(panda);
  scene->getCurrentStateNonConst().setToDefaultValues();
  scene->getCurrentStateNonConst().setVariablePosition(kFinger, 0.035);
  return scene;
}

// Makes it the scene's current state too.
bool isFree(PlanningScene& scene, const Numbers& positions) {
  scene.getCurrentStateNonConst().setJointGroupPositions(kArm, positions);
  return !scene.isStateColliding(kArm);
}

}  // namespace

moveit::core::RobotModelPtr loadPanda(const fs::path& robots) {
  std::string urdf = textOf(robots / "moveit_resources_panda_description/urdf/panda.urdf");
  const std::string scheme = "package://";
  for (auto i = urdf.find(scheme); i != std::string::npos; i = urdf.find(scheme, i)) {
    urdf.replace(i, scheme.size(), "file://" + fs::absolute(robots).string() + "/");
  }
  const std::string end = "</visual>";  // Their meshes are not in the data.
  for (auto i = urdf.find("<visual>"); i != std::string::npos; i = urdf.find("<visual>", i)) {
    urdf.erase(i, urdf.find(end, i) + end.size() - i);
  }
  return loadModel(urdf, textOf(robots / "panda/panda.srdf"),
                   {3.75, 1.875, 2.5, 3.125, 3.75, 5, 5, 1, 1});
}

std::vector<Problem> readMotionBenchMaker(const moveit::core::RobotModelConstPtr& panda,
                                          const fs::path& folder) {
  std::set<fs::path> files;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    const fs::path& file = entry.path();
    const bool is_panda = (file.parent_path().string() + "/").find("_panda/") != std::string::npos;
    if (is_panda && file.filename().string().rfind("scene", 0) == 0) files.insert(file);
  }
  std::vector<Problem> problems;
  for (const fs::path& file : files) {
    const planning_scene::PlanningScenePtr scene = emptyScene(panda);
    const YAML::Node world = YAML::LoadFile(file)["world"];
    for (const YAML::Node& object : world["collision_objects"]) {
      if (object["meshes"] || object["primitives"].size() != 1) {
        throw std::runtime_error(file.string() + " has an object that is not one primitive");
      }
      addObject(*scene, object["id"].as<std::string>(), primitiveIn(object["primitives"][0]),
                poseIn(object["pose"]) * poseIn(object["primitive_poses"][0]));
    }
    const std::string number = file.filename().string().substr(std::string("scene").size());
    const YAML::Node request = YAML::LoadFile(file.parent_path() / ("request" + number));
    auto start = request["start_state"]["joint_state"]["position"].as<Numbers>();
    scene->getCurrentStateNonConst().setVariablePosition(kFinger, start.at(7));
    start.resize(7);
    Numbers goal;
    for (const YAML::Node& joint : request["goal_constraints"][0]["joint_constraints"]) {
      goal.push_back(joint["position"].as<double>());
    }
    if (!isFree(*scene, goal) || !isFree(*scene, start)) continue;
    problems.push_back({file.string(), scene, requestTo(*panda->getJointModelGroup(kArm), goal)});
  }
  return problems;
}

Problem thinObstacles(const moveit::core::RobotModelConstPtr& panda, unsigned int seed) {
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution<double>(low, high)(random);
  };
  const Eigen::Isometry3d X_PR = at(0.3, -0.2, 0.1);
  const auto somewhere = [&] {
    const Eigen::AngleAxisd bearing(between(-M_PI, M_PI), Eigen::Vector3d::UnitZ());
    const Eigen::Vector3d place{between(0.45, 0.8), 0, between(0.1, 0.9)};
    const Eigen::Quaterniond turn{between(-1, 1), between(-1, 1), between(-1, 1), between(-1, 1)};
    return Eigen::Isometry3d(X_PR * bearing * Eigen::Translation3d(place) * turn.normalized());
  };

  const planning_scene::PlanningScenePtr scene = emptyScene(panda);
  RobotState& state = scene->getCurrentStateNonConst();
  state.setJointPositions("virtual_joint", X_PR);
  addObject(*scene, "table", std::make_shared<shapes::Box>(2, 2, 0.04), X_PR * at(0, 0, -0.019));
  for (int i = 0; i < 4; ++i) {
    const std::string n = std::to_string(i);
    const shapes::Box sheet(0.2, 0.2, 0.001);
    addObject(*scene, "plate" + n, std::make_shared<shapes::Box>(0.3, 0.3, 0.002), somewhere());
    addObject(*scene, "rod" + n, std::make_shared<shapes::Cylinder>(0.003, 0.6), somewhere());
    addObject(*scene, "mesh" + n, shapes::ShapePtr(shapes::createMeshFromShape(sheet)),
              somewhere());
  }
  if ((seed & 1U) != 0) {
    const auto map = std::make_shared<collision_detection::OccMapTree>(0.02);
    for (int patch = 0; patch < 3; ++patch) {
      const Eigen::Isometry3d pose = somewhere();
      for (int i = 0; i < 300; ++i) {
        const Eigen::Vector3d p = pose * Eigen::Vector3d{between(-0.1, 0.1), between(-0.1, 0.1), 0};
        map->updateNode(p.x(), p.y(), p.z(), true);
      }
    }
    scene->processOctomapPtr(map, Eigen::Isometry3d::Identity());
  }
  if ((seed & 2U) != 0) {
    const shapes::Cylinder pipe(0.008, 0.3);
    shapes::ShapePtr shape(pipe.clone());
    if (seed % 3 == 0) shape.reset(shapes::createMeshFromShape(pipe));
    attach(state, "pipe", "panda_hand", shape,
           at(0, 0, 0.1) * Eigen::AngleAxisd(M_PI / 2, Eigen::Vector3d::UnitY()),
           {"panda_hand", "panda_leftfinger", "panda_rightfinger"});
  }
  if ((seed & 4U) != 0) {
    scene->getCollisionEnvNonConst()->setPadding(0.01);
    scene->getCollisionEnvNonConst()->setLinkScale("panda_hand", 1.1);
    scene->getCollisionEnvNonConst()->setLinkScale("panda_link5", 1.05);
  }
  if ((seed & 8U) != 0) {
    addObject(*scene, "curtain", std::make_shared<shapes::Box>(1, 1, 0.002), somewhere());
    scene->getAllowedCollisionMatrixNonConst().setDefaultEntry("curtain", true);
    scene->getAllowedCollisionMatrixNonConst().setEntry("curtain", "panda_leftfinger", false);
    scene->getAllowedCollisionMatrixNonConst().setEntry("<octomap>", "panda_link4", true);
  }

  const moveit::core::JointModelGroup& arm = *panda->getJointModelGroup(kArm);
  const auto free_positions = [&] {
    for (int attempt = 0; attempt < 100'000; ++attempt) {
      Numbers positions;
      for (const auto* bounds : arm.getActiveJointModelsBounds()) {
        positions.push_back(between(bounds->at(0).min_position_, bounds->at(0).max_position_));
      }
      if (isFree(*scene, positions)) return positions;
    }
    throw std::runtime_error("seed " + std::to_string(seed) + " leaves no room for the arm");
  };
  const Numbers goal = free_positions();
  free_positions();  // The start.
  return {"seed " + std::to_string(seed), scene, requestTo(arm, goal)};
}

}  // namespace fcl_curves::test
