"""One point of a study's grid: all that a worker needs to run trials there."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from headwater._core.errors import InputError
from headwater.diffusion import Model, model_named
from headwater.study.design._methods import MethodEntry
from headwater.study.design._networks import NetworkEntry
from headwater.study.design._settings import DIFFUSION_KEYS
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
        return model_named(self.settings["diffusion"], **parameters)

    @property
    def cascade_count(self) -> int:
        return len(self.network.cascades[: self.settings["most_cascades"]])

    @property
    def states(self) -> list[tuple[str, int | None, int]]:
        """The (strategy, links, step) of each state that a trial ranks, in order."""
        hidden = [(a.name, a.links, step) for a in self.strategies for step in a.steps]
        return [(NO_STRATEGY, None, 0), *hidden]
