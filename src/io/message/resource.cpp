#include "io/message/resource.h"

#include <cstdlib>
#include <filesystem>
#include <sstream>

#include <tinyxml2.h>

#include "io/message/notes.h"

namespace fcl_curves::io::detail {
namespace {

namespace fs = std::filesystem;

// The `name` in a package.xml; empty if there is no such file.
std::string packageName(const std::string& manifest) {
  std::error_code error;
  tinyxml2::XMLDocument document;
  if (!std::filesystem::is_regular_file(manifest, error) ||
      document.LoadFile(manifest.c_str()) != tinyxml2::XML_SUCCESS) {
    return {};
  }
  const tinyxml2::XMLElement* name = tinyxml2::XMLHandle(document)
                                         .FirstChildElement("package")
                                         .FirstChildElement("name")
                                         .ToElement();
  if (name == nullptr || name->GetText() == nullptr) return {};
  return std::string(trim(name->GetText()));
}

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
std::vector<fs::path> packageFolders(const std::string& package, const std::string& file) {
  std::vector<fs::path> folders;
  const auto consider = [&](const fs::path& folder) {
    if (folder.filename() == package || packageName(folder / "package.xml") == package) {
      folders.push_back(folder);
    }
    folders.push_back(folder / package);
  };
  std::error_code error;
  for (fs::path folder = fs::absolute(file, error).lexically_normal();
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
             " with that file is near this one, in ROS_PACKAGE_PATH or in AMENT_PREFIX_PATH; "
             "name its folder, on the command line with --package NAME=DIR");
}

}  // namespace

Mesh readMeshResource(const std::string& address, const Eigen::Vector3d& scale,
                      const Packages& packages, const Place& place, const std::string& owner,
                      std::vector<std::string>& notes) {
  try {
    Mesh mesh = readMesh(meshPath(address, packages, place), scale);
    const std::string prefix = address + ": ";
    for (const std::string& note : mesh.notes) addOnce(notes, prefix + note);
    return mesh;
  } catch (const std::exception& error) {
    // An error at this very place would name it twice.
    const std::string here = ReadError(*place.file, place.line, "").what();
    const std::string_view cause = error.what();
    place.fail(owner + "cannot load the mesh '" + address +
               "': " + std::string(cause.substr(startsWith(cause, here) ? here.size() : 0)));
  }
}

}  // namespace fcl_curves::io::detail
