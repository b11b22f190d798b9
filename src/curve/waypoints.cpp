#include "fcl_curves/curves/waypoints.h"

#include <array>
#include <numeric>

#include "curve/domain.h"
#include "curve/interval_arithmetic.h"
#include "curve/piecewise_bezier.h"
#include "math/require.h"

namespace fcl_curves {
namespace {

using detail::kEps;
using detail::magnitude;
using Vectors = std::vector<Eigen::Vector3d>;

// Checks the points and their times, and returns the times.
std::vector<double> timesOf(std::string_view who, const Vectors& points, std::vector<double> times,
                            int degree) {
  if (times.empty()) {
    times.resize(points.size());
    std::iota(times.begin(), times.end(), 0.0);
  }
  detail::requireOnePerPoint(who, "times", times.size(), points.size());
  detail::requireSize(who, points.size() - 1, degree);
  detail::requireFinite(who, "point", points);
  detail::requireIncreasing(who, "time", times);
  return times;
}

// What fixes the half of a Hermite piece that is next to a waypoint.
struct Derivatives {
  Eigen::Vector3d velocity = Eigen::Vector3d::Zero();
  Eigen::Vector3d acceleration = Eigen::Vector3d::Zero();
  double velocity_error = 0;
};

// The Hermite spline of degree n = 1, 3 or 5 with derivatives(i) at point i. From a waypoint, over
// the signed time h, the control points lie at 0, h v / n and 2 h v / n + h^2 a / (n (n - 1)).
// Rounding: the step errs by at most 3 kEps of its terms, and adding it by kEps / 2 of the result.
template <typename Lookup>
std::shared_ptr<const Curve> makeHermite(std::string_view who, int degree, const Vectors& points,
                                         const std::vector<double>& times, Lookup derivatives) {
  if (points.size() == 1) return detail::makeHover(points[0], times[0]);
  detail::BezierPieces pieces(who, points.size() - 1, degree, times[0]);
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    double error = 0;
    const auto half = [&](std::size_t waypoint, double h) {
      const Eigen::Vector3d& point = points[waypoint];
      if (degree == 1) return std::array{point, point, point};
      const Derivatives at = derivatives(waypoint);
      const Eigen::Vector3d step = h / degree * at.velocity;
      const Eigen::Vector3d bend = h / (degree * (degree - 1)) * (h * at.acceleration);
      error = detail::larger(
          error, kEps * (0.5 * magnitude(point) + 4 * (2 * magnitude(step) + magnitude(bend))) +
                     std::abs(h) * at.velocity_error);
      return std::array<Eigen::Vector3d, 3>{point, point + step, point + (2 * step + bend)};
    };
    const double duration = times[i + 1] - times[i];
    const auto first = half(i, duration);
    const auto last = half(i + 1, -duration);
    for (int k = 0; k <= degree; ++k) {
      pieces.points.push_back(2 * k < degree ? first[k] : last[degree - k]);
    }
    pieces.breaks.push_back(times[i + 1]);
    pieces.errors.push_back(error);
  }
  return std::move(pieces).toCurve(who);
}

void requireDerivatives(std::string_view who, std::string_view each, std::string_view all,
                        const Vectors& derivatives, const Vectors& points) {
  detail::requireOnePerPoint(who, all, derivatives.size(), points.size());
  detail::requireFinite(who, each, derivatives);
}

// Row i of the system before v[i - 1] + 2 v[i] + after v[i + 1] = right, with before + after <= 1.
struct SplineRow {
  double before = 0;
  double after = 0;
  Eigen::Vector3d right;
  double right_size = 0;  // The sum of the magnitudes of the terms of `right`.
};

// Thomas's algorithm, in place, with the off-diagonal entries multiplied by `sign`.
template <typename Value>
void solve(const std::vector<SplineRow>& rows, double sign, std::vector<Value>& values) {
  std::vector<double> pivots(rows.size(), 2.0);
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const double factor = rows[i].before / pivots[i - 1];
    pivots[i] -= factor * rows[i - 1].after;
    values[i] -= sign * factor * values[i - 1];
  }
  values.back() /= pivots.back();
  for (std::size_t i = rows.size() - 1; i-- > 0;) {
    values[i] = (values[i] - sign * rows[i].after * values[i + 1]) / pivots[i];
  }
}

// Bounds the distance from each computed velocity to the exact one. The matrix A is diagonally
// dominant, so |A^-1| <= M^-1, where M is A with its off-diagonal entries negated. The residual
// errs by at most 6 kEps of its terms. makeHermite adds h times the bound where h / 3 would do,
// which covers the rounding of this solution.
std::vector<double> velocityErrors(const std::vector<SplineRow>& rows, const Vectors& velocities) {
  std::vector<double> errors(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Eigen::Vector3d before = rows[i].before * velocities[i > 0 ? i - 1 : i];
    const Eigen::Vector3d after = rows[i].after * velocities[std::min(i + 1, rows.size() - 1)];
    const double terms =
        magnitude(before) + 2 * magnitude(velocities[i]) + magnitude(after) + rows[i].right_size;
    errors[i] = magnitude(before + 2 * velocities[i] + after - rows[i].right) + 6 * kEps * terms;
  }
  solve(rows, -1, errors);
  return errors;
}

}  // namespace

std::shared_ptr<const Curve> makePolyline(const Vectors& points, const std::vector<double>& times) {
  constexpr std::string_view kWho = "makePolyline";
  return makeHermite(kWho, 1, points, timesOf(kWho, points, times, 1),
                     [](std::size_t) { return Derivatives(); });
}

std::shared_ptr<const Curve> makeCubicHermiteSpline(const Vectors& points,
                                                    const Vectors& velocities,
                                                    const std::vector<double>& times) {
  constexpr std::string_view kWho = "makeCubicHermiteSpline";
  requireDerivatives(kWho, "velocity", "velocities", velocities, points);
  return makeHermite(kWho, 3, points, timesOf(kWho, points, times, 3),
                     [&](std::size_t i) { return Derivatives{velocities[i]}; });
}

std::shared_ptr<const Curve> makeQuinticHermiteSpline(const Vectors& points,
                                                      const Vectors& velocities,
                                                      const Vectors& accelerations,
                                                      const std::vector<double>& times) {
  constexpr std::string_view kWho = "makeQuinticHermiteSpline";
  requireDerivatives(kWho, "velocity", "velocities", velocities, points);
  requireDerivatives(kWho, "acceleration", "accelerations", accelerations, points);
  return makeHermite(kWho, 5, points, timesOf(kWho, points, times, 5), [&](std::size_t i) {
    return Derivatives{velocities[i], accelerations[i]};
  });
}

std::shared_ptr<const Curve> makeCubicSpline(const Vectors& points,
                                             const std::vector<double>& times,
                                             const std::optional<Eigen::Vector3d>& start_velocity,
                                             const std::optional<Eigen::Vector3d>& end_velocity) {
  constexpr std::string_view kWho = "makeCubicSpline";
  const std::vector<double> t = timesOf(kWho, points, times, 3);
  if (start_velocity) detail::requireFinite(kWho, "the start velocity", *start_velocity);
  if (end_velocity) detail::requireFinite(kWho, "the end velocity", *end_velocity);
  if (points.size() == 1) return detail::makeHover(points[0], t[0]);

  // The acceleration is continuous where each velocity, with its neighbours, matches the slopes of
  // the two chords, each weighted by the other's duration. A natural end has one chord.
  const std::size_t last = points.size() - 1;
  std::vector<SplineRow> rows(last + 1, {0, 0, Eigen::Vector3d::Zero(), 0});
  const auto addChord = [&](SplineRow& row, std::size_t chord, double weight) {
    const Eigen::Vector3d term =
        3 * weight * ((points[chord + 1] - points[chord]) / (t[chord + 1] - t[chord]));
    row.right += term;
    row.right_size += magnitude(term);
    return weight;
  };
  for (std::size_t i = 1; i < last; ++i) {
    rows[i].before = addChord(rows[i], i - 1, (t[i + 1] - t[i]) / (t[i + 1] - t[i - 1]));
    rows[i].after = addChord(rows[i], i, (t[i] - t[i - 1]) / (t[i + 1] - t[i - 1]));
  }
  rows[0].after = addChord(rows[0], 0, 1);
  rows[last].before = addChord(rows[last], last - 1, 1);
  if (start_velocity) rows[0] = {0, 0, 2 * *start_velocity, 0};
  if (end_velocity) rows[last] = {0, 0, 2 * *end_velocity, 0};

  Vectors velocities(rows.size());
  for (std::size_t i = 0; i <= last; ++i) velocities[i] = rows[i].right;
  solve(rows, 1, velocities);
  const std::vector<double> errors = velocityErrors(rows, velocities);
  return makeHermite(kWho, 3, points, t, [&](std::size_t i) {
    return Derivatives{velocities[i], Eigen::Vector3d::Zero(), errors[i]};
  });
}

}  // namespace fcl_curves
