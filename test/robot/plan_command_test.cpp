// Joint trajectories as people have them, from the files to the verdict.

#include "robot/hoist.h"

namespace fcl_curves::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

// The cab's clearance is 3 less the farthest that it runs.
class HoistPlan : public Hoist {
 protected:
  Json reach(const std::string& motion, const Arguments& more = {}, const std::string& state = "") {
    return check(motion, {sceneOf(ball("stop", "3.2, 0, 1"), state)}, more);
  }

  static std::string points(const std::string& list) {
    return "{joint_names: [run], points: [" +
           replaced(replaced(replaced(list, "P", "positions:"), "V", "velocities:"), "T",
                    "time_from_start:") +
           "]}";
  }
};

TEST_F(HoistPlan, ChecksTheWayToTheFirstPoint) {
  const std::string state = "robot_state: {joint_state: {name: [run], position: [2.5]}}";
  EXPECT_THAT(reach(run(0, 1, 2)), AllOf(clearBy(2), notes("way to it is not checked")));
  EXPECT_THAT(reach(run(0, 1, 2), {}, state), clearBy(0.5));
  EXPECT_THAT(reach(run(0, 1, 2), {"--from", "2"}, state), clearBy(2));
  EXPECT_THAT(reach(run(0, 1), {}, state), clearBy(2));
  // From rest, the cubic to 0 with the velocity -6.75 is 6.75 t^2 (1 - t), which peaks at 1.
  const std::string start = "{trajectory_start: {joint_state: {name: [run], position: [0]}}, ";
  EXPECT_THAT(reach(start + "trajectory: " + points("{P [0], V [-6.75], T 1}") + "}", {}, state),
              clearBy(2));
}

TEST_F(HoistPlan, ReadsPathsWithoutTimesAndRepeatedPoints) {
  for (const char* list :
       {"{P [0]}, {P [2]}, {P [1]}", "[0], [2], [1]", "{P [0], V [9], T 0}, {P [2], V [9], T 0}",
        "{P [0], T 0}, {P [2], T 1}, {P [2], T 1}, {P [1], T 2}",
        "{P [0], T 0}, {P [1], T 1}, {P [2], T 1}, {P [0], T 1}, {P [1], T 2}"}) {
    EXPECT_THAT(reach(points(list)), clearBy(1)) << list;
  }
  // Each side of a repeated point keeps its own velocity: 4 t (1 - t) peaks at 1.
  const std::string kinked =
      points("{P [0], V [0], T 0}, {P [0], V [0], T 1}, {P [0], V [4], T 1}, {P [0], V [-4], T 2}");
  EXPECT_THAT(reach(kinked), clearBy(2));
  EXPECT_THAT(reach(kinked, {"--interpolation", "linear"}), clearBy(3));
}

TEST_F(HoistPlan, ReadsTrajectoriesInSequence) {
  const std::string lift = replaced(run(0, 1), "run", "lift");
  const Json listed = reach("trajectory: [" + run(0, 1) + ", " + lift + ", " + run(1, 2) + "]");
  EXPECT_THAT(listed, clearBy(1));
  EXPECT_NEAR(listed["time"], 3, 1e-3);
  EXPECT_THAT(reach(run(0, 1) + "\n---\n" + run(1, 2)), clearBy(1));
  const std::string second = file(run(1, 2));
  EXPECT_EQ(reach(run(0, 1), {second})["closest"]["trajectory"], second);
  // The gap between two of them is crossed too.
  EXPECT_THAT(reach("trajectory: [" + run(0, 1) + ", " + run(4, 4.5) + "]"),
              AllOf(clearBy(0), notes("jump")));
}

TEST_F(HoistPlan, ReadsTheRepliesOfPlanningServices) {
  const std::string plan = "{joint_trajectory: " + run() + "}";
  for (const std::string& reply :
       {"motion_plan_response: {trajectory: " + plan + ", error_code: {val: 1}}",
        "{solution: " + plan + ", fraction: 1.0}",
        "response: {planned_trajectories: [" + plan + "]}",
        std::string(
            "requester: making request: a.srv.B_Request()\n\nresponse:\na.srv.B_Response("
            "group_name=\"it's (\", trajectory=a.msg.C(joint_names=['run'], points=[a.msg.D("
            "positions=array('d', [2.0]), velocities=array('d'), time_from_start=a.msg.E("
            "sec=0, nanosec=0))]))\n")}) {
    EXPECT_THAT(reach(reply), AllOf(clearBy(1), Not(notes("not used")))) << reply;
  }
  EXPECT_THAT(reach("{solution: " + plan + ", fraction: 0.5}"), notes("fraction"));
  const auto refused = [&](const std::string& motion) { return refusal(motion, {sceneOf("")}); };
  EXPECT_THAT(refused("{trajectory: " + points("") + ", error_code: {val: -12}}"),
              HasSubstr("-12"));
  EXPECT_THAT(refused("{trajectory: " + run() + ", world: {a: [1]}}"), HasSubstr("--scene"));
  EXPECT_THAT(refused("a.msg.B(joint_names=['run'"), HasSubstr("cut short"));
  EXPECT_THAT(refused("!!python/object/new:a.B {state: [[run]]}"), HasSubstr("Python"));
}

TEST_F(HoistPlan, ReadsJointTables) {
  for (const char* table :
       {"time,run\n0,0\n1,2\n", "run\n0\n2\n1\n",
        "Job: 7\n\nt;Run [mm];lift\n0;0;0\n0,5;2000,0;0\n", "# t run\n0 0\n1 2\n",
        "index,t,run_pos,run_effort\n,s,cm,\n1,0,0,9\n2,1,200,9\n",
        "%time,/joint_states/run/position\n1700000000000000000,0\n1700000001000000000,2\n",
        "sec,nanosec,run,run_vel\n0,0,0,16\n0,500000000,0,-16\n"}) {
    EXPECT_THAT(reach(table), AllOf(clearBy(1), Not(notes("not used")))) << table;
  }
  for (const std::string& bytes : asSaved("time,run\n0,0\n1,2\n")) {
    EXPECT_THAT(reach(bytes), clearBy(1));
  }
  EXPECT_THAT(reach("0 7 0\n1 7 -2\n", {"--columns", "t,_,-run"}), clearBy(1));
  EXPECT_THAT(reach("job,t,run\n1,0,3\n2,0,0\n2,1,2\n", {"--select", "job=2"}), clearBy(1));
  EXPECT_THAT(reach("t,run,heat\n0,0,1\n1,2,1\n"), notes("the column 'heat'"));
  for (const auto& [table, cause] : {std::pair{"0,0\n1,2\n", "--columns"},
                                     {"t,run,lfit_\n0,0\n", "2 values"},
                                     {"t,run,lif\n0,0,0\n", "may be the joint 'lift'"},
                                     {"t,run [deg]\n0,0\n", "does not fit"},
                                     {"t,run,run\n0,0,0\n", "two columns"},
                                     {"t,run,lift,run_vel\n0,0,0,0\n", "'lift' has none"},
                                     {"t,run\n1,0\n0,1\n", "out of order"},
                                     {"t,run\n0,0\n1,nan\n", ":3: "}}) {
    EXPECT_THAT(refusal(table, {sceneOf("")}), HasSubstr(cause)) << table;
  }
}

TEST_F(HoistPlan, ReadsDegreesOnlyWhereAColumnSaysSo) {
  // The cab now swings about x, on a circle of radius 1.
  urdf_ = replaced(urdf(std::string("<origin xyz='0 1 0'/>") + kBall), "'run' type='prismatic'",
                   "'run' type='revolute'");
  const std::string above = sceneOf(ball("a", "0, 0, 2.5"));
  EXPECT_THAT(check("t,run (deg)\n0,0\n1,90\n", {above}),
              AllOf(clearBy(0.3), Not(notes("limits"))));
  EXPECT_THAT(check("t,run\n0,0\n1,90\n", {above}), notes("far outside its limits"));
  EXPECT_THAT(refusal("# in degrees\nt,run\n0,0\n1,4\n", {above}), HasSubstr("has no unit"));
  urdf_ = replaced(urdf_, "revolute", "continuous");
  EXPECT_THAT(check("t,run\n0,3.1\n1,-3.1\n", {above}), notes("short way"));
}

}  // namespace
}  // namespace fcl_curves::test
