#include "fcl_curves/io/map.h"

#include <octomap/ColorOcTree.h>

#include "io/files.h"
#include "io/map/octomap.h"
#include "support/shared_data.h"

namespace fcl_curves::test {
namespace {

template <typename Tree>
std::string twoCells(bool binary, bool lazy = false) {
  Tree tree(0.5);
  tree.updateNode(-3.25, 0.25, 0.25, false);
  tree.updateNode(1.25, 2.25, -0.75, false);
  tree.setNodeValue(1.25, 2.25, -0.75, 2.0F, lazy);
  std::ostringstream bytes;
  binary ? tree.writeBinaryConst(bytes) : tree.write(bytes);
  return bytes.str();
}

TEST(Map, ReadsEveryKindOfTreeWithoutPrinting) {
  const Scratch scratch;
  for (const std::string& bytes :
       {twoCells<octomap::OcTree>(true), twoCells<octomap::OcTree>(false),
        twoCells<octomap::OcTree>(false, true), twoCells<octomap::ColorOcTree>(true),
        twoCells<octomap::ColorOcTree>(false)}) {
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const auto map = io::readMap(scratch.write(bytes));
    EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
    EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
    ASSERT_EQ(map->toBoxes().size(), 1U);
    EXPECT_THAT(map->toBoxes()[0],
                testing::ElementsAre(1.25, 2.25, -0.75, 0.5, testing::_, testing::_));
    EXPECT_TRUE(map->isNodeOccupied(map->getRoot())) << "a search would stop at the root";
  }
}

TEST(Map, AMapOfFreeCellsHasAFreeRoot) {
  octomap::OcTree tree(0.5);
  tree.updateNode(0.25, 0.25, 0.25, false);
  std::ostringstream bytes;
  tree.writeBinaryConst(bytes);
  const auto map = io::readMap(Scratch().write(bytes.str()));
  EXPECT_FALSE(map->isNodeOccupied(map->getRoot()));
}

TEST(Map, ReadsTheBodyThatAMessageCarries) {
  const std::string file = "scene";
  for (const bool binary : {true, false}) {
    const std::string whole = twoCells<octomap::ColorOcTree>(binary);
    const std::string body = whole.substr(whole.find("\ndata\n") + 6);
    const auto parse = [&](const std::string& data) {
      return io::detail::parseOctomapData(data, binary, "ColorOcTree", 0.5, {&file, 1});
    };
    EXPECT_THAT(parse(body)->toBoxes().at(0),
                testing::ElementsAre(1.25, 2.25, -0.75, 0.5, testing::_, testing::_));
    EXPECT_EQ(parse(""), nullptr);
    EXPECT_THROW(parse(body.substr(0, body.size() - 1)), io::ReadError);
  }
}

TEST(Map, NamesAKeyOfTheHeaderThatItDoesNotKnow) {
  const std::string plain = twoCells<octomap::OcTree>(true);
  EXPECT_THAT(io::detail::parseOctomapFile(plain, "map").notes, testing::IsEmpty());
  EXPECT_THAT(
      io::detail::parseOctomapFile(replaced(plain, "\nres", "\norigin 1 2 3\nres"), "map").notes,
      testing::ElementsAre(testing::HasSubstr("'origin'")));
}

TEST(Map, RefusesEveryTruncation) {
  std::vector<Refusal> refusals;
  for (const std::string& bytes :
       {twoCells<octomap::OcTree>(true), twoCells<octomap::ColorOcTree>(false)}) {
    const std::size_t body = bytes.find("\ndata\n") + 6;
    for (std::size_t size = 0; size < bytes.size(); ++size) {
      refusals.push_back({bytes.substr(0, size), size >= body ? "truncated" : ""});
    }
  }
  expectRefusals(io::readMap, refusals);
}

TEST(Map, RefusesWhatIsEmptyOrCorrupt) {
  const std::string good = twoCells<octomap::OcTree>(true);
  const std::string binary = "# Octomap OcTree binary file\nid OcTree\nres 0.1\nsize ";
  const std::string full = "# Octomap OcTree file\nid OcTree\nres 0.1\nsize 2\ndata\n";
  expectRefusals(io::readMap,
                 {{"", "the file is empty"},
                  {"x,y,z\n", ":1: not an octomap"},
                  {binary + "0\ndata\n", ":5: the map is empty"},
                  {binary + "1000000000\ndata\n", "the limit of 100000000 nodes"},
                  {binary + "999999\ndata\n" + std::string(1'000'000, '\xFF'), "deeper than 16"},
                  {binary + "3\ndata\n" + std::string("\2\0", 2), "it has 2 nodes"},
                  {good + good, "more data follows"},
                  {replaced(good, "res 0.5", "res nan"), "the resolution is 'nan'"},
                  {replaced(good, "res 0.5", "res 0"), "needs a resolution"},
                  {replaced(full, "id OcTree", "id CountingOcTree"), "'CountingOcTree'"},
                  {full + "\xFF\xFF\xFF\xFF\1", "an occupancy is NaN"}});
}

TEST(Map, RefusesWhatIsNoFileOrTooLarge) {
  const Scratch scratch;
  const auto refused = [](const std::string& file, const char* cause) {
    EXPECT_THAT([&] { io::readMap(file); },
                testing::ThrowsMessage<io::ReadError>(testing::HasSubstr(cause)));
  };
  refused(scratch.path("missing.bt"), "missing.bt: cannot open the file: No such file");
  refused(scratch.path(""), "a folder");
  const std::string sparse = scratch.write("");
  std::filesystem::resize_file(sparse, (std::uintmax_t{1} << 30U) + 1);
  refused(sparse, "the limit of 1024 MiB");
}

TEST(Map, RealMapsHaveTheirPublishedOccupiedLeaves) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const auto& [name, leaves] : std::map<std::string, std::size_t>{{"geb079.bt", 143729},
                                                                       {"forest0.bt", 79378},
                                                                       {"big_forest0.bt", 556070},
                                                                       {"power_plant.bt", 139733},
                                                                       {"office.bt", 30802},
                                                                       {"simple_forest.bt", 2942},
                                                                       {"color_room.ot", 54163},
                                                                       {"color_sample.ot", 3665}}) {
    EXPECT_EQ(io::readMap(sharedPath("data/maps/" + name))->toBoxes().size(), leaves) << name;
  }
}

}  // namespace
}  // namespace fcl_curves::test
