#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <Eigen/Core>

#include "math/rounding.h"

// Checks on input. Each throws std::invalid_argument as "<who>: <what> ..." with the value.

namespace fcl_curves::detail {

/// The shortest text that reads back as `value`, in any locale.
std::string toText(double value);
std::string toText(const Eigen::Vector3d& value);

[[noreturn]] void refuse(std::string_view who, const std::string& cause);
[[noreturn]] void refuseValue(std::string_view who, std::string_view what, double value,
                              std::string_view expected);

/// "Finite" also means at most kHuge in magnitude.
inline bool isFinite(double value) { return std::abs(value) <= kHuge; }
inline bool isFinite(const Eigen::Vector3d& value) { return magnitude(value) <= kHuge; }

inline void requireFinite(std::string_view who, std::string_view what, double value) {
  if (!isFinite(value)) refuseValue(who, what, value, "finite (at most 1e50 in magnitude)");
}

inline void requireNonNegative(std::string_view who, std::string_view what, double value) {
  requireFinite(who, what, value);
  if (value < 0) refuseValue(who, what, value, "zero or more");
}

inline void requirePositive(std::string_view who, std::string_view what, double value) {
  requireFinite(who, what, value);
  if (value <= 0) refuseValue(who, what, value, "more than zero");
}

void requireFinite(std::string_view who, std::string_view what, const Eigen::Vector3d& value);

/// `what` names one element, such as "control point"; the message adds its index.
void requireFinite(std::string_view who, std::string_view what, const std::vector<double>& values);
void requireFinite(std::string_view who, std::string_view what,
                   const std::vector<Eigen::Vector3d>& values);

}  // namespace fcl_curves::detail
