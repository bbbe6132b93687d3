"""Clears a kidney pool under the five ranked objectives of the UK's scheme, as a score stage.

    python uk_scheme.py POOL.json

The pool is JSON in kep_solver's first schema, with the age of each donor. An exchange has at most three donors. In a
chain the first is an altruist, and the last gives to the waiting list. The objectives are, most important first:

1. The most effective two-way exchanges: those of two donors, and those of three that hold such a one. Every chain does.
2. The most transplants. Each altruist adds one, even alone.
3. The fewest three-way exchanges.
4. The most back-arcs: within a three-way exchange, the two-way exchanges that could take its place if a donor withdrew.
5. The highest score: that of each transplant, and a bonus if its donor is close in age to the recipient's own donor.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy

import cyclepack

OBJECTIVES = ["two_way", "transplants", "-three_way", "back_arcs", "score"]


def age_bonus(first: Any, second: Any) -> Any:
    difference = abs(first - second)
    return 3 * (difference <= 20) + (70 - difference) ** 2 * 1e-5


class Pool:
    """A vertex for each recipient and each altruist, and an arc for each donor's offer."""

    def __init__(self, donors: dict[str, Any]) -> None:
        own = {
            name: str(donor["sources"][0]) if donor.get("sources") else f"donor:{name}"
            for name, donor in donors.items()
        }
        offers = [(name, offer) for name, donor in donors.items() for offer in donor.get("matches", [])]
        arcs = [(own[name], str(offer["recipient"])) for name, offer in offers]
        self.altruists = {own[name] for name, donor in donors.items() if not donor.get("sources")}
        self.graph = cyclepack.Graph(arcs, directed=True, sources=self.altruists.intersection(tail for tail, _ in arcs))
        self.donors = [name for name, _ in offers]
        self.scores = numpy.array([offer["score"] for _, offer in offers], dtype=float)
        self.ages = numpy.array([donors[name]["dage"] for name in self.donors], dtype=float)

        ages: dict[str, list[float]] = {}
        for name, donor in donors.items():
            ages.setdefault(own[name], []).append(donor["dage"])
        # The last recipient of a chain may have several donors, of whom the best is chosen.
        most = max(map(len, ages.values()))
        own_ages = numpy.array([(ages.get(vertex, [numpy.nan]) * most)[:most] for vertex in self.graph.vertices])
        number = {vertex: index for index, vertex in enumerate(self.graph.vertices)}
        tails, heads = (numpy.array([number[arc[end]] for arc in arcs]) for end in (0, 1))
        self.last_bonuses = age_bonus(self.ages[:, None], own_ages[heads]).max(axis=1)
        self.is_arc = numpy.zeros((len(number), len(number)), dtype=bool)
        self.is_arc[tails, heads] = True

    def score(self, batch: cyclepack.Batch) -> Any:
        vertices = numpy.asarray(batch.vertex_ids).reshape(len(batch), -1)
        edges = numpy.asarray(batch.edge_ids).reshape(len(batch), -1)
        bonuses = age_bonus(self.ages[edges], self.ages[numpy.roll(edges, -1, axis=1)])
        if batch.is_chain:
            bonuses[:, -1] = self.last_bonuses[edges[:, -1]]
        back_arcs = numpy.zeros(len(batch))
        if batch.length == 3:
            first, second, third = vertices.T
            # A chain can always end after its first transplant, and its altruist may be able to skip that.
            others = (
                1 + self.is_arc[first, third]
                if batch.is_chain
                else 1 * self.is_arc[second, first] + self.is_arc[first, third]
            )
            back_arcs += others + self.is_arc[third, second]
        values = numpy.empty((len(batch), len(OBJECTIVES)))
        values[:, 0] = (batch.length == 2) | (back_arcs > 0)
        values[:, 1] = edges.shape[1]
        values[:, 2] = batch.length == 3
        values[:, 3] = back_arcs
        values[:, 4] = (self.scores[edges] + bonuses).sum(axis=1)
        return values

    def solve(self, **options: Any) -> cyclepack.Result:
        stage = cyclepack.Score(self.score, OBJECTIVES, decimals=[0, 0, 0, 0, 5])
        return cyclepack.solve(self.graph, max_length=3, max_chain=2, stages={"score": stage}, **options)

    def values(self, result: cyclepack.Result) -> list[Any]:
        """The five values, with the altruists' own transplants."""
        return [own.value + len(self.altruists) * (own.name == "transplants") for own in result.objectives]


def main() -> None:
    pool = Pool(json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))["data"])
    result = pool.solve()
    print(result.outcome)
    for objective, value in zip(result.objectives, pool.values(result), strict=True):
        print(objective.name, value)
    for edges in result.edge_ids + result.chain_edge_ids:
        print("donors:", *(pool.donors[edge] for edge in edges))


if __name__ == "__main__":
    main()
