#include "query/robot_search.h"

#include "math/require.h"

namespace fcl_curves::detail {
namespace {

// Below this share of the robot's size, the separation of two convex sets stops converging.
constexpr double kLeastRobotTolerance = 1e-9;

}  // namespace

RobotQuery::RobotQuery(const RobotMotion& motion, const Obstacles& obstacles,
                       const RobotOptions& options)
    : kinematics_(Kinematics::of(motion)),
      robot_(RobotData::of(motion.robot())),
      obstacles_(obstacles),
      options_(options),
      window_(windowIn(motion.domain(), options)),
      world_(WorldSnapshot::of(obstacles)) {
  requireTolerance(options.tolerance);
  requireNonNegative("fcl_curves", "the margin between links", options.self_margin.value_or(0));
  if (options.signed_distance) refuse("fcl_curves", "a robot has no signed distance");
  if (robot_.shapes.empty()) refuse("fcl_curves", "the robot has no shapes");
  if (world_ == nullptr) {
    WorldSnapshot::Originals checked;
    std::copy_if(obstacles.objects().begin(), obstacles.objects().end(),
                 std::back_inserter(checked),
                 [&](const fcl::CollisionObjectd* object) { return !mayAllTouch(*object); });
    world_ = &own_world_.emplace(checked);
  }
  for (const int id : world_->curves()) {
    if (mayAllTouch(*world_->object(id)->original)) continue;
    refuse("fcl_curves", "a curve cannot be an obstacle to a robot");
  }

  if (!options.self_collision) return;
  const std::size_t count = robot_.links.size();
  const auto& indices = robot_.skeleton.link_indices;
  link_matrix_.resize(count * count);
  for (const auto& [first, second] : options.allowed.linkPairs()) {
    const auto a = indices.find(first);
    const auto b = indices.find(second);
    if (a == indices.end() || b == indices.end()) continue;
    link_matrix_[a->second * count + b->second] = true;
    link_matrix_[b->second * count + a->second] = true;
  }
}

// A spline's bound on a sliding joint may be far above its travel, so slides do not count.
QueryOptions RobotQuery::withTolerance(double tolerance) const {
  QueryOptions options = options_;
  const double size = robot_.skeleton.length + robot_.reach;
  options.tolerance = std::max(tolerance, kLeastRobotTolerance * size);
  return options;
}

LinkPair RobotQuery::pairOf(const Subjects& subjects) const {
  const auto link = static_cast<int>(robot_.shapes[subjects.shape].link);
  if (subjects.other_shape < 0) return {link, subjects.obstacle};
  const auto other = static_cast<int>(robot_.shapes[subjects.other_shape].link);
  return {std::max(link, other), -1, std::min(link, other)};
}

std::string RobotQuery::nameOf(int shape) const {
  return shape < 0 ? std::string() : robot_.links[robot_.shapes[shape].link].name;
}

bool RobotQuery::mayTouch(const RobotData::LinkShape& shape,
                          const fcl::CollisionObjectd& obstacle) const {
  return obstacles_.allows(*shape.object, obstacle) ||
         options_.allowed.allows(robot_.links[shape.link].name, obstacle);
}

bool RobotQuery::mayAllTouch(const fcl::CollisionObjectd& obstacle) const {
  return std::all_of(robot_.shapes.begin(), robot_.shapes.end(), [&](const auto& shape) {
    return !shape.meets_world || mayTouch(shape, obstacle);
  });
}

// The search sees a mesh as a surface. Nothing gets inside a closed one without touching it, so it
// is enough to look for what is inside at the start: one point of each connected part.
class RobotSearch::Containment {
 public:
  Containment(const RobotSearch& search, Timeline& timeline, Goal& goal)
      : search_(search), robot_(search.robot_), timeline_(timeline), goal_(goal) {}

  void check(WorldHierarchy& world, const std::vector<Part>& world_roots) {
    const WorldSnapshot& snapshot = *search_.query_.world_;
    for (int shape = 0; shape < static_cast<int>(robot_.shapes.size()); ++shape) {
      const RobotData::LinkShape& own = robot_.shapes[shape];
      if (own.meets_world && own.model->interior) {
        for (const Part part : world_roots) findObstaclesIn(shape, world, part);
      }
      if (own.meets_links && own.model->interior) findLinksIn(shape);
      if (!own.meets_world || !search_.query_.options_.solid_meshes.value_or(false)) continue;
      for (const int id : snapshot.meshes()) findIn(*snapshot.object(id), id, shape);
    }
  }

 private:
  void findObstaclesIn(int shape, Hierarchy& other, Part part) {
    const SphereNode& top = *robot_.shapes[shape].model->top;
    const Eigen::Vector3d center = startOf(shape) * top.center;
    const SweptSphere point{center, center, search_.rounding_error_};
    if (!wantsContact(0) || other.lowerBounds({part}, {point}, 1)[0] > top.radius) return;
    const Hierarchy::PartInfo info = other.info(part);
    if (info.owner >= 0 && search_.mayTouch(shape, info.owner)) return;
    if (info.fit == Fit::kExact) {
      const Eigen::Vector3d p_W = other.convexSet(part).anyPoint();
      if (contains(shape, p_W)) offer({info.owner, shape}, p_W, info.primitive);
      return;
    }
    const Hierarchy::Branches branches = other.open(part, point, top.radius);
    for (int i = 0; i < branches.count; ++i) {
      findObstaclesIn(shape, *branches.hierarchy, branches.parts[i]);
    }
  }

  void findLinksIn(int shape) {
    for (int other = 0; other < static_cast<int>(robot_.shapes.size()); ++other) {
      const RobotData::LinkShape& inner = robot_.shapes[other];
      if (!inner.meets_links || !search_.isChecked(robot_.shapes[shape].link, inner.link)) continue;
      for (const Eigen::Vector3d& sample : inner.model->samples) {
        const Eigen::Vector3d p_W = startOf(other) * sample;
        if (contains(shape, p_W)) offer({-1, shape, other}, p_W);
      }
    }
  }

  void findIn(const WorldObject& mesh, int id, int shape) {
    for (const Eigen::Vector3d& sample : robot_.shapes[shape].model->samples) {
      const Eigen::Vector3d p_W = startOf(shape) * sample;
      if (!wantsContact(0) || (mesh.box && !mesh.box->contains(p_W))) continue;
      if (search_.mayTouch(shape, id)) return;
      if (mesh.interior.contains(*mesh.geometry, mesh.pose, p_W)) offer({id, shape}, p_W);
    }
  }

  const Placement& startOf(int shape) {
    return timeline_.sweep(robot_.bodyOf(robot_.shapes[shape].link), 0).start;
  }

  bool contains(int shape, const Eigen::Vector3d& p_W) {
    const ShapeModel& model = *robot_.shapes[shape].model;
    const Eigen::Vector3d p_B = startOf(shape).inverse() * p_W;
    return (p_B - model.top->center).squaredNorm() <= square(model.top->radius) &&
           model.interior->contains(model.pose.inverse() * p_B);
  }

  bool wantsContact(double bonus) const {
    return !goal_.isAnswered() && goal_.wants(bonus, 0, search_.scope_.window.lower);
  }

  void offer(const Subjects& subjects, const Eigen::Vector3d& p_W, std::intptr_t primitive = -1) {
    const double bonus = subjects.other_shape >= 0 ? search_.scope_.self_bonus : 0;
    const double error = search_.rounding_error_;
    if (!wantsContact(bonus)) return;
    goal_.take({error + bonus, error, search_.scope_.window.lower, std::nullopt, Part{}, primitive,
                p_W, Eigen::Vector3d::UnitZ(), 0, subjects});
  }

  const RobotSearch& search_;
  const RobotData& robot_;
  Timeline& timeline_;
  Goal& goal_;
};

// The rounding error counts once for the kinematics, and once for the robot's part in a separation,
// which is less. Adding the bonus errs by kEps of it.
RobotSearch::RobotSearch(const RobotQuery& query, Scope scope)
    : query_(query),
      robot_(query.robot_),
      scope_(std::move(scope)),
      reach_(query.kinematics_.length() + robot_.reach),
      rounding_error_(2 * query.kinematics_.error(robot_.reach) +
                      4 * kEps * std::abs(scope_.self_bonus)) {
  pairWithWorld();
  if (!query.options_.self_collision) return;
  for (std::size_t body = 0; body < robot_.body_links.size(); ++body) {
    for (std::size_t frame = 0; frame <= body; ++frame) pairBodies(body, frame);
  }
}

bool RobotSearch::isChecked(std::size_t link, std::size_t other) const {
  if (!query_.options_.self_collision || query_.linksMayTouch(link, other)) return false;
  return !scope_.includes || scope_.includes({static_cast<int>(std::max(link, other)), -1,
                                              static_cast<int>(std::min(link, other))});
}

bool RobotSearch::mayTouch(int shape, int obstacle) const {
  const RobotData::LinkShape& own = robot_.shapes[shape];
  if (scope_.includes && !scope_.includes({static_cast<int>(own.link), obstacle})) return true;
  return query_.mayTouch(own, *query_.world_->object(obstacle)->original);
}

void RobotSearch::pairWithWorld() {
  const bool by_link = static_cast<bool>(scope_.includes);
  const auto& tops = by_link ? robot_.against_world.links : robot_.against_world.bodies;
  for (int i = 0; i < static_cast<int>(tops.size()); ++i) {
    if (tops[i] == nullptr || (by_link && !scope_.includes({i}))) continue;
    roots_.push_back({by_link ? robot_.bodyOf(i) : i, tops[i]});
  }
}

// Links that are all checked against another go together, under their body's sphere.
void RobotSearch::pairBodies(std::size_t body, std::size_t frame) {
  const RobotData::Tops& tops = robot_.against_links;
  if (tops.bodies[body] == nullptr) return;
  const std::vector<std::size_t>& links = robot_.body_links[body];
  for (const std::size_t other : robot_.body_links[frame]) {
    if (tops.links[other] == nullptr) continue;
    const auto add = [&](const SphereNode* top) {
      roots_.push_back({static_cast<int>(body), top, static_cast<int>(frame), tops.links[other]});
    };
    const auto is_checked = [&](std::size_t link) {
      return tops.links[link] == nullptr ||
             (isChecked(link, other) && (body != frame || link > other));
    };
    if (std::all_of(links.begin(), links.end(), is_checked)) {
      add(tops.bodies[body]);
      continue;
    }
    for (const std::size_t link : links) {
      if (tops.links[link] != nullptr && is_checked(link)) add(tops.links[link]);
    }
  }
}

void RobotSearch::search(Goal& goal) const {
  goal.noteScale(reach_);
  const ObstacleOptions reading{query_.options_.unknown_space.value_or(UnknownSpace::kFree)};
  WorldHierarchy world(*query_.world_, reading, {Eigen::Vector3d::Zero(), reach_});
  std::vector<Part> world_roots;
  world.forEachRoot([&](Part part) { world_roots.push_back(part); });
  const std::function<bool(int, int)> may_touch = [this](int shape, int obstacle) {
    return mayTouch(shape, obstacle);
  };
  const BodyProblem::Setting setting{roots_,           world,           world_roots,      may_touch,
                                     scope_.tolerance, rounding_error_, scope_.self_bonus};
  const auto solve = [&](Timeline& timeline) {
    BodyProblem problem(setting, timeline, goal);
    if (!goal.isAnswered()) branchAndBound(problem, goal);
  };
  const auto solve_at = [&](double t) {
    Timeline instant(query_.kinematics_, robot_.centers, {t, t}, goal);
    solve(instant);
  };

  const Interval window = scope_.window;
  Timeline timeline(query_.kinematics_, robot_.centers, window, goal);
  Containment(*this, timeline, goal).check(world, world_roots);
  // The search looks inside spans only, but a first violation may be at the start, and the least
  // clearance often is at an end.
  const bool is_unbounded = goal.cutoff() > kHuge;
  if (window.width() > 0) {
    if (goal.order() != Order::kLeastBound || is_unbounded) solve_at(window.lower);
    if (is_unbounded) solve_at(window.upper);
  }
  solve(timeline);
}

Witness RobotSearch::witness(const Candidate& candidate) const {
  const int obstacle = candidate.subjects.obstacle;
  return {obstacle < 0 ? nullptr : query_.world_->object(obstacle)->original,
          candidate.primitive,
          candidate.t,
          std::nullopt,
          candidate.center,
          candidate.center - candidate.distance * candidate.normal,
          -candidate.normal};
}

}  // namespace fcl_curves::detail
