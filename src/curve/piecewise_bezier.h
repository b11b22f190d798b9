#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "curve/piecewise.h"

namespace fcl_curves::detail {

/// Collects the arguments of PiecewiseBezier, piece by piece.
struct BezierPieces {
  int degree = 0;
  std::vector<double> breaks;
  std::vector<Eigen::Vector3d> points;
  std::vector<double> errors;

  /// Throws std::invalid_argument, in the name of `who`, for more pieces than the limit allows.
  BezierPieces(std::string_view who, std::size_t piece_count, int piece_degree, double start);

  /// Throws std::invalid_argument, in the name of `who`, for a piece that is not finite.
  std::shared_ptr<const Curve> toCurve(std::string_view who) &&;
};

/// The curve that is within `error` of `point` on the domain [t, t].
std::shared_ptr<const Curve> makeHover(const Eigen::Vector3d& point, double t, double error = 0);

/// Polynomial pieces of one degree in the Bernstein basis: what every polynomial family becomes.
class PiecewiseBezier : public Piecewise {
 public:
  /// `points` holds degree + 1 control points for each piece in turn. errors[i] bounds how far the
  /// polynomial they define lies from the piece that the user meant: the rounding of the change of
  /// basis. See Piecewise for `breaks`.
  PiecewiseBezier(std::vector<double> breaks, int degree, std::vector<Eigen::Vector3d> points,
                  std::vector<double> errors);

 protected:
  Eigen::Vector3d piecePoint(std::size_t piece, double u) const override;
  Eigen::Vector3d pieceDerivative(std::size_t piece, double u) const override;
  double pieceSquaredSpeedIntegral(std::size_t piece, Interval u) const override;
  Enclosure enclosePiece(std::size_t piece, Interval u) const override;
  Tangent pieceTangent(std::size_t piece) const override;
  double pieceJerk(std::size_t piece, Interval u) const override;

 private:
  const Eigen::Vector3d* pointsOf(std::size_t piece) const {
    return &points_[piece * static_cast<std::size_t>(degree_ + 1)];
  }

  int degree_;
  std::vector<Eigen::Vector3d> points_;
  std::vector<double> errors_;
};

}  // namespace fcl_curves::detail
