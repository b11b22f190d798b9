// Both plugins, loaded by name into a real PlanningPipeline.

#include <rclcpp/rclcpp.hpp>
#include <visualization_msgs/msg/marker_array.hpp>

#include "moveit/pipeline.h"
#include "moveit/turret_test.h"

namespace fcl_curves::test {
namespace {

using testing::HasSubstr;
using visualization_msgs::msg::Marker;
using visualization_msgs::msg::MarkerArray;

// At this resolution MoveIt's own check of an edge sees only its ends.
const rclcpp::Parameter kCoarse("arm.longest_valid_segment_fraction", 0.9);

void keepHandBelowX(PlanRequest& request, double x) {
  auto& slab = request.path_constraints.position_constraints.emplace_back();
  slab.header.frame_id = "world";
  slab.link_name = "hand";
  slab.weight = 1;
  auto& box = slab.constraint_region.primitives.emplace_back();
  box.type = shape_msgs::msg::SolidPrimitive::BOX;
  box.dimensions = {4, 4, 4};
  slab.constraint_region.primitive_poses.emplace_back().position.x = x - 2;
}

// The list of adapters in docs/moveit.md.
rclcpp::Parameter documentedAdapters() {
#ifdef FCL_CURVES_RESPONSE_ADAPTERS
  const std::string stock = "default_planning_response_adapters/";
  return {
      "response_adapters",
      std::vector<std::string>{stock + "AddTimeOptimalParameterization", stock + "ValidateSolution",
                               "fcl_curves/ProveClear", stock + "DisplayMotionPath"}};
#else
  std::string names = "fcl_curves/ProveClear";
  for (const char* name :
       {"AddTimeOptimalParameterization", "ResolveConstraintFrames", "FixWorkspaceBounds",
        "FixStartStateBounds", "FixStartStateCollision", "FixStartStatePathConstraints"}) {
    names += std::string(" default_planner_request_adapters/") + name;
  }
  return {"request_adapters", names};
#endif
}

// In the request's start state only: the scene does not know of it.
void carryPole(PlanRequest& request) {
  auto& body = request.start_state.attached_collision_objects.emplace_back();
  body.link_name = body.object.header.frame_id = "hand";
  body.touch_links = {"hand"};
  body.object.id = "pole";
  auto& box = body.object.primitives.emplace_back();
  box.type = shape_msgs::msg::SolidPrimitive::BOX;
  box.dimensions = {0.02, 0.02, 0.2};
  body.object.primitive_poses.emplace_back().position.z = 0.14;
}

class MoveItPlugins : public TurretTest {
 protected:
  Pipeline pipeline(const std::string& planner, const std::vector<Step>& steps,
                    const std::vector<rclcpp::Parameter>& parameters = {}) const {
    return {scene_->getRobotModel(), planner, steps, parameters};
  }

  PlanRequest request(const std::vector<double>& goal, const std::string& group = "arm") const {
    return requestTo(*scene_->getRobotModel()->getJointModelGroup(group), goal);
  }

  /// Plans, and keeps what ROS logs meanwhile.
  Plan plan(const Pipeline& pipeline, const PlanRequest& request) {
    testing::internal::CaptureStderr();
    Plan result = pipeline.plan(scene_, request);
    log_ = testing::internal::GetCapturedStderr();
    return result;
  }

  void expectFailure(const Plan& plan, int code, const std::string& words = "") const {
    EXPECT_FALSE(plan.solved);
    EXPECT_EQ(plan.code, code);
    EXPECT_EQ(plan.trajectory, nullptr);
    EXPECT_THAT(log_, HasSubstr(words));
  }

  /// The straight lines of a planner's path, a second each.
  static RobotTrajectory linesOf(const Plan& plan) {
    if (!plan.solved) throw std::runtime_error("no plan");
    RobotTrajectory lines = *plan.trajectory;
    lines.unwind();
    for (std::size_t i = 1; i < lines.size(); ++i) lines.setWayPointDurationFromPrevious(i, 1);
    return lines;
  }

  std::string log_;
};

TEST_F(MoveItPlugins, AdapterFailsAPlanThatMoveItPasses) {
  // It cuts the turret's workspace in two, so that every plan goes through it.
  addObject(*scene_, "wall", std::make_shared<shapes::Box>(0.001, 3, 3), at(0, 0, 0));
  const Pipeline stock = pipeline(kStockPlanner, {Step::kTime}, {kCoarse});
  EXPECT_TRUE(plan(stock, request({3, 0, 0})).solved) << log_;

  const Pipeline proving = pipeline(kStockPlanner, {Step::kTime, Step::kProve}, {kCoarse});
  expectFailure(plan(proving, request({3, 0, 0})), ErrorCodes::INVALID_MOTION_PLAN,
                " s, 'hand' touches 'wall'");
}

TEST_F(MoveItPlugins, AdapterShowsThePlaceUntilTheNextPlan) {
  addPlate(*scene_);
  const Pipeline host = pipeline(kStockPlanner, {});
  const auto adapter = host.loadAdapter();
  std::optional<MarkerArray> shown;
  const auto subscription = host.node()->create_subscription<MarkerArray>(
      "fcl_curves/violation", rclcpp::QoS(1).transient_local(),
      [&](const MarkerArray& markers) { shown = markers; });
  const auto markers_after = [&](const RobotTrajectory& trajectory) {
    shown.reset();
    review(*adapter, scene_, request({}), std::make_shared<RobotTrajectory>(trajectory));
    for (int i = 0; i < 1000 && !shown; ++i) {
      rclcpp::spin_some(host.node());
      rclcpp::sleep_for(std::chrono::milliseconds(10));
    }
    return shown.value().markers;
  };
  const Marker ball = markers_after(halfTurn()).at(0);
  EXPECT_EQ(ball.header.frame_id, "world");
  EXPECT_NEAR(ball.pose.position.x, 0.0005, 1e-5);
  EXPECT_NEAR(ball.pose.position.y, std::sqrt(0.25 - 0.0505 * 0.0505), 1e-4);
  EXPECT_EQ(markers_after(turning(*scene_, {0, 1})).at(0).action, int{Marker::DELETEALL});
}

TEST_F(MoveItPlugins, AdapterFailsInTheWrongPlace) {
  const int code = ErrorCodes::INVALID_MOTION_PLAN;
  const PlanRequest turn = request({1, 0, 0});
  EXPECT_TRUE(plan(pipeline(kStockPlanner, {Step::kTime, Step::kProve}), turn).solved) << log_;
  expectFailure(plan(pipeline(kStockPlanner, {Step::kProve}), turn), code, "not timed");
  expectFailure(plan(pipeline(kStockPlanner, {Step::kProve, Step::kTime}), turn), code,
                "would change the plan after the proof");
}

TEST_F(MoveItPlugins, AdapterFailsWhatItCannotProve) {
  const Pipeline host = pipeline(kStockPlanner, {});
  const auto adapter = host.loadAdapter();
  const int code = ErrorCodes::INVALID_MOTION_PLAN;
  const auto reviewed = [&](const RobotTrajectory& trajectory) {
    return review(*adapter, scene_, request({}), std::make_shared<RobotTrajectory>(trajectory));
  };
  EXPECT_TRUE(reviewed(halfTurn()).solved);
  expectFailure(review(*adapter, scene_, request({}), nullptr), code);
  expectFailure(reviewed(turning(*scene_, {})), code);
  expectFailure(reviewed(turning(*scene_, {0, std::nan("")})), code);

  addObject(*scene_, "lid", std::make_shared<shapes::Box>(0.2, 0.4, 0.1), at(0, 0.5, 0.1001));
  EXPECT_TRUE(reviewed(halfTurn()).solved);
  host.node()->set_parameter({"ompl.fcl_curves.budget", 1});
  expectFailure(reviewed(halfTurn()), code);
}

#ifndef FCL_CURVES_RESPONSE_ADAPTERS
TEST_F(MoveItPlugins, AdapterIsNotSkippedWhenThePlannerThrowsOrGivesUp) {
  const Pipeline host = pipeline(kStockPlanner, {});
  const auto adapter = host.loadAdapter();
  for (const bool throws : {true, false}) {
    detail::PlanResponse response;
    const detail::AdapterPlugin::PlannerFn planner = [&](auto&&...) {
      response.trajectory_ = std::make_shared<RobotTrajectory>(halfTurn());
      response.error_code_.val = ErrorCodes::SUCCESS;
      return throws ? throw std::runtime_error("broken") : false;
    };
    std::vector<std::size_t> added;
    const bool solved = adapter->adaptAndPlan(planner, scene_, request({}), response, added);
    expectFailure({solved, response.error_code_.val, response.trajectory_}, ErrorCodes::FAILURE);
  }
}
#endif

TEST_F(MoveItPlugins, ParametersApplyOrFailThePlan) {
  addObject(*scene_, "floor", std::make_shared<shapes::Box>(3, 3, 0.1), at(0, 0, -0.2));
  const auto with = [&](const rclcpp::Parameter& parameter) {
    return plan(pipeline(kStockPlanner, {Step::kTime, Step::kProve}, {parameter}),
                request({1, 0, 0}));
  };
  const int code = ErrorCodes::INVALID_MOTION_PLAN;
  EXPECT_TRUE(with({"fcl_curves.margin", 0}).solved) << log_;
  EXPECT_TRUE(with({"fcl_curves.margin", 0.09}).solved) << log_;
  EXPECT_TRUE(with({"fcl_curves.budget", 1e6}).solved) << log_;
  expectFailure(with({"fcl_curves.margin", 0.11}), code, "within 0.11 m of 'floor'");
  expectFailure(with({"fcl_curves.self_margin", 0.4}), code, "'base'");
  expectFailure(with({"fcl_curves.margin", -1}), code, "ompl.fcl_curves.margin");
  expectFailure(with({"fcl_curves.margin", "1 cm"}), code, "not a number");
  expectFailure(with({"fcl_curves.margins", 0.11}), code, "no such parameter");
}

TEST_F(MoveItPlugins, PlannerGoesRoundWhatMoveItStepsOver) {
  const Pipeline proven = pipeline(kProvenPlanner, {}, {kCoarse});
  ASSERT_TRUE(plan(proven, request({2, 0, 0})).solved) << log_;
  addPlate(*scene_);  // The context is reused, and must see the new scene.
  PlanRequest turn = request({2, 0, 0});
  for (const int threads : {1, 1, 1, 4}) {
    turn.num_planning_attempts = threads;
    expectAsMoveIt(linesOf(plan(proven, turn)), Verdict::kClear);
  }
}

TEST_F(MoveItPlugins, PlannerServesPlannersThatAskForTheLastValidState) {
  addPlate(*scene_);
  const Pipeline proven = pipeline(kProvenPlanner, {},
                                   {{"planner_configs.KPIECE.type", "geometric::KPIECE"},
                                    {"arm.planner_configs", std::vector<std::string>{"KPIECE"}},
                                    {"arm.projection_evaluator", "joints(turn,lift)"}});
  PlanRequest turn = request({2, 0, 0});
  turn.planner_id = "KPIECE";
  const Plan result = plan(proven, turn);
  EXPECT_THAT(log_, HasSubstr("geometric::KPIECE"));
  expectAsMoveIt(linesOf(result), Verdict::kClear);
}

TEST_F(MoveItPlugins, PlannerTakesMimicJointsAndTurnsTheShortWay) {
  addObject(*scene_, "post", std::make_shared<shapes::Box>(0.3, 0.001, 0.2), at(-0.5, 0, 0));
  state().setVariablePosition("turn", 2.8);
  const Pipeline proven = pipeline(kProvenPlanner, {}, {{"fcl_curves.margin", 0.01}});
  const RobotTrajectory lines = linesOf(plan(proven, request({-2.8, 0, 0, 0.04}, "arm_and_hand")));
  EXPECT_GT(expectAsMoveIt(lines, Verdict::kClear).closest.upper, 0.01);
}

TEST_F(MoveItPlugins, PlannerKeepsConstraintsAndFeasibilityBetweenStates) {
  const Pipeline proven =
      pipeline(kProvenPlanner, {}, {{"arm.enforce_joint_model_state_space", true}});
  // How deep a path gets into a region. Waypoints are as far apart as MoveIt's samples are.
  const auto deepest = [&](const PlanRequest& turn, const auto& depth) {
    const RobotTrajectory lines = linesOf(plan(proven, turn));
    double most = -1;
    for (std::size_t i = 0; i < lines.size(); ++i)
      most = std::max(most, depth(lines.getWayPoint(i)));
    return most;
  };

  // The hand must stay in a slab, which the straight way from -1 to 1 leaves by 0.2.
  state().setVariablePosition("turn", -1);
  PlanRequest turn = request({1, 0, 0});
  keepHandBelowX(turn, 0.3);
  const auto past_slab = [](const RobotState& s) {
    return s.getGlobalLinkTransform("hand").translation().x() - 0.3;
  };
  EXPECT_LT(deepest(turn, past_slab), 0.03);

  const auto in_dip = [](const RobotState& s) {
    return std::min(0.3 - std::abs(s.getVariablePosition("turn")),
                    0.2 - s.getVariablePosition("lift"));
  };
  scene_->setStateFeasibilityPredicate([&](const RobotState& s, bool) { return in_dip(s) < 0; });
  EXPECT_LT(deepest(request({1, 0, 0}), in_dip), 0.05);
}

TEST_F(MoveItPlugins, PlannerSaysWhenItCannotProveAndTheAdapterDecides) {
  const PlanRequest drive = request({1, 0, 0, 0, 0, 0}, "mobile");
  const Pipeline proven = pipeline(kProvenPlanner, {});
  const Plan driving = plan(proven, drive);
  ASSERT_TRUE(driving.solved) << log_;
  EXPECT_THAT(log_, HasSubstr("keeps MoveIt's own check of motions, since it moves the planar"));
  EXPECT_FALSE(review(*proven.loadAdapter(), scene_, drive, driving.trajectory).solved);
}

TEST_F(MoveItPlugins, PlannerLeavesAConstrainedSpaceToMoveIt) {
  const Pipeline proven = pipeline(kProvenPlanner, {},
                                   {{"long_arm.enforce_constrained_state_space", true},
                                    {"long_arm.projection_evaluator", "joints(turn,lift)"}});
  PlanRequest turn = request({0.3, 0, 0, 0}, "long_arm");
  keepHandBelowX(turn, 0.8);
  turn.allowed_planning_time = 0.2;  // MoveIt's own planner does not always solve it.
  EXPECT_THAT(plan(proven, turn).code, testing::AnyOf(ErrorCodes::SUCCESS, ErrorCodes::TIMED_OUT));
  EXPECT_THAT(log_, HasSubstr("keeps MoveIt's own check of motions, since it plans in the state"));
}

TEST_F(MoveItPlugins, PlannerFailsAtOnceFromAStartWithinTheMargin) {
  addPlate(*scene_);
  const Plan result =
      plan(pipeline(kProvenPlanner, {}, {{"fcl_curves.margin", 0.9}}), request({-1, 0, 0}));
  EXPECT_FALSE(result.solved);
  EXPECT_THAT(log_, HasSubstr("The start state is not proven clear"));
}

TEST_F(MoveItPlugins, SeeABodyThatOnlyTheRequestCarries) {
  // It is above the highest hand, and the pole gets under it only with the lift down.
  addObject(*scene_, "beam", std::make_shared<shapes::Box>(0.001, 3, 1), at(0, 0, 1.06));
  state().setVariablePosition("lift", 0.5);
  PlanRequest turn = request({3, 0.5, 0});
  carryPole(turn);
  const RobotTrajectory lines = linesOf(plan(pipeline(kProvenPlanner, {}, {kCoarse}), turn));
  EXPECT_TRUE(lines.getLastWayPoint().hasAttachedBody("pole"));
  expectAsMoveIt(lines, Verdict::kClear);

  scene_->getWorldNonConst()->setObjectPose("beam", at(0, 0, 0.5));
  scene_->getAllowedCollisionMatrixNonConst().setEntry(
      "beam", std::vector<std::string>{"hand", "left", "right"}, true);
  expectFailure(plan(pipeline(kStockPlanner, {Step::kTime, Step::kProve}, {kCoarse}), turn),
                ErrorCodes::INVALID_MOTION_PLAN, "'pole' touches 'beam'");
}

TEST_F(MoveItPlugins, WorkInTheDocumentedList) {
  addObject(*scene_, "floor", std::make_shared<shapes::Box>(3, 3, 0.1), at(0, 0, -0.2));
  const Pipeline both = pipeline(kProvenPlanner, {}, {documentedAdapters()});
  const Plan result = plan(both, request({1, 0, 0}));
  ASSERT_TRUE(result.solved) << log_;
  EXPECT_GT(result.trajectory->getDuration(), 1);

  const Pipeline wary =
      pipeline(kStockPlanner, {}, {documentedAdapters(), {"fcl_curves.margin", 0.11}});
  expectFailure(plan(wary, request({1, 0, 0})), ErrorCodes::INVALID_MOTION_PLAN, "'floor'");
}

TEST_F(MoveItPlugins, TogetherGiveATimedPlanThatIsClear) {
  addPlate(*scene_);
  attach(state(), "tray", "hand", std::make_shared<shapes::Box>(0.2, 0.2, 0.002), at(0, 0, -0.04),
         {"hand"});
  const Pipeline both = pipeline(kProvenPlanner, {Step::kTime, Step::kValidate, Step::kProve});
  // Timing rounds a path's corners, and now and then into the plate.
  Plan result;
  for (int attempt = 0; attempt < 20 && !result.solved; ++attempt) {
    result = plan(both, request({2.5, 0, 0}));
  }
  ASSERT_TRUE(result.solved) << log_;
  EXPECT_GT(result.trajectory->getDuration(), 2.5);
  EXPECT_FALSE(firstCollision(*scene_, *result.trajectory));
}

}  // namespace
}  // namespace fcl_curves::test
