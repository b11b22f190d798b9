// Bodies that turn, with the vector first pass and with the exact search alone.

#include "fcl_curves/fcl_curves.h"
#include "report.h"

namespace fcl_curves::test {
namespace {

Pose anyPose(std::mt19937& random, double reach) {
  const Point axis = uniform(random, -Point::Ones(), Point::Ones());
  return turned(3 * axis.norm(), axis,
                uniform(random, Point::Constant(-reach), Point::Constant(reach)));
}

// One turned box of 0.2 to 0.8 m in every 8 cubic metres.
std::vector<Pose> boxPoses(std::mt19937& random, int count) {
  std::vector<Pose> poses(count);
  for (Pose& pose : poses) pose = anyPose(random, std::cbrt(count));
  return poses;
}

World boxWorld(int count, bool as_mesh) {
  std::mt19937 random = seededEngine();
  std::vector<std::shared_ptr<Object>> objects;
  Surface all;
  for (const Pose& pose : boxPoses(random, count)) {
    const Point sides = uniform(random, Point::Constant(0.2), Point::Constant(0.8));
    objects.push_back(std::make_shared<Object>(box(sides), pose));
    const Surface own = boxSurface(sides);
    const auto first = static_cast<int>(all.vertices.size());
    for (const Point& vertex : own.vertices) all.vertices.push_back(pose * vertex);
    for (const auto& [a, b, c] : own.triangles) {
      all.triangles.push_back({first + a, first + b, first + c});
    }
  }
  return as_mesh ? World(Object(mesh(all))) : World(objects);
}

// A planner's edges in SE(3): about 1 m long, with a turn of up to 1.5 rad.
Contest edgeContest(const Geometry& shape, int boxes, bool as_mesh, Verdict wanted) {
  const World world = boxWorld(boxes, as_mesh);
  const RigidBody body(shape);
  std::mt19937 random = seededEngine();
  random.discard(1'000'003);
  const auto edges = std::make_shared<std::vector<Object>>();
  while (edges->size() < 300) {
    const Pose from = anyPose(random, std::cbrt(boxes));
    const Point axis = uniform(random, -Point::Ones(), Point::Ones());
    const Pose to =
        from * turned(0.85 * axis.norm(), axis, uniform(random, -Point::Ones(), Point::Ones()));
    const Object edge(std::make_shared<SweptBody>(
        body, RigidMotion::withQuaternions(
                  makePolyline({from.translation(), to.translation()}),
                  {Eigen::Quaterniond(from.linear()), Eigen::Quaterniond(to.linear())})));
    if (checkClearance(edge, world, 0).verdict == wanted) edges->push_back(edge);
  }
  const auto check = [=](bool shortcuts) {
    QueryOptions options;
    options.shortcuts = shortcuts;
    return [=] {
      for (const Object& edge : *edges)
        keep(checkClearance(edge, world, 0, options).witness ? 1 : 0);
    };
  };
  return {edges->size(), check(true), check(false), ""};
}

}  // namespace

void addBodyRows() {
  const auto add = [](const std::string& name, const Geometry& shape, int boxes, bool as_mesh) {
    for (const Verdict verdict : {Verdict::kClear, Verdict::kViolation}) {
      addRow({"A body's edges", "First pass", "Exact search alone"},
             name + (verdict == Verdict::kClear ? ", clear" : ", colliding"),
             [=] { return edgeContest(shape, boxes, as_mesh, verdict); });
    }
  };
  const Point sides(1, 0.6, 0.3);
  add("A box and one box", box(sides), 1, false);
  add("A box among 1,000 boxes", box(sides), 1000, false);
  add("A cylinder among them", cylinder(0.4, 0.2), 1000, false);
  add("A mesh in a mesh of 12,000 triangles", mesh(boxSurface(sides)), 1000, true);
}

}  // namespace fcl_curves::test
