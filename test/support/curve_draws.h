#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <random>
#include <vector>

#include "fcl_curves/curve.h"

namespace fcl_curves::test {

/// Random ingredients of curves of a given size and place, with the hard ones favoured.
struct Draw {
  std::mt19937_64& random;
  double scale;
  Eigen::Vector3d offset;
  bool unix_time = false;  ///< Whether one has been drawn.

  double uniform(double lower, double upper) {
    return lower + (upper - lower) * std::ldexp(static_cast<double>(random() >> 11U), -53);
  }
  int integer(int lower, int upper) {
    return lower + static_cast<int>(random() % static_cast<unsigned>(upper - lower + 1));
  }
  bool oneIn(int count) { return integer(1, count) == 1; }

  template <typename Value>
  Value oneOf(std::initializer_list<Value> values) {
    return values.begin()[random() % values.size()];
  }

  int degree() { return oneIn(8) ? 45 : oneIn(4) ? integer(8, 20) : integer(0, 7); }

  /// A vector of about the curve's size.
  Eigen::Vector3d vector() {
    Eigen::Vector3d result;
    for (int axis = 0; axis < 3; ++axis) result[axis] = uniform(-scale, scale);
    return result;
  }

  /// Points near the offset. Some repeat their neighbour, and some lists are closed or constant.
  std::vector<Eigen::Vector3d> points(std::size_t count) {
    const bool constant = oneIn(20);
    std::vector<Eigen::Vector3d> result = {offset + vector()};
    while (result.size() < count) {
      result.push_back(constant || oneIn(6) ? result.back() : Eigen::Vector3d(offset + vector()));
    }
    if (oneIn(6)) result.back() = result.front();
    return result;
  }

  /// Strictly increasing times with uneven steps, from zero, before it, or a Unix time.
  std::vector<double> times(std::size_t count) {
    const double unit = oneOf({0.01, 1.0, 1.0, 50.0});
    std::vector<double> result = {oneOf({0.0, -1.3 * unit, 7.1, 1.7e9 + 0.1})};
    unix_time = unix_time || result[0] > 1e9;
    while (result.size() < count) result.push_back(result.back() + unit * uniform(0.2, 2));
    return result;
  }

  Interval domain() {
    const std::vector<double> ends = times(2);
    return {ends[0], ends[1]};
  }

  /// A gap as rounded files have, and well above the rounding of the coordinates.
  double gap() const { return std::max(1e-5 * scale, 1e-9 * offset.norm()); }

  /// Whether a jump of about the curve's size is well above that gap.
  bool jumpsAreClear() const { return scale > 1e-6 * offset.norm(); }

  /// The knots of a B-spline, clamped or not. Some repeat, up to a jump in the curve.
  std::vector<double> knots(int degree, int point_count) {
    std::vector<double> result = times(point_count + degree + 1);
    const int most = jumpsAreClear() ? degree + 1 : degree;
    for (int i = degree + 1; i < point_count;) {
      const int repeats = std::min(oneIn(3) ? integer(1, std::max(most, 1)) : 1, point_count - i);
      std::fill_n(result.begin() + i, repeats, result[i]);
      i += repeats;
    }
    if (oneIn(2)) {
      std::fill_n(result.begin(), degree, result[degree]);
      std::fill(result.begin() + point_count, result.end(), result[point_count]);
    }
    return result;
  }
};

}  // namespace fcl_curves::test
