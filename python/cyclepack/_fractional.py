"""The solution of the cycle LP."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from ._findings import cycles_of
from ._library import ffi, from_c


@dataclass(frozen=True, kw_only=True)
class Fractional:
    """A fractional packing, and prices that bound every such packing.

    It gives each cycle or chain an amount from 0 to 1, so that the amounts through a vertex add up to at most 1. Where
    cycles share no edge, that holds for edges instead.

    Attributes:
        value: What the packing is worth in the first objective. If `is_solved`, that is the value of the cycle LP.
        bound: No fractional packing does better. It is infinite if a limit came before a score stage had seen all.
        is_solved: Whether the two agree, to about six digits. Otherwise a limit came first.
        cycles: The cycles and chains that have an amount, as their vertices. A chain begins at its source.
        edge_ids: Their edges, if cycles share no edge or a score stage has valued them. Otherwise it is empty.
        amounts: One for each of `cycles`.
        prices: One for each vertex in the graph's order, or for each edge where cycles share none. The prices on a
            cycle or chain add up to at least what it is worth, and all prices to the bound; if that is minimised, to
            their negatives. There are none if a limit came before the first.
    """

    value: float
    bound: float
    is_solved: bool
    cycles: list[list[Any]] = field(repr=False)
    edge_ids: list[list[int]] = field(repr=False)
    amounts: list[float] = field(repr=False)
    prices: list[float] = field(repr=False)


def fractional_of(own: Any, labels: Sequence[Any]) -> Fractional | None:
    """A copy of a cp_fractional, which may be NULL."""
    if own == ffi.NULL:
        return None
    counts = from_c(own.edge_counts, own.cycle_count if own.cycle_edges else 0)
    edges = iter(from_c(own.cycle_edges, sum(counts)))
    return Fractional(
        value=own.value,
        bound=own.bound,
        is_solved=own.is_solved,
        cycles=cycles_of(own, labels),
        edge_ids=[list(islice(edges, count)) for count in counts],
        amounts=ffi.unpack(own.amounts, own.cycle_count) if own.cycle_count else [],
        prices=ffi.unpack(own.prices, own.price_count) if own.price_count else [],
    )
