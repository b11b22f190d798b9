#include <cmath>

#include <tinyxml2.h>

#include "cli/program.h"
#include "math/sanitized.h"

namespace fcl_curves::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class Check : public testing::Test {
 protected:
  // The line passes the ball, of radius 0.5, with its centre 1.5 away at t = 4.
  Arguments lineAndBall(Arguments more = {}) const {
    more.insert(more.begin(), {line_, "--scene", ball_});
    return more;
  }

  static void expectDistance(const json& result, double expected, double tolerance = 1e-6) {
    EXPECT_LE(result.at("distance").get<double>(), expected) << result;
    EXPECT_GE(result.at("distance").get<double>(), expected - tolerance) << result;
  }

  static void expectBadInput(Arguments arguments, const std::string& message) {
    arguments.insert(arguments.begin(), "check");
    const Outcome outcome = runProgram(arguments);
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }

  const Scratch scratch_;
  const std::string line_ = scratch_.write("t,x,y,z\n0,0,0,1\n10,10,0,1\n", "line.csv");
  const std::string ball_ =
      scratch_.write("s\n* ball\n1\nsphere\n0.5\n4 1.5 1\n0 0 0 1\n0 0 0 0\n.\n", "ball.scene");
};

TEST_F(Check, ReportsTheLeastClearanceWithItsTimePlaceAndObject) {
  const json result = checkJson(lineAndBall({"--radius", "0.25", "--margin", "0.7"}));
  EXPECT_EQ(result["verdict"], "clear");
  expectDistance(result, 0.75);
  EXPECT_NEAR(result["time"].get<double>(), 4, 2e-3);
  EXPECT_NEAR(result["closest"]["point"][0].get<double>(), 4, 2e-3);
  EXPECT_EQ(result["closest"]["object"], "ball");
  EXPECT_TRUE(result["first_violation"].is_null());
}

TEST_F(Check, ReportsTheFirstViolation) {
  // The centres are 2.5 apart at t = 2.
  const json result = checkJson(lineAndBall({"--radius", "1.25", "--margin", "0.75"}));
  EXPECT_EQ(result["verdict"], "violation");
  EXPECT_EQ(result["distance"], 0);
  EXPECT_NEAR(result["first_violation"]["time"].get<double>(), 2, 1e-5);
  EXPECT_LE(result["clear_until"].get<double>(), 2);
  const Outcome text = runProgram({"check", line_, "--scene", ball_, "--margin", "2"});
  EXPECT_EQ(text.status, 1);
  EXPECT_THAT(text.out, HasSubstr("2 waypoints joined by straight lines"));
  EXPECT_THAT(text.out,
              HasSubstr("first violation: at t = 2, (2, 0, 1), between " + line_ + " and ball"));
}

TEST_F(Check, AppliesTheWindowTheOffsetAndTheTolerance) {
  expectDistance(checkJson(lineAndBall({"--from", "6", "--to", "99"})), 2);
  expectDistance(checkJson(lineAndBall({"--to", "2"})), 2);
  expectDistance(checkJson(lineAndBall({"--offset", "-1,-2,0"})), 3);
  expectDistance(checkJson(lineAndBall({"--tolerance", "1e-10"})), 1, 1e-10);
}

TEST_F(Check, ASpentBudgetIsNeverClear) {
  const json result =
      checkJson({samplePath("flight.csv"), "--map", samplePath("room.bt"), "--budget", "3"});
  EXPECT_EQ(result["verdict"], "undecided");
  EXPECT_EQ(result["distance"], 0);
}

TEST_F(Check, UnknownSpaceIsFreeUnlessAsked) {
  const Arguments outside{line_, "--offset", "0,0,10", "--map", samplePath("room.bt")};
  expectDistance(checkJson(outside), 8.1 + 1e-14);
  Arguments occupied = outside;
  occupied.insert(occupied.end(), {"--unknown", "occupied"});
  EXPECT_EQ(checkJson(occupied)["verdict"], "violation");
}

TEST_F(Check, ScalesMeshesAndKeepsTheirWires) {
  const std::string wall = "v 0 2000 0\nv 9000 2000 0\nv 0 2000 9000\nf 1 2 3\n";
  expectDistance(checkJson({line_, "--mesh", scratch_.write(wall), "--mesh-scale", "0.001"}), 2);
  const std::string wire = wall + "v 5 -9 1.5\nv 5 9 1.5\nl 4 5\n";
  expectDistance(checkJson({line_, "--mesh", scratch_.write(wire)}), 0.5);
}

TEST_F(Check, ComparesVehiclesAtEqualTimes) {
  const json crossing = checkJson({samplePath("swarm.csv"), "--radius", "0.25"});
  expectDistance(crossing, std::sqrt(2.0) - 0.5);
  EXPECT_NEAR(crossing["time"].get<double>(), 2, 2e-3);
  const Arguments stacked{line_,   line_,      "--offset", "0,0,0",      "--offset",
                          "0,0,1", "--radius", "0.125",    "--downwash", "2"};
  expectDistance(checkJson(stacked), 0.25);
}

TEST_F(Check, AVehicleStaysWhereItEnds) {
  const std::string parked = scratch_.write("t,x,y,z\n0,8,5,1\n1,8,0.5,1\n");
  expectDistance(checkJson({line_, parked, "--from", "5"}), 0.5);
  // It waits inside the ball from the start, long before its own first time.
  const json late = checkJson(lineAndBall({scratch_.write("t,x,y,z\n7,4,1.5,1\n8,4,9,1\n")}));
  EXPECT_EQ(late["first_violation"]["time"], 0);
}

TEST_F(Check, PathsWithoutTimesNeedASpeedToBeCompared) {
  const std::string path = scratch_.write("0 1 1\n10 1 1\n");
  expectBadInput({line_, path}, "--speed");
  expectDistance(checkJson({line_, path, "--speed", "1"}), 1);
  expectDistance(checkJson(lineAndBall({path, "--no-pairs"})), 0);
}

TEST_F(Check, DecidesAtUnixTimes) {
  const std::string stamped = scratch_.write("t,x,y,z\n1700000000,0,0,1\n1700000000.7,10,0,1\n");
  expectDistance(checkJson({stamped, "--scene", ball_}), 1);
  const std::string wall = scratch_.write("v 3 -9 -9\nv 3 9 -9\nv 3 0 9\nf 1 2 3\n", "wall.obj");
  EXPECT_EQ(checkJson({stamped, "--mesh", wall})["verdict"], "violation");
}

TEST_F(Check, AnyNameStaysTextInJsonAndSvg) {
  const std::string name = "<a&\"b\\\x01\xFF\xC3\xA9]]>'";
  const std::string plot = scratch_.path("plot.svg");
  const json result = checkJson({scratch_.write(contentOf(line_), name), "--plot", plot, "--scene",
                                 scratch_.write(replaced(contentOf(ball_), "ball", name))});
  EXPECT_EQ(result["closest"]["object"], replaced(name, "\xFF", "\xEF\xBF\xBD"));
  tinyxml2::XMLDocument svg;
  ASSERT_EQ(svg.LoadFile(plot.c_str()), tinyxml2::XML_SUCCESS);
  EXPECT_THAT(svg.RootElement()->FirstChildElement("text")->GetText(),
              HasSubstr("<a&\"b\\\xEF\xBF\xBD\xEF\xBF\xBD\xC3\xA9]]>': clear"));
}

TEST_F(Check, AnInfiniteDistanceIsNull) {
  const json result =
      checkJson({line_, "--scene", scratch_.write("empty\n.\n"), "--plot", scratch_.path("a.svg")});
  EXPECT_EQ(result["verdict"], "clear");
  EXPECT_TRUE(result.at("distance").is_null());
  EXPECT_TRUE(result.at("time").is_null());
}

TEST_F(Check, ThePlotMarksViolationsOnly) {
  const std::string plot = scratch_.path("plot.svg");
  for (const std::string interpolation : {"linear", "cubic"}) {
    const json result = checkJson({samplePath("waypoints.csv"), "--map", samplePath("room.bt"),
                                   "--mesh", samplePath("ramp.obj"), "--radius", "0.15",
                                   "--interpolation", interpolation, "--plot", plot});
    EXPECT_EQ(result["verdict"], interpolation == "linear" ? "clear" : "violation");
    const std::string svg = contentOf(plot);
    EXPECT_EQ(svg.find("class='violation'") != std::string::npos, interpolation == "cubic");
    EXPECT_THAT(svg, testing::Not(HasSubstr("nan")));
    EXPECT_LT(svg.size(), 100'000U);
  }
}

TEST_F(Check, TheManualShowsWhatTheProgramGives) {
  const std::string plot = scratch_.path("check.svg");
  const Outcome outcome =
      runProgram({"check", "examples/data/flight.csv", "--map", "examples/data/room.bt", "--radius",
                  "0.15", "--margin", "0.1", "--plot", plot},
                 "cd '" FCL_CURVES_SOURCE_DIR "' &&");
  EXPECT_EQ(outcome.status, 0);
  const std::string manual = contentOf(FCL_CURVES_SOURCE_DIR "/docs/command-line.md");
  // The last digits depend on where the search stops.
  EXPECT_THAT(manual, HasSubstr(outcome.out.substr(0, outcome.out.find("least clearance: ") + 23)));
  std::istringstream help(runProgram({"--help"}).out);
  for (std::string word; help >> word;) {
    if (word.rfind("--", 0) == 0 && std::isalpha(word.back()) != 0) {
      EXPECT_THAT(manual, HasSubstr(word));
    }
  }
}

TEST_F(Check, ListsEveryViolationWithItsObject) {
  // The line runs through a long box from x = 2 to 8, and through a ball within it and beyond it.
  const std::string shape = "\n0 0 0 1\n0 0 0 0\n";
  const std::string scene =
      scratch_.write("s\n* box\n1\nbox\n6 1 1\n5 0 1" + shape + "* balls\n2\nsphere\n0.25\n4 0 1" +
                     shape + "sphere\n0.25\n9 0 1" + shape + ".\n");
  const json found = checkJson({line_, "--scene", scene})["violations"];
  ASSERT_EQ(found.size(), 3U) << found;
  int i = 0;
  for (const auto& [object, from, to] :
       {std::tuple("box", 2.0, 8.0), {"balls", 3.75, 4.25}, {"balls", 8.75, 9.25}}) {
    EXPECT_EQ(found[i]["object"], object);
    EXPECT_NEAR(found[i]["from"].get<double>(), from, 1e-4);
    EXPECT_NEAR(found[i++]["to"].get<double>(), to, 1e-4);
  }
  EXPECT_EQ(checkJson({line_, "--scene", scene, "--allow", "line.csv:box"})["violations"].size(),
            2U);
  EXPECT_EQ(checkJson({line_, "--scene", scene, "--allow", line_ + ":box", "--allow",
                       "balls:line.csv"})["verdict"],
            "clear");
  expectBadInput({line_, "--scene", scene, "--allow", "line.csv:bocks"},
                 "'bocks' is no trajectory");
  expectBadInput({line_, "--scene", scene, "--allow", "box:balls"}, "neither");
  expectBadInput({line_, "--scene", scene, "--allow", "a::b"}, "LINK:OBJECT");
}

TEST_F(Check, CopiesOfAFileHaveTheirOwnNameRadiusAndPlaceInTheKey) {
  const std::string plot = scratch_.path("swarm.svg");
  Arguments copies{line_, line_, line_, "--plot", plot};
  for (const char* radius : {"0.5", "0.25", "1"}) copies.insert(copies.end(), {"--radius", radius});
  for (const char* offset : {"0,0,0", "0,1,0", "0,4,0"})
    copies.insert(copies.end(), {"--offset", offset});
  const json result = checkJson(copies);
  expectDistance(result, 0.25);
  EXPECT_EQ(result["closest"]["trajectory"], line_ + " #1");
  EXPECT_EQ(result["closest"]["object"], line_ + " #2");
  EXPECT_THAT(contentOf(plot), testing::ContainsRegex("class='key'[^<]*3: [^<]*line.csv #3"));
  copies.insert(copies.end(), {"--allow", line_ + " #1:" + line_ + " #2"});
  expectDistance(checkJson(copies), 1.75);
  expectBadInput({line_, line_, line_, "--radius", "1", "--radius", "2"}, "once for each");
}

TEST_F(Check, TwoVehiclesMayCollideWhileAThirdFliesOn) {
  const std::string swarm =
      scratch_.write("id,t,x,y\na,1,0,0\na,3,2,0\nb,1,4,0\nb,3,2,0\nc,0,0,9\nc,8,4,9\n");
  for (const char* from : {"0", "5"}) {
    const json result = checkJson({swarm, "--radius", "0.5", "--from", from, "--allow", "a:c"});
    EXPECT_NEAR(result["first_violation"]["time"].get<double>(), std::max(2.5, std::stod(from)),
                1e-4);
    EXPECT_EQ(result["violations"][0]["to"], 8);
  }
  EXPECT_EQ(checkJson({swarm, "--radius", "0.5"})["violations"].size(), 1U);
}

TEST_F(Check, EachFileMayHaveItsOwnAxesAndClock) {
  // At t = 4 it is 4 east and 1 up, where the line is.
  const std::string log =
      scratch_.write("timestamp,x,y,z,xy_valid\n2000000,-2,4,-1,1\n6000000,2,4,-1,1\n");
  const json turned =
      checkJson({line_, log, "--frame", "enu", "--frame", "ned", "--radius", "0.1"});
  EXPECT_EQ(turned["verdict"], "violation");
  EXPECT_NEAR(turned["violations"][0]["from"].get<double>(), 4 - 0.2 / std::sqrt(2.0), 1e-4);
  EXPECT_THAT(checkJson({line_, log})["notes"].dump(), HasSubstr("NED"));
  const std::string dated = scratch_.write("t,x,y\n1650000000,0,5\n1650000010,9,5\n");
  EXPECT_THAT(checkJson({line_, dated})["notes"].dump(), HasSubstr("the same clock"));
}

TEST_F(Check, ThePlansOfOneVehicleAreNotComparedWithEachOther) {
  const std::string plan = "poses: [{position: [0, Y, 1]}, {position: [9, 0, 1]}]\n---\n";
  const std::string capture = scratch_.write(replaced(plan, "Y", "-1") + replaced(plan, "Y", "0"));
  const json result = checkJson({capture, "--scene", ball_});
  expectDistance(result, 1);
  EXPECT_EQ(result["closest"]["trajectory"], capture + " [message 2]");
}

TEST_F(Check, AClosedMeshIsSolidOnRequestAndElseNotedFromInside) {
  const std::string hall = scratch_.write(
      "v -9 -9 -1\nv 50 -9 -1\nv -9 50 -1\nv -9 -9 50\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n",
      "hall.obj");
  const json hollow = checkJson({line_, "--mesh", hall});
  expectDistance(hollow, 2);
  EXPECT_THAT(hollow["notes"].dump(), HasSubstr("lies inside"));
  EXPECT_EQ(checkJson({line_, "--mesh", hall, "--solid-meshes"})["verdict"], "violation");
  const json below = checkJson({line_, "--mesh", hall, "--offset", "0,0,-5"});
  EXPECT_THAT(below["notes"].dump(), testing::Not(HasSubstr("lies inside")));
}

TEST_F(Check, BadInputIsStatusTwoWithItsCause) {
  expectBadInput({}, "no trajectory");
  expectBadInput({line_}, "nothing to check against");
  expectBadInput(lineAndBall({"--map", "missing.bt", "--json"}), "missing.bt: cannot open");
  expectBadInput({scratch_.write("x,y\n1,2\n3\n"), "--scene", ball_},
                 "input:3: the row has 1 value");
  expectBadInput(lineAndBall({"--radius", "-1"}), "--radius is -1");
  expectBadInput(lineAndBall({"--margin", "nan"}), "--margin is 'nan'");
  expectBadInput(lineAndBall({"--rad", "1"}), "--rad");
  expectBadInput(lineAndBall({"--from", "11"}), "runs from 0 to 10");
  expectBadInput(lineAndBall({"--offset", "1,2"}), "X,Y,Z");
  expectBadInput(lineAndBall({"--plot", line_}), "must end in .svg");
  expectBadInput(lineAndBall({"--plot", scratch_.path("no/a.svg")}), "cannot write the plot");
  expectBadInput(lineAndBall({"--srdf", "a"}), "--srdf needs --robot");
  expectBadInput(lineAndBall({"--robot", "a", "--radius", "0"}), "--radius does not apply");
  expectBadInput(lineAndBall({"--robot", "a", "--joint", "elbow"}), "NAME=VALUE");
}

TEST_F(Check, RefusesObstaclesThatItCannotPlace) {
  const std::string object =
      "{id: a, header: {frame_id: F}, pose: {}, primitives: [{type: 2, dimensions: [1]}]}";
  expectBadInput({line_, "--scene",
                  scratch_.write("world: {collision_objects: [" + object + ", " +
                                 replaced(object, "F", "G") + "]}")},
                 "nothing relates the two");
  expectBadInput(
      {line_, "--scene",
       scratch_.write(
           "world: {}\nrobot_state: {attached_collision_objects: [{link_name: F, object: " +
           object + "}]}")},
      "only --robot can place it");
}

TEST_F(Check, AMillionWaypointsAreDecidedUnderAMemoryCap) {
#ifdef FCL_CURVES_SANITIZED
  GTEST_SKIP() << "a sanitizer needs more address space than the cap";
#endif
  // Every piece comes equally close to the floor, so none can be passed over.
  std::string rows = "t,x,y,z\n";
  for (int i = 0; i < 1'000'000; ++i) {
    rows += std::to_string(i) + "," + std::to_string(i % 1000) + "," + std::to_string(i / 1000) +
            (i % 2 == 0 ? ",1\n" : ",2\n");
  }
  const std::string floor = scratch_.write(
      "s\n* floor\n1\nbox\n4000 4000 1\n0 0 0\n0 0 0 1\n0 0 0 0\n.\n", "floor.scene");
  const Arguments arguments{"check", scratch_.write(rows), "--scene", floor, "--margin", "0.49",
                            "--json"};
  const Outcome outcome = runProgram(arguments, "ulimit -v 1500000 &&");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  expectDistance(outcome.json(), 0.5);
  const Outcome starved = runProgram(arguments, "ulimit -v 150000 &&");
  EXPECT_EQ(starved.status, 2);
  EXPECT_THAT(starved.err, HasSubstr("not enough memory"));
}

}  // namespace
}  // namespace fcl_curves::test
