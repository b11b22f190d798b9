#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

// The readers, on bytes in memory. `file` is the name for messages.

namespace fcl {
template <typename S>
class OcTree;
}  // namespace fcl

namespace fcl_curves::io {

struct Mesh;
struct Scene;
struct Trajectory;
struct TrajectoryOptions;

namespace detail {

std::shared_ptr<fcl::OcTree<double>> parseMap(std::string_view bytes, const std::string& file);
Mesh parseMesh(std::string bytes, const std::string& file);
Scene parseScene(std::string bytes, const std::string& file);
std::vector<Trajectory> parseTrajectories(std::string bytes, const std::string& file,
                                          const TrajectoryOptions& options);

}  // namespace detail
}  // namespace fcl_curves::io
