"""The file readers. Each takes any path object, and raises ReadError or reads the file in full."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypedDict, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._bodies import RigidMotion
from ._messages import plain_data
from ._results import Floats, Packed
from ._robots import AllowedCollisions, JointPoint, JointTrajectory, Robot
from ._shapes import Mesh, OccupancyGrid, OcTree, Placement, PointCloud, Shape, shape_from_file
from ._world import Scene, World

if TYPE_CHECKING:
    from typing_extensions import Unpack

File = Union[str, bytes, "os.PathLike[str]", "os.PathLike[bytes]"]


def _bytes_of(file: File) -> bytes:
    name = os.fsencode(file)
    if b"\0" in name:
        raise ValueError("a file's name cannot hold a null character")
    return name


def _folders_of(packages: Mapping[str, File] | None) -> dict[str, bytes]:
    return {name: _bytes_of(folder) for name, folder in (packages or {}).items()}


def read_map(file: File, point_radius: float = 0.0) -> Shape:
    """Reads an octomap (.bt, .ot), a grid (map_server's YAML) or a cloud (PCD, PLY).

    The shape is named after the file. `point_radius` makes each point of a cloud a ball.
    """
    kind, handle, notes = _core.read_map(_bytes_of(file), point_radius)
    kinds: dict[str, type[Shape]] = {"octomap": OcTree, "grid": OccupancyGrid, "cloud": PointCloud}
    return shape_from_file(kinds[kind], handle, os.fsdecode(file), notes)


def read_mesh(file: File, scale: ArrayLike = 1.0, **placement: Unpack[Placement]) -> Mesh:
    """Reads an STL, OBJ, PLY or DAE file, and scales it by one factor or by one for each axis."""
    factors = np.broadcast_to(_core.numbers(scale), (3,))
    vertices, triangles, notes = _core.read_mesh(_bytes_of(file), factors)
    placement.setdefault("name", os.fsdecode(file))
    mesh = Mesh(vertices, triangles, **placement)
    mesh.notes = notes
    return mesh


def _shapes_of(packed: list[Packed]) -> tuple[Shape, ...]:
    return tuple(Shape(handle, name=name) for handle, name, _ in packed)


def read_scene(file: File, packages: Mapping[str, File] | None = None) -> Scene:
    """Reads a MoveIt .scene file, or PlanningScene messages in YAML or JSON.

    `packages` has the folder of each package://NAME that is not found by itself.
    """
    read = _core.read_scene(_bytes_of(file), _folders_of(packages))
    handle, shapes, attached, changes_robot, notes = read
    frames = frozenset(frame for _, _, frame in shapes if frame)
    needs_placing = changes_robot or bool(frames)
    return Scene(_shapes_of(shapes), notes, frames, tuple(attached), needs_placing, handle)


class TrajectoryOptions(TypedDict, total=False):
    """What a file cannot say itself. Each is the fcl-curves program's option of the same name."""

    columns: str
    select: Mapping[str, str]
    interpolation: Literal["linear", "cubic"]
    speed: float | None
    frame: Literal["enu", "ned"] | None
    closed: bool


class Orientations(NamedTuple):
    """How a file turns its vehicle. What it does not have is empty. Quaternions are x, y, z, w."""

    parameters: Floats
    yaws: Floats
    quaternions: Floats
    yaw_polynomials: list[Floats]


@dataclass(eq=False)
class Trajectory:
    """One vehicle's path as it was read, with what a person should know about that in `notes`.

    `parameter` says what the curve's parameter is: "time", "waypoint", "arc_length" or "fraction".
    """

    id: str
    curve: _core.Curve
    parameter: str
    pieces: int
    description: str
    notes: list[str]
    frame_id: str
    orientations: Orientations = field(repr=False)
    _handle: _core.Trajectory = field(repr=False)

    def motion(self) -> RigidMotion:
        """How a body follows it: with the file's orientations, or else heading along the path.

        What was chosen or assumed is added to `notes`.
        """
        handle, notes = self._handle.motion()
        self.notes += [note for note in notes if note not in self.notes]
        return RigidMotion(handle)


def _pack_options(
    columns: str = "",
    select: Mapping[str, str] | None = None,
    interpolation: str = "linear",
    speed: float | None = None,
    frame: str | None = None,
    closed: bool = False,
) -> Packed:
    if interpolation not in ("linear", "cubic"):
        raise ValueError(f"interpolation must be 'linear' or 'cubic', not {interpolation!r}")
    if frame not in (None, "enu", "ned"):
        raise ValueError(f"frame must be 'enu' or 'ned', not {frame!r}")
    rows = {column: str(value) for column, value in (select or {}).items()}
    z_down = None if frame is None else frame == "ned"
    return columns, rows, interpolation == "cubic", speed, z_down, closed


def _trajectory_of(packed: Packed) -> Trajectory:
    name, curve, parameter, pieces, description, notes, frame_id, turns, handle = packed
    meaning = ("time", "waypoint", "arc_length", "fraction")[parameter]
    return Trajectory(
        name, curve, meaning, pieces, description, notes, frame_id, Orientations(*turns), handle
    )


def read_trajectories(file: File, **options: Unpack[TrajectoryOptions]) -> list[Trajectory]:
    """Reads polynomials, waypoints, control points or a path message: one for each vehicle."""
    read = _core.read_trajectories(_bytes_of(file), None, _pack_options(**options))
    return [_trajectory_of(packed) for packed in read]


def from_ros(message: Any, **options: Unpack[TrajectoryOptions]) -> Trajectory:
    """One vehicle's path from a ROS message, such as a Path or a MultiDOFJointTrajectory.

    It takes any object or dictionary with the message's fields, and reads it as it would a file.
    A message about a robot's joints goes to RobotMotion instead.
    """
    text = json.dumps(plain_data(message), ensure_ascii=False)
    read = _core.read_trajectories(b"the message", text, _pack_options(**options))
    if len(read) != 1:
        raise ValueError(f"the message has the paths of {len(read)} vehicles, not of one")
    return _trajectory_of(read[0])


def read_urdf(file: File, packages: Mapping[str, File] | None = None) -> Robot:
    """Reads a URDF's links, joints and collision elements. `packages` is as for read_scene()."""
    handle, notes = _core.read_urdf(_bytes_of(file), _folders_of(packages))
    robot = Robot(handle)
    robot.notes = notes
    return robot


def read_srdf(file: File, robot: Robot) -> AllowedCollisions:
    """Reads the pairs of links whose collisions an SRDF disables."""
    return AllowedCollisions(_core.read_srdf(_bytes_of(file), robot._handle).link_pairs())


def read_joint_trajectory(file: File, robot: Robot | None = None) -> JointTrajectory:
    """Reads a JointTrajectory in YAML or JSON or, given the robot, a table of its joints.

    Of a larger message only the joints' points are read, and not its start state.
    """
    names, points = _core.read_joint_trajectory(_bytes_of(file), robot._handle if robot else None)
    return JointTrajectory(names, [JointPoint(*point) for point in points])


@dataclass(eq=False)
class RobotScene:
    """A robot in planning scenes, as the queries take it. `world` is in the frame of its root."""

    robot: Robot
    state: dict[str, float]
    allowed: AllowedCollisions
    world: World
    notes: list[str]


def place_robot(
    robot: Robot,
    allowed: AllowedCollisions,
    scenes: Scene | Iterable[Scene],
    planning_frame: str | None = None,
) -> RobotScene:
    """Applies scenes in order by MoveIt's rules: attached objects, padding and allowed pairs."""
    handles = [scene._handle for scene in ([scenes] if isinstance(scenes, Scene) else scenes)]
    placed, state, pairs, packed, notes = _core.place_robot(
        robot._handle, allowed._handle, handles, planning_frame
    )
    shapes = _shapes_of(packed)
    all_allowed = AllowedCollisions()
    all_allowed._handle = pairs
    all_allowed._obstacles = allowed._obstacles | {shape._handle for shape in shapes}
    return RobotScene(Robot(placed), state, all_allowed, World(shapes), notes)
