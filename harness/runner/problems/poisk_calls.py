"""Puts calls to a Python problem's functions, and checks the shape of their answers."""

from __future__ import annotations

import math
import struct
import sys
from typing import Any, Callable

ANSWER = 18
HEADER = struct.Struct("<II")

# Takes the whole frame of a request, and gives the whole frame of its answer.
Handler = Callable[[bytes], bytes]


class WrongShape(Exception):
    pass


def shown(value: Any) -> str:
    """Names a value by its type and size."""
    if getattr(value, "shape", ()):
        return f"an array of shape {value.shape}"
    size = f" of length {len(value)}" if isinstance(value, (list, tuple)) else ""
    return "None" if value is None else f"a {type(value).__name__}{size}"


def as_number(name: str, f: Any) -> float:
    number = f.item() if getattr(f, "size", None) == 1 else f
    if hasattr(number, "__float__") and not hasattr(number, "__len__") and not isinstance(number, complex):
        return float(number)
    raise WrongShape(f"{name} must give a number as its value f, but gave {shown(f)}")


def as_vector(name: str, g: Any, n: int) -> list[float]:
    """Takes a row or a column too."""
    entries = g.reshape(-1).tolist() if getattr(g, "shape", None) in [(n, 1), (1, n)] else g
    try:
        if len(entries) == n and not isinstance(entries, (dict, set)):
            return [as_number(name, entry) for entry in entries]
    except (TypeError, WrongShape):
        pass
    raise WrongShape(f"{name} must give a subgradient g of {n} numbers, but gave {shown(g)}")


def as_pair(name: str, answer: Any, n: int) -> tuple[float, list[float]]:
    if isinstance(answer, dict) and answer.keys() == {"f", "g"}:
        answer = answer["f"], answer["g"]
    if not isinstance(answer, (tuple, list)) or len(answer) != 2:
        raise WrongShape(f"{name} must give a pair (f, g), but gave {shown(answer)}")
    return as_number(name, answer[0]), as_vector(name, answer[1], n)


def point_reader(n: int) -> Callable[[bytes], Any]:
    """x is a NumPy array for a problem that has imported NumPy, and a list for any other."""
    numpy = sys.modules.get("numpy")
    if numpy is None:
        unpack = struct.Struct(f"<{n}d").unpack_from
        return lambda request: list(unpack(request, HEADER.size))
    from_buffer, double = numpy.frombuffer, numpy.dtype("<f8")
    return lambda request: from_buffer(request, double, n, HEADER.size).copy()


def value_handler(function: Callable[[Any], Any], n: int) -> Handler:
    read_point = point_reader(n)
    pack = struct.Struct("<IId").pack

    def handle(request: bytes) -> bytes:
        try:
            f = function(read_point(request))
        except OverflowError:
            f = math.inf
        return pack(ANSWER, 8, f if isinstance(f, float) else as_number("value", f))

    return handle


def pair_handler(name: str, function: Callable[..., Any], n: int) -> Handler:
    read_point = point_reader(n)
    pack_all, pack_start = struct.Struct(f"<II{1 + n}d").pack, struct.Struct("<IId").pack
    size, shape, takes_mu = 8 * (1 + n), (n,), name == "smoothed"
    numpy = sys.modules.get("numpy")
    array, double = (numpy.ndarray, numpy.dtype("<f8")) if numpy else (None, None)

    def handle(request: bytes) -> bytes:
        try:
            x = read_point(request)
            answer = function(x, *struct.unpack("<d", request[-8:])) if takes_mu else function(x)
        except OverflowError:
            # Python raises this where other languages give infinity.
            return pack_all(ANSWER, size, math.inf, *[math.nan] * n)
        # The usual answers take the quick way.
        if type(answer) is tuple and len(answer) == 2:
            f, g = answer
            try:
                if type(g) is array and g.dtype is double and g.shape == shape:
                    return pack_start(ANSWER, size, f) + g.tobytes()
                if type(g) is list:
                    return pack_all(ANSWER, size, f, *g)
            except (struct.error, TypeError):
                pass
        f, g = as_pair(name, answer, n)
        return pack_all(ANSWER, size, f, *g)

    return handle
