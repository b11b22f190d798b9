#include "obstacle/world_snapshot.h"

#include <algorithm>

namespace fcl_curves::detail {
namespace {

// The tree is built anew once this many objects have been added beside it.
constexpr std::size_t kMaxStrays = 16;

SharedGeometry geometryOf(const fcl::CollisionObjectd& object) {
  if (!object.collisionGeometry()) refuse("Obstacles", "an object has no geometry");
  return object.collisionGeometry();
}

std::shared_ptr<const WorldObject> makeWorldObject(const fcl::CollisionObjectd& original,
                                                   const GeometrySnapshot& snapshot) {
  const auto object = std::make_shared<WorldObject>();
  object->original = &original;
  object->geometry = snapshot.geometry;
  object->pose = original.getTransform();
  const double distortion = distortionOf(object->pose);
  const Placement X_WO = Placement::of(object->pose);
  if (asCurve(object->geometry.get()) == nullptr) {
    object->set = convexSetOf(*object->geometry, object->points);
  }
  if (object->set) {
    object->set = object->set->placed(X_WO, distortion);
    object->box = object->set->bounds();
  } else if (const auto& own = snapshot.bounds) {
    object->box = ConvexSet::box(own->min(), own->max()).placed(X_WO, distortion).bounds();
  }
  return object;
}

void setMember(std::vector<int>& ids, int id, bool is_member) {
  const auto place = std::lower_bound(ids.begin(), ids.end(), id);
  const bool was_member = place != ids.end() && *place == id;
  if (is_member && !was_member) ids.insert(place, id);
  if (!is_member && was_member) ids.erase(place);
}

}  // namespace

WorldSnapshot::WorldSnapshot(const Originals& objects) {
  objects_.reserve(objects.size());
  for (const fcl::CollisionObjectd* object : objects) {
    objects_.push_back(makeWorldObject(*object, {geometryOf(*object), std::nullopt}));
  }
  rebuild();
}

WorldSnapshot::Originals WorldSnapshot::update(const Originals& changed) {
  // All that can be refused comes first. Objects that share a geometry share its copy.
  std::unordered_map<const fcl::CollisionGeometryd*, GeometrySnapshot> copies;
  std::vector<std::shared_ptr<const WorldObject>> fresh;
  fresh.reserve(changed.size());
  for (const fcl::CollisionObjectd* object : changed) {
    const SharedGeometry geometry = geometryOf(*object);
    const auto [copy, is_new] = copies.try_emplace(geometry.get());
    if (is_new) copy->second = snapshotOf(geometry, keeps_octrees_live_);
    fresh.push_back(makeWorldObject(*object, copy->second));
  }

  Originals added;
  for (std::shared_ptr<const WorldObject>& object : fresh) {
    const auto [id, is_new] = ids_.try_emplace(object->original, objects_.size());
    if (is_new) {
      added.push_back(object->original);
      objects_.emplace_back();
      leaves_.push_back(-1);
    }
    put(id->second, std::move(object));
  }
  rebuildIfWorn();
  return added;
}

void WorldSnapshot::remove(const Originals& gone) {
  for (const fcl::CollisionObjectd* object : gone) {
    const auto id = ids_.find(object);
    if (id == ids_.end()) continue;
    put(id->second, nullptr);
    ids_.erase(id);
  }
  rebuildIfWorn();
}

// A leaf cannot stand for an object without a box, so that change wears the tree out at once.
void WorldSnapshot::put(int id, std::shared_ptr<const WorldObject> object) {
  const bool has_box = object && object->box;
  ++refits_;
  if (leaves_[id] < 0) {
    strays_ += has_box ? 1 : 0;
  } else if (has_box) {
    tree_.refit(leaves_[id], *object->box);
  } else if (object) {
    strays_ += kMaxStrays + 1;
  }
  setMember(outside_, id, object && leaves_[id] < 0);
  setMember(meshes_, id, object && isMesh(*object->geometry));
  setMember(curves_, id, object && asCurve(object->geometry.get()) != nullptr);
  objects_[id] = std::move(object);
}

// Refitting loosens the tree. Building it after a share of the objects has changed costs a constant
// for each change.
void WorldSnapshot::rebuildIfWorn() {
  if (strays_ <= kMaxStrays && 4 * refits_ <= objects_.size()) return;
  objects_.erase(std::remove(objects_.begin(), objects_.end(), nullptr), objects_.end());
  for (std::size_t id = 0; id < objects_.size(); ++id) {
    ids_[objects_[id]->original] = static_cast<int>(id);
  }
  rebuild();
}

void WorldSnapshot::rebuild() {
  outside_ = meshes_ = curves_ = {};
  refits_ = strays_ = 0;
  std::vector<BoxTree::Item> items;
  items.reserve(objects_.size());
  for (int id = 0; id < static_cast<int>(objects_.size()); ++id) {
    const WorldObject& object = *objects_[id];
    object.box ? items.push_back({*object.box, id}) : outside_.push_back(id);
    if (isMesh(*object.geometry)) meshes_.push_back(id);
    if (asCurve(object.geometry.get()) != nullptr) curves_.push_back(id);
  }
  tree_ = BoxTree(std::move(items));
  leaves_.assign(objects_.size(), -1);
  for (int index = 0; index < static_cast<int>(tree_.nodes().size()); ++index) {
    if (tree_.nodes()[index].count == 0) leaves_[tree_.nodes()[index].first] = index;
  }
}

Hierarchy::PartInfo WorldHierarchy::info(Part part) {
  const int id = idOf(part);
  const WorldObject* const object = id < 0 ? nullptr : world_.object(id);
  if (object == nullptr) return {Fit::kLoose, -1, -1};
  return {object->set ? Fit::kExact : Fit::kLoose, id, -1};
}

Four<double> WorldHierarchy::lowerBounds(const Four<Part>& parts, const Four<SweptSphere>& spheres,
                                         int count) {
  Four<double> bounds{};
  for (int i = 0; i < count; ++i) {
    const int id = idOf(parts[i]);
    const WorldObject* const object = id < 0 ? nullptr : world_.object(id);
    if (object != nullptr && object->set) {
      bounds[i] = lowerBound(spheres[i], *object->set);
    } else if (const BoxTree::Node* const node = nodeOf(parts[i])) {
      bounds[i] = lowerBound(spheres[i], ConvexSet{node->center, node->half});
    } else {
      bounds[i] = -kInfinity;
    }
  }
  return bounds;
}

bool WorldHierarchy::isLargerThan(Part part, double radius) {
  return idOf(part) >= 0 || nodeOf(part)->half.squaredNorm() > square(radius);
}

PosedObstacle& WorldHierarchy::posed(int id) {
  const WorldObject& object = *world_.object(id);
  std::unique_ptr<PosedObstacle>& opened = opened_[id];
  if (!opened) opened = makePosed(*object.geometry, {object.pose, options_, region_, id});
  return *opened;
}

Hierarchy::Branches WorldHierarchy::find(const WorldPart& wanted) {
  if (!world_.object(wanted.object)->set) return {&posed(wanted.object), 1, {wanted.part}};
  return {this, 1, {Part{nullptr, static_cast<std::uint64_t>(wanted.object)}}};
}

// The box around the sphere rules most children out before they are bounded. Rounding: a gap errs
// by a few kEps of the coordinates.
Hierarchy::Branches WorldHierarchy::open(Part part, const SweptSphere& sphere, double reach) {
  Branches branches;
  branches.hierarchy = this;
  branches.count = 0;
  const int id = idOf(part);
  if (id >= 0) return world_.object(id) != nullptr ? posed(id).roots() : branches;
  const Eigen::Vector3d center = 0.5 * (sphere.start + sphere.end);
  const Eigen::Vector3d half = 0.5 * (sphere.end - sphere.start).cwiseAbs();
  const BoxTree::Node& node = *nodeOf(part);
  const double size = magnitude(center) + half.sum() + magnitude(node.center) + node.half.sum();
  const double limit = (std::max(reach, 0.0) + sphere.radius) * (1 + 8 * kEps) + 8 * kEps * size;
  for (int i = 0; i < node.count; ++i) {
    const BoxTree::Node& child = world_.tree().nodes()[node.first + i];
    const Eigen::Vector3d gap = (child.center - center).cwiseAbs() - child.half - half;
    if (gap.cwiseMax(0.0).squaredNorm() > square(limit)) continue;
    branches.parts[branches.count++] = {&child, 0};
  }
  return branches;
}

}  // namespace fcl_curves::detail
