#include "moveit/prepared_robot.h"

#include <limits>

#include "moveit/shapes.h"

namespace fcl_curves::detail {
namespace {

namespace core = moveit::core;

using ShapeList = std::vector<shapes::ShapeConstPtr>;

constexpr std::size_t kKeptRobots = 4;
constexpr std::size_t kKeptGrasps = 16;

// A model's links, without attached bodies.
struct BareRobot {
  Robot robot;
  ShapeList sources;  // The key knows them by their addresses.
};

struct RobotWithBodies : PreparedRobot {
  std::shared_ptr<const BareRobot> bare;  // Likewise.
};

// Empty if the link's padding and scale change nothing.
ShapeList paddedShapes(const ShapeList& bare, const collision_detection::CollisionEnv& padding,
                       const std::string& link) {
  constexpr double kNone = std::numeric_limits<double>::epsilon();
  const double scale = padding.getLinkScale(link);
  const double metres = padding.getLinkPadding(link);
  ShapeList padded;
  if (std::abs(scale - 1) <= kNone && std::abs(metres) <= kNone) return padded;
  for (const shapes::ShapeConstPtr& shape : bare) {
    const shapes::ShapePtr copy(shape->clone());
    copy->scaleAndPadd(scale, metres);
    padded.push_back(copy);
  }
  return padded;
}

scene::Shapes objectsOf(const ShapeList& list, const EigenSTL::vector_Isometry3d& poses,
                        const std::string& owner) {
  scene::Shapes objects;
  for (std::size_t i = 0; i < list.size(); ++i) appendShape(objects, *list[i], poses.at(i), owner);
  return objects;
}

Joint jointOf(const core::LinkModel& link, const core::RobotState& state) {
  Joint joint;
  if (link.getParentLinkModel() == nullptr) return joint;
  const core::JointModel& model = *link.getParentJointModel();
  joint.name = model.getName();
  joint.origin = link.getJointOriginTransform();
  if (model.getType() == core::JointModel::REVOLUTE) {
    const auto& revolute = static_cast<const core::RevoluteJointModel&>(model);
    joint.type = revolute.isContinuous() ? Joint::Type::kContinuous : Joint::Type::kRevolute;
    joint.axis = revolute.getAxis();
  } else if (model.getType() == core::JointModel::PRISMATIC) {
    joint.type = Joint::Type::kPrismatic;
    joint.axis = static_cast<const core::PrismaticJointModel&>(model).getAxis();
  } else {
    joint.origin = poseInParent(model, state);
    return joint;
  }
  if (const core::JointModel* const leader = model.getMimic()) {
    joint.mimic = Joint::Mimic{leader->getName(), model.getMimicFactor(), model.getMimicOffset()};
  }
  return joint;
}

// MoveIt does not normalise a sliding joint's axis, so its length scales the travel. Such a link
// mimics one without shapes, which takes over the joint's name.
void appendLink(std::vector<Link>& links, Link link) {
  const double length = link.joint.axis.norm();
  if (link.joint.type == Joint::Type::kPrismatic && length != 1) {
    links.push_back({link.name + " (drive)", link.parent, link.joint, {}});
    link.joint.mimic = Joint::Mimic{link.joint.name, length, 0};
    link.joint.name += " (scaled)";
  }
  links.push_back(std::move(link));
}

CacheKey keyOfLinks(const collision_detection::CollisionEnv& padding,
                    const core::RobotState& state) {
  CacheKey key;
  for (const core::LinkModel* link : state.getRobotModel()->getLinkModels()) {
    const core::LinkModel* const parent = link->getParentLinkModel();
    const Joint joint = jointOf(*link, state);
    const Joint::Mimic mimic = joint.mimic.value_or(Joint::Mimic());
    key.add(link->getName());
    key.add(parent == nullptr ? std::string() : parent->getName());
    key.add(joint.name);
    key.add(joint.type);
    key.add(joint.origin);
    key.addArray(joint.axis.data(), 3);
    key.add(mimic.joint);
    key.add(mimic.multiplier);
    key.add(mimic.offset);
    key.add(padding.getLinkPadding(link->getName()));
    key.add(padding.getLinkScale(link->getName()));
    key.add(link->getShapes().size());
    for (const auto& shape : link->getShapes()) key.add(static_cast<const void*>(shape.get()));
    for (const Eigen::Isometry3d& pose : link->getCollisionOriginTransforms()) key.add(pose);
  }
  return key;
}

std::shared_ptr<const BareRobot> makeBareRobot(const collision_detection::CollisionEnv& padding,
                                               const core::RobotState& state) {
  std::vector<Link> links;
  ShapeList sources;
  for (const core::LinkModel* link : state.getRobotModel()->getLinkModels()) {
    const core::LinkModel* const parent = link->getParentLinkModel();
    const ShapeList& bare = link->getShapes();
    const EigenSTL::vector_Isometry3d& poses = link->getCollisionOriginTransforms();
    const std::string owner = "link '" + link->getName() + "'";
    appendLink(links, {link->getName(), parent == nullptr ? std::string() : parent->getName(),
                       jointOf(*link, state), objectsOf(bare, poses, owner),
                       objectsOf(paddedShapes(bare, padding, link->getName()), poses, owner)});
    sources.insert(sources.end(), bare.begin(), bare.end());
  }
  return std::make_shared<BareRobot>(BareRobot{Robot(std::move(links)), std::move(sources)});
}

// Bodies arrive anew with each request's start state, so they are known by their contents.
void addBody(CacheKey& key, const core::AttachedBody& body) {
  key.add(body.getName());
  key.add(body.getAttachedLinkName());
  key.add(body.getTouchLinks().size());
  for (const std::string& link : body.getTouchLinks()) key.add(link);
  key.add(body.getShapes().size());
  for (const shapes::ShapeConstPtr& shape : body.getShapes()) addToKey(key, *shape);
  for (const Eigen::Isometry3d& pose : body.getShapePosesInLinkFrame()) key.add(pose);
}

scene::AttachedBody convertBody(const core::AttachedBody& body,
                                const collision_detection::CollisionEnv& padding) {
  const std::string& link = body.getAttachedLinkName();
  const EigenSTL::vector_Isometry3d& poses = body.getShapePosesInLinkFrame();
  const std::string owner = "attached body '" + body.getName() + "'";
  return {body.getName(), link, objectsOf(body.getShapes(), poses, owner),
          std::vector<std::string>(body.getTouchLinks().begin(), body.getTouchLinks().end()),
          objectsOf(paddedShapes(body.getShapes(), padding, link), poses, owner)};
}

bool sameBody(const core::AttachedBody* a, const core::AttachedBody* b) {
  const auto& poses = a->getShapePosesInLinkFrame();
  const auto& other_poses = b->getShapePosesInLinkFrame();
  return a->getName() == b->getName() && a->getAttachedLink() == b->getAttachedLink() &&
         a->getShapes() == b->getShapes() && a->getTouchLinks() == b->getTouchLinks() &&
         std::equal(poses.begin(), poses.end(), other_poses.begin(), other_poses.end(),
                    [](const auto& p, const auto& q) { return p.matrix() == q.matrix(); });
}

}  // namespace

std::shared_ptr<const PreparedRobot> prepareRobot(const collision_detection::CollisionEnv& padding,
                                                  const core::RobotState& state) {
  static Cache<BareRobot> bare_robots(kKeptRobots);
  static Cache<PreparedRobot> robots(kKeptGrasps);
  const std::shared_ptr<const BareRobot> bare =
      bare_robots.get(keyOfLinks(padding, state), [&] { return makeBareRobot(padding, state); });

  const std::vector<const core::AttachedBody*> attached = bodiesOf(state);
  CacheKey key;
  key.add(static_cast<const void*>(bare.get()));
  for (const core::AttachedBody* body : attached) addBody(key, *body);
  return robots.get(key, [&] {
    std::vector<scene::AttachedBody> bodies;
    bodies.reserve(attached.size());
    for (const core::AttachedBody* body : attached) bodies.push_back(convertBody(*body, padding));
    const Robot robot = scene::withBodies(bare->robot, bodies, {});
    return std::make_shared<RobotWithBodies>(RobotWithBodies{{robot, std::move(bodies)}, bare});
  });
}

std::vector<const core::AttachedBody*> bodiesOf(const core::RobotState& state) {
  std::vector<const core::AttachedBody*> bodies;
  state.getAttachedBodies(bodies);
  return bodies;
}

bool sameBodies(const core::RobotState& a, const core::RobotState& b) {
  const std::vector<const core::AttachedBody*> first = bodiesOf(a);
  const std::vector<const core::AttachedBody*> second = bodiesOf(b);
  return std::equal(first.begin(), first.end(), second.begin(), second.end(), sameBody);
}

Eigen::Isometry3d poseInParent(const core::JointModel& joint, const core::RobotState& state) {
  Eigen::Isometry3d motion = Eigen::Isometry3d::Identity();
  if (joint.getVariableCount() > 0) joint.computeTransform(state.getJointPositions(&joint), motion);
  return joint.getChildLinkModel()->getJointOriginTransform() * motion;
}

}  // namespace fcl_curves::detail
