#include "query/flight.h"

#include "curve/enclosure_algebra.h"
#include "math/require.h"
#include "query/body_query.h"
#include "query/pair.h"
#include "search/frame_change.h"

namespace fcl_curves::detail {

Flight::Flight(const Vehicle& vehicle, double downwash) : vehicle_(vehicle) {
  if (vehicle.path == nullptr) refuse("Vehicle", "the path is null");
  requireFinite("Vehicle", "the time offset", vehicle.time_offset);
  requireFinite("VehicleOptions", "the downwash factor", downwash);
  if (downwash < 1) refuseValue("VehicleOptions", "the downwash factor", downwash, "at least 1");
  body_ = asSweptBody(vehicle.path->collisionGeometry().get());
  if (body_ != nullptr) {
    if (downwash != 1)
      refuseValue("VehicleOptions", "the downwash factor", downwash, "1 with a swept body");
    curve_ = body_->motion().path().get();
    radius_ = reachOf(body_->body());
  } else {
    const CurveGeometry& geometry = requireCurve(*vehicle.path);
    curve_ = geometry.curve().get();
    radius_ = geometry.radius();
  }

  const Interval domain = curve_->domain();
  moving_ = {domain.lower + vehicle.time_offset, domain.upper + vehicle.time_offset};
  // Subtracting either term gives back the other only if the sum was exact.
  const auto exact = [&](double sum, double t) {
    return sum - t == vehicle.time_offset && sum - vehicle.time_offset == t;
  };
  if (!exact(moving_.lower, domain.lower))
    moving_.lower = std::nextafter(moving_.lower, -kInfinity);
  if (!exact(moving_.upper, domain.upper)) moving_.upper = std::nextafter(moving_.upper, kInfinity);

  const fcl::Transform3d& pose = vehicle.path->getTransform();
  distortionOf(pose);
  linear_ = body_ != nullptr ? rigidPlacement(pose).rotation : Eigen::Matrix3d(pose.linear());
  translation_ = pose.translation();
  linear_.row(2) /= downwash;
  translation_.z() /= downwash;
  posed_ = linear_ != Eigen::Matrix3d::Identity() || magnitude(translation_) != 0;
}

Interval Flight::present() const {
  return {vehicle_.hovers_before ? -kInfinity : moving_.lower,
          vehicle_.hovers_after ? kInfinity : moving_.upper};
}

double Flight::ownTime(double t) const {
  const Interval domain = curve_->domain();
  return std::clamp(t - vehicle_.time_offset, domain.lower, domain.upper);
}

Enclosure Flight::encloseInOwnFrame(Interval span) const {
  for (const double cut : {moving_.lower, moving_.upper}) {
    if (span.lower < cut && cut < span.upper) {
      return concatenate(encloseInOwnFrame({span.lower, cut}), cut - span.lower,
                         encloseInOwnFrame({cut, span.upper}), span.upper - cut);
    }
  }
  const Interval domain = curve_->domain();
  if (span.upper <= moving_.lower) return curve_->enclose({domain.lower, domain.lower});
  if (span.lower >= moving_.upper) return curve_->enclose({domain.upper, domain.upper});
  if (vehicle_.time_offset == 0) return curve_->enclose(span);
  return encloseShifted(*curve_, span, -vehicle_.time_offset);
}

// Rounding: the division by the downwash factor moves a point by kEps / 2 of its terms.
Enclosure Flight::enclose(Interval span) const {
  Enclosure arc = encloseInOwnFrame(span);
  if (!posed_) return arc;
  arc.error +=
      kEps * (std::max(magnitude(arc.start), magnitude(arc.end)) + magnitude(translation_));
  return transform(arc, linear_, translation_);
}

double Flight::splitPoint(Interval span) const {
  for (const double cut : {moving_.lower, moving_.upper}) {
    if (span.lower < cut && cut < span.upper) return cut;
  }
  const Interval domain = curve_->domain();
  const Interval own{std::clamp(span.lower - vehicle_.time_offset, domain.lower, domain.upper),
                     std::clamp(span.upper - vehicle_.time_offset, domain.lower, domain.upper)};
  const double own_cut = curve_->splitPoint(own);
  const double cut = own_cut + vehicle_.time_offset;
  return own_cut != own.middle() && span.lower < cut && cut < span.upper ? cut : span.middle();
}

double Flight::jerk(Interval span) const {
  if (span.upper <= moving_.lower || span.lower >= moving_.upper) return 0;
  return largestStretch(linear_) * shiftedJerk(*curve_, span, -vehicle_.time_offset);
}

Interval timesTogether(const Flight& flight, const Flight& other, Interval window) {
  return {std::max({window.lower, flight.present().lower, other.present().lower}),
          std::min({window.upper, flight.present().upper, other.present().upper})};
}

Meeting::Meeting(const Flight& flight, const Flight& other, Interval window, double downwash)
    : flight_(flight),
      other_(other),
      together_(timesTogether(flight, other, window)),
      last_(window.upper),
      downwash_(downwash) {}

Enclosure Meeting::enclose(Interval span) const {
  return subtract(flight_.enclose(span), other_.enclose(span));
}

double Meeting::splitPoint(Interval span) const {
  const double cut = flight_.splitPoint(span);
  return cut != span.middle() ? cut : other_.splitPoint(span);
}

double Meeting::jerk(Interval span) const {
  return (flight_.jerk(span) + other_.jerk(span)) * (1 + 4 * kEps);
}

void Meeting::search(Goal& goal) const {
  if (together_.lower > together_.upper) return;
  // The difference hides how large the coordinates were that it was rounded from.
  goal.noteScale(magnitude(flight_.enclose({together_.lower, together_.lower}).start));
  searchAgainstOrigin({this, together_, flight_.radius() + other_.radius()}, goal);
}

Witness Meeting::witness(const Candidate& candidate) const {
  const Eigen::Vector3d stretch(1, 1, downwash_);
  const Eigen::Vector3d center = flight_.enclose({candidate.t, candidate.t}).start;
  Witness witness;
  witness.object = other_.vehicle().path;
  witness.t = candidate.t;
  witness.normal = -candidate.normal.cwiseQuotient(stretch).normalized();
  witness.point = (center - flight_.radius() * candidate.normal).cwiseProduct(stretch);
  witness.other_point =
      (center - candidate.center + other_.radius() * candidate.normal).cwiseProduct(stretch);
  witness.other_t = other_.ownTime(candidate.t);
  return witness;
}

}  // namespace fcl_curves::detail
