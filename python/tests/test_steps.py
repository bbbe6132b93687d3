"""The steps of the solver on their own, and the rest of what C offers."""

import os

import networkx as nx
import pytest
from support import PETERSEN, TORUS, maximum, random_multigraphs

import cyclepack


def test_a_kernel_lifts_to_the_maximum():
    for edges in random_multigraphs(100):
        named = [(f"v{u}", f"v{v}") for u, v in edges]
        reduction = cyclepack.Reduction(named)
        lifted = reduction.lift(cyclepack.solve(reduction.kernel))
        assert cyclepack.verify(named, lifted).count == maximum(edges) >= reduction.taken
    with pytest.raises(cyclepack.VerificationError):
        cyclepack.Reduction(TORUS).lift([[0, 1]])


def test_erdos_posa_gives_cycles_or_a_feedback_set():
    assert cyclepack.verify(PETERSEN, cyclepack.erdos_posa(PETERSEN, 1).cycles).count == 1
    found = cyclepack.erdos_posa(PETERSEN, 3)
    assert found.cycles is None
    assert nx.is_forest(nx.restricted_view(nx.Graph(PETERSEN), found.feedback_set, []))
    assert len(cyclepack.shortest_cycle(PETERSEN, found.feedback_set)) == len(cyclepack.shortest_cycle(PETERSEN)) == 5
    assert cyclepack.shortest_cycle([("a", "b")]) is None
    for wrong, cause in [([], "leaves a cycle"), (["x"], "no vertex")]:
        with pytest.raises(ValueError, match=cause):
            cyclepack.shortest_cycle(PETERSEN, wrong)


def test_a_solution_is_written_in_the_labels(tmp_path):
    edges = [("New York", "b"), ("b", "New York")]
    cyclepack.write_solution(edges, [["New York", "b"]], tmp_path / "s")
    with pytest.raises(cyclepack.VerificationError):
        cyclepack.write_solution(edges, [["b"]], tmp_path / "s")
    assert (tmp_path / "s").read_text() == '1\n"New York" b\n'


def test_the_stages_are_listed():
    exact = [stage.name for stage in cyclepack.list_stages("fpt") if stage.kind == "exact" and stage.selected]
    assert exact == ["inclusion-exclusion"]


def test_a_later_stage_knows_the_packing_and_the_feedback_set():
    seen = []

    def bound(task):
        seen.append((task.known(), task.feedback_set, task.lower_bound))

    assert cyclepack.solve(TORUS, stages={"bound": bound}, concurrent_stages=True).count == 9
    [(known, feedback_set, count)] = seen
    assert known.feedback_set == feedback_set != []
    assert len(known.cycles) == count > 0


def test_reading_a_silent_pipe_ends_at_the_time_limit(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(TimeoutError):
        cyclepack.read(tmp_path / "pipe", time_limit=0.05)
    output, entry = os.pipe()
    with open(output, "rb") as pipe:
        with pytest.raises(TimeoutError):
            cyclepack.read(pipe, time_limit=0.05)
        os.write(entry, b"a b\nb c\n")
        os.close(entry)
        assert cyclepack.read(pipe, time_limit=60).edge_count == 2
