"""Packs disjoint cycles in multigraphs, undirected or directed.

Every answer is a checked packing plus a proved upper bound; when they meet it is optimal.

>>> import cyclepack
>>> result = cyclepack.solve([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d"), ("d", "d")])
>>> result.count, result.upper_bound, result.outcome
(2, 2, 'optimal')
"""

from ._constraints import Constraints
from ._division import Division, Fork, Piece, choose_fork
from ._draw import Picture, draw
from ._errors import Error, ParseError, PluginError, StageError, VerificationError
from ._fractional import Fractional
from ._graph import Graph
from ._library import VERSION as _VERSION
from ._objectives import Objective
from ._read import read, read_all
from ._result import Disjoint, MethodStatistics, Outcome, Progress, Result, StageKind, StageStatistics
from ._score import Batch, Route, Score
from ._solve import Strategy, list_stages, solve
from ._stage import Report, Stage, StageInfo, Task, Variant
from ._steps import Dichotomy, Reduction, erdos_posa, shortest_cycle
from ._verify import Verification, verify, write_solution

__version__ = _VERSION

__all__ = [
    "Batch",
    "Constraints",
    "Dichotomy",
    "Disjoint",
    "Division",
    "Error",
    "Fork",
    "Fractional",
    "Graph",
    "MethodStatistics",
    "Objective",
    "Outcome",
    "ParseError",
    "Picture",
    "Piece",
    "PluginError",
    "Progress",
    "Reduction",
    "Report",
    "Result",
    "Route",
    "Score",
    "Stage",
    "StageError",
    "StageInfo",
    "StageKind",
    "StageStatistics",
    "Strategy",
    "Task",
    "Variant",
    "Verification",
    "VerificationError",
    "choose_fork",
    "draw",
    "erdos_posa",
    "list_stages",
    "read",
    "read_all",
    "shortest_cycle",
    "solve",
    "verify",
    "write_solution",
]

# Pickles and tracebacks then use the public names, which are the ones that last.
for _name in __all__:
    if isinstance(globals()[_name], type) and globals()[_name].__module__.startswith(__name__):
        globals()[_name].__module__ = __name__
