#include "motion/frame_arc.h"

#include "curve/enclosure_algebra.h"
#include "curve/jerk.h"

namespace fcl_curves::detail {
namespace {

// Below a half turn, the line of a JointStep is the shortest way between its ends.
constexpr double kGreatestTurn = 2;

Parabola parabolaOver(const Curve& curve, Interval span, double enough) {
  const Enclosure arc = curve.enclose(span);
  Parabola line{arc.center(), 0.5 * (arc.end - arc.start), Eigen::Vector3d::Zero(),
                deviation(arc) + 2 * kEps * (magnitude(arc.start) + magnitude(arc.end))};
  if (line.remainder <= enough) return line;
  const double jerk = jerkOf(curve, span);
  if (!(jerk < 64 * line.remainder)) return line;
  const double t = span.middle();
  const Enclosure between = curve.enclose({t, t});
  return Parabola::through({span.lower, arc.start, arc.error}, {t, between.start, between.error},
                           {span.upper, arc.end, arc.error}, jerk)
      .value_or(line);
}

}  // namespace

std::optional<FrameArc> FrameArc::of(const FrameMotion& motion, Moment from, Moment to,
                                     const Limits& limits) {
  const Interval own = clampedTo(motion.domain(), {from.t, to.t});
  const bool moves = own.width() > 0 || (from.t == to.t && motion.turnsAt(to.t));
  if (moves && (own.lower != from.t || own.upper != to.t)) return std::nullopt;
  const Orientation& orientation = motion.orientation();
  const JointStep pivot = moves ? orientation.step(from, to) : JointStep();
  const double left = limits.detour - limits.reach * pivot.detour;
  if (!(pivot.step <= kGreatestTurn && left >= 0)) return std::nullopt;

  FrameArc arc{parabolaOver(*motion.path(), own, limits.detour / 256),
               orientation.at({own.lower, moves ? from.turned : 1}), Eigen::Vector3d::UnitZ(), 0,
               pivot.detour};
  if (!(arc.path.remainder <= left)) return std::nullopt;
  if (pivot.step > 0) {
    const Eigen::AngleAxisd turn(Eigen::Matrix3d(orientation.at(to) * arc.start.transpose()));
    arc.axis = turn.axis();
    arc.angle = turn.angle();
  }
  return arc;
}

// Rounding: the pose is rigid to 16 kEps.
void FrameArc::place(const Placement& pose) {
  path.remainder += 32 * kEps *
                    (magnitude(path.middle) + magnitude(path.slope) + magnitude(path.bend) +
                     magnitude(pose.translation) + path.remainder);
  path.middle = pose * path.middle;
  path.slope = pose.rotation * path.slope;
  path.bend = pose.rotation * path.bend;
  start = pose.rotation * start;
  axis = pose.rotation * axis;
}

}  // namespace fcl_curves::detail
