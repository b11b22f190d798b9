#include <algorithm>
#include <optional>

#include "curve/bernstein.h"
#include "curve/tangents.h"
#include "math/rounding.h"
#include "motion/orientation.h"

// The orientation that heads along a path.
//
// Each of the path's tangents is a polynomial d, and the heading is its angle. Where d is zero the
// path stops, and dividing that root out leaves the direction in which it arrives or leaves. The
// polynomial is cut until its coefficients lie on one side of the origin and well away from it,
// which bounds the angle's derivatives. Turns on the spot then join the pieces.

namespace fcl_curves::detail {
namespace {

// A speed below this share of the greatest on its polynomial is a stop. It lies above the square
// root of kEps, to which a double root can be located.
constexpr double kStopShare = 1e-7;

// A turn that is this close to a half turn has no short way.
constexpr double kHalfTurnTolerance = 1e-6;

// A piece's coefficients reach along their mean direction by at least this share of the longest.
constexpr double kLeastSpeedShare = 0.25;

constexpr int kMaxHeadingCuts = 64;
constexpr double kFullTurn = 2 * EIGEN_PI;

using Coefficients = std::vector<Eigen::Vector3d>;

double longestOf(const Coefficients& points) {
  double longest = 0;
  for (const Eigen::Vector3d& point : points) longest = std::max(longest, point.norm());
  return longest;
}

Coefficients derivativeOf(const Coefficients& points) {
  Coefficients slope;
  for (std::size_t i = 1; i < points.size(); ++i) {
    slope.emplace_back(static_cast<double>(points.size() - 1) * (points[i] - points[i - 1]));
  }
  return slope;
}

// At least |a x b| for two polynomials, since it is linear in each.
double greatestCross(const Coefficients& a, const Coefficients& b) {
  double greatest = 0;
  for (const Eigen::Vector3d& p : a) {
    for (const Eigen::Vector3d& q : b) {
      greatest = std::max(greatest, std::abs(p.x() * q.y() - p.y() * q.x()));
    }
  }
  return greatest + 8 * kEps * longestOf(a) * longestOf(b);
}

// With a first coefficient of zero, d = u times the polynomial with the coefficients
// n d_(i+1) / (i + 1). The same holds at the other end.
void divideStopsOut(Tangent& tangent, double stop) {
  Coefficients& points = tangent.direction;
  for (int end = 0; end < 2; ++end) {
    const std::size_t degree = points.size() - 1;
    double growth = 1;
    while (!points.empty() && points.front().norm() <= stop) {
      points.erase(points.begin());
      for (std::size_t i = 0; i < points.size(); ++i) {
        points[i] *= static_cast<double>(points.size()) / static_cast<double>(i + 1);
      }
      growth *=
          static_cast<double>(points.size()) / static_cast<double>(degree + 1 - points.size());
    }
    if (points.empty()) return;
    tangent.error *= std::max(growth, 1.0) * static_cast<double>(degree + 1 - (points.size() - 1));
    std::reverse(points.begin(), points.end());
  }
}

// Where the polynomial is shortest, roughly: Gauss-Newton steps from the best of a few samples.
std::optional<double> findStop(const Coefficients& points, double stop) {
  const int degree = static_cast<int>(points.size()) - 1;
  const auto at = [&](double u) { return bernsteinPoint(points.data(), degree, u); };
  double best = 0.5;
  for (int i = 1; i < 16; ++i) {
    if (at(i / 16.0).squaredNorm() < at(best).squaredNorm()) best = i / 16.0;
  }
  for (int i = 0; i < 64; ++i) {
    const Eigen::Vector3d slope = bernsteinDerivative(points.data(), degree, best);
    const double next = best - at(best).dot(slope) / slope.squaredNorm();
    if (!(next > 0 && next < 1 && at(next).squaredNorm() < at(best).squaredNorm())) break;
    best = next;
  }
  return at(best).norm() <= stop ? std::optional(best) : std::nullopt;
}

class HeadingBuilder {
 public:
  explicit HeadingBuilder(Interval domain) : domain_(domain) {}

  void add(Tangent tangent) {
    for (Eigen::Vector3d& point : tangent.direction) point.z() = 0;
    const double stop = std::max(4 * tangent.error, kStopShare * longestOf(tangent.direction));
    add(std::move(tangent), std::max(stop, kTiny), kMaxHeadingCuts);
  }

  std::vector<Turn> finish() && {
    if (turns_.empty()) return {Turn::aboutZ(domain_, 0, 0)};
    if (turns_.back().span.upper < domain_.upper) {
      turns_.push_back(Turn::aboutZ({turns_.back().span.upper, domain_.upper}, last_yaw_, 0));
    }
    return std::move(turns_);
  }

 private:
  void add(Tangent tangent, double stop, int cuts_left) {
    divideStopsOut(tangent, stop);
    const Coefficients& points = tangent.direction;
    if (points.empty()) return;
    Eigen::Vector3d mean = Eigen::Vector3d::Zero();
    for (const Eigen::Vector3d& point : points) mean += point;
    mean.normalize();
    double least = kInfinity;
    for (const Eigen::Vector3d& point : points) least = std::min(least, mean.dot(point));
    if (least >= kLeastSpeedShare * longestOf(points)) return addSmooth(std::move(tangent), least);

    const Interval span = tangent.span;
    const std::optional<double> root = least <= stop ? findStop(points, stop) : std::nullopt;
    const double cut = span.lower + root.value_or(0.5) * span.width();
    if (cuts_left == 0 || !(span.lower < cut && cut < span.upper)) {
      // Too short to cut: the heading may be any.
      Turn unknown = Turn::aboutZ(span, std::atan2(points[0].y(), points[0].x()), 0);
      unknown.error = kFullTurn;
      return append(std::move(unknown), std::atan2(points[0].y(), points[0].x()));
    }
    const double u = root.value_or((cut - span.lower) / span.width());
    tangent.time_error += std::abs(cut - span.lower - u * span.width());
    add(partOf(tangent, {0, u}, {span.lower, cut}), stop, cuts_left - 1);
    add(partOf(tangent, {u, 1}, {cut, span.upper}), stop, cuts_left - 1);
  }

  // With |d| >= least throughout, the angle of d has the derivatives
  //
  //     a' = d x d' / |d|^2,    a'' = d x d'' / |d|^2 - 2 a' (d . d') / |d|^2,
  //
  // and a change e in d turns it by at most pi / 2 e / least, or else by anything. Evaluating d
  // errs by 8 kEps of its longest coefficient for each of them, the clock included.
  void addSmooth(Tangent tangent, double least) {
    const Coefficients& points = tangent.direction;
    const double yaw = std::atan2(points[0].y(), points[0].x());
    Turn turn = Turn::aboutZ(tangent.span, points.size() > 1 ? 0 : yaw, tangent.turn);
    turn.sharpness = tangent.sharpness;
    turn.rate = std::max(turn.rate, std::abs(tangent.turn + tangent.sharpness));
    turn.acceleration = std::abs(tangent.sharpness);
    least *= 1 - 64 * kEps;
    if (points.size() > 1) {
      const Coefficients slope = derivativeOf(points);
      turn.rate = greatestCross(points, slope) / square(least);
      turn.acceleration = greatestCross(points, derivativeOf(slope)) / square(least) +
                          2 * turn.rate * longestOf(slope) / least;
    }
    const double rounding = 8 * kEps * static_cast<double>(points.size()) * longestOf(points);
    const double off = (tangent.error + rounding) / least;
    const double shift = tangent.time_error > 0 ? tangent.time_error / tangent.span.width() : 0;
    turn.error = (off < 1 ? 1.6 * off : kFullTurn) +
                 (8 * kEps + std::min(shift, 1.0)) * (turn.rate + turn.acceleration);
    if (points.size() > 1) turn.direction = std::move(tangent.direction);
    append(std::move(turn), yaw);
  }

  // Fills the time since the last piece, which may be none, with the turn that is due. A jump that
  // the two pieces' errors explain is added to those instead.
  void append(Turn turn, double yaw) {
    const double since = turns_.empty() ? domain_.lower : turns_.back().span.upper;
    const Interval wait{since, turn.span.lower};
    double jump = turns_.empty() ? 0 : std::remainder(yaw - last_yaw_, kFullTurn);
    if (std::abs(jump) > EIGEN_PI - kHalfTurnTolerance) jump += std::copysign(kFullTurn, jump);
    const double rounding = 16 * kEps * (1 + std::abs(last_yaw_));
    const double errors = turns_.empty() ? 0 : std::min(turns_.back().error + turn.error, 1e-11);
    if (wait.width() > 0 || std::abs(jump) > rounding + errors) {
      turns_.push_back(Turn::aboutZ(wait, yaw - jump, jump));
      turns_.back().error += rounding + errors;
    } else {
      turn.error += std::abs(jump);
    }
    last_yaw_ = turn.angle(1) + (turn.direction.empty() ? yaw : 0);
    turns_.push_back(std::move(turn));
  }

  Interval domain_;
  std::vector<Turn> turns_;
  double last_yaw_ = 0;  // At the end of the last turn.
};

}  // namespace

Orientation::Shared makeHeading(const Curve& path) {
  HeadingBuilder builder(path.domain());
  for (Tangent& tangent : tangentsOf(path)) builder.add(std::move(tangent));
  return makeTurns(std::move(builder).finish());
}

}  // namespace fcl_curves::detail
