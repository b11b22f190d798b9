// Plans Panda problems with and without the plugins, one after the other, and holds every verdict
// against MoveIt's own dense check. Times are the planning thread's CPU time.
//
//   moveit_benchmark ROBOTS thin COUNT          random scenes with thin obstacles
//   moveit_benchmark ROBOTS FOLDER COUNT        MotionBenchMaker's problems, evenly picked
//
// The exit status is 1 if a plan that the adapter passed collides.

#include <cstdio>
#include <ctime>

#include "moveit/panda_problems.h"

namespace fcl_curves::test {
namespace {

// MoveIt's default, and the Setup Assistant's.
const std::vector<rclcpp::Parameter> kSettings{{"panda_arm.longest_valid_segment_fraction", 0.005}};
constexpr double kPlanningSeconds = 5;

double cpuMilliseconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return 1e3 * static_cast<double>(now.tv_sec) + 1e-6 * static_cast<double>(now.tv_nsec);
}

class Timings {
 public:
  template <typename Work>
  auto of(const Work& work) {
    const double start = cpuMilliseconds();
    auto result = work();
    times_.insert(cpuMilliseconds() - start);
    return result;
  }

  void print(const char* what) const {
    if (times_.empty()) return;
    const auto percentile = [&](std::size_t p) {
      return *std::next(times_.begin(), static_cast<std::ptrdiff_t>(times_.size() * p / 100));
    };
    std::printf("  %-44s median %7.2f ms, 95th percentile %7.2f ms\n", what, percentile(50),
                percentile(95));
  }

 private:
  std::multiset<double> times_;
};

// Whether MoveIt finds the two that the report names in contact, from its time to 0.05 s later.
bool confirms(const PlanningScene& scene, const RobotTrajectory& plan, const MoveItReport& report) {
  const std::string other = report.first.other_link + report.first_object;
  collision_detection::CollisionRequest request;
  request.group_name = plan.getGroupName();
  request.contacts = true;
  request.max_contacts = 1000;
  for (int i = 0; i <= 50; ++i) {
    const double t = std::min(report.first.t + 0.05 * std::pow(0.8, i), plan.getDuration());
    std::size_t next = 1;
    while (next + 1 < plan.size() && plan.getWayPointDurationFromStart(next) < t) ++next;
    const RobotState state =
        stateBetween(plan, next, t - plan.getWayPointDurationFromStart(next - 1));
    collision_detection::CollisionResult result;
    scene.checkCollision(request, result, state);
    if (result.contacts.count(std::minmax(report.first.link, other)) > 0) return true;
  }
  return false;
}

// A pipeline that fails a plan keeps it to itself, so the steps after timing are called by hand.
class Contender {
 public:
  Contender(const moveit::core::RobotModelConstPtr& panda, const std::string& planner)
      : name_(planner),
        pipeline_(panda, planner, {Step::kTime}, kSettings),
        adapter_(pipeline_.loadAdapter()) {}

  void run(const Problem& problem) {
    PlanRequest request = problem.request;
    request.allowed_planning_time = kPlanningSeconds;
    ++problems_;
    const Plan plan = planning_.of([&] { return pipeline_.plan(problem.scene, request); });
    if (plan.solved) judge(problem, plan);
  }

  void print() const {
    std::printf("%s, %d problems\n", name_.c_str(), problems_);
    std::printf("  solved and timed %d; isPathValid passes %d, of which %d collide\n", solved_,
                valid_, valid_colliding_);
    std::printf("  ProveClear passes %d, of which %d collide; MoveIt confirms %d of the other %d\n",
                proven_, proven_colliding_, confirmed_, solved_ - proven_);
    planning_.print("planning, simplifying and timing");
    validating_.print("isPathValid");
    proving_.print("ProveClear");
  }

  int provenColliding() const { return proven_colliding_; }

 private:
  void judge(const Problem& problem, const Plan& plan) {
    const PlanningScene& scene = *problem.scene;
    const RobotTrajectory& trajectory = *plan.trajectory;
    const std::string& group = problem.request.group_name;
    const bool is_valid = validating_.of([&] { return scene.isPathValid(trajectory, group); });
    const bool is_proven = proving_.of(
        [&] { return review(*adapter_, problem.scene, problem.request, plan.trajectory).solved; });
    const bool collides = firstCollision(scene, trajectory).has_value();
    ++solved_;
    valid_ += static_cast<int>(is_valid);
    valid_colliding_ += static_cast<int>(is_valid && collides);
    proven_ += static_cast<int>(is_proven);
    proven_colliding_ += static_cast<int>(is_proven && collides);
    if (is_proven) return;
    const MoveItReport report = proveTrajectory(scene, trajectory, group);
    if (report.first.witness && confirms(scene, trajectory, report)) {
      ++confirmed_;
    } else {
      std::printf("%s, not confirmed: %s\n", problem.name.c_str(), report.summary.c_str());
    }
  }

  std::string name_;
  Pipeline pipeline_;
  std::shared_ptr<detail::AdapterPlugin> adapter_;
  Timings planning_, validating_, proving_;
  int problems_ = 0, solved_ = 0, valid_ = 0, valid_colliding_ = 0, proven_ = 0;
  int proven_colliding_ = 0, confirmed_ = 0;
};

int compare(const std::string& robots, const std::string& source, unsigned int count) {
  const moveit::core::RobotModelPtr panda = loadPanda(robots);
  Contender stock(panda, kStockPlanner);
  Contender proven(panda, kProvenPlanner);
  rcutils_logging_set_default_logger_level(RCUTILS_LOG_SEVERITY_FATAL);
  std::vector<Problem> listed;
  if (source != "thin") {
    listed = readMotionBenchMaker(panda, source);
    if (listed.empty()) throw std::invalid_argument("no problems for the Panda in " + source);
  }
  for (unsigned int i = 0; i < count; ++i) {
    const Problem problem =
        listed.empty() ? thinObstacles(panda, i) : listed[i * listed.size() / count];
    stock.run(problem);
    proven.run(problem);
  }
  stock.print();
  proven.print();
  return stock.provenColliding() + proven.provenColliding() > 0 ? 1 : 0;
}

}  // namespace
}  // namespace fcl_curves::test

int main(int argc, char** argv) {
  try {
    if (argc != 4) throw std::invalid_argument("usage: moveit_benchmark ROBOTS thin|FOLDER COUNT");
    return fcl_curves::test::compare(argv[1], argv[2], std::stoul(argv[3]));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
