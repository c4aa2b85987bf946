"""Running units here, on this machine's cores, or on a Dask cluster."""

from __future__ import annotations

import functools
import itertools
import multiprocessing
import pickle
import queue
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any, TypeAlias

import headwater
from headwater._core.errors import InputError
from headwater._core.notes import note
from headwater.study.design._cell import Cell
from headwater.study.design._design import Unit
from headwater.study.design._plugins import packed
from headwater.study.engine._pool import with_portable_errors, worker_pool
from headwater.study.engine._units import Outcome, run_packed, run_unit

Results: TypeAlias = Generator[tuple[Unit, Outcome], None, None]
_CONNECT_SECONDS = 15
_UNPACKABLE = (pickle.PicklingError, TypeError, AttributeError)


def locally(cells: Sequence[Cell], units: Iterator[Unit], workers: int) -> Results:
    """Yield each unit's outcome as it finishes. One worker means this very process."""
    pack = _packer(cells)
    if workers > 1 and (fault := _why_not_portable(cells)):
        note(f"Using one core, because a function cannot be sent to other processes: {fault}.")
        workers = 1
    if workers > 1 and multiprocessing.current_process().daemon:
        note("Using one core, because this process is itself a worker and may start no others.")
        workers = 1
    if workers == 1:
        yield from ((unit, run_unit(cells[unit.cell], unit.replicate)) for unit in units)
        return
    with worker_pool(workers) as pool:

        def submit(unit: Unit) -> Any:
            return pool.submit(with_portable_errors, run_packed, *pack(unit))

        yield from _in_flight(submit, units, lambda: workers)


def on_cluster(cells: Sequence[Cell], units: Iterator[Unit], address: str) -> Results:
    """Like `locally`. Inputs go out with each task and results come back: no shared disk."""
    try:
        import distributed
    except ImportError:
        raise InputError("A scheduler needs Dask: pip install 'dask[distributed]'.") from None
    if fault := _why_not_portable(cells):
        raise InputError(
            f"A function cannot be sent to the cluster: {fault}. "
            "Open files, locks and connections inside the function, not beside it."
        )
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot reach a Dask scheduler at {address}: {str(error) or 'no answer'}. "
            "Start one with `dask scheduler`, and give the address it prints, such as "
            "tcp://10.0.0.5:8786."
        ) from None
    pack = _packer(cells)

    def submit(unit: Unit) -> Any:
        return client.submit(run_packed, *pack(unit), pure=False)

    with client:
        if not client.nthreads():
            note(f"Waiting for a worker to join. Start one with: dask worker {address}")
        try:
            yield from _in_flight(submit, units, lambda: sum(client.nthreads().values()))
        except Exception as error:
            if not type(error).__module__.startswith(("distributed", "concurrent")):
                raise
            raise ConnectionError(
                f"The cluster failed ({error}). Finished work is kept: run the same command again."
            ) from None


def _why_not_portable(cells: Sequence[Cell]) -> str | None:
    try:
        packed([(cell.methods, cell.strategies, cell.network.model) for cell in cells])
    except _UNPACKABLE as error:
        return str(error)
    return None


def _packer(cells: Sequence[Cell]) -> Callable[[Unit], tuple[str, bytes, int]]:
    as_bytes = functools.lru_cache(maxsize=16)(lambda cell: packed(cells[cell]))
    return lambda unit: (headwater.__version__, as_bytes(unit.cell), unit.replicate)


def _in_flight(
    submit: Callable[[Unit], Any], units: Iterator[Unit], workers: Callable[[], int]
) -> Results:
    """Keep a few futures a worker under way, so that memory does not grow with the study."""
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    pending: dict[Any, Unit] = {}
    while True:
        room = 2 * max(workers(), 1) - len(pending)
        for unit in itertools.islice(units, max(room, 0)):
            future = submit(unit)
            pending[future] = unit
            future.add_done_callback(finished.put)
        if not pending:
            return
        try:
            future = finished.get(timeout=5)  # then look for workers that have joined
        except queue.Empty:
            continue
        yield pending.pop(future), future.result()
