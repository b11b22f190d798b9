// Parks a car between two others with OMPL, on Reeds-Shepp paths that are proven clear of a grid
// map, and draws the result. Usage: parking [PICTURE.svg]

#include <cmath>
#include <cstdio>
#include <fstream>

#include <fcl_curves/fcl_curves.h>
#include <fcl_curves/ompl.h>
#include <ompl/base/spaces/ReedsSheppStateSpace.h>
#include <ompl/geometric/SimpleSetup.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>

namespace ob = ompl::base;
namespace og = ompl::geometric;
namespace fc = fcl_curves;

namespace {

constexpr int kColumns = 220;
constexpr int kRows = 80;
constexpr double kCell = 0.1;
constexpr double kMargin = 0.05;

// The kerb, two parked cars and a bollard.
std::shared_ptr<fc::OccupancyGrid> street() {
  std::vector<std::int8_t> cells(std::size_t{kColumns} * kRows, 0);
  for (const auto& [left, bottom, right, top] : std::vector<std::array<int, 4>>{
           {0, 0, kColumns, 5}, {30, 8, 75, 26}, {140, 8, 185, 26}, {110, 62, 112, 64}}) {
    for (int row = bottom; row < top; ++row) {
      for (int column = left; column < right; ++column) cells[row * kColumns + column] = 100;
    }
  }
  return std::make_shared<fc::OccupancyGrid>(kColumns, kRows, kCell, cells);
}

bool draw(const char* file, const fc::OccupancyGrid& map,
          const std::vector<Eigen::Vector2d>& outline, og::PathGeometric path) {
  std::ofstream svg(file);
  svg << "<svg xmlns='http://www.w3.org/2000/svg' width='880' height='320' viewBox='0 -8 22 8'>\n"
      << "<rect y='-8' width='22' height='8' fill='white'/><g transform='scale(1 -1)'>\n"
      << "<path fill='#66707a' d='";
  for (int row = 0; row < kRows; ++row) {
    for (int column = 0; column < kColumns; ++column) {
      const int first = column;
      while (map.cell(column, row) == fc::OccupancyGrid::Cell::kOccupied) ++column;
      if (column == first) continue;
      svg << "M" << first * kCell << " " << row * kCell << "H" << column * kCell << "v0.1H"
          << first * kCell << "z";
    }
  }
  svg << "'/>\n";
  path.interpolate(50);
  for (const ob::State* state : path.getStates()) {
    const auto* pose = state->as<ob::SE2StateSpace::StateType>();
    svg << "<polygon stroke='#1f6fd0' stroke-width='0.015' fill='"
        << (state == path.getStates().back() ? "#8fb8ec" : "none") << "' transform='translate("
        << pose->getX() << " " << pose->getY() << ") rotate(" << pose->getYaw() * 180 / M_PI
        << ")' points='";
    for (const Eigen::Vector2d& corner : outline) svg << corner.x() << "," << corner.y() << " ";
    svg << "'/>\n";
  }
  return static_cast<bool>(svg << "</g></svg>\n" << std::flush);
}

}  // namespace

int main(int argc, char** argv) {
  ompl::RNG::setSeed(3);
  ompl::msg::setLogLevel(ompl::msg::LOG_WARN);
  // The origin is the middle of the rear axle.
  const std::vector<Eigen::Vector2d> outline{{3.5, 0.9}, {-0.9, 0.9}, {-0.9, -0.9}, {3.5, -0.9}};
  const auto grid = street();
  const fcl::CollisionObjectd map(grid);

  const auto space = std::make_shared<ob::ReedsSheppStateSpace>(4.0);  // The turning radius.
  ob::RealVectorBounds bounds(2);
  bounds.setLow(0);
  bounds.setHigh(0, kColumns * kCell);
  bounds.setHigh(1, kRows * kCell);
  space->setBounds(bounds);
  og::SimpleSetup setup(space);

  fc::QueryOptions options;
  options.unknown_space = fc::UnknownSpace::kOccupied;  // The car stays on the map.
  const auto validator = std::make_shared<fc::BodyMotionValidator>(
      setup.getSpaceInformation(), fc::RigidBody::footprint(outline), fc::World(map), kMargin,
      options);
  setup.getSpaceInformation()->setMotionValidator(validator);
  setup.setStateValidityChecker([&](const ob::State* state) { return validator->isClear(state); });

  ob::ScopedState<> start(space);
  ob::ScopedState<> goal(space);
  start = std::vector{2.0, 4.5, 0.0};
  goal = std::vector{9.4, 1.7, 0.0};
  setup.setStartAndGoalStates(start, goal);
  setup.setPlanner(std::make_shared<og::RRTConnect>(setup.getSpaceInformation()));
  if (setup.solve(120) != ob::PlannerStatus::EXACT_SOLUTION) return std::puts("No path."), 1;

  // Only steps whose motions the validator has passed: others would move states unchecked.
  og::PathGeometric& path = setup.getSolutionPath();
  setup.getPathSimplifier()->reduceVertices(path);
  if (!path.check()) return std::puts("The path is not proven clear."), 1;
  std::printf("Parked after %.1f m, proven to keep %.2f m all the way. %u motions were checked.\n",
              path.length(), kMargin, validator->getCheckedMotionCount());
  const char* const file = argc > 1 ? argv[1] : "parking.svg";
  if (!draw(file, *grid, outline, path)) return std::printf("Cannot write %s.\n", file), 1;
  std::printf("The picture is %s.\n", file);
}
