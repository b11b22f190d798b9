#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/text.h"

namespace fcl_curves::io {
struct Mesh;
}  // namespace fcl_curves::io

namespace fcl_curves::io::detail {

inline constexpr std::size_t kMaxTriangles = 20'000'000;

/// A mesh as files hold it.
class Polygons {
 public:
  using Vertex = std::array<double, 3>;

  /// Both throw ReadError at `place` past the limits, or for a vertex that is not finite.
  void addVertex(const Vertex& vertex, const Place& place);
  /// A face of one or two corners is a point or a line. Its vertices may be added later.
  void addFace(const std::vector<std::size_t>& corners, const Place& place);
  void addNote(std::string note) { notes_.push_back(std::move(note)); }

  const std::vector<std::string>& notes() const { return notes_; }
  const std::vector<Vertex>& vertices() const { return vertices_; }
  std::size_t faceCount() const { return ends_.size(); }

  /// Triangles that cover every face. Throws ReadError for a corner that is no vertex, or if there
  /// are only lines and points.
  std::vector<std::array<std::size_t, 3>> triangles(const std::string& file) const;

 private:
  std::vector<Vertex> vertices_;
  std::vector<std::size_t> corners_;
  std::vector<std::size_t> ends_;  // Of each face, in corners_.
  std::vector<std::string> notes_;
  std::size_t triangle_count_ = 0;
  std::size_t largest_corner_ = 0;
  std::size_t largest_corner_line_ = 0;
  bool has_surface_ = false;
};

Mesh toMesh(const Polygons& polygons, const std::string& file);

// Assimp rounds coordinates to single precision, and takes a truncated or damaged STL, OBJ or PLY
// text for a smaller mesh. Either would lose a part of an obstacle, so these three are read here.
Polygons parseTextStl(std::string_view text, const std::string& file);
Polygons parseObj(std::string_view text, const std::string& file);
/// Takes a binary file's bytes, or a text file's decoded text.
Polygons parsePly(std::string_view bytes, const std::string& file);

// Assimp reads these, once they are known to be whole.
Polygons parseBinaryStl(std::string bytes, const std::string& file);
Polygons parseCollada(std::string text, const std::string& file);

/// The length that a binary STL file with this header has; 0 if the header is cut short.
std::size_t binaryStlSize(std::string_view bytes);

}  // namespace fcl_curves::io::detail
