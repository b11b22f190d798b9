#include "pipeline/steps.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <stdexcept>

#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/config.h>
#include <ompl/geometric/PathSimplifier.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>
#include <yaml-cpp/yaml.h>

#include "fcl_curves/ompl.h"
#include "fcl_curves/world.h"

namespace pipeline {
namespace {

namespace ob = ompl::base;
namespace og = ompl::geometric;

using fcl_curves::JointTrajectory;
using fcl_curves::Verdict;

// The planner keeps this clearance where the ends allow it, to leave room for smoothing.
constexpr double kPlanningMargin = 0.002;
// The longest step of the planner's trees, in radians.
constexpr double kRange = 0.75;

fcl_curves::Obstacles nothing() { return std::vector<const fcl::CollisionObjectd*>(); }

fcl_curves::RobotMotion restingAt(const Problem& problem, const Positions& positions) {
  return problem.motion({problem.joint_names, {{0, positions}}});
}

// A continuous joint gets a turn to either side, and a request may lie just outside the limits.
ob::StateSpacePtr jointSpace(const Problem& problem) {
  auto space = std::make_shared<ob::RealVectorStateSpace>();
  for (std::size_t j = 0; j < problem.joint_names.size(); ++j) {
    const fcl_curves::Interval limits = problem.scene.robot.joint(problem.joint_names[j]).limits;
    const auto [low, high] = std::minmax(problem.start[j], problem.goal[j]);
    space->addDimension(std::clamp(limits.lower, low - 2 * M_PI, low),
                        std::clamp(limits.upper, high, high + 2 * M_PI));
  }
  return space;
}

// Whether two links touch in each of 100 random states.
bool alwaysTouch(const Problem& problem, const std::string& link, const std::string& other) {
  fcl_curves::RobotOptions only_these;
  for (const fcl_curves::Link& a : problem.scene.robot.links()) {
    for (const fcl_curves::Link& b : problem.scene.robot.links()) {
      if (std::minmax(a.name, b.name) == std::minmax(link, other)) continue;
      only_these.allowed.allow(a.name, b.name);
    }
  }
  std::mt19937 engine(1);
  Positions positions = problem.start;
  for (int i = 0; i < 100; ++i) {
    for (double& q : positions) q = std::uniform_real_distribution<double>(-M_PI, M_PI)(engine);
    const auto result = checkClearance(restingAt(problem, positions), nothing(), 0, only_these);
    if (result.verdict != Verdict::kViolation) return false;
  }
  return true;
}

// An SRDF that was made for a robot's meshes can miss a pair whose spheres never part, and then no
// state at all is valid. Such a pair is left out, with a note.
void allowPermanentContacts(Problem& problem) {
  for (;;) {
    const auto contact =
        checkClearance(restingAt(problem, problem.start), nothing(), 0, problem.options);
    if (!contact.witness || !alwaysTouch(problem, contact.link, contact.other_link)) return;
    problem.options.allowed.allow(contact.link, contact.other_link);
    problem.scene.notes.push_back(pairOf(problem, contact) +
                                  " collide at the start and in every state tried, although the "
                                  "SRDF does not disable the pair; it is not checked");
  }
}

}  // namespace

Problem load(const std::string& urdf, const std::string& srdf, const std::string& scene,
             const std::string& request) {
  namespace io = fcl_curves::io;
  const fcl_curves::Robot robot = io::readUrdf(urdf);
  // The request's start state may place the base and attach objects.
  const std::vector<io::Scene> scenes{io::readScene(scene), io::readScene(request)};
  Problem problem{io::placeRobot(robot, io::readSrdf(srdf, robot), scenes), {}, {}, {}, {}};
  problem.options.allowed = problem.scene.allowed;

  fcl_curves::JointState& state = problem.scene.state;
  try {
    const YAML::Node message = YAML::LoadFile(request);
    const YAML::Node start = message["start_state"]["joint_state"];
    for (std::size_t i = 0; i < start["name"].size(); ++i) {
      state[start["name"][i].as<std::string>()] = start["position"][i].as<double>();
    }
    for (const auto& constraint : message["goal_constraints"][0]["joint_constraints"]) {
      const auto name = constraint["joint_name"].as<std::string>();
      if (state.count(name) == 0) throw std::runtime_error("the start lacks joint '" + name + "'");
      problem.joint_names.push_back(name);
      problem.start.push_back(state[name]);
      problem.goal.push_back(constraint["position"].as<double>());
    }
    if (problem.goal.empty()) throw std::runtime_error("there is no joint goal");
  } catch (const std::runtime_error& error) {
    throw io::ReadError(request, 0, error.what());
  }
  allowPermanentContacts(problem);
  return problem;
}

std::optional<std::string> findBadEnd(const Problem& problem) {
  for (const Positions* end : {&problem.start, &problem.goal}) {
    const auto result =
        checkClearance(restingAt(problem, *end), problem.scene.obstacles(), 0, problem.options);
    if (result.verdict == Verdict::kClear) continue;
    return std::string(end == &problem.start ? "the start" : "the goal") +
           (result.witness ? " is in collision: " + pairOf(problem, result) : " is undecided");
  }
  return std::nullopt;
}

std::vector<Positions> plan(const Problem& problem, double seconds) {
  [[maybe_unused]] static const bool seeded = (ompl::RNG::setSeed(1), true);
  ompl::msg::setLogLevel(ompl::msg::LOG_WARN);

  const fcl_curves::World obstacles(problem.scene.obstacles());
  double margin = kPlanningMargin;
  for (const Positions& end : {problem.start, problem.goal}) {
    const auto closest = closestApproach(restingAt(problem, end), obstacles, problem.options);
    margin = std::min(margin, closest.lower / 2);
  }

  const ob::StateSpacePtr space = jointSpace(problem);
  const auto information = std::make_shared<ob::SpaceInformation>(space);
  const auto validator = std::make_shared<fcl_curves::RobotMotionValidator>(
      information, problem.scene.robot, problem.joint_names, problem.scene.state, obstacles, margin,
      problem.options);
  information->setMotionValidator(validator);
  information->setStateValidityChecker(
      [validator](const ob::State* state) { return validator->isClear(state); });
  information->setup();

  ob::ScopedState<> start(space);
  ob::ScopedState<> goal(space);
  start = problem.start;
  goal = problem.goal;
  const auto definition = std::make_shared<ob::ProblemDefinition>(information);
  definition->setStartAndGoalStates(start, goal);
  og::RRTConnect planner(information);
  planner.setRange(kRange);
  planner.setProblemDefinition(definition);
  planner.setup();
  if (planner.solve(ob::timedPlannerTerminationCondition(seconds)) !=
      ob::PlannerStatus::EXACT_SOLUTION) {
    return {};
  }

  og::PathGeometric& path = *definition->getSolutionPath()->as<og::PathGeometric>();
  og::PathSimplifier simplifier(information);
  simplifier.reduceVertices(path);
#if OMPL_MAJOR_VERSION * 100 + OMPL_MINOR_VERSION >= 107
  simplifier.partialShortcutPath(path, 50, 50);
#else
  simplifier.shortcutPath(path, 50, 50);
#endif
  simplifier.reduceVertices(path);
  std::vector<Positions> waypoints;
  for (const ob::State* state : path.getStates()) {
    space->copyToReals(waypoints.emplace_back(), state);
  }
  return waypoints;
}

JointTrajectory smooth(const Problem& problem, const std::vector<Positions>& path) {
  const std::size_t joints = problem.joint_names.size();
  JointTrajectory trajectory{problem.joint_names, {}};
  // Whole milliseconds are written exactly, so the file holds the trajectory that was proven.
  double milliseconds = 0;
  for (std::size_t i = 0; i < path.size(); ++i) {
    double seconds = 0.1;
    for (std::size_t j = 0; i > 0 && j < joints; ++j) {
      // The pieces below peak at no more than twice their mean speed.
      const double limit = problem.scene.robot.joint(problem.joint_names[j]).max_velocity;
      seconds = std::max(seconds, 2 * std::abs(path[i][j] - path[i - 1][j]) / std::min(limit, 3.0));
    }
    if (i > 0) milliseconds += std::ceil(1000 * seconds);
    trajectory.points.push_back({milliseconds / 1000, path[i], Positions(joints)});
  }
  // The harmonic mean of the two slopes keeps each joint between its waypoints, and so within its
  // limits.
  std::vector<JointTrajectory::Point>& points = trajectory.points;
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    for (std::size_t j = 0; j < joints; ++j) {
      const double before = (path[i][j] - path[i - 1][j]) / (points[i].time - points[i - 1].time);
      const double after = (path[i + 1][j] - path[i][j]) / (points[i + 1].time - points[i].time);
      if (before * after > 0) points[i].velocities[j] = 2 * before * after / (before + after);
    }
  }
  return trajectory;
}

// A piece whose ends are at rest is the straight step that the planner has proven.
std::optional<int> prove(const Problem& problem, JointTrajectory& trajectory) {
  std::vector<JointTrajectory::Point>& points = trajectory.points;
  const fcl_curves::World world(problem.scene.obstacles());
  for (int repairs = 0; repairs < 20 * static_cast<int>(points.size()); ++repairs) {
    const auto first = firstViolation(problem.motion(trajectory), world, 0, problem.options);
    if (first.verdict == Verdict::kClear) return repairs;
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
      if (first.t < points[i].time || first.t >= points[i + 1].time) continue;
      for (const std::size_t end : {i, i + 1}) {
        for (double& velocity : points[end].velocities) velocity /= 2;
      }
    }
  }
  return std::nullopt;
}

}  // namespace pipeline
