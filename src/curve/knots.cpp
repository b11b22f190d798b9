#include "curve/knots.h"

#include <string>

#include "curve/bernstein.h"
#include "curve/domain.h"
#include "math/require.h"

namespace fcl_curves::detail {

void requireKnots(std::string_view who, int degree, std::size_t point_count,
                  const std::vector<double>& knots) {
  if (degree < 0 || degree > kMaxDegree) refuseValue(who, "the degree", degree, "from 0 to 500");
  const auto order = static_cast<std::size_t>(degree) + 1;
  if (point_count < order) {
    refuse(who, "degree " + std::to_string(degree) + " needs at least " + std::to_string(order) +
                    " control points, but there are " + std::to_string(point_count));
  }
  requireSize(who, point_count - degree, degree);
  if (knots.size() != point_count + order) {
    refuse(who, std::to_string(point_count) + " control points of degree " +
                    std::to_string(degree) + " need " + std::to_string(point_count + order) +
                    " knots, but there are " + std::to_string(knots.size()));
  }
  requireFinite(who, "knot", knots);
  for (std::size_t i = 1; i < knots.size(); ++i) {
    if (knots[i] < knots[i - 1]) {
      refuse(who, "knot " + std::to_string(i) + " is " + toText(knots[i]) +
                      ", less than the knot before it, " + toText(knots[i - 1]));
    }
  }
  if (knots[degree] == knots[point_count]) {
    refuse(who, "the domain is empty: knots " + std::to_string(degree) + " and " +
                    std::to_string(point_count) + " are both " + toText(knots[degree]));
  }
}

}  // namespace fcl_curves::detail
