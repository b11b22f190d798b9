// Linked once with solver_calls.cpp in the program itself, where its instances replace libfcl's,
// and once with it in a library that hides them.

#include <gtest/gtest.h>

#include "solver_calls.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

TEST(OwnTables, LeavePlainCallsWorkingAndLearnOfCurvesInOneCall) {
  ASSERT_TRUE(solverCallsAnswer(*sphere(0.5), 2));
  const Object curve(bezier({{-2, 0, 0}, {2, 0, 0}}, 0.25));
  for (const fcl::GJKSolverType solver : kSolvers) {
    EXPECT_TRUE(collides(curve, Object(sphere(1)), solver));
    EXPECT_NEAR(distanceOf(Object(sphere(1), at({0, 3, 0})), curve, 1e-9, solver).min_distance,
                1.75, 1e-9);
  }
  EXPECT_EQ(solverCallsAnswer(*curve.collisionGeometry(), 2.25), !TABLES_ARE_HIDDEN);
  registerSolverCalls();
  EXPECT_TRUE(solverCallsAnswer(*curve.collisionGeometry(), 2.25));
}

}  // namespace
}  // namespace fcl_curves::test
