#include "scene/rules.h"

namespace fcl_curves::scene {
namespace {

// A link that has shapes, as the rules see it.
struct CheckedLink {
  const std::string* name;
  bool moves;
};

std::vector<CheckedLink> checkedLinks(const Robot& robot, const std::vector<AttachedBody>& bodies,
                                      const Rules& rules) {
  std::vector<CheckedLink> links;
  for (const Link& link : robot.links()) {
    if (link.shapes.empty() && link.padded_shapes.empty()) continue;
    const std::string* carrier = &link.name;
    for (const AttachedBody& body : bodies) {
      if (body.name == link.name) carrier = &body.link;
    }
    links.push_back({&link.name, !rules.moved_links || rules.moved_links->count(*carrier) > 0});
  }
  return links;
}

}  // namespace

Robot withBodies(Robot robot, const std::vector<AttachedBody>& bodies, const Padding& padding) {
  for (const AttachedBody& body : bodies) {
    Link link{body.name, robot.link(body.link).name, Joint(), body.shapes, body.padded_shapes};
    robot = robot.withLink(paddedLink(std::move(link), body.link, padding, Vertices::kAsListed));
  }
  return robot;
}

AllowedCollisions allowedCollisions(const Robot& robot, const std::vector<AttachedBody>& bodies,
                                    const std::vector<NamedObstacle>& obstacles, const Rules& rules,
                                    AllowedCollisions allowed) {
  for (const AttachedBody& body : bodies) {
    if (rules.own_link_may_touch) allowed.allow(body.name, body.link);
    for (const std::string& link : body.touch_links) allowed.allow(body.name, link);
    for (const AttachedBody& other : bodies) {
      if (&other != &body && other.link == body.link) allowed.allow(body.name, other.name);
    }
  }
  const auto matrix_allows = [&](const std::string& a, const std::string& b) {
    return rules.matrix && rules.matrix(a, b);
  };
  const std::vector<CheckedLink> links = checkedLinks(robot, bodies, rules);
  for (auto link = links.begin(); link != links.end(); ++link) {
    for (auto other = links.begin(); other != link; ++other) {
      if ((!link->moves && !other->moves) || matrix_allows(*link->name, *other->name)) {
        allowed.allow(*link->name, *other->name);
      }
    }
    for (const NamedObstacle& obstacle : obstacles) {
      if (!link->moves || matrix_allows(*link->name, obstacle.name)) {
        allowed.allow(*link->name, *obstacle.shape);
      }
    }
  }
  return allowed;
}

}  // namespace fcl_curves::scene
