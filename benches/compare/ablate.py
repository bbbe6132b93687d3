"""Switches off each method of the search in turn, and prints what is lost as a Markdown table.

    python3 benches/compare/ablate.py target/release/cyclepack GRAPHS --directed DIGRAPHS

Solves are limited by work and not by time, so the table is the same in each run, however busy the machine.
"""

import argparse
import json
import os
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

# The switches of parts of methods, each with the method that must have run for it to matter.
PARTS = {
    "clusters": "first-order",
    "elimination": "first-order",
    "parity": "annealing",
    "pressure": "swaps",
    "symmetry": "simplex",
    "tree-cuts": "branching",
    "tree-listing": "branching",
}


@dataclass(frozen=True)
class Answer:
    count: int
    upper_bound: int
    work: int
    methods: frozenset[str]

    @property
    def gap(self) -> int:
        return self.upper_bound - self.count


def solve(command: list[str]) -> Answer:
    answer = json.loads(subprocess.check_output(command))
    methods = frozenset(method["name"] for method in answer["methods"])
    return Answer(answer["count"], answer["upper_bound"], answer["work"], methods)


def solve_all(commands: list[list[str]]) -> list[Answer]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(solve, commands))


def row(switch: str, pairs: list[tuple[Answer, Answer]]) -> str:
    """Each pair has the answer with the method, and the one without."""
    lost = sum(on.gap == 0 < off.gap for on, off in pairs)
    won = sum(off.gap == 0 < on.gap for on, off in pairs)
    ratios = [off.work / on.work for on, off in pairs if on.gap == 0 or off.gap == 0] or [1.0]
    cycles = sum(off.count - on.count for on, off in pairs)
    bounds = sum(off.upper_bound - on.upper_bound for on, off in pairs)
    work = f"{statistics.geometric_mean(ratios):.2f} | {max(ratios):.1f}"
    return f"| `{switch}` | {len(pairs)} | {lost} | {won} | {work} | {cycles:+} | {bounds:+} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("folders", nargs="+", type=Path, help="folders of undirected graphs")
    parser.add_argument("--directed", nargs="+", type=Path, default=[], help="folders of directed graphs")
    parser.add_argument("--disjoint", default="vertices", help="what the cycles may not share")
    parser.add_argument("--work", type=int, default=250_000_000, help="the limit of each solve")
    parser.add_argument("--only", nargs="+", help="the switches to try, if not all")
    args = parser.parse_args()
    command = [
        args.binary,
        "solve",
        "--json",
        "--threads",
        "1",
        "--work-limit",
        str(args.work),
        "--disjoint",
        args.disjoint,
    ]
    commands = [[*command, str(path)] for folder in args.folders for path in sorted(folder.iterdir())]
    commands += [[*command, str(path), "--directed"] for folder in args.directed for path in sorted(folder.iterdir())]
    answers = solve_all(commands)
    print(f"With every method, {sum(answer.gap == 0 for answer in answers)} of {len(answers)} graphs are proved.\n")
    print("| without | graphs | proofs lost | proofs won | work, mean | work, worst | cycles | bounds |")
    print("|---" * 8 + "|")
    methods = sorted({method for answer in answers for method in answer.methods})
    for switch in args.only or [*methods, *PARTS]:
        ran = [index for index, answer in enumerate(answers) if PARTS.get(switch, switch) in answer.methods]
        without = solve_all([[*commands[index], "--switch", f"{switch}=0"] for index in ran])
        print(row(switch, list(zip((answers[index] for index in ran), without, strict=True))), flush=True)


if __name__ == "__main__":
    main()
