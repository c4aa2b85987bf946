"""Studies through a Dask scheduler and workers that are separate processes on this machine.

Checks that the results are those of a local run, and measures what a unit of work costs the two
processes that a cluster has only one of: the scheduler, and the command that runs the study.
"""

import contextlib
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import distributed
import numpy as np
import psutil

import headwater as hw

WORKERS = 2
_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
_METHODS = [{"method": "robust", "model": False}, "lpsi", "short-fat-tree", "rumor"]
STUDIES = {
    # With dates and without, so both of robust's engines run. earliest is added to the dated.
    "field-outbreaks": {"networks": 2, "evaders": 2, "network": ["ba", "ws"], "methods": _METHODS},
    "standard": {"networks": 5},
    # Many units with next to nothing in them.
    "any-evader": {"evaders": 1, "nodes": 50, "methods": "degree", "strategies": []},
}


@contextlib.contextmanager
def started(module, *arguments):
    command = [sys.executable, "-m", f"distributed.cli.{module}", *map(str, arguments), *_LOOPBACK]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            yield psutil.Process(process.pid)
        finally:
            process.kill()


def address_in(file):
    for _ in range(600):
        with contextlib.suppress(OSError, ValueError):
            return json.loads(file.read_text())["address"]
        time.sleep(0.1)
    raise TimeoutError("The scheduler did not start.")


def compare(name, folder, address, scheduler):
    """What the scheduler uses while it waits for the local run is taken off its cost.

    Costs include connecting and summing up, so a longer study pays less a unit.
    """

    def clocks():
        return np.array([time.perf_counter(), sum(scheduler.cpu_times()[:2]), time.process_time()])

    options, first = STUDIES[name], clocks()
    hw.run_study(name, folder / "warm", workers=1, **options | {"networks": 1, "evaders": 1})
    local, second = hw.run_study(name, folder / "local", workers=1, **options), clocks()
    remote = hw.run_study(name, folder / "remote", scheduler=address, **options)
    idle, busy = second - first, clocks() - second
    spent = max(busy[1] - busy[0] * idle[1] / idle[0], 0), busy[2]
    assert remote.ranks().collect().equals(local.ranks().collect())
    assert remote.summary.equals(local.summary)
    (run,) = local.manifest["runs"]
    costs = " | ".join(f"{1000 * s / run['units']:,.1f} ms" for s in (run["cpu_seconds"], *spent))
    print(f"| `{name}` | {run['units']} | {costs} | {run['cpu_seconds'] / max(spent):.2g} |")


def main(*names):
    print("| study | units | a unit's work | scheduler | command | workers kept busy |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        contact = folder / "scheduler.json"
        options = ("--port", 0, "--scheduler-file", contact)
        scheduler = stack.enter_context(started("dask_scheduler", *options))
        address = address_in(contact)
        for _ in range(WORKERS):
            stack.enter_context(started("dask_worker", address, "--nthreads", 1, "--no-nanny"))
        with distributed.Client(address) as client:
            client.wait_for_workers(WORKERS, timeout=120)
        for name in names or STUDIES:
            compare(name, folder / name, address, scheduler)


if __name__ == "__main__":
    main(*sys.argv[1:])
