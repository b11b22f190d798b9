"""The keywords that queries take."""

import enum
from typing import Literal, TypedDict

from ._robots import AllowedCollisions


class UnknownSpace(str, enum.Enum):
    """What a map's unknown cells, and the space outside it, count as. The words are taken too."""

    FREE = "free"
    OCCUPIED = "occupied"


class Options(TypedDict, total=False):
    """The options of the C++ queries, under the same names. One that does not apply is an error.

    tolerance: how tightly a distance is bracketed; 1e-6 by default.
    window: only these parameters or times are checked.
    budget: the bounds that one query may evaluate before it is undecided; 2,000,000 by default.
    unknown_space: "free" by default, or "occupied".
    signed_distance: an overlap has a negative distance, instead of zero. For curves.
    solid_meshes: what lies inside an obstacle's closed mesh is in contact.
    shortcuts, gjk_solver_type: False takes nearest points from this solver of FCL's.
    max_threads: for a batch; all cores by default.
    downwash: for vehicles; stretches their balls along z by this factor.
    allowed, self_collision, self_margin: for a robot; the pairs that may touch, whether links are
        checked against each other, and the margin between them.
    """

    tolerance: float
    window: tuple[float, float] | None
    budget: int
    unknown_space: UnknownSpace | Literal["free", "occupied"]
    signed_distance: bool
    solid_meshes: bool
    shortcuts: bool
    gjk_solver_type: Literal["libccd", "indep"]
    max_threads: int
    downwash: float
    allowed: AllowedCollisions | None
    self_collision: bool
    self_margin: float | None
