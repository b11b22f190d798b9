#include <cstdlib>
#include <filesystem>
#include <sstream>

#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/sphere.h>
#include <urdf_parser/urdf_parser.h>

#include "fcl_curves/io/mesh.h"
#include "io/robot/parsers.h"
#include "io/robot/robot_xml.h"

namespace fcl_curves::io {
namespace detail {
namespace {

namespace fs = std::filesystem;

using Packages = std::map<std::string, std::string>;

bool isPresent(const fs::path& path) {
  std::error_code error;
  return fs::is_regular_file(path, error);
}

std::vector<fs::path> searchPath(const char* variable) {
  const char* value = std::getenv(variable);
  std::istringstream list(value == nullptr ? "" : value);
  std::vector<fs::path> folders;
  for (std::string folder; std::getline(list, folder, ':');) {
    if (!folder.empty()) folders.emplace_back(folder);
  }
  return folders;
}

// The folders that may be a package, the likeliest first.
std::vector<fs::path> packageFolders(const std::string& package, const std::string& urdf) {
  std::vector<fs::path> folders;
  const auto consider = [&](const fs::path& folder) {
    if (folder.filename() == package || packageName(folder / "package.xml") == package) {
      folders.push_back(folder);
    }
    folders.push_back(folder / package);
  };
  std::error_code error;
  for (fs::path folder = fs::absolute(urdf, error).lexically_normal();
       folder.has_relative_path();) {
    folder = folder.parent_path();
    consider(folder);
  }
  for (const fs::path& folder : searchPath("ROS_PACKAGE_PATH")) consider(folder);
  for (const fs::path& prefix : searchPath("AMENT_PREFIX_PATH")) consider(prefix / "share");
  return folders;
}

std::string meshPath(const std::string& address, const Packages& packages, const Place& place) {
  constexpr std::string_view kPackage = "package://";
  constexpr std::string_view kFile = "file://";
  if (!startsWith(address, kPackage)) {
    const std::string name = startsWith(address, kFile) ? address.substr(kFile.size()) : address;
    if (name.find("://") != std::string::npos) {
      place.fail("only package://, file:// and plain paths are supported");
    }
    const fs::path path = fs::path(*place.file).parent_path() / name;
    if (!isPresent(path)) place.fail("there is no file " + path.string());
    return path;
  }
  const std::size_t slash = address.find('/', kPackage.size());
  const std::size_t rest = address.find_first_not_of('/', slash);
  if (rest == std::string::npos) place.fail("it names no file in the package");
  const std::string package = address.substr(kPackage.size(), slash - kPackage.size());
  const fs::path inside = address.substr(rest);
  if (const auto given = packages.find(package); given != packages.end()) {
    const fs::path path = given->second / inside;
    if (!isPresent(path)) place.fail("there is no file " + path.string());
    return path;
  }
  for (const fs::path& folder : packageFolders(package, *place.file)) {
    if (isPresent(folder / inside)) return folder / inside;
  }
  place.fail("no package " + quote(package) +
             " with that file is near the URDF, in ROS_PACKAGE_PATH or in AMENT_PREFIX_PATH; "
             "name its folder, on the command line with --package NAME=DIR");
}

Eigen::Vector3d toEigen(const urdf::Vector3& v) { return {v.x, v.y, v.z}; }

fcl::Transform3d toEigen(const urdf::Pose& pose) {
  const urdf::Rotation& q = pose.rotation;
  return Eigen::Translation3d(toEigen(pose.position)) * Eigen::Quaterniond(q.w, q.x, q.y, q.z);
}

std::shared_ptr<fcl::CollisionGeometryd> toFcl(const urdf::Geometry& geometry,
                                               const std::string& link, const Packages& packages,
                                               const Place& place) {
  const auto size = [&](double value) {
    if (value < 0) place.fail("link " + quote(link) + ": a shape has a negative size");
    return value;
  };
  if (const auto* sphere = dynamic_cast<const urdf::Sphere*>(&geometry)) {
    return std::make_shared<fcl::Sphered>(size(sphere->radius));
  }
  if (const auto* box = dynamic_cast<const urdf::Box*>(&geometry)) {
    return std::make_shared<fcl::Boxd>(size(box->dim.x), size(box->dim.y), size(box->dim.z));
  }
  if (const auto* cylinder = dynamic_cast<const urdf::Cylinder*>(&geometry)) {
    return std::make_shared<fcl::Cylinderd>(size(cylinder->radius), size(cylinder->length));
  }
  const auto& mesh = dynamic_cast<const urdf::Mesh&>(geometry);
  try {
    return makeMeshGeometry(
        readMesh(meshPath(mesh.filename, packages, place), toEigen(mesh.scale)));
  } catch (const std::exception& error) {
    // An error at this very place would name it twice.
    const std::string here = ReadError(*place.file, place.line, "").what();
    const std::string_view cause = error.what();
    place.fail("link " + quote(link) + ": cannot load the mesh '" + mesh.filename +
               "': " + std::string(cause.substr(startsWith(cause, here) ? here.size() : 0)));
  }
}

Joint toJoint(const urdf::Joint& from) {
  Joint joint;
  joint.name = from.name;
  joint.origin = toEigen(from.parent_to_joint_origin_transform);
  if (from.type == urdf::Joint::FIXED) return joint;
  joint.type = from.type == urdf::Joint::REVOLUTE    ? Joint::Type::kRevolute
               : from.type == urdf::Joint::PRISMATIC ? Joint::Type::kPrismatic
                                                     : Joint::Type::kContinuous;
  joint.axis = toEigen(from.axis);
  if (from.limits && joint.type != Joint::Type::kContinuous) {
    joint.limits = {from.limits->lower, from.limits->upper};
  }
  if (from.limits && from.limits->velocity > 0) joint.max_velocity = from.limits->velocity;
  if (from.mimic) {
    joint.mimic = {from.mimic->joint_name, from.mimic->multiplier, from.mimic->offset};
  }
  return joint;
}

}  // namespace

Robot parseUrdf(const std::string& text, const std::string& file, const Packages& packages) {
  const CheckedUrdf checked = checkUrdf(text, file);
  const urdf::ModelInterfaceSharedPtr model = urdf::parseURDF(checked.xml);
  if (!model) throw ReadError(file, 0, "urdfdom cannot parse this robot");

  std::vector<Link> links;
  bool has_shapes = false;
  for (std::vector<urdf::LinkConstSharedPtr> stack{model->getRoot()}; !stack.empty();) {
    const urdf::LinkConstSharedPtr from = stack.back();
    stack.pop_back();
    stack.insert(stack.end(), from->child_links.rbegin(), from->child_links.rend());

    Link& link = links.emplace_back();
    link.name = from->name;
    if (from->parent_joint) {
      link.parent = from->parent_joint->parent_link_name;
      link.joint = toJoint(*from->parent_joint);
    }
    // urdfdom drops a collision element that it cannot parse, and all after it, and carries on.
    const auto written = checked.links.find(link.name);
    if (written == checked.links.end() || written->second.size() != from->collision_array.size()) {
      throw ReadError(file, 0, "urdfdom cannot parse all of link " + quote(link.name));
    }
    for (const urdf::CollisionSharedPtr& collision : from->collision_array) {
      const Place place{&file, written->second[link.shapes.size()]};
      link.shapes.emplace_back(toFcl(*collision->geometry, link.name, packages, place),
                               toEigen(collision->origin));
      has_shapes = true;
    }
  }
  if (links.size() != checked.links.size()) throw ReadError(file, 0, "urdfdom has lost a link");
  if (!has_shapes) throw ReadError(file, 0, "no link has a <collision> element");
  try {
    return Robot(std::move(links));
  } catch (const std::invalid_argument& error) {
    throw ReadError(file, 0, error.what());
  }
}

}  // namespace detail

Robot readUrdf(const std::string& file, const std::map<std::string, std::string>& packages) {
  return detail::parseUrdf(detail::readText(file, detail::kMaxRobotXmlBytes), file, packages);
}

}  // namespace fcl_curves::io
