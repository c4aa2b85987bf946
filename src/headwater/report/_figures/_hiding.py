"""How the answer moves between an honest source and one that hides."""

from __future__ import annotations

from headwater.report._figures._drawing import (
    BLUE,
    GREY,
    VERMILION,
    Axis,
    Drawing,
    Mark,
    Segment,
    Style,
)
from headwater.report._figures._scales import round_numbers
from headwater.report._results import Results
from headwater.report._wording import clipped, percent

_STYLES = {
    "shift": Style("", GREY, size=1.5),
    "hiding": Style("if it is hiding", VERMILION, "#fff", "diamond", 1.4),
    "honest": Style("if the source is honest", BLUE, BLUE, "circle"),
}


def hiding(results: Results, cluster: int | None, most: int = 8) -> Drawing:
    """The chance of being first of all under each hypothesis, for those who lead under either."""
    assert results.verdict is not None
    honest, hidden = results.verdict.if_honest, results.verdict.if_hiding
    best = {case: max(honest[case], hidden[case]) for case in results.members(cluster)}
    cases = sorted(best, key=lambda case: -best[case])[:most]
    cases = [case for case in cases if best[case] >= 0.005] or cases[:1]
    top = min(max(best[cases[0]] * 1.15, 0.1), 1.0)
    rows = [(row, clipped(results.name(case), 12)) for row, case in enumerate(cases)]
    ticks = [(x, f"{x:.0%}") for x in round_numbers(0, top, 5)]
    drawing = Drawing(
        "Honest or hiding",
        "A source that hides may give a false date, deny ties or plant fake nodes. "
        "A long line is an answer that depends on its honesty.",
        _STYLES,
        Axis(-0.03 * top, 1.03 * top, ticks, "probability of being first"),
        Axis(len(cases) - 0.5, -0.5, rows),
        height=24 * len(cases),
        remarks=[
            (row, f"{percent(honest[x])} → {percent(hidden[x])}") for row, x in enumerate(cases)
        ],
    )
    for row, case in enumerate(cases):
        name = str(results.name(case))
        tip = [name, f"If honest: {percent(honest[case])}.", f"If hiding: {percent(hidden[case])}."]
        drawing.segments.append(Segment("shift", honest[case], row, hidden[case], row))
        drawing.marks.append(Mark("hiding", hidden[case], row, tip, name))
        drawing.marks.append(Mark("honest", honest[case], row, tip, name))
    return drawing
