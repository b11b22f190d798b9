#include "cli/path_check.h"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "fcl_curves/queries.h"
#include "math/rounding.h"

namespace fcl_curves::cli {
namespace {

using detail::kInfinity;
using Parameter = io::Trajectory::Parameter;

// Fewer paths are checked in less time than it takes to prepare an octree.
constexpr std::size_t kPathsForAPreparedMap = 300;

std::string parameterName(Parameter parameter) {
  if (parameter == Parameter::kWaypoint) return "waypoint";
  if (parameter == Parameter::kArcLength) return "s";
  return parameter == Parameter::kFraction ? "fraction" : "t";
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

void addFirstViolation(const FirstViolation& first, double time, std::optional<Finding> finding,
                       Report& report) {
  if (first.verdict == Verdict::kClear) return;
  if (finding) finding->time = time;
  if (report.verdict != Verdict::kViolation) report.verdict = first.verdict;
  report.clear_until = std::min(report.clear_until.value_or(kInfinity), time);
  if (finding && (!report.first_violation || finding->time < report.first_violation->time)) {
    report.first_violation = std::move(finding);
  }
}

}  // namespace

PathCheck::PathCheck(const Options& options, const Surroundings& world, Progress& progress)
    : options_(options),
      world_(world),
      progress_(progress),
      set_(options, world, progress),
      obstacles_(Obstacles(world.objects(),
                           [this](const auto& path, const auto& obstacle) {
                             return set_.allows(path, obstacle);
                           }),
                 set_.paths().size() < kPathsForAPreparedMap ? World::Octrees::kLive
                                                             : World::Octrees::kPrepared),
      query_(options.query(timesOf(set_.all()), world.size + set_.pieces())),
      window_(query_.window.value_or(timesOf(set_.all()))),
      notes_(set_.notes()) {
  const auto is_row = [](const Path& path) {
    return path.trajectory.parameter == Parameter::kFraction;
  };
  // The rows of a table of starts and ends are alternatives, not a swarm.
  if (options.pairs && !std::all_of(paths().begin(), paths().end(), is_row)) formSwarms();
  if (!swarms_.empty()) {
    noteClocks();
  } else if (world.inputs.empty()) {
    throw std::invalid_argument(
        "there is nothing to check against; give --map, --mesh or --scene, or several timed "
        "trajectories");
  } else if (paths().size() > 1) {
    notes_.emplace_back("the trajectories are not checked against each other");
  }
  if (swarms_.empty() && options.downwash != 1) {
    notes_.emplace_back("--downwash applies between vehicles only, so it has no effect here");
  }
}

// All paths are one swarm, which is the quickest to check. If some pairs are left out, each of the
// others is a swarm of two.
void PathCheck::formSwarms() {
  const auto add = [&](std::vector<const Path*> members) {
    Swarm& swarm = swarms_.emplace_back();
    for (const Path* path : members) {
      if (path->trajectory.parameter != Parameter::kTime) {
        throw io::ReadError(path->name, 0,
                            "without times it cannot be compared with other trajectories; give "
                            "--speed, or --no-pairs to check each against the obstacles alone");
      }
      swarm.vehicles.push_back({path->object.get()});
    }
    swarm.moving = timesOf(members);
    swarm.paths = std::move(members);
  };
  const std::vector<const Path*> all = set_.all();
  bool all_pairs = true;
  for (auto path = all.begin(); all_pairs && path != all.end(); ++path) {
    if (options_.allow.empty() && (*path)->trajectory.message == 0) continue;
    all_pairs = std::all_of(all.begin(), path,
                            [&](const Path* other) { return set_.mustKeepApart(**path, *other); });
  }
  if (all_pairs && all.size() > 1) return add(all);
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (std::size_t k = i + 1; k < all.size(); ++k) {
      if (set_.mustKeepApart(*all[i], *all[k])) add({all[i], all[k]});
    }
  }
}

void PathCheck::noteClocks() {
  std::string note =
      "the " + std::to_string(paths().size()) + " trajectories are compared at equal times";
  if (options_.downwash != 1) note += ", with heights divided by " + decimal(options_.downwash);
  const auto starts_before = [](const Path& a, const Path& b) {
    return a.trajectory.curve->domain().lower < b.trajectory.curve->domain().lower;
  };
  const Path& latest = *std::max_element(paths().begin(), paths().end(), starts_before);
  const Interval last = latest.trajectory.curve->domain();
  bool some_wait = false;
  const Path* long_over = nullptr;
  for (const Path& path : paths()) {
    const Interval own = path.trajectory.curve->domain();
    some_wait =
        some_wait || std::abs(own.lower - last.lower) + std::abs(own.upper - last.upper) > 1e-6;
    if (path.file != latest.file && own.width() > 0 && last.lower - own.upper > own.width())
      long_over = &path;
  }
  notes_.push_back(note + (some_wait ? "; each waits at its ends while others move" : ""));
  if (long_over != nullptr) {
    notes_.push_back(long_over->name + " ends long before " + latest.name +
                     " starts; if they move together, their times need the same clock and unit");
  }
}

VehicleOptions PathCheck::queryOptions(Interval window) const {
  VehicleOptions options{query_, options_.downwash};
  options.window = window;
  return options;
}

std::optional<Finding> PathCheck::findingOf(const Path& path, const std::optional<Witness>& witness,
                                            const Path* other) const {
  if (!witness) return std::nullopt;
  Finding finding;
  // A vehicle that only waits during the window has its witness outside it.
  finding.time = std::clamp(witness->t, window_.lower, window_.upper);
  finding.trajectory = path.name;
  finding.object = other != nullptr ? other->name : world_.nameOf(witness->object);
  finding.point = path.body ? witness->point : path.at(witness->t);
  finding.object_point = witness->other_point;
  return finding;
}

// What violates the margin at either end of `moving` does so while it waits there.
Interval PathCheck::withWaiting(Interval moving, Interval span) const {
  if (!swarms_.empty() && span.lower <= moving.lower) span.lower = window_.lower;
  if (!swarms_.empty() && span.upper >= moving.upper) span.upper = window_.upper;
  return clamped(span, window_);
}

void PathCheck::checkObstacles(const Path& path, Report& report) const {
  const VehicleOptions options = queryOptions(path.during(window_));
  const Approach approach = closestApproach(*path.object, obstacles_, options);
  addApproach(approach, findingOf(path, approach.witness), report);
  if (approach.lower > options_.margin) return;
  const FirstViolation first = firstViolation(*path.object, obstacles_, options_.margin, options);
  const double time = withWaiting(path.trajectory.curve->domain(), {first.t, first.t}).lower;
  addFirstViolation(first, time, findingOf(path, first.witness), report);
  if (first.verdict != Verdict::kClear) listViolations(path, report);
}

// A stretch names only the obstacle at its start. So each obstacle that is named gets a search of
// its own, and the search goes on without it, until the others are clear.
void PathCheck::listViolations(const Path& path, Report& report) const {
  const VehicleOptions options = queryOptions(path.during(window_));
  const auto add = [&](const Violations::Stretch& stretch) {
    report.violations.push_back({withWaiting(path.trajectory.curve->domain(), stretch.span),
                                 findingOf(path, stretch.witness)});
  };
  std::map<std::string, std::vector<const fcl::CollisionObjectd*>> remaining;
  for (const Surroundings::Obstacle& obstacle : world_.obstacles) {
    if (!set_.allows(*path.object, *obstacle.object))
      remaining[obstacle.name].push_back(obstacle.object.get());
  }
  while (!remaining.empty()) {
    std::vector<const fcl::CollisionObjectd*> objects;
    for (const auto& [name, shapes] : remaining)
      objects.insert(objects.end(), shapes.begin(), shapes.end());
    const Violations found = allViolations(*path.object, objects, options_.margin, options);
    const std::size_t before = remaining.size();
    for (const Violations::Stretch& stretch : found.stretches) {
      if (before == 1 || !stretch.witness) continue;
      const auto named = remaining.extract(world_.nameOf(stretch.witness->object));
      if (!named) continue;
      for (const auto& own :
           allViolations(*path.object, named.mapped(), options_.margin, options).stretches)
        add(own);
    }
    if (remaining.size() < before) continue;
    // These are the last obstacle's, or name none for want of budget.
    for (const Violations::Stretch& stretch : found.stretches) add(stretch);
    return;
  }
}

// A path that starts inside a closed mesh either stays inside or is found to touch it.
void PathCheck::noteIfInsideMesh(const Path& path, Report& report) const {
  const double start = path.during(window_).lower;
  QueryOptions options = queryOptions({start, start});
  options.solid_meshes = true;
  const Clearance solid = checkClearance(*path.object, obstacles_, 0, options);
  if (!solid.witness) return;
  options.solid_meshes = false;
  if (checkClearance(*path.object, *solid.witness->object, 0, options).verdict != Verdict::kClear)
    return;
  report.notes.push_back(path.name + " lies inside the closed mesh " +
                         world_.nameOf(solid.witness->object) +
                         " at its start; a mesh is only a surface, unless --solid-meshes is given");
}

void PathCheck::checkPairs(const Swarm& swarm, Report& report) const {
  const SwarmReport found =
      checkSwarm(swarm.vehicles, options_.margin, queryOptions(clamped(window_, swarm.moving)));
  const auto finding = [&](const Encounter& pair, const std::optional<Witness>& witness) {
    return findingOf(*swarm.paths[pair.first], witness, swarm.paths[pair.second]);
  };
  if (const auto& pair = found.closest)
    addApproach(pair->approach, finding(*pair, pair->approach.witness), report);
  for (std::size_t k = 0; k < found.violations.size(); ++k) {
    progress_.show("timing the violation of pair", k, found.violations.size());
    const Encounter& pair = found.violations[k];
    const Vehicle& one = swarm.vehicles[pair.first];
    const Vehicle& other = swarm.vehicles[pair.second];
    const Interval moving = timesOf({swarm.paths[pair.first], swarm.paths[pair.second]});
    const VehicleOptions options = queryOptions(clamped(window_, moving));
    const FirstViolation first = firstViolation(one, other, options_.margin, options);
    addFirstViolation(first, withWaiting(moving, {first.t, first.t}).lower,
                      finding(pair, first.witness), report);
    if (first.verdict == Verdict::kClear) continue;
    for (const auto& stretch : allViolations(one, other, options_.margin, options).stretches)
      report.violations.push_back(
          {withWaiting(moving, stretch.span), finding(pair, stretch.witness)});
  }
}

Report PathCheck::run() const {
  Report report;
  report.verdict = Verdict::kClear;
  report.lower = kInfinity;
  report.notes = notes_;
  report.parameter = parameterName(paths().front().trajectory.parameter);
  const bool may_lie_inside = !options_.solid_meshes && world_.hasMesh();
  for (std::size_t i = 0; i < paths().size(); ++i) {
    const Path& path = paths()[i];
    const Interval domain = path.trajectory.curve->domain();
    const std::string parameter = parameterName(path.trajectory.parameter);
    if (parameter != report.parameter) report.parameter = "parameter";
    report.inputs.push_back({path.name, path.trajectory.description + "; " + parameter + " = " +
                                            decimal(domain.lower, 4) + " to " +
                                            decimal(domain.upper, 4)});
    if (world_.obstacles.empty()) continue;
    progress_.show("checking trajectory", i, paths().size());
    checkObstacles(path, report);
    if (may_lie_inside) noteIfInsideMesh(path, report);
  }
  for (const auto& body : set_.bodies()) report.inputs.push_back(body->input);
  progress_.show("checking the trajectories against each other");
  for (const Swarm& swarm : swarms_) checkPairs(swarm, report);
  std::stable_sort(report.violations.begin(), report.violations.end(),
                   [](const Stretch& a, const Stretch& b) { return a.time.lower < b.time.lower; });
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
  for (const Swarm& swarm : swarms_) {
    options.window = clamped(times, swarm.moving);
    if (const auto pair = checkSwarm(swarm.vehicles, 0, options).closest)
      least = std::min(least, pair->approach.lower);
  }
  for (const Path& path : paths()) {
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

}  // namespace fcl_curves::cli
