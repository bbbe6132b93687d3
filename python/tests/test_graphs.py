"""Each kind of graph that `solve` takes, and those that it refuses."""

import subprocess
import sys
import types

import igraph
import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from support import PETERSEN, assert_packs, maximum, random_multigraphs

import cyclepack


def test_every_kind_of_graph_agrees_with_brute_force():
    for edges in random_multigraphs(200):
        expected = maximum(edges)
        multigraph, numbered = nx.MultiGraph(edges), igraph.Graph(edges)
        for graph, order in [
            (edges, edges),
            (iter(edges), edges),
            (np.array(edges), edges),
            (cyclepack.Graph(edges), edges),
            (multigraph, list(multigraph.edges)),
            (numbered, numbered.get_edgelist()),
        ]:
            result = cyclepack.solve(graph)
            assert (result.count, result.upper_bound, result.outcome) == (expected, expected, "optimal")
            assert_packs(order, result)


def test_labels_are_the_callers_own_objects():
    labels = [object(), ("a", 1), "1", 1, frozenset(), 2.5]
    graph = nx.relabel_nodes(nx.barbell_graph(3, 0), dict(enumerate(labels)))
    graph.add_node("alone")
    cycles = cyclepack.solve(graph).cycles
    assert {frozenset(map(id, cycle)) for cycle in cycles} == {
        frozenset(map(id, part)) for part in (labels[:3], labels[3:])
    }


def test_igraph_names_are_labels_unless_ambiguous():
    graph = igraph.Graph.Formula("x - a - b - c - a")
    assert sorted(*cyclepack.solve(graph).cycles) == ["a", "b", "c"]
    graph.vs[0]["name"] = "a"
    with pytest.raises(ValueError, match="2 vertices have the name 'a'"):
        cyclepack.solve(graph)


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("kind", [sparse.coo_array, sparse.coo_matrix])
def test_matrix_values_are_weights_and_the_diagonal_holds_loops(kind, layout):
    graph = nx.Graph([*PETERSEN, (10, 10), (10, 0)])
    matrix = kind(nx.to_numpy_array(graph, nodelist=range(11)) * -2.5).asformat(layout)
    result = cyclepack.solve(matrix)
    assert result.count == 3
    assert {type(vertex) for cycle in result.cycles for vertex in cycle} == {int}
    assert cyclepack.Graph(matrix).edges == sorted(tuple(sorted(edge)) for edge in graph.edges)


def test_stored_zeros_and_repeated_entries_add_no_edges():
    # A path 0 - 1 - 2 with (0, 1) stored twice, and zeros stored where a triangle would close.
    matrix = sparse.csr_array(([1, 1, 0, 1, 1, 0, 1], [1, 1, 2, 0, 2, 0, 1], [0, 3, 5, 7]), shape=(3, 3))
    assert cyclepack.Graph(matrix).edges == [(0, 1), (1, 2)]
    assert matrix.nnz == 7, "the caller's matrix is left as it was"


def test_a_full_diagonal_is_probably_not_meant():
    with pytest.warns(UserWarning, match="setdiag") as caught:
        assert cyclepack.solve(nx.laplacian_matrix(nx.path_graph(4))).count == 4
    assert caught[0].filename == __file__


@pytest.mark.parametrize("graph", [[], nx.Graph(), igraph.Graph(), sparse.csr_array((0, 0)), nx.path_graph(5)])
def test_no_cycles_is_an_ordinary_answer(graph):
    result = cyclepack.solve(graph)
    assert (result.count, result.upper_bound, result.outcome, result.cycles) == (0, 0, "optimal", [])


@pytest.mark.parametrize(
    ("graph", "error", "words"),
    [
        (sparse.csr_array([[0, 1], [0, 0]]), ValueError, r"\(0, 1\) is set and \(1, 0\) is not.*directed=True"),
        (sparse.csr_array((2, 3)), ValueError, "square"),
        (np.ones((3, 3)), ValueError, "csr_array"),
        ([(1, 2), (2, 3, 0.5)], ValueError, "edge 1 .* not a pair"),
        (["ab", "ba"], ValueError, "edge 0 .* not a pair"),
        ([{"source": 1, "target": 2}] * 2, ValueError, "edge 0 .* not a pair"),
        ([1, 2], ValueError, "edge 0 .* not a pair"),
        ([([1], [2])], TypeError, "hashable"),
        ({(0, 0): [(0, 1)]}, TypeError, "not dict"),
        (nx.grid_2d_graph(3, 3).adj, TypeError, "dictionary of neighbours"),
        (nx.grid_2d_graph(3, 3).nodes, TypeError, "not NodeView"),
        (nx.cycle_graph(3).degree, TypeError, "not DegreeView"),
        (types.MappingProxyType({(0, 0): [(0, 1)]}), TypeError, "dictionary of neighbours"),
        ("graph.txt", TypeError, r"cyclepack\.read"),
        (None, TypeError, "not NoneType"),
    ],
)
def test_refusals_give_the_reason(graph, error, words):
    with pytest.raises(error, match=words):
        cyclepack.solve(graph)


def test_no_graph_library_is_imported():
    script = "import sys, cyclepack; cyclepack.solve([(1, 1)]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"networkx", "igraph", "scipy", "numpy"} & set(modules)
