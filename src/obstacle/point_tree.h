#pragma once

#include <cstdint>
#include <vector>

#include <Eigen/Core>

// A tree of boxes over a point cloud, built in linear time. The points are radix-sorted along a
// Morton curve, and a node is cut where the highest bit of their keys changes. Points that share a
// key get new keys within their own box, so a far outlier does not blur the rest.

namespace fcl_curves::detail {

class PointTree {
 public:
  struct Node {
    Eigen::Vector3d center;  ///< Of the box around its points.
    Eigen::Vector3d half;
    double radius;        ///< The largest of its points'.
    std::uint32_t first;  ///< Its first child in nodes(); for a leaf, its first place in order().
    std::uint16_t count;  ///< At most 4 children, or 8 points.
    bool is_leaf;
  };

  /// `radii` has one for each point, or one for all. Points with a NaN are left out of the tree.
  /// Throws std::invalid_argument as PointCloud does.
  PointTree(std::vector<Eigen::Vector3d> points, std::vector<double> radii);

  const std::vector<Eigen::Vector3d>& points() const { return points_; }
  double radius(std::size_t index) const { return radii_[radii_.size() == 1 ? 0 : index]; }

  /// The root is the first. There is none without a point.
  const std::vector<Node>& nodes() const { return nodes_; }

  /// The indices of the points, leaf by leaf.
  const std::vector<std::uint32_t>& order() const { return order_; }

 private:
  /// A point's index in the lower half, and its key in the upper.
  using Entry = std::uint64_t;

  bool sortByNewKeys(Entry* begin, Entry* end) const;
  void build(std::size_t index, Entry* begin, Entry* end);
  void makeLeaf(std::size_t index, const Entry* begin, const Entry* end);

  std::vector<Eigen::Vector3d> points_;
  std::vector<double> radii_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> order_;
};

}  // namespace fcl_curves::detail
