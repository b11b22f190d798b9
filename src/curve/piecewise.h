#pragma once

#include <cstddef>
#include <vector>

#include "curve/jerk.h"
#include "curve/piece_tree.h"
#include "curve/tangents.h"

namespace fcl_curves::detail {

/// The core of the piecewise families. Each piece runs on its own clock u in [0, 1].
///
/// Where a piece ends away from the next one's start, a straight bridge joins the two during the
/// last unit in the last place of the piece's time.
class Piecewise : public PieceTree, public HasTangents, public HasJerk {
 public:
  Eigen::Vector3d point(double t) const final;
  Eigen::Vector3d derivative(double t) const final;
  /// u of the pieces, plus the lengths of the bridges.
  double arcLengthBound(Interval span) const override;
  /// A bridge keeps the direction of the piece before it.
  std::vector<Tangent> tangents() const final;
  double jerk(Interval span) const final;

 protected:
  /// See PieceTree for `breaks`.
  explicit Piecewise(std::vector<double> breaks) : PieceTree(std::move(breaks)) {}

  virtual Eigen::Vector3d piecePoint(std::size_t piece, double u) const = 0;
  /// The derivative by u.
  virtual Eigen::Vector3d pieceDerivative(std::size_t piece, double u) const = 0;
  /// At least the integral over `u` of the squared derivative by u.
  virtual double pieceSquaredSpeedIntegral(std::size_t piece, Interval u) const = 0;
  /// Must allow for a relative error of 2 kEps in each end of `u`.
  virtual Enclosure enclosePiece(std::size_t piece, Interval u) const = 0;
  /// Over the span of the piece.
  virtual Tangent pieceTangent(std::size_t piece) const = 0;
  /// See jerk.h. Must allow for the same errors as enclosePiece().
  virtual double pieceJerk(std::size_t piece, Interval u) const = 0;

 private:
  /// How a piece meets the next.
  struct Joint {
    double arrival;  ///< The parameter at u = 1. It is before the next break if there is a bridge.
    double gap;      ///< At least the distance from the piece's end to the next one's start.
  };

  void preparePieces() const final;
  Enclosure encloseInPiece(std::size_t piece, Interval span) const final;
  double splitInPiece(std::size_t piece, Interval span) const final;
  double clock(std::size_t piece, double t) const;
  Enclosure encloseBridge(std::size_t piece, Interval span) const;

  mutable std::vector<Joint> joints_;
};

}  // namespace fcl_curves::detail
