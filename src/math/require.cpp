#include "math/require.h"

#include <array>
#include <charconv>
#include <stdexcept>

namespace fcl_curves::detail {
namespace {

template <typename Value>
void requireEachFinite(std::string_view who, std::string_view what,
                       const std::vector<Value>& values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!isFinite(values[i])) {
      requireFinite(who, std::string(what) + " " + std::to_string(i), values[i]);
    }
  }
}

}  // namespace

std::string toText(double value) {
  if (std::isnan(value)) return "NaN";
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

std::string toText(const Eigen::Vector3d& value) {
  return "(" + toText(value.x()) + ", " + toText(value.y()) + ", " + toText(value.z()) + ")";
}

void refuse(std::string_view who, const std::string& cause) {
  throw std::invalid_argument(std::string(who) + ": " + cause);
}

void refuseValue(std::string_view who, std::string_view what, double value,
                 std::string_view expected) {
  refuse(who,
         std::string(what) + " is " + toText(value) + ", but must be " + std::string(expected));
}

void requireFinite(std::string_view who, std::string_view what, const Eigen::Vector3d& value) {
  if (isFinite(value)) return;
  refuse(who, std::string(what) + " is " + toText(value) +
                  ", but must be finite (at most 1e50 in magnitude)");
}

void requireFinite(std::string_view who, std::string_view what, const std::vector<double>& values) {
  requireEachFinite(who, what, values);
}

void requireFinite(std::string_view who, std::string_view what,
                   const std::vector<Eigen::Vector3d>& values) {
  requireEachFinite(who, what, values);
}

}  // namespace fcl_curves::detail
