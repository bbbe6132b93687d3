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


def random_problems(count, seed):
    """Small problems of every kind: the edges, and the other arguments of `solve`."""
    rng = random.Random(seed)
    for _ in range(count):
        order, directed = rng.randint(3, 7), rng.random() < 0.6
        edges = [(*rng.sample(range(order), 2), rng.randint(-2, 9)) for _ in range(rng.randint(order, 2 * order + 1))]
        vertices = sorted({end for edge in edges for end in edge[:2]})
        options = {"directed": directed, "max_length": rng.randint(2, 5), "maximize": rng.choice(["cycles", "weight"])}
        if rng.random() < 0.3:
            options["disjoint"] = "edges"
        elif rng.random() < 0.3:
            options["shared"] = vertices[:1]
        if directed and rng.random() < 0.4:
            options |= {"sources": vertices[-1:], "max_chain": rng.randint(1, 3)}
        yield edges if options["maximize"] == "weight" else [edge[:2] for edge in edges], options


def routes(edges, options):
    """Every cycle and chain, as its vertices and its edge ids."""
    arcs = [(u, v, edge) for edge, (u, v, *_) in enumerate(edges)]
    arcs += [] if options["directed"] else [(v, u, edge) for u, v, edge in arcs]
    sources, found = options.get("sources", []), {}

    def extend(path, ids):
        is_chain = path[0] in sources
        if is_chain and ids:
            found[frozenset(ids)] = (path, ids)
        if len(ids) == options["max_chain" if is_chain else "max_length"]:
            return
        for u, v, edge in arcs:
            if u == path[-1] and v not in sources and edge not in ids:
                if v == path[0]:
                    found[frozenset([*ids, edge])] = (path, [*ids, edge])
                elif v not in path:
                    extend([*path, v], [*ids, edge])

    for vertex in {arc[0] for arc in arcs}:
        extend([vertex], [])
    return list(found.values())


def held(route, options):
    """What no other route of a packing may have."""
    vertices, ids = route
    return frozenset(ids if options.get("disjoint") == "edges" else set(vertices) - set(options.get("shared", [])))


def worth(route, edges, options):
    vertices, ids = route
    return sum(edges[edge][2] for edge in ids) if options["maximize"] == "weight" else int(len(vertices) == len(ids))


def best_value(edges, options, value=None):
    """The best sum of `value`, by default that of the objective. It gives None for a route that is forbidden."""
    best = {frozenset(): 0}
    for route in routes(edges, options):
        own, gain = held(route, options), value(route) if value else worth(route, edges, options)
        for used, total in list(best.items()) if gain is not None else []:
            if not used & own:
                best[used | own] = max(best.get(used | own, total + gain), total + gain)
    return max(best.values())
