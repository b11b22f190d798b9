// The extension module's entry point, and how the library's exceptions reach Python.

#include <cctype>
#include <stdexcept>

#include "fcl_curves/io/read_error.h"
#include "python/bindings.h"
#include "python/long_work.h"

namespace fcl_curves::python {
namespace {

// A message begins with the function that refuses, such as "makePolyline: ". Python's name for it
// is in snake case.
std::string withPythonName(const std::string& message) {
  const std::size_t end = message.find_first_of(": ");
  if (end == std::string::npos || message[end] != ':' || message.rfind("make", 0) != 0) {
    return message;
  }
  std::string name;
  for (const char letter : message.substr(0, end)) {
    if (letter >= 'A' && letter <= 'Z') name += '_';
    name += static_cast<char>(std::tolower(letter));
  }
  return name + message.substr(end);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature.
void translateException(std::exception_ptr exception) {
  const auto raise_value_error = [](const std::exception& error) {
    PyErr_SetObject(PyExc_ValueError, textOf(withPythonName(error.what())).ptr());
  };
  try {
    if (exception) std::rethrow_exception(exception);
  } catch (const io::ReadError& error) {
    const py::object type = py::module_::import("fcl_curves._errors").attr("ReadError");
    PyErr_SetObject(type.ptr(), textOf(error.what()).ptr());
  } catch (const std::invalid_argument& error) {
    raise_value_error(error);
  } catch (const std::out_of_range& error) {
    raise_value_error(error);
  }
}

}  // namespace
}  // namespace fcl_curves::python

PYBIND11_MODULE(_core, module) {
  using namespace fcl_curves::python;
  module.attr("__version__") = FCL_CURVES_VERSION;
  py::register_local_exception_translator(translateException);
  watchForSignals();
  module.def("numbers", numbersOf);
  module.def("point", [](const Eigen::Vector3d& point) { return point; });
  bindCurves(module);
  bindFormulas(module);
  bindScipyPieces(module);
  bindShapes(module);
  bindBodies(module);
  bindRobots(module);
  bindQueries(module);
  bindBatches(module);
  bindReaders(module);
}
