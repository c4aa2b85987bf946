"""The `strategies` of a spec."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from headwater._core.calls import keywords
from headwater._core.checks import whole_number
from headwater._core.errors import InputError, unknown
from headwater.hiding import LYING, MIXED, PLANTING, REWIRING, STRATEGIES, Strategy, strategy_name
from headwater.study.design._describe import described
from headwater.study.design._methods import MethodEntry, method_entry
from headwater.study.design._plugins import function, is_function
from headwater.study.design._settings import distinct, flag, listed, named_once, table, text

NO_STRATEGY = "none"
_GROUPS = {
    "plant": list(PLANTING),
    "add": [name for name in REWIRING if name.startswith("add-")],
    "remove": [name for name in REWIRING if name.startswith("remove-")],
    "mixed": list(MIXED),
    "lie": list(LYING),
}
_KEYS = ["strategy", "name", "budget", "every", "links", "keep_connected", "target"]


@dataclass(frozen=True)
class StrategyEntry:
    """A strategy under its name in the results, with the `steps` after which ranks are taken.

    `links` is None unless it plants confederates; `keep_connected` None follows the study.
    """

    name: str
    strategy: Strategy
    links: int | None
    steps: tuple[int, ...]
    keep_connected: bool | None
    target: MethodEntry | None

    def record(self) -> Any:
        fields = vars(self) | {"target": self.target and self.target.record()}
        return described({key: value for key, value in fields.items() if value is not None})


def strategy_entries(
    entries: Any, methods: Sequence[MethodEntry], final_only: bool, folder: Path
) -> tuple[StrategyEntry, ...]:
    """Names, groups, functions and tables, as one StrategyEntry a strategy and number of links."""
    found: list[StrategyEntry] = []
    for entry in listed(entries):
        given = entry if isinstance(entry, Mapping) else {"strategy": entry}
        given = table(given, _KEYS, "a table of strategies")
        if "strategy" not in given:
            raise InputError(f"A table in strategies needs the key 'strategy'; got {list(given)}.")
        target = given.get("target")
        if target is not None:
            target = next((m for m in methods if m.name == target), None) or method_entry(
                target, folder
            )
        for item in listed(given["strategy"]):
            for strategy in _expanded(item, folder):
                found += _entries(strategy, given, target, final_only)
    named_once("strategy", [(NO_STRATEGY, None), *((one.name, one.links) for one in found)])
    return tuple(found)


def _expanded(item: Any, folder: Path) -> Sequence[Strategy]:
    if is_function(item):
        return [function(item, folder)]
    if isinstance(item, str) and item in _GROUPS:
        return _GROUPS[item]
    try:
        return [strategy_name(item)]
    except InputError:
        raise unknown("strategy", item, [*STRATEGIES, *_GROUPS]) from None


def _entries(
    strategy: Strategy, given: Mapping[str, Any], target: MethodEntry | None, final_only: bool
) -> list[StrategyEntry]:
    name = text("A strategy's name", given.get("name", strategy_name(strategy)))
    if callable(strategy):
        parameters = keywords(strategy, 4)
        plants = "links" in parameters or "links" in given
        needs_target, takes_target = parameters.get("method", False), "method" in parameters
    else:
        plants = STRATEGIES[strategy].plants
        needs_target = takes_target = strategy == "greedy"
    if "links" in given and not plants:
        raise InputError(f"{name} plants no confederates, so it takes no links. Remove that key.")
    if target is None and needs_target:
        raise InputError(
            f"{name} needs the method it hides from. List it as a table with the keys strategy "
            'and target, such as target = "rumor".'
        )
    if target is not None and not takes_target:
        raise InputError(
            f"{name} does not aim at a method, so it takes no target. Remove that key."
        )

    budget = whole_number("budget", given.get("budget", 50 if plants else 5), 1, 1_000_000)
    every = whole_number("every", given.get("every", 5 if plants else 1), 1)
    steps = (budget,) if final_only else (*range(every, budget, every), budget)
    connected = given.get("keep_connected")
    connected = None if connected is None else flag("keep_connected", connected)
    counts = distinct("links", given.get("links", 3), partial(whole_number, least=1))
    return [
        StrategyEntry(name, strategy, links if plants else None, steps, connected, target)
        for links in counts
    ]
