#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include <fcl/narrowphase/collision_object.h>

#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/narrow_phase.h"

namespace octomap {
class OcTree;
}  // namespace octomap

// Builders of FCL objects, and FCL's own calls, whose headers only scenes.cpp includes.

namespace fcl_curves::test {

using Point = Eigen::Vector3d;
using Object = fcl::CollisionObjectd;
using Geometry = std::shared_ptr<fcl::CollisionGeometryd>;
using Pose = fcl::Transform3d;

inline constexpr std::array kSolvers{fcl::GST_LIBCCD, fcl::GST_INDEP};
inline constexpr std::array kVolumeTypes{fcl::BV_AABB,   fcl::BV_OBB,    fcl::BV_RSS,
                                         fcl::BV_kIOS,   fcl::BV_OBBRSS, fcl::BV_KDOP16,
                                         fcl::BV_KDOP18, fcl::BV_KDOP24};

struct Surface {
  std::vector<Point> vertices;
  std::vector<std::array<int, 3>> triangles;
};

Pose at(const Point& position);
Pose turned(double angle, const Point& axis, const Point& position = Point::Zero());

Geometry sphere(double radius);
Geometry box(const Point& sides);
Geometry capsule(double radius, double length);
Geometry cylinder(double radius, double length);
Geometry cone(double radius, double length);
Geometry ellipsoid(const Point& radii);
Geometry plane(const Point& normal, double offset);
Geometry halfspace(const Point& normal, double offset);
Geometry triangle(const Point& a, const Point& b, const Point& c);
Geometry convex(const Surface& surface);
Geometry mesh(const Surface& surface, fcl::NODE_TYPE volume_type = fcl::BV_OBBRSS);
/// A mesh built for `before`, whose vertices FCL then moved to `after` by refitting its tree.
Geometry refittedMesh(const Surface& before, const std::vector<Point>& after,
                      fcl::NODE_TYPE volume_type, bool bottom_up);
Geometry octree(const std::shared_ptr<const octomap::OcTree>& tree);
Geometry octreeFromFile(const std::string& path);
/// A map in which the cells at these points are occupied, and all else is unknown.
std::shared_ptr<octomap::OcTree> voxels(double resolution, const std::vector<Point>& points);

Geometry tube(std::shared_ptr<const Curve> curve, double radius = 0,
              const GeometryOptions& options = {});
Geometry bezier(std::vector<Point> points, double radius = 0, const GeometryOptions& options = {});

Surface boxSurface(const Point& sides);
/// The square [-1, 1]^2 in z = 0, as 2 n^2 triangles.
Surface gridSurface(int n);
/// Reads the `v` and `f` lines of a triangle mesh.
Surface readObj(const std::string& path);

/// fcl::collide and fcl::distance.
std::size_t fclCollide(const Object& a, const Object& b, const fcl::CollisionRequestd& request,
                       fcl::CollisionResultd& result);
double fclDistance(const Object& a, const Object& b, const fcl::DistanceRequestd& request,
                   fcl::DistanceResultd& result);

bool collides(const Object& a, const Object& b, fcl::GJKSolverType solver = fcl::GST_LIBCCD);
fcl::DistanceResultd distanceOf(const Object& a, const Object& b, double tolerance = 1e-9,
                                fcl::GJKSolverType solver = fcl::GST_LIBCCD);

}  // namespace fcl_curves::test
