"""Between Python's values and the server's."""

from __future__ import annotations

import re
from typing import Any, Mapping

import numpy as np
import numpy.typing as npt


def plain(value: Any) -> Any:
    """With lists in place of tuples and arrays, as protobuf's JSON wants."""
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, Mapping):
        return {key: plain(part) for key, part in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(part) for part in value]
    return value


def points_of(points: npt.ArrayLike) -> list[dict[str, float]]:
    array = np.asarray(points, dtype=np.float64)
    if array.size and array.shape[-1:] != (3,):
        raise ValueError(f"points have 3 numbers each, but their shape is {array.shape}")
    return [dict(zip("xyz", point)) for point in array.reshape(-1, 3).tolist()]


def path_of(section: str, name: str) -> str:
    """The path of an entity, whatever is in its name."""
    if not re.fullmatch(r"\w+", name, re.ASCII):
        name = '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'
    return f"{section}.{name}"
