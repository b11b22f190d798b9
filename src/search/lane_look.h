#pragma once

#include "search/lane_hulls.h"
#include "search/lane_pass.h"

// What the checks of one look share: the bodies, the tests for a sphere, and the verdicts.

namespace fcl_curves::detail {

/// What the spheres of a link have shown against one thing, as bits for the lanes.
struct LaneFindings {
  unsigned unproven = 0;
  unsigned stuck = 0;
  unsigned violated = 0;
};

template <typename Path>
struct LaneLook {
  static constexpr unsigned kAllLanes = (1U << kFloatLanes) - 1;

  LaneLook(const LaneQuestion& asked, const LaneJoints& joints, LaneVerdicts& found)
      : question(asked),
        verdicts(found),
        has_detours(joints.has_detours),
        bodies(asked.robot, joints, asked.margin + asked.self_margin) {}

  bool isDone() const { return question.stop_at_violation && verdicts.violated != 0; }

  FCL_CURVES_INLINE static Floats rootOf(const Floats& square) {
    Floats result = square;
    Path::takeRoot(result);
    return result;
  }

  // How far a distance in the middle of a lane may be from that of a state of the motion. With
  // detours, the middle is not quite such a state.
  FCL_CURVES_INLINE Floats doubtOf(const Floats& deviation) const {
    return has_detours ? deviation : Floats(bodies.stillError());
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
                               const Floats& deviation, LaneFindings& findings) const {
    const unsigned lanes = unproven(gap, v, deviation + outer);
    if (lanes == 0) return;
    findings.unproven |= lanes;
    findings.stuck |=
        lanes & within(gap, bodies.stillError() + outer - (has_detours ? deviation : 0.0F));
    findings.violated |= lanes & within(gap, inner - doubtOf(deviation));
  }

  unsigned violatedIn(const LaneFindings& findings) const {
    return findings.violated | (question.stuck_is_violated ? findings.stuck : 0);
  }

  void record(const LaneFindings& findings, const LinkSets& links) {
    verdicts.violated |= violatedIn(findings);
    for (unsigned left = findings.unproven | findings.stuck; left != 0; left &= left - 1) {
      const int lane = __builtin_ctz(left);
      const bool is_stuck = ((findings.stuck | findings.violated) >> lane & 1) != 0;
      (is_stuck ? verdicts.stuck : verdicts.in_doubt)[lane].add(links);
    }
  }

  // The lanes in which a point may be inside one of the link's closed meshes.
  FCL_CURVES_INLINE unsigned maybeInside(const LaneRobot::Cover& cover, const Floats3& p) const {
    const LaneBody& body = bodies[cover.body];
    const Floats3 offset = p - body.placed(cover.interior.center());
    const Eigen::Vector3f half = 0.5F * cover.interior.sizes();
    return Path::bits(Path::exceeds(bodies.error() + half.x(), absolute(dot(offset, body.x))) &
                      Path::exceeds(bodies.error() + half.y(), absolute(dot(offset, body.y))) &
                      Path::exceeds(bodies.error() + half.z(), absolute(dot(offset, body.z))));
  }

  FCL_CURVES_INLINE LaneHull hullOf(const LaneRobot::Cover& cover, const Floats3& spin) const {
    const LaneBody& body = bodies[cover.body];
    return {cover.polytope->corners, body.x, body.y, body.z, spin, cover.ball.outer};
  }

  const LaneQuestion& question;
  LaneVerdicts& verdicts;
  bool has_detours;
  LaneBodies bodies;
};

}  // namespace fcl_curves::detail
