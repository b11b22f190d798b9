#include "search/body_problem.h"

namespace fcl_curves::detail {
namespace {

// The constants below affect speed only.

// Time is cut before a loose node is opened if it strays by more than this share of its size.
constexpr double kStrayShare = 0.25;
// A long chord is less of a loss than a deviation from it is, since the bounds follow it.
constexpr double kChordWeight = 0.1;
// The turning bound is tried once the hull of two poses may bulge by this many deviations.
constexpr double kBulgeShare = 32;
// A box is well clear if it is beyond the cutoff by this share of what the bound lacks.
constexpr double kClearShare = 0.03;
// A hull is opened before a box that is smaller than this share of it.
constexpr double kHullShare = 0.25;

}  // namespace

void BodyProblem::start(Frontier<Node>& frontier) {
  for (const Root& root : setting_.roots) {
    if (root.other_top != nullptr) {
      openBodyPair(root, frontier);
      continue;
    }
    for (const Part part : setting_.world_roots) {
      Node node{&timeline_.sweep(root.body, setting_.world_frame),
                root.top,
                &setting_.world,
                part,
                0,
                false,
                Eigen::Vector3d::UnitZ()};
      open(-kInfinity, &node, 1, frontier);
    }
  }
}

SweptSphere BodyProblem::sweptCenter(const Timeline::Sweep& sweep, const SphereNode& sphere) const {
  return {sweep.start * sphere.center, sweep.end * sphere.center,
          sweep.bound.within(Timeline::offset(sweep, sphere.center)) + setting_.rounding_error};
}

// Most pairs of bodies are far apart, which their sweeps in the world show: at equal times, the
// difference of the centres stays near the difference of their chords. Only the other pairs get a
// sweep of one against the other.
void BodyProblem::openBodyPair(const Root& root, Frontier<Node>& frontier) {
  Node node{&timeline_.sweep(root.body, 0),
            root.top,
            &bodies_,
            SphereHierarchy::partOf(root.other_top),
            root.other_body,
            true,
            Eigen::Vector3d::UnitZ()};
  if (root.other_body == 0) return open(-kInfinity, &node, 1, frontier);
  const SweptSphere first = sweptCenter(*node.sweep, *root.top);
  const SweptSphere second = sweptCenter(timeline_.sweep(root.other_body, 0), *root.other_top);
  const double apart = segmentBound(first.start - second.start, first.end - second.end, {}) -
                       (first.radius + second.radius + root.top->radius + root.other_top->radius);
  const Bound bound{std::max(-kInfinity, apart + setting_.self_bonus), 0, node.sweep->span->time};
  if (Node* const opened = frontier.open(bound)) *opened = node;
}

// Opens up to four nodes that share their hierarchy. The lower bounds on the clearance during the
// span are, the cheap one first:
//
//     distance(chord of the sphere's centre, part) - deviation of the centre - radius
//     distance(chords of the convex set's points, part) - deviation of its farthest point
//
// Rounding: each is lowered by the rounding error of the body and of the part.
void BodyProblem::open(double known, Node* nodes, int count, Frontier<Node>& frontier) {
  if (count < 1) return;
  Four<Part> parts;
  Four<SweptSphere> centers;
  for (int i = 0; i < count; ++i) {
    parts[i] = nodes[i].part;
    const bool repeats =
        i > 0 && nodes[i].sweep == nodes->sweep && nodes[i].sphere == nodes->sphere;
    centers[i] = repeats ? centers[0] : sweptCenter(*nodes[i].sweep, *nodes[i].sphere);
  }
  const Four<double> distances = nodes->other->lowerBounds(parts, centers, count);
  for (int i = 0; i < count; ++i) {
    Node& node = nodes[i];
    const SphereNode& sphere = *node.sphere;
    Bound bound{std::max(known, distances[i] - sphere.radius + bonusOf(node)),
                setting_.rounding_error, node.sweep->span->time};
    if (bound.lower <= goal_.cutoff() && sphere.owner >= 0) {
      const Hierarchy::PartInfo other = node.other->info(node.part);
      if (!node.is_vetted && other.owner >= 0) {
        if (setting_.may_touch(sphere.owner, other.owner)) continue;
        node.is_vetted = true;
      }
      if (other.fit == Fit::kLoose) {
        if (const ConvexSet* const box = closeBoxOf(node)) tighten(bound, node, *box);
      } else if (sphere.fit != Fit::kLoose) {
        tighten(bound, node, node.other->convexSet(node.part));
      }
    }
    if (Node* const opened = frontier.open(bound)) *opened = node;
  }
}

// A ball is bounded as well without it.
const ConvexSet* BodyProblem::closeBoxOf(const Node& node) {
  if (node.sphere->fit == Fit::kLoose || node.sphere->set.isBall()) return nullptr;
  return node.other->closeBox(node.part);
}

// The chords lie in the hull of the set at both ends, which one separation bounds. Where that is
// not enough and the set turns, two more follow the chords themselves.
void BodyProblem::tighten(Bound& bound, Node& node, const ConvexSet& other) const {
  const SphereNode& sphere = *node.sphere;
  const Timeline::Sweep& sweep = *node.sweep;
  const double bonus = bonusOf(node);
  const double core_radius = sphere.radius - sphere.set.pad;
  const double deviation = sweep.bound.within(Timeline::offset(sweep, sphere.center) + core_radius);
  bound.rounding_error += other.roundingError();
  // While the deviation is large the hull adds little, and so it does for two balls.
  if (sphere.set.isBall() && other.isBall()) return;
  if (deviation > std::max(sphere.radius, bound.lower - bonus + 2 * deviation)) return;

  StopRule stop{std::max(setting_.tolerance, deviation) / 8,
                goal_.cutoff() - bonus + deviation + 2 * bound.rounding_error};
  const Separation apart = separate(
      sphere.set, sweep.start, sweep.is_still ? sweep.start : sweep.end, other, node.guess, stop);
  node.guess = apart.normal;
  bound.lower = std::max(bound.lower, apart.lower - deviation - bound.rounding_error + bonus);
  if (sweep.is_still || bound.lower > goal_.cutoff()) return;

  const double bulge = core_radius * (sweep.end.rotation - sweep.start.rotation).norm();
  if (bulge <= std::max(kBulgeShare * deviation, setting_.tolerance / 8)) return;
  stop.enough += 4 * deviation;
  const double along = turningBound(sphere.set, sweep.start, sweep.end, other, node.guess, stop);
  bound.lower = std::max(bound.lower, along - deviation - 2 * bound.rounding_error + bonus);
}

bool BodyProblem::branch(const Bound& bound, const Node& node, Frontier<Node>& frontier) {
  if (node.other_body != 0) {
    // Only the joints between two bodies enter the sweep of one against the other.
    Node relative = node;
    relative.sweep = &timeline_.sweep(node.sweep->body, std::exchange(relative.other_body, 0));
    open(bound.lower, &relative, 1, frontier);
    return true;
  }
  const Fit fit = node.sphere->fit;
  const Fit other_fit = node.other->info(node.part).fit;
  if (const ConvexSet* const box = other_fit == Fit::kLoose ? closeBoxOf(node) : nullptr) {
    return branchBoxed(bound, node, *box, frontier);
  }
  if (fit == Fit::kLoose || other_fit == Fit::kLoose) {
    return branchLoose(bound.lower, node, other_fit == Fit::kLoose, frontier);
  }

  // Look at the instant at which time would be cut. If the two convex sets are far enough apart
  // there, a shorter span will do. If not, either the shapes are that close too, which the goal
  // wants to know, or a hull hides a gap and must be opened.
  Timeline::Sweep* const halves = timeline_.halves(*node.sweep);
  const Timeline::Sweep& later = halves != nullptr ? halves[1] : *node.sweep;
  const Instant instant{later.span->time.lower, later.start, later.span->start[later.frame].pose};
  const bool is_exact = fit == Fit::kExact && other_fit == Fit::kExact;
  bool hides_gap = false;
  if (goal_.wants(bound.lower, bound.rounding_error, instant.t)) {
    const double bonus = bonusOf(node);
    const double apart =
        separateAt(node, instant, goal_.cutoff() - bonus + setting_.tolerance).lower;
    const auto matters = [&] {
      return goal_.wants(std::max(apart, 0.0) + bonus + setting_.tolerance / 2, 0, instant.t);
    };
    if (!is_exact && matters()) {
      descend(node, instant);
      hides_gap = matters();
    }
    if (goal_.isAnswered() || goal_.dismisses(bound)) return true;
  }
  if (!hides_gap && cutTime(bound.lower, node, frontier)) return true;
  if (is_exact) return false;
  prefersSphere(node) ? cutSphere(bound.lower, node, frontier)
                      : cutOther(bound.lower, node, frontier);
  return true;
}

// Cuts whichever is the largest: the motion, the sphere or the other part.
bool BodyProblem::branchLoose(double known, const Node& node, bool other_is_loose,
                              Frontier<Node>& frontier) {
  const SphereNode& sphere = *node.sphere;
  const SweptSphere center = sweptCenter(*node.sweep, sphere);
  const double motion =
      (center.radius + kChordWeight * (center.end - center.start).norm()) / kStrayShare;
  const bool may_cut_sphere =
      sphere.fit == Fit::kLoose || (sphere.children[0] != nullptr && node.other->hasSmallParts());
  const double size = may_cut_sphere ? sphere.radius : 0;
  const bool other_is_largest =
      other_is_loose && node.other->isLargerThan(node.part, std::max(size, motion));
  if (!other_is_largest && motion > std::max(sphere.radius, setting_.tolerance) &&
      cutTime(known, node, frontier)) {
    return true;
  }
  may_cut_sphere && !other_is_largest ? cutSphere(known, node, frontier)
                                      : cutOther(known, node, frontier);
  return true;
}

// If the set is well clear of the box in the middle of the span, shorter spans will settle all that
// the box holds at once. If not, the box is opened, and a hull only once the box is far smaller.
bool BodyProblem::branchBoxed(const Bound& bound, const Node& node, const ConvexSet& box,
                              Frontier<Node>& frontier) {
  const SphereNode& sphere = *node.sphere;
  if (Timeline::Sweep* const halves = timeline_.halves(*node.sweep)) {
    const double stray = sweptCenter(*node.sweep, sphere).radius;
    if (stray > kStrayShare * sphere.radius &&
        !node.other->isLargerThan(node.part, stray / kStrayShare)) {
      return cutTime(bound.lower, node, frontier);
    }
    const double enough =
        goal_.cutoff() + std::max(kClearShare * (goal_.cutoff() - bound.lower), setting_.tolerance);
    goal_.countBounds();
    const Placement& middle = halves[1].start;
    if (enough < kHuge && separate(sphere.set, middle, middle, box, node.guess,
                                   {(enough - goal_.cutoff()) / 2, enough})
                                  .lower > enough) {
      return cutTime(bound.lower, node, frontier);
    }
  }
  const bool cuts_hull =
      sphere.fit == Fit::kHull && !node.other->isLargerThan(node.part, kHullShare * sphere.radius);
  cuts_hull ? cutSphere(bound.lower, node, frontier) : cutOther(bound.lower, node, frontier);
  return true;
}

bool BodyProblem::cutTime(double known, const Node& node, Frontier<Node>& frontier) {
  Timeline::Sweep* const halves = timeline_.halves(*node.sweep);
  if (halves == nullptr) return false;
  std::array<Node, 2> children{node, node};
  for (const int i : {0, 1}) children[i].sweep = &halves[i];
  open(known, children.data(), 2, frontier);
  return true;
}

void BodyProblem::cutSphere(double known, const Node& node, Frontier<Node>& frontier) {
  std::array<Node, 2> children{node, node};
  for (const int i : {0, 1}) children[i].sphere = node.sphere->children[i];
  open(known, children.data(), 2, frontier);
}

void BodyProblem::cutOther(double known, const Node& node, Frontier<Node>& frontier) {
  const double reach = (goal_.cutoff() + node.sphere->radius) * (1 + 2 * kEps) - bonusOf(node);
  const Hierarchy::Branches branches =
      node.other->open(node.part, sweptCenter(*node.sweep, *node.sphere), reach);
  for (int first = 0; first < branches.count; first += 4) {
    const int count = std::min(branches.count - first, 4);
    Four<Node> children;
    for (int i = 0; i < count; ++i) {
      children[i] = node;
      children[i].other = branches.hierarchy;
      children[i].part = branches.parts[first + i];
    }
    open(known, children.data(), count, frontier);
  }
}

// Which of two convex sets to open, at least one of which is a hull.
bool BodyProblem::prefersSphere(const Node& node) {
  if (node.sphere->fit == Fit::kExact) return false;
  return node.other->info(node.part).fit == Fit::kExact ||
         !node.other->isLargerThan(node.part, node.sphere->radius);
}

// Separates the two convex sets at an instant. If they are the shapes themselves, the two points
// are a witness: the clearance is at most their distance plus the rounding error.
Separation BodyProblem::separateAt(const Node& node, const Instant& instant, double enough) {
  const Hierarchy::PartInfo info = node.other->info(node.part);
  const ConvexSet& other = node.other->convexSet(node.part);
  const double error = setting_.rounding_error + other.roundingError();
  Separation apart = separate(node.sphere->set, instant.pose, instant.pose, other, node.guess,
                              {setting_.tolerance / 8, enough + 2 * error});
  goal_.countBounds();
  const double upper = apart.upper + error + bonusOf(node);
  if (node.sphere->fit == Fit::kExact && info.fit == Fit::kExact &&
      goal_.wants(upper, error, instant.t)) {
    const bool is_self = node.other == &bodies_;
    goal_.take({upper,
                error,
                instant.t,
                std::nullopt,
                node.part,
                info.primitive,
                instant.frame * apart.point,
                instant.frame.rotation * apart.normal,
                apart.upper,
                {is_self ? -1 : info.owner, node.sphere->owner, is_self ? info.owner : -1}});
  }
  return apart;
}

// Follows the nearer child down to a pair of exact sets, in the hope of a witness. Only a sphere
// tree has hulls, so the other part has two children if it is opened.
void BodyProblem::descend(Node node, const Instant& instant) {
  while (node.sphere->fit != Fit::kExact || node.other->info(node.part).fit != Fit::kExact) {
    std::array<Node, 2> children{node, node};
    for (const int i : {0, 1}) {
      if (prefersSphere(node)) {
        children[i].sphere = node.sphere->children[i];
      } else {
        children[i].part = SphereHierarchy::partOf(SphereHierarchy::nodeOf(node.part).children[i]);
      }
    }
    const double enough = goal_.cutoff() - bonusOf(node) + setting_.tolerance;
    const Separation first = separateAt(children[0], instant, enough);
    const Separation second = separateAt(children[1], instant, std::min(enough, first.upper));
    const bool turns = second.upper < first.upper;
    if ((turns ? second : first).lower > enough) return;
    node = children[turns ? 1 : 0];
    node.guess = (turns ? second : first).normal;
  }
}

}  // namespace fcl_curves::detail
