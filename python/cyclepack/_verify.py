"""Checks a packing and a certificate with the library's checker, which shares no code with the search."""

import io
import os
import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from ._convert import is_frame
from ._errors import VerificationError
from ._graph import Graph, to_handle
from ._interrupt import Call
from ._library import StrPath, c_path, check, existing, ffi, lib, owned
from ._objectives import Exact, Maximize, Objective, exact, is_count
from ._packing import Packing, Routes, routes_of
from ._read import Source
from ._reader import Columns
from ._result import Disjoint, Result, reached
from ._solve import MaxChain, constrain, limited_solver


@dataclass(frozen=True)
class Verification:
    """What was proved: there are `count` disjoint cycles and, given a certificate, no more than `upper_bound`.

    `objectives` has the values, which were added up again. `bounds` has what a certificate proves for the first of
    them; `upper_bound` is the first of those where only cycles count, and otherwise None.
    """

    count: int
    upper_bound: int | None
    objectives: Sequence[Objective] = field(default=(), repr=False, compare=False)
    bounds: Sequence[Exact] = field(default=(), repr=False, compare=False)

    @property
    def value(self) -> Exact:
        """The value in the first objective."""
        return self.objectives[0].value if self.objectives else self.count

    @property
    def optimal(self) -> bool:
        if self.upper_bound is not None:
            return self.count == self.upper_bound
        return bool(self.bounds) and list(self.bounds) == [own.value for own in self.objectives]


def verify(
    graph: object,
    packing: Packing,
    certificate: Source | None = None,
    *,
    directed: bool | None = None,
    max_length: int | None = None,
    shared: Iterable[Any] | None = None,
    disjoint: Disjoint = "vertices",
    maximize: Maximize | None = None,
    sources: Iterable[Any] | None = None,
    max_chain: MaxChain | None = None,
    columns: Columns | None = None,
    time_limit: float | None = None,
    stop: threading.Event | None = None,
) -> Verification:
    """Checks the cycles and chains of `packing` against `graph`, and any certificate, in exact arithmetic.

    Args:
        graph: Whatever `solve` takes.
        packing: A `Result`, whose values are compared and whose own certificate is the default; or the table of its
            `to_pandas`; or lists of labels in order, of which each that begins at a source is a chain.
        certificate: A path or an open file. It is refused if it was made for another problem.
        directed, max_length, shared, disjoint, maximize, sources, max_chain, columns: The problem, as `solve` takes it.
        time_limit: Seconds for checking the certificate, which a stranger can make slow.
        stop: Setting it ends that check.

    Raises:
        TimeoutError: The time limit or the stop came first.
        VerificationError: One of them does not hold; the message names the offending cycle.
        ParseError: The certificate is malformed, or names a vertex that the graph lacks.
    """
    if isinstance(packing, Result) and certificate is None and packing.certificate is not None:
        certificate = io.StringIO(packing.certificate)
    columns = _columns(graph, packing, columns)
    source = Graph(graph, directed=directed, shared=shared, columns=columns, maximize=maximize, sources=sources)
    solver = constrain(limited_solver(time_limit=time_limit, stop=stop), max_length, disjoint, max_chain)
    routes, handle = routes_of(packing, source), to_handle(source, named=True)
    objectives = _values(source, handle, solver, routes)
    given = packing.objectives if isinstance(packing, Result) else []
    stated = {own.name: own.value for own in given if not own.scored}
    for own in objectives:
        if own.name != "cycles" and stated.get(own.name, own.value) != own.value:
            raise VerificationError(
                f"the value of {own.name!r} is given as {stated[own.name]}, but the packing adds up to {own.value}"
            )
    bounds = [] if certificate is None else _proved_bounds(handle, solver, certificate, stop)
    upper_bound = int(bounds[0]) if bounds and is_count(source._maximize) else None
    return Verification(len(routes.cycles), upper_bound, objectives, bounds)


def write_solution(
    graph: object,
    packing: Packing,
    path: StrPath,
    *,
    directed: bool | None = None,
    max_length: int | None = None,
    shared: Iterable[Any] | None = None,
    disjoint: Disjoint = "vertices",
    maximize: Maximize | None = None,
    sources: Iterable[Any] | None = None,
    max_chain: MaxChain | None = None,
    columns: Columns | None = None,
) -> None:
    """Checks `packing` as `verify` does, and writes it as `cyclepack verify` reads it, whole or not at all."""
    columns = _columns(graph, packing, columns)
    source = Graph(graph, directed=directed, shared=shared, columns=columns, maximize=maximize, sources=sources)
    solver = constrain(limited_solver(), max_length, disjoint, max_chain)
    routes = routes_of(packing, source).flat(source)
    check(lib.cp_packing_write_under(to_handle(source, named=True), solver, *routes, c_path(path)))


def _columns(graph: object, packing: Packing, given: Columns | None) -> Columns | None:
    """A result knows those that it was solved with."""
    posed = packing._posed if isinstance(packing, Result) and is_frame(graph) else None
    return posed["columns"] if posed and given is None else given


def _values(source: Graph, graph: Any, solver: Any, routes: Routes) -> list[Objective]:
    """Checks the routes, and adds up each objective."""
    flat, edges, units, decimals = routes.flat(source), routes.flat_edges(), ffi.new("int64_t *"), ffi.new("uint32_t *")
    objectives = []
    for index in range(len(source.maximize)):
        check(lib.cp_packing_value(graph, solver, *flat, edges, index, units, decimals))
        objectives.append(reached(source, index, exact(units[0], decimals[0]), None))
    return objectives


def _proved_bounds(graph: Any, solver: Any, certificate: Source, stop: threading.Event | None) -> list[Exact]:
    out, units, decimals = ffi.new("cp_certificate **"), ffi.new("int64_t *"), ffi.new("uint32_t *")
    if isinstance(certificate, str | os.PathLike):
        check(lib.cp_certificate_read(existing(certificate), graph, out))
    else:
        content = certificate.read()
        data = content.encode() if isinstance(content, str) else content
        check(lib.cp_certificate_read_memory(data, len(data), graph, out))
    handle = owned(out[0], lib.cp_certificate_free)

    def work() -> None:
        check(lib.cp_solver_check_certificate(solver, graph, handle))

    Call(work, lambda: lib.cp_solver_set_cancelled(solver, True)).run(stop)
    bounds = []
    for index in range(lib.cp_certificate_bound_count(handle)):
        check(lib.cp_certificate_bound(handle, index, units, decimals))
        bounds.append(exact(units[0], decimals[0]))
    return bounds
