"""Where a DataFrame has its edges: in rows, perhaps with ends in the index, or as a matrix."""

import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas


def has_headings(frame: "pandas.DataFrame") -> bool:
    return list(frame.columns) != list(range(frame.shape[1]))


def trimmed(label: Any) -> Any:
    """Without blanks around it, as in a file."""
    return label.strip() if isinstance(label, str) else label


def position_of(frame: "pandas.DataFrame", column: Any, levels: int) -> int:
    """Of a heading, or else of a number that counts from 1. Numbers skip the first `levels`, which are the index."""
    headings = list(frame.columns)
    for spelled in (headings, [trimmed(heading) for heading in headings]):
        # A column goes before a level of the same name.
        if places := [place for place, heading in enumerate(spelled) if heading == column]:
            return min(places, key=lambda place: place < levels)
    if isinstance(column, int) and 1 <= column <= len(headings) - levels:
        return levels + column - 1
    raise ValueError(f"columns names {column!r}, but the headings are {headings}")


def with_index_as_columns(frame: "pandas.DataFrame") -> "pandas.DataFrame":
    """Each named level of the index becomes a column, before the others. The index stays if it has other levels."""
    named = [level for level, name in enumerate(frame.index.names) if name is not None]
    if not named:
        return frame
    whole = frame.reset_index(level=named, allow_duplicates=True)
    # Columns that had no headings go back to their places.
    return whole[list(range(whole.shape[1]))] if set(whole.columns) == set(range(whole.shape[1])) else whole


def is_matrix(frame: "pandas.DataFrame") -> bool:
    """Whether the rows have the labels of the columns, or it is a crosstab. Fails if that may be by chance."""
    if _is_crosstab(frame):
        if set(map(trimmed, frame.index)).isdisjoint(map(trimmed, frame.columns)):
            raise ValueError(
                "the DataFrame may be a crosstab or a list of edges; pass read(frame, format='matrix'), or "
                "columns=(A, B)"
            )
        return True
    if frame.shape[0] != frame.shape[1] or frame.empty or set(frame.index) != set(frame.columns):
        return False
    if has_headings(frame):
        return True
    if frame.shape[1] > 2 and _is_numeric(frame):
        raise ValueError(
            "the DataFrame may be an adjacency matrix or a list of edges; pass read(frame, format='matrix'), or "
            "columns=(0, 1)"
        )
    return False


def _is_numeric(frame: "pandas.DataFrame") -> bool:
    return bool(frame.select_dtypes(["number", "bool"]).shape == frame.shape)


def _is_crosstab(frame: "pandas.DataFrame") -> bool:
    """`crosstab`, `pivot` and `unstack` name both axes."""
    is_named = frame.index.name is not None and frame.columns.name is not None
    return is_named and not frame.empty and _is_numeric(frame)


def squared(frame: "pandas.DataFrame") -> "pandas.DataFrame":
    """A matrix with the same labels on both axes, in the same order."""
    frame = frame.rename(index=trimmed, columns=trimmed)
    labels = list(frame.index)
    if _is_crosstab(frame) and frame.index.is_unique and frame.columns.is_unique:
        body, last = frame.iloc[:-1, :-1], frame.iloc[-1, :-1]
        is_total = min(frame.shape) > 2 and sys.modules["numpy"].allclose(body.sum(), last.astype(float))
        if labels[-1] == frame.columns[-1] and (
            labels[-1] == "All" or (is_total and frame.iat[-1, -1] == last.sum() > 0)
        ):
            raise ValueError(f"the row and column {labels[-1]!r} hold totals; make the crosstab without margins")
        # It has no row for a vertex that no edge leaves, and no column for one that none enters.
        labels = list(dict.fromkeys([*labels, *frame.columns]))
        return frame.reindex(index=labels, columns=labels, fill_value=0).fillna(0)
    if frame.shape[1] != len(labels) or len(set(labels)) < len(labels):
        raise ValueError(
            f"an adjacency matrix is square, with distinct labels, but this one has the shape {frame.shape}"
        )
    return frame[labels] if set(labels) == set(frame.columns) else frame
