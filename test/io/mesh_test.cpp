#include "fcl_curves/io/mesh.h"

#include <algorithm>

#include <assimp/scene.h>
#include <assimp/Exporter.hpp>
#include <assimp/Importer.hpp>

#include "io/files.h"
#include "support/shared_data.h"

namespace fcl_curves::test {
namespace {

using Eigen::Vector3d;

const std::string kObj = "v 0.1 0 0\nv 2 0 0\nv 0 3 4.5\nf 1 2 3\n";
const std::string kStl =
    "solid a\nfacet normal 0 0 nan\nouter loop\nvertex 0.1 0 0\nvertex 2 0 0\nvertex 0 3 4.5\n"
    "endloop\nendfacet\nendsolid a\n";
const std::string kPly =
    "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float "
    "z\n"
    "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
    "0.1 0 0\n2 0 0\n0 3 4.5\n3 0 1 2\n";
const std::string kDae = R"(<?xml version="1.0" encoding="utf-8"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="0.5"/><up_axis>Z_UP</up_axis></asset>
<library_geometries><geometry id="g"><mesh>
<source id="s"><float_array id="a" count="9">1 0 0 2 0 0 0 3 4</float_array><technique_common>
<accessor source="#a" count="3" stride="3"><param name="X" type="float"/>
<param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#s"/></vertices>
<triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles>
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="w"><node id="n"><translate>10 0 0</translate>
<node id="m"><scale>1 2 1</scale><instance_geometry url="#g"/></node></node>
</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#w"/></scene>
</COLLADA>
)";

io::Mesh readFile(const std::string& file) { return io::readMesh(file); }
io::Mesh meshIn(const std::string& bytes) { return readFile(Scratch().write(bytes)); }

std::vector<Vector3d> cornersOf(const io::Mesh& mesh) {
  std::vector<Vector3d> corners;
  for (const auto& triangle : mesh.triangles) {
    for (const std::size_t corner : triangle) corners.push_back(mesh.vertices.at(corner));
  }
  return corners;
}

double areaOf(const io::Mesh& mesh) {
  const std::vector<Vector3d> p = cornersOf(mesh);
  double area = 0;
  for (std::size_t i = 0; i < p.size(); i += 3)
    area += (p[i + 1] - p[i]).cross(p[i + 2] - p[i]).norm() / 2;
  return area;
}

std::string exported(const std::string& obj, const char* format) {
  Assimp::Importer importer;
  Assimp::Exporter exporter;
  const aiExportDataBlob* blob =
      exporter.ExportToBlob(importer.ReadFileFromMemory(obj.data(), obj.size(), 0, "obj"), format);
  return {static_cast<const char*>(blob->data), blob->size};
}

TEST(Mesh, TextFormatsKeepDoublePrecisionHoweverTheyAreSaved) {
  for (const std::string& text :
       {kObj, kStl, kPly, replaced(kObj, ".", ","), replaced(kStl, "vertex", "VERTEX"),
        replaced(kObj, "f 1 2 3", "vn 0 0 1\nusemtl a\nf -3//1 2/1/1 \\\n 3 # top")}) {
    for (const std::string& bytes : asSaved(text)) {
      EXPECT_THAT(
          cornersOf(meshIn(bytes)),
          testing::ElementsAre(Vector3d(0.1, 0, 0), Vector3d(2, 0, 0), Vector3d(0, 3, 4.5)));
    }
  }
}

TEST(Mesh, ReadsWhatAssimpExports) {
  for (const char* format : {"stl", "stlb", "ply", "plyb", "objnomtl", "collada"}) {
    const io::Mesh mesh = meshIn(exported(contentOf(samplePath("ramp.obj")), format));
    EXPECT_EQ(mesh.triangles.size(), 8U) << format;
    EXPECT_NEAR(areaOf(mesh), 5 + std::sqrt(5.0), 1e-12) << format;
  }
}

TEST(Mesh, BinaryStlMayStartWithSolidAndBePadded) {
  const std::string bytes = exported(kObj, "stlb").replace(0, 6, "solid ");
  EXPECT_EQ(cornersOf(meshIn(bytes + "\n")).back(), Vector3d(0, 3, 4.5));
}

TEST(Mesh, ReadsBigEndianPly) {
  std::string bytes = replaced(
      replaced(kPly.substr(0, kPly.find("0.1")), "ascii", "binary_big_endian"), "float", "short");
  for (const int value : {-2, 0, 0, 258, 0, 0, 0, 1, 0})
    bytes += {static_cast<char>(value < 0 ? -1 : value / 256), static_cast<char>(value)};
  bytes += std::string("\3\0\0\0\0\0\0\0\1\0\0\0\2", 13);
  EXPECT_THAT(cornersOf(meshIn(bytes)),
              testing::ElementsAre(Vector3d(-2, 0, 0), Vector3d(258, 0, 0), Vector3d(0, 1, 0)));
}

TEST(Mesh, ColladaAppliesUnitAndNodesAndKeepsItsAxes) {
  for (const char* up : {"X_UP", "Y_UP", "Z_UP"}) {
    for (const std::string& bytes : asSaved(replaced(kDae, "Z_UP", up))) {
      EXPECT_THAT(cornersOf(meshIn(bytes)),
                  testing::ElementsAre(Vector3d(5.5, 0, 0), Vector3d(6, 0, 0), Vector3d(5, 3, 2)));
    }
  }
  const io::Mesh twice = meshIn(replaced(
      kDae, "</visual_scene>", R"(<node><instance_node url="#m"/></node></visual_scene>)"));
  EXPECT_THAT(cornersOf(twice),
              testing::AllOf(testing::SizeIs(6), testing::Contains(Vector3d(0, 3, 2))));
}

TEST(Mesh, ColladaHasMatricesByRowsAnglesInDegreesAndDecimalCommas) {
  for (const char* pose : {"<matrix>0 -1 0 10,5 1 0 0 0 0 0 1 0 0 0 0 1</matrix>",
                           "<translate>10,5 0 0</translate><rotate>0 0 1 90</rotate>"}) {
    const std::string text =
        replaced(replaced(kDae, "<translate>10 0 0</translate>", pose), "0.5", "0,5");
    EXPECT_LT((cornersOf(meshIn(text)).at(2) - Vector3d(2.25, 0, 2)).norm(), 1e-6) << pose;
  }
}

TEST(Mesh, ColladaHasEveryFaceOfItsStripsAndPolygons) {
  const std::string two = replaced(kDae, "<p>0 1 2</p>", "<p>0 1 2</p><p>2 1 0</p>");
  for (const char* kind : {"polygons", "tristrips"}) {
    const std::string text = replaced(replaced(two, "triangles", kind), "count=\"1", "count=\"2");
    EXPECT_NEAR(areaOf(meshIn(text)), std::sqrt(13.0) / 2, 1e-12) << kind;
  }
}

TEST(Mesh, ColladaLosesNoPartAndNoUnit) {
  // Assimp does not find a node inside another node of a library, and goes on without it.
  const std::string inner = replaced(
      replaced(kDae, "<library_visual_scenes>",
               R"(<library_nodes><node id="o"><node id="i"><instance_geometry url="#g"/></node>
               </node></library_nodes><library_visual_scenes>)"),
      "</visual_scene>", R"(<node><instance_node url="#i"/></node></visual_scene>)");
  EXPECT_EQ(meshIn(replaced(inner, "#i", "#o")).triangles.size(), 2U);
  expectRefusals(readFile, {{inner, "not those of the scene"},
                            {replaced(kDae, "triangles", "trifans"), ":9: <trifans> is not"},
                            {replaced(kDae, "<scale>", "<asset><unit meter=\"2\"/></asset><scale>"),
                             ":12: a part has a <unit> of its own"}});
}

TEST(Mesh, RefusesColladaThatAssimpMisreadsOrCrashesOn) {
  expectRefusals(readFile,
                 {{replaced(replaced(kDae, "triangles", "polygons"), "count=\"1", "count=\"2"),
                   ":9: the number of <p>"},
                  {replaced(kDae, R"(id="n">)", R"(id="n" name="m"><instance_node url="#m"/>)"),
                   ":11: several nodes have the id or name 'm'"},
                  {replaced(kDae, "<p>", "<p>\xC2\xA0"), "is not a number"},
                  {replaced(kDae, "count=\"1", "count=\"0.1e1"), ":9: count is '0.1e1'"},
                  {replaced(kDae, "0 1 2<", "0 1 -1<"), ":9: a vertex index is '-1'"},
                  {replaced(kDae, "0 1 2<", "0 1 4000000000<"), ":9: there is no vertex"},
                  {replaced(kDae, "<p>", R"(<input semantic="VERTEX" source="#v" offset="0"/><p>)"),
                   ":9: <triangles> needs one VERTEX input"},
                  {replaced(kDae, "POSITION", "NORMAL"), ":8: <vertices> needs one POSITION input"},
                  {replaced(kDae, "name=\"Z", "name=\"z"), ":6: the positions need"},
                  {replaced(kDae, "stride=\"3", "stride=\"2"), ":6: the positions need"}});
}

TEST(Mesh, ColladaMayGiveItsSceneTheIdOfANode) {
  const std::string text = replaced(replaced(kDae, R"(id="w")", R"(id="m" name="m")"), "#w", "#m");
  EXPECT_EQ(cornersOf(meshIn(text)), cornersOf(meshIn(kDae)));
  EXPECT_THAT(
      cornersOf(meshIn(replaced(text, "</visual_scene>",
                                R"(<node><instance_node url="#m"/></node></visual_scene>)"))),
      testing::AllOf(testing::SizeIs(6), testing::Contains(Vector3d(0, 3, 2))));
}

TEST(Mesh, ColladaTakesARotationAxisOfAnyLength) {
  const auto turned = [](const std::string& rotation) {
    return replaced(kDae, "<translate>10 0 0</translate>", "<rotate>" + rotation + "</rotate>");
  };
  // A third of a turn about the diagonal takes (0, 3, 2) to (2, 0, 3).
  for (const char* rotation : {"1 1 1 120", "0,01 0,01 0,01 120", "-1e30 -1e30 -1e30 -120"}) {
    EXPECT_LT((cornersOf(meshIn(turned(rotation))).at(2) - Vector3d(2, 0, 3)).norm(), 1e-5)
        << rotation;
  }
  EXPECT_EQ(cornersOf(meshIn(turned("0 0 0 0"))).at(2), Vector3d(0, 3, 2));
  expectRefusals(
      readFile,
      {{turned("0 0 0 90"), ":11: the axis of <rotate> has no length"},
       {replaced(turned("0 0 1 1 0 0 0 0 1"), "rotate", "lookat"), "<lookat>"},
       {replaced(turned("1 0 0 0 0 1 0 0 0 0 1 0 5 0 0 1"), "rotate", "matrix"), "row by row"},
       {replaced(kDae, "0 3 4<", "0 3 -1.#IND00<"), "finite"}});
}

TEST(Mesh, NotesWhatItPassesOver) {
  const auto notes = [](const std::string& bytes) {
    return testing::PrintToString(meshIn(bytes).notes);
  };
  const std::string plain = replaced(kDae, "0.5", "1");
  const auto before_scene = [&](const std::string& xml) {
    return replaced(plain, "<scene>", xml + "<scene>");
  };
  for (const std::string& text :
       {kObj, kStl, kPly, before_scene("<library_animations/><extra><a/></extra>")})
    EXPECT_EQ(notes(text), "{}");
  EXPECT_THAT(notes(kDae), testing::HasSubstr("<unit> of 0.5"));
  EXPECT_THAT(notes(replaced(plain, "Z_UP", "Y_UP")), testing::HasSubstr("Y_UP"));
  EXPECT_THAT(notes(before_scene("<library_animations><animation/></library_animations>")),
              testing::HasSubstr("<library_animations>"));
  EXPECT_THAT(notes(replaced(plain, "<scale>", "<shift>1 2 3</shift><scale>")),
              testing::HasSubstr("<shift>"));
  EXPECT_THAT(notes(replaced(plain, "</library_geometries>",
                             R"(<geometry id="spare"><mesh/></geometry></library_geometries>)")),
              testing::HasSubstr("'spare'"));
  EXPECT_THAT(notes("# File units = millimeters\n" + kObj), testing::HasSubstr("'millimeters'"));
  EXPECT_THAT(
      notes(replaced(kPly, "end_header", "element pose 1\nproperty float x\nend_header") + "7\n"),
      testing::HasSubstr("'pose'"));
}

TEST(Mesh, NamesTheFormatsThatItDoesNotRead) {
  expectRefusals(readFile, {{std::string("glTF\2\0\0\0\0\0\0\0", 12),
                             "GLB (binary glTF) model, which is not read; convert"},
                            {R"({"asset": {"version": "2.0"}, "scenes": []})", "glTF model"},
                            {"ISO-10303-21;\nHEADER;\n", "STEP"},
                            {"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"}});
}

TEST(Mesh, ConcaveFacesKeepTheirNotch) {
  // A U of area 7, from every first corner and in both directions.
  std::vector<int> ring{1, 2, 3, 4, 5, 6, 7, 8};
  for (int turn = 0; turn < 16; ++turn) {
    std::string text = "v 0 5 0\nv 3 5 0\nv 3 5 3\nv 2 5 3\nv 2 5 1\nv 1 5 1\nv 1 5 3\nv 0 5 3\nf";
    for (const int corner : ring) text += " " + std::to_string(corner);
    EXPECT_EQ(areaOf(meshIn(text)), 7) << text;
    std::rotate(ring.begin(), ring.begin() + 1, ring.end());
    if (turn == 7) std::reverse(ring.begin(), ring.end());
  }
}

TEST(Mesh, LinesAndPointsStayObstacles) {
  const io::Mesh mesh = meshIn(kObj + "v 9 9 9\nl 1 4 2\np 4\n");
  using Triangle = std::array<std::size_t, 3>;
  EXPECT_THAT(mesh.triangles, testing::ElementsAre(Triangle{0, 1, 2}, Triangle{0, 3, 3},
                                                   Triangle{3, 1, 1}, Triangle{3, 3, 3}));
}

TEST(Mesh, ScalesEachAxis) {
  const Scratch scratch;
  EXPECT_EQ(io::readMesh(scratch.write(kObj), {1, -2, 4}).vertices[2], Vector3d(0, -6, 18));
  EXPECT_THROW(io::readMesh(scratch.write(kObj), {1, 0, 1}), std::invalid_argument);
}

TEST(Mesh, GeometryChecksItsInput) {
  io::Mesh mesh = meshIn(kObj);
  EXPECT_EQ(io::makeMeshGeometry(mesh)->getNodeType(), fcl::BV_OBBRSS);
  mesh.triangles[0][1] = 3;
  EXPECT_THROW(io::makeMeshGeometry(mesh), std::invalid_argument);
  EXPECT_THROW(io::makeMeshGeometry({}), std::invalid_argument);
}

TEST(Mesh, RefusesEveryTruncationThatAFormatShows) {
  const std::string ramp = contentOf(samplePath("ramp.obj"));
  std::vector<Refusal> refusals;
  for (const std::string& bytes :
       {exported(ramp, "stlb"), exported(ramp, "plyb"), kStl.substr(0, kStl.size() - 3),
        kPly.substr(0, kPly.size() - 1), kDae.substr(0, kDae.size() - 1)}) {
    for (std::size_t size = 0; size < bytes.size(); ++size)
      refusals.push_back({bytes.substr(0, size), ""});
  }
  expectRefusals(readFile, refusals);
}

TEST(Mesh, RefusesWhatWouldLoseAPart) {
  std::string nested = "<COLLADA>";
  for (int i = 0; i < 100'000; ++i) nested += "<node>";
  expectRefusals(readFile, {{"v 0 0 0\nv 1 0 0\nl 1 2\n", "no triangles"},
                            {"solid a\nendsolid a\n", "no triangles"},
                            {std::string(84, '\0'), "no triangles"},
                            {kObj + "f 1 2\n", ":5: this element has too few corners"},
                            {kObj + "f 1 2 4\n", ":5: a face needs 4 vertices"},
                            {kObj + "f 0 1 2\n", ":5: there is no vertex '0'"},
                            {kObj + "v 1 nan 1\n", ":5: y is 'nan'"},
                            {kObj + "v 1 1\n", ":5: z is missing"},
                            {kObj + "surf 0 1 0 1 1 2 3\n", ":5: free-form"},
                            {"3 2\n" + kObj, "1 of its 2 faces"},
                            {replaced(kStl, "vertex 2", "vertx 2"), ":5: expected 'vertex'"},
                            {replaced(kPly, "2 0 0", "2 0"), ":11: the row has fewer values"},
                            {replaced(kPly, "2 0 0", "2 0 inf"), ":11: vertex 2 is not finite"},
                            {kPly + "3 0 1 2\n", ":14: there is more data"},
                            {replaced(kPly, "face", "tristrips"), "'tristrips' is not supported"},
                            {replaced(kDae, "url=\"#g\"", "url=\"other.dae#g\""),
                             ":12: the geometry 'other.dae#g' is not in this file"},
                            {replaced(kDae, "mesh>", "convex_mesh>"), "is not a <mesh>"},
                            {replaced(kDae, "<scale>", "<instance_node url=\"#n\"/><scale>"),
                             "contain themselves"},
                            {replaced(kDae, "0 1 2<", "0 1<"), ":9: the indices of <triangles>"},
                            {replaced(kDae, "0 3 4<", "0 3<"), ":5: <float_array> has 8 numbers"},
                            {replaced(kDae, "count=\"3\"", "count=\"4\""), "past the end"},
                            {replaced(kDae, "10 0 0", "1e6 0 0"), "past 10 km"},
                            {nested, "nested too deeply"}});
}

TEST(Mesh, RealMeshesAgreeWithAssimp) {
  SKIP_WITHOUT_SHARED_DATA();
  int files = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(sharedPath("data"))) {
    if (entry.path().extension() != ".obj" && entry.path().extension() != ".stl") continue;
    ++files;
    Assimp::Importer importer;
    const aiMesh& expected = *importer.ReadFile(entry.path().string(), 0)->mMeshes[0];
    const std::vector<Vector3d> corners = cornersOf(readFile(entry.path().string()));
    ASSERT_EQ(corners.size(), std::size_t{3} * expected.mNumFaces) << entry.path();
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const aiVector3D& p = expected.mVertices[expected.mFaces[i / 3].mIndices[i % 3]];
      ASSERT_LE((corners[i] - Vector3d(p.x, p.y, p.z)).norm(), 3e-7 * corners[i].norm())
          << entry.path();
    }
  }
  EXPECT_EQ(files, 12);
}

}  // namespace
}  // namespace fcl_curves::test
