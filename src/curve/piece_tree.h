#pragma once

#include <cstddef>
#include <vector>

#include "fcl_curves/curve.h"
#include "fcl_curves/detail/once.h"

namespace fcl_curves::detail {

/// At least the distance from the true end of one arc to the true start of the next.
double gapBetween(const Enclosure& end, const Enclosure& next);

/// When a piece over `span` must end for a bridge to reach the next: about one unit in the last
/// place early. It is span.upper if the gap is at the level of rounding, or if there is no time for
/// a bridge; the gap must then count as error.
double arrivalBeforeGap(Interval span, const Enclosure& end, const Enclosure& next);

/// A curve made of pieces. A tree of enclosures over them, built at first use, makes the cost of a
/// span logarithmic in their number. At a break the curve has the value of the later piece.
class PieceTree : public Curve {
 public:
  Interval domain() const final { return {breaks_.front(), breaks_.back()}; }
  Enclosure enclose(Interval span) const final;
  double splitPoint(Interval span) const final;

 protected:
  /// Piece i runs from breaks[i] to breaks[i + 1]. The caller has checked that there are at least
  /// two breaks and that they are finite and strictly increasing.
  explicit PieceTree(std::vector<double> breaks) : breaks_(std::move(breaks)) {}

  /// Does the work of first use, if that is still to do.
  void prepare() const;
  /// The derived class's part of that work, which comes first.
  virtual void preparePieces() const {}

  /// enclose() and splitPoint() for a span within one piece.
  virtual Enclosure encloseInPiece(std::size_t piece, Interval span) const = 0;
  virtual double splitInPiece(std::size_t piece, Interval span) const = 0;

  std::size_t pieceCount() const { return breaks_.size() - 1; }
  Interval spanOf(std::size_t piece) const { return {breaks_[piece], breaks_[piece + 1]}; }
  std::size_t pieceAt(double t) const;
  /// The last piece that `span` has a part of, given the first.
  std::size_t lastPieceOf(Interval span, std::size_t first) const;

 private:
  Enclosure buildTree(std::size_t begin, std::size_t end) const;
  Enclosure encloseRange(std::size_t begin, std::size_t end, Interval span) const;

  std::vector<double> breaks_;
  Once prepared_;
  mutable std::vector<Enclosure> tree_;
};

}  // namespace fcl_curves::detail
