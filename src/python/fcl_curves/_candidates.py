"""Many curves of one family in one array, for checking them all in one call."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core

Family = Literal["bezier", "bspline", "polyline", "cubic_spline"]


class Candidates:
    """An array of curves, N by points by 3 (or by 2, for the plane z = 0). It is copied.

    `family` says what the points are: the control points of a "bezier" or a "bspline", or the
    waypoints of a "polyline" or a natural "cubic_spline". B-splines have the `degree` 3 and clamped
    uniform `knots` on [0, 1], unless these are given. Waypoints are at `times`, or at 0, 1, 2, ...
    """

    def __init__(
        self,
        points: ArrayLike,
        family: Family = "bezier",
        *,
        degree: int | None = None,
        knots: ArrayLike | None = None,
        times: ArrayLike | None = None,
    ) -> None:
        if family not in ("bezier", "bspline", "polyline", "cubic_spline"):
            raise ValueError(f"{family!r} is none of bezier, bspline, polyline and cubic_spline")
        if family != "bspline" and (degree is not None or knots is not None):
            raise ValueError("only the family 'bspline' has a degree and knots")
        if family in ("bezier", "bspline") and times is not None:
            raise ValueError("only waypoints have times")
        numbers = _core.numbers(points)
        degree = 3 if degree is None else degree
        parameters = times if knots is None else knots
        if family == "bspline" and knots is None and numbers.ndim == 3:
            count = numbers.shape[1]
            if not 0 <= degree < count:
                raise ValueError(f"a B-spline of {count} points cannot have the degree {degree}")
            parameters = np.pad(np.linspace(0, 1, count - degree + 1), degree, mode="edge")
        self._family = family
        self._handle = _core.CandidateArray(
            numbers, family, degree, () if parameters is None else parameters
        )

    def __len__(self) -> int:
        return self._handle.size()

    def __getitem__(self, index: int) -> _core.Curve:
        return self._handle.curve(range(len(self))[index])

    def __repr__(self) -> str:
        return f"<{len(self)} Candidates of the family {self._family!r}>"
