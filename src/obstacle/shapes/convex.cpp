#include "obstacle/shapes/convex.h"

#include <algorithm>

#include "obstacle/gjk.h"

namespace fcl_curves::detail {

Convex::Convex(const fcl::Convexd& shape) : shape_(shape) {
  const std::vector<Eigen::Vector3d>& vertices = shape.getVertices();
  if (vertices.empty()) refuse("fcl::Convex", "there are no vertices");
  requireFinite("fcl::Convex", "vertex", vertices);
  hull_ = ConvexSet::hull(vertices.data(), vertices.size());
}

Nearest Convex::nearest(const Eigen::Vector3d& p) const {
  const Eigen::Vector3d outward = p - hull_.middle;
  const bool is_middle = outward.squaredNorm() < kLeastSquare;
  const Separation apart =
      separate(p, hull_, is_middle ? Eigen::Vector3d::UnitZ() : outward.normalized());
  Nearest outside = facing(*this, apart.axis, apart.upper);
  if (apart.lower > 0 || apart.upper > hull_.roundingError()) return outside;
  const std::optional<Nearest> inside = nearestFace(p);
  if (!inside) return outside;
  return {inside->normal, inside->distance > 0 ? apart.upper : inside->distance, inside->support};
}

void Convex::findFaces() const {
  const std::vector<int>& list = shape_.getFaces();
  std::size_t at = 0;
  for (int f = 0; f < shape_.getFaceCount(); ++f, at += list.at(at) + 1) {
    const auto corner = [&](int i) { return shape_.getVertices().at(list.at(at + 1 + i)); };
    Eigen::Vector3d area = Eigen::Vector3d::Zero();
    for (int i = 2; i < list.at(at); ++i) {
      area += (corner(i - 1) - corner(0)).cross(corner(i) - corner(0));
    }
    if (area.squaredNorm() < kLeastSquare) continue;
    // The winding does not matter.
    if (area.dot(corner(0) - shape_.getInteriorPoint()) < 0) area = -area;
    const Eigen::Vector3d normal = area.normalized();
    faces_.push_back({normal, normal.dot(corner(0)), false});
  }
}

// A face's own corners give its plane, and only the nearest plane is held against all vertices. If
// that moves it, the face is not one of the hull's, and the next is tried. After a few such faces
// the list says nothing about the depth.
std::optional<Nearest> Convex::nearestFace(const Eigen::Vector3d& p) const {
  if (faces_.empty()) findFaces();
  const auto height = [&](const Face& face) { return face.normal.dot(p) - face.offset; };
  for (int tries = 0; tries < 64 && !faces_.empty(); ++tries) {
    Face& face = *std::max_element(faces_.begin(), faces_.end(), [&](const Face& a, const Face& b) {
      return height(a) < height(b);
    });
    const double listed = face.offset;
    if (!face.is_support) face = {face.normal, support(face.normal), true};
    if (face.offset <= listed + hull_.roundingError() / 4) {
      return Nearest{face.normal, height(face), face.offset};
    }
  }
  return std::nullopt;
}

}  // namespace fcl_curves::detail
