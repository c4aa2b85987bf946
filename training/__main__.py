"""Remake the shipped weights: ``python -m training``. It needs the ``training`` extra."""

from __future__ import annotations

import argparse
import os
import pickle
import time
import warnings
from pathlib import Path

# One process a core, each with one thread, so that the result does not depend on the cores.
os.environ |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
# Otherwise glibc hands each batch's memory back to the system, which costs much of the time.
os.environ |= {"MALLOC_TRIM_THRESHOLD_": "1000000000", "MALLOC_MMAP_THRESHOLD_": "1000000000"}

import numpy as np
from loky import get_reusable_executor

from headwater.detection.learned import WEIGHTS
from training.examples import shard

# The shards of examples, and the passes over them, for each network.
PLAN = {"undated": (360, 9), "dated": (200, 7)}


def simulate(kind: str, number: int, work: Path) -> None:
    file = work / f"{kind}-{number:04}.pkl"
    if not file.exists():
        partial = file.with_suffix(".part")
        partial.write_bytes(pickle.dumps(shard(number, dated=kind == "dated")))
        partial.rename(file)


def train(kind: str, shards: int, epochs: int, work: Path, out: Path) -> None:
    from training.fit import fit

    files = (work / f"{kind}-{number:04}.pkl" for number in range(shards))
    weights = fit([each for file in files for each in pickle.loads(file.read_bytes())], epochs)
    np.savez_compressed(
        out / f"{kind}.npz", **{x: y.astype(np.float32) for x, y in weights.items()}
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--work",
        type=Path,
        default=Path("build/training"),
        help="where examples are kept, so that a stopped run goes on; "
        "empty it after a change to the family or the features",
    )
    parser.add_argument("--out", type=Path, default=WEIGHTS, help="where the weights go")
    parser.add_argument("--share", type=float, default=1, help="of the examples, for a trial")
    parser.add_argument("--only", choices=list(PLAN), help="remake one of the two networks")
    options, started = parser.parse_args(), time.monotonic()
    plan = {
        kind: (max(round(shards * options.share), 1), epochs)
        for kind, (shards, epochs) in PLAN.items()
        if options.only in (None, kind)
    }
    for folder in (options.work, options.out):
        folder.mkdir(parents=True, exist_ok=True)
    warnings.filterwarnings("ignore", "A worker was restarted")  # as is right after a fit
    pool, fits = get_reusable_executor(), []
    for kind, (count, epochs) in plan.items():  # one trains while the next is simulated
        jobs = [pool.submit(simulate, kind, k, options.work) for k in range(count)]
        for done, job in enumerate(jobs, 1):
            job.result()
            print(f"{done} of {count} {kind} shards simulated", end="\r", flush=True)
        fits.append(pool.submit(train, kind, count, epochs, options.work, options.out))
    for job in fits:
        job.result()
    print(f"Wrote the weights to {options.out} in {(time.monotonic() - started) / 60:.0f} minutes.")


if __name__ == "__main__":
    main()
