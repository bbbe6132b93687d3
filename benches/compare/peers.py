"""Runs what a user would build instead of cyclepack, on one thread, and prints one JSON line.

Every peer starts with the degree reductions. `seconds` leaves out those, parsing and start-up,
which run in Python. Needs a C++ compiler and `pip install numpy highspy ortools`.
"""

import argparse
import importlib
import json
import time
from collections.abc import Callable
from pathlib import Path

from edges import read_edges
from kernel import Kernel, packing_size, reduce


def greedy(kernel: Kernel, _left: Callable[[], float]) -> tuple[int, int]:
    return packing_size(kernel.greedy()), kernel.n // 2


def anneal(kernel: Kernel, left: Callable[[], float]) -> tuple[int, int]:
    return packing_size(kernel.anneal(None, left(), kernel.n // 2)), kernel.n // 2


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=["greedy", "anneal", "cpsat", "colgen"])
    parser.add_argument("graph", type=Path)
    parser.add_argument("seconds", type=float)
    args = parser.parse_args()
    # Each peer needs only its own package.
    solve = {"greedy": greedy, "anneal": anneal}.get(args.peer) or importlib.import_module(args.peer).solve
    taken, adjacency = reduce(read_edges(args.graph))
    lower, upper, spent = 0, 0, 0.0
    if adjacency:
        kernel, began = Kernel(adjacency), time.perf_counter()
        lower, upper = solve(kernel, lambda: args.seconds - time.perf_counter() + began)
        spent = time.perf_counter() - began
    print(json.dumps({"count": taken + lower, "upper_bound": taken + upper, "seconds": spent}))


if __name__ == "__main__":
    main()
