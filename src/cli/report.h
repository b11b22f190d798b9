#pragma once

// The outcome of a check, and how it is written for people and for programs.

#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "fcl_curves/results.h"

namespace fcl_curves::cli {

struct Options;

/// A file, or one vehicle in it, and what was read from it.
struct Input {
  std::string name;
  std::string description;
};

/// A time and a place. World frame.
struct Finding {
  double time = 0;
  std::string trajectory;
  std::string link;    ///< The robot's link; empty without a robot.
  std::string object;  ///< The obstacle, the other trajectory or the other link.
  Eigen::Vector3d point =
      Eigen::Vector3d::Zero();  ///< The vehicle's centre, or a point on the link.
  Eigen::Vector3d object_point = Eigen::Vector3d::Zero();
};

/// A stretch of time in which one trajectory or link is too close to one object.
struct Stretch {
  Interval time;
  /// A place within it that breaks the margin. Unset if the stretch is only not proven clear.
  std::optional<Finding> witness;
};

/// The least clearance of one link: lower <= it <= upper.
struct LinkClearance {
  std::string link;
  double lower = 0;
  double upper = 0;
  std::optional<Finding> closest;  ///< Unset if there is nothing that the link is checked against.
};

/// The outcome of a check, which is printed as text or as JSON.
struct Report {
  Verdict verdict = Verdict::kUndecided;
  /// lower <= the least clearance <= upper. Both are infinite if there is nothing to come close to.
  double lower = 0;
  double upper = std::numeric_limits<double>::infinity();
  /// False if the budget ran out before the two met.
  bool distance_decided = true;
  std::optional<Finding> closest;
  std::optional<Finding> first_violation;
  /// Unless the verdict is clear: every earlier time is proven clear.
  std::optional<double> clear_until;
  /// Every time outside these is proven clear. In the order of their starts.
  std::vector<Stretch> violations;
  /// With a robot only.
  std::vector<LinkClearance> links;
  /// What the text calls a Finding's time.
  std::string parameter = "t";
  /// The trajectories and the robot. The world's inputs and notes are added by main().
  std::vector<Input> inputs;
  std::vector<std::string> notes;
};

/// Adds each note that is not there yet, after the name of its file unless that is empty.
void addNotes(std::vector<std::string>& notes, const std::string& file,
              const std::vector<std::string>& more);

/// `value` with at most this many decimals, in any locale.
std::string decimal(double value, int decimals = 6);

/// Valid UTF-8 without control characters; each byte that is neither becomes U+FFFD.
std::string printable(const std::string& text);

std::string verdictName(Verdict verdict);
std::string toText(const Report& report, const Options& options);
std::string toJson(const Report& report, const Options& options);

}  // namespace fcl_curves::cli
