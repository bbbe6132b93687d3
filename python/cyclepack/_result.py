"""What a solve returns: plain Python data, which pickles and outlives the C result."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypedDict, cast

from ._cells import Cells, answer_table, cells_of
from ._graph import Graph
from ._library import check, ffi, lib, owned, text
from ._reader import Columns

if TYPE_CHECKING:
    import pandas

Outcome = Literal[
    "optimal", "found", "impossible", "time_limit", "memory_limit", "stopped", "unbounded", "work_limit", "gap_limit"
]
Disjoint = Literal["vertices", "edges"]
StageKind = Literal["fvs", "short-cycle", "heuristic", "bound", "exact"]

STAGE_KINDS: Mapping[int, StageKind] = {
    lib.CP_STAGE_FVS: "fvs",
    lib.CP_STAGE_SHORT_CYCLE: "short-cycle",
    lib.CP_STAGE_HEURISTIC: "heuristic",
    lib.CP_STAGE_BOUND: "bound",
    lib.CP_STAGE_EXACT: "exact",
}


@dataclass(frozen=True)
class Progress:
    """The best count and bound of a running solve, and the time since it began."""

    count: int
    upper_bound: int
    seconds: float


@dataclass(frozen=True)
class StageStatistics:
    """How often a stage was called, declined calls included, and the time in those calls over all threads."""

    kind: StageKind
    name: str
    calls: int
    seconds: float


@dataclass(frozen=True)
class MethodStatistics:
    """The work of one method of the built-in search, and by how much it raised the count and lowered the bound.

    A unit of work is about one edge visited, and takes a few nanoseconds.
    """

    name: str
    turns: int
    work: int
    seconds: float
    cycles_gained: int
    bound_lowered: int


class Posed(TypedDict):
    """What a picture must know of the problem that a result answers."""

    directed: bool
    shared: list[Any]
    disjoint: Disjoint
    columns: Columns | None


@dataclass(frozen=True, kw_only=True)
class Result:
    """A packing that was checked against the graph, and a proved bound. Both hold whatever the outcome.

    Attributes:
        count: The number of cycles.
        upper_bound: No packing has more cycles than this. With shared vertices there may be none, and it is 2**32 - 1.
        outcome: Without k, "optimal" when the two meet. With k, "found" or "impossible". Otherwise what ended
            the solve: "time_limit", "memory_limit", "work_limit" (as the quick strategy ends), "gap_limit" or
            "stopped". It is "unbounded" if shared vertices alone make a cycle, which can be taken without end; the
            result has it once.
        reason: A sentence that says what was too large for a limit, if that left the question open: a part of the
            graph for a stage, or the answer itself, whose cycles share long paths.
        cycles: Each as its vertices in order, in the caller's labels.
        edge_ids: For each cycle, the positions of its edges in the graph's own order of edges. Edge i joins
            vertex i to the next.
        seconds: The wall-clock time of the solve, without converting the graph.
        work: The work of the solve, in the units of `work_limit`.
        stages: The stages that ran.
        methods: The methods of the built-in search that ran.
        notices: What reading assumed or ignored, if the graph came from a file, and why any stage was skipped.
        skipped_stages: The chosen stages that were not called, because they do not handle the problem.
        counters: Named figures of the strategy.
        trusted_stages: The caller's stages on whose unchecked word the bound rests.
        certificate: The text of the proof of a bound, if one was asked for.
    """

    count: int
    upper_bound: int
    outcome: Outcome
    cycles: list[list[Any]] = field(repr=False)
    edge_ids: list[list[int]] = field(repr=False)
    seconds: float = field(compare=False)
    stages: list[StageStatistics] = field(repr=False, compare=False)
    counters: dict[str, int] = field(repr=False, compare=False)
    trusted_stages: list[str] = field(repr=False)
    certificate: str | None = field(repr=False)
    # Fields that version 1.0 lacked have plain defaults, which its pickles then show too.
    methods: Sequence[MethodStatistics] = field(default=(), repr=False, compare=False)
    notices: Sequence[str] = field(default=(), repr=False, compare=False)
    skipped_stages: Sequence[str] = field(default=(), repr=False, compare=False)
    work: int = field(default=0, repr=False, compare=False)
    reason: str | None = field(default=None, repr=False, compare=False)
    # These are no fields, so that `dataclasses.asdict` gives plain data.
    _posed: ClassVar[Posed | None] = None
    _cells: ClassVar[Cells | None] = None

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each edge used, as the command's --csv has it.

        The columns are `kind`, `number`, `from`, `to` and `edge`, and then the other cells of that edge's row if the
        graph came from a table. Those of a file are strings, and are read from it only now.
        """
        return answer_table(self.cycles, self.edge_ids, self._cells)


def amended(result: Result, **changes: Any) -> Result:
    """As `dataclasses.replace`, and with all that is no field."""
    own = copy.copy(result)
    vars(own).update(changes)
    return own


def certificate_of(result: Any) -> Any:
    out = ffi.new("cp_certificate **")
    check(lib.cp_result_certificate(result, out))
    return owned(out[0], lib.cp_certificate_free)


def certificate_text(certificate: Any, graph: Any) -> str:
    out = ffi.new("char **")
    check(lib.cp_certificate_text(certificate, graph, out))
    return text(owned(out[0], lib.cp_text_free))


def from_handle(
    result: Any, source: Graph, certificate: str | None, disjoint: Disjoint = "vertices", columns: Columns | None = None
) -> Result:
    labels, cycles, edge_ids = source.vertices, [], []
    for index in range(lib.cp_result_count(result)):
        length = lib.cp_result_cycle_length(result, index)
        cycles.append([labels[vertex] for vertex in ffi.unpack(lib.cp_result_cycle_vertices(result, index), length)])
        edge_ids.append(ffi.unpack(lib.cp_result_cycle_edges(result, index), length))
    stages = (lib.cp_result_stage(result, index) for index in range(lib.cp_result_stage_count(result)))
    methods = (lib.cp_result_method(result, index) for index in range(lib.cp_result_method_count(result)))
    counters = (lib.cp_result_counter(result, index) for index in range(lib.cp_result_counter_count(result)))
    trusted = (lib.cp_result_trusted_stage(result, index) for index in range(lib.cp_result_trusted_stage_count(result)))
    skipped = [lib.cp_result_skipped_stage(result, index) for index in range(lib.cp_result_skipped_stage_count(result))]
    reason = lib.cp_result_reason(result)
    answer = Result(
        count=len(cycles),
        upper_bound=lib.cp_result_upper_bound(result),
        outcome=cast(Outcome, text(lib.cp_outcome_name(lib.cp_result_outcome(result)))),
        cycles=cycles,
        edge_ids=edge_ids,
        seconds=lib.cp_result_seconds(result),
        work=lib.cp_result_work(result),
        stages=[StageStatistics(STAGE_KINDS[row.kind], text(row.name), row.calls, row.seconds) for row in stages],
        methods=[
            MethodStatistics(text(row.name), row.turns, row.work, row.seconds, row.cycles_gained, row.bound_lowered)
            for row in methods
        ],
        counters={text(row.name): row.value for row in counters},
        trusted_stages=[text(name) for name in trusted],
        certificate=certificate,
        notices=source.notices + [text(stage.notice) for stage in skipped],
        skipped_stages=[text(stage.name) for stage in skipped],
        reason=text(reason) if reason else None,
    )
    cells = source._cells and cells_of(source._cells, [edge for edges in edge_ids for edge in edges])
    posed = Posed(directed=source.directed, shared=source.shared, disjoint=disjoint, columns=columns)
    vars(answer).update(_cells=cells, _posed=posed)
    return answer
