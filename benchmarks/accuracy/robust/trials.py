"""The trials of each table: simulated spreads on real or generated networks, and recorded ones."""

import csv
import functools
import itertools
from collections import defaultdict
from datetime import date
from typing import NamedTuple

import numpy as np

import headwater as hw
from benchmarks.accuracy.robust import attacks
from benchmarks.harness import DATA

NETWORKS = {
    "co-authors": "formats/CA-GrQc.txt",
    "messages": "networks/uci-messages.csv",
    "school": "networks/high-school-2012.csv",
    "friends": "networks/facebook-ego0.edges",
    "web of trust": "networks/PGPgiantcompo.graph",
}
PAPER_MODEL = hw.SI(0.15, 5)


class Trial(NamedTuple):
    cell: tuple[str, str]
    seen: hw.Observations
    source: object
    parents: dict | None = None  # None for an introduction
    options: dict | None = None


@functools.cache
def real(name):
    network = hw.read_network(DATA / NETWORKS[name])
    return network.subgraph(network.components()[0])


def _cascades(network, sources, model, sizes):
    """Cascades of the right size, without end. `model` draws one from a random stream."""
    rng = np.random.default_rng(0)
    for seed in itertools.count():
        cascade = hw.simulate(network, sources[rng.integers(len(sources))], model(rng), seed=seed)
        if len(cascade) in sizes:
            yield seed, cascade


def _well_connected(network):
    return sorted(network.nodes, key=network.degree)[-network.n_nodes // 10 :]


def _outbreaks(name, count, introductions=1):
    def model(rng):
        return hw.Outbreak(int(rng.integers(15, 61)), introductions=introductions)

    drawn = _cascades(real(name), real(name).nodes, model, range(15, 61))
    for seed, cascade in itertools.islice(drawn, count):
        yield seed, cascade, cascade.observe(hw.Recording(), seed=seed)


def _hidden(seen, source, strategy, budget, seed):
    onsets = {"onsets": seen.onsets} if seen.onsets else {}
    plan = hw.hide(seen.network, seen.infected, source, strategy, budget, seed=seed, **onsets)
    return hw.Observations(plan.network, plan.infected, onsets=plan.onsets if onsets else None)


def _parents(cascade):
    return {case: cascade.parents.get(case) for case in cascade.infected}


def field(count=60):
    for name in NETWORKS:
        for _, cascade, seen in _outbreaks(name, count):
            yield Trial(("field", name), seen, cascade.source, _parents(cascade))


def introductions(count=20):
    for name in NETWORKS:
        for _, cascade, seen in _outbreaks(name, count, introductions=3):
            yield Trial(("three introductions", name), seen, cascade.source, _parents(cascade))


def lies(count=16):
    ways = {
        "later date, two earliest ties denied": ("delay-onset+remove-earliest", 3),
        "date withheld, four ties cut": ("withhold-onset+remove-random", 5),
        "dates traded, two ties denied (unseen)": (attacks.trade_dates, 1),
        "three give later dates (unseen)": (attacks.collude, 1),
    }
    for name in NETWORKS:
        for seed, cascade, seen in _outbreaks(name, count):
            for title, way in ways.items():
                yield Trial(
                    (title, name), _hidden(seen, cascade.source, *way, seed), cascade.source
                )


def undated(count=100):
    """SI cascades of 8 to 150 cases, from anyone, or from a well-connected source that hides."""
    for name in NETWORKS:
        network = real(name)
        degree = 2 * network.n_edges / network.n_nodes

        def model(rng, degree=degree):
            return hw.SI(float(rng.uniform(0.3, 0.9)) / degree, int(rng.integers(3, 7)))

        for hides, sources in enumerate((network.nodes, _well_connected(network))):
            for seed, c in itertools.islice(
                _cascades(network, sources, model, range(8, 151)), count
            ):
                seen = hw.Observations(network, c.infected)
                if hides:
                    seen = _hidden(seen, c.source, "remove-max-degree", 5, seed)
                yield Trial(("five ties cut" if hides else "clean", name), seen, c.source)


def _on_paper_networks(ways, count, options):
    for kind, replicate in itertools.product(("ba", "er", "ws"), range(5)):
        network = hw.generate(kind, 1000, seed=replicate)
        drawn = _cascades(network, _well_connected(network), lambda _: PAPER_MODEL, range(5, 1001))
        for seed, cascade in itertools.islice(drawn, count // 5):
            seen = hw.Observations(network, cascade.infected)
            for way, budget in ways.items():
                hidden = _hidden(seen, cascade.source, way, budget, seed)
                cell = (getattr(way, "__name__", way), kind.upper())
                yield Trial(cell, hidden, cascade.source, options=options)


_TOLD = {"model": PAPER_MODEL, "prior": "degree"}
_PAPER = {
    **{f"plant-{x}{y}": 50 for x in ("hub", "degree", "random") for y in ("", "-clique")},
    **{f"{x}-{y}": 5 for x in ("add", "remove") for y in ("max-degree", "min-degree", "random")},
}


def paper(count=100):
    return _on_paper_networks(_PAPER, count, _TOLD)


def paper_default(count=30):
    return _on_paper_networks(_PAPER, count, {})


def unseen_attacks(count=100):
    return _on_paper_networks(attacks.UNSEEN, count, _TOLD)


def related_attacks(count=30):
    return _on_paper_networks(attacks.RELATED, count, _TOLD)


def greedy(count=10):
    for trial in _on_paper_networks({"remove-random": 0}, count, _TOLD):
        yield trial._replace(cell=("before", trial.cell[1]))
        seen, source = trial.seen, trial.source
        plan = hw.hide(
            seen.network, seen.infected, source, "greedy", 5, method="robust", model=PAPER_MODEL
        )
        hidden = hw.Observations(plan.network, plan.infected)
        yield trial._replace(cell=("after five greedy edits", trial.cell[1]), seen=hidden)


def _recorded(name, *, dated):
    """Each cascade of a data set, on its own cases' undirected links."""
    folder, rows = DATA / "cascades" / name, defaultdict(list)
    for row in csv.DictReader((folder / "cascades.csv").read_text().splitlines()):
        rows[row["cascade"]].append(row)
    nodes = [row["node"] for cascade in rows.values() for row in cascade]
    network = hw.Network(hw.read_network(folder / "network.csv"), nodes=nodes)
    for cascade in rows.values():
        texts = {row["node"]: row["onset"] for row in cascade if dated and row["onset"]}
        onsets = {x: date.fromisoformat(t) if t[4:5] == "-" else float(t) for x, t in texts.items()}
        seen = hw.Observations(network, [row["node"] for row in cascade], onsets=onsets)
        source = next(row["node"] for row in cascade if row["is_source"] == "1")
        parents = {row["node"]: row["infector"] for row in cascade if row.get("infector")}
        yield Trial((name, ""), seen, source, parents if dated else None)


def chains():
    """Chains of five or more cases, at least half of them dated."""
    for name in ("covid-china", "measles-hagelloch", "mers-dated", "pheme"):
        for trial in _recorded(name, dated=True):
            seen = trial.seen
            if len(seen.infected) >= 5 and 2 * len(seen.onsets) >= len(seen.infected):
                yield trial
                if name == "covid-china":
                    onsets = {x: t for x, t in seen.onsets.items() if x != trial.source}
                    cell = (f"{name}, source's date removed", "")
                    yield Trial(cell, seen.replace(onsets=onsets), trial.source)


def recorded():
    """Recorded cascades of five or more cases, without their dates."""
    for name in ("outbreak-trees", "covid-china", "mers-dated", "christianity", "pheme"):
        yield from (x for x in _recorded(name, dated=False) if len(x.seen.infected) >= 5)


TABLES = {
    each.__name__.replace("_", "-"): each
    for each in (
        *(field, introductions, lies, chains, undated, recorded),
        *(paper, paper_default, unseen_attacks, related_attacks, greedy),
    )
}
