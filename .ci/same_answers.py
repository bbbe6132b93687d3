"""Checks that a build for another system answers as the native one does, and that each verifies the other's proofs.

    same_answers.py NATIVE_COMMAND -- EMULATOR... OTHER_COMMAND

It also interrupts the other in a long solve, which must then print its best packing.
"""

import json
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

Edges = list[tuple[int, int]]
Command = Sequence[str]

SECONDS = 300
# A limit of work, unlike one of time, ends a solve at the same step on every machine.
REPEATABLE = ["--threads", "1", "--seed", "7", "--work-limit", "2e8"]
KINDS = [
    [],
    ["--directed"],
    ["--max-length", "6"],
    ["--disjoint", "edges"],
    ["--directed", "--max-length", "5", "--maximize", "edges,weight"],
]


def regular(rng: random.Random, vertices: int, degree: int) -> Edges:
    ends = rng.sample(list(range(vertices)) * degree, vertices * degree)
    return list(zip(ends[::2], ends[1::2], strict=True))


def shapes(rng: random.Random) -> Iterator[tuple[str, Edges]]:
    yield "sparse", regular(rng, 1500, 5)
    yield "dense", regular(rng, 60, 20)
    side = 18
    steps = [(v, v + step) for v in range(side * side) for step in (1, side, side + 1) if rng.random() < 0.8]
    yield "mesh", [(u, v) if rng.random() < 0.5 else (v, u) for u, v in steps]
    yield "hubs", [(int(400 * rng.random() ** 2), int(400 * rng.random() ** 2)) for _ in range(1600)]


def write(path: Path, edges: Edges, rng: random.Random) -> None:
    path.write_text("from,to,weight\n" + "".join(f"{u},{v},{rng.randint(1, 99)}\n" for u, v in edges if u != v))


def run(command: Command, *arguments: str, folder: Path) -> str:
    ran = subprocess.run([*command, *arguments], cwd=folder, input="", capture_output=True, text=True, timeout=SECONDS)
    if ran.returncode != 0:
        sys.exit(f"{' '.join([*command, *arguments])} ended with status {ran.returncode}: {ran.stderr}")
    return ran.stdout


def answer(command: Command, graph: str, flags: list[str], folder: Path) -> dict[str, Any]:
    whole = json.loads(run(command, "solve", graph, "--json", *REPEATABLE, *flags, folder=folder))
    return {key: whole[key] for key in ("count", "upper_bound", "outcome", "objectives", "cycles", "chains", "work")}


def compare(native: Command, other: Command, graph: str, flags: list[str], folder: Path) -> str:
    """What both say of the graph. It exits if they differ."""
    ours, theirs = (answer(command, graph, flags, folder) for command in (native, other))
    if differing := [key for key in ours if ours[key] != theirs[key]]:
        sys.exit(f"{graph} {' '.join(flags)}: the answers differ in {differing}")
    verdicts = set()
    for maker, checker in ((native, other), (other, native)):
        run(maker, "solve", graph, "-o", "answer", "--certificate", "proof", *REPEATABLE, *flags, folder=folder)
        verdicts.add(run(checker, "verify", graph, "answer", "--certificate", "proof", *flags, folder=folder))
    if len(verdicts) > 1:
        sys.exit(f"{graph} {' '.join(flags)}: the certificates prove different things: {verdicts}")
    return f"{ours['count']} cycles, {ours['outcome']}"


def interrupt(native: Command, other: Command, folder: Path) -> None:
    rng = random.Random(1)
    write(folder / "hard.csv", regular(rng, 3000, 4), rng)
    arguments = [*other, "solve", "hard.csv", "--json", "--time-limit", str(SECONDS)]
    # A job in the background inherits an ignored SIGINT, and a harness may block it.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.pthread_sigmask(signal.SIG_SETMASK, [])
    with subprocess.Popen(arguments, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as solve:
        time.sleep(5)
        solve.send_signal(signal.SIGINT)
        try:
            printed, said = solve.communicate(timeout=SECONDS)
        finally:
            solve.kill()
    if solve.returncode != 0 or (best := json.loads(printed))["outcome"] != "stopped" or best["count"] == 0:
        sys.exit(f"an interrupted solve ended with status {solve.returncode}: {printed[:100]} {said}")
    (folder / "answer").write_text(printed)
    print("ok: after an interrupt,", run(native, "verify", "hard.csv", "answer", folder=folder).strip())


def main() -> None:
    native, other, rng = sys.argv[1:2], sys.argv[3:], random.Random(1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for shape, edges in shapes(rng):
            write(folder / f"{shape}.csv", edges, rng)
            for flags in KINDS:
                print(f"ok: {shape}", *flags, compare(native, other, f"{shape}.csv", flags, folder), flush=True)
        interrupt(native, other, folder)


if __name__ == "__main__":
    main()
