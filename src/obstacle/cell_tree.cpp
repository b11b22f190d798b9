#include "obstacle/cell_tree.h"

#include <algorithm>
#include <limits>

#include "math/rounding.h"

namespace fcl_curves::detail {

// The box around some boxes, and their number.
struct CellTree::Cluster {
  Eigen::Array4f lower = Eigen::Array4f::Constant(std::numeric_limits<float>::infinity());
  Eigen::Array4f upper = -lower;
  double count = 0;

  static Eigen::Array4f lanesOf(const CellKey& key) {
    return Eigen::Array4i(key[0], key[1], key[2], 0).cast<float>();
  }
  void add(const Cluster& other) {
    lower = lower.min(other.lower);
    upper = upper.max(other.upper);
    count += other.count;
  }
  void add(const CellBox& box) { add({lanesOf(box.lower), lanesOf(box.upper), 1}); }

  // A query opens a box if it passes near, so the chance of that goes with the volume of the box
  // grown by a usual clearance, of four cells. It affects speed only.
  double chance() const { return (upper - lower + 8.0F).head<3>().cast<double>().prod(); }
  double cost() const { return chance() * count; }
};

struct CellTree::Group {
  CellBox* begin;
  CellBox* end;
  Cluster around;

  static Group of(CellBox* begin, CellBox* end) {
    Group group{begin, end, {}};
    for (const CellBox* box = begin; box != end; ++box) group.around.add(*box);
    return group;
  }

  // Into the two of the least cost, among the cuts between equal bins of the boxes' centres.
  std::array<Group, 2> split() const {
    constexpr int kBins = 16;
    const Eigen::Array4f scale = 0.5F * kBins / (around.upper - around.lower).max(1.0F);
    const auto binsOf = [&](const CellBox& box) -> Eigen::Array4i {
      const Eigen::Array4f twice = Cluster::lanesOf(box.lower) + Cluster::lanesOf(box.upper);
      return ((twice - 2 * around.lower) * scale).min(kBins - 1.0F).cast<int>();
    };
    std::array<std::array<Cluster, kBins>, 3> bins;
    for (const CellBox* box = begin; box != end; ++box) {
      const Eigen::Array4i bin = binsOf(*box);
      for (int axis = 0; axis < 3; ++axis) bins[axis][bin[axis]].add(*box);
    }

    double least = kInfinity;
    int best_axis = 0;
    int best_cut = 0;
    std::array<Cluster, 2> best;
    for (int axis = 0; axis < 3; ++axis) {
      std::array<Cluster, kBins> from = bins[axis];
      for (int i = kBins - 2; i > 0; --i) from[i].add(from[i + 1]);
      Cluster before;
      for (int cut = 1; cut < kBins && from[cut].count > 0; ++cut) {
        if (bins[axis][cut - 1].count == 0) continue;
        before.add(bins[axis][cut - 1]);
        const double cost = before.cost() + from[cut].cost();
        if (cost >= least) continue;
        least = cost;
        best_axis = axis;
        best_cut = cut;
        best = {before, from[cut]};
      }
    }
    if (least == kInfinity) {
      CellBox* const middle = begin + (end - begin) / 2;
      return {of(begin, middle), of(middle, end)};
    }
    CellBox* const middle = std::partition(
        begin, end, [&](const CellBox& box) { return binsOf(box)[best_axis] < best_cut; });
    return {Group{begin, middle, best[0]}, Group{middle, end, best[1]}};
  }

  // Lists and counts the groups that its node holds.
  int open(std::array<Group, kFloatLanes>& parts) const {
    int count = 0;
    if (end - begin <= kFloatLanes) {
      for (CellBox* box = begin; box != end; ++box) parts[count++] = of(box, box + 1);
      return count;
    }
    const auto urgency = [](const Group& group) {
      const double boxes = group.around.count;
      return boxes > 1 ? group.around.chance() * (boxes > kFloatLanes ? 1 : 0.5) : -1;
    };
    for (parts[count++] = *this; count < kFloatLanes; ++count) {
      Group& next = *std::max_element(
          parts.begin(), parts.begin() + count,
          [&](const Group& a, const Group& b) { return urgency(a) < urgency(b); });
      if (urgency(next) <= 0) break;
      const std::array<Group, 2> halves = next.split();
      next = halves[0];
      parts[count] = halves[1];
    }
    return count;
  }
};

CellTree::CellTree(std::vector<CellBox> boxes) {
  if (boxes.empty()) return;
  const Group all = Group::of(boxes.data(), boxes.data() + boxes.size());
  nodes_.reserve(boxes.size() / 3 + 2);
  nodes_.emplace_back();
  fill(0, &all, 1);
  nodes_.shrink_to_fit();
}

void CellTree::fill(std::size_t index, const Group* groups, int count) {
  Node node{};
  node.index = static_cast<std::uint32_t>(index);
  node.used = (1U << count) - 1;
  Cluster all;
  for (int i = 0; i < count; ++i) all.add(groups[i].around);
  node.squared_diagonal = (all.upper - all.lower).square().sum();
  for (int i = 0; i < kFloatLanes; ++i) {
    const Cluster around = i < count ? groups[i].around : Cluster();
    node.lower.x.lanes[i] = around.lower.x();
    node.lower.y.lanes[i] = around.lower.y();
    node.lower.z.lanes[i] = around.lower.z();
    node.upper.x.lanes[i] = around.upper.x();
    node.upper.y.lanes[i] = around.upper.y();
    node.upper.z.lanes[i] = around.upper.z();
    if (around.count <= 1) continue;
    node.children[i] = static_cast<std::uint32_t>(nodes_.size());
    nodes_.emplace_back();
  }
  nodes_[index] = node;
  for (int i = 0; i < count; ++i) {
    if (node.children[i] == kLeaf) continue;
    std::array<Group, kFloatLanes> parts;
    const int found = groups[i].open(parts);
    fill(node.children[i], parts.data(), found);
  }
}

}  // namespace fcl_curves::detail
