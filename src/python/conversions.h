#pragma once

// How Python's values become Eigen's and ours, and back. Anything that NumPy can turn into an array
// is taken, and a wrong shape is a ValueError that says which was expected. Every file of the
// module includes this one first, so that all see the same conversions.

#include <memory>
#include <string>
#include <vector>

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <Eigen/Geometry>

#include "fcl_curves/curve.h"

namespace fcl_curves::python {

namespace py = pybind11;
using Numbers = py::array_t<double, py::array::c_style | py::array::forcecast>;
using CurvePointer = std::shared_ptr<const Curve>;

/// Refuses text, complex numbers, masked entries and ragged lists.
Numbers numbersOf(py::handle value);
[[noreturn]] void refuseShape(const py::array& array, const std::string& expected);

/// A point has three coordinates, or two for the plane z = 0.
inline bool isPointSize(py::ssize_t size) { return size == 2 || size == 3; }
std::vector<Eigen::Vector3d> pointsAt(const double* data, py::ssize_t count, py::ssize_t size);

void fromPython(py::handle from, Eigen::Vector2d& to);
void fromPython(py::handle from, Eigen::Vector3d& to);
void fromPython(py::handle from, Interval& to);
void fromPython(py::handle from, Eigen::Affine3d& to);
void fromPython(py::handle from, Eigen::Isometry3d& to);
void fromPython(py::handle from, std::vector<double>& to);
void fromPython(py::handle from, std::vector<Eigen::Vector2d>& to);
void fromPython(py::handle from, std::vector<Eigen::Vector3d>& to);
/// From rows of x, y, z and w, as in ROS and SciPy.
void fromPython(py::handle from, std::vector<Eigen::Quaterniond>& to);

py::object toPython(const Eigen::Vector3d& point);
py::object toPython(Interval interval);
py::object toPython(const Eigen::Isometry3d& pose);
py::object toPython(const std::vector<double>& numbers);
py::object toPython(const std::vector<Eigen::Vector3d>& points);
py::object toPython(const std::vector<Eigen::Quaterniond>& quaternions);

/// Text from a file, which need not be UTF-8.
py::str textOf(const std::string& bytes);
py::list textsOf(const std::vector<std::string>& list);

template <typename Value>
struct ArrayCaster {
  PYBIND11_TYPE_CASTER(Value, py::detail::const_name("ArrayLike"));

  bool load(py::handle from, bool /*convert*/) {
    fromPython(from, value);
    return true;
  }
  static py::handle cast(const Value& from, py::return_value_policy, py::handle) {
    return toPython(from).release();
  }
};

}  // namespace fcl_curves::python

namespace pybind11::detail {

#define FCL_CURVES_AS_ARRAY(Value) \
  template <>                      \
  struct type_caster<Value> : fcl_curves::python::ArrayCaster<Value> {}

FCL_CURVES_AS_ARRAY(Eigen::Vector2d);
FCL_CURVES_AS_ARRAY(Eigen::Vector3d);
FCL_CURVES_AS_ARRAY(fcl_curves::Interval);
FCL_CURVES_AS_ARRAY(Eigen::Affine3d);
FCL_CURVES_AS_ARRAY(Eigen::Isometry3d);
FCL_CURVES_AS_ARRAY(std::vector<double>);
FCL_CURVES_AS_ARRAY(std::vector<Eigen::Vector2d>);
FCL_CURVES_AS_ARRAY(std::vector<Eigen::Vector3d>);
FCL_CURVES_AS_ARRAY(std::vector<Eigen::Quaterniond>);

#undef FCL_CURVES_AS_ARRAY

}  // namespace pybind11::detail
