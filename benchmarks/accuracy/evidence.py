"""The tables of docs/evidence.md.

    python -m benchmarks.accuracy.evidence FOLDER [TABLE ...] [--trials N]

Each trial is added to a file in FOLDER as it ends, so a run can be stopped and taken up again.
Every figure comes from `hw.locate`, with default options unless a table says otherwise.
"""

import argparse
import functools
import json
import logging
import resource
import time
from pathlib import Path

import networkx as nx
import numpy as np
import polars as pl
from scipy.sparse import csgraph, csr_array

import headwater as hw
from benchmarks.accuracy.robust.measures import among
from benchmarks.accuracy.timed_spreads import contacts_on, spread_over
from benchmarks.harness import DATA

CASES = 30


@functools.cache
def real(file):
    """The largest component of a network, with its nodes numbered from 0."""
    graph = (
        nx.karate_club_graph() if file == "karate" else hw.read_network(DATA / file).to_networkx()
    )
    graph = nx.Graph(graph.subgraph(max(nx.connected_components(graph), key=len)).edges)
    return hw.Network(nx.convert_node_labels_to_integers(graph, ordering="sorted"))


def judged(seen, source, **options):
    started = time.process_time()
    ranking = hw.locate(seen, **options)
    seconds = time.process_time() - started
    scores = {node: -ranking.rank(node) for node in ranking.scores}
    row = {"first": among(scores, source, 1), "top 5": among(scores, source, 5)}
    if isinstance(ranking, hw.Verdict):
        suspects = ranking.suspects(0.9)
        row |= {"covered": source in suspects, "suspects": len(suspects), "seconds": seconds}
    return row


def states(trial, rng):
    """The benchmark of Sterchi, Brack and Hilfiker: outbreaks from each node in turn."""
    for name, file, model in (
        ("Karate", "karate", hw.MarkovSIR(1.3, 1, 0.85)),
        ("Dolphins", "formats/soc-dolphins.mtx", hw.MarkovSIR(0.9, 1, 2.2)),
    ):
        network = real(file)
        source = trial % network.n_nodes
        cascade = hw.simulate(network, source, model, seed=trial)
        seen = hw.Observations(network, cascade.infected, recovered=cascade.recovered)
        yield name, "robust", judged(seen, source, model=model, prior="uniform", hiding=0)
        yield name, "jordan", judged(seen, source, method="jordan")


def arrivals(first, second, delays, source):
    """When a spread from `source` reaches each node, earliest first."""
    size = max(first.max(), second.max()) + 1
    times = csgraph.dijkstra(csr_array((delays, (first, second)), (size, size)), indices=source)
    return {int(node): float(times[node]) for node in times.argsort() if times[node] < np.inf}


def spread_along(first, second, rates, rng):
    """The first cases of an SI spread from any node that reaches enough of them."""
    while True:
        found = arrivals(first, second, rng.exponential(1 / rates), rng.choice(np.unique(first)))
        if len(found) >= CASES:
            return dict([*found.items()][:CASES])


def roughly(times, rng):
    """Onsets in whole days, 3.6 ± 1.5 days after infection, for seven cases in ten."""
    dated = {node: round(at + rng.gamma(5.76, 0.625)) for node, at in times.items()}
    return {node: day for node, day in dated.items() if rng.random() < 0.7}


def compared(case, readings, cases, source, onsets=None):
    """`readings` holds the same contacts as `Observations`, read in several ways."""
    for name, network in readings.items():
        if lost := [node for node in cases if node not in network.network]:
            graph = network.network.to_networkx()
            graph.add_nodes_from(lost)
            network = network.replace(network=graph)
        seen = network.replace(infected=cases, onsets=onsets)
        yield case, name, judged(seen, source)
    simplest = "earliest" if onsets else "closeness"
    yield case, simplest, judged(seen, source, method=simplest)


def shuffled(table, column, rng):
    return table.with_columns(pl.Series(column, rng.permutation(table[column].to_numpy())))


def weights(trial, rng):
    """A tie transmits in proportion to its seconds of contact."""
    table = pl.read_csv(DATA / "networks/high-school-2012.csv")
    a, b, seconds = table.to_numpy().T
    times = spread_along(np.append(a, b), np.append(b, a), np.tile(seconds, 2), rng)
    readings = {
        "with": hw.Observations(table),
        "without": hw.Observations(table, weight_column=False),
        "shuffled": hw.Observations(shuffled(table, "seconds", rng)),
    }
    yield from compared("high-school-2012", readings, [*times], next(iter(times)))


@functools.cache
def directions(file):
    """A table of directed contacts, and its readings. One shuffle serves every trial."""
    table = pl.read_csv(DATA / file).select("source", "target")
    source, target = table["source"].to_numpy(), table["target"].to_numpy()
    pair = np.unique(np.sort([source, target], axis=0), axis=1, return_inverse=True)[1].ravel()
    turned = (np.random.default_rng(0).random(len(table)) < 0.5)[pair]
    mixed = {"source": np.where(turned, target, source), "target": np.where(turned, source, target)}
    return table, {
        "with": hw.Observations(table, directed=True),
        "without": hw.Observations(table, directed=False),
        "shuffled": hw.Observations(pl.DataFrame(mixed), directed=True),
    }


def direction(trial, rng):
    """Simulated spreads from sender to receiver, and real rumour threads without their times."""
    table, readings = directions("networks/uci-messages.csv")
    times = spread_along(*table.to_numpy().T, np.ones(len(table)), rng)
    yield from compared("uci-messages", readings, [*times], next(iter(times)))
    threads = pl.read_csv(DATA / "cascades/pheme/cascades.csv").partition_by("cascade")
    thread = threads[np.random.default_rng(0).permutation(len(threads))[trial % len(threads)]]
    cases, source = thread["node"].to_list(), thread["node"][int(thread["is_source"].arg_max())]
    yield from compared("pheme", directions("cascades/pheme/network.csv")[1], cases, source)


def timed(trial, rng):
    """Ties of a real network get random times of contact, and the spread follows those."""
    network = real(("formats/ca-netscience.mtx", "formats/fb-pages-food.edges")[trial % 2])
    for case, each, chance, days, dated in (
        ("2 contacts a tie", 2, 0.7, np.inf, False),
        ("20 contacts a tie", 20, 0.08, 12, False),
        ("6 contacts a tie, rough onsets", 6, 0.3, 20, True),
    ):
        table = contacts_on(network, each, rng)
        times = spread_over(table, chance, days, CASES, rng)
        readings = {
            "with": hw.Observations(table),
            "a fifth missing": hw.Observations(table.filter(rng.random(len(table)) < 0.8)),
            "shuffled": hw.Observations(shuffled(table, "time", rng)),
            "without": hw.Observations(table, time_column=False),
        }
        onsets = roughly(times, rng) if dated else None
        yield from compared(case, readings, [*times], next(iter(times)), onsets)


def observers(trial, rng):
    """A tenth of the nodes are watched, and any node may be the source."""
    files = ("formats/ca-netscience.mtx", "formats/fb-pages-food.edges", "formats/jazz.graph")
    network = real((*files, "networks/rt-twitter-copen.mtx")[trial % 4])
    a, b = np.array(network.edges).T
    first, second, n = np.append(a, b), np.append(b, a), network.n_nodes
    source, watched = int(rng.integers(n)), rng.choice(n, n // 10, replace=False).tolist()
    normal = arrivals(first, second, rng.normal(4, 1, len(first)).clip(0.01), source)
    memoryless = arrivals(first, second, rng.exponential(1, len(first)), source)
    outbreak = hw.simulate(network, source, hw.Outbreak(cases=n // 3), seed=trial).times
    for case, times, known in (
        ("normal delays", normal, {"delay": 4, "delay_sd": 1}),
        ("exponential delays", memoryless, {"delay": 1, "delay_sd": 1}),
        ("outbreak, rough onsets", outbreak, {"delay": 5, "delay_sd": 2.5}),
    ):
        onsets = {node: times[node] for node in watched if node in times}
        cases, onsets = [*onsets], roughly(onsets, rng) if times is outbreak else onsets
        if len(onsets) < 2 or (source in watched and source not in cases):
            continue
        seen = hw.Observations(network, cases, onsets=onsets, watched=watched)
        yield case, "robust", judged(seen, source, unseen=True)
        yield case, "pinto", judged(seen, source, method="pinto", unseen=True)
        yield case, "pinto, true delays", judged(seen, source, method="pinto", unseen=True, **known)


def cost(trial, rng):
    """CPU seconds once the kernels are loaded, and the most memory that the process has held."""
    network, model = hw.generate("ws", 100, seed=trial), hw.MarkovSIR(2, 1, 4)
    cascade = max((hw.simulate(network, 0, model, seed=seed) for seed in range(9)), key=len)
    seen = hw.Observations(network, cascade.infected, recovered=cascade.recovered)
    hw.locate(seen, model=model)
    yield f"{len(cascade)} cases with states", "robust", judged(seen, 0, model=model)
    table = contacts_on(hw.Network(nx.powerlaw_cluster_graph(10_000, 5, 0.3, trial)), 20.1, rng)
    times = spread_over(table, 0.05, 20, 3000, rng)
    seen = hw.Observations(table, [*times], onsets=roughly(times, rng))
    row = judged(seen, next(iter(times)))
    row["GB"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    yield f"{len(table):,} contacts, {len(times):,} cases", "robust", row


TRIALS = {states: 310, weights: 100, direction: 100, timed: 40, observers: 60, cost: 1}


def show(rows):
    frame = pl.DataFrame(rows, infer_schema_length=None).drop("trial")
    columns = frame.columns[2:]
    print("", "case", "", "trials", *columns, "", sep=" | ")
    print("", *["---"] * (len(columns) + 3), "", sep=" | ")
    for (case, name), group in frame.group_by("case", "name", maintain_order=True):
        means = ("" if (x := group[column].mean()) is None else f"{x:.3f}" for column in columns)
        print("", case, name, len(group), *means, "", sep=" | ")
    print(flush=True)


def main():
    tables = {table.__name__: table for table in TRIALS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("tables", nargs="*", help=", ".join(tables))
    parser.add_argument("--trials", type=int)
    given = parser.parse_args()
    logging.getLogger("headwater").setLevel(logging.ERROR)
    given.folder.mkdir(parents=True, exist_ok=True)
    for name in given.tables or tables:
        path = given.folder / f"{name}.jsonl"
        path.touch()
        rows = [row for line in path.read_text().splitlines() for row in json.loads(line)]
        count = TRIALS[tables[name]] if given.trials is None else given.trials
        for trial in range(rows[-1]["trial"] + 1 if rows else 0, count):
            found = tables[name](trial, np.random.default_rng(trial))
            new = [{"trial": trial, "case": case, "name": by, **row} for case, by, row in found]
            with path.open("a") as file:
                print(json.dumps(new), file=file)
            rows += new
        print(f"{name}: {tables[name].__doc__}\n")
        show(rows)


if __name__ == "__main__":
    main()
