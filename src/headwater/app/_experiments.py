"""Jobs that put an answer to the test: the check, and a source that hides."""

from __future__ import annotations

from typing import NamedTuple

import headwater as hw
from headwater import detection, hiding, report
from headwater.app._answers import Table, opened
from headwater.io import Upload

_LIES = {
    "delay-onset+remove-earliest": "Give a later date, and deny the earliest contacts",
    "withhold-onset+remove-earliest": "Give no date, and deny the earliest contacts",
    "delay-onset": "Give a later date",
    "withhold-onset": "Give no date",
}
_EDITS = {
    "remove-max-degree": "Deny the best-connected contacts",
    "remove-random": "Deny contacts at random",
    "add-random": "Invent contacts at random",
    "plant-degree": "Plant fake cases",
    "plant-degree-clique": "Plant fake cases that know each other",
}
_SEEKERS = ("robust", "earliest", "degree", "closeness", "rumor")


class Outcome(NamedTuple):
    sentences: list[str]
    table: Table
    file: Upload
    command: str


def strategies(dated: bool) -> dict[str, str]:
    """The strategies on offer, in plain words."""
    return (_LIES if dated else {}) | _EDITS


def check(basis: bytes) -> Outcome:
    held = opened(basis)
    result = hw.check(held.verdict.observations)
    frame = result.to_frame()
    return Outcome(
        result.sentences(),
        Table(frame.columns, frame.rows()),
        Upload("check.csv", result.to_csv().encode("utf-8-sig")),
        held.question.command("check"),
    )


def hide(basis: bytes, source: str, strategy: str, budget: int) -> Outcome:
    held = opened(basis)
    seen = held.verdict.observations
    methods = [name for name in _SEEKERS if name != "earliest" or seen.onsets]
    plan = hw.hide(seen, source=source, strategy=strategy, budget=budget)
    traced = hiding.trace(plan, list(map(detection.detector, methods)), None, 0, every=budget)
    before, after = traced.rankings[0], traced.rankings[-1]
    command = held.question.command(
        "hide", source=source, strategy=strategy, budget=budget, method=",".join(methods)
    )
    rows = [
        (old.method, report.rank_text(old, source), report.rank_text(new, source))
        for old, new in zip(before, after, strict=True)
    ]
    page = report.hide_page([traced], None, 0, held.facts, None, command=command)
    return Outcome(
        [
            report.outcome(plan, before, after),
            *plan.notes,
            "Rank 1 is the chief suspect; = marks a tie.",
        ],
        Table(["Method", "Rank before", "Rank after"], rows),
        Upload("hiding.html", page.encode()),
        command,
    )
