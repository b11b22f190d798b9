#include "robot/arm_problem.h"

namespace fcl_curves::detail {
namespace {

using Fit = Patch::Fit;

// The constants below affect speed only.

// Time is cut before a loose patch is opened if the patch strays more than this share of its size.
constexpr double kStrayShare = 0.25;
// A long chord is less of a loss than a sway is, since the bounds follow it.
constexpr double kChordWeight = 0.1;
// The turning bound is tried once the hull of two poses may bulge by this many times the sway.
constexpr double kBulgeShare = 32;

}  // namespace

void ArmProblem::start(Frontier<Node>& frontier) {
  for (const Node& root : roots_) open(-kInfinity, root, frontier);
}

Track ArmProblem::trackOf(const Node& node) const {
  const Timeline::Sweep& sweep = *node.sweep;
  const Patch& patch = cover_[node.patch];
  return {sweep.start * patch.center, sweep.end * patch.center,
          sweep.sway.within(patch.offset) + precision_.noise};
}

double ArmProblem::noiseOf(const Counterpart::View& other) const {
  return precision_.noise + other.convex->noise() + other.distortion * other.convex->pad;
}

// Lower bounds on the clearance during the span, the cheap one first:
//
//     distance(chord of the covering sphere's centre, part) - sway of the centre - radius
//     distance(chords of the patch's points, part) - sway of the patch's farthest point
//
// Rounding: each is lowered by the noise of the robot and of the part.
void ArmProblem::open(double known, Node node, Frontier<Node>& frontier) {
  const Patch& patch = cover_[node.patch];
  const double by_sphere = node.other->lowerBound(node.part, trackOf(node)) - patch.radius;
  Bound bound{std::max(known, by_sphere), precision_.noise, node.sweep->span->time};
  if (bound.lower <= goal_.cutoff() && patch.owner >= 0) {
    const Counterpart::View other = node.other->view(node.part);
    if (!node.vetted && other.owner >= 0) {
      if (allowed_(patch.owner, other.owner)) return;
      node.vetted = true;
    }
    if (patch.fit != Fit::kLoose && other.fit != Fit::kLoose) tighten(bound, node, other);
  }
  if (Node* const opened = frontier.open(bound)) *opened = node;
}

// The chords lie in the hull of the patch at both ends, which one separation bounds. Where that is
// not enough and the patch turns, two more follow the chords themselves.
void ArmProblem::tighten(Bound& bound, Node& node, const Counterpart::View& other) const {
  const Patch& patch = cover_[node.patch];
  const Timeline::Sweep& sweep = *node.sweep;
  const double core_radius = patch.radius - patch.convex.pad;
  const double sway = sweep.sway.within(patch.offset + core_radius);
  bound.noise = noiseOf(other);
  // While the sway is large the hull adds little, and so it does for two spheres.
  const bool balls = patch.convex.isBall() && other.convex->isBall() && other.distortion < 1e-9;
  if (balls || sway > std::max(patch.radius, bound.lower + 2 * sway)) return;

  Patience patience{std::max(precision_.tolerance, sway) / 8,
                    goal_.cutoff() + sway + 2 * bound.noise};
  const Separation apart =
      separate(patch.convex, sweep.start, sweep.still ? sweep.start : sweep.end, *other.convex,
               node.guess, patience);
  node.guess = apart.normal;
  bound.lower = std::max(bound.lower, apart.lower - sway - bound.noise);
  if (sweep.still || bound.lower > goal_.cutoff()) return;

  const double bulge = core_radius * (sweep.end.rotation - sweep.start.rotation).norm();
  if (bulge <= std::max(kBulgeShare * sway, precision_.tolerance / 8)) return;
  patience.enough += 4 * sway;
  const double along =
      turningBound(patch.convex, sweep.start, sweep.end, *other.convex, node.guess, patience);
  bound.lower = std::max(bound.lower, along - sway - 2 * bound.noise);
}

bool ArmProblem::branch(const Bound& bound, const Node& node, Frontier<Node>& frontier) {
  const Fit fit = cover_[node.patch].fit;
  const Fit other_fit = node.other->view(node.part).fit;
  if (fit == Fit::kLoose || other_fit == Fit::kLoose) {
    return branchLoose(bound.lower, node, other_fit == Fit::kLoose, frontier);
  }

  // Look at the instant at which time would be cut. If the two convex sets are far enough apart
  // there, a shorter span will do. If not, either the shapes are that close too, which the goal
  // wants to know, or a hull hides a gap and must be opened.
  Timeline::Sweep* const halves = timeline_.halves(*node.sweep);
  const Timeline::Sweep& later = halves != nullptr ? halves[1] : *node.sweep;
  const Moment moment{later.span->time.lower, later.start,
                      later.span->start[later.relation->frame].pose};
  const bool is_exact = fit == Fit::kExact && other_fit == Fit::kExact;
  bool hides_gap = false;
  if (goal_.wants(bound.lower, bound.noise, moment.t)) {
    const double apart = look(node, moment, goal_.cutoff() + precision_.tolerance).lower;
    const auto matters = [&] {
      return goal_.wants(std::max(apart, 0.0) + precision_.tolerance / 2, 0, moment.t);
    };
    if (!is_exact && matters()) {
      descend(node, moment);
      hides_gap = matters();
    }
    if (goal_.isAnswered() || goal_.dismisses(bound)) return true;
  }
  if (!hides_gap && cutTime(bound.lower, node, frontier)) return true;
  if (is_exact) return false;
  prefersPatch(node) ? cutPatch(bound.lower, node, frontier)
                     : cutOther(bound.lower, node, frontier);
  return true;
}

// Cuts whichever is the largest: the motion, the robot's patch or the other part.
bool ArmProblem::branchLoose(double known, const Node& node, bool other_is_loose,
                             Frontier<Node>& frontier) {
  const Patch& patch = cover_[node.patch];
  const Track track = trackOf(node);
  const double motion =
      (track.slack + kChordWeight * (track.end - track.start).norm()) / kStrayShare;
  const bool may_cut_patch =
      patch.fit == Fit::kLoose || (patch.children[0] >= 0 && node.other->isFine());
  const double size = may_cut_patch ? patch.radius : 0;
  const bool other_is_largest =
      other_is_loose && node.other->exceeds(node.part, std::max(size, motion));
  if (!other_is_largest && motion > std::max(patch.radius, precision_.tolerance) &&
      cutTime(known, node, frontier)) {
    return true;
  }
  may_cut_patch && !other_is_largest ? cutPatch(known, node, frontier)
                                     : cutOther(known, node, frontier);
  return true;
}

bool ArmProblem::cutTime(double known, const Node& node, Frontier<Node>& frontier) {
  Timeline::Sweep* const halves = timeline_.halves(*node.sweep);
  if (halves == nullptr) return false;
  for (const int i : {0, 1}) {
    Node child = node;
    child.sweep = &halves[i];
    open(known, child, frontier);
  }
  return true;
}

void ArmProblem::cutPatch(double known, const Node& node, Frontier<Node>& frontier) {
  for (const int patch : cover_[node.patch].children) {
    Node child = node;
    child.patch = patch;
    open(known, child, frontier);
  }
}

void ArmProblem::cutOther(double known, const Node& node, Frontier<Node>& frontier) {
  Children parts;
  const double reach = (goal_.cutoff() + cover_[node.patch].radius) * (1 + 2 * kEps);
  const int count = node.other->children(node.part, trackOf(node), reach, parts);
  for (int i = 0; i < count; ++i) {
    Node child = node;
    child.part = parts[i];
    open(known, child, frontier);
  }
}

// Which of two convex sets to open, at least one of which is a hull.
bool ArmProblem::prefersPatch(const Node& node) const {
  const Patch& patch = cover_[node.patch];
  if (patch.fit == Fit::kExact) return false;
  return node.other->view(node.part).fit == Fit::kExact ||
         !node.other->exceeds(node.part, patch.radius);
}

// Separates the two convex sets at an instant. If they are the shapes themselves, the two points
// are a witness: the clearance is at most their distance plus the noise.
Separation ArmProblem::look(const Node& node, const Moment& moment, double enough) {
  const Patch& patch = cover_[node.patch];
  const Counterpart::View other = node.other->view(node.part);
  const double noise = noiseOf(other);
  Separation apart = separate(patch.convex, moment.pose, moment.pose, *other.convex, node.guess,
                              {precision_.tolerance / 8, enough + 2 * noise});
  goal_.countBound();
  if (patch.fit == Fit::kExact && other.fit == Fit::kExact &&
      goal_.wants(apart.upper + noise, noise, moment.t)) {
    goal_.take({apart.upper + noise, noise, moment.t, std::nullopt,
                Sighted{patch.owner, other.owner, node.is_self}.packed(), other.primitive,
                moment.frame * apart.point, moment.frame.rotation * apart.normal, apart.upper});
  }
  return apart;
}

// Follows the nearer child down to a pair of exact patches, in the hope of a witness.
void ArmProblem::descend(Node node, const Moment& moment) {
  while (cover_[node.patch].fit != Fit::kExact || node.other->view(node.part).fit != Fit::kExact) {
    std::array<Node, 2> children{node, node};
    if (prefersPatch(node)) {
      for (const int i : {0, 1}) children[i].patch = cover_[node.patch].children[i];
    } else {
      Children parts;
      node.other->children(node.part, trackOf(node), kInfinity, parts);
      for (const int i : {0, 1}) children[i].part = parts[i];
    }
    const double enough = goal_.cutoff() + precision_.tolerance;
    const Separation first = look(children[0], moment, enough);
    const Separation second = look(children[1], moment, std::min(enough, first.upper));
    const bool turns = second.upper < first.upper;
    if ((turns ? second : first).lower > enough) return;
    node = children[turns ? 1 : 0];
    node.guess = (turns ? second : first).normal;
  }
}

}  // namespace fcl_curves::detail
