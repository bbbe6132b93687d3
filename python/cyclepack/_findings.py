"""Cycles between Python's lists of labels and the flat arrays of C."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from ._errors import VerificationError
from ._library import from_c, to_c


def cycles_of(findings: Any, labels: Sequence[Any]) -> list[list[Any]]:
    """The cycles of a cp_findings."""
    lengths = from_c(findings.cycle_lengths, findings.cycle_count)
    vertices = map(labels.__getitem__, from_c(findings.cycle_vertices, sum(lengths)))
    return [list(islice(vertices, length)) for length in lengths]


def feedback_set_of(findings: Any, labels: Sequence[Any]) -> list[Any]:
    return [labels[vertex] for vertex in from_c(findings.feedback_set, findings.feedback_set_size)]


def flatten(
    cycles: Iterable[Iterable[Any]], labels: Sequence[Any], *, drop_broken: bool = False
) -> tuple[int, Any, Any]:
    """The count, the lengths and the vertices, as cp_verify_packing takes them. An unknown label breaks its cycle."""
    number = {label: vertex for vertex, label in enumerate(labels)}
    lengths, vertices = array("I"), array("I")
    for position, cycle in enumerate(map(list, cycles), start=1):
        if drop_broken and any(label not in number for label in cycle):
            continue
        for label in cycle:
            if label not in number:
                raise VerificationError(f"cycle {position} has the vertex {label!r}, which is not in the graph")
            vertices.append(number[label])
        lengths.append(len(cycle))
    return len(lengths), to_c(lengths), to_c(vertices)
