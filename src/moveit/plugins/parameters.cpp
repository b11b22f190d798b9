#include "moveit/plugins/parameters.h"

#include <set>

#include "math/require.h"

namespace fcl_curves::detail {
namespace {

const std::string kOurs = "fcl_curves.";

}  // namespace

PluginParameters::PluginParameters(rclcpp::Node::SharedPtr node, const std::string& pipeline)
    : node_(std::move(node)), prefix_(pipeline.empty() ? pipeline : pipeline + ".") {
  const std::string ours = prefix_ + kOurs;
  const std::set<std::string> names{ours + "margin", ours + "self_margin", ours + "budget"};
  rcl_interfaces::msg::ParameterDescriptor any_type;
  any_type.dynamic_typing = true;
  for (const std::string& name : names) {
    if (!node_->has_parameter(name)) {
      node_->declare_parameter(name, rclcpp::ParameterValue(), any_type);
    }
  }
  for (const auto& given : node_->get_node_parameters_interface()->get_parameter_overrides()) {
    const std::string& name = given.first;
    if (name.compare(0, ours.size(), ours) == 0 && names.count(name) == 0) unknown_name_ = name;
  }
}

MoveItOptions PluginParameters::options() const {
  if (!unknown_name_.empty()) {
    refuse(unknown_name_, "no such parameter; there are margin, self_margin and budget");
  }
  constexpr double kLargestBudget = 1e18;
  MoveItOptions options;
  options.margin = number("margin").value_or(options.margin);
  options.self_margin = number("self_margin");
  if (const std::optional<double> budget = number("budget")) {
    options.budget = static_cast<std::size_t>(std::min(*budget, kLargestBudget));
  }
  options.find_closest = false;
  return options;
}

rclcpp::Parameter PluginParameters::ofPipeline(const std::string& name) const {
  rclcpp::Parameter parameter;
  node_->get_parameter(prefix_ + name, parameter);
  return parameter;
}

// YAML makes an integer of "0" and a double of "1e6", so either type will do.
std::optional<double> PluginParameters::number(const std::string& name) const {
  const rclcpp::Parameter parameter = ofPipeline(kOurs + name);
  const rclcpp::ParameterType type = parameter.get_type();
  if (type == rclcpp::PARAMETER_NOT_SET) return std::nullopt;
  if (type != rclcpp::PARAMETER_DOUBLE && type != rclcpp::PARAMETER_INTEGER) {
    refuse(parameter.get_name(), "'" + parameter.value_to_string() + "' is not a number");
  }
  const double value = type == rclcpp::PARAMETER_DOUBLE ? parameter.as_double()
                                                        : static_cast<double>(parameter.as_int());
  requireNonNegative(parameter.get_name(), "the value", value);
  return value;
}

}  // namespace fcl_curves::detail
