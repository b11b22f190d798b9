#pragma once

#include "obstacle/box_bounds.h"
#include "obstacle/hierarchy.h"
#include "obstacle/shape.h"

// An obstacle of any kind at a pose, seen from outside its own frame. Moving bodies take every
// mesh, map and plane this way. For a curve it is the general route: FCL's solver gives the nearest
// points, support planes certify them, and the pose may be skewed.

namespace fcl_curves::detail {

/// All vectors in the public functions are in the outer frame W.
class PosedObstacle : public Hierarchy {
 public:
  struct Setting {
    const fcl::Transform3d& X_WO;
    ObstacleOptions options;
    Region region = {};  ///< For convexSet().
    int owner = -1;      ///< For info().
  };

  /// The topmost parts.
  virtual Branches roots() = 0;

  const ConvexSet& convexSet(Part part) final;
  const ConvexSet* closeBox(Part part) final;
  Four<double> lowerBounds(const Four<Part>& parts, const Four<SweptSphere>& spheres,
                           int count) final;
  bool isLargerThan(Part part, double radius) final;
  Branches open(Part part, const SweptSphere& sphere, double reach) final;

  /// As lowerBounds(), but at most the signed distance too.
  Four<double> signedLowerBounds(const Four<Part>& parts, const Four<SweptSphere>& spheres,
                                 int count);

  /// Those of primitive.h, for an exact part. They need three times the rounding error of an Arc.
  /// A verdict hangs on whether the distance exceeds `critical`.
  Nearest nearest(Part part, const Eigen::Vector3d& p, double critical);
  double support(Part part, const Eigen::Vector3d& n);
  double magnitude(Part part);

 protected:
  explicit PosedObstacle(const Setting& setting);

  /// Nearest points in the own frame for a primitive that has no shortcut.
  Nearest nearestByGjk(Part part, const Eigen::Vector3d& p_O);

  int owner() const { return owner_; }

 private:
  // The kind's functions, in its own frame.
  virtual Four<double> ownLowerBounds(const Four<Part>& parts, const Four<Arc*>& arcs) = 0;
  virtual bool ownOutweighs(Part part, const Arc& arc) = 0;
  virtual int ownChildren(Part part, const Arc& arc, double reach, Children& near) = 0;
  virtual ConvexSet ownConvexSet(Part part, const Region& region) = 0;
  virtual std::optional<ConvexSet> ownCloseBox(Part part) = 0;
  virtual std::optional<Eigen::Vector3d> ownFclNearest(Part part, const Eigen::Vector3d& p,
                                                       fcl::GJKSolverType solver) = 0;
  virtual bool hasShortcut() const = 0;
  virtual Nearest ownNearest(Part part, const Eigen::Vector3d& p) = 0;
  virtual double ownSupport(Part part, const Eigen::Vector3d& n) = 0;
  virtual double ownMagnitude(Part part) = 0;

  Eigen::Vector3d inOwnFrame(const Eigen::Vector3d& p_W) const {
    return R_OW_ * (p_W - X_WO_.translation);
  }
  Arc arcOf(const SweptSphere& sphere) const;
  std::optional<Nearest> nearestByFcl(Part part, const Eigen::Vector3d& p_O, double critical);

  Placement X_WO_;
  double distortion_;
  Eigen::Matrix3d R_OW_;
  ObstacleOptions options_;
  Region region_;
  int owner_;
  ConvexSet leaf_;
};

template <typename Kind, typename = void>
inline constexpr bool kHasCloseBoxes = false;
template <typename Kind>
inline constexpr bool kHasCloseBoxes<Kind, std::void_t<decltype(&Kind::closeBox)>> = true;

/// A PosedObstacle of one kind; see primitive.h.
template <typename Kind>
class Posed final : public PosedObstacle {
 public:
  Posed(const fcl::CollisionGeometryd& geometry, const Setting& setting)
      : PosedObstacle(setting), kind_(geometry, setting.options.unknown_space) {}

  Branches roots() override {
    Branches top{this, 0, {}};
    kind_.roots([&](Part part) { top.parts[top.count++] = part; });
    return top;
  }

  PartInfo info(Part part) override {
    if constexpr (Kind::kIsTree) {
      if (!kind_.isPrimitive(part)) return {Fit::kLoose, owner(), -1};
    }
    return {Fit::kExact, owner(), kind_.primitiveId(part)};
  }

  bool hasSmallParts() const override { return Kind::kIsTree; }

 private:
  static constexpr bool kShortcut = kHasShortcut<PrimitiveOf<Kind>>;

  FCL_CURVES_INLINE Four<double> treeBounds(const Four<Part>& parts, const Four<Arc*>& arcs) {
    const Quad bounds = kind_.lowerBounds(parts, arcs);
    return {bounds.lanes[0], bounds.lanes[1], bounds.lanes[2], bounds.lanes[3]};
  }
  FCL_CURVES_FLATTEN FCL_CURVES_AVX2 Four<double> treeBoundsOnAvx2(const Four<Part>& parts,
                                                                   const Four<Arc*>& arcs) {
    return treeBounds(parts, arcs);
  }

  Four<double> ownLowerBounds([[maybe_unused]] const Four<Part>& parts,
                              [[maybe_unused]] const Four<Arc*>& arcs) override {
    if constexpr (Kind::kIsTree) {
      static const bool avx2 = useAvx2();
      return avx2 ? treeBoundsOnAvx2(parts, arcs) : treeBounds(parts, arcs);
    }
    return fourOf(-kInfinity);
  }

  bool ownOutweighs([[maybe_unused]] Part part, [[maybe_unused]] const Arc& arc) override {
    if constexpr (Kind::kIsTree) return kind_.outweighs(part, arc);
    return false;
  }

  int ownChildren([[maybe_unused]] Part part, [[maybe_unused]] const Arc& arc,
                  [[maybe_unused]] double reach, [[maybe_unused]] Children& near) override {
    if constexpr (Kind::kIsTree) return kind_.children(part, arc, reach, near);
    return 0;
  }

  ConvexSet ownConvexSet(Part part, const Region& region) override {
    return kind_.convexSet(part, region);
  }

  std::optional<ConvexSet> ownCloseBox([[maybe_unused]] Part part) override {
    if constexpr (kHasCloseBoxes<Kind>) return kind_.closeBox(part);
    return std::nullopt;
  }

  std::optional<Eigen::Vector3d> ownFclNearest(Part part, const Eigen::Vector3d& p,
                                               fcl::GJKSolverType solver) override {
    return kind_.fclNearest(part, p, solver);
  }

  bool hasShortcut() const override { return kShortcut; }

  Nearest ownNearest(Part part, const Eigen::Vector3d& p) override {
    if constexpr (kShortcut) return kind_.primitive(part).nearest(p);
    return nearestByGjk(part, p);
  }

  double ownSupport(Part part, const Eigen::Vector3d& n) override {
    if constexpr (kShortcut) return kind_.primitive(part).support(n);
    const ConvexSet set = kind_.convexSet(part, {});
    return n.dot(set.extreme(n)) + set.pad * n.norm();
  }

  double ownMagnitude(Part part) override {
    if constexpr (kShortcut) return kind_.primitive(part).magnitude();
    return kind_.convexSet(part, {}).roundingError() / (8 * kEps);
  }

  Kind kind_;
};

}  // namespace fcl_curves::detail
