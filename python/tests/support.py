"""Graphs, a brute force and a check for the tests, none of which uses cyclepack."""

import random
from collections import Counter
from functools import cache

import networkx as nx

PETERSEN = list(nx.petersen_graph().edges)

# It packs 9 squares, and no reduction shrinks it, so the stages of the auto strategy see it whole.
TORUS = list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6, periodic=True)).edges)


def hard_graph():
    """Far beyond what can be proved, so that only a limit or a stop ends its solve."""
    return nx.random_regular_graph(4, 3000, seed=1)


def random_multigraphs(count):
    rng = random.Random(7)
    for _ in range(count):
        order = rng.randint(1, 9)
        pairs = [(rng.randrange(order), rng.randrange(order)) for _ in range(rng.randint(0, 3 * order))]
        yield [(u, v) for u, v in pairs if u != v or rng.random() < 0.2]


def maximum(edges):
    graph = nx.MultiGraph(edges)
    cycles = {frozenset(cycle) for cycle in nx.simple_cycles(graph)}

    @cache
    def best(free):
        if not free:
            return 0
        first = min(free)
        through = (1 + best(free - cycle) for cycle in cycles if first in cycle and cycle <= free)
        return max([best(free - {first}), *through])

    return best(frozenset(graph))


def assert_packs(edges, result):
    """The cycles are disjoint, and each follows its own edges of `edges`."""
    assert len(result.cycles) == len(result.edge_ids) == result.count <= result.upper_bound
    assert set(Counter(vertex for cycle in result.cycles for vertex in cycle).values()) <= {1}
    for cycle, ids in zip(result.cycles, result.edge_ids, strict=True):
        assert len(set(ids)) == len(cycle) > 0
        for u, v, edge in zip(cycle, cycle[1:] + cycle[:1], ids, strict=True):
            assert {u, v} == set(edges[edge][:2])
