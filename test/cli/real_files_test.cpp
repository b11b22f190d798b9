// The program on real files, against dense sampling with readers of the test's own.

#include <octomap/ColorOcTree.h>
#include <octomap/OcTree.h>

#include "cli/program.h"
#include "fcl_curves/io/mesh.h"
#include "fcl_curves/io/trajectory.h"
#include "support/shared_data.h"

namespace fcl_curves::test {
namespace {

using Eigen::Vector3d;
using Rows = std::vector<std::vector<double>>;

std::string trajectoryPath(const std::string& name) {
  return sharedPath("data/trajectories/" + name);
}

Rows rowsOf(const std::string& file) {
  Rows rows;
  std::istringstream lines(replaced(replaced(contentOf(file), ",", " "), ";", " "));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    std::vector<double> row;
    for (double value = 0; cells >> value;) row.push_back(value);
    if (!row.empty()) rows.push_back(row);
  }
  return rows;
}

Vector3d polynomialAt(const Rows& rows, double t) {
  std::size_t piece = 0;
  for (; piece + 1 < rows.size() && t > rows[piece][0]; ++piece) t -= rows[piece][0];
  Vector3d point = Vector3d::Zero();
  for (int k = 8; k > 0; --k)
    point = point * t + Vector3d(rows[piece][k], rows[piece][k + 8], rows[piece][k + 16]);
  return point;
}

TEST(RealFiles, SwarmsAgreeWithDenseSampling) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const auto& [folder, duration] : std::map<std::string, double>{
           {"crazyswarm/crossing4_pps", 12}, {"crazyswarm/swap6v_pps", 4.25}, {"swarm64", 36}}) {
    Arguments files;
    std::vector<Rows> vehicles;
    for (const auto& entry : std::filesystem::directory_iterator(trajectoryPath(folder))) {
      files.push_back(entry.path().string());
      vehicles.push_back(rowsOf(files.back()));
    }
    const auto least_at = [&](double t) {
      double least = HUGE_VAL;
      std::vector<Vector3d> points;
      for (const Rows& rows : vehicles) {
        const Vector3d point = polynomialAt(rows, t);
        for (const Vector3d& other : points) least = std::min(least, (point - other).norm());
        points.push_back(point);
      }
      return least;
    };
    double sampled = HUGE_VAL;
    for (int i = 0; i <= 5000; ++i) sampled = std::min(sampled, least_at(duration * i / 5000));
    const nlohmann::json result = checkJson(files);
    const double distance = result["distance"];
    EXPECT_LE(distance, sampled) << folder;
    EXPECT_NEAR(distance, least_at(result["time"]), 1e-6) << folder;
  }
}

template <typename Tree>
double distanceToLeaves(const Tree& tree, const std::vector<Vector3d>& points) {
  double least = HUGE_VAL;
  for (auto leaf = tree.begin_leafs(); leaf != tree.end_leafs(); ++leaf) {
    if (!tree.isNodeOccupied(*leaf)) continue;
    const Vector3d centre(leaf.getX(), leaf.getY(), leaf.getZ());
    const double half = leaf.getSize() / 2;
    for (const Vector3d& point : points)
      least = std::min(least, ((point - centre).array().abs() - half).max(0).matrix().norm());
  }
  return least;
}

// `point_at` runs over `times`. The bound is below every sample, and met at the reported time.
template <typename Tree, typename PointAt>
void expectAgreement(const nlohmann::json& result, const Tree& tree, Interval times,
                     PointAt point_at) {
  std::vector<Vector3d> points;
  for (int i = 0; i <= 400; ++i) points.push_back(point_at(times.lower + times.width() * i / 400));
  const double distance = result["distance"];
  EXPECT_GT(distance, 0);
  EXPECT_LE(distance, distanceToLeaves(tree, points));
  EXPECT_NEAR(distance, distanceToLeaves(tree, {point_at(result["time"])}), 1e-6);
}

TEST(RealFiles, MapsAgreeWithDenseSampling) {
  SKIP_WITHOUT_SHARED_DATA();
  const std::string eight = trajectoryPath("crazyswarm/figure8.csv");
  const std::string building = sharedPath("data/maps/geb079.bt");
  const Rows pieces = rowsOf(eight);
  expectAgreement(
      checkJson({eight, "--map", building, "--offset", "5,0,1"}), octomap::OcTree(building),
      {0, 7.28}, [&](double t) -> Vector3d { return polynomialAt(pieces, t) + Vector3d(5, 0, 1); });

  const std::string keyframes = trajectoryPath("tum/color_room_keyframes.txt");
  const std::string room = sharedPath("data/maps/color_room.ot");
  const Rows poses = rowsOf(keyframes);
  const octomap::ColorOcTree registers_its_type(1);
  const std::unique_ptr<octomap::AbstractOcTree> tree(octomap::AbstractOcTree::read(room));
  expectAgreement(checkJson({keyframes, "--map", room}),
                  dynamic_cast<const octomap::ColorOcTree&>(*tree), {54, 346},
                  [&](double t) -> Vector3d {
                    std::size_t i = 1;
                    while (poses.at(i)[0] < t) ++i;
                    const double s = (t - poses[i - 1][0]) / (poses[i][0] - poses[i - 1][0]);
                    return (1 - s) * Vector3d(&poses[i - 1][1]) + s * Vector3d(&poses[i][1]);
                  });
}

TEST(RealFiles, EveryPolynomialFileFollowsItsCoefficients) {
  SKIP_WITHOUT_SHARED_DATA();
  int files = 0;
  for (const char* folder : {"crazyswarm", "swarm64"}) {
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(trajectoryPath(folder))) {
      if (!entry.is_regular_file()) continue;
      ++files;
      const auto curve = io::readTrajectories(entry.path().string()).at(0).curve;
      double start = 0;
      const Rows rows = rowsOf(entry.path().string());
      for (const auto& row : rows) {
        const double t = start + 0.7 * row[0];
        ASSERT_LT((curve->point(t) - polynomialAt(rows, t)).norm(), 1e-10) << entry.path();
        start += row[0];
      }
    }
  }
  EXPECT_EQ(files, 209);
}

TEST(RealFiles, EveryWaypointFilePassesThroughItsRows) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* name :
       {"tum/vio_mono_V2_01.txt", "tum/vislam_ba_V1_02.txt", "raceline/f1tenth_example.csv"}) {
    const auto curve = io::readTrajectories(trajectoryPath(name)).at(0).curve;
    for (const auto& row : rowsOf(trajectoryPath(name))) {
      ASSERT_LT(
          (curve->point(row[0]) - Vector3d(row[1], row[2], row.size() == 8 ? row[3] : 0)).norm(),
          1e-12)
          << name;
    }
  }
  const std::string untimed = trajectoryPath("waypoints/uav_waypoints1.csv");
  EXPECT_EQ(io::readTrajectories(untimed).at(0).curve->point(17),
            Vector3d(rowsOf(untimed).at(17).data()));
  EXPECT_NEAR(
      checkJson({trajectoryPath("waypoints/crazyswarm_waypoints.csv"), "--to", "0"})["distance"]
          .get<double>(),
      1, 1e-6);
  const nlohmann::json forest =
      checkJson({trajectoryPath("waypoints/forest_start_and_end.csv"), "--select", "map_id=0",
                 "--map", sharedPath("data/maps/forest0.bt"), "--to", "0", "--radius", "0.4"});
  EXPECT_EQ(forest["inputs"].size(), 101U);
  EXPECT_EQ(forest["verdict"], "clear") << "the starts are published as free";
}

TEST(RealFiles, LogsAreReadOrNameTheirFault) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto cars = io::readTrajectories(trajectoryPath("logs/interaction.csv"));
  ASSERT_EQ(cars.size(), 2U);
  EXPECT_EQ(cars[0].curve->point(0.2), Vector3d(2, 2.5, 0));
  io::TrajectoryOptions options;
  options.frame = io::Axes::kNed;
  const auto drone =
      io::readTrajectories(trajectoryPath("logs/ulog_local_position.csv"), options).at(0).curve;
  EXPECT_EQ(drone->domain().lower, 20.321827);
  EXPECT_EQ(drone->point(20.321827).z(), 1.167656);
  EXPECT_THAT(runProgram({"check", trajectoryPath("logs/bagpy_odom.csv")}).err,
              testing::HasSubstr("14 values, but the table has 17 columns in its header"));
}

TEST(RealFiles, TheFbxExportersColladaIsRead) {
  SKIP_WITHOUT_SHARED_DATA();
  Eigen::AlignedBox3d floor;
  for (const Vector3d& vertex :
       io::readMesh(sharedPath("data/meshes/aws_GroundB_collision.dae")).vertices)
    floor.extend(vertex);
  EXPECT_TRUE(floor.max().isApprox(Vector3d(6.990235, 10.453333, 0.124318), 1e-6)) << floor.max();
  EXPECT_NO_THROW(io::readMesh(sharedPath("data/meshes/aws_WallB_collision.dae")));
}

TEST(RealFiles, FiveNumbersNeedTheFormat) {
  SKIP_WITHOUT_SHARED_DATA();
  Arguments arguments{"check", trajectoryPath("waypoints/rotors_power_plant.txt"), "--map",
                      sharedPath("data/maps/power_plant.bt")};
  EXPECT_THAT(runProgram(arguments).err, testing::HasSubstr("--format rotors"));
  arguments.insert(arguments.end(), {"--format", "rotors"});
  EXPECT_THAT(runProgram(arguments).out, testing::HasSubstr("t = 0 to 330"));
}

}  // namespace
}  // namespace fcl_curves::test
