"""A pandas DataFrame as a graph, under the rules that the library has for tables.

The library finds the ends from the first rows. It then gets those two columns with a number for each label, so that
labels keep their types.
"""

import dataclasses
import sys
from array import array
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._cells import FrameCells
from ._errors import ParseError
from ._library import NONE, from_c, lib
from ._reader import ReadOptions, names_of, notices_of, read_handle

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


def from_frame(frame: "pandas.DataFrame", options: ReadOptions) -> Framed:
    if options.format == "matrix" or (options.columns is None and _is_matrix(frame)):
        return _from_matrix(frame, options)
    ends, direction, notices = _find_columns(frame, options)
    first, second = (frame.iloc[:, end] for end in ends)
    is_edge = _rows_with_edges(frame, _is_blank(first), _is_blank(second), notices)
    numbers: dict[Any, int] = {}
    try:
        pairs = zip(first[is_edge].tolist(), second[is_edge].tolist(), strict=True)
        lines = [f"{numbers.setdefault(u, len(numbers))},{numbers.setdefault(v, len(numbers))}" for u, v in pairs]
    except TypeError as fault:
        raise TypeError(f"each cell of the two ends must be one hashable vertex, but there is an {fault}") from None
    headings = [str(frame.columns[column]) if _has_headings(frame) else "" for column in ends]
    if direction is not None:
        headings.append(str(frame.columns[direction]))
        lines = [f"{line},{_quoted(cell)}" for line, cell in zip(lines, frame.iloc[:, direction][is_edge], strict=True)]
    table = "\n".join([",".join(_quoted(heading or "end") for heading in headings), *lines])
    own = dataclasses.replace(options, format="csv", columns=(1, 2), header=True, keeps_cells=True)
    handle = read_handle(table.encode(errors="replace"), own.reader())
    positions = is_edge.to_numpy().nonzero()[0]
    rows = positions[from_c(lib.cp_graph_rows(handle), lib.cp_graph_edge_count(handle))].tolist()
    return _framed(handle, tuple(numbers), notices, FrameCells(frame=_other_cells(frame, ends), rows=rows))


def _framed(handle: Any, labels: tuple[Any, ...], notices: list[str], cells: FrameCells | None) -> Framed:
    """Each vertex of `handle` is called by the position of its label."""
    ends = from_c(lib.cp_graph_edges(handle), 2 * lib.cp_graph_edge_count(handle))
    ordered = tuple(labels[int(name)] for name in names_of(handle))
    return Framed(ordered, ends, lib.cp_graph_is_directed(handle), notices + notices_of(handle), cells)


def _quoted(cell: object) -> str:
    return '"' + str(cell).replace('"', '""') + '"'


def _has_headings(frame: "pandas.DataFrame") -> bool:
    return list(frame.columns) != list(range(frame.shape[1]))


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


def _find_columns(frame: "pandas.DataFrame", options: ReadOptions) -> tuple[list[int], int | None, list[str]]:
    """The positions of the two ends and of the column of directions, and the notices about that choice."""
    if frame.shape[1] < 2:
        raise ValueError(f"a table of edges needs two columns, but this one has {frame.shape[1]}")
    columns = options.columns and (_position(frame, options.columns[0]) + 1, _position(frame, options.columns[1]) + 1)
    sample = frame.head(_SAMPLE_ROWS)
    cells = sample.astype(object).where(sample.notna(), "").to_numpy().tolist()
    rows = [list(frame.columns)] * _has_headings(frame) + cells
    # A blank end would be refused here, in words about lines.
    table = "\n".join(",".join(_quoted(str(cell).strip() or "NA") for cell in row) for row in rows)
    own = ReadOptions(format="csv", directed=False, columns=columns, header=_has_headings(frame), keeps_cells=True)
    try:
        handle = read_handle(table.encode(errors="replace").replace(b"\0", b" "), own.reader())
    except ParseError as fault:
        cause = str(fault).split(": ", 2)[-1].replace("--columns A,B", "columns=(A, B)")
        raise ValueError(f"the DataFrame is no table of edges: {cause}") from None
    ends, direction = [lib.cp_graph_end_column(handle, end) for end in range(2)], lib.cp_graph_direction_column(handle)
    notices = [notice for notice in notices_of(handle) if "column" in notice.partition("(")[0]]
    return ends, None if direction == NONE else direction, notices


def _position(frame: "pandas.DataFrame", column: Any) -> int:
    """Of a heading, or else of a number that counts from 1."""
    headings = list(frame.columns)
    if column in headings:
        return headings.index(column)
    if isinstance(column, int) and 1 <= column <= len(headings):
        return column - 1
    raise ValueError(f"columns names {column!r}, but the headings are {headings}")


def _other_cells(frame: "pandas.DataFrame", ends: list[int]) -> "pandas.DataFrame":
    """An index counts too, unless it only numbers the rows."""
    others = frame.iloc[:, [column for column in range(frame.shape[1]) if column not in ends]]
    if not _has_headings(frame):
        others = others.rename(columns=lambda column: f"column {column + 1}")
    is_numbering = frame.index.names == [None] and sys.modules["pandas"].api.types.is_integer_dtype(frame.index)
    return others.copy() if is_numbering else others.reset_index(allow_duplicates=True)


def _is_matrix(frame: "pandas.DataFrame") -> bool:
    """Whether the rows have the labels of the columns. Fails if that may be by chance."""
    if frame.shape[0] != frame.shape[1] or frame.empty or set(frame.index) != set(frame.columns):
        return False
    if _has_headings(frame):
        return True
    if frame.shape[1] > 2 and frame.select_dtypes(["number", "bool"]).shape == frame.shape:
        raise ValueError(
            "the DataFrame may be an adjacency matrix or a list of edges; pass read(frame, format='matrix'), or "
            "columns=(0, 1)"
        )
    return False


def _from_matrix(frame: "pandas.DataFrame", options: ReadOptions) -> Framed:
    labels = tuple(frame.index)
    if frame.shape[1] != len(labels) or len(set(labels)) < len(labels):
        raise ValueError(
            f"an adjacency matrix is square, with distinct labels, but this one has the shape {frame.shape}"
        )
    square = frame[list(labels)] if set(labels) == set(frame.columns) else frame
    numbered = square.set_axis(range(len(labels)), axis=0).set_axis(range(len(labels)), axis=1)
    own = dataclasses.replace(options, format="matrix", header=True)
    return _framed(read_handle(numbered.to_csv().encode(), own.reader()), labels, [], None)
