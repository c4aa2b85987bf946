"""The epidemic curve."""

from __future__ import annotations

import math
from collections import Counter

from headwater._core.errors import counted
from headwater.report._figures._drawing import INK, SKY, Axis, Drawing, Segment, Style
from headwater.report._figures._scales import round_numbers, time_axis
from headwater.report._results import Results

_STYLES = {
    "case": Style("case", "#3d8fbf", SKY, "bar"),
    "introduction": Style("probable introduction", INK, INK, "bar"),
}
_PLAIN = {"case": _STYLES["case"]._replace(meaning="")}
_MOST_BARS = 90
_PARTS_OF_DAYS = {"second": 1 / 86400, "10 seconds": 1 / 8640, "minute": 1 / 1440}
_PARTS_OF_DAYS |= {"10 minutes": 1 / 144, "hour": 1 / 24, "6 hours": 0.25}
_DAYS = {"day": 1, "week": 7, "4 weeks": 28, "13 weeks": 91, "52 weeks": 364}
_A_MONDAY = 4  # on the clock, whose day 0 is a Thursday


def curve(results: Results, cluster: int | None) -> Drawing:
    """Cases by their recorded dates."""
    members, clock = results.members(cluster), results.snapshot.clock
    dates = {x: results.number(results.onsets[x]) for x in members if x in results.onsets}
    name, width, origin = _bins(clock.kind, list(dates.values()) or [0.0])
    introduced = set(results.introductions)
    counts = Counter(
        (math.floor((time - origin) / width + 1e-6), node in introduced)
        for node, time in dates.items()
    )
    bars = []
    for place in sorted({place for place, _ in counts}):
        start, brought = origin + place * width, counts[place, True]
        total = brought + counts[place, False]
        tip = [f"The {name} from {results.when(clock.time(start))}", counted(total, "case")]
        tip += [counted(brought, "probable introduction")] * bool(brought)
        for kind, low, high in (("introduction", 0, brought), ("case", brought, total)):
            if high > low:
                bars.append(Segment(kind, start, low, start + width, high, tip))
    if not bars:
        return Drawing("Epidemic curve", "No case here has a date.", {}, Axis(0, 1), Axis(0, 1), 1)
    top = max(bar.y1 for bar in bars) * 1.08
    undated = len(members) - len(dates)
    return Drawing(
        "Epidemic curve",
        f"Cases by their recorded date, a bar for each {name}.",
        _STYLES if any(bar.kind != "case" for bar in bars) else _PLAIN,
        time_axis(clock, bars[0].x0, bars[-1].x1),
        Axis(0, top, [(y, f"{y:,.0f}") for y in round_numbers(0, top, 5, whole=True)], "cases"),
        height=min(180, 36 * top),
        segments=bars,
        omitted=f"Not drawn: {counted(undated, 'case')} with no date." * bool(undated),
    )


def _bins(kind: str, times: list[float]) -> tuple[str, float, float]:
    """The name and width of the narrowest round bins that are few enough, and where one starts."""
    least = (max(times) - min(times)) / min(_MOST_BARS, 20 + len(times))
    if kind != "number":
        widths = _DAYS if kind == "date" else _PARTS_OF_DAYS | _DAYS
        weeks = 52 * math.ceil(least / 364)
        fitting = (pair for pair in widths.items() if pair[1] >= least)
        return *next(fitting, (f"{weeks} weeks", 7 * weeks)), _A_MONDAY
    if not least or all(time.is_integer() for time in times):
        least = max(least, 1)
    power = 10.0 ** math.floor(math.log10(least))
    width = next(step * power for step in (1, 2, 5, 10) if step * power >= least)
    return "unit of time" if width == 1 else f"{width:g} units of time", width, 0
