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
from headwater.study.design._cascade_file import read_cascades
from headwater.study.design._describe import described, digest
from headwater.study.design._plugins import function, is_function
from headwater.study.design._settings import NETWORK_KEYS, flag, listed, named_once, table, text

_KEYS = [
    *("name", "model", "file", "graph", "read", "largest_component"),
    *("cascades", "infected", "source"),
]


class Recorded(NamedTuple):
    """A real cascade, in node numbers."""

    infected: Ints
    source: int


@dataclass(frozen=True)
class NetworkEntry:
    """Where trials get a network: a `model` to draw from, or one `given` network."""

    name: str
    model: str | Callable[..., Any] | None = None
    given: Network | None = None
    cascades: tuple[Recorded, ...] = ()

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
        arrays = [*graph_of(self.given).csr, *(np.append(*cascade) for cascade in self.cascades)]
        content = (np.asarray(array, "<i8").tobytes() for array in arrays)
        return {
            "name": self.name,
            "nodes": self.given.n_nodes,
            "edges": self.given.n_edges,
            "cascades": len(self.cascades),
            "checksum": digest(repr(described(self.given.nodes)), *content),
        }


def network_entries(entries: Any, folder: Path) -> tuple[NetworkEntry, ...]:
    """Model names, paths, functions, graphs and tables, as one NetworkEntry each."""
    entries = listed(entries) if isinstance(entries, list | tuple) else [entries]
    if not entries:
        raise InputError(
            "This study runs on your own data. Give --data PATH once for each network file or "
            "folder of cascades, or set network = [...] in the spec or the call."
        )
    if all(isinstance(entry, list | tuple) and len(entry) == 2 for entry in entries):
        entries = [entries]  # one network, as a list of pairs
    found = tuple(_entry(_as_table(entry, folder), folder) for entry in entries)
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


def _entry(given: dict[str, Any], folder: Path) -> NetworkEntry:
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
        network, name = as_network(given["graph"]), name or "network"
    if not network.n_nodes:
        raise InputError(f"The network {name} has no nodes.")
    if flag("largest_component", given.get("largest_component", False)):
        whole, network = network, network.subgraph(network.components()[0])
        if left := len(whole) - len(network):
            note(f"{name}: left out {counted(left, 'node')} outside the largest component.")
    return NetworkEntry(name, None, network, _cascades(given, network, name, folder))


def _cascades(
    given: Mapping[str, Any], network: Network, name: str, folder: Path
) -> tuple[Recorded, ...]:
    keys = sorted({"cascades", "infected", "source"} & set(given))
    pairs: Mapping[Any, Any]
    if not keys:
        return ()
    if keys == ["infected", "source"]:
        infected = given["infected"]
        if isinstance(infected, str | os.PathLike):
            infected = read_infected(folder / infected, network)
        pairs = {1: (given["source"], infected)}
    elif keys != ["cascades"]:
        raise InputError(f"The network {name} takes either cascades, or infected and source.")
    elif isinstance(given["cascades"], str | os.PathLike):
        pairs = read_cascades(folder / given["cascades"])
    elif isinstance(given["cascades"], Iterable):
        pairs = dict(enumerate(given["cascades"], 1))
    else:
        pairs = {}
    if not pairs:
        raise InputError(f"The cascades of {name} must be a file or (source, infected) pairs.")
    return tuple(
        _recorded(pair, network, f"Cascade {key} of {name}") for key, pair in pairs.items()
    )


def _recorded(pair: Any, network: Network, title: str) -> Recorded:
    if hasattr(pair, "source") and hasattr(pair, "infected"):
        pair = pair.source, pair.infected
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise InputError(f"{title} must be a Cascade or a pair (source, infected); got {pair!r}.")
    try:
        snapshot = Snapshot.of(network, pair[1])
        position = snapshot.position(pair[0], "The source")
    except InputError as error:
        raise InputError(f"{title}: {error}") from None
    return Recorded(snapshot.nodes, int(snapshot.nodes[position]))
