#pragma once

#include "fcl_curves/curve.h"
#include "math/rounding.h"

// Ways to make one Enclosure from others. Each keeps the contract stated at Enclosure, its own
// rounding included.

namespace fcl_curves::detail {

/// Entry (i, j) of a spread S is at most sqrt(S_ii S_jj), so relative errors d in the entries, or
/// in evaluating n' S n, change the form by at most 3 d sum(n_i^2 S_ii). Scaling the diagonal by
/// this factor covers d = 64 kEps, and keeps a flat curve's ellipsoid flat.
inline constexpr double kDiagonalInflation = 1 + 192 * kEps;

/// A curve that stays within `error` of `point`.
Enclosure enclosePoint(const Eigen::Vector3d& point, double error);

/// At least the distance between the arc and its chord, at equal parameters.
double deviation(const Enclosure& arc);

/// At least the distance between any two points of the arc or of its chord.
double diameter(const Enclosure& arc);

/// Returns S with sqrt(n' S n) >= sqrt(n' a n) + sqrt(n' b n) for all n.
Eigen::Matrix3d addSpreads(const Eigen::Matrix3d& a, const Eigen::Matrix3d& b);

/// The spread of a C1 arc over a span of `width` on which every component of psi'' lies within
/// `radius` of `center`.
Eigen::Matrix3d spreadFromAcceleration(double width, const Eigen::Vector3d& center,
                                       const Eigen::Vector3d& radius);

/// Encloses two arcs, the second following the first, over spans of the given widths. The end of
/// one need not be the start of the other.
Enclosure concatenate(const Enclosure& first, double first_width, const Enclosure& second,
                      double second_width);

/// Encloses the same arc when it is traversed on a slightly different clock: where the arc's own
/// clock reads the fraction s of its span, the new one reads within `shift` of s, and the new
/// span's ends lie within `shift` of the old ones.
Enclosure retime(const Enclosure& arc, double shift);

/// Encloses the curve t -> psi(t + offset) over `span`, for a `curve` that is defined there up to
/// the rounding of the sum.
Enclosure encloseShifted(const Curve& curve, Interval span, double offset);

/// At least |linear * x| for every unit x.
double largestStretch(const Eigen::Matrix3d& linear);

/// Encloses linear * psi + translation, for any matrix.
Enclosure transform(const Enclosure& arc, const Eigen::Matrix3d& linear,
                    const Eigen::Vector3d& translation);

/// Encloses the difference of two curves over the same span.
Enclosure subtract(const Enclosure& a, const Enclosure& b);

}  // namespace fcl_curves::detail
