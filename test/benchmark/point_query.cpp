// A point against a planar Bezier curve, beside Open CASCADE.

#include <GeomAPI_ProjectPointOnCurve.hxx>
#include <Geom_BezierCurve.hxx>

#include "fcl_curves/curves/bezier.h"
#include "report.h"

namespace fcl_curves::test {
namespace {

struct Case {
  std::vector<Point> control_points;
  Object point;
};

double ours(const Case& query) {
  const Object curve(
      std::make_shared<CurveGeometry>(std::make_shared<Bezier>(query.control_points)));
  fcl::DistanceResultd result;
  return fclDistance(curve, query.point, fcl::DistanceRequestd(false, false, 0, 0, 1e-10), result);
}

// The projection finds only inner extrema, so the ends are added.
double theirs(const Case& query) {
  const auto convert = [](const Point& p) { return gp_Pnt(p.x(), p.y(), p.z()); };
  TColgp_Array1OfPnt poles(1, static_cast<int>(query.control_points.size()));
  for (int i = 1; i <= poles.Upper(); ++i) poles(i) = convert(query.control_points[i - 1]);
  const gp_Pnt point = convert(query.point.getTranslation());
  const GeomAPI_ProjectPointOnCurve projection(point, new Geom_BezierCurve(poles));
  const double ends = std::min(point.Distance(poles.First()), point.Distance(poles.Last()));
  return projection.NbPoints() > 0 ? std::min(ends, projection.LowerDistance()) : ends;
}

Contest contest(int degree) {
  std::mt19937 random = seededEngine();
  const auto inSquare = [&] { return uniform(random, {0, 0, 0}, {1, 1, 0}); };
  std::vector<Case> cases;
  int wrong = 0;
  for (int i = 0; i < 500; ++i) {
    std::vector<Point> points(degree + 1);
    std::generate(points.begin(), points.end(), inSquare);
    cases.push_back({points, Object(sphere(0), at(inSquare()))});
    wrong += std::abs(theirs(cases.back()) - ours(cases.back())) > 1e-9 ? 1 : 0;
  }
  return {cases.size(),
          [=] {
            for (const Case& query : cases) keep(ours(query));
          },
          [=] {
            for (const Case& query : cases) keep(theirs(query));
          },
          "Open CASCADE is off by over 1e-9 in " + std::to_string(wrong) + " of 500"};
}

}  // namespace

void addPointQueryRows() {
  for (const int degree : {5, 10, 25}) {
    addRow({"Point to curve", "Curve", "Open CASCADE"}, "Degree " + std::to_string(degree),
           [degree] { return contest(degree); });
  }
}

}  // namespace fcl_curves::test
