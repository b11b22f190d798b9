#pragma once

#include <vector>

#include "curve/piecewise.h"

namespace fcl_curves::detail {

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

 private:
  const Eigen::Vector3d* pointsOf(std::size_t piece) const {
    return &points_[piece * static_cast<std::size_t>(degree_ + 1)];
  }

  int degree_;
  std::vector<Eigen::Vector3d> points_;
  std::vector<double> errors_;
};

}  // namespace fcl_curves::detail
