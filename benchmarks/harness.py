"""Timing, test networks and the table that each benchmark prints."""

import compileall
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx

import headwater as hw

# One run must be enough to warm a job, however small.
os.environ.setdefault("HEADWATER_COMPILE", "always")

DATA = Path(os.environ.get("HEADWATER_DATA", "data"))
RELEASE = "6b370dc"  # version 0.1
_REAL = {
    "PGP": ("PGPgiantcompo.graph", 10_680, 2),
    "Gnutella": ("p2p-Gnutella08.txt.gz", 6_299, 3),
    "Facebook": ("facebook_combined.txt.gz", 4_039, 22),
}


def networks(*names):
    """The largest component of each real network, or a labelled stand-in if its file is absent."""
    for name in names or _REAL:
        file, nodes, links = _REAL[name]
        path = DATA / "networks" / file
        if path.exists():
            network = hw.read_network(path)
            yield name, network.subgraph(network.components()[0])
        else:
            print(f"No {path}: using a random network of its size.", file=sys.stderr)
            yield f"stand-in for {name}", hw.Network(nx.barabasi_albert_graph(nodes, links, seed=0))


def installed(folder, commit=None):
    """An environment that runs a copy of this tree, or of `commit`, as if freshly installed.

    Its Python is byte-compiled, and none of its kernels is. None if Git lacks the commit.
    """
    root, folder = Path(__file__).parents[1], Path(folder, commit or "current")
    if commit:
        archive = subprocess.run(["git", "archive", commit, "src"], cwd=root, capture_output=True)
        if archive.returncode:
            print(f"This clone lacks commit {commit}: not compared with it.", file=sys.stderr)
            return None
        folder.mkdir()
        subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
    else:
        shutil.copytree(root / "src", folder / "src", ignore=shutil.ignore_patterns("__pycache__"))
    compileall.compile_dir(folder, quiet=1)
    kept = {
        k: v for k, v in os.environ.items() if k not in ("HEADWATER_COMPILE", "NUMBA_CACHE_DIR")
    }
    return kept | {"PYTHONPATH": str(folder / "src")}


def python(environment, code, *arguments):
    """What `code` prints in a fresh interpreter."""
    command = [sys.executable, "-c", code, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return done.stdout


def timed(job, *, repeats=5, seconds=2.0, clock=time.process_time):
    """The best time of up to `repeats` runs, stopping after `seconds`, and the job's result."""
    times = []
    while len(times) < repeats and sum(times) < seconds:
        start = clock()
        result = job()
        times.append(clock() - start)
    return min(times), result


def warmed(job, **options):
    """`timed`, after one run that compiles or loads the kernels."""
    job()
    return timed(job, **options)


def header():
    print("| job | Headwater | compared with | ratio |\n| --- | --- | --- | --- |")


def row(job, ours, peer, theirs, *, ceiling=False):
    """Print one comparison: how many times as fast we are, or with `ceiling` how much slower."""
    ratio = f"{ours / theirs:.2g}x the time" if ceiling else f"{theirs / ours:.1f}x as fast"
    print(f"| {job} | {_span(ours)} | {peer}: {_span(theirs)} | {ratio} |", flush=True)


def _span(seconds):
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"
