"""What the peers share: degree reductions in Python, and the searches of cycles.cpp."""

import ctypes
import subprocess
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
from edges import Edge
from numpy.typing import NDArray

Adjacency = dict[str, Counter[str]]
Cycle = tuple[int, ...]
Weights = NDArray[np.float64]

ROOM = 6_000_000


def reduce(edges: list[Edge]) -> tuple[int, Adjacency]:
    """Takes loops, drops leaves and bypasses vertices of degree 2. Returns the cycles taken, and the rest."""
    adjacency: Adjacency = defaultdict(Counter)
    for u, v in edges:
        adjacency[u][v] = adjacency[v][u] = min(2, adjacency[u][v] + 1)
    taken, work = 0, list(adjacency)
    while work:
        v = work.pop()
        if v not in adjacency:
            continue
        around = adjacency[v]
        if v not in around and (len(around) > 2 or around.total() > 2):
            continue
        del adjacency[v]
        looped = around.pop(v, 0)
        for u in around:
            del adjacency[u][v]
        work += around
        if looped:
            taken += 1
        elif around.total() == 2:
            a, b = around.elements()
            adjacency[a][b] = adjacency[b][a] = min(2, adjacency[a][b] + 1)
    return taken, adjacency


def compiled(name: str) -> ctypes.CDLL:
    """The C++ file of that name in this folder."""
    with tempfile.TemporaryDirectory() as folder:
        source, built = Path(__file__).with_name(name), Path(folder, "built.so")
        subprocess.run(["c++", "-O2", "-std=c++17", "-shared", "-fPIC", source, "-o", built], check=True)
        return ctypes.CDLL(str(built))


def load_searches() -> ctypes.CDLL:
    library = compiled("cycles.cpp")
    for function in (library.price, library.greedy, library.chordless, library.anneal):
        function.restype = ctypes.c_int64
    return library


def unpacked(numbers: NDArray[np.int32]) -> list[Cycle]:
    """The cycles that are stored as a length and so many vertices each."""
    flat, found, at = numbers.tolist(), [], 0
    while at < len(flat):
        found.append(tuple(sorted(flat[at + 1 : at + 1 + flat[at]])))
        at += flat[at] + 1
    return found


def pointer(array: NDArray[np.generic]) -> ctypes.c_void_p:
    return array.ctypes.data_as(ctypes.c_void_p)


class Kernel:
    """A reduced graph, numbered by falling degree."""

    def __init__(self, adjacency: Adjacency) -> None:
        order = sorted(adjacency, key=lambda v: -len(adjacency[v]))
        index = {v: i for i, v in enumerate(order)}
        rows = [sorted(index[u] for u in adjacency[v].elements()) for v in order]
        self.n, self.searches, self.out = len(rows), load_searches(), np.empty(ROOM, np.int32)
        self.start = np.cumsum([0] + [len(row) for row in rows]).astype(np.int32)
        self.targets = np.array([u for row in rows for u in row], np.int32)
        self.graph = (self.n, pointer(self.start), pointer(self.targets))
        self.sink = (pointer(self.out), ctypes.c_int64(ROOM))

    def cycles(self, used: int) -> list[Cycle]:
        return unpacked(self.out[:used])

    def greedy(self) -> list[Cycle]:
        return self.cycles(self.searches.greedy(*self.graph, *self.sink))

    def anneal(self, weights: Weights | None, seconds: float, enough: int) -> list[Cycle]:
        """Anneals a greedy packing under the weights; None weighs vertices by their degree."""
        began, used = time.perf_counter(), self.searches.greedy(*self.graph, *self.sink)
        if weights is None:
            guess: Weights = np.diff(self.start) ** 0.3
            weights = guess / np.mean([guess[list(cycle)].sum() for cycle in self.cycles(used)[:: 1 + used // 5000]])
        left = ctypes.c_double(max(seconds - time.perf_counter() + began, 0.01))
        used = self.searches.anneal(*self.graph, pointer(weights), left, enough, ctypes.c_int64(used), *self.sink)
        return self.cycles(used)

    def price(self, weights: Weights, extra: float, order: NDArray[np.int32]) -> tuple[list[Cycle], float]:
        """Cycles lighter than 1 with `extra` on each vertex, and the least weight of any cycle."""
        lightest = ctypes.c_double()
        prices = (pointer(weights), ctypes.c_double(extra), pointer(order))
        used = self.searches.price(*self.graph, *prices, *self.sink, ctypes.byref(lightest))
        return self.cycles(used), lightest.value

    def chordless(self, weights: Weights, limit: float) -> list[Cycle] | None:
        """Every chordless cycle of weight at most `limit`, unless there are too many."""
        steps = ctypes.c_int64(200_000_000)
        used = self.searches.chordless(*self.graph, pointer(weights), ctypes.c_double(limit), *self.sink, steps)
        return None if used < 0 else self.cycles(used)


def packing_size(cycles: list[Cycle]) -> int:
    vertices = [v for cycle in cycles for v in cycle]
    if len(vertices) != len(set(vertices)):
        raise ValueError("the peer's cycles overlap")
    return len(cycles)
