"""DataFrames in and out, pictures, and what else a notebook needs."""

import io
import pickle
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support import PETERSEN, hard_graph

import cyclepack

pytestmark = pytest.mark.filterwarnings("ignore:1 repeated edge kept")

MOVES = pd.DataFrame(
    {
        "who": ["Ada", "Ben", "Cy", "Dee", "Ed", "Flo"],
        "from": [1, 1, 2, 2, 3, 3],
        "to": [2, 2, 1, 3, 1, 4],
        "rent": [1.5, 2.0, 3.0, None, 5.0, 6.0],
    }
)


def who_moves(graph, **options):
    return cyclepack.solve(graph, disjoint="edges", **options).to_pandas().sort_values("edge")


def test_the_answer_has_the_rows_of_the_frame_with_their_types():
    table = who_moves(MOVES, directed=True)
    assert list(table.columns) == ["kind", "number", "from", "to", "edge", "who", "rent"]
    pd.testing.assert_frame_equal(table[list(MOVES.columns)].reset_index(drop=True), MOVES.head(5))
    assert set(table["kind"]) == {"cycle"} and set(table["number"]) == {1, 2}


def test_an_index_and_other_headings_are_kept():
    frame = MOVES.rename(columns={"from": "has", "to": "wants"}).set_index("who")
    assert list(who_moves(frame, directed=True, columns=("has", "wants"))["who"]) == list(MOVES["who"][:5])
    with pytest.raises(ValueError, match="the headings are"):
        cyclepack.solve(frame, columns=("has", "likes"))


def test_the_rules_for_direction_are_those_of_a_file():
    frame = pd.DataFrame({"Source": list("abc"), "Target": list("bca"), "Type": ["Directed"] * 3})
    with pytest.warns(UserWarning, match="--directed"):
        assert not cyclepack.Graph(frame).directed
    with pytest.warns(UserWarning, match="merged.*--directed"):
        assert cyclepack.solve(pd.DataFrame({"from": [1, 2], "to": [2, 1]})).count == 0


def test_a_frame_may_be_a_matrix():
    assert cyclepack.solve(nx.to_pandas_adjacency(nx.relabel_nodes(nx.petersen_graph(), str))).count == 2


@pytest.mark.parametrize("blank", [None, np.nan, pd.NA, " "])
def test_a_blank_cell_is_no_vertex(blank):
    with pytest.raises(ValueError, match="row 1 one end is blank"):
        cyclepack.solve(pd.DataFrame({"from": ["a", "b"], "to": ["b", blank]}))
    with pytest.warns(UserWarning, match="neither end"):
        assert cyclepack.Graph(pd.DataFrame({"from": ["a", blank], "to": ["b", blank]})).vertices == ("a", "b")


def test_nor_is_it_in_a_list_or_an_array():
    for edges in ([(1.0, float("nan"))], np.array([[1.0, np.nan]]), np.array([["a", None]], dtype=object)):
        with pytest.raises(ValueError, match="blank cell"):
            cyclepack.solve(edges)


def test_a_file_gives_its_cells_as_strings(tmp_path):
    MOVES.to_csv(tmp_path / "moves.csv", index=False)
    with pd.ExcelWriter(tmp_path / "moves.xlsx") as book:
        MOVES.to_excel(book, sheet_name="This year", index=False, startrow=2)
        MOVES.head(1).to_excel(book, sheet_name="Last year", index=False)
    graphs = [
        cyclepack.read(tmp_path / "moves.csv", directed=True),
        cyclepack.read(io.StringIO(MOVES.to_csv(index=False)), directed=True),
        cyclepack.read(tmp_path / "moves.xlsx", directed=True, sheet="This year"),
    ]
    for graph in graphs:
        table = who_moves(pickle.loads(pickle.dumps(graph)))
        assert list(table["who"]) == list(MOVES["who"][:5]) and list(table["from"]) == list("11223")
    (tmp_path / "moves.csv").write_text("from,to\n")
    with pytest.raises(ValueError, match="has changed"):
        who_moves(graphs[0])


def test_any_result_gives_a_table():
    assert cyclepack.solve([(0, 1), (1, 0)], directed=True).to_pandas().to_numpy().tolist() == [
        ["cycle", 1, 0, 1, 0],
        ["cycle", 1, 1, 0, 1],
    ]
    assert cyclepack.solve([(0, 1)]).to_pandas().shape == (0, 5)


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_a_view_of_arcs_keeps_its_directions(kind):
    graph = kind([(0, 1), (1, 2), (0, 2)])
    for view in (graph.edges, graph.edges(), graph.in_edges):
        assert cyclepack.solve(view).count == 0
        assert cyclepack.solve(view, directed=False).count == 1


def test_a_picture_shows_itself(tmp_path):
    picture = cyclepack.draw(MOVES, cyclepack.solve(MOVES, directed=True, disjoint="edges"))
    assert picture._repr_svg_().count("<circle") == 4
    picture.save(tmp_path / "moves.svg")
    assert (tmp_path / "moves.svg").read_text() == picture.svg
    with pytest.raises(cyclepack.VerificationError):
        cyclepack.draw(PETERSEN, [[0, 1, 2]])
    with pytest.raises(ValueError, match="600"):
        cyclepack.draw(nx.path_graph(700), [])


def test_progress_comes_again_while_nothing_improves():
    class RepeatedError(Exception):
        pass

    seen = []

    def note(progress):
        seen.append((progress.count, progress.upper_bound))
        if seen[-3:] == [seen[-1]] * 3:
            raise RepeatedError

    with pytest.raises(RepeatedError):
        cyclepack.solve(hard_graph(), time_limit=60, progress=note, progress_interval=0.01)
    with pytest.raises(ValueError, match="needs a function"):
        cyclepack.solve(PETERSEN, progress_interval=1)


def test_pandas_stays_optional():
    script = "import sys; sys.modules['pandas'] = None; import cyclepack; cyclepack.solve([(1, 1)]).to_pandas()"
    assert "cyclepack[pandas]" in subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr


TRIPS = pd.DataFrame({"who": ["Ada", "Ben", "Cy"], "from": ["a", "b", "b"], "to": ["b", "a", "c"], "km": [1, 2, 3]})


@pytest.mark.parametrize(
    "frame",
    [
        TRIPS.set_index("from"),
        TRIPS.set_index("to"),
        TRIPS.set_index("who"),
        TRIPS.set_index("from", append=True),
        TRIPS.groupby(["from", "to"]).agg(km=("km", "sum"), trips=("km", "size")),
        pd.DataFrame(TRIPS[["from", "to"]].to_numpy()).set_index(1),
        pd.crosstab(TRIPS["from"], TRIPS["to"]),
        TRIPS.pivot(index="from", columns="to", values="km"),
    ],
)
def test_ends_in_a_named_index(frame):
    assert sorted(cyclepack.Graph(frame, directed=True).edges) == [("a", "b"), ("b", "a"), ("b", "c")]


def test_a_doubtful_crosstab_is_refused():
    with pytest.raises(ValueError, match="without margins"):
        cyclepack.Graph(pd.crosstab(TRIPS["from"], TRIPS["to"], margins=True), directed=True)
    with pytest.raises(ValueError, match="may be a crosstab"):
        cyclepack.Graph(pd.crosstab(TRIPS["who"], TRIPS["to"]), directed=True)


def test_a_pivot_has_weights():
    graph = cyclepack.Graph(TRIPS.pivot(index="from", columns="to", values="km"), directed=True, maximize="km")
    assert graph.weights == {"km": [1, 2, 3]}


def test_names_are_trimmed_and_lookalikes_get_a_notice():
    frame = pd.read_csv(io.StringIO("from, to\na, b\nb, a"))
    assert cyclepack.solve(frame, directed=True).count == 1
    assert cyclepack.Graph(frame, directed=True, columns=("to", "from")).edges == [("b", "a"), ("a", "b")]
    with pytest.warns(UserWarning, match="1 and '1' look alike"):
        cyclepack.Graph(pd.DataFrame({"from": [1, 2], "to": ["2x", "1"]}))


def test_neo4j_headings_name_vertices_as_in_a_file():
    text = ":START_ID(P),:END_ID(M)\n1,1\n2,1\n"
    with pytest.warns(UserWarning, match="directed"):
        from_frame, from_file = (cyclepack.read(own) for own in (pd.read_csv(io.StringIO(text)), io.StringIO(text)))
    assert from_frame.edges == from_file.edges == [("P:1", "M:1"), ("P:2", "M:1")]


def test_a_result_and_its_table_are_read_back():
    frame, problem = MOVES.rename(columns={"from": "p", "to": "q"}), {"directed": True, "disjoint": "edges"}
    result = cyclepack.solve(frame, columns=("p", "q"), **problem)
    table = result.to_pandas()
    assert cyclepack.verify(frame, result, **problem).count == 2
    assert cyclepack.verify(frame, table[::-1], columns=("p", "q"), **problem).count == 2
    assert cyclepack.solve(frame, columns=("p", "q"), start=table, work_limit=0, **problem).count == 2
    with pytest.raises(cyclepack.VerificationError, match="names edge 5"):
        cyclepack.verify(frame, table.assign(edge=5), columns=("p", "q"), **problem)
    with pytest.raises(cyclepack.VerificationError, match="do not make one cycle"):
        cyclepack.verify(frame, table[1:], columns=("p", "q"), **problem)
