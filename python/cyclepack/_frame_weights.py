"""The weights in the columns of a DataFrame."""

import contextlib
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ._weights import Column, column_of

if TYPE_CHECKING:
    import pandas


def frame_weights(cells: "pandas.DataFrame", name: str, rows: Sequence[int], row_labels: Sequence[Any]) -> Column:
    """Those called `name` in the `rows`, which are positions. `cells` has all columns but the two ends."""
    taken = cells.iloc[list(rows), _position(cells, name)]
    # `tolist` would widen narrow floats to long decimals.
    values = list(taken.to_numpy()) if str(taken.dtype).lower() in ("float16", "float32") else taken.tolist()
    return column_of(name, [_parsed(value) for value in values], lambda edge: f"row {row_labels[rows[edge]]!r}")


def _position(cells: "pandas.DataFrame", name: str) -> int:
    """The name "weight" stands for the column of that name, or else for the only one with numbers."""
    headings = [str(heading).strip() for heading in cells.columns]
    for own, wanted in ((headings, name), ([heading.casefold() for heading in headings], name.casefold())):
        if wanted in own:
            return own.index(wanted)
    numeric = [place for place in range(len(headings)) if name == "weight" and _has_numbers(cells.iloc[:, place])]
    if len(numeric) == 1:
        return numeric[0]
    if name == "weight" and len(headings) == 1:
        return 0
    raise ValueError(f"the DataFrame has no column of weights {name!r}; beside the ends it has {headings or 'none'}")


def _has_numbers(column: "pandas.Series[Any]") -> bool:
    kinds = {type(_parsed(cell)).__name__ for cell in column.dropna().head(1).tolist()}
    return bool(kinds & {"int", "float", "Decimal"})


def _parsed(cell: Any) -> Any:
    """Text counts as the number that it spells, as in a file."""
    if isinstance(cell, str) and "_" not in cell:
        for kind in (int, float):
            with contextlib.suppress(ValueError):
                return kind(cell)
        return cell.strip() or None
    return cell
