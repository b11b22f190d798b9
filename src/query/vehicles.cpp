#include "fcl_curves/vehicles.h"

#include <algorithm>

#include "math/require.h"
#include "query/body_meeting.h"

namespace fcl_curves {
namespace detail {
namespace {

// Vehicles that are checked together, on their common window.
class Fleet {
 public:
  Fleet(const std::vector<Vehicle>& vehicles, const VehicleOptions& options) : options_(options) {
    Interval times{kInfinity, -kInfinity};
    flights_.reserve(vehicles.size());
    for (const Vehicle& vehicle : vehicles) {
      const Interval moving = flights_.emplace_back(vehicle, options.downwash).moving();
      times = {std::min(times.lower, moving.lower), std::max(times.upper, moving.upper)};
    }
    if (!vehicles.empty()) window_ = windowIn(times, options);
  }

  const std::vector<Flight>& flights() const { return flights_; }
  Interval window() const { return window_; }
  Meeting meeting(std::size_t first, std::size_t second) const {
    return {flights_[first], flights_[second], window_, options_.downwash};
  }

  /// None for two balls, and for two that are never there together: meeting() answers for those.
  std::optional<BodyMeeting> bodyMeeting(std::size_t first, std::size_t second) const {
    const Flight& a = flights_[first];
    const Flight& b = flights_[second];
    if ((a.body() == nullptr && b.body() == nullptr) || timesTogether(a, b, window_).width() < 0) {
      return std::nullopt;
    }
    return std::optional<BodyMeeting>(std::in_place, a, b, window_, options_);
  }

  Approach closest(std::size_t first, std::size_t second, double threshold) const {
    if (const auto bodies = bodyMeeting(first, second)) return bodies->closest(threshold);
    return askClosest(meeting(first, second), options_, threshold);
  }

 private:
  std::vector<Flight> flights_;
  Interval window_;
  const VehicleOptions& options_;
};

// Boxes around each vehicle's ball during equal slices of time, which rule out most pairs.
class Timetable {
 public:
  explicit Timetable(const Fleet& fleet) {
    const Interval window = fleet.window();
    const auto time = [&](std::size_t slice) {
      const double share = static_cast<double>(slice) / kSlices;
      return slice == kSlices ? window.upper
                              : std::min(window.lower + share * window.width(), window.upper);
    };
    for (const Flight& flight : fleet.flights()) {
      Zone whole{Eigen::Array3d::Constant(kInfinity), Eigen::Array3d::Constant(-kInfinity)};
      for (std::size_t slice = 0; slice < kSlices; ++slice) {
        const Zone zone = around(flight.enclose({time(slice), time(slice + 1)}), flight.radius());
        whole = {whole.lower.min(zone.lower), whole.upper.max(zone.upper)};
        slices_.push_back(zone);
      }
      wholes_.push_back(whole);
    }
  }

  /// True only if the two stay more than `gap` apart, for a gap of zero or more.
  bool areApart(std::size_t first, std::size_t second, double gap) const {
    const double limit = square(gap) * (1 + 16 * kEps);
    const auto apart = [limit](const Zone& a, const Zone& b) {
      return (a.lower - b.upper).max(b.lower - a.upper).max(0.0).square().sum() > limit;
    };
    const Zone* const own = &slices_[first * kSlices];
    return apart(wholes_[first], wholes_[second]) ||
           std::equal(own, own + kSlices, &slices_[second * kSlices], apart);
  }

 private:
  static constexpr std::size_t kSlices = 32;

  struct Zone {
    Eigen::Array3d lower;
    Eigen::Array3d upper;
  };

  static Zone around(const Enclosure& arc, double radius) {
    Eigen::Array3d half;
    for (int axis = 0; axis < 3; ++axis) half[axis] = arc.halfWidth(Eigen::Vector3d::Unit(axis));
    half = (half + radius) * (1 + 4 * kEps) + kEps * magnitude(arc.center());
    if (!half.allFinite()) {
      return {Eigen::Array3d::Constant(-kInfinity), Eigen::Array3d::Constant(kInfinity)};
    }
    return {arc.center().array() - half, arc.center().array() + half};
  }

  std::vector<Zone> slices_;
  std::vector<Zone> wholes_;
};

}  // namespace
}  // namespace detail

using detail::Fleet;

Approach closestApproach(const Vehicle& vehicle, const Vehicle& other,
                         const VehicleOptions& options) {
  return Fleet({vehicle, other}, options).closest(0, 1, detail::kInfinity);
}

Clearance checkClearance(const Vehicle& vehicle, const Vehicle& other, double margin,
                         const VehicleOptions& options) {
  const Fleet fleet({vehicle, other}, options);
  if (const auto bodies = fleet.bodyMeeting(0, 1)) return bodies->clearance(margin);
  return askClearance(fleet.meeting(0, 1), margin, options);
}

FirstViolation firstViolation(const Vehicle& vehicle, const Vehicle& other, double margin,
                              const VehicleOptions& options) {
  const Fleet fleet({vehicle, other}, options);
  if (const auto bodies = fleet.bodyMeeting(0, 1)) return bodies->first(margin);
  return askFirstViolation(fleet.meeting(0, 1), margin, options);
}

Violations allViolations(const Vehicle& vehicle, const Vehicle& other, double margin,
                         const VehicleOptions& options) {
  const Fleet fleet({vehicle, other}, options);
  if (const auto bodies = fleet.bodyMeeting(0, 1)) return bodies->violations(margin);
  return askViolations(fleet.meeting(0, 1), margin, options);
}

// A pair matters only if it is within the margin or closer than the closest so far.
SwarmReport checkSwarm(const std::vector<Vehicle>& vehicles, double margin,
                       const VehicleOptions& options) {
  detail::requireNonNegative("checkSwarm", "the margin", margin);
  detail::requireTolerance(options.tolerance);
  const Fleet fleet(vehicles, options);
  const detail::Timetable timetable(fleet);

  SwarmReport report;
  report.verdict = Verdict::kClear;
  double least_upper = detail::kInfinity;
  double least_lower = detail::kInfinity;
  Status status = Status::kDecided;
  for (std::size_t first = 0; first < vehicles.size(); ++first) {
    for (std::size_t second = first + 1; second < vehicles.size(); ++second) {
      const double interest = std::max(margin, least_upper);
      if (timetable.areApart(first, second, interest)) continue;
      const Approach approach =
          fleet.closest(first, second, std::nextafter(interest, detail::kInfinity));
      report.work += approach.work;
      least_lower = std::min(least_lower, approach.lower);
      if (approach.status != Status::kDecided) status = Status::kUndecided;
      if (approach.upper < least_upper || (!report.closest && approach.lower < least_upper)) {
        least_upper = approach.upper;
        report.closest = Encounter{first, second, approach};
      }
      if (approach.lower > margin) continue;
      report.violations.push_back({first, second, approach});
      if (approach.status == Status::kDecided || approach.upper <= margin + options.tolerance) {
        report.verdict = Verdict::kViolation;
      } else if (report.verdict == Verdict::kClear) {
        report.verdict = Verdict::kUndecided;
      }
    }
  }
  if (report.closest) {
    report.closest->approach.lower = least_lower;
    report.closest->approach.status = status;
  }
  std::stable_sort(
      report.violations.begin(), report.violations.end(),
      [](const Encounter& a, const Encounter& b) { return a.approach.upper < b.approach.upper; });
  return report;
}

}  // namespace fcl_curves
