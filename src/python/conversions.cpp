#include "python/conversions.h"

namespace fcl_curves::python {
namespace {

using RowMajor4d = Eigen::Matrix<double, 4, 4, Eigen::RowMajor>;

Numbers listOf(py::handle from, py::ssize_t size) {
  Numbers numbers = numbersOf(from);
  if (numbers.ndim() != 1 || numbers.size() != size) {
    refuseShape(numbers, std::to_string(size) + " numbers");
  }
  return numbers;
}

bool isEmptyList(const Numbers& numbers) { return numbers.ndim() == 1 && numbers.size() == 0; }

template <typename Row>
void readRows(py::handle from, py::ssize_t width, std::vector<Row>& to) {
  const Numbers numbers = numbersOf(from);
  if (isEmptyList(numbers)) return;
  if (numbers.ndim() != 2 || numbers.shape(1) != width) {
    refuseShape(numbers, "rows of " + std::to_string(width) + " numbers");
  }
  for (py::ssize_t i = 0; i < numbers.shape(0); ++i) to.emplace_back(numbers.data(i));
}

Eigen::Matrix4d homogeneousMatrixOf(py::handle from) {
  const Numbers numbers = numbersOf(from);
  if (numbers.ndim() != 2 || numbers.shape(0) != 4 || numbers.shape(1) != 4) {
    refuseShape(numbers, "a 4 by 4 matrix");
  }
  Eigen::Matrix4d matrix = Eigen::Map<const RowMajor4d>(numbers.data());
  if (!((matrix.row(3) - Eigen::RowVector4d::UnitW()).norm() <= 1e-12)) {
    throw py::value_error("the last row of a 4 by 4 matrix must be 0, 0, 0, 1");
  }
  matrix.row(3) = Eigen::RowVector4d::UnitW();
  return matrix;
}

template <typename Row>
py::object rowsOf(const std::vector<Row>& rows, py::ssize_t width) {
  return Numbers({static_cast<py::ssize_t>(rows.size()), width},
                 reinterpret_cast<const double*>(rows.data()));
}

}  // namespace

Numbers numbersOf(py::handle value) {
  const py::array array = py::array::ensure(value);
  // NumPy would turn None into NaN, and drop a mask or an imaginary part.
  const bool is_real = array && !value.is_none() &&
                       std::string_view("biufO").find(array.dtype().kind()) != std::string::npos;
  if (is_real && !array.is(value) && py::hasattr(value, "filled")) {
    const py::object mask = py::getattr(value, "mask", py::none());
    if (py::hasattr(mask, "any") && mask.attr("any")().cast<bool>()) {
      throw py::value_error("the array has masked entries");
    }
  }
  if (Numbers numbers = is_real ? Numbers::ensure(array) : Numbers(); is_real && numbers) {
    return numbers;
  }
  throw py::value_error(std::string("expected real numbers in rows of equal length, but this ") +
                        Py_TYPE(value.ptr())->tp_name + " is something else");
}

void refuseShape(const py::array& array, const std::string& expected) {
  throw py::value_error("expected " + expected + ", but the array has the shape " +
                        std::string(py::str(array.attr("shape"))));
}

std::vector<Eigen::Vector3d> pointsAt(const double* data, py::ssize_t count, py::ssize_t size) {
  std::vector<Eigen::Vector3d> points(count);
  for (Eigen::Vector3d& point : points) {
    point = {data[0], data[1], size == 3 ? data[2] : 0};
    data += size;
  }
  return points;
}

void fromPython(py::handle from, Eigen::Vector2d& to) {
  to = Eigen::Vector2d(listOf(from, 2).data());
}

void fromPython(py::handle from, Eigen::Vector3d& to) {
  const Numbers numbers = numbersOf(from);
  if (numbers.ndim() != 1 || !isPointSize(numbers.size())) refuseShape(numbers, "2 or 3 numbers");
  to = pointsAt(numbers.data(), 1, numbers.size())[0];
}

void fromPython(py::handle from, Interval& to) {
  const Numbers ends = listOf(from, 2);
  to = {ends.at(0), ends.at(1)};
}

void fromPython(py::handle from, Eigen::Affine3d& to) { to.matrix() = homogeneousMatrixOf(from); }

void fromPython(py::handle from, Eigen::Isometry3d& to) { to.matrix() = homogeneousMatrixOf(from); }

void fromPython(py::handle from, std::vector<double>& to) {
  const Numbers numbers = numbersOf(from);
  if (numbers.ndim() != 1) refuseShape(numbers, "a list of numbers");
  to.assign(numbers.data(), numbers.data() + numbers.size());
}

void fromPython(py::handle from, std::vector<Eigen::Vector2d>& to) { readRows(from, 2, to); }

void fromPython(py::handle from, std::vector<Eigen::Vector3d>& to) {
  const Numbers numbers = numbersOf(from);
  if (isEmptyList(numbers)) return;
  if (numbers.ndim() != 2 || !isPointSize(numbers.shape(1))) {
    refuseShape(numbers, "one row of 2 or 3 numbers for each point");
  }
  to = pointsAt(numbers.data(), numbers.shape(0), numbers.shape(1));
}

void fromPython(py::handle from, std::vector<Eigen::Quaterniond>& to) { readRows(from, 4, to); }

py::object toPython(const Eigen::Vector3d& point) { return Numbers(3, point.data()); }

py::object toPython(Interval interval) { return py::make_tuple(interval.lower, interval.upper); }

py::object toPython(const Eigen::Isometry3d& pose) {
  const RowMajor4d matrix = pose.matrix();
  return Numbers({4, 4}, matrix.data());
}

py::object toPython(const std::vector<double>& numbers) {
  return Numbers(static_cast<py::ssize_t>(numbers.size()), numbers.data());
}

py::object toPython(const std::vector<Eigen::Vector3d>& points) { return rowsOf(points, 3); }

py::object toPython(const std::vector<Eigen::Quaterniond>& quaternions) {
  return rowsOf(quaternions, 4);
}

py::str textOf(const std::string& bytes) {
  PyObject* const text =
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<py::ssize_t>(bytes.size()), "replace");
  if (text == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(text);
}

py::list textsOf(const std::vector<std::string>& list) {
  py::list texts;
  for (const std::string& bytes : list) texts.append(textOf(bytes));
  return texts;
}

}  // namespace fcl_curves::python
