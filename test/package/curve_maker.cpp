#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/curves/bezier.h"
#include "stock_world.h"

void makeCurve(StockGeometry& geometry) {
  const std::vector<Eigen::Vector3d> parabola{{-1, 0, 1}, {0.5, 0, -2}, {2, 0, 4}};
  geometry =
      std::make_shared<fcl_curves::CurveGeometry>(std::make_shared<fcl_curves::Bezier>(parabola));
}
