"""A drawing on Matplotlib axes."""

from __future__ import annotations

import math
import textwrap
from typing import Any

from headwater._core.display import axes
from headwater.report._figures._drawing import FONT, Drawing, Style

_POINTS = 0.72  # in a pixel
_TEXT: dict[str, Any] = {"fontsize": FONT * _POINTS, "parse_math": False}
_MARKERS = {"circle": "o", "square": "s", "diamond": "D"}
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


def to_axes(drawing: Drawing, ax: Any = None) -> Any:
    """Draw on `ax`, or on a new figure of the drawing's own height."""
    ax = axes(ax, (8.4, drawing.height / 100 + 1.3))
    for kind, style in drawing.styles.items():
        _shapes(ax, drawing, kind, style)
    for text in drawing.texts:
        ax.annotate(
            text.text,
            (text.x, text.y),
            (text.dx * _POINTS, -text.dy * _POINTS),
            textcoords="offset points",
            ha=_ALIGNMENTS[text.anchor],
            va="center",
            bbox={"facecolor": "white", "linewidth": 0, "alpha": 0.7, "pad": 0.5},
            **_TEXT,
        )
    for side, axis in ((ax.xaxis, drawing.x), (ax.yaxis, drawing.y)):
        side.set_ticks([at for at, _ in axis.ticks], [text for _, text in axis.ticks], **_TEXT)
        side.set_label_text(axis.title, **_TEXT)
    if drawing.omitted:
        ax.set_xlabel(
            "\n".join(filter(None, [drawing.x.title, *textwrap.wrap(drawing.omitted, 70)])), **_TEXT
        )
    for y, remark in drawing.remarks:
        beside = {"xycoords": ax.get_yaxis_transform(), "textcoords": "offset points"}
        ax.annotate(remark, (1, y), (5, 0), va="center", color="0.33", **beside, **_TEXT)
    ax.set(xlim=(drawing.x.start, drawing.x.end), ylim=(drawing.y.start, drawing.y.end))
    if drawing.widest < math.inf:
        ax.set_box_aspect(drawing.height / drawing.widest)
    ax.set_axisbelow(True)
    ax.grid(color="0.93")
    for name, spine in ax.spines.items():
        spine.set_visible(name == "bottom" and bool(drawing.x.ticks))
    if drawing.legend:
        above = {"loc": "lower left", "bbox_to_anchor": (0, 1), "frameon": False}
        ax.legend(ncols=4, fontsize=FONT * _POINTS, **above)
    return ax


def _shapes(ax: Any, drawing: Drawing, kind: str, style: Style) -> None:
    from matplotlib.collections import LineCollection

    segments = [each for each in drawing.segments if each.kind == kind]
    marks = [each for each in drawing.marks if each.kind == kind]
    paint: dict[str, Any] = {
        "edgecolor": style.colour,
        "facecolor": style.fill,
        "label": style.meaning or None,
    }
    if marks:
        size = (2 * drawing.radius * style.size * _POINTS) ** 2
        xs, ys = [mark.x for mark in marks], [mark.y for mark in marks]
        marker = _MARKERS[style.shape]
        ax.scatter(xs, ys, size, marker=marker, linewidth=0.7, zorder=3, clip_on=False, **paint)
    elif segments and style.shape == "bar":
        corners = ((s.x0, s.y1 - s.y0, s.x1 - s.x0, s.y0) for s in segments)
        ax.bar(*zip(*corners, strict=True), align="edge", linewidth=0.4, **paint)
    elif segments:
        lines = [((s.x0, s.y0), (s.x1, s.y1)) for s in segments]
        look: dict[str, Any] = {"linestyle": (0, style.dashes)} if style.dashes else {}
        ax.add_collection(LineCollection(lines, linewidth=style.size * _POINTS, **look, **paint))
