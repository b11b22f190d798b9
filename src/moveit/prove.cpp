// proveTrajectory(): asks the robot queries about each segment of a trajectory, and puts their
// answers together in MoveIt's names and frames.

#include <iomanip>
#include <system_error>

#include "fcl_curves/moveit.h"
#include "math/require.h"
#include "moveit/prepared_scene.h"
#include "moveit/segments.h"

namespace fcl_curves {
namespace detail {
namespace {

using MapLock = collision_detection::OccMapTree::ReadLock;

// A copy of a monitored scene shares its map with the thread that writes sensor data into it.
std::vector<MapLock> lockMaps(const collision_detection::World& world) {
  std::vector<MapLock> locks;
  for (const auto& entry : world) {
    for (const shapes::ShapeConstPtr& shape : entry.second->shapes_) {
      if (shape->type != shapes::OCTREE) continue;
      const auto* const map = dynamic_cast<const collision_detection::OccMapTree*>(
          static_cast<const shapes::OcTree&>(*shape).octree.get());
      if (map == nullptr) continue;
      try {
        locks.push_back(const_cast<collision_detection::OccMapTree*>(map)->reading());
      } catch (const std::system_error& error) {
        // The caller holds the lock for writing, which keeps the other writers out as well.
        if (error.code() != std::errc::resource_deadlock_would_occur) throw;
      }
    }
  }
  return locks;
}

// Searching in order of time costs more, so it is kept for motions that are not clear.
RobotReport verdictOf(const RobotMotion& motion, const PreparedScene& prepared, double margin) {
  const World& world = prepared.obstacles->world;
  const RobotResult<Clearance> clearance = checkClearance(motion, world, margin, prepared.options);
  RobotReport report;
  if (clearance.verdict == Verdict::kClear) {
    report.first.verdict = Verdict::kClear;
    report.first.t = motion.domain().upper;
  } else {
    report.first = firstViolation(motion, world, margin, prepared.options);
  }
  report.first.work += clearance.work;
  report.verdict = report.first.verdict;
  return report;
}

// Moves the witness to the planning frame, and returns the id of its object.
std::string locate(std::optional<Witness>& witness, const PreparedScene& prepared) {
  if (!witness) return {};
  witness->point = prepared.X_PR * witness->point;
  witness->other_point = prepared.X_PR * witness->other_point;
  witness->normal = prepared.X_PR.linear() * witness->normal;
  return witness->object == nullptr ? std::string() : prepared.obstacles->nameOf(*witness->object);
}

const std::string& otherParty(const MoveItReport& report) {
  return report.first.other_link.empty() ? report.first_object : report.first.other_link;
}

std::string summaryOf(const MoveItReport& report, const MoveItOptions& options) {
  if (report.verdict == Verdict::kClear) return "proven clear";
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << std::setprecision(4);
  if (!report.first.witness) {
    text << (report.verdict == Verdict::kViolation ? "a violation" : "undecided")
         << " after t = " << report.first.t << " s, where the budget of " << options.budget
         << " ran out";
    return text.str();
  }
  const bool is_self = !report.first.other_link.empty();
  const double margin = is_self ? options.self_margin.value_or(options.margin) : options.margin;
  const Eigen::Vector3d& p_PQ = report.first.witness->point;
  text << "at t = " << report.first.t << " s, '" << report.first.link << "' ";
  if (margin > 0) {
    text << "comes within " << margin << " m of";
  } else {
    text << "touches";
  }
  text << " '" << otherParty(report) << "' at (" << std::fixed << p_PQ.x() << ", " << p_PQ.y()
       << ", " << p_PQ.z() << ")";
  return text.str();
}

MoveItReport proveSegment(const planning_scene::PlanningScene& scene, const Segment& segment,
                          const CheckedLinks& links, const MoveItOptions& options) {
  const PreparedScene prepared = prepareScene(scene, *segment.state, links, options);
  const RobotMotion motion(prepared.robot, segment.motion, prepared.joints);
  MoveItReport report;
  static_cast<RobotReport&>(report) =
      options.find_closest
          ? checkRobot(motion, prepared.obstacles->world, options.margin, prepared.options)
          : verdictOf(motion, prepared, options.margin);
  report.first_object = locate(report.first.witness, prepared);
  report.closest_object = locate(report.closest.witness, prepared);
  report.obstacles = prepared.obstacles;
  report.summary = summaryOf(report, options);
  // A callback can judge single contacts, but not all those of a motion.
  if (report.first.witness && matrixEntry(scene, report.first.link, otherParty(report)) ==
                                  collision_detection::AllowedCollision::CONDITIONAL) {
    report.verdict = report.first.verdict = Verdict::kUndecided;
    report.summary += ", and the matrix has a conditional entry for them, which cannot be decided";
  }
  if (segment.is_unwound && report.verdict != Verdict::kClear) {
    report.summary += ", if continuous joints turn the short way";
  }
  return report;
}

// The earliest place that is not clear decides, and the closest approach is the least of all.
void merge(MoveItReport& whole, const MoveItReport& part) {
  const std::size_t first_work = whole.first.work + part.first.work;
  const bool is_clear = whole.verdict == Verdict::kClear;
  if (part.verdict == Verdict::kClear ? is_clear && part.first.t > whole.first.t
                                      : is_clear || part.first.t < whole.first.t) {
    whole.verdict = part.verdict;
    whole.first = part.first;
    whole.first_object = part.first_object;
    whole.summary = part.summary;
  }
  whole.first.work = first_work;

  const Approach before = whole.closest;
  if (part.closest.upper < before.upper) {
    whole.closest = part.closest;
    whole.closest_object = part.closest_object;
  }
  whole.closest.lower = std::min(before.lower, part.closest.lower);
  whole.closest.status = before.status == Status::kDecided ? part.closest.status : before.status;
  whole.closest.work = before.work + part.closest.work;
}

}  // namespace
}  // namespace detail

MoveItReport proveTrajectory(const planning_scene::PlanningScene& scene,
                             const robot_trajectory::RobotTrajectory& trajectory,
                             const std::string& group, const MoveItOptions& options) {
  detail::CheckedLinks links = detail::linksOfGroup(*scene.getRobotModel(), group);
  if (trajectory.getRobotModel()->getLinkModelNames() !=
      scene.getRobotModel()->getLinkModelNames()) {
    detail::refuse("fcl_curves", "the trajectory and the scene are for different robots");
  }
  std::vector<detail::Segment> segments;
  if (trajectory.empty()) {
    segments.push_back({{{}, {JointTrajectory::Point()}}, &scene.getCurrentState()});
  } else {
    segments = detail::segmentsOf(trajectory);
  }
  if (links) detail::addMovedLinks(*links, segments);

  const std::vector<detail::MapLock> locks = detail::lockMaps(*scene.getWorld());
  MoveItReport report = detail::proveSegment(scene, segments.front(), links, options);
  std::set<std::shared_ptr<const void>> worlds{report.obstacles};
  for (std::size_t i = 1; i < segments.size(); ++i) {
    const MoveItReport part = detail::proveSegment(scene, segments[i], links, options);
    detail::merge(report, part);
    worlds.insert(part.obstacles);
  }
  report.obstacles = std::make_shared<decltype(worlds)>(std::move(worlds));
  return report;
}

}  // namespace fcl_curves
