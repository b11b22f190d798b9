#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace fcl_curves::io {

/// What every reader throws for a file that it cannot read in full. No reader prints, and none
/// returns a part of a file.
class ReadError : public std::runtime_error {
 public:
  /// what() is "file:line: cause", or "file: cause" for line 0. Lines count from 1.
  ReadError(const std::string& file, std::size_t line, const std::string& cause);
};

}  // namespace fcl_curves::io
