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
import psutil

import headwater as hw

WORKERS = 2
_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
_METHODS = [{"method": "robust", "model": False}, "lpsi", "short-fat-tree", "rumor"]
STUDIES = {
    # With dates and without, so both of robust's engines run. earliest is added to the dated.
    "field-outbreaks": {"networks": 2, "evaders": 2, "network": ["ba", "ws"], "methods": _METHODS},
    "standard": {"networks": 5},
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


def cpu_seconds(process):
    return sum(process.cpu_times()[:2])


def compare(name, folder, address, scheduler):
    """The cluster's cost includes connecting and summing up, so a long study pays less a unit."""
    options = STUDIES[name]
    hw.run_study(name, folder / "warm", workers=1, **options | {"networks": 1, "evaders": 1})
    local = hw.run_study(name, folder / "local", workers=1, **options)
    before = cpu_seconds(scheduler), time.process_time()
    remote = hw.run_study(name, folder / "remote", scheduler=address, **options)
    spent = cpu_seconds(scheduler) - before[0], time.process_time() - before[1]
    assert remote.ranks().collect().equals(local.ranks().collect())
    assert remote.summary.equals(local.summary)
    (run,) = local.manifest["runs"]
    costs = " | ".join(f"{1000 * s / run['units']:,.0f} ms" for s in (run["cpu_seconds"], *spent))
    print(f"| `{name}` | {run['units']} | {costs} | {run['cpu_seconds'] / max(spent):.0f} |")


def main():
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
        for name in STUDIES:
            compare(name, folder / name, address, scheduler)


if __name__ == "__main__":
    main()
