"""What a user would write for a length cap or for edge-disjoint cycles: list short cycles, then a MIP on HiGHS.

It is for simple undirected graphs. Cycles too long to be listed enter the bound as one variable that uses up
edges or vertices by their number alone.
"""

import math
from collections.abc import Callable
from typing import Any

import highspy
import networkx as nx
import numpy as np
from edges import Edge
from problem import Problem

MOST_CYCLES = 300_000


def listed(graph: Any, length: int, problem: Problem, left: Callable[[], float]) -> list[list[int]] | None:
    """The rows that each cycle of up to `length` vertices uses, or None if there are too many."""
    rows = {item: row for row, item in enumerate(map(problem.key, graph.edges) if problem.by_edges else graph)}
    cycles = []
    for cycle in (nx.simple_cycles if problem.by_edges else nx.chordless_cycles)(graph, length_bound=length):
        cycles.append([rows[item] for item in (problem.steps(cycle) if problem.by_edges else cycle)])
        if len(cycles) > MOST_CYCLES or left() < 0:
            return None
    return cycles


def pack(cycles: list[list[int]], rows: int, longer: int | None, seconds: float) -> tuple[int, int]:
    """A packing's size and a bound. Any other cycle uses at least `longer` rows."""
    columns = [[*cycle, rows] for cycle in cycles] + ([[rows]] if longer else [])
    values = [[1] * len(cycle) + [len(cycle)] for cycle in cycles] + ([[longer]] if longer else [])
    k, starts = len(columns), np.cumsum([0] + [len(column) for column in columns])
    if not k:
        return 0, 0
    model: Any = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.99}
    for option in (options | {"time_limit": max(seconds, 0.01)}).items():
        model.setOptionValue(*option)
    model.addRows(rows + 1, np.full(rows + 1, -math.inf), np.array([1.0] * rows + [rows]), 0, [], [], [])
    entries = (starts[-1], starts[:-1], np.concatenate(columns), np.concatenate(values))
    model.addCols(k, np.full(k, -1.0), np.zeros(k), np.full(k, float(rows)), *entries)
    model.changeColsIntegrality(k, np.arange(k), np.ones(k, np.uint8))
    model.run()
    used: set[int] = set()
    count, solution = 0, model.getSolution().col_value
    for index in sorted(range(len(cycles)), key=lambda index: (-solution[index], len(cycles[index]))):
        if used.isdisjoint(cycles[index]):
            used.update(cycles[index])
            count += 1
    bound = -model.getInfo().mip_dual_bound if model.getInfo().mip_node_count >= 0 else rows
    return count, math.floor(min(bound, rows) + 1e-6)


def solve(edges: list[Edge], problem: Problem, left: Callable[[], float]) -> tuple[int, int]:
    graph = nx.Graph(edges)
    if problem.directed or (problem.by_edges and graph.number_of_edges() < len(edges)):
        raise ValueError("this peer takes simple undirected graphs")
    looped = list(nx.nodes_with_selfloops(graph))
    graph.remove_edges_from((v, v) for v in looped)
    graph.remove_nodes_from([] if problem.by_edges else looped)
    graph, cap = nx.k_core(graph, 2), problem.max_length
    rows = graph.number_of_edges() if problem.by_edges else len(graph)
    lower, upper = 0, rows // 3
    for length in [cap] if cap else range(3, len(graph) + 1):
        cycles = listed(graph, length, problem, left) if lower < upper else None
        if cycles is None:
            break
        count, bound = pack(cycles, rows, None, left()) if cap else pack(cycles, rows, length + 1, left() / 2)
        lower, upper = max(lower, count), min(upper, bound)
    return lower + len(looped), upper + len(looped)
