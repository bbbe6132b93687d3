"""A Python function as the score stage: the batches that it sees, and how its answers reach the library."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

from ._errors import StageError
from ._library import ffi, from_c, natural
from ._objectives import Exact, Maximize, exact, ranked

_MOST_UNITS = 2**63


class Route(NamedTuple):
    """A cycle or a chain of a `Batch`: its vertices in order, the id of the edge from each to the next, and its values.

    Those are the sums over its edges, or 0 if the stage has objectives of its own.
    """

    vertices: tuple[Any, ...]
    edge_ids: tuple[int, ...]
    values: tuple[Exact, ...]


class Batch:
    """Cycles or chains that all have one length, for a score stage. Iterating gives a `Route` for each.

    Without directions, each cycle comes in only one of its two. The two arrays are for NumPy, as in
    `numpy.asarray(batch.edge_ids).reshape(len(batch), -1)`.

    Attributes:
        is_chain: Whether they are chains. Each then begins at its source, and has one edge fewer than it has vertices.
        length: The number of vertices on each.
        vertex_ids: The positions of their vertices among those of the graph, one route after the other.
        edge_ids: The same for their edges.
    """

    def __init__(self, batch: Any, labels: Sequence[Any], decimals: Sequence[int]) -> None:
        self.is_chain: bool = batch.is_chain
        self.length: int = batch.length
        self.vertex_ids: array[int] = from_c(batch.vertices, batch.count * batch.length)
        self.edge_ids: array[int] = from_c(batch.edges, batch.count * batch.edge_count)
        self._units = array("q", ffi.buffer(batch.values, 8 * batch.count * batch.objective_count)[:])
        self._labels, self._decimals = labels, decimals

    def __len__(self) -> int:
        return len(self.vertex_ids) // self.length

    def __iter__(self) -> Iterator[Route]:
        values: Iterable[Exact] = self._units
        if any(self._decimals):
            values = map(exact, self._units, list(self._decimals) * len(self))
        vertices = _rows(map(self._labels.__getitem__, self.vertex_ids), self.length)
        edges = _rows(self.edge_ids, self.length - self.is_chain)
        return map(Route, vertices, edges, _rows(values, len(self._decimals)))


def _rows(items: Iterable[Any], width: int) -> Iterator[tuple[Any, ...]]:
    return zip(*[iter(items)] * width, strict=True)


@dataclass(frozen=True)
class Score:
    """A score stage with objectives of its own, for `solve(stages={"score": ...})`. A bare function has `maximize`'s.

    Attributes:
        function: It takes a `Batch`, and returns for each route a number for each objective, or None to forbid it. With
            one objective that may be a bare number. A cost is positive. It may also return a NumPy array with a row
            for each route, in which a NaN forbids. Numbers are rounded to the decimals of their objective.
        objectives: Their names, most important first. A minus before a name minimises.
        decimals: The digits after the point, for all objectives or for each.
    """

    function: Callable[[Batch], Any]
    objectives: Maximize = "score"
    decimals: int | Sequence[int] = 0

    def each_decimals(self) -> list[int]:
        count = len(ranked(self.objectives))
        given = list(self.decimals) if isinstance(self.decimals, Iterable) else [self.decimals] * count
        if len(given) != count:
            raise ValueError(f"the score has {count} objectives, but decimals for {len(given)}")
        return [natural(own, "decimals", ceiling=2**32 - 1) for own in given]


def run_score(function: Callable[[Batch], Any], name: str, c_batch: Any, batch: Batch) -> None:
    """Writes what `function` says of `batch` to its cp_batch."""
    answer, count, decimals = function(batch), len(batch), batch._decimals
    try:
        if hasattr(answer, "dtype") and hasattr(answer, "reshape") and answer.dtype.kind in "biuf":
            units, allowed = _from_array(answer, count, decimals)
        else:
            units, allowed = _from_rows(answer, count, decimals)
    except _UnfitError as fault:
        raise StageError(f"the score stage {name!r} returned {fault}") from None
    ffi.memmove(c_batch.values, units, len(units))
    ffi.memmove(c_batch.allowed, allowed, count)


class _UnfitError(Exception):
    """What was returned in place of scores."""


def _from_array(answer: Any, count: int, decimals: Sequence[int]) -> tuple[bytes, bytes]:
    import numpy

    if answer.shape not in [(count, len(decimals)), (count,) * (len(decimals) == 1)] or not answer.ndim:
        raise _UnfitError(f"an array of the shape {answer.shape}, not {(count, len(decimals))}")
    rows = numpy.asarray(answer).reshape(count, -1)
    allowed = ~(numpy.isnan(rows) | numpy.ma.getmaskarray(answer).reshape(count, -1)).any(axis=1)
    rows = numpy.where(allowed[:, None], rows, 0)
    scaled = rows * 10.0 ** numpy.array(decimals)
    if not (abs(scaled) < _MOST_UNITS / 2).all():
        raise _UnfitError("a score that is too large")
    # Whole numbers stay exact.
    factors = numpy.array([10 ** min(own, 18) for own in decimals])
    units = numpy.rint(scaled) if rows.dtype.kind == "f" else rows.astype("int64") * factors
    return units.astype("int64").tobytes(), allowed.tobytes()


def _from_rows(answer: Any, count: int, decimals: Sequence[int]) -> tuple[bytes, bytes]:
    if not isinstance(answer, Iterable) or len(rows := list(answer)) != count:
        raise _UnfitError(f"{type(answer).__name__} where it must give a score or None for each of {count} routes")
    zeros, factors = (0,) * len(decimals), [10**own for own in decimals]
    filled = [zeros if row is None else row if hasattr(row, "__len__") else (row,) for row in rows]
    if (wrong := next((row for row in filled if len(row) != len(zeros)), None)) is not None:
        raise _UnfitError(f"{wrong!r} for a route, but there are {len(zeros)} objectives")
    numbers = zip((number for row in filled for number in row), factors * count, strict=True)
    try:
        units = array("q", [own * factor if type(own) is int else _units(own, factor) for own, factor in numbers])
    except OverflowError:
        raise _UnfitError("a score that is too large") from None
    return units.tobytes(), bytes(row is not None for row in rows)


def _units(number: object, factor: int) -> int:
    if isinstance(number, Integral) or type(number).__name__ in ("bool", "bool_"):
        return int(number) * factor  # type: ignore[call-overload, no-any-return]
    if not isinstance(number, Real | Decimal) or number != number:
        raise _UnfitError(f"{number!r}, which is no number")
    return round(Fraction(number) * factor if isinstance(number, Decimal) else float(number) * factor)
