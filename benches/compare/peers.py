"""Runs what a user would build instead of cyclepack, on one thread, and prints one JSON line.

`seconds` leaves out parsing and start-up, and the degree reductions that the peers for the plain problem start
with, which run in Python. Needs a C++ compiler and `pip install numpy highspy ortools networkx`.
"""

import argparse
import importlib
import json
import time
from collections.abc import Callable
from pathlib import Path

from edges import read_edges
from kernel import Kernel, packing_size, reduce
from problem import PEERS, PLAIN_PEERS, Problem


def greedy(kernel: Kernel, _left: Callable[[], float]) -> tuple[int, int]:
    return packing_size(kernel.greedy()), kernel.n // 2


def anneal(kernel: Kernel, left: Callable[[], float]) -> tuple[int, int]:
    return packing_size(kernel.anneal(None, left(), kernel.n // 2)), kernel.n // 2


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=PEERS)
    parser.add_argument("graph", type=Path)
    parser.add_argument("seconds", type=float)
    Problem.add_flags(parser)
    args = parser.parse_args()
    # Each peer needs only its own package.
    own: dict[str, Callable[..., tuple[int, int]]] = {"greedy": greedy, "anneal": anneal}
    solve = own.get(args.peer) or importlib.import_module(args.peer).solve
    edges, problem, taken = read_edges(args.graph), Problem.of(args), 0
    subject: tuple[object, ...] = (edges, problem)
    if args.peer in PLAIN_PEERS:
        if problem.flags():
            parser.error(f"{args.peer} solves only the plain problem")
        taken, adjacency = reduce(edges)
        subject = (Kernel(adjacency),) if adjacency else ()
    began = time.perf_counter()
    lower, upper = solve(*subject, lambda: args.seconds - time.perf_counter() + began) if subject else (0, 0)
    spent = time.perf_counter() - began
    print(json.dumps({"count": taken + lower, "upper_bound": taken + upper, "seconds": spent}))


if __name__ == "__main__":
    main()
