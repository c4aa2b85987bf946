"""Diffusion models by name, for the command line and study specs."""

from __future__ import annotations

import inspect
from typing import Any

from headwater._core.errors import InputError, unknown
from headwater.diffusion._epidemic import SI, SIR
from headwater.diffusion._markov import MarkovSIR
from headwater.diffusion._model import Model
from headwater.diffusion._outbreak import Outbreak
from headwater.diffusion._threshold import Threshold

MODELS: dict[str, type[Model]] = {
    "si": SI,
    "sir": SIR,
    "threshold": Threshold,
    "markov-sir": MarkovSIR,
    "outbreak": Outbreak,
}


def model_named(name: str, **parameters: Any) -> Model:
    """The model called `name`. A parameter that is None keeps its default."""
    kind = MODELS.get(name.lower())
    if kind is None:
        raise unknown("diffusion model", name, list(MODELS))
    given = {key: value for key, value in parameters.items() if value is not None}
    accepted = list(inspect.signature(kind).parameters)
    for key in given:
        if key not in accepted:
            raise InputError(f"The {name} model takes no {key}; it takes {', '.join(accepted)}.")
    return kind(**given)
