"""A figure as plain shapes, and how each kind of shape looks."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from headwater._core.display import COLOURS

BLUE, VERMILION, GREEN, PINK, ORANGE, SKY, _ = COLOURS
INK, GREY, PALE = "#1a1a1a", "#6b7780", "#d4d9dd"
# In pixels: the width of a figure on a phone and on a laptop, and the size of its text.
NARROW, WIDE, FONT = 320, 760, 12
_LETTER = 0.62 * FONT


class Style(NamedTuple):
    """Kinds that share a figure differ in shape, size, dashes or lightness, not only in colour."""

    meaning: str  # for the legend; empty for what needs no explaining
    colour: str
    fill: str = "none"
    shape: str = "line"  # or bar, circle, square, diamond
    size: float = 1.0  # a line's width, or a mark's radius as a multiple of the figure's
    dashes: tuple[float, ...] = ()


class Mark(NamedTuple):
    """`tip` has a title and further lines. `case` is the name of the case that it stands for."""

    kind: str
    x: float
    y: float
    tip: Sequence[str] = ()
    case: str | None = None


class Segment(NamedTuple):
    """A line between two points, or a bar with those corners."""

    kind: str
    x0: float
    y0: float
    x1: float
    y1: float
    tip: Sequence[str] = ()


class Text(NamedTuple):
    """A label, moved from its point by pixels. One that is `wide` is left out on a phone."""

    text: str
    x: float
    y: float
    dx: float = 0
    dy: float = 0
    anchor: str = "middle"  # or start, end
    wide: bool = False


class Axis(NamedTuple):
    """From the left or the bottom to the right or the top."""

    start: float
    end: float
    ticks: Sequence[tuple[float, str]] = ()
    title: str = ""

    def share(self, value: float) -> float:
        return (value - self.start) / (self.end - self.start)


@dataclass
class Drawing:
    """`height` and `radius` are in pixels; the width is whatever there is room for."""

    title: str
    caption: str
    styles: dict[str, Style]
    x: Axis
    y: Axis
    height: float
    radius: float = 4
    segments: list[Segment] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    remarks: Sequence[tuple[float, str]] = ()  # right of the plot, each at its y
    least_margins: tuple[float, float] = (16, 16)
    omitted: str = ""  # sentences on what is not drawn
    widest: float = math.inf  # the plot, in pixels

    @property
    def legend(self) -> dict[str, Style]:
        used = {shape.kind for shape in self.segments} | {shape.kind for shape in self.marks}
        return {kind: s for kind, s in self.styles.items() if s.meaning and kind in used}

    @property
    def margins(self) -> tuple[float, float]:
        """The pixels left and right of the plot."""
        left, right = (
            max([least, *(width_of(text) + 10 for _, text in texts)])
            for least, texts in zip(self.least_margins, (self.y.ticks, self.remarks), strict=True)
        )
        return left, right

    def label(self, choices: Iterable[Sequence[Text]]) -> None:
        """Add each label, most wanted first, at the first of its places that covers no other.

        A place that covers no mark either is preferred.
        """
        left, right = self.margins
        taken: dict[int, list[tuple[float, float, float]]] = {WIDE: [], NARROW: []}

        def box(text: Text, room: int) -> tuple[float, float, float]:
            length = width_of(text.text)
            x = self.x.share(text.x) * min(room - left - right, self.widest) + text.dx
            x -= length * {"start": 0, "middle": 0.5, "end": 1}[text.anchor]
            return x, x + length, (1 - self.y.share(text.y)) * self.height + text.dy

        def claim(text: Text, room: int) -> bool:
            own = box(text, room)
            inside = -left <= own[0] and own[1] <= room - left
            if fits := inside and not any(_touch(own, other, FONT) for other in taken[room]):
                taken[room].append(own)
            return fits

        marks = [box(Text("", mark.x, mark.y), WIDE) for mark in self.marks]

        def covers_a_mark(text: Text) -> bool:
            own = box(text, WIDE)
            return any(_touch(own, mark, FONT / 2 + self.radius - 1) for mark in marks)

        for places in choices:
            clear_first = sorted(places, key=covers_a_mark)
            if text := next((text for text in clear_first if claim(text, WIDE)), None):
                self.texts.append(text._replace(wide=not claim(text, NARROW)))


def _touch(one: tuple[float, float, float], other: tuple[float, float, float], rise: float) -> bool:
    """Whether two stretches (left, right, y) overlap across and lie less than `rise` apart."""
    return abs(one[2] - other[2]) < rise and one[0] <= other[1] + 4 and other[0] <= one[1] + 4


def width_of(text: str) -> float:
    """About how many pixels `text` takes. Chinese, Japanese and Korean letters take two places."""
    return _LETTER * (len(text) + sum(letter >= "\u2e80" for letter in text))


def some_of(shown: int, count: int, which: str) -> str:
    """A sentence that says what a figure leaves out, if anything."""
    return f"Only {which} are drawn: {shown:,} of {count:,}." if shown < count else ""
