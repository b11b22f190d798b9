#pragma once

#include "fcl_curves/rigid_motion.h"
#include "io/robot/plans.h"
#include "scene/planning_scene.h"

namespace fcl_curves::cli {

/// Moves the scene's base along a path whose clock starts at `start`, and leaves it at the end.
/// Returns that motion, as seen from where the base stood before. Throws std::invalid_argument for
/// a pose that the virtual joint cannot take.
RigidMotion driveBase(const io::detail::BasePath& path, double start, scene::PlanningScene& scene,
                      std::vector<std::string>& notes);

}  // namespace fcl_curves::cli
