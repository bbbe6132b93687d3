"""What a kernel or a piece is to be solved under."""

from typing import Any, TypedDict

from ._library import NONE, lib
from ._result import Disjoint


class Constraints(TypedDict, total=False):
    """Arguments for `solve` and `choose_fork`, as in `solve(kernel, **constraints)`. The plain problem has none."""

    max_length: int
    max_chain: int
    disjoint: Disjoint


def constraints_of(own: Any) -> Constraints:
    """Those of a cp_constraints."""
    constraints = Constraints()
    if own.max_length != NONE:
        constraints["max_length"] = own.max_length
    if own.max_chain != NONE:
        constraints["max_chain"] = own.max_chain
    if own.disjoint == lib.CP_DISJOINT_EDGES:
        constraints["disjoint"] = "edges"
    return constraints
