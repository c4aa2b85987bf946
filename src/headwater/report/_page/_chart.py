"""A source's rank against the steps of a plan, as shapes for the page."""

from __future__ import annotations

import math
from typing import NamedTuple

from headwater._core.display import COLOURS
from headwater.hiding import Trace

_LEFT, _RIGHT, _TOP, _BOTTOM = 44, 328, 12, 158
_DASHES = ("", "7 3", "2 3", "9 3 2 3", "14 4", "2 7")


class Line(NamedTuple):
    method: str
    colour: str
    dashes: str
    points: str
    before: int
    after: int


class Chart(NamedTuple):
    """Ranks run down the page on a log scale, so hiding is a line that sinks."""

    source: object
    strategy: str
    unit: str
    lines: list[Line]
    x_ticks: list[tuple[float, int]]
    y_ticks: list[tuple[float, int]]
    notes: list[str]


def charts(traces: list[Trace]) -> list[Chart]:
    """One chart a trace, all on one scale of rank."""
    worst = max(5, *(max(ranks) for trace in traces for ranks in trace.ranks().values()))
    return [_chart(trace, worst) for trace in traces]


def _chart(trace: Trace, worst: int) -> Chart:
    plan = trace.plan

    def x(step: int) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * step / max(len(plan), 1), 1)

    def y(rank: int) -> float:
        return round(_TOP + (_BOTTOM - _TOP) * math.log(rank) / math.log(worst), 1)

    lines = [
        Line(
            method,
            COLOURS[number % len(COLOURS)],
            _DASHES[number and 1 + (number - 1) % (len(_DASHES) - 1)],
            " ".join(f"{x(step)},{y(rank)}" for step, rank in zip(trace.steps, ranks, strict=True)),
            ranks[0],
            ranks[-1],
        )
        for number, (method, ranks) in enumerate(trace.ranks().items())
    ]
    multiples = (1, 2, 5) if worst < 200 else (1,)
    levels = [m * 10**power for power in range(9) for m in multiples if m * 10**power <= worst]
    steps = trace.steps[:: max(1, len(trace.steps) // 5)]
    return Chart(
        plan.source,
        plan.strategy,
        "fake nodes planted" if plan.strategy.startswith("plant") else "ties changed",
        lines,
        [(x(step), step) for step in steps],
        [(y(rank), rank) for rank in levels],
        plan.notes,
    )
