"""Runs a Python solver in its own process: turns oracle calls into frames. Standard library only.

A solver may import Oracle, Budget and Context from `poisk` for its annotations.
"""

from __future__ import annotations

import importlib.util
import inspect
import json
import math
import os
import random
import struct
import sys
import traceback
from itertools import islice
from typing import Any, Callable, Iterable, NamedTuple, NoReturn

VALUE, SUBGRADIENT, EVALUATE, CONSTRAINT_VALUES, CONSTRAINTS, READY, DONE, FAILED, OUT_OF_MEMORY = range(1, 10)
MAX_DOUBLES = 1 << 17
HEADER = struct.Struct("<II")


class Budget(NamedTuple):
    nf: int
    ng: int
    nc: int
    seconds: float
    memoryMiB: int
    tolerance: float
    feasibility: float


class Context(NamedTuple):
    options: dict[str, Any]
    random: Callable[[], float]


class Bounds(NamedTuple):
    lower: list[float]
    upper: list[float]


class LinearRow(NamedTuple):
    a: list[float]
    b: float


class Channel:
    def __init__(self) -> None:
        self._input = open(3, "rb")
        self._output = open(4, "wb")

    def send(self, kind: int, payload: bytes = b"") -> None:
        self._output.write(HEADER.pack(kind, len(payload)) + payload)
        self._output.flush()

    def receive(self) -> bytes:
        header = self._input.read(HEADER.size)
        if len(header) < HEADER.size:
            os._exit(0)
        return self._input.read(HEADER.unpack(header)[1])

    def receive_doubles(self) -> list[float]:
        payload = self.receive()
        return list(struct.unpack(f"<{len(payload) // 8}d", payload))

    def conclude(self, kind: int, payload: bytes = b"") -> NoReturn:
        """Stays after its last word, for the harness to read this process's peak memory and end it."""
        self.send(kind, payload)
        self.receive()
        os._exit(0)


def pack_point(x: Iterable[float]) -> bytes:
    """Anything at all as a point, so that the referee alone judges it."""
    try:
        coordinates = list(islice(x, MAX_DOUBLES)) or [math.nan]
        return struct.pack(f"<{len(coordinates)}d", *coordinates)
    except (TypeError, OverflowError, struct.error):
        print(f"poisk: a point is a flat sequence of numbers, not {x!r:.200}", file=sys.stderr)
        return struct.pack("<d", math.nan)


class Oracle:
    def __init__(self, channel: Channel, sizes: list[float], hints: list[float], take: Callable[[int], list[float]]) -> None:
        self._channel = channel
        self.n, self.m, equalities, inequalities, bounded = map(int, sizes)
        self.radius, self.optimalValue = (None if math.isnan(hint) else hint for hint in hints)
        self.optimal_value: float | None = self.optimalValue
        self.bounds: Bounds | None = Bounds(take(self.n), take(self.n)) if bounded else None
        self.equalities: list[LinearRow] = [LinearRow(take(self.n), *take(1)) for _ in range(equalities)]
        self.inequalities: list[LinearRow] = [LinearRow(take(self.n), *take(1)) for _ in range(inequalities)]

    def _call(self, kind: int, x: Iterable[float]) -> list[float]:
        self._channel.send(kind, pack_point(x))
        return self._channel.receive_doubles()

    def value(self, x: Iterable[float]) -> float:
        return self._call(VALUE, x)[0]

    def subgradient(self, x: Iterable[float]) -> list[float]:
        return self._call(SUBGRADIENT, x)

    def evaluate(self, x: Iterable[float]) -> tuple[float, list[float]]:
        f, *g = self._call(EVALUATE, x)
        return f, g

    def constraint_values(self, x: Iterable[float]) -> list[float]:
        return self._call(CONSTRAINT_VALUES, x)

    constraintValues = constraint_values

    def constraints(self, x: Iterable[float]) -> list[tuple[float, list[float]]]:
        answer = self._call(CONSTRAINTS, x)
        return [(answer[at], answer[at + 1 : at + 1 + self.n]) for at in range(0, len(answer), self.n + 1)]


def load_solver(entry: str, seed: str) -> Callable[..., Any]:
    random.seed(int(seed[32:], 16))
    sys.modules["poisk"] = sys.modules[__name__]
    sys.path[0] = os.path.dirname(entry)
    name = os.path.splitext(os.path.basename(entry))[0]
    spec = importlib.util.spec_from_file_location(name, entry)
    assert spec is not None and spec.loader is not None
    module = importlib.util.module_from_spec(spec)
    sys.modules.setdefault(name, module)
    spec.loader.exec_module(module)
    if "numpy" in sys.modules:
        importlib.import_module("numpy.random").seed(int(seed[32:40], 16))
    if not callable(getattr(module, "solve", None)):
        raise AttributeError(f'{os.path.basename(entry)} defines no function "solve"')
    return module.solve


def takes_context(solve: Callable[..., Any]) -> bool:
    try:
        inspect.signature(solve).bind(None, None, None, None)
    except TypeError:
        return False
    return True


def run(channel: Channel, entry: str) -> bytes:
    greeting = dict(line.split("=", 1) for line in channel.receive().decode().split("\n") if line)
    options = {key[len("option.") :]: json.loads(text) for key, text in greeting.items() if key.startswith("option.")}
    solve = load_solver(entry, greeting["seed"])
    context = [Context(options, random.Random(int(greeting["seed"][:32], 16)).random)] if takes_context(solve) else []
    channel.send(READY)

    doubles = iter(channel.receive_doubles())

    def take(count: int) -> list[float]:
        return list(islice(doubles, count))

    sizes = take(5)
    nf, ng, nc, seconds, memory, tolerance, feasibility = take(7)
    hints = take(2)
    x0 = take(int(sizes[0]))
    budget = Budget(int(nf), int(ng), int(nc), seconds, int(memory), tolerance, feasibility)
    final = solve(Oracle(channel, sizes, hints, take), x0, budget, *context)
    return b"" if final is None else pack_point(final)


def failure_report(error: BaseException) -> bytes:
    """One line that says what happened, then the solver's own part of the traceback."""
    frames = error.__traceback__
    while frames and (frames.tb_frame.f_code.co_filename == __file__ or "<frozen" in frames.tb_frame.f_code.co_filename):
        frames = frames.tb_next
    summary = f"{type(error).__name__}: {error}".replace("\n", " ")
    if isinstance(error, ModuleNotFoundError):
        summary += '; install it for the interpreter that the config names as "python"'
    report = summary + "\n" + "".join(traceback.format_exception(type(error), error, frames))
    return report.encode(errors="replace")[: 1 << 16]


def main() -> None:
    channel = Channel()
    try:
        final = run(channel, os.path.abspath(sys.argv[1]))
    except MemoryError:
        channel.conclude(OUT_OF_MEMORY)
    except BaseException as error:
        channel.conclude(FAILED, failure_report(error))
    channel.conclude(DONE, final)


if __name__ == "__main__":
    main()
