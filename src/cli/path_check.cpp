#include "cli/path_check.h"

#include <algorithm>
#include <stdexcept>

#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/queries.h"
#include "io/text.h"
#include "math/rounding.h"

namespace fcl_curves::cli {
namespace {

using detail::kInfinity;
using io::detail::quote;
using Parameter = io::Trajectory::Parameter;

std::string parameterName(Parameter parameter) {
  if (parameter == Parameter::kWaypoint) return "waypoint";
  if (parameter == Parameter::kArcLength) return "s";
  return parameter == Parameter::kFraction ? "fraction" : "t";
}

std::string step(const std::string& what, std::size_t index, std::size_t count) {
  return what + " " + std::to_string(index + 1) + " of " + std::to_string(count);
}

// Takes the outcome of one query into the report of all.
void addApproach(const Approach& approach, const std::optional<Finding>& finding, Report& report) {
  report.lower = std::min(report.lower, std::max(approach.lower, 0.0));
  report.distance_decided = report.distance_decided && approach.status == Status::kDecided;
  if (!finding || approach.upper > report.upper) return;
  if (approach.upper == report.upper && report.closest && report.closest->time <= finding->time)
    return;
  report.upper = approach.upper;
  report.closest = finding;
}

void addFirstViolation(const FirstViolation& first, double time,
                       const std::optional<Finding>& finding, Report& report) {
  if (first.verdict == Verdict::kClear) return;
  if (report.verdict != Verdict::kViolation) report.verdict = first.verdict;
  report.clear_until = std::min(report.clear_until.value_or(kInfinity), time);
  if (finding && (!report.first_violation || finding->time < report.first_violation->time)) {
    report.first_violation = finding;
  }
}

}  // namespace

Interval PathCheck::Path::during(Interval times) const {
  const Interval domain = trajectory.curve->domain();
  return {std::clamp(times.lower, domain.lower, domain.upper),
          std::clamp(times.upper, domain.lower, domain.upper)};
}

Eigen::Vector3d PathCheck::Path::at(double time) const {
  return object->getTransform() * trajectory.curve->point(during({time, time}).lower);
}

PathCheck::PathCheck(const Options& options, const Surroundings& world, Progress& progress)
    : options_(options), world_(world), progress_(progress), obstacles_(world.objects()) {
  refuseWhatNeedsARobot();
  GeometryOptions geometry;
  geometry.register_with_fcl = false;  // Only the library's own queries are used.
  Interval domain{kInfinity, -kInfinity};
  std::size_t size = world.size;
  for (std::size_t i = 0; i < options.trajectories.size(); ++i) {
    const std::string& file = options.trajectories[i];
    progress.show(step("reading trajectory", i, options.trajectories.size()));
    const fcl::Transform3d X_WC(Eigen::Translation3d(options.offsets[i]));
    for (io::Trajectory& trajectory : io::readTrajectories(file, options.reading)) {
      const Interval own = trajectory.curve->domain();
      domain = {std::min(domain.lower, own.lower), std::max(domain.upper, own.upper)};
      size += trajectory.pieces;
      auto object = std::make_shared<fcl::CollisionObjectd>(
          std::make_shared<CurveGeometry>(trajectory.curve, options.radius, geometry), X_WC);
      std::string name = trajectory.id.empty() ? file : file + " [" + trajectory.id + "]";
      paths_.push_back({std::move(name), std::move(trajectory), std::move(object)});
    }
  }
  query_ = options.query(domain, size);
  window_ = query_.window.value_or(domain);
  decideOnPairs();
}

void PathCheck::refuseWhatNeedsARobot() const {
  const io::SceneObject* framed = nullptr;
  for (std::size_t i = 0; i < world_.scenes.size(); ++i) {
    const io::Scene& scene = world_.scenes[i];
    if (!scene.attached_objects.empty()) {
      throw io::ReadError(options_.scenes[i], 0,
                          "the object " + quote(scene.attached_objects.front().object.name) +
                              " is attached to a link, and only --robot can place it");
    }
    for (const io::SceneObject& object : scene.objects) {
      if (object.frame.empty()) continue;
      if (framed != nullptr && framed->frame != object.frame) {
        throw io::ReadError(options_.scenes[i], 0,
                            "the object " + quote(object.name) + " is in the frame " +
                                quote(object.frame) + " and " + quote(framed->name) + " in " +
                                quote(framed->frame) + ", and nothing relates the two");
      }
      framed = &object;
    }
  }
}

void PathCheck::decideOnPairs() {
  const auto has = [](Parameter parameter) {
    return [parameter](const Path& path) { return path.trajectory.parameter == parameter; };
  };
  // The rows of a table of starts and ends are alternatives, not a swarm.
  const bool alternatives = std::all_of(paths_.begin(), paths_.end(), has(Parameter::kFraction));
  if (paths_.size() > 1 && options_.pairs && !alternatives) {
    const auto untimed = std::find_if_not(paths_.begin(), paths_.end(), has(Parameter::kTime));
    if (untimed != paths_.end()) {
      throw io::ReadError(untimed->name, 0,
                          "without times it cannot be compared with other trajectories; give "
                          "--speed, or --no-pairs to check each against the obstacles alone");
    }
    for (const Path& path : paths_) vehicles_.push_back({path.object.get()});
    std::string note =
        "the " + std::to_string(paths_.size()) + " trajectories are compared at equal times";
    if (options_.downwash != 1) note += ", with heights divided by " + decimal(options_.downwash);
    const Interval first = paths_.front().trajectory.curve->domain();
    if (std::any_of(paths_.begin(), paths_.end(), [&](const Path& path) {
          const Interval own = path.trajectory.curve->domain();
          return std::abs(own.lower - first.lower) + std::abs(own.upper - first.upper) > 1e-6;
        })) {
      note += "; each waits at its ends while others move";
    }
    notes_.push_back(note);
  } else if (world_.inputs.empty()) {
    throw std::invalid_argument(
        "there is nothing to check against; give --map, --mesh or --scene, or several timed "
        "trajectories");
  } else if (paths_.size() > 1) {
    notes_.emplace_back("the trajectories are not checked against each other");
  }
  if (vehicles_.empty() && options_.downwash != 1) {
    notes_.emplace_back("--downwash applies between vehicles only, so it has no effect here");
  }
  for (const Surroundings::Obstacle& obstacle : world_.obstacles) {
    if (obstacle.frame.empty()) continue;
    notes_.push_back("the trajectories are taken to be in the scene's frame " +
                     quote(obstacle.frame));
    break;
  }
}

VehicleOptions PathCheck::queryOptions(Interval window) const {
  VehicleOptions options{query_, options_.downwash};
  options.window = window;
  return options;
}

Finding PathCheck::findingOf(std::size_t path, const Witness& witness, const Path* other) const {
  Finding finding;
  // A vehicle that only waits during the window has its witness outside it.
  finding.time = std::clamp(witness.t, window_.lower, window_.upper);
  finding.trajectory = paths_[path].name;
  finding.object = other != nullptr ? other->name : world_.nameOf(witness.object);
  finding.point = paths_[path].at(witness.t);
  finding.object_point = witness.other_point;
  return finding;
}

Report PathCheck::run() const {
  Report report;
  report.verdict = Verdict::kClear;
  report.lower = kInfinity;
  report.notes = notes_;
  report.parameter = parameterName(paths_.front().trajectory.parameter);
  const auto found = [&](std::size_t path, const std::optional<Witness>& witness,
                         const Path* other) {
    return witness ? std::optional(findingOf(path, *witness, other)) : std::nullopt;
  };
  for (std::size_t i = 0; i < paths_.size(); ++i) {
    const Path& path = paths_[i];
    const Interval domain = path.trajectory.curve->domain();
    const std::string parameter = parameterName(path.trajectory.parameter);
    if (parameter != report.parameter) report.parameter = "parameter";
    report.inputs.push_back({path.name, path.trajectory.description + "; " + parameter + " = " +
                                            decimal(domain.lower, 4) + " to " +
                                            decimal(domain.upper, 4)});
    if (world_.obstacles.empty()) continue;
    progress_.show(step("checking trajectory", i, paths_.size()));
    const VehicleOptions options = queryOptions(path.during(window_));
    const Approach approach = closestApproach(*path.object, obstacles_, options);
    addApproach(approach, found(i, approach.witness, nullptr), report);
    if (approach.lower > options_.margin) continue;
    FirstViolation first = firstViolation(*path.object, obstacles_, options_.margin, options);
    // A vehicle that violates the margin at its first point does so while it waits there.
    if (!vehicles_.empty() && first.t <= domain.lower) first.t = window_.lower;
    std::optional<Finding> finding = found(i, first.witness, nullptr);
    const double time = std::clamp(first.t, window_.lower, window_.upper);
    if (finding) finding->time = time;
    addFirstViolation(first, time, finding, report);
  }
  if (!vehicles_.empty()) {
    progress_.show("checking the trajectories against each other");
    const VehicleOptions options = queryOptions(window_);
    const SwarmReport swarm = checkSwarm(vehicles_, options_.margin, options);
    if (const auto& pair = swarm.closest) {
      addApproach(pair->approach, found(pair->first, pair->approach.witness, &paths_[pair->second]),
                  report);
    }
    for (std::size_t k = 0; k < swarm.violations.size(); ++k) {
      progress_.show(step("timing the violation of pair", k, swarm.violations.size()));
      const Encounter& pair = swarm.violations[k];
      const FirstViolation first =
          firstViolation(vehicles_[pair.first], vehicles_[pair.second], options_.margin, options);
      addFirstViolation(first, first.t, found(pair.first, first.witness, &paths_[pair.second]),
                        report);
    }
  }
  // One search may have settled what the other's budget left open.
  if (report.verdict == Verdict::kUndecided && report.upper <= options_.margin)
    report.verdict = Verdict::kViolation;
  if (report.verdict == Verdict::kClear) report.lower = std::max(report.lower, options_.margin);
  if (report.upper - report.lower <= options_.tolerance) report.distance_decided = true;
  if (query_.window) {
    report.notes.push_back("only " + report.parameter + " = " + decimal(window_.lower) + " to " +
                           decimal(window_.upper) + " is checked");
  }
  return report;
}

double PathCheck::leastClearance(Interval times, double tolerance) const {
  VehicleOptions options = queryOptions(times);
  options.tolerance = tolerance;
  double least = kInfinity;
  if (!vehicles_.empty()) {
    if (const auto pair = checkSwarm(vehicles_, 0, options).closest) least = pair->approach.lower;
  }
  for (const Path& path : paths_) {
    options.window = path.during(times);
    // Most of a swarm is far from the least clearance, which is quicker to show than to measure.
    if (least <= 0 ||
        (least < kInfinity &&
         checkClearance(*path.object, obstacles_, least, options).verdict == Verdict::kClear)) {
      continue;
    }
    least = std::min(least, closestApproach(*path.object, obstacles_, options).lower);
  }
  return std::max(least, 0.0);
}

std::vector<std::vector<Interval>> PathCheck::violations(double tolerance) const {
  std::vector<std::vector<Interval>> spans(paths_.size());
  const auto add = [&](std::size_t path, const Violations& found) {
    for (const Violations::Stretch& stretch : found.stretches) spans[path].push_back(stretch.span);
  };
  VehicleOptions options = queryOptions(window_);
  options.tolerance = tolerance;
  if (!vehicles_.empty()) {
    for (const Encounter& pair : checkSwarm(vehicles_, options_.margin, options).violations) {
      const Violations found =
          allViolations(vehicles_[pair.first], vehicles_[pair.second], options_.margin, options);
      add(pair.first, found);
      add(pair.second, found);
    }
  }
  for (std::size_t i = 0; i < paths_.size(); ++i) {
    options.window = paths_[i].during(window_);
    add(i, allViolations(*paths_[i].object, obstacles_, options_.margin, options));
  }
  return spans;
}

}  // namespace fcl_curves::cli
