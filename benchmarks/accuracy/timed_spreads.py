"""Contacts with times on a given network, and spreads that follow them."""

import numpy as np
import polars as pl

DAYS = 60


def contacts_on(network, each, rng):
    """A table of `a, b, time`: some ties are busier, and the mean has `each` contacts."""
    edges = np.array(network.edges)
    counts = 1 + rng.poisson((each - 1) * rng.gamma(1, 1, len(edges)))
    a, b = np.repeat(edges, counts, axis=0).T
    return pl.DataFrame({"a": a, "b": b, "time": rng.uniform(0, DAYS, len(a))}).sort("time")


def spread_over(contacts, chance, infectious_days, cases, rng):
    """Infection times, the source's first, of a spread that is stopped at `cases`.

    It starts at any node and time. One that stays under half that size is drawn again.
    """
    a, b, times = (contacts[name].to_numpy() for name in ("a", "b", "time"))
    nodes = np.unique([a, b]).tolist()
    while True:
        start = rng.uniform(times[0], (times[0] + times[-1]) / 2)
        infected = {nodes[rng.integers(len(nodes))]: start}
        open_ = (times > start) & (rng.random(len(times)) < chance)
        for x, y, time in zip(
            a[open_].tolist(), b[open_].tolist(), times[open_].tolist(), strict=True
        ):
            if (x in infected) != (y in infected):
                giver, taker = (x, y) if x in infected else (y, x)
                if 0 < time - infected[giver] < infectious_days:
                    infected[taker] = time
                    if len(infected) == cases:
                        break
        if 2 * len(infected) >= cases:
            return infected
