"""Vehicles, which are compared at equal times, so that their paths may cross."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _core
from ._bodies import SweptBody
from ._results import VERDICTS, Approach, NoTruthValue, Packed, Verdict, approach_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._options import Options


@dataclass(frozen=True)
class Vehicle:
    """A ball that follows a curve whose parameter is time, or a SweptBody.

    It is at the curve's parameter t at the common time t + time_offset. Before and after it hovers
    at the curve's ends, or else is absent.
    """

    path: _core.Curve | SweptBody
    radius: float = 0.0
    time_offset: float = 0.0
    hovers_before: bool = True
    hovers_after: bool = True


def pack_vehicle(vehicle: object) -> Packed:
    if not isinstance(vehicle, Vehicle):
        raise ValueError(f"a Vehicle is compared with a Vehicle, not with {vehicle!r}")
    if not isinstance(vehicle.path, SweptBody):
        path = _core.tube(vehicle.path, vehicle.radius)
    elif vehicle.radius == 0:
        path = vehicle.path._object
    else:
        raise ValueError("a vehicle that is a SweptBody takes no radius")
    return path, vehicle.time_offset, vehicle.hovers_before, vehicle.hovers_after


@dataclass
class Encounter(NoTruthValue):
    """Two vehicles by their indices, first < second, and their closest approach."""

    first: int
    second: int
    approach: Approach


@dataclass
class SwarmReport(NoTruthValue):
    """The closest pair, and every pair that is not proven to keep the margin, closest first."""

    verdict: Verdict
    closest: Encounter | None
    violations: list[Encounter]
    work: int


def check_swarm(
    vehicles: Iterable[Vehicle], margin: float = 0.0, **options: Unpack[Options]
) -> SwarmReport:
    """Checks all pairs of a swarm at equal times. The budget applies to each pair."""

    def encounter_of(packed: Packed) -> Encounter:
        return Encounter(packed[0], packed[1], approach_of(packed[2]))

    packed = [pack_vehicle(vehicle) for vehicle in vehicles]
    verdict, closest, violations, work = _core.check_swarm(packed, margin, options)
    encounters = [encounter_of(pair) for pair in violations]
    return SwarmReport(VERDICTS[verdict], closest and encounter_of(closest), encounters, work)
