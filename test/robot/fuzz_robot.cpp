// Any bytes give a ReadError, or something that the queries take or refuse.

#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "io/robot/parsers.h"
#include "io/robot/plans.h"

namespace fcl_curves {
namespace {

void require(bool condition) {
  if (!condition) std::abort();
}

// Mutated paths would send the reader all over the machine, so only the example's mesh may be
// named.
bool namesOtherFiles(const std::string& text) {
  const std::string known = "filename=\"package://arm/meshes/tool.obj\"";
  for (auto at = text.find("filename"); at != std::string::npos;
       at = text.find("filename", at + 1)) {
    if (text.compare(at, known.size(), known) != 0) return true;
  }
  return false;
}

void check(const Robot& robot, const JointTrajectory& trajectory) {
  RobotOptions options;
  options.budget = 300;
  try {
    const Approach closest = closestApproach({robot, trajectory, robot.defaultState()},
                                             std::vector<const fcl::CollisionObjectd*>(), options);
    require(closest.lower >= 0 && closest.lower <= closest.upper);
  } catch (const std::invalid_argument&) {
    // A refusal is a valid answer.
  }
}

void readUrdf(const std::string& text) {
  if (namesOtherFiles(text)) return;
  std::vector<std::string> notes;
  const Robot robot = io::detail::parseUrdf(text, "input", {{"arm", ARM_DIR}}, notes);
  const std::size_t joints = robot.jointNames().size();
  check(robot, {robot.jointNames(),
                {{0, std::vector<double>(joints, 0)}, {1, std::vector<double>(joints, 1)}}});
}

JointTrajectory parseTrajectory(const std::string& text, const Robot& arm) {
  std::vector<std::string> notes;
  io::detail::Plan plan;
  if (auto table = io::detail::parseJointTable(text, "input", arm, {}, notes)) {
    plan.paths = {*table};
  } else {
    plan = io::detail::parsePlanMessages(text, "input", {nullptr, notes}).at(0);
  }
  try {
    scene::PlanningScene scene(arm, std::nullopt);
    if (plan.start) scene.applyStart(*plan.start);
    return io::detail::joinPaths(plan.paths, {0, io::detail::placeScene(scene, {}).state, {}},
                                 notes);
  } catch (const std::invalid_argument& error) {
    throw io::ReadError("input", 0, error.what());
  }
}

void readTrajectory(const std::string& text, const Robot& arm) {
  const JointTrajectory trajectory = parseTrajectory(text, arm);
  check(arm, trajectory);
  std::ostringstream out;
  try {
    io::writeJointTrajectory(out, trajectory);
  } catch (const std::invalid_argument&) {
    return;
  }
  std::vector<std::string> notes;
  const auto again = io::detail::parsePlanMessages(out.str(), "output", {nullptr, notes});
  require(again.at(0).paths.at(0).points.back().positions == trajectory.points.back().positions);
}

void read(const std::string& bytes) {
  static const Robot arm = io::readUrdf(ARM_DIR "/arm.urdf");
  const std::string text = io::detail::decodeText(bytes, "input");
  if (text.find("<link") != std::string::npos) {
    readUrdf(text);
  } else if (text.find("<robot") != std::string::npos) {
    std::vector<std::string> notes;
    io::detail::parseSrdf(text, "input", arm, notes);
  } else {
    readTrajectory(text, arm);
  }
}

}  // namespace
}  // namespace fcl_curves

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    fcl_curves::read(std::string(data, data + size));
  } catch (const fcl_curves::io::ReadError&) {
    // A refusal is a valid answer.
  }
  return 0;
}
