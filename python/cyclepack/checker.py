"""A second checker of cyclepack's certificates, written from docs/certificates.md alone, and in its terms.

It needs only the standard library, so it can be copied and run anywhere: python checker.py GRAPH.csv CERTIFICATE

Vertices are numbered nodes. If edges are disjoint, each gets a node in its middle, so an element is always a node.
Every rule about all routes is a question to one search, `Search`: which routes waste at most so much?
"""

import argparse
import csv
import heapq
import json
import math
import re
import sys
import time
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

__all__ = ["Problem", "Refused", "check"]

LIMIT = 2**62
WORD = r'"(?:[^"\\]|\\.)*"|[^ \t"]+'

Values = tuple[int, ...]  # One for each objective.
Route = tuple[frozenset[int], Values]  # Its elements and its values.
Remainders = dict[int, int]  # For each charge, how many of its members a path has met and not paid for.
Links = dict[tuple[int, int], list[int]]  # The lengths that count, shortest first. Without directions, under both keys.
Tick = Callable[[], None]  # Raises TimeoutError once the time is up.


class Refused(ValueError):
    """The certificate is malformed, or does not hold."""


@dataclass(frozen=True)
class Problem:
    """The question that a certificate must answer."""

    edges: Sequence[tuple[str, str]]
    vertices: Collection[str] = ()  # Further names, for isolated vertices.
    directed: bool = False
    disjoint: str = "vertices"
    max_length: int | None = None
    max_chain: float | None = None  # None is the same as max_length, and math.inf is no cap.
    shared: Collection[str] = ()
    sources: Collection[str] = ()
    maximize: Sequence[str] = ()  # "-NAME" minimizes. With none, or with "cycles" alone, cycles are counted.
    weights: Mapping[str, Sequence[int | Decimal | Fraction | str]] = field(default_factory=dict)


def require(condition: object, cause: str, error: type[ValueError] = Refused) -> None:
    if not condition:
        raise error(cause)


def add(first: Values, second: Values) -> Values:
    return tuple(a + b for a, b in zip(first, second, strict=False))


def worth(factors: Values, values: Values) -> int:
    return sum(factor * value for factor, value in zip(factors, values, strict=False))


class Reader:
    """Hands out the statements of a certificate word by word."""

    def __init__(self, lines: Iterable[str], tick: Tick) -> None:
        self.lines, self.tick = enumerate(lines, 1), tick
        self.line = 1
        self.words: deque[str] = deque()  # What is left of the current statement.
        self.ahead: list[str] = []  # A statement that has been read, and not begun.

    def take(self, *keywords: str) -> str | None:
        """Begins the next statement if it has one of these keywords. The last one must have been read to its end."""
        require(not self.words, "the line has too many words")
        while not self.ahead and (numbered := next(self.lines, None)):
            self.tick()
            self.line, text = numbered[0], numbered[1].strip(" \t\r\n")
            if text and not text.startswith("#"):
                require(re.fullmatch(rf"(?:{WORD})(?:[ \t]+(?:{WORD}))*", text), "a quote is out of place")
                self.ahead = [json.loads(word) if word[0] == '"' else word for word in re.findall(WORD, text)]
        if not self.ahead or self.ahead[0] not in keywords:
            return None
        self.words, self.ahead = deque(self.ahead), []
        return self.word()

    def expect(self, *keywords: str) -> str:
        if keyword := self.take(*keywords):
            return keyword
        raise Refused(f"expected {' or '.join(keywords)}" if self.ahead else "the certificate is truncated")

    def word(self) -> str:
        require(self.words, "the line has too few words")
        return self.words.popleft()

    def number(self, least: int = 0, limit: int = LIMIT) -> int:
        match = re.fullmatch("([+-]?)0*([0-9]{1,20})", word := self.word())
        if match is None or not least <= int(match[1] + match[2]) < limit:
            raise Refused(f"expected a number from {least} to {limit - 1}, found {word[:40]!r}")
        return int(match[1] + match[2])


class Arc(NamedTuple):
    """One direction of an edge or a link. Both directions have the same `edge`."""

    head: int
    edge: int
    length: int
    values: Values
    spare: bool = False  # The second best of parallel edges, which counts only in a cycle of two vertices.


class Graph:
    """The input, or a kernel."""

    def __init__(self, directed: bool, max_length: float, cycle_values: Values, tick: Tick) -> None:
        self.directed, self.max_length, self.tick = directed, max_length, tick
        self.cycle_values = cycle_values  # What a cycle has besides the values of its arcs.
        self.max_chain: float = 0  # Like max_length, it is infinite without a cap.
        self.arcs: defaultdict[int, list[Arc]] = defaultdict(list)
        self.incoming: defaultdict[int, list[tuple[int, Arc]]] = defaultdict(list)  # Each arc with its tail.
        self.sources: set[int] = set()
        self.middles: set[int] = set()  # The nodes that stand for edges. No chain ends at one.
        self.taken: set[int] = set()  # The elements of earlier parts and pieces.
        self.chords: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)  # Each short link's end and number.

    def join(self, tail: int, arc: Arc) -> None:
        for start, end in {(tail, arc.head)} if self.directed else {(tail, arc.head), (arc.head, tail)}:
            self.arcs[start].append(arc._replace(head=end))
            self.incoming[end].append((start, arc))

    def reach(self, start: int, steps: float, allowed: Callable[[int, Arc], bool] = lambda *_: True) -> dict[int, int]:
        """The distances up to `steps` from `start`, over allowed arcs, and to no source or taken element."""
        distances, queue = {start: 0}, deque([start])
        while queue and distances[tail := queue.popleft()] < steps:
            self.tick()
            for arc in self.arcs[tail]:
                if not any(arc.head in nodes for nodes in (distances, self.sources, self.taken)) and allowed(tail, arc):
                    distances[arc.head] = distances[tail] + 1
                    queue.append(arc.head)
        return distances


@dataclass
class Prices:
    """Own prices, and charges. A route pays the price of a charge once for each `divisor` members that it meets."""

    own: dict[int, int] = field(default_factory=dict)
    charges: list[tuple[int, int]] = field(default_factory=list)  # The price and the divisor of each.
    members: dict[int, dict[int, int]] = field(default_factory=dict)  # How often an element stands in each charge.
    start: Remainders = field(default_factory=dict)  # An `any` begins one short of its divisor, so it is paid once.
    total: int = 0

    def pay(self, nodes: Iterable[int], remainders: Remainders) -> tuple[int, Remainders]:
        """What a path pays to go on over `nodes`, and its remainders after that."""
        cost, remainders = 0, dict(remainders)
        for node in nodes:
            cost += self.own.get(node, 0)
            for index, times in self.members.get(node, {}).items():
                price, divisor = self.charges[index]
                due, remainders[index] = divmod(remainders.get(index, 0) + times, divisor)
                cost += price * due
        return cost, remainders


class Trail(NamedTuple):
    """A path of the search."""

    nodes: tuple[int, ...]
    edges: tuple[int, ...]
    length: int
    waste: int
    values: Values
    remainders: Remainders


@dataclass
class Search:
    """Finds the gaining routes that have one of `elements`, and waste at most `slack`."""

    graph: Graph
    elements: set[int]
    prices: Prices
    factors: Values  # The multipliers, and then D.
    slack: int = -1
    counting: bool = False  # Then no step lowers the waste.

    def find_routes(self) -> Iterator[Route]:
        """All of them, but for one case: where cycles are counted and the slack is negative, one at least."""
        graph, barred = self.graph, self.graph.taken | self.graph.sources
        for source in graph.sources - graph.taken if graph.max_chain else ():
            if self.elements & (ends := set(graph.reach(source, graph.max_chain))):
                yield from self.routes_from(source, barred, ends - graph.middles, chain=True)
        # The order is only for speed: dear roots first, and else scattered, which soon breaks a forest into bits.
        for root in sorted(self.elements - barred, key=lambda node: (-self.prices.own.get(node, 0), hash((node,)))):
            barred.add(root)  # Later roots need not look at its cycles again.
            yield from self.routes_from(root, barred, {root}, chain=False)

    def ways_to(self, ends: set[int], barred: set[int], steps: float, budget: float) -> dict[int, dict[int, int]]:
        """For each node, the least waste after it on a walk to an end, by the number of steps that this takes.

        This is the method of Bellman and Ford. It leaves out the charges, so it bounds the waste of paths from below.
        """
        changed = dict.fromkeys(ends, 0)
        least, ways, step = dict(changed), {end: {0: 0} for end in ends}, 0
        while changed and (step := step + 1) <= steps:
            frontier, changed = changed, {}
            for head, rest in frontier.items():
                self.graph.tick()
                rest += 0 if head in barred else self.prices.own.get(head, 0)  # The root is paid for at the start.
                for tail, arc in self.graph.incoming[head] if rest <= budget else ():
                    waste = rest if self.counting else rest - worth(self.factors, arc.values)
                    if tail not in barred and waste < least.get(tail, math.inf):
                        least[tail] = changed[tail] = ways.setdefault(tail, {})[step] = waste
        return ways

    def is_needless(self, path: Trail, rivals: list[Trail]) -> bool:
        """Whether rivals with the same end can do all that `path` can, so that the search is Dijkstra's algorithm.

        That takes one with the same first edge, or two with different ones. If the rest of a cycle crosses the rival,
        a shortcut gives a cycle that is no longer and costs no more. That holds only where cycles are counted.
        """
        first_edges, charges = set(), self.prices.charges
        for rival in rivals:
            if rival.length <= path.length and rival.edges[0] not in first_edges:
                # A greater remainder can make the rival pay a charge once more.
                risk = sum(charges[i][0] for i, met in rival.remainders.items() if met > path.remainders.get(i, 0))
                if rival.waste + risk <= path.waste:
                    first_edges.add(rival.edges[0])
                    if self.graph.directed or path.edges[0] in first_edges or len(first_edges) > 1:
                        return True
        rivals.append(path)
        return False

    def routes_from(self, root: int, barred: set[int], ends: set[int], chain: bool) -> Iterator[Route]:
        graph, zeros = self.graph, (0,) * len(self.factors)
        one_will_do = self.counting and self.slack < 0  # Then chords play no role: some cheapest cycle has none.
        cap = graph.max_chain if chain else graph.max_length
        steps = min(cap, len(graph.arcs))
        values = zeros if chain else add(zeros, graph.cycle_values)
        cost, remainders = self.prices.pay([root], self.prices.start)
        path = Trail((root,), (), 0, cost - worth(self.factors, values), values, remainders)
        ways = self.ways_to(ends, barred, steps - 1, self.slack - path.waste if self.counting else math.inf)
        rivals: defaultdict[int, list[Trail]] = defaultdict(list)
        heap, serial = [(0, 0, path)], 0  # The cheapest path comes first if one route will do, and else the newest.
        while heap:
            graph.tick()
            nodes, edges, length, waste, values, remainders = path = heapq.heappop(heap)[2]
            if one_will_do and self.is_needless(path, rivals[nodes[-1]]):
                continue
            # A short link back to the path is a chord, unless the cycle closes with it.
            chords = {link for end, link in graph.chords[nodes[-1]] if end in nodes and not one_will_do} - {*edges[-1:]}
            for head, edge, arc_length, arc_values, spare in graph.arcs[nodes[-1]]:
                closes = head == root and not chain and chords <= {edge} and (len(nodes) == 2 or not spare)
                goes_on = head in ways and head not in nodes and not chords and not spare
                if length + arc_length > cap or edge in edges[-1:] or not (closes or goes_on):
                    continue
                toll, after = self.prices.pay([head] if goes_on else [], remainders)
                wasted, gained = waste + toll - worth(self.factors, arc_values), add(values, arc_values)
                is_route = head in ends and wasted <= self.slack and gained > zeros
                if is_route and (elements := self.elements.intersection((*nodes, head))):
                    yield frozenset(elements), gained
                longer = length + arc_length if cap < math.inf else 0
                left = min(cap - longer, steps - len(nodes))
                if goes_on and any(step <= left and wasted + rest <= self.slack for step, rest in ways[head].items()):
                    onward = Trail((*nodes, head), (*edges, edge), longer, wasted, gained, after)
                    heapq.heappush(heap, (wasted if one_will_do else 0, serial := serial - 1, onward))


def check_passages(graph: Graph, elements: set[int], nodes: set[int], links: Links) -> None:
    """The three rules of a kernel."""
    barred, cap = graph.taken | graph.sources, graph.max_length

    @cache
    def is_kept(tail: int, arc: Arc) -> bool:
        return cap == math.inf or tail in graph.reach(arc.head, cap - 1, lambda _, other: other.edge != arc.edge)

    def may_follow(first: Arc, tail: int, arc: Arc) -> bool:
        return tail not in nodes and arc.edge != first.edge and is_kept(tail, arc)

    for start in nodes - barred:
        passages = defaultdict(list)  # For each end, the length of the shortest with each first edge.
        for first in graph.arcs[start]:
            if first.head not in barred and is_kept(start, first):
                for end, steps in graph.reach(first.head, cap - 1, partial(may_follow, first)).items():
                    passages[end].append(1 + steps)
        require(start not in passages or start not in elements, "a passage leads from an element back to itself")
        for end in (passages.keys() & nodes) - {start}:
            shortest, lengths = sorted(passages[end])[:2], links.get((start, end), [])
            require(lengths and lengths[0] <= shortest[0], "a passage has no link that is as short")
            if not graph.directed and len(shortest) == 2 and sum(shortest) <= cap and elements & {start, end}:
                require(len(lengths) == 2 and lengths[1] <= shortest[1], "a second passage has no link as short")


@dataclass
class Case:
    """A case of a proof. Its fields are replaced and never changed in place, so copies may share them."""

    missing: Values  # The goal, less the values of the used routes.
    closed: bool = False
    listed: bool = False
    wastes: Mapping[Route, int] = field(default_factory=dict)  # The list. It is empty in a closed case.
    slack: int = 0
    unpaid: Mapping[int, int] = field(default_factory=dict)  # The own prices that are not off the slack yet.
    used: frozenset[int] = frozenset()
    within_use: bool = False
    together: tuple[set[int], ...] = ()
    apart: tuple[set[int], ...] = ()

    def agrees(self, route: Route) -> bool:
        splits = any(len(pair & route[0]) == 1 for pair in self.together)
        return not splits and not any(pair <= route[0] for pair in self.apart)

    def connects(self, elements: set[int]) -> bool:
        reached = {min(elements)}
        while crossing := [pair for pair in self.together if len(pair & reached) == 1]:
            reached.update(*crossing)
        return elements <= reached

    def keep(self, wanted: Callable[[Route], bool]) -> "Case":
        """The case with only the wanted routes, after the two steps have been repeated until they change nothing."""
        if self.closed or not self.listed:
            return self
        slack, unpaid = self.slack, self.unpaid
        wastes = {route: waste for route, waste in self.wastes.items() if waste <= slack and wanted(route)}
        while slack >= 0 and (idle := unpaid.keys() - self.used.union(*(elements for elements, _ in wastes))):
            slack -= sum(unpaid[element] for element in idle)
            unpaid = {element: price for element, price in unpaid.items() if element not in idle}
            wastes = {route: waste for route, waste in wastes.items() if waste <= slack}
        closed = slack < 0 or (not wastes and max(self.missing) > 0)
        return replace(self, closed=closed, wastes=wastes, slack=slack, unpaid=unpaid)

    def using(self, route: Route) -> "Case":
        if route not in self.wastes:
            return Case(self.missing, closed=True, within_use=True, together=self.together, apart=self.apart)
        missing, slack = add(self.missing, tuple(-value for value in route[1])), self.slack - self.wastes[route]
        inner = replace(self, missing=missing, slack=slack, used=self.used | route[0], within_use=True)
        return inner.keep(lambda other: other[0].isdisjoint(route[0]))


class Checker(Reader):
    """Reads one certificate from top to bottom, and checks each line as it comes."""

    def __init__(self, problem: Problem, lines: Iterable[str], tick: Tick) -> None:
        super().__init__(lines, tick)
        self.problem, self.by_edges = problem, problem.disjoint == "edges"
        self.objectives = list(problem.maximize) or ["cycles"]
        self.counting = self.objectives == ["cycles"]
        self.max_chain = problem.max_length if problem.max_chain is None else problem.max_chain
        names = dict.fromkeys([*problem.vertices, *(name for edge in problem.edges for name in edge)])
        self.numbers = {name: number for number, name in enumerate(names)}
        self.shared = {self.numbers[name] for name in (names if self.by_edges else problem.shared)}
        self.parallel: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for edge, (tail, head) in enumerate(problem.edges):
            self.parallel[self.ends(self.numbers[tail], self.numbers[head])].append(edge)
        self.piece: set[int] | None = None  # The elements of the current piece.
        self.links: Links = {}  # The links of its kernel.

    def ends(self, tail: int, head: int) -> tuple[int, int]:
        return (tail, head) if self.problem.directed or tail < head else (head, tail)

    def node(self, kind: str = "vertex") -> int:
        if kind == "edge":
            copies, copy = self.parallel.get(self.ends(self.node(), self.node()), []), self.number(1)
            require(copy <= len(copies), "the graph has no such edge")
            return len(self.numbers) + copies[copy - 1]
        require(kind == "vertex", "the end of a link must begin with vertex or edge")
        require((name := self.word()) in self.numbers, f"the graph has no vertex {name!r}")
        return self.numbers[name]

    def element(self) -> int:
        node = self.node("edge" if self.by_edges else "vertex")
        require(node not in self.shared, "a shared vertex is not an element")
        require(node not in self.graph.taken, "an element belongs to an earlier part or piece")
        require(self.piece is None or node in self.piece, "an element is not one of the piece")
        return node

    def elements(self) -> list[int]:
        elements = [self.element()]
        while self.words:
            elements.append(self.element())
        return elements

    def run(self) -> list[Decimal]:
        version, decimals = self.read_header()
        self.expect("bound")
        bounds = [self.number(0, 2**32) if self.counting else self.number(1 - LIMIT)]
        while self.words and len(bounds) < len(self.objectives):
            bounds.append(self.number(1 - LIMIT))
        self.graph = graph = self.build_graph(decimals, len(bounds))
        sums = (0,) * len(bounds)
        while self.counting and self.take("part"):
            sums = add(sums, (self.check_part(),))
        while version >= 3 and self.take("piece"):
            sums = add(sums, self.check_piece(len(bounds)))
        self.expect("end")
        require(not self.take() and not self.ahead, "only comments may follow the end")
        require(list(sums) == bounds, f"the bounds of the parts and pieces add up to {list(sums)}, not {bounds}")
        # With the values as the digits of one number, a route gains exactly if its worth is positive.
        base = 2 + sum(abs(value) for arcs in graph.arcs.values() for arc in arcs for value in arc.values)
        factors = tuple(base**power for power in reversed(range(len(bounds))))
        left = Search(graph, {*self.numbers.values(), *graph.middles}, Prices(), factors, -1, self.counting)
        require(not any(left.find_routes()), "a route has no element of any part or piece")
        rows = zip(self.objectives, bounds, decimals, strict=False)
        return [Decimal(f"{-bound if name.startswith('-') else bound}e-{places}") for name, bound, places in rows]

    def read_header(self) -> tuple[int, list[int]]:
        """Checks that the stated problem is the asked one. Returns the version, and the N of each objective."""
        problem = self.problem
        require(self.expect("cyclepack") and self.word() == "certificate", "this is not a certificate")
        version = self.number(1, 4)
        asked = ["directed" if problem.directed else "undirected", "disjoint", problem.disjoint]
        if problem.max_length is not None:
            asked += ["max-length", str(problem.max_length)]
        if problem.sources and not self.counting and self.max_chain not in (None, math.inf):
            asked += ["max-chain", str(self.max_chain)]
        stated = ["undirected", "disjoint", "vertices"]
        if version >= 2 and self.expect("problem"):
            stated = [self.word() for _ in range(3)]
            while self.words:
                stated += [self.word(), str(self.number(0, 2**31))]
        require(stated == asked, f"the certificate is for {' '.join(stated)!r}, not for {' '.join(asked)!r}")
        names: dict[str, set[str]] = {"shared": set(), "source": set()}
        objectives, decimals = [], []
        while keyword := self.take(*[[], ["shared"], [*names, "maximize", "minimize"]][version - 1]):
            if keyword in names:
                names[keyword].add(self.word())
            else:
                objectives.append((keyword == "minimize", self.word()))
                decimals.append(self.number(0, 1001))
        require(names["shared"] == set(() if self.by_edges else problem.shared), "it is for other shared vertices")
        require(names["source"] == set(problem.sources), "it is for other sources")
        asked_objectives = [(name.startswith("-"), name.removeprefix("-")) for name in self.objectives]
        require(objectives == ([] if self.counting else asked_objectives), "it is for other objectives")
        return version, decimals or [0]

    def edge_values(self, objective: str, places: int) -> list[int]:
        name, sign = objective.removeprefix("-"), -1 if objective.startswith("-") else 1
        if name in ("cycles", "edges"):
            require(places == 0, f"{name} must count in units of 1")
            return [sign if name == "edges" else 0] * len(self.problem.edges)
        scaled = [Fraction(weight) * 10**places for weight in self.problem.weights[name]]
        require(all(value.denominator == 1 for value in scaled), f"{name!r} has more than {places} decimals")
        return [sign * value.numerator for value in scaled]

    def build_graph(self, decimals: list[int], count: int) -> Graph:
        """The input, with the values of the first `count` objectives."""
        problem, scale = self.problem, 2 if self.by_edges else 1
        values = list(zip(*list(map(self.edge_values, self.objectives, decimals))[:count], strict=True))
        max_length = math.inf if problem.max_length is None else scale * problem.max_length
        cycle_values = tuple({"cycles": 1, "-cycles": -1}.get(name, 0) for name in self.objectives[:count])
        graph = Graph(problem.directed, max_length, cycle_values, self.tick)
        graph.sources = {self.numbers[name] for name in problem.sources}
        graph.max_chain = 0 if self.counting else math.inf if self.max_chain is None else scale * self.max_chain
        for (tail, head), edges in self.parallel.items():
            self.tick()
            for rank, edge in enumerate(sorted(edges, key=values.__getitem__, reverse=True)):
                if self.by_edges:  # A route takes both halves of an edge, so one of them has all the values.
                    graph.middles.add(middle := len(self.numbers) + edge)
                    graph.join(tail, Arc(middle, 2 * edge, 1, values[edge]))
                    graph.join(middle, Arc(head, 2 * edge + 1, 1, (0,) * count))
                elif rank < (1 if problem.directed or tail == head else 2):
                    graph.join(tail, Arc(head, edge, 1, values[edge], spare=rank > 0))
        return graph

    def read_prices(self, case: Case | None) -> Prices:
        """Reads the lines of prices in a case, or in a part if there is none."""
        prices, limit, own = Prices(), LIMIT if case else 2**64, "edge" if self.by_edges else "vertex"
        while keyword := self.take(own, "set", *(["both", "any"] if case else [])):
            if keyword == own:
                require((element := self.element()) not in prices.own, "an element has two prices")
                prices.own[element] = self.number(0, limit)
                prices.total += prices.own[element]
                continue
            divisor = self.number(2, limit) if keyword == "set" else 2
            price, members, index = self.number(0, limit), Counter(self.elements()), len(prices.charges)
            if keyword == "both":
                require(case and members.total() == 2 and set(members) in case.apart, "the pair is not apart")
            elif keyword == "any":
                require(case and case.connects(set(members)), "the pairs that are together do not connect these")
                divisor, prices.start[index] = members.total(), members.total() - 1
            prices.total += 0 if keyword == "both" else price * (members.total() // divisor)
            prices.charges.append((price, divisor))
            for element, times in members.items():
                prices.members.setdefault(element, {})[index] = times
        return prices

    def check_part(self) -> int:
        denominator, prices = self.number(1, 2**64), self.read_prices(None)
        search = Search(self.graph, {*prices.own, *prices.members}, prices, (denominator,), -1, counting=True)
        require(not any(search.find_routes()), "a cycle costs less than the part's D")
        self.graph.taken |= search.elements
        return prices.total // denominator

    def check_piece(self, objectives: int) -> Values:
        elements = []
        while self.take("on"):
            elements += self.elements()
        self.piece = piece = set(elements)
        require(len(piece) == len(elements), "an element stands twice in the piece")
        graph = self.read_kernel(piece) if self.counting else self.graph
        bounds: Values = ()
        while len(bounds) < objectives and self.expect("at-most"):
            bounds += (self.number(0 if self.counting else 1 - LIMIT),)
            self.check_proof(graph, piece, (*bounds[:-1], bounds[-1] + 1))
        self.graph.taken |= piece
        self.piece = None
        return bounds

    def read_kernel(self, piece: set[int]) -> Graph:
        require(piece.isdisjoint(self.graph.sources), "a source is in a piece where cycles are counted")
        stated = defaultdict(list)
        while self.take("link"):
            tail, head = (self.node(self.word() if self.by_edges else "vertex") for _ in range(2))
            require({tail, head} - piece <= self.shared, "the end of a link is neither of the piece nor shared")
            require(tail != head, "a link must join two different nodes")
            stated[self.ends(tail, head)].append(self.number(1, 2**31) if self.words else 0)
        have_length = {length > 0 for lengths in stated.values() for length in lengths}
        require(len(have_length) < 2, "only some links have a length")
        kernel = Graph(self.graph.directed, self.graph.max_length if any(have_length) else math.inf, (1,), self.tick)
        self.links = {ends: sorted(lengths)[: 1 if kernel.directed else 2] for ends, lengths in stated.items()}
        for index, (tail, head) in enumerate(stated):
            for link, length in enumerate(self.links[tail, head], 2 * index):
                kernel.join(tail, Arc(head, link, length, (0,)))
                for start, end in [(tail, head), (head, tail)] if length <= 1 else ():
                    kernel.chords[start].append((end, link))
            if not kernel.directed:
                self.links[head, tail] = self.links[tail, head]
        check_passages(self.graph, piece, piece.union(*stated), self.links)
        return kernel

    def check_proof(self, graph: Graph, piece: set[int], goal: Values) -> None:
        cases = [Case(goal)]  # The innermost is last. The others already stand as they will after its qed.
        while cases:
            case, keyword = cases.pop(), self.expect("prices", "together", "use", "try", "symmetry", "qed")
            require(not case.within_use or keyword not in ("prices", "together"), "this may not stand within a use")
            if keyword == "qed":
                require(case.closed, "the case is not closed")
            elif keyword == "prices":
                cases.append(self.check_prices(graph, piece, goal, case))
            elif keyword == "together":
                require(len(pair := {self.element(), self.element()}) == 2, "together needs two different elements")
                for new in replace(case, apart=(*case.apart, pair)), replace(case, together=(*case.together, pair)):
                    cases.append(new.keep(new.agrees))
            elif not case.closed and not case.listed:
                raise Refused(f"{keyword} needs a case that is listed or closed")
            elif keyword == "use":
                values = (1,) if self.counting else tuple(self.number(1 - LIMIT) for _ in goal)
                elements = Counter(self.elements())  # With a repeat, the route is in no list, like an empty one.
                route = (frozenset(elements if max(elements.values()) == 1 else ()), values)
                cases += [case.keep(route.__ne__), case.using(route)]
            else:
                cases.append(self.check_try(case, self.element()) if keyword == "try" else self.check_symmetries(case))

    def check_prices(self, graph: Graph, piece: set[int], goal: Values, case: Case) -> Case:
        denominator = self.number(1)
        factors = (*(self.number() for _ in goal[1:]), denominator)
        prices = self.read_prices(case)
        require(max(prices.total, worth(factors, tuple(map(abs, goal)))) < LIMIT, "the total or the goal is too large")
        slack, routes = prices.total - worth(factors, goal), set(case.wastes)
        unlisted = not case.closed and not case.listed
        if unlisted:  # A cycle of a kernel is a route even if it has no element.
            search = Search(graph, set(graph.arcs) if self.counting else piece, prices, factors, -1, self.counting)
            require(not any(search.find_routes()), "a route costs less than it is worth")
        if unlisted and slack >= 0 and self.expect("list"):
            most = self.number(0, 2**31)
            for route in filter(case.agrees, replace(search, elements=piece, slack=slack).find_routes()):
                routes.add(route)
                require(len(routes) <= most, f"the list has more than {most} routes")
        elif self.take("list"):
            self.number(0, 2**31)
        wastes = {route: prices.pay(route[0], prices.start)[0] - worth(factors, route[1]) for route in routes}
        require(min(wastes.values(), default=0) >= 0, "a route costs less than it is worth")
        return replace(case, listed=True, wastes=wastes, slack=slack, unpaid=prices.own).keep(lambda _: True)

    def check_try(self, case: Case, element: int) -> Case:
        for route in case.wastes:
            self.tick()
            require(element not in route[0] or case.using(route).closed, "a route's case is not closed at once")
        return case.keep(lambda route: element not in route[0])

    def check_symmetries(self, case: Case) -> Case:
        require(self.counting and all(map(self.shared.isdisjoint, self.links)), "symmetry needs a kernel of elements")
        require(not case.together and not case.apart, "symmetry needs a case without pairs")
        kept = {elements for elements, _ in case.wastes}
        maps: list[dict[int, int]] = []
        while not maps or self.take("symmetry"):
            elements = self.elements()
            maps.append(image := dict(zip(elements[::2], elements[1::2], strict=False)))
            require(2 * len(image) == len(elements) and set(image.values()) == set(image), "the map is no permutation")
            among = {(image[a], image[b]): lengths for (a, b), lengths in self.links.items() if {a, b} <= image.keys()}
            require(among.items() <= self.links.items(), "the map does not keep the links")
            require(all(route <= image.keys() for route in kept), "the map misses a listed element")
            require(case.closed or case.used.isdisjoint(image), "the map has an element of a used route")
        while leaving := {old for old in kept for image in maps if frozenset(map(image.get, old)) not in kept}:
            self.tick()
            kept -= leaving
        return case.keep(lambda route: route[0] in kept)


def check(problem: Problem, lines: Iterable[str], time_limit: float | None = None) -> list[Decimal]:
    """Checks one certificate, and returns its bounds in the sign and units of their objectives.

    Raises Refused if it is malformed or does not hold, TimeoutError after `time_limit` seconds, and a plain ValueError
    if the problem itself makes no sense.
    """
    deadline = math.inf if time_limit is None else time.monotonic() + time_limit

    def tick() -> None:
        if time.monotonic() >= deadline:
            raise TimeoutError("the time limit was reached before the certificate was checked")

    require(problem.disjoint in ("vertices", "edges"), "disjoint must be 'vertices' or 'edges'", ValueError)
    require(min(problem.max_length or 0, problem.max_chain or 0) >= 0, "a cap must not be negative", ValueError)
    unknown = {*problem.shared, *problem.sources}.difference(problem.vertices, *problem.edges)
    require(not unknown, f"the graph has no vertex {min(unknown, default='')!r}", ValueError)
    for name in {name.removeprefix("-") for name in problem.maximize} - {"cycles", "edges"}:
        try:
            count = len([Fraction(weight) for weight in problem.weights[name]])
        except (KeyError, ValueError, ArithmeticError):
            count = -1
        require(count == len(problem.edges), f"the objective {name!r} needs one number for each edge", ValueError)
    checker = Checker(problem, lines, tick)
    try:
        return checker.run()
    except (Refused, UnicodeError, json.JSONDecodeError) as error:
        cause = "a quoted word is not a JSON string" if isinstance(error, json.JSONDecodeError) else error
        raise Refused(f"line {checker.line}: {cause}") from None


def read_problem(graph: Path, shared: Path | None, sources: Path | None, options: argparse.Namespace) -> Problem:
    with graph.open(encoding="utf-8-sig", newline="") as file:
        header, *rows = [row for row in csv.reader(file, strict=True) if row] or [[]]
    is_header = header[:2] == ["from", "to"] and len(set(header)) == len(header)
    require(is_header, f"{graph} must have a header that begins from,to and repeats no name", ValueError)
    for number, row in enumerate(rows, 2):
        require(len(row) == len(header) and all(row[:2]), f"row {number} does not fit the header", ValueError)
    texts = [path.read_text(encoding="utf-8-sig") if path else "" for path in (shared, sources)]
    names = [{line.strip() for line in text.split("\n")} - {""} for text in texts]
    weights = {name: [row[column] for row in rows] for column, name in enumerate(header[2:], 2)}
    same = {name: getattr(options, name) for name in ("directed", "disjoint", "max_length", "max_chain", "maximize")}
    return Problem([(row[0], row[1]) for row in rows], shared=names[0], sources=names[1], weights=weights, **same)


def main(arguments: Sequence[str] | None = None) -> int:
    codes = "Exit codes: 0 it holds, 1 it is refused, 2 bad usage or a bad graph, 3 the time limit was reached."
    parser = argparse.ArgumentParser(description="Check a cyclepack certificate, and print its bounds.", epilog=codes)
    parser.add_argument("graph", type=Path, help="a UTF-8 CSV file with the columns from, to and any weights")
    parser.add_argument("certificate", type=Path, help="a UTF-8 file with one certificate")
    parser.add_argument("--directed", action="store_true")
    parser.add_argument("--disjoint", choices=["vertices", "edges"], default="vertices")
    parser.add_argument("--max-length", type=int, metavar="L")
    parser.add_argument("--max-chain", type=lambda text: math.inf if text == "none" else int(text), metavar="K")
    parser.add_argument("--shared", type=Path, metavar="FILE", help="one name a line")
    parser.add_argument("--sources", type=Path, metavar="FILE", help="one name a line")
    parser.add_argument("--maximize", type=lambda text: text.split(","), default=(), help="A,B; =-A minimizes A")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS")
    options = parser.parse_args(arguments)
    try:
        problem = read_problem(options.graph, options.shared, options.sources, options)
        with options.certificate.open(encoding="utf-8-sig") as lines:
            print("bound", *(f"{bound:f}" for bound in check(problem, lines, options.time_limit)))
    except (OSError, ValueError, csv.Error) as error:
        print("refused:" if isinstance(error, Refused) else "error:", error, file=sys.stderr)
        return 1 if isinstance(error, Refused) else 3 if isinstance(error, TimeoutError) else 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
