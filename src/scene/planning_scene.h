#pragma once

// A MoveIt planning scene, built by applying messages in order as MoveIt applies them. Every object
// is placed in the planning frame when it arrives, by the robot's state at that moment, and stays
// there when the robot moves on. What MoveIt would log and skip is refused or noted here, since the
// user then meant another world than the one that would be checked.

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "scene/robot_state.h"
#include "scene/rules.h"
#include "scene/update.h"

namespace fcl_curves::scene {

/// Bad updates throw std::invalid_argument with the cause.
class PlanningScene {
 public:
  /// What to do with a change to an object that is not there.
  enum class Missing {
    kRefuse,
    kSkipInDiffs,  ///< For looking at a difference without the scene that it changes.
  };

  /// A scene without a robot. Frames that it cannot relate, such as links, stay in Object::frame.
  explicit PlanningScene(Missing missing = Missing::kRefuse) : missing_(missing) {}
  PlanningScene(const Robot& robot, const std::optional<VirtualJoint>& virtual_joint);

  /// Applies the messages of one source, such as a capture of a topic. A whole scene replaces what
  /// came before it from the same source, and adds to what other sources gave.
  void apply(const std::vector<SceneUpdate>& updates);

  /// Applies the start state of a plan. An object that it does not list stays attached.
  void applyStart(const StateUpdate& start);

  /// With a robot, all are in the planning frame.
  const std::vector<Object>& objects() const { return objects_; }
  /// With a robot, each is in the frame of its link.
  const std::vector<HeldObject>& held() const { return held_; }
  /// The same as the rules take them. Needs a robot.
  std::vector<AttachedBody> bodies() const;
  const CollisionMatrix& matrix() const { return matrix_; }
  const Padding& padding() const { return padding_; }
  /// Unset without a robot.
  const std::optional<RobotState>& state() const { return state_; }
  /// What a person should know about how the messages were applied.
  std::vector<std::string> notes() const;

 private:
  void applyOne(const SceneUpdate& update, bool replaces);
  void applyJoints(const StateUpdate& update);
  void applyPadding(const Padding& padding);
  void change(const ObjectUpdate& update, bool is_diff);
  void append(Object& object, const Object& more);
  void move(Object& object, const ObjectUpdate& update);
  void remove(const std::string& name);
  void attach(const HeldObjectUpdate& update, bool is_diff);
  void detach(const HeldObject& which, bool into_world);

  /// The object in the planning frame, or in a frame that only a robot could relate to it.
  Object inWorld(Object object, std::size_t depth = 0);
  Object onLink(Object object, const std::string& link);
  std::optional<FixedFrame> findFrame(const std::string& frame) const;
  void adoptPlanningFrame(const std::string& frame);
  void note(const std::string& text);

  Missing missing_ = Missing::kRefuse;
  std::optional<RobotState> state_;
  std::string planning_frame_;
  std::map<std::string, FixedFrame> fixed_frames_;
  std::vector<Object> objects_;
  std::set<std::string> names_seen_;  // Of all objects so far, which spares searching for new ones.
  bool used_unplaced_root_ = false;   // Whether a link gave a frame before the base was placed.
  std::vector<HeldObject> held_;
  CollisionMatrix matrix_;
  Padding padding_;
  std::vector<std::string> notes_;
};

/// The object's shapes, posed in the frame that X_AF relates Object::frame to. They share their
/// geometry with it.
Shapes posedShapes(const Object& object,
                   const fcl::Transform3d& X_AF = fcl::Transform3d::Identity());

/// Such as "'a', 'b'".
std::string quotedList(const std::vector<std::string>& names);

}  // namespace fcl_curves::scene
