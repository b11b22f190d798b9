// Sets RobotMotionValidator beside OMPL's discrete validator, on the edges that RRTConnect would
// try in the MotionBenchMaker scenes.

#include <cstdio>
#include <deque>
#include <numeric>
#include <random>

#include <ompl/base/DiscreteMotionValidator.h>
#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>

#include "fcl_curves/ompl.h"
#include "fcl_curves/world.h"
#include "ompl/shared_problems.h"
#include "robot/sampled_robot.h"
#include "support/scenes.h"
#include "tables.h"

namespace fcl_curves::test {
namespace {

namespace ob = ompl::base;

constexpr int kEdgesPerProblem = 500;
constexpr int kEdgeRounds = 3;

// The distance is the sum over the joints, as in MoveIt.
class SumSpace final : public ob::RealVectorStateSpace {
 public:
  double distance(const ob::State* a, const ob::State* b) const override {
    double sum = 0;
    for (unsigned j = 0; j < dimension_; ++j) {
      sum += std::abs(a->as<StateType>()->values[j] - b->as<StateType>()->values[j]);
    }
    return sum;
  }
  double getMaximumExtent() const override {
    const std::vector<double> widths = bounds_.getDifference();
    return std::accumulate(widths.begin(), widths.end(), 0.0);
  }
};

struct Edge {
  ob::ScopedState<> from;
  ob::ScopedState<> to;
};

struct EdgeTotals {
  std::size_t edges = 0;
  std::size_t disagreements = 0;
  double ours = 0;
  double peer = 0;

  void print(const char* name, const char* disagreement) const {
    const double count = 1e-6 * static_cast<double>(edges);
    std::printf("| %s | %zu | %.2f | %.1f | %.0f | %zu %s |\n", name, edges, ours / count,
                peer / count, peer / ours, disagreements, disagreement);
    std::fflush(stdout);
  }
};

// One robot in one world, with both validators. Each side has its own state checker.
class Rivals {
 public:
  Rivals(const pipeline::Problem& problem, const Obstacles& obstacles)
      : sampled_(problem.scene.robot, obstacles, problem.options),
        positions_(positionsOf(problem.scene.robot, problem.scene.state)) {
    const Robot& robot = problem.scene.robot;
    for (const std::string& name : problem.joint_names) {
      space_->addDimension(robot.joint(name).limits.lower, robot.joint(name).limits.upper);
      const auto is_moved = [&](const Link& link) { return link.joint.name == name; };
      links_.push_back(std::find_if(robot.links().begin(), robot.links().end(), is_moved) -
                       robot.links().begin());
    }
    const auto validator = std::make_shared<RobotMotionValidator>(
        ours_, robot, problem.joint_names, problem.scene.state, World(obstacles), 0,
        problem.options);
    ours_->setMotionValidator(validator);
    ours_->setStateValidityChecker(
        [prover = validator.get()](const ob::State* state) { return prover->isClear(state); });
    peer_->setStateValidityChecker([this](const ob::State* state) {
      for (std::size_t j = 0; j < links_.size(); ++j) {
        positions_[links_[j]] = state->as<SumSpace::StateType>()->values[j];
      }
      return !sampled_.collides(positions_);
    });
    peer_->setStateValidityCheckingResolution(0.01);
    ours_->setup();
    peer_->setup();
  }

  // From the nearest node of a start or a goal tree, 0.5 to 2 rad toward a random valid state.
  std::vector<Edge> growTrees(const pipeline::Problem& problem, std::mt19937& random) const {
    const auto between = [&](double low, double high) {
      return std::uniform_real_distribution<double>(low, high)(random);
    };
    std::array<std::vector<ob::ScopedState<>>, 2> trees;
    trees[0].emplace_back(space_) = problem.start;
    trees[1].emplace_back(space_) = problem.goal;
    std::vector<Edge> edges;
    ob::ScopedState<> target(space_);
    while (edges.size() < kEdgesPerProblem) {
      const ob::RealVectorBounds& bounds = space_->getBounds();
      for (unsigned j = 0; j < links_.size(); ++j) {
        target[j] = between(bounds.low[j], bounds.high[j]);
      }
      if (!ours_->isValid(target.get())) continue;
      auto& tree = trees[edges.size() % 2];
      const auto nearest = std::min_element(tree.begin(), tree.end(), [&](auto& a, auto& b) {
        return a.distance(target) < b.distance(target);
      });
      const double length = space_->RealVectorStateSpace::distance(nearest->get(), target.get());
      if (length < 0.5) continue;
      Edge edge{*nearest, target};
      const double share = std::min(between(0.5, 2) / length, 1.0);
      space_->interpolate(edge.from.get(), target.get(), share, edge.to.get());
      if (isValid(*ours_, edge)) tree.push_back(edge.to);
      edges.push_back(edge);
    }
    return edges;
  }

  void measure(const std::vector<Edge>& edges, EdgeTotals& valid, EdgeTotals& invalid) const {
    for (const bool verdict : {true, false}) {
      std::vector<const Edge*> chosen;
      EdgeTotals& totals = verdict ? valid : invalid;
      for (const Edge& edge : edges) {
        if (!peer_->isValid(edge.from.get()) || isValid(*ours_, edge) != verdict) continue;
        chosen.push_back(&edge);
        totals.disagreements += isValid(*peer_, edge) != verdict ? 1 : 0;
      }
      const auto seconds = [&](const ob::SpaceInformation& side) {
        return leastSeconds(kEdgeRounds, [&] {
          for (const Edge* edge : chosen) isValid(side, *edge);
        });
      };
      totals.edges += chosen.size();
      totals.ours += seconds(*ours_);
      totals.peer += seconds(*peer_);
    }
  }

 private:
  static bool isValid(const ob::SpaceInformation& side, const Edge& edge) {
    return side.checkMotion(edge.from.get(), edge.to.get());
  }

  std::shared_ptr<SumSpace> space_ = std::make_shared<SumSpace>();
  ob::SpaceInformationPtr ours_ = std::make_shared<ob::SpaceInformation>(space_);
  ob::SpaceInformationPtr peer_ = std::make_shared<ob::SpaceInformation>(space_);
  SampledRobot sampled_;
  std::vector<double> positions_;   // Of all links,
  std::vector<std::size_t> links_;  // and those that a state moves.
};

// Boxes of 5 to 20 cm in a hall of 20 by 20 by 4 m, clear of the start and the goal.
std::vector<std::shared_ptr<Object>> hallOfBoxes(const pipeline::Problem& problem,
                                                 std::mt19937& random) {
  const auto point = [&](const Point& low, const Point& high) {
    Point p;
    for (int i = 0; i < 3; ++i) p[i] = std::uniform_real_distribution(low[i], high[i])(random);
    return p;
  };
  const auto touches = [&](const Object& object, const pipeline::Positions& positions) {
    return object.getTranslation().norm() < 2 &&
           checkClearance(problem.motion({problem.joint_names, {{0, positions}}}), object, 0,
                          problem.options)
                   .verdict != Verdict::kClear;
  };
  std::vector<std::shared_ptr<Object>> boxes;
  while (boxes.size() < 10'000) {
    const Geometry shape = box(point(Point::Constant(0.05), Point::Constant(0.2)));
    const Point axis = point(-Point::Ones(), Point::Ones());
    auto object =
        std::make_shared<Object>(shape, turned(1, axis, point({-10, -10, -1}, {10, 10, 3})));
    if (!touches(*object, problem.start) && !touches(*object, problem.goal)) {
      boxes.push_back(std::move(object));
    }
  }
  return boxes;
}

void printExampleArmRows(std::mt19937& random) {
  const pipeline::Problem problem = pipeline::load(ARM_DIR "/arm.urdf", ARM_DIR "/arm.srdf",
                                                   ARM_DIR "/scene.yaml", ARM_DIR "/request.yaml");
  std::array<EdgeTotals, 2> totals;
  for (int i = 0; i < 10; ++i) {
    const Obstacles boxes = hallOfBoxes(problem, random);
    const Rivals in_hall(problem, boxes);
    in_hall.measure(in_hall.growTrees(problem, random), totals[0], totals[1]);
  }
  totals[0].print("Example arm among 10,000 boxes, valid", "false alarms");
  totals[1].print("Example arm among 10,000 boxes, invalid", "misses");
}

}  // namespace

void printEdgeTable() {
  const char* seed = std::getenv("FCL_CURVES_SEED");
  std::mt19937 random(seed != nullptr ? std::stoul(seed) : 1);
  ompl::msg::setLogLevel(ompl::msg::LOG_WARN);
  std::puts(
      "\n| Edges | Count | Ours, µs | OMPL with FCL, µs | Ratio | The peer's errors |\n"
      "|---|---|---|---|---|---|");
  if (std::string(FCL_CURVES_SHARED_DIR).empty()) return printExampleArmRows(random);
  std::array<EdgeTotals, 2> spheres;
  std::array<EdgeTotals, 2> hall;
  std::array<EdgeTotals, 2> meshes;
  std::deque<std::vector<Edge>> all;
  forEachProblem(FCL_CURVES_SHARED_DIR, sharedRobots().front(), [&](auto&&, const auto& problem) {
    const Rivals in_scene(problem, problem.scene.obstacles());
    in_scene.measure(all.emplace_back(in_scene.growTrees(problem, random)), spheres[0], spheres[1]);
    const Obstacles boxes = hallOfBoxes(problem, random);
    const Rivals in_hall(problem, boxes);
    in_hall.measure(in_hall.growTrees(problem, random), hall[0], hall[1]);
  });
  spheres[0].print("Sphere Panda, valid", "false alarms");
  spheres[1].print("Sphere Panda, invalid", "misses");
  hall[0].print("Among 10,000 boxes, valid", "false alarms");
  hall[1].print("Among 10,000 boxes, invalid", "misses");
  forEachProblem(FCL_CURVES_SHARED_DIR, sharedRobots().back(), [&](auto&&, const auto& problem) {
    Rivals(problem, problem.scene.obstacles()).measure(all.front(), meshes[0], meshes[1]);
    all.pop_front();
  });
  meshes[0].print("Mesh Panda, valid", "false alarms");
  meshes[1].print("Mesh Panda, invalid", "misses");
}

}  // namespace fcl_curves::test
