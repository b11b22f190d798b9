#include "motion/joint_spline.h"

#include <algorithm>

#include "math/require.h"

namespace fcl_curves::detail {
namespace {

constexpr const char* kTrajectory = "JointTrajectory";

using Point = JointTrajectory::Point;
using Quintic = std::array<double, 6>;

void checkList(const JointTrajectory& trajectory, std::size_t index, const char* what,
               const std::vector<double>& values) {
  const std::vector<std::string>& names = trajectory.joint_names;
  if (values.size() != names.size()) {
    refuse(kTrajectory, "point " + std::to_string(index) + " has " + std::to_string(values.size()) +
                            " " + what + " for " + std::to_string(names.size()) + " joints");
  }
  for (std::size_t j = 0; j < names.size(); ++j) {
    if (isFinite(values[j])) continue;
    requireFinite(kTrajectory,
                  "joint '" + names[j] + "' in the " + what + " of point " + std::to_string(index),
                  values[j]);
  }
}

// The Hermite polynomial between two points. `size` is raised to at least the sum of the magnitudes
// of all terms in its coefficients, so those err by at most 4 kEps size together.
Quintic hermite(const Point& from, const Point& to, std::size_t column, double& size) {
  const double h = to.time - from.time;
  const double q = from.positions[column];
  const double d = to.positions[column] - q;
  double terms = std::abs(d);
  Quintic c{q, d, 0, 0, 0, 0};
  if (!from.velocities.empty() && !to.velocities.empty()) {
    const double v0 = h * from.velocities[column];
    const double v1 = h * to.velocities[column];
    terms = 5 * (std::abs(d) + std::abs(v0) + std::abs(v1));
    c = {q, v0, 3 * d - 2 * v0 - v1, v0 + v1 - 2 * d, 0, 0};
    if (!from.accelerations.empty() && !to.accelerations.empty()) {
      const double a0 = 0.5 * h * h * from.accelerations[column];
      const double a1 = 0.5 * h * h * to.accelerations[column];
      terms = 7 * terms + 8 * (std::abs(a0) + std::abs(a1));
      c[2] = a0;
      c[3] = 10 * d - 6 * v0 - 4 * v1 - 3 * a0 + a1;
      c[4] = -15 * d + 8 * v0 + 7 * v1 + 3 * a0 - 2 * a1;
      c[5] = 6 * d - 3 * v0 - 3 * v1 - a0 + a1;
    }
  }
  size = std::max(size, std::abs(q) + terms);
  return c;
}

// A Hermite polynomial lies between its Bernstein coefficients. Over the duration h, each of those
// is within 2/5 h |v| + 1/20 h^2 |a| of the position at the nearer end.
double extentNear(const Point& end, std::size_t column, double h) {
  double extent = std::abs(end.positions[column]);
  if (!end.velocities.empty()) extent += 0.4 * h * std::abs(end.velocities[column]);
  if (!end.accelerations.empty()) extent += 0.05 * h * h * std::abs(end.accelerations[column]);
  return extent;
}

double firstDerivative(const Quintic& c, double u) {
  return c[1] + u * (2 * c[2] + u * (3 * c[3] + u * (4 * c[4] + u * 5 * c[5])));
}

// Linear interpolation over a width w errs by at most w^2 / 8 times the largest second derivative.
// Applied to q'', whose second derivative is linear, that bounds |q''| from its ends.
double accelerationBound(const Quintic& c, Interval u) {
  const auto second = [&](double x) {
    return std::abs(2 * c[2] + x * (6 * c[3] + x * (12 * c[4] + x * 20 * c[5])));
  };
  const auto fourth = [&](double x) { return std::abs(24 * c[4] + x * 120 * c[5]); };
  return std::max(second(u.lower), second(u.upper)) +
         square(u.width()) / 8 * std::max(fourth(u.lower), fourth(u.upper));
}

}  // namespace

void checkPoint(const JointTrajectory& trajectory, std::size_t index) {
  const Point& point = trajectory.points[index];
  const auto name = [&] { return "point " + std::to_string(index); };
  if (!isFinite(point.time)) requireFinite(kTrajectory, "the time of " + name(), point.time);
  if (index > 0 && point.time <= trajectory.points[index - 1].time) {
    refuse(kTrajectory, "times are out of order: " + name() + " is at " + toText(point.time) +
                            " s, and the one before it at " +
                            toText(trajectory.points[index - 1].time) + " s");
  }
  checkList(trajectory, index, "positions", point.positions);
  if (!point.velocities.empty()) checkList(trajectory, index, "velocities", point.velocities);
  if (point.accelerations.empty()) return;
  checkList(trajectory, index, "accelerations", point.accelerations);
  if (point.velocities.empty())
    refuse(kTrajectory, name() + " has accelerations but no velocities");
}

JointSpline::JointSpline(const JointTrajectory& trajectory) {
  const std::vector<Point>& points = trajectory.points;
  if (points.empty()) refuse(kTrajectory, "there are no points");
  for (std::size_t i = 0; i < points.size(); ++i) {
    checkPoint(trajectory, i);
    times_.push_back(points[i].time);
  }
  if (points.size() == 1) times_.push_back(times_[0]);

  sizes_.resize(trajectory.joint_names.size());
  extents_.resize(sizes_.size());
  quintics_.reserve(sizes_.size() * (times_.size() - 1));
  for (std::size_t column = 0; column < sizes_.size(); ++column) {
    for (std::size_t i = 1; i < times_.size(); ++i) {
      const Point& to = points[std::min(i, points.size() - 1)];
      quintics_.push_back(hermite(points[i - 1], to, column, sizes_[column]));
      const double h = times_[i] - times_[i - 1];
      extents_[column] = std::max(
          {extents_[column], extentNear(points[i - 1], column, h), extentNear(to, column, h)});
    }
    // A derivative that only one end has is not in the polynomial, and may be huge.
    extents_[column] = std::min(extents_[column], sizes_[column]);
    if (isFinite(sizes_[column])) continue;
    refuse(kTrajectory, "joint '" + trajectory.joint_names[column] + "' swings beyond 1e50");
  }
}

std::size_t JointSpline::pieceAt(double t) const {
  return std::upper_bound(times_.begin() + 1, times_.end() - 1, t) - times_.begin() - 1;
}

JointSpline::Range JointSpline::range(Interval span) const {
  const std::size_t first = pieceAt(span.lower);
  const auto last = std::lower_bound(times_.begin() + first + 1, times_.end() - 1, span.upper);
  return {span, first, static_cast<std::size_t>(last - times_.begin() - 1)};
}

// Errs by less than 2 kEps, which moves a quintic by at most 10 kEps of its size.
double JointSpline::clock(std::size_t piece, double t) const {
  if (t <= times_[piece]) return 0;
  if (t >= times_[piece + 1]) return 1;
  return (t - times_[piece]) / (times_[piece + 1] - times_[piece]);
}

Interval JointSpline::clock(std::size_t piece, Interval span) const {
  return {clock(piece, span.lower), clock(piece, span.upper)};
}

// Rounding, in kEps of the size: 4 from the coefficients, 10 from the clock and 5 from Horner.
double JointSpline::position(std::size_t column, std::size_t piece, double t) const {
  const Quintic& c = quintic(column, piece);
  const double u = clock(piece, t);
  return c[0] + u * (c[1] + u * (c[2] + u * (c[3] + u * (c[4] + u * c[5]))));
}

double JointSpline::velocity(std::size_t column, std::size_t piece, double t) const {
  const double duration = times_[piece + 1] - times_[piece];
  return duration > 0 ? firstDerivative(quintic(column, piece), clock(piece, t)) / duration : 0;
}

// On each piece the joint is within w^2 / 8 max|q''| of the line between that piece's ends, and
// this line is no further from the span's line than the further of those ends is.
// Rounding, in kEps of the size: 32 for the span's ends, 8 for the line, and less than 56 for the
// first term, whose factors sum to at most 20 / 8 + 120 / 64 times the size.
double JointSpline::detour(std::size_t column, const Range& range) const {
  const auto bulge = [&](std::size_t piece) {
    const Interval u = clock(piece, range.span);
    return square(u.width()) / 8 * accelerationBound(quintic(column, piece), u);
  };
  if (range.first == range.last) return bulge(range.first);

  const double start = position(column, range.first, range.span.lower);
  const double step = position(column, range.last, range.span.upper) - start;
  double bound = 0;
  double off_before = 0;
  for (std::size_t piece = range.first; piece < range.last; ++piece) {
    const double s = (times_[piece + 1] - range.span.lower) / range.span.width();
    const double off = std::abs(quintic(column, piece + 1)[0] - (start + s * step));
    bound = std::max(bound, std::max(off_before, off) + bulge(piece));
    off_before = off;
  }
  return std::max(bound, off_before + bulge(range.last));
}

// Every u is within w / 2 of an end. Rounding: q' and q'' err by less than 512 kEps of the size.
double JointSpline::speed(std::size_t column, const Range& range) const {
  double bound = 0;
  for (std::size_t piece = range.first; piece <= range.last; ++piece) {
    const double duration = times_[piece + 1] - times_[piece];
    if (duration == 0) continue;
    const Quintic& c = quintic(column, piece);
    const Interval u = clock(piece, range.span);
    const double at_ends =
        std::max(std::abs(firstDerivative(c, u.lower)), std::abs(firstDerivative(c, u.upper)));
    const double rounding = 512 * kEps * sizes_[column];
    bound = std::max(bound,
                     (at_ends + 0.5 * u.width() * accelerationBound(c, u) + rounding) / duration);
  }
  return bound;
}

double JointSpline::splitPoint(Interval span) const {
  const Range pieces = range(span);
  if (pieces.first == pieces.last) return span.middle();
  return times_[(pieces.first + pieces.last + 1) / 2];
}

}  // namespace fcl_curves::detail
