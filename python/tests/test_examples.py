"""Runs the programs in python/examples."""

import json
import runpy
import subprocess
import sys
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
from ortools.sat.python import cp_model
from support import assert_packs, hard_graph, maximum, random_multigraphs

import cyclepack

EXAMPLES = Path(__file__).parents[1] / "examples"


def output_of(name, *arguments):
    return subprocess.check_output([sys.executable, EXAMPLES / name, *arguments], text=True, timeout=300).splitlines()


@cache
def cp_sat_example():
    return runpy.run_path(str(EXAMPLES / "cp_sat_stage.py"))


def with_cp_sat(graph, **options):
    # Weak stages before it, so that CP-SAT has the work to do.
    stages = {
        "fvs": lambda task: cyclepack.Report(feedback_set=range(task.vertex_count)),
        "exact": cp_sat_example()["cp_sat"],
    }
    result = cyclepack.solve(graph, strategy="treewidth", stages=stages, **options)
    return result, sum(stage.calls for stage in result.stages if stage.name == "python:cp_sat")


def test_cp_sat_closes_what_the_bounds_leave_open():
    assert output_of("cp_sat_stage.py") == [
        "4 cycles, at most 4: optimal",
        "calls of CP-SAT: 1",
        "the bound rests on: python:cp_sat",
    ]


def test_cp_sat_agrees_with_brute_force():
    total = 0
    for edges in random_multigraphs(100):
        best = maximum(edges)
        for k, outcome in [(None, "optimal"), (best, "found"), (best + 1, "impossible")]:
            result, calls = with_cp_sat(edges, k=k)
            assert result.outcome == outcome
            assert result.count == best or outcome == "impossible"
            assert_packs(edges, result)
            total += calls
    assert total > 20


def test_cp_sat_declines_a_part_with_too_many_cycles():
    stage = cp_sat_example()["cp_sat"]
    result = cyclepack.solve(nx.grid_2d_graph(7, 7, periodic=True), stages={"exact": stage})
    assert (result.count, result.outcome, result.trusted_stages) == (10, "optimal", [])
    assert "python:cp_sat" in [stage.name for stage in result.stages]


def test_cp_sat_stops_when_its_task_does():
    graph, model = hard_graph(), cp_model.CpModel()
    independent = [model.new_bool_var("") for _ in graph]
    for u, v in graph.edges:
        model.add_at_most_one(independent[u], independent[v])
    model.maximize(sum(independent))
    task = SimpleNamespace(seed=0, should_stop=lambda: True)
    assert cp_sat_example()["solve_until_stopped"](cp_model.CpSolver(), model, task) != cp_model.OPTIMAL


def test_the_uk_scheme_prefers_a_three_way_exchange_with_a_back_arc(tmp_path):
    # The cycle b c d has the highest score, but only a b c holds a two-way exchange.
    offers = {"a": {"b": 1}, "b": {"a": 1, "c": 1}, "c": {"a": 1, "d": 50}, "d": {"b": 50}, "e": {}, "kind": {"e": 7}}
    donors = {
        name: {
            "dage": 40,
            "sources": [name] * (name != "kind"),
            "matches": [{"recipient": to, "score": score} for to, score in own.items()],
        }
        for name, own in offers.items()
    }
    (tmp_path / "pool.json").write_text(json.dumps({"data": donors}))
    # Each of the four transplants has the bonus 3.049.
    values = ["optimal", "two_way 2", "transplants 5", "three_way 1", "back_arcs 1", "score 22.19600"]
    assert output_of("uk_scheme.py", tmp_path / "pool.json") == [*values, "donors: a b c", "donors: kind"]


LOOPBACK_ONLY = """
import sys
def refuse(event, arguments):
    if event in ("socket.bind", "socket.connect", "socket.sendto") and isinstance(address := arguments[1], tuple):
        if address[0] not in ("127.0.0.1", "::1"):
            raise RuntimeError(f"{event} {address} is not on the loopback interface")
sys.addaudithook(refuse)
"""


def test_dask_solves_a_batch_without_leaving_this_machine(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(LOOPBACK_ONLY)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    complete = [f"K{n}: {n // 3} cycles, optimal" for n in range(3, 31, 3)]
    grids = [f"{n}x{n} grid: {(n // 2) ** 2} cycles, optimal" for n in range(2, 12)]
    assert output_of("dask_batch.py") == complete + grids
