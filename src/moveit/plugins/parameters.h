#pragma once

// The ROS parameters that both plugins share. They stand under "fcl_curves" in a pipeline's
// namespace, and are read for each request, so that they can be changed while the node runs.

#include <string>

#include <rclcpp/node.hpp>

#include "fcl_curves/moveit.h"

namespace fcl_curves::detail {

class PluginParameters {
 public:
  /// Declares them, since a node may otherwise ignore the values that it was started with.
  PluginParameters(rclcpp::Node::SharedPtr node, const std::string& pipeline);

  /// Throws std::invalid_argument for a value that makes no sense, and for a name that the node was
  /// started with and that we do not know: a misspelt margin must not count as none.
  MoveItOptions options() const;

  /// One of the pipeline's own parameters; of type PARAMETER_NOT_SET if there is none.
  rclcpp::Parameter ofPipeline(const std::string& name) const;

 private:
  std::optional<double> number(const std::string& name) const;

  rclcpp::Node::SharedPtr node_;
  std::string prefix_;  ///< Of the pipeline's parameters.
  std::string unknown_name_;
};

}  // namespace fcl_curves::detail
