"""`solve`: sets up a C solver from keyword arguments, and runs it so that it can be interrupted."""

import math
import os
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal

from . import _result
from ._graph import Graph, to_handle
from ._interrupt import Call
from ._library import NONE, StrPath, c_path, c_text, check, code_of, existing, ffi, lib, natural, owned, real, text
from ._notices import problem_notices
from ._objectives import Exact, Maximize, is_count, units_of
from ._packing import Packing, routes_of
from ._progress import Reporter
from ._reader import Columns
from ._result import STAGE_KINDS, Disjoint, Progress, Result, StageKind
from ._score import Batch, Score
from ._stage import VARIANTS, Callbacks, Stage, StageInfo, Variant

Strategy = Literal["auto", "fpt", "treewidth", "quick"]
MaxChain = int | float | Literal["none"]
Plugin = StrPath | tuple[StrPath, str]
Choice = str | Stage | Score | Callable[[Batch], Any]

_STRATEGIES = {
    "auto": lib.CP_STRATEGY_AUTO,
    "fpt": lib.CP_STRATEGY_FPT,
    "treewidth": lib.CP_STRATEGY_TREEWIDTH,
    "quick": lib.CP_STRATEGY_QUICK,
}
_DISJOINTS = {"vertices": lib.CP_DISJOINT_VERTICES, "edges": lib.CP_DISJOINT_EDGES}
_STAGE_CODES = {name: code for code, name in STAGE_KINDS.items()}
_MAX_64 = 2**64 - 1

# With the built-in stages, a graph this small is solved before anyone could press Ctrl-C, and a
# thread would cost more than the solve.
_INSTANT_EDGES = 64
# The same for the quick strategy.
_QUICK_EDGES = 10_000


def solve(
    graph: object,
    k: int | None = None,
    time_limit: float | None = None,
    *,
    directed: bool | None = None,
    max_length: int | None = None,
    shared: Iterable[Any] | None = None,
    disjoint: Disjoint = "vertices",
    maximize: Maximize | None = None,
    sources: Iterable[Any] | None = None,
    max_chain: MaxChain | None = None,
    columns: Columns | None = None,
    strategy: Strategy = "auto",
    threads: int = 1,
    seed: int = 0,
    memory_limit: int | None = None,
    work_limit: int | None = None,
    gap: float = 0.0,
    start: "Packing | None" = None,
    drop_broken: bool = False,
    stages: Mapping[StageKind, Choice] | None = None,
    plugins: Iterable[Plugin] = (),
    progress: Callable[[Progress], object] | None = None,
    progress_interval: float | None = None,
    stop: threading.Event | None = None,
    certificate: bool | StrPath = False,
    erdos_posa_constant: float | None = None,
    girth_threshold: int | None = None,
    concurrent_stages: bool = False,
    stage_variants: Iterable[Variant] = (),
    kernel_stages: bool = False,
    fractional: bool = False,
    cutoff: Exact | None = None,
) -> Result:
    """Packs as many disjoint cycles as possible or, given `k`, finds k or proves that there are fewer.

    With `maximize` it seeks the most edges or the greatest weight instead, and with `sources` it also packs chains.

    A limit is no error: the result then holds the best packing and bound so far. The GIL is released meanwhile.
    Ctrl-C raises KeyboardInterrupt, with the best so far as its attribute `result`.

    Args:
        graph: A NetworkX or igraph graph, a SciPy sparse adjacency matrix, a DataFrame with an edge in each row,
            pairs of hashable labels, or a `Graph`. A loop is a cycle, and so are two parallel edges or two
            opposite arcs.
        k: The number of cycles that is enough.
        time_limit: In seconds of wall-clock time.
        directed: True takes pairs and the entries of a matrix for arcs, which cycles must follow. False ignores the
            directions that a graph has.
        max_length: The most vertices on a cycle.
        shared: Vertices that any number of cycles may pass, in place of those that a `Graph` has.
        disjoint: What two cycles may not share.
        maximize: What to maximise, most important first, as a list or with commas between: "cycles", "edges" (those
            used), or the name of an edge attribute or a column, which is summed over the edges used. "weight" also
            stands for the only one, for the entries of a matrix, and for w in triples (u, v, w). A minus before a name
            minimises. The default is "cycles", or what a `Graph` has.
        sources: Vertices at which a chain may begin, in place of those that a `Graph` has. A chain is a path that is
            disjoint from all else. No edge into a source is used.
        max_chain: The most edges on a chain: 0 for no chains, and math.inf or "none" for no cap. It defaults to
            `max_length`.
        columns: The two columns of a DataFrame that hold the ends, if its headings do not say.
        strategy: The algorithm. "quick" gives a good packing at once, and a weak bound.
        threads: The most threads to use; 0 means one for each core.
        seed: On one thread, with no limit reached, it fixes the result.
        memory_limit: In bytes of working memory.
        work_limit: In units of about one edge visited. On one thread, a build then gives the same result anywhere.
        gap: Stop once the count or value is at least 1 - gap times the bound.
        start: A packing to begin from, as `verify` takes it. The result will be no worse, unless `k` is lower.
        drop_broken: Leave out each cycle or chain of `start` that the graph lacks, or that meets an earlier one.
        stages: For a kind of stage, the name of a built-in or plugin stage, or a function that takes a `Task` and
            returns a `Report`, or None to decline. The stage "score" takes a `Score` or a function like its own, and
            needs `max_length`.
        plugins: Shared objects to load, each a path or a pair of a path and its arguments.
        progress: Called when the count or the bound improves.
        progress_interval: The seconds after which `progress` is called again if nothing has improved.
        stop: Setting it ends the solve with the outcome "stopped".
        certificate: True puts a proof of the bound in the result, for `verify`. A path also writes it there.
        erdos_posa_constant: The constant c of the stage "erdos-posa". It cannot make an answer wrong.
        girth_threshold: The length g up to which the "fpt" strategy calls a cycle short. Nor can it, but a
            low one can leave a part that is too large for the exact stage, and the question open.
        concurrent_stages: Whether several threads may be in the functions of `stages` at once.
        stage_variants: The variants of the problem that those functions handle. For any other they are skipped,
            with a warning.
        kernel_stages: Whether those functions get each component of the kernel, whatever the problem, and not the whole
            input of a variant. The variants "objectives" and "chains" take this, as does "fvs" for any variant.
        fractional: Also solve the cycle LP, without cuts, in up to half of the time limit.
        cutoff: Seek only packings that reach this value in the first objective, and end as "impossible" once it is
            proved that there is none. Where only cycles count, `k` does that.

    Raises:
        ValueError: The graph is malformed, an option is out of range, or the strategy does not handle the problem.
        VerificationError: `start` is no packing of the graph.
        StageError: A stage reported something wrong. What a Python stage or `progress` raises comes out as it is.
        PluginError: A plugin could not be loaded.
    """
    solver = limited_solver(k, time_limit, seed, memory_limit, stop, strategy)
    constrain(solver, max_length, disjoint, max_chain)
    check(lib.cp_solver_set_threads(solver, natural(threads, "threads", ceiling=NONE)))
    check(lib.cp_solver_set_certify(solver, bool(certificate)))
    check(lib.cp_solver_set_gap(solver, real(gap, "gap")))
    if work_limit is not None:
        check(lib.cp_solver_set_work_limit(solver, natural(work_limit, "work_limit", ceiling=_MAX_64)))
    if erdos_posa_constant is not None:
        check(lib.cp_solver_set_erdos_posa_constant(solver, real(erdos_posa_constant, "erdos_posa_constant")))
    if girth_threshold is not None:
        check(lib.cp_solver_set_girth_threshold(solver, natural(girth_threshold, "girth_threshold", ceiling=NONE - 1)))
    check(lib.cp_solver_set_fractional(solver, bool(fractional)))
    source = Graph(graph, directed=directed, shared=shared, columns=columns, maximize=maximize, sources=sources)
    callbacks, flags = Callbacks(solver), _stage_flags(stage_variants)
    flags += bool(concurrent_stages) * lib.CP_STAGE_CONCURRENT + bool(kernel_stages) * lib.CP_STAGE_KERNEL
    _load_plugins(solver, plugins)
    _choose_stages(solver, callbacks, stages or {}, flags, source)
    score = _score_stage(solver) if stages or plugins else None
    if score is not None and text(score.objectives) and maximize is not None:
        raise ValueError("the score stage has objectives of its own, so `maximize` cannot be given")
    set_cutoff(solver, cutoff, source, score)
    reporter = Reporter(progress, progress_interval)
    if progress is not None:
        callbacks.set_progress(reporter.tell)
    path = _certificate_path(certificate)

    is_scored = score is not None
    notices = problem_notices(source, max_length, _chain_cap(max_chain), is_scored=is_scored)
    handle = to_handle(source, named=bool(certificate) or (start is not None and not drop_broken))
    if start is not None:
        cycles = routes_of(start, source, drop_broken=drop_broken).flat(source, drop_broken=drop_broken)
        if not drop_broken:
            # The same check as the solve's, but its complaint has the caller's labels.
            check(lib.cp_verify_packing_under(handle, solver, *cycles))
        check(lib.cp_solver_set_start(solver, *cycles))
        check(lib.cp_solver_set_drop_broken(solver, bool(drop_broken)))

    def work() -> Any:
        out = ffi.new("cp_result **")
        status = lib.cp_solve(handle, solver, out)
        solved = owned(out[0], lib.cp_result_free) if status == lib.CP_OK else None
        callbacks.deliver()
        check(status)
        return solved

    def result_of(solved: Any) -> Result:
        has_proof = lib.cp_result_has_certificate(solved)
        proof = _result.certificate_text(_result.certificate_of(solved), handle) if has_proof else None
        return _result.from_handle(solved, source, proof, disjoint, columns, notices, is_scored=is_scored)

    call = Call(work, lambda: lib.cp_solver_set_cancelled(solver, True))
    is_plain = not (source.directed or source.shared or max_length or disjoint == "edges")
    is_plain = is_plain and is_count(source._maximize) and not source._sources
    is_tiny = source.edge_count <= _INSTANT_EDGES and is_plain and strategy == "auto" and not certificate
    is_quick = source.edge_count <= _QUICK_EDGES and strategy == "quick" and not certificate
    instant = (is_tiny or is_quick) and not (stages or plugins or progress or fractional)
    try:
        solved = work() if instant else call.run(stop, reporter.repeat_if_due if progress_interval else None)
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["result"] = result_of(call.returned[0]) if call.returned else None
        raise
    result = result_of(solved)
    if notices or result.skipped_stages:
        warnings.warn("; ".join(result.notices[-len(notices) - len(result.skipped_stages) :]), stacklevel=2)
    if path is not None and result.certificate is None:
        warnings.warn(f"{os.fsdecode(path)} was not written: there is no bound to prove yet", stacklevel=2)
    elif path is not None:
        try:
            check(lib.cp_certificate_write(_result.certificate_of(solved), handle, path))
        except OSError as fault:
            vars(fault)["result"] = result
            raise
    return result


def list_stages(strategy: Strategy = "auto", plugins: Iterable[Plugin] = ()) -> list[StageInfo]:
    """The built-in stages and those of `plugins`, by kind."""
    solver = limited_solver(strategy=strategy)
    _load_plugins(solver, plugins)
    rows = (lib.cp_solver_stage(solver, index) for index in range(lib.cp_solver_stage_count(solver)))
    return [
        StageInfo(STAGE_KINDS[row.kind], text(row.name), text(row.description), row.builtin, row.selected)
        for row in rows
    ]


def limited_solver(
    k: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    memory_limit: int | None = None,
    stop: threading.Event | None = None,
    strategy: Strategy = "auto",
) -> Any:
    """A new cp_solver with these arguments of `solve`."""
    solver = owned(lib.cp_solver_new(), lib.cp_solver_free)
    check(lib.cp_solver_set_strategy(solver, code_of(strategy, _STRATEGIES, "strategy")))
    check(lib.cp_solver_set_seed(solver, natural(seed, "seed") & _MAX_64))
    if k is not None:
        check(lib.cp_solver_set_target(solver, natural(k, "k", ceiling=NONE - 1)))
    if time_limit is not None:
        check(lib.cp_solver_set_time_limit(solver, real(time_limit, "time_limit")))
    if memory_limit is not None:
        check(lib.cp_solver_set_memory_limit(solver, natural(memory_limit, "memory_limit", ceiling=_MAX_64)))
    if stop is not None and stop.is_set():
        lib.cp_solver_set_cancelled(solver, True)
    return solver


def constrain(solver: Any, max_length: int | None, disjoint: Disjoint, max_chain: MaxChain | None = None) -> Any:
    """Gives a cp_solver these arguments of `solve`, and returns it."""
    check(lib.cp_solver_set_disjoint(solver, code_of(disjoint, _DISJOINTS, "kind of disjointness")))
    if max_length is not None:
        check(lib.cp_solver_set_max_length(solver, natural(max_length, "max_length", ceiling=NONE - 1)))
    if max_chain is not None:
        check(lib.cp_solver_set_max_chain(solver, _chain_cap(max_chain)))
    return solver


def set_cutoff(solver: Any, cutoff: Exact | None, source: Graph, score: Any = None) -> None:
    """`score` is the cp_stage_info of any score stage."""
    if cutoff is None:
        return
    if score is not None and text(score.objectives):
        units = units_of(cutoff, text(score.objectives), score.decimals[0])
    else:
        units = units_of(cutoff, source.maximize, source._decimals()[0])
    check(lib.cp_solver_set_cutoff(solver, ffi.new("int64_t *", units)))


def _chain_cap(max_chain: Any) -> int | None:
    if max_chain in (math.inf, "none"):
        return NONE - 1
    return None if max_chain is None else natural(max_chain, "max_chain", ceiling=NONE - 1)


def _load_plugins(solver: Any, plugins: Iterable[Plugin]) -> None:
    if isinstance(plugins, str | os.PathLike):
        raise TypeError(f"plugins must be a list, as in plugins=[{plugins!r}]")
    for plugin in plugins:
        path, arguments = plugin if isinstance(plugin, tuple) else (plugin, "")
        check(lib.cp_solver_load_plugin(solver, c_path(path), c_path(arguments)))


def _stage_flags(variants: Iterable[Variant]) -> int:
    if isinstance(variants, str):
        raise TypeError(f"stage_variants must be a list, as in stage_variants=[{variants!r}]")
    flags = {code_of(variant, VARIANTS, "variant") for variant in variants}
    return sum(flags)


def _score_stage(solver: Any) -> Any:
    """The cp_stage_info of the one that the caller has chosen, or None. It is valid until the solver changes."""
    rows = (lib.cp_solver_stage(solver, index) for index in range(lib.cp_solver_stage_count(solver)))
    return next((row for row in rows if row.kind == lib.CP_STAGE_SCORE and row.selected and not row.builtin), None)


def _choose_stages(
    solver: Any, callbacks: Callbacks, stages: Mapping[StageKind, Any], flags: int, source: Graph
) -> None:
    for kind, stage in stages.items():
        code = code_of(kind, _STAGE_CODES, "kind of stage")
        if isinstance(stage, str):
            check(lib.cp_solver_select_stage(solver, code, c_text(stage)))
        elif kind == "score" and (isinstance(stage, Score) or callable(stage)):
            callbacks.register_score(stage, source)
        elif callable(stage):
            callbacks.register_stage(code, stage, flags)
        else:
            raise TypeError(f"the {kind} stage must be a name or a function, not {stage!r}")


def _certificate_path(certificate: bool | StrPath) -> bytes | None:
    """Where to write, if anywhere. A missing folder is better found before the solve than after."""
    if isinstance(certificate, bool) or not certificate:
        return None
    existing(os.path.dirname(certificate) or ".")
    return c_path(certificate)
