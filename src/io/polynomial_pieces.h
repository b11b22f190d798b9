#pragma once

#include <cstddef>
#include <vector>

#include "fcl_curves/curves/polynomial.h"
#include "fcl_curves/io/trajectory.h"
#include "io/text.h"

namespace fcl_curves::io::detail {

/// Collects the pieces of a polynomial trajectory, from a table or a document.
class PolynomialPieces {
 public:
  /// `yaw` has the coefficients of the piece's yaw, if any. Throws ReadError at `place` for a
  /// duration that does not advance the time.
  void add(PolynomialPiece piece, std::vector<double> yaw, const Place& place);

  Trajectory trajectory() &&;

 private:
  std::vector<PolynomialPiece> pieces_;
  Orientations orientations_;
  Eigen::Vector3d end_ = Eigen::Vector3d::Zero();
  double time_ = 0;
  double gap_ = 0;
  std::size_t degree_ = 0;
};

}  // namespace fcl_curves::io::detail
