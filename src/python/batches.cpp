// One question about many candidates. The threads make the curves too, and the results stay here
// until Python asks for one of them or for a column.

#include "fcl_curves/curves/bezier.h"
#include "fcl_curves/curves/bspline.h"
#include "fcl_curves/curves/waypoints.h"
#include "python/answers.h"
#include "python/bindings.h"
#include "python/long_work.h"

namespace fcl_curves::python {
namespace {

// Curves of one family, whose points are copied from an array.
class CandidateArray {
 public:
  // `parameters` are a B-spline's knots or the times of waypoints.
  CandidateArray(py::handle points, std::string family, int degree, std::vector<double> parameters)
      : family_(std::move(family)), degree_(degree), parameters_(std::move(parameters)) {
    const Numbers numbers = numbersOf(points);
    if (numbers.ndim() != 3 || !isPointSize(numbers.shape(2))) {
      refuseShape(numbers, "candidates by points by 2 or 3 coordinates");
    }
    std::copy_n(numbers.shape(), 3, shape_.begin());
    numbers_.assign(numbers.data(), numbers.data() + numbers.size());
  }

  std::size_t size() const { return shape_[0]; }

  CurvePointer curve(std::size_t index) const {
    if (index >= size()) throw py::index_error();
    auto points = pointsAt(numbers_.data() + index * shape_[1] * shape_[2], shape_[1], shape_[2]);
    if (family_ == "bezier") return std::make_shared<Bezier>(std::move(points));
    if (family_ == "polyline") return makePolyline(points, parameters_);
    if (family_ == "cubic_spline") return makeCubicSpline(points, parameters_);
    return std::make_shared<BSpline>(degree_, std::move(points), parameters_);
  }

 private:
  std::string family_;
  int degree_;
  std::vector<double> parameters_;
  std::array<py::ssize_t, 3> shape_{};
  std::vector<double> numbers_;
};

struct AnswerList {
  std::shared_ptr<const ShapeSet> shapes;
  std::vector<Answer> answers;

  // One row for each answer: the verdict, the status and the bounds.
  Numbers table() const {
    Numbers rows({static_cast<py::ssize_t>(answers.size()), py::ssize_t{4}});
    double* cell = rows.mutable_data();
    for (const Answer& answer : answers) {
      *cell++ = static_cast<int>(answer.verdict);
      *cell++ = static_cast<int>(answer.status);
      *cell++ = answer.bounds.lower;
      *cell++ = answer.bounds.upper;
    }
    return rows;
  }
};

// subject_at(i) returns the object to ask about. `given` is the call's own dictionary.
template <typename SubjectAt>
AnswerList askAll(int question, std::size_t count, const SubjectAt& subject_at,
                  const WorldHandle& world, double margin, const py::dict& given) {
  const py::object limit = given.attr("pop")("max_threads", 0);
  const py::int_ max_threads = py::module_::import("operator").attr("index")(limit);
  if (max_threads < py::int_(0) || max_threads > py::int_(1 << 20)) {
    throw py::value_error("max_threads must be a number of threads, or 0 for all cores");
  }
  const QueryOptions options = queryOptionsOf(given);
  AnswerList list{world.set, std::vector<Answer>(count)};
  forEachInParallel(count, max_threads, [&](std::size_t i) {
    list.answers[i] = ask<Object>(static_cast<Question>(question), subject_at(i),
                                  list.shapes->obstacles(), margin, options);
  });
  return list;
}

}  // namespace

void bindBatches(py::module_& module) {
  py::class_<CandidateArray>(module, "CandidateArray")
      .def(py::init<py::handle, std::string, int, std::vector<double>>())
      .def("size", &CandidateArray::size)
      .def("curve", &CandidateArray::curve);
  py::class_<AnswerList>(module, "AnswerList")
      .def("table", &AnswerList::table)
      .def("item", [](const AnswerList& list, std::size_t index) {
        return tupleOf(list.answers.at(index), list.shapes.get());
      });

  module.def("ask_array", [](int question, const CandidateArray& array, double radius,
                             const WorldHandle& world, double margin, const py::dict& options) {
    const auto tube = [&](std::size_t i) { return QueryTube(array.curve(i), radius); };
    return askAll(question, array.size(), tube, world, margin, options);
  });
  module.def("ask_curves", [](int question, const std::vector<CurvePointer>& curves, double radius,
                              const WorldHandle& world, double margin, const py::dict& options) {
    const auto tube = [&](std::size_t i) { return QueryTube(curves[i], radius); };
    return askAll(question, curves.size(), tube, world, margin, options);
  });
  module.def("ask_objects", [](int question, const std::vector<ObjectPointer>& given,
                               const WorldHandle& world, double margin, const py::dict& options) {
    const std::vector<Object> objects = copiesOf(given);
    const auto object = [&](std::size_t i) -> const Object& { return objects[i]; };
    return askAll(question, objects.size(), object, world, margin, options);
  });
}

}  // namespace fcl_curves::python
