#pragma once

#include "fcl_curves/options.h"
#include "fcl_curves/results.h"
#include "search/goal.h"

// The four questions, put to anything that can be searched.

namespace fcl_curves::detail {

/// Something that moves, among things that it must not hit.
class Searchable {
 public:
  /// Runs all the searches, until the goal is answered.
  virtual void search(Goal& goal) const = 0;
  virtual Witness witness(const Candidate& candidate) const = 0;
  /// The end of the window.
  virtual double lastParameter() const = 0;

 protected:
  ~Searchable() = default;
};

/// A result, with what its witness is between.
template <typename Result>
struct Answer : Result {
  Subjects subjects = {};
};

/// Throws std::invalid_argument for a tolerance that is negative or not finite.
void requireTolerance(double tolerance);

/// The options' window, or `domain` without one. Throws std::invalid_argument if it is not within.
Interval windowIn(Interval domain, const QueryOptions& options);

/// A clearance above `threshold` is not bracketed: the lower bound is then the threshold.
Answer<Approach> askClosest(const Searchable& subject, const QueryOptions& options,
                            double threshold = kInfinity);
Answer<Clearance> askClearance(const Searchable& subject, double margin,
                               const QueryOptions& options);
Answer<FirstViolation> askFirstViolation(const Searchable& subject, double margin,
                                         const QueryOptions& options);
Violations askViolations(const Searchable& subject, double margin, const QueryOptions& options);

}  // namespace fcl_curves::detail
