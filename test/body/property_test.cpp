// Swept bodies against gaps that are made by construction, with references that share no code with
// the library.
//
// The reference finds the point of the swept volume that is farthest along a direction. An obstacle
// that lies behind the plane a gap beyond it, and touches that plane across from it, is exactly
// that gap away. A second obstacle goes on the body at any moment, wherever that is in the volume.
//
// FCL_CURVES_BODY_CASES sets the number of cases, and FCL_CURVES_BODY_SEED the first seed.

#include <cstdlib>
#include <random>

#include <gtest/gtest.h>

#include "body/known_bodies.h"
#include "fcl_curves/fcl_curves.h"
#include "support/curve_families.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

std::size_t fromEnvironment(const char* name, std::size_t usual) {
  const char* const text = std::getenv(name);
  return text != nullptr ? std::stoul(text) : usual;
}

// Neighbouring seeds differ in every choice, and 616 of them make all the combinations.
struct BodyCase {
  explicit BodyCase(std::size_t seed)
      : dice{std::mt19937_64(seed)},
        blocker(static_cast<int>(seed % kBlockerKindCount)),
        motion(drawMotion(static_cast<int>(seed % kRuleCount), dice)),
        body(drawBody(static_cast<int>(seed % kBodyKindCount), dice)),
        X_WM(upright(dice.point(seed % 3 == 0 ? 1000 : 1), dice.in(-3, 3))),
        swept(std::make_shared<SweptBody>(body.body, motion.motion), X_WM),
        n(dice.direction()),
        gap(std::pow(10, dice.in(-5, 0))) {
    if (blocker == 0) n = Point(n.x(), n.y(), 0).normalized();
  }

  Object blockerAt(const Point& q) {
    return drawBlocker(blocker, dice, X_WM * q, X_WM.linear() * n);
  }

  Dice dice;
  int blocker;
  KnownMotion motion;
  KnownBody body;
  Pose X_WM;
  Object swept;
  Point n;
  double gap;
};

constexpr double kReferenceError = 1e-11;

void checkKnownGap(BodyCase& c) {
  Object obstacle = c.blockerAt(farthestSwept(c.motion, c.body, c.n, 24) + c.gap * c.n);
  Approach closest = closestApproach(c.swept, obstacle);
  ASSERT_LE(closest.lower, c.gap + kReferenceError);
  if (closest.upper < c.gap - 1e-9) {
    // The samples may have missed the highest maximum.
    obstacle = c.blockerAt(farthestSwept(c.motion, c.body, c.n, 20000) + c.gap * c.n);
    closest = closestApproach(c.swept, obstacle);
  }
  ASSERT_EQ(closest.status, Status::kDecided);
  EXPECT_LE(closest.lower, c.gap + kReferenceError);
  EXPECT_GE(closest.upper, c.gap - 1e-9);
  EXPECT_LE(closest.upper - closest.lower, 1.001e-6);
  // The first pass takes a mesh, a map or a cloud only in a World.
  for (const Obstacles& seen : {Obstacles(obstacle), Obstacles(World(obstacle))}) {
    EXPECT_EQ(checkClearance(c.swept, seen, c.gap + kReferenceError).verdict, Verdict::kViolation);
    EXPECT_EQ(checkClearance(c.swept, seen, c.gap - 3e-6).verdict, Verdict::kClear);
  }
}

void checkKnownContact(BodyCase& c) {
  const int piece = static_cast<int>(c.dice.engine() % c.motion.pieces());
  const double u = c.dice.in(0, 1);
  const double t = c.motion.time(piece, u);
  const Point q = extremeAt(c.body, c.motion.pose(piece, u), c.n);
  const Object obstacle = c.blockerAt(q + (c.gap - kReferenceError) * c.n);
  for (const Obstacles& seen : {Obstacles(obstacle), Obstacles(World(obstacle))}) {
    const FirstViolation first = firstViolation(c.swept, seen, c.gap);
    EXPECT_EQ(first.verdict, Verdict::kViolation);
    EXPECT_LE(first.t, t + kReferenceError);
  }
  // A point that is pushed in along n may still miss a flat or sharp body. A ball around q cannot.
  EXPECT_TRUE(collides(c.swept, Object(sphere(kReferenceError), at(c.X_WM * q))));
  EXPECT_LE(distanceOf(c.swept, c.blockerAt(q)).min_distance, kReferenceError);

  // A second body is there at that time, on its own clock.
  const KnownMotion motion = drawMotion(static_cast<int>(c.dice.engine() % kRuleCount), c.dice);
  const KnownBody body = drawBody(static_cast<int>(c.dice.engine() % kBodyKindCount), c.dice);
  const Point p = extremeAt(body, motion.pose(0, u), -c.n);
  const Object other(std::make_shared<SweptBody>(body.body, motion.motion),
                     c.X_WM * at(q + (c.gap - 1e-9) * c.n - p));
  const FirstViolation meeting =
      firstViolation(Vehicle{&c.swept}, Vehicle{&other, t - motion.time(0, u)}, c.gap);
  EXPECT_EQ(meeting.verdict, Verdict::kViolation);
  EXPECT_LE(meeting.t, t + kReferenceError);
}

TEST(SweptBodyProperty, KeepsGapsAndContactsThatAreMadeByConstruction) {
  const std::size_t first = fromEnvironment("FCL_CURVES_BODY_SEED", 0);
  const std::size_t count = fromEnvironment("FCL_CURVES_BODY_CASES", 616);
  for (std::size_t seed = first; seed < first + count; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    BodyCase c(seed);
    checkKnownGap(c);
    checkKnownContact(c);
  }
}

// The tip of a lance meets a point that is placed along the exact curve's secant.
TEST(SweptBodyProperty, HeadsAlongEveryFamilyThatKnowsItsDirection) {
  const RigidBody tip({Object(sphere(0), at({1, 0, 0}))});
  int checked = 0;
  for (const CurveFamily& family : curveFamilies()) {
    for (unsigned seed = 0; seed < 6; ++seed) {
      SCOPED_TRACE(std::string(family.name) + ", seed " + std::to_string(seed));
      Dice dice{std::mt19937_64(seed)};
      const ReferenceCurve path = family.generate(dice.engine, 1, Point::Zero());
      std::optional<RigidMotion> motion;
      try {
        motion = RigidMotion::alongPath(path.curve);
      } catch (const std::invalid_argument& error) {
        EXPECT_NE(std::string(error.what()).find("give the yaw"), std::string::npos)
            << error.what();
        continue;
      }
      const Interval domain = path.curve->domain();
      const double t = domain.lower + dice.in(0.1, 0.9) * domain.width();
      const double h = 1e-7 * domain.width();
      Point secant = (path.exact(t + h) - path.exact(t - h)).cast<double>();
      secant.z() = 0;
      if (path.unix_time || secant.norm() < 1e-10) continue;
      const Point heading = motion->pose(t).linear().col(0);
      const bool may_reverse = family.planar && heading.dot(secant) < 0;
      const Point ahead = (may_reverse ? -1 : 1) * secant.normalized();
      EXPECT_LT((heading - ahead).norm(), 1e-6);
      const Object speck(sphere(1e-6), at(path.exact(t).cast<double>() + ahead));
      const FirstViolation first =
          firstViolation(Object(std::make_shared<SweptBody>(tip, *motion)), speck, 0);
      EXPECT_NE(first.verdict, Verdict::kClear);
      EXPECT_LE(first.t, t);
      ++checked;
    }
  }
  EXPECT_GT(checked, 70);
}

}  // namespace
}  // namespace fcl_curves::test
