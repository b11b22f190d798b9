#include "cli/options.h"

#include <algorithm>
#include <iostream>
#include <stdexcept>

#include <boost/program_options.hpp>

#include "io/cells.h"
#include "io/text.h"
#include "math/require.h"

namespace fcl_curves::cli {
namespace {

namespace po = boost::program_options;
using io::detail::quote;
using Words = std::vector<std::string>;

constexpr const char* kUsage =
    R"(Usage: fcl-curves check TRAJECTORY... [--map FILE]... [--mesh FILE]... [--scene FILE]...
                        [--radius R] [--margin M] [--json] [--plot FILE.svg]

Proves that trajectories keep a margin from obstacles, and from each other at equal times, or finds
where they do not. A trajectory is a file of polynomials, waypoints or control points; its format is
recognised from its content. Lengths are in metres and times in seconds.
)";

constexpr const char* kExamples = R"(
Exit status: 0 clear, 1 violation or undecided, 2 bad input.

Examples:
  fcl-curves check flight.csv --map room.bt --radius 0.15 --margin 0.1 --plot flight.svg
  fcl-curves check pp1.csv pp2.csv pp3.csv --radius 0.12 --downwash 2.5 --json
  fcl-curves check log.txt --columns t,x,y,z --interpolation cubic --mesh hall.stl --mesh-scale 0.001
  fcl-curves check motion.yaml --robot arm.urdf --srdf arm.srdf --scene cell.scene
)";

[[noreturn]] void refuse(const std::string& cause) { throw std::invalid_argument(cause); }

po::value_semantic* one(const char* name) { return po::value<std::string>()->value_name(name); }
po::value_semantic* many(const char* name) { return po::value<Words>()->value_name(name); }

struct Groups {
  po::options_description common{"Options", 100};
  po::options_description paths{"For paths", 100};
  po::options_description robot{"For a robot", 100};

  Groups() {
    auto add = common.add_options();
    add("map", many("FILE"), "an octomap: .bt or .ot");
    add("mesh", many("FILE"), "a surface: STL, OBJ, PLY or DAE");
    add("scene", many("FILE"), "a MoveIt .scene file or PlanningScene YAML");
    add("margin", one("M"), "the clearance to keep (default 0)");
    add("tolerance", one("E"), "of the least clearance (default 1e-6; 1e-4 for a robot)");
    add("from", one("T"), "check from this time on");
    add("to", one("T"), "check up to this time");
    add("unknown", one("free|occupied"), "what a map's unknown space is (default free)");
    add("mesh-scale", one("S"), "multiplies every --mesh, such as 0.001 for millimetres");
    add("budget", one("N"),
        "bounds to try before a query is undecided (default: grows with the input)");
    add("json", "print one JSON object");
    add("help,h", "print this help");
    add("version", "print the version");
    auto add_path = paths.add_options();
    add_path("radius", one("R"), "of the vehicle (default 0)");
    add_path("plot", one("FILE.svg"), "draw the paths, the obstacles and the clearance");
    add_path("offset", many("X,Y,Z"),
             "moves the trajectories: give one for all, or one for each file");
    add_path("downwash", one("F"), "between vehicles, each is F times as tall as wide (default 1)");
    add_path("no-pairs", "do not check the trajectories against each other");
    add_path("interpolation", one("linear|cubic"), "how waypoints are joined (default linear)");
    add_path("speed", one("V"), "gives times to waypoints that have none");
    add_path("columns", one("NAMES"), "a table's columns, such as t,x,y,z; _ skips one");
    add_path("format", one("NAME"), "the columns of: tum, rotors or raceline (default auto)");
    add_path("select", many("COLUMN=VALUE"), "read only these rows, such as id=2");
    auto add_robot = robot.add_options();
    add_robot("robot", one("FILE.urdf"), "TRAJECTORY is a JointTrajectory of this robot");
    add_robot("srdf", one("FILE"),
              "also check the robot against itself, but for the disabled pairs");
    add_robot("joint", many("NAME=VALUE"), "the value of a joint that is not in the trajectory");
    add_robot("package", many("NAME=DIR"), "the folder that package://NAME stands for");
  }
};

double numberOf(const std::string& option, std::string_view text) {
  const std::optional<double> value = io::detail::parseNumber(text);
  if (!value || !detail::isFinite(*value)) {
    refuse("--" + option + " is " + quote(text) + ", but must be a finite number, such as 0.25");
  }
  return *value;
}

// The parsed arguments, as checked values.
class Values {
 public:
  explicit Values(po::variables_map map) : map_(std::move(map)) {}

  bool has(const std::string& option) const { return map_.count(option) > 0; }
  Words words(const std::string& option) const {
    return has(option) ? map_[option].as<Words>() : Words();
  }

  std::string text(const std::string& option) const {
    if (!has(option)) return "";
    const auto& value = map_[option].as<std::string>();
    if (value.empty()) refuse("--" + option + " is empty");
    return value;
  }

  std::optional<double> number(const std::string& option, double least = -detail::kHuge) const {
    if (!has(option)) return std::nullopt;
    const double value = numberOf(option, text(option));
    if (value < least)
      refuse("--" + option + " is " + text(option) + ", but must be at least " +
             detail::toText(least));
    return value;
  }

  std::optional<double> positive(const std::string& option) const {
    const std::optional<double> value = number(option);
    if (value && *value <= 0)
      refuse("--" + option + " is " + text(option) + ", but must be more than 0");
    return value;
  }

  // The first of the choices is the default.
  std::string choice(const std::string& option, const Words& choices) const {
    std::string value = has(option) ? io::detail::lowerCase(text(option)) : choices.front();
    if (std::find(choices.begin(), choices.end(), value) != choices.end()) return value;
    std::string list;
    for (const std::string& word : choices) list += (list.empty() ? "" : ", ") + word;
    refuse("--" + option + " is " + quote(value) + ", but must be one of " + list);
  }

  std::map<std::string, std::string> assignments(const std::string& option) const {
    std::map<std::string, std::string> result;
    for (const std::string& word : words(option)) {
      const std::size_t sign = word.find('=');
      if (sign == 0 || sign == std::string::npos || sign + 1 == word.size()) {
        refuse("--" + option + " is " + quote(word) + ", but must be NAME=VALUE");
      }
      if (!result.emplace(word.substr(0, sign), word.substr(sign + 1)).second) {
        refuse("--" + option + " names " + quote(word.substr(0, sign)) + " twice");
      }
    }
    return result;
  }

  void refuseAnyOf(const po::options_description& group, const char* why) const {
    for (const auto& option : group.options()) {
      if (has(option->long_name())) refuse("--" + option->long_name() + why);
    }
  }

 private:
  po::variables_map map_;
};

std::vector<Eigen::Vector3d> offsetsOf(const Values& values, std::size_t files) {
  std::vector<Eigen::Vector3d> offsets;
  for (const std::string& word : values.words("offset")) {
    const auto cells =
        io::detail::splitCells(word, word.find(',') == std::string::npos ? ' ' : ',');
    if (cells.size() != 3) refuse("--offset is " + quote(word) + ", but must be X,Y,Z");
    offsets.emplace_back(numberOf("offset", cells[0]), numberOf("offset", cells[1]),
                         numberOf("offset", cells[2]));
  }
  if (offsets.size() > 1 && offsets.size() != files)
    refuse("give --offset once, or once for each trajectory file");
  const Eigen::Vector3d common = offsets.empty() ? Eigen::Vector3d::Zero() : offsets.front();
  offsets.resize(files, common);
  return offsets;
}

void readPathOptions(const Values& values, Options& options) {
  options.radius = values.number("radius", 0).value_or(0);
  options.downwash = values.number("downwash", 1).value_or(1);
  options.offsets = offsetsOf(values, options.trajectories.size());
  options.pairs = !values.has("no-pairs");
  options.plot = values.text("plot");
  // A forgotten name must not make the plot overwrite the trajectory that follows it.
  const std::size_t dot = std::min(options.plot.rfind('.'), options.plot.size());
  if (values.has("plot") && io::detail::lowerCase(options.plot.substr(dot)) != ".svg") {
    refuse("--plot is " + quote(options.plot) + ", but must end in .svg");
  }
  io::TrajectoryOptions& reading = options.reading;
  if (values.choice("interpolation", {"linear", "cubic"}) == "cubic")
    reading.interpolation = io::Interpolation::kCubic;
  reading.speed = values.positive("speed");
  reading.select = values.assignments("select");
  reading.columns = values.text("columns");
  const std::string format = values.choice("format", {"auto", "tum", "rotors", "raceline"});
  if (format != "auto" && values.has("columns")) refuse("give either --format or --columns");
  if (format == "tum") reading.columns = "t,x,y,z,qx,qy,qz,qw";
  if (format == "rotors") reading.columns = "wait,x,y,z,yaw";
  if (format == "raceline") reading.columns = "s,x,y,psi,kappa,vx,ax";
}

void readRobotOptions(const Values& values, Options& options) {
  if (options.trajectories.size() > 1) refuse("--robot takes one trajectory");
  options.robot = values.text("robot");
  options.srdf = values.text("srdf");
  options.packages = values.assignments("package");
  for (const auto& [name, value] : values.assignments("joint")) {
    options.joints[name] = numberOf("joint " + name, value);
  }
}

Options optionsOf(const Values& values, const Groups& groups) {
  Options options;
  options.trajectories = values.words("trajectory");
  if (options.trajectories.empty()) refuse("no trajectory file is given; see fcl-curves --help");
  options.maps = values.words("map");
  options.meshes = values.words("mesh");
  options.scenes = values.words("scene");
  options.mesh_scale = values.positive("mesh-scale").value_or(1);
  if (values.has("mesh-scale") && options.meshes.empty()) refuse("--mesh-scale needs --mesh");
  if (values.choice("unknown", {"free", "occupied"}) == "occupied") {
    if (options.maps.empty()) refuse("--unknown occupied needs --map");
    options.unknown_space = UnknownSpace::kOccupied;
  }
  options.margin = values.number("margin", 0).value_or(0);
  options.tolerance = values.number("tolerance", 0).value_or(values.has("robot") ? 1e-4 : 1e-6);
  options.from = values.number("from");
  options.to = values.number("to");
  if (options.from && options.to && *options.from > *options.to) refuse("--from is after --to");
  if (const auto budget = values.number("budget", 1))
    options.budget = static_cast<std::size_t>(std::min(*budget, 1e18));
  options.json = values.has("json");
  if (values.has("robot")) {
    values.refuseAnyOf(groups.paths, " does not apply with --robot");
    readRobotOptions(values, options);
  } else {
    values.refuseAnyOf(groups.robot, " needs --robot");
    readPathOptions(values, options);
  }
  return options;
}

}  // namespace

QueryOptions Options::query(Interval domain, std::size_t size) const {
  // A search may have to look at every piece, some dozens of times.
  constexpr std::size_t kBudgetPerPiece = 200;
  QueryOptions result;
  result.tolerance = tolerance;
  result.unknown_space = unknown_space;
  result.budget = budget.value_or(kDefaultBudget + kBudgetPerPiece * size);
  if (from || to) {
    const Interval window{std::max(domain.lower, from.value_or(domain.lower)),
                          std::min(domain.upper, to.value_or(domain.upper))};
    if (window.lower > window.upper) {
      refuse("--from and --to leave nothing of the trajectory, which runs from " +
             detail::toText(domain.lower) + " to " + detail::toText(domain.upper));
    }
    result.window = window;
  }
  return result;
}

std::optional<Options> parseOptions(const Words& arguments) {
  const Groups groups;
  po::options_description all;
  all.add(groups.common).add(groups.paths).add(groups.robot);
  all.add_options()("command", one(""))("trajectory", many(""));
  po::positional_options_description positions;
  positions.add("command", 1).add("trajectory", -1);
  po::variables_map map;
  // Abbreviations would break as options are added.
  const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
  po::store(
      po::command_line_parser(arguments).options(all).positional(positions).style(style).run(),
      map);
  const Values values(std::move(map));
  if (values.has("help") || values.text("command") == "help") {
    std::cout << kUsage << '\n'
              << groups.common << '\n'
              << groups.paths << '\n'
              << groups.robot << kExamples;
    return std::nullopt;
  }
  if (values.has("version")) {
    std::cout << "fcl-curves " FCL_CURVES_VERSION "\n";
    return std::nullopt;
  }
  if (values.text("command") != "check") {
    refuse("expected 'fcl-curves check TRAJECTORY...'; see fcl-curves --help");
  }
  return optionsOf(values, groups);
}

}  // namespace fcl_curves::cli
