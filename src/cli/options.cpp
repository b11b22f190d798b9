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
where they do not. A trajectory is a file of polynomials, waypoints or control points, or a ROS
message; its format is recognised from its content. Lengths are in metres and times in seconds.
)";

constexpr const char* kExamples = R"(
Exit status: 0 clear, 1 violation or undecided, 2 bad input.

Examples:
  fcl-curves check flight.csv --map room.bt --radius 0.15 --margin 0.1 --plot flight.svg
  fcl-curves check pp1.csv pp2.csv pp3.csv --radius 0.12 --downwash 2.5 --json
  fcl-curves check log.txt --columns t,x,y,z --interpolation cubic --mesh hall.stl --mesh-scale 0.001
  fcl-curves check vehicle_local_position_0.csv --frame ned --map site.bt --radius 0.4
  fcl-curves check plan.csv --map depot.yaml --footprint '[[0.7,0.3],[-0.3,0.3],[-0.3,-0.3],[0.7,-0.3]]'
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
    add("map", many("FILE"),
        "an octomap (.bt, .ot), a grid (map_server's YAML) or a cloud (PCD, PLY)");
    add("mesh", many("FILE"), "a surface: STL, OBJ, PLY or DAE");
    add("scene", many("FILE"), "a MoveIt .scene file or PlanningScene YAML");
    add("margin", one("M"), "the clearance to keep (default 0)");
    add("tolerance", one("E"), "of the least clearance (default 1e-6; 1e-4 for a robot)");
    add("from", one("T"), "check from this time on");
    add("to", one("T"), "check up to this time");
    add("unknown", one("free|occupied"), "what a map's unknown space is (default free)");
    add("mesh-scale", one("S"), "multiplies every --mesh, such as 0.001 for millimetres");
    add("point-radius", one("R"), "makes each point of a cloud a ball");
    add("solid-meshes", "closed obstacle meshes are solid, so what lies inside touches them");
    add("allow", many("LINK:OBJECT"),
        "these two may touch: a link or trajectory, and a link, trajectory, object, map or mesh");
    add("interpolation", one("linear|cubic"),
        "how waypoints are joined (default linear); for a robot, linear overrides the spline");
    add("columns", one("NAMES"), "a table's columns, such as t,x,y,z; _ skips one, -z negates one");
    add("select", many("COLUMN=VALUE"), "read only these rows of a table, such as id=2");
    add("plot", one("FILE.svg"), "draw the motion, the obstacles and the clearance");
    add("budget", one("N"),
        "bounds to try before a query is undecided (default: grows with the input)");
    add("json", "print one JSON object");
    add("help,h", "print this help");
    add("version", "print the version");
    auto add_path = paths.add_options();
    add_path("radius", many("R"), "of the vehicle (default 0): one for all, or one for each file");
    add_path("footprint", many("[[X,Y],...]"),
             "the vehicle's outline, as in Nav2, which turns with it: one for all, or one for each "
             "file");
    add_path("height", one("LOW,HIGH"), "the footprint stands between these heights (default 0,0)");
    add_path("body", many("box:L,W,H|FILE"),
             "a box or a mesh that turns with the vehicle: one for all, or one for each file");
    add_path("offset", many("X,Y,Z"),
             "moves the trajectories: give one for all, or one for each file");
    add_path("downwash", one("F"), "between vehicles, each is F times as tall as wide (default 1)");
    add_path("no-pairs", "do not check the trajectories against each other");
    add_path("frame", many("enu|ned"),
             "ned reads a z-down x,y,z as y,x,-z: one for all, or one for each file");
    add_path("closed", "also check the stretch from the last waypoint back to the first");
    add_path("speed", one("V"), "gives times to waypoints that have none");
    add_path("format", one("NAME"),
             "the columns of: tum, kitti, rotors or raceline (default auto)");
    auto add_robot = robot.add_options();
    add_robot("robot", one("FILE.urdf"), "the TRAJECTORY files move this robot, one after another");
    add_robot("srdf", one("FILE"),
              "also check the robot against itself, but for the disabled pairs");
    add_robot("self-margin", one("M"), "the clearance to keep between links (default: --margin)");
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

double numberFrom(double least, const std::string& option, const std::string& text) {
  const double value = numberOf(option, text);
  if (value < least)
    refuse("--" + option + " is " + text + ", but must be at least " + detail::toText(least));
  return value;
}

std::string choiceOf(const std::string& option, const std::string& text, const Words& choices) {
  std::string value = io::detail::lowerCase(text);
  if (std::find(choices.begin(), choices.end(), value) != choices.end()) return value;
  std::string list;
  for (const std::string& word : choices) list += (list.empty() ? "" : ", ") + word;
  refuse("--" + option + " is " + quote(value) + ", but must be one of " + list);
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
    return numberFrom(least, option, text(option));
  }

  std::optional<double> positive(const std::string& option) const {
    const std::optional<double> value = number(option);
    if (value && *value <= 0)
      refuse("--" + option + " is " + text(option) + ", but must be more than 0");
    return value;
  }

  // The first of the choices is the default.
  std::string choice(const std::string& option, const Words& choices) const {
    return has(option) ? choiceOf(option, text(option), choices) : choices.front();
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

// An option that is given once for all files, or once for each.
template <typename Value, typename Parse>
std::vector<Value> forEachFile(const Values& values, const std::string& option,
                               const Value& fallback, Parse parse) {
  const std::size_t files = values.words("trajectory").size();
  std::vector<Value> result;
  for (const std::string& word : values.words(option)) result.emplace_back(parse(word));
  if (result.size() > 1 && result.size() != files)
    refuse("give --" + option + " once, or once for each trajectory file");
  const Value common = result.empty() ? fallback : result.front();
  result.resize(files, common);
  return result;
}

Eigen::Vector3d offsetOf(const std::string& word) {
  const auto cells = io::detail::splitCells(word, word.find(',') == std::string::npos ? ' ' : ',');
  if (cells.size() != 3) refuse("--offset is " + quote(word) + ", but must be X,Y,Z");
  return {numberOf("offset", cells[0]), numberOf("offset", cells[1]), numberOf("offset", cells[2])};
}

io::Axes axesOf(const std::string& word) {
  return choiceOf("frame", word, {"enu", "ned"}) == "ned" ? io::Axes::kNed : io::Axes::kEnu;
}

// Splits at the first colon that stands alone, so that Gazebo's "model::link" stays whole, and the
// second name may be any path. "\:" is a colon within the first name.
std::pair<std::string, std::string> allowedPair(const std::string& word) {
  std::string first;
  for (std::size_t i = 0; i + 1 < word.size(); ++i) {
    if (word[i + 1] == ':' && (word[i] == ':' || word[i] == '\\')) {
      first += word[i] == ':' ? "::" : ":";
      ++i;
    } else if (word[i] != ':') {
      first += word[i];
    } else if (i > 0) {
      return {first, word.substr(i + 1)};
    } else {
      break;
    }
  }
  refuse("--allow is " + quote(word) + ", but must be LINK:OBJECT");
}

std::string plotFileOf(const Values& values) {
  std::string file = values.text("plot");
  // A forgotten name must not make the plot overwrite the trajectory that follows it.
  const std::size_t dot = std::min(file.rfind('.'), file.size());
  if (values.has("plot") && io::detail::lowerCase(file.substr(dot)) != ".svg") {
    refuse("--plot is " + quote(file) + ", but must end in .svg");
  }
  return file;
}

void readBodyOptions(const Values& values, Options& options) {
  const auto as_given = [](const std::string& word) { return word; };
  if (values.has("footprint")) {
    options.footprints = forEachFile<std::string>(values, "footprint", "", as_given);
  }
  if (values.has("body")) options.bodies = forEachFile<std::string>(values, "body", "", as_given);
  if (values.has("footprint") && values.has("body")) refuse("give either --footprint or --body");
  if (options.hasBody() && values.has("radius")) {
    refuse(
        "--radius makes the vehicle a ball; with --footprint or --body, use --margin to grow it");
  }
  if (options.hasBody() && values.has("downwash")) {
    refuse("--downwash does not apply with --footprint or --body; make the body taller");
  }
  if (!values.has("height")) return;
  if (!values.has("footprint")) refuse("--height needs --footprint");
  const std::string word = values.text("height");
  const auto cells = io::detail::splitCells(word, ',');
  if (cells.size() == 2)
    options.heights = {numberOf("height", cells[0]), numberOf("height", cells[1])};
  if (cells.size() != 2 || options.heights.width() < 0) {
    refuse("--height is " + quote(word) + ", but must be LOW,HIGH");
  }
}

void readPathOptions(const Values& values, Options& options) {
  options.radii = forEachFile(
      values, "radius", 0.0, [](const std::string& word) { return numberFrom(0, "radius", word); });
  options.radius = *std::max_element(options.radii.begin(), options.radii.end());
  options.offsets = forEachFile<Eigen::Vector3d>(values, "offset", {0, 0, 0}, offsetOf);
  options.frames = forEachFile<std::optional<io::Axes>>(values, "frame", std::nullopt, axesOf);
  options.downwash = values.number("downwash", 1).value_or(1);
  readBodyOptions(values, options);
  options.pairs = !values.has("no-pairs");
  io::TrajectoryOptions& reading = options.reading;
  reading.speed = values.positive("speed");
  reading.closed = values.has("closed");
  const std::string format =
      values.choice("format", {"auto", "tum", "kitti", "rotors", "raceline"});
  if (format != "auto" && values.has("columns")) refuse("give either --format or --columns");
  if (format == "tum") reading.columns = "t,x,y,z,qx,qy,qz,qw";
  if (format == "kitti") reading.columns = "r11,r12,r13,x,r21,r22,r23,y,r31,r32,r33,z";
  if (format == "rotors") reading.columns = "wait,x,y,z,yaw[deg]";
  if (format == "raceline") reading.columns = "s,x,y,psi,kappa,vx,ax";
}

void readRobotOptions(const Values& values, Options& options) {
  if (options.interpolation == io::Interpolation::kCubic) {
    refuse(
        "--interpolation cubic does not apply with --robot: the file's velocities and "
        "accelerations decide the spline");
  }
  options.self_margin = values.number("self-margin", 0);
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
  options.point_radius = values.number("point-radius", 0);
  if (values.choice("unknown", {"free", "occupied"}) == "occupied") {
    if (options.maps.empty() && options.scenes.empty())
      refuse("--unknown occupied needs --map, or a --scene with an octomap");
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
  options.solid_meshes = values.has("solid-meshes");
  for (const std::string& word : values.words("allow")) options.allow.push_back(allowedPair(word));
  options.plot = plotFileOf(values);
  if (values.has("interpolation")) {
    const bool cubic = values.choice("interpolation", {"linear", "cubic"}) == "cubic";
    options.interpolation = cubic ? io::Interpolation::kCubic : io::Interpolation::kLinear;
    options.reading.interpolation = *options.interpolation;
  }
  options.reading.select = values.assignments("select");
  options.reading.columns = values.text("columns");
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
  result.solid_meshes = solid_meshes;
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
