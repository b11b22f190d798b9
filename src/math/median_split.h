#pragma once

#include <algorithm>

#include <Eigen/Geometry>

namespace fcl_curves::detail {

/// Orders two or more items into halves across the widest extent of their `place`s, and returns
/// where the second half begins.
template <typename Iterator, typename Place>
Iterator splitAtMedian(Iterator begin, Iterator end, const Place& place) {
  Eigen::AlignedBox3d around;
  for (Iterator item = begin; item != end; ++item) around.extend(place(*item));
  Eigen::Index axis = 0;
  around.sizes().maxCoeff(&axis);
  const Iterator middle = begin + (end - begin) / 2;
  std::nth_element(begin, middle, end,
                   [&](const auto& a, const auto& b) { return place(a)[axis] < place(b)[axis]; });
  return middle;
}

}  // namespace fcl_curves::detail
