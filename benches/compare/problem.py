"""The kind of cycle that a benchmark asks for, with the flags that cyclepack has for it."""

import argparse
from collections import Counter
from dataclasses import dataclass

from edges import Edge

PLAIN_PEERS = ["greedy", "anneal", "cpsat", "colgen"]
PEERS = [*PLAIN_PEERS, "directed", "listing"]


@dataclass(frozen=True)
class Problem:
    directed: bool
    max_length: int | None
    by_edges: bool

    @staticmethod
    def add_flags(parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--directed", action="store_true")
        parser.add_argument("--max-length", type=int)
        parser.add_argument("--disjoint", choices=["vertices", "edges"], default="vertices")

    @staticmethod
    def of(args: argparse.Namespace) -> "Problem":
        return Problem(args.directed, args.max_length, args.disjoint == "edges")

    def flags(self) -> list[str]:
        cap = ["--max-length", str(self.max_length)] if self.max_length else []
        return ["--directed"] * self.directed + cap + ["--disjoint", "edges"] * self.by_edges

    def key(self, edge: Edge) -> Edge:
        """The same for all copies of an edge."""
        return edge if self.directed else (min(edge), max(edge))

    def steps(self, cycle: list[str]) -> list[Edge]:
        return [self.key(pair) for pair in zip(cycle, cycle[1:] + cycle[:1], strict=True)]

    def fault(self, cycles: list[list[str]], edges: list[Edge]) -> str | None:
        """Why `cycles` is no packing, if it is none."""
        groups = cycles if self.by_edges else [[v for cycle in cycles for v in cycle]]
        if any(len(group) != len(set(group)) for group in groups) or not all(cycles):
            return "cycles overlap or are empty"
        if self.max_length and any(len(cycle) > self.max_length for cycle in cycles):
            return "a cycle is too long"
        missing = Counter(step for cycle in cycles for step in self.steps(cycle)) - Counter(map(self.key, edges))
        return f"no edge {next(iter(missing))}" if missing else None
