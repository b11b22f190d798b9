#include "scene/padding.h"

#include <algorithm>
#include <array>
#include <utility>

#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/capsule.h>
#include <fcl/geometry/shape/cone.h>
#include <fcl/geometry/shape/convex.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/ellipsoid.h>
#include <fcl/geometry/shape/sphere.h>
#include <fcl/math/bv/OBBRSS.h>

#include "math/require.h"

namespace fcl_curves::scene {
namespace {

using Eigen::Vector3d;
using Points = std::vector<Vector3d>;
using MeshModel = fcl::BVHModel<fcl::OBBRSSd>;
using GeometryList = std::vector<std::shared_ptr<fcl::CollisionGeometryd>>;

Vector3d meanOf(const Points& points) {
  Vector3d sum = Vector3d::Zero();
  for (const Vector3d& point : points) sum += point;
  return sum / static_cast<double>(points.size());
}

Points paddedFromCentre(Points points, const Vector3d& centre, double scale, double padding) {
  for (Vector3d& point : points) {
    const Vector3d d = point - centre;
    if (d.norm() > 1e-6) {
      point = centre + d * (scale + padding / d.norm());
    } else {
      // With no direction to go in, MoveIt pads each coordinate.
      point += padding * d.unaryExpr([](double x) { return x > 0 ? 1.0 : -1.0; });
    }
  }
  return points;
}

// A vertex's normal is the mean of its triangles', weighted by their angles there.
Points paddedAlongNormals(Points points, const std::vector<fcl::Triangle>& triangles,
                          const Vector3d& centre, double scale, double padding) {
  Points normals(points.size(), Vector3d::Zero());
  for (const fcl::Triangle& triangle : triangles) {
    for (int corner = 0; corner < 3; ++corner) {
      const Vector3d a = points[triangle[(corner + 1) % 3]] - points[triangle[corner]];
      const Vector3d b = points[triangle[(corner + 2) % 3]] - points[triangle[corner]];
      const Vector3d normal = a.cross(b);
      normals[triangle[corner]] += normal.normalized() * std::atan2(normal.norm(), a.dot(b));
    }
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = centre + scale * (points[i] - centre) + padding * normals[i].normalized();
  }
  return points;
}

std::shared_ptr<MeshModel> meshModel(const Points& points,
                                     const std::vector<fcl::Triangle>& triangles) {
  auto model = std::make_shared<MeshModel>();
  model->beginModel(static_cast<int>(triangles.size()), static_cast<int>(points.size()));
  model->addSubModel(points, triangles);
  model->endModel();
  return model;
}

GeometryList paddedMesh(const MeshModel& mesh, double scale, double padding, Vertices vertices) {
  // Equal vertices must move alike, or a closed mesh would come apart.
  Points points;
  std::map<std::array<double, 3>, std::size_t> indices;
  std::vector<fcl::Triangle> triangles(mesh.tri_indices, mesh.tri_indices + mesh.num_tris);
  for (fcl::Triangle& triangle : triangles) {
    for (int corner = 0; corner < 3; ++corner) {
      const Vector3d& p = mesh.vertices[triangle[corner]];
      const auto [entry, added] = indices.insert({{p.x(), p.y(), p.z()}, points.size()});
      if (added) points.push_back(p);
      triangle[corner] = entry->second;
    }
  }
  const Vector3d centre = vertices == Vertices::kMerged
                              ? meanOf(points)
                              : meanOf(Points(mesh.vertices, mesh.vertices + mesh.num_vertices));
  const Points older = paddedFromCentre(points, centre, scale, padding);
  const Points newer = paddedAlongNormals(points, triangles, centre, scale, padding);
  if (older == newer) return {meshModel(older, triangles)};
  return {meshModel(older, triangles), meshModel(newer, triangles)};
}

// MoveIt has no capsules, ellipsoids or hulls. They grow as the shapes nearest in kind do.
GeometryList paddedGeometry(const fcl::CollisionGeometryd* geometry, double scale, double padding,
                            Vertices vertices) {
  const auto radius = [&](double value) { return value * scale + padding; };
  const auto length = [&](double value) { return value * scale + 2 * padding; };
  if (const auto* sphere = dynamic_cast<const fcl::Sphered*>(geometry)) {
    return {std::make_shared<fcl::Sphered>(radius(sphere->radius))};
  }
  if (const auto* box = dynamic_cast<const fcl::Boxd*>(geometry)) {
    return {std::make_shared<fcl::Boxd>(Vector3d(box->side.unaryExpr(length)))};
  }
  if (const auto* cylinder = dynamic_cast<const fcl::Cylinderd*>(geometry)) {
    return {std::make_shared<fcl::Cylinderd>(radius(cylinder->radius), length(cylinder->lz))};
  }
  if (const auto* cone = dynamic_cast<const fcl::Coned*>(geometry)) {
    return {std::make_shared<fcl::Coned>(radius(cone->radius), length(cone->lz))};
  }
  if (const auto* capsule = dynamic_cast<const fcl::Capsuled*>(geometry)) {
    return {std::make_shared<fcl::Capsuled>(radius(capsule->radius), capsule->lz * scale)};
  }
  if (const auto* ellipsoid = dynamic_cast<const fcl::Ellipsoidd*>(geometry)) {
    return {std::make_shared<fcl::Ellipsoidd>(Vector3d(ellipsoid->radii.unaryExpr(radius)))};
  }
  if (const auto* hull = dynamic_cast<const fcl::Convexd*>(geometry)) {
    const Points& points = hull->getVertices();
    return {std::make_shared<fcl::Convexd>(
        std::make_shared<const Points>(paddedFromCentre(points, meanOf(points), scale, padding)), 0,
        std::make_shared<const std::vector<int>>())};
  }
  if (const auto* mesh = dynamic_cast<const MeshModel*>(geometry); mesh && mesh->num_tris > 0) {
    return paddedMesh(*mesh, scale, padding, vertices);
  }
  detail::refuse("padding", "only solid shapes and fcl::BVHModel<fcl::OBBRSSd> can be padded");
}

}  // namespace

double Padding::paddingOf(const std::string& link) const {
  const auto found = padding.find(link);
  return found == padding.end() ? 0 : found->second;
}

double Padding::scaleOf(const std::string& link) const {
  const auto found = scale.find(link);
  return found == scale.end() ? 1 : found->second;
}

bool Padding::changes(const std::string& link) const {
  return paddingOf(link) != 0 || scaleOf(link) != 1;
}

Shapes paddedShape(const fcl::CollisionObjectd& shape, double scale, double padding,
                   Vertices vertices) {
  detail::requirePositive("padding", "a link's scale", scale);
  detail::requireNonNegative("padding", "a link's padding", padding);
  Shapes shapes;
  for (const auto& geometry :
       paddedGeometry(shape.collisionGeometry().get(), scale, padding, vertices)) {
    shapes.emplace_back(geometry, shape.getTransform());
  }
  return shapes;
}

Link paddedLink(Link link, const std::string& owner, const Padding& padding, Vertices vertices) {
  Shapes padded = std::exchange(link.padded_shapes, {});
  if (!padding.against_world && !padding.against_self) return link;
  if (padded.empty() && padding.changes(owner)) {
    for (const fcl::CollisionObjectd& shape : link.shapes) {
      const Shapes grown =
          paddedShape(shape, padding.scaleOf(owner), padding.paddingOf(owner), vertices);
      padded.insert(padded.end(), grown.begin(), grown.end());
    }
  }
  if (padded.empty()) return link;
  // Link::shapes are checked against the robot, and Link::padded_shapes against the world.
  if (padding.against_self) std::swap(link.shapes, padded);
  if (padding.against_self != padding.against_world) link.padded_shapes = std::move(padded);
  return link;
}

Robot paddedRobot(const Robot& robot, const Padding& padding) {
  const auto changes = [&](const Link& link) {
    if (link.padded_shapes.empty()) return !link.shapes.empty() && padding.changes(link.name);
    return padding.against_self || !padding.against_world;
  };
  if (std::none_of(robot.links().begin(), robot.links().end(), changes)) return robot;
  std::vector<Link> links;
  links.reserve(robot.links().size());
  for (const Link& link : robot.links()) {
    links.push_back(paddedLink(link, link.name, padding, Vertices::kMerged));
  }
  return Robot(std::move(links));
}

}  // namespace fcl_curves::scene
