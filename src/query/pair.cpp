#include "query/pair.h"

#include "obstacle/kinds.h"
#include "query/solid_mesh.h"
#include "search/curve_problem.h"
#include "search/general_route.h"
#include "search/pair_problem.h"

namespace fcl_curves::detail {
namespace {

// A shape's shortcut behind virtual calls, so that the search is compiled once for all of those
// that it would not pay to inline.
class AnyShortcut {
 public:
  static constexpr bool kIsTree = false;
  static constexpr bool kIsIterative = false;

  virtual Nearest nearest(const Eigen::Vector3d& p) const = 0;
  virtual double support(const Eigen::Vector3d& n) const = 0;
  virtual std::optional<RoundSide> roundSide() const = 0;
  double magnitude() const { return magnitude_; }

  template <typename Visit>
  void roots(Visit visit) const {
    visit(Part{nullptr, 0});
  }
  const AnyShortcut& primitive(Part /*part*/) const { return *this; }
  static std::intptr_t primitiveId(Part /*part*/) { return -1; }

 protected:
  explicit AnyShortcut(double magnitude) : magnitude_(magnitude) {}
  ~AnyShortcut() = default;

 private:
  double magnitude_;
};

template <typename Primitive>
class ShortcutOf final : public AnyShortcut {
 public:
  explicit ShortcutOf(const Primitive& shape) : AnyShortcut(shape.magnitude()), shape_(shape) {}
  Nearest nearest(const Eigen::Vector3d& p) const override { return shape_.nearest(p); }
  double support(const Eigen::Vector3d& n) const override { return shape_.support(n); }
  std::optional<RoundSide> roundSide() const override {
    if constexpr (kMayBeRound<Primitive>) return shape_.roundSide();
    return std::nullopt;
  }

 private:
  const Primitive& shape_;
};

// False, with nothing done, if the kind has no shortcut that is exact.
template <typename Kind>
bool searchByShortcut(const Pair& pair, const FrameChange& frame, Goal& goal,
                      const Target& target) {
  using Primitive = PrimitiveOf<Kind>;
  if constexpr (!kHasShortcut<Primitive> || Primitive::kIsIterative) {
    return false;
  } else {
    Kind kind(pair.obstacle, pair.options.unknown_space);
    if constexpr (Kind::kIsTree || Primitive::kIsInlined) {
      searchObstacle(pair.tube, frame, kind, goal, target);
    } else {
      const ShortcutOf<Primitive> shortcut(kind.primitive({}));
      searchObstacle<const AnyShortcut>(pair.tube, frame, shortcut, goal, target);
    }
    return true;
  }
}

// A skewed pose has no frame of its own to measure in. Its search runs along the world's axes,
// about the obstacle's origin.
struct SkewedFrames {
  explicit SkewedFrames(const fcl::Transform3d& X_WO)
      : X_WS(Eigen::Translation3d(X_WO.translation())), X_SO(X_WO) {
    X_SO.translation().setZero();
  }

  fcl::Transform3d X_WS;  ///< S: the frame of the search.
  fcl::Transform3d X_SO;
};

void searchSkewed(const Pair& pair, Goal& goal, const Target& target) {
  const SkewedFrames frames(pair.X_WO);
  const FrameChange frame(pair.X_WC, frames.X_WS);
  if (const CurveGeometry* const other = asCurve(&pair.obstacle)) {
    const FrameChange other_frame(pair.X_WO, frames.X_WS);
    return searchCurvePair(pair.tube, frame, wholeTube(*other), other_frame, goal, target);
  }
  const auto obstacle = makePosed(pair.obstacle, {frames.X_SO, pair.options});
  searchGeneralRoute(pair.tube, frame, *obstacle, goal, target);
}

void searchSurface(const Pair& pair, Goal& goal, const Target& target) {
  const FrameChange frame(pair.X_WC, pair.X_WO);
  if (frame.isSkewed()) return searchSkewed(pair, goal, target);
  if (const CurveGeometry* const other = asCurve(&pair.obstacle)) {
    return searchCurvePair(pair.tube, frame, wholeTube(*other), FrameChange(), goal, target);
  }
  const auto by_shortcut = [&](auto tag) {
    return searchByShortcut<typename decltype(tag)::Type>(pair, frame, goal, target);
  };
  if (pair.options.shortcuts && visitKind(pair.obstacle, by_shortcut)) return;
  const auto obstacle = makePosed(pair.obstacle, {fcl::Transform3d::Identity(), pair.options});
  searchGeneralRoute(pair.tube, frame, *obstacle, goal, target);
}

}  // namespace

const CurveGeometry& requireCurve(const fcl::CollisionObjectd& object) {
  const CurveGeometry* const curve = asCurve(object.collisionGeometry().get());
  if (curve == nullptr) refuse("fcl_curves", "the object to check does not hold a CurveGeometry");
  return *curve;
}

void Pair::search(Goal& goal, const Target& target) const {
  if (options.solid_meshes && target.only == nullptr && isMesh(obstacle)) {
    searchMeshInterior(*this, goal, target);
    if (goal.isAnswered()) return;
  }
  searchSurface(*this, goal, target);
}

Witness Pair::witness(const Candidate& candidate) const {
  const bool is_skewed = distortionOf(X_WO) > kRigidDistortion;
  const auto inWorld = [&](const Eigen::Vector3d& v) -> Eigen::Vector3d {
    return is_skewed ? v : X_WO.linear() * v;
  };
  Witness witness;
  const Eigen::Vector3d on_obstacle = candidate.center - candidate.distance * candidate.normal;
  witness.primitive = contactId(obstacle, candidate.primitive,
                                is_skewed ? X_WO.linear().inverse() * on_obstacle : on_obstacle);
  witness.t = candidate.t;
  witness.other_t = candidate.other_t;
  witness.normal = -inWorld(candidate.normal).normalized();
  witness.point = inWorld(candidate.center) + X_WO.translation() + tube.radius * witness.normal;
  witness.other_point = inWorld(on_obstacle) + X_WO.translation();
  return witness;
}

std::optional<Eigen::AlignedBox3d> Pair::boxOf(Part part) const {
  Eigen::AlignedBox3d box;
  if (isTree(obstacle)) {
    const auto tree = makePosed(obstacle, {X_WO, options, {X_WO.translation(), kHuge}});
    if (tree->info(part).fit != Fit::kExact) return std::nullopt;
    box = tree->convexSet(part).bounds();
  } else {
    // It is empty until a CollisionObject has been made, and endless for a plane.
    const fcl::AABBd& own = obstacle.aabb_local;
    if (!isFinite(own.min_) || !isFinite(own.max_)) return std::nullopt;
    box = ConvexSet::box(own.min_, own.max_).placed(Placement::of(X_WO), 0).bounds();
  }
  // Half-spaces of unknown space are too large to have a centre.
  return isFinite(Eigen::Vector3d(box.sizes())) ? std::optional(box) : std::nullopt;
}

void searchAgainstOrigin(const Tube& tube, Goal& goal) {
  static const fcl::Sphered point(0);
  Shape<Sphere> origin(point, UnknownSpace::kFree);
  searchObstacle(tube, FrameChange(), origin, goal, Target());
}

}  // namespace fcl_curves::detail
