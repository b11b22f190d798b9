"""Shapes, each with its pose. They are obstacles, and the parts of bodies and robots."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from typing import TYPE_CHECKING, TypedDict, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._poses import Rotation, pose_matrix
from ._results import Floats

if TYPE_CHECKING:
    from typing_extensions import Unpack

AnyShape = TypeVar("AnyShape", bound="Shape")


class Placement(TypedDict, total=False):
    """The keywords that every shape takes."""

    position: ArrayLike | None
    rotation: Rotation | None
    name: str


class Shape:
    """A geometry at a pose. It is immutable; moved() returns another.

    Every kind takes `position`, `rotation` and `name`. A rotation is a 3 by 3 matrix, a quaternion
    x, y, z, w, or a SciPy Rotation. A shape that was read has what a person should know about its
    file in `notes`.
    """

    def __init__(
        self,
        handle: _core.Object,
        sizes: str = "",
        *,
        position: ArrayLike | None = None,
        rotation: Rotation | None = None,
        name: str = "",
    ) -> None:
        is_placed = position is not None or rotation is not None
        self._handle = handle.moved(pose_matrix(position, rotation)) if is_placed else handle
        self._sizes = sizes
        self.name = name
        self.notes: list[str] = []

    @property
    def pose(self) -> Floats:
        """The 4 by 4 matrix from the shape's own frame to the world's."""
        return self._handle.pose()

    def moved(
        self: AnyShape, offset: ArrayLike | None = None, rotation: Rotation | None = None
    ) -> AnyShape:
        """This shape rotated about the world's origin, and then shifted. It shares the geometry."""
        other = copy.copy(self)
        other._handle = self._handle.moved(pose_matrix(offset, rotation))
        return other

    def __repr__(self) -> str:
        position = self.pose[:3, 3]
        parts = [self._sizes] if self._sizes else []
        if position.any():
            parts.append(f"position={position.tolist()}")
        if self.name:
            parts.append(f"name={self.name!r}")
        return f"{type(self).__name__}({', '.join(parts)})"


def _three_lengths(given: ArrayLike) -> list[float]:
    numbers = _core.numbers(given)
    if numbers.shape != (3,):
        raise ValueError(f"expected 3 lengths, but the array has the shape {numbers.shape}")
    return [float(length) for length in numbers]


class Box(Shape):
    """A solid box with these side lengths, around its origin."""

    def __init__(self, size: ArrayLike, **placement: Unpack[Placement]) -> None:
        sides = _three_lengths(size)
        super().__init__(_core.box(*sides), str(sides), **placement)


class Ellipsoid(Shape):
    """A solid ellipsoid with these radii along its axes."""

    def __init__(self, radii: ArrayLike, **placement: Unpack[Placement]) -> None:
        lengths = _three_lengths(radii)
        super().__init__(_core.ellipsoid(*lengths), str(lengths), **placement)


class Sphere(Shape):
    """A solid ball."""

    def __init__(self, radius: float, **placement: Unpack[Placement]) -> None:
        super().__init__(_core.sphere(radius), str(radius), **placement)


class Capsule(Shape):
    """All within `radius` of a segment of this length, along z and around its origin."""

    def __init__(self, radius: float, length: float, **placement: Unpack[Placement]) -> None:
        super().__init__(_core.capsule(radius, length), f"{radius}, {length}", **placement)


class Cylinder(Shape):
    """A solid cylinder along z, around its origin."""

    def __init__(self, radius: float, length: float, **placement: Unpack[Placement]) -> None:
        super().__init__(_core.cylinder(radius, length), f"{radius}, {length}", **placement)


class Cone(Shape):
    """A solid cone, with its base at z = -length / 2 and its tip at z = length / 2."""

    def __init__(self, radius: float, length: float, **placement: Unpack[Placement]) -> None:
        super().__init__(_core.cone(radius, length), f"{radius}, {length}", **placement)


class Plane(Shape):
    """The points with normal . x = offset."""

    def __init__(self, normal: ArrayLike, offset: float, **placement: Unpack[Placement]) -> None:
        super().__init__(_core.plane(normal, offset), f"{normal!r}, {offset}", **placement)


class Halfspace(Shape):
    """The points with normal . x <= offset. The ground is Halfspace([0, 0, 1], 0)."""

    def __init__(self, normal: ArrayLike, offset: float, **placement: Unpack[Placement]) -> None:
        super().__init__(_core.halfspace(normal, offset), f"{normal!r}, {offset}", **placement)


class ConvexPolygon(Shape):
    """A filled convex polygon in the plane z = 0, from its corners (x, y) in order."""

    def __init__(self, corners: ArrayLike, **placement: Unpack[Placement]) -> None:
        numbers = _core.numbers(corners)
        super().__init__(_core.convex_polygon(numbers), f"{len(numbers)} corners", **placement)


class Convex(Shape):
    """The solid convex hull of some points.

    Only the depth of an overlap needs the hull's triangles, such as SciPy's ConvexHull.simplices.
    """

    def __init__(
        self, points: ArrayLike, triangles: ArrayLike = (), **placement: Unpack[Placement]
    ) -> None:
        numbers = _core.numbers(points)
        super().__init__(_core.convex(numbers, triangles), f"{len(numbers)} points", **placement)


class Mesh(Shape):
    """Triangles, each as three indices of vertices.

    As an obstacle it is a surface with no inside, unless a query sets `solid_meshes`.
    """

    def __init__(
        self, vertices: ArrayLike, triangles: ArrayLike, **placement: Unpack[Placement]
    ) -> None:
        indices = _core.numbers(triangles)
        super().__init__(_core.mesh(vertices, indices), f"{len(indices)} triangles", **placement)


class Tube(Shape):
    """All within `radius` of a curve, at once. It is an obstacle for other curves."""

    def __init__(
        self, curve: _core.Curve, radius: float = 0.0, **placement: Unpack[Placement]
    ) -> None:
        super().__init__(_core.tube(curve, radius), f"{curve!r}, {radius}", **placement)


class OcTree(Shape):
    """An octomap, as read_map() returns it."""


class PointCloud(Shape):
    """Points, or balls around them with one radius or one each. A NaN point is no obstacle."""

    def __init__(
        self, points: ArrayLike, radius: ArrayLike = 0.0, **placement: Unpack[Placement]
    ) -> None:
        numbers = _core.numbers(points)
        super().__init__(_core.point_cloud(numbers, radius), f"{len(numbers)} points", **placement)


class OccupancyGrid(Shape):
    """A two-dimensional map, whose cells are columns of unlimited height.

    `occupancy[row, column]` is a per cent or -1 for unknown, as in nav_msgs/OccupancyGrid, or True
    for occupied. The row grows with y and the column with x, from the shape's position. A cell is
    free up to the value `free`, occupied from the value `occupied`, and unknown in between.
    """

    def __init__(
        self,
        occupancy: ArrayLike,
        resolution: float,
        *,
        free: int = 25,
        occupied: int = 65,
        **placement: Unpack[Placement],
    ) -> None:
        # True would be read as 1 per cent, which is free.
        cells = _core.numbers(occupancy) * (100 if np.asarray(occupancy).dtype == bool else 1)
        if cells.size > 0 and cells.max() == 1 and occupied > 1:
            raise ValueError("no cell is above 1 per cent: give booleans, or per cent up to 100")
        handle = _core.occupancy_grid(cells, resolution, free, occupied)
        super().__init__(handle, f"{cells.shape[0]} by {cells.shape[1]} cells", **placement)


def handles_of(shapes: Shape | Iterable[Shape]) -> list[_core.Object]:
    listed = list(shapes) if isinstance(shapes, Iterable) else [shapes]
    for shape in listed:
        if not isinstance(shape, Shape):
            raise ValueError(f"{shape!r} is no Shape")
    return [shape._handle for shape in listed]


def shape_from_file(
    kind: type[AnyShape], handle: _core.Object, name: str, notes: list[str]
) -> AnyShape:
    shape = kind.__new__(kind)
    Shape.__init__(shape, handle, name=name)
    shape.notes = notes
    return shape
