// Any bytes give a ReadError or a result that keeps its contract. FCL_CURVES_READER picks the
// reader.

#include <cstdint>
#include <cstdlib>

#include "fcl_curves/io.h"
#include "io/map/cloud_file.h"
#include "io/map/grid_file.h"
#include "io/message/yaml.h"
#include "io/parsers.h"

namespace {

namespace io = fcl_curves::io;

void require(bool condition) {
  if (!condition) std::abort();
}

void readMap(const std::string& bytes) {
  require(io::detail::parseMap(bytes, "input")->getRoot() != nullptr);
}

void readCloud(const std::string& bytes) {
  const auto cloud = io::detail::parseCloud(bytes, "input", 0).cloud;
  for (std::size_t i = 0; i < cloud->points().size(); ++i) {
    require(cloud->points()[i].hasNaN() ||
            (cloud->points()[i].allFinite() && cloud->radius(i) >= 0));
  }
}

// The bytes stand for either of a grid's two files.
void readGrid(const std::string& bytes) {
  const bool is_yaml = io::detail::looksLikeYaml(bytes);
  const io::detail::GridSettings settings = io::detail::parseGridSettings(
      is_yaml ? io::detail::decodeText(bytes, "input")
              : "{image: a, resolution: 1, origin: [0, 0, 0], negate: 0, occupied_thresh: 0.6, "
                "free_thresh: 0.2}",
      "input");
  const io::detail::GrayImage image =
      io::detail::parseImage(is_yaml ? "P2 2 1 9 0 9" : bytes, "input");
  require(image.shades.size() == image.width * image.height);
  require(io::detail::makeGridMap(settings, image, "input").object->getRotation().isUnitary(1e-9));
}

void readMesh(const std::string& bytes) {
  const io::Mesh mesh = io::detail::parseMesh(bytes, "input");
  require(!mesh.triangles.empty());
  for (const auto& triangle : mesh.triangles) {
    for (const std::size_t corner : triangle) require(mesh.vertices.at(corner).allFinite());
  }
}

void readScene(const std::string& bytes) {
  for (const io::SceneObject& object : io::detail::parseScene(bytes, "input").objects) {
    require(!object.shapes.empty());
    for (const auto& shape : object.shapes) {
      require(shape->getRotation().isUnitary(1e-9) && shape->getTranslation().allFinite());
    }
  }
}

void readTrajectory(const std::string& bytes) {
  // The length picks the options, so that any real file is a seed.
  io::TrajectoryOptions options;
  if (bytes.size() % 2 == 1) options.interpolation = io::Interpolation::kCubic;
  if (bytes.size() % 5 == 1) options.speed = 2;
  if (bytes.size() % 7 == 1) options.columns = "t,x,y,z";
  if (bytes.size() % 11 == 1) options.select = {{"id", "1"}};
  const auto trajectories = io::detail::parseTrajectories(bytes, "input", options);
  require(!trajectories.empty());
  for (const io::Trajectory& trajectory : trajectories) {
    require(trajectory.curve->point(trajectory.curve->domain().middle()).allFinite());
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  const std::string_view reader = FCL_CURVES_READER;
  try {
    if (reader == "cloud") readCloud(bytes);
    if (reader == "grid") readGrid(bytes);
    if (reader == "map") readMap(bytes);
    if (reader == "mesh") readMesh(bytes);
    if (reader == "scene") readScene(bytes);
    if (reader == "trajectory") readTrajectory(bytes);
  } catch (const io::ReadError&) {
    // A refusal is a valid answer.
  }
  return 0;
}
