"""Colebrook's equation on a large array: flowlib against the exact solvers of fluids.vectorized.

Run `python benchmarks/friction.py`. The goal is at least 5 times as fast as the quickest of them.
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import fluids.vectorized
import numpy as np

from flowlib import friction

POINTS, ROUNDS, GOAL = 100_000, 5, 5
THEIRS = ("Clamond", "friction_factor", "Colebrook")

# Each takes Re and ε/D, and returns the Darcy factor. flowlib's time includes its checks of the input.
SOLVERS: dict[str, Callable[[Any, Any], Any]] = {
    "flowlib.friction.darcy": friction.darcy,
    **{f"fluids.vectorized.{name}": getattr(fluids.vectorized, name) for name in THEIRS},
}


def main() -> int:
    random = np.random.default_rng(0)
    reynolds = 10 ** random.uniform(np.log10(4000), 8, POINTS)
    roughness = 10 ** random.uniform(-6, np.log10(0.05), POINTS)
    best = dict.fromkeys(SOLVERS, np.inf)
    results = {}
    for _ in range(ROUNDS):  # in turn, so that a busy spell slows all of them
        for name, solve in SOLVERS.items():
            start = time.perf_counter()
            with np.errstate(over="ignore"):  # fluids' Colebrook overflows, then falls back on iteration
                results[name] = solve(reynolds, roughness)
            best[name] = min(best[name], time.perf_counter() - start)

    ours, *theirs = SOLVERS
    print(f"{POINTS} points, best of {ROUNDS} rounds")
    for name, seconds in best.items():
        print(f"{name:36}{seconds * 1e3:8.1f} ms")
    difference = max(np.abs(results[name] / results[ours] - 1).max() for name in theirs)
    ratio = min(best[name] for name in theirs) / best[ours]
    print(f"Largest relative difference: {difference:.1e}")
    print(f"flowlib is {ratio:.1f} times as fast as the quickest (goal: at least {GOAL}).")
    return 0 if ratio >= GOAL and difference < 1e-9 else 1


if __name__ == "__main__":
    sys.exit(main())
