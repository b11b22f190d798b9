#pragma once

// The four questions, for whatever moves. Their options come from one dictionary, and their results
// take one form, which crosses to Python as a tuple.

#include "fcl_curves/queries.h"
#include "fcl_curves/robot/pairs.h"
#include "fcl_curves/robot/queries.h"
#include "fcl_curves/vehicles.h"
#include "python/shapes.h"

namespace fcl_curves::python {

/// In the order of _queries.py.
enum class Question { kClosestApproach, kClearance, kFirstViolation, kAllViolations };

/// Each throws for a key that this kind of query has no use for.
QueryOptions queryOptionsOf(const py::dict& given);
VehicleOptions vehicleOptionsOf(const py::dict& given);
RobotOptions robotOptionsOf(const py::dict& given);

/// The fields of every result. A stretch has its span in `bounds`, and a first violation its
/// parameter.
struct Answer {
  Verdict verdict = Verdict::kUndecided;
  Status status = Status::kUndecided;
  Interval bounds;
  std::size_t work = 0;
  std::optional<Witness> witness;
  std::string link = {};
  std::string other_link = {};
  std::vector<Answer> stretches = {};
};

Answer answerOf(const Approach& result);
Answer answerOf(const Clearance& result);
Answer answerOf(const FirstViolation& result);
Answer answerOf(const Violations::Stretch& result);

template <typename Result>
Answer answerOf(const RobotResult<Result>& result) {
  Answer answer = answerOf(static_cast<const Result&>(result));
  answer.link = result.link;
  answer.other_link = result.other_link;
  return answer;
}

template <typename Result, typename = decltype(Result::stretches)>
Answer answerOf(const Result& result) {
  Answer answer{result.verdict, result.status, {}, result.work, {}};
  for (const auto& stretch : result.stretches) answer.stretches.push_back(answerOf(stretch));
  return answer;
}

/// The tuple that _results.py unpacks. `shapes` names the obstacles, and may be null.
py::tuple tupleOf(const Answer& answer, const ShapeSet* shapes);

template <typename Subject, typename Other, typename Options>
Answer ask(Question question, const Subject& subject, const Other& other, double margin,
           const Options& options) {
  switch (question) {
    case Question::kClosestApproach:
      return answerOf(closestApproach(subject, other, options));
    case Question::kClearance:
      return answerOf(checkClearance(subject, other, margin, options));
    case Question::kFirstViolation:
      return answerOf(firstViolation(subject, other, margin, options));
    default:
      return answerOf(allViolations(subject, other, margin, options));
  }
}

/// A curve's tube for one query against obstacles. It lacks the bounding box that FCL's objects
/// compute, which costs more than many queries do, and which these queries do not rely on.
class QueryTube : public Object {
 public:
  QueryTube(CurvePointer curve, double radius);
};

}  // namespace fcl_curves::python
