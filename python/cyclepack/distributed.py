"""One hard graph on a Dask cluster. This needs the extra `cyclepack[dask]`, and cyclepack on every worker."""

import contextlib
import dataclasses
import math
import threading
import time
import uuid
from collections import Counter, deque
from collections.abc import Callable, Iterable
from typing import Any, cast

from . import _plan, _solve
from ._constraints import Constraints
from ._division import Division, Fork, Piece
from ._graph import Graph
from ._library import natural, real
from ._objectives import Maximize
from ._plan import Job, Plan
from ._progress import Reporter
from ._reader import Columns
from ._result import Disjoint, MethodStatistics, Outcome, Progress, Result, StageStatistics, amended

try:
    import distributed
except ImportError as missing:
    raise ImportError("cyclepack.distributed needs Dask: pip install 'cyclepack[dask]'") from missing

__all__ = ["solve"]

# Seconds between two looks at the workers, the clock and `stop`, if no job ends.
_POLL = 0.1
# Seconds, and seconds for each edge, that a job takes to end and to send back what it has found.
_RETURN_TRIP = (0.25, 2e-6)
# The same for a first solve of each component on the client. That settles the easy ones sooner than they are sent,
# and gives the others a packing whatever becomes of the workers.
_LOCAL_SOLVE = (0.02, 2e-6)

_ANSWERS = ("optimal", "found", "impossible", "unbounded")

# On a worker: the last few solves whose jobs are to end now.
_ending: deque[str] = deque(maxlen=100)


def solve(
    graph: object,
    client: "distributed.Client",
    k: int | None = None,
    time_limit: float | None = None,
    *,
    seed: int = 0,
    memory_limit: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    progress_interval: float | None = None,
    stop: threading.Event | None = None,
    directed: bool | None = None,
    max_length: int | None = None,
    shared: Iterable[Any] | None = None,
    disjoint: Disjoint = "vertices",
    maximize: Maximize | None = None,
    sources: Iterable[Any] | None = None,
    max_chain: _solve.MaxChain | None = None,
    columns: Columns | None = None,
) -> Result:
    """As `cyclepack.solve`, with one job on each thread of each worker of `client`.

    Workers may come and go, and Dask runs the job of one that dies again. `memory_limit` holds for each job. The
    statistics are sums over the jobs that ended, and the counters `pieces` and `jobs` are added. If anything is raised,
    such as KeyboardInterrupt or Dask's KilledWorker, it has the best so far as its attribute `result`.
    """
    began, seconds = time.monotonic(), math.inf if time_limit is None else real(time_limit, "time_limit")
    # This checks the options here, and not on a worker.
    _solve.limited_solver(k, time_limit, seed, memory_limit)
    reporter = Reporter(progress, progress_interval)
    source = Graph(graph, directed=directed, shared=shared, columns=columns, maximize=maximize, sources=sources)
    problem: dict[str, Any] = {"max_length": max_length, "disjoint": disjoint, "max_chain": max_chain}
    # There is an answer from here on, whatever becomes of the reduction.
    first = _solve.solve(
        source, k, max(seconds / 2 - (time.monotonic() - began), 0), strategy="quick", stop=stop, **problem
    )
    try:
        left = began + seconds - time.monotonic() - _RETURN_TRIP[1] * source.edge_count
        division = Division(source, k, max(left, 0), stop=stop, **problem)
    except TimeoutError:
        ending = "stopped" if stop is not None and stop.is_set() else "time_limit"
        outcome = first.outcome if first.outcome in _ANSWERS else ending
        return amended(first, outcome=outcome, seconds=time.monotonic() - began)
    except BaseException as failure:
        vars(failure)["result"] = first
        raise
    run = _Run(division, first, client, natural(seed, "seed"), memory_limit, (began, began + seconds))
    try:
        return run.result(run.until_done(reporter, stop))
    except BaseException as failure:
        vars(failure)["result"] = run.result("stopped")
        raise
    finally:
        run.cancel(list(run.futures))


class _Run:
    """The jobs of one solve."""

    def __init__(
        self,
        division: Division,
        first: Result,
        client: "distributed.Client",
        seed: int,
        memory_limit: int | None,
        span: tuple[float, float],
    ) -> None:
        (began, deadline), self.first = span, first
        self.division, self.client, self.plan, self.memory_limit = division, client, Plan(division, seed), memory_limit
        self.began, self.deadline, self.seed, self.name = began, deadline, seed, uuid.uuid4().hex
        edges = max((piece.edge_count for piece in division.pieces()), default=0)
        self.return_trip = min(_RETURN_TRIP[0] + _RETURN_TRIP[1] * edges, (deadline - began) / 2)
        self.futures: dict[Any, Job] = {}
        self.starts: dict[Job, float] = {}
        self.results: list[Result] = []
        # Set when a job ends. `distributed.wait` would need this client to be the default one.
        self.has_news = threading.Event()

    def until_done(self, reporter: Reporter, stop: threading.Event | None) -> Outcome:
        """What ended the solve, should the question be open."""
        self._solve_locally(stop)
        told = None
        ending: Outcome | None = None
        while True:
            pieces, left = self.division.pieces(), self.deadline - time.monotonic() - self.return_trip
            state = [(own.value, own.bound, own.count) for own in pieces if own.parent is None]
            if told != state and reporter.is_heard:
                reporter.tell(self._progress())
                told = state
            reporter.repeat_if_due()
            self.cancel([future for future, job in self.futures.items() if not self.plan.is_useful(job, pieces)])
            if ending is not None or not any(piece.is_open for piece in pieces):
                return ending or "stopped"
            if left <= 0 or (stop is not None and stop.is_set()):
                ending = "time_limit" if left <= 0 else "stopped"
                self._call_back()
                continue
            workers = sum(self.client.nthreads().values())
            while len(self.futures) < workers:
                running = {job: time.monotonic() - self.starts[job] for job in self.futures.values()}
                if (job := self.plan.next_job(pieces, running, workers, left)) is None:
                    break
                self._submit(job, pieces[job.piece], left)
            if workers and not self.futures:
                return "memory_limit"
            self._collect(min(_POLL, left))

    def _progress(self) -> Progress:
        now = self.result("stopped")
        rank = next(
            (rank for rank, own in enumerate(now.objectives) if own.value != own.bound), len(now.objectives) - 1
        )
        return Progress(
            now.count, now.upper_bound, now.seconds, rank, now.objectives[rank].value, now.objectives[rank].bound
        )

    def _call_back(self) -> None:
        """Ends the running jobs, also those that have begun late, and takes in what they have found."""
        end = min(self.deadline, time.monotonic() + self.return_trip)
        if self.futures:
            # The call waits for every worker, even one that hangs.
            threading.Thread(target=self._tell_workers, daemon=True).start()
        while self.futures and (left := end - time.monotonic()) > 0:
            self._collect(left)

    def _tell_workers(self) -> None:
        # If the client closes meanwhile, that cancels the jobs.
        with contextlib.suppress(Exception):
            self.client.run(_end_jobs, self.name, on_error="ignore")

    def cancel(self, futures: list[Any]) -> None:
        for future in futures:
            del self.futures[future]
            future.release()

    def _solve_locally(self, stop: threading.Event | None) -> None:
        for piece in self.division.pieces():
            seconds = min(_LOCAL_SOLVE[0] + _LOCAL_SOLVE[1] * piece.edge_count, (self.deadline - time.monotonic()) / 4)
            if seconds <= 0 or (stop is not None and stop.is_set()):
                break
            if piece.is_open:
                job, graph = Job("scout", piece.index, piece.k, self.seed, seconds), self.division.graph(piece.index)
                result = cast(Result, _plan.work(job, graph, piece.constraints, self.memory_limit, stop))
                self.division.report(piece.index, result)
                self._keep_statistics(result)

    def _submit(self, job: Job, piece: Piece, seconds_left: float) -> None:
        seconds, graph = min(job.seconds or math.inf, seconds_left), self.division.graph(job.piece)
        # Dask takes a dataclass apart, so the job goes as plain arguments.
        fields = dataclasses.asdict(job) | {"seconds": seconds}
        future = self.client.submit(_work, self.name, fields, graph, piece.constraints, self.memory_limit, pure=False)
        self.futures[future], self.starts[job] = job, time.monotonic()
        future.add_done_callback(lambda _: self.has_news.set())

    def _collect(self, seconds: float) -> None:
        self.has_news.wait(max(seconds, 0))
        self.has_news.clear()
        try:
            for future in [future for future in self.futures if future.done()]:
                # A worker can die with the answer, and then the job runs again.
                answer = future.result(max(seconds, min(1.0, self.deadline - time.monotonic())))
                self.plan.take_in(self.futures.pop(future), answer)
                if isinstance(answer, Result):
                    self._keep_statistics(answer)
        except distributed.TimeoutError:
            pass

    def _keep_statistics(self, result: Result) -> None:
        """The division has its cycles."""
        self.results.append(dataclasses.replace(result, cycles=[], edge_ids=[], chains=[], chain_edge_ids=[]))

    def result(self, ending: Outcome) -> Result:
        result, counters = _combined(self.division.result(), self.first), Counter[str]()
        for part in self.results:
            counters.update({name: value for name, value in part.counters.items() if not name.startswith("kernel_")})
        stages = _sums([dataclasses.astuple(row) for part in self.results for row in part.stages], 2)
        methods = _sums([dataclasses.astuple(row) for part in self.results for row in part.methods], 1)
        return amended(
            result,
            outcome=ending if result.outcome == "stopped" else result.outcome,
            seconds=time.monotonic() - self.began,
            stages=[StageStatistics(*row) for row in stages],
            methods=[MethodStatistics(*row) for row in methods],
            counters={**counters, "pieces": len(self.division.pieces()), "jobs": len(self.starts)},
        )


def _combined(result: Result, first: Result) -> Result:
    """That of the division, unless it is open and the `first` one has a better packing or the answer."""

    def signed(own: Result) -> list[Any]:
        return [-reached.value if reached.minimized else reached.value for reached in own.objectives]

    if result.outcome == "stopped" and first.outcome in _ANSWERS:
        return first
    if result.outcome == "stopped" and signed(first) > signed(result):
        return amended(first, outcome="stopped")
    return amended(result, notices=first.notices)


def _sums(rows: list[tuple[Any, ...]], keys: int) -> list[tuple[Any, ...]]:
    """One row for each value of the first `keys` fields, with the sums of the others."""
    groups: dict[tuple[Any, ...], list[tuple[Any, ...]]] = {}
    for row in rows:
        groups.setdefault(row[:keys], []).append(row[keys:])
    return [(*key, *map(sum, zip(*group, strict=True))) for key, group in groups.items()]


class _Unwanted(threading.Event):
    """Is set once the solve ends, or the running task is cancelled. Dask cannot stop a thread, and only marks it."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name
        self._worker = distributed.get_worker()
        self._key = self._worker.get_current_task()

    def is_set(self) -> bool:
        task = self._worker.state.tasks.get(self._key)
        is_cancelled = task is None or task.state == "cancelled"
        return is_cancelled or self._name in _ending or self._worker.status.name in ("closing", "closed")


def _end_jobs(name: str) -> None:
    """Runs on every worker."""
    _ending.append(name)


def _work(
    name: str, job: dict[str, Any], graph: Graph, constraints: Constraints, memory_limit: int | None
) -> Fork | Result:
    """Runs on a worker."""
    return _plan.work(Job(**job), graph, constraints, memory_limit, _Unwanted(name))
