"""A packing that a caller hands in: a result, its table, or lists of labels."""

from array import array
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from ._convert import is_frame
from ._errors import VerificationError
from ._findings import flatten
from ._graph import Graph
from ._library import NONE, ffi, to_c
from ._result import Result

if TYPE_CHECKING:
    import pandas

Packing: TypeAlias = "Result | pandas.DataFrame | Iterable[Iterable[Any]]"
# The two ends of an edge, and its id if that is known.
Step = tuple[Any, Any, int | None]


@dataclass
class Routes:
    """Cycles and chains as lists of labels. A table also has the `edges` of the cycles, and then of the chains."""

    cycles: list[list[Any]]
    chains: list[list[Any]]
    edges: list[int] | None = None

    def flat(self, graph: Graph, *, drop_broken: bool = False) -> tuple[int, Any, Any]:
        """As cp_verify_packing takes them. It tells a chain by its source, so that is checked here."""
        sources, known, kept = set(graph.sources), set(graph.vertices) if self.chains else set(), []
        for number, cycle in enumerate(self.cycles, start=1):
            if not (cycle and cycle[0] in sources):
                kept.append(cycle)
            elif not drop_broken:
                raise VerificationError(f"cycle {number} enters the source {cycle[0]!r}")
        for number, chain in enumerate(self.chains, start=1):
            unknown = [label for label in chain if label not in known]
            if chain and chain[0] in sources and not unknown:
                kept.append(chain)
            elif drop_broken:
                continue
            elif unknown:
                raise VerificationError(f"chain {number} has the vertex {unknown[0]!r}, which is not in the graph")
            else:
                raise VerificationError(f"chain {number} does not begin at a source; `sources` names them")
        return flatten(kept, graph.vertices, drop_broken=drop_broken)

    def flat_edges(self) -> Any:
        return to_c(array("I", (edge if 0 <= edge < NONE else NONE for edge in self.edges))) if self.edges else ffi.NULL


def routes_of(packing: Packing, graph: Graph, *, drop_broken: bool = False) -> Routes:
    if isinstance(packing, Result):
        return Routes(packing.cycles, packing.chains)
    if is_frame(packing):
        return _from_table(cast("pandas.DataFrame", packing), graph, drop_broken=drop_broken)
    routes, sources = Routes([], []), set(graph.sources)
    for route in map(list, cast(Iterable[Iterable[Any]], packing)):
        (routes.chains if route and route[0] in sources else routes.cycles).append(route)
    return routes


def _from_table(table: "pandas.DataFrame", graph: Graph, *, drop_broken: bool) -> Routes:
    """The rows may be in any order."""
    if missing := [heading for heading in ("number", "from", "to") if heading not in table.columns]:
        raise ValueError(f"a packing as a DataFrame is the table of to_pandas, but this one lacks {missing[0]!r}")

    def cells(heading: str, default: object) -> list[Any]:
        return table[heading].tolist() if heading in table.columns else [default] * len(table)

    # On its way through a file, a label may have turned from a number to a string, or back.
    labels = {str(label): label for label in graph.vertices} | {label: label for label in graph.vertices}
    tails, heads = ([labels.get(end, labels.get(str(end), end)) for end in cells(own, None)] for own in ("from", "to"))
    is_wants = graph.format == "wants" and "via" in table.columns
    vias = table["via"].astype(object).where(table["via"].notna(), "").tolist() if is_wants else [""] * len(table)
    rows = zip(cells("kind", "cycle"), cells("number", None), tails, heads, cells("edge", None), vias, strict=True)
    groups: defaultdict[tuple[bool, Any], list[Step]] = defaultdict(list)
    for kind, number, tail, head, edge, via in rows:
        if kind not in ("cycle", "chain"):
            raise ValueError(f"the kind must be 'cycle' or 'chain', not {kind!r}")
        groups[kind == "chain", number] += _steps(graph, (tail, head, None if edge is None else int(edge)), str(via))
    routes, edges = Routes([], []), list[int]()
    for (is_chain, number), steps in sorted(groups.items()):
        if (walk := _in_order(steps, is_chain=is_chain)) is not None:
            route = [tail for tail, _, _ in walk] + [walk[-1][1]] * is_chain
            (routes.chains if is_chain else routes.cycles).append(route)
            edges += (edge for _, _, edge in walk if edge is not None)
        elif not drop_broken:
            kind = "chain" if is_chain else "cycle"
            raise VerificationError(f"the rows with the number {number} do not make one {kind}")
    routes.edges = edges if "edge" in table.columns else None
    return routes


def _steps(graph: Graph, row: Step, via: str) -> list[Step]:
    """Those of a row: one for its own edge, and one for each in `via`, which leave the dummies on its way."""
    (tail, head, edge), steps = row, list[Step]()
    for following in via.split():
        ends = (
            [graph.vertices[end] for end in graph._ends[2 * edge : 2 * edge + 2]]
            if edge is not None and 0 <= edge < graph.edge_count
            else [None, None]
        )
        dummy = ends[ends[0] == tail]
        steps.append((tail, dummy, edge))
        tail, edge = dummy, int(float(following))
    return [*steps, (tail, head, edge)]


def _in_order(steps: list[Step], *, is_chain: bool) -> list[Step] | None:
    """None unless they make one cycle or chain."""
    leaving, heads = {step[0]: step for step in steps}, {step[1] for step in steps}
    firsts = [step[0] for step in steps if step[0] not in heads]
    if not len(leaving) == len(heads) == len(steps) or len(firsts) != is_chain:
        return None
    walk, vertex = [], firsts[0] if is_chain else steps[0][0]
    while vertex in leaving:
        walk.append(leaving.pop(vertex))
        vertex = walk[-1][1]
    return None if leaving else walk
