// A car on Reeds-Shepp paths in a grid map, beside two ways to check it every 5 cm: an FCL box, and
// its outline traced over the cells as in Nav2.

#include <deque>

#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>

#include "fcl_curves/curves/vehicle_paths.h"
#include "fcl_curves/io/occupancy_grid.h"
#include "fcl_curves/queries.h"
#include "fcl_curves/swept_body.h"
#include "fcl_curves/world.h"
#include "report.h"

namespace fcl_curves::test {
namespace {

constexpr double kTurningRadius = 1;
constexpr double kPoseSpacing = 0.05;
const std::vector<Eigen::Vector2d> kOutline{{0.75, 0.3}, {-0.35, 0.3}, {-0.35, -0.3}, {0.75, -0.3}};

struct Drive {
  PlanarPose start;
  std::vector<PathSegment> segments;

  // Whether `hits(x, y, cos, sin)` is true of a pose. They are at most kPoseSpacing apart.
  template <typename Hits>
  bool anyPose(const Hits& hits) const {
    double x = start.x;
    double y = start.y;
    double c = std::cos(start.heading);
    double s = std::sin(start.heading);
    if (hits(x, y, c, s)) return true;
    for (const PathSegment& segment : segments) {
      const int count = static_cast<int>(std::ceil(std::abs(segment.length) / kPoseSpacing));
      const double step = segment.length / count;
      const double side = segment.steering == Steering::kLeft    ? 1
                          : segment.steering == Steering::kRight ? -1
                                                                 : 0;
      const double turn_c = std::cos(side * step / kTurningRadius);
      const double turn_s = std::sin(side * step / kTurningRadius);
      const double ahead = side == 0 ? step : side * kTurningRadius * turn_s;
      const double left = side * kTurningRadius * (1 - turn_c);
      for (int i = 0; i < count; ++i) {
        x += c * ahead - s * left;
        y += s * ahead + c * left;
        s = s * turn_c + std::exchange(c, c * turn_c - s * turn_s) * turn_s;
        if (hits(x, y, c, s)) return true;
      }
    }
    return false;
  }
};

// A hall of the depot's size with rows of racks, for a run without that map.
io::GridMap generatedHall() {
  constexpr std::size_t kWidth = 600;
  constexpr std::size_t kHeight = 300;
  std::vector<std::int8_t> cells(kWidth * kHeight);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    cells[i] = i % kWidth % 120 > 100 && i / kWidth % 150 > 70 ? 100 : 0;
  }
  const auto grid = std::make_shared<OccupancyGrid>(kWidth, kHeight, 0.05, cells);
  return {std::make_shared<Object>(grid), grid, {}};
}

class Depot {
 public:
  Depot()
      : map_(hasSharedData() ? io::readOccupancyGrid(dataFile("maps/depot.yaml"))
                             : generatedHall()),
        world_(*map_.object) {
    const OccupancyGrid& grid = *map_.grid;
    const Geometry cell = box({cell_, cell_, 1});
    for (std::size_t row = 0; row < grid.height(); ++row) {
      for (std::size_t column = 0; column < grid.width(); ++column) {
        costs_.push_back(grid.cell(column, row) == OccupancyGrid::Cell::kOccupied ? 1 : 0);
        if (costs_.back() == 0) continue;
        cells_.emplace_back(cell, at({(column + 0.5) * cell_, (row + 0.5) * cell_, 0}));
        manager_.registerObject(&cells_.back());
      }
    }
    manager_.setup();
  }

  // Two turns with a turn or a line between them, each forwards or in reverse, between free poses.
  std::vector<Drive> drives(bool colliding) {
    std::mt19937 random = seededEngine();
    std::vector<Drive> found;
    while (found.size() < 300) {
      const Point pose = uniform(random, {0, 0, -M_PI}, {width_ * cell_, height_ * cell_, M_PI});
      const Point lengths = uniform(random, {-1.5, -5, -1.5}, {1.5, 5, 1.5});
      const bool left = random() % 2 == 0;
      const auto turn = [](bool is_left) { return is_left ? Steering::kLeft : Steering::kRight; };
      Drive drive{{pose.x(), pose.y(), pose.z()},
                  {{turn(left), lengths.x()},
                   {Steering::kStraight, lengths.y()},
                   {turn(random() % 2 == 0), lengths.z()}}};
      if (random() % 3 == 0) drive.segments[1] = {turn(!left), 0.3 * lengths.y()};
      std::array<double, 4> end{};
      const bool leaves = drive.anyPose([&](double x, double y, double c, double s) {
        end = {x, y, c, s};
        return std::min({x, y, width_ * cell_ - x, height_ * cell_ - y}) < 0.85;
      });
      if (leaves || boxHits({drive.start, {}}) ||
          boxHits({{end[0], end[1], std::atan2(end[3], end[2])}, {}})) {
        continue;
      }
      if (isHit(drive) == colliding) found.push_back(std::move(drive));
    }
    return found;
  }

  bool isHit(const Drive& drive) const {
    const Object swept(std::make_shared<SweptBody>(
        body_,
        RigidMotion::alongPath(makeReedsSheppPath(drive.start, kTurningRadius, drive.segments))));
    return checkClearance(swept, world_, 0).verdict != Verdict::kClear;
  }

  bool boxHits(const Drive& drive) {
    return drive.anyPose([&](double x, double y, double c, double s) {
      Eigen::Matrix3d rotation;
      rotation << c, -s, 0, s, c, 0, 0, 0, 1;
      box_.setTransform(rotation, Point(x + 0.2 * c, y + 0.2 * s, 0));
      box_.computeAABB();
      fcl::CollisionResultd result;
      manager_.collide(&box_, &result, [](Object* a, Object* b, void* data) {
        return fclCollide(*a, *b, {}, *static_cast<fcl::CollisionResultd*>(data)) > 0;
      });
      return result.isCollision();
    });
  }

  bool outlineHits(const Drive& drive) const {
    return drive.anyPose([&](double x, double y, double c, double s) {
      const auto cell_of = [&](const Eigen::Vector2d& p) {
        return std::pair(static_cast<int>((x + c * p.x() - s * p.y()) / cell_),
                         static_cast<int>((y + s * p.x() + c * p.y()) / cell_));
      };
      std::pair<int, int> from = cell_of(kOutline.back());
      for (const Eigen::Vector2d& corner : kOutline) {
        const std::pair<int, int> to = cell_of(corner);
        if (lineHits(std::exchange(from, to), to)) return true;
      }
      return false;
    });
  }

 private:
  // Bresenham's line.
  bool lineHits(std::pair<int, int> from, std::pair<int, int> to) const {
    int run = std::abs(to.first - from.first);
    int rise = std::abs(to.second - from.second);
    int along = to.first < from.first ? -1 : 1;
    int across = to.second < from.second ? -width_ : width_;
    if (rise > run) {
      std::swap(run, rise);
      std::swap(along, across);
    }
    int index = from.second * width_ + from.first;
    for (int i = 0, error = run / 2; i <= run; ++i, index += along) {
      if (costs_[index] != 0) return true;
      if ((error += rise) < run) continue;
      error -= run;
      index += across;
    }
    return false;
  }

  io::GridMap map_;
  World world_;
  RigidBody body_ = RigidBody::footprint(kOutline);
  int width_ = static_cast<int>(map_.grid->width());
  int height_ = static_cast<int>(map_.grid->height());
  double cell_ = map_.grid->resolution();
  std::vector<std::uint8_t> costs_;
  std::deque<Object> cells_;
  fcl::DynamicAABBTreeCollisionManagerd manager_;
  Object box_{box({1.1, 0.6, 0.5})};
};

Contest carContest(bool traces, bool colliding) {
  const auto depot = std::make_shared<Depot>();
  const std::vector<Drive> drives = depot->drives(colliding);
  const auto peer = [=](const Drive& drive) {
    return traces ? depot->outlineHits(drive) : depot->boxHits(drive);
  };
  const auto wrong = std::count_if(drives.begin(), drives.end(),
                                   [&](const Drive& drive) { return peer(drive) != colliding; });
  return {drives.size(),
          [=] {
            for (const Drive& drive : drives) keep(depot->isHit(drive) ? 1 : 0);
          },
          [=] {
            for (const Drive& drive : drives) keep(peer(drive) ? 1 : 0);
          },
          std::to_string(wrong) + (colliding ? " misses" : " false alarms") + " in 300"};
}

}  // namespace

void addCarRows() {
  for (const bool traces : {false, true}) {
    for (const bool colliding : {false, true}) {
      addRow(
          {hasSharedData() ? "Car in depot.yaml" : "Car among racks", "Swept body", "Every 5 cm"},
          std::string(traces ? "Outline" : "FCL box") + (colliding ? ", colliding" : ", clear"),
          [=] { return carContest(traces, colliding); });
    }
  }
}

}  // namespace fcl_curves::test
