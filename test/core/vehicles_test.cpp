#include "fcl_curves/vehicles.h"

#include <deque>
#include <random>

#include <gtest/gtest.h>

#include "fcl_curves/curves/bspline.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

// A straight flight at constant speed.
Object flight(const Point& from, const Point& to, Interval times, double radius = 0) {
  return {tube(
      std::make_shared<BSpline>(1, std::vector{from, to},
                                std::vector{times.lower, times.lower, times.upper, times.upper}),
      radius)};
}

void expectBrackets(const Approach& approach, double truth) {
  EXPECT_EQ(approach.status, Status::kDecided);
  EXPECT_LE(approach.lower, truth);
  EXPECT_GE(approach.upper, truth);
  EXPECT_LE(approach.upper - approach.lower, 1e-6);
}

TEST(Vehicles, OnOnePathASecondApart) {
  const Object path = flight({0, 0, 0}, {20, 0, 0}, {0, 10}, 0.25);
  const Vehicle leader{&path, 0, false, false};
  expectBrackets(closestApproach(leader, {&path, 1, false, false}), 1.5);
  EXPECT_EQ(checkClearance(leader, {&path, 1, false, false}, 1.4).verdict, Verdict::kClear);
  // The follower catches up with a leader that hovers at the end.
  const FirstViolation first = firstViolation({&path}, {&path, 1, false}, 0);
  EXPECT_LE(first.t, 10.75);
  EXPECT_GE(first.t, 10.75 - 1e-6);
  EXPECT_NEAR(first.witness.value().other_t.value(), 9.75, 1e-6);
  // And one that waits at the start is in the leader's way.
  EXPECT_EQ(firstViolation({&path}, {&path, 1}, 0).t, 0);
}

TEST(Vehicles, WhosePathsCrossAtDifferentTimes) {
  const Object east = flight({-4, 0, 0}, {4, 0, 0}, {0, 8});
  Object north = flight({-4, 0, 0}, {4, 0, 0}, {0, 8});
  north.setTransform(turned(EIGEN_PI / 2, {0, 0, 1}));
  const Approach approach = closestApproach({&east}, {&north, 2});
  expectBrackets(approach, std::sqrt(2.0));
  const Witness& witness = approach.witness.value();
  EXPECT_EQ(witness.object, &north);
  EXPECT_NEAR(witness.t, 5, 2e-3);
  EXPECT_LT((witness.point - Point(1, 0, 0)).norm(), 2e-3);
  EXPECT_LT((witness.other_point - Point(0, -1, 0)).norm(), 2e-3);
  expectBrackets(closestApproach({&east}, {&north}), 0);
}

TEST(Vehicles, PassingOneThatHovers) {
  const Object passing = flight({-5, 0, 0}, {5, 0, 0}, {0, 10});
  const Object parked = flight({0, 9, 0}, {0, 3, 0}, {0, 1});
  const Violations near = allViolations({&passing}, {&parked}, 3.25);
  ASSERT_EQ(near.stretches.size(), 1U);
  EXPECT_NEAR(near.stretches[0].span.lower, 3.75, 1e-5);
  EXPECT_NEAR(near.stretches[0].span.upper, 6.25, 1e-5);
  expectBrackets(closestApproach({&passing}, {&parked, 0, true, false}), 5);

  VehicleOptions late;
  late.window = {9, 10};
  expectBrackets(closestApproach({&passing}, {&parked}, late), 5);
  EXPECT_EQ(closestApproach({&passing}, {&parked, 0, true, false}, late).lower, INFINITY);
  late.window = {9, 11};
  EXPECT_THROW(closestApproach({&passing}, {&parked}, late), std::invalid_argument);
}

TEST(Vehicles, WithUnixTimesAndAnOffsetThatRounds) {
  const Object east = flight({-4, 0, 0}, {4, 0, 0}, {1.7e9, 1.7e9 + 8});
  const Object north = flight({0, -4, 0}, {0, 4, 0}, {0.1, 8.1});
  const double offset = 1.7e9 + 2;
  VehicleOptions options;
  options.tolerance = 1e-5;
  const Approach approach = closestApproach({&east}, {&north, offset}, options);
  EXPECT_EQ(approach.status, Status::kDecided);
  EXPECT_LE(approach.lower, 2.1 / std::sqrt(2.0));
  EXPECT_GE(approach.lower, 2.1 / std::sqrt(2.0) - 1e-5);
}

TEST(Vehicles, KeepOutOfTheDownwash) {
  const Object low = flight({-5, 0, 1}, {5, 0, 1}, {0, 10}, 0.15);
  const Object high = flight({5, 0, 1.5}, {-5, 0, 1.5}, {0, 10}, 0.15);
  EXPECT_EQ(checkClearance({&low}, {&high}, 0).verdict, Verdict::kClear);
  VehicleOptions options;
  options.downwash = 2;
  EXPECT_EQ(checkClearance({&low}, {&high}, 0, options).verdict, Verdict::kViolation);
  options.downwash = 1.25;
  const Approach approach = closestApproach({&low}, {&high}, options);
  EXPECT_NEAR(approach.lower, 0.1, 1e-6);
  EXPECT_NEAR(approach.witness.value().point.z(), 1 + 0.15 * 1.25, 1e-5);
  options.downwash = 0.5;
  EXPECT_THROW(closestApproach({&low}, {&high}, options), std::invalid_argument);
  EXPECT_THROW(closestApproach({&low}, {nullptr}), std::invalid_argument);
  EXPECT_THROW(closestApproach({&low}, {&high, NAN}), std::invalid_argument);
}

TEST(Swarm, AgreesWithClosedFormsWithoutSearchingEveryPair) {
  constexpr std::size_t kCount = 200;
  std::mt19937 random(1);
  std::uniform_real_distribution<double> coordinate(0, 30);
  std::deque<Object> paths;
  std::vector<std::array<Point, 2>> ends(kCount);
  std::vector<Vehicle> vehicles;
  for (auto& [from, to] : ends) {
    from = Point::NullaryExpr([&] { return coordinate(random); });
    to = Point::NullaryExpr([&] { return coordinate(random); });
    vehicles.push_back({&paths.emplace_back(flight(from, to, {0, 10}, 0.05))});
  }
  std::vector<std::tuple<double, std::size_t, std::size_t>> near;
  for (std::size_t i = 0; i < kCount; ++i) {
    for (std::size_t j = i + 1; j < kCount; ++j) {
      const Point start = ends[i][0] - ends[j][0];
      const Point change = ends[i][1] - ends[j][1] - start;
      const double s = std::clamp(-start.dot(change) / change.squaredNorm(), 0.0, 1.0);
      const double clearance = (start + s * change).norm() - 0.1;
      if (clearance <= 0.4) near.emplace_back(clearance, i, j);
    }
  }
  std::sort(near.begin(), near.end());
  ASSERT_GT(near.size(), 5U);

  VehicleOptions options;
  options.signed_distance = true;
  const SwarmReport report = checkSwarm(vehicles, 0.4, options);
  EXPECT_EQ(report.verdict, Verdict::kViolation);
  ASSERT_EQ(report.violations.size(), near.size());
  for (std::size_t k = 0; k < near.size(); ++k) {
    expectBrackets(report.violations[k].approach, std::get<0>(near[k]));
    EXPECT_EQ(report.violations[k].first, std::get<1>(near[k]));
    EXPECT_EQ(report.violations[k].second, std::get<2>(near[k]));
  }
  expectBrackets(report.closest.value().approach, std::get<0>(near[0]));
  EXPECT_EQ(report.closest->first, std::get<1>(near[0]));
  EXPECT_LT(report.work, kCount * (kCount - 1) / 2 / 4);
}

TEST(Swarm, IsClearUndecidedOrEmpty) {
  const Object a(bezier({{0, 0, 0}, {1, 2, 0}, {2, 0, 0}}));
  const Object b(bezier({{2, 1.1, 0}, {0, 1.1, 0}}));
  const SwarmReport clear = checkSwarm({{&a}, {&b}}, 0.05);
  EXPECT_EQ(clear.verdict, Verdict::kClear);
  EXPECT_NEAR(clear.closest.value().approach.lower, 0.1, 1e-6);
  VehicleOptions hurried;
  hurried.budget = 1;
  const SwarmReport undecided = checkSwarm({{&a}, {&b}}, 0.05, hurried);
  EXPECT_EQ(undecided.verdict, Verdict::kUndecided);
  EXPECT_EQ(undecided.violations.size(), 1U);
  EXPECT_FALSE(checkSwarm({{&a}}, 1).closest);
  EXPECT_EQ(checkSwarm({}, 1).verdict, Verdict::kClear);
}

}  // namespace
}  // namespace fcl_curves::test
