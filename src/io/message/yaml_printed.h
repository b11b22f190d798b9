#pragma once

// ROS 2 has no YAML for a service's reply: `ros2 service call` prints it as Python does, such as
// pkg.srv.Plan_Response(a=1, b=[pkg.msg.B(c='d')]). That is YAML's flow style in other brackets.

#include <optional>
#include <string>
#include <string_view>

namespace fcl_curves::io::detail {

/// Where such a message starts, if the text is one or is the output of `ros2 service call`; else
/// npos.
std::size_t findPrintedMessage(std::string_view text);

/// That message as YAML, on the same lines; nothing for any other text. Throws ReadError if its
/// brackets or quotes do not close.
std::optional<std::string> yamlOfPrintedMessage(std::string_view text, const std::string& file);

}  // namespace fcl_curves::io::detail
