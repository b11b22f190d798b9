#include "fcl_curves/io/trajectory.h"

#include <locale>

#include "io/trajectories.h"

namespace fcl_curves::test::paths {
namespace {

using Parameter = io::Trajectory::Parameter;

TEST(Waypoints, EveryWayOfSavingGivesTheSameLine) {
  for (const char* text : {
           "t,x,y,z\n1,0.5,0,2\n3,1.5,-4,2\n",
           "t;x;y;z\n1;0,5;0;2\n3;1,5;-4;2\n",
           "t\tx\ty\tz\n1\t0,5\t0\t2\n3\t1,5\t-4\t2\n",
           "t\t\tx\ty\tz\n1\t0.5\t\t0\t2\n3\t\t1.5\t-4\t2\n",
           "t [s]  x [m]  y [m]  z [m]\n 1  0,5  0  2\n 3  1,5  -4  2\n",
           "\"t\",\"x\",\"y\",\"z\"\n\"1\",\"0,5\",0,2\n3,\"1,5\",-4,2\n",
           "Z, Y, X, Time,\n2, 0, .5, 1,\n\n+2, -4e0, 1.5, 3.,\n,,,,\n",
           "Flight 7\nExported: 2024-05-01\n\nt,x,y,z\n1,0.5,0,2 # start\n# turn\n3,1.5,-4,2\n",
           "sep=;\nt;x;y;z\n1;0.5;0;2\n3;1.5;-4;2\n",
           "# x and y are in metres\n# columns: t x y z\n1 0.5 0 2\n3 1.5 -4 2\n",
           "time_ms,x[mm],y (cm),z_m\n1000,500,0,2\n3000,1500,-400,2\n",
           "t,x,y,z\nms,mm,m,m\n1000,500,0,2\n3000,1500,-4,2\n",
           ",t,pos.x,pos.y,pos.z,vx,note\n0,1,0.5,0,2,9,\"a, b\"\n1,3,1.5,-4,2,9,\n",
           "t;x;y;z\n1;0,5;0;2\n3;1,5;-4.0e-00;2\n",
           "t,x,y,z\n,cm,,\n1,50,0,2\n3,150,-4,2\n",
           "z;y;x;# t\n2;0;0.5;1\n2;-4;1.5;3\n",
           "t,x,y,z\n1,0.5,0,2\n1,0.5,0,2\n3,1.5,-4,2\n",
           "# x and y are in metres\n1 0.5 0 2 0 0 0 1 \n3 1.5 -4 2 0 0.6 0 0.8 \n",
       }) {
    SCOPED_TRACE(text);
    for (const std::string& bytes : asSaved(text)) {
      const io::Trajectory line = readOne(bytes);
      EXPECT_EQ(line.parameter, Parameter::kTime);
      expectAt(line, 1, {0.5, 0, 2});
      expectAt(line, 2.5, {1.25, -3, 2});
    }
  }
}

TEST(Waypoints, TheLocaleMakesNoDifference) {
  struct Comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
  };
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new Comma));
  expectAt(readOne("0.5,1.5\n"), 0, {0.5, 1.5, 0});
  expectAt(readOne("version: 1\ntype: bezier\ncontrol_points: [[0.5, 1.5]]\n"), 0, {0.5, 1.5, 0});
  std::locale::global(before);
}

TEST(Waypoints, WithoutTimesTheParameterIsTheIndexTheDistanceOrFromASpeed) {
  const std::string corner = "0 0 1\n3 4 1\n3 4 1\n3 4 2\n";
  EXPECT_EQ(readOne(corner).parameter, Parameter::kWaypoint);
  expectAt(readOne(corner), 2.5, {3, 4, 1.5});
  io::TrajectoryOptions options;
  options.speed = 2;
  EXPECT_EQ(readOne(corner, options).parameter, Parameter::kTime);
  expectAt(readOne(corner, options), 2.75, {3, 4, 1.5});
  const io::Trajectory race = readOne("# 7da\n# s_m; x_m; y_m; psi_rad\n0; 0; 0; 1\n5; 3; 4; 1\n");
  EXPECT_EQ(race.parameter, Parameter::kArcLength);
  expectAt(race, 2.5, {1.5, 2, 0});
}

TEST(Waypoints, GivenColumnsSettleAnAmbiguity) {
  const std::string rows = "1 2 3 4\n5 6 7 8\n";
  expectAt(readOne(rows, withColumns("t,x,y,z")), 3, {4, 5, 6});
  expectAt(readOne(rows, withColumns("x,y,z,t")), 6, {3, 4, 5});
  expectAt(readOne("a b c d\n" + rows, withColumns("x,_,y,z[cm]")), 0, {1, 3, 0.04});
  expectAt(readOne("2 0 0 0\n4 1 0 0\n9 1 1 0\n", withColumns("wait,x,y,z")), 4, {1, 0.5, 0});
  expectRefusalsWith(withColumns("t,x,y,z"),
                     {{"x,y,z,t\n1,2,3,4\n", "the header calls column 1 'x'"},
                      {"1,2,3\n", "has 3 values, but the table has 4"}});
}

TEST(Waypoints, ACubicSplineOvershoots) {
  io::TrajectoryOptions options;
  options.interpolation = io::Interpolation::kCubic;
  // The natural spline through 0, 1, 1 is 1 + (s - s^3) / 4 at t = 2 - s.
  expectAt(readOne("0,0\n1,1\n2,1\n", options), 1.5, {1.5, 1.09375, 0});
}

TEST(Waypoints, AnIdColumnSeparatesVehicles) {
  const std::string text =
      "id,x[m],y[m],z[m],t[s]\n7,0,0,1,0\ncf2,5,0,1,0\n7.0,2,0,1,2\ncf2,5,4,1,4\n";
  const auto both = readAll(text);
  ASSERT_EQ(both.size(), 2U);
  EXPECT_EQ(both[0].id, "7");
  expectAt(both[0], 1, {1, 0, 1});
  expectAt(both[1], 1, {5, 1, 1});
  io::TrajectoryOptions options;
  options.select = {{"ID", "cf2"}};
  EXPECT_EQ(readOne(text, options).id, "cf2");
  expectRefusalsWith(options,
                     {{replaced(text, "cf2", "8"), "no row has"}, {"1,2\n", "no column 'ID'"}});
}

TEST(Waypoints, RowsOfStartsAndEndsAreLinesOfTheirOwn) {
  const auto lines = readAll("#trial,start_x,start_y,end_x,end_y\n0,0,0,2,2\n1,5,5,5,7\n");
  ASSERT_EQ(lines.size(), 2U);
  EXPECT_EQ(lines[1].id, "line 3");
  expectAt(lines[1], 0.5, {5, 6, 0});
}

TEST(Waypoints, RefusesBadAndAmbiguousTables) {
  expectRefusalsWith(
      {}, {{" \n", "the file is empty"},
           {"t,x,y,z\n", "no rows of numbers"},
           {"t,x,y,z\n0,0,0,0\n1,1,1\n", ":3: the row has 3 values, but the table has 4 columns"},
           {"x,y\n0,5,1,5\n", ":2: the row has 4 values"},
           {"t,x,y,z\n0,0,0,0\n\n1,NaN,1,1\n", ":4: the column 'x' is 'NaN', but must be finite"},
           {"t,x,y,z\n0,,0,0\n", ":2: the column 'x' is missing"},
           {"x,y\n1e999,0\n", ":2: the column 'x' is '1e999'"},
           {"x,y,z\n0,0,0\n#N/A,1,1\n", ":3: the column 'x' is '#N/A'"},
           {"x,y,z\nn/a,n/a,n/a\n1,1,1\n", ":2: expected a row of numbers"},
           {"n/a,0,0\n1,1,1\n", ":1: the column 'x' is 'n/a'"},
           {"n/a,0\n1,1\n", ":1: 'n/a,0' is neither"},
           {"t,x,y\n2,0,0\n1,1,1\n", ":3: time runs backwards, from 2 to 1"},
           {"t,x,y\n2,0,0\n2,1,1\n", ":3: time stays at 2"},
           {"0,0,0,1\n",
            ":1: 4 numbers with no header are ambiguous; say what they are with --columns"},
           {"9 0 0 0 1\n", "--format rotors"},
           {"0 1 2 3 4 5 6 7\n", "unit quaternion"},
           {"lat,lon,alt\n47,8,400\n", ":1: the header 'lat,lon,alt' does not name x and y"},
           {"x,y,altitude\n1,2,3\n", "'altitude' might be it"},
           {"x[deg],y[deg]\n1,2\n", "the unit 'deg'"},
           {"x,y,pos_x\n1,2,3\n", "mean the same"},
           {"id,x,y\n1,0,0\n2,5,5\n", "every row has an id of its own"},
           {"x;y\n1,5;2\n1.234;2\n", ":3: '1.234' is ambiguous"},
           {"x;y\n-12,345;2\n1.5;2\n", ":3: '1.5' is ambiguous"},
           {std::string(2000, ',') + "1\n", "the limit of 1000 columns"},
           {std::string("\xFF\xFE"
                        "1\0,",
                        5),
            "truncated"},
           {std::string("1,2\n3,\0", 7), ":2: expected text"}});
}

const std::string kPolynomials =
    "Duration,x^0,x^1,x^2,y^0,y^1,y^2,z^0,z^1,z^2,yaw^0,\n2,0,1,0,0,0,1,1,0,0,9,\n1,2,1,0,4,4,0,1,"
    "0,-1,9,\n";
const std::string kSegments = R"(segments:
  - {N: 3, D: 4, time: 2000000000, coefficients: [[0, 1, 0], [0, 0, 1], [1, 0, 0], [9, 9, 9]]}
  - N: 3
    D: 3
    time: 1000000000  # [ns]
    coefficients:
      - [2, 1, 0]
      - [4, 4, 0]
      - [1, 0, -1]
)";

TEST(Polynomials, EachPieceHasItsOwnClock) {
  const std::string headerless = replaced(
      "2,0,1,0,_0,0,1,_1,0,0,_9,9,9,_\n1,2,1,0,_4,4,0,_1,0,-1,_9,9,9,_\n", "_", "0,0,0,0,0,");
  for (const std::string& text : {kPolynomials, kSegments, headerless}) {
    for (const std::string& bytes : asSaved(text)) {
      const io::Trajectory trajectory = readOne(bytes);
      EXPECT_EQ(trajectory.description, "2 polynomial pieces of degree 2");
      EXPECT_EQ(trajectory.curve->domain().upper, 3);
      expectAt(trajectory, 1.5, {1.5, 2.25, 1});
      expectAt(trajectory, 2.5, {2.5, 6, 0.75});
    }
  }
}

TEST(Polynomials, SaysWherePiecesDoNotMeet) {
  EXPECT_THAT(readOne(replaced(kPolynomials, "\n1,2,", "\n1,2.5,")).description,
              testing::HasSubstr("gaps of up to 0.5"));
}

TEST(Polynomials, RefusesBadPieces) {
  expectRefusalsWith(
      {}, {{replaced(kPolynomials, "\n1,", "\n-1,"), ":3: the duration is -1"},
           {replaced(kPolynomials, "y^1", "y1"), ":1: the column 'y^1' is missing"},
           {replaced(kSegments, "[4, 4, 0]", "[4, 4]"), ":8: 'coefficients' has 2 numbers"},
           {replaced(kSegments, "      - [1, 0, -1]\n", ""), ":7: 'coefficients' must be D lists"},
           {replaced(kSegments, "1000000000", "1.5"),
            ":5: 'time' is '1.5', but must be in nanoseconds"},
           {replaced(kSegments, "  ", "\t"), "indent with spaces"},
           {"segments: []\n", "no segments"},
           {"joint_names: [a]\npoints: []\n", "needs --robot"}});
}

const std::string kBezier = "version: 1\ntype: bezier\ncontrol_points: [[0, 0], [1, 2], [2, 0]]\n";

TEST(ControlPoints, ReadsEachType) {
  expectAt(readOne(kBezier), 0.5, {1, 1, 0});
  const std::string spline = replaced(kBezier, "bezier", "bspline\ndegree: 1");
  expectAt(readOne(spline), 0.75, {1.5, 1, 0});
  expectAt(readOne(spline + "knots: [2, 2, 3, 7, 7]\n"), 5, {1.5, 1, 0});
  for (const std::string& bytes :
       asSaved(replaced(contentOf(samplePath("arc.json")), "  ", "\t"))) {
    EXPECT_NEAR(readOne(bytes).curve->point(0.3).head<2>().norm(), 2, 1e-14);
  }
}

TEST(ControlPoints, MayBePastedFromAWebPage) {
  expectAt(readOne("```yaml\n" + replaced(kBezier, " ", "\xC2\xA0") + "```\n"), 0.5, {1, 1, 0});
  expectAt(readOne("// An arc.\n" + contentOf(samplePath("arc.json"))), 1, {0, 2, 1});
}

TEST(ControlPoints, RefusesWhatWouldGiveAnotherCurve) {
  const std::string spline = replaced(kBezier, "bezier", "bspline\ndegree: 1");
  expectRefusalsWith(
      {}, {{replaced(kBezier, "version: 1\n", ""), "lacks the key 'version'"},
           {replaced(kBezier, "version: 1", "version: 2"), ":1: the version is '2'"},
           {replaced(kBezier, "[1, 2]", "[1, 2, 3]"), ":3: 'control_points' has 3 numbers"},
           {replaced(kBezier, "[1, 2]", "[1, .nan]"), ":3: a value of 'control_points'"},
           {kBezier + "weights: [1, 2, 1]\n", ":4: the type bezier has no key 'weights'"},
           {kBezier + "degree: 1\n", ":4: the degree 1 does not go with 3"},
           {spline + "knots: [0, 1]\n", ":5: 'knots' has 2 numbers, but must have 5"},
           {spline + "knots: [0, 0, 2, 1, 1]\n", "knot"}});
}

}  // namespace
}  // namespace fcl_curves::test::paths
