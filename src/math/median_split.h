#pragma once

#include <algorithm>

#include <Eigen/Geometry>

namespace fcl_curves::detail {

/// Orders items into those before `cut` and the rest, across the widest extent of their `place`s.
template <typename Iterator, typename Place>
void splitAt(Iterator begin, Iterator cut, Iterator end, const Place& place) {
  Eigen::AlignedBox3d around;
  for (Iterator item = begin; item != end; ++item) around.extend(place(*item));
  Eigen::Index axis = 0;
  around.sizes().maxCoeff(&axis);
  std::nth_element(begin, cut, end,
                   [&](const auto& a, const auto& b) { return place(a)[axis] < place(b)[axis]; });
}

/// The same into halves. Returns where the second begins.
template <typename Iterator, typename Place>
Iterator splitAtMedian(Iterator begin, Iterator end, const Place& place) {
  const Iterator middle = begin + (end - begin) / 2;
  splitAt(begin, middle, end, place);
  return middle;
}

}  // namespace fcl_curves::detail
