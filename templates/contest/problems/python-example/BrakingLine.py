# A problem in Python, with a data file and no known optimum. It needs no package besides Python itself.
# Its suite is its folder's name: add "python-example" to `problems` in the config to run it.
from __future__ import annotations

import csv

from poisk import define_problem

# Made-up measurements, with two outliers. A path starts at this file's folder.
with open("braking.csv", encoding="utf-8-sig", newline="") as file:
    ROWS = [(float(row["speed"]), float(row["distance"])) for row in csv.DictReader(file)]


def evaluate(x: list[float]) -> tuple[float, list[float]]:
    """The mean absolute error of the line x[0] + x[1]·speed, and a subgradient."""
    f, g = 0.0, [0.0, 0.0]
    for speed, distance in ROWS:
        error = x[0] + x[1] * speed - distance
        sign = 1 if error >= 0 else -1
        f += abs(error) / len(ROWS)
        g[0] += sign / len(ROWS)
        g[1] += sign * speed / len(ROWS)
    return f, g


def create(n: int) -> dict[str, object]:
    # With no "minimizer" and no "optimal_value", Poisk finds a reference value itself.
    return {"x0": [0.0] * n, "evaluate": evaluate}


problem = define_problem(
    id="BrakingLine",
    description="The line of least absolute errors through ten points",
    convex=True,
    dimension=2,
    files=["braking.csv"],
    create=create,
)
