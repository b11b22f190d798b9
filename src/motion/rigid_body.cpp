#include "fcl_curves/rigid_body.h"

#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/convex.h>

#include "math/outline.h"
#include "math/require.h"

// A body is a robot of one link. A footprint becomes one prism for each convex piece of it.

namespace fcl_curves {
namespace {

using Shapes = std::vector<fcl::CollisionObjectd>;

Shapes loneShape(const std::shared_ptr<fcl::CollisionGeometryd>& shape) {
  if (!shape) detail::refuse("RigidBody", "the shape is null");
  return {fcl::CollisionObjectd(shape)};
}

std::vector<Link> loneLink(Shapes shapes) {
  if (shapes.empty()) detail::refuse("RigidBody", "there are no shapes");
  std::vector<Link> links(1);
  links[0].name = "body";
  links[0].shapes = std::move(shapes);
  return links;
}

// The usual footprint is a rectangle along the axes, and a box is the quickest to check.
std::optional<fcl::CollisionObjectd> boxOver(const detail::Outline& piece, Interval heights) {
  Eigen::AlignedBox3d around;
  for (std::size_t i = 0; i < piece.size(); ++i) {
    const Eigen::Vector2d edge = piece[(i + 1) % piece.size()] - piece[i];
    if (edge.x() != 0 && edge.y() != 0) return std::nullopt;
    for (const double z : {heights.lower, heights.upper}) {
      around.extend(Eigen::Vector3d(piece[i].x(), piece[i].y(), z));
    }
  }
  return fcl::CollisionObjectd(std::make_shared<fcl::Boxd>(around.sizes()),
                               fcl::Transform3d(Eigen::Translation3d(around.center())));
}

fcl::CollisionObjectd prismOver(const detail::Outline& piece, Interval heights) {
  const int count = static_cast<int>(piece.size());
  const int top = heights.width() > 0 ? count : 0;
  const auto vertices = std::make_shared<std::vector<Eigen::Vector3d>>();
  for (int i = 0; i < count + top; ++i) {
    const Eigen::Vector2d& corner = piece[i % count];
    vertices->emplace_back(corner.x(), corner.y(), i < count ? heights.lower : heights.upper);
  }
  const auto faces = std::make_shared<std::vector<int>>();
  for (const bool is_top : {true, false}) {
    faces->push_back(count);
    for (int i = 0; i < count; ++i) faces->push_back(is_top ? top + i : count - 1 - i);
  }
  for (int i = 0; i < top; ++i) {
    const int next = (i + 1) % count;
    faces->insert(faces->end(), {4, i, next, top + next, top + i});
  }
  return {std::make_shared<fcl::Convexd>(vertices, 2 + top, faces)};
}

}  // namespace

RigidBody::RigidBody(Shapes shapes) : robot_(loneLink(std::move(shapes))) {}

RigidBody::RigidBody(const std::shared_ptr<fcl::CollisionGeometryd>& shape)
    : RigidBody(loneShape(shape)) {}

RigidBody RigidBody::footprint(const std::vector<Eigen::Vector2d>& corners, Interval heights) {
  constexpr std::string_view kWho = "footprint";
  detail::requireFinite(kWho, "the lower height", heights.lower);
  detail::requireFinite(kWho, "the upper height", heights.upper);
  if (heights.width() < 0) {
    detail::refuseValue(kWho, "the upper height", heights.upper,
                        "at least the lower one, " + detail::toText(heights.lower));
  }
  Shapes shapes;
  for (const detail::Outline& piece : detail::convexPieces(kWho, corners)) {
    const std::optional<fcl::CollisionObjectd> box = boxOver(piece, heights);
    shapes.push_back(box ? *box : prismOver(piece, heights));
  }
  return RigidBody(std::move(shapes));
}

}  // namespace fcl_curves
