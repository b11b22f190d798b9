#pragma once

#include <Eigen/Core>

namespace fcl_curves {

/// The closed interval [lower, upper].
struct Interval {
  double lower = 0;
  double upper = 0;

  double width() const { return upper - lower; }
  double middle() const { return lower + 0.5 * (upper - lower); }
};

/// The arc-length ellipsoid around the arc of a curve psi over a span [a, b].
///
/// The contract, for every unit vector n and every s in [0, 1]:
///
///     |n . (psi(a + s (b - a)) - ((1 - s) start + s end))|
///         <= sqrt(s (1 - s) n' spread n) + error + slack
///
/// With h = b - a, any symmetric matrix at or above h times the integral of (psi' - chord / h)
/// (psi' - chord / h)' is such a spread. Rounding in `spread` of up to 32 epsilon of its diagonal
/// is allowed for by the library.
struct Enclosure {
  Eigen::Vector3d start;   ///< Within `error` of psi(a). Always finite.
  Eigen::Vector3d end;     ///< Within `error` of psi(b). Always finite.
  Eigen::Matrix3d spread;  ///< How far the arc strays from its chord, squared, per direction.
  double error = 0;        ///< Rounding: the part of the bound that a shorter span does not remove.
  double slack = 0;        ///< Any further radius. Infinity means "no bound here; split the span".

  /// The ellipsoid's centre.
  Eigen::Vector3d center() const { return 0.5 * (start + end); }

  /// Returns w with |n . (psi(t) - center())| <= w on the whole span, for a unit n.
  double halfWidth(const Eigen::Vector3d& n) const;
};

/// An absolutely continuous curve psi: domain -> R^3. Curves are immutable, so threads share them
/// freely.
///
/// To add a curve of your own, override domain(), point() and one of squaredSpeedIntegral(),
/// speedBound() and enclose(). Every answer rests on the bound that you state there, so test it
/// with findCurveFault (curves/check.h).
///
/// The library's curves throw std::out_of_range for a parameter or span outside the domain.
class Curve {
 public:
  virtual ~Curve();

  /// The parameter range: finite, and possibly a single value.
  virtual Interval domain() const = 0;

  /// psi(t), in the curve's own frame.
  virtual Eigen::Vector3d point(double t) const = 0;

  /// psi'(t); at a corner, the derivative just after t. No bound depends on it. The default is a
  /// finite difference of point().
  virtual Eigen::Vector3d derivative(double t) const;

  /// An upper bound on the arc length over `span`: u = sqrt(h * integral of psi' . psi'), or
  /// less where a family knows better. It is infinite where that integral is.
  virtual double arcLengthBound(Interval span) const;

  /// Encloses the arc over `span`, which may have zero width. The default is the round ellipsoid
  /// with foci at the arc's ends and major axis sqrt(h * squaredSpeedIntegral(span)).
  virtual Enclosure enclose(Interval span) const;

  /// Where a search should cut `span`: at a joint between pieces, or else in the middle (the
  /// default). It affects speed only.
  virtual double splitPoint(Interval span) const;

 protected:
  /// At least the integral of psi' . psi' over `span`. A difference of antiderivative values will
  /// do: the library allows for an error of 64 epsilon of the integral over the whole domain. The
  /// default is span.width() * speedBound(span)^2.
  virtual double squaredSpeedIntegral(Interval span) const;

  /// At least |psi'(t)| for every t in `span`. The default throws std::logic_error.
  virtual double speedBound(Interval span) const;

  /// At least the distance from point(t) to the exact psi(t). The default, 64 epsilon of the sum of
  /// |point(t)|, the curve's length and |t| times its mean speed, suits short formulas.
  virtual double pointError(double t) const;
};

}  // namespace fcl_curves
