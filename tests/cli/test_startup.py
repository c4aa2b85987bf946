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


RANK = "import headwater as hw; print(hw.locate([(1, 2), (2, 3)], None, 'degree').top(1))"


def test_the_first_run_says_it_compiles_and_compiles_only_what_it_uses(tmp_path):
    first, second = (python(RANK, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2))
    assert first.stderr.count("Compiling") == 1 and second.stderr == ""
    assert {path.name.split(".")[0] for path in tmp_path.rglob("*.nbi")} == {"_ranking"}


def test_runs_where_no_cache_can_be_written():
    # Permissions do not bind root, so fail the test that Numba makes of each folder.
    code = """
from numba.core.caching import _CacheLocator
def read_only(self):
    raise PermissionError
_CacheLocator.ensure_cache_path = read_only
"""
    done = python(code + RANK)
    assert done.stdout == "[2]\n" and "Compiling" in done.stderr


def test_a_cached_kernel_follows_edits_to_a_helper_in_another_file(tmp_path):
    (tmp_path / "caller.py").write_text(
        "from headwater._core.jit import kernel\nfrom helper import value\n"
        "@kernel\ndef ask():\n    return value()\n"
    )
    for number in (1, 22):
        (tmp_path / "helper.py").write_text(
            f"from headwater._core.jit import inline\n@inline\ndef value():\n    return {number}\n"
        )
        done = python("import caller; print(caller.ask())", PYTHONPATH=str(tmp_path))
        assert done.stdout == f"{number}\n"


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
