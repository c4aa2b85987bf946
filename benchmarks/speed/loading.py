"""Time and peak memory of reading a large CSV, against ``networkx.read_edgelist``.

Run ``python -m benchmarks.speed.loading``. Each reading is a process of its own, so that its
peak memory is its own. The exit status is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

EDGES_PER_NODE = 5
LEAST_SPEEDUP = 10
MOST_MB = 1000
MOST_GROWTH = 15  # for ten times the edges: linear, with room for a sort and for cache misses
NAMES = {"numbers": "{}", "text": "person-{}@example.org"}


class Result(NamedTuple):
    seconds: float
    megabytes: float
    nodes: int
    edges: int


def write_sample(path: Path, edges: int, pattern: str) -> None:
    """Random pairs in random order, which is the worst case for the cache."""
    import numpy as np

    rng, n = np.random.default_rng(0), edges // EDGES_PER_NODE
    with path.open("w") as file:
        for done in range(0, edges, 100_000):
            first = rng.integers(n, size=min(100_000, edges - done))
            second = (first + rng.integers(1, n, size=len(first))) % n
            line = f"{pattern},{pattern}\n".format
            file.writelines(map(line, first.tolist(), second.tolist()))


def peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # unlike ru_maxrss, this does not include the parent's peak
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def read_here(reader: str, path: str) -> Result:
    """Imports that every reading needs are not timed; loading compiled code and Polars is."""
    if reader == "networkx":
        import networkx as nx

        started = time.perf_counter()
        graph = nx.read_edgelist(path, delimiter=",")
        seconds = time.perf_counter() - started
        return Result(seconds, peak_megabytes(), len(graph), graph.number_of_edges())
    from headwater import read_network

    started = time.perf_counter()
    network = read_network(path)
    seconds = time.perf_counter() - started
    return Result(seconds, peak_megabytes(), network.n_nodes, network.n_edges)


def measure(reader: str, path: Path, repeats: int) -> Result:
    command = [sys.executable, "-m", "benchmarks.speed.loading", "--child", reader, str(path)]
    runs = (subprocess.run(command, capture_output=True, check=True) for _ in range(repeats))
    return min(Result(*json.loads(run.stdout)) for run in runs)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=5_000_000)
    parser.add_argument("--repeats", type=int, default=2, help="the fastest run of each counts")
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.child:
        print(json.dumps(read_here(*arguments.child)), flush=True)
        return 0

    print("| names | edges | Headwater s | MB | networkx s | MB | times as fast |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    verdicts = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.csv"
        for kind, pattern in NAMES.items():
            results = []
            for edges in (arguments.edges // 10, arguments.edges):
                write_sample(path, edges, pattern)
                measure("headwater", path, 1)  # compiles, and warms the file cache
                ours, peer = (
                    measure(x, path, arguments.repeats) for x in ("headwater", "networkx")
                )
                if ours[2:] != peer[2:]:
                    raise SystemExit(f"The readers disagree: {ours} and {peer}")
                speedup = peer.seconds / ours.seconds
                results.append(ours)
                print(
                    f"| {kind} | {edges:,} | {ours.seconds:.2f} | {ours.megabytes:,.0f} | "
                    f"{peer.seconds:.1f} | {peer.megabytes:,.0f} | {speedup:.1f} |",
                    flush=True,
                )
            small, large = results
            slower, larger = large.seconds / small.seconds, large.megabytes / small.megabytes
            met = speedup >= LEAST_SPEEDUP and large.megabytes < MOST_MB
            verdicts.append((kind, slower, larger, met and max(slower, larger) <= MOST_GROWTH))
    print()
    for kind, slower, larger, met in verdicts:
        print(
            f"With {kind} for names, ten times the edges take {slower:.1f} times the time and "
            f"{larger:.1f} times the memory. Targets {'met' if met else 'MISSED'}."
        )
    return 0 if all(met for *_, met in verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
