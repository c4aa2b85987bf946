"""A spec laid out as cells, with every fault that can be found before any work refused."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from headwater._core.errors import InputError
from headwater._core.notes import collecting_notes, note
from headwater.detection import Snapshot, detector
from headwater.network import generate
from headwater.study.design._cell import Cell
from headwater.study.design._methods import method_entries
from headwater.study.design._networks import NetworkEntry, network_entries
from headwater.study.design._settings import (
    DIFFUSION_KEYS,
    LISTS,
    NETWORK_KEYS,
    SETTINGS,
    STUDY_WIDE,
    SWEEPABLE,
    diffusion_parameters,
    listed,
)
from headwater.study.design._spec import Spec
from headwater.study.design._strategies import strategy_entries

_DRAWING_KEYS = ("evader_percentile", "evader_min_degree", "min_infected")
_SMALL = 200  # nodes in the network on which a generator's parameters are tried


class Unit(NamedTuple):
    """A unit of work: the trials of one cell on one network. It gives one shard."""

    cell: int
    replicate: int


@dataclass(frozen=True)
class Design:
    """`record` is the spec as a manifest keeps it; `columns` are the swept keys, in order."""

    record: dict[str, Any]
    columns: list[str]
    cells: list[Cell]

    def labels(self, cell: Cell) -> dict[str, Any]:
        """The values that tell this cell's rows from the others'."""
        values = cell.settings | {"scenario": cell.scenario}
        return {"network": cell.network.name} | {key: values[key] for key in self.columns}

    def has(self, unit: Unit) -> bool:
        return unit.cell < len(self.cells) and unit.replicate < self.units(self.cells[unit.cell])

    def units(self, cell: Cell) -> int:
        """A unit is one network's evaders, or as many recorded cascades."""
        if cell.network.cascades:
            return -(-cell.cascade_count // int(cell.settings["evaders"]))
        return int(self.record["networks"])


def design(spec: Spec) -> Design:
    top = {key: setting.default for key, setting in STUDY_WIDE.items()} | spec.values
    scenarios = top.pop("scenario", [{"name": None}])
    record = {key: value for key, value in top.items() if key not in LISTS}
    parts, cells = [], []
    swept: set[str] = set()
    shared_networks: tuple[NetworkEntry, ...] = ()
    for scenario in scenarios:
        given = LISTS | top | scenario
        if "network" in scenario:
            found = network_entries(given["network"], spec.folder_of("scenario"))
        else:
            shared_networks = shared_networks or network_entries(
                given["network"], spec.folder_of("network")
            )
            found = shared_networks
        methods = method_entries(given["methods"], spec.folder_of("methods"))
        final_only = given.get("final_only", False)
        hiding = strategy_entries(
            given["strategies"], methods, final_only, spec.folder_of("strategies")
        )
        swept |= {key for key in SWEEPABLE if isinstance(given.get(key), list)}
        cells += [
            Cell(entry, scenario["name"], settings, methods, hiding, top["seed"])
            for entry in found
            for settings in _grid(entry, given)
        ]
        lists: dict[str, Any] = {"network": found, "methods": methods, "strategies": hiding}
        records = {key: [item.record() for item in items] for key, items in lists.items()}
        parts.append(scenario | records)
    named = scenarios[0]["name"] is not None
    record |= {"scenario": parts} if named else {key: parts[0][key] for key in LISTS}

    _try_out(cells)
    mentioned = {key for part in (top, *scenarios) for key in part}
    idle = [k for k in SWEEPABLE if k in mentioned and all(c.settings[k] is None for c in cells)]
    if idle:
        note(f"These settings do not apply to this study's networks or model: {', '.join(idle)}.")
    columns = [key for key in SWEEPABLE if key in swept and key not in idle]
    return Design(record, ["scenario"] * named + columns, cells)


def _grid(entry: NetworkEntry, given: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Each distinct combination of the settings that apply to `entry`."""
    keys = [key for key in SETTINGS if key not in STUDY_WIDE]
    choices = [listed(given.get(key, SETTINGS[key].default)) for key in keys]
    unused = set(NETWORK_KEYS) - set(entry.parameters)
    if entry.cascades:
        unused |= set(_DRAWING_KEYS)
        if not {"diffusion", "branching", *DIFFUSION_KEYS} & set(given):
            unused.add("diffusion")
    seen = set()
    for values in itertools.product(*choices):
        settings = dict(zip(keys, values, strict=True)) | dict.fromkeys(unused)
        taken = diffusion_parameters(settings["diffusion"]) if settings["diffusion"] else []
        settings |= dict.fromkeys(set(DIFFUSION_KEYS) - set(taken))
        if "p" not in taken:
            settings["branching"] = None
        if (identity := tuple(settings.values())) not in seen:
            seen.add(identity)
            yield settings


def _try_out(cells: list[Cell]) -> None:
    """Let the generators and built-in detectors check their own parameters, on small input."""
    path = Snapshot.of([(0, 1), (1, 2), (2, 3)], [0, 1, 2])
    tried = set()
    for cell in cells:
        kind, parameters = cell.network.model, cell.network_parameters
        if isinstance(kind, str) and (key := repr((kind, parameters))) not in tried:
            tried.add(key)
            small: dict[str, Any] = parameters | {"nodes": min(parameters["nodes"], _SMALL)}
            try:
                generate(kind, seed=0, **small)
            except InputError:
                generate(kind, seed=0, **parameters)
        truth = cell.model(4.0)
        for one in (*cell.methods, *(entry.target for entry in cell.strategies if entry.target)):
            chosen, model = detector(one.method), one.told(truth)
            if model is None and chosen.needs_model:
                raise InputError(
                    f"The method {one.name} needs a diffusion model and has none on the network "
                    f"{cell.network.name}. Set p and rounds and do not withhold them, or drop it."
                )
            by_label = any(not isinstance(v, str | int | float) for v in one.options.values())
            key = repr((one.method, one.options, type(model), model and model.rounds is None))
            if isinstance(one.method, str) and not by_label and key not in tried:
                tried.add(key)
                with collecting_notes():
                    chosen.rank(path, model, **one.options)
