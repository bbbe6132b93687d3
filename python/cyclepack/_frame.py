"""A pandas DataFrame as a graph, under the rules that the library has for tables.

The library finds the ends from the first rows. It then gets those two columns with a number for each label, so that
labels keep their types.
"""

import dataclasses
import re
import sys
import unicodedata
from array import array
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._cells import FrameCells
from ._errors import ParseError
from ._frame_layout import has_headings, is_matrix, position_of, squared, trimmed, with_index_as_columns
from ._frame_weights import frame_weights
from ._library import NONE, from_c, lib
from ._reader import ReadOptions, names_of, notices_of, read_handle
from ._weights import Column, columns_of

if TYPE_CHECKING:
    import pandas

# As many as the library compares columns by.
_SAMPLE_ROWS = 512


@dataclass
class Framed:
    labels: tuple[Any, ...]
    ends: "array[int]"
    directed: bool
    notices: list[str]
    cells: FrameCells | None
    weights: dict[str, Column]


def from_frame(given: "pandas.DataFrame", options: ReadOptions) -> Framed:
    if options.format == "matrix" or (options.columns is None and is_matrix(given)):
        return _from_matrix(given, options)
    frame = with_index_as_columns(given)
    is_headed = has_headings(given) and has_headings(frame)
    if options.columns is None and not has_headings(given) and given.shape[1] >= 2:
        # Beside columns without headings, a named index is no end.
        frame = given
    ends, direction, notices = _find_columns(frame, options, frame.shape[1] - given.shape[1], is_headed=is_headed)
    first, second = (frame.iloc[:, end] for end in ends)
    is_edge = _rows_with_edges(given, _is_blank(first), _is_blank(second), notices).to_numpy()
    numbers: dict[Any, int] = {}
    try:
        pairs = zip(map(trimmed, first[is_edge].tolist()), map(trimmed, second[is_edge].tolist()), strict=True)
        lines = [f"{numbers.setdefault(u, len(numbers))},{numbers.setdefault(v, len(numbers))}" for u, v in pairs]
    except TypeError as fault:
        raise TypeError(f"each cell of the two ends must be one hashable vertex, but there is an {fault}") from None
    headings = [str(frame.columns[column]) if is_headed else "" for column in ends]
    if direction is not None:
        headings.append(str(frame.columns[direction]))
        lines = [f"{line},{_quoted(cell)}" for line, cell in zip(lines, frame.iloc[:, direction][is_edge], strict=True)]
    others, positions, row_labels = _other_cells(frame, ends, is_headed=is_headed), is_edge.nonzero()[0], given.index
    weights = {
        name: frame_weights(others, name, positions.tolist(), row_labels.tolist()) for name in options.weights or ()
    }
    # The library decides on repeated edges by their weights too. It gets the units, which it cannot round.
    for number, column in enumerate(weights.values()):
        headings.append(f"units {number}")
        lines = [f"{line},{units}" for line, units in zip(lines, column["units"], strict=True)]
    table = "\n".join([",".join(_quoted(heading or "end") for heading in headings), *lines])
    units = [f"units {number}" for number in range(len(weights))]
    own = dataclasses.replace(options, format="csv", columns=(1, 2), header=True, weights=units, keeps_cells=True)
    try:
        handle = read_handle(table.encode(errors="replace"), own.reader())
    except ParseError as fault:
        labels = row_labels[positions].tolist()
        cause = re.sub(r"line (\d+)", lambda line: f"row {labels[max(int(line[1]) - 2, 0)]!r}", str(fault))
        raise ParseError(cause.removeprefix("<memory>: ")) from None
    kept = from_c(lib.cp_graph_rows(handle), lib.cp_graph_edge_count(handle))
    for column in weights.values():
        column["units"] = array("q", map(column["units"].__getitem__, kept))
    rows = positions[kept].tolist()
    return _framed(handle, tuple(numbers), notices, FrameCells(frame=others, rows=rows), weights)


def _framed(
    handle: Any, labels: tuple[Any, ...], notices: list[str], cells: FrameCells | None, weights: dict[str, Column]
) -> Framed:
    """Each vertex of `handle` is called by the position of its label. Neo4j's headings put a set of ids before that."""
    ends = from_c(lib.cp_graph_edges(handle), 2 * lib.cp_graph_edge_count(handle))
    names = (name.rpartition(":") for name in names_of(handle))
    ordered = tuple(f"{ids}:{labels[int(place)]}" if colon else labels[int(place)] for ids, colon, place in names)
    notices = notices + _lookalikes(ordered) + notices_of(handle)
    return Framed(ordered, ends, lib.cp_graph_is_directed(handle), notices, cells, weights)


def _lookalikes(labels: tuple[Any, ...]) -> list[str]:
    """A notice on the first two labels that differ only in type or spelling, as 1 and "1" do."""
    seen: dict[str, Any] = {}
    for label in labels:
        usual = unicodedata.normalize("NFC", " ".join(str(label).split()))
        usual = usual[:-2] if usual.endswith(".0") and usual[:-2].isdigit() else usual
        if usual in seen:
            return [f"{seen[usual]!r} and {label!r} look alike, but are two vertices"]
        seen[usual] = label
    return []


def _quoted(cell: object) -> str:
    return '"' + str(cell).replace('"', '""') + '"'


def _is_blank(column: "pandas.Series[Any]") -> "pandas.Series[bool]":
    is_spaces = column.astype(object).map(lambda cell: isinstance(cell, str) and not cell.strip())
    return column.isna() | is_spaces.astype(bool)


def _rows_with_edges(
    frame: "pandas.DataFrame", first: "pandas.Series[bool]", second: "pandas.Series[bool]", notices: list[str]
) -> "pandas.Series[bool]":
    """`first` and `second` say which rows lack that end."""
    if len(halves := frame.index[first.to_numpy() != second.to_numpy()]):
        raise ValueError(
            f"an edge needs two vertices, but in row {halves.tolist()[0]!r} one end is blank; fill it in, or leave "
            "such rows out with dropna"
        )
    if first.any():
        notices.append(
            f"rows with neither end, such as row {frame.index[first.to_numpy()].tolist()[0]!r}, were skipped"
        )
    return ~first


def _find_columns(
    frame: "pandas.DataFrame", options: ReadOptions, levels: int, *, is_headed: bool
) -> tuple[list[int], int | None, list[str]]:
    """The positions of the two ends and of the column of directions, and the notices about that choice."""
    if frame.shape[1] < 2:
        raise ValueError(f"a table of edges needs two columns, but this one has {frame.shape[1]}")
    columns = options.columns and (
        position_of(frame, options.columns[0], levels) + 1,
        position_of(frame, options.columns[1], levels) + 1,
    )
    sample = frame.head(_SAMPLE_ROWS)
    cells = sample.astype(object).where(sample.notna(), "").to_numpy().tolist()
    rows = [list(frame.columns)] * is_headed + cells
    # A blank end would be refused here, in words about lines.
    table = "\n".join(",".join(_quoted(str(cell).strip() or "NA") for cell in row) for row in rows)
    own = ReadOptions(format="csv", directed=False, columns=columns, header=is_headed, keeps_cells=True)
    try:
        handle = read_handle(table.encode(errors="replace").replace(b"\0", b" "), own.reader())
    except ParseError as fault:
        cause = str(fault).split(": ", 2)[-1].replace("--columns A,B", "columns=(A, B)")
        raise ValueError(f"the DataFrame is no table of edges: {cause}") from None
    ends, direction = [lib.cp_graph_end_column(handle, end) for end in range(2)], lib.cp_graph_direction_column(handle)
    notices = [notice for notice in notices_of(handle) if "column" in notice.partition("(")[0]]
    return ends, None if direction == NONE else direction, notices


def _other_cells(frame: "pandas.DataFrame", ends: list[int], *, is_headed: bool) -> "pandas.DataFrame":
    """An index counts too, unless it only numbers the rows."""
    others = frame.iloc[:, [column for column in range(frame.shape[1]) if column not in ends]]
    if not is_headed:
        others = others.rename(columns=lambda column: f"column {column + 1}" if isinstance(column, int) else column)
    is_numbering = frame.index.names == [None] and sys.modules["pandas"].api.types.is_integer_dtype(frame.index)
    return others.copy() if is_numbering else others.reset_index(allow_duplicates=True)


def _from_matrix(frame: "pandas.DataFrame", options: ReadOptions) -> Framed:
    square, names = squared(frame), options.weights or ()
    if len(names) > 1:
        raise ValueError(
            f"a matrix has one weight for each edge, which cannot stand for both {names[0]!r} and {names[1]!r}"
        )
    labels = tuple(square.index)
    numbered = square.set_axis(range(len(labels)), axis=0).set_axis(range(len(labels)), axis=1)
    own = dataclasses.replace(options, format="matrix", header=True, weights=["weight"] * len(names))
    handle = read_handle(numbered.to_csv().encode(), own.reader())
    return _framed(handle, labels, [], None, dict(zip(names, columns_of(handle).values(), strict=False)))
