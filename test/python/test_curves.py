"""Each family against NumPy, SciPy or a closed form."""

import math
from fractions import Fraction

import numpy as np
import pytest
from numpy.polynomial import chebyshev, legendre
from numpy.testing import assert_allclose
from scipy import interpolate, special

import fcl_curves as fc

POINTS = np.random.default_rng(1).normal(size=(6, 3))
RATES = np.random.default_rng(2).normal(size=(6, 3))
TIMES = np.array([0.1, 0.7, 1.3, 2.9, 3.3, 4.7])
KNOTS = [0, 0, 0, 0, 0.3, 0.5, 1, 1, 1, 1]
WEIGHTS = np.array([1, 2, 0.5, 1, 3, 1])


def planar(x, y):
    return np.column_stack(np.broadcast_arrays(x, y, 0))


def rational(t):
    above = interpolate.BSpline(KNOTS, POINTS * WEIGHTS[:, None], 3)
    return above(t) / interpolate.BSpline(KNOTS, WEIGHTS, 3)(t)[:, None]


def helix(t):
    return np.column_stack([1 + np.cos(2 * t), np.sin(2 * t), t / 2])


LINE = fc.Bezier([[0, 0], [1, 0]])
FAMILIES = {
    "bezier": (fc.Bezier(POINTS), interpolate.BPoly(POINTS[:, None], [0, 1])),
    "bspline": (fc.BSpline(3, POINTS, KNOTS), interpolate.BSpline(KNOTS, POINTS, 3)),
    "nurbs": (fc.make_nurbs(3, POINTS, KNOTS, WEIGHTS), rational),
    "polyline": (fc.make_polyline(POINTS, TIMES), interpolate.make_interp_spline(TIMES, POINTS, 1)),
    "cubic": (
        fc.make_cubic_spline(POINTS, TIMES, end_velocity=RATES[0]),
        interpolate.CubicSpline(TIMES, POINTS, bc_type=("natural", (1, RATES[0]))),
    ),
    "hermite": (
        fc.make_cubic_hermite_spline(POINTS, RATES, TIMES),
        interpolate.CubicHermiteSpline(TIMES, POINTS, RATES),
    ),
    "quintic": (
        fc.make_quintic_hermite_spline(POINTS, RATES, RATES[::-1], TIMES),
        interpolate.BPoly.from_derivatives(TIMES, np.stack([POINTS, RATES, RATES[::-1]], axis=1)),
    ),
    "pieces": (
        fc.make_piecewise_polynomial([(1.5, POINTS)], start_time=2),
        interpolate.PPoly(POINTS[::-1, None], [2, 3.5]),
    ),
    "lagrange": (
        fc.make_lagrange_interpolant(POINTS, TIMES),
        interpolate.BarycentricInterpolator(TIMES, POINTS),
    ),
    "legendre": (fc.make_legendre_series(POINTS), lambda t: legendre.legval(t, POINTS).T),
    "chebyshev": (
        fc.make_chebyshev_series(POINTS, (0, 2)), lambda t: chebyshev.chebval(t - 1, POINTS).T
    ),
    # The quaternion 1 + t k turns i into (1 - t^2, 2 t, 0), and so does the square of 1 + t i.
    "hodograph": (
        fc.make_pythagorean_hodograph([0, 0, 0], [[0, 0, 0, 1], [0, 0, 1, 1]]),
        lambda t: planar(t - t**3 / 3, t**2),
    ),
    "planar hodograph": (
        fc.make_planar_pythagorean_hodograph([0, 0], [1, 1 + 1j]),
        lambda t: planar(t - t**3 / 3, t**2),
    ),
    "trigonometric": (
        fc.make_trigonometric_curve([1, 0, 0], [(2, [1, 0, 0], [0, 1, 0])], (0, 5), [0, 0, 0.5]),
        helix,
    ),
    "formula": (
        fc.make_formula_curve(lambda t: (1 + np.cos(2 * t), np.sin(t * 2), t / 2), 0, 5), helix
    ),
    "other formula": (
        fc.make_formula_curve(
            lambda t: (np.exp(-t) - t**3, 1 / np.sqrt(t) + (2 - np.log(t))), 1, 2
        ),
        lambda t: planar(np.exp(-t) - t**3, 1 / np.sqrt(t) + 2 - np.log(t)),
    ),
    "arc": (
        fc.make_circular_arc([1, 2], 3, (0, 4)),
        lambda t: planar(1 + 3 * np.cos(t), 2 + 3 * np.sin(t)),
    ),
    "clothoid": (
        fc.make_clothoid((0, 0, 0), 0, np.pi, (0, 2)), lambda t: planar(*special.fresnel(t)[::-1])
    ),
    "dubins": (
        fc.make_dubins_path((0, 0, 0), 1, [("L", 2)]), lambda t: planar(np.sin(t), 1 - np.cos(t))
    ),
    "reeds-shepp": (
        fc.make_reeds_shepp_path((0, 0, 0), 1, [("R", -2)]),
        lambda t: planar(-np.sin(t), np.cos(t) - 1),
    ),
    "joined": (fc.make_joined_curve([LINE, fc.Bezier([[1, 0], [2, 0]])]), lambda t: planar(t, 0)),
    "part": (fc.make_sub_curve(LINE, (0.2, 0.4)), lambda t: planar(t, 0)),
    "image": (
        fc.make_affine_image(LINE, [[0, 0, 0, 5], [2, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]),
        lambda t: planar(5, 2 * t),
    ),
}
SPLINES = {
    "BSpline": interpolate.make_interp_spline(TIMES, POINTS, k=5),
    "unclamped": interpolate.BSpline(np.arange(9), POINTS, 2),
    "padded": interpolate.BSpline(KNOTS, np.vstack([POINTS, np.zeros((4, 3))]), 3),
    "CubicSpline": interpolate.CubicSpline(TIMES, POINTS),
    "Pchip": interpolate.PchipInterpolator(TIMES, POINTS),
    "Akima": interpolate.Akima1DInterpolator(TIMES, POINTS),
    "other axis": interpolate.CubicSpline(TIMES, POINTS.T, axis=1),
    "BPoly": interpolate.BPoly.from_power_basis(interpolate.CubicSpline(TIMES, POINTS)),
    "PPoly backwards": interpolate.PPoly(POINTS[:, None], [1, -0.5]),
    "BPoly backwards": interpolate.BPoly(POINTS[:, None], [1, -0.5]),
    "repeated breaks": interpolate.PPoly(
        np.stack([POINTS[:2], POINTS[2:4], POINTS[4:]], axis=1), [0, 0, 1, 1], extrapolate=False
    ),
}


def expect_same_curve(curve, reference):
    t = np.linspace(*curve.domain, 20001)[:-1]
    samples = reference(t)
    assert_allclose(curve.point(t), samples, atol=1e-10)
    sampled = np.linalg.norm(samples - (2, 7, 3), axis=1).min() - 0.75
    approach = fc.closest_approach(curve, fc.Sphere(0.5, position=(2, 7, 3)), radius=0.25)
    assert sampled - 5e-3 < approach.lower <= sampled


@pytest.mark.parametrize("name", FAMILIES)
def test_family_is_the_curve_that_it_names(name):
    expect_same_curve(*FAMILIES[name])


@pytest.mark.parametrize("name", SPLINES)
def test_scipy_spline_is_taken_as_it_is(name):
    spline = SPLINES[name]
    expect_same_curve(fc.from_scipy(spline), lambda t: spline(t).T if spline.axis else spline(t))


def test_bounds_hold_for_the_exact_scipy_polynomial():
    # The width of the piece is no double, and a steep line magnifies that.
    start, end, slope = 0.1, 1e3, 1e9
    spline = interpolate.PPoly(np.array([[[slope, 0]], [[-999.9e9, 0]]]), [start, end])
    exact = 1 - (Fraction(slope) * (Fraction(end) - Fraction(start)) - Fraction(999.9e9))
    approach = fc.closest_approach(fc.from_scipy(spline), fc.Halfspace([-1, 0, 0], -1))
    assert approach.lower <= exact <= approach.upper


def test_bezier_has_derivative_basis_and_length():
    curve, reference = FAMILIES["bezier"]
    assert_allclose(curve.derivative(0.3), reference.derivative()(0.3))
    assert_allclose(curve.basis(0.3) @ curve.control_points, reference(0.3))
    assert 0.5 <= LINE.arc_length_bound((0, 0.5)) < 0.5 + 1e-9
    assert repr(LINE) == "<Bezier on [0, 1] from (0, 0, 0) to (1, 0, 0)>"


class HasArray:
    def __array__(self, dtype=None, copy=None):
        return np.array([[1, 2, 3], [4, 5, 6]])


@pytest.mark.parametrize("points", [
    ((1, 2, 3), range(4, 7)),
    np.array([[1, 4], [2, 5], [3, 6]], dtype=np.float32).T,
    np.array([[6, 5, 4], [3, 2, 1]], dtype=">i2")[::-1, ::-1],
    [[Fraction(1), 2, 3], np.arange(4, 7)],
    HasArray(),
])
def test_anything_like_an_array_is_taken(points):
    assert fc.Bezier(points).control_points.tolist() == [[1, 2, 3], [4, 5, 6]]


@pytest.mark.parametrize("make, cause", [
    (lambda: fc.Bezier([]), "point"),
    (lambda: fc.Bezier(None), "real numbers"),
    (lambda: fc.Bezier([1, 2, 3]), "shape"),
    (lambda: fc.Bezier([[1, 2, 3, 4]]), "shape"),
    (lambda: fc.Bezier([[1, 2, 3], [1, 2]]), "equal length"),
    (lambda: fc.Bezier([["1", "2", "3"]]), "real numbers"),
    (lambda: fc.Bezier([[1j, 2, 3]]), "real numbers"),
    (lambda: fc.Bezier([[np.nan, 2, 3]]), "finite"),
    (lambda: fc.Bezier(np.ma.masked_equal([[1, 2, 3]], 2)), "masked"),
    (lambda: fc.BSpline(3, POINTS, KNOTS[1:]), "knots"),
    (lambda: fc.make_polyline(POINTS, TIMES[::-1]), "make_polyline"),
    (lambda: fc.make_dubins_path((0, 0, 0), 1, [("X", 1)]), "steering"),
    (lambda: fc.make_joined_curve([LINE, None]), "null"),
    (lambda: LINE.point(1.5), "domain"),
    (lambda: fc.make_formula_curve(lambda t: (math.sin(t), t), 0, 1), "math"),
    (lambda: fc.make_formula_curve(lambda t: (t if t > 0.5 else 0, t), 0, 1), "branch"),
    (lambda: fc.from_scipy(np.poly1d([1])), "BSpline"),
    (lambda: fc.from_scipy(interpolate.CubicSpline(TIMES, TIMES)), "shape"),
])
def test_bad_curve_is_refused_with_its_cause(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
