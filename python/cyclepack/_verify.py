"""Checks a packing and a certificate with the library's checker, which shares no code with the search."""

import io
import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ._findings import flatten
from ._graph import Graph, to_handle
from ._library import StrPath, c_path, check, existing, ffi, lib, owned
from ._read import Source
from ._result import Disjoint, Result
from ._solve import constrain, limited_solver


@dataclass(frozen=True)
class Verification:
    """What was proved: there are `count` disjoint cycles and, given a certificate, no more than `upper_bound`."""

    count: int
    upper_bound: int | None

    @property
    def optimal(self) -> bool:
        return self.count == self.upper_bound


def verify(
    graph: object,
    packing: Result | Iterable[Iterable[Any]],
    certificate: Source | None = None,
    *,
    directed: bool | None = None,
    max_length: int | None = None,
    shared: Iterable[Any] | None = None,
    disjoint: Disjoint = "vertices",
) -> Verification:
    """Checks that `packing` is a set of disjoint cycles of `graph`, and that a certificate holds, in exact arithmetic.

    Args:
        graph: Whatever `solve` takes.
        packing: Cycles, each as its labels in order, or a `Result`, whose own certificate is then the default.
        certificate: A path or an open file. It is refused if it was made for another problem.
        directed, max_length, shared, disjoint: The problem, as `solve` takes it.

    Raises:
        VerificationError: One of them does not hold; the message names the offending cycle.
        ParseError: The certificate is malformed, or names a vertex that the graph lacks.
    """
    if isinstance(packing, Result):
        if certificate is None and packing.certificate is not None:
            certificate = io.StringIO(packing.certificate)
        packing = packing.cycles
    source = Graph(graph, directed=directed, shared=shared)
    solver = constrain(limited_solver(), max_length, disjoint)
    count, lengths, vertices = flatten(packing, source.vertices)
    handle = to_handle(source, named=True)
    check(lib.cp_verify_packing_under(handle, solver, count, lengths, vertices))
    return Verification(count, None if certificate is None else _proved_bound(handle, solver, certificate))


def write_solution(
    graph: object,
    packing: Result | Iterable[Iterable[Any]],
    path: StrPath,
    *,
    directed: bool | None = None,
    max_length: int | None = None,
    shared: Iterable[Any] | None = None,
    disjoint: Disjoint = "vertices",
) -> None:
    """Checks `packing` as `verify` does, and writes it as `cyclepack verify` reads it, whole or not at all."""
    source = Graph(graph, directed=directed, shared=shared)
    solver = constrain(limited_solver(), max_length, disjoint)
    cycles = flatten(packing.cycles if isinstance(packing, Result) else packing, source.vertices)
    check(lib.cp_packing_write_under(to_handle(source, named=True), solver, *cycles, c_path(path)))


def _proved_bound(graph: Any, solver: Any, certificate: Source) -> int:
    out, bound = ffi.new("cp_certificate **"), ffi.new("uint32_t *")
    if isinstance(certificate, str | os.PathLike):
        check(lib.cp_certificate_read(existing(certificate), graph, out))
    else:
        content = certificate.read()
        data = content.encode() if isinstance(content, str) else content
        check(lib.cp_certificate_read_memory(data, len(data), graph, out))
    check(lib.cp_verify_certificate_under(graph, solver, owned(out[0], lib.cp_certificate_free), bound))
    return int(bound[0])
