// The file readers. Names of files arrive as bytes, and what was read leaves as tuples, which
// _readers.py unpacks.

#include "fcl_curves/io.h"
#include "fcl_curves/robot/files.h"
#include "io/map/cloud_file.h"
#include "io/map/grid_file.h"
#include "io/map/map_format.h"
#include "io/map/octomap.h"
#include "io/parsers.h"
#include "io/robot/parsers.h"
#include "python/bindings.h"
#include "python/long_work.h"
#include "python/shapes.h"

namespace fcl_curves::python {
namespace {

using Packages = std::map<std::string, std::string>;
using TrajectoryOptionsTuple = std::tuple<std::string, std::map<std::string, std::string>, bool,
                                          std::optional<double>, std::optional<bool>, bool>;

struct AnyMap {
  const char* kind;
  ObjectPointer object;
  std::vector<std::string> notes;
};

AnyMap anyMapOf(const std::string& file, double point_radius) {
  using io::detail::MapFormat;
  std::string bytes = io::detail::readBytes(file);
  const MapFormat format = io::detail::mapFormatOf(bytes, file);
  if (format == MapFormat::kCloud) {
    const auto [cloud, notes] = io::detail::parseCloud(std::move(bytes), file, point_radius);
    return {"cloud", objectOf(cloud), notes};
  }
  if (point_radius != 0) throw std::invalid_argument("only a point cloud takes a point_radius");
  if (format == MapFormat::kGrid) {
    const io::GridMap map =
        io::detail::parseGridMap(io::detail::decodeText(std::move(bytes), file), file);
    return {"grid", map.object, map.notes};
  }
  const auto [map, notes] = io::detail::parseOctomapFile(bytes, file);
  return {"octomap", objectOf(map), notes};
}

py::tuple readMapFile(const std::string& file, double point_radius) {
  const AnyMap map = withoutGil([&] { return anyMapOf(file, point_radius); });
  return py::make_tuple(map.kind, map.object, textsOf(map.notes));
}

py::tuple readMeshFile(const std::string& file, const Eigen::Vector3d& scale) {
  const io::Mesh mesh = withoutGil([&] { return io::readMesh(file, scale); });
  return py::make_tuple(mesh.vertices, mesh.triangles, textsOf(mesh.notes));
}

// `text` stands for the file's content if it is given.
py::list readTrajectoryFile(const std::string& file, const std::optional<std::string>& text,
                            const TrajectoryOptionsTuple& given) {
  const auto& [columns, select, cubic, speed, z_down, closed] = given;
  io::TrajectoryOptions options{columns, select, io::Interpolation::kLinear, speed, {}, closed};
  if (cubic) options.interpolation = io::Interpolation::kCubic;
  if (z_down) options.frame = *z_down ? io::Axes::kNed : io::Axes::kEnu;
  py::list list;
  for (const io::Trajectory& read : withoutGil([&] {
         return text ? io::detail::parseTrajectories(*text, file, options)
                     : io::readTrajectories(file, options);
       })) {
    const io::Orientations& turns = read.orientations;
    list.append(py::make_tuple(
        textOf(read.id), read.curve, static_cast<int>(read.parameter), read.pieces,
        textOf(read.description), textsOf(read.notes), textOf(read.frame_id),
        py::make_tuple(turns.parameters, turns.yaws, turns.quaternions, turns.yaw_polynomials),
        read));
  }
  return list;
}

// One tuple for each shape: the object, its name and its frame.
py::list shapeTuplesOf(const std::vector<io::SceneObject>& objects) {
  py::list list;
  for (const io::SceneObject& object : objects) {
    for (const ObjectPointer& shape : object.shapes) {
      list.append(py::make_tuple(shape, textOf(object.name), textOf(object.frame)));
    }
  }
  return list;
}

py::tuple readSceneFile(const std::string& file, const Packages& packages) {
  const io::Scene scene = withoutGil([&] { return io::readSceneWithPackages(file, packages); });
  py::list attached;
  for (const io::AttachedObject& held : scene.attached_objects) {
    attached.append(textOf(held.object.name));
  }
  const bool changes_robot =
      !scene.link_padding.empty() || !scene.link_scale.empty() || !scene.joint_poses.empty();
  return py::make_tuple(scene, shapeTuplesOf(scene.objects), attached, changes_robot,
                        textsOf(scene.notes));
}

py::tuple readUrdfFile(const std::string& file, const Packages& packages) {
  std::vector<std::string> notes;
  const Robot robot = withoutGil([&] {
    return io::detail::parseUrdf(io::detail::readText(file, io::detail::kMaxRobotXmlBytes), file,
                                 packages, notes);
  });
  return py::make_tuple(robot, textsOf(notes));
}

py::tuple readJointTrajectoryFile(const std::string& file, const Robot* robot) {
  const JointTrajectory trajectory = withoutGil([&] {
    return robot != nullptr ? io::readJointTrajectoryFor(*robot, file)
                            : io::readJointTrajectory(file);
  });
  py::list points;
  for (const JointTrajectory::Point& point : trajectory.points) {
    points.append(
        py::make_tuple(point.time, point.positions, point.velocities, point.accelerations));
  }
  return py::make_tuple(textsOf(trajectory.joint_names), points);
}

py::tuple robotSceneOf(const Robot& robot, const AllowedCollisions& allowed,
                       const std::vector<io::Scene>& scenes,
                       const std::optional<std::string>& planning_frame) {
  const io::RobotScene placed = planning_frame
                                    ? io::placeRobotInFrame(robot, allowed, scenes, *planning_frame)
                                    : io::placeRobot(robot, allowed, scenes);
  return py::make_tuple(placed.robot, placed.state, placed.allowed, shapeTuplesOf(placed.objects),
                        textsOf(placed.notes));
}

}  // namespace

void bindReaders(py::module_& module) {
  const py::class_<io::Scene> scene(module, "Scene");
  py::class_<io::Trajectory>(module, "Trajectory").def("motion", [](const io::Trajectory& read) {
    std::vector<std::string> notes;
    const RigidMotion motion = io::motionOf(read, &notes);
    return py::make_tuple(motion, textsOf(notes));
  });
  module.def("read_map", readMapFile);
  module.def("read_mesh", readMeshFile);
  module.def("read_trajectories", readTrajectoryFile);
  module.def("read_scene", readSceneFile);
  module.def("read_urdf", readUrdfFile);
  module.def("read_srdf", io::readSrdf);
  module.def("read_joint_trajectory", readJointTrajectoryFile);
  module.def("place_robot", robotSceneOf);
}

}  // namespace fcl_curves::python
