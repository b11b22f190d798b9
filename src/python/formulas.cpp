// Curves from formulas in Python. The package calls the formula once and records its operations.
// They are replayed here in interval arithmetic, so no query calls back into Python.

#include <boost/container/small_vector.hpp>

#include "fcl_curves/detail/jet.h"
#include "python/bindings.h"

namespace fcl_curves::python {
namespace {

using detail::Jet;

// The operands are earlier steps. Step 0 is the parameter.
struct FormulaStep {
  Jet (*apply)(const Jet& x, const Jet& y, double constant);
  std::size_t x;
  std::size_t y;
  double constant;
};

decltype(FormulaStep::apply) operationNamed(const std::string& name) {
  using J = const Jet&;
  static const std::map<std::string, decltype(FormulaStep::apply)> kOperations = {
      {"constant", [](J, J, double constant) { return Jet(constant); }},
      {"+", [](J x, J y, double) { return x + y; }},
      {"-", [](J x, J y, double) { return x - y; }},
      {"*", [](J x, J y, double) { return x * y; }},
      {"/", [](J x, J y, double) { return x / y; }},
      {"pow", [](J x, J, double exponent) { return pow(x, exponent); }},
      {"sin", [](J x, J, double) { return sin(x); }},
      {"cos", [](J x, J, double) { return cos(x); }},
      {"exp", [](J x, J, double) { return exp(x); }},
      {"log", [](J x, J, double) { return log(x); }},
      {"sqrt", [](J x, J, double) { return sqrt(x); }}};
  return kOperations.at(name);
}

CurvePointer formulaCurve(
    const std::vector<std::tuple<std::string, std::size_t, std::size_t, double>>& recorded,
    std::array<std::size_t, 3> outputs, Interval domain) {
  std::vector<FormulaStep> steps;
  steps.reserve(recorded.size());
  for (const auto& [name, x, y, constant] : recorded) {
    steps.push_back({operationNamed(name), x, y, constant});
  }
  const auto replay = [steps, outputs](const Jet& t) {
    boost::container::small_vector<Jet, 32> values{t};
    for (const FormulaStep& step : steps) {
      values.push_back(step.apply(values.at(step.x), values.at(step.y), step.constant));
    }
    return std::array{values.at(outputs[0]), values.at(outputs[1]), values.at(outputs[2])};
  };
  return detail::makeJetCurve(replay, domain);
}

}  // namespace

void bindFormulas(py::module_& module) { module.def("formula_curve", formulaCurve); }

}  // namespace fcl_curves::python
