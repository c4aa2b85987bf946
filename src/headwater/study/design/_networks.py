"""The `network` of a spec: random models, a user's networks, and recorded cascades."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from headwater._core.calls import keywords, name_of
from headwater._core.errors import InputError, counted, did_you_mean
from headwater._core.notes import note
from headwater._core.types import Ints
from headwater.detection import Snapshot
from headwater.io import read_infected, read_network
from headwater.network import MODELS, Network, as_network, graph_of, model_parameters
from headwater.observations import Observations
from headwater.study.design._cascade_file import Listed, read_cascades
from headwater.study.design._describe import described, digest
from headwater.study.design._plugins import function, is_function
from headwater.study.design._settings import NETWORK_KEYS, flag, listed, named_once, table, text

_KEYS = [
    *("name", "model", "file", "graph", "read", "largest_component"),
    *("cascades", "infected", "source"),
]


class Reading(NamedTuple):
    """How files of cascades are read."""

    evidence: bool  # whether to read their onsets and states
    unlinked: bool  # whether a case that the network lacks joins it, with no tie


class Recorded(NamedTuple):
    """A real cascade, in node numbers. `seen` is its evidence, if that goes beyond its cases."""

    infected: Ints
    source: int
    seen: Observations | None = None


@dataclass(frozen=True)
class NetworkEntry:
    """Where trials get a network: a `model` to draw from, or one `given` network."""

    name: str
    model: str | Callable[..., Any] | None = None
    given: Network | None = None
    cascades: tuple[Recorded, ...] = ()
    date_fault: str | None = None  # why the onsets in its file could not be read

    @property
    def parameters(self) -> list[str]:
        """The settings that shape its networks."""
        if isinstance(self.model, str):
            return ["nodes", *model_parameters(self.model)]
        named = keywords(self.model, 0) if self.model else {}
        return [key for key in NETWORK_KEYS if key in named]

    def record(self) -> Any:
        """What a manifest keeps: given data by its content, so that its files may move."""
        if self.given is None:
            return described({"name": self.name, "model": self.model})
        arrays = [*graph_of(self.given).csr, *(np.append(*one[:2]) for one in self.cascades)]
        content = [np.asarray(array, "<i8").tobytes() for array in arrays]
        content += [_content(one.seen, self.given) for one in self.cascades if one.seen]
        return {
            "name": self.name,
            "nodes": self.given.n_nodes,
            "edges": self.given.n_edges,
            "cascades": len(self.cascades),
            "checksum": digest(repr(described(self.given.nodes)), *content),
        }


def _content(seen: Observations, shared: Network) -> bytes:
    """All the evidence in `seen`, written the same way whatever the order of its input."""
    mappings = (seen.onsets, seen.recoveries, seen.named_infectors, seen.negative)
    parts: list[Any] = [
        seen.recovered,
        seen.watched,
        *(sorted(map(repr, x.items())) for x in mappings),
    ]
    if seen.network is not shared:
        parts += [seen.network.nodes, *graph_of(seen.network).csr]
    if rows := seen.contacts:
        parts += [rows.directed, rows.first, rows.second, rows.weights, rows.times]
    return repr(described(parts)).encode(errors="backslashreplace")


def network_entries(entries: Any, folder: Path, reading: Reading) -> tuple[NetworkEntry, ...]:
    """Model names, paths, functions, graphs and tables, as one NetworkEntry each."""
    entries = listed(entries) if isinstance(entries, list | tuple) else [entries]
    if not entries:
        raise InputError(
            "This study runs on your own data. Give --data PATH once for each network file or "
            "folder of cascades, or set network = [...] in the spec or the call."
        )
    if all(isinstance(entry, list | tuple) and len(entry) == 2 for entry in entries):
        entries = [entries]  # one network, as a list of pairs
    found = tuple(_entry(_as_table(entry, folder), folder, reading) for entry in entries)
    named_once("network", ((entry.name, None) for entry in found))
    return found


def _as_table(entry: Any, folder: Path) -> dict[str, Any]:
    if isinstance(entry, dict):
        return table(entry, _KEYS, "a table of network")
    if is_function(entry) or (isinstance(entry, str) and entry in MODELS):
        return {"model": entry}
    if not isinstance(entry, str | os.PathLike):
        return {"graph": entry}
    path = folder / entry
    if not path.exists():
        raise InputError(
            f"The network {os.fspath(entry)!r} is neither a file nor a random model"
            f"{did_you_mean(entry, MODELS)}. The models are: {', '.join(MODELS)}."
        )
    if not path.is_dir():
        return {"file": entry}
    files = sorted(path.glob("network.*"))
    if len(files) != 1 or not (path / "cascades.csv").is_file():
        raise InputError(
            f"The folder {path} must hold one file network.* and a file cascades.csv with the "
            "columns cascade,node,is_source. For a network alone, name its file."
        )
    inside = {"file": Path(entry, files[0].name), "cascades": Path(entry, "cascades.csv")}
    return {"name": path.resolve().name, **inside}


def _path(key: str, value: Any, folder: Path) -> Path:
    return folder / (value if isinstance(value, os.PathLike) else text(key, value))


def _entry(given: dict[str, Any], folder: Path, reading: Reading) -> NetworkEntry:
    if sum(key in given for key in ("model", "file", "graph")) != 1:
        raise InputError(
            f"A table of network needs one of the keys model, file and graph; got {list(given)}."
        )
    name = text("A network's name", given["name"]) if "name" in given else None
    if "model" in given:
        model = table(given, ["name", "model"], "the table of a random network")["model"]
        if not is_function(model):
            model_parameters(text("model", model))
            return NetworkEntry(name or model, model)
        model = function(model, folder)
        if "seed" not in keywords(model, 0):
            raise InputError(f"The network function {name_of(model)} must take a seed argument.")
        return NetworkEntry(name or name_of(model), model)

    if "file" in given:
        path = _path("file", given["file"], folder)
        known = list(keywords(read_network, 1))
        network = read_network(path, **table(given.get("read", {}), known, f"read of {path.name}"))
        name = name or Path(path.name.removesuffix(".gz")).stem
    else:
        table(given, [key for key in _KEYS if key != "read"], "the table of a graph")
        graph = given["graph"]
        if isinstance(graph, str) and is_function(graph):
            graph = function(graph, folder)()
        network, name = as_network(graph), name or "network"
    if not network.n_nodes:
        raise InputError(f"The network {name} has no nodes.")
    if flag("largest_component", given.get("largest_component", False)):
        whole, network = network, network.subgraph(network.components()[0])
        if left := len(whole) - len(network):
            note(f"{name}: left out {counted(left, 'node')} outside the largest component.")
    return _with_cascades(given, network, name, folder, reading)


def _with_cascades(
    given: Mapping[str, Any], network: Network, name: str, folder: Path, reading: Reading
) -> NetworkEntry:
    keys = sorted({"cascades", "infected", "source"} & set(given))
    pairs: Mapping[Any, Any]
    if not keys:
        return NetworkEntry(name, None, network)
    fault = None
    if keys == ["infected", "source"]:
        infected = given["infected"]
        if isinstance(infected, str | os.PathLike):
            infected = read_infected(folder / infected, network)
        pairs = {1: (given["source"], infected)}
    elif keys != ["cascades"]:
        raise InputError(f"The network {name} takes either cascades, or infected and source.")
    elif isinstance(given["cascades"], str | os.PathLike):
        pairs, fault = read_cascades(folder / given["cascades"], reading.evidence)
        if fault:
            note(f"{fault} Until then, {name} has no dates.")
        cases = {case for listed in pairs.values() for case in listed.infected}
        if reading.unlinked and (absent := sorted(x for x in cases if x not in network)):
            network = Network(network, nodes=absent)
            note(f"{name}: added {counted(len(absent), 'case')} that had no tie.")
    elif isinstance(given["cascades"], Iterable):
        pairs = dict(enumerate(given["cascades"], 1))
    else:
        pairs = {}
    if not pairs:
        raise InputError(f"The cascades of {name} must be a file or (source, infected) pairs.")
    found = (_recorded(pair, network, f"Cascade {key} of {name}") for key, pair in pairs.items())
    return NetworkEntry(name, None, network, tuple(found), fault)


def _recorded(pair: Any, network: Network, title: str) -> Recorded:
    listed = pair if isinstance(pair, Listed) else None
    evidence = listed.evidence if listed else {}
    if hasattr(pair, "source") and hasattr(pair, "infected"):
        pair = pair.source, pair.infected
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise InputError(f"{title} must be a Cascade or a pair (source, infected); got {pair!r}.")
    try:
        whole = isinstance(pair[1], Observations)
        snapshot = Snapshot.of(pair[1]) if whole else Snapshot.of(network, pair[1], **evidence)
        position = snapshot.position(pair[0], "The source")
    except InputError as error:
        unlinked = listed is not None and any(x not in network for x in listed.infected)
        cure = " If they have no tie, add --set missing=keep." * unlinked
        raise InputError(f"{title}: {error}{cure}") from None
    seen = snapshot.seen if whole or snapshot.evidence else None
    return Recorded(snapshot.nodes, int(snapshot.nodes[position]), seen)
