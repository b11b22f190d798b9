#pragma once

#include "fcl_curves/robot/queries.h"

// Two robots, or a robot and a body (SweptBody::asRobotMotion), compared at equal times: every link
// of one against every link of the other, by the shapes that meet obstacles. Neither is checked
// against itself. RobotMotion::withRoot places them in a common world.
//
// The times run from the earlier start to the later end, and each robot waits at its first or last
// state outside its own. In a result, `link` and Witness::point are on the first robot, and
// `other_link` and Witness::other_point on the second. RobotOptions::allowed may list pairs of
// their links, in either order. Bad input throws as in robot/queries.h.

namespace fcl_curves {

/// How close do the two come, where and when?
RobotResult<Approach> closestApproach(const RobotMotion& motion, const RobotMotion& other,
                                      const RobotOptions& options = {});

/// Do they keep the margin?
RobotResult<Clearance> checkClearance(const RobotMotion& motion, const RobotMotion& other,
                                      double margin, const RobotOptions& options = {});

/// When does their clearance first fall to the margin?
RobotResult<FirstViolation> firstViolation(const RobotMotion& motion, const RobotMotion& other,
                                           double margin, const RobotOptions& options = {});

/// During which times is which link of one too close to which link of the other?
RobotViolations allViolations(const RobotMotion& motion, const RobotMotion& other, double margin,
                              const RobotOptions& options = {});

}  // namespace fcl_curves
