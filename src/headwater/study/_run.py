"""The way in to studies."""

from __future__ import annotations

import contextlib
import errno
import os
import time
from collections.abc import Callable, Iterator
from typing import Any

from headwater._core.checks import whole_number
from headwater._core.errors import InputError, counted
from headwater._core.notes import MOST_NOTES, collecting_notes, note
from headwater._core.parallel import progress, thread_count
from headwater.io import write_atomically
from headwater.study.design._design import Design, Unit, design
from headwater.study.design._spec import SpecLike, load
from headwater.study.engine._executors import Results, locally, on_cluster
from headwater.study.results._study import Study
from headwater.study.results._summary import as_csv
from headwater.study.results._tables import cell_columns
from headwater.study.storage._manifest import continued, new_manifest, new_run, same_study, spec_in
from headwater.study.storage._resume import finished_units
from headwater.study.storage._shard import label_table, to_parquet
from headwater.study.storage._store import Store


def run_study(
    spec: SpecLike,
    out: str | os.PathLike[str],
    *,
    networks: int | None = None,
    seed: int | None = None,
    quick: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    recompute: bool = False,
    **settings: Any,
) -> Study:
    """Run a study into a folder, or finish the one that is there.

    Parameters
    ----------
    spec : str, path or dict
        The name of a built-in study, a TOML file, or a dict with the same keys.
    out : str or path
        The folder for the results.
    networks : int, optional
        Networks a cell, in place of the spec's. A higher number extends an earlier run.
    seed : int, optional
        In place of the spec's.
    quick : bool, default False
        Make it a small trial.
    workers : int, optional
        Processes on this machine. By default one a core.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers are used instead.
    recompute : bool, default False
        Set aside the shards whose detector, strategy or model has since been revised, and compute
        them again.
    **settings
        Any other keys of the spec. ``methods``, ``strategies`` and ``network`` may hold your own
        functions and graphs.

    Returns
    -------
    Study
        The results, which are the same on any number of workers.

    Raises
    ------
    InputError
        If the spec has a fault, or the folder holds another study or outdated shards.

    See Also
    --------
    open_study : Read a folder without running anything.

    Notes
    -----
    A spec can name functions in files, and so run code: read one that you did not write.

    References
    ----------
    Waniek, Holme, Cebrian and Rahwan (2022). Social diffusion sources can escape detection.
    iScience 25, 104956.

    Examples
    --------
    >>> import headwater as hw
    >>> spec = {"network": "ws", "nodes": 60, "methods": ["degree"], "strategies": []}
    >>> study = hw.run_study(spec, "results", networks=2, workers=1)
    >>> study.summary["method", "cases"].rows()
    [('degree', 20)]
    """
    settings |= {k: v for k, v in (("networks", networks), ("seed", seed)) if v is not None}
    return run_with_changes(
        spec, out, settings, quick=quick, workers=workers, scheduler=scheduler, recompute=recompute
    )


def run_with_changes(
    spec: SpecLike,
    out: str | os.PathLike[str],
    changes: dict[str, Any],
    *,
    quick: bool,
    workers: int | None,
    scheduler: str | None,
    recompute: bool,
) -> Study:
    """`run_study` with the changes to the spec apart from the options of the run."""
    cores = thread_count() if workers is None else whole_number("workers", workers, 1)
    store, layout = Store(out), design(load(spec, changes, quick=quick))
    if (begun := spec_in(store)) and not same_study(begun, layout.record):
        with collecting_notes(), contextlib.suppress(InputError):
            former = design(load(spec, changes, quick=quick, first_release=True))
            layout = former if same_study(begun, former.record) else layout
        if same_study(begun, layout.record):
            note("Continuing this study as Headwater 0.1 defined it. A new folder would hold more.")
    if scheduler is not None and workers is not None:
        note("workers has no effect with a scheduler: the study uses all of the cluster's.")
    if "networks" in changes and all(cell.network.cascades for cell in layout.cells):
        note("networks has no effect on recorded cascades. To use fewer, set most_cascades.")

    def execute(units: Iterator[Unit], count: int) -> Results:
        if scheduler is not None:
            return on_cluster(layout.cells, units, scheduler)
        return locally(layout.cells, units, min(cores, count))

    with _explaining_a_full_disk(store), store.locked():
        manifest = continued(store, new_manifest(layout))
        done = finished_units(store, manifest["id"], layout, recompute)
        store.remove_drafts()
        _fill(store, layout, manifest, done, execute)
        study = Study(out)
        write_atomically(store.summary_path, as_csv(study.summary))
    _note_empty_cells(study)
    return study


@contextlib.contextmanager
def _explaining_a_full_disk(store: Store) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        raise OSError(
            error.errno,
            f"Cannot write in {store.folder}: {error.strerror}. Finished work is kept: "
            "make room and run the same command again.",
        ) from None


def _fill(
    store: Store,
    layout: Design,
    manifest: dict[str, Any],
    done: set[Unit],
    execute: Callable[[Iterator[Unit], int], Results],
) -> None:
    """Compute the missing shards, every cell's first network first, so a part is a fair sample."""
    counts = [layout.units(cell) for cell in layout.cells]

    def missing() -> Iterator[Unit]:
        every = (Unit(c, r) for r in range(max(counts)) for c, n in enumerate(counts) if r < n)
        return (unit for unit in every if unit not in done)

    count = sum(counts) - sum(unit.replicate < counts[unit.cell] for unit in done)
    if count < sum(counts):
        note(f"{sum(counts) - count:,} of {counted(sum(counts), 'shard')} were finished already.")
    entry = new_run(manifest)
    manifest["runs"] += [entry] * (count > 0)
    store.write_manifest(manifest)
    if not count:
        return

    labels = label_table([layout.labels(cell) for cell in layout.cells])
    told: set[str] = set()
    started, cpu_seconds = time.monotonic(), 0.0
    try:
        with (
            progress(f"Study {layout.record['name']}", count) as advance,
            contextlib.closing(execute(missing(), count)) as results,
        ):
            for unit, outcome in results:
                data = to_parquet(
                    labels[unit.cell], layout.cells[unit.cell], unit.replicate, outcome
                )
                store.write_shard(manifest["id"], unit, data)
                entry["units"] += 1
                cpu_seconds += outcome.cpu_seconds
                for text in outcome.notes:
                    if text not in told and len(told) < MOST_NOTES:
                        told.add(text)
                        note(text + " (Further notes are not shown.)" * (len(told) == MOST_NOTES))
                advance(1)
    finally:
        entry["cpu_seconds"] = round(cpu_seconds, 2)
        entry["wall_seconds"] = round(time.monotonic() - started, 2)
        with contextlib.suppress(OSError):  # only timings are at stake, and an error may be afoot
            store.write_manifest(manifest)


def _note_empty_cells(study: Study) -> None:
    cells = study.manifest["cells"]
    if empty := len(cells) - study.summary.select(cell_columns(study.summary)).n_unique():
        note(
            f"The summary has no rows for {counted(empty, 'cell')}, where no cascade had an "
            "infected node at hider_distance."
        )
