"""Runs the cyclepack command on a folder of graphs, checks each answer, and compares with a peer.

    python3 benches/compare/score.py target/release/cyclepack GRAPHS --vs colgen > rows.jsonl

One JSON line a graph goes to standard output and the totals to standard error. Times are
whole-process. Exits with 1 if a packing is invalid or an answer contradicts the peer's.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import asdict, dataclass
from pathlib import Path

from edges import read_edges, read_text
from problem import PEERS, Problem


@dataclass
class Answer:
    count: int
    upper_bound: int
    seconds: float

    @property
    def proved(self) -> bool:
        return self.count == self.upper_bound


@dataclass
class Row:
    graph: str
    own: Answer
    peer: Answer | None
    fault: str | None


def run(args: argparse.Namespace, path: Path) -> Row:
    problem = Problem.of(args)
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, path.name.removesuffix(".xz"))
        plain.write_text(read_text(path))
        limits = ["--threads", str(args.threads), "--time-limit", str(args.seconds), *problem.flags()]
        began = time.perf_counter()
        output = subprocess.run([args.binary, "solve", plain, "--json", *limits], capture_output=True, check=True)
        seconds = time.perf_counter() - began
    answer = json.loads(output.stdout)
    own, peer = Answer(len(answer["cycles"]), answer["upper_bound"], seconds), None
    if args.vs:
        script, limit = Path(__file__).with_name("peers.py"), str(args.peer_seconds or args.seconds)
        command = [sys.executable, str(script), args.vs, str(path), limit, *problem.flags()]
        peer = Answer(**json.loads(subprocess.check_output(command)))
    answers = [own, peer or own]
    contradiction = max(one.count for one in answers) > min(one.upper_bound for one in answers)
    fault = "a count is above a bound" if contradiction else problem.fault(answer["cycles"], read_edges(path))
    return Row(path.name, own, peer, fault)


def totals(rows: list[Row], limit: float) -> dict[str, float]:
    gaps = [100 * (1 - row.own.count / row.own.upper_bound) if row.own.upper_bound else 0 for row in rows]
    result: dict[str, float] = {
        "graphs": len(rows),
        "wrong": sum(row.fault is not None for row in rows),
        "proved": sum(row.own.proved for row in rows),
        "longest_seconds": round(max(row.own.seconds for row in rows), 3),
        "median_gap_percent": round(statistics.median(gaps), 2),
    }
    if pairs := [(row.own, row.peer) for row in rows if row.peer]:
        result["peer_proved"] = sum(peer.proved for _, peer in pairs)
        result["below_peer"] = sum(own.count < peer.count for own, peer in pairs)
        # A graph that only the peer proves counts at the limit, so giving up cannot help.
        timed = [(own, peer) for own, peer in pairs if peer.proved and peer.seconds >= 0.1]
        if ratios := [peer.seconds / (own.seconds if own.proved else max(own.seconds, limit)) for own, peer in timed]:
            result |= {"speedup": round(statistics.geometric_mean(ratios), 1), "speedup_over": len(ratios)}
    return result


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("graphs", nargs="+", type=Path, help="PACE .graph, .gr or .dfvs files, also .xz, or folders")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--vs", choices=PEERS)
    parser.add_argument("--peer-seconds", type=float, help="the peer's time limit, if not the same")
    Problem.add_flags(parser)
    args = parser.parse_args()
    rows = []
    for path in (file for given in args.graphs for file in (sorted(given.iterdir()) if given.is_dir() else [given])):
        rows.append(run(args, path))
        print(json.dumps(asdict(rows[-1])), flush=True)
    if not rows:
        parser.error("the folders hold no graphs")
    print(json.dumps(totals(rows, args.seconds)), file=sys.stderr)
    return int(any(row.fault for row in rows))


if __name__ == "__main__":
    sys.exit(main())
