"""Reads benchmark graphs without cyclepack, so that its answers are checked independently."""

import lzma
from pathlib import Path

Edge = tuple[str, str]


def read_text(path: Path) -> str:
    data = path.read_bytes()
    return (lzma.decompress(data) if path.suffix == ".xz" else data).decode()


def read_edges(path: Path) -> list[Edge]:
    """The edges of a PACE .graph, .gr or .dfvs file, plain or .xz."""
    if ".dfvs" in path.suffixes:
        _, *lists = (line for line in read_text(path).splitlines() if not line.startswith("%"))
        return [(str(tail), head) for tail, line in enumerate(lists, 1) for head in line.split()]
    headers = ("c", "p") if ".gr" in path.suffixes else ()
    rows = (line.split() for line in read_text(path).splitlines())
    return [(row[0], row[1]) for row in rows if row and row[0][0] != "#" and row[0] not in headers]
