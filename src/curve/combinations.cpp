#include "fcl_curves/curves/combinations.h"

#include <algorithm>
#include <utility>

#include "curve/domain.h"
#include "curve/enclosure_algebra.h"
#include "curve/interval_arithmetic.h"
#include "curve/piecewise_bezier.h"
#include "math/require.h"

namespace fcl_curves {
namespace {

using detail::kEps;
using detail::Tangent;
using Shared = std::shared_ptr<const Curve>;

// Bounds the stack and the time that one enclosure of a combination takes.
class Nesting {
 public:
  Nesting(std::string_view who, int depth) : depth_(depth) {
    if (depth > 1000) detail::refuseValue(who, "the depth of nesting", depth, "at most 1000");
  }

  static int depthOf(const Curve& curve) {
    const auto* nested = dynamic_cast<const Nesting*>(&curve);
    return nested != nullptr ? nested->depth_ : 0;
  }

 private:
  int depth_;
};

void requireCurve(std::string_view who, const std::string& name, const Shared& curve) {
  if (!curve) detail::refuse(who, name + " is null");
  detail::requireInterval(who, "the domain of " + name, curve->domain());
}

class SubCurve final : public Curve,
                       public Nesting,
                       public detail::HasTangents,
                       public detail::HasJerk {
 public:
  SubCurve(Shared curve, Interval span)
      : Nesting("makeSubCurve", depthOf(*curve) + 1), curve_(std::move(curve)), span_(span) {}

  const Shared& whole() const { return curve_; }

  Interval domain() const override { return span_; }
  Eigen::Vector3d point(double t) const override { return curve_->point(within(t)); }
  Eigen::Vector3d derivative(double t) const override { return curve_->derivative(within(t)); }
  double arcLengthBound(Interval span) const override {
    return curve_->arcLengthBound(within(span));
  }
  Enclosure enclose(Interval span) const override { return curve_->enclose(within(span)); }
  double splitPoint(Interval span) const override { return curve_->splitPoint(within(span)); }
  std::vector<Tangent> tangents() const override {
    return detail::tangentsWithin(detail::tangentsOf(*curve_), span_);
  }
  double jerk(Interval span) const override { return detail::jerkOf(*curve_, span); }

 private:
  double within(double t) const { return detail::inDomain(span_, t); }
  Interval within(Interval span) const { return detail::inDomain(span_, span); }

  Shared curve_;
  Interval span_;
};

class AffineImage final : public Curve,
                          public Nesting,
                          public detail::HasTangents,
                          public detail::HasJerk {
 public:
  AffineImage(Shared curve, const Eigen::Affine3d& map)
      : Nesting("makeAffineImage", depthOf(*curve) + 1),
        curve_(std::move(curve)),
        linear_(map.linear()),
        translation_(map.translation()) {}

  Interval domain() const override { return curve_->domain(); }
  Eigen::Vector3d point(double t) const override {
    return linear_ * curve_->point(t) + translation_;
  }
  Eigen::Vector3d derivative(double t) const override { return linear_ * curve_->derivative(t); }
  double arcLengthBound(Interval span) const override {
    const double length = curve_->arcLengthBound(span);
    return linear_.isZero(0) ? 0 : detail::largestStretch(linear_) * length;
  }
  Enclosure enclose(Interval span) const override {
    return detail::transform(curve_->enclose(span), linear_, translation_);
  }
  double splitPoint(Interval span) const override { return curve_->splitPoint(span); }
  std::vector<Tangent> tangents() const override {
    std::vector<Tangent> all = detail::tangentsOf(*curve_);
    for (Tangent& tangent : all) tangent = detail::mappedTangent(std::move(tangent), linear_);
    return all;
  }
  double jerk(Interval span) const override {
    return detail::largestStretch(linear_) * detail::jerkOf(*curve_, span);
  }

 private:
  Shared curve_;
  Eigen::Matrix3d linear_;
  Eigen::Vector3d translation_;
};

// A piece of a joined curve: t -> curve(t + offset), held at the ends of the curve's domain.
struct Part {
  Shared curve;
  double offset = 0;
  double gap = 0;      // At least the distance from its end to the next part's start.
  double skipped = 0;  // For a bridge: how far from its start the part before would have gone on.

  double own(double t) const {
    const Interval domain = curve->domain();
    return std::clamp(t + offset, domain.lower, domain.upper);
  }

  // Holds all of the curve's own parameters over `span`.
  Interval own(Interval span) const {
    const Interval domain = curve->domain();
    return {std::clamp(detail::exactSum(span.lower, offset).lower, domain.lower, domain.upper),
            std::clamp(detail::exactSum(span.upper, offset).upper, domain.lower, domain.upper)};
  }
};

// At least the distance from any point of `arc` to the chord of `line`. The distance to a segment
// is convex, so the ends of the arc's chord decide, and any point of the segment bounds it.
double reachFromChord(const Enclosure& arc, const Enclosure& line) {
  const Eigen::Vector3d chord = line.end - line.start;
  const auto distance = [&](const Eigen::Vector3d& point) {
    const Eigen::Vector3d from_start = point - line.start;
    const double share = from_start.dot(chord) / chord.squaredNorm();
    return detail::magnitude(from_start - (share > 0 ? std::min(share, 1.0) : 0) * chord) +
           4 * kEps * (detail::magnitude(from_start) + detail::magnitude(chord));
  };
  return detail::larger(distance(arc.start), distance(arc.end)) + detail::deviation(arc);
}

// The same for `curve` over `span`, which is cut at a few of its joints.
double reachFromChord(const Curve& curve, Interval span, const Enclosure& line, int cuts) {
  const Enclosure arc = curve.enclose(span);
  const double cut = curve.splitPoint(span);
  if (cuts == 0 || !(span.lower < cut && cut < span.upper) ||
      detail::deviation(arc) <= 4 * arc.error) {
    return reachFromChord(arc, line);
  }
  return detail::larger(reachFromChord(curve, {span.lower, cut}, line, cuts - 1),
                        reachFromChord(curve, {cut, span.upper}, line, cuts - 1));
}

// A shift to larger times can leave a bridge of the part inside a `step` between two neighbouring
// doubles, where no search can cut. The bridge then takes the whole step: the joined curve runs
// along the chord of `arc`, and the slack covers the part's own way, which the slivers at the ends
// leave by at most 2 error. Enclosures of longer spans hold that line too: they hold its ends, and
// the contract's region is convex in time and place.
Enclosure widenBridge(const Part& part, Interval step, Enclosure arc) {
  const double deviation = detail::deviation(arc);
  if (deviation <= 16 * arc.error) return arc;
  const Interval inner{part.own({step.lower, step.lower}).upper,
                       part.own({step.upper, step.upper}).lower};
  if (inner.lower > inner.upper) return arc;
  const double reach = reachFromChord(*part.curve, inner, arc, 3) + 2 * arc.error;
  if (reach < deviation / 4) {
    arc.spread.setZero();
    arc.slack = reach * (1 + 4 * kEps);
  }
  return arc;
}

class JoinedCurve final : public detail::PieceTree,
                          public Nesting,
                          public detail::HasTangents,
                          public detail::HasJerk {
 public:
  JoinedCurve(std::vector<double> breaks, std::vector<Part> parts, std::vector<Shared> curves,
              const Nesting& nesting)
      : PieceTree(std::move(breaks)),
        Nesting(nesting),
        parts_(std::move(parts)),
        curves_(std::move(curves)) {}

  // The curves that were joined, without the bridges.
  const std::vector<Shared>& curves() const { return curves_; }

  Eigen::Vector3d point(double t) const override {
    t = detail::inDomain(domain(), t);
    const Part& part = parts_[pieceAt(t)];
    if (detail::roundingOfSum(t, part.offset) == 0) return part.curve->point(part.own(t));
    return detail::encloseShifted(*part.curve, {t, t}, part.offset).start;
  }

  Eigen::Vector3d derivative(double t) const override {
    t = detail::inDomain(domain(), t);
    const Part& part = parts_[pieceAt(t)];
    const Interval own = part.own({t, t});
    Eigen::Vector3d slope = part.curve->derivative(own.lower);
    if (own.width() == 0) return slope;
    // Between two of the part's doubles, interpolate. Of the changes over this step and over the
    // one before it, the smaller is the one without a corner.
    const double previous = std::nextafter(own.lower, part.curve->domain().lower);
    const Eigen::Vector3d before = slope - part.curve->derivative(previous);
    const Eigen::Vector3d after = part.curve->derivative(own.upper) - slope;
    const double beyond = t + part.offset - own.lower + detail::roundingOfSum(t, part.offset);
    return slope + beyond / own.width() * (before.norm() < after.norm() ? before : after);
  }

  double arcLengthBound(Interval span) const override {
    span = detail::inDomain(domain(), span);
    if (span.width() == 0) return 0;
    const std::size_t first = pieceAt(span.lower);
    const std::size_t last = lastPieceOf(span, first);
    double length = 0;
    for (std::size_t i = first; i <= last; ++i) {
      const Interval piece = spanOf(i);
      const Interval common{std::max(span.lower, piece.lower), std::min(span.upper, piece.upper)};
      length += parts_[i].curve->arcLengthBound(parts_[i].own(common)) +
                (common.upper == piece.upper ? parts_[i].gap : 0);
    }
    return length * (1 + static_cast<double>(last - first + 1) * kEps);
  }

  // A bridge keeps the direction of the curve before it. Rounding: the offset, the shifted times
  // and a bridge each move the end of a span by at most kEps of the times involved.
  std::vector<Tangent> tangents() const override {
    std::vector<Tangent> all;
    auto next = curves_.begin();
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const Part& part = parts_[i];
      const Interval piece = spanOf(i);
      if (part.curve == *next) {
        ++next;
        double from = piece.lower;
        for (Tangent& tangent : detail::tangentsOf(*part.curve)) {
          const double to = std::clamp(tangent.span.upper - part.offset, from, piece.upper);
          if (to == from) continue;
          tangent.span = {std::exchange(from, to), to};
          tangent.time_error += 4 * kEps * (std::abs(piece.lower) + std::abs(piece.upper));
          all.push_back(std::move(tangent));
        }
      }
      if (!all.empty()) all.back().span.upper = piece.upper;
    }
    return all;
  }

  double jerk(Interval span) const override {
    const std::size_t piece = pieceAt(span.lower);
    const Part& part = parts_[piece];
    if (span.upper > spanOf(piece).upper || part.skipped > 0) return detail::kInfinity;
    return detail::shiftedJerk(*part.curve, span, part.offset);
  }

 private:
  Enclosure encloseInPiece(std::size_t piece, Interval span) const override {
    const Part& part = parts_[piece];
    Enclosure arc = detail::encloseShifted(*part.curve, span, part.offset);
    if (span.width() > 0) arc.slack += part.skipped;
    if (part.offset != 0 && span.upper == detail::stepUp(span.lower)) {
      arc = widenBridge(part, span, arc);
    }
    if (span.upper == spanOf(piece).upper) arc.error += part.gap;
    return arc;
  }

  double splitInPiece(std::size_t piece, Interval span) const override {
    const Part& part = parts_[piece];
    const double cut = part.curve->splitPoint(part.own(span)) - part.offset;
    return span.lower < cut && cut < span.upper ? cut : span.middle();
  }

  std::vector<Part> parts_;
  std::vector<Shared> curves_;
};

// The line over `span` from the end of `part` to the start of the next curve. It takes the place of
// the part's last instant, so its slack covers what the part would have done in that time. As
// error, that would spread to every span that holds the bridge, and end searches early.
Part makeBridge(const Part& part, Interval span, const Enclosure& next) {
  const Enclosure rest = detail::encloseShifted(*part.curve, span, part.offset);
  Part bridge{std::make_shared<detail::PiecewiseBezier>(
      std::vector{span.lower, span.upper}, 1, std::vector{rest.start, next.start},
      std::vector{detail::larger(rest.error, next.error)})};
  bridge.skipped = detail::diameter(rest);
  return bridge;
}

}  // namespace

Shared makeJoinedCurve(std::vector<Shared> curves) {
  constexpr std::string_view kWho = "makeJoinedCurve";
  if (curves.empty()) detail::refuse(kWho, "there are no curves");
  std::vector<Shared> flat;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const std::string name = "curve " + std::to_string(i);
    requireCurve(kWho, name, curves[i]);
    if (curves.size() == 1) return curves[0];
    detail::requirePositive(kWho, "the width of the domain of " + name,
                            curves[i]->domain().width());
    if (const auto* joined = dynamic_cast<const JoinedCurve*>(curves[i].get())) {
      detail::requireSize(kWho, flat.size() + joined->curves().size(), 1);
      flat.insert(flat.end(), joined->curves().begin(), joined->curves().end());
    } else {
      flat.push_back(std::move(curves[i]));
    }
  }

  std::vector<double> breaks = {flat[0]->domain().lower};
  std::vector<Part> parts;
  int depth = 0;
  for (std::size_t i = 0; i < flat.size(); ++i) {
    // The offset is rounded down and the end up, so that all of the curve is run through.
    const Interval own = flat[i]->domain();
    Part part{flat[i], detail::exactSum(own.lower, -breaks.back()).lower};
    const Interval span{breaks.back(), detail::exactSum(own.upper, -part.offset).upper};
    detail::requireFinite(kWho, "the parameter at the end", span.upper);
    depth = std::max(depth, 1 + (part.offset == 0 ? 1 : 3) * Nesting::depthOf(*part.curve));
    if (i + 1 < flat.size()) {
      const double start = flat[i + 1]->domain().lower;
      const Enclosure end = part.curve->enclose({own.upper, own.upper});
      const Enclosure next = flat[i + 1]->enclose({start, start});
      const double arrival = detail::arrivalBeforeGap(span, end, next);
      if (arrival < span.upper) {
        parts.push_back(part);
        breaks.push_back(arrival);
        part = makeBridge(part, {arrival, span.upper}, next);
      } else {
        part.gap = detail::gapBetween(end, next);
      }
    }
    parts.push_back(std::move(part));
    breaks.push_back(span.upper);
  }
  return std::make_shared<JoinedCurve>(std::move(breaks), std::move(parts), std::move(flat),
                                       Nesting(kWho, depth));
}

Shared makeSubCurve(Shared curve, Interval span) {
  constexpr std::string_view kWho = "makeSubCurve";
  requireCurve(kWho, "the curve", curve);
  detail::requireInterval(kWho, "the span", span);
  try {
    span = detail::inDomain(curve->domain(), span);
  } catch (const std::out_of_range& outside) {
    detail::refuse(kWho, std::string("the span leaves the domain (") + outside.what() + ")");
  }
  if (const auto* part = dynamic_cast<const SubCurve*>(curve.get())) curve = part->whole();
  return std::make_shared<SubCurve>(std::move(curve), span);
}

Shared makeAffineImage(Shared curve, const Eigen::Affine3d& map) {
  constexpr std::string_view kWho = "makeAffineImage";
  requireCurve(kWho, "the curve", curve);
  for (int column = 0; column < 3; ++column) {
    detail::requireFinite(kWho, "column " + std::to_string(column) + " of the map",
                          Eigen::Vector3d(map.linear().col(column)));
  }
  detail::requireFinite(kWho, "the map's translation", Eigen::Vector3d(map.translation()));
  Shared image = std::make_shared<AffineImage>(std::move(curve), map);
  for (const double t : {image->domain().lower, image->domain().upper}) {
    detail::requireFinite(kWho, "the image of an end of the curve", image->point(t));
  }
  return image;
}

}  // namespace fcl_curves
