"""Specs: finding one, reading it, and laying a caller's changes over it."""

from __future__ import annotations

import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from headwater._core.errors import InputError, did_you_mean

SpecLike: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]
_FOLDER = Path(__file__).parents[1] / "specs"
_QUICK = {"networks": 2, "evaders": 2, "most_cascades": 10}


@dataclass(frozen=True)
class Spec:
    """Checked keys and values. Paths under the keys `changed` start at the working folder."""

    values: dict[str, Any]
    folder: Path
    changed: frozenset[str]
    first_release: bool = False

    def folder_of(self, key: str) -> Path:
        return Path() if key in self.changed else self.folder


def built_in() -> dict[str, Path]:
    """The files of the built-in studies, by name."""
    return {path.stem: path for path in sorted(_FOLDER.glob("*.toml"))}


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_bytes().decode("utf-8-sig"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise InputError(f"{path} is not a valid TOML file in UTF-8: {error}.") from None


def find(name: str | os.PathLike[str]) -> Path:
    """The file of a built-in study, or the file `name`."""
    studies = built_in()
    if isinstance(name, str) and name in studies:
        return studies[name]
    if not Path(name).is_file():
        raise InputError(
            f"{os.fspath(name)!r} is neither a file nor a built-in study"
            f"{did_you_mean(os.fspath(name), studies)}. Those are: {', '.join(studies)}."
        )
    return Path(name)


def load(
    spec: SpecLike, changes: Mapping[str, Any], *, quick: bool = False, first_release: bool = False
) -> Spec:
    """The spec with `changes`, which hold in every scenario. A change to None resets its key.

    `first_release` reads it as version 0.1 did, for the folders which that began: a built-in study
    has the definition in ``specs/0.1``, and recorded cascades have no evidence beyond their cases.
    """
    from headwater.study.design._settings import SCENARIO_KEYS, SPEC_KEYS, checked, listed, table

    if isinstance(spec, Mapping):
        folder, values = Path(), table(spec, SPEC_KEYS, "the spec")
    elif isinstance(spec, str | os.PathLike):
        path = find(spec)
        if first_release and path.parent == _FOLDER and (_FOLDER / "0.1" / path.name).exists():
            path = _FOLDER / "0.1" / path.name
        folder = path.parent
        values = {"name": path.stem} | table(read_toml(path), SPEC_KEYS, path.name)
    else:
        raise InputError(f"A study is a built-in name, a TOML file or a dict; got {spec!r}.")

    changeable = SPEC_KEYS[:-1]
    smaller = _QUICK | checked(table(values.pop("quick", {}), changeable, "[quick]"))
    changes = table(changes, changeable, "the settings given")
    over = (smaller if quick else {}) | changes
    values = checked({key: value for key, value in (values | over).items() if value is not None})

    scenarios: list[dict[str, Any]] = []
    for number, given in enumerate(listed(values.pop("scenario", [])), 1):
        own = checked(table(given, SCENARIO_KEYS, f"scenario {number}"))
        if "name" not in own or own["name"] in [scenario["name"] for scenario in scenarios]:
            raise InputError(f'Scenario {number} needs a name of its own: add name = "...".')
        scenarios.append({key: own[key] for key in own if key == "name" or key not in over})
    if scenarios:
        values["scenario"] = scenarios
    return Spec(values, folder, frozenset(changes), first_release)
