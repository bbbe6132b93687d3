"""The rules of docs/certificates.md, each on a small certificate. Semicolons stand for line ends."""

import re
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import pytest

from cyclepack import checker


def graph(edges: str, **options: Any) -> checker.Problem:
    return checker.Problem([(edge[0], edge[1]) for edge in edges.split()], **options)


def check(problem: checker.Problem, text: str) -> list[Decimal]:
    return checker.check(problem, text.split(";"))


def refuse(problem: checker.Problem, text: str, cause: str) -> None:
    with pytest.raises(checker.Refused, match=cause):
        check(problem, text)


FIRST = "cyclepack certificate 1;"
THIRD = "cyclepack certificate 3;problem undirected disjoint vertices;"
DIRECTED = "cyclepack certificate 3;problem directed disjoint vertices"
TRIANGLE = graph("ab bc ca")
PART = FIRST + "bound 1;part 3;vertex a 1;vertex b 1;vertex c 1;end"
PAIRS = graph("ab ab ac ac bc bc")
KERNEL = THIRD + "bound 1;piece;on a b c;link a b;link a b;link a c;link a c;link b c;link b c;at-most 1;"
# These prices leave the slack 1, so the three pairs are listed and the case stays open.
LISTED = KERNEL + "prices 1;vertex a 1;vertex b 1;vertex c 1;list 3;"


def test_the_examples_of_the_manual() -> None:
    manual = (Path(__file__).parents[2] / "docs" / "certificates.md").read_text(encoding="utf-8")
    examples = re.findall(r"```text\n(cyclepack certificate.*?)```", manual, re.DOTALL)
    problem = graph("ab ab ac ac bc bc xy xy xz xz yz yz ax bp py")
    assert [checker.check(problem, example.splitlines()) for example in examples] == [[2], [2]]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("certificate 1", "certificate 4", "expected a number"),
        ("bound 1", "bound 2", "add up"),
        ("bound 1", "bound 1 1", "too many words"),
        ("part 3", "part 0", "expected a number"),
        ("part 3", "part " + "9" * 5000, "expected a number"),
        ("c 1", "c 0", "costs less"),
        ("c 1", "c -1", "expected a number"),
        ("c 1", "b 1", "two prices"),
        ("c 1", "d 1", "no vertex"),
        ("c 1", '"c 1', "quote"),
        ("c 1", '"\\x" 1', "JSON"),
        ("c 1", "c 1;set 2 1", "too few words"),
        (";end", "", "truncated"),
        (";end", ";end;end", "follow the end"),
        (";end", ";piece;end", "expected end"),
        (";end", ";part 1;vertex a 0;end", "earlier part"),
    ],
)
def test_a_damaged_part(old: str, new: str, cause: str) -> None:
    refuse(TRIANGLE, PART.replace(old, new), cause)


def test_parts() -> None:
    assert check(TRIANGLE, PART.replace("vertex a", ' vertex\t"\\u0061"') + ";;# done") == [1]
    assert check(TRIANGLE, PART.replace("part 3", '"part" "+3"')) == [1]
    assert check(graph("ab"), FIRST + "bound -0;end") == [0]
    assert check(PAIRS, FIRST + "bound 1;part 1;set 2 1 a b c;end") == [1]
    refuse(PAIRS, FIRST + "bound 1;part 1;set 3 1 a b c;end", "costs less")
    refuse(graph("aa"), FIRST + "bound 0;end", "no element")
    edges = "cyclepack certificate 2;problem undirected disjoint edges;bound 1;part 1;edge b a 2 1;end"
    assert check(graph("ab ab", disjoint="edges"), edges) == [1]
    refuse(graph("ab ab ab", disjoint="edges"), edges, "no element")
    refuse(graph("ab", disjoint="edges"), edges, "no such edge")


@pytest.mark.parametrize(
    "options",
    [{"directed": True}, {"max_length": 3}, {"shared": ["a"]}, {"sources": ["a"]}, {"maximize": ["edges"]}],
)
def test_another_problem(options: dict[str, Any]) -> None:
    refuse(replace(TRIANGLE, **options), PART, "is for")


def test_the_rules_of_a_kernel() -> None:
    text = THIRD + "bound 1;piece;on a b;{};at-most 1;prices 1;vertex a 1;qed;end"
    assert check(TRIANGLE, text.format("link a b 1;link a b 2")) == [1]
    refuse(TRIANGLE, text.format("link a b 2;link a b 2"), "a passage has no link")
    refuse(TRIANGLE, text.format("link a b 1;link a b 3"), "second passage")
    refuse(TRIANGLE, text.format("link a b"), "second passage")
    refuse(TRIANGLE, text.format("link a b;link a b 2"), "only some links")
    refuse(TRIANGLE, text.format("link a b 0;link a b 0"), "expected a number")
    refuse(replace(TRIANGLE, sources="a"), text.replace("bound", "source a;source a;bound"), "a source is in")
    refuse(TRIANGLE, text.format("link a c"), "neither")
    refuse(graph("ab bc cd db"), text.format("link a b"), "back to itself")


def test_a_chord_among_shared_vertices_hides_no_cycle() -> None:
    text = DIRECTED + ";shared s;shared t;bound 0;piece;on a;link a s;link s t;link t a;link t s;"
    text += "at-most 0;prices 1;vertex a 1;list 0;qed;end"
    refuse(graph("as st ta", directed=True, shared="st"), text, "costs less")


@pytest.mark.parametrize(
    "proof",
    [
        "try a",
        "use a b;qed;use a c;qed",
        "use a b c;qed;try a",
        "use a b;qed;symmetry a b b c c a",
        "together a b;qed;together a c;qed",
        "prices 2;vertex a 1;vertex b 1;vertex c 1;list 0",
        "together a b;prices 1;any 1 a b;qed;prices 1;both 1 a b;vertex c 1",
    ],
)
def test_a_proof_that_holds(proof: str) -> None:
    assert check(PAIRS, LISTED + proof + ";qed;end") == [1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (KERNEL + "qed", "not closed"),
        (KERNEL + "try a", "listed or closed"),
        (KERNEL + "prices 1;vertex a 1", "costs less"),
        (KERNEL + "prices 1;vertex a 1;vertex b 1;qed", "expected list"),
        (KERNEL + f"prices {2**61}", "too large"),
        (KERNEL + "prices 1;both 1 a b", "not apart"),
        (KERNEL + "prices 1;any 1 a b", "do not connect"),
        (LISTED.replace("list 3", "list 2"), "more than 2"),
        (LISTED + "qed", "not closed"),
        (LISTED + "together a a", "two different"),
        (LISTED + "use a b b;qed;use a c;qed;qed", "not closed"),
        (LISTED + "list 3", "expected prices"),
        (LISTED + "use a b;together a b", "within a use"),
        (LISTED + "symmetry a b b b c c", "no permutation"),
        (LISTED + "symmetry a b b a", "misses"),
        (LISTED + "together a b;symmetry a a", "without pairs"),
        (LISTED.replace("at-most 1", "at-most 0") + "try a", "not closed at once"),
    ],
)
def test_a_proof_that_fails(text: str, cause: str) -> None:
    refuse(PAIRS, text + ";end", cause)


def test_a_symmetry_must_keep_the_links() -> None:
    text = LISTED.replace("link b c;link b c", "link b c") + "symmetry a b b c c a;qed;end"
    refuse(graph("ab ab ac ac bc"), text, "keep the links")


def test_ranked_objectives_and_chains() -> None:
    weights = {"cost": ["0.5", "1.5", "1"]}
    problem = graph("sa ab ba", directed=True, sources="s", max_length=2, maximize=["edges", "-cost"], weights=weights)
    text = DIRECTED + " max-length 2 max-chain 2;source s;maximize edges 0;minimize cost 1;bound 2 -20;piece;on a;"
    text += "at-most 2;prices 1;vertex a 2;qed;at-most -20;prices 1 20;vertex a 20;qed;end"
    assert check(problem, text) == [2, Decimal("2.0")]
    refuse(problem, text.replace("-20", "-21"), "expected list")
    refuse(problem, text.replace("a 20", "a 19"), "costs less")
    refuse(problem, text.replace("cost 1", "cost 0"), "decimals")
    refuse(problem, text.replace("edges 0", "edges 1"), "units of 1")
    refuse(replace(problem, max_chain=3), text, "is for")


def test_the_time_limit() -> None:
    with pytest.raises(TimeoutError):
        checker.check(TRIANGLE, PART.split(";"), time_limit=0)


@pytest.mark.parametrize(
    ("header", "options", "code"),
    [("from,to", [], 0), ("from,to", ["--directed"], 1), ("u,v", [], 2), ("from,to", ["--time-limit", "0"], 3)],
)
def test_a_copy_runs_alone(tmp_path: Path, header: str, options: list[str], code: int) -> None:
    (tmp_path / "checker.py").write_bytes(Path(checker.__file__).read_bytes())
    (tmp_path / "g.csv").write_text(header + "\na,b\nb,c\nc,a\n")
    (tmp_path / "g.cert").write_text(PART.replace(";", "\n"))
    command = [sys.executable, "-I", "-S", "checker.py", "g.csv", "g.cert", *options]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (run.returncode, run.stdout) == (code, "" if code else "bound 1\n")
