#include "curve/piecewise.h"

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

void Piecewise::prepare() const {
  prepared_.run([this] {
    joints_.assign(pieceCount(), {breaks_.back(), 0});
    for (std::size_t i = 0; i + 1 < pieceCount(); ++i) {
      const Enclosure end = enclosePiece(i, {1, 1});
      const Enclosure next = enclosePiece(i + 1, {0, 0});
      const double gap = magnitude(next.start - end.end);
      const double early = std::min(std::nextafter(breaks_[i + 1], -kInfinity),
                                    breaks_[i + 1] - kEps * (breaks_[i + 1] - breaks_[i]));
      // A gap at the level of rounding counts as rounding, as does one with no time for a bridge.
      const bool bridged = gap > 2 * (end.error + next.error) && early > breaks_[i];
      joints_[i] = {bridged ? early : breaks_[i + 1], gap * (1 + 4 * kEps) + next.error};
    }
    if (pieceCount() > kMaxUnstored) {
      tree_.resize(pieceCount() / 2 + 1);
      buildTree(0, pieceCount());
    }
  });
}

Enclosure Piecewise::buildTree(std::size_t begin, std::size_t end) const {
  if (end - begin <= kMaxUnstored) return encloseRange(begin, end, {breaks_[begin], breaks_[end]});
  const std::size_t middle = middleOf(begin, end);
  return tree_[middle / 2] = concatenate(buildTree(begin, middle), breaks_[middle] - breaks_[begin],
                                         buildTree(middle, end), breaks_[end] - breaks_[middle]);
}

std::size_t Piecewise::pieceAt(double t) const {
  return std::upper_bound(breaks_.begin() + 1, breaks_.end() - 1, t) - breaks_.begin() - 1;
}

std::size_t Piecewise::lastPieceOf(Interval span, std::size_t first) const {
  if (span.upper <= breaks_[first + 1]) return first;
  return std::lower_bound(breaks_.begin() + first + 1, breaks_.end(), span.upper) -
         breaks_.begin() - 1;
}

// Two subtractions and a division: a relative error below 2 kEps, however large the times are.
double Piecewise::clock(std::size_t piece, double t) const {
  return std::min((t - breaks_[piece]) / (joints_[piece].arrival - breaks_[piece]), 1.0);
}

Eigen::Vector3d Piecewise::point(double t) const {
  t = inDomain(domain(), t);
  prepare();
  const std::size_t piece = pieceAt(t);
  if (t > joints_[piece].arrival) return encloseBridge(piece, {t, t}).start;
  return piecePoint(piece, clock(piece, t));
}

Eigen::Vector3d Piecewise::derivative(double t) const {
  t = inDomain(domain(), t);
  prepare();
  const std::size_t piece = pieceAt(t);
  return pieceDerivative(piece, clock(piece, t)) / (joints_[piece].arrival - breaks_[piece]);
}

double Piecewise::arcLengthBound(Interval span) const {
  span = inDomain(domain(), span);
  if (span.width() == 0) return 0;
  prepare();
  const std::size_t first = pieceAt(span.lower);
  const std::size_t last = lastPieceOf(span, first);
  double integral = 0;
  double gaps = 0;
  for (std::size_t i = first; i <= last; ++i) {
    // Widened by the clock's rounding.
    const Interval u{clock(i, std::max(span.lower, breaks_[i])) * (1 - 3 * kEps),
                     std::min(clock(i, span.upper) * (1 + 3 * kEps), 1.0)};
    integral += pieceSquaredSpeedIntegral(i, u) / (joints_[i].arrival - breaks_[i]);
    if (span.upper > joints_[i].arrival || span.upper == breaks_[i + 1]) {
      gaps += joints_[i].gap + enclosePiece(i, {1, 1}).error;
    }
  }
  return (std::sqrt(span.width() * integral) + gaps) *
         (1 + static_cast<double>(last - first + 4) * kEps);
}

Enclosure Piecewise::enclose(Interval span) const {
  span = inDomain(domain(), span);
  prepare();
  const std::size_t first = pieceAt(span.lower);
  if (span.upper <= breaks_[first + 1]) return encloseInPiece(first, span);
  return encloseRange(0, pieceCount(), span);
}

// `span` has positive width and lies within the pieces from `begin` up to `end`.
Enclosure Piecewise::encloseRange(std::size_t begin, std::size_t end, Interval span) const {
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

Enclosure Piecewise::encloseInPiece(std::size_t piece, Interval span) const {
  const Joint& joint = joints_[piece];
  const bool on_bridge = span.upper > joint.arrival;
  if (on_bridge && span.lower >= joint.arrival) return encloseBridge(piece, span);

  Enclosure arc = enclosePiece(piece, {clock(piece, span.lower), clock(piece, span.upper)});
  if (on_bridge) {
    // The piece's arc on a clock that runs on over the bridge. The bridge stays within the gap of
    // that arc's end, and moving the end to the bridge moves the chord by no more than the gap.
    const Enclosure bridge = encloseBridge(piece, {joint.arrival, span.upper});
    const double retimed = retime(arc, (span.upper - joint.arrival) / span.width()).error;
    arc.slack += retimed + 2 * (joint.gap + bridge.error);
    arc.error = std::max(arc.error, bridge.error);
    arc.end = bridge.end;
  } else if (span.upper == breaks_[piece + 1]) {
    // The curve's value at the break is the next piece's start.
    arc.error += joint.gap;
  }
  return arc;
}

Enclosure Piecewise::encloseBridge(std::size_t piece, Interval span) const {
  const Enclosure from = enclosePiece(piece, {1, 1});
  const Enclosure to = enclosePiece(piece + 1, {0, 0});
  const double arrival = joints_[piece].arrival;
  const auto at = [&](double t) -> Eigen::Vector3d {
    return from.end + (t - arrival) / (breaks_[piece + 1] - arrival) * (to.start - from.end);
  };
  const double rounding = 4 * kEps * (magnitude(from.end) + magnitude(to.start));
  return {at(span.lower), at(span.upper), Eigen::Matrix3d::Zero(),
          std::max(from.error, to.error) + rounding, 0};
}

double Piecewise::splitPoint(Interval span) const {
  span = inDomain(domain(), span);
  prepare();
  const std::size_t first = pieceAt(span.lower);
  const std::size_t last = lastPieceOf(span, first);
  if (first == last) {
    const double arrival = joints_[first].arrival;
    if (span.lower < arrival && arrival < span.upper) return arrival;
    const Interval u{clock(first, span.lower), clock(first, span.upper)};
    const double cut = pieceSplitPoint(first, u);
    return cut == u.middle() ? span.middle() : breaks_[first] + cut * (arrival - breaks_[first]);
  }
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

double Piecewise::pieceSplitPoint(std::size_t /*piece*/, Interval u) const { return u.middle(); }

}  // namespace fcl_curves::detail
