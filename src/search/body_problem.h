#pragma once

#include <functional>

#include "obstacle/gjk.h"
#include "obstacle/sphere_tree.h"
#include "search/branch_and_bound.h"
#include "search/timeline.h"

// Moving rigid bodies against obstacles and against each other, as a Problem for branchAndBound.
//
// A node pairs a node of one body's sphere tree with a part of something else, during a span of
// time. It is bounded by the sweep of the sphere, and if that does not settle it, by the hull of
// the convex set at both ends of the span. Branching cuts the time, the sphere or the other part.

namespace fcl_curves::detail {

class BodyProblem {
 public:
  struct Node {
    Timeline::Sweep* sweep;
    const SphereNode* sphere;
    Hierarchy* other;
    Part part;
    /// For two bodies that have only been compared in the world so far: the second. Otherwise 0.
    int other_body;
    bool is_vetted;         ///< Whether all of the pair is known not to be allowed to touch.
    Eigen::Vector3d guess;  ///< The direction that last separated the two best.
  };

  /// A tree on a body, to be checked against the obstacles or against a tree on another body.
  struct Root {
    int body;
    const SphereNode* top;
    int other_body = 0;
    const SphereNode* other_top = nullptr;
  };

  struct Setting {
    const std::vector<Root>& roots;
    Hierarchy& world;
    const std::vector<Part>& world_roots;
    /// Whether a body's shape may touch an obstacle.
    const std::function<bool(int shape, int obstacle)>& may_touch;
    double tolerance;
    double rounding_error;  ///< In all that concerns the bodies.
    double self_bonus;      ///< Added to the clearance between bodies, for a margin of their own.
    int world_frame;        ///< The body that carries the obstacles: 0, unless they move.
  };

  BodyProblem(const Setting& setting, Timeline& timeline, Goal& goal)
      : setting_(setting), timeline_(timeline), goal_(goal) {}

  void start(Frontier<Node>& frontier);
  bool branch(const Bound& bound, const Node& node, Frontier<Node>& frontier);
  static Ceiling ceiling(const Node& /*node*/) { return {}; }

 private:
  /// The body at one instant.
  struct Instant {
    double t;
    const Placement& pose;   ///< Of the body, in the frame of the search.
    const Placement& frame;  ///< Of that frame, in the world.
  };

  double bonusOf(const Node& node) const {
    return node.other == &bodies_ ? setting_.self_bonus : 0;
  }
  SweptSphere sweptCenter(const Timeline::Sweep& sweep, const SphereNode& sphere) const;
  void openBodyPair(const Root& root, Frontier<Node>& frontier);
  void open(double known, Node* nodes, int count, Frontier<Node>& frontier);
  void tighten(Bound& bound, Node& node, const ConvexSet& other) const;
  static const ConvexSet* closeBoxOf(const Node& node);

  bool branchLoose(double known, const Node& node, bool other_is_loose, Frontier<Node>& frontier);
  bool branchBoxed(const Bound& bound, const Node& node, const ConvexSet& box,
                   Frontier<Node>& frontier);
  bool cutTime(double known, const Node& node, Frontier<Node>& frontier);
  void cutSphere(double known, const Node& node, Frontier<Node>& frontier);
  void cutOther(double known, const Node& node, Frontier<Node>& frontier);
  static bool prefersSphere(const Node& node);

  Separation separateAt(const Node& node, const Instant& instant, double enough);
  void descend(Node node, const Instant& instant);

  const Setting& setting_;
  Timeline& timeline_;
  Goal& goal_;
  SphereHierarchy bodies_;
};

}  // namespace fcl_curves::detail
