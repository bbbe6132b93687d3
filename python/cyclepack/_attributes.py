"""Finds the weights that objectives name among what other libraries keep with their edges."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ._weights import Column, Place, column_of

# For each attribute, its value at each edge. The key None holds values that came without a name.
Attributes = Mapping[Any, Sequence[Any]]


def attributes_of(data: Sequence[Any], names: Sequence[str]) -> Attributes:
    """`data` has a dictionary or a bare value for each edge. Attributes that `names` cannot mean are left empty."""
    if not all(isinstance(own, Mapping) for own in data):
        return {None: data}
    keys = dict.fromkeys(key for own in data for key in own)
    return {key: [own.get(key) for own in data] if key in names or len(keys) == 1 else [] for key in keys}


def split_edges(edges: Iterable[Any], names: Sequence[str]) -> tuple[list[Any], Attributes]:
    """The pairs in triples (u, v, weight) or (u, v, dictionary), and their weights."""
    # A view from NetworkX's `edges(keys=..., data=...)` knows what follows the two ends.
    is_view = type(edges).__module__.startswith("networkx.")
    place = 3 if is_view and getattr(edges, "keys", False) is True else 2
    pairs, data = [], []
    for position, edge in enumerate(edges):
        items = tuple(edge) if isinstance(edge, Iterable) and not isinstance(edge, str | bytes | dict) else ()
        if len(items) != place + 1:
            raise ValueError(
                f"edge {position} is {edge!r}, but the weight {names[0]!r} needs a triple (u, v, weight) or "
                "(u, v, dictionary)"
            )
        pairs.append(items[:2])
        data.append(items[place])
    key = getattr(edges, "_data", None) if is_view else None
    return pairs, {key: data} if isinstance(key, str) else attributes_of(data, names)


def weights_in(attributes: Attributes, names: Sequence[str], place: Place, edge_count: int) -> dict[str, Column]:
    """A column for each of the `names`. "weight" is the attribute of that name, or else the only one."""
    columns = {}
    for name in names:
        is_only = len(attributes) == 1 and (name == "weight" or (None in attributes and len(names) == 1))
        if name in attributes or is_only:
            values = attributes[name if name in attributes else next(iter(attributes))]
        elif edge_count == 0:
            values = []
        elif None in attributes:
            raise ValueError(f"each edge has one weight, which cannot stand for both {names[0]!r} and {names[1]!r}")
        else:
            known = ", ".join(map(repr, attributes)) or "none"
            raise ValueError(f"the edges have no attribute {name!r}; they have {known}")
        columns[name] = column_of(name, values, place)
    return columns
