#include <vector>

#include "curve/domain.h"
#include "curve/enclosure_algebra.h"
#include "curve/interval_arithmetic.h"
#include "fcl_curves/detail/jet.h"
#include "math/require.h"

namespace fcl_curves::detail {
namespace {

constexpr std::string_view kWho = "makeFormulaCurve";

using Jets = std::array<Jet, 3>;

bool isBounded(Interval x) { return isFinite(x.lower) && isFinite(x.upper); }

bool hasValues(const Jets& jets) {
  return isBounded(jets[0].value) && isBounded(jets[1].value) && isBounded(jets[2].value);
}

class FormulaCurve final : public Curve {
 public:
  FormulaCurve(JetFormula formula, Interval domain)
      : formula_(std::move(formula)), domain_(domain) {
    requireFiniteValues();
  }

  Interval domain() const override { return domain_; }

  Eigen::Vector3d point(double t) const override { return encloseAt(inDomain(domain_, t)).start; }

  Eigen::Vector3d derivative(double t) const override {
    t = inDomain(domain_, t);
    const Jets jets = over({t, t});
    const Eigen::Vector3d slope(jets[0].first.middle(), jets[1].first.middle(),
                                jets[2].first.middle());
    return slope.allFinite() ? slope : Curve::derivative(t);
  }

  double arcLengthBound(Interval span) const override {
    span = inDomain(domain_, span);
    return std::sqrt(span.width() * squaredSpeedIntegral(span)) * (1 + 2 * kEps);
  }

  // Each coordinate takes the best of three bounds on its distance from the chord: h^2 |x''| / 8,
  // h r / 2 for a range of x' of radius r, and the width of the range of x. For the second, x'
  // varies about its mean no more than about the middle of its range, and by Cauchy-Schwarz
  // (sum |n_i| r_i)^2 <= sum(r) sum(n_i^2 r_i). The chord's computed ends add `error`.
  Enclosure enclose(Interval span) const override {
    span = inDomain(domain_, span);
    Enclosure arc = encloseAt(span.lower);
    const double h = span.width();
    if (h == 0) return arc;
    const Enclosure last = encloseAt(span.upper);
    arc.end = last.end;
    arc.error = std::max(arc.error, last.error);

    const auto orInfinity = [](double bound) { return bound <= kHuge ? bound : kInfinity; };
    Eigen::Vector3d center = Eigen::Vector3d::Zero();
    Eigen::Vector3d radius = Eigen::Vector3d::Zero();
    Eigen::Vector3d drift = Eigen::Vector3d::Zero();
    const Jets jets = over(span);
    for (int i = 0; i < 3; ++i) {
      const Jet& x = jets[i];
      if (!isDefined(x.value)) {
        arc.slack = kInfinity;
        continue;
      }
      const double by_second = orInfinity(h * largestMagnitude(x.second) * h / 8);
      const double by_first = orInfinity(h * radiusOf(x.first) / 2);
      if (x.value.width() < std::min(by_first, by_second)) {
        arc.slack += x.value.width() * (1 + 4 * kEps);
      } else if (by_first < by_second) {
        drift[i] = 2 * by_first * (1 + 4 * kEps);
      } else if (by_second < kInfinity) {
        // On the span's own clock, where no square can underflow. Both products round.
        center[i] = h * x.second.middle() * h;
        radius[i] = h * radiusOf(x.second) * h + 16 * kEps * by_second;
      } else {
        arc.slack = kInfinity;
      }
    }
    arc.spread =
        addSpreads(spreadFromAcceleration(1, center, radius), (drift.sum() * drift).asDiagonal());
    return arc;
  }

 private:
  Jets over(Interval span) const {
    Jet t(0);
    t.value = span;
    t.first = {1, 1};
    t.varies = true;
    return formula_(t);
  }

  Enclosure encloseAt(double t) const {
    const Jets jets = formula_(Jet(t));
    if (!hasValues(jets)) {
      refuse(kWho, "the formula was finite and now is not, at t = " + toText(t));
    }
    return enclosePoint(
        {jets[0].value.middle(), jets[1].value.middle(), jets[2].value.middle()},
        (radiusOf(jets[0].value) + radiusOf(jets[1].value) + radiusOf(jets[2].value)) *
            (1 + 2 * kEps));
  }

  double squaredSpeedIntegral(Interval span) const override { return integrate(span, 0); }

  // On a part, the integral of x'^2 is (chord^2 + (h r)^2) / h at most, with r as in enclose(), and
  // h max x'^2 at most. Parts are halved while the derivative varies much on them. Rounding: every
  // term is positive, and passes through fewer than 32 operations.
  double integrate(Interval span, int depth) const {
    constexpr int kMaxDepth = 10;
    const double h = span.width();
    if (h == 0) return 0;
    const Jets jets = over(span);
    double speed = 0;
    double variation = 0;
    for (const Jet& x : jets) {
      speed += square(largestMagnitude(x.first));
      variation += square(radiusOf(x.first));
    }
    if (depth < kMaxDepth && !(variation <= 1e-3 * speed)) {
      return integrate({span.lower, span.middle()}, depth + 1) +
             integrate({span.middle(), span.upper}, depth + 1);
    }
    if (!hasValues(jets) || std::isnan(speed)) return kInfinity;
    const Enclosure first = encloseAt(span.lower);
    const Enclosure last = encloseAt(span.upper);
    const double chord = (last.end - first.start).norm() + first.error + last.error;
    return h * std::min(speed, square(chord / h) + variation) * (1 + 16 * kEps);
  }

  // Halves the domain until every part has finite values. Zero, where most poles are, is cut first.
  void requireFiniteValues() const {
    constexpr int kMaxParts = 200'000;
    std::vector<Interval> open = {domain_};
    for (int parts = 0; !open.empty(); ++parts) {
      const Interval span = open.back();
      open.pop_back();
      if (hasValues(over(span))) continue;
      const double cut = span.lower < 0 && span.upper > 0 ? 0 : span.middle();
      for (const double t : {span.lower, cut, span.upper}) {
        if (hasValues(formula_(Jet(t)))) continue;
        refuse(kWho, "the formula is not finite (at most 1e50 in magnitude) at t = " + toText(t));
      }
      if (parts > kMaxParts || cut == span.lower || cut == span.upper) {
        refuse(kWho,
               "the formula is not finite, or cannot be shown to be, near t = " + toText(cut));
      }
      open.push_back({cut, span.upper});
      open.push_back({span.lower, cut});
    }
  }

  JetFormula formula_;
  Interval domain_;
};

}  // namespace

std::shared_ptr<const Curve> makeJetCurve(JetFormula formula, Interval domain) {
  requireInterval(kWho, "the domain", domain);
  return std::make_shared<FormulaCurve>(std::move(formula), domain);
}

}  // namespace fcl_curves::detail
