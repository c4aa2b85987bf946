"""Time and peak memory of reading a log of timed contacts, and of refusing one long line.

Run ``python -m benchmarks.speed.contacts``. Each reading is a process of its own, and its time is
that process's CPU time, imports included. The exit status is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path

from benchmarks.speed.loading import peak_megabytes

MOST_SECONDS, MOST_MB = 60, 2000
LOGS = {
    "sensors: `t i j`, Unix times": ("", "{0}\t{2}\t{3}\n"),
    "messages: ISO times with a zone": ("sender,recipient,time\n", "u{2},u{3},{1:%FT%T%z}\n"),
    "calls: day first, with durations": (
        "caller,callee,start time,duration\n",
        "+45{2:08},+45{3:08},{1:%d/%m/%Y %T},{4}\n",
    ),
}


def log(rows: int, line: str) -> Iterator[str]:
    """Random contacts among 20,000 people, each at a time of its own."""
    import numpy as np

    people = np.random.default_rng(0).integers(20_000, size=(rows, 3)).tolist()
    for at, row in enumerate(people):
        seconds = 1_700_000_000 + 7 * at
        yield line.format(seconds, datetime.fromtimestamp(seconds, UTC), *row)


def read_here(reader: str, path: str) -> tuple[float, float, int]:
    """The CPU seconds, the peak megabytes, and how many timed rows were read."""
    if reader == "pandas":
        import pandas as pd

        rows = len(pd.read_csv(path, sep="\t" if path.endswith(".tsv") else ","))
    else:
        import headwater as hw

        try:
            rows = len(hw.read_observations(path).contacts.times)
        except hw.InputError as error:
            if "too long" not in str(error):
                raise
            rows = 0
    return time.process_time(), peak_megabytes(), rows


def measure(reader: str, path: Path) -> tuple[float, float, int]:
    command = [sys.executable, "-m", "benchmarks.speed.contacts", "--child", reader, str(path)]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.child:
        print(json.dumps(read_here(*arguments.child)), flush=True)
        return 0

    print("| file | CPU s | MB | times `pandas.read_csv` |\n| --- | ---: | ---: | ---: |")
    met = True
    with tempfile.TemporaryDirectory() as folder:
        for name, (header, line) in LOGS.items():
            path = Path(folder) / ("log.csv" if header else "log.tsv")
            with path.open("w") as file:
                file.write(header)
                file.writelines(log(arguments.rows, line))
            seconds, megabytes, rows = measure("headwater", path)
            met &= rows == arguments.rows and seconds < MOST_SECONDS and megabytes < MOST_MB
            ratio = seconds / measure("pandas", path)[0]
            print(f"| {name} | {seconds:.1f} | {megabytes:,.0f} | {ratio:.1f} |", flush=True)
        path.write_text("ab," * (10**8 // 3))
        seconds, megabytes, _ = measure("headwater", path)
        print(f"| one line of 100 MB, refused | {seconds:.1f} | {megabytes:,.0f} | |")
    print(f"\nTargets {'met' if met else 'MISSED'}.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
