#include "curve/piecewise.h"

#include <algorithm>

#include "curve/domain.h"
#include "curve/enclosure_algebra.h"

namespace fcl_curves::detail {

void Piecewise::preparePieces() const {
  joints_.assign(pieceCount(), {domain().upper, 0});
  for (std::size_t i = 0; i + 1 < pieceCount(); ++i) {
    const Enclosure end = enclosePiece(i, {1, 1});
    const Enclosure next = enclosePiece(i + 1, {0, 0});
    joints_[i] = {arrivalBeforeGap(spanOf(i), end, next), gapBetween(end, next)};
  }
}

// Two subtractions and a division: a relative error below 2 kEps, however large the times are.
double Piecewise::clock(std::size_t piece, double t) const {
  return std::min((t - spanOf(piece).lower) / (joints_[piece].arrival - spanOf(piece).lower), 1.0);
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
  return pieceDerivative(piece, clock(piece, t)) / (joints_[piece].arrival - spanOf(piece).lower);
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
    const Interval u{clock(i, std::max(span.lower, spanOf(i).lower)) * (1 - 3 * kEps),
                     std::min(clock(i, span.upper) * (1 + 3 * kEps), 1.0)};
    integral += pieceSquaredSpeedIntegral(i, u) / (joints_[i].arrival - spanOf(i).lower);
    if (span.upper > joints_[i].arrival || span.upper == spanOf(i).upper) gaps += joints_[i].gap;
  }
  return (std::sqrt(span.width() * integral) + gaps) *
         (1 + static_cast<double>(last - first + 4) * kEps);
}

std::vector<Tangent> Piecewise::tangents() const {
  prepare();
  std::vector<Tangent> all;
  all.reserve(pieceCount());
  for (std::size_t i = 0; i < pieceCount(); ++i) {
    all.emplace_back(pieceTangent(i)).time_error += spanOf(i).upper - joints_[i].arrival;
  }
  return all;
}

double Piecewise::jerk(Interval span) const {
  prepare();
  const std::size_t piece = pieceAt(span.lower);
  if (span.upper > joints_[piece].arrival) return kInfinity;
  return pieceJerk(piece, {clock(piece, span.lower), clock(piece, span.upper)});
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
  } else if (span.upper == spanOf(piece).upper) {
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
    return from.end + (t - arrival) / (spanOf(piece).upper - arrival) * (to.start - from.end);
  };
  const double rounding = 4 * kEps * (magnitude(from.end) + magnitude(to.start));
  return {at(span.lower), at(span.upper), Eigen::Matrix3d::Zero(),
          std::max(from.error, to.error) + rounding, 0};
}

double Piecewise::splitInPiece(std::size_t piece, Interval span) const {
  const double arrival = joints_[piece].arrival;
  return span.lower < arrival && arrival < span.upper ? arrival : span.middle();
}

}  // namespace fcl_curves::detail
