#include "fcl_curves/curves/combinations.h"

#include <algorithm>

#include "curve/domain.h"
#include "curve/enclosure_algebra.h"
#include "curve/interval_arithmetic.h"
#include "curve/piecewise_bezier.h"
#include "math/require.h"

namespace fcl_curves {
namespace {

using detail::kEps;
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

class SubCurve final : public Curve, public Nesting {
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

 private:
  double within(double t) const { return detail::inDomain(span_, t); }
  Interval within(Interval span) const { return detail::inDomain(span_, span); }

  Shared curve_;
  Interval span_;
};

class AffineImage final : public Curve, public Nesting {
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

 private:
  Shared curve_;
  Eigen::Matrix3d linear_;
  Eigen::Vector3d translation_;
};

// A piece of a joined curve: t -> curve(t + offset), held at the ends of the curve's domain.
struct Part {
  Shared curve;
  double offset = 0;
  double gap = 0;  // At least the distance from its end to the next part's start.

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

class JoinedCurve final : public detail::PieceTree, public Nesting {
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
    return part.curve->point(part.own(t));
  }

  Eigen::Vector3d derivative(double t) const override {
    t = detail::inDomain(domain(), t);
    const Part& part = parts_[pieceAt(t)];
    return part.curve->derivative(part.own(t));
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

 private:
  Enclosure encloseInPiece(std::size_t piece, Interval span) const override {
    const Part& part = parts_[piece];
    Enclosure arc = detail::encloseShifted(*part.curve, span, part.offset);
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
// the part's last instant, so its error also covers what the part would have done in that time.
Part makeBridge(const Part& part, Interval span, const Enclosure& next) {
  const Enclosure rest = part.curve->enclose(part.own(span));
  const double error = std::max(detail::diameter(rest), next.error);
  return {std::make_shared<detail::PiecewiseBezier>(std::vector{span.lower, span.upper}, 1,
                                                    std::vector{rest.start, next.start},
                                                    std::vector{error})};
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
  const auto* part = dynamic_cast<const SubCurve*>(curve.get());
  return std::make_shared<SubCurve>(part != nullptr ? part->whole() : std::move(curve), span);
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
