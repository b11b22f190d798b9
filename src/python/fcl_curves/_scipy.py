"""SciPy's splines as curves. SciPy is imported only when this is used."""

import numpy as np

from . import _core


def from_scipy(spline: object) -> _core.Curve:
    """The curve of a SciPy BSpline, PPoly or BPoly, or of a subclass such as CubicSpline.

    Nothing is sampled or fitted: the bounds hold for the polynomials that the spline's numbers
    define. Its values have two or three coordinates. The domain is the base interval of the
    spline, without extrapolation. A BSpline keeps its control points, so it has a gradient.
    """
    from scipy.interpolate import BPoly, BSpline, PPoly

    if not isinstance(spline, (BSpline, PPoly, BPoly)):
        raise ValueError(f"from_scipy takes a BSpline, PPoly or BPoly, not {type(spline).__name__}")
    coefficients = _core.numbers(spline.c)
    value_shape = coefficients.shape[1 if isinstance(spline, BSpline) else 2:]
    if value_shape not in ((2,), (3,)):
        raise ValueError(f"the spline's values have the shape {value_shape}, not (2,) or (3,)")
    if isinstance(spline, BSpline):
        # SciPy ignores the coefficients beyond these, with which FITPACK pads its arrays.
        count = len(spline.t) - spline.k - 1
        return _core.BSpline(int(spline.k), coefficients[:count], spline.t)
    return _core.scipy_pieces(np.swapaxes(coefficients, 0, 1), spline.x, isinstance(spline, BPoly))
