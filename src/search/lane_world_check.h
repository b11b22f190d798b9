#pragma once

#include "search/lane_look.h"
#include "search/lane_primitives.h"

// One look's links against the obstacles.

namespace fcl_curves::detail {

template <typename Path>
class LaneWorldCheck {
 public:
  /// `root` is null if that is the world.
  LaneWorldCheck(LaneLook<Path>& look, const LaneRoot* root) : look_(look), root_(root) {}

  void run() {
    const LaneWorld::Borrowed own{&look_.question.world, ~LinkSet{0}, ~LinkSet{0}, -1};
    for (const LaneRobot::Cover& cover : look_.question.robot.against_world) {
      if ((look_.question.links.world >> cover.link & 1) == 0) continue;
      for (std::size_t i = 0; i <= look_.question.world.borrowed().size(); ++i) {
        checkWorld(cover, i == 0 ? own : look_.question.world.borrowed()[i - 1]);
        if (look_.isDone()) return;
      }
    }
  }

 private:
  using Look = LaneLook<Path>;

  // Among more primitives than this, the exact search is the faster, as it takes them in groups.
  static constexpr int kMaxHullChecks = 64;

  struct PlacedSphere {
    Floats3 p;
    Floats3 v;
  };

  // The box around the ball in all lanes goes down the world's tree.
  void checkWorld(const LaneRobot::Cover& cover, const LaneWorld::Borrowed& obstacles) {
    const std::vector<LaneWorld::Node>& nodes = obstacles.world->nodes();
    if (nodes.empty() || (obstacles.checked >> cover.link & 1) == 0) return;
    const LaneBody& body = look_.bodies[cover.body];
    const Floats deviation =
        1.0001F * (body.deviation + cover.lever * body.deviationPerLength()) + look_.bodies.error();
    const Floats3 p = body.placed(cover.ball.center);
    const Floats3 v = Twist{body.spin, body.drift}.at(p);
    const Floats reach = deviation + (cover.ball.outer + look_.question.margin);
    const Floats3 half{absolute(v.x) + reach, absolute(v.y) + reach, absolute(v.z) + reach};
    Floats3 upper{Path::largest(p.x + half.x), Path::largest(p.y + half.y),
                  Path::largest(p.z + half.z)};
    Floats3 lower{-Path::largest(half.x - p.x), -Path::largest(half.y - p.y),
                  -Path::largest(half.z - p.z)};
    Eigen::Vector3f offset = Eigen::Vector3f::Zero();
    if (root_ != nullptr) {
      offset = (obstacles.world->origin() - root_->origin)
                   .cwiseMax(-1e30)
                   .cwiseMin(1e30)
                   .template cast<float>();
      upper = upper - inAllLanes(offset);
      lower = lower - inAllLanes(offset);
    }

    LaneFindings findings;
    bool has_spheres = false;
    int hull_checks = 0;
    std::array<int, std::size_t{8} * kFloatLanes> stack;
    stack[0] = static_cast<int>(nodes.size()) - 1;
    for (int size = 1; size > 0;) {
      const LaneWorld::Node& node = nodes[stack[--size]];
      unsigned near =
          Path::bits(Path::exceeds(upper.x, node.lower.x) & Path::exceeds(node.upper.x, lower.x) &
                     Path::exceeds(upper.y, node.lower.y) & Path::exceeds(node.upper.y, lower.y) &
                     Path::exceeds(upper.z, node.lower.z) & Path::exceeds(node.upper.z, lower.z));
      for (; near != 0; near &= near - 1) {
        const int child = node.children[__builtin_ctz(near)];
        if (child >= 0) {
          stack[size++] = child;
          continue;
        }
        const LaneWorld::Primitive& kept = obstacles.world->primitives()[~child];
        const LaneWorld::Primitive& other =
            root_ == nullptr ? kept : shifted(kept, offset, obstacles);
        if ((other.checked >> cover.link & 1) == 0) continue;
        const unsigned lanes = Look::unproven(gapTo<Path>(other, p), v, reach + other.outer_pad);
        if (lanes == 0) continue;
        if (cover.polytope != nullptr && ++hull_checks > kMaxHullChecks) {
          findings.stuck |= lanes;
        } else if (cover.polytope != nullptr) {
          checkHull(cover, p, v, other, deviation, lanes, findings);
        } else {
          if (!std::exchange(has_spheres, true)) placeSpheres(cover);
          checkSpheres(cover, other, deviation, findings);
        }
        if (look_.violatedIn(findings) != 0 && look_.question.stop_at_violation) {
          look_.verdicts.culprit = other.source;
          return look_.record(findings, {LinkSet{1} << cover.link, 0});
        }
      }
    }
    look_.record(findings, {LinkSet{1} << cover.link, 0});
  }

  const LaneWorld::Primitive& shifted(const LaneWorld::Primitive& primitive,
                                      const Eigen::Vector3f& offset,
                                      const LaneWorld::Borrowed& obstacles) {
    shifted_ = primitive;
    shifted_.center += offset;
    shifted_.point += offset;
    shifted_.certain &= obstacles.certain;
    if (obstacles.object >= 0) shifted_.source.object = obstacles.object;
    return shifted_;
  }

  // The link's ball has its centre at p, which moves at v, and is in doubt in these lanes.
  void checkHull(const LaneRobot::Cover& cover, const Floats3& p, const Floats3& v,
                 const LaneWorld::Primitive& other, const Floats& deviation, unsigned lanes,
                 LaneFindings& findings) const {
    const LaneBody& body = look_.bodies[cover.body];
    if ((other.certain >> cover.link & 1) != 0) {
      const Floats reach = other.inner_pad + look_.question.margin - look_.doubtOf(deviation);
      unsigned violated = 0;
      for (const Polytope::Ball& ball : cover.inner_balls) {
        violated |=
            lanes & Look::within(gapTo<Path>(other, body.placed(ball.center)), reach + ball.radius);
      }
      findings.violated |= violated;
      findings.unproven |= violated;
      if (violated != 0 && look_.question.stop_at_violation) return;
      lanes &= ~violated;
    }
    const LaneHull hull = look_.hullOf(cover, body.spin);
    LaneSeparation found = separateLanes<Path>(
        p, [&](const Floats3& point) { return gapTo<Path>(other, point); },
        [&](const Floats3& n) {
          Floats height;
          const Floats3 corner = p + hull.lowest<Path>(n, height);
          return LaneSupport{corner, dot(n, p) + height - supportOf<Path>(other, n),
                             absolute(dot(n, v)) + Look::rootOf(hull.squaredSwing(n))};
        },
        other.outer_pad + look_.question.margin, deviation, lanes);
    if (found.unproven != 0 && other.is_triangle) {
      found = separateLanes<Path>(
          p - inAllLanes(other.center), [](const Floats3& point) { return point; },
          [&](const Floats3& n) {
            Floats height;
            Floats top;
            const Floats3 corner =
                p + hull.lowest<Path>(n, height) - highestCorner<Path>(other, n, top);
            return LaneSupport{corner, dot(n, p) + height - top,
                               absolute(dot(n, v)) + Look::rootOf(hull.squaredSwing(n))};
          },
          other.outer_pad + look_.question.margin, deviation, found.unproven);
    }
    findings.unproven |= found.unproven;
    findings.stuck |= found.stuck;
  }

  void placeSpheres(const LaneRobot::Cover& cover) {
    const LaneBody& body = look_.bodies[cover.body];
    const Twist twist{body.spin, body.drift};
    for (std::size_t i = 0; i < cover.spheres.size(); ++i) {
      spheres_[i].p = body.placed(cover.spheres[i].center);
      spheres_[i].v = twist.at(spheres_[i].p);
    }
  }

  void checkSpheres(const LaneRobot::Cover& cover, const LaneWorld::Primitive& other,
                    const Floats& deviation, LaneFindings& findings) const {
    const bool is_certain = (other.certain >> cover.link & 1) != 0;
    const float outer = other.outer_pad + look_.question.margin;
    const float inner = is_certain ? other.inner_pad + look_.question.margin
                                   : -std::numeric_limits<float>::infinity();
    for (std::size_t i = 0; i < cover.spheres.size(); ++i) {
      look_.judge(gapTo<Path>(other, spheres_[i].p), spheres_[i].v, cover.spheres[i].outer + outer,
                  cover.spheres[i].inner + inner, deviation, findings);
      if (findings.violated != 0 && look_.question.stop_at_violation) return;
    }
    if (!cover.interior.isEmpty())
      findings.stuck |= look_.maybeInside(cover, inAllLanes(other.point));
  }

  Look& look_;
  const LaneRoot* root_;
  LaneWorld::Primitive shifted_;
  alignas(32) std::array<PlacedSphere, LaneRobot::kMaxSpheres> spheres_;
};

}  // namespace fcl_curves::detail
