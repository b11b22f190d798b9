// Occupancy grids and point clouds, against closed forms and their own cells and points taken one
// at a time.

#include <random>

#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>
#include <gtest/gtest.h>

#include "fcl_curves/occupancy_grid.h"
#include "fcl_curves/point_cloud.h"
#include "fcl_curves/queries.h"
#include "fcl_curves/world.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

class GridsAndClouds : public testing::Test {
 protected:
  double uniform(double low, double high) {
    return std::uniform_real_distribution<double>(low, high)(random_);
  }
  Point randomPoint(double size) {
    return Point::NullaryExpr([&] { return uniform(-size, size); });
  }
  Object randomCurve(const Point& around, double size) {
    return {bezier({randomPoint(size), randomPoint(size), randomPoint(size)}, 0.01), at(around)};
  }

  // Blocks of occupied and of unknown cells, and a patch of noise.
  std::vector<std::int8_t> randomCells(int width, int height) {
    std::vector<std::int8_t> cells(static_cast<std::size_t>(width) * height, 0);
    for (int block = 0; block < 7; ++block) {
      const int x0 = static_cast<int>(uniform(0, width));
      const int y0 = static_cast<int>(uniform(0, height));
      const int x1 = std::min(width, x0 + static_cast<int>(uniform(1, 20)));
      const int y1 = std::min(height, y0 + static_cast<int>(uniform(1, 12)));
      for (int y = y0; y < y1; ++y) {
        for (int x = x0; x < x1; ++x) {
          if (block < 5 || uniform(0, 1) < 0.5) cells[y * width + x] = block % 3 == 1 ? -1 : 100;
        }
      }
    }
    return cells;
  }

  // With and without shortcuts, alone and in a world.
  static void expectDistanceOfParts(const Object& curve, const Object& whole,
                                    const std::vector<Object>& parts, QueryOptions options) {
    std::vector<const Object*> list;
    list.reserve(parts.size());
    for (const Object& part : parts) list.push_back(&part);
    const Approach expected = closestApproach(curve, list);
    for (const bool shortcuts : {true, false}) {
      options.shortcuts = shortcuts;
      for (const Approach& found : {closestApproach(curve, whole, options),
                                    closestApproach(curve, World(whole), options)}) {
        ASSERT_EQ(found.status, Status::kDecided);
        ASSERT_LE(found.lower, expected.upper);
        ASSERT_GE(found.upper, expected.lower);
      }
    }
  }

  static Object dot() {
    std::vector<std::int8_t> cells(12, 0);
    cells[2 * 4 + 1] = 100;
    cells[3] = -1;
    return {std::make_shared<OccupancyGrid>(4, 3, 0.5, cells), Pose::Identity()};
  }

 private:
  std::mt19937 random_{14};
};

TEST_F(GridsAndClouds, AGridIsItsCells) {
  for (const auto& [width, height] : {std::pair{1, 1}, {8, 8}, {3, 70}, {67, 41}, {129, 17}}) {
    const std::vector<std::int8_t> cells = randomCells(width, height);
    const Pose pose = turned(uniform(-3, 3), {0, 0, 1}, randomPoint(5));
    const Object grid(std::make_shared<OccupancyGrid>(width, height, 0.1, cells), pose);
    for (const UnknownSpace unknown : {UnknownSpace::kFree, UnknownSpace::kOccupied}) {
      std::vector<Object> columns;
      for (int y = -9; y < height + 9; ++y) {
        for (int x = -9; x < width + 9; ++x) {
          const bool inside = x >= 0 && y >= 0 && x < width && y < height;
          const int value = inside ? cells[y * width + x] : -1;
          if (value == 0 || (value < 0 && unknown == UnknownSpace::kFree)) continue;
          columns.emplace_back(box({0.1, 0.1, 100}),
                               pose * at({0.1 * x + 0.05, 0.1 * y + 0.05, 0}));
        }
      }
      QueryOptions options;
      options.unknown_space = unknown;
      for (int i = 0; i < 40; ++i) {
        const Point place(uniform(-0.2, 0.1 * width), uniform(-0.2, 0.1 * height), uniform(-9, 9));
        expectDistanceOfParts(randomCurve(pose * place, i % 2 == 0 ? 0.3 : 0.02), grid, columns,
                              options);
      }
    }
  }
}

TEST_F(GridsAndClouds, EveryCellOfNoiseIsFound) {
  constexpr std::size_t kSide = 21;
  std::vector<std::int8_t> cells(kSide * kSide);
  for (std::int8_t& cell : cells) cell = uniform(0, 1) < 0.5 ? 100 : 0;
  const auto map = std::make_shared<OccupancyGrid>(kSide, kSide, 1, cells);
  const Object grid(map);
  for (std::size_t y = 0; y < kSide; ++y) {
    for (std::size_t x = 0; x < kSide; ++x) {
      const Object hover(bezier({Point(0.5 + 1.0 * x, 0.5 + 1.0 * y, -1e9)}, 0.4));
      const bool occupied = cells[y * kSide + x] == 100;
      EXPECT_EQ(collides(hover, grid), occupied);
      EXPECT_EQ(map->cell(x, y) == OccupancyGrid::Cell::kOccupied, occupied);
    }
  }
}

TEST_F(GridsAndClouds, ACloudIsItsBalls) {
  for (const int count : {1, 9, 700}) {
    std::vector<Point> points;
    std::vector<double> radii;
    for (int i = 0; i < count; ++i) {
      // A dense cluster, many copies of one point, and an outlier.
      points.push_back(i == 5 ? Point(1e9, 0, 0) : i % 7 == 6 ? Point(1, 1, 1) : randomPoint(2));
      if (i % 5 == 4) points.back() *= 1e-7;
      radii.push_back(i % 2 == 0 ? 0 : uniform(0, 0.1));
    }
    const Pose pose = turned(1, randomPoint(1), randomPoint(5));
    std::vector<Object> balls;
    balls.reserve(points.size());
    for (int i = 0; i < count; ++i) balls.emplace_back(sphere(radii[i]), pose * at(points[i]));
    const Object cloud(std::make_shared<PointCloud>(points, radii), pose);
    for (int i = 0; i < 60; ++i) {
      const Point place = points[i * 11 % count].cwiseMin(2) + randomPoint(0.2);
      expectDistanceOfParts(randomCurve(pose * place, i % 2 == 0 ? 0.5 : 0.02), cloud, balls, {});
    }
  }
}

TEST_F(GridsAndClouds, NanIsNoReturnAndKeepsTheIndices) {
  const double nan = std::nan("");
  const Object line(bezier({{-1, 0, 0}, {1, 0, 0}}));
  const Object cloud(std::make_shared<PointCloud>(std::vector<Point>{{0, 0, nan}, {0, 3, 4}}, 1));
  const Approach found = closestApproach(line, cloud);
  EXPECT_NEAR(found.lower, 4, 1e-6);
  EXPECT_EQ(found.witness.value().primitive, 1);
  const Object empty(std::make_shared<PointCloud>(std::vector<Point>{{nan, nan, nan}}));
  EXPECT_EQ(checkClearance(line, World(empty), 1e9).verdict, Verdict::kClear);
}

TEST_F(GridsAndClouds, FclsCallsTakeThemInBothOrders) {
  const Object cloud(std::make_shared<PointCloud>(std::vector<Point>{{0.7, 1, 7}}));
  const Object clear(bezier({{0, 0.25, 7}, {2, 0.25, 7}}, 0.25));
  const Object hit(bezier({{0, 1, 7}, {2, 1, 7}}, 0.25));
  for (Object obstacle : {dot(), cloud}) {
    EXPECT_NEAR(distanceOf(clear, obstacle).min_distance, 0.5, 1e-8);
    EXPECT_NEAR(distanceOf(obstacle, clear).min_distance, 0.5, 1e-8);
    EXPECT_TRUE(collides(hit, obstacle) && collides(obstacle, hit));
    EXPECT_FALSE(collides(clear, obstacle) || collides(obstacle, clear));

    fcl::DynamicAABBTreeCollisionManagerd manager;
    Object far_ball(sphere(1), at({50, 0, 0}));
    manager.registerObjects({&obstacle, &far_ball});
    manager.setup();
    Object query = hit;
    bool touches = false;
    manager.collide(&query, &touches, [](Object* a, Object* b, void* answer) {
      return *static_cast<bool*>(answer) = collides(*a, *b);
    });
    EXPECT_TRUE(touches);

    for (const Object& other : {Object(sphere(9)), Object(mesh(gridSurface(1))), obstacle}) {
      EXPECT_THROW(collides(other, obstacle), std::invalid_argument);
      EXPECT_THROW(distanceOf(obstacle, other), std::invalid_argument);
    }
  }
}

TEST_F(GridsAndClouds, ASkewedPoseIsDecided) {
  Object grid = dot();
  Pose pose = Pose::Identity();
  pose.linear() = Eigen::Quaterniond(0.7071, 0, 0, 0.7071).toRotationMatrix();
  grid.setTransform(pose);
  const Approach found = closestApproach(Object(bezier({{0, -3, 5}, {0, 3, 6}})), grid);
  EXPECT_EQ(found.status, Status::kDecided);
  EXPECT_NEAR(found.upper, 1, 1e-3);
}

TEST_F(GridsAndClouds, WorkFollowsWhatIsNearThePath) {
  const Object line(bezier({{1, 1.5, 0}, {3, 1.5, 0}}, 0.1));
  for (const std::size_t side : {100, 2000}) {
    std::vector<std::int8_t> cells(side * side, 0);
    std::vector<Point> points;
    for (std::size_t y = 0; y < side; y += 10) {
      for (std::size_t x = 0; x < side; x += 10) {
        cells[y * side + x] = 100;
        points.emplace_back(0.1 * x, 0.1 * y, 0);
      }
    }
    EXPECT_LT(closestApproach(line, Object(std::make_shared<PointCloud>(points))).work, 150U);
    const Object grid(std::make_shared<OccupancyGrid>(side, side, 0.1, cells));
    EXPECT_LT(closestApproach(line, grid).work, 150U);
  }
}

TEST_F(GridsAndClouds, NonsenseIsRefused) {
  using Cells = std::vector<std::int8_t>;
  EXPECT_THROW(OccupancyGrid(2, 2, 1, Cells(3)), std::invalid_argument);
  EXPECT_THROW(OccupancyGrid(0, 2, 1, Cells()), std::invalid_argument);
  EXPECT_THROW(OccupancyGrid(1, 1, 0, Cells(1)), std::invalid_argument);
  EXPECT_THROW(OccupancyGrid(1, 1, 1, Cells(1), {70, 60}), std::invalid_argument);
  // A costmap's lethal 254 must not pass for unknown.
  EXPECT_THROW(OccupancyGrid(1, 1, 1, Cells(1, -2)), std::invalid_argument);
  EXPECT_THROW(OccupancyGrid(std::size_t{1} << 32, std::size_t{1} << 32, 1, Cells()),
               std::invalid_argument);
  const std::vector<Point> one{{0, 0, 0}};
  EXPECT_THROW(PointCloud(one, -1), std::invalid_argument);
  EXPECT_THROW(PointCloud(one, std::vector{std::nan("")}), std::invalid_argument);
  EXPECT_THROW(PointCloud(one, std::vector{1.0, 1.0}), std::invalid_argument);
  EXPECT_THROW(PointCloud(std::vector<Point>{{HUGE_VAL, 0, 0}}), std::invalid_argument);
}

}  // namespace
}  // namespace fcl_curves::test
