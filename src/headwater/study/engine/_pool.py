"""Worker processes on this machine.

multiprocessing would run the user's script again in each worker, and forking after Numba or
Polars has started threads is unsafe. These are fresh interpreters that take calls on a pipe.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "POLARS_MAX_THREADS")
_START = "import sys; sys.path[:] = sys.argv[1:]; "
_START += "from headwater.study.engine._pool import serve; serve()"


class Pool:
    """Runs calls in `size` processes, which end with it or with this process."""

    def __init__(self, size: int) -> None:
        command = [sys.executable, "-c", _START, *map(str, sys.path)]
        environment = os.environ | dict.fromkeys(_ONE_THREAD, "1")
        self._threads = ThreadPoolExecutor(size)
        self._idle: queue.SimpleQueue[subprocess.Popen[bytes]] = queue.SimpleQueue()
        self._processes = [
            subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
            )
            for _ in range(size)
        ]
        for process in self._processes:
            self._idle.put(process)

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        return self._threads.submit(self._call, pickle.dumps((function, arguments)))

    def _call(self, request: bytes) -> Any:
        process = self._idle.get()
        assert process.stdin
        assert process.stdout
        try:
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            failed, answer = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            process.kill()
            raise ChildProcessError(
                f"A worker process ended with status {process.wait()}, perhaps for lack of memory. "
                "Finished work is kept: run the command again, with fewer workers if it recurs."
            ) from None
        finally:
            self._idle.put(process)
        if failed:
            raise answer
        return answer

    def close(self) -> None:
        for process in self._processes:
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes:
            with contextlib.suppress(OSError), process:
                pass


def serve() -> None:
    """A worker's life. What a user's function prints goes to standard error."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)  # the study has ended, however that came about

    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            function, arguments = pickle.loads(requests.get())
            answer = pickle.dumps((False, function(*arguments)))
        except BaseException as error:
            answer = pickle.dumps((True, _portable(error)))
        answers.write(answer)
        answers.flush()


def _portable(error: BaseException) -> BaseException:
    trace = "".join(traceback.format_exception(error))
    try:
        error = pickle.loads(pickle.dumps(error))
    except Exception:
        error = RuntimeError(f"{type(error).__name__}: {error}")
    error.add_note(f"In a worker process:\n{trace}")
    return error
