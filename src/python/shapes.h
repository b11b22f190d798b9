#pragma once

// Obstacles as the module holds them. Python can change neither a shape nor a set of obstacles that
// a query is reading, so queries run without the GIL and without locks.

#include <optional>
#include <unordered_map>

#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/world.h"
#include "python/conversions.h"

namespace fcl_curves::python {

using Object = fcl::CollisionObjectd;
using ObjectPointer = std::shared_ptr<Object>;

/// Each object with the Python Shape that stands for it.
using ShapeList = std::vector<std::pair<ObjectPointer, py::object>>;

/// Obstacles that keep their objects alive. It must be destroyed with the GIL held.
class ShapeSet {
 public:
  /// Preparing a World pays off for more than one query.
  ShapeSet(const ShapeList& shapes, bool prepare);

  const Obstacles& obstacles() const { return world_ ? *world_ : listed_; }
  /// None for an object that is not among these.
  py::object shapeOf(const Object* object) const;
  py::list shapes() const;

  /// For a prepared set. If adding throws, nothing has changed.
  void change(const ShapeList& added, const ShapeList& removed);

 private:
  std::unordered_map<const Object*, ShapeList::value_type> owners_;
  Obstacles listed_;
  std::optional<World> world_;
};

/// The handle in Python's World. A change copies the set if a query or a batch's results share it.
struct WorldHandle {
  std::shared_ptr<ShapeSet> set;
};

inline ObjectPointer objectOf(const std::shared_ptr<fcl::CollisionGeometryd>& geometry) {
  return std::make_shared<Object>(geometry);
}

/// Python never calls FCL itself, so nothing is registered with it.
inline GeometryOptions unregistered() {
  GeometryOptions options;
  options.register_with_fcl = false;
  return options;
}

inline std::shared_ptr<CurveGeometry> tubeOf(CurvePointer curve, double radius) {
  return std::make_shared<CurveGeometry>(std::move(curve), radius, unregistered());
}

std::vector<Object> copiesOf(const std::vector<ObjectPointer>& objects);
std::vector<ObjectPointer> pointersTo(const std::vector<Object>& objects);

}  // namespace fcl_curves::python
