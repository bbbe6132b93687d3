"""What NetworkX and igraph save is read as the graph that they held."""

import json
import warnings
from collections import Counter

import igraph
import networkx as nx
import pytest

import cyclepack

NAMES = ["Ada", "Ben & Co", 'the "Mill"', "Zürich <CH>", "007", "alone"]
EDGES = [(0, 1), (1, 2), (2, 0), (0, 1), (3, 3), (3, 4)]


def read(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        graph = cyclepack.read(path)
    return sorted(graph.vertices), Counter(map(frozenset, graph.edges))


def expected(names, edges=EDGES):
    return sorted(names), Counter(frozenset((names[u], names[v])) for u, v in edges)


def write_json(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))


def write_cytoscape(graph, path):
    path.write_text(json.dumps(nx.cytoscape_data(graph)))


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    ("write", "names"),
    [
        (nx.write_graphml_xml, NAMES),
        (nx.write_gexf, NAMES),
        (nx.write_gml, NAMES),
        (write_json, NAMES),
        (write_cytoscape, NAMES),
        (nx.write_pajek, ["Ada", "Ben Co", "c", "Zürich", "007", "alone"]),
        (nx.write_adjlist, list("abcdef")),
    ],
)
def test_networkx(tmp_path, kind, write, names):
    graph = kind()
    graph.add_nodes_from(names)
    graph.add_edges_from(((names[u], names[v]) for u, v in EDGES), weight=2.5)
    write(graph, tmp_path / "graph")
    assert read(tmp_path / "graph") == expected(names)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("format", ["graphml", "gml", "dot", "pajek"])
def test_igraph(tmp_path, directed, format):
    names = NAMES if format != "pajek" else ["Ada", "Ben Co", "c", "Zürich", "007", "alone"]
    graph = igraph.Graph(6, EDGES, directed=directed, vertex_attrs={"name": names}, edge_attrs={"weight": range(6)})
    graph.write(str(tmp_path / "graph"), format=format)
    assert read(tmp_path / "graph") == expected(names)


def test_a_guess_is_a_warning_whatever_was_said_about_repeats(tmp_path):
    (tmp_path / "graph").write_text("a b friend\nb c friend\nb a foe\n")
    with pytest.warns(UserWarning, match='^on line 1, "friend" after the two names was ignored'):
        graph = cyclepack.read(tmp_path / "graph", repeats="keep")
    assert len(graph.notices) == 2
    assert cyclepack.solve(graph).notices == graph.notices
