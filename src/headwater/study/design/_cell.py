"""One point of a study's grid: all that a worker needs to run trials there."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from headwater._core.errors import InputError
from headwater.detection import DETECTORS
from headwater.diffusion import MODELS as DIFFUSIONS
from headwater.diffusion import Model, Recording
from headwater.hiding import STRATEGIES
from headwater.network import REVISIONS
from headwater.study.design._methods import MethodEntry
from headwater.study.design._networks import NetworkEntry
from headwater.study.design._settings import (
    DIFFUSION_KEYS,
    EVERY_NODE,
    RECORDING_KEYS,
    diffusion_model,
)
from headwater.study.design._strategies import NO_STRATEGY, StrategyEntry


@dataclass(frozen=True)
class Cell:
    """`settings` holds one value a key, or None where the key does not apply."""

    network: NetworkEntry
    scenario: str | None
    settings: dict[str, Any]
    methods: tuple[MethodEntry, ...]
    strategies: tuple[StrategyEntry, ...]
    seed: int
    revisions: dict[str, int] = field(init=False)  # as they were where the cell was made

    def __post_init__(self) -> None:
        object.__setattr__(self, "revisions", self.current_revisions())

    def current_revisions(self) -> dict[str, int]:
        """The revision of each built-in detector, strategy and model that its results rest on."""
        methods = [*self.methods, *(entry.target for entry in self.strategies if entry.target)]
        found = {
            f"{kind} {name}": registry[name].revision
            for kind, registry, names in (
                ("method", DETECTORS, [entry.method for entry in methods]),
                ("strategy", STRATEGIES, [entry.strategy for entry in self.strategies]),
                ("diffusion model", DIFFUSIONS, [self.settings["diffusion"]]),
            )
            for name in names
            if isinstance(name, str)
        }
        for name, kind in DIFFUSIONS.items():
            if any(type(entry.model) is kind for entry in methods):
                found[f"diffusion model {name}"] = kind.revision
        if self.recording:
            found["recording of spreads"] = Recording.revision
        if isinstance(self.network.model, str):
            found[f"network model {self.network.model}"] = REVISIONS[self.network.model]
        return dict(sorted(found.items()))

    @property
    def network_parameters(self) -> dict[str, Any]:
        return self._given(self.network.parameters)

    def _given(self, keys: list[str]) -> dict[str, Any]:
        return {key: self.settings[key] for key in keys if self.settings[key] is not None}

    def model(self, mean_degree: float) -> Model | None:
        """The true diffusion model on a network of this `mean_degree`, if it is known."""
        if self.settings["diffusion"] is None:
            return None
        parameters = self._given(DIFFUSION_KEYS)
        if self.settings["branching"] is not None:
            if "p" in parameters:
                raise InputError("branching sets p from the mean degree. Give only one of the two.")
            parameters["p"] = min(self.settings["branching"] / max(mean_degree, 1e-9), 1.0)
        return diffusion_model(self.settings["diffusion"], parameters)

    @property
    def recording(self) -> Recording | None:
        """The faults with which its simulated spreads are recorded, if it has such a step."""
        if self.network.cascades or self.settings["dates"] is None:
            return None
        return Recording(**self._given(RECORDING_KEYS))

    def batch(self, available: int) -> int:
        """The trials in a unit of work, given how many evaders or cascades are `available`."""
        return (
            available if self.settings["evaders"] == EVERY_NODE else int(self.settings["evaders"])
        )

    @property
    def cascade_count(self) -> int:
        return len(self.network.cascades[: self.settings["most_cascades"]])

    @property
    def states(self) -> list[tuple[str, int | None, int]]:
        """The (strategy, links, step) of each state that a trial ranks, in order."""
        hidden = [(a.name, a.links, step) for a in self.strategies for step in a.steps]
        return [(NO_STRATEGY, None, 0), *hidden]
