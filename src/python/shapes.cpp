#include "python/shapes.h"

#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/capsule.h>
#include <fcl/geometry/shape/cone.h>
#include <fcl/geometry/shape/convex.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/ellipsoid.h>
#include <fcl/geometry/shape/halfspace.h>
#include <fcl/geometry/shape/plane.h>
#include <fcl/geometry/shape/sphere.h>

#include "fcl_curves/convex_polygon.h"
#include "fcl_curves/io/mesh.h"
#include "fcl_curves/occupancy_grid.h"
#include "fcl_curves/point_cloud.h"
#include "math/placement.h"
#include "math/require.h"
#include "python/bindings.h"
#include "python/long_work.h"

namespace fcl_curves::python {
namespace {

std::vector<const Object*> addressesOf(const ShapeList& shapes) {
  std::vector<const Object*> addresses;
  addresses.reserve(shapes.size());
  for (const auto& shape : shapes) addresses.push_back(shape.first.get());
  return addresses;
}

// Making a World refuses a size that makes no sense now, instead of at the first query.
template <typename Geometry, typename... Sizes>
ObjectPointer checkedShape(Sizes... sizes) {
  ObjectPointer object = objectOf(std::make_shared<Geometry>(sizes...));
  const World check(*object);
  return object;
}

// FCL replaces a normal that it cannot normalise by the x axis.
template <typename Geometry>
ObjectPointer boundedByPlane(const Eigen::Vector3d& normal, double offset) {
  detail::requirePositive("plane", "the length of the normal", normal.norm());
  return checkedShape<Geometry>(normal, offset);
}

using Triangles = decltype(io::Mesh::triangles);

Triangles trianglesOf(const char* who, py::handle given, std::size_t vertex_count) {
  const Numbers indices = numbersOf(given);
  if (indices.size() == 0) return {};
  if (indices.ndim() != 2 || indices.shape(1) != 3) refuseShape(indices, "rows of 3 indices");
  Triangles triangles(indices.shape(0));
  for (py::ssize_t i = 0; i < indices.size(); ++i) {
    const double index = indices.data()[i];
    if (!(index >= 0 && index < static_cast<double>(vertex_count) && index == std::floor(index))) {
      detail::refuseValue(who, "a triangle's index", index, "that of a vertex");
    }
    triangles[i / 3][i % 3] = static_cast<std::size_t>(index);
  }
  return triangles;
}

ObjectPointer meshOf(const std::vector<Eigen::Vector3d>& vertices, py::handle triangles) {
  const io::Mesh mesh{vertices, trianglesOf("Mesh", triangles, vertices.size())};
  return withoutGil([&] { return objectOf(io::makeMeshGeometry(mesh)); });
}

ObjectPointer convexOf(const std::vector<Eigen::Vector3d>& vertices, py::handle given) {
  if (vertices.empty()) detail::refuse("Convex", "there are no vertices");
  const Triangles triangles = trianglesOf("Convex", given, vertices.size());
  const auto faces = std::make_shared<std::vector<int>>();
  for (const auto& triangle : triangles) {
    faces->push_back(3);
    faces->insert(faces->end(), triangle.begin(), triangle.end());
  }
  return checkedShape<fcl::Convexd>(std::make_shared<const std::vector<Eigen::Vector3d>>(vertices),
                                    static_cast<int>(triangles.size()), faces);
}

ObjectPointer gridOf(py::handle occupancy, double resolution, int free, int occupied) {
  const Numbers values = numbersOf(occupancy);
  if (values.ndim() != 2) refuseShape(values, "rows of cells");
  std::vector<std::int8_t> cells(values.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const double value = values.data()[i];
    if (!(value >= -1 && value <= 100 && value == std::floor(value))) {
      detail::refuseValue("OccupancyGrid", "a cell", value, "a whole per cent, or -1");
    }
    cells[i] = static_cast<std::int8_t>(value);
  }
  return objectOf(std::make_shared<OccupancyGrid>(values.shape(1), values.shape(0), resolution,
                                                  cells, OccupancyThresholds{free, occupied}));
}

ObjectPointer cloudOf(std::vector<Eigen::Vector3d> points, py::handle radius) {
  const Numbers radii = numbersOf(radius);
  if (radii.ndim() > 1) refuseShape(radii, "one radius, or one for each point");
  std::vector<double> list(radii.data(), radii.data() + radii.size());
  const bool is_shared = radii.ndim() == 0;
  return withoutGil([&] {
    return objectOf(is_shared ? std::make_shared<PointCloud>(std::move(points), list[0])
                              : std::make_shared<PointCloud>(std::move(points), std::move(list)));
  });
}

// A copy, since a new object would write to the geometry's box while other threads read it.
ObjectPointer movedObject(const Object& object, const Eigen::Isometry3d& motion) {
  detail::distortionOf(motion);
  auto moved = std::make_shared<Object>(object);
  moved->setTransform(motion * object.getTransform());
  moved->computeAABB();
  return moved;
}

}  // namespace

ShapeSet::ShapeSet(const ShapeList& shapes, bool prepare)
    : listed_(prepare ? std::vector<const Object*>() : addressesOf(shapes)) {
  for (const auto& shape : shapes) owners_.emplace(shape.first.get(), shape);
  if (prepare) world_ = withoutGil([all = addressesOf(shapes)] { return World(all); });
}

py::object ShapeSet::shapeOf(const Object* object) const {
  const auto found = owners_.find(object);
  return found != owners_.end() ? found->second.second : py::none();
}

py::list ShapeSet::shapes() const {
  py::list list;
  for (const Object* object : obstacles().objects()) list.append(shapeOf(object));
  return list;
}

void ShapeSet::change(const ShapeList& added, const ShapeList& removed) {
  if (!world_) throw std::logic_error("only a prepared world can be changed");
  world_->update(addressesOf(added));
  for (const auto& shape : added) owners_.emplace(shape.first.get(), shape);
  if (removed.empty()) return;
  world_->remove(addressesOf(removed));
  for (const auto& shape : removed) owners_.erase(shape.first.get());
}

std::vector<Object> copiesOf(const std::vector<ObjectPointer>& objects) {
  std::vector<Object> copies;
  copies.reserve(objects.size());
  for (const ObjectPointer& object : objects) {
    if (!object) throw py::value_error("a shape is None");
    copies.push_back(*object);
  }
  return copies;
}

std::vector<ObjectPointer> pointersTo(const std::vector<Object>& objects) {
  std::vector<ObjectPointer> pointers;
  pointers.reserve(objects.size());
  for (const Object& object : objects) pointers.push_back(std::make_shared<Object>(object));
  return pointers;
}

void bindShapes(py::module_& module) {
  py::class_<Object, ObjectPointer>(module, "Object")
      .def("pose", [](const Object& object) { return object.getTransform(); })
      .def("moved", movedObject);

  module.def("box", checkedShape<fcl::Boxd, double, double, double>);
  module.def("ellipsoid", checkedShape<fcl::Ellipsoidd, double, double, double>);
  module.def("sphere", checkedShape<fcl::Sphered, double>);
  module.def("capsule", checkedShape<fcl::Capsuled, double, double>);
  module.def("cylinder", checkedShape<fcl::Cylinderd, double, double>);
  module.def("cone", checkedShape<fcl::Coned, double, double>);
  module.def("plane", boundedByPlane<fcl::Planed>);
  module.def("halfspace", boundedByPlane<fcl::Halfspaced>);
  module.def("convex_polygon", checkedShape<ConvexPolygon, std::vector<Eigen::Vector2d>>);
  module.def("convex", convexOf);
  module.def("mesh", meshOf);
  module.def("occupancy_grid", gridOf);
  module.def("point_cloud", cloudOf);
  module.def("tube", [](const CurvePointer& curve, double radius) {
    return objectOf(tubeOf(curve, radius));
  });

  py::class_<WorldHandle>(module, "World")
      .def(py::init([](const ShapeList& shapes, bool prepare) {
        return WorldHandle{std::make_shared<ShapeSet>(shapes, prepare)};
      }))
      .def("shapes", [](const WorldHandle& world) { return std::shared_ptr(world.set)->shapes(); })
      .def("change", [](WorldHandle& world, const ShapeList& added, const ShapeList& removed) {
        if (world.set.use_count() > 1) world.set = std::make_shared<ShapeSet>(*world.set);
        world.set->change(added, removed);
      });
}

}  // namespace fcl_curves::python
