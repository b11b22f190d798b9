#include "obstacle/box_tree.h"

#include "math/median_split.h"

namespace fcl_curves::detail {

BoxTree::BoxTree(std::vector<Item> items) {
  if (items.empty()) return;
  nodes_.reserve(2 * items.size());
  nodes_.push_back({Eigen::Vector3d::Zero(), Eigen::Vector3d::Zero(), 0, 0, -1});
  build(0, items.begin(), items.end());
}

void BoxTree::build(int index, Items begin, Items end) {
  if (end - begin == 1) {
    nodes_[index].first = begin->id;
    return fit(index, begin->box);
  }
  std::array<Items, 5> cuts{begin, end, end, end, end};
  const int count = static_cast<int>(std::min<std::ptrdiff_t>(end - begin, 4));
  if (end - begin > 4) {
    const auto place = [](const Item& item) -> Eigen::Vector3d { return item.box.center(); };
    cuts[2] = splitAtMedian(begin, end, place);
    cuts[1] = splitAtMedian(begin, cuts[2], place);
    cuts[3] = splitAtMedian(cuts[2], end, place);
  } else {
    for (int i = 1; i < count; ++i) cuts[i] = begin + i;
  }
  const auto first = static_cast<int>(nodes_.size());
  nodes_[index].first = first;
  nodes_[index].count = count;
  nodes_.resize(first + count, {Eigen::Vector3d::Zero(), Eigen::Vector3d::Zero(), 0, 0, index});
  for (int i = 0; i < count; ++i) build(first + i, cuts[i], cuts[i + 1]);
  fitToChildren(index);
}

// Rounding: the centre, the half sides and the corners that a parent takes from them each err by
// kEps / 2 of the larger corner.
void BoxTree::fit(int index, const Eigen::AlignedBox3d& box) {
  nodes_[index].center = box.center();
  nodes_[index].half =
      0.5 * box.sizes() + 2 * kEps * box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs());
}

void BoxTree::fitToChildren(int index) {
  Eigen::AlignedBox3d around;
  for (int i = 0; i < nodes_[index].count; ++i) {
    const Node& child = nodes_[nodes_[index].first + i];
    around.extend(child.center - child.half).extend(child.center + child.half);
  }
  fit(index, around);
}

void BoxTree::refit(int leaf, const Eigen::AlignedBox3d& box) {
  fit(leaf, box);
  for (int index = nodes_[leaf].parent; index >= 0; index = nodes_[index].parent) {
    fitToChildren(index);
  }
}

}  // namespace fcl_curves::detail
