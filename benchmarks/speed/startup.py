"""A whole `headwater locate` process: the first beside version 0.1's, later ones beside imports."""

import tempfile
import time
from functools import partial

from benchmarks.harness import DATA, RELEASE, header, installed, python, row, timed

COMMAND = "from headwater.cli._app import main; main()"


def seconds(environment, *arguments, repeats=7):
    run = partial(python, environment, *arguments)
    return timed(run, repeats=repeats, seconds=6, clock=time.perf_counter)[0]


def main():
    name, files = "MERS", [DATA / "cascades/mers" / f for f in ("network.csv", "infected.csv")]
    if not files[0].exists():
        name, files = "the example", ["examples/contacts.csv", "examples/cases.csv"]
    locate = (COMMAND, "locate", *files)
    with tempfile.TemporaryDirectory() as folder:
        current, released = installed(folder), installed(folder, RELEASE)
        imports = seconds(current, "import numpy, numba, polars")
        peer = "importing NumPy, Numba, Polars"
        title, first = f"first `locate` on {name}", seconds(current, *locate, repeats=1)
        if released:
            row(title, first, "version 0.1", seconds(released, *locate, repeats=1))
        else:
            row(title, first, peer, imports, ceiling=True)
        row(f"later `locate` on {name}", seconds(current, *locate), peer, imports, ceiling=True)
        row("`--help`", seconds(current, COMMAND, "--help"), peer, imports, ceiling=True)


if __name__ == "__main__":
    header()
    main()
