"""The timeline: each case's recorded date, estimated infection and likeliest infector."""

from __future__ import annotations

from headwater._core.types import Label
from headwater.report._figures._drawing import (
    BLUE,
    INK,
    Axis,
    Drawing,
    Mark,
    Segment,
    Style,
    some_of,
)
from headwater.report._figures._scales import time_axis
from headwater.report._results import PROBABLE, Results
from headwater.report._wording import clipped, percent
from headwater.report.sentences import of_case

_STYLES = {
    "onset": Style("recorded date", INK, "none", "diamond", 1.25),
    "link": Style("from its probable infector", "#b3bcc3", size=0.8),
    "interval": Style("90% interval", "#9ccbe8", size=5),
    "estimate": Style("estimated date", BLUE, BLUE, "circle", 0.75),
}
_OF_INFECTIONS = _STYLES | {"estimate": _STYLES["estimate"]._replace(meaning="estimated infection")}
_ROW = 17
_NAME = 10


def timeline(results: Results, cluster: int | None, most: int = 60) -> Drawing:
    """A row for each of the `most` earliest cases."""
    times, onsets, number = results.times, results.onsets, results.number
    members = results.members(cluster)
    starts = {x: times[x].time if x in times else onsets.get(x) for x in members}
    placed = {node: number(time) for node, time in starts.items() if time is not None}
    cases = sorted(placed, key=placed.__getitem__)[:most]
    if not cases:
        return Drawing("Timeline", "No case here has a date.", {}, Axis(0, 1), Axis(0, 1), 1)
    segments, marks, row_of = [], [], {case: row for row, case in enumerate(cases)}
    for row, case in enumerate(cases):
        name = str(results.name(case))
        tip = [name, *of_case(results, case)]
        if case in times:
            time, low, high = map(number, times[case])
            segments.append(Segment("interval", low, row, high, row))
            marks.append(Mark("estimate", time, row, tip, name))
            infector, chance = results.infectors(case)[0]
            if chance >= PROBABLE and infector in row_of:
                segments.append(Segment("link", placed[infector], row_of[infector], time, row))
        if case in onsets:
            marks.append(Mark("onset", number(onsets[case]), row, tip, name))
    places = [mark.x for mark in marks] + [x for s in segments for x in (s.x0, s.x1)]
    x = time_axis(results.snapshot.clock, min(places), max(places))
    rows = [(row, clipped(results.name(case), _NAME)) for row, case in enumerate(cases)]
    caption = "A row for each case, earliest first."
    caption += " At the right is who probably infected it." * bool(times)
    if times and not results.times_infections:
        caption += " Given an incubation period, the estimates would be dates of infection."
    return Drawing(
        "Timeline",
        caption,
        _OF_INFECTIONS if results.times_infections else _STYLES,
        x,
        Axis(len(cases) - 0.5, -0.5, rows),
        height=_ROW * len(cases),
        segments=segments,
        marks=marks,
        omitted=some_of(len(cases), len(members), "the earliest cases"),
        remarks=[(row, _origin(results, case)) for row, case in enumerate(cases) if times],
    )


def _origin(results: Results, case: Label) -> str:
    node, chance = results.infectors(case)[0]
    if chance < PROBABLE:
        return "unclear"
    who = "unknown" if node is None else clipped(results.name(node), _NAME)
    return f"{who} ({percent(chance)})"
