// The frames of a PlanningScene. As in MoveIt, a name is tried as a link, the planning frame, an
// attached object, a world object and a fixed frame; an object's name may be followed by a
// subframe.

#include <algorithm>
#include <set>
#include <utility>

#include "scene/planning_scene.h"

namespace fcl_curves::scene {
namespace {

constexpr std::size_t kLongestChainOfFrames = 100;

std::optional<FixedFrame> frameOn(const Object& object, const std::string& frame) {
  if (frame == object.name) return FixedFrame{object.frame, object.X_FO};
  for (const auto& [name, X_OS] : object.subframes) {
    if (frame == object.name + "/" + name) return FixedFrame{object.frame, object.X_FO * X_OS};
  }
  return std::nullopt;
}

}  // namespace

std::optional<FixedFrame> PlanningScene::findFrame(const std::string& frame) const {
  // A frame that objects are given in is no object, whatever their names.
  const auto is_in_it = [&](const Object& object) { return object.frame == frame; };
  if (std::none_of(objects_.begin(), objects_.end(), is_in_it)) {
    for (const HeldObject& held : held_) {
      if (auto found = frameOn(held.object, frame)) return found;
    }
    for (const Object& object : objects_) {
      if (auto found = frameOn(object, frame)) return found;
    }
  }
  const auto fixed = fixed_frames_.find(frame);
  if (fixed == fixed_frames_.end()) return std::nullopt;
  return fixed->second;
}

void PlanningScene::adoptPlanningFrame(const std::string& frame) {
  if (state_ && planning_frame_.empty() && !state_->hasLink(frame) && !findFrame(frame)) {
    planning_frame_ = frame;
  }
}

Object PlanningScene::inWorld(Object object, std::size_t depth) {
  const std::string frame = std::exchange(object.frame, "");
  if (state_ && state_->hasLink(frame)) {
    state_->requireJoints(frame, object.name);
    used_unplaced_root_ = used_unplaced_root_ || !state_->rootPose();
    object.X_FO = state_->linkPose(frame) * object.X_FO;
    return object;
  }
  // Without a virtual joint or a message that names it, the planning frame is known by convention.
  if (std::set<std::string>{"world", "map", "odom", "odom_combined"}.count(frame) > 0) {
    adoptPlanningFrame(frame);
  }
  if (frame.empty() || frame == planning_frame_) return object;
  if (const auto known = findFrame(frame); known && depth < kLongestChainOfFrames) {
    object.frame = known->parent;
    object.X_FO = known->pose * object.X_FO;
    return inWorld(std::move(object), depth + 1);
  }
  if (state_ || depth == kLongestChainOfFrames) {
    refuseScene("'" + object.name + "' is in the frame '" + frame +
                "', which nothing relates to the robot; give it in the frame of a link" +
                (planning_frame_.empty() ? ", or name that frame in the SRDF's virtual joint"
                                         : ", or in the planning frame '" + planning_frame_ + "'"));
  }
  object.frame = frame;
  return object;
}

Object PlanningScene::onLink(Object object, const std::string& link) {
  if (!state_) return object;
  if (!state_->hasLink(link)) {
    refuseScene("the object '" + object.name + "' is attached to '" + link +
                "', which is no link of the robot");
  }
  const fcl::Transform3d X_LP = state_->linkPose(link).inverse();
  if (object.frame.empty() && state_->missingJoint(link)) {
    // To MoveIt no frame is the planning frame. But whoever gives no state to place the link in
    // that frame may well mean the link's own, and only both places are safe.
    note("the attached object '" + object.name +
         "' has no frame_id, and no state places its link; it is checked both in the frame of the "
         "link and, as MoveIt has it, in the planning frame");
    const Shapes other = posedShapes(object, object.X_FO.inverse() * X_LP);
    object.shapes.insert(object.shapes.end(), other.begin(), other.end());
  } else if (object.frame != link) {
    state_->requireJoints(link, object.name);
    object = inWorld(std::move(object));
    object.X_FO = X_LP * object.X_FO;
  }
  object.frame = link;
  return object;
}

}  // namespace fcl_curves::scene
