#include "search/world_problem.h"

#include "search/arc_tree.h"
#include "search/branch_and_bound.h"

namespace fcl_curves::detail {
namespace {

// A node pairs an arc with a box of the tree.
class WorldProblem {
 public:
  struct Node {
    Arc* arc;
    const BoxTree::Node* box;
  };

  WorldProblem(Goal& goal, const Tube& tube, const FrameChange& frame, const BoxTree& tree,
               const ObjectSearch& objects)
      : window_(tube.window),
        metric_{tube.radius, frame.distortion()},
        tree_(tree),
        boxes_(tree.nodes().data()),
        objects_(objects),
        goal_(goal),
        arcs_(*tube.curve, frame) {}

  // Where few boxes are within reach of the box around the whole arc, the search starts at those.
  void start(Frontier<Node>& frontier) {
    Arc& arc = arcs_.root(window_);
    const double reach = std::max(metric_.reach(goal_.cutoff()), 0.0);
    BoxTree::Leaves near;
    const int count =
        reach < kHuge && arc.slack < kHuge
            ? tree_.leavesNear(
                  arc.center(),
                  reach + Eigen::Array3d(arc.halfExtent(0), arc.halfExtent(1), arc.halfExtent(2)),
                  near)
            : -1;
    if (count < 0) return open(-kInfinity, fourOf(&arc), fourOf(boxes_), 1, frontier);
    for (int first = 0; first < count; first += 4) {
      const auto at = [&](int i) { return near[std::min(first + i, count - 1)]; };
      open(-kInfinity, fourOf(&arc), {at(0), at(1), at(2), at(3)}, std::min(count - first, 4),
           frontier);
    }
  }

  // An object's own search costs as much as several cuts, so an arc is first cut until it is thin.
  bool branch(const Bound& bound, const Node& node, Frontier<Node>& frontier) {
    const BoxTree::Node& box = *node.box;
    Arc& arc = *node.arc;
    const auto place = std::lower_bound(searched_.begin(), searched_.end(), box.first);
    if (box.count == 0 && place != searched_.end() && *place == box.first) return true;
    const double width2 = arc.squares.sum() + 4 * square(arc.slack);
    const double size2 = box.half.squaredNorm() + square(arc.rounding_error);
    if (width2 > (box.count == 0 ? kLeafShare : kInnerShare) * size2 &&
        arc.span.width() > kLeastShare * window_.width()) {
      if (Arc* const halves = arcs_.halves(arc)) {
        open(bound.lower, {halves, halves + 1, halves, halves + 1}, fourOf(&box), 2, frontier);
        return true;
      }
    }
    if (box.count == 0) {
      searched_.insert(place, box.first);
      goal_.holdBackBudget(true);
      objects_.search(box.first, goal_);
      goal_.holdBackBudget(false);
      return true;
    }
    const auto child = [&](int i) { return &boxes_[box.first + std::min(i, box.count - 1)]; };
    open(bound.lower, fourOf(&arc), {child(0), child(1), child(2), child(3)}, box.count, frontier);
    return true;
  }

  static Ceiling ceiling(const Node& /*node*/) { return {}; }

 private:
  // These affect speed only.
  static constexpr double kInnerShare = 4;
  static constexpr double kLeafShare = 2;
  static constexpr double kLeastShare = 0x1p-16;

  void open(double known, const Four<Arc*>& arcs, const Four<const BoxTree::Node*>& boxes,
            int count, Frontier<Node>& frontier) {
    const Quad distances = BoxTree::lowerBounds(boxes, arcs);
    for (int i = 0; i < count; ++i) {
      const double lower = std::max(known, metric_.lower(distances.lanes[i]));
      if (Node* const node = frontier.open({lower, 0, arcs[i]->span})) *node = {arcs[i], boxes[i]};
    }
  }

  Interval window_;
  Metric metric_;
  const BoxTree& tree_;
  const BoxTree::Node* boxes_;
  const ObjectSearch& objects_;
  Goal& goal_;
  boost::container::small_vector<int, 32> searched_;
  ArcTree arcs_;
};

}  // namespace

void searchWorldTree(const Tube& tube, const FrameChange& frame, const BoxTree& tree,
                     const ObjectSearch& objects, Goal& goal) {
  if (!tree.nodes().empty()) solveVectorized<WorldProblem>(goal, tube, frame, tree, objects);
}

}  // namespace fcl_curves::detail
