"""A drawing as HTML. Across, it goes by percentages, so text keeps its size at any width."""

from __future__ import annotations

import math

from markupsafe import Markup

from headwater._core.text import printable
from headwater.report._figures._drawing import NARROW, WIDE, Drawing, Segment, width_of
from headwater.report._html import render


def to_svg(drawing: Drawing, *, native_tips: bool = True) -> Markup:
    """A ``figure`` element that needs nothing else. Without `native_tips`, a script shows them."""
    lines: dict[str, list[str]] = {kind: [] for kind in drawing.styles}
    bars: list[Segment] = []

    def across(x: float) -> float:
        return round(100 * drawing.x.share(x), 2)

    def down(y: float) -> float:
        return round(drawing.height * (1 - drawing.y.share(y)), 1)

    for each in drawing.segments:
        if drawing.styles[each.kind].shape == "bar":
            bars.append(each)
        else:
            ends = (across(each.x0), down(each.y0), across(each.x1), down(each.y1))
            lines[each.kind].append("M{} {}L{} {}".format(*ends))
    return Markup(
        render(
            "_figures/figure.html.jinja",
            drawing=drawing,
            across=across,
            down=down,
            paths={kind: "".join(parts) for kind, parts in lines.items() if parts},
            bars=bars,
            every=_tick_stride(drawing),
            narrow=(NARROW + WIDE) // 2,
            native_tips=native_tips,
            joined=lambda tip: "\n".join(map(printable, tip)),
        )
    )


def _tick_stride(drawing: Drawing) -> int:
    """Every how many ticks there is room for a label on a phone."""
    needed = sum(width_of(text) + 12 for _, text in drawing.x.ticks)
    return max(math.ceil(needed / max(NARROW - sum(drawing.margins), 60)), 1)
