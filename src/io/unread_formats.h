#pragma once

#include <string>
#include <string_view>

// Formats that users have at hand and that no reader takes: recordings, archives, other meshes and
// Python's dumps of messages. Each is known by how it starts, so that the error can name it and say
// how to convert it.

namespace fcl_curves::io::detail {

/// Throws ReadError if the bytes start as such a binary format does. decodeText() calls it.
void refuseUnreadBinary(std::string_view bytes, const std::string& file);

/// Throws ReadError if the decoded text is in such a format. decodeText() calls it.
void refuseUnreadText(std::string_view text, const std::string& file);

}  // namespace fcl_curves::io::detail
