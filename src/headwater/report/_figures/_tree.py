"""The most probable transmission tree."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterator

from headwater._core.types import Label
from headwater.report._figures._drawing import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    VERMILION,
    Axis,
    Drawing,
    Mark,
    Segment,
    Style,
    Text,
    some_of,
    width_of,
)
from headwater.report._results import PROBABLE, Results
from headwater.report._wording import clipped, percent
from headwater.report.sentences import of_case

_SURE = 0.9
_STYLES = {
    "first": Style("probably the first case", INK, ORANGE, "diamond", 1.5),
    "perhaps": Style("perhaps the first case", INK, "#fff", "diamond", 1.5),
    "unlinked": Style("infector probably not recorded", VERMILION, "#fff", "square"),
    "case": Style("case", "#fff", BLUE, "circle"),
    "undated": Style("case with no date", BLUE, "#fff", "circle", 0.85),
    "sure": Style("link at 90% or more", "#44525c", size=1.4),
    "probable": Style("over 50%", GREY, size=1.2, dashes=(6, 3)),
    "possible": Style("50% or less", VERMILION, size=1.2, dashes=(1.5, 3)),
}
_NAME = 14
_ROOMY_ROW, _NAMED_ROW, _TIGHT_ROW, _HEIGHT = 24, 12.5, 5, 760
_MOST_NAMED_ROWS = 90
_Links = dict[Label, tuple[Label, float]]


def likeliest_links(results: Results, cases: list[Label], roots: set[Label]) -> _Links:
    """Each case's infector and its probability: likeliest links first, and none that closes a loop.

    `roots`, and cases whose infector is probably not recorded, get none.
    """
    offers = []
    for case in cases:
        chances = results.infectors(case)
        if case not in roots and not (chances[0][0] is None and chances[0][1] >= PROBABLE):
            own = results.cluster_of[case]
            offers += [(case, x, p) for x, p in chances if results.cluster_of.get(x) == own]
    group = {case: case for case in cases}

    def find(node: Label) -> Label:
        while group[node] != node:
            group[node] = group[group[node]]
            node = group[node]
        return node

    links: _Links = {}
    for case, infector, chance in sorted(offers, key=lambda offer: -offer[2]):
        if case not in links and (above := find(infector)) != (below := find(case)):
            links[case], group[below] = (infector, chance), above
    return links


def tree(results: Results, cluster: int | None, most: int = 250) -> Drawing:
    """Generations run left to right. Of all clusters it draws the largest, and no lone case."""
    numbers = [cluster] if cluster else list(range(1, max(results.n_chains, 1) + 1))
    count = sum(len(results.cluster(number)) for number in numbers)
    firsts: dict[Label, float] = {}
    children: dict[Label | None, list[Label]] = defaultdict(list)
    links: _Links = {}
    for number in numbers:
        if (room := most - sum(map(len, children.values()))) < 2:
            break
        first, chance = results.first_of(number)
        firsts[first] = chance
        members = results.members(number)
        links |= likeliest_links(results, members, {first})
        for case in _from_the_start(results, members, first, links, room):
            children[links[case][0] if case in links else None].append(case)
    places, rows = _places(children)
    least = _NAMED_ROW if rows <= _MOST_NAMED_ROWS else _TIGHT_ROW
    step = min(max(_HEIGHT / rows, least), _ROOMY_ROW)
    names = {case: clipped(results.name(case), _NAME) for case in places}
    depth = max(x for x, _ in places.values())
    drawing = Drawing(
        "Transmission tree",
        "Each case is joined to its likeliest infector, on its left.",
        _STYLES,
        Axis(0, max(depth, 1)),
        Axis(rows - 1 + 20 / step, -22 / step),
        height=step * (rows - 1) + 42,
        omitted=some_of(
            len(places), count, "the earliest cases" + " of the largest clusters" * (not cluster)
        ),
        radius=min(4.5, step / 2 + 0.5),
        least_margins=(24, max(map(width_of, names.values())) + 14),
    )
    for case, (x, y) in places.items():
        kind = "undated" if results.onsets and case not in results.onsets else "case"
        if case in links:
            infector, chance = links[case]
            line = "sure" if chance >= _SURE else "probable" if chance >= PROBABLE else "possible"
            drawing.segments.append(Segment(line, *places[infector], x, y))
        elif case in firsts:
            kind = "first" if firsts[case] >= PROBABLE else "perhaps"
            names[case] += f" ({percent(firsts[case])})"
        else:
            kind = "unlinked"
        name = str(results.name(case))
        drawing.marks.append(Mark(kind, x, y, [name, *of_case(results, case)], name))

    def label(case: Label) -> list[Text]:
        text, at = names[case], places[case]
        if not children.get(case):
            return [Text(text, *at, dx=9, anchor="start")]
        anchors = (("end", 2), ("middle", 0), ("start", -12))
        around = [Text(text, *at, dx, dy, anchor) for dy in (-15, 15) for anchor, dx in anchors]
        return [*around, Text(text, *at, dx=-8, anchor="end")]

    # A case that infected nobody has one place for its name, so it chooses before the others.
    infected = {case: len(children.get(case, ())) for case in places}
    wanted = sorted(places, key=lambda x: (x not in firsts, infected[x] > 0, -infected[x]))
    if step < _NAMED_ROW:  # too tight to name every case: name those who infected several
        wanted = [case for case in wanted if case in firsts or infected[case] > 2]
    drawing.label(map(label, wanted))
    return drawing


def _from_the_start(
    results: Results, members: list[Label], first: Label, links: _Links, most: int
) -> Iterator[Label]:
    """At most `most` cases, each after its infector: earliest first, or else by generation."""
    times = results.times
    below: dict[Label | None, list[int]] = defaultdict(list)
    for place, case in enumerate(members):
        below[links[case][0] if case in links else None].append(place)

    def entry(place: int, generation: int) -> tuple[bool, float, int, int]:
        case = members[place]
        time = results.number(times[case].time) if case in times else generation
        return case != first, time, place, generation

    waiting = sorted(entry(place, 0) for place in below[None])
    for _ in range(min(most, len(members))):
        *_, place, generation = heapq.heappop(waiting)
        yield members[place]
        for child in below[members[place]]:
            heapq.heappush(waiting, entry(child, generation + 1))


def _places(
    children: dict[Label | None, list[Label]],
) -> tuple[dict[Label, tuple[float, float]], float]:
    """Each case's generation and row, and how many rows. An infector sits amid its cases."""
    places: dict[Label, tuple[float, float]] = {}
    row = -1.0
    for root in children[None]:
        stack: list[tuple[Label, int]] = [(root, 0)]
        row += 1
        walked = []
        while stack:
            case, generation = stack.pop()
            walked.append(case)
            places[case] = (generation, row)
            row += not children.get(case)
            stack += [(child, generation + 1) for child in children.get(case, [])[::-1]]
        for case in reversed(walked):
            if own := children.get(case):
                places[case] = (places[case][0], (places[own[0]][1] + places[own[-1]][1]) / 2)
    return places, row
