#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <vector>

#include <Eigen/Core>
#include <boost/multiprecision/cpp_bin_float.hpp>

// The textbook definitions of the curve families, in 256 bits. Slow to compile: it is for
// curve_families.cpp alone.

namespace fcl_curves::test {

using Real = boost::multiprecision::number<
    boost::multiprecision::cpp_bin_float<256, boost::multiprecision::digit_base_2>,
    boost::multiprecision::et_off>;

struct Exact {
  Real x, y, z;
};

using Path = std::function<Exact(const Real&)>;

inline Exact exact(const Eigen::Vector3d& p) { return {p.x(), p.y(), p.z()}; }
inline Exact operator+(const Exact& a, const Exact& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Exact operator-(const Exact& a, const Exact& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Exact operator*(const Real& k, const Exact& p) { return {k * p.x, k * p.y, k * p.z}; }
inline Exact mix(const Exact& a, const Exact& b, const Real& s) { return a + s * (b - a); }

inline Eigen::Vector3d rounded(const Exact& p) {
  return {static_cast<double>(p.x), static_cast<double>(p.y), static_cast<double>(p.z)};
}

inline std::vector<Exact> exact(const std::vector<Eigen::Vector3d>& points) {
  std::vector<Exact> result(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) result[i] = exact(points[i]);
  return result;
}

inline Exact horner(const std::vector<Exact>& coefficients, const Real& t) {
  Exact sum{};
  for (std::size_t k = coefficients.size(); k-- > 0;) sum = t * sum + coefficients[k];
  return sum;
}

/// From Bernstein coefficients to those of the powers of t, by forward differences.
template <typename Value>
std::vector<Value> toPowers(std::vector<Value> values) {
  const std::size_t n = values.size() - 1;
  Real binomial = 1;
  for (std::size_t k = 1; k <= n; ++k) {
    for (std::size_t i = n; i >= k; --i) values[i] = values[i] - values[i - 1];
  }
  for (std::size_t k = 1; k <= n; ++k) {
    binomial = binomial * (n - k + 1) / k;
    values[k] = binomial * values[k];
  }
  return values;
}

/// Where the documented bridge begins at the end of a piece over [lower, upper].
inline double bridgeStart(double lower, double upper) {
  return std::min(std::nextafter(upper, lower),
                  upper - std::numeric_limits<double>::epsilon() * (upper - lower));
}

inline std::size_t pieceAt(const std::vector<double>& breaks, const Real& t) {
  return std::upper_bound(breaks.begin() + 1, breaks.end() - 1, t) - breaks.begin() - 1;
}

/// Pieces on their own clocks from 0 to 1, with bridges over the gaps above `least_gap`.
inline Path onOwnClocks(const std::vector<double>& breaks, const std::vector<Path>& pieces,
                        double least_gap = std::numeric_limits<double>::infinity()) {
  std::vector<double> arrivals(breaks.begin() + 1, breaks.end());
  for (std::size_t i = 0; i + 1 < pieces.size() && std::isfinite(least_gap); ++i) {
    if (rounded(pieces[i + 1](0) - pieces[i](1)).norm() <= least_gap) continue;
    arrivals[i] = bridgeStart(breaks[i], breaks[i + 1]);
  }
  return [=](const Real& t) {
    const std::size_t i = pieceAt(breaks, t);
    const Real arrival = arrivals[i];
    if (t <= arrival) return pieces[i]((t - breaks[i]) / (arrival - breaks[i]));
    return mix(pieces[i](1), pieces[i + 1](0), (t - arrival) / (breaks[i + 1] - arrival));
  };
}

/// One knot span of a rational B-spline, from the Cox-de Boor recursion for its basis.
inline Path splinePiece(std::size_t degree, const std::vector<Exact>& points,
                        const std::vector<double>& knots, const std::vector<double>& weights,
                        std::size_t span) {
  return [=](const Real& u) {
    const Real t = knots[span] + u * (Real(knots[span + 1]) - knots[span]);
    std::vector<Real> basis(points.size() + 1);
    basis[span] = 1;
    for (std::size_t p = 1; p <= degree; ++p) {
      for (std::size_t i = span - p + 1; i <= span; ++i) {
        const Real common = basis[i] / (Real(knots[i + p]) - knots[i]);
        basis[i - 1] += (knots[i + p] - t) * common;
        basis[i] = (t - knots[i]) * common;
      }
    }
    Exact sum{};
    Real total = 0;
    for (std::size_t i = span - degree; i <= span; ++i) {
      sum = sum + basis[i] * weights[i] * points[i];
      total += basis[i] * weights[i];
    }
    return 1 / total * sum;
  };
}

/// The Hermite spline that matches the positions, and any velocities and accelerations after them.
inline Path hermite(const std::vector<double>& times, const std::vector<std::vector<Exact>>& data) {
  // The basis functions of the start, by powers of u. The end's are their mirror images.
  static const std::vector<std::vector<std::vector<double>>> kBases = {
      {{1, -1}},
      {{1, 0, -3, 2}, {0, 1, -2, 1}},
      {{1, 0, 0, -10, 15, -6}, {0, 1, 0, -6, 8, -3}, {0, 0, 0.5, -1.5, 1.5, -0.5}}};
  return [=](const Real& t) {
    if (times.size() == 1) return data[0][0];
    const std::size_t i = pieceAt(times, t);
    Exact sum{};
    for (const auto& [near, far] : {std::pair(i, i + 1), std::pair(i + 1, i)}) {
      const Real h = Real(times[far]) - times[near];
      const Real u = (t - times[near]) / h;
      Real factor = 1;
      for (std::size_t order = 0; order < data.size(); ++order, factor *= h) {
        const std::vector<double>& basis = kBases[data.size() - 1][order];
        Real weight = 0;
        for (std::size_t k = basis.size(); k-- > 0;) weight = weight * u + basis[k];
        sum = sum + factor * weight * data[order][near];
      }
    }
    return sum;
  };
}

/// The interpolating cubic spline, from the system for its accelerations by Gaussian elimination.
/// `ends` is empty for a natural spline, or holds the two end velocities.
inline Path cubicSpline(const std::vector<double>& times, const std::vector<Exact>& points,
                        const std::vector<Exact>& ends) {
  const std::size_t n = points.size() - 1;
  if (n == 0) return hermite(times, {points});
  std::vector<std::vector<Real>> matrix(n + 1, std::vector<Real>(n + 1));
  std::vector<Exact> m(n + 1);
  const auto width = [&](std::size_t i) { return Real(times[i + 1]) - times[i]; };
  const auto slope = [&](std::size_t i) { return 1 / width(i) * (points[i + 1] - points[i]); };
  for (std::size_t i = 0; i < n; ++i) {
    for (const std::size_t row : {i, i + 1}) {
      for (const std::size_t k : {i, i + 1}) matrix[row][k] += width(i) / (row == k ? 3 : 6);
      m[row] = m[row] + Real(row == i ? 1 : -1) * slope(i);
    }
  }
  for (const std::size_t row : {std::size_t{0}, n}) {
    if (ends.empty()) {
      matrix[row][row == 0 ? 1 : n - 1] = 0;
      m[row] = {};
    } else {
      m[row] = row == 0 ? m[row] - ends[0] : m[row] + ends[1];
    }
  }
  for (std::size_t pivot = 0; pivot <= n; ++pivot) {
    for (std::size_t row = 0; row <= n; ++row) {
      const Real factor = row == pivot ? Real(0) : matrix[row][pivot] / matrix[pivot][pivot];
      for (std::size_t k = 0; k <= n; ++k) matrix[row][k] -= factor * matrix[pivot][k];
      m[row] = m[row] - factor * m[pivot];
    }
  }
  for (std::size_t i = 0; i <= n; ++i) m[i] = 1 / matrix[i][i] * m[i];
  return [=](const Real& t) {
    const std::size_t i = pieceAt(times, t);
    const Real h = Real(times[i + 1]) - times[i];
    const Real b = (t - times[i]) / h;
    const Real a = 1 - b;
    return mix(points[i], points[i + 1], b) +
           h * h / 6 * ((a * a * a - a) * m[i] + (b * b * b - b) * m[i + 1]);
  };
}

inline Path lagrange(const std::vector<double>& nodes, const std::vector<Exact>& points) {
  std::vector<Exact> weighted;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    Real product = 1;
    for (const double other : nodes)
      product *= other == nodes[i] ? Real(1) : Real(nodes[i]) - other;
    weighted.push_back(1 / product * points[i]);
  }
  return [=](const Real& t) {
    Exact sum{};
    Real product = 1;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      sum = (t - nodes[i]) * sum + product * weighted[i];
      product *= t - nodes[i];
    }
    return sum;
  };
}

inline Exact orthogonalSeries(const std::vector<Exact>& coefficients, bool legendre,
                              const Real& x) {
  Exact sum{};
  Real value = 1;
  Real before = x;
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    sum = sum + value * coefficients[k];
    const Real next =
        legendre ? ((2 * k + 1) * x * value - k * before) / (k + 1) : 2 * x * value - before;
    before = value;
    value = next;
  }
  return sum;
}

/// `preimage` holds the Bernstein coefficients of the quaternion's w, x, y and z.
inline Path hodograph(const Exact& start, std::array<std::vector<Real>, 4> preimage) {
  for (std::vector<Real>& part : preimage) part = toPowers(part);
  const auto& [u, v, p, q] = preimage;
  std::vector<Exact> powers(2 * u.size());
  powers[0] = start;
  for (std::size_t i = 0; i < u.size(); ++i) {
    for (std::size_t j = 0; j < u.size(); ++j) {
      const Exact term{u[i] * u[j] + v[i] * v[j] - p[i] * p[j] - q[i] * q[j],
                       2 * (u[i] * q[j] + v[i] * p[j]), 2 * (v[i] * q[j] - u[i] * p[j])};
      powers[i + j + 1] = powers[i + j + 1] + Real(1) / (i + j + 1) * term;
    }
  }
  return [powers](const Real& t) { return horner(powers, t); };
}

/// The integral from 0 to t of the direction with the angle heading + curvature s + sharpness s^2 /
/// 2, by one Taylor series about 0. 256 bits outlast its cancellation up to an angle of 100.
inline Exact clothoid(double heading, double curvature, double sharpness, const Real& t) {
  const Real a = curvature * t;
  const Real b = sharpness * t * t;
  Exact before{};
  Exact term{cos(Real(heading)), sin(Real(heading)), 0};
  Exact sum = term;
  for (int k = 1; abs(term.x) + abs(term.y) + abs(before.x) + abs(before.y) > 1e-40; ++k) {
    const Exact next = a * term + b * before;
    before = term;
    term = {-next.y / k, next.x / k, 0};
    sum = {sum.x + term.x / (k + 1), sum.y + term.y / (k + 1), 0};
  }
  return t * sum;
}

/// Drives `distance` along segments of signed lengths, each about a centre at a signed radius to
/// the left, or straight on where that is zero.
inline Exact drive(Exact place, Real heading, const std::vector<std::array<double, 2>>& segments,
                   Real distance) {
  for (const auto& [radius, length] : segments) {
    const Real part = std::min(distance, Real(std::abs(length)));
    const Real step = length < 0 ? -part : part;
    distance -= part;
    if (part == 0) continue;
    if (radius == 0) {
      place = place + step * Exact{cos(heading), sin(heading), 0};
      continue;
    }
    const Exact center = place + Real(radius) * Exact{-sin(heading), cos(heading), 0};
    heading += step / radius;
    place = center + Real(radius) * Exact{sin(heading), -cos(heading), 0};
  }
  return place;
}

}  // namespace fcl_curves::test
