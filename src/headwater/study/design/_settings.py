"""The keys of a spec, their defaults and their checks."""

from __future__ import annotations

import inspect
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from numbers import Integral, Real
from typing import Any, NamedTuple

from headwater._core.checks import positive, probability, whole_number
from headwater._core.errors import InputError, did_you_mean, unknown
from headwater.diffusion import MODELS as DIFFUSIONS
from headwater.diffusion import Model, Recording, model_named
from headwater.network import MODELS as GENERATORS
from headwater.network import model_parameters


class Setting(NamedTuple):
    default: Any
    check: Callable[[str, Any], Any]


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false; got {value!r}.")
    return value


def text(name: str, value: object) -> str:
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{name} must be text in quotes; got {value!r}.")
    return value


def _number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{name} must be a number; got {value!r}.")
    return int(value) if isinstance(value, Integral) else float(value)


def _percentile(name: str, value: object) -> float:
    if not 0 <= (number := _number(name, value)) <= 100:
        raise InputError(f"{name} must be from 0 to 100; got {value!r}.")
    return number


def _diffusion(name: str, value: object) -> str:
    if (model := text(name, value).lower()) not in DIFFUSIONS:
        raise unknown("diffusion model", value, list(DIFFUSIONS))
    return model


def _missing(name: str, value: object) -> str:
    if text(name, value) not in (choices := ["error", "keep"]):
        raise unknown("choice for missing names", value, choices)
    return str(value)


def _evaders(name: str, value: object) -> int | str:
    return (
        EVERY_NODE if isinstance(value, str) and value == EVERY_NODE else _at_least_one(name, value)
    )


def diffusion_parameters(model: str) -> list[str]:
    """The keys that set the parameters of a diffusion model."""
    keys = {parameter: key for key, parameter in _PARAMETERS.items()}
    return [keys.get(name, name) for name in inspect.signature(DIFFUSIONS[model]).parameters]


def diffusion_model(name: str, settings: Mapping[str, Any]) -> Model:
    """The model called `name`, from values under the keys of `diffusion_parameters`."""
    return model_named(name, **{_PARAMETERS.get(key, key): x for key, x in settings.items()})


EVERY_NODE = "all"
_PARAMETERS = {"outbreak_size": "cases"}  # a swept key becomes a column, and `cases` is one already
_at_least_one = partial(whole_number, least=1)
RECORDING_KEYS = list(inspect.signature(Recording).parameters)
NETWORK_KEYS = ["nodes", *dict.fromkeys(k for m in GENERATORS for k in model_parameters(m))]
DIFFUSION_KEYS = list(dict.fromkeys(k for m in DIFFUSIONS for k in diffusion_parameters(m)))

# A list of values sweeps one of these. None leaves the choice to the network or diffusion model.
SWEEPABLE = {
    **dict.fromkeys(NETWORK_KEYS, Setting(None, _number)),
    "nodes": Setting(1000, partial(whole_number, least=2)),
    "diffusion": Setting("si", _diffusion),
    **dict.fromkeys(DIFFUSION_KEYS, Setting(None, _number)),
    "outbreak_size": Setting(None, _at_least_one),
    "branching": Setting(None, positive),
    "dates": Setting(None, flag),
    "states": Setting(True, flag),
    **dict.fromkeys(RECORDING_KEYS, Setting(None, _number)),
    "evader_percentile": Setting(90, _percentile),
    "evader_min_degree": Setting(6, whole_number),
    "min_infected": Setting(5, _at_least_one),
    "visible_edges": Setting(1.0, probability),
    "hider_distance": Setting(0, whole_number),
    "comparison_group": Setting(0, whole_number),
    "keep_connected": Setting(False, flag),
}
FIXED = {
    "evaders": Setting(10, _evaders),
    "most_cascades": Setting(None, _at_least_one),
    "final_only": Setting(False, flag),
    "level": Setting(0.9, probability),
}
STUDY_WIDE = {
    "name": Setting("study", text),
    "description": Setting("", lambda name, value: value if value == "" else text(name, value)),
    "networks": Setting(100, _at_least_one),
    "seed": Setting(0, whole_number),
    "missing": Setting("error", _missing),
}
SETTINGS = {**STUDY_WIDE, **FIXED, **SWEEPABLE}
LISTS = {
    "network": ["ba", "er", "ws"],
    "methods": ["paper"],
    "strategies": ["plant", "add", "remove"],
}
SCENARIO_KEYS = ["name", *LISTS, *FIXED, *SWEEPABLE]
SPEC_KEYS = [*STUDY_WIDE, *SCENARIO_KEYS[1:], "scenario", "quick"]


def table(value: object, known: Sequence[str], where: str) -> dict[str, Any]:
    """`value` as a dict, all of whose keys are `known`."""
    if not isinstance(value, Mapping):
        raise InputError(f"Expected a table of keys and values in {where}; got {value!r}.")
    for key in value:
        if key not in known:
            raise InputError(
                f"Unknown key {key!r} in {where}{did_you_mean(key, known)}. "
                f"The keys there are: {', '.join(known)}."
            )
    return dict(value)


def is_list(value: object) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) == 1


def listed(value: Any) -> list[Any]:
    """A list as it is, and anything else as a list of one."""
    return list(value) if is_list(value) else [value]


def distinct(name: str, values: Any, check: Callable[[str, Any], Any]) -> list[Any]:
    """One value or several, each checked, with none twice."""
    result = [check(name, value) for value in listed(values)]
    if not result or len(set(result)) < len(result):
        raise InputError(f"{name} must list one value or more, each once; got {values!r}.")
    return result


def named_once(kind: str, names: Iterable[tuple[str, object]]) -> None:
    """Refuse two entries that the results could not tell apart by (name, detail)."""
    for (name, _), count in Counter(names).items():
        if count > 1:
            raise InputError(
                f"The results would have the {kind} {name!r} twice. Drop one, or write it as a "
                "table with a name of its own."
            )


def checked(settings: Mapping[str, Any]) -> dict[str, Any]:
    """`settings` with each plain value checked, and each sweep as a list."""
    result = dict(settings)
    for key, value in settings.items():
        if key in SWEEPABLE and is_list(value):
            result[key] = distinct(key, value, SWEEPABLE[key].check)
        elif key in SETTINGS:
            result[key] = SETTINGS[key].check(key, value)
    return result
