"""A study's results, read from its folder."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from headwater._core.display import html_table
from headwater._core.errors import InputError, counted
from headwater._core.notes import note
from headwater.study.design._design import Unit
from headwater.study.results import _tables
from headwater.study.results._summary import cell_summary, study_summary
from headwater.study.storage._shard import from_parquet, label_table
from headwater.study.storage._store import Store

_MOST_SHOWN = 30


def open_study(folder: str | os.PathLike[str]) -> Study:
    """Read the results in a study's folder, even if its run is not finished.

    It only reads, and runs no code from the folder.

    Parameters
    ----------
    folder : str or path
        A folder that `run_study` wrote, under this or any earlier version.

    Returns
    -------
    Study
        The results of the shards that are whole.

    Examples
    --------
    >>> import headwater as hw
    >>> spec = {"network": "ws", "nodes": 60, "methods": ["degree"], "strategies": []}
    >>> study = hw.run_study(spec, "results", networks=2, workers=1)
    >>> hw.open_study("results").complete
    True
    """
    study = Study(folder)
    if not study.complete:
        done, wanted = shard_counts(study)
        note(
            f"The study in {study.folder} has {done:,} of its {wanted:,} shards whole. "
            "Repeat the command that began it to get the rest."
        )
    return study


class Study:
    """The results of a study. They come from `run_study` or `open_study`.

    Attributes
    ----------
    name : str
        The name in its spec.
    folder : pathlib.Path
        Where it is kept.
    manifest : dict
        Its spec, seed, cells, and the versions and times of its runs.

    Examples
    --------
    >>> import headwater as hw
    >>> spec = {"network": "ws", "nodes": 60, "methods": ["degree"], "strategies": []}
    >>> study = hw.run_study(spec, "results", networks=2, workers=1)
    >>> study
    <Study 'study': 1 cell, 2 shards>
    """

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._store = Store(folder)
        self.folder: Path = self._store.folder
        self.manifest: dict[str, Any] = self._store.read_manifest()
        self.name: str = self.manifest["spec"]["name"]
        self._cells = self.manifest["cells"]
        self._labels = label_table([cell["labels"] for cell in self._cells])
        self._shards: dict[int, dict[int, Path]] = defaultdict(dict)
        for unit, path in self._store.shards():
            wanted = unit.cell < len(self._cells) and unit.replicate < self._units(unit.cell)
            if wanted and self._store.read_shard(self.manifest["id"], unit, path) is not None:
                self._shards[unit.cell][unit.replicate] = path

    def _units(self, cell: int) -> int:
        return int(self._cells[cell]["units"])

    @property
    def complete(self) -> bool:
        """Whether every unit of work has a whole shard."""
        done, wanted = shard_counts(self)
        return done == wanted

    def _frames(self, cell: int) -> Iterator[pl.DataFrame]:
        for replicate, path in sorted(self._shards[cell].items()):
            data = self._store.read_shard(self.manifest["id"], Unit(cell, replicate), path)
            if data is None:
                raise InputError(f"{path} has changed since the study was opened. Open it again.")
            yield from_parquet(data)

    @cached_property
    def summary(self) -> pl.DataFrame:
        """The table in ``summary.csv``: one row for each cell, state and method."""
        cells = (
            cell_summary(self._frames(number), cell["random_networks"])
            for number, cell in enumerate(self._cells)
        )
        return study_summary(self._labels, cells)

    def to_frame(self) -> pl.DataFrame:
        """The summary as a table of your own.

        Returns
        -------
        polars.DataFrame
            A copy of `summary`.

        Examples
        --------
        >>> import headwater as hw
        >>> spec = {"network": "ws", "nodes": 60, "methods": ["degree"], "strategies": []}
        >>> study = hw.run_study(spec, "results", networks=2, workers=1)
        >>> study.to_frame().columns[:6]
        ['network', 'strategy', 'links', 'step', 'method', 'mean_rank']
        """
        return self.summary.clone()

    def ranks(self) -> pl.LazyFrame:
        """The raw ranks.

        Returns
        -------
        polars.LazyFrame
            One row for each trial, state and method.

        Examples
        --------
        >>> import headwater as hw
        >>> spec = {"network": "ws", "nodes": 60, "methods": ["degree"], "strategies": []}
        >>> study = hw.run_study(spec, "results", networks=2, workers=1)
        >>> len(study.ranks().collect())
        20
        """
        require_results(self)
        cells = (self._shards[cell] for cell in range(len(self._cells)))
        paths = [shards[replicate].resolve() for shards in cells for replicate in sorted(shards)]
        return pl.scan_parquet(paths, glob=False, hive_partitioning=False)

    def exchange_rates(self) -> pl.DataFrame:
        """How many confederates one changed edge is worth.

        Returns
        -------
        polars.DataFrame
            For each cell and method, the best edge strategy's gain in rank a step over the best
            planting strategy's. It is null unless both gain, and has no row without both kinds.

        Examples
        --------
        >>> import headwater as hw
        >>> spec = {"network": "ws", "nodes": 60, "methods": ["degree"], "strategies": []}
        >>> study = hw.run_study(spec, "results", networks=2, workers=1)
        >>> study.exchange_rates().columns[-3:]
        ['confederate_strategy', 'per_confederate', 'exchange_rate']
        """
        return _tables.exchange_rates(self.summary)

    def plot(self, ax: Any = None) -> Any:
        """Draw each method's mean rank before hiding and after the strongest strategy.

        A swept study is averaged over its sweep.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes drawn on.

        Examples
        --------
        >>> import headwater as hw
        >>> from matplotlib.figure import Figure
        >>> spec = {"network": "ws", "nodes": 60, "methods": ["degree"], "strategies": []}
        >>> study = hw.run_study(spec, "results", networks=2, workers=1)
        >>> study.plot(Figure().subplots()).get_xlabel()
        'mean rank of the source'
        """
        from headwater.study.results._plot import overview

        require_results(self)
        return overview(self.summary, self.name, ax)

    def __repr__(self) -> str:
        done, wanted = shard_counts(self)
        state = counted(done, "shard") if self.complete else f"{done:,} of {wanted:,} shards"
        return f"<Study {self.name!r}: {counted(len(self._cells), 'cell')}, {state}>"

    def _repr_html_(self) -> str:
        table = _tables.overview(self.summary)
        return html_table(self, table.columns, table.iter_rows(), len(table), _MOST_SHOWN)


def shard_counts(study: Study) -> tuple[int, int]:
    """How many shards are whole, and how many the finished study has."""
    whole = sum(map(len, study._shards.values()))  # noqa: SLF001
    return whole, sum(cell["units"] for cell in study.manifest["cells"])


def require_results(study: Study) -> None:
    if study.summary.is_empty():
        raise InputError(f"The study in {study.folder} has no finished trial. Run it first.")
