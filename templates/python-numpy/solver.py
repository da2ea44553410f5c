from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from poisk import Budget, Context, Oracle


def solve(oracle: Oracle, x0: np.ndarray, budget: Budget, context: Context) -> np.ndarray:
    """Steps against the subgradient, a little shorter each time. Put your own method here."""
    x = x0
    best_x, best_f = x, np.inf
    step = oracle.radius / 4
    for _ in range(min(budget.nf, budget.ng)):
        f, g = oracle.evaluate(x)
        if f < best_f:
            best_x, best_f = x, f
        length = np.sqrt((g * g).sum())
        if not 0 < length < np.inf:
            break
        x = x - step / length * g
        step *= 1 - context.options["decay"] / oracle.n
    return best_x
