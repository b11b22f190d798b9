// Rigid bodies and their motions. _bodies.py has their public faces.

#include "fcl_curves/swept_body.h"
#include "python/bindings.h"
#include "python/long_work.h"
#include "python/shapes.h"

namespace fcl_curves::python {

void bindBodies(py::module_& module) {
  py::class_<RigidMotion>(module, "RigidMotion")
      .def_static("still", &RigidMotion::still)
      .def_static("fixed",
                  [](const CurvePointer& path, const Eigen::Isometry3d& pose) {
                    return RigidMotion::fixed(
                        path, Eigen::Quaterniond(RigidMotion::still(pose).pose(0).linear()));
                  })
      .def_static("along_path", &RigidMotion::alongPath)
      .def_static("with_yaws", &RigidMotion::withYaws)
      .def_static("with_yaw_curve", &RigidMotion::withYawCurve)
      .def_static("with_quaternions", &RigidMotion::withQuaternions)
      .def("path", [](const RigidMotion& motion) { return motion.path(); })
      .def("turn_times", &RigidMotion::turnTimes)
      .def("pose", &RigidMotion::pose);

  py::class_<RigidBody>(module, "RigidBody")
      .def(py::init([](const std::vector<ObjectPointer>& shapes) {
        return withoutGil([copies = copiesOf(shapes)] { return RigidBody(copies); });
      }))
      .def_static("footprint", &RigidBody::footprint)
      .def("shapes", [](const RigidBody& body) { return pointersTo(body.shapes()); })
      .def("sweep", [](const RigidBody& body, const RigidMotion& motion) {
        const auto swept = std::make_shared<SweptBody>(body, motion, unregistered());
        return py::make_tuple(objectOf(swept), RobotMotion(swept->asRobotMotion()));
      });
}

}  // namespace fcl_curves::python
