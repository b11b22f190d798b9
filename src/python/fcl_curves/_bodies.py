"""Bodies that turn: a shape, a motion, and the volume that the one sweeps on the other."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._core import Curve
from ._poses import Rotation, pose_matrix
from ._results import Floats
from ._shapes import Shape, handles_of


class RigidMotion:
    """A frame whose origin follows a path, with a rule for its orientation. It is immutable.

    A yaw is in radians from the x axis towards the y axis. Its times are the path's parameters.
    """

    def __init__(self, handle: _core.RigidMotion) -> None:
        if not isinstance(handle, _core.RigidMotion):
            raise ValueError("make a RigidMotion with along_path(), with_yaws() or their like")
        self._handle = handle

    @staticmethod
    def still(position: ArrayLike | None = None, rotation: Rotation | None = None) -> RigidMotion:
        """At rest, at time zero."""
        return RigidMotion(_core.RigidMotion.still(pose_matrix(position, rotation)))

    @staticmethod
    def fixed(path: Curve, rotation: Rotation | None = None) -> RigidMotion:
        """The orientation never changes."""
        return RigidMotion(_core.RigidMotion.fixed(path, pose_matrix(None, rotation)))

    @staticmethod
    def along_path(path: Curve) -> RigidMotion:
        """Upright, with the x axis heading along the path. At a corner it turns on the spot."""
        return RigidMotion(_core.RigidMotion.along_path(path))

    @staticmethod
    def with_yaws(path: Curve, yaws: ArrayLike, times: ArrayLike = ()) -> RigidMotion:
        """Upright, turning the short way between the yaws. Their times are 0, 1, ... by default."""
        return RigidMotion(_core.RigidMotion.with_yaws(path, yaws, times))

    @staticmethod
    def with_yaw_curve(path: Curve, yaw: Curve) -> RigidMotion:
        """Upright, with the x coordinate of a second curve as its yaw."""
        return RigidMotion(_core.RigidMotion.with_yaw_curve(path, yaw))

    @staticmethod
    def with_quaternions(path: Curve, rotations: Rotation, times: ArrayLike = ()) -> RigidMotion:
        """With rows of x, y, z, w or a SciPy Rotation, joined by slerp. Times as in with_yaws()."""
        rows = rotations.as_quat() if hasattr(rotations, "as_quat") else rotations
        return RigidMotion(_core.RigidMotion.with_quaternions(path, rows, times))

    @property
    def path(self) -> Curve:
        """The curve of its origin."""
        return self._handle.path()

    @property
    def turn_times(self) -> Floats:
        """The times at which it turns on the spot in no time."""
        return np.asarray(self._handle.turn_times())

    def pose(self, t: float, turned: float = 1.0) -> Floats:
        """The 4 by 4 pose at time t. At one of turn_times, `turned` is the share that is done."""
        return self._handle.pose(t, turned)

    def __repr__(self) -> str:
        return f"<RigidMotion along {self.path!r}>"


class RigidBody:
    """Bounded shapes and meshes that move as one, posed in the body's frame. It is immutable."""

    def __init__(self, shapes: Shape | Iterable[Shape] | _core.RigidBody) -> None:
        if not isinstance(shapes, _core.RigidBody):
            shapes = _core.RigidBody(handles_of(shapes))
        self._handle = shapes

    @staticmethod
    def footprint(corners: ArrayLike, heights: tuple[float, float] = (0.0, 0.0)) -> RigidBody:
        """The solid between two heights over a polygon, which may be concave."""
        return RigidBody(_core.RigidBody.footprint(corners, heights))

    @property
    def shapes(self) -> list[Shape]:
        """Its shapes; for a footprint, the convex pieces."""
        return [Shape(handle) for handle in self._handle.shapes()]

    def __repr__(self) -> str:
        return f"<RigidBody of {len(self._handle.shapes())} shapes>"


class SweptBody:
    """A body on a motion. The queries take it in the place of a curve."""

    def __init__(self, body: RigidBody | Shape, motion: RigidMotion) -> None:
        if not isinstance(motion, RigidMotion):
            raise ValueError(f"a body follows a RigidMotion, not {motion!r}")
        self.body = body if isinstance(body, RigidBody) else RigidBody(body)
        self.motion = motion
        self._object, self._handle = self.body._handle.sweep(motion._handle)

    def __repr__(self) -> str:
        return f"SweptBody({self.body!r}, {self.motion!r})"
