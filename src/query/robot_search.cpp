#include "query/robot_search.h"

#include "math/require.h"

namespace fcl_curves::detail {
namespace {

// Below this share of the robot's size, the separation of two convex sets stops converging.
constexpr double kLeastRobotTolerance = 1e-9;

}  // namespace

RobotQuery::RobotQuery(const RobotMotion& motion, const Obstacles& obstacles,
                       const RobotOptions& options)
    : RobotQuery(Forest(Tree(motion)), motion.domain(), obstacles, options) {}

RobotQuery::RobotQuery(const Forest& forest, Interval domain, const Obstacles& obstacles,
                       const RobotOptions& options, const fcl::CollisionObjectd* mover)
    : forest_(forest),
      mover_(mover),
      kinematics_(forest.first().kinematics),
      robot_(forest.first().robot),
      obstacles_(obstacles),
      options_(options),
      window_(windowIn(domain, options)),
      world_(WorldSnapshot::of(obstacles)) {
  requireTolerance(options.tolerance);
  requireNonNegative("fcl_curves", "the margin between links", options.self_margin.value_or(0));
  if (options.signed_distance)
    refuse("fcl_curves", "a robot or a swept body has no signed distance");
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
    refuse("fcl_curves", "a curve cannot be an obstacle to a robot or a swept body");
  }

  if (!options.self_collision || forest.second() != nullptr) return;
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
  const double size = std::max(robot_.skeleton.length + robot_.reach,
                               otherRobot().skeleton.length + otherRobot().reach);
  options.tolerance = std::max(tolerance, kLeastRobotTolerance * size);
  return options;
}

LinkPair RobotQuery::pairOf(const Subjects& subjects) const {
  const auto link = static_cast<int>(robot_.shapes[subjects.shape].link);
  if (subjects.other_shape < 0) return {link, subjects.obstacle};
  const auto other = static_cast<int>(otherRobot().shapes[subjects.other_shape].link);
  if (forest_.second() != nullptr) return {link, -1, other};
  return {std::max(link, other), -1, std::min(link, other)};
}

std::string RobotQuery::nameOf(const RobotData& robot, int shape) {
  return shape < 0 ? std::string() : robot.links[robot.shapes[shape].link].name;
}

bool RobotQuery::mayTouch(const RobotData::LinkShape& shape,
                          const fcl::CollisionObjectd& obstacle) const {
  return obstacles_.allows(mover_ != nullptr ? *mover_ : *shape.object, obstacle) ||
         options_.allowed.allows(robot_.links[shape.link].name, obstacle);
}

bool RobotQuery::mayAllTouch(const fcl::CollisionObjectd& obstacle) const {
  return std::all_of(robot_.shapes.begin(), robot_.shapes.end(), [&](const auto& shape) {
    return !shape.meets_world || mayTouch(shape, obstacle);
  });
}

// The rounding error counts once for the kinematics, and once for the robot's part in a separation,
// which is less. Adding the bonus errs by kEps of it.
RobotSearch::RobotSearch(const RobotQuery& query, Scope scope)
    : query_(query),
      robot_(query.robot_),
      scope_(std::move(scope)),
      tree_(query.forest_.first()),
      rounding_error_(2 * query.forest_.error() + 4 * kEps * std::abs(scope_.self_bonus)) {
  pairWithWorld();
  if (query.forest_.second() != nullptr) pairTrees(*query.forest_.second());
  if (query.link_matrix_.empty()) return;
  for (std::size_t body = 0; body < robot_.body_links.size(); ++body) {
    for (std::size_t frame = 0; frame <= body; ++frame) pairBodies(body, frame);
  }
}

bool RobotSearch::isChecked(std::size_t link, std::size_t other) const {
  if (query_.link_matrix_.empty() || query_.linksMayTouch(link, other)) return false;
  return !scope_.includes || scope_.includes({static_cast<int>(std::max(link, other)), -1,
                                              static_cast<int>(std::min(link, other))});
}

bool RobotSearch::isCheckedAcross(std::size_t link, std::size_t other) const {
  if (query_.options_.allowed.allows(robot_.links[link].name,
                                     query_.otherRobot().links[other].name)) {
    return false;
  }
  return !scope_.includes || scope_.includes({static_cast<int>(link), -1, static_cast<int>(other)});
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
    roots_.push_back({by_link ? tree_.bodyOf(i) : tree_.first_body + i, tops[i]});
  }
}

void RobotSearch::pairTrees(const Tree& second) {
  const std::vector<const SphereNode*>& tops = robot_.against_world.links;
  const std::vector<const SphereNode*>& others = second.robot.against_world.links;
  for (std::size_t link = 0; link < tops.size(); ++link) {
    for (std::size_t other = 0; tops[link] != nullptr && other < others.size(); ++other) {
      if (others[other] == nullptr || !isCheckedAcross(link, other)) continue;
      roots_.push_back({tree_.bodyOf(link), tops[link], second.bodyOf(other), others[other]});
    }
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
      roots_.push_back(
          {tree_.first_body + static_cast<int>(body), top, tree_.bodyOf(other), tops.links[other]});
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
  const Tree* const carrier = query_.forest_.second();
  Region region = tree_.region();
  goal.noteScale(magnitude(region.center) + region.radius);
  if (carrier != nullptr) {
    const Region other = carrier->region();
    goal.noteScale(magnitude(other.center) + other.radius);
    region = {Eigen::Vector3d::Zero(),
              (region.center - other.center).norm() + region.radius + other.radius};
  }
  const ObstacleOptions reading{query_.options_.unknown_space.value_or(UnknownSpace::kFree)};
  WorldHierarchy all(*query_.world_, reading, region);
  Hierarchy::Branches top{&all, 0, {}};
  if (scope_.only) top = all.find(*scope_.only);
  Hierarchy& world = *top.hierarchy;
  std::vector<Part> world_roots(top.parts.begin(), top.parts.begin() + top.count);
  if (!scope_.only) all.forEachRoot([&](Part part) { world_roots.push_back(part); });
  const std::function<bool(int, int)> may_touch = [this](int shape, int obstacle) {
    return mayTouch(shape, obstacle);
  };
  const BodyProblem::Setting setting{roots_,
                                     world,
                                     world_roots,
                                     may_touch,
                                     scope_.tolerance,
                                     rounding_error_,
                                     scope_.self_bonus,
                                     carrier != nullptr ? carrier->first_body : 0};
  const auto solve = [&](Timeline& timeline) {
    BodyProblem problem(setting, timeline, goal);
    if (!goal.isAnswered()) branchAndBound(problem, goal);
  };
  const auto solve_at = [&](double t) {
    Timeline instant(query_.forest_, {t, t}, goal);
    solve(instant);
  };

  const Interval window = scope_.window;
  Timeline timeline(query_.forest_, window, goal);
  if (!scope_.meshes_are_hollow) findContained(timeline, world, world_roots, goal);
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
  Witness witness{nullptr,          candidate.primitive,
                  candidate.t,      std::nullopt,
                  candidate.center, candidate.center - candidate.distance * candidate.normal,
                  -candidate.normal};
  if (obstacle < 0) return witness;
  const WorldObject& object = *query_.world_->object(obstacle);
  witness.object = object.original;
  witness.primitive = contactId(*object.geometry, candidate.primitive,
                                object.pose.inverse(Eigen::Affine) * witness.other_point);
  return witness;
}

}  // namespace fcl_curves::detail
