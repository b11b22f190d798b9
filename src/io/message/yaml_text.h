#pragma once

#include <string>
#include <string_view>

#include "io/message/yaml.h"

// What is done to YAML and JSON as lines of text, before the parser sees them.

namespace fcl_curves::io::detail {

[[noreturn]] void refuseYamlDepth(const Place& place);
[[noreturn]] void refuseYamlCount(const Place& place);

/// Throws for a text that is far past the limits of size, depth or count.
void refuseYamlFlood(std::string_view text, const std::string& file);

/// The same lines, without what editors add and YAML does not allow.
std::string tidiedYaml(const std::string& text, const std::string& file);

}  // namespace fcl_curves::io::detail
