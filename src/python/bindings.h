#pragma once

// The parts of the extension module fcl_curves._core. Curves are bound as users see them. The rest
// is a few plain calls on handles and tuples, which the package's Python files dress up.

#include "python/conversions.h"

namespace fcl_curves::python {

using namespace pybind11::literals;  // NOLINT(google-build-using-namespace): for "name"_a.

void bindCurves(py::module_& module);
void bindFormulas(py::module_& module);
void bindScipyPieces(py::module_& module);
void bindShapes(py::module_& module);
void bindBodies(py::module_& module);
void bindRobots(py::module_& module);
void bindQueries(py::module_& module);
void bindBatches(py::module_& module);
void bindReaders(py::module_& module);

}  // namespace fcl_curves::python
