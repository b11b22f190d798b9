"""Positions and rotations, in the forms that Python's users have them."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._results import Floats

# A 3 by 3 matrix, a quaternion x, y, z, w, or a SciPy Rotation.
Rotation = Any


def rotation_matrix(rotation: Rotation) -> Floats:
    numbers = _core.numbers(rotation.as_quat() if hasattr(rotation, "as_quat") else rotation)
    if numbers.shape == (3, 3):
        if not np.linalg.det(numbers) > 0:
            raise ValueError("the matrix is no rotation")
        return numbers
    if numbers.shape != (4,):
        raise ValueError(
            "a rotation is a 3 by 3 matrix or a quaternion x, y, z, w, "
            f"but the array has the shape {numbers.shape}"
        )
    length = np.linalg.norm(numbers)
    if not 0 < length < np.inf:
        raise ValueError("a quaternion must be finite, and not of zero length")
    x, y, z, w = numbers / length
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return np.asarray(np.eye(3) + 2 * w * cross + 2 * cross @ cross)


def pose_matrix(position: ArrayLike | None, rotation: Rotation | None) -> Floats:
    """The 4 by 4 matrix that rotates about the origin, and then moves that to `position`."""
    pose = np.eye(4)
    if position is not None:
        pose[:3, 3] = _core.point(position)
    if rotation is not None:
        pose[:3, :3] = rotation_matrix(rotation)
    return pose
