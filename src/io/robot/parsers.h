#pragma once

// The readers of files.h on decoded text, with all that they learn. `file` is the name for messages
// and relative paths. What a person should know about the reading is added to `notes`.

#include <optional>

#include "fcl_curves/robot/files.h"
#include "io/message/resource.h"
#include "scene/planning_scene.h"

namespace fcl_curves::io::detail {

inline constexpr std::size_t kMaxRobotXmlBytes = std::size_t{16} << 20U;

/// `base_joint` gets the planar or floating joint that carries the robot, if the file has one.
/// Without it, such a joint is refused.
Robot parseUrdf(const std::string& text, const std::string& file, const Packages& packages,
                std::vector<std::string>& notes,
                std::optional<scene::VirtualJoint>* base_joint = nullptr);

struct Srdf {
  AllowedCollisions allowed;
  std::optional<scene::VirtualJoint> virtual_joint;
};

Srdf parseSrdf(const std::string& text, const std::string& file, const Robot& robot,
               std::vector<std::string>& notes);

/// placeRobot() for a scene that has a robot. RobotScene::objects are in the scene's order.
RobotScene placeScene(const scene::PlanningScene& scene, const AllowedCollisions& allowed);

}  // namespace fcl_curves::io::detail
