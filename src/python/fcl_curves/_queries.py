"""The questions about a curve, a body, a robot, two vehicles, or a batch of candidates."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Union, overload

import numpy as np

from . import _core
from ._bodies import SweptBody
from ._candidates import Candidates
from ._core import Curve
from ._results import (
    VERDICTS,
    Approach,
    Approaches,
    Checks,
    Clearance,
    FirstViolation,
    Floats,
    NoTruthValue,
    Packed,
    Verdict,
    Violations,
    approach_of,
    clearance_of,
    first_violation_of,
    violations_of,
)
from ._robots import RobotMotion
from ._vehicles import Vehicle, pack_vehicle
from ._world import Obstacles, robot_world_handle, world_handle

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._options import Options

One = Union[Curve, SweptBody, RobotMotion, Vehicle]
Many = Union[Candidates, Floats, Sequence[Curve], Sequence[SweptBody]]
Other = Union[Obstacles, SweptBody, RobotMotion, Vehicle]

# The order is that of Question in answers.h.
_CLOSEST, _CLEARANCE, _FIRST, _ALL = range(4)
_UNPACK: tuple[Callable[[Packed], Any], ...] = (
    approach_of,
    clearance_of,
    first_violation_of,
    violations_of,
)


def _refuse_radius(radius: float) -> None:
    if radius != 0:
        raise ValueError("only a curve takes a radius here: a vehicle, body or robot has its size")


def _ask_many(
    question: int, paths: Any, obstacles: Any, radius: float, margin: float, options: Any
) -> _core.AnswerList:
    world = world_handle(obstacles, prepare=True)
    if isinstance(paths, (list, tuple)) and all(isinstance(path, Curve) for path in paths):
        return _core.ask_curves(question, paths, radius, world, margin, options)
    if isinstance(paths, (list, tuple)) and all(isinstance(path, SweptBody) for path in paths):
        _refuse_radius(radius)
        return _core.ask_objects(question, [path._object for path in paths], world, margin, options)
    if not isinstance(paths, Candidates):
        if not isinstance(paths, (list, tuple)) and np.ndim(paths) == 0:
            raise ValueError(f"a query is about a curve, a body, a robot or a batch, not {paths!r}")
        paths = Candidates(paths)
    return _core.ask_array(question, paths._handle, radius, world, margin, options)


def _ask(question: int, path: Any, other: Any, radius: float, margin: float, options: Any) -> Any:
    unpack = _UNPACK[question]
    if isinstance(path, Curve):
        return unpack(_core.ask_curve(question, path, radius, world_handle(other), margin, options))
    if isinstance(path, (SweptBody, RobotMotion)):
        _refuse_radius(radius)
        if isinstance(other, (SweptBody, RobotMotion)):
            return unpack(_core.ask_robots(question, path._handle, other._handle, margin, options))
        if isinstance(path, SweptBody):
            world = world_handle(other)
            return unpack(_core.ask_object(question, path._object, world, margin, options))
        world = robot_world_handle(other)
        return unpack(_core.ask_robot(question, path._handle, world, margin, options))
    if isinstance(path, Vehicle):
        _refuse_radius(radius)
        pair = pack_vehicle(path), pack_vehicle(other)
        return unpack(_core.ask_vehicles(question, *pair, margin, options))
    answers = _ask_many(question, path, other, radius, margin, options)
    return Approaches(answers, unpack) if question == _CLOSEST else Checks(answers, unpack)


@overload
def closest_approach(
    path: One, world: Other, *, radius: float = 0, **options: Unpack[Options]
) -> Approach: ...
@overload
def closest_approach(
    path: Many, world: Other, *, radius: float = 0, **options: Unpack[Options]
) -> Approaches: ...


def closest_approach(
    path: Any, world: Other, *, radius: float = 0, **options: Unpack[Options]
) -> Any:
    """How close does the path come to the obstacles, where and when?

    `path` is a curve, with a ball of `radius` on it, a SweptBody or a RobotMotion. `world` is a
    World, or for one query any shapes. Two Vehicles, or two bodies or robots, are compared at equal
    times. Candidates, a list of curves or bodies, or an array of Bezier curves' control points give
    a batch of results, on all cores. The class Options lists the other keywords.
    """
    return _ask(_CLOSEST, path, world, radius, 0.0, options)


@overload
def check_clearance(
    path: One, world: Other, margin: float = 0, *, radius: float = 0, **options: Unpack[Options]
) -> Clearance: ...
@overload
def check_clearance(
    path: Many, world: Other, margin: float = 0, *, radius: float = 0, **options: Unpack[Options]
) -> Checks[Clearance]: ...


def check_clearance(
    path: Any, world: Other, margin: float = 0, *, radius: float = 0, **options: Unpack[Options]
) -> Any:
    """Does the path keep the margin? The other arguments are as for closest_approach()."""
    return _ask(_CLEARANCE, path, world, radius, margin, options)


@overload
def first_violation(
    path: One, world: Other, margin: float = 0, *, radius: float = 0, **options: Unpack[Options]
) -> FirstViolation: ...
@overload
def first_violation(
    path: Many, world: Other, margin: float = 0, *, radius: float = 0, **options: Unpack[Options]
) -> Checks[FirstViolation]: ...


def first_violation(
    path: Any, world: Other, margin: float = 0, *, radius: float = 0, **options: Unpack[Options]
) -> Any:
    """When does the clearance first fall to the margin? Else as for closest_approach()."""
    return _ask(_FIRST, path, world, radius, margin, options)


@overload
def all_violations(
    path: One, world: Other, margin: float = 0, *, radius: float = 0, **options: Unpack[Options]
) -> Violations: ...
@overload
def all_violations(
    path: Many, world: Other, margin: float = 0, *, radius: float = 0, **options: Unpack[Options]
) -> Checks[Violations]: ...


def all_violations(
    path: Any, world: Other, margin: float = 0, *, radius: float = 0, **options: Unpack[Options]
) -> Any:
    """Which stretches lie within the margin? The other arguments are as for closest_approach()."""
    return _ask(_ALL, path, world, radius, margin, options)


@dataclass(eq=False)
class DistanceGradient(NoTruthValue):
    """The signed distance, and its derivative by each control point, one in each row."""

    approach: Approach
    gradient: Floats


def distance_gradient(
    path: Curve, world: Obstacles, *, radius: float = 0, **options: Unpack[Options]
) -> DistanceGradient:
    """Which way should an optimiser push the control points of a Bezier or a BSpline?

    Where several places are equally close, this is the gradient at one of them.
    """
    approach, gradient = _core.distance_gradient(path, radius, world_handle(world), options)
    return DistanceGradient(approach_of(approach), gradient)


@dataclass
class RobotReport(NoTruthValue):
    """The verdict on a robot's trajectory, its least clearance, and how far it is proven clear."""

    verdict: Verdict
    closest: Approach
    first: FirstViolation


def check_robot(
    motion: RobotMotion, world: Obstacles, margin: float = 0, **options: Unpack[Options]
) -> RobotReport:
    """Validates a robot's trajectory in one call, against the obstacles and against itself."""
    handle = robot_world_handle(world)
    verdict, closest, first = _core.check_robot(motion._handle, handle, margin, options)
    return RobotReport(VERDICTS[verdict], approach_of(closest), first_violation_of(first))


def closest_approach_by_link(
    motion: RobotMotion, world: Obstacles, **options: Unpack[Options]
) -> dict[str, Approach]:
    """The closest approach of each link that has shapes. The budget applies to each."""
    by_link = _core.closest_approach_by_link(motion._handle, robot_world_handle(world), options)
    return {link: approach_of(packed) for link, packed in by_link.items()}
