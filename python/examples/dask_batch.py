"""A batch of graphs on a Dask cluster, which is the way to go past one machine.

Graphs and results pickle, so `cyclepack.solve` is mapped like any function. With no address, this starts two
worker processes on this machine. Each worker of another cluster needs cyclepack installed.

    python dask_batch.py [SCHEDULER_ADDRESS]
"""

import sys
from contextlib import ExitStack

import networkx as nx
from distributed import Client, LocalCluster

import cyclepack


def main() -> None:
    graphs = {f"K{n}": nx.complete_graph(n) for n in range(3, 31, 3)}
    graphs |= {f"{n}x{n} grid": nx.grid_2d_graph(n, n) for n in range(2, 12)}

    with ExitStack() as stack:
        cluster = sys.argv[1] if len(sys.argv) > 1 else stack.enter_context(local_cluster())
        client = stack.enter_context(Client(cluster))
        # A cyclepack.Graph leaves the attributes of nodes and edges behind, so it is less to send.
        futures = client.map(cyclepack.solve, [cyclepack.Graph(graph) for graph in graphs.values()], time_limit=60)
        results: list[cyclepack.Result] = client.gather(futures)

    for (name, graph), result in zip(graphs.items(), results, strict=True):
        cyclepack.verify(graph, result)
        print(f"{name}: {result.count} cycles, {result.outcome}")


def local_cluster() -> LocalCluster:
    # Even with no dashboard the scheduler serves its health page, by default on a fixed port.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", scheduler_kwargs=scheduler)


if __name__ == "__main__":
    main()
