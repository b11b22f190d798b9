#pragma once

#include <array>

#include "math/lanes.h"

// Arithmetic on four cases at once. Each lane rounds as a double does.

// How a Quad is passed by value depends on the vector path, so no call may pass one.
#define FCL_CURVES_INLINE [[gnu::always_inline]] inline

namespace fcl_curves::detail {

template <typename T>
using Four = std::array<T, 4>;

template <typename T>
Four<T> fourOf(const T& item) {
  return {item, item, item, item};
}

struct Quad {
  Lanes lanes;

  FCL_CURVES_INLINE Quad(double all) : lanes{all, all, all, all} {}
  FCL_CURVES_INLINE Quad(const Lanes& each) : lanes(each) {}
};

FCL_CURVES_INLINE Quad operator+(const Quad& a, const Quad& b) { return a.lanes + b.lanes; }
FCL_CURVES_INLINE Quad operator-(const Quad& a, const Quad& b) { return a.lanes - b.lanes; }
FCL_CURVES_INLINE Quad operator*(const Quad& a, const Quad& b) { return a.lanes * b.lanes; }
FCL_CURVES_INLINE Quad operator/(const Quad& a, const Quad& b) { return a.lanes / b.lanes; }
FCL_CURVES_INLINE Quad operator-(const Quad& a) { return -a.lanes; }

/// As std::max and std::min, these keep `a` if either is NaN.
FCL_CURVES_INLINE Quad greater(const Quad& a, const Quad& b) {
  return a.lanes < b.lanes ? b.lanes : a.lanes;
}
FCL_CURVES_INLINE Quad lesser(const Quad& a, const Quad& b) {
  return b.lanes < a.lanes ? b.lanes : a.lanes;
}

FCL_CURVES_INLINE Quad absolute(const Quad& a) {
  using Bits = long long __attribute__((vector_size(32)));
  return reinterpret_cast<Lanes>(reinterpret_cast<Bits>(a.lanes) & 0x7fffffffffffffff);
}

FCL_CURVES_INLINE Quad root(const Quad& a) {
  const Lanes& x = a.lanes;
  return Lanes{__builtin_sqrt(x[0]), __builtin_sqrt(x[1]), __builtin_sqrt(x[2]),
               __builtin_sqrt(x[3])};
}

/// Four vectors.
struct Quad3 {
  Quad x, y, z;
};

FCL_CURVES_INLINE Quad3 operator+(const Quad3& a, const Quad3& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
FCL_CURVES_INLINE Quad3 operator-(const Quad3& a, const Quad3& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
FCL_CURVES_INLINE Quad3 operator*(const Quad& s, const Quad3& a) {
  return {s * a.x, s * a.y, s * a.z};
}
FCL_CURVES_INLINE Quad dot(const Quad3& a, const Quad3& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
FCL_CURVES_INLINE Quad3 absolute(const Quad3& a) {
  return {absolute(a.x), absolute(a.y), absolute(a.z)};
}
FCL_CURVES_INLINE Quad sum(const Quad3& a) { return a.x + a.y + a.z; }
FCL_CURVES_INLINE Quad magnitude(const Quad3& a) { return sum(absolute(a)); }

/// The number that `read` returns for each item.
template <typename T, typename Read>
FCL_CURVES_INLINE Quad gather(const Four<T>& items, Read read) {
  return Lanes{read(items[0]), read(items[1]), read(items[2]), read(items[3])};
}

/// The vector that `read` returns for each item.
template <typename T, typename Read>
FCL_CURVES_INLINE Quad3 gather3(const Four<T>& items, Read read) {
  return {gather(items, [&](const T& item) { return read(item)[0]; }),
          gather(items, [&](const T& item) { return read(item)[1]; }),
          gather(items, [&](const T& item) { return read(item)[2]; })};
}

}  // namespace fcl_curves::detail
