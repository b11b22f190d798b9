// A prepared World beside FCL's dynamic AABB tree manager, with the same curves among the same
// boxes.

#include "fcl_curves/world.h"

#include <deque>

#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>

#include "fcl_curves/queries.h"
#include "report.h"

namespace fcl_curves::test {
namespace {

// One turned box of 0.2 to 0.8 m in every 8 cubic metres, and quintics about 3 m long.
struct Boxes {
  explicit Boxes(int count) {
    std::mt19937 random = seededEngine();
    const Point corner = Point::Constant(std::cbrt(count));
    const auto pose = [&] {
      const Point axis = uniform(random, -Point::Ones(), Point::Ones());
      return turned(3 * axis.norm(), axis, uniform(random, -corner, corner));
    };
    for (int i = 0; i < count; ++i) {
      const Geometry shape = box(uniform(random, Point::Constant(0.2), Point::Constant(0.8)));
      manager.registerObject(&objects.emplace_back(shape, pose()));
    }
    manager.setup();
    for (int i = 0; i < 500; ++i) {
      const Pose place = pose();
      std::vector<Point> points;
      for (int k = 0; k < 6; ++k) {
        const Point jitter = uniform(random, Point::Constant(-0.4), Point::Constant(0.4));
        points.emplace_back(place * Point(Point(0.6 * k - 1.5, 0, 0) + jitter));
      }
      curves.emplace_back(bezier(points, 0.1));
    }
  }

  bool collides(Object& curve) const {
    fcl::CollisionResultd result;
    manager.collide(&curve, &result, [](Object* a, Object* b, void* data) {
      return fclCollide(*a, *b, {}, *static_cast<fcl::CollisionResultd*>(data)) > 0;
    });
    return result.isCollision();
  }

  double distance(Object& curve) const {
    fcl::DistanceResultd result;
    manager.distance(&curve, &result, [](Object* a, Object* b, void* data, double& least) {
      auto& shared = *static_cast<fcl::DistanceResultd*>(data);
      fclDistance(*a, *b, fcl::DistanceRequestd(), shared);
      least = shared.min_distance;
      return least <= 0;
    });
    return result.min_distance;
  }

  std::deque<Object> objects;
  std::deque<Object> curves;
  fcl::DynamicAABBTreeCollisionManagerd manager;
};

Contest worldContest(int count, bool distance) {
  const auto boxes = std::make_shared<Boxes>(count);
  const World world{Obstacles(boxes->manager)};
  int hits = 0;
  for (Object& curve : boxes->curves) {
    const bool hit = checkClearance(curve, world, 0).verdict != Verdict::kClear;
    if (hit != boxes->collides(curve) ||
        std::abs(closestApproach(curve, world).lower - boxes->distance(curve)) > 2e-6) {
      throw std::logic_error("the world and the manager disagree");
    }
    hits += hit ? 1 : 0;
  }
  return {boxes->curves.size(),
          [=] {
            for (const Object& curve : boxes->curves) {
              keep(distance ? closestApproach(curve, world).lower
                            : static_cast<double>(checkClearance(curve, world, 0).verdict));
            }
          },
          [=] {
            for (Object& curve : boxes->curves) {
              keep(distance ? boxes->distance(curve) : boxes->collides(curve));
            }
          },
          std::to_string(hits) + " of 500 curves collide"};
}

Contest updateContest() {
  const auto boxes = std::make_shared<Boxes>(10'000);
  const auto world = std::make_shared<World>(Obstacles(boxes->manager));
  return {1,
          [=, next = std::size_t{0}]() mutable {
            for (int i = 0; i < 10; ++i) world->update(boxes->objects[next++ % 10'000]);
          },
          [=] { keep(static_cast<double>(World(Obstacles(boxes->manager)).objects().size())); },
          "with its share of rebuilding the tree"};
}

}  // namespace

void addWorldRows() {
  const Table table{"Among boxes", "World", "FCL's manager"};
  for (const int count : {100, 10'000}) {
    const std::string name = count == 100 ? "100" : "10,000";
    addRow(table, name + ", clearance", [count] { return worldContest(count, false); });
    addRow(table, name + ", distance", [count] { return worldContest(count, true); });
  }
  addRow({"Keeping a world", "Update", "Build anew"}, "10 of 10,000 boxes", updateContest);
}

}  // namespace fcl_curves::test
