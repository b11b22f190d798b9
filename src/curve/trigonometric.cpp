#include "fcl_curves/curves/trigonometric.h"

#include <complex>
#include <utility>

#include <boost/container/small_vector.hpp>

#include "curve/domain.h"
#include "curve/enclosure_algebra.h"
#include "curve/jerk.h"
#include "curve/tangents.h"
#include "math/require.h"
#include "math/sinc.h"

namespace fcl_curves {
namespace {

using detail::kEps;
using detail::magnitude;
using detail::square;

// Cosine and sine of the exact product frequency * t, within 8 kEps however large it is: the
// product's rounding error is a double too, and the addition theorem puts it back.
std::complex<double> phase(double frequency, double t) {
  const double angle = frequency * t;
  const double rest = std::fma(frequency, t, -angle);
  const double c = std::cos(angle);
  const double s = std::sin(angle);
  if (std::abs(rest) < 1e-8) return {c - rest * s, s + rest * c};
  return {c * std::cos(rest) - s * std::sin(rest), s * std::cos(rest) + c * std::sin(rest)};
}

struct Term : Harmonic {
  // The term's amplitude along n is sqrt(n' A n), with A = size^2 shape.
  double size;
  Eigen::Matrix3d shape;

  explicit Term(const Harmonic& harmonic)
      : Harmonic(harmonic), size(std::hypot(cosine.stableNorm(), sine.stableNorm())) {
    const Eigen::Vector3d a = cosine / size;
    const Eigen::Vector3d b = sine / size;
    shape = a * a.transpose() + b * b.transpose();
  }

  Eigen::Vector3d value(std::complex<double> at) const {
    return at.real() * cosine + at.imag() * sine;
  }
  Eigen::Vector3d slope(std::complex<double> at) const {
    return frequency * (at.real() * sine - at.imag() * cosine);
  }
};

class TrigonometricCurve final : public Curve, public detail::HasTangents, public detail::HasJerk {
 public:
  TrigonometricCurve(const Eigen::Vector3d& center, const std::vector<Harmonic>& harmonics,
                     Interval domain, const Eigen::Vector3d& velocity)
      : center_(center), velocity_(velocity), domain_(domain) {
    for (const Harmonic& harmonic : harmonics) {
      if (harmonic.cosine.isZero(0) && harmonic.sine.isZero(0)) continue;
      size_ += terms_.emplace_back(harmonic).size;
    }
  }

  Interval domain() const override { return domain_; }

  Eigen::Vector3d point(double t) const override {
    t = detail::inDomain(domain_, t);
    Eigen::Vector3d sum = Eigen::Vector3d::Zero();
    for (const Term& term : terms_) sum += term.value(phase(term.frequency, t));
    return line(t) + sum;
  }

  Eigen::Vector3d derivative(double t) const override {
    t = detail::inDomain(domain_, t);
    Eigen::Vector3d sum = velocity_;
    for (const Term& term : terms_) sum += term.slope(phase(term.frequency, t));
    return sum;
  }

  double arcLengthBound(Interval span) const override {
    span = detail::inDomain(domain_, span);
    return std::sqrt(span.width() * squaredSpeedIntegral(span)) * (1 + 2 * kEps);
  }

  // Deviations from the chord add up. Let a term turn by x over the span, with the amplitude A
  // along n. Its deviation is at most sqrt(s (1 - s)) times
  //   x^2 / 4 (|mean of its values at the ends| + A x / 2), from its third derivative;
  //   x^2 / 4 A, from its second; and x A, from its first;
  // and it is never above twice the term's size. The means keep their signs when they are added.
  // By Cauchy-Schwarz, (sum c_k sqrt(n' S_k n))^2 <= sum(c) n' sum(c_k S_k) n.
  //
  // Rounding: for K terms the sum at an end errs by (13 + K / 2) kEps of their sizes, the sum of
  // means moves the bound by half that, and the two additions add kEps of the result.
  Enclosure enclose(Interval span) const override {
    span = detail::inDomain(domain_, span);
    Enclosure arc = detail::enclosePoint(Eigen::Vector3d::Zero(), 0);
    Eigen::Vector3d bend = Eigen::Vector3d::Zero();
    double total = 0;
    for (const Term& term : terms_) {
      const Eigen::Vector3d first = term.value(phase(term.frequency, span.lower));
      const Eigen::Vector3d last = term.value(phase(term.frequency, span.upper));
      arc.start += first;
      arc.end += last;
      const double x = std::abs(term.frequency) * span.width();
      if (x > 16) {
        arc.slack += 2 * term.size;
        continue;
      }
      if (x < 1) bend += 0.125 * x * x * (first + last);
      const double weight = term.size * (x < 1 ? 0.125 * x * x * x : std::min(0.25 * x * x, x));
      total += weight;
      arc.spread += weight * term.shape;
    }
    const auto count = static_cast<double>(terms_.size());
    arc.spread *= total;
    arc.spread.diagonal() *= 1 + (4 * count + 32) * kEps;
    arc.spread = detail::addSpreads(bend * bend.transpose(), arc.spread);
    arc.slack *= 1 + (count + 4) * kEps;
    arc.start += line(span.lower);
    arc.end += line(span.upper);
    arc.error = kEps * ((21 + count) * size_ + std::max(magnitude(arc.start), magnitude(arc.end)));
    return arc;
  }

  // Taylor polynomials of psi', over spans in which no term turns by more than half a radian. The
  // remainder is then below kEps of the terms' speeds, and the coefficients add up to less than
  // twice those. Rounding: K terms and the change of basis err by (48 + K) kEps of that sum.
  std::vector<detail::Tangent> tangents() const override {
    constexpr int kTaylorDegree = 14;
    double fastest = 0;
    double speed = velocity_.norm();
    for (const Term& term : terms_) {
      fastest = std::max(fastest, std::abs(term.frequency));
      speed += std::abs(term.frequency) * term.size;
    }
    const double angle = fastest * domain_.width();
    if (angle > 1e5) {
      detail::refuseValue("RigidMotion", "the angle by which the path's fastest harmonic turns",
                          angle, "at most 100000; give the yaw instead");
    }
    const int count = 1 + static_cast<int>(2.5 * angle);
    std::vector<detail::Tangent> all;
    double from = domain_.lower;
    for (int i = 1; i <= count; ++i) {
      const double to = i == count ? domain_.upper : domain_.lower + domain_.width() * i / count;
      if (fastest * (to - from) > 0.5 || (to <= from && count > 1)) {
        detail::refuse("RigidMotion", "the path's times are too coarse for its harmonics");
      }
      std::vector<Eigen::Vector3d> powers(kTaylorDegree + 1, Eigen::Vector3d::Zero());
      powers[0] = velocity_;
      for (const Term& term : terms_) {
        std::complex<double> at = phase(term.frequency, from);
        for (int k = 0; k <= kTaylorDegree; ++k) {
          powers[k] += term.slope(at);
          at *= std::complex<double>(0, term.frequency * (to - from) / (k + 1));
        }
      }
      all.push_back({{std::exchange(from, to), to},
                     detail::bernsteinOfPowers(powers),
                     (97 + 2 * static_cast<double>(terms_.size())) * kEps * speed});
    }
    return all;
  }

  double jerk(Interval span) const override {
    double sum = 0;
    for (const Term& term : terms_) {
      const double x = std::abs(term.frequency) * span.width();
      sum += term.size * x * x * x;
    }
    return sum * (1 + (16 + static_cast<double>(terms_.size())) * kEps);
  }

 private:
  // One rounding, also where t is a Unix time that the centre cancels.
  Eigen::Vector3d line(double t) const {
    return {std::fma(velocity_.x(), t, center_.x()), std::fma(velocity_.y(), t, center_.y()),
            std::fma(velocity_.z(), t, center_.z())};
  }

  // In closed form. At the time s from the span's middle, psi' is a sum of p cos(w s) + q sin(w s),
  // and the mean of a product of two such terms is a sum of two sincs. Rounding: each product errs
  // by 32 kEps of its factors' sizes, and each of the two sums by K kEps / 2.
  double squaredSpeedIntegral(Interval span) const override {
    const double middle = span.middle();
    const double half = std::max(middle - span.lower, span.upper - middle) * (1 + kEps);
    boost::container::small_vector<Harmonic, 8> slopes = {{0, velocity_}};
    double speed = velocity_.norm();
    for (const Term& term : terms_) {
      const std::complex<double> at = phase(term.frequency, middle);
      slopes.push_back({term.frequency, term.slope(at), -term.frequency * term.value(at)});
      speed += std::abs(term.frequency) * term.size;
    }
    double mean = 0;
    for (std::size_t j = 0; j < slopes.size(); ++j) {
      double row = 0;
      for (std::size_t k = 0; k <= j; ++k) {
        const Harmonic& a = slopes[j];
        const Harmonic& b = slopes[k];
        const double even = a.cosine.dot(b.cosine);
        const double odd = a.sine.dot(b.sine);
        row +=
            (k == j ? 0.5 : 1) * ((even + odd) * detail::sinc((a.frequency - b.frequency) * half) +
                                  (even - odd) * detail::sinc((a.frequency + b.frequency) * half));
      }
      mean += row;
    }
    const double rounding = (64 + 2 * static_cast<double>(slopes.size())) * kEps * square(speed);
    return 2 * half * (mean + rounding) * (1 + 2 * kEps);
  }

  Eigen::Vector3d center_;
  Eigen::Vector3d velocity_;
  Interval domain_;
  std::vector<Term> terms_;
  double size_ = 0;
};

}  // namespace

std::shared_ptr<const Curve> makeTrigonometricCurve(const Eigen::Vector3d& center,
                                                    const std::vector<Harmonic>& harmonics,
                                                    Interval domain,
                                                    const Eigen::Vector3d& velocity) {
  constexpr std::string_view kWho = "makeTrigonometricCurve";
  detail::requireFinite(kWho, "the center", center);
  detail::requireFinite(kWho, "the velocity", velocity);
  detail::requireInterval(kWho, "the domain", domain);
  for (const double t : {domain.lower, domain.upper}) {
    detail::requireFinite(kWho, "velocity * t at an end of the domain", magnitude(velocity) * t);
  }
  if (harmonics.size() > 1000) {
    detail::refuseValue(kWho, "the number of harmonics", static_cast<double>(harmonics.size()),
                        "at most 1000");
  }
  for (std::size_t i = 0; i < harmonics.size(); ++i) {
    const std::string name = "harmonic " + std::to_string(i) + "'s ";
    detail::requireFinite(kWho, name + "frequency", harmonics[i].frequency);
    detail::requireFinite(kWho, name + "cosine", harmonics[i].cosine);
    detail::requireFinite(kWho, name + "sine", harmonics[i].sine);
  }
  return std::make_shared<TrigonometricCurve>(center, harmonics, domain, velocity);
}

}  // namespace fcl_curves
