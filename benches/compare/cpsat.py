"""A peer: every chordless cycle, and set packing in OR-Tools CP-SAT."""

import math
from collections import defaultdict
from collections.abc import Callable

import numpy as np
from kernel import Kernel, packing_size
from ortools.sat.python import cp_model


def solve(kernel: Kernel, left: Callable[[], float]) -> tuple[int, int]:
    lower, cycles = packing_size(kernel.greedy()), kernel.chordless(np.zeros(kernel.n), 1.0)
    if cycles is None:
        return lower, kernel.n // 2
    model, through = cp_model.CpModel(), defaultdict(list)
    choices = [(model.new_bool_var(""), cycle) for cycle in cycles]
    for chosen, cycle in choices:
        for v in cycle:
            through[v].append(chosen)
    for rivals in through.values():
        model.add_at_most_one(rivals)
    model.maximize(cp_model.LinearExpr.sum([chosen for chosen, _ in choices]))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(left(), 0.01)
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return lower, kernel.n // 2
    found = packing_size([cycle for chosen, cycle in choices if solver.value(chosen)])
    return max(lower, found), math.floor(solver.best_objective_bound + 1e-6)
