#pragma once

#include "math/quad.h"
#include "obstacle/convex_set.h"
#include "obstacle/primitive.h"

// A bounding-volume hierarchy behind virtual calls, in the frame of a search. It is how a moving
// body sees an obstacle of any kind, a whole world, and another body.

namespace fcl_curves::detail {

/// All points within `radius` of a segment.
struct SweptSphere {
  Eigen::Vector3d start;
  Eigen::Vector3d end;
  double radius;
};

/// How closely a part's convex set fits its geometry.
enum class Fit {
  kLoose,  ///< It is only a box around the geometry, or there is none;
  kHull,   ///< it is the geometry's convex hull;
  kExact,  ///< or it is the geometry itself. Only such a part can witness a violation.
};

/// One object serves one search.
class Hierarchy {
 public:
  struct PartInfo {
    Fit fit;
    int owner;  ///< The obstacle or the link's shape that it is a part of; -1 for several.
    std::intptr_t primitive;  ///< Its number in FCL's contacts.
  };

  /// Parts that together cover another. They may be those of a hierarchy inside this one.
  struct Branches {
    Hierarchy* hierarchy;
    int count;
    Children parts;
  };

  virtual ~Hierarchy() = default;

  virtual PartInfo info(Part part) = 0;

  /// For a part that is not loose. It is valid until the next call.
  virtual const ConvexSet& convexSet(Part part) = 0;

  /// For a loose part: a box that fits it closely, if it has one. It is valid until the next call.
  virtual const ConvexSet* closeBox(Part /*part*/) { return nullptr; }

  /// At most the distance from each of the first `count` spheres to its part, or at most zero if
  /// they meet. The spheres' own rounding is not included.
  virtual Four<double> lowerBounds(const Four<Part>& parts, const Four<SweptSphere>& spheres,
                                   int count) = 0;

  /// Whether a part that is not exact should be opened before something of this radius is.
  virtual bool isLargerThan(Part part, double radius) = 0;

  /// Opens a part that is not exact. It may leave out what is over `reach` from the sphere.
  virtual Branches open(Part part, const SweptSphere& sphere, double reach) = 0;

  /// Whether it may hold so many small parts that a link is best cut down to their size.
  virtual bool hasSmallParts() const { return false; }
};

/// Hierarchy::lowerBounds for one convex set.
inline double lowerBound(const SweptSphere& sphere, const ConvexSet& set) {
  return segmentBound(sphere.start, sphere.end, set) - sphere.radius - set.roundingError();
}

}  // namespace fcl_curves::detail
