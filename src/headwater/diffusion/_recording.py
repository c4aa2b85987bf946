"""How a spread gets recorded: late and rough dates, missed cases and missed ties."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from headwater._core.checks import positive, probability
from headwater._core.types import Label
from headwater.network import Graph, Network, assemble, graph_of, labels_of
from headwater.observations import Observations


@dataclass(frozen=True)
class Recording:
    """The faults of a field record, for `Cascade.observe`. The source is always reported.

    Parameters
    ----------
    delay : float, default 3.6
        The mean time from infection to the recorded onset.
    noise : float, default 1.5
        Its standard deviation. The delay is gamma distributed, or normal if its mean is 0.
    undated : float, default 0.3
        The chance that a case has no date.
    unreported : float, default 0.1
        The chance that a case is missed, and so looks like a node that stayed well.
    lost_ties : float, default 0.1
        The chance that a tie is missed.
    resolution : float, default 1
        Onsets are rounded down to a multiple of this; 0 leaves them exact.

    Examples
    --------
    >>> import headwater as hw
    >>> cascade = hw.simulate([(1, 2), (2, 3)], 1, hw.SI(p=1, rounds=2))
    >>> exact = hw.Recording(delay=2, noise=0, undated=0, unreported=0, lost_ties=0)
    >>> dict(cascade.observe(exact).onsets)
    {1: 2.0, 2: 3.0, 3: 4.0}
    """

    delay: float = 3.6
    noise: float = 1.5
    undated: float = 0.3
    unreported: float = 0.1
    lost_ties: float = 0.1
    resolution: float = 1.0
    revision: ClassVar[int] = 1  # raise it whenever its records change, so that studies notice

    def __post_init__(self) -> None:
        for name in ("delay", "noise", "resolution"):
            given = getattr(self, name)
            object.__setattr__(self, name, 0.0 if given == 0 else positive(name, given))
        for name in ("undated", "unreported", "lost_ties"):
            object.__setattr__(self, name, probability(name, getattr(self, name)))


def recorded(
    recording: Recording,
    network: Network,
    times: Mapping[Label, float],
    recovered: tuple[Label, ...] | None,
    rng: np.random.Generator,
) -> Observations:
    """What `recording` keeps of a spread whose `times` begin with the source's."""
    delay, noise, n = recording.delay, recording.noise, len(times)
    if delay and noise:
        delays = rng.gamma((delay / noise) ** 2, noise**2 / delay, n)
    else:
        delays = rng.normal(delay, noise, n)
    onsets = np.fromiter(times.values(), float) + delays
    if recording.resolution:
        onsets = np.floor(onsets / recording.resolution) * recording.resolution
    onsets[rng.random(n) < recording.undated] = np.nan
    reported = rng.random(n) >= recording.unreported
    reported[0] = True
    cases = {x: t for x, t, kept in zip(times, onsets.tolist(), reported, strict=True) if kept}
    if recording.lost_ties:
        edges = graph_of(network).edges()
        edges = edges[rng.random(len(edges)) >= recording.lost_ties]
        network = assemble(Graph.from_edges(network.n_nodes, *edges.T), labels_of(network))
    over = None if recovered is None else [x for x in recovered if x in cases]
    return Observations(network, list(cases), onsets=cases, recovered=over)
