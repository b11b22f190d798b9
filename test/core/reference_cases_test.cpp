// The distances of cases/distances.jsonl, which were found by brute force outside this project.

#include <fstream>
#include <map>
#include <sstream>

#include <boost/property_tree/json_parser.hpp>

#include "fcl_curves/curves/bspline.h"
#include "support/scenes.h"
#include "support/shared_data.h"

namespace fcl_curves::test {
namespace {

using Json = boost::property_tree::ptree;

std::vector<double> numbers(const Json& list) {
  std::vector<double> values;
  for (const auto& item : list) values.push_back(item.second.get_value<double>());
  return values;
}

class CaseReader {
 public:
  explicit CaseReader(bool shortcuts) { options_.shortcuts = shortcuts; }

  Object object(const Json& json) {
    Pose pose = Pose::Identity();
    if (const auto list = json.get_child_optional("pose")) {
      const std::vector<double> p = numbers(*list);
      pose = Eigen::Translation3d(point(*list)) *
             Eigen::Quaterniond(p[6], p[3], p[4], p[5]).normalized();
    }
    return {geometry(json), pose};
  }

  double largestCoordinate() const { return largest_; }

 private:
  Point point(const Json& list) {
    Point p(numbers(list).data());
    largest_ = std::max(largest_, p.cwiseAbs().maxCoeff());
    return p;
  }

  std::vector<Point> points(const Json& list) {
    std::vector<Point> all;
    for (const auto& item : list) all.push_back(point(item.second));
    return all;
  }

  Surface surface(const Json& json) {
    Surface result{points(json.get_child("vertices")), {}};
    for (const auto& item : json.get_child("faces")) {
      const std::vector<double> face = numbers(item.second);
      const auto index = [&](std::size_t i) { return static_cast<int>(face[i]); };
      for (std::size_t i = 2; i < face.size(); ++i) {
        result.triangles.push_back({index(0), index(i - 1), index(i)});
      }
    }
    return result;
  }

  Geometry geometry(const Json& json) {
    const auto type = json.get<std::string>("type");
    const double radius = json.get("radius", 0.0);
    const double length = json.get("length", 0.0);
    if (const auto file = json.get_optional<std::string>("file")) {
      static std::map<std::string, Geometry> loaded;
      const std::string path = sharedPath("data/" + *file);
      Geometry& slot = loaded[path];
      if (!slot) slot = type == "mesh" ? mesh(readObj(path)) : octreeFromFile(path);
      return slot;
    }
    if (type == "bezier") return bezier(points(json.get_child("points")), radius, options_);
    if (type == "bspline") {
      return tube(
          std::make_shared<BSpline>(json.get<int>("degree"), points(json.get_child("points")),
                                    numbers(json.get_child("knots"))),
          radius, options_);
    }
    if (type == "sphere") return sphere(radius);
    if (type == "box") return box(point(json.get_child("size")));
    if (type == "capsule") return capsule(radius, length);
    if (type == "cylinder") return cylinder(radius, length);
    if (type == "cone") return cone(radius, length);
    if (type == "ellipsoid") return ellipsoid(point(json.get_child("radii")));
    if (type == "convex") return convex(surface(json));
    if (type == "mesh") return mesh(surface(json));
    if (type == "triangle") {
      const std::vector<Point> corners = points(json.get_child("vertices"));
      return triangle(corners[0], corners[1], corners[2]);
    }
    const Point normal = point(json.get_child("normal"));
    return (type == "plane" ? plane : halfspace)(normal, json.get<double>("offset"));
  }

  GeometryOptions options_;
  double largest_ = 0;
};

void expectDistance(const Object& a, const Object& b, double truth, double trust) {
  for (const fcl::GJKSolverType solver : kSolvers) {
    for (const double tolerance : {1e-6, 1e-9}) {
      const fcl::DistanceResultd result = distanceOf(a, b, tolerance, solver);
      EXPECT_LE(result.min_distance, truth > 0 ? truth + trust : 0);
      EXPECT_GE(result.min_distance, truth - tolerance - trust);
      EXPECT_EQ(result.o1, a.collisionGeometry().get());
      EXPECT_EQ(result.o2, b.collisionGeometry().get());
      if (truth == 0) continue;
      EXPECT_NEAR((result.nearest_points[0] - result.nearest_points[1]).norm(), truth,
                  tolerance + trust);
    }
    if (truth == 0 || truth > 1e-6 + trust) {
      EXPECT_EQ(collides(a, b, solver), truth == 0);
    }
  }
  EXPECT_FALSE(isSeparated(a, b, truth + trust));
  if (truth > 10 * trust) {
    EXPECT_TRUE(isSeparated(a, b, truth - 10 * trust));
  }
}

// FCL's solvers are less exact on round shapes; docs/architecture.md has the figures.
void expectDistanceByFcl(const Object& a, const Object& b, double truth, double trust) {
  for (const fcl::GJKSolverType solver : kSolvers) {
    EXPECT_LE(distanceOf(a, b, 1e-9, solver).min_distance, truth > 0 ? truth + trust : 0);
    EXPECT_GE(distanceOf(a, b, 1e-6, solver).min_distance, truth - 1e-6 - trust) << solver;
    if (truth == 0 || truth > 1e-6 + trust) {
      EXPECT_EQ(collides(a, b, solver), truth == 0);
    }
  }
  EXPECT_FALSE(isSeparated(a, b, truth + trust));
}

void expectAllCases(bool shortcuts) {
  std::ifstream file(sharedPath("cases/distances.jsonl"));
  int count = 0;
  for (std::string line; std::getline(file, line); ++count) {
    std::istringstream text(line);
    Json json;
    boost::property_tree::read_json(text, json);
    SCOPED_TRACE(json.get<std::string>("name"));
    CaseReader reader(shortcuts);
    const Object curve = reader.object(json.get_child("curve"));
    const Object obstacle = reader.object(json.get_child("obstacle"));
    const double trust = 1e-10 + 1e-13 * reader.largestCoordinate();
    const auto expect = shortcuts ? expectDistance : expectDistanceByFcl;
    expect(curve, obstacle, json.get<double>("distance"), trust);
    expect(obstacle, curve, json.get<double>("distance"), trust);
  }
  EXPECT_GE(count, 226);
}

TEST(ReferenceCases, AreRightInBothOrdersWithBothSolvers) {
  SKIP_WITHOUT_SHARED_DATA();
  expectAllCases(true);
}

TEST(ReferenceCases, AreRightWithoutShortcuts) {
  SKIP_WITHOUT_SHARED_DATA();
  expectAllCases(false);
}

}  // namespace
}  // namespace fcl_curves::test
