#pragma once

// The small messages that ROS builds its others from, as ROS 1, ROS 2 and people write them.
// Errors are ReadErrors.

#include <string>
#include <string_view>
#include <vector>

#include <Eigen/Geometry>

#include "io/message/yaml.h"

namespace fcl_curves::io::detail {

/// A list, or a map whose keys are the letters of `axes`. A map may leave its zeros out.
std::vector<double> components(const Yaml& node, std::string_view axes);

/// From x, y, z and a quaternion x, y, z, w of any length. Four zeros, as in a ROS message that was
/// never filled in, are no rotation.
Eigen::Isometry3d makePose(const std::vector<double>& position,
                           const std::vector<double>& quaternion);

/// A geometry_msgs Pose or Transform. What it leaves out is the identity's.
Eigen::Isometry3d poseOf(const Yaml& node);

/// A Duration or Time in seconds: a map, a pair of seconds and nanoseconds, or a number.
double durationOf(const Yaml& node);

/// A frame's name, without the leading slash of tf 1.
std::string frameName(const Yaml& node);

/// The frame in a message's header. The header's stamp and number are ignored.
std::string frameOf(const Yaml& message);

/// The items of `values`, of which there must be one for each of `count` others.
FCL_CURVES_IN_DOCUMENT const std::vector<Yaml>& matching(const Yaml& values, std::size_t count,
                                                         const std::string& what);

}  // namespace fcl_curves::io::detail
