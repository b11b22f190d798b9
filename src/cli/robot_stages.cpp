#include "cli/robot_stages.h"

#include <algorithm>
#include <filesystem>
#include <set>
#include <stdexcept>

#include "cli/robot_base.h"
#include "cli/robot_notes.h"
#include "io/robot/parsers.h"
#include "obstacle/geometry.h"

namespace fcl_curves::cli {
namespace {

using io::detail::JointPath;
using io::detail::quote;

// The paths from one start state up to the next, which may come from several files. A path during
// which the base moves is a sequence of its own.
struct Sequence {
  std::optional<scene::StateUpdate> start;
  std::vector<JointPath> paths;
  std::vector<std::string> files;  // One for each path.
  std::optional<io::detail::BasePath> base = {};

  bool moves(const std::string& joint) const {
    return std::any_of(paths.begin(), paths.end(),
                       [&](const JointPath& path) { return names(path, joint); });
  }

  static bool names(const JointPath& path, const std::string& joint) {
    return std::count(path.joint_names.begin(), path.joint_names.end(), joint) > 0;
  }
};

template <typename Work>
auto blaming(const std::string& file, const Work& work) {
  try {
    return work();
  } catch (const std::invalid_argument& error) {
    throw io::ReadError(file, 0, error.what());
  }
}

Robot loadRobot(const Options& options, std::optional<scene::VirtualJoint>& base_joint,
                Report& report) {
  std::vector<std::string> notes;
  const std::string text = io::detail::readText(options.robot, io::detail::kMaxRobotXmlBytes);
  Robot robot = io::detail::parseUrdf(text, options.robot, options.packages, notes, &base_joint);
  addNotes(report.notes, options.robot, notes);
  noteBareLinks(robot, report.notes);
  return robot;
}

std::vector<Sequence> loadSequences(const Options& options, const Robot& robot, Report& report) {
  std::vector<Sequence> sequences;
  for (const std::string& file : options.trajectories) {
    std::vector<std::string> notes;
    std::vector<JointPath> all;
    std::size_t base_poses = 0;
    for (auto& plan :
         io::detail::readPlans(file, robot, options.reading, {&options.packages, notes})) {
      if (plan.start || sequences.empty()) sequences.push_back({std::move(plan.start), {}, {}});
      for (std::size_t i = 0; i < plan.paths.size(); ++i) {
        JointPath& path = plan.paths[i];
        const auto base = plan.bases.find(i);
        const bool has_base = base != plan.bases.end();
        if (!sequences.back().paths.empty() && (has_base || sequences.back().base)) {
          sequences.push_back({scene::StateUpdate(), {}, {}});
        }
        if (has_base) {
          base_poses += base->second.poses.size();
          sequences.back().base = std::move(base->second);
        }
        for (const std::string& name : path.joint_names) blaming(file, [&] { robot.joint(name); });
        if (options.interpolation == io::Interpolation::kLinear) {
          for (auto& point : path.points) point = {point.time, std::move(point.positions)};
        }
        all.push_back(path);
        sequences.back().paths.push_back(std::move(path));
        sequences.back().files.push_back(file);
      }
    }
    report.inputs.push_back({file, describePaths(all)});
    if (base_poses > 0) {
      report.inputs.back().description +=
          "; " + io::detail::counted(base_poses, "pose") + " of the base";
    }
    addNotes(report.notes, file, notes);
  }
  return sequences;
}

void requireFreeJoints(const Options& options, const Robot& robot,
                       const std::vector<Sequence>& sequences) {
  for (const auto& given : options.joints) {
    const Joint& joint = robot.joint(given.first);
    const char* const cause = joint.type == Joint::Type::kFixed ? " is fixed"
                              : joint.mimic                     ? " mimics another"
                              : Sequence::names(sequences[0].paths[0], joint.name)
                                  ? " is in the trajectory"
                                  : nullptr;
    if (cause != nullptr) throw std::invalid_argument("--joint: " + quote(joint.name) + cause);
  }
}

class StageLoader {
 public:
  StageLoader(const Options& options, const Surroundings& world, Report& report)
      : options_(options),
        world_(world),
        report_(report),
        robot_(loadRobot(options, base_joint_, report)) {}

  std::vector<RobotStage> load() {
    const std::vector<Sequence> sequences = loadSequences(options_, robot_, report_);
    report_.inputs.push_back({options_.robot, describeRobot(robot_)});
    requireFreeJoints(options_, robot_, sequences);
    const scene::PlanningScene given = loadScene();
    scene::PlanningScene scene = given;
    std::vector<RobotStage> stages;
    for (const Sequence& sequence : sequences) {
      // What an earlier start state attached is put down by one that lists all that is held.
      if (sequence.start && sequence.start->lists_all_held) {
        scene::StateUpdate base;
        if (const auto& X_PR = scene.state()->rootPose()) {
          base.joint_poses[srdf_.virtual_joint ? srdf_.virtual_joint->name : ""] = *X_PR;
        }
        scene = given;
        scene.applyStart(base);
      }
      stages.push_back(stageOf(sequence, scene));
    }
    requireAllowedNames();
    return inWindow(std::move(stages));
  }

 private:
  scene::PlanningScene loadScene() {
    if (!options_.srdf.empty()) {
      std::vector<std::string> notes;
      const std::string text = io::detail::readText(options_.srdf, io::detail::kMaxRobotXmlBytes);
      srdf_ = io::detail::parseSrdf(text, options_.srdf, robot_, notes);
      addNotes(report_.notes, options_.srdf, notes);
      report_.inputs.push_back(
          {options_.srdf, io::detail::counted(srdf_.allowed.linkPairs().size(), "pair") +
                              " of links may touch, and the others are checked"});
    } else if (world_.inputs.empty()) {
      throw std::invalid_argument(
          "there is nothing to check against; give --scene, --map, --mesh or --srdf");
    }
    if (base_joint_) srdf_.virtual_joint = base_joint_;
    scene::PlanningScene scene(robot_, srdf_.virtual_joint);
    world_.applyScenes(scene);
    if (options_.srdf.empty()) leaveLinkPairsToMatrix(scene.matrix());

    // The maps and meshes come last, and the matrix knows every map by one name.
    scene::SceneUpdate others;
    for (const Surroundings::Obstacle& obstacle : world_.obstacles) {
      const bool is_map = detail::isOctree(*obstacle.object->collisionGeometry());
      scene::Object object{is_map ? scene::kOctomap : obstacle.name};
      object.shapes = {*obstacle.object};
      others.objects.push_back({std::move(object), scene::Operation::kImport});
    }
    scene.apply({others});
    return scene;
  }

  // Without an SRDF, only those pairs of links are checked that the matrix says may not touch.
  void leaveLinkPairsToMatrix(const scene::CollisionMatrix& matrix) {
    std::set<std::string> solid;
    for (const Link& link : robot_.links()) {
      if (!link.shapes.empty()) solid.insert(link.name);
    }
    self_collision_ =
        std::any_of(matrix.entries.begin(), matrix.entries.end(), [&](const auto& entry) {
          return !entry.second &&
                 solid.count(entry.first.first) + solid.count(entry.first.second) == 2;
        });
    report_.notes.emplace_back(
        self_collision_
            ? "without --srdf two links are checked against each other only if the scene's matrix "
              "says that they may not touch"
            : "without --srdf the robot is checked against the world only, not for self-collision");
    if (!self_collision_) return;
    for (const std::string& link : solid) {
      for (const std::string& other : solid) srdf_.allowed.allow(link, other);
    }
  }

  RobotStage stageOf(const Sequence& sequence, scene::PlanningScene& scene) {
    const std::string& file = sequence.files[0];
    io::detail::StateBefore before{clock_, {}, {}};
    std::vector<std::string> notes;
    if (sequence.start) {
      scene::StateUpdate start = *sequence.start;
      noteLeap(sequence.paths[0], start.positions, "its start state", notes);
      start.positions.insert(reached_.begin(), reached_.end());
      blaming(file, [&] { scene.applyStart(start); });
      before.velocities = start.velocities;
    }
    noteLeap(sequence.paths[0], reached_, "the end of the plan before", notes);
    io::RobotScene placed = io::detail::placeScene(scene, srdf_.allowed);
    addNotes(report_.notes, "", placed.notes);

    const JointState rest = restOf(sequence, placed.state, notes);
    before.positions = rest;
    before.positions.insert(placed.state.begin(), placed.state.end());
    const JointTrajectory trajectory =
        blaming(file, [&] { return io::detail::joinPaths(sequence.paths, before, notes); });
    RobotStage stage{blaming(file, [&] { return RobotMotion(placed.robot, trajectory, rest); }),
                     obstaclesOf(placed),
                     {},
                     endsOfFiles(sequence, before)};
    if (sequence.base) {
      stage.motion = stage.motion.withRoot(
          blaming(file, [&] { return driveBase(*sequence.base, clock_, scene, notes); }));
      points_ += sequence.base->poses.size();
    }
    noteJointValues(robot_, trajectory, rest, notes);
    addNotes(report_.notes, "", notes);

    stage.query.allowed = std::move(placed.allowed);
    stage.query.self_collision = self_collision_;
    stage.query.self_margin = options_.self_margin;
    applyAllowFlags(stage);
    clock_ = stage.motion.domain().upper;
    reached_ = stage.motion.state(clock_);
    points_ += trajectory.points.size();
    return stage;
  }

  // The joints that the first path leaves out, and where each value comes from.
  JointState restOf(const Sequence& sequence, const JointState& known,
                    std::vector<std::string>& notes) const {
    JointState state;
    for (const auto& [name, usual] : robot_.defaultState()) {
      if (Sequence::names(sequence.paths[0], name)) continue;
      if (options_.joints.count(name) > 0) {
        state[name] = reached_.count(name) > 0 ? reached_.at(name) : options_.joints.at(name);
        continue;
      }
      const bool in_start = sequence.start && sequence.start->positions.count(name) > 0;
      state[name] = known.count(name) > 0 ? known.at(name) : usual;
      const char* const source = in_start                   ? ", as in the start state"
                                 : reached_.count(name) > 0 ? ", as after the plan before"
                                 : known.count(name) > 0    ? ", as in the scene"
                                                            : "";
      notes.push_back(name +
                      (sequence.moves(name) ? " is not in the first trajectory and waits at "
                                            : " is not in the trajectory and stays at ") +
                      decimal(state[name]) + source + "; --joint sets it");
    }
    return state;
  }

  static std::vector<std::pair<double, std::string>> endsOfFiles(
      const Sequence& sequence, const io::detail::StateBefore& before) {
    std::vector<std::pair<double, std::string>> ends;
    std::vector<std::string> notes;
    for (std::size_t i = 1; i < sequence.files.size(); ++i) {
      if (sequence.files[i] == sequence.files[i - 1]) continue;
      const std::vector<JointPath> so_far(sequence.paths.begin(), sequence.paths.begin() + i);
      ends.emplace_back(io::detail::joinPaths(so_far, before, notes).points.back().time,
                        sequence.files[i - 1]);
    }
    ends.emplace_back(HUGE_VAL, sequence.files.back());
    return ends;
  }

  // Maps get the names of their files back.
  Surroundings obstaclesOf(const io::RobotScene& placed) const {
    Surroundings result;
    for (const io::SceneObject& object : placed.objects) {
      for (const auto& shape : object.shapes) {
        result.obstacles.push_back({object.name, object.frame, shape});
        for (const Surroundings::Obstacle& own : world_.obstacles) {
          if (own.object->collisionGeometry() != shape->collisionGeometry()) continue;
          result.obstacles.back().name = own.name;
        }
      }
    }
    return result;
  }

  void applyAllowFlags(RobotStage& stage) {
    std::set<std::string> links;
    for (const Link& link : stage.motion.robot().links()) links.insert(link.name);
    for (const auto& pair : options_.allow) {
      for (const auto& [link, other] : {pair, {pair.second, pair.first}}) {
        if (links.count(link) == 0) continue;
        if (links.count(other) > 0) {
          stage.query.allowed.allow(link, other);
          allowed_.insert(pair);
        }
        for (const Surroundings::Obstacle& obstacle : stage.world.obstacles) {
          if (!goesBy(obstacle, other)) continue;
          stage.query.allowed.allow(link, *obstacle.object);
          allowed_.insert(pair);
        }
      }
    }
  }

  // A map or mesh also goes by its file's name without the folder.
  bool goesBy(const Surroundings::Obstacle& obstacle, const std::string& name) const {
    if (obstacle.name == name) return true;
    if (detail::isOctree(*obstacle.object->collisionGeometry()) && name == scene::kOctomap)
      return true;
    return std::filesystem::path(obstacle.name).filename() == name &&
           std::any_of(
               world_.obstacles.begin(), world_.obstacles.end(),
               [&](const Surroundings::Obstacle& own) { return own.name == obstacle.name; });
  }

  void requireAllowedNames() {
    for (const auto& pair : options_.allow) {
      const std::string both = quote(pair.first) + " and " + quote(pair.second);
      if (allowed_.count(pair) == 0) {
        throw std::invalid_argument("--allow: " + both +
                                    " must be a link and a link, object, map or mesh");
      }
      report_.notes.push_back("--allow lets " + both + " touch");
    }
  }

  std::vector<RobotStage> inWindow(std::vector<RobotStage> stages) {
    const Interval domain{stages.front().motion.domain().lower, clock_};
    const QueryOptions query = options_.query(domain, world_.size + points_);
    const Interval window = query.window.value_or(domain);
    if (query.window) {
      report_.notes.push_back("only t = " + decimal(window.lower) + " to " + decimal(window.upper) +
                              " is checked");
    }
    std::vector<RobotStage> kept;
    for (RobotStage& stage : stages) {
      const Interval own = stage.motion.domain();
      static_cast<QueryOptions&>(stage.query) = query;
      stage.query.window = {std::max(own.lower, window.lower), std::min(own.upper, window.upper)};
      if (stage.query.window->width() >= 0) kept.push_back(std::move(stage));
    }
    if (kept.empty()) throw std::invalid_argument("--from and --to leave nothing of the plans");
    return kept;
  }

  const Options& options_;
  const Surroundings& world_;
  Report& report_;
  std::optional<scene::VirtualJoint> base_joint_;  // The URDF's own, which loading the robot sets.
  Robot robot_;
  io::detail::Srdf srdf_;
  bool self_collision_ = true;
  std::set<std::pair<std::string, std::string>> allowed_;  // The --allow flags that have applied.
  // After the stages so far:
  double clock_ = 0;
  JointState reached_;
  std::size_t points_ = 0;
};

}  // namespace

const std::string& RobotStage::fileAt(double time) const {
  return std::find_if(files.begin(), files.end() - 1,
                      [&](const auto& file) { return time <= file.first; })
      ->second;
}

std::vector<RobotStage> loadRobotStages(const Options& options, const Surroundings& world,
                                        Report& report) {
  return StageLoader(options, world, report).load();
}

}  // namespace fcl_curves::cli
