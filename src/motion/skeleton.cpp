#include "motion/skeleton.h"

#include <algorithm>

#include "math/require.h"
#include "motion/chain.h"

namespace fcl_curves::detail {
namespace {

bool moves(const Joint& joint) { return joint.type != Joint::Type::kFixed; }

// A rotation whose third column is the joint's axis.
Placement axisFrame(const Joint& joint) {
  const std::string what = "the axis of joint '" + joint.name + "'";
  requireFinite("Robot", what, joint.axis);
  if (joint.axis.norm() < kTiny) refuse("Robot", what + " is zero");
  const Eigen::Vector3d z = joint.axis.normalized();
  const Eigen::Vector3d x = z.unitOrthogonal();
  Placement frame;
  frame.rotation << x, z.cross(x), z;
  return frame;
}

// Follows mimic joints to the one that leads them all.
void findLeader(const std::vector<Link>& links, const Skeleton& skeleton, const Joint& joint,
                Body& body) {
  const Joint* leader = &joint;
  body.multiplier = 1;
  for (std::size_t steps = 0; moves(*leader) && leader->mimic; ++steps) {
    if (steps == links.size()) {
      refuse("Robot", "joint '" + joint.name + "' mimics a circle of joints");
    }
    const Joint::Mimic& mimic = *leader->mimic;
    const auto found = skeleton.joint_indices.find(mimic.joint);
    if (found == skeleton.joint_indices.end()) {
      refuse("Robot",
             "joint '" + leader->name + "' mimics the unknown joint '" + mimic.joint + "'");
    }
    body.offset += body.multiplier * mimic.offset;
    body.multiplier *= mimic.multiplier;
    leader = &links[found->second].joint;
  }
  requireFinite("Robot", "the multiplier of joint '" + joint.name + "'", body.multiplier);
  requireFinite("Robot", "the offset of joint '" + joint.name + "'", body.offset);
  if (!moves(*leader)) return;
  const std::vector<std::string>& names = skeleton.variables;
  body.variable = std::find(names.begin(), names.end(), leader->name) - names.begin();
}

}  // namespace

fcl::Transform3d madeRigid(const fcl::Transform3d& pose, const std::string& what) {
  requireFinite("Robot", what, Eigen::Vector3d(pose.translation()));
  const Eigen::Matrix3d rotation = pose.linear();
  const double skew = (rotation.transpose() * rotation - Eigen::Matrix3d::Identity()).norm();
  if (!(skew <= 1e-6 && rotation.determinant() > 0)) refuse("Robot", what + " is not rigid");
  fcl::Transform3d rigid = pose;
  if (skew > 4 * kEps) rigid.linear() = Eigen::Quaterniond(rotation).normalized().matrix();
  return rigid;
}

Skeleton::Skeleton(const std::vector<Link>& links) : bodies(1), mounts(1) {
  if (links.empty() || links.size() > kMaxLinks) {
    refuse("Robot", "there are " + std::to_string(links.size()) + " links; expected 1 to " +
                        std::to_string(kMaxLinks));
  }
  if (!links[0].parent.empty()) {
    refuse("Robot", "the first link, '" + links[0].name + "', has a parent; it must be the root");
  }
  for (std::size_t i = 0; i < links.size(); ++i) {
    const Link& link = links[i];
    if (link.name.empty()) refuse("Robot", "link " + std::to_string(i) + " has no name");
    if (i > 0 && link_indices.count(link.parent) == 0) {
      refuse("Robot", "the parent of link '" + link.name + "', '" + link.parent +
                          "', is not among the links before it");
    }
    if (!link_indices.emplace(link.name, i).second) {
      refuse("Robot", "two links are named '" + link.name + "'");
    }
    if (i == 0 || (link.joint.name.empty() && !moves(link.joint))) continue;
    if (link.joint.name.empty()) {
      refuse("Robot", "the joint of link '" + link.name + "' has no name");
    }
    if (!joint_indices.emplace(link.joint.name, i).second) {
      refuse("Robot", "two joints are named '" + link.joint.name + "'");
    }
    if (moves(link.joint) && !link.joint.mimic) variables.push_back(link.joint.name);
  }

  for (std::size_t i = 1; i < links.size(); ++i) {
    const Joint& joint = links[i].joint;
    const Mount parent = mounts[link_indices.at(links[i].parent)];
    const Placement origin =
        Placement::of(madeRigid(joint.origin, "the origin of link '" + links[i].name + "'"));
    length += origin.translation.norm();
    if (!moves(joint)) {
      mounts.push_back({parent.body, parent.pose * origin});
      continue;
    }
    const Placement frame = axisFrame(joint);
    Body body{parent.body, parent.pose * origin * frame, joint.type == Joint::Type::kPrismatic};
    findLeader(links, *this, joint, body);
    mounts.push_back({static_cast<int>(bodies.size()), frame.inverse()});
    bodies.push_back(body);
  }
}

std::size_t Skeleton::linkIndex(const std::string& name) const {
  const auto found = link_indices.find(name);
  if (found == link_indices.end()) refuse("Robot", "there is no link '" + name + "'");
  return found->second;
}

std::size_t Skeleton::jointIndex(const std::string& name) const {
  const auto found = joint_indices.find(name);
  if (found != joint_indices.end()) return found->second;
  std::string known;
  for (const std::string& variable : variables) known += (known.empty() ? "" : ", ") + variable;
  refuse("Robot", "there is no joint '" + name + "'; the joints that move are: " + known);
}

void Skeleton::listChain(int from, int to, std::vector<int>& joints) const {
  listChainBy(from, to, joints, [this](int body) { return bodies[body].parent; });
}

std::vector<int> Skeleton::chainTo(int body) const {
  std::vector<int> joints;
  listChain(0, body, joints);
  return joints;
}

}  // namespace fcl_curves::detail
