#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

// Numbers as binary files hold them, on a machine of either byte order.

namespace fcl_curves::io::detail {

struct NumberType {
  enum Kind { kSigned, kUnsigned, kReal } kind = kReal;
  std::size_t bytes = 0;  ///< 1 to 8; a real has 4 or 8.
};

inline double binaryNumber(const char* data, NumberType type, bool big_endian = false) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < type.bytes; ++i) {
    bits = bits << 8U | static_cast<unsigned char>(data[big_endian ? i : type.bytes - 1 - i]);
  }
  if (type.kind != NumberType::kReal) {
    const std::uint64_t sign = std::uint64_t{1} << (8 * type.bytes - 1);
    if (type.kind == NumberType::kUnsigned || (bits & sign) == 0) return static_cast<double>(bits);
    return -static_cast<double>((~bits & (sign - 1)) + 1);
  }
  double wide = 0;
  float narrow = 0;
  const auto narrow_bits = static_cast<std::uint32_t>(bits);
  std::memcpy(&wide, &bits, sizeof wide);
  std::memcpy(&narrow, &narrow_bits, sizeof narrow);
  return type.bytes == sizeof wide ? wide : narrow;
}

}  // namespace fcl_curves::io::detail
