// The mesh formats that Assimp reads: binary STL and COLLADA.

#include <algorithm>
#include <cmath>

#include <assimp/config.h>
#include <assimp/scene.h>
#include <assimp/Importer.hpp>

#include "io/mesh/collada_document.h"
#include "io/mesh/polygons.h"

namespace fcl_curves::io::detail {
namespace {

using Matrix = aiMatrix4x4t<double>;

constexpr std::size_t kStlHeaderBytes = 80;

// Adds the meshes of a node and its descendants. Transforms are multiplied in double precision.
void addNode(const aiScene& scene, const aiNode& node, const Matrix& parent, const Place& place,
             Polygons& polygons) {
  const Matrix pose = parent * static_cast<Matrix>(node.mTransformation);
  std::vector<std::size_t> corners;
  for (unsigned m = 0; m < node.mNumMeshes; ++m) {
    const aiMesh& mesh = *scene.mMeshes[node.mMeshes[m]];
    const std::size_t first = polygons.vertices().size();
    for (unsigned v = 0; v < mesh.mNumVertices; ++v) {
      const aiVector3t<double> p = pose * static_cast<aiVector3t<double>>(mesh.mVertices[v]);
      polygons.addVertex({p.x, p.y, p.z}, place);
    }
    for (unsigned f = 0; f < mesh.mNumFaces; ++f) {
      const aiFace& face = mesh.mFaces[f];
      corners.assign(face.mIndices, face.mIndices + face.mNumIndices);
      for (std::size_t& corner : corners) corner += first;
      polygons.addFace(corners, place);
    }
  }
  for (unsigned c = 0; c < node.mNumChildren; ++c) {
    addNode(scene, *node.mChildren[c], pose, place, polygons);
  }
}

Polygons import(std::string_view bytes, const char* format, const std::string& file) {
  Assimp::Importer importer;
  // By default Assimp turns every model so that y is up, and invents a mesh for a file with none.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  const aiScene* scene = importer.ReadFileFromMemory(bytes.data(), bytes.size(), 0, format);
  const Place place{&file, 0};
  if (scene == nullptr || scene->mRootNode == nullptr) {
    place.fail(std::string("the mesh cannot be read: ") + importer.GetErrorString());
  }
  Polygons polygons;
  addNode(*scene, *scene->mRootNode, Matrix(), place, polygons);
  return polygons;
}

}  // namespace

std::size_t binaryStlSize(std::string_view bytes) {
  if (bytes.size() < kStlHeaderBytes + 4) return 0;
  std::size_t triangles = 0;
  for (std::size_t i = 4; i-- > 0;) {
    triangles = triangles << 8U | static_cast<unsigned char>(bytes[kStlHeaderBytes + i]);
  }
  return kStlHeaderBytes + 4 + 50 * triangles;
}

Polygons parseBinaryStl(std::string bytes, const std::string& file) {
  if (bytes.size() == kStlHeaderBytes + 4) return {};
  // The header is free text, which Assimp might take for a byte-order mark.
  std::fill_n(bytes.begin(), kStlHeaderBytes, ' ');
  return import(bytes, "stl", file);
}

Polygons parseCollada(std::string text, const std::string& file) {
  const ColladaDocument document = prepareCollada(std::move(text), file);
  Polygons polygons = import(document.text, "dae", file);
  for (const std::string& note : document.notes) polygons.addNote(note);
  if (static_cast<double>(polygons.faceCount()) != document.faces) {
    throw ReadError(file, 0,
                    "Assimp read " + counted(polygons.faceCount(), "face") +
                        ", which are not those of the scene; export it without instances");
  }
  for (const Polygons::Vertex& vertex : polygons.vertices()) {
    if (std::max({std::abs(vertex[0]), std::abs(vertex[1]), std::abs(vertex[2])}) > 1e4) {
      throw ReadError(file, 0,
                      "the mesh reaches past 10 km from the origin, where DAE's single precision "
                      "loses millimetres; check its <unit>, or use OBJ, PLY or STL");
    }
  }
  return polygons;
}

}  // namespace fcl_curves::io::detail
