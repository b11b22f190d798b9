#pragma once

#include "fcl_curves/options.h"
#include "fcl_curves/results.h"
#include "search/goal.h"

// The four questions, put to anything that can be searched.

namespace fcl_curves::detail {

/// Something that moves, among things that it must not hit.
class Situation {
 public:
  /// Runs all the searches, until the goal is answered.
  virtual void search(Goal& goal) const = 0;
  virtual Witness witness(const Sighting& sighting) const = 0;
  /// The end of the window.
  virtual double lastParameter() const = 0;

 protected:
  ~Situation() = default;
};

/// Throws std::invalid_argument for a tolerance that is negative or not finite.
void requireTolerance(double tolerance);

/// The options' window, or `domain` without one. Throws std::invalid_argument if it is not within.
Interval windowIn(Interval domain, const QueryOptions& options);

/// A clearance above `threshold` is not bracketed: the lower bound is then the threshold.
Approach askClosest(const Situation& situation, const QueryOptions& options,
                    double threshold = kInfinity);
Clearance askClearance(const Situation& situation, double margin, const QueryOptions& options);
FirstViolation askFirstViolation(const Situation& situation, double margin,
                                 const QueryOptions& options);
Violations askViolations(const Situation& situation, double margin, const QueryOptions& options);

}  // namespace fcl_curves::detail
