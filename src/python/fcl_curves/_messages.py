"""ROS messages by their fields, so that ROS 1, ROS 2, bag readers and dictionaries all work."""

import numbers
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np


def fields_of(message: Any) -> dict[str, Any]:
    """The fields of one level of a message."""
    if isinstance(message, Mapping):
        return dict(message)
    if hasattr(message, "get_fields_and_field_types"):
        names = list(message.get_fields_and_field_types())
    else:
        # A message's constants are in capitals.
        names = [name for name in dir(message) if name[0].islower()]
    values = {name: getattr(message, name) for name in names}
    return {name: value for name, value in values.items() if not callable(value)}


def plain_data(message: Any) -> Any:
    """A whole message as dictionaries, lists, text and numbers."""
    if isinstance(message, np.generic):
        return plain_data(message.item())
    if message is None or isinstance(message, (str, bool)):
        return message
    if isinstance(message, numbers.Real):
        return int(message) if isinstance(message, numbers.Integral) else float(message)
    has_fields = isinstance(message, Mapping) or hasattr(message, "_fields")
    if isinstance(message, Iterable) and not has_fields:
        return [plain_data(item) for item in message]
    return {name: plain_data(value) for name, value in fields_of(message).items()}


def seconds_of(duration: Any) -> float:
    """A duration of ROS 1 or ROS 2, or a number of seconds."""
    if isinstance(duration, numbers.Real):
        return float(duration)
    fields = fields_of(duration)
    for whole, part in (("sec", "nanosec"), ("secs", "nsecs"), ("sec", "nsec")):
        if whole in fields and part in fields:
            return float(fields[whole] + fields[part] / 1e9)
    raise ValueError(f"{duration!r} is no duration: it lacks sec and nanosec, or secs and nsecs")
