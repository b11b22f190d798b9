"""The picture of a check. Everything in it comes from the queries, so it suits every obstacle."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ._bodies import SweptBody
from ._candidates import Candidates
from ._core import Curve
from ._queries import One, Other, all_violations, check_clearance, closest_approach
from ._results import Approach, Floats, Violations
from ._robots import RobotMotion
from ._svg import Panel, Range, Svg
from ._vehicles import Vehicle
from ._world import World

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._options import Options

_BLUE, _RED, _GREY = "#2166ac", "#d62728", "#9aa0a6"
_COLUMNS, _ROWS = 100, 70
_SAMPLES = 400
_TIME_SLICES = 120

# A point of what moves, at an array of times.
Trace = Callable[[Any], Floats]


@dataclass(eq=False, repr=False)
class Plot:
    """An SVG picture, which a notebook shows, and the results that it is drawn from."""

    svg: str
    violations: Violations
    closest: Approach

    def save(self, file: str | os.PathLike[str]) -> None:
        """Writes the SVG file."""
        with open(file, "w", encoding="utf-8") as out:
            out.write(self.svg)

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return f"<Plot of a check with {self.violations.verdict!r}>"


def _traces_of(subject: Any) -> tuple[Range, list[Trace]]:
    """The subject's times, and the points that stand for it. They wait outside those times."""
    if isinstance(subject, Curve):
        curve = subject
        return curve.domain, [lambda t: curve.point(np.clip(t, *curve.domain))]
    if isinstance(subject, SweptBody):
        return _traces_of(subject.motion.path)
    if isinstance(subject, Vehicle):
        (start, end), [trace] = _traces_of(subject.path)
        offset = subject.time_offset
        return (start + offset, end + offset), [lambda t: trace(np.subtract(t, offset))]
    if isinstance(subject, RobotMotion):

        def origin_of(link: str) -> Trace:
            return lambda times: np.array(
                [subject.link_pose(link, t)[:3, 3] for t in np.clip(times, *subject.domain)]
            )

        return subject.domain, [origin_of(link.name) for link in subject.robot.links if link.shapes]
    raise ValueError(f"a plot is of one curve, body, robot or vehicle, not of {subject!r}")


class _Drawing:
    def __init__(self, path: Any, world: Any, margin: float, radius: float, options: Any) -> None:
        domain, self.traces = _traces_of(path)
        if isinstance(world, (Vehicle, SweptBody, RobotMotion)):
            times, more = _traces_of(world)
            domain = min(domain[0], times[0]), max(domain[1], times[1])
            self.traces += more
        elif not isinstance(world, World):
            world = World(world)
        self.path: One = path
        self.world, self.margin, self.radius, self.options = world, margin, radius, options
        self.violations = all_violations(self.path, world, margin, radius=radius, **options)
        self.closest = closest_approach(self.path, world, radius=radius, **options)
        window = options.get("window")
        self.domain: Range = domain if window is None else (window[0], window[1])

        self.lines = [trace(np.linspace(*self.domain, _SAMPLES)) for trace in self.traces]
        witness = self.closest.witness
        shown = np.vstack(self.lines + ([witness.point, witness.other_point] if witness else []))
        self.centre = (shown.max(axis=0) + shown.min(axis=0)) / 2
        self.extent = np.ptp(shown, axis=0) + 2 * (radius + margin)
        # Far from the origin, a smaller view would be lost in rounding.
        self.size = max(self.extent.max(), 1e-6, 1e-9 * abs(self.centre).max())
        self.svg = Svg(930, 590, self._title())

    def _title(self) -> str:
        title = f"{self.violations.verdict.value} at the margin {self.margin:g}"
        if witness := self.closest.witness:
            title += f"; least clearance {self.closest.lower:.6g} at t = {witness.t:.6g}"
            if witness.object and witness.object.name:
                title += f", to {witness.object.name}"
        return title

    def draw_view(self, left: float, axes: list[int], title: str) -> None:
        """`axes` are those of the world that point right, up and along the line of sight."""
        seen = axes[:2]
        cell = max((self.extent[seen] + 0.25 * self.size) / (_COLUMNS, _ROWS))
        x, y = (self.centre[seen] + np.outer((-0.5, 0.5), (_COLUMNS * cell, _ROWS * cell))).T
        panel = Panel(left, 58, 4 * _COLUMNS, 4 * _ROWS, (x[0], x[1]), (y[0], y[1]))
        if isinstance(self.world, World):
            self._draw_obstacles(panel, axes, cell)
        for trace, line in zip(self.traces, self.lines):
            self.svg.line(panel, line[:, seen], _BLUE, 1.6)
            self.svg.line(panel, line[:1, seen], _BLUE, 7)
            for stretch in self.violations.stretches:
                share = np.ptp(stretch.span) / (np.ptp(self.domain) or 1)
                part = trace(np.linspace(*stretch.span, 2 + int(share * _SAMPLES)))
                self.svg.line(panel, part[:, seen], _RED, 3.5)
        if witness := self.closest.witness:
            gap = np.array([witness.point, witness.other_point])
            self.svg.line(panel, gap[:, seen], "#000", 1.2)
        self.svg.frame(panel, title, "xyz"[axes[0]], "xyz"[axes[1]])

    def _draw_obstacles(self, panel: Panel, axes: list[int], cell: float) -> None:
        """Shades a cell if its line of sight meets an obstacle near the depth of the path."""
        centres = (np.indices((_ROWS, _COLUMNS))[::-1].reshape(2, -1).T + 0.5) * cell
        centres += (panel.x[0], panel.y[0])
        points = np.vstack(self.lines)[:: 2 * len(self.lines)]
        nearest = np.square(centres[:, None] - points[:, axes[:2]]).sum(axis=2).argmin(axis=1)
        # The cut is thick enough to hold the closest obstacle.
        closest = 1.01 * self.closest.upper if self.closest.witness else 0
        reach = self.radius + max(self.margin, closest, 0.01 * self.size)
        sights = np.empty((len(centres), 2, 3))
        sights[:, :, axes[:2]] = centres[:, None]
        sights[:, :, axes[2]] = points[nearest, axes[2], None] + (-reach, reach)
        keys = self.options.keys() & {"unknown_space", "solid_meshes"}
        kept = {key: self.options[key] for key in keys}
        checks = check_clearance(
            Candidates(sights), self.world, radius=cell / 2, tolerance=cell / 10, **kept
        )
        for row, clear in enumerate(checks.clear.reshape(_ROWS, _COLUMNS)):
            runs = np.flatnonzero(np.diff(np.pad(clear, 1, constant_values=True)))
            y = panel.y[0] + row * cell
            for first, last in panel.x[0] + cell * runs.reshape(-1, 2):
                self.svg.rectangle(panel, (first, last), (y, y + cell), _GREY)

    def draw_clearance(self) -> None:
        """Each step of the line is a proven lower bound over its slice of time."""
        start, end = self.domain
        ends = np.linspace(start, end, _TIME_SLICES + 1)
        options = {**self.options, "radius": self.radius, "tolerance": 1e-4 * self.size}
        least = np.empty(_TIME_SLICES)
        for i in range(_TIME_SLICES):
            options["window"] = ends[i], ends[i + 1]
            least[i] = closest_approach(self.path, self.world, **options).lower
        finite = least[np.isfinite(least)]
        heights = finite.min(initial=0), 1.1 * finite.max(initial=self.margin + 0.01 * self.size)
        times = (start, end) if end > start else (start - 1, start + 1)
        panel = Panel(56, 402, 852, 140, times, heights)
        for stretch in self.violations.stretches:
            self.svg.rectangle(panel, stretch.span, heights, "#f7d0d0")
        self.svg.line(panel, np.array([[t, self.margin] for t in times]), _RED, 1)
        steps = [np.repeat(ends, 2)[1:-1], np.repeat(np.clip(least, *heights), 2)]
        self.svg.line(panel, np.column_stack(steps), _BLUE, 1.6)
        self.svg.frame(panel, "Clearance, as a lower bound", "t", "")


def plot(
    path: One, world: Other, margin: float = 0, *, radius: float = 0, **options: Unpack[Options]
) -> Plot:
    """Checks a path, and draws it from above and from the side, with its clearance over time.

    The arguments are those of all_violations(). Red is what lies within the margin, and grey an
    obstacle in line with the path. Bodies and links are drawn as the paths of their origins.
    """
    drawing = _Drawing(path, world, margin, radius, options)
    longer = int(drawing.extent[1] > drawing.extent[0])
    drawing.draw_view(56, [0, 1, 2], "From above")
    drawing.draw_view(508, [longer, 2, 1 - longer], "From the side")
    drawing.draw_clearance()
    return Plot(drawing.svg.finish(), drawing.violations, drawing.closest)
