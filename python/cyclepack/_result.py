"""What a solve returns: plain Python data, which pickles and outlives the C result."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypedDict, cast

from ._cells import Cells, answer_table, cells_of
from ._fractional import Fractional, fractional_of
from ._graph import Graph
from ._library import NONE, check, ffi, lib, owned, text
from ._objectives import Exact, Objective, exact, is_count, name_of, weight_names
from ._reader import Columns
from ._weights import find_column

if TYPE_CHECKING:
    import pandas

Outcome = Literal[
    "optimal", "found", "impossible", "time_limit", "memory_limit", "stopped", "unbounded", "work_limit", "gap_limit"
]
Disjoint = Literal["vertices", "edges"]
StageKind = Literal["fvs", "short-cycle", "heuristic", "bound", "exact", "score"]

STAGE_KINDS: Mapping[int, StageKind] = {
    lib.CP_STAGE_FVS: "fvs",
    lib.CP_STAGE_SHORT_CYCLE: "short-cycle",
    lib.CP_STAGE_HEURISTIC: "heuristic",
    lib.CP_STAGE_BOUND: "bound",
    lib.CP_STAGE_EXACT: "exact",
    lib.CP_STAGE_SCORE: "score",
}


@dataclass(frozen=True)
class Progress:
    """The best count and bound of a running solve, and the time since it began.

    `value` and `bound` are those of the `objective` that is being worked on, counted from 0. The earlier ones have met
    their bounds.
    """

    count: int
    upper_bound: int
    seconds: float
    objective: int = 0
    value: Exact = 0
    bound: Exact | None = None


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
    maximize: list[str]
    sources: list[Any]


@dataclass(frozen=True, kw_only=True)
class Result:
    """A packing that was checked against the graph, and a proved bound. Both hold whatever the outcome.

    Attributes:
        count: The number of cycles.
        upper_bound: No packing has more cycles than this. It is 2**32 - 1 if there is none, as may be with shared
            vertices, or if a limit cuts scoring short. Under other objectives it is weak.
        objectives: The value and the bound in each objective, most important first. By default that is just "cycles".
        outcome: Without k, "optimal" when all meet. With k, "found" or "impossible", and the last also if a
            cutoff is out of reach. Otherwise what ended
            the solve: "time_limit", "memory_limit", "work_limit" (as the quick strategy ends), "gap_limit" or
            "stopped". It is "unbounded" if shared vertices alone make a cycle, which can be taken without end; the
            result has it once.
        reason: A sentence that says what was too large for a limit, if that left the question open: a part of the
            graph for a stage, or the answer itself, whose cycles share long paths.
        cycles: Each as its vertices in order, in the caller's labels.
        edge_ids: For each cycle, the positions of its edges in the graph's own order of edges. Edge i joins
            vertex i to the next.
        chains: Each as its vertices in order, from its source on.
        chain_edge_ids: As `edge_ids`. A chain has one edge fewer than it has vertices.
        seconds: The wall-clock time of the solve, without converting the graph.
        work: The work of the solve, in the units of `work_limit`.
        stages: The stages that ran.
        methods: The methods of the built-in search that ran.
        notices: What reading assumed or ignored, if the graph came from a file, what is surprising in the problem,
            and why any stage was skipped.
        skipped_stages: The chosen stages that were not called, because they do not handle the problem.
        counters: Named figures of the strategy.
        trusted_stages: The caller's stages on whose unchecked word the bound rests.
        certificate: The text of the proof of a bound, if one was asked for.
        fractional: The solution of the cycle LP, if it was asked for and the problem has a bound.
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
    objectives: list[Objective] = field(default_factory=list, repr=False, compare=False)
    chains: list[list[Any]] = field(default_factory=list, repr=False)
    chain_edge_ids: list[list[int]] = field(default_factory=list, repr=False)
    fractional: Fractional | None = field(default=None, repr=False, compare=False)
    # These are no fields, so that `dataclasses.asdict` gives plain data.
    _posed: ClassVar[Posed | None] = None
    _cells: ClassVar[Cells | None] = None
    # Those that it uses, if the graph is a want list.
    _dummies: ClassVar[set[Any] | None] = None

    def __post_init__(self) -> None:
        if not self.objectives:
            bound = None if self.upper_bound == NONE else self.upper_bound
            vars(self)["objectives"] = [Objective("cycles", self.count, bound)]

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle of version 1.0 lacks these.
        vars(self).update({"objectives": [], "chains": [], "chain_edge_ids": []} | state)
        self.__post_init__()

    def __repr__(self) -> str:
        figures = f"count={self.count}, upper_bound={self.upper_bound}"
        if not is_count(["-" * own.minimized + own.name for own in self.objectives]):
            figures = f"objectives={self.objectives}, count={self.count}"
        return f"Result({figures}, outcome={self.outcome!r}, seconds={self.seconds})"

    @property
    def value(self) -> Exact:
        """The value in the first objective."""
        return self.objectives[0].value

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each edge used, as the command's --csv has it.

        The columns are `kind`, `number`, `from`, `to` and `edge`, and then the other cells of that edge's row if the
        graph came from a table. Those of a file are strings, and are read from it only now. For a want list, a row
        leads over any dummies to the next real item, and `via` has the ids of its further edges.
        """
        kinds = (("cycle", self.cycles, self.edge_ids), ("chain", self.chains, self.chain_edge_ids))
        routes = [
            (kind, number, vertices, edges)
            for kind, own, ids in kinds
            for number, (vertices, edges) in enumerate(zip(own, ids, strict=True), start=1)
        ]
        return answer_table(routes, self._cells, self._dummies)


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


def reached(source: Graph, index: int, value: Exact, bound: Exact | None) -> Objective:
    """The objective of `source` at `index`, with these figures."""
    objective = source.maximize[index]
    columns = (find_column(source._weights or {}, name) for name in weight_names([objective]))
    is_rounded = any(column and column["rounded"] for column in columns)
    return Objective(name_of(objective), value, bound, objective.startswith("-"), is_rounded)


def _objectives(result: Any, source: Graph, *, is_scored: bool) -> list[Objective]:
    objectives = []
    # A result makes the default one by itself, sooner.
    for index in range(lib.cp_result_objective_count(result) if source._maximize or is_scored else 0):
        own = lib.cp_result_objective(result, index)
        value = exact(own.value_units, own.decimals)
        bound = exact(own.bound_units, own.decimals) if own.has_bound else None
        scored = Objective(text(own.name), value, bound, own.minimized, own.rounded, scored=True)
        objectives.append(scored if is_scored else reached(source, index, value, bound))
    return objectives


def from_handle(
    result: Any,
    source: Graph,
    certificate: str | None,
    disjoint: Disjoint = "vertices",
    columns: Columns | None = None,
    notices: Sequence[str] = (),
    *,
    is_scored: bool = False,
) -> Result:
    labels, cycles, edge_ids = source.vertices, [], []
    for index in range(lib.cp_result_count(result)):
        length = lib.cp_result_cycle_length(result, index)
        cycles.append([labels[vertex] for vertex in ffi.unpack(lib.cp_result_cycle_vertices(result, index), length)])
        edge_ids.append(ffi.unpack(lib.cp_result_cycle_edges(result, index), length))
    chains, chain_edge_ids = [], []
    for index in range(lib.cp_result_chain_count(result)):
        count = lib.cp_result_chain_vertex_count(result, index)
        chains.append([labels[vertex] for vertex in ffi.unpack(lib.cp_result_chain_vertices(result, index), count)])
        chain_edge_ids.append(ffi.unpack(lib.cp_result_chain_edges(result, index), count - 1))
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
        objectives=_objectives(result, source, is_scored=is_scored),
        chains=chains,
        chain_edge_ids=chain_edge_ids,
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
        notices=[*source.notices, *notices, *(text(stage.notice) for stage in skipped)],
        skipped_stages=[text(stage.name) for stage in skipped],
        reason=text(reason) if reason else None,
        fractional=fractional_of(lib.cp_result_fractional(result), labels),
    )
    cells = source._cells and cells_of(source._cells, [edge for edges in edge_ids + chain_edge_ids for edge in edges])
    posed = Posed(
        directed=source.directed,
        shared=source.shared,
        disjoint=disjoint,
        columns=columns,
        maximize=source.maximize,
        sources=source.sources,
    )
    vars(answer).update(_cells=cells, _posed=posed)
    if source.format == "wants":
        used = {label for route in cycles + chains for label in route}
        vars(answer)["_dummies"] = used.intersection(labels[vertex] for vertex in source._dummies)
    return answer
