// Between a scene file's messages and io::Scene, which shows what they leave behind.

#include "fcl_curves/io/scene.h"

#include <algorithm>
#include <tuple>

#include "io/message/scene_messages.h"
#include "io/parsers.h"
#include "scene/planning_scene.h"

namespace fcl_curves::io {
namespace detail {

struct SceneOrigin {
  std::vector<scene::SceneUpdate> updates;
  Scene as_read;              ///< With shapes of its own, to tell whether the caller changed any.
  scene::Poses object_poses;  ///< Object::X_FO by name, which a SceneObject does not have.
};

namespace {

// A .scene file's name line may look like a YAML key, so its own marks are looked for first.
bool hasSceneMarks(std::string_view text, const std::string& file) {
  for (Lines lines(text, file); lines.next();) {
    if (startsWith(lines.raw(), "* ") || lines.text() == ".") return true;
  }
  return false;
}

Scene summaryOf(const scene::PlanningScene& applied,
                const std::vector<scene::SceneUpdate>& updates) {
  Scene result;
  for (const scene::Object& object : applied.objects()) {
    result.objects.push_back(sceneObjectOf(object));
  }
  for (const scene::HeldObject& held : applied.held()) {
    result.attached_objects.push_back({held.link, sceneObjectOf(held.object), held.touch_links});
  }
  for (const auto& [pair, allowed] : applied.matrix().entries) {
    (allowed ? result.allowed_pairs : result.forbidden_pairs).push_back(pair);
  }
  result.allowed_by_default = applied.matrix().defaults;
  for (const scene::SceneUpdate& update : updates) {
    for (const auto& [name, value] : update.state.positions) result.joint_values[name] = value;
    for (const auto& [name, pose] : update.state.joint_poses) result.joint_poses[name] = pose;
  }
  for (const auto& entry : applied.padding().padding) {
    if (entry.second != 0) result.link_padding.insert(entry);
  }
  for (const auto& entry : applied.padding().scale) {
    if (entry.second != 1) result.link_scale.insert(entry);
  }
  return result;
}

Scene sceneOf(SceneMessages messages, const std::string& file) {
  scene::PlanningScene applied(scene::PlanningScene::Missing::kSkipInDiffs);
  try {
    applied.apply(messages.updates);
  } catch (const std::invalid_argument& error) {
    throw ReadError(file, 0, error.what());
  }
  Scene result = summaryOf(applied, messages.updates);
  result.notes = std::move(messages.notes);
  if (messages.needs_base) result.notes.emplace_back(kNeedsBaseNote);
  for (const std::string& note : applied.notes()) result.notes.push_back(note);
  auto origin = std::make_shared<SceneOrigin>();
  origin->as_read = summaryOf(applied, messages.updates);
  origin->updates = std::move(messages.updates);
  for (const scene::Object& object : applied.objects()) {
    origin->object_poses[object.name] = object.X_FO;
  }
  result.origin = std::move(origin);
  return result;
}

template <typename List, typename Same>
bool sameItems(const List& a, const List& b, const Same& same) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), same);
}

bool sameObject(const SceneObject& a, const SceneObject& b) {
  const auto same_shape = [](const auto& x, const auto& y) {
    return x->collisionGeometry() == y->collisionGeometry() &&
           x->getTransform().matrix() == y->getTransform().matrix();
  };
  return a.name == b.name && a.frame == b.frame && sameItems(a.shapes, b.shapes, same_shape);
}

bool sameScene(const Scene& a, const Scene& b) {
  const auto values = [](const Scene& of) {
    return std::tie(of.allowed_pairs, of.forbidden_pairs, of.allowed_by_default, of.joint_values,
                    of.link_padding, of.link_scale);
  };
  const auto same_attached = [](const AttachedObject& x, const AttachedObject& y) {
    return x.link == y.link && x.touch_links == y.touch_links && sameObject(x.object, y.object);
  };
  const auto same_pose = [](const auto& x, const auto& y) {
    return x.first == y.first && x.second.matrix() == y.second.matrix();
  };
  return values(a) == values(b) && sameItems(a.objects, b.objects, sameObject) &&
         sameItems(a.attached_objects, b.attached_objects, same_attached) &&
         sameItems(a.joint_poses, b.joint_poses, same_pose);
}

// Whether the updates are one message that needs no scene before it.
bool standsAlone(const std::vector<scene::SceneUpdate>& updates) {
  const auto adds = [&](const scene::ObjectUpdate& update) {
    return !update.object.shapes.empty() &&
           (update.operation != scene::Operation::kAppend || !updates[0].is_diff);
  };
  const auto attaches = [](const scene::HeldObjectUpdate& update) {
    return update.operation == scene::Operation::kAdd && !update.held.object.shapes.empty();
  };
  const scene::SceneUpdate& first = updates[0];
  return updates.size() == 1 && std::all_of(first.objects.begin(), first.objects.end(), adds) &&
         std::all_of(first.state.held.begin(), first.state.held.end(), attaches);
}

scene::Object objectOf(const SceneObject& object, const scene::Poses& poses) {
  scene::Object result{object.name, object.frame};
  if (const auto known = poses.find(object.name); known != poses.end()) {
    result.X_FO = known->second;
  } else if (object.shapes.size() == 1) {
    result.X_FO = object.shapes[0]->getTransform();
  }
  for (const auto& shape : object.shapes) {
    result.shapes.push_back(*shape);
    result.shapes.back().setTransform(result.X_FO.inverse() * shape->getTransform());
  }
  return result;
}

}  // namespace

SceneObject sceneObjectOf(const scene::Object& object) {
  SceneObject result{object.name, object.frame, {}};
  for (const fcl::CollisionObjectd& shape : scene::posedShapes(object)) {
    result.shapes.push_back(std::make_shared<fcl::CollisionObjectd>(shape));
  }
  return result;
}

std::vector<scene::SceneUpdate> updatesOf(const Scene& scene) {
  scene::SceneUpdate update;
  scene::Poses poses;
  if (const SceneOrigin* const origin = scene.origin.get()) {
    if (sameScene(scene, origin->as_read)) return origin->updates;
    if (!standsAlone(origin->updates)) {
      scene::refuseScene(
          "it was changed after reading, but its file holds differences that its fields do not "
          "show; give the changes as a Scene of their own");
    }
    update.is_diff = origin->updates[0].is_diff;
    update.fixed_frames = origin->updates[0].fixed_frames;
    update.state.joint_poses_frame = origin->updates[0].state.joint_poses_frame;
    poses = origin->object_poses;
  }
  for (const SceneObject& object : scene.objects) {
    update.objects.push_back({objectOf(object, poses),
                              update.is_diff ? scene::Operation::kAdd : scene::Operation::kImport});
  }
  for (const AttachedObject& held : scene.attached_objects) {
    update.state.held.push_back({{objectOf(held.object, {}), held.link, held.touch_links}});
  }
  update.state.positions = scene.joint_values;
  update.state.joint_poses = scene.joint_poses;
  update.padding = {scene.link_padding, scene.link_scale};
  scene::CollisionMatrix matrix{{}, scene.allowed_by_default};
  for (const auto& [a, b] : scene.allowed_pairs) matrix.add(a, b, true);
  for (const auto& [a, b] : scene.forbidden_pairs) matrix.add(a, b, false);
  if (!matrix.entries.empty() || !matrix.defaults.empty()) update.matrix = std::move(matrix);
  return {update};
}

SceneMessages parseSceneMessages(std::string bytes, const std::string& file,
                                 const Packages* packages) {
  const std::string text = decodeText(std::move(bytes), file);
  if (looksLikeYaml(text) && !hasSceneMarks(text, file)) {
    return readSceneDocuments(Yaml::parseAll(text, file), packages);
  }
  SceneMessages result;
  result.updates.push_back(parseSceneText(text, file, result.notes));
  return result;
}

Scene parseScene(std::string bytes, const std::string& file) {
  return sceneOf(parseSceneMessages(std::move(bytes), file, nullptr), file);
}

}  // namespace detail

Scene readScene(const std::string& file) { return readSceneWithPackages(file, {}); }

Scene readSceneWithPackages(const std::string& file,
                            const std::map<std::string, std::string>& packages) {
  return detail::sceneOf(detail::parseSceneMessages(detail::readBytes(file), file, &packages),
                         file);
}

}  // namespace fcl_curves::io
