"""Checks a packing and a certificate with the library's checker, which shares no code with the search."""

import io
import os
from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ._errors import VerificationError
from ._graph import Graph, to_handle
from ._library import check, existing, ffi, lib, owned, to_c
from ._read import Source
from ._result import Result


@dataclass(frozen=True)
class Verification:
    """What was proved: there are `count` disjoint cycles and, given a certificate, no more than `upper_bound`."""

    count: int
    upper_bound: int | None

    @property
    def optimal(self) -> bool:
        return self.count == self.upper_bound


def verify(graph: object, packing: Result | Iterable[Iterable[Any]], certificate: Source | None = None) -> Verification:
    """Checks that `packing` is a set of disjoint cycles of `graph`, and that a certificate holds, in exact arithmetic.

    Args:
        graph: Whatever `solve` takes.
        packing: Cycles, each as its labels in order, or a `Result`, whose own certificate is then the default.
        certificate: A path or an open file.

    Raises:
        VerificationError: One of them does not hold; the message names the offending cycle.
        ParseError: The certificate is malformed, or names a vertex that the graph lacks.
    """
    if isinstance(packing, Result):
        if certificate is None and packing.certificate is not None:
            certificate = io.StringIO(packing.certificate)
        packing = packing.cycles
    source = Graph(graph)
    number = {label: vertex for vertex, label in enumerate(source.vertices)}
    lengths, vertices = array("I"), array("I")
    for position, cycle in enumerate(map(list, packing), start=1):
        for label in cycle:
            if label not in number:
                raise VerificationError(f"cycle {position} has the vertex {label!r}, which is not in the graph")
            vertices.append(number[label])
        lengths.append(len(cycle))
    handle = to_handle(source, named=True)
    check(lib.cp_verify_packing(handle, len(lengths), to_c(lengths), to_c(vertices)))
    return Verification(len(lengths), None if certificate is None else _proved_bound(handle, certificate))


def _proved_bound(graph: Any, certificate: Source) -> int:
    out, bound = ffi.new("cp_certificate **"), ffi.new("uint32_t *")
    if isinstance(certificate, str | os.PathLike):
        check(lib.cp_certificate_read(existing(certificate), graph, out))
    else:
        content = certificate.read()
        data = content.encode() if isinstance(content, str) else content
        check(lib.cp_certificate_read_memory(data, len(data), graph, out))
    check(lib.cp_verify_certificate(graph, owned(out[0], lib.cp_certificate_free), bound))
    return int(bound[0])
