#include "io/mesh/polygons.h"

#include <algorithm>
#include <cmath>

namespace fcl_curves::io::detail {
namespace {

using Triangles = std::vector<std::array<std::size_t, 3>>;

// Cuts faces into triangles by clipping ears. Whichever corners are cut, the triangles' winding
// numbers add up to the face's, so they cover it; cutting ears only keeps them from covering more.
class EarClipper {
 public:
  explicit EarClipper(const std::vector<Polygons::Vertex>& vertices) : vertices_(vertices) {}

  void cut(std::vector<std::size_t>& ring, Triangles& triangles) {
    if (ring.size() > 3 && !isConvex(ring)) {
      std::size_t misses = 0;
      for (std::size_t i = 0; ring.size() > 3 && misses < ring.size() && work_ < kMaxWork;) {
        i %= ring.size();
        if (isEar(ring, i)) {
          triangles.push_back(cornerAt(ring, i));
          ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(i));
          misses = 0;
        } else {
          ++misses;
        }
        ++i;
      }
    }
    if (ring.size() < 3) triangles.push_back({ring.front(), ring.back(), ring.back()});
    for (std::size_t i = 2; i < ring.size(); ++i)
      triangles.push_back({ring[0], ring[i - 1], ring[i]});
  }

 private:
  // Corner tests for a whole mesh. Past them, faces are cut as fans.
  static constexpr std::size_t kMaxWork = 200'000'000;

  static std::array<std::size_t, 3> cornerAt(const std::vector<std::size_t>& ring, std::size_t i) {
    return {ring[(i + ring.size() - 1) % ring.size()], ring[i], ring[(i + 1) % ring.size()]};
  }

  // Twice the signed area of a triangle, seen along axis_.
  double turn(std::size_t a, std::size_t b, std::size_t c) const {
    const std::size_t u = (axis_ + 1) % 3;
    const std::size_t v = (axis_ + 2) % 3;
    const auto &p = vertices_[a], &q = vertices_[b], &r = vertices_[c];
    return sign_ * ((q[u] - p[u]) * (r[v] - p[v]) - (q[v] - p[v]) * (r[u] - p[u]));
  }

  // Also chooses the axis along which the face looks largest, and the side to see it from.
  bool isConvex(const std::vector<std::size_t>& ring) {
    std::array<double, 3> area{};
    sign_ = 1;
    for (axis_ = 0; axis_ < 3; ++axis_) {
      for (std::size_t i = 2; i < ring.size(); ++i)
        area[axis_] += turn(ring[0], ring[i - 1], ring[i]);
    }
    axis_ = std::max_element(area.begin(), area.end(),
                             [](double a, double b) { return std::abs(a) < std::abs(b); }) -
            area.begin();
    sign_ = area[axis_] < 0 ? -1 : 1;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const auto [a, b, c] = cornerAt(ring, i);
      if (turn(a, b, c) < 0) return false;
    }
    return true;
  }

  bool isEar(const std::vector<std::size_t>& ring, std::size_t i) {
    const auto [a, b, c] = cornerAt(ring, i);
    ++work_;
    if (turn(a, b, c) <= 0) return false;
    work_ += ring.size();
    for (const std::size_t other : ring) {
      const auto& p = vertices_[other];
      if (p == vertices_[a] || p == vertices_[b] || p == vertices_[c]) continue;
      if (turn(a, b, other) >= 0 && turn(b, c, other) >= 0 && turn(c, a, other) >= 0) return false;
    }
    return true;
  }

  const std::vector<Polygons::Vertex>& vertices_;
  std::size_t axis_ = 0;
  double sign_ = 1;
  std::size_t work_ = 0;
};

[[noreturn]] void refuseSize(const Place& place, std::size_t limit, const std::string& what) {
  place.fail("the mesh has more than the limit of " + std::to_string(limit) + " " + what);
}

}  // namespace

void Polygons::addVertex(const Vertex& vertex, const Place& place) {
  for (const double coordinate : vertex) {
    if (!(std::abs(coordinate) <= 1e49)) {
      place.fail("vertex " + std::to_string(vertices_.size() + 1) + " is not finite");
    }
  }
  if (vertices_.size() == 3 * kMaxTriangles) refuseSize(place, 3 * kMaxTriangles, "vertices");
  vertices_.push_back(vertex);
}

void Polygons::addFace(const std::vector<std::size_t>& corners, const Place& place) {
  if (corners.empty()) place.fail("a face has no corners");
  triangle_count_ += std::max<std::size_t>(corners.size(), 3) - 2;
  if (triangle_count_ > kMaxTriangles) refuseSize(place, kMaxTriangles, "triangles");
  const std::size_t largest = *std::max_element(corners.begin(), corners.end());
  if (largest >= largest_corner_) {
    largest_corner_ = largest;
    largest_corner_line_ = place.line;
  }
  has_surface_ = has_surface_ || corners.size() >= 3;
  corners_.insert(corners_.end(), corners.begin(), corners.end());
  ends_.push_back(corners_.size());
}

Triangles Polygons::triangles(const std::string& file) const {
  if (!has_surface_) throw ReadError(file, 0, "the mesh has no triangles");
  if (largest_corner_ >= vertices_.size()) {
    throw ReadError(file, largest_corner_line_,
                    "a face needs " + std::to_string(largest_corner_ + 1) +
                        " vertices, but the mesh has " + std::to_string(vertices_.size()));
  }
  Triangles result;
  result.reserve(triangle_count_);
  EarClipper clipper(vertices_);
  std::vector<std::size_t> ring;
  const std::size_t* begin = corners_.data();
  for (const std::size_t end : ends_) {
    ring.assign(begin, corners_.data() + end);
    begin = corners_.data() + end;
    clipper.cut(ring, result);
  }
  return result;
}

}  // namespace fcl_curves::io::detail
