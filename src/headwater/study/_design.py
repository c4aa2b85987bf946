"""A spec laid out as cells, with every fault that can be found before any work refused."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from headwater._core.errors import InputError
from headwater._core.notes import note
from headwater.detection import Snapshot, detector
from headwater.network import generate
from headwater.study._cell import Cell
from headwater.study._methods import seekers
from headwater.study._networks import Origin, origins
from headwater.study._settings import (
    DIFFUSION_KEYS,
    LISTS,
    NETWORK_KEYS,
    SETTINGS,
    STUDY_WIDE,
    SWEEPABLE,
    diffusion_parameters,
    listed,
)
from headwater.study._spec import Spec
from headwater.study._strategies import attacks
from headwater.study._units import collecting_notes

_DRAWING_KEYS = ("evader_percentile", "evader_min_degree", "min_infected")
_SMALL = 200  # nodes in the network on which a generator's parameters are tried


@dataclass(frozen=True)
class Design:
    """`record` is the spec as a manifest keeps it; `columns` are the swept keys, in order."""

    record: dict[str, Any]
    columns: list[str]
    cells: list[Cell]

    def labels(self, cell: Cell) -> dict[str, Any]:
        """The values that tell this cell's rows from the others'."""
        values = cell.settings | {"scenario": cell.scenario}
        return {"network": cell.origin.name} | {key: values[key] for key in self.columns}

    def units(self, cell: Cell) -> int:
        """A unit is one network's evaders, or as many recorded cascades."""
        if cell.origin.cascades:
            return -(-cell.cascade_count // int(cell.settings["evaders"]))
        return int(self.record["networks"])


def design(spec: Spec) -> Design:
    top = {key: setting.default for key, setting in STUDY_WIDE.items()} | spec.values
    scenarios = top.pop("scenario", [{"name": None}])
    record = {key: value for key, value in top.items() if key not in LISTS}
    parts, cells = [], []
    swept: set[str] = set()
    shared_origins: tuple[Origin, ...] = ()
    for scenario in scenarios:
        given = LISTS | top | scenario
        if "network" in scenario:
            found = origins(given["network"], spec.folder_of("scenario"))
        else:
            shared_origins = shared_origins or origins(given["network"], spec.folder_of("network"))
            found = shared_origins
        methods = seekers(given["methods"], spec.folder_of("methods"))
        final_only = given.get("final_only", False)
        hiding = attacks(given["strategies"], methods, final_only, spec.folder_of("strategies"))
        swept |= {key for key in SWEEPABLE if isinstance(given.get(key), list)}
        cells += [
            Cell(origin, scenario["name"], settings, methods, hiding, top["seed"])
            for origin in found
            for settings in _grid(origin, given)
        ]
        lists: dict[str, Any] = {"network": found, "methods": methods, "strategies": hiding}
        records = {key: [item.record() for item in items] for key, items in lists.items()}
        parts.append(scenario | records)
    named = scenarios[0]["name"] is not None
    record |= {"scenario": parts} if named else {key: parts[0][key] for key in LISTS}

    _rehearse(cells)
    mentioned = {key for part in (top, *scenarios) for key in part}
    idle = [k for k in SWEEPABLE if k in mentioned and all(c.settings[k] is None for c in cells)]
    if idle:
        note(f"These settings do not apply to this study's networks or model: {', '.join(idle)}.")
    columns = [key for key in SWEEPABLE if key in swept and key not in idle]
    return Design(record, ["scenario"] * named + columns, cells)


def _grid(origin: Origin, given: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Each distinct combination of the settings that apply to `origin`."""
    keys = [key for key in SETTINGS if key not in STUDY_WIDE]
    choices = [listed(given.get(key, SETTINGS[key].default)) for key in keys]
    unused = set(NETWORK_KEYS) - set(origin.parameters)
    if origin.cascades:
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


def _rehearse(cells: list[Cell]) -> None:
    """Let the generators and built-in detectors check their own parameters, on small input."""
    path = Snapshot.of([(0, 1), (1, 2), (2, 3)], [0, 1, 2])
    tried = set()
    for cell in cells:
        kind, parameters = cell.origin.model, cell.network_parameters
        if isinstance(kind, str) and (key := repr((kind, parameters))) not in tried:
            tried.add(key)
            small: dict[str, Any] = parameters | {"nodes": min(parameters["nodes"], _SMALL)}
            try:
                generate(kind, seed=0, **small)
            except InputError:
                generate(kind, seed=0, **parameters)
        truth = cell.model(4.0)
        for one in (*cell.methods, *(attack.target for attack in cell.attacks if attack.target)):
            chosen, model = detector(one.method), one.told(truth)
            if model is None and chosen.needs_model:
                raise InputError(
                    f"The method {one.name} needs a diffusion model and has none on the network "
                    f"{cell.origin.name}. Set p and rounds and do not withhold them, or drop it."
                )
            by_label = any(not isinstance(v, str | int | float) for v in one.options.values())
            key = repr((one.method, one.options, type(model), model and model.rounds is None))
            if isinstance(one.method, str) and not by_label and key not in tried:
                tried.add(key)
                with collecting_notes():
                    chosen.rank(path, model, **one.options)
