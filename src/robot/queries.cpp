#include "fcl_curves/robot/queries.h"

#include "math/require.h"
#include "query/questions.h"
#include "robot/arm_problem.h"
#include "robot/robot_data.h"
#include "search/frame_change.h"

namespace fcl_curves {
namespace detail {
namespace {

using Node = ArmProblem::Node;

// Below this share of the robot's size, the separation of two convex sets stops converging.
constexpr double kLeastTolerance = 1e-9;
constexpr double kVerdictTolerance = 1e-6;

// What one query works on.
struct Setting {
  const Kinematics& kinematics;
  const RobotData& robot;
  const Obstacles& obstacles;
  const RobotOptions& options;
  Interval window;
  double reach;  ///< At least the distance from the world's origin to any point of the robot.
  ArmProblem::Precision precision;
};

// Pairs the robot with all that it must not touch, and takes one goal through the pairs.
class RobotSearch {
 public:
  RobotSearch(const Setting& setting, Goal& goal)
      : setting_(setting),
        robot_(setting.robot),
        goal_(goal),
        timeline_(setting.kinematics, setting.window, goal),
        self_(robot_.cover, 0),
        allowed_([this](int element, int obstacle) { return mayTouch(element, obstacle); }) {
    for (std::size_t body = 0; body < robot_.body_tops.size(); ++body) {
      in_world_.push_back(robot_.body_tops[body] < 0 ? nullptr : &sweep(body, 0));
    }
    pairWithObstacles();
    if (setting.options.self_collision) pairWithItself();
  }

  void run() {
    goal_.noteScale(setting_.reach);
    findEnclosed();
    // The search looks inside spans only, but a first violation may be at the start, and the least
    // clearance often is at an end.
    const bool is_unbounded = goal_.cutoff() > kHuge;
    if (setting_.window.width() > 0) {
      if (goal_.isInOrder() || is_unbounded) searchInstant(false);
      if (is_unbounded) searchInstant(true);
    }
    search(roots_);
  }

 private:
  struct Top {
    Counterpart* other;
    Part part;
  };

  Timeline::Sweep& sweep(std::size_t body, std::size_t frame) {
    return timeline_.sweep(static_cast<int>(body), static_cast<int>(frame),
                           robot_.cover[robot_.body_tops[body]].center);
  }

  bool mayTouch(int element, int obstacle) const {
    const RobotData::Element& own = robot_.elements[element];
    const fcl::CollisionObjectd& object = *setting_.obstacles.objects()[obstacle];
    return setting_.obstacles.allows(*own.shape, object) ||
           setting_.options.allowed.allows(robot_.links[own.link].name, object);
  }

  bool linksMayTouch(std::size_t link, std::size_t other) const {
    return link == other || link_matrix_[link * robot_.links.size() + other];
  }

  bool mayAllTouch(int obstacle) const {
    for (std::size_t element = 0; element < robot_.elements.size(); ++element) {
      if (!mayTouch(static_cast<int>(element), obstacle)) return false;
    }
    return true;
  }

  // The objects' cached boxes may be stale, so the solids get a tree of their own.
  void pairWithObstacles() {
    const std::vector<const fcl::CollisionObjectd*>& objects = setting_.obstacles.objects();
    const UnknownSpace unknown = setting_.options.unknown_space.value_or(UnknownSpace::kFree);
    std::vector<int> solids;
    solids_.reserve(2 * objects.size());
    for (int i = 0; i < static_cast<int>(objects.size()); ++i) {
      const fcl::CollisionObjectd& object = *objects[i];
      if (mayAllTouch(i)) continue;
      if (!object.collisionGeometry()) refuse("Obstacles", "an object has no geometry");
      const double distortion = distortionOf(object.getTransform());
      std::vector<Part> parts;
      if (auto tree = treeCounterpart(object, i, unknown, setting_.reach, parts)) {
        for (const Part part : parts) tops_.push_back({tree.get(), part});
        counterparts_.push_back(std::move(tree));
        continue;
      }
      const int patch = solids_.addSolid(*object.collisionGeometry(),
                                         Placement::of(object.getTransform()), i, setting_.reach);
      // A pose that visibly distorts a sphere must not blur the bounds on the others.
      if (distortion > kRoundingDistortion && solids_[patch].convex.pad > 0) {
        addSolids(patch, distortion);
      } else {
        solids.push_back(patch);
      }
    }
    if (!solids.empty()) addSolids(solids_.addGroup(std::move(solids)), kRoundingDistortion);

    for (std::size_t body = 0; body < in_world_.size(); ++body) {
      if (in_world_[body] == nullptr) continue;
      for (const Top& top : tops_) addRoot(*in_world_[body], robot_.body_tops[body], top);
    }
  }

  void addSolids(int patch, double distortion) {
    counterparts_.push_back(std::make_unique<CoverCounterpart>(solids_, distortion));
    tops_.push_back({counterparts_.back().get(), CoverCounterpart::part(patch)});
  }

  void addRoot(Timeline::Sweep& motion, int patch, const Top& top) {
    const bool is_self = top.other == &self_;
    roots_.push_back(
        {&motion, top.other, top.part, patch, is_self, is_self, Eigen::Vector3d::UnitZ()});
  }

  void pairWithItself() {
    const std::size_t count = robot_.links.size();
    const auto& indices = robot_.skeleton.link_indices;
    link_matrix_.resize(count * count);
    for (const auto& [first, second] : setting_.options.allowed.linkPairs()) {
      const auto a = indices.find(first);
      const auto b = indices.find(second);
      if (a == indices.end() || b == indices.end()) continue;
      link_matrix_[a->second * count + b->second] = true;
      link_matrix_[b->second * count + a->second] = true;
    }
    for (std::size_t body = 0; body < robot_.body_links.size(); ++body) {
      for (std::size_t frame = 0; frame <= body; ++frame) pairBodies(body, frame);
    }
  }

  // Only the joints between two bodies enter their sweep. Links that are all checked against
  // another go together, under their body's sphere.
  void pairBodies(std::size_t body, std::size_t frame) {
    const std::vector<std::size_t>& links = robot_.body_links[body];
    Timeline::Sweep* motion = frame == 0 ? in_world_[body] : nullptr;
    for (const std::size_t other : robot_.body_links[frame]) {
      const auto add = [&](int patch) {
        if (motion == nullptr) motion = &sweep(body, frame);
        addRoot(*motion, patch, {&self_, CoverCounterpart::part(robot_.link_tops[other])});
      };
      const auto is_checked = [&](std::size_t link) {
        return !linksMayTouch(link, other) && (body != frame || link > other);
      };
      if (!links.empty() && std::all_of(links.begin(), links.end(), is_checked)) {
        add(robot_.body_tops[body]);
        continue;
      }
      for (const std::size_t link : links) {
        if (is_checked(link)) add(robot_.link_tops[link]);
      }
    }
  }

  void search(const std::vector<Node>& roots) {
    if (goal_.isAnswered()) return;
    ArmProblem problem(robot_.cover, timeline_, roots, allowed_, setting_.precision, goal_);
    branchAndBound(problem, goal_);
  }

  void searchInstant(bool at_end) {
    std::vector<Node> roots = roots_;
    for (Node& root : roots) root.sweep = &timeline_.instant(*root.sweep, at_end);
    search(roots);
  }

  // The search sees a link's mesh as a surface. Nothing gets inside a closed one without touching
  // it, so it is enough to look for what is inside at the start: one point of each convex part.
  void findEnclosed() {
    for (int i = 0; i < static_cast<int>(robot_.elements.size()); ++i) {
      const RobotData::Element& element = robot_.elements[i];
      if (!robot_.cover[element.top].closed) continue;
      for (const Top& top : tops_) findEnclosed(i, *top.other, top.part);
      if (!setting_.options.self_collision) continue;
      for (int j = 0; j < static_cast<int>(robot_.elements.size()); ++j) {
        const RobotData::Element& other = robot_.elements[j];
        if (linksMayTouch(element.link, other.link)) continue;
        for (const Eigen::Vector3d& sample : other.samples) {
          offerIfEnclosed({i, j, true}, startOf(other) * sample, -1);
        }
      }
    }
  }

  void findEnclosed(int element, Counterpart& other, Part part) {
    const Patch& mesh = robot_.cover[robot_.elements[element].top];
    const Eigen::Vector3d center = startOf(robot_.elements[element]) * mesh.center;
    const Track track{center, center, setting_.precision.noise};
    if (other.lowerBound(part, track) > mesh.radius || !wantsContact()) return;
    const Counterpart::View view = other.view(part);
    if (view.owner >= 0 && mayTouch(element, view.owner)) return;
    if (view.fit == Patch::Fit::kExact) {
      const Convex& set = *view.convex;
      offerIfEnclosed({element, view.owner, false},
                      set.pose * set.extreme(Eigen::Vector3d::UnitZ()), view.primitive);
      return;
    }
    Children parts;
    const int count = other.children(part, track, mesh.radius, parts);
    for (int i = 0; i < count; ++i) findEnclosed(element, other, parts[i]);
  }

  const Placement& startOf(const RobotData::Element& element) const {
    return in_world_[robot_.bodyOf(element)]->start;
  }

  bool wantsContact() const {
    return !goal_.isAnswered() && goal_.wants(0, 0, setting_.window.lower);
  }

  void offerIfEnclosed(const Sighted& pair, const Eigen::Vector3d& p_W, std::intptr_t primitive) {
    const RobotData::Element& element = robot_.elements[pair.element];
    if (!wantsContact() || !robot_.cover.encloses(element.top, startOf(element).inverse() * p_W)) {
      return;
    }
    const double noise = setting_.precision.noise;
    goal_.take({noise, noise, setting_.window.lower, std::nullopt, pair.packed(), primitive, p_W,
                Eigen::Vector3d::UnitZ(), 0});
  }

  static constexpr double kRoundingDistortion = 64 * kEps;

  const Setting& setting_;
  const RobotData& robot_;
  Goal& goal_;
  Timeline timeline_;
  CoverCounterpart self_;
  ArmProblem::Allowed allowed_;
  Cover solids_;
  std::vector<std::unique_ptr<Counterpart>> counterparts_;
  std::vector<Top> tops_;
  std::vector<Timeline::Sweep*> in_world_;  ///< For each body; null if it has no shapes.
  std::vector<bool> link_matrix_;
  std::vector<Node> roots_;
};

// A moving robot among obstacles. Results get the links of the last witness that was asked for.
class RobotInWorld final : public Situation {
 public:
  RobotInWorld(const RobotMotion& motion, const Obstacles& obstacles, const RobotOptions& options,
               double tolerance)
      : setting_{Kinematics::of(motion),
                 RobotData::of(motion.robot()),
                 obstacles,
                 options,
                 windowIn(motion.domain(), options),
                 0,
                 {}},
        options_(options) {
    requireTolerance(tolerance);
    if (options.signed_distance) refuse("fcl_curves", "a robot has no signed distance");
    if (setting_.robot.elements.empty()) refuse("fcl_curves", "the robot has no shapes");
    setting_.reach = setting_.kinematics.length() + setting_.robot.reach;
    // Once for the kinematics, and once for the robot's part in a separation, which is less.
    const double noise = 2 * setting_.kinematics.error(setting_.robot.reach);
    // A spline's bound on a sliding joint may be far above its travel, so slides do not count.
    const double size = setting_.robot.skeleton.length + setting_.robot.reach;
    options_.tolerance = std::max(tolerance, kLeastTolerance * size);
    setting_.precision = {options_.tolerance, noise};
  }

  const QueryOptions& options() const { return options_; }

  template <typename Result>
  RobotResult<Result> withLinks(const Result& result) const {
    return {result, link_, other_link_};
  }

  void search(Goal& goal) const override { RobotSearch(setting_, goal).run(); }

  Witness witness(const Sighting& sighting) const override {
    const Sighted pair = Sighted::in(sighting);
    const auto nameOf = [&](int element) {
      return setting_.robot.links[setting_.robot.elements[element].link].name;
    };
    link_ = nameOf(pair.element);
    if (pair.is_self) other_link_ = nameOf(pair.other);
    return {pair.is_self ? nullptr : setting_.obstacles.objects()[pair.other],
            sighting.primitive,
            sighting.t,
            std::nullopt,
            sighting.center,
            sighting.center - sighting.distance * sighting.normal,
            -sighting.normal};
  }

  double lastParameter() const override { return setting_.window.upper; }

 private:
  Setting setting_;
  QueryOptions options_;
  mutable std::string link_;
  mutable std::string other_link_;
};

RobotResult<FirstViolation> findFirst(const RobotInWorld& world, double margin) {
  return world.withLinks(askFirstViolation(world, margin, world.options()));
}

}  // namespace
}  // namespace detail

RobotResult<Approach> closestApproach(const RobotMotion& motion, const Obstacles& obstacles,
                                      const RobotOptions& options) {
  const detail::RobotInWorld world(motion, obstacles, options, options.tolerance);
  return world.withLinks(detail::askClosest(world, world.options()));
}

RobotResult<Clearance> checkClearance(const RobotMotion& motion, const Obstacles& obstacles,
                                      double margin, const RobotOptions& options) {
  const detail::RobotInWorld world(motion, obstacles, options, options.tolerance);
  return world.withLinks(detail::askClearance(world, margin, world.options()));
}

RobotResult<FirstViolation> firstViolation(const RobotMotion& motion, const Obstacles& obstacles,
                                           double margin, const RobotOptions& options) {
  return detail::findFirst({motion, obstacles, options, options.tolerance}, margin);
}

RobotReport checkRobot(const RobotMotion& motion, const Obstacles& obstacles, double margin,
                       const RobotOptions& options) {
  const double tolerance = std::min(options.tolerance, detail::kVerdictTolerance);
  RobotReport report;
  report.first = detail::findFirst({motion, obstacles, options, tolerance}, margin);
  report.closest = closestApproach(motion, obstacles, options);
  report.verdict = report.first.verdict;
  // Each search may know what the other, with its own tolerance and budget, does not.
  Approach& closest = report.closest;
  if (report.verdict == Verdict::kClear) closest.lower = std::max(closest.lower, margin);
  if (report.verdict != Verdict::kUndecided) return report;
  if (closest.upper <= margin + tolerance) report.verdict = Verdict::kViolation;
  if (closest.lower > margin) report.verdict = Verdict::kClear;
  return report;
}

}  // namespace fcl_curves
