// From what a file says about orientations to the motion of a body.

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "curve/domain.h"
#include "fcl_curves/curves/polynomial.h"
#include "fcl_curves/io/trajectory.h"

namespace fcl_curves::io {
namespace {

constexpr double kWholeTurn = 2 * M_PI;

// Whether the file has these values. It must have all of them or none.
template <typename Value, typename IsMissing>
bool areGiven(const std::vector<Value>& values, const IsMissing& is_missing, const char* what) {
  if (std::all_of(values.begin(), values.end(), is_missing)) return false;
  const auto missing = std::find_if(values.begin(), values.end(), is_missing);
  if (missing == values.end()) return true;
  throw std::invalid_argument(std::string("the body needs the ") + what + " " +
                              std::to_string(missing - values.begin() + 1) +
                              ", which is missing or not valid");
}

// Whole turns between two pieces are taken out, so that the body turns the short way there.
std::shared_ptr<const Curve> yawCurveOf(const Orientations& given, Interval domain) {
  std::vector<PolynomialPiece> pieces;
  double yaw = given.yaw_polynomials[0][0];
  for (std::size_t i = 0; i < given.parameters.size(); ++i) {
    const double end = i + 1 < given.parameters.size() ? given.parameters[i + 1] : domain.upper;
    PolynomialPiece& piece = pieces.emplace_back(PolynomialPiece{end - given.parameters[i], {}});
    for (const double value : given.yaw_polynomials[i])
      piece.coefficients.emplace_back(value, 0, 0);
    double& start = piece.coefficients[0].x();
    start -= kWholeTurn * std::round((start - yaw) / kWholeTurn);
    yaw = 0;
    for (auto c = piece.coefficients.rbegin(); c != piece.coefficients.rend(); ++c) {
      yaw = yaw * piece.duration + c->x();
    }
  }
  return makePiecewisePolynomial(pieces, domain.lower);
}

// Radians may count whole turns too, but then they do not leap.
bool looksLikeDegrees(const std::vector<double>& yaws) {
  return std::adjacent_find(
             yaws.begin(), yaws.end(),
             [](double a, double b) { return std::abs(b - a) > 1.1 * kWholeTurn; }) != yaws.end() ||
         std::abs(yaws.front()) > 1.1 * kWholeTurn;
}

// As when a yaw is counted from north: the body then drives sideways nearly all the way.
bool drivesSideways(const Curve& path, const Orientations& given) {
  double length = 0;
  double sideways = 0;
  for (std::size_t i = 1; i < given.yaws.size(); ++i) {
    const Eigen::Vector2d step =
        (path.point(given.parameters[i]) - path.point(given.parameters[i - 1])).head<2>();
    length += step.norm();
    sideways += std::abs(step.y() * std::cos(given.yaws[i]) - step.x() * std::sin(given.yaws[i]));
  }
  return given.yaws.size() > 3 && sideways > 0.95 * length;
}

}  // namespace

RigidMotion motionOf(const Trajectory& trajectory, std::vector<std::string>* notes) {
  const Orientations& given = trajectory.orientations;
  const auto note = [&](const char* text) {
    if (notes != nullptr) notes->emplace_back(text);
  };
  if (!trajectory.curve) throw std::invalid_argument("the trajectory has no curve");
  if (!given.unread.empty()) {
    throw std::invalid_argument("the body's orientation is given by " + given.unread +
                                ", which cannot be read");
  }
  const auto lacks_number = [](double value) { return !std::isfinite(value); };
  const auto lacks_quaternion = [](const Eigen::Quaterniond& q) { return !q.coeffs().allFinite(); };
  const auto lacks_polynomial = [&](const std::vector<double>& yaw) {
    return yaw.empty() || std::any_of(yaw.begin(), yaw.end(), lacks_number);
  };
  const auto is_partial = [&](const Eigen::Quaterniond& q) {
    return lacks_quaternion(q) && q.coeffs().array().isFinite().any();
  };
  if (std::any_of(given.quaternions.begin(), given.quaternions.end(), is_partial)) {
    throw std::invalid_argument("the body needs whole quaternions, but a component is missing");
  }
  if (areGiven(given.quaternions, lacks_quaternion, "orientation of waypoint")) {
    for (std::size_t i = 0; i < given.quaternions.size(); ++i) {
      if (given.quaternions[i].norm() > 0) continue;
      throw std::invalid_argument("the quaternion of waypoint " + std::to_string(i + 1) +
                                  " has zero length");
    }
    note("the body turns as the file's orientations say, by slerp between them");
    return RigidMotion::withQuaternions(trajectory.curve, given.quaternions, given.parameters);
  }
  if (areGiven(given.yaws, lacks_number, "yaw of waypoint")) {
    RigidMotion motion = RigidMotion::withYaws(trajectory.curve, given.yaws, given.parameters);
    note("the body turns as the file's yaws say, the short way between them");
    if (looksLikeDegrees(given.yaws)) {
      note("the yaws are read as radians but look like degrees; name that column yaw[deg]");
    } else if (drivesSideways(*trajectory.curve, given)) {
      note("the body moves sideways; a yaw is counted from the x axis towards the y axis");
    }
    return motion;
  }
  if (areGiven(given.yaw_polynomials, lacks_polynomial, "yaw of piece")) {
    fcl_curves::detail::requireOnePerPoint("the trajectory", "parameters", given.parameters.size(),
                                           given.yaw_polynomials.size());
    note("the body stays upright and turns as the file's yaw polynomials say");
    return RigidMotion::withYawCurve(trajectory.curve,
                                     yawCurveOf(given, trajectory.curve->domain()));
  }
  note("without orientations, the body heads along its path and turns on the spot at corners");
  return RigidMotion::alongPath(trajectory.curve);
}

}  // namespace fcl_curves::io
