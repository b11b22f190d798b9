// Paths in ROS messages, as ROS 1 and ROS 2 echo them.

#include "io/trajectories.h"

namespace fcl_curves::test::paths {
namespace {

std::string poseStamped(int seconds, int x, const std::string& frame = "map") {
  return "{header: {seq: 0, stamp: {secs: " + std::to_string(seconds) + ", nsecs: 0}, frame_id: '" +
         frame + "'}, pose: {position: {x: " + std::to_string(x) +
         ", y: 2, z: 3}, orientation: {x: 0, y: 0, z: 1, w: 0}}}";
}

std::string navPath(const std::string& first, const std::string& second) {
  return "header: \n  seq: 4\n  frame_id: \"map\"\nposes: \n  - \n    " + first + "\n  - \n    " +
         second + "\n---\n";
}

TEST(PathMessages, APathHasTimesOnlyIfItsStampsAreUsable) {
  for (const std::string& bytes : asSaved(navPath(poseStamped(10, 0), poseStamped(14, 4, "")))) {
    const io::Trajectory path = readOne(bytes);
    expectAt(path, 11, {1, 2, 3});
    EXPECT_EQ(path.frame_id, "map");
    EXPECT_EQ(path.orientations.quaternions.at(1).z(), 1);
    EXPECT_THAT(path.notes, testing::IsEmpty());
  }
  for (const auto& [first, second] : {std::pair(0, 0), {7, 7}, {7, 0}, {0, 1650000000}}) {
    const io::Trajectory path = readOne(navPath(poseStamped(first, 0), poseStamped(second, 4)));
    EXPECT_EQ(path.parameter, io::Trajectory::Parameter::kWaypoint);
    expectAt(path, 0.25, {1, 2, 3});
  }
  expectAt(readOne("path:\n  poses: [" + poseStamped(0, 5) + "]\n"), 0, {5, 2, 3});
}

TEST(PathMessages, ACaptureHoldsPlansOrThePosesOfOnePath) {
  const std::string plan = navPath(poseStamped(0, 0), poseStamped(0, 4));
  const auto plans = readAll(plan + "poses: []\n---\n" + replaced(plan, "y: 2", "y: 7"));
  ASSERT_EQ(plans.size(), 2U);
  EXPECT_EQ(plans[1].message, 3U);
  expectAt(plans[1], 0.5, {2, 7, 3});
  expectAt(readOne(poseStamped(1, 0) + "\n---\n" + poseStamped(3, 4)), 2, {2, 2, 3});
  const std::string odometry =
      "header:\n  stamp: {sec: T, nanosec: 0}\nchild_frame_id: base\npose:\n  pose:\n    position: "
      "{x: T, y: 0, z: 0}\n"
      "  covariance: [0, 0]\ntwist:\n  twist: {linear: {x: 1}}\n---\n";
  const io::Trajectory driven =
      readOne(replaced(odometry, "T", "1") + replaced(odometry, "T", "3"));
  expectAt(driven, 2, {2, 0, 0});
  EXPECT_THAT(driven.notes, testing::IsEmpty());
}

const std::string kMultiDof = R"(header: {stamp: {sec: 100, nanosec: 0}, frame_id: world}
joint_names: [a, b]
points:
- transforms: [{translation: {x: 0, y: 0, z: 1}}, {translation: {x: 5, y: 0, z: 1}}]
  velocities: []
  time_from_start: {sec: 0, nanosec: 0}
- transforms: [{translation: {x: 3, y: 0, z: 1}}, {translation: {x: 5, y: 3, z: 1}}]
  time_from_start: {sec: 1, nanosec: 500000000}
)";

TEST(PathMessages, EachJointOfAMultiDofTrajectoryIsAVehicle) {
  const auto both = readAll(kMultiDof);
  ASSERT_EQ(both.size(), 2U);
  EXPECT_EQ(both[1].id, "b");
  expectAt(both[0], 101, {2, 0, 1});
  expectAt(both[1], 101, {5, 2, 1});
  EXPECT_THAT(
      readAll(replaced(kMultiDof, "velocities: []", "velocities: [{linear: {x: 1}}]"))[0].notes,
      hasNote("'velocities'"));
}

const std::string kPlannerSpline = R"(drone_id: 0
order: 2
traj_id: 3
start_time: {secs: 50, nsecs: 0}
knots: [-1, 0, 1, 2, 3, 4]
pos_pts: [{x: 0, y: 0, z: 1}, {x: 2, y: 4, z: 1}, {x: 4, y: 0, z: 1}]
yaw_pts: []
yaw_dt: 0.0
---
)";

TEST(PathMessages, APlannersBsplineStartsAtItsStartTime) {
  // A uniform quadratic weighs its points by 1/2, 1/2 at a knot, and by 1/8, 3/4, 1/8 between two.
  const io::Trajectory spline = readOne(kPlannerSpline);
  expectAt(spline, 50, {1, 2, 1});
  expectAt(spline, 50.5, {2, 3, 1});
  EXPECT_THAT(spline.notes, testing::IsEmpty());
  EXPECT_EQ(
      readAll(kPlannerSpline + replaced(kPlannerSpline, "drone_id: 0", "drone_id: 1")).at(1).id,
      "1");
}

TEST(PathMessages, AKeyThatIsNotReadIsNamed) {
  const std::string path = navPath(poseStamped(0, 0), poseStamped(0, 4));
  const std::string segments = "segments: [{N: 1, D: 2, time: 1000, coefficients: [[0], [0]]}]\n";
  for (const std::string& text :
       {"shift: 1\n" + path, replaced(path, "pose: {", "pose: {shift: 1, "),
        replaced(kMultiDof, "velocities: []", "shift: [1]"), "shift: 1\n" + kPlannerSpline,
        replaced(segments, "N:", "shift: 1, N:")}) {
    EXPECT_THAT(readAll(text)[0].notes, hasNote("shift")) << text;
  }
}

TEST(PathMessages, RefusesWhatWouldLoseOrMisplaceAPose) {
  expectRefusalsWith(
      {}, {{navPath(poseStamped(0, 0), poseStamped(0, 4, "odom")), "the frame 'odom'"},
           {poseStamped(0, 0) + "\n---\n" + poseStamped(1, 4, "odom"), "the frame 'odom'"},
           {navPath(poseStamped(0, 0), "'...'"), "--full-length"},
           {navPath(poseStamped(0, 0), "{pose: {}}"), "lacks the key 'position'"},
           {"poses: []\n", "no poses"},
           {replaced(kMultiDof, "[a, b]", "[a]"), ":4: expected 1 transforms"},
           {replaced(kMultiDof, "sec: 1,", "sec: -1,"), ":7: time_from_start runs backwards"},
           {replaced(kPlannerSpline, "order: 2", "order: 1"), "'knots' has 6 numbers"}});
}

}  // namespace
}  // namespace fcl_curves::test::paths
