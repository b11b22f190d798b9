"""Sets of obstacles: scenes as files give them, and the World that is prepared for queries."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Union

from . import _core
from ._shapes import Shape


@dataclass(eq=False)
class Scene:
    """A MoveIt planning scene. A World takes it for paths, and place_robot() for a robot.

    `objects` has one Shape for each shape of the file, under its object's name.
    """

    objects: tuple[Shape, ...]
    notes: list[str]
    frames: frozenset[str]
    attached_objects: tuple[str, ...]
    _needs_placing: bool = field(repr=False)  # It pads or moves the robot, or names a frame.
    _handle: _core.Scene = field(repr=False)


Obstacles = Union[Shape, Scene, "World", Iterable["Obstacles"]]


def _shapes_in(obstacles: Obstacles, scenes: set[Scene]) -> Iterator[Shape]:
    if isinstance(obstacles, Shape):
        yield obstacles
    elif isinstance(obstacles, Scene):
        scenes.add(obstacles)
        yield from obstacles.objects
    elif isinstance(obstacles, Iterable) and not isinstance(obstacles, (str, bytes)):
        if isinstance(obstacles, World):
            scenes |= obstacles._scenes
        for part in obstacles:
            yield from _shapes_in(part, scenes)
    else:
        raise ValueError(f"an obstacle is a Shape or a Scene, not {obstacles!r}")


def _handles_of(obstacles: Obstacles, scenes: set[Scene]) -> list[tuple[_core.Object, Shape]]:
    return list({shape._handle: shape for shape in _shapes_in(obstacles, scenes)}.items())


def _require_standing_alone(scenes: set[Scene]) -> None:
    if len(scenes) > 1:
        raise ValueError(
            "one scene may move or change the objects of another: let place_robot() apply them in "
            "order, or give their `objects` to set them side by side"
        )
    for scene in scenes:
        if scene.attached_objects:
            raise ValueError(
                f"the scene's object {scene.attached_objects[0]!r} is attached to a link, "
                "so only place_robot() can place it"
            )
        if len(scene.frames) > 1:
            raise ValueError(f"nothing relates the frames {sorted(scene.frames)} to each other")


class World:
    """Obstacles that are prepared for many queries, which then cost only what is near the motion.

    It takes shapes, a scene, and lists of them. Threads may share it, and may change it while
    others ask: a query sees the world as it was when the query began.
    """

    def __init__(self, obstacles: Obstacles = ()) -> None:
        self._scenes: set[Scene] = set()
        shapes = _handles_of(obstacles, self._scenes)
        _require_standing_alone(self._scenes)
        self._handle = _core.World(shapes, True)

    def add(self, obstacles: Obstacles) -> None:
        """Adds obstacles. A few cost little, however large the world."""
        self.replace((), obstacles)

    def remove(self, obstacles: Obstacles) -> None:
        """Takes these very shapes out. Those that are not in the world are ignored."""
        self.replace(obstacles, ())

    def replace(self, old: Obstacles, new: Obstacles) -> None:
        """Does both in one step, as for a shape that has moved. No query sees the state between."""
        old_scenes: set[Scene] = set()
        removed = _handles_of(old, old_scenes)
        scenes = self._scenes - old_scenes
        added = _handles_of(new, scenes)
        _require_standing_alone(scenes)
        kept = {handle for handle, _ in added}
        self._handle.change(added, [pair for pair in removed if pair[0] not in kept])
        self._scenes = scenes

    def __iter__(self) -> Iterator[Shape]:
        return iter(self._handle.shapes())

    def __len__(self) -> int:
        return len(self._handle.shapes())

    def __copy__(self) -> World:
        return World(self)

    def __repr__(self) -> str:
        shapes = self._handle.shapes()
        more = [f"and {len(shapes) - 4} more"] if len(shapes) > 4 else []
        return f"World([{', '.join([repr(shape) for shape in shapes[:4]] + more)}])"


def world_handle(obstacles: Obstacles, prepare: bool = False) -> _core.World:
    if isinstance(obstacles, World):
        return obstacles._handle
    scenes: set[Scene] = set()
    shapes = _handles_of(obstacles, scenes)
    _require_standing_alone(scenes)
    return _core.World(shapes, prepare)


def robot_world_handle(obstacles: Obstacles) -> _core.World:
    world = obstacles if isinstance(obstacles, World) else World(obstacles)
    if any(scene._needs_placing for scene in world._scenes):
        raise ValueError(
            "the scene pads or moves the robot, or names a frame: let place_robot() apply it, or "
            "give its `objects` to take them as they are"
        )
    return world._handle
