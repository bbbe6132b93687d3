"""Vertex-disjoint directed cycles on HiGHS, as an expert would assemble it.

Column generation, a dive, a MIP on the generated columns, and last a MIP on every column that reduced costs
cannot exclude. Pricing is in directed.cpp.
"""

import ctypes
import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from colgen import add_columns, new_model
from edges import Edge
from kernel import ROOM, Cycle, Weights, compiled, pointer, unpacked
from problem import Problem

BEST, DISJOINT, ALL = range(3)
TOLERANCE = 1e-6
PRICING = compiled("directed.cpp")
PRICING.price.restype = ctypes.c_long


def reduce(arcs: list[Edge]) -> tuple[int, list[str], list[Edge]]:
    """Takes loops and bypasses vertices of in- or out-degree at most 1, which holds only without a cap."""
    out: dict[str, set[str]] = defaultdict(set)
    into: dict[str, set[str]] = defaultdict(set)
    for u, v in arcs:
        out[u].add(v)
        into[v].add(u)
    taken, todo = 0, {*out, *into}
    while todo:
        v = todo.pop()
        heads, tails, loop = out[v], into[v], v in out[v]
        if not loop and min(len(heads), len(tails)) > 1:
            continue
        out[v], into[v], taken = set(), set(), taken + loop
        for lists, near, far in ((out, tails, heads), (into, heads, tails)):
            for u in near:
                lists[u].discard(v)
                lists[u].update(() if loop else far)
        todo.update(heads, tails)
    alive = sorted((v for v in out if out[v]), key=lambda v: -len(out[v]) * len(into[v]))
    return taken, alive, [(u, v) for u in alive for v in out[u]]


class Solver:
    def __init__(self, vertices: list[str], arcs: list[Edge], cap: int) -> None:
        index = {v: i for i, v in enumerate(vertices)}
        tail, head = np.array(sorted({(index[u], index[v]) for u, v in arcs}), np.int32).reshape(-1, 2).T.copy()
        self.n, self.buffer = len(vertices), np.empty(ROOM, np.int32)
        PRICING.load(self.n, ctypes.c_long(len(tail)), pointer(tail), pointer(head), cap)
        self.best: list[Cycle] = []
        self.upper = (self.n + int((tail == head).sum())) // 2

    def solved(self) -> bool:
        return self.upper <= len(self.best)

    def bound(self, value: float) -> None:
        if value < self.upper:
            self.upper = max(len(self.best), math.floor(value + TOLERANCE))

    def offer(self, cycles: Iterable[Cycle]) -> None:
        """Packs greedily, in order, and keeps the packing if it is the best."""
        used: set[int] = set()
        packing = []
        for cycle in cycles:
            if used.isdisjoint(cycle):
                used.update(cycle)
                packing.append(cycle)
        self.best = max(self.best, packing, key=len)

    def price(self, y: Weights, threshold: float, mode: int, deadline: float) -> tuple[list[Cycle], float]:
        excess, seconds = ctypes.c_double(), ctypes.c_double(deadline - time.time())
        sink = (pointer(self.buffer), ctypes.c_long(ROOM), ctypes.byref(excess))
        used = PRICING.price(pointer(y), ctypes.c_double(threshold), mode, seconds, *sink)
        return unpacked(self.buffer[:used]), excess.value

    def generate(self, pool: list[Cycle], fixed: list[Cycle], deadline: float) -> tuple[Weights, float, Weights]:
        """Column generation beside the fixed cycles. Returns the best duals, their bound and the LP solution."""
        model, y, x = new_model(self.n), np.zeros(self.n), np.zeros(0)
        covered, result, known = [v for cycle in fixed for v in cycle], (y, math.inf), set(pool)
        add_columns(model, pool)
        while time.time() < deadline and not self.solved():
            if pool:
                model.setOptionValue("time_limit", model.getRunTime() + max(deadline - time.time(), 0.01))
                model.run()
                model.setOptionValue("simplex_strategy", 4)  # New columns leave the basis primal feasible.
                solution = model.getSolution()
                y, x = np.maximum(-np.array(solution.row_dual), 0), np.array(solution.col_value)
                self.offer(fixed + [pool[j] for j in np.argsort(-x, kind="stable")])
                if fixed and len(fixed) - model.getObjectiveValue() > self.upper - TOLERANCE:
                    break
            y[covered] = 1e12
            cycles, _ = self.price(y, TOLERANCE, DISJOINT, deadline)
            self.offer(fixed + cycles)
            if len(cycles) <= self.n // 50:  # Among ties, disjoint columns serve the LP best.
                more, excess = self.price(y, TOLERANCE, BEST, deadline)
                cycles += more
                if not fixed and y.sum() + excess < result[1]:
                    result = y, y.sum() + excess
                    self.bound(result[1])
            if not (new := list(set(cycles) - known)):
                break
            add_columns(model, new)
            pool.extend(new)
            known.update(new)
        return *result, x

    def dive(self, pool: list[Cycle], x: Weights, deadline: float) -> None:
        """Fixes the columns at 1 and the largest few fractional ones, solves what is left, and repeats."""
        fixed: list[Cycle] = []
        used: set[int] = set()
        while time.time() < deadline and not self.solved():
            fractional = np.count_nonzero((x > TOLERANCE) & (x < 1 - TOLERANCE))
            if not fractional:
                return
            for j in np.argsort(-x)[: np.count_nonzero(x >= 1 - TOLERANCE) + 1 + fractional // 8].tolist():
                if used.isdisjoint(pool[j]):
                    used.update(pool[j])
                    fixed.append(pool[j])
            pool = [cycle for cycle in pool if used.isdisjoint(cycle)]
            x = self.generate(pool, fixed, deadline)[2]

    def mip(self, cycles: list[Cycle], deadline: float) -> float:
        """Returns a bound on packings of these cycles."""
        cycles = self.best + list(set(cycles) - set(self.best))
        if self.solved() or not cycles or time.time() >= deadline:
            return math.inf if cycles else 0
        model, k = new_model(self.n), len(cycles)
        add_columns(model, cycles)
        model.changeColsIntegrality(k, np.arange(k), np.ones(k, np.uint8))
        model.setSolution(k, np.arange(k), (np.arange(k) < len(self.best)).astype(float))
        options: dict[str, Any] = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.99, "objective_target": 0.5 - self.upper}
        for option in (options | {"time_limit": max(deadline - time.time(), 0.01)}).items():
            model.setOptionValue(*option)
        model.run()
        self.offer(cycles[j] for j in np.flatnonzero(np.array(model.getSolution().col_value) > 0.5))
        return -float(model.getInfo().mip_dual_bound) if model.getInfo().mip_node_count >= 0 else math.inf

    def solve(self, left: Callable[[], float]) -> None:
        def share(part: float) -> float:
            return time.time() + part * left()

        pool: list[Cycle] = []
        y, relaxed, x = self.generate(pool, [], share(0.7))
        self.dive(pool, x, share(0.8))
        for last in (False, True):
            if self.solved() or relaxed == math.inf:
                break
            # A better packing uses only cycles whose profit is at least this.
            needed, excess = self.price(y, len(self.best) + 1 - relaxed - TOLERANCE, ALL, share(0.2))
            if excess < 1e99 and (last or len(needed) < 2 * len(pool)):
                self.bound(self.mip(needed, share(1)))
                break
            self.mip(pool, share(1 if last else 0.5))


def solve(arcs: list[Edge], problem: Problem, left: Callable[[], float]) -> tuple[int, int]:
    if problem.by_edges or not problem.directed:
        raise ValueError("this peer packs vertex-disjoint directed cycles")
    taken, vertices = 0, sorted({v for arc in arcs for v in arc}, key=lambda v: (len(v), v))
    if not problem.max_length:
        taken, vertices, arcs = reduce(arcs)
    solver = Solver(vertices, arcs, problem.max_length or 0)
    solver.solve(left)
    return taken + len(solver.best), taken + max(solver.upper, len(solver.best))
