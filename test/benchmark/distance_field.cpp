// A prepared octree beside DynamicEDT3D's distance field, read at 64 samples of the curve.

#include <malloc.h>

#include <chrono>

#include <dynamicEDT3D/dynamicEDTOctomap.h>
#include <octomap/OcTree.h>

#include "fcl_curves/queries.h"
#include "fcl_curves/world.h"
#include "workloads.h"

namespace fcl_curves::test {
namespace {

// What it takes to build something.
struct Cost {
  double seconds = 0;
  double megabytes = 0;

  template <typename Build>
  static Cost of(const Build& build) {
    const auto used = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); };
    const double before = used();
    const auto start = std::chrono::steady_clock::now();
    build();
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    return {time.count(), (used() - before) / 1e6};
  }
  std::string text() const { return brief(1e3 * seconds) + " ms and " + brief(megabytes) + " MB"; }
};

struct Rivals {
  static constexpr float kFarthest = 3;

  explicit Rivals(const Workload& workload)
      : load(workload),
        cells(std::make_shared<octomap::OcTree>(dataFile("maps/" + load.name))),
        map(octree(cells)) {
    // The tree is built at the first query.
    our_cost = Cost::of([&] { keep(distance(load.curves()[0], world.emplace(map))); });
    Point low;
    Point high;
    cells->getMetricMin(low.x(), low.y(), low.z());
    cells->getMetricMax(high.x(), high.y(), high.z());
    field_cost = Cost::of(
        [&] { field.emplace(kFarthest, cells.get(), floats(low), floats(high), false).update(); });
  }

  static octomap::point3d floats(const Point& p) {
    return {static_cast<float>(p.x()), static_cast<float>(p.y()), static_cast<float>(p.z())};
  }

  double distance(const Quintic& points, const World& in) const {
    return closestApproach(candidate(points, load.radius), in).lower;
  }
  bool collides(const Quintic& points) const {
    return checkClearance(candidate(points, load.radius), *world, 0).verdict != Verdict::kClear;
  }

  // The field holds distances between cells' centres, and none outside the map.
  double sampledDistance(const Quintic& points, bool stops_at_hit) const {
    const double reach = load.radius + cells->getResolution() / 2;
    double least = kFarthest;
    for (int i = 0; i < 64 && !(stops_at_hit && least <= reach); ++i) {
      const float found = field->getDistance(floats(pointOn(points, i / 63.0)));
      if (found >= 0) least = std::min<double>(least, found);
    }
    return least - reach;
  }

  Workload load;
  std::shared_ptr<octomap::OcTree> cells;
  Object map;
  std::optional<World> world;
  std::optional<DynamicEDTOctomap> field;
  Cost our_cost;
  Cost field_cost;
};

Contest fieldCollisionContest(const std::shared_ptr<const Rivals>& rivals) {
  const std::vector<Quintic> all = rivals->load.curves();
  std::array<std::array<int, 2>, 2> counts{};
  for (const Quintic& points : all) {
    ++counts[rivals->collides(points) ? 1 : 0][rivals->sampledDistance(points, true) <= 0 ? 1 : 0];
  }
  return {all.size(),
          [=] {
            for (const Quintic& points : all) keep(rivals->collides(points) ? 1 : 0);
          },
          [=] {
            for (const Quintic& points : all) keep(rivals->sampledDistance(points, true));
          },
          "the field misses " + std::to_string(counts[1][0]) + " of " +
              std::to_string(counts[1][0] + counts[1][1]) + " collisions, with " +
              std::to_string(counts[0][1]) + " false alarms; preparing takes " +
              rivals->our_cost.text() + ", the field " + rivals->field_cost.text()};
}

Contest fieldDistanceContest(const std::shared_ptr<const Rivals>& rivals) {
  std::vector<Quintic> clear;
  double worst = 0;
  for (const Quintic& points : rivals->load.curves()) {
    if (rivals->collides(points)) continue;
    clear.push_back(points);
    const double exact = rivals->distance(points, *rivals->world);
    if (exact < 1)
      worst = std::max(worst, std::abs(rivals->sampledDistance(points, false) - exact));
  }
  return {clear.size(),
          [=] {
            for (const Quintic& points : clear) keep(rivals->distance(points, *rivals->world));
          },
          [=] {
            for (const Quintic& points : clear) keep(rivals->sampledDistance(points, false));
          },
          "the field errs by up to " + brief(worst) + " at distances under 1"};
}

}  // namespace

void addDistanceFieldRows() {
  const Table table{"Against a distance field", "World", "DynamicEDT3D"};
  for (const std::string name : {"geb079.bt", "office.bt"}) {
    const auto rivals = [name, made = std::make_shared<std::shared_ptr<const Rivals>>()] {
      if (!*made) *made = std::make_shared<Rivals>(mapWorkload(name));
      return *made;
    };
    addRow(table, name + ", collision", [=] { return fieldCollisionContest(rivals()); });
    addRow(table, name + ", distance", [=] { return fieldDistanceContest(rivals()); });
  }
}

}  // namespace fcl_curves::test
