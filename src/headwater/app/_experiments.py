"""Jobs that put an answer to the test: the check, and a source that hides."""

from __future__ import annotations

from typing import NamedTuple

import headwater as hw
from headwater import detection, hiding, report, validation
from headwater.app._answers import Table, csv_file, opened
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
_MOST_STEPS_TOLD = 10


class Outcome(NamedTuple):
    sentences: list[str]
    table: Table
    legend: str
    file: Upload
    command: str


def strategies(dated: bool) -> dict[str, str]:
    """The strategies on offer, in plain words."""
    return (_LIES if dated else {}) | _EDITS


def check(basis: bytes, strategy: str | None, runs: int | None) -> Outcome:
    held = opened(basis)
    seen, options = held.verdict.observations, held.question.what_if.options
    result = hw.check(seen, strategy=strategy, runs=runs, **options)
    header, rows = validation.listing_of(result)
    return Outcome(
        result.sentences(),
        Table([title.capitalize() for title in header], rows),
        "Headwater's own method is robust; earliest sorts by date. Covered: the source was among "
        "the suspects of robust, or as many of another method's best. In brackets are 95% "
        "intervals.",
        csv_file("check", result.to_csv()),
        held.question.command("check", strategy=strategy, runs=runs),
    )


def hide(basis: bytes, source: str, strategy: str, budget: int) -> Outcome:
    held = opened(basis)
    seen = held.verdict.observations
    methods = [name for name in _SEEKERS if name != "earliest" or seen.onsets]
    plan = hw.hide(seen, source=source, strategy=strategy, budget=budget)
    seekers = detection.with_options(
        [*map(detection.detector, methods)], held.question.what_if.options
    )
    traced = hiding.trace(plan, seekers, None, 0, every=budget)
    before, after = traced.rankings[0], traced.rankings[-1]
    command = held.question.command(
        "hide", source=source, strategy=strategy, budget=budget, method=",".join(methods)
    )
    rows = [
        (old.method, report.rank_text(old, source), report.rank_text(new, source))
        for old, new in zip(before, after, strict=True)
    ]
    told = [report.step_text(step, plan) for step in plan.steps[:_MOST_STEPS_TOLD]]
    steps = "; ".join(told + ["and so on"] * (len(plan.steps) > len(told)))
    page = report.hide_page([traced], None, 0, held.facts, None, command=command)
    return Outcome(
        [report.outcome(plan, before, after), *plan.notes, *[f"Its steps: {steps}."] * bool(steps)],
        Table(["Method", "Rank before", "Rank after"], rows),
        "Headwater's own method is robust. Rank 1 is the chief suspect; = marks a tie.",
        Upload("hiding.html", page.encode()),
        command,
    )
