// Point clouds from PCD and PLY files.

#include <algorithm>
#include <cstring>

#include "fcl_curves/io/point_cloud.h"
#include "io/files.h"
#include "support/shared_data.h"

namespace fcl_curves::test {
namespace {

const std::string kPcdHeader =
    "# .PCD v0.7\nVERSION 0.7\nFIELDS z _ x y\nSIZE 8 1 4 2\nTYPE F U F I\nCOUNT 1 2 1 1\nWIDTH 1\n"
    "HEIGHT 3\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS 3\nDATA ";
const std::string kPcdText = kPcdHeader + "ascii\n0.1 0 0 1.5 -2\nnan 0 0 nan 0\n6 0 0 4 5\n";
const std::string kPlyCloudHeader =
    "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty short y\n"
    "property double z\nelement face 0\nproperty list uchar int vertex_indices\nend_header\n";
const std::string kPlyCloud = kPlyCloudHeader + "1.5 -2 0.1\nnan 0 nan\n4 5 6\n";

// On a little-endian machine.
template <typename... Numbers>
std::string packedNumbers(Numbers... numbers) {
  std::string bytes;
  (bytes.append(reinterpret_cast<const char*>(&numbers), sizeof numbers), ...);
  return bytes;
}

// LZF's runs of literal bytes.
std::string asLzfBlock(const std::string& body) {
  std::string packed;
  for (std::size_t first = 0; first < body.size(); first += 32) {
    const std::string run = body.substr(first, 32);
    packed += static_cast<char>(run.size() - 1) + run;
  }
  return packedNumbers(static_cast<unsigned>(packed.size()), static_cast<unsigned>(body.size())) +
         packed;
}

const std::int16_t kPad = 0;
const std::string kPcdRecords = packedNumbers(0.1, kPad, 1.5F, std::int16_t{-2}, std::nan(""), kPad,
                                              NAN, kPad, 6.0, kPad, 4.0F, std::int16_t{5});
const std::string kPcdColumns = packedNumbers(0.1, std::nan(""), 6.0, kPad, kPad, kPad, 1.5F, NAN,
                                              4.0F, std::int16_t{-2}, kPad, std::int16_t{5});

io::CloudFile cloudFrom(const std::string& bytes, double radius = 0) {
  return io::readPointCloud(Scratch().write(bytes), radius);
}

TEST(CloudFile, EveryEncodingGivesTheSamePoints) {
  std::vector<std::string> files = asSaved(kPcdText);
  for (const std::string& text : asSaved(kPlyCloud)) files.push_back(text);
  files.push_back(kPcdHeader + "binary\n" + kPcdRecords);
  files.push_back(kPcdHeader + "binary\n" + kPcdRecords + std::string(4000, '\0'));
  files.push_back(kPcdHeader + "binary_compressed\n" + asLzfBlock(kPcdColumns));
  files.emplace_back("COLUMNS x y z\nPOINTS 3\nDATA ascii\n1.5 -2 0.1\nnan nan nan\n4 5 6\n");
  files.push_back(
      replaced(kPlyCloudHeader, "ascii", "binary_little_endian") +
      packedNumbers(1.5F, std::int16_t{-2}, 0.1, NAN, kPad, 0.0, 4.0F, std::int16_t{5}, 6.0));
  std::string backwards =
      packedNumbers(6.0, std::int16_t{5}, 4.0F, 0.0, kPad, NAN, 0.1, std::int16_t{-2}, 1.5F);
  std::reverse(backwards.begin(), backwards.end());
  files.push_back(replaced(kPlyCloudHeader, "ascii", "binary_big_endian") + backwards);
  for (const std::string& bytes : files) {
    SCOPED_TRACE(testing::PrintToString(bytes.substr(0, 300)));
    const auto [cloud, notes] = cloudFrom(bytes);
    ASSERT_EQ(cloud->points().size(), 3U);
    EXPECT_EQ(cloud->points()[0], Eigen::Vector3d(1.5, -2, 0.1));
    EXPECT_TRUE(cloud->points()[1].hasNaN());
    EXPECT_EQ(cloud->points()[2], Eigen::Vector3d(4, 5, 6));
    EXPECT_THAT(notes, testing::IsEmpty());
  }
}

TEST(CloudFile, APointHasTheLargerOfItsOwnRadiusAndTheGivenOne) {
  const auto cloud =
      cloudFrom("FIELDS x y z radius\nPOINTS 2\nDATA ascii\n0 0 0 0.5\n1 1 1 0.1\n", 0.2).cloud;
  EXPECT_EQ(cloud->radius(0), 0.5);
  EXPECT_EQ(cloud->radius(1), 0.2);
  EXPECT_EQ(cloudFrom(kPlyCloud, 0.3).cloud->radius(2), 0.3);
}

TEST(CloudFile, NamesWhatItDoesNotApply) {
  for (const auto& [bytes, word] :
       {std::pair{replaced(kPcdText, "z _ x", "z scale x"), "'scale'"},
        {replaced(kPcdText, "VERSION 0.7", "VERSION 0.7\nOFFSET 5"), "'offset'"},
        {replaced(kPcdText, "VIEWPOINT 0", "VIEWPOINT 3"), "VIEWPOINT"},
        {replaced(kPcdText, "1.5", "inf"), "infinite"},
        {replaced(kPlyCloud, "face 0\nproperty list uchar int vertex_indices",
                  "shift 1\nproperty int x") +
             "7\n",
         "'shift'"},
        {"FIELDS x y z\nPOINTS 0\nDATA ascii\n", "no point"}}) {
    EXPECT_THAT(cloudFrom(bytes).notes, testing::ElementsAre(testing::HasSubstr(word)));
  }
}

TEST(CloudFile, RefusesWhatDoesNotMatchItsHeader) {
  const std::string compressed = kPcdHeader + "binary_compressed\n";
  std::string corrupt = asLzfBlock(kPcdColumns);
  corrupt[8] = '\xFF';
  expectRefusals([](const std::string& file) { io::readPointCloud(file); },
                 {{replaced(kPcdText, "6 0 0 4 5\n", ""), "truncated"},
                  {kPcdText + "1 0 0 1 1\n", ":15: there are more points"},
                  {replaced(kPcdText, " 4 5", " 4"), ":14: the row has fewer"},
                  {replaced(kPcdText, "1.5", "wide"), "'wide'"},
                  {replaced(kPcdText, "1.5", "1e60"), "finite"},
                  {replaced(kPcdText, "WIDTH 1", "WIDTH 2"), "WIDTH times HEIGHT"},
                  {replaced(kPcdText, "z _", "h _"), "no field 'z'"},
                  {replaced(kPcdText, "x y\n", "x x\n"), "several values of 'x'"},
                  {replaced(kPcdText, "8 1 4 2", "3 1 4 2"), "no type"},
                  {replaced(kPcdText, "ascii", "zip"), "'zip'"},
                  {kPcdHeader + "binary\n" + kPcdRecords.substr(1), "truncated"},
                  {kPcdHeader + "binary\n" + kPcdRecords + kPcdRecords, "more data"},
                  {compressed + asLzfBlock(kPcdColumns).substr(0, 30), "truncated"},
                  {compressed + asLzfBlock(kPcdColumns + "x"), "header announces 48"},
                  {compressed + corrupt, "corrupt"},
                  {"FIELDS x y z radius\nPOINTS 1\nDATA ascii\n0 0 0 -1\n", "radius"},
                  {replaced(kPlyCloud, "vertex 3", "vertex 4"), "truncated"},
                  {replaced(kPlyCloud, "vertex 3", "vertex 2"), "more data"},
                  {replaced(kPlyCloud, "face 0", "face 1") + "3 0 1 2\n", "--mesh"},
                  {"1 2 3\n", "no PCD or PLY"}});
}

TEST(CloudFile, ReadsPclsOwnFiles) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const auto& [name, count] : {std::pair{"car6.pcd", 10031U},
                                    {"colored_cloud.pcd", 1000U},
                                    {"lamppost.pcd", 1771U},
                                    {"points.ply", 4U}}) {
    const auto [cloud, notes] = io::readPointCloud(sharedPath(std::string("data/clouds/") + name));
    EXPECT_EQ(cloud->points().size(), count);
    EXPECT_LT(cloud->aabb_radius, 20) << name;
    EXPECT_THAT(notes, testing::IsEmpty());
  }
}

}  // namespace
}  // namespace fcl_curves::test
