#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include <fcl/geometry/collision_geometry.h>

namespace fcl_curves {
namespace detail {
class Cloud;
class PointTree;
}  // namespace detail

/// Points, or balls around them, as an obstacle for curves, bodies and robots. A point with a NaN
/// coordinate is a sensor's "no return", and no obstacle. Witnesses and contacts name a point by
/// its index.
///
/// It never changes, so threads, copies and worlds share its points. FCL's calls throw
/// std::invalid_argument if the other geometry is no curve or swept body.
class PointCloud final : public fcl::CollisionGeometryd {
 public:
  /// Both throw std::invalid_argument for an infinite coordinate, or a radius that is negative or
  /// not finite. Move the vectors in to spare a copy.
  explicit PointCloud(std::vector<Eigen::Vector3d> points, double radius = 0);
  PointCloud(std::vector<Eigen::Vector3d> points, std::vector<double> radii);

  /// As they were given.
  const std::vector<Eigen::Vector3d>& points() const;
  double radius(std::size_t index) const;

  fcl::OBJECT_TYPE getObjectType() const override;

  /// The constructor has done it.
  void computeLocalAABB() override {}

 private:
  friend class detail::Cloud;
  void prepareForFcl();

  std::shared_ptr<const detail::PointTree> tree_;
};

}  // namespace fcl_curves
