from __future__ import annotations

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from poisk import Budget, Context, Oracle


def solve(oracle: Oracle, x0: list[float], budget: Budget, context: Context) -> list[float]:
    """Steps against the subgradient, a little shorter each time. Put your own method here."""
    x = x0
    best_x, best_f = x, math.inf
    step = oracle.radius / 4
    for _ in range(min(budget.nf, budget.ng)):
        f, g = oracle.evaluate(x)
        if f < best_f:
            best_x, best_f = x, f
        length = math.sqrt(sum(gi * gi for gi in g))
        if not 0 < length < math.inf:
            break
        x = [xi - step / length * gi for xi, gi in zip(x, g)]
        step *= 1 - context.options["decay"] / oracle.n
    return best_x
