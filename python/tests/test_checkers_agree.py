"""The command's checker and the Python one, on the solver's certificates and on copies that are altered in one place.

The two must agree, and neither may accept a bound that a packing beats. The packings come from a brute force.
"""

import os
import random
import re
import subprocess
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from cyclepack import checker

BUILDS = [Path(__file__).parents[2] / "target" / profile / "cyclepack" for profile in ("release", "debug")]
COMMAND = os.environ.get("CYCLEPACK_COMMAND") or next((build for build in BUILDS if build.exists()), None)
pytestmark = pytest.mark.skipif(not COMMAND, reason="build the command, or name it in CYCLEPACK_COMMAND")

# Cases appear only where prices do not suffice, so all but the first of these switch the cuts off.
NO_CUTS = ["cuts", "first-order", "tree-cuts"]
SWITCHES = [[], [*NO_CUTS, "branching"], [*NO_CUTS, "enumeration"], [*NO_CUTS, "enumeration", "tree-listing"]]
OBJECTIVES = [["w"], ["-w"], ["edges"], ["edges", "-w"], ["cycles", "w"], ["w", "-cycles", "edges"]]
KEYWORDS = (
    "shared source maximize minimize part vertex edge set piece link prices list together both any use try symmetry"
)


def random_problem(rng):
    """Of any kind, with loops and parallel edges."""
    by_edges = rng.random() < 0.25
    order = rng.randint(3, 6 if by_edges else 9)
    pairs = [(rng.randrange(order), rng.randrange(order)) for _ in range(rng.randint(order, 11 if by_edges else 20))]
    edges = [("v0", "v1"), *((f"v{u}", f"v{v}") for u, v in pairs if u != v or rng.random() < 0.2)]
    names = sorted({name for edge in edges for name in edge})
    rng.shuffle(names)
    sources = names[: rng.choice([0, 0, 1, 2])]
    return checker.Problem(
        edges,
        directed=rng.random() < 0.5,
        disjoint="edges" if by_edges else "vertices",
        max_length=rng.choice([None, None, 2, 3, 4]),
        max_chain=rng.choice([None, 0, 1, 2, 3]) if sources else None,
        shared=[] if by_edges else names[2 : rng.choice([2, 2, 3, 4])],
        sources=sources,
        maximize=rng.choice(OBJECTIVES) if rng.random() < 0.5 else [],
        weights={"w": [rng.randint(-3, 6) for _ in edges]},
    )


def swaps(rng):
    """Pairs that can swap, in odd rings that are joined here and there. Plain prices count half a pair too many."""
    ring = rng.choice([3, 5])
    order = ring * rng.choice([2, 3] if ring == 3 else [1, 2])
    pairs = [(u, u - u % ring + (u + 1) % ring) for u in range(order)]
    arcs = [*pairs, *((v, u) for u, v in pairs), *(rng.sample(range(order), 2) for _ in range(order // 2))]
    return checker.Problem(
        [(f"v{u}", f"v{v}") for u, v in arcs],
        directed=rng.random() < 0.7,
        max_length=rng.choice([None, 2, 2, 3, 4]),
        shared=["v0"] if rng.random() < 0.15 else [],
        maximize=rng.choice([[], [], ["w"], ["edges", "-w"], ["cycles", "w"]]),
        weights={"w": [rng.randint(3, 5) for _ in arcs]},
    )


def petersen(order, step):
    """The generalized Petersen graph."""
    edges = [(f"u{i}", f"u{(i + 1) % order}") for i in range(order)] + [(f"u{i}", f"v{i}") for i in range(order)]
    edges += [(f"v{i}", f"v{(i + step) % order}") for i in range(order)]
    return checker.Problem(edges, weights={"w": [1] * len(edges)})


def with_symmetry(lines, order):
    """A generalized Petersen graph's certificate with its rotation, after the first case or `try`.

    The solver looks for symmetries only in searches that are too long for this test.
    """
    rotation = " ".join(f"{ring}{i} {ring}{(i + 1) % order}" for ring in "uv" for i in range(order))
    depth = 0
    for index, line in enumerate(lines):
        keyword = line.split()[0]
        depth += {"use": 1, "qed": -1}.get(keyword, 0)
        if depth == 0 and keyword in ("qed", "try"):
            return [*lines[: index + 1], f"symmetry {rotation}", *lines[index + 1 :]]
    return lines


def all_routes(problem):
    """Each cycle and chain, as its elements and its values."""
    arcs = {name: [] for edge in problem.edges for name in edge}
    for edge, (tail, head) in enumerate(problem.edges):
        arcs[tail].append((head, edge))
        if not problem.directed:
            arcs[head].append((tail, edge))

    def route(path, edges, cycles):
        values = {"cycles": cycles, "edges": len(edges), "w": sum(problem.weights["w"][edge] for edge in edges)}
        elements = frozenset(edges) if problem.disjoint == "edges" else frozenset(path).difference(problem.shared)
        return elements, tuple(-values[n[1:]] if n[0] == "-" else values[n] for n in problem.maximize or ["cycles"])

    def extend(path, edges):
        chain = path[0] in problem.sources
        cap = problem.max_chain if chain and problem.max_chain is not None else problem.max_length
        for head, edge in arcs[path[-1]] if cap is None or len(edges) < cap else ():
            if edge in edges or head in problem.sources:
                continue
            if head == path[0]:
                yield route(path, [*edges, edge], 1)
            elif head not in path and (chain or head > path[0]):
                if chain:
                    yield route([*path, head], [*edges, edge], 0)
                yield from extend([*path, head], [*edges, edge])

    return {found for start in arcs for found in extend([start], [])}


def optimum(problem):
    """The best values of any packing, in the sign in which more is better. Infinite if a route can be repeated."""
    zeros = (0,) * max(len(problem.maximize), 1)
    routes = [(elements, values) for elements, values in all_routes(problem) if values > zeros]
    free = [values for elements, values in routes if not elements]

    @cache
    def best(fitting):
        """Some route of the packing has the least element of the fitting routes, or none has."""
        if not fitting:
            return zeros
        first = min(min(elements) for elements, _ in fitting)
        choices = [(elements, values) for elements, values in fitting if first in elements] + [({first}, zeros)]
        rests = [(values, best(tuple(r for r in fitting if r[0].isdisjoint(used)))) for used, values in choices]
        return max(tuple(map(sum, zip(*pair, strict=True))) for pair in rests)

    packed = best(tuple(route for route in routes if route[0]))
    if not free:
        return packed
    first = min(next(index for index, value in enumerate(values) if value) for values in free)
    return (*packed[:first], float("inf"))


def run(folder, problem, *arguments):
    rows = [f"{u},{v},{w}\n" for (u, v), w in zip(problem.edges, problem.weights["w"], strict=True)]
    (folder / "g.csv").write_text("from,to,w\n" + "".join(rows))
    options = ["--directed" if problem.directed else "--undirected", f"--disjoint={problem.disjoint}"]
    options += ["--repeats=keep", "--loops=keep", "--maximize=" + ",".join(problem.maximize or ["cycles"])]
    for option, cap in [("max-length", problem.max_length), ("max-chain", problem.max_chain)]:
        options += [] if cap is None else [f"--{option}={cap}"]
    for option, names in [("shared", problem.shared), ("sources", problem.sources)]:
        if names:
            (folder / option).write_text("\n".join(names))
            options.append(f"--{option}={option}")
    command = [Path(COMMAND).resolve(), *arguments, "--certificate=g.cert", *options]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=60)


def judge(folder, problem, lines, best=None):
    """Whether both checkers accept. `best` is the optimum, if known. After a failure the files stay in the folder."""
    (folder / "g.cert").write_text("\n".join(lines) + "\n")
    (folder / "empty").write_text("0\n")
    theirs = run(folder, problem, "verify", "g.csv", "empty")
    try:
        ours = checker.check(problem, lines, time_limit=60)
    except checker.Refused as refusal:
        assert theirs.returncode == 1, f"{theirs.args} in {folder}: {theirs.stdout}{theirs.stderr}, but {refusal}"
        return False
    assert theirs.returncode == 0, f"{theirs.args} in {folder}: {theirs.stderr}, but Python accepts"
    signs = [-1 if name[0] == "-" else 1 for name in problem.maximize or ["cycles"]]
    bounds = tuple(sign * bound for sign, bound in zip(signs, ours, strict=False))
    assert bounds >= (best or optimum(problem))[: len(bounds)], f"{theirs.args} in {folder}: both accept a false bound"
    return True


def alter_problem(rng, problem):
    names = sorted({name for edge in problem.edges for name in edge})
    weights = list(problem.weights["w"])
    raised = list(weights)
    raised[rng.randrange(len(raised))] += rng.choice([-4, -1, 1, 4])
    plain = [name for name in names if name not in problem.shared and name not in problem.sources]
    changes = [
        {"edges": [*problem.edges, (rng.choice(names), rng.choice(names))], "weights": {"w": [*weights, 4]}},
        {"edges": [*problem.edges, rng.choice(problem.edges)[::-1]], "weights": {"w": [*weights, -2]}},
        {"weights": {"w": raised}},
        {"directed": not problem.directed},
        {"max_length": (problem.max_length or 2) + 1},
        {"shared": [*problem.shared, *plain[:1]] if problem.disjoint == "vertices" else []},
        {"maximize": rng.choice(OBJECTIVES)},
    ]
    return replace(problem, **rng.choices(changes, [4, 2, 3, 1, 1, 1, 1])[0])


def alter_lines(rng, problem, text):
    lines = [line.split() for line in text if line.strip() and not line.lstrip().startswith("#")]
    # A keyword is drawn before its line, so that rare statements are altered as often as common ones.
    keyword = rng.choice(sorted({line[0] for line in lines}))
    index = rng.choice([index for index, line in enumerate(lines) if line[0] == keyword])
    line, kind = lines[index], rng.choice(["word", "word", "word", "bound", "omit", "omit", "form"])
    place = rng.randrange(len(line))
    if kind == "bound":
        bound = next(line for line in lines if line[0] == "bound")
        claims = [line for line in lines if line[0] == "at-most"]
        claim = rng.randrange(len(claims) or 1)
        for words, place in [(bound, 1 + claim % (len(bound) - 1)), *((line, 1) for line in claims[claim:][:1])]:
            words[place] = str(int(words[place]) - 1)
    elif kind == "omit":
        depth = int(keyword in ("together", "use"))
        del lines[index]
        while depth:  # The whole case goes with the line that opens it.
            depth += {"together": 1, "use": 1, "qed": -1}.get(lines.pop(index)[0], 0)
    elif kind == "form":
        forms = [[f'"{line[place]}"'], ["+" + line[place]], [line[place]] * 2, []]
        lines[index : index + 1] = [[*line[:place], *rng.choice(forms), *line[place + 1 :]]] * rng.choice([1, 1, 2])
    elif keyword in ("maximize", "minimize"):
        # N is left alone: the command takes only its own, and the Python checker any that makes the weights whole.
        line[0] = "minimize" if keyword == "maximize" else "maximize"
    elif re.fullmatch(r"-?\d+", line[place := max(place, min(1, len(line) - 1))]):
        number = int(line[place])
        line[place] = str(rng.choice([number - 1, number + 1, number // 2, 2 * number, 0]))
    elif keyword == "link" and rng.random() < 0.3:
        line.append("2")
    else:
        line[place] = rng.choice(rng.choice(problem.edges))
    return [" ".join(line) for line in lines]


def test_the_checkers_agree(tmp_path):
    rng = random.Random(int(os.environ.get("CYCLEPACK_SEED", "1")))
    tasks = [(random_problem(rng), rng.choice(SWITCHES), None) for _ in range(100)]
    tasks += [(swaps(rng), rng.choice(SWITCHES), None) for _ in range(70)]
    tasks += [(petersen(order, 2), SWITCHES[1], rotated) for order in (10, 11) for rotated in (None, order)]
    reached, verdicts = Counter(), Counter()
    for problem, off, rotated in tasks:
        best = optimum(problem)
        if best[-1] == float("inf"):
            continue
        switches = [f"--switch={name}=0" for name in off]
        solved = run(tmp_path, problem, "solve", "g.csv", "--threads=1", "--work-limit=2e7", *switches)
        assert solved.returncode == 0, f"{solved.args} in {tmp_path}: {solved.stderr}"
        lines = (tmp_path / "g.cert").read_text().splitlines()
        lines = with_symmetry(lines, rotated) if rotated else lines
        assert judge(tmp_path, problem, lines, best), f"{solved.args} in {tmp_path}: both refuse the certificate"
        keywords = {line.split()[0] for line in lines}
        reached.update(keywords)
        for _ in range(60 if "use" in keywords else 30 if keywords & {"list", "together"} else 10):
            if rng.random() < 0.2:
                verdicts[judge(tmp_path, alter_problem(rng, problem), lines)] += 1
            else:
                verdicts[judge(tmp_path, problem, alter_lines(rng, problem, lines), best)] += 1
    assert not [keyword for keyword in KEYWORDS.split() if reached[keyword] < 2], reached
    assert verdicts[True] > 200 and verdicts[False] > 1000, verdicts
