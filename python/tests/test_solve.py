"""Options, limits, Ctrl-C, threads and pickling."""

import doctest
import importlib.metadata
import importlib.resources
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest
from support import PETERSEN, assert_packs, hard_graph

import cyclepack


@pytest.mark.parametrize("strategy", ["auto", "fpt", "treewidth"])
def test_both_questions_under_each_strategy(strategy):
    answers = [cyclepack.solve(PETERSEN, k, strategy=strategy) for k in (None, 0, 1, 2, 3, 2**32 - 1, 2**80)]
    assert [result.outcome for result in answers] == ["optimal"] + ["found"] * 3 + ["impossible"] * 3
    assert [result.count for result in answers[:4]] == [2, 0, 1, 2]


@pytest.mark.parametrize(("threshold", "core"), [(None, 0), (5, 0), (4, 10)])
def test_a_cycle_is_short_up_to_the_girth_threshold(threshold, core):
    # The girth is 5, so below that no cycle is taken and every vertex stays in the core.
    result = cyclepack.solve(PETERSEN, strategy="fpt", stages={"exact": "treewidth"}, girth_threshold=threshold)
    assert (result.count, result.counters["core_vertices"]) == (2, core)


@pytest.mark.parametrize(("constant", "discards"), [(None, False), (0.25, True)])
def test_a_low_erdos_posa_constant_makes_a_small_graph_dense(constant, discards):
    result = cyclepack.solve(nx.complete_graph(12), 2, strategy="fpt", erdos_posa_constant=constant)
    assert (result.outcome, "discarded_edges" in result.counters) == ("found", discards)


def assert_best_so_far(graph, result, outcome, certificate):
    assert result.outcome == outcome
    assert 0 < result.count < result.upper_bound
    assert_packs(list(graph.edges), result)
    if certificate:
        assert cyclepack.verify(graph, result).upper_bound >= result.upper_bound


@pytest.mark.parametrize("certificate", [False, True])
@pytest.mark.parametrize(("limit", "amount"), [("time_limit", 0), ("time_limit", 0.3), ("work_limit", 0)])
def test_a_limit_leaves_cycles_and_a_bound(limit, amount, certificate):
    graph = hard_graph()
    result = cyclepack.solve(graph, threads=2, certificate=certificate, **{"time_limit": 60, limit: amount})
    assert_best_so_far(graph, result, limit, certificate)


def test_with_no_memory_for_cycles_there_is_still_a_certificate():
    graph = hard_graph()
    result = cyclepack.solve(graph, time_limit=60, memory_limit=1000, certificate=True)
    assert result.outcome == "memory_limit"
    assert cyclepack.verify(graph, result).upper_bound >= result.upper_bound


@pytest.mark.parametrize("certificate", [False, True])
def test_a_stop_keeps_what_progress_showed(certificate):
    graph, stop, shown = hard_graph(), threading.Event(), []

    def stop_at_a_cycle(progress):
        if progress.count and not stop.is_set():
            shown.append(progress.count)
            stop.set()

    result = cyclepack.solve(graph, time_limit=60, stop=stop, progress=stop_at_a_cycle, certificate=certificate)
    assert_best_so_far(graph, result, "stopped", certificate)
    assert result.count >= shown[0]


def test_a_size_limit_comes_with_its_reason():
    result = cyclepack.solve(nx.complete_bipartite_graph(40, 40), strategy="treewidth")
    assert result.outcome == "memory_limit"
    assert result.count > 0
    assert "too wide; try the auto strategy" in result.reason
    assert cyclepack.solve(PETERSEN).reason is None


def test_a_seed_fixes_the_result():
    graph = nx.gnm_random_graph(60, 150, seed=2)
    results = [cyclepack.solve(graph, seed=seed) for seed in [0, *range(8)]]
    assert results[0] == results[1]
    assert any(result.cycles != results[0].cycles for result in results)


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"k": -1}, ValueError, "k must not be negative"),
        ({"k": 1.5}, TypeError, "k must be an integer"),
        ({"time_limit": -1}, ValueError, "-1"),
        ({"time_limit": float("nan")}, ValueError, "NaN"),
        ({"time_limit": "5"}, TypeError, "time_limit must be a number"),
        ({"threads": -1}, ValueError, "threads"),
        ({"erdos_posa_constant": 0}, ValueError, "positive"),
        ({"strategy": "fast"}, ValueError, "'auto', 'fpt', 'treewidth'"),
        ({"stages": {"exactly": "bitset"}}, ValueError, "no kind of stage 'exactly'"),
        ({"stages": {"exact": "nothing"}}, ValueError, "nothing"),
        ({"stages": {"exact": "treewidth\0"}}, ValueError, "zero byte"),
        ({"stages": {"exact": 3}}, TypeError, "a name or a function"),
        ({"plugins": ["missing.so"]}, cyclepack.PluginError, "missing.so"),
        ({"plugins": "missing.so"}, TypeError, "must be a list"),
    ],
)
def test_bad_options_are_named(options, error, words):
    with pytest.raises(error, match=words):
        cyclepack.solve(PETERSEN, **options)


def test_progress_ends_with_the_final_state():
    heard = []
    result = cyclepack.solve(nx.grid_2d_graph(8, 8), progress=heard.append)
    assert (heard[-1].count, heard[-1].upper_bound) == (result.count, result.upper_bound) == (16, 16)
    assert [progress.count for progress in heard] == sorted(progress.count for progress in heard)


def test_python_runs_during_a_solve_and_can_stop_it():
    # Were the GIL held, the timer could not fire before the time limit.
    graph, stop = cyclepack.Graph(hard_graph()), threading.Event()
    threading.Timer(0.5, stop.set).start()
    assert cyclepack.solve(graph, time_limit=60, stop=stop).outcome == "stopped"
    assert cyclepack.solve(graph, time_limit=60, stop=stop).outcome == "stopped", "an event that is set already"


def test_threads_share_a_graph():
    graph = cyclepack.Graph(nx.grid_2d_graph(8, 8))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(cyclepack.solve, [graph] * 16)) == [cyclepack.solve(graph)] * 16


def run_script(script):
    # A job in the background inherits an ignored SIGINT, and a harness may block it.
    reset = "signal.signal(signal.SIGINT, signal.default_int_handler); signal.pthread_sigmask(signal.SIG_SETMASK, [])"
    return subprocess.run(
        [sys.executable, "-c", f"import signal; {reset}\n{script}"],
        cwd=Path(__file__).parent,
        capture_output=True,
        text=True,
        timeout=120,
    )


@pytest.mark.parametrize("certificate", [False, True])
def test_ctrl_c_ends_a_solve_and_keeps_the_best_packing(certificate):
    ended = run_script(f"""
import os, cyclepack, support
graph, sent = support.hard_graph(), []
def interrupt_once(progress):
    if progress.count and not sent:
        sent.append(os.kill(os.getpid(), signal.SIGINT))
try:
    cyclepack.solve(graph, progress=interrupt_once, certificate={certificate})
except KeyboardInterrupt as interrupt:
    checked = cyclepack.verify(graph, interrupt.result)
    print(interrupt.result.outcome, checked.count > 0, checked.upper_bound is not None)
print(cyclepack.solve(support.TORUS).outcome)
""")
    assert (ended.stdout, ended.stderr) == (f"stopped True {certificate}\noptimal\n", "")


def test_ctrl_c_needs_no_callback_and_ends_the_program_as_usual():
    ended = run_script("""
import os, threading, cyclepack, support
graph = cyclepack.Graph(support.hard_graph())
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
cyclepack.solve(graph)
""")
    assert ended.returncode == -signal.SIGINT
    assert ended.stderr.endswith("KeyboardInterrupt\n")


def test_a_second_ctrl_c_gets_away_from_a_stage_that_hangs():
    ended = run_script("""
import os, time, cyclepack, support
def hang(task):
    os.kill(os.getpid(), signal.SIGINT)
    while not task.should_stop():
        time.sleep(0.01)
    os.kill(os.getpid(), signal.SIGINT)
    time.sleep(1000)
try:
    cyclepack.solve(support.TORUS, stages={"heuristic": hang})
except KeyboardInterrupt as interrupt:
    print(interrupt.result)
""")
    assert (ended.returncode, ended.stdout, ended.stderr) == (0, "None\n", "")


def test_results_graphs_and_errors_pickle_under_their_public_names():
    graph = cyclepack.Graph(nx.grid_2d_graph(4, 4))
    result = cyclepack.solve(graph, certificate=True, stages={"exact": "treewidth"})
    data = pickle.dumps((graph, result, cyclepack.ParseError("line 3")))
    assert b"cyclepack._" not in data
    graph_copy, copy, error = pickle.loads(data)
    assert vars(copy) == vars(result)
    assert graph_copy.edges == graph.edges
    assert (type(error), str(error)) == (cyclepack.ParseError, "line 3")


def test_the_methods_account_for_every_cycle_beyond_the_first_packing():
    graph = nx.random_regular_graph(4, 400, seed=1)
    first, result = (cyclepack.solve(graph, work_limit=work, threads=1) for work in (0, 50_000_000))
    assert sum(method.cycles_gained for method in result.methods) == result.count - first.count > 0
    assert all(method.work > method.turns > 0 for method in result.methods)


def test_the_package_is_typed_and_as_documented():
    assert (importlib.resources.files("cyclepack") / "py.typed").is_file()
    assert cyclepack.__version__ == importlib.metadata.version("cyclepack")
    for outcome in (
        doctest.testmod(cyclepack),
        doctest.testfile(str(Path(__file__).parents[2] / "docs/python.md"), module_relative=False),
    ):
        assert outcome.attempted > 0
        assert outcome.failed == 0
