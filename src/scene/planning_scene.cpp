// Applying messages to a PlanningScene. Its frames are resolved in frames.cpp.

#include "scene/planning_scene.h"

#include <algorithm>
#include <set>

#include "math/require.h"

namespace fcl_curves::scene {
namespace {

const std::string& nameOf(const Object& object) { return object.name; }
const std::string& nameOf(const HeldObject& held) { return held.object.name; }
const std::string& nameOf(const HeldObjectUpdate& update) { return nameOf(update.held); }

template <typename List>
auto* findNamed(List& list, const std::string& name) {
  const auto found = std::find_if(list.begin(), list.end(),
                                  [&](const auto& item) { return nameOf(item) == name; });
  return found == list.end() ? nullptr : &*found;
}

// Removes the items that pass the test, and returns them.
template <typename Item, typename Test>
std::vector<Item> takeIf(std::vector<Item>& list, const Test& test) {
  const auto first = std::find_if(list.begin(), list.end(), test);
  const auto taken = std::stable_partition(first, list.end(), std::not_fn(test));
  std::vector<Item> result(std::make_move_iterator(taken), std::make_move_iterator(list.end()));
  list.erase(taken, list.end());
  return result;
}

template <typename Item>
std::vector<Item> takeNamed(std::vector<Item>& list, const std::string& name) {
  return takeIf(list, [&](const Item& item) { return nameOf(item) == name; });
}

std::string theObject(const std::string& name) { return "the object '" + name + "'"; }

}  // namespace

Shapes posedShapes(const Object& object, const fcl::Transform3d& X_AF) {
  Shapes shapes = object.shapes;
  for (fcl::CollisionObjectd& shape : shapes) {
    shape.setTransform(X_AF * object.X_FO * shape.getTransform());
    shape.computeAABB();
  }
  return shapes;
}

std::string quotedList(const std::vector<std::string>& names) {
  std::string list;
  for (const std::string& name : names) list += (list.empty() ? "'" : ", '") + name + "'";
  return list;
}

PlanningScene::PlanningScene(const Robot& robot, const std::optional<VirtualJoint>& virtual_joint)
    : state_(std::in_place, robot, virtual_joint),
      planning_frame_(virtual_joint ? virtual_joint->parent_frame : "") {}

void PlanningScene::apply(const std::vector<SceneUpdate>& updates) {
  std::set<std::string> own;  // The names of the objects that this source has given.
  for (const SceneUpdate& update : updates) {
    const bool replaces = !update.is_diff && &update != &updates.front();
    if (replaces) {
      note("a whole scene replaces the messages before it in its file");
      takeIf(objects_, [&](const Object& object) { return own.count(object.name) > 0; });
    }
    applyOne(update, replaces);
    for (const ObjectUpdate& object : update.objects) own.insert(object.object.name);
    for (const HeldObjectUpdate& held : update.state.held) own.insert(nameOf(held));
  }
}

void PlanningScene::applyOne(const SceneUpdate& update, bool replaces) {
  for (const auto& [name, frame] : update.fixed_frames) {
    if (name != frame.parent) {
      fixed_frames_[name] = frame;
    } else if (samePose(frame.pose, fcl::Transform3d::Identity())) {
      adoptPlanningFrame(name);  // MoveIt lists its planning frame like this.
    } else {
      refuseScene("the fixed frame '" + name + "' is moved against itself");
    }
  }
  applyJoints(update.state);
  for (const HeldObjectUpdate& held : update.state.held) {
    if (held.operation == Operation::kRemove) {
      detach(held.held, true);
    } else {
      attach(held, update.is_diff);
    }
  }
  if (update.state.lists_all_held && (update.is_diff || replaces)) {
    const auto unlisted = [&](const HeldObject& held) {
      return findNamed(update.state.held, nameOf(held)) == nullptr;
    };
    for (const HeldObject& held : takeIf(held_, unlisted)) {
      note("a later robot_state no longer holds '" + nameOf(held) + "'");
    }
  }
  if (replaces || (update.is_diff && update.matrix)) matrix_ = {};
  if (update.matrix) matrix_.overlay(*update.matrix);
  applyPadding(update.padding);
  for (const ObjectUpdate& object : update.objects) change(object, update.is_diff);
}

void PlanningScene::applyStart(const StateUpdate& start) {
  applyJoints(start);
  for (const HeldObjectUpdate& held : start.held) {
    if (held.operation == Operation::kRemove) {
      detach(held.held, false);
    } else {
      attach(held, false);
    }
  }
  // Clients often send a start state of joints alone while the robot holds something. MoveIt then
  // plans without the object, which is still there when the plan is run.
  for (const HeldObject& held : held_) {
    if (!start.lists_all_held || findNamed(start.held, nameOf(held)) != nullptr) continue;
    note("the start state does not hold '" + nameOf(held) +
         "', so MoveIt plans without it, but it stays attached as the scene has it");
  }
}

void PlanningScene::applyJoints(const StateUpdate& update) {
  if (!state_) return;
  if (const auto unknown = state_->setJoints(update.positions); !unknown.empty()) {
    note("the state gives joints that the robot lacks, which are not used: " + quotedList(unknown));
  }
  if (update.joint_poses.empty()) return;
  Object origin{update.joint_poses.begin()->first, update.joint_poses_frame};
  if (origin.frame == state_->robot().links()[0].name) origin.frame.clear();
  adoptPlanningFrame(origin.frame);
  const fcl::Transform3d X_PF = inWorld(origin).X_FO;
  if (!samePose(X_PF, fcl::Transform3d::Identity())) {
    note("the base's pose is taken in the frame '" + origin.frame +
         "', as its message defines; MoveIt composes the two poses in another way");
  }
  state_->setJointPoses(update.joint_poses, X_PF);
}

void PlanningScene::applyPadding(const Padding& padding) {
  for (const auto& [link, value] : padding.padding) {
    detail::requireNonNegative("the scene", "the padding of '" + link + "'", value);
    padding_.padding[link] = value;
  }
  for (const auto& [link, value] : padding.scale) {
    detail::requirePositive("the scene", "the scale of '" + link + "'", value);
    padding_.scale[link] = value;
  }
}

void PlanningScene::change(const ObjectUpdate& update, bool is_diff) {
  const std::string& name = update.object.name;
  Object* const existing = names_seen_.insert(name).second ? nullptr : findNamed(objects_, name);
  if (update.operation == Operation::kRemove) {
    remove(name);
  } else if (update.operation == Operation::kMove) {
    if (existing == nullptr && !(is_diff && missing_ == Missing::kSkipInDiffs)) {
      refuseScene(theObject(name) +
                  " has an operation other than ADD, but no scene before it has one to MOVE");
    }
    for (Object& object : objects_) {
      if (object.name == name) move(object, update);
    }
  } else if (update.operation == Operation::kAppend && existing != nullptr) {
    append(*existing, inWorld(update.object));
  } else {
    Object object = inWorld(update.object);
    if (update.operation == Operation::kAdd && existing != nullptr) {
      takeNamed(objects_, name);
      if (!is_diff) note(theObject(name) + " replaces an earlier one of that name, as in MoveIt");
    }
    objects_.push_back(std::move(object));
  }
}

void PlanningScene::append(Object& object, const Object& more) {
  if (object.frame != more.frame || !samePose(object.X_FO, more.X_FO)) {
    note("APPEND gives '" + object.name +
         "' another pose, but as in MoveIt the new shapes are placed by its first one");
  }
  object.shapes.insert(object.shapes.end(), more.shapes.begin(), more.shapes.end());
  object.subframes = more.subframes;
}

void PlanningScene::move(Object& object, const ObjectUpdate& update) {
  const Object moved = inWorld(update.object);
  object.frame = moved.frame;
  object.X_FO = moved.X_FO;
  if (update.shape_poses.empty()) return;
  if (update.shape_poses.size() != object.shapes.size()) {
    refuseScene("MOVE gives " + std::to_string(update.shape_poses.size()) + " poses for the " +
                std::to_string(object.shapes.size()) + " shapes of '" + object.name + "'");
  }
  for (std::size_t i = 0; i < object.shapes.size(); ++i) {
    object.shapes[i].setTransform(update.shape_poses[i]);
  }
}

void PlanningScene::remove(const std::string& name) {
  const std::vector<Object> removed = takeIf(objects_, [&](const Object& object) {
    return name.empty() ? object.name != kOctomap : object.name == name;
  });
  if (name == kOctomap) return;  // The map keeps its entries in the matrix.
  for (const Object& object : removed) matrix_.removeEntriesOf(object.name);
  if (removed.empty() && !name.empty() && missing_ == Missing::kRefuse) {
    note("there is no object '" + name + "' in the world to REMOVE");
  }
}

void PlanningScene::attach(const HeldObjectUpdate& update, bool is_diff) {
  HeldObject held = update.held;
  const std::string name = nameOf(held);
  if (update.operation == Operation::kMove) {
    refuseScene("MoveIt cannot MOVE the attached object '" + name + "'; ADD it again");
  }
  std::vector<Object> in_world = takeNamed(objects_, name);
  if (in_world.size() > 1) refuseScene("several objects are named '" + name + "'");
  if (!held.object.shapes.empty()) {
    if (!in_world.empty()) note("attaching '" + name + "' takes it out of the world");
  } else if (!in_world.empty()) {
    held.object = std::move(in_world[0]);
    if (state_) state_->requireJoints(held.link, name);
  } else {
    const HeldObject* const before = findNamed(held_, name);
    const bool still_held = before != nullptr && (held.link.empty() || held.link == before->link);
    if (still_held || (is_diff && missing_ == Missing::kSkipInDiffs)) return;
    refuseScene("the robot holds '" + name +
                "', but neither the message nor the world gives its shapes");
  }
  held.object = onLink(std::move(held.object), held.link);
  for (HeldObject& before : takeNamed(held_, name)) {
    if (update.operation != Operation::kAppend) continue;
    // Unlike in the world, the object takes the new pose if there is one.
    if (samePose(update.held.object.X_FO, fcl::Transform3d::Identity())) {
      held.object.frame = state_ ? held.link : before.object.frame;
      held.object.X_FO = before.object.X_FO;
    }
    Shapes& shapes = held.object.shapes;
    shapes.insert(shapes.end(), before.object.shapes.begin(), before.object.shapes.end());
    held.object.subframes.merge(before.object.subframes);
    held.touch_links.insert(held.touch_links.end(), before.touch_links.begin(),
                            before.touch_links.end());
  }
  held_.push_back(std::move(held));
}

void PlanningScene::detach(const HeldObject& which, bool into_world) {
  const std::string& name = nameOf(which);
  const std::vector<HeldObject> released = takeIf(held_, [&](const HeldObject& held) {
    return (name.empty() || nameOf(held) == name) &&
           (which.link.empty() || held.link == which.link);
  });
  if (released.empty() && !name.empty() && missing_ == Missing::kRefuse) {
    note("no object '" + name + "' is attached there to be detached");
  }
  for (const HeldObject& held : released) {
    if (!into_world || findNamed(objects_, nameOf(held)) != nullptr) continue;
    objects_.push_back(inWorld(held.object));
    names_seen_.insert(nameOf(held));
  }
}

std::vector<AttachedBody> PlanningScene::bodies() const {
  std::vector<AttachedBody> result;
  result.reserve(held_.size());
  for (const HeldObject& held : held_) {
    result.push_back({nameOf(held), held.link, posedShapes(held.object), held.touch_links});
  }
  return result;
}

void PlanningScene::note(const std::string& text) {
  if (std::find(notes_.begin(), notes_.end(), text) == notes_.end()) notes_.push_back(text);
}

std::vector<std::string> PlanningScene::notes() const {
  std::vector<std::string> all = notes_;
  if (!state_) return all;
  const std::string root = "the root link, '" + state_->robot().links()[0].name + "'";
  const auto& joint = state_->virtualJoint();
  if (const auto& X_PR = state_->rootPose()) {
    if (!samePose(*X_PR, fcl::Transform3d::Identity())) {
      all.push_back("the state places the robot at " + detail::toText(X_PR->translation()) +
                    ", so the world is moved into the frame of " + root);
      if (used_unplaced_root_) {
        all.emplace_back(
            "as in MoveIt, objects that came in the frame of a link before the base was placed "
            "stay where they were with the base at the origin");
      }
    }
  } else if (!planning_frame_.empty() && !(joint && joint->type == VirtualJoint::Type::kFixed)) {
    all.push_back("the frame '" + planning_frame_ + "' is taken to be that of " + root);
  }
  return all;
}

}  // namespace fcl_curves::scene
