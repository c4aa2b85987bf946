"""One simulated spread."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from headwater._core.errors import InputError, counted
from headwater._core.seeds import derive, generator, resolve_seed
from headwater._core.types import Label
from headwater.diffusion._model import Model, Runs, checked_model, run_cascades
from headwater.diffusion._recording import Recording, recorded
from headwater.network import Network, as_network, graph_of, labels_of
from headwater.observations import Observations

if TYPE_CHECKING:
    import polars as pl


class Cascade:
    """One simulated spread: who was infected, when and by whom. It comes from `simulate`.

    Attributes
    ----------
    network : Network
        Where it spread.
    model : diffusion model
        How it spread.
    seed : int
        With `model`, it reproduces the cascade.

    Examples
    --------
    >>> import headwater as hw
    >>> cascade = hw.simulate([(1, 2), (2, 3), (3, 4)], 1, hw.SI(p=1, rounds=2))
    >>> len(cascade), dict(cascade.parents)
    (3, {1: None, 2: 1, 3: 2})
    """

    def __init__(self, network: Network, model: Model, seed: int, run: Runs) -> None:
        self.network = network
        self.model = model
        self.seed = seed
        self._run = run
        self._events = run.events

    @property
    def source(self) -> Label:
        """The node that started it."""
        return labels_of(self.network)[int(self._events[0, 0])]

    @cached_property
    def infected(self) -> tuple[Label, ...]:
        """Everyone reached, in label order, so that the list does not give the source away."""
        labels = labels_of(self.network)
        return tuple(labels.take(labels.in_order(self._events[:, 0])))

    @property
    def times(self) -> Mapping[Label, float]:
        """When each node was infected, earliest first: a whole round, or a continuous time."""
        return MappingProxyType(self._times)

    @cached_property
    def recovered(self) -> tuple[Label, ...] | None:
        """Those who had recovered by the end, in label order; None if the model does not say."""
        if self._run.recoveries is None:
            return None
        labels, over = labels_of(self.network), np.isfinite(self._run.recoveries)
        return tuple(labels.take(labels.in_order(self._events[over, 0])))

    @property
    def recoveries(self) -> Mapping[Label, float]:
        """When each of `recovered` did so."""
        times = [] if self._run.recoveries is None else self._run.recoveries.tolist()
        pairs = zip(self._times, times, strict=False)
        return MappingProxyType({node: time for node, time in pairs if time < np.inf})

    @property
    def parents(self) -> Mapping[Label, Label | None]:
        """Who infected each node; None for the source, and for any other introduction."""
        return MappingProxyType(self._parents)

    @cached_property
    def _times(self) -> dict[Label, float]:
        nodes = labels_of(self.network).take(self._events[:, 0])
        times = self._events[:, 1] if self._run.times is None else self._run.times
        return dict(zip(nodes, times.tolist(), strict=True))

    @cached_property
    def _parents(self) -> dict[Label, Label | None]:
        labels = labels_of(self.network)
        parents = [None if node < 0 else labels[node] for node in self._events[:, 2].tolist()]
        return dict(zip(self._times, parents, strict=True))

    def observe(
        self, recording: Recording | None = None, *, seed: int | None = None
    ) -> Observations:
        """What an investigation would record of this spread.

        Parameters
        ----------
        recording : Recording, optional
            The faults of the record; by default those of a typical field outbreak.
        seed : int, optional
            By default the cascade's own.

        Returns
        -------
        Observations
            The network, cases, onsets and states that were recorded.

        Examples
        --------
        >>> import headwater as hw
        >>> cascade = hw.simulate([(1, 2), (2, 3)], 1, hw.SI(p=1, rounds=2))
        >>> cascade.observe(hw.Recording(undated=1, unreported=0))
        <Observations: 3 cases, 0 dated, among 3 nodes>
        """
        if not isinstance(recording := recording or Recording(), Recording):
            raise InputError(f"recording must be a Recording; got {recording!r}.")
        rng = generator(self.seed if seed is None else resolve_seed(seed), "recording")
        return recorded(recording, self.network, self._times, self.recovered, rng)

    def to_frame(self) -> pl.DataFrame:
        """The cascade as a table.

        Returns
        -------
        polars.DataFrame
            The columns ``node``, ``time`` and ``parent``, earliest first.

        Examples
        --------
        >>> import headwater as hw
        >>> cascade = hw.simulate([(1, 2), (2, 3), (3, 4)], 1, hw.SI(p=1, rounds=2))
        >>> cascade.to_frame().rows()
        [(1, 0, None), (2, 1, 1), (3, 2, 2)]
        """
        import polars as pl

        from headwater._core.frames import label_column

        return pl.DataFrame(
            {
                "node": label_column(list(self._times)),
                "time": list(self._times.values()),
                "parent": label_column(list(self._parents.values())),
            }
        )

    def __len__(self) -> int:
        return len(self._events)

    def __repr__(self) -> str:
        return f"<Cascade from {self.source!r} under {self.model}: {counted(len(self), 'node')}>"


def simulate(network: Any, source: Label, model: Model, *, seed: int | None = None) -> Cascade:
    """Spread from a source.

    Parameters
    ----------
    network : Network, graph, matrix, table or list of pairs
        Who is in contact with whom.
    source : node
        The first to be infected, at time 0.
    model : diffusion model
        `SI`, `SIR`, `Threshold`, `MarkovSIR` or `Outbreak`.
    seed : int, optional
        By default each call gives a fresh cascade.

    Returns
    -------
    Cascade
        Who was infected, when and by whom.

    See Also
    --------
    Cascade.observe : What an investigation would record of it.

    Notes
    -----
    The network need not be connected: a spread follows ties, and so stays in its component.

    Examples
    --------
    >>> import headwater as hw
    >>> cascade = hw.simulate([(1, 2), (2, 3), (3, 4)], 1, hw.SI(p=1, rounds=2))
    >>> dict(cascade.times)
    {1: 0, 2: 1, 3: 2}
    """
    network, model, seed = as_network(network), checked_model(model), resolve_seed(seed)
    sources = np.array([labels_of(network).number(source, "The source")], np.int32)
    runs = run_cascades(model, graph_of(network), sources, derive(seed, "cascade"))
    return Cascade(network, model, seed, runs._replace(events=runs.events.copy()))
