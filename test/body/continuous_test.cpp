#include <random>

#include <fcl/math/motion/interp_motion.h>
#include <fcl/math/motion/screw_motion.h>
#include <fcl/math/motion/spline_motion.h>
#include <fcl/math/motion/translation_motion.h>
#include <gtest/gtest.h>

#include "fcl_curves/continuous_collision.h"
#include "support/scenes.h"

// FCL's own motion classes are the reference for where the two objects are.

namespace fcl_curves::test {
namespace {

using FclMotion = std::shared_ptr<fcl::MotionBase<double>>;

Pose fclPoseAt(const FclMotion& motion, double t) {
  Pose pose = Pose::Identity();
  motion->integrate(t);
  motion->getCurrentTransform(pose);
  return pose;
}

FclMotion drawFclMotion(int type, std::mt19937_64& random, const Point& from, const Point& to) {
  const auto any = [&] {
    std::uniform_real_distribution<double> unit(-1, 1);
    return Point{unit(random), unit(random), unit(random)};
  };
  const Pose start = turned(1, any().normalized(), from);
  const Pose end = turned(2, any().normalized(), to);
  if (type == 0) return std::make_shared<fcl::TranslationMotion<double>>(start, end);
  if (type == 1) {
    return std::make_shared<fcl::InterpMotion<double>>(start.linear(), from, end.linear(), to,
                                                       any());
  }
  if (type == 2) return std::make_shared<fcl::ScrewMotion<double>>(start, end);
  const std::array<Point, 6> p{any(), any(), any(), any(), any(), any()};
  return std::make_shared<fcl::SplineMotion<double>>(2 * from - to, from + p[0], to + p[1],
                                                     2 * to - from, p[2], p[3], p[4], p[5]);
}

fcl::ContinuousCollisionResultd between(const Geometry& a, const Pose& a_start, const Pose& a_end,
                                        const Geometry& b, const Pose& b_start, const Pose& b_end,
                                        fcl::CCDMotionType type = fcl::CCDM_TRANS) {
  const Object first(a, a_start);
  const Object second(b, b_start);
  fcl::ContinuousCollisionResultd result;
  const double t =
      fcl_curves::continuousCollide(&first, a_end, &second, b_end, {10, 1e-4, type}, result);
  EXPECT_EQ(t, result.time_of_contact);
  return result;
}

TEST(ContinuousCollide, MatchesTwoOffsetBallsUnderEveryPairOfMotions) {
  const Point offset(0.4, 0.1, -0.2);
  const Geometry speck = triangle(offset, offset, offset);
  const Geometry ball = sphere(0.9);
  int contacts = 0;
  for (int seed = 0; seed < 96; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937_64 random(seed);
    const FclMotion a = drawFclMotion(seed % 4, random, {-2, 0, 0}, {2, 0, 0});
    const FclMotion b = drawFclMotion(seed / 4 % 4, random, {0, -2, 0}, {0, 2, 0.5});
    const auto gap = [&](double t) {
      return (fclPoseAt(a, t) * offset - fclPoseAt(b, t).translation()).norm() - 0.9;
    };
    fcl::ContinuousCollisionResultd result;
    const double t =
        fcl_curves::continuousCollide(ball.get(), b.get(), speck.get(), a.get(), {}, result);
    for (int i = 0; i < 500; ++i) ASSERT_GT(gap(t * i / 500), 0);
    if (!result.is_collide) {
      EXPECT_EQ(t, 1);
      continue;
    }
    ++contacts;
    EXPECT_NEAR(gap(t), 1e-9, 1.001e-9);
    EXPECT_TRUE(result.contact_tf1.isApprox(fclPoseAt(b, t), 1e-12));
    EXPECT_TRUE(result.contact_tf2.isApprox(fclPoseAt(a, t), 1e-12));
  }
  EXPECT_GT(contacts, 20);
  EXPECT_LT(contacts, 90);
}

// Each has its top at z = 0.5 on the z axis. The upper one is upside down, and they close in by 8.
TEST(ContinuousCollide, TakesEveryPairOfGeometries) {
  const Surface cube = boxSurface({1, 1, 1});
  const std::vector<Geometry> all{sphere(0.5),
                                  box({1, 1, 1}),
                                  capsule(0.25, 0.5),
                                  cylinder(1, 1),
                                  cone(1, 1),
                                  ellipsoid({1, 2, 0.5}),
                                  convex(cube),
                                  mesh(cube),
                                  triangle({0, 0, 0.5}, {1, 0, 0}, {0, 1, 0}),
                                  octree(voxels(0.5, {{0.2, 0.2, 0.2}, {0.7, 0.2, -0.2}})),
                                  plane({0, 0, 1}, 0.5),
                                  halfspace({0, 0, 1}, 0.5)};
  const Pose flip(Eigen::Quaterniond(0, 1, 0, 0));
  for (std::size_t i = 0; i < all.size() * all.size(); ++i) {
    SCOPED_TRACE(i);
    const Geometry& a = all[i / all.size()];
    const Geometry& b = all[i % all.size()];
    const Pose above = at({0, 0, 4}) * flip;
    const auto hit = between(a, at({0, 0, 0}), at({0, 0, 3}), b, above, at({0, 0, -1}) * flip);
    EXPECT_TRUE(hit.is_collide);
    EXPECT_LE(hit.time_of_contact, 3.0 / 8);
    EXPECT_GE(hit.time_of_contact, 3.0 / 8 - 1e-8);
    EXPECT_FALSE(
        between(a, at({0, 0, 0}), at({0, 0, 1}), b, above, at({0, 0, 2.001}) * flip).is_collide);
  }
}

TEST(ContinuousCollide, MovesBetweenPosesAsFclDefinesIt) {
  const Pose still = Pose::Identity();
  const Geometry wire = sphere(1e-4);
  for (const double angle : {2.0, 1e-3, 1e-8}) {
    const Pose start = turned(0.3, Point::UnitX(), {1, 2, 3});
    const Pose end = at({3, 1, 0}) * turned(angle, Point(1, 2, 2) / 3) * start;
    const std::array<FclMotion, 3> motions{
        std::make_shared<fcl::TranslationMotion<double>>(start, end),
        std::make_shared<fcl::InterpMotion<double>>(start.linear(), start.translation(),
                                                    end.linear(), end.translation(), Point::Zero()),
        std::make_shared<fcl::ScrewMotion<double>>(start, end)};
    for (const fcl::CCDMotionType type : {fcl::CCDM_TRANS, fcl::CCDM_LINEAR, fcl::CCDM_SCREW}) {
      const Pose there = fclPoseAt(motions[type], 0.37);
      const auto hit = between(wire, start, end, wire, there, there, type);
      ASSERT_TRUE(hit.is_collide);
      EXPECT_NEAR(hit.time_of_contact, 0.37 - 1e-4, 1e-4);
      EXPECT_TRUE(hit.contact_tf1.isApprox(fclPoseAt(motions[type], hit.time_of_contact), 1e-6));
    }
  }
  EXPECT_THROW(between(wire, still, still, wire, still, still, fcl::CCDM_SPLINE),
               std::invalid_argument);
  EXPECT_THROW(between(bezier({{0, 0, 0}}), still, still, wire, still, still),
               std::invalid_argument);
}

TEST(ContinuousCollide, TakesAMeshAsASurface) {
  const Pose still = Pose::Identity();
  const Geometry room = mesh(boxSurface({4, 4, 4}));
  const Geometry shelf = octree(voxels(0.5, {{0.2, 0.2, 0.2}}));
  EXPECT_FALSE(between(room, still, still, shelf, still, at({1, 0, 0})).is_collide);
  EXPECT_NEAR(between(room, still, still, shelf, still, at({3, 0, 0})).time_of_contact, 0.5, 1e-8);
}

}  // namespace
}  // namespace fcl_curves::test
