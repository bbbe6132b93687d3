"""A solve in pieces: by hand, and on a Dask cluster on the loopback address."""

import os
import pickle
import threading
import time

import networkx as nx
import pytest
from distributed import Client, LocalCluster
from support import PETERSEN, TORUS, assert_packs, hard_graph

import cyclepack
import cyclepack.distributed
from cyclepack import _plan

# Its proof takes a tree.
QUARTIC = list(nx.random_regular_graph(4, 160, seed=3).edges)


@pytest.fixture(scope="module")
def client():
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    options = {"host": "127.0.0.1", "scheduler_kwargs": scheduler}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def maximum():
    return cyclepack.solve(QUARTIC).count


@pytest.fixture
def no_scouting(monkeypatch):
    """Scouts then settle nothing, so the pieces must."""
    monkeypatch.setattr(cyclepack.distributed, "_LOCAL_SOLVE", (0, 0))
    monkeypatch.setattr(_plan, "FIRST_SCOUTING", 1e-4)
    monkeypatch.setattr(_plan, "WIDEST_GAP", 1000)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def busy_threads(client):
    return sum(client.run(lambda dask_worker: len(dask_worker.active_threads)).values())


def test_a_division_can_be_driven_by_hand(maximum):
    edges = [(f"v{u}", f"v{v}") for u, v in QUARTIC]
    division = cyclepack.Division(edges)
    assert division.result().outcome == "stopped"
    division.split(0, pickle.loads(pickle.dumps(cyclepack.choose_fork(division.graph(0)))))
    while pieces := [piece for piece in division.pieces() if piece.is_open and not piece.is_split]:
        assert pieces[0].parent == 0
        division.report(pieces[0].index, cyclepack.solve(division.graph(pieces[0].index), pieces[0].k))
    result = division.result()
    assert_packs(edges, result)
    assert (result.outcome, result.count, division.count, division.upper_bound) == ("optimal", *[maximum] * 3)
    with pytest.raises(cyclepack.VerificationError, match="cycle 1"):
        division.report(0, [[0]])
    with pytest.raises(ValueError, match="piece 99 is out of range"):
        division.graph(99)


@pytest.mark.parametrize(("more", "outcome"), [(None, "optimal"), (0, "found"), (1, "impossible")])
def test_the_pieces_give_the_answer_of_one_solve(client, no_scouting, maximum, more, outcome):
    heard = []
    result = cyclepack.distributed.solve(
        QUARTIC, client, None if more is None else maximum + more, progress=heard.append
    )
    assert_packs(QUARTIC, result)
    assert result.outcome == outcome
    assert result.upper_bound >= maximum
    assert result.count == maximum or more == 1
    assert result.counters["pieces"] > 2 or more == 0  # Even the shortest solve may find the cycles.
    assert (heard[-1].count, heard[-1].upper_bound) == (result.count, result.upper_bound)


@pytest.mark.parametrize(
    "options",
    [
        {"directed": True},
        {"directed": True, "max_length": 4, "maximize": "weight", "sources": [0, 1], "max_chain": 3},
        {"disjoint": "edges", "max_length": 4},
        {"shared": [0], "max_length": 5, "maximize": ["edges", "-weight"]},
    ],
)
def test_every_kind_of_problem_gets_the_values_of_one_solve(client, no_scouting, options):
    arcs = nx.gnm_random_graph(50, 230 if "directed" in options else 130, seed=1, directed=True).edges
    edges = [(u, v, (7 * u + 13 * v) % 20) if "maximize" in options else (u, v) for u, v in arcs]
    result = cyclepack.distributed.solve(edges, client, **options)
    cyclepack.verify(edges, result, **options)
    assert (result.outcome, result.objectives) == ("optimal", cyclepack.solve(edges, **options).objectives)
    assert result.counters["jobs"] > 0


def test_a_stop_or_a_limit_holds_before_the_reduction(client):
    edges, stop = list(hard_graph().edges), threading.Event()
    assert cyclepack.distributed.solve(edges, client, time_limit=0).outcome == "time_limit"
    stop.set()
    assert cyclepack.distributed.solve(edges, client, stop=stop).outcome == "stopped"
    with pytest.raises(TimeoutError):
        cyclepack.Division(edges, stop=stop)


def test_easy_components_stay_on_the_client(client, monkeypatch):
    monkeypatch.setattr(cyclepack.distributed, "_LOCAL_SOLVE", (60, 0))
    result = cyclepack.distributed.solve(nx.disjoint_union_all([nx.Graph(TORUS)] * 50 + [nx.Graph(PETERSEN)]), client)
    assert (result.outcome, result.count, result.counters["jobs"]) == ("optimal", 50 * 9 + 2, 0)
    assert cyclepack.distributed.solve([], client).outcome == "optimal"


def test_components_share_the_workers(client, no_scouting):
    result = cyclepack.distributed.solve(nx.disjoint_union_all([nx.grid_2d_graph(12, 12, periodic=True)] * 3), client)
    assert (result.outcome, result.count) == ("optimal", 3 * 36)
    assert result.counters["jobs"] >= 3


def test_a_time_limit_keeps_what_jobs_have_found_though_they_began_late(client, monkeypatch):
    monkeypatch.setattr(cyclepack.distributed, "_LOCAL_SOLVE", (0, 0))
    monkeypatch.setattr(cyclepack.distributed, "_RETURN_TRIP", (1, 0))
    edges = list(hard_graph().edges)
    others = client.map(time.sleep, [1.5, 1.5], pure=False)
    result = cyclepack.distributed.solve(edges, client, time_limit=4)
    client.gather(others)
    assert_packs(edges, result)
    assert result.outcome == "time_limit"
    assert result.count > 250
    assert sum(method.cycles_gained for method in result.methods) > 0


def test_all_workers_are_busy_until_a_stop_and_none_after_it(client):
    stop = threading.Event()
    watcher = threading.Thread(target=lambda: (wait_until(lambda: busy_threads(client) == 2), stop.set()))
    watcher.start()
    edges = list(nx.random_regular_graph(4, 600, seed=1).edges)
    result = cyclepack.distributed.solve(edges, client, time_limit=120, stop=stop)
    watcher.join()
    assert result.outcome == "stopped"
    assert result.count > 0
    assert_packs(edges, result)
    wait_until(lambda: busy_threads(client) == 0)


def test_a_failure_comes_with_the_best_so_far(client):
    def interrupt(progress):
        if progress.count > 100:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        cyclepack.distributed.solve(hard_graph(), client, progress=interrupt)
    assert caught.value.result.count > 100
    wait_until(lambda: busy_threads(client) == 0)
    with pytest.raises(ValueError, match="time limit"):
        cyclepack.distributed.solve(PETERSEN, client, time_limit=-1)


def test_a_memory_limit_ends_it(client):
    assert cyclepack.distributed.solve(QUARTIC, client, memory_limit=1).outcome == "memory_limit"


def test_nothing_is_lost_when_a_worker_dies_in_a_job(client, no_scouting, maximum, tmp_path):
    def arm(marker):
        solve = _plan.solve

        def fatal(graph, k, seconds, **options):
            if seconds > 1 and not os.path.exists(marker):
                open(marker, "w").close()
                os._exit(1)
            return solve(graph, k, seconds, **options)

        _plan.solve = fatal

    client.run(arm, str(tmp_path / "died"))
    result = cyclepack.distributed.solve(QUARTIC, client)
    assert (tmp_path / "died").exists()
    assert_packs(QUARTIC, result)
    assert (result.outcome, result.count) == ("optimal", maximum)
