"""Robots: trees of links, their trajectories, and the pairs that may touch."""

from __future__ import annotations

import copy
import enum
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._bodies import RigidMotion
from ._messages import fields_of, seconds_of
from ._results import Floats, Packed
from ._shapes import Shape, handles_of


class JointType(str, enum.Enum):
    """As in URDF. The words themselves are taken too."""

    FIXED = "fixed"
    REVOLUTE = "revolute"
    CONTINUOUS = "continuous"
    PRISMATIC = "prismatic"


class Mimic(NamedTuple):
    """A joint's position is multiplier * the position of `joint` + offset."""

    joint: str
    multiplier: float = 1.0
    offset: float = 0.0


@dataclass(frozen=True, eq=False)
class Joint:
    """How a link moves against its parent, as in URDF. `origin` is a 4 by 4 matrix.

    No query checks a trajectory against the limits or the velocity.
    """

    name: str = ""
    type: JointType | str = JointType.FIXED
    origin: ArrayLike = field(default_factory=lambda: np.eye(4))
    axis: ArrayLike = (0.0, 0.0, 1.0)
    limits: tuple[float, float] = (-math.inf, math.inf)
    max_velocity: float = math.inf
    mimic: Mimic | None = None


@dataclass(frozen=True, eq=False)
class Link:
    """A rigid part with the joint that carries it. The root has no parent.

    Its shapes are posed in its frame. Any `padded_shapes` meet the obstacles in their place.
    """

    name: str
    parent: str = ""
    joint: Joint = field(default_factory=Joint)
    shapes: Sequence[Shape] = ()
    padded_shapes: Sequence[Shape] = ()


def _pack_link(link: Link) -> Packed:
    joint = link.joint
    kind = list(JointType).index(JointType(joint.type))
    motion = (joint.origin, joint.axis, joint.limits, joint.max_velocity, joint.mimic)
    shapes = (handles_of(link.shapes), handles_of(link.padded_shapes))
    return (link.name, link.parent, (joint.name, kind, *motion), *shapes)


def _unpack_link(packed: Packed) -> Link:
    name, parent, (joint_name, kind, origin, axis, limits, speed, mimic), shapes, padded = packed
    joint = Joint(
        joint_name, list(JointType)[kind], origin, axis, limits, speed, mimic and Mimic(*mimic)
    )
    return Link(name, parent, joint, tuple(map(Shape, shapes)), tuple(map(Shape, padded)))


class Robot:
    """A tree of links, the root first and every other after its parent. It is immutable.

    A robot that was read has what a person should know about its file in `notes`.
    """

    def __init__(self, links: Iterable[Link] | _core.Robot) -> None:
        if not isinstance(links, _core.Robot):
            links = _core.Robot([_pack_link(link) for link in links])
        self._handle = links
        self.notes: list[str] = []

    @property
    def links(self) -> list[Link]:
        """All links, in order."""
        return [_unpack_link(packed) for packed in self._handle.links()]

    @property
    def joint_names(self) -> list[str]:
        """The joints that a state must give, which are neither fixed nor mimic."""
        return self._handle.joint_names()

    def link(self, name: str) -> Link:
        """The link of that name."""
        for link in self.links:
            if link.name == name:
                return link
        raise ValueError(f"the robot has no link {name!r}")

    def joint(self, name: str) -> Joint:
        """The joint of that name."""
        for link in self.links[1:]:
            if link.joint.name == name:
                return link.joint
        raise ValueError(f"the robot has no joint {name!r}")

    def default_state(self) -> dict[str, float]:
        """Every joint at zero, or in the middle of its limits if they exclude zero."""
        return self._handle.default_state()

    def with_link(self, link: Link) -> Robot:
        """This robot with one more link."""
        return Robot(self._handle.with_link(_pack_link(link)))

    def with_attached(self, name: str, link: str, shapes: Shape | Iterable[Shape]) -> Robot:
        """This robot holding an object: a new link `name`, fixed to `link` and in its frame."""
        return Robot(self._handle.with_attached(name, link, handles_of(shapes)))

    def __repr__(self) -> str:
        return f"<Robot of {len(self._handle.links())} links, with the joints {self.joint_names}>"


class AllowedCollisions:
    """The pairs that may touch, which a query leaves out: two links, or a link and an obstacle."""

    def __init__(self, pairs: Iterable[tuple[str, str | Shape]] = ()) -> None:
        self._handle = _core.AllowedCollisions()
        # The handle knows obstacles by their addresses, which no later shape may get.
        self._obstacles: set[_core.Object] = set()
        for link, other in pairs:
            self.allow(link, other)

    def allow(self, link: str, other: str | Shape) -> None:
        """Lets a link touch another link, or this very shape."""
        if isinstance(other, Shape):
            self._obstacles.add(other._handle)
            self._handle.allow_object(link, other._handle)
        else:
            self._handle.allow_link(link, other)

    def allows(self, link: str, other: str | Shape) -> bool:
        """Whether the two may touch."""
        if isinstance(other, Shape):
            return self._handle.allows_object(link, other._handle)
        return (min(link, other), max(link, other)) in self.link_pairs

    @property
    def link_pairs(self) -> set[tuple[str, str]]:
        """The pairs of links, each with its names in order."""
        return self._handle.link_pairs()

    def __repr__(self) -> str:
        return f"<AllowedCollisions of {len(self.link_pairs)} pairs of links>"


class JointPoint(NamedTuple):
    """One point of a JointTrajectory. Velocities and accelerations may be empty."""

    time: float
    positions: ArrayLike
    velocities: ArrayLike = ()
    accelerations: ArrayLike = ()


@dataclass(eq=False)
class JointTrajectory:
    """The content of a trajectory_msgs/JointTrajectory message."""

    joint_names: Sequence[str]
    points: Sequence[JointPoint]

    @staticmethod
    def from_arrays(
        joint_names: Sequence[str],
        times: ArrayLike,
        positions: ArrayLike,
        velocities: ArrayLike | None = None,
        accelerations: ArrayLike | None = None,
    ) -> JointTrajectory:
        """From arrays with a row for each time and a column for each joint."""
        instants = _core.numbers(times)
        shape = (instants.size, len(joint_names))
        tables = []
        for given in (positions, velocities, accelerations):
            table = np.empty((instants.size, 0)) if given is None else _core.numbers(given).copy()
            if given is not None and table.shape != shape:
                raise ValueError(f"expected an array of the shape {shape}, not {table.shape}")
            tables.append(table)
        rows = zip(instants.ravel().tolist(), *tables)
        return JointTrajectory(list(joint_names), [JointPoint(*row) for row in rows])

    @staticmethod
    def from_ros(message: Any) -> JointTrajectory:
        """From a JointTrajectory message, a RobotTrajectory or a FollowJointTrajectory goal."""
        fields = fields_of(message)
        for name in ("multi_dof_joint_trajectory", "multi_dof_trajectory"):
            if len(fields_of(fields.get(name, {})).get("points", ())) > 0:
                raise ValueError(
                    f"the message's {name} moves the base: read that with from_ros(), and give "
                    "its motion to RobotMotion.with_root() on the joints' trajectory alone"
                )
        if "trajectory_start" in fields:
            raise ValueError("the message has a start state too; give one of its trajectories")
        for name in ("joint_trajectory", "trajectory"):
            if name in fields:
                return JointTrajectory.from_ros(fields[name])
        try:
            points = [
                JointPoint(
                    seconds_of(point["time_from_start"]),
                    point["positions"],
                    point.get("velocities", ()),
                    point.get("accelerations", ()),
                )
                for point in map(fields_of, fields["points"])
            ]
            return JointTrajectory(list(fields["joint_names"]), points)
        except KeyError as missing:
            raise ValueError(f"this is no joint trajectory: it lacks {missing}") from None

    def __repr__(self) -> str:
        return f"<JointTrajectory of {len(self.points)} points for {list(self.joint_names)}>"


class RobotMotion:
    """A robot that follows a trajectory as ROS's joint_trajectory_controller does.

    `trajectory` is a JointTrajectory or a ROS message. Between two points a joint is linear in
    time, cubic with velocities, and quintic with accelerations too. The joints that it does not
    name stay as in `state`. Without a trajectory the robot is at rest.
    """

    def __init__(
        self, robot: Robot, trajectory: Any = None, state: Mapping[str, float] | None = None
    ) -> None:
        if trajectory is None:
            trajectory = JointTrajectory([], [JointPoint(0.0, ())])
        elif not isinstance(trajectory, JointTrajectory):
            trajectory = JointTrajectory.from_ros(trajectory)
        names = list(trajectory.joint_names)
        points = [JointPoint(*point) for point in trajectory.points]
        self.robot = robot
        self._handle = _core.RobotMotion(robot._handle, names, points, dict(state or {}))

    def with_root(self, root: RigidMotion) -> RobotMotion:
        """The same joint motion on a root link that follows `root`: a mobile base, or a mount."""
        if not isinstance(root, RigidMotion):
            raise ValueError(f"a root follows a RigidMotion, not {root!r}")
        other = copy.copy(self)
        other._handle = self._handle.with_root(root._handle)
        return other

    @property
    def domain(self) -> tuple[float, float]:
        """The first and the last time."""
        return self._handle.domain()

    def state(self, t: float) -> dict[str, float]:
        """The joints' positions at time t."""
        return self._handle.state(t)

    def link_pose(self, link: str, t: float) -> Floats:
        """The 4 by 4 pose of a link in the world at time t."""
        return self._handle.link_pose(link, t)

    def link_point(self, link: str, point: ArrayLike = (0.0, 0.0, 0.0)) -> _core.Curve:
        """The curve that a point, given in the link's frame, traces in the world."""
        return self._handle.link_point(link, point)

    def __repr__(self) -> str:
        return f"<RobotMotion on {list(self.domain)} of {self.robot!r}>"
