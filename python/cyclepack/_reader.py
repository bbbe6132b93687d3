"""The options of reading, as the library takes them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ._library import NONE, c_text, check, ffi, lib, owned, real, text

Repeats = Literal["keep", "merge"]
Loops = Literal["keep", "drop"]
Columns = tuple[Any, Any]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Those of `read`, and whether all cells of a table are kept."""

    format: str | None = None
    directed: bool | None = None
    repeats: Repeats | None = None
    loops: Loops | None = None
    encoding: str | None = None
    columns: Columns | None = None
    header: bool | None = None
    sheet: str | int | None = None
    weights: Sequence[str] | None = None
    keeps_cells: bool = False

    def __post_init__(self) -> None:
        if self.columns is not None and (isinstance(self.columns, str) or len(self.columns) != 2):
            raise ValueError(f"columns must be a pair of headings or positions, not {self.columns!r}")
        if self.weights is not None:
            names = (self.weights,) if isinstance(self.weights, str) else self.weights
            object.__setattr__(self, "weights", tuple(dict.fromkeys(map(str, names))))

    def reader(self, time_limit: float | None = None) -> Any:
        """A new cp_reader."""
        reader = owned(lib.cp_reader_new(), lib.cp_reader_free)
        check(lib.cp_reader_set_format(reader, c_text(self.format)))
        check(lib.cp_reader_set_directed(reader, NONE if self.directed is None else bool(self.directed)))
        check(lib.cp_reader_set_repeats(reader, c_text(self.repeats)))
        check(lib.cp_reader_set_loops(reader, c_text(self.loops)))
        check(lib.cp_reader_set_encoding(reader, c_text(self.encoding)))
        check(lib.cp_reader_set_header(reader, NONE if self.header is None else bool(self.header)))
        check(lib.cp_reader_set_sheet(reader, c_text(None if self.sheet is None else str(self.sheet))))
        check(lib.cp_reader_set_keep_cells(reader, self.keeps_cells))
        if time_limit is not None:
            check(lib.cp_reader_set_time_limit(reader, real(time_limit, "time_limit")))
        if self.columns is not None:
            check(lib.cp_reader_set_columns(reader, *(c_text(str(column)) for column in self.columns)))
        if self.weights:
            names = [ffi.new("char[]", c_text(name)) for name in self.weights]
            check(lib.cp_reader_set_weights(reader, names, len(names)))
        return reader


def read_handle(source: bytes, reader: Any, *, is_path: bool = False) -> Any:
    """A new cp_graph, from the bytes of a file or from its path."""
    out = ffi.new("cp_graph **")
    if is_path:
        check(lib.cp_graph_read(source, reader, out))
    else:
        check(lib.cp_graph_read_memory(source, len(source), reader, out))
    return owned(out[0], lib.cp_graph_free)


def names_of(handle: Any) -> tuple[str, ...]:
    count = lib.cp_graph_vertex_count(handle)
    if count and lib.cp_graph_vertex_name(handle, 0) == ffi.NULL:
        check(lib.CP_ERROR_OUT_OF_MEMORY)
    return tuple(text(lib.cp_graph_vertex_name(handle, vertex)) for vertex in range(count))


def notices_of(handle: Any) -> list[str]:
    return [text(lib.cp_graph_notice_at(handle, index)) for index in range(lib.cp_graph_notice_count(handle))]
