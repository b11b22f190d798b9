#include "search/general_route.h"

#include "search/curve_problem.h"

namespace fcl_curves::detail {
namespace {

// Gives a PosedObstacle the form of obstacle/primitive.h.
class GeneralObstacle {
 public:
  static constexpr bool kIsTree = true;

  struct Primitive {
    static constexpr bool kIsIterative = true;

    PosedObstacle& obstacle;
    Part part;
    double critical;

    Nearest nearest(const Eigen::Vector3d& p) const { return obstacle.nearest(part, p, critical); }
    double support(const Eigen::Vector3d& n) const { return obstacle.support(part, n); }
    double magnitude() const { return obstacle.magnitude(part); }
  };

  GeneralObstacle(PosedObstacle& obstacle, double critical)
      : obstacle_(obstacle), critical_(critical) {}

  template <typename Visit>
  void roots(Visit visit) {
    const Hierarchy::Branches top = obstacle_.roots();
    for (int i = 0; i < top.count; ++i) visit(top.parts[i]);
  }

  bool isPrimitive(Part part) { return obstacle_.info(part).fit == Fit::kExact; }
  Primitive primitive(Part part) { return {obstacle_, part, critical_}; }
  std::intptr_t primitiveId(Part part) { return obstacle_.info(part).primitive; }

  FCL_CURVES_INLINE Quad lowerBounds(const Four<Part>& parts, const Four<Arc*>& arcs) {
    const Four<double> bounds = obstacle_.signedLowerBounds(
        parts, {sphereOf(*arcs[0]), sphereOf(*arcs[1]), sphereOf(*arcs[2]), sphereOf(*arcs[3])}, 4);
    return Lanes{bounds[0], bounds[1], bounds[2], bounds[3]};
  }

  bool outweighs(Part part, const Arc& arc) {
    return obstacle_.isLargerThan(part, 2 * arc.deviation() + 0.2 * arc.chord().norm());
  }

  int children(Part part, const Arc& arc, double reach, Children& near) {
    const Hierarchy::Branches branches = obstacle_.open(part, sphereOf(arc), reach);
    std::copy_n(branches.parts.begin(), branches.count, near.begin());
    return branches.count;
  }

 private:
  static SweptSphere sphereOf(const Arc& arc) {
    return {arc.start, arc.end, arc.deviation() * (1 + 4 * kEps) + arc.rounding_error};
  }

  PosedObstacle& obstacle_;
  double critical_;
};

}  // namespace

void searchGeneralRoute(const Tube& tube, const FrameChange& frame, PosedObstacle& obstacle,
                        Goal& goal, const Target& target) {
  GeneralObstacle general(obstacle, tube.radius + goal.margin());
  CurveProblem<GeneralObstacle> problem(goal, tube, frame, general, target);
  branchAndBound(problem, goal);
}

}  // namespace fcl_curves::detail
