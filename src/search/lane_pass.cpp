#include "search/lane_pass.h"

#include "search/lane_hulls.h"
#include "search/lane_primitives.h"

namespace fcl_curves::detail {
namespace {

constexpr unsigned kAllLanes = (1U << kFloatLanes) - 1;

// Among more primitives than this, the exact search is the faster, as it takes them in groups.
constexpr int kMaxHullChecks = 64;

// What the spheres of a link have shown against one thing, as bits for the lanes.
struct Findings {
  unsigned unproven = 0;
  unsigned stuck = 0;
  unsigned violated = 0;
};

template <typename Path>
class LanePass {
 public:
  LanePass(const LaneQuestion& question, const LaneJoints& joints)
      : question_(question),
        robot_(question.robot),
        root_(joints.has_root ? &joints.root : nullptr),
        has_detours_(joints.has_detours),
        bodies_(question.robot, joints, question.margin + question.self_margin) {}

  void run(LaneVerdicts& verdicts) {
    verdicts_ = &verdicts;
    const LaneWorld::Borrowed own{&question_.world, ~LinkSet{0}, ~LinkSet{0}, -1};
    for (const LaneRobot::Cover& cover : robot_.against_world) {
      if ((question_.links.world >> cover.link & 1) == 0) continue;
      for (std::size_t i = 0; i <= question_.world.borrowed().size(); ++i) {
        checkWorld(cover, i == 0 ? own : question_.world.borrowed()[i - 1]);
        if (isDone()) return;
      }
    }
    if (question_.links.self == 0 || question_.pairs.empty()) return;
    for (std::size_t i = 0; i < robot_.against_links.size(); ++i) {
      const LaneRobot::Cover& cover = robot_.against_links[i];
      balls_[i] = bodies_[cover.body].placed(cover.ball.center);
    }
    for (const LaneRobot::Pair& pair : question_.pairs) {
      if ((question_.links.self & pair.links) == pair.links) checkPair(pair);
      if (isDone()) return;
    }
  }

 private:
  bool isDone() const { return question_.stop_at_violation && verdicts_->violated != 0; }

  FCL_CURVES_INLINE static Floats rootOf(const Floats& square) {
    Floats result = square;
    Path::takeRoot(result);
    return result;
  }

  // How far a distance in the middle of a lane may be from that of a state of the motion. With
  // detours, the middle is not quite such a state.
  FCL_CURVES_INLINE Floats doubtOf(const Floats& deviation) const {
    return has_detours_ ? deviation : Floats(bodies_.stillError());
  }

  // `gap` leads from the nearest point of a convex core to a sphere's centre, which moves at `v`.
  // The two reaches are those that prove the sphere clear, and too close.
  FCL_CURVES_INLINE static unsigned unproven(const Floats3& gap, const Floats3& v,
                                             const Floats& reach) {
    const Floats gap2 = dot(gap, gap);
    const Floats least = gap2 - absolute(dot(gap, v));
    return kAllLanes & ~Path::bits(Path::exceeds(least, 0.0F) &
                                   Path::exceeds(least * least, reach * reach * gap2));
  }

  FCL_CURVES_INLINE static unsigned within(const Floats3& gap, const Floats& reach) {
    return Path::bits(Path::exceeds(reach, 0.0F) & Path::exceeds(reach * reach, dot(gap, gap)));
  }

  // A sphere's `outer` and `inner` radii include the margin and the other's pad.
  FCL_CURVES_INLINE void judge(const Floats3& gap, const Floats3& v, float outer, float inner,
                               const Floats& deviation, Findings& findings) const {
    const unsigned lanes = unproven(gap, v, deviation + outer);
    if (lanes == 0) return;
    findings.unproven |= lanes;
    findings.stuck |=
        lanes & within(gap, bodies_.stillError() + outer - (has_detours_ ? deviation : 0.0F));
    findings.violated |= lanes & within(gap, inner - doubtOf(deviation));
  }

  unsigned violatedIn(const Findings& findings) const {
    return findings.violated | (question_.stuck_is_violated ? findings.stuck : 0);
  }

  void record(const Findings& findings, const LinkSets& links) {
    verdicts_->violated |= violatedIn(findings);
    for (unsigned left = findings.unproven | findings.stuck; left != 0; left &= left - 1) {
      const int lane = __builtin_ctz(left);
      const bool is_stuck = ((findings.stuck | findings.violated) >> lane & 1) != 0;
      (is_stuck ? verdicts_->stuck : verdicts_->in_doubt)[lane].add(links);
    }
  }

  // The lanes in which a point may be inside one of the link's closed meshes.
  FCL_CURVES_INLINE unsigned maybeInside(const LaneRobot::Cover& cover, const Floats3& p) const {
    const LaneBody& body = bodies_[cover.body];
    const Floats3 offset = p - body.placed(cover.interior.center());
    const Eigen::Vector3f half = 0.5F * cover.interior.sizes();
    return Path::bits(Path::exceeds(bodies_.error() + half.x(), absolute(dot(offset, body.x))) &
                      Path::exceeds(bodies_.error() + half.y(), absolute(dot(offset, body.y))) &
                      Path::exceeds(bodies_.error() + half.z(), absolute(dot(offset, body.z))));
  }

  // The box around the ball in all lanes goes down the world's tree.
  void checkWorld(const LaneRobot::Cover& cover, const LaneWorld::Borrowed& obstacles) {
    const std::vector<LaneWorld::Node>& nodes = obstacles.world->nodes();
    if (nodes.empty() || (obstacles.checked >> cover.link & 1) == 0) return;
    const LaneBody& body = bodies_[cover.body];
    const Floats deviation =
        1.0001F * (body.deviation + cover.lever * body.deviationPerLength()) + bodies_.error();
    const Floats3 p = body.placed(cover.ball.center);
    const Floats3 v = Twist{body.spin, body.drift}.at(p);
    const Floats reach = deviation + (cover.ball.outer + question_.margin);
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

    Findings findings;
    bool has_spheres = false;
    int hull_checks = 0;
    std::array<int, 8 * kFloatLanes> stack;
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
        const unsigned lanes = unproven(gapTo<Path>(other, p), v, reach + other.outer_pad);
        if (lanes == 0) continue;
        if (cover.polytope != nullptr && ++hull_checks > kMaxHullChecks) {
          findings.stuck |= lanes;
        } else if (cover.polytope != nullptr) {
          checkHull(cover, p, v, other, deviation, lanes, findings);
        } else {
          if (!std::exchange(has_spheres, true)) placeSpheres(cover);
          checkSpheres(cover, other, deviation, findings);
        }
        if (violatedIn(findings) != 0 && question_.stop_at_violation) {
          verdicts_->culprit = other.source;
          return record(findings, {LinkSet{1} << cover.link, 0});
        }
      }
    }
    record(findings, {LinkSet{1} << cover.link, 0});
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

  FCL_CURVES_INLINE LaneHull hullOf(const LaneRobot::Cover& cover, const Floats3& spin) const {
    const LaneBody& body = bodies_[cover.body];
    return {cover.polytope->corners, body.x, body.y, body.z, spin, cover.ball.outer};
  }

  // The link's ball has its centre at p, which moves at v, and is in doubt in these lanes.
  void checkHull(const LaneRobot::Cover& cover, const Floats3& p, const Floats3& v,
                 const LaneWorld::Primitive& other, const Floats& deviation, unsigned lanes,
                 Findings& findings) const {
    const LaneBody& body = bodies_[cover.body];
    if ((other.certain >> cover.link & 1) != 0) {
      const Floats reach = other.inner_pad + question_.margin - doubtOf(deviation);
      unsigned violated = 0;
      for (const Polytope::Ball& ball : cover.inner_balls) {
        violated |=
            lanes & within(gapTo<Path>(other, body.placed(ball.center)), reach + ball.radius);
      }
      findings.violated |= violated;
      findings.unproven |= violated;
      if (violated != 0 && question_.stop_at_violation) return;
      lanes &= ~violated;
    }
    const LaneHull hull = hullOf(cover, body.spin);
    LaneSeparation found = separateLanes<Path>(
        p, [&](const Floats3& point) { return gapTo<Path>(other, point); },
        [&](const Floats3& n) {
          Floats height;
          const Floats3 corner = p + hull.lowest<Path>(n, height);
          return LaneSupport{corner, dot(n, p) + height - supportOf<Path>(other, n),
                             absolute(dot(n, v)) + rootOf(hull.squaredSwing(n))};
        },
        other.outer_pad + question_.margin, deviation, lanes);
    if (found.unproven != 0 && other.is_triangle) {
      found = separateLanes<Path>(
          p - inAllLanes(other.center), [](const Floats3& point) { return point; },
          [&](const Floats3& n) {
            Floats height;
            Floats top;
            const Floats3 corner =
                p + hull.lowest<Path>(n, height) - highestCorner<Path>(other, n, top);
            return LaneSupport{corner, dot(n, p) + height - top,
                               absolute(dot(n, v)) + rootOf(hull.squaredSwing(n))};
          },
          other.outer_pad + question_.margin, deviation, found.unproven);
    }
    findings.unproven |= found.unproven;
    findings.stuck |= found.stuck;
  }

  // The same for two links, whose balls are `apart` and move against each other at v.
  Findings checkHulls(const LaneRobot::Cover& first, const LaneRobot::Cover& second,
                      const std::array<Twist, 2>& twists, const Floats3& apart, const Floats3& v,
                      const Floats& deviation, unsigned lanes) {
    const LaneHull one = hullOf(first, twists[0].spin);
    const LaneHull other = hullOf(second, twists[1].spin);
    const LaneSeparation found = separateLanes<Path>(
        apart, [](const Floats3& point) { return point; },
        [&](const Floats3& n) {
          Floats height;
          Floats depth;
          const Floats3 corner =
              apart + one.lowest<Path>(n, height) - other.lowest<Path>(Floats(-1.0F) * n, depth);
          return LaneSupport{
              corner, dot(n, apart) + height + depth,
              absolute(dot(n, v)) + rootOf(one.squaredSwing(n)) + rootOf(other.squaredSwing(n))};
        },
        question_.self_margin, deviation, lanes);
    Findings findings{found.unproven, found.stuck, 0};
    if (found.stuck == 0) return findings;
    const Floats reach = question_.self_margin - doubtOf(deviation);
    for (std::size_t i = 0; i < second.inner_balls.size(); ++i) {
      spheres_[i].p = bodies_[second.body].placed(second.inner_balls[i].center);
    }
    for (const Polytope::Ball& ball : first.inner_balls) {
      const Floats3 center = bodies_[first.body].placed(ball.center);
      for (std::size_t i = 0; i < second.inner_balls.size(); ++i) {
        findings.violated |=
            found.stuck &
            within(center - spheres_[i].p, reach + (ball.radius + second.inner_balls[i].radius));
      }
    }
    return findings;
  }

  void placeSpheres(const LaneRobot::Cover& cover) {
    const LaneBody& body = bodies_[cover.body];
    const Twist twist{body.spin, body.drift};
    for (std::size_t i = 0; i < cover.spheres.size(); ++i) {
      spheres_[i].p = body.placed(cover.spheres[i].center);
      spheres_[i].v = twist.at(spheres_[i].p);
    }
  }

  void checkSpheres(const LaneRobot::Cover& cover, const LaneWorld::Primitive& other,
                    const Floats& deviation, Findings& findings) const {
    const bool is_certain = (other.certain >> cover.link & 1) != 0;
    const float outer = other.outer_pad + question_.margin;
    const float inner =
        is_certain ? other.inner_pad + question_.margin : -std::numeric_limits<float>::infinity();
    for (std::size_t i = 0; i < cover.spheres.size(); ++i) {
      judge(gapTo<Path>(other, spheres_[i].p), spheres_[i].v, cover.spheres[i].outer + outer,
            cover.spheres[i].inner + inner, deviation, findings);
      if (findings.violated != 0 && question_.stop_at_violation) return;
    }
    if (!cover.interior.isEmpty()) findings.stuck |= maybeInside(cover, inAllLanes(other.point));
  }

  // Both links are seen from the last body that they share, so only the joints after it count.
  // Their |e| is bounded as in LaneBodies, with one lever for all those joints.
  void checkPair(const LaneRobot::Pair& pair) {
    const LaneBody& frame = bodies_[pair.frame];
    std::array<Twist, 2> twists;
    Floats deviation = bodies_.error();
    for (const int side : {0, 1}) {
      const int index = robot_.against_links[pair.covers[side]].body;
      const LaneBody& body = bodies_[index];
      twists[side] = {body.spin - frame.spin, body.drift - frame.drift};
      if (index == pair.frame) continue;
      const Floats turn = body.turn - frame.turn;
      Floats own = turn * (0.5F * pair.levers[side] * turn + (body.slide - frame.slide));
      if (has_detours_) {
        own = own + pair.levers[side] * (body.turn_detour - frame.turn_detour) +
              (body.slide_detour - frame.slide_detour);
      }
      deviation = deviation + 1.0001F * own;
    }
    const LaneRobot::Cover& first = robot_.against_links[pair.covers[0]];
    const LaneRobot::Cover& second = robot_.against_links[pair.covers[1]];
    const Floats3& p = balls_[pair.covers[0]];
    const Floats3& q = balls_[pair.covers[1]];
    const Floats3 v = twists[0].at(p);
    const Floats3 w = twists[1].at(q);
    const float margin = question_.self_margin;
    const unsigned lanes =
        unproven(p - q, v - w, deviation + (first.ball.outer + second.ball.outer + margin));
    if (lanes == 0) return;
    if (first.polytope != nullptr && second.polytope != nullptr) {
      return record(checkHulls(first, second, twists, p - q, v - w, deviation, lanes),
                    {0, pair.links});
    }

    // Only the spheres of each that come near the other's ball can meet.
    std::size_t count = 0;
    for (const LaneRobot::Sphere& sphere : second.spheres) {
      PlacedSphere& placed = spheres_[count];
      placed.p = bodies_[second.body].placed(sphere.center);
      placed.v = twists[1].at(placed.p);
      placed.sphere = &sphere;
      const Floats reach = deviation + (first.ball.outer + sphere.outer + margin);
      count += unproven(p - placed.p, v - placed.v, reach) != 0 ? 1 : 0;
    }
    Findings findings;
    for (std::size_t k = 0; count > 0 && k < first.spheres.size(); ++k) {
      const LaneRobot::Sphere& sphere = first.spheres[k];
      const Floats3 center = bodies_[first.body].placed(sphere.center);
      const Floats3 velocity = twists[0].at(center);
      const float outer = sphere.outer + margin;
      if (unproven(center - q, velocity - w, deviation + (outer + second.ball.outer)) == 0)
        continue;
      for (std::size_t i = 0; i < count; ++i) {
        const PlacedSphere& other = spheres_[i];
        judge(center - other.p, velocity - other.v, outer + other.sphere->outer,
              sphere.inner + margin + other.sphere->inner, deviation, findings);
      }
      if (findings.violated != 0 && question_.stop_at_violation) break;
    }
    findings.stuck |= maybeHolds(first, second) | maybeHolds(second, first);
    record(findings, {0, pair.links});
  }

  unsigned maybeHolds(const LaneRobot::Cover& outer, const LaneRobot::Cover& inner) const {
    if (outer.interior.isEmpty()) return 0;
    unsigned lanes = 0;
    for (const Eigen::Vector3f& sample : inner.samples) {
      lanes |= maybeInside(outer, bodies_[inner.body].placed(sample));
    }
    return lanes;
  }

  struct PlacedSphere {
    Floats3 p;
    Floats3 v;
    const LaneRobot::Sphere* sphere;
  };

  const LaneQuestion& question_;
  const LaneRobot& robot_;
  LaneVerdicts* verdicts_ = nullptr;
  const LaneRoot* root_;
  bool has_detours_;
  LaneWorld::Primitive shifted_;
  LaneBodies bodies_;
  alignas(32) std::array<Floats3, 64> balls_;
  alignas(32) std::array<PlacedSphere, LaneRobot::kMaxSpheres> spheres_;
};

FCL_CURVES_FLATTEN [[gnu::noinline]] void checkOnBaseline(const LaneQuestion& question,
                                                          const LaneJoints& joints,
                                                          LaneVerdicts& verdicts) {
  LanePass<BaselineFloats>(question, joints).run(verdicts);
}

FCL_CURVES_FLATTEN FCL_CURVES_AVX2 void checkOnAvx2(const LaneQuestion& question,
                                                    const LaneJoints& joints,
                                                    LaneVerdicts& verdicts) {
  LanePass<Avx2Floats>(question, joints).run(verdicts);
}

}  // namespace

LaneVerdicts checkLanes(const LaneQuestion& question, const LaneJoints& joints) {
  static const bool avx2 = useAvx2();
  LaneVerdicts verdicts;
  avx2 ? checkOnAvx2(question, joints, verdicts) : checkOnBaseline(question, joints, verdicts);
  return verdicts;
}

}  // namespace fcl_curves::detail
