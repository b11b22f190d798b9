#include "curve/piece_tree.h"

#include <algorithm>

#include "curve/domain.h"
#include "curve/enclosure_algebra.h"

namespace fcl_curves::detail {
namespace {

// The tree halves ranges of pieces, and stores those longer than this. Their middles then lie at
// least two apart, so half the middle is a unique slot.
constexpr std::size_t kMaxUnstored = 3;

std::size_t middleOf(std::size_t begin, std::size_t end) { return begin + (end - begin) / 2; }

}  // namespace

double gapBetween(const Enclosure& end, const Enclosure& next) {
  return (magnitude(next.start - end.end) + end.error + next.error) * (1 + 4 * kEps);
}

double arrivalBeforeGap(Interval span, const Enclosure& end, const Enclosure& next) {
  const double early =
      std::min(std::nextafter(span.upper, -kInfinity), span.upper - kEps * span.width());
  const bool is_rounding = magnitude(next.start - end.end) <= 2 * (end.error + next.error);
  return is_rounding || early <= span.lower ? span.upper : early;
}

void PieceTree::prepare() const {
  prepared_.run([this] {
    preparePieces();
    if (pieceCount() > kMaxUnstored) {
      tree_.resize(pieceCount() / 2 + 1);
      buildTree(0, pieceCount());
    }
  });
}

Enclosure PieceTree::buildTree(std::size_t begin, std::size_t end) const {
  if (end - begin <= kMaxUnstored) return encloseRange(begin, end, {breaks_[begin], breaks_[end]});
  const std::size_t middle = middleOf(begin, end);
  return tree_[middle / 2] = concatenate(buildTree(begin, middle), breaks_[middle] - breaks_[begin],
                                         buildTree(middle, end), breaks_[end] - breaks_[middle]);
}

std::size_t PieceTree::pieceAt(double t) const {
  return std::upper_bound(breaks_.begin() + 1, breaks_.end() - 1, t) - breaks_.begin() - 1;
}

std::size_t PieceTree::lastPieceOf(Interval span, std::size_t first) const {
  if (span.upper <= breaks_[first + 1]) return first;
  return std::lower_bound(breaks_.begin() + first + 1, breaks_.end(), span.upper) -
         breaks_.begin() - 1;
}

Enclosure PieceTree::enclose(Interval span) const {
  span = inDomain(domain(), span);
  prepare();
  const std::size_t first = pieceAt(span.lower);
  if (span.upper <= breaks_[first + 1]) return encloseInPiece(first, span);
  return encloseRange(0, pieceCount(), span);
}

// `span` has positive width and lies within the pieces from `begin` up to `end`.
Enclosure PieceTree::encloseRange(std::size_t begin, std::size_t end, Interval span) const {
  if (end - begin == 1) return encloseInPiece(begin, span);
  const std::size_t middle = middleOf(begin, end);
  if (end - begin > kMaxUnstored && span.lower == breaks_[begin] && span.upper == breaks_[end]) {
    return tree_[middle / 2];
  }
  const double cut = breaks_[middle];
  if (span.upper <= cut) return encloseRange(begin, middle, span);
  if (span.lower >= cut) return encloseRange(middle, end, span);
  return concatenate(encloseRange(begin, middle, {span.lower, cut}), cut - span.lower,
                     encloseRange(middle, end, {cut, span.upper}), span.upper - cut);
}

double PieceTree::splitPoint(Interval span) const {
  span = inDomain(domain(), span);
  prepare();
  const std::size_t first = pieceAt(span.lower);
  const std::size_t last = lastPieceOf(span, first);
  if (first == last) return splitInPiece(first, span);
  // The break that stands highest in the tree, so that the halves are stored ranges.
  std::size_t begin = 0;
  std::size_t end = pieceCount();
  for (;;) {
    const std::size_t middle = middleOf(begin, end);
    if (middle <= first) {
      begin = middle;
    } else if (middle > last) {
      end = middle;
    } else {
      return breaks_[middle];
    }
  }
}

}  // namespace fcl_curves::detail
