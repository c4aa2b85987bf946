"""The `methods` of a spec."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from headwater._core.errors import InputError, unknown
from headwater.detection import CENTRALITIES, DETECTORS, PAPER_METHODS, Method, detector
from headwater.diffusion import Model
from headwater.study.design._describe import described
from headwater.study.design._plugins import function, is_function
from headwater.study.design._settings import (
    DIFFUSION_KEYS,
    diffusion_model,
    listed,
    named_once,
    table,
    text,
)

_BASELINE = "earliest"
_GROUPS = {"paper": PAPER_METHODS, "centralities": CENTRALITIES}


@dataclass(frozen=True)
class MethodEntry:
    """A detector under its name in the results.

    `model` is what it is told of the spread: the truth (True), nothing (False), or a Model.
    """

    name: str
    method: Method
    options: dict[str, Any] = field(default_factory=dict)
    model: bool | Model = True

    def told(self, truth: Model | None) -> Model | None:
        if isinstance(self.model, Model):
            return self.model
        return truth if self.model else None

    def record(self) -> Any:
        extra = {} if self.model is True else {"model": self.model}
        return described({"name": self.name, "method": self.method, **self.options, **extra})


def method_entries(entries: Any, folder: Path) -> tuple[MethodEntry, ...]:
    """Names, groups, functions and tables, as one MethodEntry a column of the results."""
    found: list[MethodEntry] = []
    for entry in listed(entries):
        if isinstance(entry, str) and entry in _GROUPS:
            found += [method_entry(name, folder) for name in _GROUPS[entry]]
        else:
            found.append(method_entry(entry, folder))
    if not found:
        raise InputError('methods is empty. Name at least one, such as methods = ["rumor"].')
    named_once("method", ((one.name, None) for one in found))
    return tuple(found)


def method_entry(entry: Any, folder: Path) -> MethodEntry:
    given = dict(entry) if isinstance(entry, Mapping) else {"method": entry}
    if "method" not in given:
        raise InputError(f"A table in methods needs the key 'method'; it has {list(given)}.")
    method = given["method"]
    if is_function(method):
        method = function(method, folder)
    elif not isinstance(method, str) or method not in DETECTORS:
        raise unknown("method", method, [*DETECTORS, *_GROUPS])
    chosen = detector(method)
    table(given, ["method", "name", "model", *chosen.options], f"the method {chosen.name}")
    options = {key: given[key] for key in chosen.options if key in given}
    for key in chosen.options:
        if chosen.parameters[key] and key not in options:
            raise InputError(
                f"The method {chosen.name} needs a value for {key!r}. List it as a table with "
                f"the keys method and {key}."
            )
    name = text("A method's name", given.get("name", chosen.name))
    return MethodEntry(name, method, options, _model(given.get("model", True), name))


def for_dates(methods: tuple[MethodEntry, ...], dates: bool | None) -> tuple[MethodEntry, ...]:
    """`methods` and the baseline if there are `dates`; without those that need any if withheld."""
    if dates is False:
        return tuple(one for one in methods if "onsets" not in detector(one.method).needs)
    if dates and not any(_BASELINE in (one.name, one.method) for one in methods):
        return (*methods, MethodEntry(_BASELINE, _BASELINE))
    return methods


def _model(value: Any, name: str) -> bool | Model:
    if isinstance(value, bool | Model):
        return value
    parameters = table(value, ["diffusion", *DIFFUSION_KEYS], f"the model of the method {name}")
    return diffusion_model(text("diffusion", parameters.pop("diffusion", "si")), parameters)
