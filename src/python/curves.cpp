// The curve families, under their C++ names in snake case.

#include "fcl_curves/curves.h"

#include "python/bindings.h"

namespace fcl_curves::python {
namespace {

using Eigen::Vector3d;
using Points = std::vector<Vector3d>;
using Times = std::optional<std::vector<double>>;

// A function of the parameter, at one value or at an array of them.
template <Vector3d (Curve::*Function)(double) const>
Numbers evaluate(const Curve& curve, py::handle parameters) {
  const Numbers t = numbersOf(parameters);
  std::vector<py::ssize_t> shape(t.shape(), t.shape() + t.ndim());
  shape.push_back(3);
  Numbers values(shape);
  for (py::ssize_t i = 0; i < t.size(); ++i) {
    Vector3d::Map(values.mutable_data() + 3 * i) = (curve.*Function)(t.data()[i]);
  }
  return values;
}

PlanarPose planarPoseOf(py::handle pose) {
  const Numbers numbers = numbersOf(pose);
  if (numbers.ndim() != 1 || numbers.size() != 3) refuseShape(numbers, "x, y and a heading");
  return {numbers.at(0), numbers.at(1), numbers.at(2)};
}

using Segments = std::vector<std::pair<std::string, double>>;

std::vector<PathSegment> segmentsOf(const Segments& given) {
  std::vector<PathSegment> segments;
  for (const auto& [letter, length] : given) {
    if (letter != "L" && letter != "S" && letter != "R") {
      throw py::value_error("a segment's steering is 'L', 'S' or 'R', not '" + letter + "'");
    }
    const Steering turn = letter == "L" ? Steering::kLeft : Steering::kRight;
    segments.push_back({letter == "S" ? Steering::kStraight : turn, length});
  }
  return segments;
}

void bindCurveClasses(py::module_& module) {
  py::class_<Curve, std::shared_ptr<Curve>>(module, "Curve", "A curve in space. It is immutable.")
      .def_property_readonly("domain", &Curve::domain, "The first and the last parameter.")
      .def("point", evaluate<&Curve::point>, "t"_a, "The point at t, or one for each t.")
      .def("derivative", evaluate<&Curve::derivative>, "t"_a,
           "The derivative at t, or one for each t. At a corner it is the one just after.")
      .def(
          "arc_length_bound",
          [](const Curve& curve, std::optional<Interval> span) {
            return curve.arcLengthBound(span.value_or(curve.domain()));
          },
          "span"_a = py::none(), "An upper bound on the length over a span, or over the domain.")
      .def("__repr__", [](const py::object& self) {
        const auto& curve = self.cast<const Curve&>();
        const Interval domain = curve.domain();
        const auto place = [&](double t) { return toPython(curve.point(t)).attr("tolist")(); };
        return py::str("<{} on [{:g}, {:g}] from ({:g}, {:g}, {:g}) to ({:g}, {:g}, {:g})>")
            .format(py::type::of(self).attr("__name__"), domain.lower, domain.upper,
                    *place(domain.lower), *place(domain.upper));
      });

  constexpr const char* kBasis = "The weight of each control point in point(t).";
  py::class_<Bezier, Curve, std::shared_ptr<Bezier>>(module, "Bezier", "A Bezier curve on [0, 1].")
      .def(py::init<Points>(), "control_points"_a)
      .def_property_readonly("control_points", &Bezier::controlPoints, "A copy, one in each row.")
      .def("basis", &Bezier::basis, "t"_a, kBasis);

  py::class_<BSpline, Curve, std::shared_ptr<BSpline>>(
      module, "BSpline", "A B-spline, clamped or not, with len(control_points) + degree + 1 knots.")
      .def(py::init<int, Points, std::vector<double>>(), "degree"_a, "control_points"_a, "knots"_a)
      .def_property_readonly("degree", &BSpline::degree, "The degree of each piece.")
      .def_property_readonly("control_points", &BSpline::controlPoints, "A copy, one in each row.")
      .def_property_readonly("knots", &BSpline::knots, "A copy of all knots.")
      .def("basis", &BSpline::basis, "t"_a, kBasis);
}

void bindWaypointCurves(py::module_& module) {
  module.def(
      "make_polyline",
      [](const Points& points, const Times& times) {
        return makePolyline(points, times.value_or(std::vector<double>()));
      },
      "points"_a, "times"_a = py::none(),
      "Straight lines through the points, at these times or at 0, 1, 2, ...");
  module.def(
      "make_cubic_spline",
      [](const Points& points, const Times& times, const std::optional<Vector3d>& start_velocity,
         const std::optional<Vector3d>& end_velocity) {
        return makeCubicSpline(points, times.value_or(std::vector<double>()), start_velocity,
                               end_velocity);
      },
      "points"_a, "times"_a = py::none(), "start_velocity"_a = py::none(),
      "end_velocity"_a = py::none(),
      "The cubic spline through the points. An end has the given velocity, or no acceleration.");
  module.def("make_cubic_hermite_spline", makeCubicHermiteSpline, "points"_a, "velocities"_a,
             "times"_a, "Cubic pieces with the given velocity at each point.");
  module.def("make_quintic_hermite_spline", makeQuinticHermiteSpline, "points"_a, "velocities"_a,
             "accelerations"_a, "times"_a,
             "Quintic pieces with the given velocity and acceleration at each point.");
}

void bindPolynomialCurves(py::module_& module) {
  module.def("make_nurbs", makeNurbs, "degree"_a, "control_points"_a, "knots"_a, "weights"_a,
             "A rational B-spline. The control points are not multiplied by their weights.");
  module.def(
      "make_piecewise_polynomial",
      [](const std::vector<std::pair<double, Points>>& given, double start_time) {
        std::vector<PolynomialPiece> pieces;
        pieces.reserve(given.size());
        for (const auto& [duration, terms] : given) pieces.push_back({duration, terms});
        return makePiecewisePolynomial(pieces, start_time);
      },
      "pieces"_a, "start_time"_a = 0.0,
      "Pieces of (duration, coefficients). Row k multiplies s**k, for s from 0 to the duration.");
  module.def("make_lagrange_interpolant", makeLagrangeInterpolant, "points"_a, "nodes"_a,
             "domain"_a = py::none(), "The polynomial of least degree through the points.");
  module.def("make_legendre_series", makeLegendreSeries, "coefficients"_a,
             "domain"_a = Interval{-1, 1}, "The sum of coefficients[k] P_k over the domain.");
  module.def("make_chebyshev_series", makeChebyshevSeries, "coefficients"_a,
             "domain"_a = Interval{-1, 1}, "The sum of coefficients[k] T_k over the domain.");
  module.def("make_pythagorean_hodograph", makePythagoreanHodograph, "start"_a, "preimage"_a,
             "The curve with the derivative A i A*. A's Bernstein coefficients are x, y, z, w.");
  module.def("make_planar_pythagorean_hodograph", makePlanarPythagoreanHodograph, "start"_a,
             "preimage"_a, "The curve with x' + i y' = w**2, from w's Bernstein coefficients.");
}

void bindRoundCurves(py::module_& module) {
  module.def(
      "make_trigonometric_curve",
      [](const Vector3d& center, const std::vector<std::tuple<double, Vector3d, Vector3d>>& given,
         Interval domain, const Vector3d& velocity) {
        std::vector<Harmonic> harmonics;
        harmonics.reserve(given.size());
        for (const auto& [rate, cosine, sine] : given) harmonics.push_back({rate, cosine, sine});
        return makeTrigonometricCurve(center, harmonics, domain, velocity);
      },
      "center"_a, "harmonics"_a, "domain"_a, "velocity"_a = py::make_tuple(0, 0, 0),
      "center + velocity t + the harmonics, each of which is (frequency, cosine, sine).");
  module.def("make_circular_arc", makeCircularArc, "center"_a, "radius"_a, "angles"_a,
             "center + radius (cos t, sin t) in the plane z = 0, between two angles.");
  module.def(
      "make_clothoid",
      [](py::handle start, double curvature, double sharpness, Interval domain) {
        return makeClothoid(planarPoseOf(start), curvature, sharpness, domain);
      },
      "start"_a, "curvature"_a, "sharpness"_a, "domain"_a,
      "The spiral with the curvature `curvature + sharpness t`, t from start = (x, y, heading).");
  for (const bool reverses : {false, true}) {
    module.def(
        reverses ? "make_reeds_shepp_path" : "make_dubins_path",
        [make = reverses ? makeReedsSheppPath : makeDubinsPath](
            py::handle start, double turning_radius, const Segments& segments) {
          return make(planarPoseOf(start), turning_radius, segmentsOf(segments));
        },
        "start"_a, "turning_radius"_a, "segments"_a,
        "From start = (x, y, heading) along segments such as ('L', 1.5), ('S', 2) and ('R', 0.5).\n"
        "Only a Reeds-Shepp path may have negative lengths, which are driven in reverse.");
  }
}

}  // namespace

void bindCurves(py::module_& module) {
  bindCurveClasses(module);
  bindWaypointCurves(module);
  bindPolynomialCurves(module);
  bindRoundCurves(module);
  module.def("make_joined_curve", makeJoinedCurve, "curves"_a,
             "The curves end to end. A straight line bridges any gap.");
  module.def("make_sub_curve", makeSubCurve, "curve"_a, "span"_a, "The part over a span.");
  module.def("make_affine_image", makeAffineImage, "curve"_a, "map"_a,
             "The curve under a 4 by 4 matrix, which may move, scale, shear or mirror it.");
}

}  // namespace fcl_curves::python
