// Curves that users write: formulas, the arithmetic behind them, and classes of their own.

#include <random>

#include <gmock/gmock.h>

#include "curve/ball_distance.h"
#include "fcl_curves/curves/check.h"
#include "fcl_curves/curves/formula.h"
#include "support/own_circle.h"

namespace fcl_curves::test {
namespace {

using detail::Jet;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Formula, TakesTheDocumentedForm) {
  const std::shared_ptr<const Curve> involute = makeFormulaCurve(
      [](auto t) {
        using std::cos;
        using std::sin;
        return std::array{cos(t) + t * sin(t), sin(t) - t * cos(t), 0.0 * t};
      },
      0.0, 10.0);
  // The normals of an involute touch its circle, so the curve is 2 from the circle's point at t
  // = 2.
  const Approach found = approachBall(involute, {0, 0, 3}, 1);
  EXPECT_NEAR(found.lower, std::sqrt(10) - 1, 1e-10);
  EXPECT_NEAR((involute->point(2) - Eigen::Vector3d(std::cos(2), std::sin(2), 0)).norm(), 2, 1e-14);
  EXPECT_NEAR(involute->derivative(2).norm(), 2, 1e-14);
  EXPECT_TRUE(involute->enclose({1, 4}).spread.row(2).isZero(0));
}

using Exact = std::array<long double, 3>;

// Checks a function's value and two derivatives against long double, on intervals near `places`.
void expectEncloses(Jet (*function)(const Jet&), Exact (*exact)(long double),
                    const std::vector<double>& places) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> unit;
  for (int i = 0; i < 6000; ++i) {
    const double reach = std::pow(10, 0.7 - 17 * unit(random) * unit(random));
    const double from = places[i % places.size()] + reach * (unit(random) - 0.7);
    Jet x;
    x.value = {from, i % 5 == 0 ? from : from + reach * unit(random)};
    x.first = {1, 1};
    x.varies = true;
    const Jet y = function(x);
    const std::array<Interval, 3> ranges = {y.value, y.first, y.second};
    for (int step = 0; step <= 8; ++step) {
      const long double t = from + (static_cast<long double>(x.value.upper) - from) * step / 8;
      const Exact values = exact(std::min<long double>(t, x.value.upper));
      for (int order = 0; order < 3; ++order) {
        // Only an interval that comes near the singularities at and below zero may be undefined.
        if (std::isnan(ranges[order].lower) && from < 1e-3) continue;
        ASSERT_GE(values[order], ranges[order].lower) << "order " << order << " at " << t;
        ASSERT_LE(values[order], ranges[order].upper) << "order " << order << " at " << t;
      }
    }
  }
}

TEST(Formula, SineAndCosineEncloseTheirValues) {
  const std::vector<double> places = {0, M_PI / 2, M_PI, 1.5 * M_PI, -M_PI, 7, 1e6 * M_PI, 1e15};
  expectEncloses(
      detail::sin,
      [](long double t) {
        return Exact{sinl(t), cosl(t), -sinl(t)};
      },
      places);
  expectEncloses(
      detail::cos,
      [](long double t) {
        return Exact{cosl(t), -sinl(t), -cosl(t)};
      },
      places);
}

TEST(Formula, OtherFunctionsEncloseTheirValues) {
  const std::vector<double> places = {0, 1, 2.5, 100, -3};
  expectEncloses(
      detail::exp,
      [](long double t) {
        return Exact{expl(t), expl(t), expl(t)};
      },
      places);
  expectEncloses(
      detail::log,
      [](long double t) {
        return Exact{logl(t), 1 / t, -1 / (t * t)};
      },
      places);
  expectEncloses(
      detail::sqrt,
      [](long double t) {
        return Exact{sqrtl(t), 0.5L / sqrtl(t), -0.25L / (t * sqrtl(t))};
      },
      places);
  expectEncloses([](const Jet& t) { return pow(t, 4); },
                 [](long double t) {
                   return Exact{powl(t, 4), 4 * powl(t, 3), 12 * t * t};
                 },
                 places);
  expectEncloses([](const Jet& t) { return pow(t, -3); },
                 [](long double t) {
                   return Exact{powl(t, -3), -3 * powl(t, -4), 12 * powl(t, -5)};
                 },
                 places);
  expectEncloses([](const Jet& t) { return pow(t, 2.5); },
                 [](long double t) {
                   return Exact{powl(t, 2.5), 2.5 * powl(t, 1.5), 3.75 * sqrtl(t)};
                 },
                 places);
  expectEncloses([](const Jet& t) { return (1 - t) * (t + 3) / t; },
                 [](long double t) {
                   return Exact{(1 - t) * (t + 3) / t, -3 / (t * t) - 1, 6 / (t * t * t)};
                 },
                 places);
}

template <typename Function>
void expectRefused(Function y, const std::string& place) {
  EXPECT_THAT(
      [&] {
        makeFormulaCurve([&](auto t) { return std::array{t, y(t)}; }, -1, 2);
      },
      ThrowsMessage<std::invalid_argument>(HasSubstr(place)));
}

TEST(Formula, IsRefusedWhereItIsNotFinite) {
  expectRefused([](auto t) { return 1 / t; }, "at t = 0");
  expectRefused([](auto t) { return 1 / (t - 0.3); }, "at t = 0.3");
  expectRefused([](auto t) { return 1 / (t * t - 2); }, "t = 1.41421356237309");
  expectRefused([](auto t) { return sin(t) / cos(t); }, "t = 1.57079632679489");
  expectRefused([](auto t) { return 0 * log(t); }, "at t = -1");
  expectRefused([](auto t) { return sqrt(1.5 - t); }, "at t = 2");
  expectRefused([](auto t) { return exp(1000 * t); }, "at t = 2");
  expectRefused([](auto t) { return t * std::nan(""); }, "at t = -1");
  // Finite, but no interval of any width shows it.
  expectRefused([](auto t) { return sqrt(sin(t) - sin(t)); }, "t = -1");
}

TEST(Formula, MayHaveInfiniteSpeed) {
  const auto half = makeFormulaCurve([](auto t) { return std::array{t, sqrt(1 - t * t)}; }, -1, 1);
  const Approach found = approachBall(half, {3, 0, 0}, 1, 1e-6);
  EXPECT_EQ(found.status, Status::kDecided);
  EXPECT_LE(found.lower, 1);
  EXPECT_GE(found.lower, 1 - 1e-6);
}

TEST(Formula, ThatFailsLaterLeavesTheNextQueryUnharmed) {
  enum class Mood { kFine, kThrowing, kNotANumber };
  Mood mood = Mood::kFine;
  const auto line = makeFormulaCurve(
      [&mood](auto t) {
        if (mood == Mood::kThrowing) throw std::runtime_error("no sensor");
        return std::array{t, t * (mood == Mood::kFine ? 0 : std::nan(""))};
      },
      0, 1);
  mood = Mood::kThrowing;
  EXPECT_THROW(approachBall(line, {0.5, 2, 0}, 1), std::runtime_error);
  mood = Mood::kNotANumber;
  EXPECT_THROW(approachBall(line, {0.5, 2, 0}, 1), std::invalid_argument);
  mood = Mood::kFine;
  EXPECT_NEAR(approachBall(line, {0.5, 2, 0}, 1).lower, 1, 1e-10);
}

// A parabola that overrides enclose() alone. It claims `share` of its spread, and is NaN in `hole`.
class Parabola final : public Curve {
 public:
  explicit Parabola(double share, Interval hole = {2, 2}) : share_(share), hole_(hole) {}
  Interval domain() const override { return {0, 1}; }
  Eigen::Vector3d point(double t) const override {
    return {t, t > hole_.lower && t < hole_.upper ? std::nan("") : t * t, 0};
  }
  Enclosure enclose(Interval span) const override {
    Enclosure arc{point(span.lower), point(span.upper), Eigen::Matrix3d::Zero(), 1e-15, 0};
    arc.spread(1, 1) = share_ * std::pow(span.width(), 4) / 4;
    return arc;
  }

 private:
  double share_;
  Interval hole_;
};

class Unbounded final : public Curve {
 public:
  Interval domain() const override { return {0, 1}; }
  Eigen::Vector3d point(double t) const override { return {t, 0, 0}; }
};

class UnknownError final : public Curve {
 public:
  Interval domain() const override { return {0, 1}; }
  Eigen::Vector3d point(double t) const override { return {t, 0, 0}; }

 private:
  double speedBound(Interval /*span*/) const override { return 1; }
  double pointError(double t) const override { return t < 1 ? 0 : std::nan(""); }
};

TEST(OwnClass, AnErrorOfNanIsRefused) {
  EXPECT_THROW(approachBall(std::make_shared<UnknownError>(), {2, 0, 0}, 0.5),
               std::invalid_argument);
}

std::string faultOf(const Curve& curve) {
  const std::optional<CurveFault> fault = findCurveFault(curve);
  return fault ? fault->message : "none";
}

TEST(OwnClass, TrueBoundsPassTheCheck) {
  EXPECT_EQ(faultOf(OwnCircle<true>({1, 2, 3}, 2)), "none");
  EXPECT_EQ(faultOf(OwnCircle<false>({1, 2, 3}, 2)), "none");
  EXPECT_EQ(faultOf(Parabola(1)), "none");
}

TEST(OwnClass, FalseBoundsAreFound) {
  EXPECT_THAT(faultOf(OwnCircle<true>({1, 2, 3}, 2, 0.9999)), HasSubstr("the stated bound gives"));
  EXPECT_THAT(faultOf(OwnCircle<false>({1, 2, 3}, 2, 0.9999)), HasSubstr("the stated bound gives"));
  EXPECT_THAT(faultOf(Parabola(0.99)), HasSubstr("at t = 0.5: the point lies"));
  EXPECT_THAT(faultOf(Unbounded()), HasSubstr("states no bound"));
  const std::optional<CurveFault> hole = findCurveFault(Parabola(1, {0.71, 0.711}));
  ASSERT_TRUE(hole);
  EXPECT_NEAR(hole->t, 0.7105, 0.0005);
  EXPECT_THAT(hole->message, HasSubstr("NaN"));
}

}  // namespace
}  // namespace fcl_curves::test
