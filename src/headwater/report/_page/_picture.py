"""The infected subgraph and its uninfected rim, as shapes for the page."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from headwater._core.errors import counted
from headwater._core.text import printable
from headwater._core.types import Floats, Ints, Label
from headwater.detection import Ranking, Snapshot, snapshot_of
from headwater.hiding import Plan
from headwater.network import NO_EDGES, Graph, labels_of
from headwater.report import _findings as found
from headwater.report._page._layout import positions

_MOST_INFECTED = 250
_MOST_RIM = 100
_MOST_EDGES = 4000
_MOST_LABELLED = 5
_LABEL_LENGTH = 18
_WIDTH, _MOST_HEIGHT, _MARGIN, _LONGEST_EDGE = 760, 640, 40, 90


class Dot(NamedTuple):
    x: float
    y: float
    kind: str  # rim, infected, planted, doubted, possible or suspect
    is_source: bool
    tip: str


class Tag(NamedTuple):
    x: float
    y: float
    text: str


@dataclass(frozen=True)
class Picture:
    width: float
    height: float
    radius: float
    dots: list[Dot]
    paths: dict[str, str]  # kind of tie (rim, inner, added, concealed) -> SVG path
    tags: list[Tag]
    omissions: list[str]

    @property
    def kinds(self) -> set[str]:
        return {dot.kind for dot in self.dots} | {"source" for dot in self.dots if dot.is_source}


def picture(
    rankings: Sequence[Ranking], suspects: Sequence[Label], plan: Plan | None = None
) -> Picture:
    """Draw what the seeker sees; with a `plan`, also what it changed and who the source is."""
    snapshot, verdict = snapshot_of(rankings[0]), found.verdict_in(rankings)
    labels = labels_of(snapshot.network)
    sources = [] if plan is None else [plan.source]
    planted = set(() if plan is None else plan.confederates)
    doubted = set(() if verdict is None else verdict.planted)
    added, removed = (
        {frozenset(labels.numbers(edge).tolist()) for edge in edges}
        for edges in ((plan.added, plan.removed) if plan else ((), ()))
    )
    with_concealed = snapshot.graph.toggled(
        np.array([*map(list, removed)]) if removed else NO_EDGES
    )
    edited = [labels[node] for edge in (*removed, *added) for node in edge]
    cases = set(snapshot.labels)
    wanted = [x for x in (*sources, *suspects[:20], *edited) if x in cases]
    nodes, omissions = _chosen(snapshot, with_concealed, labels.numbers(wanted))
    names = labels.take(nodes)
    infected = np.isin(nodes, snapshot.nodes)
    edges = with_concealed.induced(nodes).edges()
    edges = edges[infected[edges].any(axis=1)]

    points = positions(len(nodes), edges)
    span = np.maximum(points.max(axis=0), 1e-9)
    scale = min(_LONGEST_EDGE, *((np.array([_WIDTH, _MOST_HEIGHT]) - 2 * _MARGIN) / span))
    points = (points * scale + [(_WIDTH - span[0] * scale) / 2, _MARGIN]).round(1)

    segments: dict[str, list[str]] = {"rim": [], "inner": [], "added": [], "concealed": []}
    for edge in edges:
        ends = frozenset(nodes[edge].tolist())
        kind = "inner" if infected[edge].all() else "rim"
        kind = "concealed" if ends in removed else "added" if ends in added else kind
        segments[kind].append("M{} {}L{} {}".format(*points[edge].ravel()))
    if hidden := sum(max(len(lines) - _MOST_EDGES, 0) for lines in segments.values()):
        omissions.append(f"{counted(hidden, 'tie')} among them are not drawn.")

    leading = suspects[:_MOST_LABELLED]
    roles: dict[str, Container[Label]] = {
        "planted": planted,
        "suspect": leading,
        "possible": set(suspects),
        "doubted": doubted,
    }
    dots = []
    for name, (x, y), is_infected in zip(names, points, infected, strict=True):
        kind = next((role for role, members in roles.items() if name in members), "infected")
        lines = [f"{r.method}: rank {found.rank_text(r, name)}" for r in rankings if is_infected]
        tip = "\n".join(map(printable, [name, *(lines or ["not infected"])]))
        dots.append(Dot(x, y, kind if is_infected else "rim", name in sources, tip))
    radius = float(np.clip(0.17 * scale, 3.5, 8))
    labelled = dict.fromkeys([*sources, *leading])
    tags = _tags({name: points[names.index(name)] for name in labelled}, radius)
    dots.sort(key=lambda dot: (dot.is_source, dot.kind == "suspect", dot.kind != "rim"))
    paths = {kind: "".join(lines[:_MOST_EDGES]) for kind, lines in segments.items() if lines}
    return Picture(_WIDTH, span[1] * scale + 2 * _MARGIN, radius, dots, paths, tags, omissions)


def _chosen(snapshot: Snapshot, graph: Graph, wanted: Ints) -> tuple[Ints, list[str]]:
    """The infected nodes to draw and then the rim, and sentences on what was left out."""
    inner, omissions = snapshot.nodes, []
    if len(inner) > _MOST_INFECTED:
        inner = frontier = _first_of_each(wanted)[:_MOST_INFECTED]
        while len(frontier) and len(inner) < _MOST_INFECTED:
            near = _neighbours_in_turn(graph, frontier)
            frontier = near[np.isin(near, snapshot.nodes) & ~np.isin(near, inner)]
            inner = np.append(inner, frontier)[:_MOST_INFECTED]
        omissions.append(
            f"Only the suspects' neighbourhood is drawn: {len(inner):,} of {len(snapshot):,} "
            "infected nodes."
        )
    near = _neighbours_in_turn(graph, inner)
    rim = near[~np.isin(near, snapshot.nodes)]
    if len(rim) > _MOST_RIM:
        omissions.append(f"{_MOST_RIM} of their {len(rim):,} uninfected contacts are shown.")
    return np.append(inner, rim[:_MOST_RIM]), omissions


def _neighbours_in_turn(graph: Graph, nodes: Ints) -> Ints:
    """Each node's first neighbour, then each one's second: so no hub takes all the room."""
    starts, rows = graph.rows(nodes)
    turn = np.arange(len(rows)) - np.repeat(starts[:-1], np.diff(starts))
    return _first_of_each(rows[np.argsort(turn, kind="stable")])


def _first_of_each(nodes: Ints) -> Ints:
    return nodes[np.sort(np.unique(nodes, return_index=True)[1])]


def _tags(anchors: Mapping[Label, Floats], radius: float) -> list[Tag]:
    """Names above their nodes, or else below; one that would cover another is left to hovering."""
    tags: list[Tag] = []
    for name, (x, y) in anchors.items():
        text = printable(name)
        text = text if len(text) <= _LABEL_LENGTH else text[: _LABEL_LENGTH - 1] + "…"
        x = min(max(x, 7 * len(text)), _WIDTH - 7 * len(text))
        for at in (y - 1.5 * radius - 6, y + 1.5 * radius + 17):
            if all(abs(at - t.y) > 22 or abs(x - t.x) > 7 * len(text + t.text) for t in tags):
                tags.append(Tag(round(x, 1), round(at, 1), text))
                break
    return tags
