#include "io/polynomial_pieces.h"

#include <algorithm>
#include <cmath>

#include "math/require.h"

namespace fcl_curves::io::detail {

using fcl_curves::detail::toText;

void PolynomialPieces::add(PolynomialPiece piece, std::vector<double> yaw, const Place& place) {
  if (!(time_ + piece.duration > time_)) {
    place.fail("the duration is " + toText(piece.duration) + ", which does not advance the time");
  }
  orientations_.parameters.push_back(time_);
  orientations_.yaw_polynomials.push_back(std::move(yaw));
  time_ += piece.duration;
  auto& coefficients = piece.coefficients;
  while (coefficients.size() > 1 && coefficients.back() == Eigen::Vector3d::Zero())
    coefficients.pop_back();
  degree_ = std::max(degree_, coefficients.size() - 1);
  if (!pieces_.empty()) gap_ = std::max(gap_, (coefficients.front() - end_).norm());
  end_.setZero();
  for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c)
    end_ = end_ * piece.duration + *c;
  pieces_.push_back(std::move(piece));
}

Trajectory PolynomialPieces::trajectory() && {
  std::string text =
      counted(pieces_.size(), "polynomial piece") + " of degree " + std::to_string(degree_);
  // Smaller gaps come from the rounding of the coefficients.
  if (gap_ > 1e-3) {
    text += ", with gaps of up to " + toText(std::ceil(gap_ * 1e3) / 1e3) +
            " bridged by straight lines";
  }
  Trajectory trajectory{"", makePiecewisePolynomial(pieces_), Trajectory::Parameter::kTime,
                        pieces_.size(), text};
  const auto& yaws = orientations_.yaw_polynomials;
  const auto is_empty = [](const auto& yaw) { return yaw.empty(); };
  if (std::none_of(yaws.begin(), yaws.end(), is_empty)) {
    trajectory.orientations = std::move(orientations_);
  } else if (!std::all_of(yaws.begin(), yaws.end(), is_empty)) {
    trajectory.orientations.unread = "a yaw that only some pieces have";
  }
  return trajectory;
}

}  // namespace fcl_curves::io::detail
