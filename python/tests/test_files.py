"""Reading graphs, and writing and checking certificates."""

import gzip
import io
import pickle

import networkx as nx
import pytest
from support import PETERSEN

import cyclepack

TOWNS = 'km,from,to\n1,New York,"Zürich, CH"\n2,"Zürich, CH",007\n3,007,New York\n'


def test_paths_and_open_files_keep_the_names(tmp_path):
    plain, packed = tmp_path / "towns.csv", tmp_path / "packed"
    plain.write_text(TOWNS, encoding="utf-8")
    packed.write_bytes(gzip.compress(TOWNS.encode("utf-16")))
    for source in (plain, str(packed), io.StringIO(TOWNS), io.BytesIO(packed.read_bytes())):
        graph = cyclepack.read(source)
        assert (graph.format, graph.notice, graph.vertices) == ("csv", None, ("New York", "Zürich, CH", "007"))
        assert sorted(*cyclepack.solve(graph).cycles) == sorted(graph.vertices)


def test_options_override_what_is_found():
    def edges(content, **options):
        return cyclepack.read(io.BytesIO(content), **options).edges

    assert edges(b"a b\na b\nc c\n", repeats="merge", loops="drop") == [("a", "b")]
    assert edges(b"a,b c\n", format="edgelist") == [("a,b", "c")]
    assert edges("東 京\n".encode("shift_jis"), encoding="shift_jis") == [("東", "京")]
    assert edges(b"x,y,z\n1,2,3\n", columns=("z", 1), header=True) == [("3", "1")]
    assert edges(b"from,to\n", format="csv", header=False) == [("from", "to")]


def test_repeats_are_a_warning_unless_the_caller_decided(recwarn):
    assert cyclepack.read(io.StringIO("a b\na b\n"), repeats="keep").edge_count == 2
    assert not recwarn
    graph = cyclepack.read(io.StringIO("a b\na b\n"))
    assert [str(warning.message) for warning in recwarn] == [graph.notice]


def test_faults_have_their_own_exceptions(tmp_path):
    path = tmp_path / "bad.txt"
    with pytest.raises(FileNotFoundError):
        cyclepack.read(path)
    with pytest.raises(OSError, match=tmp_path.name):
        cyclepack.read(tmp_path)
    path.write_text("a b\nc\n")
    with pytest.raises(cyclepack.ParseError, match=r"bad\.txt.*2"):
        cyclepack.read(path)
    with pytest.raises(ValueError, match="xml"):
        cyclepack.read(path, format="xml")
    with pytest.raises(ValueError, match="pair"):
        cyclepack.read(path, columns="ab")
    with pytest.raises(TypeError, match="a path or an open file"):
        cyclepack.read(b"a b\n")


def test_a_file_of_many_graphs_yields_all_before_a_fault(tmp_path):
    orders = [3 + index % 9 for index in range(1000)]
    path = tmp_path / "many.g6"
    path.write_bytes(b"".join(nx.to_graph6_bytes(nx.complete_graph(order), header=False) for order in orders))
    assert [cyclepack.solve(graph).count for graph in cyclepack.read_all(path)] == [order // 3 for order in orders]
    with pytest.raises(cyclepack.ParseError):
        cyclepack.read(path)
    seen = []
    with pytest.raises(cyclepack.ParseError, match="1001"):
        for graph in cyclepack.read_all(io.BytesIO(path.read_bytes() + b"J~\n"), format="graph6"):
            seen.append(graph.vertex_count)
    assert seen == orders


def test_verify_names_the_fault_in_the_callers_labels():
    edges = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "far away")]
    checked = cyclepack.verify(edges, [("a", "b", "c")])
    assert (checked.count, checked.upper_bound, checked.optimal) == (1, None, False)
    for packing, words in [([["a", "c", "far away"]], "far away"), ([["a", "b"]], "cycle 1"), ([["z"]], "'z'")]:
        with pytest.raises(cyclepack.VerificationError, match=words):
            cyclepack.verify(edges, packing)


def test_a_certificate_proves_the_bound_for_its_graph_only(tmp_path):
    path = tmp_path / "proof"
    result = cyclepack.solve(PETERSEN, certificate=path)
    assert path.read_text() == result.certificate
    assert cyclepack.verify(PETERSEN, result).optimal
    assert cyclepack.verify(PETERSEN[::-1], result.cycles[:1], path) == cyclepack.Verification(1, 2)
    with pytest.raises(cyclepack.VerificationError):
        cyclepack.verify(nx.complete_graph(10), result)
    with pytest.raises(cyclepack.ParseError, match="truncated"):
        cyclepack.verify(PETERSEN, result, io.StringIO(result.certificate.removesuffix("end\n")))
    assert cyclepack.solve(PETERSEN).certificate is None


@pytest.mark.parametrize("odd", ["plain", "two words", 'a "quote", é', "#hash", "line\nbreak", "name"])
def test_a_certificate_uses_labels_so_the_order_of_vertices_does_not_matter(odd):
    # The only tight weights are on the hub, so a certificate for another vertex would fail.
    edges = [*((odd, rim) for rim in range(6)), *((rim, rim + 1) for rim in range(5))]
    result = pickle.loads(pickle.dumps(cyclepack.solve(edges, certificate=True)))
    assert cyclepack.verify(edges[::-1], result).optimal


@pytest.mark.parametrize("odd", ["1", "", " padded ", "zero\0byte", "\udc80"])
def test_labels_that_cannot_be_names_give_way_to_positions(odd):
    graph = nx.relabel_nodes(nx.petersen_graph(), {0: odd})
    assert cyclepack.verify(graph, cyclepack.solve(graph, certificate=True)).optimal


def test_a_certificate_proves_ranked_values_and_its_check_can_be_stopped():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("a", "b", 1.5), ("b", "a", 1), ("b", "c", 4), ("c", "b", 0.25)])
    problem = {"maximize": ["edges", "-weight"]}
    result = cyclepack.solve(graph, certificate=True, **problem)
    checked = cyclepack.verify(graph, result, **problem)
    assert (checked.bounds, checked.optimal, checked.upper_bound) == ([2, 2.5], True, None)
    assert not cyclepack.verify(graph, [["b", "c"]], io.StringIO(result.certificate), **problem).optimal
    with pytest.raises(TimeoutError):
        cyclepack.verify(graph, result, time_limit=0, **problem)


def test_a_certificate_that_cannot_be_written_loses_no_work(tmp_path):
    with pytest.raises(FileNotFoundError):
        cyclepack.solve(PETERSEN, certificate=tmp_path / "missing" / "proof", progress=pytest.fail)
    with pytest.raises(OSError, match=tmp_path.name) as caught:
        cyclepack.solve(PETERSEN, certificate=tmp_path)
    assert cyclepack.verify(PETERSEN, caught.value.result).optimal
