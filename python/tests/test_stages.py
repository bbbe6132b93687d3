"""Python functions and C plugins as stages."""

import gc
import subprocess
import weakref
from pathlib import Path

import networkx as nx
import pytest
from support import PETERSEN, TORUS, assert_packs, maximum, random_multigraphs

import cyclepack
from cyclepack import Report

ROOT = Path(__file__).parents[2]
CALLERS = [("fvs", "auto"), ("heuristic", "auto"), ("bound", "auto"), ("exact", "treewidth"), ("short-cycle", "fpt")]


def calls(result, name):
    return sum(stage.calls for stage in result.stages if stage.name == name)


def solve_with(kind, strategy, stage, graph=TORUS, **options):
    # With every vertex for a feedback set, that stage settles nothing before the one under test.
    stages = {"fvs": lambda task: Report(feedback_set=range(task.vertex_count)), kind: stage}
    return cyclepack.solve(graph, strategy=strategy, stages=stages, **options)


@pytest.mark.parametrize(("kind", "strategy"), CALLERS)
@pytest.mark.parametrize("answer", [lambda task: None, lambda task: Report(complete=False), cyclepack.Task.run_builtin])
def test_a_stage_may_leave_the_work_to_the_built_in_one(kind, strategy, answer):
    seen = []

    def greedy(task):
        seen.append(task.kind)
        return answer(task)

    graph, best = (TORUS, 9) if strategy == "auto" else (PETERSEN, 2)
    result = solve_with(kind, strategy, greedy, graph)
    assert (result.count, result.outcome, result.trusted_stages) == (best, "optimal", [])
    assert seen == [kind] * calls(result, "python:greedy") != []


def test_an_exact_stage_sees_the_right_graph():
    def exact(task):
        assert sum(len(task.neighbors(v)) for v in range(task.vertex_count)) == 2 * len(task.edges)
        cycles = task.run_builtin().cycles
        assert task.lower_bound <= len(cycles) == maximum(task.edges) <= task.upper_bound
        return Report(cycles=(iter(cycle) for cycle in cycles), upper_bound=len(cycles))

    total = 0
    for edges in random_multigraphs(200):
        result = solve_with("exact", "treewidth", exact, edges)
        assert result.count == maximum(edges)
        assert_packs(edges, result)
        total += calls(result, "python:exact")
    assert total > 10


def test_a_bound_from_a_stage_is_marked_as_trusted():
    def nine(task):
        return Report(upper_bound=9)

    assert solve_with("bound", "auto", nine).trusted_stages == ["python:nine"]


@pytest.mark.parametrize("raised", [ZeroDivisionError("mine"), KeyboardInterrupt(), SystemExit(3)])
@pytest.mark.parametrize("threads", [1, 4])
def test_an_exception_comes_out_as_it_is(raised, threads, capfd):
    def fail(_):
        raise raised

    graph = nx.disjoint_union_all([nx.Graph(TORUS)] * 40)
    for options in ({"stages": {"heuristic": fail}}, {"progress": fail}):
        with pytest.raises(type(raised)) as caught:
            cyclepack.solve(graph, threads=threads, **options)
        assert caught.value is raised
        assert caught.traceback[-1].name == "fail"
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("kind", "report", "error", "words"),
    [
        ("heuristic", Report(), cyclepack.StageError, "nothing"),
        ("heuristic", Report(cycles=[[0]]), cyclepack.StageError, "not a cycle"),
        ("heuristic", Report(cycles=[[]]), cyclepack.StageError, "empty"),
        ("heuristic", Report(cycles=[[0, 1, 99]]), cyclepack.StageError, "out of range"),
        ("heuristic", Report(cycles=[[0, 1, -1]]), cyclepack.StageError, "not all vertices"),
        ("heuristic", Report(cycles=[["a"]]), cyclepack.StageError, "not all vertices"),
        ("heuristic", [[0, 1, 2]], TypeError, "returned list"),
        ("fvs", Report(feedback_set=[0]), cyclepack.StageError, "leaves a cycle"),
        ("bound", Report(upper_bound=0), cyclepack.StageError, "bound 0"),
        ("bound", Report(upper_bound=2.0), TypeError, "must be an integer"),
    ],
)
def test_a_wrong_report_is_an_error_that_names_the_stage(kind, report, error, words):
    def wrong(task):
        return report

    with pytest.raises(error, match=f"python:wrong.*{words}"):
        solve_with(kind, "auto", wrong)


def test_a_task_that_is_kept_stays_safe():
    kept = []
    cyclepack.solve(TORUS, seed=5, stages={"heuristic": kept.append})
    (task,) = kept
    assert nx.is_isomorphic(nx.Graph(task.edges), nx.Graph(TORUS))
    assert (task.k, task.seed, task.should_stop()) == (None, 5, True)
    with pytest.raises(cyclepack.StageError, match="after the stage had returned"):
        task.run_builtin()
    with pytest.raises(IndexError):
        task.neighbors(-1)


def test_a_stage_may_solve_and_is_let_go_afterwards():
    def nested(task):
        return Report(cycles=cyclepack.solve(task.edges).cycles)

    assert calls(cyclepack.solve(TORUS, stages={"heuristic": nested}), "python:nested") == 1
    reference = weakref.ref(nested)
    del nested
    gc.collect()
    assert reference() is None


def test_a_c_plugin_loads(tmp_path):
    plugin = tmp_path / "greedy_fvs.so"
    source = ROOT / "c-examples/plugins/greedy_fvs.c"
    subprocess.run(["cc", "-shared", "-fPIC", "-I", ROOT / "include", source, "-o", plugin], check=True)
    for plugins in ([plugin], [(str(plugin), "")]):
        result = cyclepack.solve(TORUS, plugins=plugins)
        assert (result.count, calls(result, "greedy_fvs")) == (9, 1)
