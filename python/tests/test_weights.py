"""Weights from each kind of graph."""

import io
import pickle
from decimal import Decimal

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import cyclepack
from cyclepack import Graph

TRIPLES = [(0, 1, 1.5), (1, 2, -2), (2, 0, 0)]
EXACT = [Decimal("1.5"), -2, 0]


def digraph(kind=nx.DiGraph):
    return kind([(u, v, {"km": w}) for u, v, w in TRIPLES])


def weights(source, name="weight", **options):
    return Graph(source, maximize=name, **options).weights[name]


@pytest.mark.parametrize(
    "source",
    [
        TRIPLES,
        np.array(TRIPLES),
        digraph(),
        digraph(nx.MultiDiGraph),
        digraph().edges,
        digraph().edges(data=True),
        digraph().edges(data="km"),
        digraph(nx.MultiDiGraph).edges(keys=True),
        digraph(nx.MultiDiGraph).edges(keys=True, data="km"),
        igraph.Graph([(0, 1), (1, 2), (2, 0)], directed=True, edge_attrs={"km": [1.5, -2, 0]}),
        sparse.coo_array(([1.5, -2, 0], ([0, 1, 2], [1, 2, 0]))),
        pd.DataFrame(TRIPLES, columns=["from", "to", "km"]),
        pd.DataFrame(TRIPLES, columns=["from", "to", "km"]).astype(str),
    ],
)
@pytest.mark.parametrize("name", ["km", "weight"])
def test_each_kind_of_graph_has_weights(source, name):
    assert weights(source, name, directed=True) == EXACT


def test_ints_and_decimals_are_exact_and_long_floats_are_rounded():
    for values in ([2**55 + 1, -3], [Decimal("0.12345678901234567"), 1], [np.int64(3), True]):
        assert weights([(0, 1, value) for value in values]) == values
    assert weights([(0, 1, np.float32(0.1)), (0, 1, 2**53 + 1)]) == [Decimal("0.1"), 2**53 + 1]
    assert weights([(0, 1, 1 / 3)]) == [Decimal("0.333333333")]
    assert cyclepack.verify([(0, 0, 1 / 3)], [[0]], maximize="weight").objectives[0].rounded


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ([("a", "b", 1), ("b", "c", None)], r"edge 1, \('b', 'c'\), is missing"),
        ([("a", "b", "far")], "'far', which is no finite number"),
        ([("a", "b", float("inf"))], "no finite number"),
        ([("a", "b", 2**58), ("b", "a", 2**58)], "edge 1.* too large"),
        ([("a", "b", 1), ("b", "a", Decimal("1e-25"))], "edge 1.* too fine"),
        ([("a", "b")], "needs a triple"),
        (nx.Graph([(0, 1, {"km": 1}), (1, 2, {})]), "edge 1.* is missing"),
        (nx.Graph([(0, 1, {"hours": 1})]), "they have 'hours'"),
        (nx.Graph([(0, 1, {"hours": 1})]).edges(data="hours"), "they have 'hours'"),
        (nx.MultiGraph([(0, 1)]).edges([0], keys=True), "needs a triple"),
        (pd.DataFrame({"from": [1, 2], "to": [2, 3], "km": [1, None]}, index=["p", "q"]), "row 'q' is missing"),
        (pd.DataFrame({"from": [1], "to": [2], "hours": [1]}), r"it has \['hours'\]"),
        (pd.DataFrame({"from": [1, 2], "to": [2, 1], "km": [1, 2]}, index=["p", "q"]), "row 'q'.* row 'p'"),
        (sparse.csr_array([[0, 1], [2, 0]]), "not symmetric"),
        (Graph(digraph()), "has no weights 'km'"),
    ],
)
def test_a_bad_weight_is_named(source, words):
    with pytest.raises(ValueError, match=words):
        Graph(source, maximize="km")


def test_a_stored_zero_is_an_edge_only_for_weights():
    matrix = sparse.coo_array(([0, 3], ([0, 2], [1, 1])), shape=(3, 3))
    assert Graph(matrix, directed=False).edge_count == 1
    assert weights(matrix, directed=False) == [0, 3]


def test_a_graph_fetches_weights_from_where_it_came(tmp_path):
    path = tmp_path / "g.csv"
    path.write_text("from,to,km,hours\na,b,1.5,2\nb,c,3,4\n")
    for source in (path, io.StringIO(path.read_text()), pd.read_csv(path)):
        graph = pickle.loads(pickle.dumps(cyclepack.read(source)))
        assert Graph(graph, maximize="km,-hours").weights == {"km": [1.5, 3], "hours": [2, 4]}
        assert graph.weights == {}
    early, late = cyclepack.read(path, weights=["km"]), cyclepack.read(path)
    path.write_text("")
    assert weights(early, "km") == [1.5, 3]
    with pytest.raises(ValueError, match="has changed"):
        weights(late, "km")


def test_a_name_in_a_list_may_have_a_comma():
    frame = pd.DataFrame({"from": [1], "to": [1], "cost, EUR": [7]})
    graph = cyclepack.read(frame, loops="keep")
    assert cyclepack.verify(graph, [[1]], maximize=["-cost, EUR"]).objectives == [
        cyclepack.Objective("cost, EUR", 7, None, minimized=True)
    ]
