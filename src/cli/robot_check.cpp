#include "cli/robot_check.h"

#include <algorithm>

#include "cli/robot_plot.h"
#include "cli/robot_stages.h"
#include "fcl_curves/world.h"
#include "io/text.h"
#include "obstacle/geometry.h"

namespace fcl_curves::cli {
namespace {

template <typename Result>
std::optional<Finding> findingIn(const RobotStage& stage, const RobotResult<Result>& found) {
  if (!found.witness) return std::nullopt;
  const Witness& at = *found.witness;
  const std::string object =
      at.object == nullptr ? found.other_link : stage.world.nameOf(at.object);
  return Finding{at.t, stage.fileAt(at.t), found.link, object, at.point, at.other_point};
}

// Gathers the answers of the stages, which come in the order of time.
class RobotCheck {
 public:
  RobotCheck(const Options& options, Report& report) : options_(options), report_(report) {
    report_.verdict = Verdict::kClear;
    report_.lower = HUGE_VAL;
  }

  void add(const RobotStage& stage) {
    const World obstacles(stage.world.objects(), World::Octrees::kLive);
    const RobotReport result = checkRobot(stage.motion, obstacles, options_.margin, stage.query);
    if (closest_stage_ == nullptr || result.closest.upper < report_.upper) {
      closest_stage_ = &stage;
      report_.upper = result.closest.upper;
      report_.closest = findingIn(stage, result.closest);
    }
    report_.lower = std::min(report_.lower, result.closest.lower);
    report_.distance_decided &= result.closest.status == Status::kDecided;
    if (result.verdict != Verdict::kClear) {
      if (!report_.clear_until) report_.clear_until = result.first.t;
      if (!report_.first_violation) report_.first_violation = findingIn(stage, result.first);
      if (report_.verdict != Verdict::kViolation) report_.verdict = result.verdict;
      addViolations(stage, obstacles);
    }
    addLinks(stage, obstacles);
    if (!options_.solid_meshes && stage.world.hasMesh()) noteInside(stage, obstacles);
  }

  const RobotStage& closestStage() const { return *closest_stage_; }

 private:
  // As fine as checkRobot() decides its verdict.
  static RobotOptions fineQuery(const RobotStage& stage) {
    RobotOptions query = stage.query;
    query.tolerance = std::min(query.tolerance, 1e-6);
    return query;
  }

  void addViolations(const RobotStage& stage, const Obstacles& obstacles) {
    const RobotViolations all =
        allViolations(stage.motion, obstacles, options_.margin, fineQuery(stage));
    for (const auto& stretch : all.stretches) {
      addStretch({stretch.span, findingIn(stage, stretch)});
    }
    if (all.verdict == Verdict::kViolation) report_.verdict = Verdict::kViolation;
    if (all.status == Status::kUndecided) {
      addNotes(report_.notes, "",
               {"the budget ran out, so the stretches that are listed may hold clear parts too"});
    }
  }

  // The shapes of one object have stretches of their own, which are joined where they overlap.
  void addStretch(Stretch stretch) {
    for (Stretch& earlier : report_.violations) {
      if (!earlier.witness || !stretch.witness || earlier.time.upper < stretch.time.lower ||
          earlier.witness->link != stretch.witness->link ||
          earlier.witness->object != stretch.witness->object) {
        continue;
      }
      earlier.time.upper = std::max(earlier.time.upper, stretch.time.upper);
      return;
    }
    report_.violations.push_back(std::move(stretch));
  }

  void addLinks(const RobotStage& stage, const Obstacles& obstacles) {
    for (const auto& found : closestApproachByLink(stage.motion, obstacles, stage.query)) {
      const LinkClearance own{found.link, found.lower, found.upper, findingIn(stage, found)};
      const auto earlier =
          std::find_if(report_.links.begin(), report_.links.end(),
                       [&](const LinkClearance& link) { return link.link == own.link; });
      if (earlier == report_.links.end()) {
        report_.links.push_back(own);
        continue;
      }
      const double lower = std::min(earlier->lower, own.lower);
      if (own.upper < earlier->upper) *earlier = own;
      earlier->lower = lower;
    }
  }

  // What touches a mesh's solid at a time when it is clear of its surface lies inside.
  void noteInside(const RobotStage& stage, const Obstacles& obstacles) {
    std::vector<const fcl::CollisionObjectd*> meshes;
    std::copy_if(obstacles.objects().begin(), obstacles.objects().end(), std::back_inserter(meshes),
                 [](const auto* object) { return detail::isMesh(*object->collisionGeometry()); });
    RobotOptions query = fineQuery(stage);
    query.self_collision = false;
    query.solid_meshes = true;
    // Whatever enters later passes through the surface, and is a violation as it is.
    query.window->upper = query.window->lower;
    const auto solid = checkClearance(stage.motion, meshes, 0, query);
    query.solid_meshes = false;
    const std::optional<Finding> inside = findingIn(stage, solid);
    if (!inside) return;
    const fcl::CollisionObjectd& mesh = *solid.witness->object;
    for (const Link& link : stage.motion.robot().links()) {
      if (link.name != inside->link) query.allowed.allow(link.name, mesh);
    }
    if (checkClearance(stage.motion, mesh, 0, query).verdict != Verdict::kClear) return;
    addNotes(report_.notes, "",
             {io::detail::quote(inside->link) + " lies inside the closed mesh " +
              io::detail::quote(inside->object) +
              ", which is checked as a surface; --solid-meshes makes that a violation"});
  }

  const Options& options_;
  Report& report_;
  const RobotStage* closest_stage_ = nullptr;
};

}  // namespace

Report checkRobotTrajectory(const Options& options, const Surroundings& world, Progress& progress) {
  Report report;
  const std::vector<RobotStage> stages = loadRobotStages(options, world, report);
  RobotCheck check(options, report);
  for (const RobotStage& stage : stages) check.add(stage);
  if (!options.plot.empty()) {
    progress.show("drawing the plot");
    writeRobotPlot(stages, check.closestStage(), report, options);
  }
  return report;
}

}  // namespace fcl_curves::cli
