"""A spec laid out as cells, with every fault that can be found before any work refused."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from headwater._core.errors import InputError
from headwater._core.notes import collecting_notes, note
from headwater.detection import Snapshot, detector
from headwater.diffusion import MODELS as DIFFUSIONS
from headwater.diffusion import Outbreak, model_named, simulate
from headwater.hiding import LYING
from headwater.network import generate
from headwater.study.design._cell import Cell
from headwater.study.design._methods import MethodEntry, for_dates, method_entries
from headwater.study.design._networks import NetworkEntry, Reading, network_entries
from headwater.study.design._settings import (
    DIFFUSION_KEYS,
    LISTS,
    NETWORK_KEYS,
    RECORDING_KEYS,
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
            return -(-cell.cascade_count // cell.batch(cell.cascade_count))
        return int(self.record["networks"])


def design(spec: Spec) -> Design:
    top = {key: setting.default for key, setting in STUDY_WIDE.items()} | spec.values
    scenarios = top.pop("scenario", [{"name": None}])
    record = {key: value for key, value in top.items() if key not in LISTS}
    parts, cells = [], []
    swept: set[str] = set()
    shared_networks: tuple[NetworkEntry, ...] = ()
    reading = Reading(evidence=not spec.first_release, unlinked=top["missing"] == "keep")
    for scenario in scenarios:
        given = LISTS | top | scenario
        if "network" in scenario:
            found = network_entries(given["network"], spec.folder_of("scenario"), reading)
        else:
            shared_networks = shared_networks or network_entries(
                given["network"], spec.folder_of("network"), reading
            )
            found = shared_networks
        methods = method_entries(given["methods"], spec.folder_of("methods"))
        final_only = given.get("final_only", False)
        hiding = strategy_entries(
            given["strategies"], methods, final_only, spec.folder_of("strategies")
        )
        swept |= {key for key in SWEEPABLE if isinstance(given.get(key), list)}
        cells += [
            Cell(
                entry,
                scenario["name"],
                settings,
                for_dates(methods, settings["dates"]),
                hiding,
                top["seed"],
            )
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
        settings |= _evidence(entry, given, settings)
        if (identity := tuple(settings.values())) not in seen:
            seen.add(identity)
            yield settings


def _evidence(
    entry: NetworkEntry, given: dict[str, Any], settings: dict[str, Any]
) -> dict[str, Any]:
    """The settings for dates and states: None where there are none to show or withhold."""
    asked = True in listed(given.get("dates"))
    if entry.cascades:
        if asked and entry.date_fault:
            raise InputError(entry.date_fault)
        seen = [cascade.seen for cascade in entry.cascades if cascade.seen]
        dated, simulated = any(one.onsets for one in seen), False
        followed = any(one.recovered is not None for one in seen)
    else:
        in_the_field = DIFFUSIONS[settings["diffusion"]] is Outbreak
        dated = simulated = asked or in_the_field or not given.keys().isdisjoint(RECORDING_KEYS)
        followed = _follows_states(settings["diffusion"])
    return dict.fromkeys([] if simulated else RECORDING_KEYS) | {
        "dates": settings["dates"] is not False if dated else None,
        "states": settings["states"] if followed else None,
    }


@functools.cache
def _follows_states(diffusion: str) -> bool:
    return simulate([(0, 1)], 0, model_named(diffusion), seed=0).recovered is not None


def _check_evidence(cell: Cell, methods: list[MethodEntry]) -> None:
    """Refuse methods and strategies that could do nothing with what the cell's seeker sees."""
    where = f"there are none on the network {cell.network.name}"
    cure = "Set dates = true, give recorded cascades an onset column, or drop it."
    if not cell.methods:
        raise InputError("Every method needs dates, and dates = false withholds them. Add another.")
    if cell.settings["dates"] is None:
        for one in methods:
            if "onsets" in detector(one.method).needs:
                raise InputError(f"The method {one.name} needs dates, and {where}. {cure}")
        for entry in cell.strategies:
            if isinstance(entry.strategy, str) and entry.strategy in LYING:
                raise InputError(f"The strategy {entry.name} needs dates, and {where}. {cure}")


def _try_out(cells: list[Cell]) -> None:
    """Let the generators and built-in detectors check their own parameters, on small input."""
    path = Snapshot.of([(0, 1), (1, 2), (2, 3)], [0, 1, 2])
    dated = Snapshot.of(path.seen, onsets={0: 0, 1: 4, 2: 9}, recovered=[0])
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
        methods = [*cell.methods, *(entry.target for entry in cell.strategies if entry.target)]
        _check_evidence(cell, methods)
        for one in methods:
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
                    chosen.rank(dated if chosen.needs else path, model, **one.options)
