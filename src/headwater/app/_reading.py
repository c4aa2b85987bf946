"""Jobs that read the user's files, and say how each guess can be corrected."""

from __future__ import annotations

import re
from contextlib import suppress
from importlib import resources
from typing import NamedTuple

from headwater import io
from headwater._core.errors import InputError, counted
from headwater.app._menus import Menu, menus_for
from headwater.app._question import Question
from headwater.io import Upload

_MOST_LINES = 30


class Reading(NamedTuple):
    """What was read, for people. `faults` must be cured before there can be an answer."""

    question: Question
    summary: str
    facts: list[tuple[str, str]]
    notes: list[str]
    faults: list[str]
    set_aside: list[str]
    menus: list[Menu]


class Attempt(NamedTuple):
    """A try at reading. If it failed, `refusal` says why, and `menus` may hold the cure."""

    question: Question
    menus: list[Menu]
    reading: Reading | None
    refusal: str = ""

    @property
    def cures(self) -> list[Menu]:
        """The menus whose flags the refusal or the faults name."""
        text = " ".join(self.reading.faults) if self.reading else self.refusal
        named = {flag.replace("--no-", "--") for flag in re.findall(r"--[\w-]+", text)}
        return [menu for menu in self.menus if menu.flag in named]


def load(question: Question) -> io.Record:
    return io.load_observations(*question.files, **question.keywords)


def read(question: Question) -> Attempt:
    try:
        record = load(question)
        seen = record.evidence()
    except InputError as error:
        return Attempt(question, menus_for(question, None), None, str(error))
    faults, menus = list(dict.fromkeys(record.faults.values())), menus_for(question, record)
    well = seen.network.n_nodes - len(seen.infected)
    counts = [
        f"{counted(len(seen.infected), 'case')}, {len(seen.onsets):,} with a date",
        *[counted(well, "other contact")] * (well > 0),
        counted(seen.network.n_edges, "link"),
    ]
    reading = Reading(
        question,
        summary="; ".join(counts) + ".",
        facts=[fact for fact in record.facts if fact[0] != "Set aside"],
        notes=[_sentence(text) for text in record.notes if text not in faults],
        faults=faults,
        set_aside=[_rows(kind) for kind in record.set_aside],
        menus=menus,
    )
    return Attempt(question, menus, reading)


def read_new(files: tuple[Upload, ...]) -> Attempt:
    """Read files whose order means nothing: a browser lists them by name."""
    if len(files) == 2:
        files = max(files, files[::-1], key=_fit)
    return read(Question(files))


def read_example(name: str) -> Attempt:
    if name == "outbreak":
        return read(Question((io.example_line_list(),)))
    shares = resources.files(__package__) / "shares.csv"
    return read(Question((Upload(shares.name, shares.read_bytes()),)))


def _fit(files: tuple[Upload, ...]) -> tuple[int, ...]:
    """How well the first file serves as the network, and the second as its cases."""
    fit = [0]
    with suppress(InputError):
        network = io.load_observations(files[0]).network
        fit = [1, network.n_edges - network.n_nodes]
        record = io.load_observations(*files, missing="drop")
        fit = [2, record.dated, *fit[1:]]
    return tuple(fit)


def _rows(kind: io.SetAside) -> str:
    lines = ", ".join(map(str, kind.lines[:_MOST_LINES])) + ", …" * (len(kind.lines) > _MOST_LINES)
    return _sentence(f"{kind}. {'Row' if len(kind.lines) == 1 else 'Rows'} {lines}")


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
