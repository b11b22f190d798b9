#include "obstacle/point_tree.h"

#include <algorithm>
#include <array>
#include <numeric>

#include <Eigen/Geometry>

#include "math/require.h"

namespace fcl_curves::detail {
namespace {

constexpr std::ptrdiff_t kPointsInLeaf = 8;
constexpr std::size_t kMostPoints = std::size_t{1} << 31;

std::uint32_t pointOfEntry(std::uint64_t entry) { return static_cast<std::uint32_t>(entry); }

// The bits in which the keys of sorted entries differ.
std::uint64_t keyDifference(const std::uint64_t* begin, const std::uint64_t* end) {
  return (*begin ^ end[-1]) >> 32;
}

// Puts two zeros between each two of ten bits.
std::uint64_t everyThirdBit(std::uint64_t x) {
  x = (x | x << 16) & 0x030000ff;
  x = (x | x << 8) & 0x0300f00f;
  x = (x | x << 4) & 0x030c30c3;
  return (x | x << 2) & 0x09249249;
}

void radixSortByKey(std::uint64_t* begin, std::uint64_t* end) {
  if (end - begin < 512) return std::sort(begin, end);
  std::vector<std::uint64_t> spare(begin, end);
  std::uint64_t* from = spare.data();
  std::uint64_t* to = begin;
  for (const int shift : {32, 42, 52}) {
    std::array<std::uint32_t, 1025> starts{};
    for (std::size_t i = 0; i < spare.size(); ++i) ++starts[(from[i] >> shift & 1023) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (std::size_t i = 0; i < spare.size(); ++i) to[starts[from[i] >> shift & 1023]++] = from[i];
    std::swap(from, to);
  }
}

// Rounding: the centre, the half sides and the corners that a parent takes from them each err by
// kEps / 2 of the larger corner.
void fitPointNode(PointTree::Node& node, const Eigen::AlignedBox3d& box) {
  node.center = box.center();
  node.half = 0.5 * box.sizes() + 2 * kEps * box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs());
}

}  // namespace

PointTree::PointTree(std::vector<Eigen::Vector3d> points, std::vector<double> radii)
    : points_(std::move(points)), radii_(std::move(radii)) {
  if (points_.size() > kMostPoints) refuse("PointCloud", "it has more than 2^31 points");
  std::vector<Entry> entries;
  entries.reserve(points_.size());
  for (std::size_t i = 0; i < points_.size(); ++i) {
    if (points_[i].hasNaN()) continue;
    if (!isFinite(points_[i]) || !isFinite(radius(i)) || radius(i) < 0) {
      requireFinite("PointCloud", "point " + std::to_string(i), points_[i]);
      requireNonNegative("PointCloud", "the radius of point " + std::to_string(i), radius(i));
    }
    entries.push_back(i);
  }
  if (entries.empty()) return;
  order_.reserve(entries.size());
  nodes_.reserve(entries.size() / 2 + 1);
  nodes_.emplace_back();
  build(0, entries.data(), entries.data() + entries.size());
}

// Keys are the cells of a cube around the points, 1024 to a side. False if the points coincide.
// Otherwise those at the two ends of the longest side get different keys.
bool PointTree::sortByNewKeys(Entry* begin, Entry* end) const {
  Eigen::AlignedBox3d box;
  for (const Entry* entry = begin; entry != end; ++entry) box.extend(points_[pointOfEntry(*entry)]);
  const double side = box.sizes().maxCoeff();
  if (side == 0) return false;
  for (Entry* entry = begin; entry != end; ++entry) {
    const Eigen::Vector3d place = (points_[pointOfEntry(*entry)] - box.min()) / side;
    std::uint64_t key = 0;
    for (int axis = 0; axis < 3; ++axis) {
      key |= everyThirdBit(static_cast<std::uint32_t>(1023.5 * place[axis])) << axis;
    }
    *entry = key << 32 | pointOfEntry(*entry);
  }
  radixSortByKey(begin, end);
  return true;
}

void PointTree::makeLeaf(std::size_t index, const Entry* begin, const Entry* end) {
  Node& node = nodes_[index];
  node.radius = 0;
  node.first = static_cast<std::uint32_t>(order_.size());
  node.count = static_cast<std::uint16_t>(end - begin);
  node.is_leaf = true;
  Eigen::AlignedBox3d box;
  for (const Entry* entry = begin; entry != end; ++entry) {
    order_.push_back(pointOfEntry(*entry));
    box.extend(points_[order_.back()]);
    node.radius = std::max(node.radius, radius(order_.back()));
  }
  fitPointNode(node, box);
}

void PointTree::build(std::size_t index, Entry* begin, Entry* end) {
  if (end - begin <= kPointsInLeaf) return makeLeaf(index, begin, end);
  if (keyDifference(begin, end) == 0 && !sortByNewKeys(begin, end)) {
    // Of balls around one point, the largest holds the others.
    const Entry* const largest = std::max_element(begin, end, [&](Entry a, Entry b) {
      return radius(pointOfEntry(a)) < radius(pointOfEntry(b));
    });
    return makeLeaf(index, largest, largest + 1);
  }
  if (end - begin <= 8 * kPointsInLeaf) {
    std::for_each(begin, end, [&](Entry e) { __builtin_prefetch(&points_[pointOfEntry(e)]); });
  }

  // Three times, the part that spans the largest cell is cut.
  std::array<std::pair<Entry*, Entry*>, 4> parts{{{begin, end}}};
  const auto span = [](const std::pair<Entry*, Entry*>& part) {
    return part.second - part.first > kPointsInLeaf ? keyDifference(part.first, part.second) : 0;
  };
  std::uint16_t count = 1;
  for (; count < 4; ++count) {
    auto& widest =
        *std::max_element(parts.begin(), parts.begin() + count,
                          [&](const auto& a, const auto& b) { return span(a) < span(b); });
    if (span(widest) == 0) break;
    const Entry bit = Entry{1} << (32 + 63 - __builtin_clzll(span(widest)));
    Entry* const cut =
        std::partition_point(widest.first, widest.second, [&](Entry e) { return (e & bit) == 0; });
    parts[count] = {cut, widest.second};
    widest.second = cut;
  }

  const std::size_t first = nodes_.size();
  nodes_.resize(first + count);
  Eigen::AlignedBox3d box;
  double largest_radius = 0;
  for (std::size_t i = 0; i < count; ++i) {
    build(first + i, parts[i].first, parts[i].second);
    const Node& child = nodes_[first + i];
    box.extend(child.center - child.half).extend(child.center + child.half);
    largest_radius = std::max(largest_radius, child.radius);
  }
  Node& node = nodes_[index];
  fitPointNode(node, box);
  node.radius = largest_radius;
  node.first = static_cast<std::uint32_t>(first);
  node.count = count;
  node.is_leaf = false;
}

}  // namespace fcl_curves::detail
