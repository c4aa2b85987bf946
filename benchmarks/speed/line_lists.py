"""Time and peak memory of reading a large line list, against a bare script that does the same.

Run ``python -m benchmarks.speed.line_lists``. The script knows the columns and the spelling of
the dates, checks nothing, and builds a networkx graph. Each reading is a process of its own. The
exit status is 1 if time or memory grows much faster than the rows.
"""

import argparse
import csv
import json
import random
import subprocess
import sys
import tempfile
import time
from datetime import date, datetime, timedelta
from pathlib import Path

from benchmarks.speed.loading import MOST_GROWTH, peak_megabytes

HEADER = "case_id,age,sex,district,date_onset,date_reported,infected_by,outcome"


def write_sample(path, rows):
    """Shuffled rows with day-first dates. A tenth are undated, and a third name no infector."""
    rng = random.Random(0)
    days = [f"{date(2023, 1, 1) + timedelta(day):%d/%m/%Y}" for day in range(400)]
    with path.open("w") as file:
        print(HEADER, file=file)
        for case in rng.sample(range(rows), rows):
            day = 365 * case // rows
            infector = f"C{rng.randrange(max(0, case - rows // 50), max(1, case)):07}"
            cells = (
                f"C{case:07}",
                rng.randrange(90),
                rng.choice("FM"),
                f"District {rng.randrange(200)}",
                days[day] if rng.random() < 0.9 else "unknown",
                days[day + rng.randrange(10)],
                infector if case and rng.random() < 2 / 3 else rng.choice(["", "Unknown"]),
                rng.choice(["recovered", "died", ""]),
            )
            print(*cells, sep=",", file=file)


def by_script(path):
    import networkx as nx

    graph, onsets = nx.Graph(), {}
    with Path(path).open(newline="") as file:
        for row in csv.DictReader(file):
            graph.add_node(case := row["case_id"])
            if row["infected_by"] not in ("", "Unknown"):
                graph.add_edge(row["infected_by"], case)
            if row["date_onset"] != "unknown":
                onsets[case] = datetime.strptime(row["date_onset"], "%d/%m/%Y").date()
    return len(graph), graph.number_of_edges(), len(onsets)


def by_headwater(path):
    from headwater import read_observations

    seen = read_observations(path)
    return len(seen.infected), seen.network.n_edges, len(seen.onsets)


READERS = {"headwater": by_headwater, "script": by_script}


def measure(reader, path):
    """CPU seconds with imports, peak megabytes, and the counts of what was read."""
    command = [sys.executable, "-m", "benchmarks.speed.line_lists", "--child", reader, str(path)]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.child:
        started = time.process_time()
        counts = READERS[arguments.child[0]](arguments.child[1])
        print(json.dumps([time.process_time() - started, peak_megabytes(), counts]))
        return 0

    print("| rows | file MB | Headwater s | MB | bare script s | MB |")
    print("| ---: | ---: | ---: | ---: | ---: | ---: |")
    results = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "cases.csv"
        for rows in (arguments.rows // 10, arguments.rows):
            write_sample(path, rows)
            if not results:
                measure("headwater", path)  # fills the cache of compiled code
            ours, peer = (measure(reader, path) for reader in READERS)
            if ours[2] != peer[2]:
                raise SystemExit(f"The readers disagree: {ours} and {peer}")
            results.append(ours)
            print(
                f"| {rows:,} | {path.stat().st_size / 1e6:.0f} | {ours[0]:.1f} | {ours[1]:,.0f} | "
                f"{peer[0]:.1f} | {peer[1]:,.0f} |",
                flush=True,
            )
    slower, larger = (results[1][at] / results[0][at] for at in (0, 1))
    print(f"\nTen times the rows take {slower:.1f} times the time and {larger:.1f} the memory.")
    return int(max(slower, larger) > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
