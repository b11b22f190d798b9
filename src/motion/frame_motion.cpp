#include "motion/frame_motion.h"

#include "curve/domain.h"
#include "curve/enclosure_algebra.h"
#include "curve/interval_arithmetic.h"
#include "math/require.h"

namespace fcl_curves::detail {
namespace {

// A span without a finite bound is cut at most this often.
constexpr int kMaxExtentCuts = 4096;

class DelayedCurve final : public Curve {
 public:
  DelayedCurve(std::shared_ptr<const Curve> curve, double delay)
      : curve_(std::move(curve)),
        delay_(delay),
        domain_{exactSum(curve_->domain().lower, delay).lower,
                exactSum(curve_->domain().upper, delay).upper} {}

  Interval domain() const override { return domain_; }
  Eigen::Vector3d point(double t) const override { return enclose({t, t}).start; }
  Enclosure enclose(Interval span) const override {
    return encloseShifted(*curve_, inDomain(domain_, span), -delay_);
  }
  double splitPoint(Interval span) const override {
    const Interval own = clampedTo(curve_->domain(), {span.lower - delay_, span.upper - delay_});
    const double own_cut = curve_->splitPoint(own);
    const double cut = own_cut + delay_;
    return own_cut != own.middle() && span.lower < cut && cut < span.upper ? cut : span.middle();
  }

 private:
  std::shared_ptr<const Curve> curve_;
  double delay_;
  Interval domain_;
};

// False if the cuts run out.
bool extendOver(const Curve& curve, Interval span, CurveExtent& extent, int& cuts_left) {
  const Enclosure arc = curve.enclose(span);
  const double ends =
      std::max((arc.start - extent.center).norm(), (arc.end - extent.center).norm());
  const double radius = (ends + deviation(arc)) * (1 + 4 * kEps);
  if (isFinite(radius)) {
    extent.radius = std::max(extent.radius, radius);
    extent.error = std::max(extent.error, arc.error);
    return true;
  }
  const double cut = curve.splitPoint(span);
  return --cuts_left > 0 && span.lower < cut && cut < span.upper &&
         extendOver(curve, {span.lower, cut}, extent, cuts_left) &&
         extendOver(curve, {cut, span.upper}, extent, cuts_left);
}

}  // namespace

CurveExtent extentOf(const Curve& curve, const std::string& what) {
  const Interval domain = curve.domain();
  CurveExtent extent{curve.point(domain.middle()), 0, 0};
  int cuts_left = kMaxExtentCuts;
  if (!extendOver(curve, domain, extent, cuts_left)) {
    refuse("RigidMotion", what + " has no finite bound");
  }
  return extent;
}

std::shared_ptr<const Curve> delayedCurve(std::shared_ptr<const Curve> curve, double delay) {
  return std::make_shared<DelayedCurve>(std::move(curve), delay);
}

// Newton's iteration for the nearest rotation squares the distortion at each step.
Placement rigidPlacement(const fcl::Transform3d& pose) {
  Placement rigid = Placement::of(pose);
  if (distortionOf(pose) == 0) return rigid;
  Eigen::Matrix3d& r = rigid.rotation;
  if (r.determinant() < 0) refuse("fcl_curves", "the pose of a moving body is a mirror image");
  for (int i = 0; i < 5; ++i) r = 1.5 * r - 0.5 * r * (r.transpose() * r);
  return rigid;
}

fcl::Transform3d transformOf(const Placement& pose) {
  fcl::Transform3d transform = fcl::Transform3d::Identity();
  transform.linear() = pose.rotation;
  transform.translation() = pose.translation;
  return transform;
}

RigidMotion FrameMotion::make(std::shared_ptr<const Curve> path, Orientation::Shared orientation) {
  return RigidMotion(std::make_shared<FrameMotion>(std::move(path), std::move(orientation)));
}

FrameMotion::FrameMotion(std::shared_ptr<const Curve> path, Orientation::Shared orientation)
    : path_(std::move(path)),
      orientation_(std::move(orientation)),
      domain_(path_->domain()),
      extent_(extentOf(*path_, "the path")) {}

Placement FrameMotion::pose(Moment moment) const {
  moment.t = std::clamp(moment.t, domain_.lower, domain_.upper);
  return {orientation_->at(moment), path_->point(moment.t)};
}

bool FrameMotion::turnsAt(double t) const {
  const std::vector<double>& times = orientation_->turnTimes();
  return std::binary_search(times.begin(), times.end(), t) && domain_.lower < t &&
         t < domain_.upper;
}

// The path is within deviation() of the enclosure's chord, whose ends are within its error of the
// true ones.
void FrameMotion::measure(Moment from, Moment to, JointStep& slide, JointStep& pivot) const {
  const Interval own = clampedTo(domain_, {from.t, to.t});
  slide = pivot = {};
  if (own.width() == 0 && !(from.t == to.t && turnsAt(to.t))) return;
  pivot = orientation_->step({own.lower, from.turned}, {own.upper, to.turned});
  if (own.width() == 0) return;
  const Enclosure arc = path_->enclose(own);
  const double detour = deviation(arc) + arc.error;
  slide = {(arc.end - arc.start).norm() + 2 * arc.error,
           detour < 2 * extent_.radius ? detour : 2 * extent_.radius, JointStep::Kind::kSlides};
  if (own.lower == from.t && own.upper == to.t) return;
  slide = slide.withWait();
  pivot = pivot.withWait();
}

double FrameMotion::splitPoint(Interval span) const {
  const double cut = orientation_->splitPoint(span);
  const bool is_joint = cut != span.middle() && span.lower < cut && cut < span.upper;
  return is_joint ? cut : path_->splitPoint(span);
}

RigidMotion FrameMotion::delayed(double delay) const {
  return make(delayedCurve(path_, delay), orientation_->delayed(delay));
}

}  // namespace fcl_curves::detail
