"""Python functions as stages and progress callbacks: what they see, and how their exceptions get out."""

import operator
import threading
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Literal

from ._errors import StageError
from ._findings import cycles_of, feedback_set_of
from ._graph import Graph
from ._library import NONE, c_text, check, ffi, from_c, lib, natural, to_c
from ._objectives import exact, ranked
from ._result import STAGE_KINDS, Progress, StageKind
from ._score import Batch, Score, run_score

Variant = Literal["directed", "max_length", "shared", "edge_disjoint", "objectives", "chains"]

VARIANTS: Mapping[Variant, int] = {
    "directed": lib.CP_STAGE_DIRECTED,
    "max_length": lib.CP_STAGE_MAX_LENGTH,
    "shared": lib.CP_STAGE_SHARED,
    "edge_disjoint": lib.CP_STAGE_EDGE_DISJOINT,
    "objectives": lib.CP_STAGE_OBJECTIVES,
    "chains": lib.CP_STAGE_CHAINS,
}
_MOST_BOUND = 2**63 - 1


@dataclass(frozen=True, kw_only=True)
class Report:
    """What a stage found, in the vertices of its task. Cycles and feedback sets are checked.

    Attributes:
        cycles: Disjoint cycles, each as its vertices in order. One vertex is a loop, and two are a double edge. What
            begins at a source is a chain.
        feedback_set: Vertices that meet every cycle.
        upper_bound: No packing has more cycles, or under objectives a higher value in the last. This is trusted
            unless a known packing contradicts it.
        complete: False for a partial answer, from which the built-in stage goes on if the solve is not ending.
    """

    cycles: Iterable[Iterable[int]] = ()
    feedback_set: Iterable[int] = ()
    upper_bound: int | None = None
    complete: bool = True


@dataclass(frozen=True)
class StageInfo:
    """A stage that `solve` can choose by name. It is `selected` if the strategy would call it."""

    kind: StageKind
    name: str
    description: str
    builtin: bool
    selected: bool


class Task:
    """One call of a stage. Its graph has the vertices 0 to vertex_count - 1.

    For the plain problem, and under `kernel_stages`, it is a component of the kernel. Otherwise it is the whole input.

    Attributes:
        kind: The stage that is being called.
        k: The number of cycles that would be enough, or None when the maximum is wanted.
        lower_bound: The size of the best packing known when the call began, or its value in the last objective.
        upper_bound: The best bound on that.
        feedback_set: Vertices that meet every cycle, in each stage that comes after "fvs".
        seed: For any random choices.
        variants: How the problem differs from the plain one.
        max_length: The most vertices on a cycle, or None. On the kernel it is the most that `lengths` add up to.
        lengths: On the kernel and under a cap, the length of each of the `edges`.
        shared: The vertices that any number of cycles may pass, if `variants` has "shared".
        sources: The vertices at which a chain may begin.
        max_chain: The most edges on a chain, or None.
        edge_values: For each objective, what each of the `edges` earns. More is better, so a cost is negative. The task
            is to maximise the last. The earlier ones are at their best in the known packing, and must stay so.
        cycle_values: For each objective, what a cycle earns beside its edges: 1 or -1 if it counts cycles, or else 0.
    """

    def __init__(self, task: Any) -> None:
        self.kind: StageKind = STAGE_KINDS[task.kind]
        self.vertex_count: int = task.vertex_count
        self.edge_count: int = task.input_edge_count if task.variants else task.edge_count
        self.k: int | None = None if task.target == NONE else task.target
        self.lower_bound: int = task.value
        self.upper_bound: int = task.value_bound
        self.feedback_set: Sequence[int] = from_c(task.feedback_set, task.feedback_set_size).tolist()
        self.seed: int = task.seed
        self.variants: frozenset[Variant] = frozenset(name for name, flag in VARIANTS.items() if task.variants & flag)
        self.max_length: int | None = None if task.max_length == NONE else task.max_length
        self.shared: frozenset[int] = frozenset(
            v for v in range(self.vertex_count if task.shared else 0) if task.shared[v]
        )
        self.sources: frozenset[int] = frozenset(
            v for v in range(self.vertex_count if task.sources else 0) if task.sources[v]
        )
        self.max_chain: int | None = None if task.max_chain == NONE else task.max_chain
        count, objectives = task.input_edge_count, range(task.objective_count)
        self.lengths: Sequence[int] = from_c(task.lengths, count if task.lengths else 0).tolist()
        self.edge_values: Sequence[Sequence[int]] = [
            ffi.unpack(task.edge_values + own * count, count) for own in objectives
        ]
        self.cycle_values: Sequence[int] = [task.cycle_values[own] for own in objectives]
        # Copies, and a pointer behind locks: a task that is kept past its call must not reach freed memory.
        self._offsets = from_c(task.offsets, self.vertex_count + 1)
        self._neighbors = from_c(task.neighbors, self._offsets[-1])
        self._input = from_c(task.input_edges, 2 * task.input_edge_count)
        self._task = task
        self._polling = threading.Lock()
        self._delegating = threading.Lock()

    def neighbors(self, vertex: int) -> list[int]:
        """In ascending order, whatever the directions. A double edge and a loop are listed twice."""
        if not 0 <= vertex < self.vertex_count:
            raise IndexError(f"the task has no vertex {vertex}")
        return self._neighbors[self._offsets[vertex] : self._offsets[vertex + 1]].tolist()

    @cached_property
    def edges(self) -> Sequence[tuple[int, int]]:
        """Each edge once: a loop as (v, v), and a double edge as two equal pairs. An arc has its tail first."""
        if self.variants:
            return list(zip(self._input[::2], self._input[1::2], strict=True))
        edges = []
        for u in range(self.vertex_count):
            around = self.neighbors(u)
            edges += [(u, u)] * (around.count(u) // 2) + [(u, v) for v in around if u < v]
        return edges

    def should_stop(self) -> bool:
        """Whether to return now. Limits and Ctrl-C wait for the stage, so ask often, from any thread."""
        with self._polling:
            return self._task is None or bool(self._task.should_stop(self._task))

    def run_builtin(self) -> Report | None:
        """Runs the strategy's built-in stage, and returns all that is known then, or None if it declined."""
        with self._delegating:
            if self._task is None:
                raise StageError("run_builtin was called after the stage had returned")
            verdict = self._task.run_builtin(self._task)
            if verdict == lib.CP_FAILED:
                # The library has noted the cause, and acts on it when the stage returns.
                return Report(complete=False)
            return None if verdict == lib.CP_DECLINED else self._known(complete=verdict == lib.CP_DONE)

    def known(self) -> Report:
        """The best packing, bound and feedback set that are known now. As an answer it is partial."""
        with self._delegating:
            if self._task is None:
                raise StageError("known was called after the stage had returned")
            return self._known(complete=False)

    def _known(self, *, complete: bool) -> Report:
        known, vertices = self._task.known(self._task), range(self.vertex_count)
        if known == ffi.NULL:
            return Report(complete=False)
        is_absent = known.upper_bound == NONE and not self.cycle_values
        return Report(
            cycles=cycles_of(known, vertices),
            feedback_set=feedback_set_of(known, vertices),
            upper_bound=None if is_absent or self.kind == "short-cycle" else known.value_bound,
            complete=complete,
        )

    def _close(self) -> None:
        with self._delegating, self._polling:
            self._task = None


Stage = Callable[[Task], Report | None]


class Callbacks:
    """The Python functions of one solve. It must outlive the solve, and `deliver` must follow that."""

    def __init__(self, solver: Any) -> None:
        self._solver = solver
        self._handles: list[Any] = []
        self._exceptions: list[BaseException] = []

    def register_stage(self, kind: int, function: Stage, flags: int) -> None:
        name = _name_of(function)
        fields = self._fields(name, lambda task: _run_stage(function, name, task), kind, flags)
        check(lib.cp_solver_register_stage(self._solver, ffi.new("cp_stage *", fields)))

    def register_score(self, stage: Score | Callable[[Batch], Any], graph: Graph) -> None:
        if isinstance(stage, Score):
            function, names, decimals = stage.function, ranked(stage.objectives), stage.each_decimals()
        else:
            function, names, decimals = stage, (), graph._decimals()
        name = _name_of(function)

        def score(task: Any) -> Any:
            run_score(function, name, task.batch, Batch(task.batch, graph.vertices, decimals))
            return lib.CP_DONE

        fields = self._fields(name, score, lib.CP_STAGE_SCORE, 0)
        objectives = c_text(",".join(own.replace(",", ";") for own in names))
        check(lib.cp_solver_register_score(self._solver, ffi.new("cp_stage *", fields), objectives, decimals))

    def _fields(self, name: str, body: Callable[[Any], int], kind: int, flags: int) -> dict[str, Any]:
        """Those of a cp_stage, which they must outlive."""
        run, data = self._relay("cp_stage_callback", lib.CP_FAILED), self._guarded(body, lib.CP_FAILED)
        c_name = ffi.new("char[]", c_text(name))
        return {"size": ffi.sizeof("cp_stage"), "kind": kind, "name": c_name, "run": run, "data": data, "flags": flags}

    def set_progress(self, function: Callable[[Progress], object]) -> None:
        def tell(progress: Any) -> Any:
            value, bound = (exact(units, progress.decimals) for units in (progress.value_units, progress.bound_units))
            counts = progress.count, progress.upper_bound, progress.seconds
            function(Progress(*counts, progress.objective, value, bound if progress.has_bound else None))
            return lib.CP_PROGRESS_CONTINUE

        relay = self._relay("cp_progress_callback", lib.CP_PROGRESS_STOP)
        check(lib.cp_solver_set_progress(self._solver, relay, self._guarded(tell, lib.CP_PROGRESS_STOP)))

    def deliver(self) -> None:
        """Raises the first exception that a callback raised, if one did."""
        del self._exceptions[1:]
        if self._exceptions:
            raise self._exceptions.pop()

    def _relay(self, c_type: str, on_exception: int) -> Any:
        # Two threads may each make the first, and the cache keeps only one.
        self._handles.append(_shared_relay(c_type, on_exception))
        return self._handles[-1]

    def _guarded(self, body: Callable[[Any], int], on_exception: int) -> Any:
        exceptions = self._exceptions

        def call(argument: Any) -> int:
            try:
                return on_exception if exceptions else body(argument)
            except BaseException as exception:
                exceptions.append(exception)
                return on_exception

        self._handles.append(ffi.new_handle(call))
        return self._handles[-1]


def _name_of(function: object) -> str:
    # The prefix keeps a function called `greedy` apart from the built-in stage of that name.
    return f"python:{getattr(function, '__name__', type(function).__name__)}"


@cache
def _shared_relay(c_type: str, on_exception: int) -> Any:
    """The one C function of this type, which calls the Python function that its user data points to."""
    return ffi.callback(c_type, lambda argument, data: ffi.from_handle(data)(argument), error=on_exception)


def _run_stage(function: Stage, name: str, c_task: Any) -> Any:
    task = Task(c_task)
    try:
        report = function(task)
        if report is None:
            return lib.CP_DECLINED
        if not isinstance(report, Report):
            raise TypeError(f"the stage {name!r} returned {type(report).__name__}, not a cyclepack.Report or None")
        # The library notes a report that fails, so the statuses need no check here.
        for cycle in report.cycles:
            vertices = _vertices(cycle, name)
            c_task.report_cycle(c_task, to_c(vertices), len(vertices))
        for vertex in _vertices(report.feedback_set, name):
            c_task.report_vertex(c_task, vertex)
        if report.upper_bound is not None and c_task.objective_count:
            c_task.report_value_bound(c_task, max(-_MOST_BOUND, min(operator.index(report.upper_bound), _MOST_BOUND)))
        elif report.upper_bound is not None:
            c_task.report_bound(c_task, natural(report.upper_bound, f"the bound of {name!r}", ceiling=NONE))
        return lib.CP_DONE if report.complete else lib.CP_STOPPED
    finally:
        task._close()


def _vertices(vertices: Iterable[int], name: str) -> "array[int]":
    listed = list(vertices)
    try:
        return array("I", listed)
    except (TypeError, OverflowError) as fault:
        raise StageError(f"the stage {name!r} reported {listed!r}, which are not all vertices of its task") from fault
