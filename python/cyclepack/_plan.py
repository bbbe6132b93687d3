"""Which job on which piece of a `Division` a free worker should get. It knows nothing of the engine that runs them.

A component is first *scouted*: solved as a whole for a short time, which settles most, and finds the count to beat.
If the gap is then narrow and the component is small, the work lies in the proof. The component is split until each
worker has a few pieces, and those are solved, the largest first. When they run short, the largest running one is split
too, and its pieces race it. Otherwise no tree would close the gap, so all workers go on scouting, with other seeds and
for longer.
"""

import threading
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from ._constraints import Constraints
from ._division import Division, Fork, Piece, choose_fork
from ._graph import Graph
from ._objectives import Exact, is_count
from ._result import Result
from ._solve import solve

Kind = Literal["scout", "fork", "solve"]

# Seconds. Each further round of scouting takes this many times as long.
FIRST_SCOUTING = 2.0
SCOUTING_GROWTH = 3.0
# Cycles. Each one multiplies the size of a tree by thousands.
WIDEST_GAP = 3
# The same under objectives, as a part of the bound.
WIDEST_VALUE_GAP = 0.03
# In a larger graph each node takes too long for a tree to get anywhere.
MOST_VERTICES = 1000
# Each piece starts with an LP of its own, so more pieces balance the load better but add work.
PIECES_PER_WORKER = 2.0
# Seconds that a piece runs before it is split for an idle worker. A shorter solve would win the race.
HEAD_START = 1.0


@dataclass(frozen=True)
class Job:
    """A call of `work` on one piece. Only a scout may have a time limit of its own."""

    kind: Kind
    piece: int
    k: int | None
    seed: int
    seconds: float | None = None
    cutoff: Exact | None = None


def work(
    job: Job, graph: Graph, constraints: Constraints, memory_limit: int | None, stop: threading.Event | None
) -> Fork | Result:
    """Does a job. The heuristics have had their turn in the scouts, so a solve for k cycles leaves them out."""
    options: dict[str, Any] = {"seed": job.seed, "memory_limit": memory_limit, "stop": stop, "cutoff": job.cutoff}
    if job.kind == "fork":
        return choose_fork(graph, job.k, job.seconds, **options, **constraints)
    if job.kind == "solve" and job.k is not None:
        options["stages"] = {"exact": "no-heuristics"}
    return solve(graph, job.k, job.seconds, **options, **constraints)


class Plan:
    """It is given the answer of every job that ends."""

    def __init__(self, division: Division, seed: int) -> None:
        self._division, self._seed = division, seed
        self._counts_cycles = is_count(division._source.maximize)
        # For each component: its scouts so far, and the rounds that have ended.
        self._scouts: Counter[int] = Counter()
        self._rounds: Counter[int] = Counter()
        self._too_large: set[int] = set()

    def take_in(self, job: Job, answer: Fork | Result) -> None:
        if isinstance(answer, Fork):
            self._division.split(job.piece, answer)
            return
        self._division.report(job.piece, answer)
        if answer.outcome == "memory_limit":
            self._too_large.add(job.piece)
        if job.kind == "scout" and job.seconds is not None and job.seconds >= self._scouting_time(job.piece):
            self._rounds[job.piece] += 1

    def is_useful(self, job: Job, pieces: list[Piece]) -> bool:
        """Whether a running job should go on. One that asks for too few cycles has a larger tree than it needs."""
        piece = pieces[job.piece]
        return piece.is_open and (job.kind != "solve" or job.k is None or piece.k is None or job.k >= piece.k)

    def next_job(
        self, pieces: list[Piece], running: Mapping[Job, float], workers: int, seconds_left: float
    ) -> Job | None:
        """The most urgent job that is not running, if there is any. `running` has the seconds that each has had."""
        job = next(self._jobs(pieces, running, workers, seconds_left), None)
        if job is not None and job.kind == "scout":
            self._scouts[job.piece] += 1
        return job

    def _scouting_time(self, component: int) -> float:
        return FIRST_SCOUTING * SCOUTING_GROWTH ** self._rounds[component]

    def _suits_a_tree(self, root: Piece) -> bool:
        if self._counts_cycles:
            is_narrow = root.upper_bound - (root.count if root.k is None else root.k - 1) <= WIDEST_GAP
        else:
            is_narrow = abs(float(root.bound - root.value)) <= WIDEST_VALUE_GAP * abs(float(root.bound))
        return root.can_split and root.vertex_count <= MOST_VERTICES and (is_narrow or not self._rounds[root.index])

    def _jobs(
        self, pieces: list[Piece], running: Mapping[Job, float], workers: int, seconds_left: float
    ) -> Iterator[Job]:
        ages = {(job.kind, job.piece): seconds for job, seconds in running.items()}
        root_of: list[int] = []
        for piece in pieces:
            root_of.append(piece.index if piece.parent is None else root_of[piece.parent])
        # The pieces of one component are all of about one size.
        given_up = {root_of[index] for index in self._too_large}
        waiting = [piece for piece in pieces if piece.is_open and root_of[piece.index] not in given_up]
        roots = [piece for piece in waiting if piece.parent is None]
        if workers == 1 and len(waiting) == 1:
            yield Job("scout", roots[0].index, roots[0].k, self._seed)
            return
        new = [root for root in roots if not self._rounds[root.index] and self._suits_a_tree(root)]
        wide = [root for root in roots if not self._suits_a_tree(root)]
        is_new, is_wide = ({root.index for root in group}.__contains__ for group in (new, wide))
        leaves = [piece for piece in waiting if not piece.is_split and not is_wide(root_of[piece.index])]
        leaves = sorted((piece for piece in leaves if ("fork", piece.index) not in ages), key=lambda own: -own.share)
        idle = [piece for piece in leaves if ("solve", piece.index) not in ages]

        def scout(root: Piece) -> Job:
            seconds = self._scouting_time(root.index)
            # A round that would leave too little time for a longer one takes all of it.
            is_last = is_wide(root.index) and len(roots) <= workers and seconds_left < (1 + SCOUTING_GROWTH) * seconds
            return Job("scout", root.index, root.k, self._seed + self._scouts[root.index], None if is_last else seconds)

        def fork(piece: Piece) -> Job:
            # Until a scout has found the packing to beat, k and the cutoff say nothing.
            k, cutoff = (None, None) if is_new(root_of[piece.index]) else (piece.k, piece.cutoff)
            return Job("fork", piece.index, k, self._seed, cutoff=cutoff)

        def whole(piece: Piece) -> Job:
            return Job("solve", piece.index, piece.k, self._seed, cutoff=piece.cutoff)

        by_scouts = sorted(new + wide, key=lambda root: self._scouts[root.index])
        yield from (scout(root) for root in by_scouts if ("scout", root.index) not in ages)
        yield from (fork(own) for own in idle if own.can_split and own.share * PIECES_PER_WORKER * workers > len(roots))
        yield from (whole(own) for own in idle if not is_new(root_of[own.index]))
        yield from (fork(own) for own in leaves if own.can_split and ages.get(("solve", own.index), 0) >= HEAD_START)
        yield from map(scout, by_scouts)
