"""Turns what a solver gives as a point into the bytes of its coordinates."""

from __future__ import annotations

import math
import os
import struct
import sys
from itertools import islice
from typing import Any

# A frame holds 1 MiB, and a smoothed call adds one number to the point.
MAX_COORDINATES = (1 << 17) - 1
# The referee charges this as an invalid call.
NOT_A_POINT = struct.pack("<d", math.nan)
# Release 0.1.0 took only flat sequences, and an audit of its contests must refuse what it refused.
IS_FLAT_ONLY = "POISK_FLAT_POINTS" in os.environ


def pack_numbers(numbers: list[Any]) -> bytes | None:
    try:
        return struct.pack(f"<{len(numbers)}d", *numbers) or None
    except (TypeError, OverflowError, struct.error):
        return None


def pack_flat(x: Any) -> bytes | None:
    try:
        return pack_numbers(list(islice(x, MAX_COORDINATES)))
    except TypeError:
        return None


def pack_vector(x: Any) -> bytes | None:
    """A flat sequence of numbers, a column or a row."""
    if isinstance(x, dict):
        return None
    try:
        is_matrix = len(getattr(x, "shape", ())) > 1
        items = list(islice(x.tolist() if is_matrix else x, MAX_COORDINATES))
        return pack_numbers(items) or pack_flat(items[0] if len(items) == 1 else [xi for (xi,) in items])
    except (TypeError, ValueError, AttributeError):
        return None


def pack_any(x: Any, n: int) -> bytes | None:
    """A vector, a number where there is one variable, or a result that has one of these as its `.x`."""
    for candidate in x, getattr(x, "x", None):
        packed = pack_vector(candidate) or (pack_numbers([candidate]) if n == 1 else None)
        if packed is not None:
            return packed
    return None


def describe(x: Any) -> str:
    """Such as "the type ndarray and the shape (2, 2)"."""
    kind = f"the type {type(x).__name__}"
    if hasattr(x, "shape"):
        return f"{kind} and the shape {x.shape}"
    if isinstance(x, (list, tuple)) and x:
        inner = ", ".join(dict.fromkeys(type(item).__name__ for item in x))
        return f"{kind} and the length {len(x)}, and holds {inner}"
    return f"{kind} and the length {len(x)}" if hasattr(type(x), "__len__") else kind


def pack_point(x: Any, n: int, name: str = "the point") -> tuple[bytes, str | None]:
    """The bytes to send and, if `x` is not a point, a note that says what it is."""
    if type(x).__name__ == "ndarray" and x.shape == (n,) and x.dtype.str == "<f8":
        return x.tobytes(), None
    packed = pack_flat(x) if IS_FLAT_ONLY else pack_any(x, n)
    if packed is not None:
        return packed, None
    print(f"poisk: {name} is {x!r:.200}", file=sys.stderr)
    return NOT_A_POINT, f"{name} has {describe(x)}; it must be a vector of {n} numbers"
