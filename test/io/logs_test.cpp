// Tables as loggers and data sets write them.

#include <cmath>

#include "io/trajectories.h"

namespace fcl_curves::test::paths {
namespace {

using testing::IsEmpty;
using testing::Not;

TEST(Logs, PositionsMayStandBehindATopicOrPrefix) {
  for (const char* pattern :
       {"/odom/pose/pose/position/@", "field.transforms0.transform.translation.@", "pose.@",
        "stateEstimate.@", "uav1_p@", "p_WB_@ [m]", "@Center", "robotPos@", "Body:Position:@",
        "drone_@", "@_est", "vehicle_local_position/@"}) {
    const std::string header = "__time," + replaced(pattern, "@", "x") + "," +
                               replaced(pattern, "@", "y") + "," + replaced(pattern, "@", "z") +
                               ",/odom/twist/twist/linear/x,/odom/twist/twist/linear/y";
    SCOPED_TRACE(header);
    expectAt(readOne(header + "\n0,1,2,3,9,9\n2,3,2,1,9,9\n"), 1, {2, 2, 2});
  }
  expectAt(readOne("position[0],position[1],position[2]\n1,2,3\n"), 0, {1, 2, 3});
  expectAt(readOne("north,east,down\n1,2,-3\n"), 0, {2, 1, 3});
  expectRefusalsWith({}, {{"vel_x,vel_y,vel_z\n1,2,3\n", "does not name x and y"},
                          {"pos_err_x,pos_err_y\n1,2\n", "does not name x and y"},
                          {"/a/position/x,/a/position/y,/b/position/x,/b/position/y\n1,2,3,4\n",
                           "choose one with --columns"}});
}

TEST(Logs, EveryColumnIsReadHarmlessOrNamed) {
  EXPECT_THAT(readOne("seq,t,x,y,z,vx,vel_y,twist.angular.z,ax_mps2,covariance3,qx,qy,qz,qw,yaw\n0,"
                      "0,1,2,3,0,0,0,0,0,0,0,0,1,0\n")
                  .notes,
              IsEmpty());
  for (const char* name : {"offset_x", "radius", "wobble", "target.position.x", "end_x", "duration",
                           "s", "header.stamp", "x^1"}) {
    EXPECT_THAT(readOne("t,x,y,z," + std::string(name) + "\n0,1,2,3,4\n").notes, hasNote(name));
  }
  EXPECT_THAT(readOne("duration,x^0,y^0,z^0,yaw^0,start_time\n1,0,0,0,0,5\n").notes,
              testing::ElementsAre("columns that are not read: 'start_time'"));
}

TEST(Logs, GivenColumnsMayNegateAndPickByName) {
  for (const char* header : {"", "t,x,y,z\n", "a,b,c,d\n"})
    expectAt(readOne(header + std::string("0,1,2,-3\n"), withColumns("t,y,x,-z")), 0, {2, 1, 3});
  const std::string wide =
      "when,/a/position/x,/a/position/y,/b/position/x,/b/position/y,depth [cm]\n5,1,2,3,4,50\n";
  expectAt(readOne(wide, withColumns("t=when,x[m]=/b/position/x,y[mm]=/b/position/y,z=-depth")), 5,
           {3, 0.004, -0.5});
  expectAt(readOne("a[mm],b[mm]\n1000,2000\n", withColumns("x,y")), 0, {1, 2, 0});
  expectRefusalsWith(withColumns("-t,x,y"), {{"1,2,3\n", "negates 't'"}});
  expectRefusalsWith(withColumns("z=height"), {{"x,y,h\n1,2,3\n", "all the names in --columns"}});
}

TEST(Logs, GivenColumnsThatAreNotAppliedAreNeverSilent) {
  const std::string table = "time,x,y,z,yaw\n0,1,2,3,0\n";
  EXPECT_THAT(readOne(table, withColumns("x,y,z")).notes, hasNote("--columns"));
  EXPECT_THAT(readOne("poses: [{position: [1, 2, 3]}]", withColumns("x,y,z")).notes,
              hasNote("--columns"));
  for (const char* given : {"t,x[mm],y[mm],z[mm]", "t,x,y,-z"})
    expectRefusalsWith(withColumns(given), {{table, "--columns or --format names 4 columns"}});
  // A header that is longer than its rows is what is wrong.
  const std::string short_rows = "Time,pose.x,pose.y,pose.z,linear.x\n0,1,2,3\n";
  expectRefusalsWith(
      {}, {{short_rows, ":2: the row has 4 values, but the table has 5 columns in its header"}});
  expectAt(readOne(short_rows, withColumns("t,x,y,z")), 0, {1, 2, 3});
}

TEST(Logs, StampsMayBeInAnyUnit) {
  for (const char* text :
       {"time,x,y\n1650000000000,0,0\n1650000002000,4,0\n",
        "timestamp,x,y\n1650000000000000,0,0\n1650000002000000,4,0\n",
        "#timestamp,x,y\n1650000000000000000,0,0\n1.650000002E+18,4,0\n",
        "stamp.sec,stamp.nanosec,x,y\n1649999999,500000000,-1,0\n1650000002,0,4,0\n",
        "sec,nsec,x,y\n1650000000,0,0,0\n1650000001,500000000,3,0\n",
        "# time in ms\nt,x,y\n1650000000000,0,0\n1650000002000,4,0\n"}) {
    SCOPED_TRACE(text);
    expectAt(readOne(text), 1650000001, {2, 0, 0});
  }
  for (const char* text :
       {"%time,field.point.x,field.point.y\n7000000000,0,0\n9000000000,4,0\n",
        "timestamp,x,y,xy_valid\n7000000,0,0,1\n9000000,4,0,1\n",
        "TimeUS,x,y\n7000000,0,0\n9000000,4,0\n", "time_boot_ms,x,y\n7000,0,0\n9000,4,0\n"}) {
    SCOPED_TRACE(text);
    expectAt(readOne(text), 8, {2, 0, 0});
  }
  EXPECT_THAT(readOne("t,x,y\n7000,0,0\n9000,4,0\n").notes, hasNote("is read in seconds"));
  EXPECT_THAT(readOne("t,x,y\n1650000000,0,0\n1650000002,4,0\n").notes, IsEmpty());
  expectAt(readOne("1650000000000,1,2\n", withColumns("t[s],x,y")), 1650000000000, {1, 2, 0});
}

TEST(Logs, OneUnitMayServeAllCoordinates) {
  for (const char* top : {"x,y,z (mm)\n", "x,y,z [all in mm]\n", "x,y,z in mm\n", "x,y,z # mm\n",
                          "Units: mm\nx,y,z\n", "Take,7,Length Units,Millimeters\n\nX,Y,Z\n",
                          "# positions in millimetres\n", "# columns in mm: x y z\n",
                          "# x y z (in mm)\n", "# x y z mm\n"}) {
    SCOPED_TRACE(top);
    const io::Trajectory path = readOne(top + std::string("1000,2000,3000\n"));
    expectAt(path, 0, {1, 2, 3});
    EXPECT_THAT(path.notes, hasNote("is applied to"));
  }
  expectAt(readOne("x,y,yaw (cm)\n100,200,0\n"), 0, {1, 2, 0});
  expectAt(readOne("x,y,unit\n100,200,cm\n"), 0, {1, 2, 0});
  for (const char* title : {"# marker size 14 mm\n", "# all speeds in mm/s\n",
                            "Date (yyyy-mm-dd hh:mm:ss)\n", "# units: m\n"})
    expectAt(readOne(title + std::string("x,y,z\n1,2,3\n")), 0, {1, 2, 3});
  expectRefusalsWith({}, {{"x (mm),y,z\n1,2,3\n", "'x' has the unit 'mm' and 'y' has none"},
                          {"x;y;z (mm)\n2.000;300;0\n", "'2.000' is ambiguous"},
                          {"x,y,z_cm\n1,2,3\n", "ambiguous"},
                          {"Flight seven (mm)\nx,y\n1,2\n", ":1: 'Flight seven (mm)' names a unit"},
                          {"# x and y in m, z in mm\nx,y,z\n1,2,3\n", "the units 'm' and 'mm'"}});
}

TEST(Logs, MotionCaptureExportsHaveRowsAboveTheirHeader) {
  for (const char* top :
       {"Format Version,1.23,Length Units,Millimeters\n\n,ID,1,1,1,1,1,1,1\n"
        ",,Rotation,Rotation,Rotation,Rotation,Position,Position,Position\nFrame,Time "
        "(Seconds),X,Y,Z,W,X,Y,Z\n",
        "Objects\n100\n,,cf:cf\nFrame,Sub Frame,RX,RY,RZ,RW,TX,TY,TZ\n,,,,,,mm,mm,mm\n"}) {
    expectAt(readOne(top + std::string("0,0,0,0,0,1,1000,2000,3000\n")), 0, {1, 2, 3});
  }
  EXPECT_THAT(readOne("# origin: 5 5\nx,y\n1,2\n").notes, hasNote("'origin: 5 5'"));
}

TEST(Logs, AnyUsualColumnTellsVehiclesApart) {
  const std::string in_turn = ",t,x,y\na,0,0,0\nb,0.01,5,0\na,2,2,0\nb,2.01,5,4\n";
  const std::string in_blocks = ",t,x,y\na,0,0,0\na,2,2,0\nb,0.01,5,0\nb,2.01,5,4\n";
  for (const char* name : {"cf_id", "trackId", "TRACKID", "name", "robot_name",
                           "field.child_frame_id", "sysid", "car"}) {
    for (const std::string& rows : {in_turn, in_blocks}) {
      SCOPED_TRACE(name + rows);
      const auto both = readAll(name + rows);
      ASSERT_EQ(both.size(), 2U);
      EXPECT_EQ(both[1].id, "b");
      expectAt(both[0], 1, {1, 0, 0});
    }
  }
  EXPECT_EQ(readAll("thing_id" + in_blocks).size(), 2U);
  EXPECT_EQ(readAll("who" + in_blocks, withColumns("id=who")).size(), 2U);
  EXPECT_EQ(readAll("id,drone_name,t,x,y\n1,a,0,0,0\n2,b,0,5,0\n3,a,1,1,0\n4,b,1,5,1\n").size(),
            2U);
  EXPECT_EQ(readAll("case_id,track_id,t,x,y\n1,1,0,0,0\n1,1,1,1,0\n2,1,0,5,0\n2,1,1,5,1\n").size(),
            2U);
  expectRefusalsWith({}, {{"thing_id" + in_turn, "--columns id=thing_id"},
                          {"name,x,y\na,0,0\na,1,0\nb,5,0\nb,5,1\n", "--columns id=name"},
                          {"who" + in_blocks, "--columns id=who"},
                          {"who" + in_turn, "--columns id=who"}});
}

TEST(Logs, LabelsOfWaypointsDoNotSplitAPath) {
  expectAt(readOne("name,x,y\nhome,0,0\ngate,2,0\nhome,0,0\n"), 1.5, {1, 0, 0});
  const io::Trajectory lanes = readOne("lane_id,t,x,y\n1,0,0,0\n1,1,1,0\n2,2,3,0\n2,3,4,0\n");
  expectAt(lanes, 1.5, {2, 0, 0});
  EXPECT_THAT(lanes.notes, hasNote("'lane_id'"));
}

TEST(Logs, RowsOfOtherTopicsAreLeftOut) {
  const io::Trajectory path = readOne("__time,/imu/v,/p/x,/p/y\n0,9,,\n1,,0,0\n2,9,,\n3,,4,0\n");
  expectAt(path, 2, {2, 0, 0});
  EXPECT_THAT(path.notes, hasNote("2 rows without a position"));
  expectRefusalsWith({}, {{"t,x,y\n0,,\n", "no row has a position"}});
}

TEST(Logs, ARepeatedStampLosesNoWaypoint) {
  const std::string text = "t,x,y\n0,0,0\n1,1,0\n1,1,0.1\n2,2,0\n";
  const io::Trajectory path = readOne(text);
  expectAt(path, 1, {1, 0, 0});
  expectAt(path, 1 + 1e-6, {1, 0.1, 0});
  EXPECT_THAT(path.notes, hasNote("repeated by 1 waypoint"));
  io::TrajectoryOptions cubic;
  cubic.interpolation = io::Interpolation::kCubic;
  expectAt(readOne(text, cubic), 1.5, {1, 0.1, 0});
  // A clock that ticks once a second, and two vehicles without an id.
  EXPECT_EQ(readOne("t,x,y\n0,0,0\n0,1,0\n1,2,0\n1,3,0\n2,4,0\n2,5,0\n").pieces, 5U);
  expectRefusalsWith(
      {}, {{"t,x,y\n0,0,0\n0,0,0.3\n1,2,0\n1,2,0.3\n2,4,0\n2,4,0.3\n", ":3: time stays at 0"}});
}

TEST(Logs, AThirdNumberThatFollowsTheDirectionOfTravelIsAmbiguous) {
  const auto circle = [](double scale, double offset) {
    std::string rows;
    for (int i = 0; i < 20; ++i) {
      rows += std::to_string(3 * std::cos(0.3 * i)) + "," + std::to_string(3 * std::sin(0.3 * i)) +
              "," + std::to_string(scale * (0.3 * i + offset)) + "\n";
    }
    return rows;
  };
  const std::string advice = "--columns x,y,yaw";
  expectRefusalsWith({}, {{circle(1, M_PI / 2), advice},
                          {circle(180 / M_PI, M_PI / 2), advice},
                          {circle(1, -M_PI / 2), advice},
                          {"4,0,3.14\n2,0,3.14\n", advice},
                          {"0 0 0\n2 0 1.57\n2 2 1.57\n", advice}});
  for (const std::string& flight : {circle(1, 0), circle(0.1, 0), std::string("0,0,1.6\n0,5,1.6\n"),
                                    std::string("0,0,0\n5,0,0\n"), std::string("0,0,1\n5,0,1\n")}) {
    EXPECT_NO_THROW(readOne(flight)) << flight;
  }
  expectAt(readOne("4,0,3.14\n2,0,3.14\n", withColumns("x,y,z")), 0, {4, 0, 3.14});
}

TEST(Logs, OrientationsAreKept) {
  const Eigen::Quaterniond quarter(Eigen::AngleAxisd(M_PI / 2, Eigen::Vector3d::UnitZ()));
  for (const char* text :
       {"0 -1 0 1 1 0 0 2 0 0 1 3\n", "0 1 2 3 0 0 0.70710678 0.70710678\n",
        "x,y,z,q[0],q[1],q[2],q[3]\n1,2,3,0.70710678,0,0,0.70710678\n",
        "x,y,z,q_RS_w [],q_RS_x [],q_RS_y [],q_RS_z []\n1,2,3,0.70710678,0,0,0.70710678\n",
        "x,y,z,roll_deg,pitch_deg,yaw_deg\n1,2,3,0,0,90\n"}) {
    SCOPED_TRACE(text);
    const io::Trajectory pose = readOne(text);
    expectAt(pose, 0, {1, 2, 3});
    EXPECT_LT(pose.orientations.quaternions.at(0).angularDistance(quarter), 1e-6);
  }
  const io::Orientations car = readOne("t,x,y,psi_rad\n1,0,0,0.5\n3,1,0,\n").orientations;
  EXPECT_THAT(car.parameters, testing::ElementsAre(1, 3));
  EXPECT_THAT(car.yaws, testing::ElementsAre(0.5, testing::IsNan()));
  expectRefusalsWith({}, {{"1 2 3 4 5 6 7 8 9 10 11 12\n", "not a rotation"}});
}

TEST(Logs, NedIsTurnedOverOrNoted) {
  io::TrajectoryOptions ned;
  ned.frame = io::Axes::kNed;
  // Level and facing north, which is along y.
  const io::Trajectory turned = readOne("x,y,z,heading,qw,qx,qy,qz\n1,2,-3,0,1,0,0,0\n", ned);
  expectAt(turned, 0, {2, 1, 3});
  EXPECT_EQ(turned.orientations.yaws.at(0), M_PI / 2);
  EXPECT_TRUE((turned.orientations.quaternions.at(0) * Eigen::Vector3d(1, 0, 2))
                  .isApprox(Eigen::Vector3d(0, 1, 2)));
  expectAt(readOne("duration,x^0,x^1,y^0,y^1,z^0,z^1\n2,0,1,5,0,-3,0\n", ned), 1, {5, 1, 3});
  expectAt(readOne("north,east,down\n1,2,-3\n", ned), 0, {2, 1, 3});
  io::TrajectoryOptions enu;
  enu.frame = io::Axes::kEnu;
  for (const char* header :
       {"timestamp,x,y,z,z_deriv", "time_boot_ms,x,y,z,vx", "TimeStamp,POS_X,POS_Y,POS_Z,ImageFile",
        "# Frame: NED\nt,x,y,z,vx", "t,x_ned,y_ned,z_ned,vx"}) {
    const std::string text = header + std::string("\n0,1,2,-3,0\n");
    EXPECT_THAT(readOne(text).notes, hasNote("--frame ned")) << header;
    for (const auto& options : {ned, enu, withColumns("t,x,y,-z,_")})
      EXPECT_THAT(readOne(text, options).notes, Not(hasNote("NED"))) << header;
  }
}

TEST(Logs, AClosedLapReturnsToItsStart) {
  io::TrajectoryOptions options;
  options.closed = true;
  const std::string square = "1,0\n0,1\n-1,0\n0,-1\n";
  expectAt(readOne(square, options), 3.5, {0.5, -0.5, 0});
  expectAt(readOne("t,x,y\n0,0,0\n3,3,0\n7,3,4\n", options), 9.5, {1.5, 2, 0});
  expectAt(readOne("version: 1\ntype: bezier\ncontrol_points: [[0, 0], [2, 0]]\n", options), 1.5,
           {1, 0, 0});
  // By symmetry the periodic spline has the speed 3/2 at each corner, so its middles are 11/16 out.
  options.interpolation = io::Interpolation::kCubic;
  expectAt(readOne(square, options), 0.5, {0.6875, 0.6875, 0});
  expectAt(readOne(square, options), 3.5, {0.6875, -0.6875, 0});
  EXPECT_THAT(readOne("0,0\n1,0\n2,0\n2,1\n2,2\n1,2\n0,2\n0,1\n").notes, hasNote("--closed"));
}

TEST(Logs, RowsInDifferentFramesAreRefused) {
  EXPECT_EQ(readOne("header.frame_id,x,y\n/map,0,0\nmap,1,0\n").frame_id, "map");
  expectRefusalsWith({},
                     {{"frame_id,x,y\nmap,0,0\nodom,1,0\n", ":3: the row is in the frame 'odom'"}});
}

TEST(Logs, RecordingsAreNamedWithAWayToConvertThem) {
  expectRefusalsWith({},
                     {{"#ROSBAG V2.0\n", "rostopic echo -b"},
                      {"\x89MCAP0\r\n", "an MCAP recording"},
                      {std::string("SQLite format 3\0", 16), "ROS 2 bag"},
                      {"ULog\x01\x12\x35\x01", "ulog2csv"},
                      {"\x80\x04\x95", "Python pickle"},
                      {"\x93NUMPY\x01", "numpy.savetxt"},
                      {"!!python/object/new:nav_msgs.msg._Path.Path\nstate: []\n", "Python dump"}});
}

}  // namespace
}  // namespace fcl_curves::test::paths
