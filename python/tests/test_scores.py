"""Python functions as the score stage."""

import threading
from decimal import Decimal

import networkx as nx
import numpy
import pytest
from support import best_value, random_problems

import cyclepack

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

K6 = list(nx.complete_graph(6).edges)


def fancy(vertices, ids):
    """Depends on the whole route, and on neither its start nor its direction."""
    return None if sum(vertices) % 5 == 0 else (sum(ids) * len(vertices)) % 7 - 1


def test_scores_agree_with_brute_force():
    stage = cyclepack.Score(lambda batch: [fancy(route.vertices, route.edge_ids) for route in batch])
    for edges, options in random_problems(300, seed=1):
        del options["maximize"]
        result = cyclepack.solve([edge[:2] for edge in edges], stages={"score": stage}, **options)
        assert (result.outcome, result.value) == ("optimal", best_value(edges, options, lambda own: fancy(*own)))
        chosen = zip(result.cycles + result.chains, result.edge_ids + result.chain_edge_ids, strict=True)
        assert sum(fancy(*route) for route in chosen) == result.value


def test_a_bare_function_adjusts_the_problems_own_values():
    def discounted(batch):
        return [route.values[0] - Decimal("0.25") * ("c" in route.vertices) for route in batch]

    edges = [("a", "b", 1.25), ("b", "a", 1), ("b", "c", 1.4), ("c", "b", 1)]
    options = {"directed": True, "max_length": 2, "maximize": "weight"}
    assert cyclepack.solve(edges, **options).value == Decimal("2.4")
    result = cyclepack.solve(edges, stages={"score": discounted}, **options)
    assert (result.value, result.cycles) == (Decimal("2.25"), [["a", "b"]])


def test_an_array_has_a_row_for_each_route_and_a_nan_forbids():
    def score(batch):
        vertices = numpy.asarray(batch.vertex_ids).reshape(len(batch), -1)
        return numpy.column_stack([numpy.where(vertices.min(axis=1) == 0, numpy.nan, 1), vertices.sum(axis=1) / 4])

    stage = cyclepack.Score(score, ["cycles", "-cost"], decimals=[0, 2])
    result = cyclepack.solve(K6, max_length=4, stages={"score": stage})
    assert [(own.name, own.value) for own in result.objectives] == [("cycles", 1), ("cost", Decimal("1.5"))]


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda batch: [1], "for each of 20 routes"),
        (lambda batch: None, "for each of 20 routes"),
        (lambda batch: ["1"] * len(batch), "no number"),
        (lambda batch: [(1, 2)] * len(batch), "1 objectives"),
        (lambda batch: [2**70] * len(batch), "too large"),
        (lambda batch: [float("inf")] * len(batch), "too large"),
        (lambda batch: numpy.ones((len(batch), 2)), "shape"),
    ],
)
def test_what_is_no_score_is_an_error(function, words):
    with pytest.raises(cyclepack.StageError, match=words):
        cyclepack.solve(K6, max_length=3, stages={"score": function})


def test_its_exception_comes_out_as_it_is():
    with pytest.raises(ZeroDivisionError):
        cyclepack.solve(K6, max_length=3, stages={"score": lambda batch: 1 / 0})


def test_it_needs_a_cap_and_has_either_objectives():
    stage = cyclepack.Score(lambda batch: [1] * len(batch))
    with pytest.raises(ValueError, match="needs a length cap"):
        cyclepack.solve(K6, stages={"score": stage})
    with pytest.raises(ValueError, match="objectives of its own"):
        cyclepack.solve(K6, max_length=3, maximize="edges", stages={"score": stage})


def test_a_stop_keeps_what_has_been_scored():
    stop = threading.Event()

    def score(batch):
        stop.set()
        return [1] * len(batch)

    result = cyclepack.solve(nx.complete_graph(300), max_length=3, stages={"score": score}, stop=stop)
    assert result.outcome == "stopped"
    assert result.value == result.count > 0


def test_a_scored_answer_verifies_and_serves_as_a_start():
    edges, options = (
        [(0, 1, 9), (0, 1, 1), (0, 1, 2), (1, 0, 1)],
        {"directed": True, "max_length": 2, "maximize": "weight"},
    )
    stages = {"score": lambda batch: [None if 0 in route.edge_ids else route.values[0] + 100 for route in batch]}
    result = cyclepack.solve(edges, stages=stages, **options)
    assert (result.value, result.edge_ids, result.objectives[0].scored) == (103, [[2, 3]], True)
    cyclepack.verify(edges, result, **options)
    assert cyclepack.solve(edges, stages=stages, start=result, work_limit=0, **options).value == 103


def test_a_cutoff_is_in_the_units_of_the_score():
    graph = cyclepack.Graph([(0, 1, 1.5), (1, 0, 1.5)], directed=True, maximize="weight")
    options = {"max_length": 2, "stages": {"score": cyclepack.Score(lambda batch: [1] * len(batch))}}
    assert [cyclepack.solve(graph, cutoff=own, **options).outcome for own in (1, 2)] == ["optimal", "impossible"]
