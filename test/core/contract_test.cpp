// What FCL's requests and results promise, for a pair with a curve.

#include <limits>
#include <set>

#include <gtest/gtest.h>

#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

constexpr std::size_t kAll = std::numeric_limits<std::size_t>::max();

std::vector<fcl::Contactd> contactsOf(const Object& a, const Object& b, std::size_t most,
                                      bool in_full = true) {
  fcl::CollisionResultd result;
  const std::size_t count = fclCollide(a, b, fcl::CollisionRequestd(most, in_full), result);
  std::vector<fcl::Contactd> contacts;
  result.getContacts(contacts);
  EXPECT_EQ(count, contacts.size());
  return contacts;
}

// A row of 300 unit cells along the x axis, each of which the tube enters by 0.1.
struct Row {
  static Geometry cells() {
    std::vector<Point> points(300);
    for (int x = 0; x < 300; ++x) points[x] = {x + 0.5, 0.5, 0.5};
    return octree(voxels(1, points));
  }
  Object map{cells()};
  Object curve{bezier({{-5, 0.5, 1.15}, {305, 0.5, 1.15}}, 0.25)};
};

TEST(Contacts, HaveThePlaceNormalAndDepthOfTheDeepestPoint) {
  const Pose pose = turned(1, {1, 1, 0}, {3, 2, 1});
  const Object curve(bezier({{-1, 0, 2}, {0.5, 0, -1}, {2, 0, 5}}, 0.25), pose);
  const Object ball(sphere(1), pose);
  for (const bool swap : {false, true}) {
    const auto contacts = swap ? contactsOf(ball, curve, kAll) : contactsOf(curve, ball, kAll);
    ASSERT_EQ(contacts.size(), 1U);
    const fcl::Contactd& contact = contacts[0];
    EXPECT_EQ(swap ? contact.o2 : contact.o1, curve.collisionGeometry().get());
    EXPECT_EQ(contact.b1, -1);
    EXPECT_EQ(contact.b2, -1);
    EXPECT_NEAR(contact.penetration_depth, 0.25, 1e-6);
    EXPECT_NEAR(contact.normal.norm(), 1, 1e-14);
    EXPECT_LT((contact.normal - pose.linear() * Point(0, 0, swap ? 1 : -1)).norm(), 2e-3);
    EXPECT_LT((contact.pos - pose * Point(0, 0, 0.875)).norm(), 2e-3);
  }
}

TEST(Contacts, AreOnePerStretchAndTheDeepestFirst) {
  // Dips below z = 0 at both ends, further at the second.
  const Object curve(bezier({{0, 0, -0.1}, {1, 0, 3}, {2, 0, -0.3}}));
  const Object floor(halfspace({0, 0, 1}, 0));
  const auto both = contactsOf(curve, floor, kAll);
  ASSERT_EQ(both.size(), 2U);
  EXPECT_NEAR(both[0].penetration_depth, 0.3, 1e-6);
  EXPECT_NEAR(both[1].penetration_depth, 0.1, 1e-6);
  EXPECT_NEAR(contactsOf(curve, floor, 1).at(0).penetration_depth, 0.3, 1e-6);
}

TEST(Contacts, AGrazeIsOneContactWithPositiveDepth) {
  const Object curve(bezier({{-1, -1, 1}, {0, 2, 1}, {1, -1, 1}}, 0.5));
  const Object slab(box({4, 4, 1}));
  for (const double tolerance : {1e-6, 1e-4}) {
    fcl::CollisionRequestd request(kAll, true);
    request.gjk_tolerance = tolerance;
    fcl::CollisionResultd result;
    ASSERT_EQ(fclCollide(curve, slab, request, result), 1U);
    EXPECT_GT(result.getContact(0).penetration_depth, 0);
    EXPECT_LT(result.getContact(0).penetration_depth, 1e-6);
  }
}

TEST(Contacts, NameTheTrianglesThatAreCrossed) {
  const Object curve(bezier({{-2, 0.3, 0.1}, {2, 0.3, 0.1}}));
  const auto contacts = contactsOf(Object(mesh(boxSurface({1, 1, 1}))), curve, kAll);
  std::multiset<std::intptr_t> crossed;
  for (const fcl::Contactd& contact : contacts) {
    crossed.insert(contact.b1);
    EXPECT_NEAR(std::abs(contact.pos.x()), 0.5, 1e-6);
    EXPECT_GT(contact.penetration_depth, 0);
  }
  EXPECT_EQ(crossed, (std::multiset<std::intptr_t>{9, 11}));
}

TEST(Contacts, OfTwoCurvesAreOnePerCrossing) {
  const Object arch(bezier({{-2, -1, 0}, {0, 3, 0}, {2, -1, 0}}, 0.05));
  const auto contacts = contactsOf(arch, Object(bezier({{-3, 0, 0.08}, {3, 0, 0.08}}, 0.05)), kAll);
  ASSERT_EQ(contacts.size(), 2U);
  for (const fcl::Contactd& contact : contacts) {
    EXPECT_NEAR(contact.penetration_depth, 0.02, 1e-6);
    EXPECT_NEAR(contact.normal.z(), 1, 1e-4);
  }
}

TEST(Contacts, HonourTheLimitAndCountWhatTheResultHolds) {
  const Row row;
  for (const bool in_full : {false, true}) {
    EXPECT_EQ(contactsOf(row.curve, row.map, 1, in_full).size(), 1U);
    EXPECT_EQ(contactsOf(row.curve, row.map, 200, in_full).size(), 200U);
    std::set<std::intptr_t> cells;
    const auto all = contactsOf(row.curve, row.map, kAll, in_full);
    for (const fcl::Contactd& contact : all) {
      cells.insert(contact.b2);
      if (!in_full) continue;
      EXPECT_NEAR(contact.penetration_depth, 0.1, 1e-6);
    }
    EXPECT_EQ(all.size(), 300U);
    EXPECT_EQ(cells.size(), 300U);
  }
  fcl::CollisionResultd result;
  fclCollide(Object(sphere(1)), Object(sphere(1)), {}, result);
  EXPECT_EQ(fclCollide(row.curve, row.map, fcl::CollisionRequestd(1), result), 1U);
  EXPECT_EQ(fclCollide(row.curve, row.map, fcl::CollisionRequestd(5, true), result), 5U);
  EXPECT_EQ(fclCollide(row.curve, row.map, fcl::CollisionRequestd(2), result), 5U);
}

TEST(CostSources, AreWhereTheBoxesOverlap) {
  const Geometry line = bezier({{-3, 0, 0}, {3, 0, 0}}, 0.25);
  const Geometry cube = box({1, 1, 1});
  line->cost_density = 2;
  cube->cost_density = 3;
  const fcl::CollisionRequestd request(1, false, 10, true);
  const auto sourcesOf = [&](const Object& a, const Object& b, std::size_t contacts) {
    fcl::CollisionResultd result;
    EXPECT_EQ(fclCollide(a, b, request, result), contacts);
    std::vector<fcl::CostSourced> sources;
    result.getCostSources(sources);
    return sources;
  };
  const auto sources = sourcesOf(Object(line), Object(cube, at({1, 0, 0})), 1);
  ASSERT_EQ(sources.size(), 1U);
  EXPECT_LT((sources[0].aabb_min - Point(0.5, -0.25, -0.25)).norm(), 1e-6);
  EXPECT_LT((sources[0].aabb_max - Point(1.5, 0.25, 0.25)).norm(), 1e-6);
  EXPECT_NEAR(sources[0].total_cost, 6 * 0.25, 1e-6);

  const Row row;
  EXPECT_EQ(sourcesOf(row.map, row.curve, 1).size(), 10U);
  // As in FCL, an uncertain geometry has a cost but no contact, and a free one neither.
  cube->cost_density = 0.5;
  EXPECT_EQ(sourcesOf(Object(line), Object(cube), 0).size(), 1U);
  cube->cost_density = 0;
  EXPECT_EQ(sourcesOf(Object(line), Object(cube), 0).size(), 0U);
}

TEST(SignedRequests, SurviveFclsOwnLastStep) {
  const Object curve(bezier({{-3, 0.25, 0}, {4, 0.25, 0}}, 0.1));
  const Object ball(sphere(1));
  const Object walls(mesh(boxSurface({1, 1, 1})));
  for (const fcl::GJKSolverType solver : kSolvers) {
    const fcl::DistanceRequestd request(true, true, 0, 0, 1e-9, solver);
    fcl::DistanceResultd result;
    const double returned = fclDistance(ball, curve, request, result);
    EXPECT_NEAR(returned, -0.85, 1e-9);
    EXPECT_EQ(result.min_distance, returned);
    EXPECT_EQ(result.o1, ball.collisionGeometry().get());

    // A shallower pair and a clear one leave it as it is, and later calls are unharmed.
    const fcl::DistanceResultd before = result;
    fclDistance(curve, walls, request, result);
    fclDistance(curve, Object(sphere(1), at({0, 9, 0})), request, result);
    EXPECT_EQ(result.min_distance, before.min_distance);
    EXPECT_EQ(result.o1, before.o1);
    EXPECT_EQ(result.nearest_points[0], before.nearest_points[0]);
    EXPECT_FALSE(collides(curve, Object(sphere(1), at({0, 9, 0}))));

    fcl::DistanceResultd touch;
    fclDistance(Object(bezier({{-1, 0, 1}, {2, 0, 1}})), ball, request, touch);
    EXPECT_LE(touch.min_distance, 0);
    EXPECT_GE(touch.min_distance, -1e-9);
  }
}

TEST(SignedRequests, KeepBothSurfacePointsThroughOurOwnCall) {
  const Object curve(bezier({{-3, 0.25, 0}, {4, 0.25, 0}}, 0.1));
  const Object ball(sphere(1));
  const fcl::DistanceRequestd request(true, true, 0, 0, 1e-12);
  fcl::DistanceResultd result;
  fcl_curves::distance(&curve, &ball, request, result);
  fclDistance(curve, Object(sphere(0.5)), request, result);
  EXPECT_LT((result.nearest_points[0] - Point(0, 0.15, 0)).norm(), 1e-4);
  EXPECT_LT((result.nearest_points[1] - Point(0, 1, 0)).norm(), 1e-4);
}

TEST(ReusedResults, AreAThresholdAndStayUntouchedByAFartherPair) {
  const Object curve(bezier({{-1, 0, 4}, {0.5, 0, 1}, {2, 0, 7}}));
  const Object far(sphere(1));
  const Object near(sphere(2));
  fcl::DistanceResultd result(1.5);
  EXPECT_EQ(fclDistance(curve, far, fcl::DistanceRequestd(true), result), 1.5);
  EXPECT_EQ(result.o1, nullptr);
  EXPECT_NEAR(fclDistance(curve, near, fcl::DistanceRequestd(true), result), 1, 1e-6);
  const fcl::DistanceResultd before = result;
  fclDistance(far, curve, fcl::DistanceRequestd(true), result);
  EXPECT_EQ(result.min_distance, before.min_distance);
  EXPECT_EQ(result.o2, near.collisionGeometry().get());
  EXPECT_EQ(result.nearest_points[1], before.nearest_points[1]);
}

// Counts the enclosures that a search asks for.
class Counted final : public Curve {
 public:
  Interval domain() const override { return {-1, 2}; }
  Point point(double t) const override { return {t, 0, 3 + t * t}; }
  Enclosure enclose(Interval span) const override {
    ++count;
    return Curve::enclose(span);
  }
  double squaredSpeedIntegral(Interval s) const override {
    return s.width() * (1 + 4 * (s.lower * s.lower + s.lower * s.upper + s.upper * s.upper) / 3);
  }
  mutable int count = 0;
};

TEST(ReusedResults, AndLooseErrorsSaveWork) {
  const auto counted = std::make_shared<Counted>();
  const Object curve(tube(counted));
  const auto work = [&](double threshold, double rel_err, double abs_err, double allowed) {
    counted->count = 0;
    fcl::DistanceResultd result(threshold);
    fclDistance(curve, Object(sphere(1)), fcl::DistanceRequestd(false, false, rel_err, abs_err),
                result);
    EXPECT_LE(result.min_distance, 2);
    EXPECT_GE(result.min_distance, std::min(threshold, 2 - allowed));
    return counted->count;
  };
  const int full = work(9, 0, 0, 1e-6);
  EXPECT_LT(work(1, 0, 0, 0), full / 2);
  EXPECT_LT(work(9, 0.1, 0, 2 - 2 / 1.1), full / 2);
  EXPECT_LT(work(9, 0, 0.1, 0.1), full / 2);
  EXPECT_LT(work(9, 0.5, 1e-3, 1e-3), full);
}

class Foreign final : public fcl::CollisionGeometryd {
 public:
  void computeLocalAABB() override {}
};

TEST(OtherPairs, BehaveAsWithoutThePlugin) {
  const Object curve(bezier({{0, 0, 0}}));
  const Object foreign(std::make_shared<Foreign>());
  const Object ball(sphere(1));
  testing::internal::CaptureStderr();
  EXPECT_FALSE(collides(foreign, ball));
  EXPECT_EQ(distanceOf(ball, foreign).min_distance, std::numeric_limits<double>::max());
  EXPECT_EQ(testing::internal::GetCapturedStderr(),
            "Warning: collision function between node type 0 and node type 10 is not supported\n"
            "Warning: distance function between node type 10 and node type 0 is not supported\n");
  EXPECT_THROW(collides(curve, foreign), std::invalid_argument);
  EXPECT_THROW(distanceOf(foreign, curve), std::invalid_argument);

  const Object cube(box({1, 1, 1}), at({3, 0, 0}));
  fcl::DistanceResultd distance;
  fcl::CollisionResultd collision;
  EXPECT_EQ(fcl_curves::distance(&ball, &cube, fcl::DistanceRequestd(), distance), 1.5);
  EXPECT_EQ(fcl_curves::collide(&ball, &ball, {}, collision), 1U);
}

}  // namespace
}  // namespace fcl_curves::test
