"""Times proofs on a local Dask cluster, and estimates larger clusters by replaying measured jobs.

    python3 benches/compare/cluster.py GRAPH... --workers 1 2 --replay 16 256

A replay runs the plan of `cyclepack.distributed` on a simulated clock. Each job that the plan starts is really run,
here and alone, and then takes that long on its simulated worker. It leaves out the network and the scheduler, but for
a fixed delay for each job, so it is an estimate.
"""

import argparse
import json
import math
import time
from pathlib import Path
from typing import Any

from distributed import Client, LocalCluster

import cyclepack
import cyclepack.distributed
from cyclepack._plan import HEAD_START, Job, Plan, work

# Seconds that a job is taken to spend on its way.
DELAY = 0.02


def measured(graph: cyclepack.Graph, workers: int, caps: dict[str, Any]) -> dict[str, float]:
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    local = LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", scheduler_kwargs=scheduler)
    with local as cluster, Client(cluster) as client:
        result = cyclepack.distributed.solve(graph, client, **caps)
    cyclepack.verify(graph, result, **caps)
    return {"seconds": round(result.seconds, 1), "value": float(result.value), "jobs": result.counters["jobs"]}


def run(division: cyclepack.Division, job: Job) -> tuple[float, cyclepack.Fork | cyclepack.Result]:
    graph, began = division.graph(job.piece), time.perf_counter()
    answer = work(job, graph, division.pieces()[job.piece].constraints, None, None)
    return time.perf_counter() - began + DELAY, answer


def replayed(graph: cyclepack.Graph, workers: int, caps: dict[str, Any]) -> dict[str, float]:
    division = cyclepack.Division(graph, **caps)
    plan, now, jobs = Plan(division, 0), 0.0, 0
    # For each job: when it starts and ends, and its answer.
    running: dict[Job, tuple[float, float, cyclepack.Fork | cyclepack.Result]] = {}
    while any(piece.is_open for piece in division.pieces()):
        pieces = division.pieces()
        running = {job: times for job, times in running.items() if plan.is_useful(job, pieces)}
        while len(running) < workers:
            ages = {job: now - start for job, (start, _, _) in running.items()}
            if (job := plan.next_job(pieces, ages, workers, math.inf)) is None:
                break
            seconds, answer = run(division, job)
            running[job], jobs = (now, now + seconds, answer), jobs + 1
        job = min(running, key=lambda job: running[job][1])
        now = min(running[job][1], now + HEAD_START / 4)
        if now == running[job][1]:
            plan.take_in(job, running.pop(job)[2])
    return {"estimated_seconds": round(now, 1), "value": float(division.result().value), "jobs": jobs}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("graphs", nargs="+", type=Path)
    parser.add_argument("--workers", nargs="*", type=int, default=[], help="sizes of real clusters on this machine")
    parser.add_argument("--replay", nargs="*", type=int, default=[], help="sizes of simulated clusters")
    parser.add_argument("--directed", action="store_true", default=None)
    parser.add_argument("--maximize")
    parser.add_argument("--max-length", type=int)
    parser.add_argument("--max-chain", type=int)
    args = parser.parse_args()
    caps = {"max_length": args.max_length, "max_chain": args.max_chain}
    for path in args.graphs:
        for method, sizes in [(measured, args.workers), (replayed, args.replay)]:
            for workers in sizes:
                graph = cyclepack.Graph(cyclepack.read(path, directed=args.directed), maximize=args.maximize)
                row = method(graph, workers, caps)
                print(json.dumps({"graph": path.name, "workers": workers, **row}), flush=True)


if __name__ == "__main__":
    main()
