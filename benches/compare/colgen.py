"""The strongest peer: what an expert would build on HiGHS.

Column generation, annealing under its duals, a MIP over its columns, then a MIP over every chordless
cycle whose reduced cost fits in the remaining gap.
"""

import math
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np
from kernel import Cycle, Kernel, Weights, packing_size


def new_model(n: int) -> Any:
    model: Any = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    empty_rows = (0, np.zeros(n, np.int32), np.empty(0, np.int32), np.empty(0))
    model.addRows(n, np.full(n, -highspy.kHighsInf), np.ones(n), *empty_rows)
    return model


def add_columns(model: Any, cycles: list[Cycle]) -> None:
    count, rows = len(cycles), np.array([v for cycle in cycles for v in cycle], np.int32)
    starts = np.cumsum([0] + [len(cycle) for cycle in cycles[:-1]]).astype(np.int32)
    entries = (len(rows), starts, rows, np.ones(len(rows)))
    model.addCols(count, -np.ones(count), np.zeros(count), np.full(count, np.inf), *entries)


def best_packing(n: int, cycles: list[Cycle], seconds: float, enough: int) -> tuple[int, int]:
    """The best count and bound over the given cycles; stops at `enough`."""
    model, count = new_model(n), len(cycles)
    add_columns(model, cycles)
    model.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))
    model.setOptionValue("time_limit", max(seconds, 0.01))
    model.setOptionValue("objective_target", 0.5 - enough)
    model.setOptionValue("mip_rel_gap", 0.0)
    model.run()
    solution, bound = model.getSolution(), -model.getInfo().mip_dual_bound
    chosen = [c for c, x in zip(cycles, solution.col_value, strict=True) if x > 0.5] if solution.value_valid else []
    return packing_size(chosen), math.floor(bound + 1e-6) if math.isfinite(bound) else n


def solve(kernel: Kernel, left: Callable[[], float]) -> tuple[int, int]:
    n, fresh, rng = kernel.n, kernel.greedy(), np.random.default_rng(1)
    lower, upper, relaxed, reserve = packing_size(fresh), n // 2, math.inf, 0.4 * left()
    model, pool = new_model(n), set(fresh)
    best: Weights | None = None
    model.setOptionValue("simplex_strategy", 4)
    while fresh and left() > reserve and lower < upper:
        add_columns(model, fresh)
        model.setOptionValue("time_limit", model.getRunTime() + left() - reserve)
        model.run()
        duals = np.maximum(0, -np.array(model.getSolution().row_dual))
        order = np.argsort(-np.diff(kernel.start) * rng.uniform(0.3, 1, n)).astype(np.int32)
        for extra in (0.05, 1e-3, 1e-9):
            found, lightest = kernel.price(duals, extra, order)
            if (duals.sum() + n * extra) / lightest < relaxed:
                relaxed, best = (duals.sum() + n * extra) / lightest, (duals + extra) / lightest
            if fresh := list(set(found) - pool):
                break
        pool.update(fresh)
        upper = min(upper, math.floor(relaxed + 1e-6))
    if lower < upper and best is not None:
        annealed = kernel.anneal(None if fresh else best, left() / 4, upper)
        pool.update(annealed)
        lower = packing_size(annealed)
    if lower < upper:
        lower = max(lower, best_packing(n, list(pool), left() / 2, upper)[0])
    if lower < upper and best is not None and left() > 0:
        cycles = kernel.chordless(best, relaxed - lower + 1e-6)
        if cycles is not None:
            count, bound = best_packing(n, cycles, left(), upper) if cycles else (0, 0)
            lower, upper = max(lower, count), min(upper, max(bound, lower))
    return lower, upper
