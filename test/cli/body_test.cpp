// The program with --footprint and --body. Every expected distance is a closed form.

#include <cmath>

#include "cli/program.h"

namespace fcl_curves::test {
namespace {

using testing::HasSubstr;

class CheckBody : public testing::Test {
 protected:
  // A scene with one point.
  std::string post(const std::string& place) {
    return file("s\n* post\n1\nsphere\n0\n" + place + "\n0 0 0 1\n0 0 0 0\n.\n");
  }
  std::string file(const std::string& text, const std::string& ending = "") {
    return scratch_.write(text, std::to_string(++files_) + ending);
  }

  nlohmann::json check(const std::string& path, const std::string& place, Arguments more) {
    more.insert(more.begin(), {file(path), "--scene", post(place)});
    return checkJson(more);
  }
  double distance(const std::string& path, const std::string& place, const Arguments& more) {
    return check(path, place, more).at("distance");
  }
  std::string refusal(const std::string& path, Arguments more) {
    more.insert(more.begin(), {"check", file(path), "--scene", post("9 9 9")});
    const Outcome outcome = runProgram(more);
    EXPECT_EQ(outcome.status, 2);
    return outcome.err;
  }

  // It reaches 4 ahead and 3 to each side, so that its front corners are 5 from its origin.
  const Arguments cart_{"--footprint", "[[4, 3], [-1, 3], [-1, -3], [4, -3]]"};
  const Arguments plate_{"--body", "box:2,2,0.2"};
  const Scratch scratch_;
  int files_ = 0;
};

TEST_F(CheckBody, HeadsAlongAPathAndTurnsAtItsCorners) {
  EXPECT_NEAR(distance("x,y\n0,0\n0,10\n", "3.5 5 0", cart_), 0.5, 2e-6);
  EXPECT_NEAR(distance("x,y\n0,0\n0,10\n", "0 15 0", cart_), 1, 2e-6);
  // Only the turn brings a corner this near.
  const nlohmann::json turn = check("x,y\n-20,0\n0,0\n0,20\n", "6 0 0", cart_);
  EXPECT_NEAR(turn["distance"].get<double>(), 1, 2e-6);
  EXPECT_NEAR(turn["closest"]["point"][0].get<double>(), 5, 1e-2);
  EXPECT_THAT(turn["notes"].dump(), HasSubstr("heads along its path"));
}

TEST_F(CheckBody, FollowsYawsInEveryUnitTheShortWay) {
  EXPECT_NEAR(distance("t,x,y,yaw\n0,0,0,0\n1,0,0,1.5\n", "6 0 0", cart_), 1, 2e-6);
  EXPECT_NEAR(distance("t,x,y,yaw [deg]\n0,0,0,0\n1,0,0,90\n", "0 6 0", cart_), 1, 2e-6);
  EXPECT_NEAR(distance("t,x,y,yaw\n0,0,0,3.1\n1,0,0,-3.1\n", "6 0 0", cart_),
              -6 * std::cos(3.1) - 1, 2e-6);
  Arguments rotors = cart_;
  rotors.insert(rotors.end(), {"--format", "rotors"});
  EXPECT_NEAR(distance("1 0 0 0 180\n1 -1 0 0 180\n", "6 0 0", rotors), 5, 2e-6);
  // Racing lines count their heading from either axis.
  for (const std::string psi : {"0", "1.5707963267949"}) {
    const std::string rows = replaced("0;0;0;PSI;0\n9;0;9;PSI;0\n", "PSI", psi);
    EXPECT_NEAR(distance("# s_m; x_m; y_m; psi_rad; kappa_radpm\n" + rows, "0 15 0", cart_), 2,
                2e-6);
  }
  EXPECT_THAT(check("t,x,y,yaw\n0,0,0,0\n1,0,0,90\n", "9 0 0", cart_)["notes"].dump(),
              HasSubstr("degrees"));
  EXPECT_THAT(check("x,y,yaw\n0,0,0\n0,1,0\n0,2,0\n0,3,0\n", "9 0 0", cart_)["notes"].dump(),
              HasSubstr("sideways"));
}

TEST_F(CheckBody, FollowsYawPolynomials) {
  const std::string header = "duration,x^0,x^1,y^0,y^1,z^0,z^1,yaw^0,yaw^1\n";
  EXPECT_NEAR(distance(header + "1,0,0,0,0,0,0,0,1.5\n", "6 0 0", cart_), 1, 2e-6);
  // A whole turn between two pieces is no turn.
  EXPECT_NEAR(
      distance(header + "1,0,0,0,0,0,0,3.14159265358979,0\n1,0,0,0,0,0,0,-3.14159265358979,0\n",
               "6 0 0", cart_),
      5, 2e-6);
}

TEST_F(CheckBody, TiltsWithQuaternionsAndWithRollAndPitch) {
  const double lifted = 2 - std::hypot(1, 0.1);
  EXPECT_NEAR(distance("t,x,y,z\n0,0,0,0\n1,1,0,0\n", "0 0 2", plate_), 1.9, 2e-6);
  EXPECT_NEAR(distance("t,x,y,z,qx,qy,qz,qw\n0,0,0,0,0,0,0,1\n1,0,0,0,1,0,0,1\n", "0 0 2", plate_),
              lifted, 2e-6);
  EXPECT_NEAR(
      distance("t,x,y,z,roll,pitch,yaw\n0,0,0,0,0,0,0\n1,0,0,0,0,1.55,0\n", "0 0 2", plate_),
      lifted, 2e-6);
}

TEST_F(CheckBody, TakesHeightsMeshesAndOneBodyForEachFile) {
  Arguments tall = cart_;
  tall.insert(tall.end(), {"--height", "0.5,2"});
  EXPECT_NEAR(distance("x,y\n0,0\n9,0\n", "5 0 3", tall), 1, 2e-6);
  EXPECT_NEAR(distance("x,y\n0,0\n9,0\n", "5 0 0", tall), 0.5, 2e-6);
  const std::string fin = file("v 0 0 0\nv 2 0 0\nv 0 0 1\nf 1 2 3\n", ".obj");
  EXPECT_NEAR(distance("x,y\n0,0\n0,1\n", "0 4 0", {"--body", fin}), 1, 2e-6);
  const nlohmann::json traffic =
      checkJson({file("t,x,y\n0,-9,0\n1,9,0\n"), file("t,x,y\n0,9,4\n1,-9,4\n"), "--body",
                 "box:4,2,1", "--body", "box:9,3,3"});
  EXPECT_NEAR(traffic["distance"].get<double>(), 1.5, 2e-6);
}

TEST_F(CheckBody, NamesWhatIsWrongWithABodyOrItsOrientations) {
  const std::string line = "x,y\n0,0\n1,0\n";
  for (const auto& [more, cause] : std::vector<std::pair<Arguments, std::string>>{
           {{"--footprint", "[[0,0],[1,1],[1,0],[0,1]]"}, "crosses"},
           {{"--footprint", "[[0,0],[1,1],[1]]"}, "list of corners"},
           {{"--body", "box:1,2"}, "box:L,W,H"},
           {{"--body", "box:1,2,-3"}, "box:L,W,H"},
           {{"--body", "box:1,1,1", "--radius", "1"}, "--radius"},
           {{"--body", "box:1,1,1", "--height", "0,1"}, "--height needs --footprint"},
           {{cart_[0], cart_[1], "--height", "1,0"}, "LOW,HIGH"}}) {
    EXPECT_THAT(refusal(line, more), HasSubstr(cause));
  }
  EXPECT_THAT(refusal("t,x,y,z,qx,qy,qz,qw\n0,0,0,0,0,0,0,1\n1,1,0,0,0,0,0,0\n", plate_),
              HasSubstr("waypoint 2 has zero length"));
  EXPECT_THAT(refusal("t,x,y,yaw\n0,0,0,0\n1,1,0,\n", plate_), HasSubstr("yaw of waypoint 2"));
  EXPECT_THAT(refusal("t,x,y,z,qx,qy,qz\n0,0,0,0,0,0,0\n1,1,0,0,0.5,0,0\n", plate_),
              HasSubstr("part of a quaternion"));
  EXPECT_THAT(refusal("t,x,y,z,qx,qy,qz,qw\n0,0,0,0,0,0,0,\n1,1,0,0,0.5,0,0,\n", plate_),
              HasSubstr("component is missing"));
  EXPECT_THAT(refusal("t,x,y,z,roll\n0,0,0,0,0\n1,1,0,0,1\n", plate_), HasSubstr("roll or pitch"));
}

TEST_F(CheckBody, ThePlotDrawsTheFootprint) {
  Arguments more = cart_;
  more.insert(more.end(), {"--plot", scratch_.path("plot.svg")});
  check("x,y\n-20,0\n0,0\n0,20\n", "6 0 0", more);
  EXPECT_THAT(contentOf(scratch_.path("plot.svg")),
              testing::AllOf(HasSubstr("class='body'"), HasSubstr("class='closest'")));
}

}  // namespace
}  // namespace fcl_curves::test
