"""Real processes: local workers, a killed run, and a Dask cluster on loopback."""

import contextlib
import importlib
import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import psutil
import pytest

import headwater as hw
from headwater.detection import DETECTORS
from headwater.study.design._design import design
from headwater.study.design._plugins import packed
from headwater.study.design._spec import load
from headwater.study.engine import _executors
from headwater.study.engine._pool import with_portable_errors, worker_pool
from headwater.study.engine._units import run_packed
from tests.study.small import SMALL, contents, shards, units_run

# With HOLD set, the detector marks its process there and stalls on the network "held".
PLUGIN = """
import os, pathlib, time
import headwater as hw
from study_neighbour import weight

def mine(network, infected):
    print("a stray print")
    if "HOLD" in os.environ and "held" in network:
        pathlib.Path(os.environ["HOLD"], str(os.getpid())).touch()
        time.sleep(300)
    return {node: weight(network, node) for node in infected}

def cut(network, infected, source, budget):
    yield hw.Step(removed=[(source, network.neighbors(source)[0])])
"""
SCRIPT = """
import sys, headwater as hw
hw.run_study(sys.argv[1], sys.argv[2], workers=2)
"""
SPEC = """
networks = 3
evaders = 2
nodes = 120
network = ["ba", "ws", "held.csv"]
methods = ["degree", "plugin.py:mine"]
strategies = ["remove-random", "plugin.py:cut"]
"""


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.05)
    return result


@contextlib.contextmanager
def started(*arguments, cwd, **variables):
    options = {"cwd": cwd, "env": os.environ | variables, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def project(tmp_path, monkeypatch):
    folder = tmp_path / "project"
    (folder / "marks").mkdir(parents=True)
    for name, text in (("plugin.py", PLUGIN), ("script.py", SCRIPT), ("spec.toml", SPEC)):
        (folder / name).write_text(text)
    (folder / "study_neighbour.py").write_text("def weight(net, node): return net.degree(node)")
    monkeypatch.delitem(sys.modules, "study_neighbour", raising=False)
    hw.write_network([*nx.karate_club_graph().edges, (0, "held")], folder / "held.csv")
    return folder


def test_a_killed_run_resumes_and_matches_one_worker(project, tmp_path):
    """The script has no __main__ guard, and its functions print."""
    spec, out, marks = project / "spec.toml", tmp_path / "out", project / "marks"
    with started("script.py", spec, out, cwd=project, HOLD=str(marks)) as script:
        wait_for(lambda: len(list(marks.iterdir())) == 2 and len(shards(out)) == 4)
        workers = [psutil.Process(int(mark.name)) for mark in marks.iterdir()]
        with pytest.raises(hw.InputError, match="Another process is running"):
            hw.run_study(spec, out)
        assert hw.open_study(out).summary["cases"].unique().to_list() == [4]
        script.kill()

    def gone(process):
        with contextlib.suppress(psutil.NoSuchProcess):
            return process.status() == psutil.STATUS_ZOMBIE
        return True

    wait_for(lambda: all(map(gone, workers)), 30)
    assert units_run(hw.run_study(spec, out, workers=1))[-1] == 5
    assert contents(out) == contents(hw.run_study(spec, tmp_path / "one", workers=1).folder)


@pytest.mark.skipif(sys.platform == "win32", reason="it signals a process group")
def test_ctrl_c_while_workers_start_is_quiet_and_leaves_none(tmp_path):
    command = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    command += "from headwater.cli._app import main; main()"
    words = (
        "study",
        "run",
        "standard",
        "--set",
        "methods=degree",
        "--workers",
        "2",
        "--out",
        tmp_path,
    )
    with subprocess.Popen(
        [sys.executable, "-c", command, *words], stderr=subprocess.PIPE, text=True, process_group=0
    ) as study:

        def workers():
            found = [c for c in psutil.Process(study.pid).children() if "Loky" in str(c.cmdline())]
            return found if len(found) == 2 else None

        try:
            both = wait_for(workers)
        finally:
            os.killpg(study.pid, signal.SIGINT)
        assert "Traceback" not in study.communicate(timeout=60)[1]
    assert study.returncode == 130
    assert not any(worker.is_running() for worker in both)


def test_a_workers_error_or_death_reaches_the_caller():
    class PickyError(Exception):
        def __init__(self, first, second):
            super().__init__(first + second)

    def fail():
        raise PickyError("no", "thing")

    with pytest.raises(ChildProcessError, match="Finished work is kept") as ended:  # noqa: SIM117
        with worker_pool(1) as pool:
            with pytest.raises(ValueError, match="invalid literal") as caught:
                pool.submit(with_portable_errors, int, "x").result()
            assert "Traceback" in str(caught.value.__cause__)
            with pytest.raises(RuntimeError, match="PickyError: nothing"):
                pool.submit(with_portable_errors, fail).result()
            assert pool.submit(os.getpid).result() != os.getpid()
            pool.submit(os._exit, 3).result()
    assert "EXIT(3)" in str(ended.value.__cause__)


def test_a_function_that_cannot_travel_runs_here(tmp_path, caplog):
    lock = threading.Lock()

    def guarded(network, infected):
        with lock:
            return dict.fromkeys(infected, 1)

    assert hw.run_study(SMALL, tmp_path, methods=[guarded], networks=1, workers=2).complete
    assert "Using one core" in caplog.text


def test_a_worker_of_another_version_is_refused():
    with pytest.raises(hw.InputError, match="same version"):
        run_packed("0.0.0", b"", 0)


def test_a_worker_of_another_revision_is_refused(monkeypatch):
    cell = packed(design(load(SMALL, {})).cells[0])
    monkeypatch.setitem(DETECTORS, "degree", DETECTORS["degree"]._replace(revision=7))
    with pytest.raises(hw.InputError, match="same version"):
        run_packed(hw.__version__, cell, 0)


def test_a_cluster_survives_a_killed_worker_and_needs_no_shared_disk(
    project, tmp_path, monkeypatch
):
    pytest.importorskip("distributed")
    monkeypatch.syspath_prepend(project)
    plugin = importlib.import_module("plugin")
    settings = {
        "network": ["ba", {"name": "held", "graph": hw.read_network(project / "held.csv")}],
        "methods": ["degree", plugin.mine, lambda network, infected: dict.fromkeys(infected, 0)],
        "strategies": ["remove-random", plugin.cut],
    }
    for name in ("plugin.py", "study_neighbour.py", "held.csv"):
        (project / name).unlink()

    out, marks, contact = tmp_path / "out", project / "marks", tmp_path / "scheduler.json"
    local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    scheduler = ("-m", "distributed.cli.dask_scheduler", *local, "--port", "0")
    with ThreadPoolExecutor(1) as thread, contextlib.ExitStack() as stack:
        stack.enter_context(started(*scheduler, "--scheduler-file", contact, cwd=tmp_path))
        wait_for(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        worker = ("-m", "distributed.cli.dask_worker", address, *local, "--no-nanny")
        worker += ("--nthreads", "1", "--local-directory", tmp_path / "scratch")
        doomed = stack.enter_context(started(*worker, cwd=tmp_path, HOLD=str(marks)))
        study = thread.submit(hw.run_study, SMALL, out, scheduler=address, **settings)
        wait_for(lambda: any(marks.iterdir()) or study.done())
        stack.enter_context(started(*worker, cwd=tmp_path))
        wait_for(lambda: len(shards(out)) >= 2 or study.done())
        assert not study.done(), study.result()
        doomed.kill()
        assert study.result(180).complete
    alone = hw.run_study(SMALL, tmp_path / "one", workers=1, **settings)
    assert contents(out) == contents(alone.folder)


def test_a_scheduler_that_does_not_answer_is_named(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(_executors, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(hw.InputError, match=f"Cannot reach a Dask scheduler at {address}"):
            hw.run_study(SMALL, tmp_path, scheduler=address)
