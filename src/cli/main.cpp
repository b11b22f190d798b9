// fcl-curves: reads the command line, runs the check, prints the report and sets the exit status.

#include <iostream>
#include <new>
#include <stdexcept>

#include "cli/options.h"
#include "cli/path_check.h"
#include "cli/plot.h"
#include "cli/robot_check.h"

namespace fcl_curves::cli {
namespace {

constexpr int kClear = 0;
constexpr int kNotClear = 1;
constexpr int kBadInput = 2;

Report checkPaths(const Options& options, const Surroundings& world, Progress& progress) {
  const PathCheck check(options, world, progress);
  Report report = check.run();
  if (!options.plot.empty()) {
    progress.show("drawing the plot");
    writePlot(check, report, options, world);
  }
  return report;
}

Report checkWithRobot([[maybe_unused]] const Options& options,
                      [[maybe_unused]] const Surroundings& world,
                      [[maybe_unused]] Progress& progress) {
#ifdef FCL_CURVES_WITH_ROBOT
  return checkRobotTrajectory(options, world, progress);
#else
  throw std::invalid_argument("--robot: this program was built without fcl_curves::robot");
#endif
}

Report check(const Options& options) {
  Progress progress;
  const Surroundings world = loadSurroundings(options, progress);
  progress.show("checking the trajectory");
  Report report = options.robot.empty() ? checkPaths(options, world, progress)
                                        : checkWithRobot(options, world, progress);
  report.inputs.insert(report.inputs.end(), world.inputs.begin(), world.inputs.end());
  report.notes.insert(report.notes.end(), world.notes.begin(), world.notes.end());
  if (report.verdict == Verdict::kUndecided || !report.distance_decided) {
    report.notes.emplace_back(
        "a search stopped early; a larger --budget or --tolerance may settle it");
  }
  return report;
}

int run(const std::vector<std::string>& arguments) {
  const std::optional<Options> options = parseOptions(arguments);
  if (!options) return kClear;
  const Report report = check(*options);
  std::cout << (options->json ? toJson(report, *options) : toText(report, *options)) << std::flush;
  if (!std::cout) throw std::runtime_error("cannot write to standard output");
  return report.verdict == Verdict::kClear ? kClear : kNotClear;
}

}  // namespace
}  // namespace fcl_curves::cli

int main(int argc, char** argv) {
  namespace cli = fcl_curves::cli;
  try {
    return cli::run({argv + 1, argv + argc});
  } catch (const std::bad_alloc&) {
    std::cerr << "fcl-curves: there is not enough memory for this input\n";
  } catch (const std::exception& error) {
    std::cerr << "fcl-curves: " << cli::printable(error.what()) << '\n';
  }
  return cli::kBadInput;
}
