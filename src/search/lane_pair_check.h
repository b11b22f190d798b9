#pragma once

#include "search/lane_look.h"

// One look's links against each other.

namespace fcl_curves::detail {

template <typename Path>
class LanePairCheck {
 public:
  explicit LanePairCheck(LaneLook<Path>& look) : look_(look) {}

  void run() {
    if (look_.question.links.self == 0 || look_.question.pairs.empty()) return;
    for (std::size_t i = 0; i < look_.question.robot.against_links.size(); ++i) {
      const LaneRobot::Cover& cover = look_.question.robot.against_links[i];
      balls_[i] = look_.bodies[cover.body].placed(cover.ball.center);
    }
    for (const LaneRobot::Pair& pair : look_.question.pairs) {
      if ((look_.question.links.self & pair.links) == pair.links) checkPair(pair);
      if (look_.isDone()) return;
    }
  }

 private:
  using Look = LaneLook<Path>;

  struct PlacedSphere {
    Floats3 p;
    Floats3 v;
    const LaneRobot::Sphere* sphere;
  };

  // Both links are seen from the last body that they share, so only the joints after it count.
  // Their |e| is bounded as in LaneBodies, with one lever for all those joints.
  void checkPair(const LaneRobot::Pair& pair) {
    const LaneBody& frame = look_.bodies[pair.frame];
    std::array<Twist, 2> twists;
    Floats deviation = look_.bodies.error();
    for (const int side : {0, 1}) {
      const int index = look_.question.robot.against_links[pair.covers[side]].body;
      const LaneBody& body = look_.bodies[index];
      twists[side] = {body.spin - frame.spin, body.drift - frame.drift};
      if (index == pair.frame) continue;
      const Floats turn = body.turn - frame.turn;
      Floats own = turn * (0.5F * pair.levers[side] * turn + (body.slide - frame.slide));
      if (look_.has_detours) {
        own = own + pair.levers[side] * (body.turn_detour - frame.turn_detour) +
              (body.slide_detour - frame.slide_detour);
      }
      deviation = deviation + 1.0001F * own;
    }
    const LaneRobot::Cover& first = look_.question.robot.against_links[pair.covers[0]];
    const LaneRobot::Cover& second = look_.question.robot.against_links[pair.covers[1]];
    const Floats3& p = balls_[pair.covers[0]];
    const Floats3& q = balls_[pair.covers[1]];
    const Floats3 v = twists[0].at(p);
    const Floats3 w = twists[1].at(q);
    const float margin = look_.question.self_margin;
    const unsigned lanes =
        Look::unproven(p - q, v - w, deviation + (first.ball.outer + second.ball.outer + margin));
    if (lanes == 0) return;
    if (first.polytope != nullptr && second.polytope != nullptr) {
      return look_.record(checkHulls(first, second, twists, p - q, v - w, deviation, lanes),
                          {0, pair.links});
    }

    // Only the spheres of each that come near the other's ball can meet.
    std::size_t count = 0;
    for (const LaneRobot::Sphere& sphere : second.spheres) {
      PlacedSphere& placed = spheres_[count];
      placed.p = look_.bodies[second.body].placed(sphere.center);
      placed.v = twists[1].at(placed.p);
      placed.sphere = &sphere;
      const Floats reach = deviation + (first.ball.outer + sphere.outer + margin);
      count += Look::unproven(p - placed.p, v - placed.v, reach) != 0 ? 1 : 0;
    }
    LaneFindings findings;
    for (std::size_t k = 0; count > 0 && k < first.spheres.size(); ++k) {
      const LaneRobot::Sphere& sphere = first.spheres[k];
      const Floats3 center = look_.bodies[first.body].placed(sphere.center);
      const Floats3 velocity = twists[0].at(center);
      const float outer = sphere.outer + margin;
      if (Look::unproven(center - q, velocity - w, deviation + (outer + second.ball.outer)) == 0)
        continue;
      for (std::size_t i = 0; i < count; ++i) {
        const PlacedSphere& other = spheres_[i];
        look_.judge(center - other.p, velocity - other.v, outer + other.sphere->outer,
                    sphere.inner + margin + other.sphere->inner, deviation, findings);
      }
      if (findings.violated != 0 && look_.question.stop_at_violation) break;
    }
    findings.stuck |= maybeHolds(first, second) | maybeHolds(second, first);
    look_.record(findings, {0, pair.links});
  }

  unsigned maybeHolds(const LaneRobot::Cover& outer, const LaneRobot::Cover& inner) const {
    if (outer.interior.isEmpty()) return 0;
    unsigned lanes = 0;
    for (const Eigen::Vector3f& sample : inner.samples) {
      lanes |= look_.maybeInside(outer, look_.bodies[inner.body].placed(sample));
    }
    return lanes;
  }

  // For two links with polytopes, whose balls are `apart` and move against each other at v.
  LaneFindings checkHulls(const LaneRobot::Cover& first, const LaneRobot::Cover& second,
                          const std::array<Twist, 2>& twists, const Floats3& apart,
                          const Floats3& v, const Floats& deviation, unsigned lanes) {
    const LaneHull one = look_.hullOf(first, twists[0].spin);
    const LaneHull other = look_.hullOf(second, twists[1].spin);
    const LaneSeparation found = separateLanes<Path>(
        apart, [](const Floats3& point) { return point; },
        [&](const Floats3& n) {
          Floats height;
          Floats depth;
          const Floats3 corner =
              apart + one.lowest<Path>(n, height) - other.lowest<Path>(Floats(-1.0F) * n, depth);
          return LaneSupport{corner, dot(n, apart) + height + depth,
                             absolute(dot(n, v)) + Look::rootOf(one.squaredSwing(n)) +
                                 Look::rootOf(other.squaredSwing(n))};
        },
        look_.question.self_margin, deviation, lanes);
    LaneFindings findings{found.unproven, found.stuck, 0};
    if (found.stuck == 0) return findings;
    const Floats reach = look_.question.self_margin - look_.doubtOf(deviation);
    for (std::size_t i = 0; i < second.inner_balls.size(); ++i) {
      spheres_[i].p = look_.bodies[second.body].placed(second.inner_balls[i].center);
    }
    for (const Polytope::Ball& ball : first.inner_balls) {
      const Floats3 center = look_.bodies[first.body].placed(ball.center);
      for (std::size_t i = 0; i < second.inner_balls.size(); ++i) {
        findings.violated |=
            found.stuck & Look::within(center - spheres_[i].p,
                                       reach + (ball.radius + second.inner_balls[i].radius));
      }
    }
    return findings;
  }

  Look& look_;
  alignas(32) std::array<Floats3, 64> balls_;
  alignas(32) std::array<PlacedSphere, LaneRobot::kMaxSpheres> spheres_;
};

}  // namespace fcl_curves::detail
