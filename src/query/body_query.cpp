#include "query/body_query.h"

#include "fcl_curves/robot/pairs.h"
#include "math/require.h"
#include "query/robot_proof.h"
#include "query/robot_violations.h"

namespace fcl_curves {
namespace detail {
namespace {

RobotOptions optionsForBody(const GeometryOptions& usual, const QueryOptions& options) {
  RobotOptions full;
  static_cast<QueryOptions&>(full) = options;
  full.unknown_space = options.unknown_space.value_or(usual.unknown_space);
  full.solid_meshes = options.solid_meshes.value_or(usual.solid_meshes);
  full.shortcuts = options.shortcuts.value_or(usual.shortcuts);
  full.self_collision = false;
  return full;
}

RobotOptions withoutSelfMargin(RobotOptions options) {
  options.self_margin.reset();
  return options;
}

const Obstacles& noObstacles() {
  static const Obstacles none(std::vector<const fcl::CollisionObjectd*>{});
  return none;
}

BodyQuery atEqualTimes(const RobotMotion& motion, const RobotMotion& other,
                       const RobotOptions& options) {
  const Tree second(other);
  if (second.robot.shapes.empty()) refuse("fcl_curves", "the second robot has no shapes");
  return {Tree(motion), second, jointDomain(motion.domain(), other.domain()), options};
}

}  // namespace

double reachOf(const RigidBody& body) {
  const SphereNode& top = *RobotData::of(body.asRobot()).against_world.bodies[0];
  return (top.center.norm() + top.radius) * (1 + 4 * kEps);
}

BodyQuery::BodyQuery(const SweptBody& body, const fcl::Transform3d& pose,
                     const Obstacles& obstacles, const QueryOptions& options,
                     const fcl::CollisionObjectd* mover)
    : options_(optionsForBody(body.options(), options)),
      query_(Forest(Tree(body.asRobotMotion(), pose)), body.motion().domain(), obstacles, options_,
             mover),
      raised_(query_.withTolerance(options.tolerance)) {}

BodyQuery::BodyQuery(const fcl::CollisionObjectd& object, const Obstacles& obstacles,
                     const QueryOptions& options)
    : BodyQuery(*asSweptBody(object.collisionGeometry().get()), object.getTransform(), obstacles,
                options, &object) {}

BodyQuery::BodyQuery(const Tree& tree, const Tree& other, Interval domain, RobotOptions options)
    : options_(withoutSelfMargin(std::move(options))),
      query_(Forest(tree, &other), domain, noObstacles(), options_),
      raised_(query_.withTolerance(options_.tolerance)) {}

Answer<Approach> BodyQuery::closest(double threshold) const {
  return askClosest(whole(), raised_, threshold);
}

Answer<Clearance> BodyQuery::clearance(double margin) const {
  const Answer<FirstViolation> any =
      proveMotion(query_, margin, options_.tolerance, FirstPass::Find::kAny);
  return {{any.verdict, any.witness, any.work}, any.subjects};
}

Answer<FirstViolation> BodyQuery::first(double margin) const {
  return proveMotion(query_, margin, options_.tolerance, FirstPass::Find::kFirst);
}

Violations BodyQuery::violations(double margin) const { return askViolations(query_, margin); }

}  // namespace detail

RobotResult<Approach> closestApproach(const RobotMotion& motion, const RobotMotion& other,
                                      const RobotOptions& options) {
  const detail::BodyQuery pair = detail::atEqualTimes(motion, other, options);
  return pair.query().withLinks(pair.closest());
}

RobotResult<Clearance> checkClearance(const RobotMotion& motion, const RobotMotion& other,
                                      double margin, const RobotOptions& options) {
  const detail::BodyQuery pair = detail::atEqualTimes(motion, other, options);
  return pair.query().withLinks(pair.clearance(margin));
}

RobotResult<FirstViolation> firstViolation(const RobotMotion& motion, const RobotMotion& other,
                                           double margin, const RobotOptions& options) {
  const detail::BodyQuery pair = detail::atEqualTimes(motion, other, options);
  return pair.query().withLinks(pair.first(margin));
}

RobotViolations allViolations(const RobotMotion& motion, const RobotMotion& other, double margin,
                              const RobotOptions& options) {
  return detail::askViolationsByPair(detail::atEqualTimes(motion, other, options).query(), margin);
}

}  // namespace fcl_curves
