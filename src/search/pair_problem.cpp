#include "search/pair_problem.h"

#include <Eigen/Geometry>

#include "search/arc_tree.h"
#include "search/branch_and_bound.h"

namespace fcl_curves::detail {
namespace {

// The fraction of the arc's chord that is nearest to p.
double project(const Eigen::Vector3d& p, const Arc& arc) {
  const Eigen::Vector3d chord = arc.chord();
  return std::clamp((p - arc.start).dot(chord) / (chord.squaredNorm() + kLeastSquare), 0.0, 1.0);
}

Eigen::Vector3d onChord(const Arc& arc, double s) { return arc.start + s * arc.chord(); }

// The fractions at which two chords are nearest. They only choose a direction, so need not be
// exact.
std::pair<double, double> nearestFractions(const Arc& a, const Arc& b) {
  const Eigen::Vector3d normal = a.chord().cross(b.chord());
  const double area2 = normal.squaredNorm();
  double s = 0.5;
  if (area2 > kLeastSquare) {
    s = std::clamp((b.start - a.start).cross(b.chord()).dot(normal) / area2, 0.0, 1.0);
  }
  const double t = project(onChord(a, s), b);
  return {project(onChord(b, t), a), t};
}

// A node pairs an arc of each curve.
class PairProblem {
 public:
  struct Node {
    Arc* arc;
    Arc* other;
  };

  PairProblem(const Tube& tube, const FrameChange& frame, const Tube& other,
              const FrameChange& other_frame, Goal& goal, const Target& target)
      : tube_(tube),
        other_(other),
        metric_{tube.radius + other.radius, frame.distortion()},
        goal_(goal),
        obstacle_(target.obstacle),
        arcs_(*tube.curve, frame),
        other_arcs_(*other.curve, other_frame) {
    goal.noteScale(frame.scale() + metric_.radius);
  }

  void start(Frontier<Node>& frontier) {
    const Node root{&arcs_.root(tube_.window), &other_arcs_.root(other_.window)};
    for (const Arc* arc : {root.arc, root.other}) {
      goal_.noteScale(magnitude(arc->start) + magnitude(arc->end));
    }
    open(-kInfinity, root, frontier);
  }

  // A straight arc is bounded exactly however long it is, so bends count for most.
  bool branch(const Bound& bound, const Node& node, Frontier<Node>& frontier) {
    Bound known = bound;
    if (++branchings_ > kPlainBranchings && settlesByParabolas(known, node)) return true;
    const auto size = [](const Arc& arc) { return arc.deviation() + 0.02 * arc.chord().norm(); };
    const bool first = size(*node.arc) >= size(*node.other);
    Arc* const halves = first ? arcs_.halves(*node.arc) : other_arcs_.halves(*node.other);
    if (halves == nullptr) return false;
    for (Arc* const half : {halves, halves + 1}) {
      open(known.lower, first ? Node{half, node.other} : Node{node.arc, half}, frontier);
    }
    return true;
  }

  // The distance to the other chord is convex, so along this chord it is greatest at an end.
  Ceiling ceiling(const Node& node) const {
    const Arc& arc = *node.arc;
    const Arc& other = *node.other;
    const auto apart = [&](const Eigen::Vector3d& p) {
      return (p - onChord(other, project(p, other))).norm();
    };
    const double farthest = std::max(apart(arc.start), apart(arc.end)) + arc.deviation() +
                            other.deviation() + arc.rounding_error + other.rounding_error;
    return {metric_.upper(farthest), candidate(node, 0, project(arc.start, other))};
  }

 private:
  Candidate candidate(const Node& node, double s, double other_s) const {
    const ArcTree::Point p = arcs_.pointOn(*node.arc, s);
    const ArcTree::Point q = other_arcs_.pointOn(*node.other, other_s);
    const double distance = (p.position - q.position).norm();
    const double rounding_error = p.rounding_error + q.rounding_error;
    Eigen::Vector3d normal = p.position - q.position;
    // Where the centre lines meet, the way out is normal to both.
    if (distance <= rounding_error) normal = node.arc->chord().cross(node.other->chord());
    normal = normal.squaredNorm() > kLeastSquare ? normal.normalized() : Eigen::Vector3d::UnitZ();
    return {metric_.upper(distance + rounding_error),
            rounding_error + metric_.error(distance),
            p.t,
            q.t,
            Part{},
            -1,
            p.position,
            normal,
            distance - other_.radius,
            {obstacle_}};
  }

  // Evaluates the curves only where their chords promise a place that the goal wants. Chords of
  // curves that bend alike promise that everywhere, so after many broken promises only those count
  // that the arcs' deviations cannot break, and a few of the others.
  void offer(const Node& node, double s, double other_s, double rounding_error) {
    const double guess = (onChord(*node.arc, s) - onChord(*node.other, other_s)).norm();
    if (!goal_.wants(metric_.upper(guess), rounding_error + metric_.error(guess),
                     node.arc->span.lower)) {
      return;
    }
    const double surely = metric_.upper(guess + node.arc->deviation() + node.other->deviation());
    if (++promises_ > kTrustedPromises && promises_ % kTrustedPromises != 0 &&
        !goal_.wants(surely, rounding_error + metric_.error(guess), node.arc->span.lower)) {
      return;
    }
    const Candidate seen = candidate(node, s, other_s);
    if (goal_.wants(seen.upper, seen.rounding_error, seen.t)) goal_.take(seen);
  }

  // The gap between the two ellipsoids along any direction bounds their distance.
  void open(double known, const Node& node, Frontier<Node>& frontier) {
    const Arc& arc = *node.arc;
    const Arc& other = *node.other;
    const auto [s, other_s] = nearestFractions(arc, other);
    const Eigen::Vector3d d = onChord(arc, s) - onChord(other, other_s);
    const double rounding_error = arc.rounding_error + other.rounding_error;
    double distance = 0;
    if (d.squaredNorm() > kLeastSquare) {
      const Eigen::Vector3d n = d.normalized();
      distance = std::max(
          0.0, arc.lowest(n) + other.lowest(-n) - rounding_error - arc.slack - other.slack);
    }
    const Bound bound{std::max(known, metric_.lower(distance)),
                      rounding_error + metric_.error(distance), arc.span};
    if (bound.lower <= goal_.cutoff()) {
      offer(node, s, other_s, rounding_error);
      // A search for the first violation ends only on a candidate at the start of an arc.
      if (s > 0 && goal_.order() != Order::kLeastBound)
        offer(node, 0, project(arc.start, other), rounding_error);
    }
    if (Node* const opened = frontier.open(bound)) *opened = node;
  }

  // Raises the bound. The parabolas also know better than the chords where the arcs are nearest.
  [[gnu::noinline]] bool settlesByParabolas(Bound& bound, const Node& node) {
    const std::optional<Parabola> own = arcs_.parabolaOf(*node.arc);
    const std::optional<Parabola> other = own ? other_arcs_.parabolaOf(*node.other) : std::nullopt;
    if (!other) return false;
    const ParabolaGap gap = gapBetween(*own, *other);
    bound.lower = std::max(bound.lower, metric_.lower(gap.lower));
    if (goal_.dismisses(bound)) return true;
    const double guess = (own->at(gap.s) - other->at(gap.other_s)).norm();
    if (!goal_.wants(metric_.upper(guess + 0.5 * (own->remainder + other->remainder)), 0,
                     bound.span.lower)) {
      return false;
    }
    const Candidate seen = candidate(node, 0.5 * (1 + gap.s), 0.5 * (1 + gap.other_s));
    if (goal_.wants(seen.upper, seen.rounding_error, seen.t)) goal_.take(seen);
    return goal_.dismisses(bound);
  }

  // These affect speed only. Most searches end before parabolas would pay.
  static constexpr std::size_t kTrustedPromises = 64;
  static constexpr std::size_t kPlainBranchings = 48;

  std::size_t promises_ = 0;
  std::size_t branchings_ = 0;
  const Tube& tube_;
  const Tube& other_;
  Metric metric_;
  Goal& goal_;
  int obstacle_;
  ArcTree arcs_;
  ArcTree other_arcs_;
};

}  // namespace

void searchCurvePair(const Tube& tube, const FrameChange& frame, const Tube& other,
                     const FrameChange& other_frame, Goal& goal, const Target& target) {
  PairProblem problem(tube, frame, other, other_frame, goal, target);
  branchAndBound(problem, goal);
}

}  // namespace fcl_curves::detail
