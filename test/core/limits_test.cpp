// Bad input gives an error or "undecided", and leaves the next query unharmed.

#include <pthread.h>

#include <functional>
#include <numeric>

#include <fcl/geometry/bvh/BVH_model.h>
#include <gmock/gmock.h>

#include "fcl_curves/curves/bezier.h"
#include "fcl_curves/curves/bspline.h"
#include "fcl_curves/gradient.h"
#include "fcl_curves/queries.h"
#include "fcl_curves/world.h"
#include "math/sanitized.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

class Limits : public testing::Test {
 protected:
  void expectRefused(const std::function<void()>& call, const std::string& cause) {
    EXPECT_THAT(call, testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(cause)));
    EXPECT_NEAR(distanceOf(curve_, ball_).min_distance, 2, 1e-9);
  }

  void expectEveryQueryRefused(const Object& curve, const Object& obstacle,
                               const std::string& cause) {
    expectRefused([&] { collides(curve, obstacle); }, cause);
    expectRefused([&] { distanceOf(obstacle, curve); }, cause);
    expectRefused([&] { isSeparated(curve, obstacle, 0); }, cause);
    expectRefused([&] { allViolations(curve, obstacle, 0); }, cause);
  }

  Object curve_{bezier({{-1, 0, 4}, {0.5, 0, 1}, {2, 0, 7}})};
  Object ball_{sphere(1)};
};

TEST_F(Limits, ConstructionNamesTheValueAndItsPlace) {
  const std::vector<Point> points{{0, 0, 0}, {1, 0, 0}};
  expectRefused([] { bezier({}); }, "no control points");
  expectRefused([] { bezier({{0, 0, 0}, {1, NAN, 0}}); }, "control point 1 is (1, NaN, 0)");
  expectRefused([] { bezier({{INFINITY, 0, 0}}); }, "control point 0 is (inf, 0, 0)");
  expectRefused([] { bezier(std::vector(502, Point(0, 0, 0))); }, "at most 500");
  expectRefused([&] { BSpline(1, points, {0, 0, 1}); }, "need 4 knots, but there are 3");
  expectRefused([&] { BSpline(1, points, {0, 2, 1, 3}); }, "knot 2 is 1");
  expectRefused([&] { bezier(points, -0.5); }, "the radius is -0.5");
  expectRefused([&] { bezier(points, NAN); }, "the radius is NaN");
  expectRefused([] { tube(nullptr); }, "the curve is null");
}

TEST_F(Limits, PosesThatAreNotRigid) {
  Pose scaled = Pose::Identity();
  scaled.linear() *= 1.1;
  for (const Pose& pose : {at({NAN, 0, 0}), at({0, INFINITY, 0}), turned(NAN, {0, 0, 1}), scaled}) {
    expectEveryQueryRefused(curve_, Object(sphere(1), pose), "pose");
    expectEveryQueryRefused(Object(bezier({{0, 0, 0}}), pose), ball_, "pose");
  }
}

TEST_F(Limits, OptionsThatMakeNoSense) {
  for (const double bad : {std::nan(""), -1.0, HUGE_VAL}) {
    QueryOptions options;
    options.tolerance = bad;
    fcl::CollisionRequestd request;
    request.gjk_tolerance = bad;
    fcl::CollisionResultd result;
    expectRefused([&] { distanceOf(curve_, ball_, bad); }, "the tolerance");
    expectRefused([&] { fclCollide(curve_, ball_, request, result); }, "the tolerance");
    expectRefused([&] { closestApproach(curve_, ball_, options); }, "the tolerance");
    expectRefused([&] { isSeparated(curve_, ball_, bad); }, "the margin");
    expectRefused([&] { firstViolation(curve_, ball_, bad); }, "the margin");
  }
  fcl::DistanceResultd spoilt(NAN);
  expectRefused([&] { fclDistance(curve_, ball_, fcl::DistanceRequestd(), spoilt); }, "NaN");
  expectRefused([&] { isSeparated(ball_, ball_, 0); }, "CurveGeometry");
  expectRefused([&] { closestApproach(ball_, curve_); }, "CurveGeometry");
  expectRefused([&] { Obstacles({&ball_, nullptr}); }, "object 1 is null");
}

TEST_F(Limits, ShapesThatMakeNoSense) {
  Surface broken = boxSurface({1, 1, 1});
  broken.vertices[3].y() = NAN;
  for (const Geometry& shape :
       {sphere(NAN), sphere(-1), box({1, NAN, 1}), capsule(1, NAN), cylinder(NAN, 1), cone(1, -1),
        ellipsoid({1, 1, NAN}), halfspace({0, 0, 1}, NAN), convex(broken),
        triangle({0, 0, 0}, {1, 0, 0}, {NAN, 0, 0})}) {
    expectEveryQueryRefused(curve_, Object(shape), "must be");
  }
}

TEST_F(Limits, MeshesThatAreNotFinishedAndPointClouds) {
  const auto model = std::make_shared<fcl::BVHModel<fcl::AABBd>>();
  expectEveryQueryRefused(curve_, Object(model), "endModel");
  model->beginModel();
  model->addVertex({0, 0, 3});
  model->addVertex({0, 1, 3});
  expectEveryQueryRefused(curve_, Object(model), "endModel");
  model->endModel();
  expectEveryQueryRefused(curve_, Object(model), "point cloud");
}

// The line (t, 0, 3) on [-1, 2], which goes wrong in its own way.
class Faulty final : public Curve {
 public:
  enum Fault { kNanPoint, kThrows, kNanBound, kEndlessBound, kFalseBound, kHugeBound };
  explicit Faulty(Fault fault) : fault_(fault) {}

  Interval domain() const override { return {-1, 2}; }
  Point point(double t) const override {
    if (fault_ == kThrows && armed && std::abs(t) < 0.3) throw std::runtime_error("mine");
    return {t, fault_ == kNanPoint && armed && std::abs(t) < 0.3 ? NAN : 0, 3};
  }
  double speedBound(Interval /*span*/) const override {
    return std::array<double, 6>{1, 1, NAN, INFINITY, 0.5, 1e30}[fault_];
  }
  double pointError(double /*t*/) const override { return 0; }

  bool armed = false;

 private:
  Fault fault_;
};

TEST_F(Limits, AUsersCurveThatReturnsNanOrThrows) {
  const auto nan = std::make_shared<Faulty>(Faulty::kNanPoint);
  const Object with_nan(tube(nan));
  nan->armed = true;
  expectRefused([&] { distanceOf(with_nan, ball_); }, "not finite");
  const auto throwing = std::make_shared<Faulty>(Faulty::kThrows);
  const Object with_throw(tube(throwing));
  throwing->armed = true;
  EXPECT_THROW(distanceOf(with_throw, ball_), std::runtime_error);
  EXPECT_NEAR(distanceOf(curve_, ball_).min_distance, 2, 1e-9);
  expectRefused([&] { distanceGradient(with_throw, ball_); }, "neither a Bezier nor a BSpline");
}

TEST_F(Limits, AUsersCurveWithoutAUsableBoundIsUndecided) {
  QueryOptions options;
  options.budget = 20'000;
  const Object map(octree(voxels(1, {{0, 0, 0}})));
  const Object line(bezier({{0, 0, 0}, {1, 0, 0}}));
  const Object walls(mesh(boxSurface({1, 1, 1})));
  for (const auto fault :
       {Faulty::kNanBound, Faulty::kEndlessBound, Faulty::kFalseBound, Faulty::kHugeBound}) {
    const Object curve(tube(std::make_shared<Faulty>(fault), 0, {UnknownSpace::kFree, 20'000}));
    for (const Object& apart : {ball_, line, map, walls}) {
      SCOPED_TRACE(testing::Message() << fault << " " << apart.getNodeType());
      EXPECT_EQ(closestApproach(curve, apart, options).status, Status::kUndecided);
      EXPECT_EQ(checkClearance(curve, apart, 0, options).verdict, Verdict::kUndecided);
      EXPECT_EQ(firstViolation(curve, apart, 0, options).verdict, Verdict::kUndecided);
      EXPECT_EQ(allViolations(curve, apart, 0, options).status, Status::kUndecided);
      EXPECT_TRUE(collides(curve, apart));
      EXPECT_EQ(distanceOf(curve, apart).min_distance, 0);
    }
  }
}

// CMakeLists.txt runs these under a memory cap too.
TEST_F(Limits, TheDefaultBudgetEndsAHopelessSearch) {
  const Object curve(tube(std::make_shared<Faulty>(Faulty::kHugeBound)));
  for (const Object& apart : {ball_, Object(bezier({{0, 0, 0}, {1, 0, 0}}))}) {
    const Violations all = allViolations(curve, apart, 0);
    EXPECT_EQ(all.status, Status::kUndecided);
    const Approach approach = closestApproach(curve, apart);
    EXPECT_EQ(approach.status, Status::kUndecided);
    EXPECT_LE(std::max(approach.work, all.work), kDefaultBudget + 8);
  }
}

TEST_F(Limits, TheHighestDegreeWorksAndTooManyPiecesAreRefused) {
  std::vector<Point> points(501);
  for (int i = 0; i <= 500; ++i) points[i] = {i - 200.0, 0, 3};
  EXPECT_NEAR(distanceOf(Object(bezier(points)), ball_).min_distance, 2, 1e-9);
  points.resize(50'000, Point::Zero());
  std::vector<double> knots(points.size() + 501);
  std::iota(knots.begin(), knots.end(), 0.0);
  expectRefused([&] { BSpline(500, points, knots); }, "20 million");
}

// Runs `work` on a stack that is filled with a pattern, and returns how much of it was overwritten.
std::size_t stackUsedBy(std::function<void()> work) {
  constexpr char kPattern = 0x5a;
  std::vector<char> stack(1 << 20, kPattern);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, stack.data(), stack.size());
  const auto call = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  pthread_t thread{};
  if (pthread_create(&thread, &attributes, call, &work) != 0) throw std::runtime_error("no thread");
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return stack.end() -
         std::find_if(stack.begin(), stack.end(), [](char c) { return c != kPattern; });
}

TEST_F(Limits, AQueryNeedsUnder64KilobytesOfStack) {
#if defined(FCL_CURVES_SANITIZED) || !defined(NDEBUG)
  GTEST_SKIP() << "the limit is that of an optimised build";
#endif
  const std::size_t idle = stackUsedBy([] {});
  for (const Geometry& shape : {box({1, 1, 1}), cone(1, 1), mesh(boxSurface({1, 1, 1})),
                                octree(voxels(1, {{0, 0, 0}})), bezier({{0, 0, 0}, {1, 0, 0}})}) {
    const Object obstacle(shape);
    const auto query = [&] { EXPECT_GT(distanceOf(curve_, obstacle).min_distance, 1); };
    query();  // The dynamic linker has needs of its own.
    EXPECT_LT(stackUsedBy(query) - idle, 64U * 1024) << shape->getNodeType();
  }
  const World map(Object(octree(voxels(1, {{0, 0, 0}, {0, 2, 0}}))));
  const auto query = [&] { EXPECT_GT(closestApproach(curve_, map).lower, 1); };
  query();
  EXPECT_LT(stackUsedBy(query) - idle, 64U * 1024);
}

TEST_F(Limits, TheLargestAndSmallestScalesWork) {
  for (const double s : {1e-30, 1e40}) {
    const Object curve(bezier({{-s, 0, 4 * s}, {0.5 * s, 0, s}, {2 * s, 0, 7 * s}}));
    for (const Geometry& shape : {sphere(s), mesh(boxSurface(Point::Constant(2 * s))),
                                  ellipsoid({2 * s, s, s}), bezier({{0, -s, s}, {0, s, s}})}) {
      EXPECT_NEAR(distanceOf(curve, Object(shape), 0).min_distance / s, 2, 1e-11);
    }
  }
}

}  // namespace
}  // namespace fcl_curves::test
