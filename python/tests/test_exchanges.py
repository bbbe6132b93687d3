"""Objectives and chains in a solve, and in all that surrounds one."""

import dataclasses
import io
import json
import math
import pickle
from decimal import Decimal

import pandas as pd
import pytest

import cyclepack
from cyclepack import Objective, VerificationError

pytestmark = pytest.mark.filterwarnings("ignore:the file declares")

OFFERS = pd.DataFrame(
    [
        ("a", "b", 1.5, 10),
        ("b", "a", 1, 10),
        ("b", "c", 2, 5),
        ("c", "a", 0.25, 5),
        ("s", "x", 3, 1),
        ("x", "y", 0.1, 1),
    ],
    columns=["from", "to", "score", "km"],
)
PROBLEM = {"directed": True, "maximize": "score,-km", "sources": ["s"]}
BEST = [["s", "x", "y"], ["a", "b", "c"]]
POOL = {
    "data": {
        "d1": {"sources": ["r1"], "matches": [{"recipient": "r2", "score": 1}]},
        "d2": {"sources": ["r1"], "matches": [{"recipient": "r2", "score": 4}]},
        "d3": {"sources": ["r2"], "matches": [{"recipient": "r1", "score": 2}]},
        "d4": {"sources": ["r3"]},
        "kind": {"matches": [{"recipient": "r3", "score": 0.5}]},
    }
}
WANTS = "#! ALLOW-DUMMIES\n(ann) %ANY : %MORE\n(ann) CHESS : %ANY\n(ann) %MORE : GO\n(bob) GO : CHESS\n"


def read(text):
    return pickle.loads(pickle.dumps(cyclepack.read(io.StringIO(text))))


def test_a_result_has_exact_values_and_chains():
    heard = []
    result = pickle.loads(pickle.dumps(cyclepack.solve(OFFERS, **PROBLEM, progress=heard.append)))
    assert result.objectives == [Objective("score", Decimal("6.85"), Decimal("6.85")), Objective("km", 22, 22, True)]
    assert (result.value, result.chains, result.chain_edge_ids) == (Decimal("6.85"), [["s", "x", "y"]], [[4, 5]])
    assert (heard[-1].objective, heard[-1].value, heard[-1].bound) == (1, 22, 22)
    table = result.to_pandas()
    assert table[table.kind == "chain"].to_numpy().tolist() == [
        ["chain", 1, "s", "x", 4, 3, 1],
        ["chain", 1, "x", "y", 5, 0.1, 1],
    ]
    for packing in (result, table, table[::-1], BEST):
        assert cyclepack.verify(OFFERS, packing, **PROBLEM).value == result.value
        assert cyclepack.solve(OFFERS, **PROBLEM, start=packing, work_limit=0).value == result.value
    assert 'class="chain"' in cyclepack.draw(OFFERS, result).svg
    with pytest.raises(VerificationError, match="chain 1 does not begin at a source"):
        cyclepack.verify(OFFERS, result, directed=True)
    with pytest.raises(VerificationError, match=r"given as 7, but the packing adds up to 6\.85"):
        cyclepack.verify(OFFERS, dataclasses.replace(result, objectives=[Objective("score", 7, 7)]), **PROBLEM)


def test_counting_has_one_objective():
    result = cyclepack.solve([(0, 0)])
    assert (result.objectives, result.value, result.chains) == ([Objective("cycles", 1, 1)], 1, [])


@pytest.mark.parametrize(("max_chain", "edges"), [(None, 1), (0, 0), (math.inf, 2), ("none", 2)])
def test_the_cap_on_chains(max_chain, edges):
    problem = PROBLEM | {"maximize": ["edges"], "max_length": 1, "max_chain": max_chain}
    assert cyclepack.solve(OFFERS, **problem).value == edges


def test_lists_that_begin_at_a_source_are_chains(tmp_path):
    checked = cyclepack.verify(OFFERS, BEST, **PROBLEM)
    assert (checked.count, [own.value for own in checked.objectives]) == (1, [Decimal("6.85"), 22])
    with pytest.raises(VerificationError, match="chain 1 is too long"):
        cyclepack.verify(OFFERS, BEST, **PROBLEM, max_chain=1)
    cyclepack.write_solution(OFFERS, BEST, tmp_path / "sol", **PROBLEM)
    assert (tmp_path / "sol").read_text() == "1\na b c\n#! chain s x y\n#! value score 6.85\n#! value km 22\n"
    assert "1 chain" in cyclepack.draw(cyclepack.Graph(OFFERS, directed=True), BEST, sources=["s"]).svg


def test_a_pool_carries_its_problem():
    pool = read(json.dumps(POOL))
    assert (pool.maximize, pool.sources, pool.weights) == (["weight"], ["donor:kind"], {"weight": [1, 4, 2, 0.5]})
    with pytest.warns(UserWarning, match="--max-length"):
        result = cyclepack.solve(pool)
    assert "--max-length" in result.notices[-1]
    assert sorted(result.to_pandas().donor) == ["d2", "d3", "kind"]
    assert cyclepack.verify(pool, result).value == 6.5


def test_a_want_list_leaves_out_its_dummies():
    wants = read(WANTS)
    table = cyclepack.solve(wants).to_pandas().sort_values("from")
    assert table.drop(columns=["kind", "number"]).to_numpy().tolist() == [
        ["CHESS", "GO", 1, "ANN", "BOB", "0 2"],
        ["GO", "CHESS", 3, "BOB", "ANN", ""],
    ]


def test_a_want_lists_table_is_read_back_with_its_dummies():
    table = pd.read_csv(io.StringIO("number,from,to,edge,via\n1,GO,CHESS,3,\n1,CHESS,GO,1,0 2\n"))
    assert cyclepack.verify(read(WANTS), table).value == 2
    with pytest.raises(VerificationError):
        cyclepack.verify(read(WANTS), table.replace("0 2", "2 0"))


@pytest.mark.parametrize(
    ("options", "words"),
    [({"sources": [0]}, "chains count only"), ({"max_chain": 2}, "no effect"), ({"maximize": "weight"}, "rounded")],
)
def test_what_may_not_be_meant_gets_a_notice(options, words):
    with pytest.warns(UserWarning, match=words):
        result = cyclepack.solve([(0, 1, 1 / 3) if "maximize" in options else (0, 1)], **options)
    assert words in result.notices[-1]


@pytest.mark.parametrize("options", [{"maximize": "edges"}, {"sources": [0]}])
def test_erdos_posa_only_counts_cycles(options):
    with pytest.raises(ValueError, match="does not handle"):
        cyclepack.erdos_posa(cyclepack.Graph([(0, 1), (1, 0)], **options), 1)
