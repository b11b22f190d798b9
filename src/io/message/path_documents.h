#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fcl_curves/io/trajectory.h"
#include "io/message/yaml.h"
#include "io/track.h"

// Paths in YAML and JSON: our control-point files, mav_trajectory_generation's segments, and ROS
// messages as `rostopic echo` and `ros2 topic echo` print them. Errors are ReadErrors.

namespace fcl_curves::io::detail {

/// Whether the text is a document and not a table, whose title may look like a key.
bool isPathDocument(std::string_view text, const std::string& file);

/// Reads every document of the text, and notes the keys that were not read.
std::vector<Trajectory> readPathDocuments(const std::string& text, const std::string& file,
                                          const TrajectoryOptions& options);

/// The curves of a document that defines them in full; nothing if it is of another kind.
std::optional<std::vector<Trajectory>> readCurves(const Yaml& document);

/// The waypoints of a message of poses, with their stamps as they are; nothing for another kind.
std::optional<std::vector<Track>> readPoses(const Yaml& message, std::vector<std::string>& notes);

}  // namespace fcl_curves::io::detail
