"""Stages on the kernel, the LP, single steps and divisions, for every kind of problem."""

import networkx as nx
import pytest
from scipy.optimize import linprog
from support import best_value, held, random_problems, routes, worth

import cyclepack

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

EVERY_VARIANT = ["directed", "max_length", "shared", "edge_disjoint", "objectives", "chains"]


def graph_and_constraints(edges, options):
    constraints = {name: options[name] for name in ("max_length", "max_chain", "disjoint") if name in options}
    return cyclepack.Graph(edges, **{name: options[name] for name in options.keys() - constraints}), constraints


def test_the_lp_agrees_with_highs():
    parted = 0
    for edges, options in random_problems(400, seed=2):
        listed = routes(edges, options)
        rows = sorted({element for route in listed for element in held(route, options)})
        matrix = [[element in held(route, options) for route in listed] for element in rows]
        costs = [-worth(route, edges, options) for route in listed]
        expected = -linprog(costs, matrix, [1] * len(rows), method="highs").fun if listed else 0
        result = cyclepack.solve(edges, fractional=True, **options)
        assert result.fractional.is_solved
        assert result.fractional.value == pytest.approx(expected, abs=1e-6)
        assert sum(result.fractional.prices) == pytest.approx(expected, abs=1e-5)
        parted += expected > result.value + 1e-3
    assert parted > 10


def test_the_fractional_packing_has_the_callers_labels():
    fractional = cyclepack.solve(nx.complete_graph("abcde"), fractional=True).fractional
    loads = [
        sum(own for own, cycle in zip(fractional.amounts, fractional.cycles, strict=True) if v in cycle)
        for v in "abcde"
    ]
    assert (fractional.value, loads) == (pytest.approx(5 / 3), pytest.approx([1] * 5))
    assert cyclepack.solve(nx.complete_graph(5)).fractional is None


def test_a_limit_leaves_a_range_that_is_no_worse_than_the_packing():
    result = cyclepack.solve(nx.random_regular_graph(4, 3000, seed=1), fractional=True, work_limit=0)
    assert not result.fractional.is_solved
    assert 0 < result.count <= result.fractional.value == sum(result.fractional.amounts) < result.fractional.bound


def test_a_stage_on_the_kernel_sees_the_values():
    tasks = []

    def best_swap(task):
        tasks.append(task)
        value = dict(zip(task.edges, task.edge_values[0], strict=True))
        swaps = [(u, v) for u, v in task.edges if (v, u) in value]
        return cyclepack.Report(cycles=[max(swaps, key=lambda own: value[own] + value[own[::-1]])])

    edges = [(u + 10, v + 10, u * v + 1) for u in range(5) for v in range(5) if u != v] + [(0, 10, 99)]
    options = {"directed": True, "max_length": 2, "maximize": "weight"}
    stages = {"stages": {"heuristic": best_swap}, "stage_variants": EVERY_VARIANT, "kernel_stages": True}
    assert cyclepack.solve(edges, **options, **stages).value == best_value(edges, options) == 32
    assert [(task.vertex_count, task.variants) for task in tasks] == [(5, {"directed", "max_length", "objectives"})]


def test_a_feedback_set_of_a_digraph_bounds_its_cycles():
    def all_but_one(task):
        assert "directed" in task.variants
        return cyclepack.Report(feedback_set=range(1, task.vertex_count))

    graph, options = nx.complete_graph(7, nx.DiGraph), {"stage_variants": ["directed"], "kernel_stages": True}
    result = cyclepack.solve(graph, stages={"fvs": all_but_one}, **options)
    assert (result.count, "python:all_but_one" in [stage.name for stage in result.stages]) == (3, True)
    with pytest.raises(cyclepack.StageError, match="leaves a cycle"):
        cyclepack.solve(graph, stages={"fvs": lambda task: cyclepack.Report(feedback_set=[0])}, **options)


def test_a_kernel_lifts_to_a_best_packing():
    for edges, options in random_problems(300, seed=3):
        graph, constraints = graph_and_constraints(edges, options)
        reduction = cyclepack.Reduction(graph, **constraints)
        result = cyclepack.solve(reduction.kernel, **reduction.constraints)
        lifted = cyclepack.solve(graph, time_limit=0, start=reduction.lift(result), **constraints)
        assert reduction.taken + result.value == lifted.value == best_value(edges, options)


def test_a_shortest_cycle_follows_directions():
    arcs = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 0)]
    assert sorted(cyclepack.shortest_cycle(nx.DiGraph(arcs))) == [0, 2, 3, 4]
    assert cyclepack.shortest_cycle(nx.DiGraph(arcs[:-1])) is None


def test_a_division_gives_the_best_value():
    splits = 0
    for edges, options in random_problems(300, seed=4):
        graph, constraints = graph_and_constraints(edges, options)
        division = cyclepack.Division(graph, **constraints)
        while pieces := [piece for piece in division.pieces() if piece.is_open and not piece.is_split]:
            piece, own = pieces[0], division.graph(pieces[0].index)
            if piece.parent is None and piece.can_split:
                division.split(piece.index, cyclepack.choose_fork(own, **piece.constraints))
                splits += 1
            else:
                division.report(piece.index, cyclepack.solve(own, piece.k, cutoff=piece.cutoff, **piece.constraints))
        result = division.result()
        assert (result.outcome, result.value) == ("optimal", best_value(edges, options))
        cyclepack.verify(graph, result, **constraints)
    assert splits > 100
