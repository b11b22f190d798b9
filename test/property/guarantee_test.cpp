// Seeded random cases over every curve family, obstacle kind and query. Each places an obstacle at
// a chosen gap from an exactly known point of the curve.

#include <map>

#include <gtest/gtest.h>

#include "fcl_curves/queries.h"
#include "fcl_curves/vehicles.h"
#include "property/subject.h"

namespace fcl_curves::test {
namespace {

constexpr std::size_t kBudget = 20'000;

// A place in the obstacle's frame at about this distance from it, on a random ray.
LongVector placeAt(Long distance, const ReferenceObstacle& obstacle, Random& random, double size) {
  LongVector ray = uniformPoint(random, 1).cast<Long>().normalized();
  if (oneIn(random, 5)) ray = LongVector::Unit(static_cast<int>(random() % 3));
  Long near = 0;
  Long far = 8 * (size + std::abs(distance));
  if (obstacle.distance(obstacle.anchor + far * ray) < 0) ray = -ray;
  for (int step = 0; step < 50; ++step) {
    const Long middle = (near + far) / 2;
    (obstacle.distance(obstacle.anchor + middle * ray) <= distance ? near : far) = middle;
  }
  return obstacle.anchor + near * ray;
}

class Case {
 public:
  Case(Subject& subject, int kind, Random& random, double scale, bool shortcuts)
      : subject_(subject), random_(random), scale_(scale) {
    const double size = scale * std::pow(10, uniform(random, -2, 0.5));
    reference_ = drawObstacle(kind, random, size);
    radius_ = oneIn(random, 2) ? 0 : scale * std::pow(10, uniform(random, -4, -1));
    const double gap = scale * std::pow(10, -uniform(random, 3, 12));
    const double distance = radius_ +
                            (oneIn(random, 4)   ? 0
                             : oneIn(random, 3) ? -gap
                                                : gap) +
                            (oneIn(random, 4) ? uniform(random, 0, scale) : 0);
    t_ = subject.randomParameter(random);
    const LongVector place = placeAt(distance, reference_, random, size);
    pose_ = randomPose(random, 0);
    if (oneIn(random, 2)) makeTangent(place, size);
    pose_.translation() =
        (subject.pointAt(t_) - pose_.linear().cast<Long>() * place).cast<double>();
    inverse_ = pose_.linear().cast<Long>().inverse();
    magnitude_ = 100 * scale + pose_.translation().norm() + subject.pose().translation().norm() +
                 subject.curve()->point(t_).norm() + static_cast<double>(place.norm());

    options_.shortcuts = shortcuts;
    if (!shortcuts) options_.gjk_solver_type = kSolvers[random() % 2];
    options_.budget = kBudget;
    options_.signed_distance = true;
    options_.tolerance = std::array{0.0, 1e-10, 1e-6, 1e-3}[random() % 4] * scale;
    options_.window = domain();
    if (oneIn(random, 2)) {
      const double width = domain().width() * std::pow(10, uniform(random, -6, -1));
      options_.window = {std::max(t_ - uniform(random, 0, width), domain().lower),
                         std::min(t_ + width, domain().upper)};
    }
  }

  const std::string& name() const { return reference_.name; }

  /// Returns whether the distance was decided within the budget.
  bool check() {
    const Object curve(tube(subject_.curve(), radius_,
                            {UnknownSpace::kFree, kBudget, true, false, *options_.shortcuts}),
                       subject_.pose());
    const Object obstacle(reference_.geometry, pose_);
    const Approach approach = checkedApproach(curve, obstacle, options_);
    checkMargins(curve, obstacle, approach);
    if (oneIn(random_, 2)) checkInvariance(curve, obstacle, approach);
    if (options_.window->width() == domain().width()) checkFclCalls(curve, obstacle, approach);
    return approach.status == Status::kDecided;
  }

 private:
  Interval domain() const { return subject_.curve()->domain(); }

  // Turns the obstacle so that its surface at `place` runs along the curve.
  void makeTangent(const LongVector& place, double size) {
    Point normal;
    for (int i = 0; i < 3; ++i) {
      const LongVector step = 1e-11L * size * LongVector::Unit(i);
      normal[i] = static_cast<double>(reference_.distance(place + step) -
                                      reference_.distance(place - step));
    }
    const Point across = (subject_.pose().linear() * subject_.curve()->derivative(t_))
                             .cross(uniformPoint(random_, 1));
    if (normal.norm() == 0 || across.norm() == 0) return;
    pose_.linear() = Eigen::Quaterniond::FromTwoVectors(normal, across).normalized().matrix();
  }

  Long clearanceAt(double t) {
    const auto [place, fresh] = clearances_.try_emplace(t);
    if (fresh) {
      const LongVector offset = subject_.pointAt(t) - pose_.translation().cast<Long>();
      place->second = reference_.distance(inverse_ * offset) - radius_;
    }
    return place->second;
  }

  // At least the true clearance over the window: the least at all points seen so far.
  Long leastSeen(Interval window) {
    clearanceAt(t_);
    const auto& known = subject_.knownPoints();
    for (int i = 0; i < 2; ++i)
      clearanceAt(std::next(known.begin(), random_() % known.size())->first);
    Long least = HUGE_VALL;
    for (const auto& [t, clearance] : clearances_) {
      if (t >= window.lower && t <= window.upper) least = std::min(least, clearance);
    }
    return least;
  }

  testing::Message describe(const Approach& approach) const {
    return testing::Message() << "scale " << scale_ << ", tolerance " << options_.tolerance
                              << ", placed at " << t_ << " in [" << options_.window->lower << ", "
                              << options_.window->upper << "], found [" << approach.lower << ", "
                              << approach.upper << "] at " << approach.witness.value_or(Witness()).t
                              << " after " << approach.work;
  }

  // What rounding may add to the tolerance of a decided answer.
  double rounding() const { return 1e-9 * magnitude_; }

  void expectWithin(const Witness& witness, double clearance) {
    if (clearanceAt(witness.t) <= clearance) return;
    const LongVector center = (witness.point - radius_ * witness.normal).cast<Long>();
    EXPECT_LE(clearanceAt(witness.t) - subject_.travelFrom(witness.t, center), clearance)
        << "at " << witness.t;
  }

  Approach checkedApproach(const Object& curve, const Object& obstacle,
                           const QueryOptions& options) {
    Approach approach = closestApproach(curve, obstacle, options);
    if (approach.witness) expectWithin(*approach.witness, approach.upper);
    EXPECT_LE(approach.lower, leastSeen(*options.window)) << describe(approach);
    if (approach.status == Status::kDecided) {
      EXPECT_LE(approach.upper - approach.lower, std::max(options.tolerance, rounding()))
          << describe(approach);
    }
    return approach;
  }

  void checkMargins(const Object& curve, const Object& obstacle, const Approach& approach) {
    const Interval window = *options_.window;
    const auto seen = static_cast<double>(oneIn(random_, 2) ? leastSeen(window) : clearanceAt(t_));
    const double margin = oneIn(random_, 4) ? 0 : std::max(std::nextafter(seen, HUGE_VAL), 0.0);
    const double allowed = margin + std::max(options_.tolerance, rounding());
    const Clearance any = checkClearance(curve, obstacle, margin, options_);
    const FirstViolation first = firstViolation(curve, obstacle, margin, options_);
    QueryOptions coarse = options_;
    coarse.budget = kBudget / 10;
    const Violations all = allViolations(curve, obstacle, margin, coarse);

    for (const auto& witness : {any.witness, first.witness}) {
      if (witness) expectWithin(*witness, allowed);
    }
    if (!all.stretches.empty() && all.stretches.back().witness) {
      expectWithin(*all.stretches.back().witness, allowed);
      const double end = all.stretches.back().span.upper;
      if (end < window.upper) clearanceAt(std::nextafter(end, HUGE_VAL));
    }
    if (first.t > window.lower) clearanceAt(std::nextafter(first.t, -HUGE_VAL));
    for (const Verdict verdict : {any.verdict, first.verdict, all.verdict}) {
      EXPECT_FALSE(verdict == Verdict::kClear && leastSeen(window) <= margin);
      EXPECT_FALSE(verdict == Verdict::kViolation && approach.lower > allowed);
    }
    for (const auto& [t, clearance] : clearances_) {
      if (t < window.lower || t > window.upper || clearance > margin) continue;
      EXPECT_GE(t, first.t);
      EXPECT_TRUE(std::any_of(all.stretches.begin(), all.stretches.end(), [t = t](const auto& s) {
        return s.span.lower <= t && t <= s.span.upper;
      }));
    }
  }

  // Under a common rigid motion, and when the window is split.
  void checkInvariance(Object curve, Object obstacle, const Approach& approach) {
    QueryOptions left = options_;
    QueryOptions right = options_;
    left.window->upper = right.window->lower = options_.window->middle();
    const Approach before = checkedApproach(curve, obstacle, left);
    const Approach after = checkedApproach(curve, obstacle, right);
    EXPECT_LE(std::min(before.lower, after.lower), approach.upper);
    EXPECT_LE(approach.lower, std::min(before.upper, after.upper));

    const Pose motion = randomPose(random_, scale_);
    curve.setTransform(motion * curve.getTransform());
    obstacle.setTransform(motion * obstacle.getTransform());
    const Approach moved = closestApproach(curve, obstacle, options_);
    const double rounded_poses = 1e-14 * magnitude_;
    EXPECT_LE(moved.lower, approach.upper + rounded_poses);
    EXPECT_LE(approach.lower, moved.upper + rounded_poses);
  }

  void checkFclCalls(const Object& curve, const Object& obstacle, const Approach& approach) {
    const bool swap = oneIn(random_, 2);
    const Object& a = swap ? obstacle : curve;
    const Object& b = swap ? curve : obstacle;
    const fcl::GJKSolverType solver =
        *options_.shortcuts ? kSolvers[random_() % 2] : options_.gjk_solver_type;
    const Long seen = leastSeen(domain());
    EXPECT_LE(distanceOf(a, b, options_.tolerance, solver).min_distance, std::max(seen, 0.0L));
    EXPECT_FALSE(
        isSeparated(a, b, std::max(std::nextafter(static_cast<double>(seen), HUGE_VAL), 0.0)));

    fcl::CollisionRequestd request(oneIn(random_, 4) ? 5 : 1, oneIn(random_, 4));
    request.gjk_solver_type = solver;
    request.gjk_tolerance = options_.tolerance;
    fcl::CollisionResultd result;
    const bool hit = fclCollide(a, b, request, result) > 0;
    EXPECT_TRUE(hit || seen > 0);
    const bool far = approach.lower > std::max(options_.tolerance, rounding());
    EXPECT_FALSE(hit && far && approach.status == Status::kDecided && approach.work < kBudget / 10);
    if (hit) {
      EXPECT_GT(result.getContact(0).penetration_depth, 0);
      EXPECT_NEAR(result.getContact(0).normal.norm(), 1, 1e-12);
    }
    // The broad phase must not lose the curve either.
    for (const auto& [t, point] : subject_.knownPoints()) {
      const Long inside = std::min((point - curve.getAABB().min_.cast<Long>()).minCoeff(),
                                   (curve.getAABB().max_.cast<Long>() - point).minCoeff());
      ASSERT_GE(inside, radius_ - 1e-15 * magnitude_);
    }
  }

  Subject& subject_;
  Random& random_;
  double scale_;
  ReferenceObstacle reference_;
  double radius_;
  double t_;
  Pose pose_;
  Eigen::Matrix<Long, 3, 3> inverse_;
  double magnitude_;
  QueryOptions options_;
  std::map<double, Long> clearances_;
};

// Returns the share of the distances that were undecided, but for five.
double checkEveryKind(bool shortcuts) {
  std::size_t done = 0;
  std::size_t undecided = 0;
  for (std::size_t seed = firstSeed(); seed < endSeed() && !testing::Test::HasFailure(); ++seed) {
    Random random(seed);
    const CurveFamily& family = curveFamilies()[seed % kCurveFamilyCount];
    const double scale = randomScale(random);
    Subject subject(random, family, scale, randomReach(random, scale));
    for (int kind = 0; kind < kObstacleKinds; ++kind, ++done) {
      Case trial(subject, kind, random, scale, shortcuts);
      SCOPED_TRACE(testing::Message()
                   << "seed " << seed << ": " << family.name << " and " << trial.name());
      undecided += trial.check() ? 0 : 1;
    }
  }
  std::cout << done << " cases, of which " << undecided << " distances were undecided\n";
  return (static_cast<double>(undecided) - 5) / static_cast<double>(done);
}

TEST(Guarantee, NoFalseClearAndNoBoundOnTheWrongSide) { EXPECT_LE(checkEveryKind(true), 0.05); }

// Half of the cases ask for a tolerance that is finer than FCL's solvers give for round shapes.
TEST(Guarantee, HoldsOnFclsNarrowPhase) { EXPECT_LE(checkEveryKind(false), 0.15); }

// libccd now and then stops far from the nearest point of a tiny shape. Each segment is shorter
// than the distance of its start.
TEST(Guarantee, FclsNarrowPhaseSeesNoContactWithATinyShapeThatIsMissed) {
  Random random(1);
  for (int i = 0; i < 100 * kObstacleKinds; ++i) {
    const double size = std::pow(10, uniform(random, -6, -4));
    const ReferenceObstacle reference = drawObstacle(i % kObstacleKinds, random, size);
    const Object obstacle(reference.geometry);
    for (int j = 0; j < 20; ++j) {
      const Point start = reference.anchor.cast<double>() + uniformPoint(random, 3 * size);
      const auto distance = static_cast<double>(reference.distance(start.cast<Long>()));
      if (distance < 0.01 * size) continue;
      const Object segment(bezier({start, start + uniformPoint(random, 0.5 * distance)}, 0,
                                  {UnknownSpace::kFree, kBudget, true, false, false}));
      fcl::CollisionRequestd request;
      request.gjk_solver_type = fcl::GST_LIBCCD;
      request.gjk_tolerance = 0;
      fcl::CollisionResultd result;
      ASSERT_EQ(fclCollide(segment, obstacle, request, result), 0U) << reference.name << " " << i;
    }
  }
}

// The solver's error grows with the distance from the centre line, and may exceed the clearance.
TEST(Guarantee, FclsNarrowPhaseDecidesANearMissByAThickTube) {
  Random random(1);
  for (int i = 0; i < 2000; ++i) {
    const double size = std::pow(10, uniform(random, -4, 0));
    const Point radii = size * Point(std::pow(10, uniform(random, -2, 0)), 0.5, 0.9);
    const double radius = size * std::pow(10, uniform(random, -2, 0));
    const Object obstacle(ellipsoid(radii));
    const Point n = uniformPoint(random, 1).normalized();
    const Point on_surface = radii.cwiseProduct(radii.cwiseProduct(n).normalized());
    const Object ball(bezier({on_surface + (radius + 1e-10 * size) * n}, radius,
                             {UnknownSpace::kFree, kBudget, true, false, false}));
    fcl::CollisionRequestd request;
    request.gjk_tolerance = 0;
    fcl::CollisionResultd result;
    ASSERT_EQ(fclCollide(ball, obstacle, request, result), 0U) << i;
  }
}

// Two curves of any families, at equal times and at any two times.
TEST(Guarantee, HoldsBetweenTwoCurves) {
  for (std::size_t seed = firstSeed(); seed < endSeed() && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const double scale = randomScale(random);
    const double reach = randomReach(random, scale);
    Subject a(random, curveFamilies()[seed % kCurveFamilyCount], scale, reach);
    Subject b(random, curveFamilies()[random() % kCurveFamilyCount], scale, reach);
    // They nearly meet at the times t and u. The offset is rounded, so u follows from it.
    const double t = a.randomParameter(random);
    const double offset = t - b.randomParameter(random);
    const double u = t - offset;
    const Interval times = b.curve()->domain();
    const LongVector apart = a.pointAt(t) - b.pointAt(std::clamp(u, times.lower, times.upper));
    Pose shifted = b.pose();
    shifted.translation() +=
        apart.cast<double>() + uniformPoint(random, scale * std::pow(10, -uniform(random, 0, 12)));
    const LongVector gap =
        apart - (shifted.translation().cast<Long>() - b.pose().translation().cast<Long>());
    const Object first(tube(a.curve()), a.pose());
    const Object second(tube(b.curve()), shifted);

    VehicleOptions options;
    options.budget = kBudget;
    options.tolerance = oneIn(random, 2) ? 0 : 1e-6 * scale;
    const Approach anytime = closestApproach(first, second, options);
    EXPECT_LE(anytime.lower, gap.norm());
    EXPECT_LE(closestApproach(second, first, options).lower, anytime.upper);
    const Approach together = closestApproach({&first}, {&second, offset}, options);
    EXPECT_LE(anytime.lower, together.upper);
    if (static_cast<Long>(u) + offset != t || u + offset - u != offset) continue;
    EXPECT_LE(together.lower, gap.norm());
    options.downwash = 2.5;
    const Long squashed = LongVector(gap.x(), gap.y(), gap.z() / 2.5L).norm();
    EXPECT_LE(checkSwarm({{&first}, {&second, offset}}, 0, options).closest.value().approach.lower,
              squashed);
  }
}

// Control points are whole multiples of the degree plus one, so elevation is exact.
TEST(Guarantee, ReversingAndRaisingTheDegreeChangeNothing) {
  for (std::size_t seed = firstSeed(); seed < endSeed() && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int count = 1 + static_cast<int>(random() % 70);
    std::vector<Point> points(count);
    for (Point& p : points) p = count * uniformPoint(random, 1000).array().round();
    std::vector<Point> raised(count + 1, Point::Zero());
    for (int i = 0; i < count; ++i) {
      raised[i] += (count - i) * (points[i] / count);
      raised[i + 1] += (i + 1) * (points[i] / count);
    }
    const Object obstacle(
        drawObstacle(static_cast<int>(seed % kObstacleKinds), random, 300.0 * count).geometry,
        randomPose(random, 500.0 * count));
    QueryOptions options;
    options.tolerance = 0;
    options.signed_distance = true;
    const Approach plain = closestApproach(Object(bezier(points)), obstacle, options);
    for (const auto& same : {raised, std::vector(points.rbegin(), points.rend())}) {
      const Approach other = closestApproach(Object(bezier(same)), obstacle, options);
      EXPECT_LE(other.lower, plain.upper);
      EXPECT_LE(plain.lower, other.upper);
      EXPECT_LE(other.upper - other.lower, 1e-9 * 1000 * count);
    }
  }
}

}  // namespace
}  // namespace fcl_curves::test
