#include "obstacle/lane_world.h"

#include "math/median_split.h"

namespace fcl_curves::detail {
namespace {

// A box that lies along a triangle is far thinner than one along the mesh's axes.
ConvexSet boxAlong(const ConvexSet& triangle) {
  const Eigen::Vector3d* const p = triangle.points;
  const Eigen::Vector3d normal = (p[1] - p[0]).cross(p[2] - p[0]);
  Eigen::Vector3d edge = p[1] - p[0];
  for (const Eigen::Vector3d other : {p[2] - p[0], p[2] - p[1]}) {
    if (other.squaredNorm() > edge.squaredNorm()) edge = other;
  }
  if (!(normal.norm() > 1e-6 * edge.squaredNorm() + kTiny)) return triangle;
  Placement frame;
  frame.rotation << edge.normalized(), normal.cross(edge).normalized(), normal.normalized();
  Eigen::AlignedBox3d around;
  for (int k = 0; k < 3; ++k) around.extend(frame.rotation.transpose() * p[k]);
  return ConvexSet::box(around.min(), around.max()).placed(triangle.pose * frame, 0);
}

}  // namespace

class LaneWorld::Collector {
 public:
  Collector(const WorldSnapshot& world, const Setting& setting, LaneWorld& result)
      : world_(world), setting_(setting), result_(result) {}

  // The world's own tree, down to its objects.
  void visitWorld(WorldHierarchy& tree, Part part) {
    if (!isNear(tree, part)) return;
    const int id = tree.info(part).owner;
    if (id < 0) {
      const Hierarchy::Branches branches = tree.open(part, origin(), setting_.reach);
      for (int i = 0; i < branches.count; ++i) visitWorld(tree, branches.parts[i]);
      return;
    }
    const WorldObject& object = *world_.object(id);
    links_ = setting_.links_of(object);
    if (links_.first == 0) return;
    is_rigid_ = distortionOf(object.pose) < kFloatUnit;
    const std::size_t before = items.size();
    const bool has_inside = setting_.options.solid_meshes && isMesh(*object.geometry);
    if (isOctree(*object.geometry) || has_inside || !visitObject(tree, part)) {
      items.resize(before);
      result_.primitives_.resize(before);
      result_.deferred_ |= links_.first;
    }
  }

  std::vector<BoxTree::Item> items;

 private:
  static SweptSphere origin() { return {Eigen::Vector3d::Zero(), Eigen::Vector3d::Zero(), 0}; }

  bool isNear(Hierarchy& tree, Part part) const {
    return !(tree.lowerBounds({part}, {origin()}, 1)[0] > setting_.reach);
  }

  // False if there are too many primitives.
  bool visitObject(Hierarchy& tree, Part part) {
    if (tree.info(part).fit == Fit::kExact) {
      add(tree.convexSet(part));
      return items.size() <= setting_.max_primitives;
    }
    const Hierarchy::Branches branches = tree.open(part, origin(), setting_.reach);
    for (int i = 0; i < branches.count; ++i) {
      if (!isNear(*branches.hierarchy, branches.parts[i])) continue;
      if (!visitObject(*branches.hierarchy, branches.parts[i])) return false;
    }
    return true;
  }

  // Rounding, in kFloatUnit: the axes are a rotation to 4, and taking a point to them and clamping
  // it errs by 12 more, of the primitive's place and size and of the robot's reach.
  void add(const ConvexSet& set) {
    const Eigen::AlignedBox3d bounds = set.bounds();
    const bool is_exact = is_rigid_ && (set.isBox() || set.is_cylinder);
    const ConvexSet core = !is_rigid_       ? ConvexSet::box(bounds.min(), bounds.max())
                           : set.count == 3 ? boxAlong(set)
                                            : set;
    const Eigen::Vector3d center = core.pose * core.middle;
    const double error =
        16 * kFloatUnit * (magnitude(center) + core.half.sum() + core.pad + setting_.reach) +
        set.roundingError();
    const Eigen::Vector3d grown = Eigen::Vector3d::Constant(error);
    items.push_back({{bounds.min() - grown, bounds.max() + grown}, static_cast<int>(items.size())});
    result_.primitives_.push_back({core.pose.rotation.cast<float>(), center.cast<float>(),
                                   core.half.cast<float>(), set.anyPoint().cast<float>(),
                                   static_cast<float>(core.pad + error),
                                   static_cast<float>(is_exact ? core.pad - error : -kInfinity),
                                   core.is_cylinder, links_.first, links_.second});
    // Beyond this size, the squares of squares that the pass takes would overflow.
    if (error > 1) result_.deferred_ |= links_.first;
  }

  const WorldSnapshot& world_;
  const Setting& setting_;
  LaneWorld& result_;
  std::pair<LinkSet, LinkSet> links_;  // These two are of the object that is being opened.
  bool is_rigid_ = true;
};

LaneWorld::LaneWorld(const WorldSnapshot& world, const Setting& setting) {
  WorldHierarchy tree(world, setting.options, {Eigen::Vector3d::Zero(), setting.reach});
  Collector collector(world, setting, *this);
  tree.forEachRoot([&](Part part) { collector.visitWorld(tree, part); });
  Eigen::AlignedBox3d around;
  if (!collector.items.empty()) build(collector.items.begin(), collector.items.end(), around);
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
