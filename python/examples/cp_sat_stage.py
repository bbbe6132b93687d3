"""OR-Tools CP-SAT as the exact stage.

cyclepack reduces, splits, packs and bounds as always, and CP-SAT gets each part that is still open.

    python cp_sat_stage.py [GRAPH]
"""

import sys
import threading

import networkx as nx
from ortools.sat.python import cp_model

import cyclepack

MOST_CYCLES = 20_000


def cp_sat(task: cyclepack.Task) -> cyclepack.Report | None:
    """Set packing over the chordless cycles, which are enough: every cycle has one among its vertices."""
    cycles: list[list[int]] = []
    for cycle in nx.chordless_cycles(nx.MultiGraph(task.edges)):
        if len(cycles) == MOST_CYCLES or task.should_stop():
            return None  # The built-in stage takes over.
        cycles.append(cycle)

    model = cp_model.CpModel()
    taken = [model.new_bool_var(f"cycle {index}") for index in range(len(cycles))]
    through: list[list[cp_model.IntVar]] = [[] for _ in range(task.vertex_count)]
    for cycle, variable in zip(cycles, taken, strict=True):
        for vertex in cycle:
            through[vertex].append(variable)
    for variables in through:
        model.add_at_most_one(variables)

    # Only a better packing than the known one is of interest, and no more than k cycles.
    enough = task.upper_bound if task.k is None else min(task.k, task.upper_bound)
    count = cp_model.LinearExpr.sum(taken)
    model.add_linear_constraint(count, task.lower_bound + 1, enough)
    model.maximize(count)

    solver = cp_model.CpSolver()
    status = solve_until_stopped(solver, model, task)
    if status == cp_model.INFEASIBLE:
        return cyclepack.Report(upper_bound=task.lower_bound)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return cyclepack.Report(complete=False)
    packing = [cycle for cycle, variable in zip(cycles, taken, strict=True) if solver.value(variable)]
    if status == cp_model.OPTIMAL and len(packing) < enough:
        return cyclepack.Report(cycles=packing, upper_bound=len(packing))
    return cyclepack.Report(cycles=packing, complete=len(packing) == enough)


def solve_until_stopped(
    solver: cp_model.CpSolver, model: cp_model.CpModel, task: cyclepack.Task
) -> cp_model.CpSolverStatus:
    """Passes cyclepack's time limit and Ctrl-C on to CP-SAT."""
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(0.01):
            if task.should_stop():
                solver.stop_search()

    solver.parameters.catch_sigint_signal = False
    solver.parameters.random_seed = task.seed % 2**31
    threading.Thread(target=watch).start()
    try:
        return solver.solve(model)
    finally:
        finished.set()


def main() -> None:
    graph = cyclepack.read(sys.argv[1]) if len(sys.argv) > 1 else nx.generalized_petersen_graph(15, 3)
    result = cyclepack.solve(graph, time_limit=60, stages={"exact": cp_sat})
    print(f"{result.count} cycles, at most {result.upper_bound}: {result.outcome}")
    print("calls of CP-SAT:", sum(stage.calls for stage in result.stages if stage.name == "python:cp_sat"))
    print("the bound rests on:", ", ".join(result.trusted_stages) or "cyclepack alone")


if __name__ == "__main__":
    main()
