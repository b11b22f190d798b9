#include "obstacle/shapes/polygon.h"

namespace fcl_curves::detail {

// An edge is at most twice as long as the largest corner, and both enter the rounding.
Polygon::Polygon(const std::vector<Eigen::Vector3d>& corners) : fours_((corners.size() + 3) / 4) {
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Eigen::Vector2d side = (corners[(i + 1) % corners.size()] - corners[i]).head<2>();
    edges_.push_back({corners[i].head<2>(), side.normalized(), side.norm()});
    magnitude_ = std::max(magnitude_, 5 * detail::magnitude(corners[i]));
  }
  for (std::size_t slot = 0; slot < 4 * fours_.size(); ++slot) {
    const std::size_t index = std::min(slot, edges_.size() - 1);
    const auto& [start, direction, length] = edges_[index];
    Four& four = fours_[slot / 4];
    const std::size_t lane = slot % 4;
    four.x[lane] = start.x();
    four.y[lane] = start.y();
    four.normal_x[lane] = direction.y();
    four.normal_y[lane] = -direction.x();
    four.offset[lane] = direction.y() * start.x() - direction.x() * start.y();
    four.index[lane] = static_cast<double>(index);
  }
}

}  // namespace fcl_curves::detail
