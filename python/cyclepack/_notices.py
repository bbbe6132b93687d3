"""What a caller should hear about a problem, since it may not be the one that they meant."""

from ._graph import Graph
from ._objectives import name_of, weight_names
from ._weights import find_column


def problem_notices(graph: Graph, max_length: int | None, max_chain: int | None, *, is_scored: bool) -> list[str]:
    notices = []
    if graph._is_kidney_pool and max_length is None:
        notices.append(
            "this is a kidney pool, but its cycles may have any length (max_length, the command's --max-length, sets "
            "a cap, usually 2 or 3)"
        )
    if max_chain and not graph._sources:
        notices.append("max_chain has no effect, since no vertex is a source of chains (`sources` names them)")
    is_count = not is_scored and all(name_of(own) == "cycles" for own in graph._maximize)
    if graph._sources and max_chain != 0 and is_count:
        notices.append("only cycles are counted; chains count only for edges or weights (`maximize` changes that)")
    # Reading has told of the weights that it rounded.
    for name in () if "were rounded" in (graph.notice or "") else weight_names(graph._maximize):
        if (column := find_column(graph._weights or {}, name)) and column["rounded"]:
            notices.append(
                f"the weights {name!r} have too many digits to be exact, and were rounded to {column['decimals']} "
                "decimals"
            )
    return notices
