// map_server's files. A grid is written here as rows of '#' (occupied), '.' (free) and '?', from
// the top.

#include <png.h>

#include "fcl_curves/io/occupancy_grid.h"
#include "io/files.h"
#include "support/shared_data.h"

namespace fcl_curves::test {
namespace {

using namespace std::string_literals;

const std::string kGridYaml =
    "image: map.img\nresolution: 0.5\norigin: [1, 2, 0.25]\nnegate: 0\noccupied_thresh: 0.65\n"
    "free_thresh: 0.196\n";
const std::string kGridPgm = "P2\n# by hand\n3 2\n255\n0 254 205\n255 89 90\n";

io::GridMap gridFrom(const std::string& image, const std::string& yaml = kGridYaml) {
  const Scratch scratch;
  scratch.write(image, "map.img");
  return io::readOccupancyGrid(scratch.write(yaml, "map.yaml"));
}

std::string pictureOf(const io::GridMap& map) {
  std::string text;
  for (std::size_t row = map.grid->height(); row-- > 0;) {
    for (std::size_t column = 0; column < map.grid->width(); ++column) {
      text += ".#?"[static_cast<int>(map.grid->cell(column, row))];
    }
    if (row > 0) text += '/';
  }
  return text;
}

// Two rows of three pixels. A palette has black, white and a white that is transparent.
std::string pngOf(std::string samples, int type, int depth = 8, bool interlaced = false) {
  std::string bytes;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  png_set_write_fn(
      png, &bytes,
      [](png_structp to, png_bytep data, std::size_t size) {
        static_cast<std::string*>(png_get_io_ptr(to))->append(data, data + size);
      },
      [](png_structp /*to*/) {});
  png_set_IHDR(png, info, 3, 2, depth, type, interlaced ? PNG_INTERLACE_ADAM7 : PNG_INTERLACE_NONE,
               0, 0);
  png_set_gAMA(png, info, 1.0);  // It must not be applied.
  const std::array<png_color, 3> palette{{{0, 0, 0}, {255, 255, 255}, {255, 255, 255}}};
  const std::array<png_byte, 3> alphas{255, 255, 0};
  if (type == PNG_COLOR_TYPE_PALETTE) {
    png_set_PLTE(png, info, palette.data(), 3);
    png_set_tRNS(png, info, alphas.data(), 3, nullptr);
  }
  auto* const first = reinterpret_cast<png_bytep>(samples.data());
  std::array<png_bytep, 2> rows{first, first + samples.size() / 2};
  png_set_rows(png, info, rows.data());
  png_write_png(png, info, PNG_TRANSFORM_IDENTITY, nullptr);
  png_destroy_write_struct(&png, &info);
  return bytes;
}

TEST(GridFile, HasItsOriginAndItsFirstRowAtTheTop) {
  const io::GridMap map = gridFrom(kGridPgm);
  EXPECT_EQ(pictureOf(map), "#.?/.#?");
  EXPECT_EQ(map.grid->resolution(), 0.5);
  const Eigen::Vector3d corner = map.object->getTransform() * Eigen::Vector3d(2, 0, 0);
  EXPECT_NEAR((corner - Eigen::Vector3d(1 + 2 * std::cos(0.25), 2 + 2 * std::sin(0.25), 0)).norm(),
              0, 1e-15);
  EXPECT_THAT(map.notes, testing::IsEmpty());
}

TEST(GridFile, ReadsAsEditorsSaveIt) {
  for (const std::string& yaml : asSaved(kGridYaml))
    EXPECT_EQ(pictureOf(gridFrom(kGridPgm, yaml)), "#.?/.#?");
  for (const std::string& image : asSaved(kGridPgm))
    EXPECT_EQ(pictureOf(gridFrom(image)), "#.?/.#?");
}

TEST(GridFile, EveryEncodingGivesTheSameCells) {
  const std::string narrow = "\0\xFE\xCD\xFF\x59\x5A"s;
  std::string wide;
  std::string colour;
  for (const char c : narrow) {
    wide.append(2, c);
    colour.append(3, c);
  }
  for (const std::string& image :
       {"P5 3 2 255\n" + narrow, "P5\r\n3 2\r\n255\r\n" + narrow, "P5 3 2 255\n" + narrow + "\n",
        "P5 3 2 65535\n" + wide, "P6 3 2 255\n" + colour, "P2 3 2 10 0 10 8 10 3 4"s,
        pngOf(narrow, PNG_COLOR_TYPE_GRAY), pngOf(narrow, PNG_COLOR_TYPE_GRAY, 8, true),
        pngOf(wide, PNG_COLOR_TYPE_GRAY, 16), pngOf(colour, PNG_COLOR_TYPE_RGB),
        pngOf("\x38\xC8", PNG_COLOR_TYPE_GRAY, 2), pngOf("\0\1\2\1\0\2"s, PNG_COLOR_TYPE_PALETTE),
        pngOf("\0\xFF\xFF\xFF\0\xFE\xFF\xFF\0\xFF\xFF\0"s, PNG_COLOR_TYPE_GRAY_ALPHA)}) {
    EXPECT_EQ(pictureOf(gridFrom(image)), "#.?/.#?") << testing::PrintToString(image);
  }
  // The first pixel of a binary image may look like white space or a comment.
  EXPECT_EQ(pictureOf(gridFrom("P5 3 1 255\n\n# ")), "###");
}

TEST(GridFile, ColoursCountByTheirBrightness) {
  const io::GridMap map = gridFrom("P3 3 1 255  255 0 0  0 255 0  255 255 0");
  EXPECT_EQ(pictureOf(map), "#?.");
  EXPECT_THAT(map.notes, testing::ElementsAre(testing::HasSubstr("colours")));
}

TEST(GridFile, NegateThresholdsAndModes) {
  for (const char* negate : {"negate: 1", "negate: true"}) {
    EXPECT_EQ(pictureOf(gridFrom(kGridPgm, replaced(kGridYaml, "negate: 0", negate))), ".##/#??");
  }
  EXPECT_EQ(pictureOf(gridFrom(kGridPgm, replaced(kGridYaml, "0.196", "0.25"))), "#../.#?");
  // A shade that lies on a threshold belongs to its side.
  EXPECT_EQ(pictureOf(gridFrom("P2 2 1 255 0 255",
                               replaced(replaced(kGridYaml, "0.65", "1"), "0.196", "0"))),
            "#.");
  const io::GridMap scale = gridFrom(kGridPgm, kGridYaml + "mode: Scale\n");
  EXPECT_EQ(pictureOf(scale), "#../.#?");
  EXPECT_THAT(scale.notes, testing::ElementsAre(testing::HasSubstr("count as unknown")));
  EXPECT_EQ(pictureOf(gridFrom("P2 6 1 255 0 40 70 100 101 255", kGridYaml + "mode: raw\n")),
            ".?##??");
}

TEST(GridFile, NamesWhatItDoesNotRead) {
  EXPECT_THAT(gridFrom(kGridPgm, kGridYaml + "inflation: 0.3\n").notes,
              testing::ElementsAre(testing::HasSubstr("inflation")));
}

TEST(GridFile, RefusesBadSettings) {
  expectRefusals([](const std::string& file) { io::readOccupancyGrid(file); },
                 {{"a: 1", "no key 'image'"},
                  {replaced(kGridYaml, "0.5", "0"), ":2: 'resolution'"},
                  {replaced(kGridYaml, ", 0.25", ""), ":3:"},
                  {replaced(kGridYaml, "negate: 0\n", ""), "negate"},
                  {replaced(kGridYaml, "0.65", "65"), "from 0 to 1"},
                  {replaced(kGridYaml, "0.65", "0.1"), "is above"},
                  {kGridYaml + "mode: binary", "'binary'"}});
  EXPECT_THROW(gridFrom(kGridPgm, replaced(kGridYaml, "map.img", "other.img")), io::ReadError);
}

TEST(GridFile, RefusesAnImageThatDoesNotMatchItsHeader) {
  const std::string png = pngOf("abcdef", PNG_COLOR_TYPE_GRAY);
  std::string damaged = png;
  damaged[png.size() - 20] ^= 1;
  const Scratch scratch;
  expectRefusals(
      [&](const std::string& image) {
        io::readOccupancyGrid(scratch.write(replaced(kGridYaml, "map.img", image)));
      },
      {{"P5 3 2 255\nabcde", "fewer pixels than 3 by 2"},
       {"P5 3 2 255\nabcdefg", "more pixels"},
       {"P2 2 1 255 0", "fewer pixels"},
       {"P2 2 1 255 0 0 0", "more pixels"},
       {"P2 2 1 15 0 16", "the value 16"},
       {"P2 2 1 15 0 -1", "'-1'"},
       {"P2 2 1 0 0 0", "largest value"},
       {"P5 0 2 255\n", "empty"},
       {"P5 4000000000 4000000000 255\nx", "too large"},
       {png.substr(0, png.size() - 15), "truncated"},
       {damaged, "damaged"},
       {"\xFF\xD8\xFF\xE0", "JPEG"},
       {"hello", "no PGM"}});
}

TEST(GridFile, ReadsNav2sOwnMaps) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* name : {"depot", "tb3_sandbox"}) {
    const std::string stem = sharedPath("data/maps/"s + name);
    const std::string cells = replaced(pictureOf(io::readOccupancyGrid(stem + ".yaml")), "/", "");
    const std::string image = contentOf(stem + ".pgm");
    ASSERT_GT(image.size(), cells.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
      ASSERT_EQ(cells[i] == '#',
                static_cast<unsigned char>(image[image.size() - cells.size() + i]) < 90);
    }
  }
}

}  // namespace
}  // namespace fcl_curves::test
