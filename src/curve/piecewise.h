#pragma once

#include <cstddef>
#include <vector>

#include "fcl_curves/curve.h"
#include "fcl_curves/detail/once.h"

namespace fcl_curves::detail {

/// The core of every curve made of pieces. Each piece runs on its own clock u in [0, 1].
///
/// A tree of enclosures over the pieces, built at first use, makes the cost of a span logarithmic
/// in their number. Where a piece ends away from the next one's start, a straight bridge joins the
/// two during the last unit in the last place of the piece's time.
class Piecewise : public Curve {
 public:
  Interval domain() const final { return {breaks_.front(), breaks_.back()}; }
  Eigen::Vector3d point(double t) const final;
  Eigen::Vector3d derivative(double t) const final;
  /// u of the pieces, plus the lengths of the bridges.
  double arcLengthBound(Interval span) const override;
  Enclosure enclose(Interval span) const final;
  double splitPoint(Interval span) const final;

 protected:
  /// Piece i runs from breaks[i] to breaks[i + 1]. The caller has checked that there are at least
  /// two breaks and that they are finite and strictly increasing.
  explicit Piecewise(std::vector<double> breaks) : breaks_(std::move(breaks)) {}

  virtual Eigen::Vector3d piecePoint(std::size_t piece, double u) const = 0;
  /// The derivative by u.
  virtual Eigen::Vector3d pieceDerivative(std::size_t piece, double u) const = 0;
  /// At least the integral over `u` of the squared derivative by u.
  virtual double pieceSquaredSpeedIntegral(std::size_t piece, Interval u) const = 0;
  /// Must allow for a relative error of 2 kEps in each end of `u`.
  virtual Enclosure enclosePiece(std::size_t piece, Interval u) const = 0;
  /// Where to cut a span inside one piece, on the piece's clock. The default is the middle.
  virtual double pieceSplitPoint(std::size_t piece, Interval u) const;

 private:
  /// How a piece meets the next.
  struct Joint {
    double arrival;  ///< The parameter at u = 1. It is before the next break if there is a bridge.
    double gap;  ///< At least the distance from the piece's computed end to the next true start.
  };

  void prepare() const;
  Enclosure buildTree(std::size_t begin, std::size_t end) const;
  std::size_t pieceCount() const { return breaks_.size() - 1; }
  std::size_t pieceAt(double t) const;
  std::size_t lastPieceOf(Interval span, std::size_t first) const;
  double clock(std::size_t piece, double t) const;
  Enclosure encloseRange(std::size_t begin, std::size_t end, Interval span) const;
  Enclosure encloseInPiece(std::size_t piece, Interval span) const;
  Enclosure encloseBridge(std::size_t piece, Interval span) const;

  std::vector<double> breaks_;
  Once prepared_;
  mutable std::vector<Joint> joints_;
  mutable std::vector<Enclosure> tree_;
};

}  // namespace fcl_curves::detail
