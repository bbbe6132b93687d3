"""The other cells of the rows that edges came from, and the table of an answer that has them."""

import os
import stat
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypedDict, cast

from ._library import check, ffi, lib, text
from ._reader import ReadOptions, read_handle

if TYPE_CHECKING:
    import pandas

TABLE_FORMATS = ("edgelist", "csv", "tsv", "xlsx")


class FrameCells(TypedDict):
    """Those of a DataFrame. `rows` has the position in it of each edge's row."""

    frame: "pandas.DataFrame"
    rows: Sequence[int]


class FileCells(TypedDict):
    """Those of a file, which is read again if they are asked for. `source` is its path if it has a `stamp`."""

    source: bytes
    stamp: tuple[int, ...] | None
    options: dict[str, Any]
    edges: Sequence[int]


# Plain data, so that a pickle names no private class.
Cells = FrameCells | FileCells


def cells_of(cells: Cells, edges: Sequence[int]) -> Cells:
    """A copy for just these edges, in their order."""
    if "frame" not in cells:
        return {**cells, "edges": edges}
    own = cast(FrameCells, cells)
    return FrameCells(frame=own["frame"].take([own["rows"][edge] for edge in edges]), rows=range(len(edges)))


def _columns(cells: Cells) -> list[tuple[Any, Any]]:
    if "frame" not in cells:
        return _read_columns(**cells)
    taken = cast(FrameCells, cells)["frame"].reset_index(drop=True)
    return [(heading, taken.iloc[:, place]) for place, heading in enumerate(taken.columns)]


def _read_columns(
    source: bytes, stamp: tuple[int, ...] | None, options: dict[str, Any], edges: Sequence[int]
) -> list[tuple[Any, Any]]:
    if stamp is not None and (not stamp or stamp_of(source) != stamp):
        raise ValueError(
            f"{os.fsdecode(source)} has changed since it was read, or cannot be read twice, so its other cells are "
            "lost; pass `read` an open file, whose content it keeps"
        )
    handle = read_handle(source, ReadOptions(**{**options, "keeps_cells": True}).reader(), is_path=stamp is not None)
    ends = [lib.cp_graph_end_column(handle, end) for end in range(2)]
    columns = []
    for column in (column for column in range(lib.cp_graph_column_count(handle)) if column not in ends):
        if (heading := lib.cp_graph_heading(handle, column)) == ffi.NULL:
            check(lib.CP_ERROR_OUT_OF_MEMORY)
        values = [text(lib.cp_graph_cell(handle, edge, column)) for edge in edges]
        columns.append((text(heading) or f"column {column + 1}", values))
    return columns


def stamp_of(path: bytes) -> tuple[int, ...]:
    """What changes with the file. It is empty for what cannot be read twice."""
    try:
        status = os.stat(path)
    except OSError:
        return ()
    return (status.st_size, status.st_mtime_ns) if stat.S_ISREG(status.st_mode) else ()


def answer_table(cycles: list[list[Any]], edge_ids: list[list[int]], cells: Cells | None) -> "pandas.DataFrame":
    """`cells` are those of just these edges."""
    try:
        import pandas
    except ImportError as missing:
        raise ImportError("to_pandas needs pandas: pip install 'cyclepack[pandas]'") from missing
    numbers = [number for number, cycle in enumerate(cycles, start=1) for _ in cycle]
    table: dict[Any, Any] = {
        "kind": pandas.Series(["cycle"] * len(numbers), dtype=str),
        "number": pandas.Series(numbers, dtype="int64"),
        "from": pandas.Series([vertex for cycle in cycles for vertex in cycle]),
        "to": pandas.Series([vertex for cycle in cycles for vertex in cycle[1:] + cycle[:1]]),
        "edge": pandas.Series([edge for edges in edge_ids for edge in edges], dtype="int64"),
    }
    for heading, values in _columns(cells) if cells else []:
        distinct, repeats = heading, 0
        while distinct in table:
            repeats += 1
            distinct = f"{heading}.{repeats}"
        table[distinct] = values
    return pandas.DataFrame(table)
