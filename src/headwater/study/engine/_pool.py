"""Worker processes on this machine.

loky starts fresh interpreters. Unlike multiprocessing it neither runs the user's script again nor
forks, which is unsafe once Numba or Polars has started threads.
"""

from __future__ import annotations

import contextlib
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from multiprocessing import resource_tracker
from typing import Any

import loky
from loky.process_executor import TerminatedWorkerError

_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "POLARS_MAX_THREADS")
# loky takes growth for a leak, and warns. A worker grows whenever a later cell has larger networks.
_ENVIRONMENT = dict.fromkeys(_ONE_THREAD, "1") | {"LOKY_MAX_MEMORY_LEAK_SIZE": "1e15"}


@contextlib.contextmanager
def worker_pool(size: int) -> Iterator[Executor]:
    """`size` processes, which end with the block or with this process, however it ends."""
    theirs, ours = multiprocessing.Pipe(duplex=False)
    pool = loky.ProcessPoolExecutor(
        size, initializer=_prepare, initargs=(theirs,), env=_ENVIRONMENT
    )
    with ours, theirs:
        try:
            with _holding_back_ctrl_c():
                pool.submit(int)  # the first call starts them all
            yield pool
        except TerminatedWorkerError as error:
            raise ChildProcessError(
                "A worker process ended, perhaps for lack of memory. Finished work is kept: run "
                "the command again, with fewer workers if it recurs."
            ) from error
        finally:
            pool.shutdown(kill_workers=True)


@contextlib.contextmanager
def _holding_back_ctrl_c() -> Iterator[None]:
    """Processes started in the block inherit this, and so print no traceback before `_prepare`."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # loky starts it otherwise, and that unblocks the signal
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _prepare(parent: Any) -> None:
    """Leave Ctrl-C to the `parent`, and send what a user's function prints to standard error."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)
    sys.stdout = sys.stderr

    def end_with_parent() -> None:
        try:
            parent.recv()
        finally:
            os._exit(0)

    threading.Thread(target=end_with_parent, daemon=True).start()


def with_portable_errors(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call `function`. An error that pickle cannot rebuild would break the pool, so recast it."""
    try:
        return function(*arguments)
    except Exception as error:
        try:
            pickle.loads(pickle.dumps(error))
        except Exception:
            raise RuntimeError(f"{type(error).__name__}: {error}") from error
        raise
