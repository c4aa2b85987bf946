"""A whole `headwater locate` process, cold and warm, beside importing its libraries."""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from benchmarks.harness import DATA, header, row, timed


def main():
    name, files = "MERS", [DATA / "cascades/mers" / f for f in ("network.csv", "infected.csv")]
    if not files[0].exists():
        name, files = "the example", ["examples/contacts.csv", "examples/cases.csv"]
    headwater = Path(sys.executable).with_name("headwater")
    with tempfile.TemporaryDirectory() as cache:

        def seconds(*command, repeats=9):
            environment = os.environ | {"NUMBA_CACHE_DIR": cache}
            run = partial(subprocess.run, command, check=True, capture_output=True, env=environment)
            return timed(run, repeats=repeats, seconds=15, clock=time.perf_counter)[0]

        cold = seconds(headwater, "locate", *files, repeats=1)
        warm = seconds(headwater, "locate", *files)
        imports = seconds(sys.executable, "-c", "import numpy, numba, polars")
        peer = "importing NumPy, Numba, Polars"
        row(f"warm `locate` on {name}", warm, peer, imports, ceiling=True)
        print(f"| first `locate`, compiling its methods | {cold:.0f} s | | | |")
        print(f"| `--help` | {seconds(headwater, '--help') * 1000:.0f} ms | | | |")


if __name__ == "__main__":
    header()
    main()
