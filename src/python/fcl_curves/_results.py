"""What the queries return, and how each result is made from the extension module's tuple."""

from __future__ import annotations

import enum
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from . import _core

if TYPE_CHECKING:
    from ._shapes import Shape

Floats = NDArray[np.float64]
Packed = tuple[Any, ...]
Result = TypeVar("Result")


class NoTruthValue:
    """`if check_clearance(...)` would be true for a collision, so it raises instead."""

    __slots__ = ()

    def __bool__(self) -> NoReturn:
        raise TypeError(f"{self!r} is neither true nor false; compare a verdict with Verdict.CLEAR")


class Verdict(NoTruthValue, enum.Enum):
    """Whether the clearance is above the margin. Only CLEAR is a proof that it is."""

    CLEAR = "clear"
    VIOLATION = "violation"
    UNDECIDED = "undecided"

    def __repr__(self) -> str:
        return f"Verdict.{self.name}"


class Status(NoTruthValue, enum.Enum):
    """Whether a search ran to its end, or spent its budget."""

    DECIDED = "decided"
    UNDECIDED = "undecided"

    def __repr__(self) -> str:
        return f"Status.{self.name}"


VERDICTS = tuple(Verdict)
STATUSES = tuple(Status)


@dataclass(slots=True, repr=False)
class Witness:
    """A place on what moves, and the place on an obstacle that is nearest to it. World frame.

    `t` is the curve's parameter or the time, and `other_t` the obstacle's if that is a tube.
    `object` is the obstacle's Shape, and `primitive` its triangle, cell or point, or -1. On a robot
    `link` holds `point`, and `other_link` holds `other_point` if no obstacle does.
    """

    t: float
    _point: tuple[float, float, float]
    _other_point: tuple[float, float, float]
    _normal: tuple[float, float, float]
    object: Shape | None
    primitive: int
    other_t: float | None
    link: str | None
    other_link: str | None

    @property
    def point(self) -> Floats:
        """On the surface of what moves."""
        return np.array(self._point)

    @property
    def other_point(self) -> Floats:
        """On the obstacle's surface."""
        return np.array(self._other_point)

    @property
    def normal(self) -> Floats:
        """A unit vector towards the obstacle. Moving against it gains clearance."""
        return np.array(self._normal)

    def __repr__(self) -> str:
        point = ", ".join(f"{value:g}" for value in self._point)
        named = {"link": self.link, "other_link": self.other_link, "object": self.object}
        rest = "".join(f", {key}={value!r}" for key, value in named.items() if value is not None)
        return f"Witness(t={self.t:g}, point=({point}){rest})"


class Witnessed(NoTruthValue):
    """A result that may have a witness."""

    __slots__ = ()
    witness: Witness | None

    @property
    def link(self) -> str | None:
        """The robot's link that the witness lies on."""
        return self.witness.link if self.witness else None

    @property
    def other_link(self) -> str | None:
        """The link that it comes close to, unless that is an obstacle."""
        return self.witness.other_link if self.witness else None


@dataclass(slots=True)
class Approach(Witnessed):
    """lower <= the least distance <= upper, whatever the status. Infinite without obstacles."""

    lower: float
    upper: float
    status: Status
    witness: Witness | None
    work: int


@dataclass(slots=True)
class Clearance(Witnessed):
    """Whether a margin is kept. A violation has a witness."""

    verdict: Verdict
    witness: Witness | None
    work: int


@dataclass(slots=True)
class FirstViolation(Witnessed):
    """How far a margin is kept: every parameter before `t` is proven clear."""

    verdict: Verdict
    t: float
    witness: Witness | None
    work: int


@dataclass(slots=True)
class Stretch(Witnessed):
    """Parameters that are not proven clear. There is no witness if the budget ran out."""

    span: tuple[float, float]
    witness: Witness | None


@dataclass(slots=True)
class Violations(NoTruthValue):
    """Where a margin is not kept. Every parameter outside the stretches is proven clear."""

    verdict: Verdict
    status: Status
    stretches: list[Stretch]
    work: int


def approach_of(packed: Packed) -> Approach:
    _, status, lower, upper, work, witness, _ = packed
    return Approach(lower, upper, STATUSES[status], witness and Witness(*witness), work)


def clearance_of(packed: Packed) -> Clearance:
    verdict, _, _, _, work, witness, _ = packed
    return Clearance(VERDICTS[verdict], witness and Witness(*witness), work)


def first_violation_of(packed: Packed) -> FirstViolation:
    verdict, _, t, _, work, witness, _ = packed
    return FirstViolation(VERDICTS[verdict], t, witness and Witness(*witness), work)


def violations_of(packed: Packed) -> Violations:
    verdict, status, _, _, work, _, parts = packed
    stretches = [
        Stretch((start, end), witness and Witness(*witness))
        for _, _, start, end, _, witness, _ in parts
    ]
    return Violations(VERDICTS[verdict], STATUSES[status], stretches, work)


class Batch(NoTruthValue, Sequence[Result]):
    """One result for each candidate. Each is made when it is asked for."""

    def __init__(self, answers: _core.AnswerList, unpack: Callable[[Packed], Result]) -> None:
        self._answers = answers
        self._unpack = unpack
        self._table = answers.table()

    def __len__(self) -> int:
        return len(self._table)

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> list[Result]: ...

    def __getitem__(self, index: int | slice) -> Result | list[Result]:
        indices = range(len(self))
        if isinstance(index, slice):
            return [self[i] for i in indices[index]]
        return self._unpack(self._answers.item(indices[index]))

    def _rows_with(self, column: int, code: int) -> NDArray[np.bool_]:
        return np.asarray(self._table[:, column] == code)


class Approaches(Batch[Approach]):
    """The closest approach of each candidate."""

    @property
    def lower(self) -> Floats:
        """The lower bound of each distance."""
        return np.array(self._table[:, 2])

    @property
    def upper(self) -> Floats:
        """The upper bound of each distance."""
        return np.array(self._table[:, 3])

    @property
    def decided(self) -> NDArray[np.bool_]:
        """Where the bounds meet to within the tolerance."""
        return self._rows_with(1, STATUSES.index(Status.DECIDED))

    def __repr__(self) -> str:
        return f"<Approaches of {len(self)} candidates, lower={self.lower}>"


class Checks(Batch[Result]):
    """A result with a verdict for each candidate."""

    @property
    def clear(self) -> NDArray[np.bool_]:
        """Which candidates are proven clear."""
        return self._rows_with(0, VERDICTS.index(Verdict.CLEAR))

    @property
    def verdicts(self) -> list[Verdict]:
        """The verdict on each candidate."""
        return [VERDICTS[code] for code in self._table[:, 0].astype(int).tolist()]

    def __repr__(self) -> str:
        verdicts = self.verdicts
        counts = ", ".join(f"{verdicts.count(kind)} {kind.value}" for kind in Verdict)
        return f"<Checks of {len(self)} candidates: {counts}>"
