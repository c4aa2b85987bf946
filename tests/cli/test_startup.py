"""What only a fresh process shows."""

import os
import signal
import subprocess
import sys

import pytest


def python(code, *arguments, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)],
        capture_output=True,
        text=True,
        env=os.environ | environment,
    )
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("command", [[], ["locate"], ["study", "run"]], ids=str)
def test_help_imports_nothing_heavy(command):
    code = """
import atexit, sys
from headwater.cli._app import main
heavy = {"numba", "matplotlib", "numpy", "polars", "networkx"}
atexit.register(lambda: print("loaded:", sorted(heavy & set(sys.modules))))
main()
"""
    printed = python(code, *command, "--help").stdout
    assert "Usage: headwater" in printed and "loaded: []" in printed


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_stops_a_job_that_would_take_minutes():
    code = """
import contextlib, signal, headwater as hw
from headwater._core.parallel import showing_progress
signal.signal(signal.SIGINT, signal.default_int_handler)
edges = [(v, (v * step + 1) % 150_000) for v in range(150_000) for step in (2, 3)]
with showing_progress(lambda *job: contextlib.nullcontext(lambda done: print(flush=True))):
    hw.locate(edges, None, "betweenness")
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", code], **pipes) as job:
        try:
            assert job.stdout.readline()
            job.send_signal(signal.SIGINT)
            assert "KeyboardInterrupt" in job.communicate(timeout=60)[1]
        finally:
            job.kill()
