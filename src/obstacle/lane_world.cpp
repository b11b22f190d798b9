#include "obstacle/lane_world.h"

#include "math/median_split.h"

namespace fcl_curves::detail {
namespace {

// What an object keeps for all motions: about 10 MB at most, and of a map what is this near its
// origin. A grid's endless columns are cut to a length that grows with it, and so does their pad.
constexpr std::size_t kMostKeptPrimitives = 65'536;
constexpr double kKeptRadius = 256;

struct Core {
  ConvexSet set;
  std::optional<double> apex = std::nullopt;  // As in LaneWorld::Primitive.
};

// A box that lies along a triangle is far thinner than one along the mesh's axes. Its x axis is
// along the longest edge, and its y axis leads from there to the third corner.
Core boxAlong(const ConvexSet& triangle) {
  const Eigen::Vector3d* const p = triangle.points;
  const auto opposite = [&](int k) -> Eigen::Vector3d { return p[(k + 2) % 3] - p[(k + 1) % 3]; };
  int top = 0;
  for (const int k : {1, 2}) {
    if (opposite(k).squaredNorm() > opposite(top).squaredNorm()) top = k;
  }
  const Eigen::Vector3d edge = opposite(top);
  const Eigen::Vector3d normal = edge.cross(p[top] - p[(top + 1) % 3]);
  if (!(normal.norm() > 1e-6 * edge.squaredNorm() + kTiny)) return {triangle};
  Placement frame;
  frame.rotation << edge.normalized(), normal.cross(edge).normalized(), normal.normalized();
  Eigen::AlignedBox3d around;
  for (int k = 0; k < 3; ++k) around.extend(frame.rotation.transpose() * p[k]);
  return {ConvexSet::box(around.min(), around.max()).placed(triangle.pose * frame, 0),
          frame.rotation.col(0).dot(p[top]) - around.center().x()};
}

}  // namespace

class LaneWorld::Collector {
 public:
  Collector(const Setting& setting, LaneWorld& result) : setting_(setting), result_(result) {
    result.origin_ = setting.region.center;
  }

  // Rounding: a gap errs by a few kEps of the coordinates.
  void visitWorld(const WorldSnapshot& world) {
    WorldHierarchy tree(world, setting_.options, setting_.region);
    const auto visit = [&](int id) {
      // A root's motion has no use for a part of the obstacles.
      if (setting_.trees != Trees::kOpen && result_.deferred_ != 0) return;
      if (world.object(id) != nullptr)
        visitObject(*world.object(id), tree, {nullptr, static_cast<std::uint64_t>(id)});
    };
    world.tree().forEach(
        [&](const BoxTree::Node& node) {
          const double error =
              originError() + 8 * kEps * (magnitude(node.center) + node.half.sum());
          const Eigen::Vector3d gap = (node.center - result_.origin_).cwiseAbs() - node.half;
          return !(gap.cwiseMax(0.0).squaredNorm() > square(setting_.region.radius + error));
        },
        visit);
    for (const int id : world.outside()) visit(id);
  }

  // False if there are too many primitives.
  bool visitAlone(const WorldObject& object) {
    links_ = {~LinkSet{0}, ~LinkSet{0}};
    is_rigid_ = distortionOf(object.pose) < kFloatUnit;
    const auto posed =
        makePosed(*object.geometry, {object.pose, setting_.options, setting_.region});
    return visitAll(posed->roots());
  }

  void finish() {
    Eigen::AlignedBox3d around;
    if (!items_.empty()) result_.build(items_.begin(), items_.end(), around);
  }

 private:
  SweptSphere origin() const { return {result_.origin_, result_.origin_, originError()}; }
  double originError() const { return 16 * kEps * magnitude(result_.origin_); }

  bool isNear(Hierarchy& tree, Part part) const {
    return !(tree.lowerBounds({part}, {origin()}, 1)[0] > setting_.region.radius);
  }

  void visitObject(const WorldObject& object, Hierarchy& tree, Part part) {
    if (!isNear(tree, part)) return;
    links_ = setting_.links_of(object);
    object_ = static_cast<int>(part.code);
    if (links_.first == 0) return;
    const std::size_t before = items_.size();
    if (take(object, tree, part)) return;
    items_.resize(before);
    result_.primitives_.resize(before);
    result_.deferred_ |= links_.first;
  }

  bool take(const WorldObject& object, Hierarchy& tree, Part part) {
    const fcl::CollisionGeometryd& geometry = *object.geometry;
    if (isOctree(geometry) || (setting_.options.solid_meshes && isMesh(geometry))) return false;
    if (setting_.trees == Trees::kOpen || object.set || !isTree(geometry)) {
      is_rigid_ = distortionOf(object.pose) < kFloatUnit;
      return visitPart(tree, part);
    }
    const LaneWorld* const kept =
        setting_.trees == Trees::kBorrow
            ? keptBy(object, setting_.options.unknown_space, setting_.region)
            : nullptr;
    if (kept != nullptr) result_.borrowed_.push_back({kept, links_.first, links_.second, object_});
    return kept != nullptr;
  }

  // False if there are too many primitives.
  bool visitPart(Hierarchy& tree, Part part) {
    if (tree.info(part).fit == Fit::kExact) {
      add(tree.convexSet(part), part);
      return items_.size() <= setting_.max_primitives;
    }
    return visitAll(tree.open(part, origin(), setting_.region.radius));
  }

  bool visitAll(const Hierarchy::Branches& branches) {
    for (int i = 0; i < branches.count; ++i) {
      if (!isNear(*branches.hierarchy, branches.parts[i])) continue;
      if (!visitPart(*branches.hierarchy, branches.parts[i])) return false;
    }
    return true;
  }

  // Rounding, in kFloatUnit: the axes are a rotation to 4, and taking a point to them and clamping
  // it errs by 12 more, of the primitive's place and size and of the robot's reach.
  void add(const ConvexSet& set, Part part) {
    const Eigen::AlignedBox3d bounds = set.bounds();
    const bool is_exact = is_rigid_ && (set.isBox() || set.is_cylinder);
    const auto [core, apex] = !is_rigid_       ? Core{ConvexSet::box(bounds.min(), bounds.max())}
                              : set.count == 3 ? boxAlong(set)
                                               : Core{set};
    const Eigen::Vector3d center = core.pose * core.middle - result_.origin_;
    const double error =
        16 * kFloatUnit *
            (magnitude(center) + core.half.sum() + core.pad + setting_.region.radius) +
        set.roundingError() + originError();
    const Eigen::Vector3d grown = Eigen::Vector3d::Constant(error);
    items_.push_back(
        {{bounds.min() - result_.origin_ - grown, bounds.max() - result_.origin_ + grown},
         static_cast<int>(items_.size())});
    result_.primitives_.push_back({core.pose.rotation.cast<float>(),
                                   center.cast<float>(),
                                   core.half.cast<float>(),
                                   (set.anyPoint() - result_.origin_).cast<float>(),
                                   static_cast<float>(core.pad + error),
                                   static_cast<float>(is_exact ? core.pad - error : -kInfinity),
                                   static_cast<float>(apex.value_or(0)),
                                   apex.has_value(),
                                   core.is_cylinder,
                                   links_.first,
                                   links_.second,
                                   {object_, part}});
    // Beyond this size, the squares of squares that the pass takes would overflow.
    if (!(error <= 1)) result_.deferred_ |= links_.first;
  }

  const Setting& setting_;
  LaneWorld& result_;
  std::vector<BoxTree::Item> items_;
  std::pair<LinkSet, LinkSet> links_;  // These three are of the object that is being opened.
  int object_ = -1;
  bool is_rigid_ = true;
};

LaneWorld::LaneWorld(const WorldSnapshot& world, const Setting& setting) {
  Collector collector(setting, *this);
  collector.visitWorld(world);
  collector.finish();
}

const LaneWorld* LaneWorld::keptBy(const WorldObject& object, UnknownSpace unknown_space,
                                   const Region& region) {
  const Region kept = object.box ? Region{object.box->center(), object.box->diagonal().norm()}
                                 : Region{object.pose.translation(), kKeptRadius};
  if (!object.box &&
      !((region.center - kept.center).norm() + region.radius < 0.999 * kept.radius)) {
    return nullptr;
  }
  const WorldObject::Lanes& lanes = object.lanes[unknown_space == UnknownSpace::kOccupied ? 1 : 0];
  lanes.made.run([&] {
    const auto alone = std::make_shared<LaneWorld>();
    const Setting setting{{unknown_space}, kept, kMostKeptPrimitives, {}, Trees::kOpen};
    Collector collector(setting, *alone);
    if (!collector.visitAlone(object) || alone->deferred_ != 0) return;
    collector.finish();
    lanes.world = alone;
  });
  return lanes.world.get();
}

// All children but the last are full trees, so that few lanes are empty.
int LaneWorld::build(Items begin, Items end, Eigen::AlignedBox3d& around) {
  std::ptrdiff_t capacity = 1;
  while (kFloatLanes * capacity < end - begin) capacity *= kFloatLanes;
  const Floats endless = std::numeric_limits<float>::infinity();
  Node node{{endless, endless, endless}, {-endless, -endless, -endless}, {}};
  int lane = 0;
  const auto split = [&](const auto& self, Items from, Items to) -> void {
    if (to - from > capacity) {
      const Items cut = from + (to - from + capacity - 1) / capacity / 2 * capacity;
      const auto place = [](const BoxTree::Item& item) -> Eigen::Vector3d {
        return item.box.center();
      };
      if (capacity > 1) splitAt(from, cut, to, place);
      self(self, from, cut);
      return self(self, cut, to);
    }
    Eigen::AlignedBox3d box = from->box;
    node.children[lane] = to - from == 1 ? ~from->id : build(from, to, box);
    around.extend(box);
    const Eigen::Vector3f lower = box.min().cast<float>();
    const Eigen::Vector3f upper = box.max().cast<float>();
    node.lower.x.lanes[lane] = lower.x();
    node.lower.y.lanes[lane] = lower.y();
    node.lower.z.lanes[lane] = lower.z();
    node.upper.x.lanes[lane] = upper.x();
    node.upper.y.lanes[lane] = upper.y();
    node.upper.z.lanes[lane++] = upper.z();
  };
  split(split, begin, end);
  nodes_.push_back(node);
  return static_cast<int>(nodes_.size()) - 1;
}

}  // namespace fcl_curves::detail
