#include "fcl_curves/curves/vehicle_paths.h"

#include <complex>

#include "curve/domain.h"
#include "curve/enclosure_algebra.h"
#include "curve/piecewise.h"
#include "fcl_curves/curves/combinations.h"
#include "fcl_curves/curves/trigonometric.h"
#include "math/require.h"
#include "math/sinc.h"

// Points and directions of the plane are complex numbers here. What accumulates along a path does
// so in long double.

namespace fcl_curves {
namespace {

using detail::kEps;
using detail::magnitude;
using Planar = std::complex<double>;
using LongPlanar = std::complex<long double>;

constexpr auto kLongEps = static_cast<double>(std::numeric_limits<long double>::epsilon());

Eigen::Vector3d inSpace(Planar z) { return {z.real(), z.imag(), 0}; }

void requirePose(std::string_view who, const PlanarPose& start) {
  detail::requireFinite(who, "the start's x", start.x);
  detail::requireFinite(who, "the start's y", start.y);
  detail::requireFinite(who, "the start's heading", start.heading);
}

// A place on a path, and the derivative there by signed arc length.
template <typename Real>
struct Motion {
  std::complex<Real> position;
  std::complex<Real> direction;
};

// Where `local`, which is relative to `from`, lies.
template <typename Real>
Motion<Real> follow(const Motion<Real>& from, const Motion<Real>& local) {
  return {from.position + from.direction * local.position, from.direction * local.direction};
}

Motion<double> rounded(const Motion<long double>& motion) {
  return {Planar(motion.position), Planar(motion.direction)};
}

// Encloses a planar arc of unit speed and the given length whose curvature changes linearly. On the
// arc's own clock, psi'' is within half the largest |psi'''| of the mean of its values at the ends;
// those are off by 64 kEps at most. A long arc takes the bound from its speed instead.
Enclosure encloseDrive(const Motion<double>& first, double first_curvature,
                       const Motion<double>& last, double last_curvature, double length) {
  const double first_turn = first_curvature * length;
  const double last_turn = last_curvature * length;
  const double turn = std::max(std::abs(first_turn), std::abs(last_turn));
  Enclosure arc{inSpace(first.position), inSpace(last.position), Eigen::Matrix3d::Zero(), 0, 0};
  if (turn < 2) {
    const Planar mean =
        Planar(0, 0.5 * length) * (first_turn * first.direction + last_turn * last.direction);
    const double radius =
        length * (0.5 * (std::abs(last_turn - first_turn) + turn * turn) + 128 * kEps * turn);
    arc.spread = detail::spreadFromAcceleration(1, inSpace(mean), {radius, radius, 0});
  } else {
    arc.spread.diagonal() << length * length, length * length, 0;
  }
  return arc;
}

// The Fresnel integral of exp(i (curvature s + sharpness s^2 / 2)) from 0 to `length`, by its power
// series. With a = curvature length and b = sharpness length^2, the integrand's terms obey
// (k + 1) c_(k+1) = i (a c_k + b c_(k-1)). For |a|, |b| <= 1 they at least halve every two steps
// from k = 3, so the tail is below epsilon, and their sizes add up to less than e^1.5. That keeps
// the error below 48 epsilon |length|. Unlike the standard integrals C and S, this form stays
// accurate as the sharpness goes to zero.
template <typename Real>
Motion<Real> fresnel(Real curvature, Real sharpness, Real length) {
  const Real a = curvature * length;
  const Real b = sharpness * length * length;
  std::complex<Real> before = 0;
  std::complex<Real> term = 1;
  Motion<Real> sum{1, 1};
  Real share = 1;
  for (int k = 1; k < 4 || std::norm(term) + std::norm(before) >
                               detail::square(std::numeric_limits<Real>::epsilon() / 8);
       ++k) {
    const std::complex<Real> next = (a * term + b * before) * share;
    before = term;
    term = {-next.imag(), next.real()};
    share = Real(1) / static_cast<Real>(k + 1);
    sum.position += term * share;
    sum.direction += term;
  }
  return {sum.position * length, sum.direction};
}

// Evaluates from the nearest of a row of anchors, which lie close enough for the series.
class Clothoid final : public Curve, public detail::HasTangents, public detail::HasJerk {
 public:
  // `reach` holds 0 and the domain, and the curvature on it is at most `largest_curvature`.
  Clothoid(const PlanarPose& start, double curvature, double sharpness, Interval domain,
           Interval reach, double largest_curvature)
      : origin_(start.x, start.y), curvature_(curvature), sharpness_(sharpness), domain_(domain) {
    // A power of two, so that the anchors' parameters and the steps from them are exact.
    const double longest = 1 / std::max(largest_curvature, std::sqrt(std::abs(sharpness)));
    step_ = std::ldexp(1.0, std::ilogb(std::min(longest, std::max(reach.width(), detail::kTiny))));
    first_ = std::lround(reach.lower / step_);
    const long last = std::lround(reach.upper / step_);
    anchors_.resize(last - first_ + 1);

    const LongPlanar heading = std::polar<long double>(1, start.heading);
    double farthest = 0;
    for (const long sense : {-1, 1}) {
      LongPlanar position = 0;
      for (long k = 0; k >= first_ && k <= last; k += sense) {
        const long double s = static_cast<long double>(k) * step_;
        const Motion<long double> anchor{
            position, heading * std::polar(1.0L, s * (curvature + 0.5L * sharpness * s))};
        anchors_[k - first_] = rounded(anchor);
        farthest = std::max(farthest, magnitude(inSpace(Planar(position))));
        if (k == (sense < 0 ? first_ : last)) break;
        const long double length = static_cast<long double>(sense) * step_;
        position =
            follow(anchor, fresnel<long double>(curvature + sharpness * s, sharpness, length))
                .position;
      }
    }
    // Each step errs by its series, by its direction's angle and by its addition. So does the last,
    // half as long and in double, which also adds the origin.
    const double angle = largest_curvature * reach.width() + 1;
    direction_error_ = kLongEps * 8 * angle;
    error_ = static_cast<double>(anchors_.size()) *
                 (step_ * (64 * kLongEps + direction_error_) + kLongEps * farthest) +
             kEps * (32 * step_ + 2 * farthest + 0.5 * magnitude(inSpace(origin_)));
  }

  Interval domain() const override { return domain_; }

  Eigen::Vector3d point(double t) const override {
    return inSpace(motionAt(detail::inDomain(domain_, t)).position);
  }

  Eigen::Vector3d derivative(double t) const override {
    return inSpace(motionAt(detail::inDomain(domain_, t)).direction);
  }

  double arcLengthBound(Interval span) const override {
    return detail::inDomain(domain_, span).width() * (1 + kEps);
  }

  Enclosure enclose(Interval span) const override {
    span = detail::inDomain(domain_, span);
    Enclosure arc = encloseDrive(motionAt(span.lower), curvatureAt(span.lower),
                                 motionAt(span.upper), curvatureAt(span.upper), span.width());
    arc.error = error_ + direction_error_ * span.width();
    return arc;
  }

  std::vector<detail::Tangent> tangents() const override {
    const double length = domain_.width();
    return {{domain_,
             {inSpace(motionAt(domain_.lower).direction)},
             direction_error_ + 64 * kEps,
             0,
             curvatureAt(domain_.lower) * length,
             sharpness_ * length * length}};
  }

  // The third derivative by arc length is the sharpness across the path, and the curvature's square
  // against it.
  double jerk(Interval span) const override {
    const double length = span.width();
    const double turn =
        length * std::max(std::abs(curvatureAt(span.lower)), std::abs(curvatureAt(span.upper)));
    return length * (std::abs(sharpness_) * length * length + turn * turn) * (1 + 16 * kEps);
  }

 private:
  double curvatureAt(double t) const { return std::fma(sharpness_, t, curvature_); }

  Motion<double> motionAt(double t) const {
    const long k = std::lround(t / step_);
    const double s = static_cast<double>(k) * step_;
    Motion<double> motion =
        follow(anchors_[k - first_], fresnel(curvatureAt(s), sharpness_, t - s));
    motion.position += origin_;
    return motion;
  }

  Planar origin_;
  double curvature_;
  double sharpness_;
  Interval domain_;
  double step_;
  long first_;
  std::vector<Motion<double>> anchors_;
  double direction_error_;
  double error_;
};

// A circular arc or a line of signed length, in closed form.
template <typename Real>
Motion<Real> drive(Real curvature, Real length) {
  const Real half = curvature * length / 2;
  const std::complex<Real> turn(std::cos(half), std::sin(half));
  return {length * detail::sinc(half) * turn, turn * turn};
}

class SegmentPath final : public detail::Piecewise {
 public:
  struct Piece {
    Motion<double> start;
    double curvature;
    double length;
  };

  SegmentPath(std::vector<double> breaks, std::vector<Piece> pieces, double error,
              double direction_error)
      : Piecewise(std::move(breaks)),
        pieces_(std::move(pieces)),
        error_(error),
        direction_error_(direction_error) {}

  // The pieces' clocks run at unit speed only up to the rounding of the breaks.
  double arcLengthBound(Interval span) const override {
    return std::max(Piecewise::arcLengthBound(span), span.width() * (1 + kEps));
  }

 private:
  Motion<double> motionAt(std::size_t piece, double u) const {
    return follow(pieces_[piece].start, drive(pieces_[piece].curvature, u * pieces_[piece].length));
  }

  Eigen::Vector3d piecePoint(std::size_t piece, double u) const override {
    return inSpace(motionAt(piece, u).position);
  }

  Eigen::Vector3d pieceDerivative(std::size_t piece, double u) const override {
    return inSpace(pieces_[piece].length * motionAt(piece, u).direction);
  }

  double pieceSquaredSpeedIntegral(std::size_t piece, Interval u) const override {
    return u.width() * detail::square(pieces_[piece].length) * (1 + 4 * kEps);
  }

  // Rounding: the clock, the curvature and the closed form move a point by less than 16 kEps of the
  // length. The directions are off by 4 kEps of the angle, which moves the bound by less again.
  Enclosure enclosePiece(std::size_t piece, Interval u) const override {
    const Piece& whole = pieces_[piece];
    const double length = std::abs(whole.length);
    Enclosure arc = encloseDrive(motionAt(piece, u.lower), whole.curvature,
                                 motionAt(piece, u.upper), whole.curvature, u.width() * length);
    arc.error = error_ + kEps * (24 * length + magnitude(inSpace(whole.start.position)));
    return arc;
  }

  // The way that the vehicle faces, also in reverse.
  detail::Tangent pieceTangent(std::size_t piece) const override {
    const Piece& whole = pieces_[piece];
    return {spanOf(piece),
            {inSpace(whole.start.direction)},
            direction_error_ + 2 * kEps,
            kEps * spanOf(piece).upper,
            whole.curvature * whole.length};
  }

  double pieceJerk(std::size_t piece, Interval u) const override {
    const double length = (u.width() + 4 * kEps) * std::abs(pieces_[piece].length);
    return length * detail::square(pieces_[piece].curvature * length) * (1 + 16 * kEps);
  }

  std::vector<Piece> pieces_;
  double error_;
  double direction_error_;
};

std::shared_ptr<const Curve> makeSegmentPath(std::string_view who, const PlanarPose& start,
                                             double turning_radius,
                                             const std::vector<PathSegment>& segments,
                                             bool may_reverse) {
  requirePose(who, start);
  detail::requirePositive(who, "the turning radius", turning_radius);
  detail::requireFinite(who, "1 / the turning radius", 1 / turning_radius);
  detail::requireSize(who, segments.size(), 1);

  std::vector<double> breaks = {0};
  std::vector<SegmentPath::Piece> pieces;
  Motion<long double> motion{0, std::polar<long double>(1, start.heading)};
  long double distance = 0;
  double direction_error = 4 * kLongEps;
  double error = 0;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const double length = segments[i].length;
    if (!detail::isFinite(length) || (length < 0 && !may_reverse)) {
      detail::requireNonNegative(who, "segment " + std::to_string(i) + "'s length", length);
    }
    const Steering steering = segments[i].steering;
    const long double side = steering == Steering::kLeft    ? 1
                             : steering == Steering::kRight ? -1
                                                            : 0;
    const long double curvature = side / turning_radius;
    distance += std::abs(length);
    if (static_cast<double>(distance) > breaks.back()) {
      breaks.push_back(static_cast<double>(distance));
      const LongPlanar position = LongPlanar(start.x, start.y) + motion.position;
      pieces.push_back(
          {rounded({position, motion.direction}), static_cast<double>(curvature), length});
    } else {
      error += std::abs(length);  // Too short to advance the parameter.
    }
    motion = follow(motion, drive<long double>(curvature, length));
    error += std::abs(length) * direction_error + 16 * kLongEps * breaks.back();
    direction_error += kLongEps * (16 + 2 * std::abs(static_cast<double>(curvature * length)));
  }
  detail::requireFinite(who, "the path's length", breaks.back());
  if (pieces.empty()) {
    // A path of no length still has its heading.
    pieces.push_back({rounded({LongPlanar(start.x, start.y), motion.direction}), 0, 0});
    return makeSubCurve(
        std::make_shared<SegmentPath>(std::vector{0.0, 1.0}, std::move(pieces), 0, direction_error),
        {0, 0});
  }
  // The breaks are rounded, which at unit speed moves a point by no more than they move.
  error += (kEps * breaks.back() + kLongEps * (std::abs(start.x) + std::abs(start.y)));
  return std::make_shared<SegmentPath>(std::move(breaks), std::move(pieces), error,
                                       direction_error);
}

}  // namespace

std::shared_ptr<const Curve> makeCircularArc(const Eigen::Vector2d& center, double radius,
                                             Interval angles) {
  constexpr std::string_view kWho = "makeCircularArc";
  const Eigen::Vector3d origin(center.x(), center.y(), 0);
  detail::requireFinite(kWho, "the center", origin);
  detail::requirePositive(kWho, "the radius", radius);
  detail::requireInterval(kWho, "the range of angles", angles);
  return makeTrigonometricCurve(origin, {{1, {radius, 0, 0}, {0, radius, 0}}}, angles);
}

std::shared_ptr<const Curve> makeClothoid(const PlanarPose& start, double curvature,
                                          double sharpness, Interval domain) {
  constexpr std::string_view kWho = "makeClothoid";
  requirePose(kWho, start);
  detail::requireFinite(kWho, "the curvature", curvature);
  detail::requireFinite(kWho, "the sharpness", sharpness);
  detail::requireInterval(kWho, "the domain", domain);
  const Interval reach{std::min(domain.lower, 0.0), std::max(domain.upper, 0.0)};
  const double largest = std::max(std::abs(std::fma(sharpness, reach.lower, curvature)),
                                  std::abs(std::fma(sharpness, reach.upper, curvature)));
  if (largest * reach.width() > 1e5) {
    detail::refuseValue(kWho, "the length times the largest curvature", largest * reach.width(),
                        "at most 100000");
  }
  return std::make_shared<Clothoid>(start, curvature, sharpness, domain, reach, largest);
}

std::shared_ptr<const Curve> makeReedsSheppPath(const PlanarPose& start, double turning_radius,
                                                const std::vector<PathSegment>& segments) {
  return makeSegmentPath("makeReedsSheppPath", start, turning_radius, segments, true);
}

std::shared_ptr<const Curve> makeDubinsPath(const PlanarPose& start, double turning_radius,
                                            const std::vector<PathSegment>& segments) {
  return makeSegmentPath("makeDubinsPath", start, turning_radius, segments, false);
}

}  // namespace fcl_curves
