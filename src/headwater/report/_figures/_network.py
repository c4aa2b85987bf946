"""The infected subgraph and its uninfected rim."""

from __future__ import annotations

from collections.abc import Container

import numpy as np

from headwater._core.errors import counted
from headwater._core.types import Ints, Label
from headwater.hiding import Plan
from headwater.network import NO_EDGES, Graph, labels_of
from headwater.report._figures._drawing import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    PALE,
    PINK,
    VERMILION,
    WIDE,
    Axis,
    Drawing,
    Mark,
    Segment,
    Style,
    Text,
)
from headwater.report._figures._layout import positions
from headwater.report._results import Results
from headwater.report._wording import MOST_NAMED, clipped, rank_text

_STYLES = {
    "outer": Style("", PALE, size=0.8),
    "inner": Style("", "#a3aeb7"),
    "added": Style("added tie", GREEN, dashes=(1.5, 2)),
    "concealed": Style("concealed tie", VERMILION, size=2.4, dashes=(5, 3)),
    "rim": Style("not a case", "#9aa3aa", "#fff", "circle", 0.6),
    "source": Style("the source", VERMILION, "none", "circle", 2.3),
    "infected": Style("infected", "#fff", BLUE, "circle"),
    "planted": Style("planted", "#fff", GREEN, "square"),
    "doubted": Style("looks planted", INK, PINK, "square"),
    "possible": Style("cannot be ruled out", "#8a6410", "#f3cf80", "diamond"),
    "suspect": Style("leading suspect", INK, ORANGE, "diamond", 1.45),
}
_MOST_RIM, _MOST_ALONE = 100, 10
_MOST_EDGES = 4000
_MOST_LEADING, _NEAR_LEAD = 3, 0.25
_MOST_HEIGHT, _LONGEST_EDGE = 520, 90


def network(
    results: Results, cluster: int | None, most: int = 250, plan: Plan | None = None
) -> Drawing:
    """Draw what the seeker sees; with a `plan`, also what it changed and who the source is."""
    snapshot, members = results.snapshot, results.members(cluster)
    if cluster is None and results.unseen:  # of those never recorded, only the suspects
        members += [node for node in results.suspects() if node in results.unseen]
    labels, cases = labels_of(snapshot.network), set(members)
    ranked = [node for node in results.ranked(results.lead) if node in cases]
    suspects = results.suspects(cluster) if results.verdict else ranked[:_MOST_LEADING]
    # Out of a long list of suspects nobody is set apart.
    leading = suspects[:_MOST_LEADING] if len(suspects) <= MOST_NAMED else results.probable(cluster)
    if results.verdict is not None:  # nor is anyone who is far behind the likeliest
        scores = (results.verdict if cluster is None else results.cluster(cluster)).scores
        leading = [node for node in leading if scores[node] >= _NEAR_LEAD * scores[suspects[0]]]
    sources = [] if plan is None else [plan.source]
    added, removed = (
        {frozenset(labels.numbers(edge).tolist()) for edge in edges}
        for edges in ((plan.added, plan.removed) if plan else ((), ()))
    )
    graph = snapshot.graph.toggled(np.array([*map(list, removed)]) if removed else NO_EDGES)
    edited = [labels[node] for edge in (*removed, *added) for node in edge]
    alone = {
        x
        for x, ties in zip(members, graph.degrees(labels.numbers(members)), strict=True)
        if not ties
    }
    alone -= {*sources, *leading}
    if not _MOST_ALONE < len(alone) < len(members):
        alone = set()
    members, ranked = ([x for x in nodes if x not in alone] for nodes in (members, ranked))
    wanted = [x for x in (*sources, *leading, *ranked[:20], *edited) if x in cases]
    reached = labels.numbers([*results.seen.infected, *members])
    nodes, omissions = _chosen(
        reached, graph, labels.numbers(members), labels.numbers(wanted), most
    )
    omissions += [f"Not drawn: {len(alone):,} cases with no tie."] * bool(alone)
    drawn, infected = labels.take(nodes), np.isin(nodes, reached)
    edges = graph.induced(nodes).edges()
    edges = edges[infected[edges].any(axis=1)]

    points = positions(len(nodes), edges)
    span = np.maximum(points.max(axis=0), 1e-9)
    scale = min(_LONGEST_EDGE, WIDE / span[0], _MOST_HEIGHT / span[1])
    spare = 10 / scale
    ties: dict[str, list[Segment]] = {"outer": [], "inner": [], "added": [], "concealed": []}
    for edge in edges:
        ends = frozenset(nodes[edge].tolist())
        kind = "inner" if infected[edge].all() else "outer"
        kind = "concealed" if ends in removed else "added" if ends in added else kind
        ties[kind].append(Segment(kind, *points[edge].ravel()))
    if hidden := sum(max(len(lines) - _MOST_EDGES, 0) for lines in ties.values()):
        omissions.append(f"{counted(hidden, 'tie')} among them are not drawn.")
    drawing = Drawing(
        "Network",
        "The cases, their ties and their contacts.",
        _STYLES,
        Axis(-spare, span[0] + spare),
        Axis(span[1] + 14 / scale, -26 / scale),
        height=span[1] * scale + 40,
        omitted=" ".join(omissions),
        least_margins=(24, 24),
        widest=(span[0] + 2 * spare) * scale,
        radius=float(np.clip(0.14 * scale, 3, 6)),
        segments=[line for lines in ties.values() for line in lines[:_MOST_EDGES]],
    )

    roles: dict[str, Container[Label]] = {
        "planted": set(() if plan is None else plan.confederates),
        "suspect": leading,
        "possible": set(suspects),
        "doubted": set(() if results.verdict is None else results.verdict.planted),
    }
    for node, (x, y), is_case in zip(drawn, points.tolist(), infected, strict=True):
        name = str(results.name(node))
        if node in sources:
            drawing.marks.append(Mark("source", x, y))
        if is_case:
            kind = next((role for role, who in roles.items() if node in who), "infected")
            ranks = [
                f"{r.method}: rank {text}" for r in results.rankings if (text := rank_text(r, node))
            ]
            ranks += ["not a recorded case"] * (node in results.unseen)
            drawing.marks.append(Mark(kind, x, y, [name, *ranks], name))
        else:
            drawing.marks.append(Mark("rim", x, y, [name, "not a recorded case"]))
    drawing.marks.sort(key=lambda mark: list(_STYLES).index(mark.kind))
    place = {node: (x, y) for node, (x, y) in zip(drawn, points.tolist(), strict=True)}
    gap = 2 * drawing.radius + 8
    named = [*sources, *leading, *(ranked if len(nodes) <= 30 else ())]
    drawing.label(
        [Text(clipped(results.name(node), 18), *place[node], 0, dy) for dy in (-gap, gap)]
        for node in dict.fromkeys(named)
        if node in place
    )
    return drawing


def _chosen(
    infected: Ints, graph: Graph, cases: Ints, wanted: Ints, most: int
) -> tuple[Ints, list[str]]:
    """The infected nodes to draw and then the rim, and sentences on what was left out."""
    inner, omissions = cases, []
    if len(inner) > most:
        inner = frontier = _first_of_each(wanted)[:most]
        while len(frontier) and len(inner) < most:
            near = _neighbours_in_turn(graph, frontier)
            frontier = near[np.isin(near, cases) & ~np.isin(near, inner)]
            inner = np.append(inner, frontier)[:most]
        omissions.append(
            f"Only the suspects' neighbourhood is drawn: {len(inner):,} of {len(cases):,} "
            "infected nodes."
        )
    near = _neighbours_in_turn(graph, inner)
    rim = near[~np.isin(near, infected)]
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
