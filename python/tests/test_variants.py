"""Directed graphs, a length cap, shared vertices and edge-disjoint cycles."""

import io
import itertools
import pickle
import random

import igraph
import networkx as nx
import pytest
from scipy import sparse

import cyclepack

BOWTIE = [("a", "b"), ("b", "m"), ("m", "a"), ("c", "d"), ("d", "m"), ("m", "c")]


def most_disjoint(sets):
    return max((1 + most_disjoint([b for b in sets[i + 1 :] if not a & b]) for i, a in enumerate(sets)), default=0)


@pytest.mark.parametrize(
    ("directed", "cap", "shares", "disjoint"),
    list(itertools.product([False, True], [None, 3], [False, True], ["vertices", "edges"])),
)
def test_every_combination_agrees_with_networkx_cycles(directed, cap, shares, disjoint):
    for seed in range(15):
        graph = nx.gnm_random_graph(7, 16 if directed else 12, seed=seed, directed=directed)
        shared = {random.Random(seed).randrange(7)} if shares else set()
        pair = tuple if directed else frozenset
        uses = {
            "vertices": lambda cycle, shared=shared: set(cycle) - shared,
            "edges": lambda cycle, pair=pair: set(map(pair, nx.utils.pairwise(cycle, cyclic=True))),
        }
        expected = most_disjoint([uses[disjoint](cycle) for cycle in nx.simple_cycles(graph, cap)])
        problem = {"max_length": cap, "shared": shared, "disjoint": disjoint}
        result = cyclepack.solve(graph, certificate=True, **problem)
        assert (result.count, result.outcome) == (expected, "optimal")
        assert cyclepack.verify(graph, result, **problem).upper_bound >= expected


def test_each_kind_of_directed_graph():
    arcs = [(0, 1), (0, 1), (2, 3), (3, 2)]
    matrix = sparse.csr_array(nx.to_numpy_array(nx.DiGraph(arcs)))
    for graph, directed in [
        (nx.MultiDiGraph(arcs), None),
        (igraph.Graph(arcs, directed=True), None),
        (arcs, True),
        (matrix, True),
    ]:
        assert [sorted(cycle) for cycle in cyclepack.solve(graph, directed=directed).cycles] == [[2, 3]]
    assert cyclepack.solve(nx.MultiDiGraph(arcs), directed=False).count == 2
    assert cyclepack.Graph(matrix, directed=False).edges == [(0, 1), (2, 3)]
    for undirected in [nx.Graph(arcs), igraph.Graph(arcs), cyclepack.Graph(arcs)]:
        with pytest.raises(ValueError, match="cannot tell which way"):
            cyclepack.solve(undirected, directed=True)


def test_a_graph_keeps_its_direction_and_shared_vertices():
    graph = pickle.loads(pickle.dumps(cyclepack.Graph(BOWTIE, directed=True, shared=["m"])))
    assert (graph.directed, graph.shared, cyclepack.solve(graph).count, cyclepack.solve(graph, shared=[]).count) == (
        True,
        ["m"],
        2,
        1,
    )
    assert cyclepack.read(io.StringIO("a b\nb a\n"), directed=True).edges == [("a", "b"), ("b", "a")]
    with pytest.warns(UserWarning, match="declares a directed graph"):
        assert cyclepack.read(io.StringIO("2 1 0\n2\n\n")).directed
    with pytest.raises(ValueError, match="does not handle directed graphs or shared vertices"):
        cyclepack.erdos_posa(graph, 1)


def test_shared_vertices_alone_have_no_bound(tmp_path):
    with pytest.warns(UserWarning, match="no bound"):
        result = cyclepack.solve(BOWTIE, shared=["a", "b", "m"], certificate=tmp_path / "proof")
    assert (result.outcome, sorted(result.cycles[0]), result.certificate) == ("unbounded", ["a", "b", "m"], None)


def test_the_checks_take_the_same_options(tmp_path):
    result = cyclepack.solve(BOWTIE, disjoint="edges", certificate=True)
    cyclepack.write_solution(BOWTIE, result, tmp_path / "cycles", disjoint="edges")
    assert (tmp_path / "cycles").read_text().startswith("2\n")
    with pytest.raises(cyclepack.VerificationError, match="the certificate is for edge-disjoint"):
        cyclepack.verify(BOWTIE, result, shared=["m"])
    with pytest.raises(cyclepack.VerificationError, match="against the arc"):
        cyclepack.verify(BOWTIE, [["m", "b", "a"]], directed=True)


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"max_length": 0}, ValueError, "at least 1"),
        ({"disjoint": "arcs"}, ValueError, "vertices"),
        ({"shared": ["x"]}, ValueError, "'x', which is no vertex"),
        ({"shared": "m"}, TypeError, "shared="),
        ({"directed": True, "strategy": "fpt"}, ValueError, "does not handle directed graphs"),
        ({"stage_variants": ["capped"]}, ValueError, "max_length"),
    ],
)
def test_wrong_options(options, kind, words):
    with pytest.raises(kind, match=words):
        cyclepack.solve(BOWTIE, **options)


def test_a_stage_sees_only_what_it_handles():
    seen = []

    def stage(task):
        seen.append((task.variants, task.max_length, task.shared, task.edges))

    problem = {"directed": True, "shared": ["m"], "stages": {"exact": stage}}
    with pytest.warns(UserWarning, match="does not handle shared vertices"):
        result = cyclepack.solve(BOWTIE, stage_variants=["directed"], **problem)
    assert (result.count, result.skipped_stages, seen) == (2, ["python:stage"], [])
    assert cyclepack.solve(BOWTIE, stage_variants=["directed", "shared"], **problem).count == 2
    assert seen == [({"directed", "shared"}, None, {2}, [(0, 1), (1, 2), (2, 0), (3, 4), (4, 2), (2, 3)])]
