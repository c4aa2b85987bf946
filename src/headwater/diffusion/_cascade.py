"""One simulated spread."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from headwater._core.errors import counted
from headwater._core.seeds import derive, resolve_seed
from headwater._core.types import Ints, Label
from headwater.diffusion._model import Model, checked_model
from headwater.network import Network, as_network, graph_of, labels_of

if TYPE_CHECKING:
    import polars as pl


class Cascade:
    """Who was infected, when and by whom. `model` and `seed` reproduce it on `network`."""

    def __init__(self, network: Network, model: Model, seed: int, events: Ints) -> None:
        self.network = network
        self.model = model
        self.seed = seed
        self._events = events

    @property
    def source(self) -> Label:
        return labels_of(self.network)[int(self._events[0, 0])]

    @cached_property
    def infected(self) -> tuple[Label, ...]:
        """Everyone reached, in label order, so that the list does not give the source away."""
        labels = labels_of(self.network)
        return tuple(labels.take(labels.in_order(self._events[:, 0])))

    @property
    def times(self) -> Mapping[Label, int]:
        """The round in which each node was infected, earliest first; 0 for the source."""
        return MappingProxyType(self._times)

    @property
    def parents(self) -> Mapping[Label, Label | None]:
        """Who infected each node; None for the source."""
        return MappingProxyType(self._parents)

    @cached_property
    def _times(self) -> dict[Label, int]:
        nodes = labels_of(self.network).take(self._events[:, 0])
        return dict(zip(nodes, self._events[:, 1].tolist(), strict=True))

    @cached_property
    def _parents(self) -> dict[Label, Label | None]:
        parents = [None, *labels_of(self.network).take(self._events[1:, 2])]
        return dict(zip(self._times, parents, strict=True))

    def to_frame(self) -> pl.DataFrame:
        """A Polars table, earliest first, with the columns node, time and parent."""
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
    """Spread from `source` under `model`. With no `seed`, each call gives a fresh cascade.

    >>> import headwater as hw
    >>> dict(hw.simulate([(1, 2), (2, 3), (3, 4)], 1, hw.SI(p=1, rounds=2)).times)
    {1: 0, 2: 1, 3: 2}
    """
    network, model, seed = as_network(network), checked_model(model), resolve_seed(seed)
    sources = np.array([labels_of(network).number(source, "The source")], np.int32)
    runs = model._run(graph_of(network), sources, derive(seed, "cascade"))
    return Cascade(network, model, seed, runs.events.copy())
