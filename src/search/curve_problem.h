#pragma once

#include <array>
#include <optional>

#include "obstacle/box_bounds.h"
#include "search/arc_tree.h"
#include "search/branch_and_bound.h"
#include "search/tube.h"

// A curve against one obstacle (see obstacle/primitive.h), as a Problem for branchAndBound.
//
// A node pairs an arc with a part of the obstacle. Above the leaves, the part's box bounds the
// arc's ellipsoid. At a leaf, the nearest points at the arc's two ends give upper bounds, and their
// support planes a lower one.

namespace fcl_curves::detail {

/// Whether a tree bounds a part's children as it lists them, with `boundChildren`.
template <typename Obstacle, typename = void>
inline constexpr bool kBoundsChildren = false;
template <typename Obstacle>
inline constexpr bool kBoundsChildren<Obstacle, std::enable_if_t<Obstacle::kBoundsChildren>> = true;

/// Whether it lists the parts near a curve faster than the search finds them, with `shortlist`.
template <typename Obstacle, typename = void>
inline constexpr bool kHasShortlist = false;
template <typename Obstacle>
inline constexpr bool kHasShortlist<Obstacle, std::enable_if_t<Obstacle::kHasShortlist>> = true;

template <typename Obstacle>
class CurveProblem {
 public:
  struct Node {
    Arc* arc;
    Part part;
    bool probed;  ///< Whether the part is a primitive and the rest is set.
    int depth;    ///< How often the arc has been cut since it met the primitive.
    std::array<Nearest, 2> ends;
  };

  CurveProblem(Goal& goal, const Tube& tube, const FrameChange& frame, Obstacle& obstacle,
               const Target& target)
      : window_(tube.window),
        metric_{tube.radius, frame.distortion()},
        obstacle_(obstacle),
        goal_(goal),
        target_(target),
        arcs_(*tube.curve, frame) {
    goal.noteScale(frame.scale() + tube.radius);
  }

  void start(Frontier<Node>& frontier) {
    Arc& arc = arcs_.root(window_);
    goal_.noteScale(magnitude(arc.start) + magnitude(arc.end));
    const auto visit = [&](Part part) {
      if constexpr (kHasShortlist<Obstacle>) {
        if (goal_.order() == Order::kLeastBound && goal_.budgetLeft() >= kBudgetForShortlist &&
            target_.only == nullptr && !obstacle_.isPrimitive(part)) {
          return openShortlist(arc, part, frontier);
        }
      }
      if constexpr (Obstacle::kIsTree) {
        openParts(-kInfinity, fourOf(&arc), fourOf(part), 1, frontier);
      } else {
        probe(-kInfinity, arc, part, frontier);
      }
    };
    if (target_.only != nullptr) {
      visit(*target_.only);
    } else {
      obstacle_.roots(visit);
    }
  }

  bool branch(const Bound& bound, const Node& node, Frontier<Node>& frontier) {
    if constexpr (Obstacle::kIsTree) {
      if (!node.probed) return branchTree(bound.lower, *node.arc, node.part, frontier);
    }
    Arc* const halves = arcs_.halves(*node.arc);
    if (halves == nullptr) return false;
    const auto& primitive = obstacle_.primitive(node.part);
    using Primitive = std::decay_t<decltype(primitive)>;
    if constexpr (kMayBeRound<Primitive>) {
      if (++branchings_ > kPlainBranchings && settlesByParabola(bound, *node.arc, primitive))
        return true;
    }
    const Nearest cut = primitive.nearest(halves[1].start);
    double aim = 0;
    if (const int cuts = planCuts(bound, node, cut.distance, aim); cuts > 1) {
      closeIn(bound.lower, primitive, node, cuts, aim, frontier);
      return true;
    }
    offer(primitive, node.part, halves[1], false, cut,
          inexactness<Primitive>(halves[1], cut, node.ends[1]));
    const int depth = node.depth + 1;
    openPrimitive(bound.lower, primitive, node.part, halves[0], depth, node.ends[0], cut, frontier);
    openPrimitive(bound.lower, primitive, node.part, halves[1], depth, cut, node.ends[1], frontier);
    return true;
  }

  // The distance to a convex set is convex, so along the chord it is greatest at an end.
  Ceiling ceiling(const Node& node) {
    if (!node.probed) return {};
    const Arc& arc = *node.arc;
    const double rounding_error = roundingErrorOf(obstacle_.primitive(node.part), arc);
    const double farthest = std::max(node.ends[0].distance, node.ends[1].distance);
    return {metric_.upper(farthest + arc.deviation() + rounding_error),
            candidate(node.part, arc.span.lower, arc.start, node.ends[0], rounding_error)};
  }

 private:
  // These affect speed only. Most searches end before a parabola would pay.
  static constexpr int kMostCuts = 8;
  static constexpr std::size_t kPlainBranchings = 24;
  static constexpr std::size_t kBudgetForShortlist = 1024;

  // An iterative routine may work in a frame of its own; see PosedObstacle.
  template <typename Primitive>
  static double roundingErrorOf(const Primitive& primitive, const Arc& arc) {
    return (Primitive::kIsIterative ? 4 : 1) * arc.rounding_error +
           8 * kEps * primitive.magnitude();
  }

  Candidate candidate(Part part, double t, const Eigen::Vector3d& point, const Nearest& nearest,
                      double rounding_error) const {
    Candidate seen;  // Set by field, since braces would first clear it, slowly.
    seen.upper = metric_.upper(nearest.distance + rounding_error);
    seen.rounding_error = rounding_error + metric_.error(nearest.distance);
    seen.t = t;
    seen.subjects.obstacle = target_.obstacle;
    seen.part = part;
    seen.primitive = obstacle_.primitiveId(part);
    seen.center = point;
    seen.normal = nearest.normal;
    seen.distance = nearest.distance;
    return seen;
  }

  // How far the two bounds of an iterative routine are apart at a point. No cut narrows that, so it
  // counts as rounding. Inside the primitive it matters only if the depth does.
  template <typename Primitive>
  double inexactness(const Nearest& nearest, const Eigen::Vector3d& p) const {
    if constexpr (!Primitive::kIsIterative) return 0;
    const double lower = nearest.planeDistance(p);
    const double gap = nearest.distance - (goal_.needsDepth() ? lower : std::max(lower, 0.0));
    return gap > 0 ? std::min(gap, kHuge) : 0;
  }

  // One good end is enough to bound a short arc.
  template <typename Primitive>
  double inexactness(const Arc& arc, const Nearest& from, const Nearest& to) const {
    return std::min(inexactness<Primitive>(from, arc.start), inexactness<Primitive>(to, arc.end));
  }

  // Offers one end of an arc to the goal.
  template <typename Primitive>
  void offer(const Primitive& primitive, Part part, const Arc& arc, bool at_end,
             const Nearest& nearest, double inexact) {
    const Eigen::Vector3d& point = at_end ? arc.end : arc.start;
    const double t = at_end ? arc.span.upper : arc.span.lower;
    const double rounding_error = roundingErrorOf(primitive, arc);
    if (goal_.wants(metric_.upper(nearest.distance + rounding_error),
                    rounding_error + metric_.error(nearest.distance) + inexact, t)) {
      goal_.noteScale(primitive.magnitude() + magnitude(point) + std::abs(nearest.distance));
      Candidate found = candidate(part, t, point, nearest, rounding_error);
      found.rounding_error += inexact;
      goal_.take(found);
    }
  }

  // No plane follows a curve around a round side. Rounding: the difference errs by kEps of the
  // radius and of itself.
  template <typename Primitive>
  [[gnu::noinline]] bool settlesByParabola(Bound bound, Arc& arc, const Primitive& primitive) {
    const std::optional<RoundSide> side = primitive.roundSide();
    const std::optional<Parabola> parabola = side ? arcs_.parabolaOf(arc) : std::nullopt;
    if (!parabola) return false;
    const double gap =
        gapBetween(side->is_about_axis ? parabola->flattened() : *parabola, Parabola()).lower;
    bound.lower = std::max(bound.lower, metric_.lower(gap - side->radius * (1 + 2 * kEps)));
    return goal_.dismisses(bound);
  }

  // How often to cut the node's arc in one go, and toward which parameter: the vertex of the
  // parabola through the distances at its ends and at its first cut. Each cut quarters the gap
  // between the bounds. The vertex is good for about as many cuts as the arc has behind it.
  int planCuts(const Bound& bound, const Node& node, double at_cut, double& aim) const {
    const Interval span = node.arc->span;
    const double slope = 0.5 * (node.ends[1].distance - node.ends[0].distance);
    const double bend = node.ends[0].distance + node.ends[1].distance - 2 * at_cut;
    if (node.depth == 0 || goal_.resolution() == kInfinity || !(std::abs(slope) < bend)) return 1;
    const double offset = -slope / bend;
    const double least = at_cut + 0.5 * slope * offset - metric_.radius;
    if (least > goal_.cutoff()) return 1;
    aim = span.middle() + 0.5 * offset * span.width();
    double gap = 0.25 * (least - bound.lower);
    const double enough = std::max(goal_.resolution(), kRoundingFactor * bound.rounding_error);
    int cuts = 1;
    for (; cuts < std::min(node.depth + 1, kMostCuts) && gap > enough; gap *= 0.25) ++cuts;
    return cuts;
  }

  // Cuts the arc, and then the half that seems to hold the least distance, and so on. The parts
  // left on the way and the last two halves cover it. No cut waits for a bound, and the arcs in
  // between need none.
  template <typename Primitive>
  void closeIn(double known, const Primitive& primitive, const Node& node, int cuts, double aim,
               Frontier<Node>& frontier) {
    struct Piece {
      Arc* arc;
      const Nearest* from;
      const Nearest* to;
    };
    std::array<Piece, kMostCuts + 1> pieces;
    std::array<Nearest, kMostCuts> at_cuts;
    std::array<const Arc*, kMostCuts> after_cuts;
    Piece rest{node.arc, &node.ends[0], &node.ends[1]};
    int count = 0;
    for (; count < cuts; ++count) {
      Arc* const halves = arcs_.halves(*rest.arc);
      if (halves == nullptr) break;
      after_cuts[count] = &halves[1];
      at_cuts[count] = primitive.nearest(halves[1].start);
      const Nearest* const cut = &at_cuts[count];
      const bool later = aim > halves[1].span.lower;
      pieces[count] = {&halves[later ? 0 : 1], later ? rest.from : cut, later ? cut : rest.to};
      rest = {&halves[later ? 1 : 0], later ? cut : rest.from, later ? rest.to : cut};
    }
    pieces[count] = rest;
    // The last cuts are the closest, and leave the goal least to want of the others.
    for (int i = count - 1; i >= 0; --i) {
      offer(primitive, node.part, *after_cuts[i], false, at_cuts[i], 0);
    }
    for (int i = count; i >= 0; --i) {
      const auto& [arc, from, to] = pieces[i];
      openPrimitive(known, primitive, node.part, *arc, node.depth + std::min(i + 1, count), *from,
                    *to, frontier);
    }
  }

  // For every unit n, the signed distance from x to a convex set is at least n . x - support(n),
  // and the ellipsoid bounds n . x over the arc. The direction found at the nearer end is best if
  // the chord leads away from there. Otherwise the blend of both that is normal to the chord is.
  // Inside the set, the same blend of the two ends' planes is also a bound, and may be the better.
  template <typename Primitive>
  static double planeBound(const Primitive& primitive, const Arc& arc, const Nearest& from,
                           const Nearest& to) {
    const Eigen::Vector3d chord = arc.chord();
    const double leaving = from.normal.dot(chord);
    const double arriving = to.normal.dot(chord);
    if (leaving >= 0 || arriving <= 0) {
      const Nearest& nearer = leaving >= 0 ? from : to;
      return arc.lowest(nearer.normal) - nearer.support;
    }
    const double share = leaving / (leaving - arriving);
    const Eigen::Vector3d n = from.normal + share * (to.normal - from.normal);
    const double lowest = arc.lowest(n);
    const double blended = lowest - (from.support + share * (to.support - from.support));
    const double length2 = n.squaredNorm();
    if (length2 < 1e-60) return blended;
    // The blend errs by 2 kEps per component, which the rounding error covers.
    return std::max(blended, (lowest - primitive.support(n)) * (1 / std::sqrt(length2)));
  }

  template <typename Primitive>
  void openPrimitive(double known, const Primitive& primitive, Part part, Arc& arc, int depth,
                     const Nearest& from, const Nearest& to, Frontier<Node>& frontier) {
    const double rounding_error = roundingErrorOf(primitive, arc);
    double distance = planeBound(primitive, arc, from, to);
    if constexpr (Primitive::kIsIterative) {
      for (const Nearest* end : {&from, &to}) {
        distance = std::max(distance, arc.lowest(end->normal) - end->support);
      }
    }
    distance -= rounding_error + arc.slack;
    // The size of the distances that the node holds, as far as it is known.
    const double size = std::max({distance, -from.distance, -to.distance, 0.0});
    // std::max keeps its first argument if the second is NaN.
    const Bound bound{std::max(known, metric_.lower(distance)),
                      rounding_error + metric_.error(size) + inexactness<Primitive>(arc, from, to),
                      arc.span};
    if (Node* const node = frontier.open(bound)) {
      node->arc = &arc;
      node->part = part;
      node->probed = true;
      node->depth = depth;
      node->ends[0] = from;
      node->ends[1] = to;
    }
  }

  void probe(double known, Arc& arc, Part part, Frontier<Node>& frontier) {
    const auto& primitive = obstacle_.primitive(part);
    const Nearest from = primitive.nearest(arc.start);
    const Nearest to = primitive.nearest(arc.end);
    const double inexact = inexactness<std::decay_t<decltype(primitive)>>(arc, from, to);
    offer(primitive, part, arc, false, from, inexact);
    offer(primitive, part, arc, true, to, inexact);
    openPrimitive(known, primitive, part, arc, 0, from, to, frontier);
  }

  // Opens the first `count` pairs. The others only fill the lanes.
  void openParts(double known, const Four<Arc*>& arcs, const Four<Part>& parts, int count,
                 Frontier<Node>& frontier) {
    const Quad distances = obstacle_.lowerBounds(parts, arcs);
    for (int i = 0; i < count; ++i) {
      openPart(known, *arcs[i], parts[i], distances.lanes[i], frontier);
    }
  }

  void openPart(double known, Arc& arc, Part part, double distance, Frontier<Node>& frontier) {
    if (Node* const node = frontier.open({std::max(known, metric_.lower(distance)), 0, arc.span})) {
      node->arc = &arc;
      node->part = part;
      node->probed = false;
    }
  }

  // The root is opened too, with the bound on what the list leaves out. So it is searched after all
  // if the list does not settle the goal.
  [[gnu::noinline]] void openShortlist(Arc& arc, Part root, Frontier<Node>& frontier) {
    const double reach = metric_.reach(goal_.cutoff());
    const double enough = metric_.reach(goal_.enough());
    const double rest = obstacle_.shortlist(ArcTree::Cutter(arcs_), arc, reach, enough,
                                            [&](Arc& piece, Part near, double lower) {
                                              openPart(-kInfinity, piece, near, lower, frontier);
                                            });
    openPart(-kInfinity, arc, root, rest, frontier);
  }

  template <int kArcs>
  void openBounded(double known, Arc* arcs, Part part, Frontier<Node>& frontier) {
    obstacle_.template boundChildren<kArcs>(
        part, arcs, metric_.reach(goal_.cutoff()),
        [&](int i, Part child, double lower) { openPart(known, arcs[i], child, lower, frontier); });
  }

  void openChildren(double known, Arc& arc, Part part, Frontier<Node>& frontier) {
    if constexpr (kBoundsChildren<Obstacle>) {
      openBounded<1>(known, &arc, part, frontier);
    } else {
      Children near;
      const int count = obstacle_.children(part, arc, metric_.reach(goal_.cutoff()), near);
      for (int first = 0; first < count; first += 4) {
        const auto at = [&](int i) { return near[std::min(first + i, count - 1)]; };
        openParts(known, fourOf(&arc), {at(0), at(1), at(2), at(3)}, std::min(count - first, 4),
                  frontier);
      }
    }
  }

  bool branchTree(double known, Arc& arc, Part part, Frontier<Node>& frontier) {
    if (obstacle_.isPrimitive(part)) {
      probe(known, arc, part, frontier);
    } else if (obstacle_.outweighs(part, arc) ||
               arc.chord().squaredNorm() + arc.squares.sum() + square(arc.slack) <=
                   square(arc.rounding_error)) {
      openChildren(known, arc, part, frontier);
    } else {
      Arc* const halves = arcs_.halves(arc);
      if (halves == nullptr) return false;
      if constexpr (kBoundsChildren<Obstacle>) {
        openBounded<2>(known, halves, part, frontier);
        return true;
      }
      openParts(known, {halves, halves + 1, halves, halves + 1}, fourOf(part), 2, frontier);
    }
    return true;
  }

  Interval window_;
  Metric metric_;
  Obstacle& obstacle_;
  Goal& goal_;
  Target target_;
  std::size_t branchings_ = 0;
  ArcTree arcs_;
};

template <typename Obstacle>
void searchObstacle(const Tube& tube, const FrameChange& frame, Obstacle& obstacle, Goal& goal,
                    const Target& target) {
  solveVectorized<CurveProblem<Obstacle>>(goal, tube, frame, obstacle, target);
}

}  // namespace fcl_curves::detail
