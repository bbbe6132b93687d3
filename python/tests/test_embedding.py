"""The quick strategy, the work and gap limits, and a start."""

import networkx as nx
import pytest

import cyclepack

HARD = nx.relabel_nodes(nx.random_regular_graph(4, 1000, seed=1), "v{}".format)


def test_each_limit_has_its_outcome():
    first, second = (cyclepack.solve(HARD, work_limit=5_000_000) for _ in range(2))
    assert first == second
    assert first.outcome == "work_limit"
    assert first.work == second.work >= 5_000_000
    assert first.count > 0
    close = cyclepack.solve(HARD, gap=0.5)
    assert close.outcome == "gap_limit"
    assert close.count < close.upper_bound <= 2 * close.count
    assert cyclepack.solve(HARD, k=50, strategy="quick").outcome == "found"
    with pytest.raises(ValueError, match="from 0 to 1"):
        cyclepack.solve(HARD, gap=2)


def test_a_start_survives_deleting_a_vertex():
    parent, child = cyclepack.solve(HARD, work_limit=30_000_000), HARD.copy()
    afresh, resumed = (cyclepack.solve(HARD, strategy="quick", start=start) for start in (None, parent))
    assert afresh.count < parent.count <= resumed.count
    gone, first, second = parent.cycles[0][0], *parent.cycles[1][:2]
    child.remove_edge(first, second)
    with pytest.raises(cyclepack.VerificationError, match=f"cycle 2 .*{first}"):
        cyclepack.solve(child, start=parent)
    child.remove_node(gone)
    # With no memory, the start is all that there is.
    assert cyclepack.solve(child, memory_limit=0, start=parent.cycles, drop_broken=True).count == parent.count - 2
    assert cyclepack.solve(child, work_limit=0, start=parent.cycles, drop_broken=True).count >= parent.count - 2
