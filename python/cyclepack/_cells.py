"""The other cells of the rows that edges came from, and the table of an answer that has them."""

import os
import stat
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Any, TypedDict, cast

from ._library import check, ffi, lib, text
from ._reader import ReadOptions, read_handle

if TYPE_CHECKING:
    import pandas

TABLE_FORMATS = ("edgelist", "csv", "tsv", "xlsx", "wmd", "kep", "wants")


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


def read_again(source: bytes, stamp: tuple[int, ...] | None, options: dict[str, Any], purpose: str) -> Any:
    """A new cp_graph, from what `FileCells` has."""
    if stamp is not None and (not stamp or stamp_of(source) != stamp):
        raise ValueError(
            f"{os.fsdecode(source)} has changed since it was read, or cannot be read twice, so its {purpose} are "
            "lost; pass `read` an open file, whose content it keeps"
        )
    return read_handle(source, ReadOptions(**options).reader(), is_path=stamp is not None)


def _read_columns(
    source: bytes, stamp: tuple[int, ...] | None, options: dict[str, Any], edges: Sequence[int]
) -> list[tuple[Any, Any]]:
    handle = read_again(source, stamp, {**options, "keeps_cells": True}, "other cells")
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


def answer_table(
    routes: Sequence[tuple[str, int, list[Any], list[int]]], cells: Cells | None, dummies: Collection[Any] | None
) -> "pandas.DataFrame":
    """Each route has its kind, number, vertices and edges. `cells` are those of just these edges.

    Only a want list has `dummies`. A row then leads over them, from one real item to the next.
    """
    try:
        import pandas
    except ImportError as missing:
        raise ImportError("to_pandas needs pandas: pip install 'cyclepack[pandas]'") from missing
    edges = [edge for *_, own in routes for edge in own]
    rows, offset = [], 0
    for kind, number, vertices, own in routes:
        for places in _legs(vertices, len(own), dummies or ()):
            ends = vertices[places[0]], vertices[(places[-1] + 1) % len(vertices)]
            rows.append((kind, number, *ends, [offset + place for place in places]))
        offset += len(own)
    legs = [row[-1] for row in rows]
    table: dict[Any, Any] = {
        "kind": pandas.Series([row[0] for row in rows], dtype=str),
        "number": pandas.Series([row[1] for row in rows], dtype="int64"),
        "from": pandas.Series([row[2] for row in rows]),
        "to": pandas.Series([row[3] for row in rows]),
        "edge": pandas.Series([edges[leg[0]] for leg in legs], dtype="int64"),
    }
    for heading, values in _columns(cells) if cells else []:
        distinct, repeats = heading, 0
        while distinct in table:
            repeats += 1
            distinct = f"{heading}.{repeats}"
        table[distinct] = values if dummies is None else [values[leg[-(heading == "to_user")]] for leg in legs]
    if dummies is not None:
        table["via"] = pandas.Series([" ".join(str(edges[place]) for place in leg[1:]) for leg in legs], dtype=str)
    return pandas.DataFrame(table)


def _legs(vertices: list[Any], edge_count: int, dummies: Collection[Any]) -> list[list[int]]:
    """The places of the edges of each row. No end of a chain is left out, nor a cycle of dummies alone."""
    is_chain = edge_count < len(vertices)
    stops = [place for place in range(edge_count) if vertices[place] not in dummies or (is_chain and place == 0)]
    stops = stops or list(range(edge_count))
    ends = [*stops[1:], edge_count + stops[0]]
    return [[place % edge_count for place in range(start, end)] for start, end in zip(stops, ends, strict=True)]
