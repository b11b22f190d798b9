// What must hold for every family, against references in Boost.Multiprecision. The environment
// variable FCL_CURVES_CASES sets the number of curves of each family.

#include <cstdlib>
#include <string>
#include <utility>

#include <gtest/gtest.h>
#include <Eigen/Eigenvalues>

#include "curve/ball_distance.h"
#include "curve/enclosure_algebra.h"
#include "curve/jerk.h"
#include "curve/parabola.h"
#include "fcl_curves/curves/check.h"
#include "support/curve_draws.h"
#include "support/curve_families.h"

namespace fcl_curves::test {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

struct Case : ReferenceCurve {
  Draw draw;
  bool planar;

  double parameter() { return draw.uniform(curve->domain().lower, curve->domain().upper); }

  /// From the whole domain down to 1e-12 of it; half of them at, across or just before a landmark.
  Interval span() {
    const Interval domain = curve->domain();
    const double width =
        domain.width() * std::pow(10, -draw.uniform(0, draw.oneOf({1.0, 4.0, 12.0})));
    double lower = parameter() - width / 2;
    double upper = lower + width;
    if (draw.oneIn(2)) {
      double mark = landmarks[draw.random() % landmarks.size()];
      if (draw.oneIn(4)) mark = std::nextafter(mark, domain.lower);
      const double before = draw.oneOf({0.0, 1.0, draw.uniform(0, 1)});
      lower = mark - before * width;
      upper = mark + (1 - before) * width;
    }
    return {std::clamp(lower, domain.lower, domain.upper),
            std::clamp(upper, domain.lower, domain.upper)};
  }
};

/// Runs `check` on seeded curves. Two in three are far from unit scale, if `any_scale` allows.
void forEachCase(const CurveFamily& family, bool any_scale, void (*check)(Case&)) {
  const char* const wanted = std::getenv("FCL_CURVES_CASES");
  const int count = wanted != nullptr ? std::stoi(wanted) : 16;
  for (int seed = 0; seed < count && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    std::mt19937_64 random(seed);
    Draw draw{random, 1, Eigen::Vector3d::Zero()};
    if (any_scale && seed % 3 > 0) draw.scale = std::pow(10, draw.uniform(-6, 6));
    if (any_scale && seed % 3 > 1) draw.offset = 1e6 * draw.vector();
    Case drawn{family.generate(random, draw.scale, draw.offset), draw, family.planar};
    check(drawn);
  }
}

// The contract of Enclosure, in the directions where it is tightest: the axes of the ellipsoid, and
// its normal towards the point.
void expectInside(const Enclosure& arc, long double s, const LongVector& point) {
  const LongVector start = arc.start.cast<long double>();
  const LongVector offset = (point - start) - s * (arc.end.cast<long double>() - start);
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> axes(arc.spread);
  const Eigen::Vector3d along = axes.eigenvectors().transpose() * offset.cast<double>();
  Eigen::Matrix<double, 3, 5> directions;
  directions << axes.eigenvectors(), offset.cast<double>(),
      axes.eigenvectors() * (along.array() / (axes.eigenvalues().array().abs() + 1e-100)).matrix();
  Eigen::Matrix<long double, 3, 3> spread = arc.spread.cast<long double>();
  spread.diagonal() *= 1 + 96 * kEpsilon;
  for (int i = 0; i < 5; ++i) {
    const LongVector n = directions.col(i).cast<long double>().normalized();
    const long double slack = s == 0 || s == 1 ? 0 : arc.slack;
    ASSERT_LE(std::abs(n.dot(offset)),
              std::sqrt(s * (1 - s) * n.dot(spread * n)) + arc.error + slack)
        << "s = " << s << ", error " << arc.error << ", slack " << arc.slack;
    if (n.norm() > 0) {
      ASSERT_LE(std::abs(n.dot(point - arc.center().cast<long double>())),
                arc.halfWidth(n.cast<double>()));
    }
  }
}

// The parabola through three of the curve's own points holds the exact curve.
void checkParabolas(Case& drawn) {
  for (int i = 0; i < 20; ++i) {
    const Interval span = i == 0 ? drawn.curve->domain() : drawn.span();
    SCOPED_TRACE(testing::Message() << "span " << span.lower << " to " << span.upper);
    const double cut = span.lower + drawn.draw.uniform(0.49, 0.51) * span.width();
    const Enclosure arc = drawn.curve->enclose(span);
    const Enclosure between = drawn.curve->enclose({cut, cut});
    const auto parabola = detail::Parabola::through(
        {span.lower, arc.start, arc.error}, {cut, between.start, between.error},
        {span.upper, arc.end, arc.error}, detail::jerkOf(*drawn.curve, span));
    if (!parabola) continue;
    // The error of interpolation is greatest near the inner two.
    for (const double share : {0.0, 0.21, 0.79, 1.0}) {
      const double t = std::min(span.lower + share * span.width(), span.upper);
      const long double width = static_cast<long double>(span.upper) - span.lower;
      const long double s = 2 * (t - static_cast<long double>(span.lower)) / width - 1;
      const LongVector model = parabola->middle.cast<long double>() +
                               s * parabola->slope.cast<long double>() +
                               s * s * parabola->bend.cast<long double>();
      ASSERT_LE((drawn.exact(t) - model).norm(), parabola->remainder) << "share " << share;
    }
  }
}

void checkBounds(Case& drawn) {
  for (int i = 0; i < 20; ++i) {
    const Interval span = i == 0 ? drawn.curve->domain() : drawn.span();
    SCOPED_TRACE(testing::Message() << "span " << span.lower << " to " << span.upper);
    const Enclosure arc = drawn.curve->enclose(span);
    if (drawn.planar) {
      ASSERT_TRUE(arc.spread.row(2).isZero(0) && arc.start.z() == 0 && arc.end.z() == 0);
    }
    const long double width = static_cast<long double>(span.upper) - span.lower;
    long double length = 0;
    LongVector before = LongVector::Zero();
    for (const double t : {span.lower, drawn.draw.uniform(span.lower, span.middle()), span.middle(),
                           drawn.draw.uniform(span.middle(), span.upper), span.upper}) {
      const LongVector point = drawn.exact(t);
      ASSERT_NO_FATAL_FAILURE(expectInside(
          arc, width > 0 ? (t - static_cast<long double>(span.lower)) / width : 0, point));
      // The reference's own rounding could make the polygon longer than the arc.
      if (t > span.lower) length += (point - before).norm() - 3e-19 * point.norm();
      before = point;
    }
    ASSERT_GE(drawn.curve->arcLengthBound(span), length);
    const double cut = drawn.curve->splitPoint(span);
    ASSERT_TRUE(cut >= span.lower && cut <= span.upper);
  }
}

void checkPointsAndDerivatives(Case& drawn) {
  const Interval domain = drawn.curve->domain();
  for (int i = 0; i < 4; ++i) {
    const double t = drawn.parameter();
    const double error = drawn.curve->enclose({t, t}).error;
    ASSERT_LE((drawn.curve->point(t).cast<long double>() - drawn.exact(t)).norm(), 2 * error);

    // A difference quotient, where the parameter is fine enough for one.
    const Interval step{t, std::min(t + 1e-9 * domain.width(), domain.upper)};
    if (step.width() <= 1e3 * kEpsilon * std::abs(t) || error > 1e-10) continue;
    const LongVector slope = (drawn.exact(step.upper) - drawn.exact(t)) / step.width();
    ASSERT_LE((drawn.curve->derivative(t).cast<long double>() - slope).norm(),
              1e-4 * (slope.norm() + 1 / domain.width()))
        << "t = " << t << " in [" << domain.lower << ", " << domain.upper << "], Unix time "
        << drawn.unix_time;
  }
}

double distanceFromChord(const Enclosure& arc) { return std::sqrt(arc.spread.trace()) + arc.slack; }

// A span a tenth as long is about a hundredth as far from its chord, down to rounding. The few
// spans that hold a corner, or begin where the second derivative vanishes, may do otherwise.
void checkConvergence(Case& drawn) {
  const Interval domain = drawn.curve->domain();
  if (drawn.unix_time || domain.width() <= 1e9 * kEpsilon * std::abs(domain.upper)) return;
  int slow = 0;
  for (int i = 0; i < 20; ++i) {
    const double t = drawn.draw.uniform(domain.lower, domain.upper - 1e-5 * domain.width());
    const Enclosure wide = drawn.curve->enclose({t, t + 1e-5 * domain.width()});
    const Enclosure narrow = drawn.curve->enclose({t, t + 1e-6 * domain.width()});
    if (!(distanceFromChord(narrow) <= distanceFromChord(wide) / 50 + 4 * narrow.error)) ++slow;
    ASSERT_LE(narrow.error, 2e-11);
  }
  EXPECT_LE(slow, 2);
}

// Brute force: the least of many samples, each local minimum among them refined by thirds.
double nearestParameter(const Curve& curve, const Eigen::Vector3d& target) {
  constexpr int kSamples = 2000;
  const Interval domain = curve.domain();
  const auto distance = [&](double t) { return (curve.point(t) - target).norm(); };
  const auto sample = [&](int i) {
    return std::clamp(domain.lower + domain.width() * i / kSamples, domain.lower, domain.upper);
  };
  double best = domain.lower;
  std::array<double, 3> around = {HUGE_VAL, HUGE_VAL, distance(best)};
  for (int i = 0; i <= kSamples; ++i) {
    around = {around[1], around[2], i < kSamples ? distance(sample(i + 1)) : HUGE_VAL};
    if (around[1] >= around[0] || around[1] > around[2]) continue;
    Interval range{sample(i - 1), sample(i + 1)};
    for (int step = 0; step < 80; ++step) {
      const Interval inner{range.lower + range.width() / 3, range.upper - range.width() / 3};
      range = distance(inner.lower) < distance(inner.upper) ? Interval{range.lower, inner.upper}
                                                            : Interval{inner.lower, range.upper};
    }
    if (distance(range.middle()) < distance(best)) best = range.middle();
  }
  return best;
}

// Brute force can only refute the lower bound; the exact point at the witness confirms the upper.
void checkDistance(Case& drawn) {
  constexpr double kRadius = 0.01;
  const Eigen::Vector3d target = drawn.curve->point(drawn.parameter()) + drawn.draw.vector();
  const Approach approach = approachBall(drawn.curve, target, kRadius, 1e-10);
  // From the line between the exact points at two parameters that are equal or next to each other.
  // A bridge over a gap is such a line.
  const auto exactDistance = [&](double from, double to) {
    const LongVector start = drawn.exact(from) - target.cast<long double>();
    const LongVector step = drawn.exact(to) - drawn.exact(from);
    const long double s = step.isZero(0) ? 0 : -start.dot(step) / step.squaredNorm();
    return std::max((start + std::clamp(s, 0.0L, 1.0L) * step).norm() - kRadius, 0.0L);
  };
  const double nearest = nearestParameter(*drawn.curve, target);
  ASSERT_LE(approach.lower, exactDistance(nearest, nearest));

  // No witness lies between the steps of a Unix time.
  const Interval domain = drawn.curve->domain();
  if (drawn.unix_time) return;
  for (const double t : drawn.landmarks) {
    ASSERT_LE(approach.lower, exactDistance(std::nextafter(t, domain.lower), t));
  }
  ASSERT_TRUE(approach.witness);
  const double t = approach.witness->t;
  ASSERT_GE(approach.upper, std::min(exactDistance(std::nextafter(t, domain.lower), t),
                                     exactDistance(t, std::nextafter(t, domain.upper))));
  ASSERT_EQ(approach.status, Status::kDecided) << approach.upper - approach.lower;
  ASSERT_LE(approach.upper - approach.lower, 1e-10);
}

template <typename Index>
class Family : public testing::Test {
 protected:
  static const CurveFamily& family() { return curveFamilies()[Index::value]; }
};

template <std::size_t... kIndices>
testing::Types<std::integral_constant<std::size_t, kIndices>...> typesOf(
    std::index_sequence<kIndices...>);

struct FamilyName {
  template <typename Index>
  static std::string GetName(int /*index*/) {
    return curveFamilies()[Index::value].name;
  }
};

using Families = decltype(typesOf(std::make_index_sequence<kCurveFamilyCount>()));
TYPED_TEST_SUITE(Family, Families, FamilyName);

// The difference that equal-time queries take, of a curve and a delayed one.
TEST(EnclosureAlgebra, SubtractsADelayedCurve) {
  forEachCase(curveFamilies()[0], true, [](Case& drawn) {
    const ReferenceCurve other =
        curveFamilies()[0].generate(drawn.draw.random, drawn.draw.scale, drawn.draw.offset);
    for (int i = 0; i < 20; ++i) {
      // Multiples of 2^-50, so that the reference's delayed parameters are exact.
      const auto coarse = [](double t) { return std::ldexp(std::round(std::ldexp(t, 48)), -49); };
      const Interval wide = drawn.span();
      const Interval span{coarse(wide.lower), coarse(wide.upper)};
      const Enclosure arc = detail::subtract(drawn.curve->enclose(span),
                                             detail::encloseShifted(*other.curve, span, 0.5));
      const double t = span.middle();
      expectInside(arc, 0.5, drawn.exact(t) - other.exact(t + 0.5));
    }
  });
}

TYPED_TEST(Family, KeepsItsContract) {
  forEachCase(this->family(), true, [](Case& drawn) {
    checkBounds(drawn);
    checkParabolas(drawn);
    const std::optional<CurveFault> fault = findCurveFault(*drawn.curve, 10);
    EXPECT_FALSE(fault) << fault->message;
  });
  forEachCase(this->family(), false, [](Case& drawn) {
    checkPointsAndDerivatives(drawn);
    checkDistance(drawn);
  });
  // What a user's class states is less: the paper's bound cancels, and a speed is first order.
  if (std::string(this->family().name).rfind("Own", 0) != 0) {
    forEachCase(this->family(), false, checkConvergence);
  }
}

}  // namespace
}  // namespace fcl_curves::test
