"""Names, probabilities, ranks and the steps of a plan, as they are written for people."""

from __future__ import annotations

from collections.abc import Sequence

from headwater._core.errors import counted
from headwater._core.text import printable
from headwater._core.types import Label
from headwater.detection import Ranking
from headwater.hiding import Plan, Step

CAUTION = "A ranking is a lead, not proof."
LEVEL = 0.9
MOST_NAMED = 8


def names(nodes: Sequence[Label], most: int = MOST_NAMED) -> str:
    """``A, B and C``, or ``A, B and 12 others`` for a long list."""
    shown = [str(node) for node in nodes[:most]]
    if len(nodes) > most:
        shown[-1] = counted(len(nodes) - most + 1, "other")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def percent(chance: float) -> str:
    """A probability that is never rounded to certainty."""
    return "<1%" if chance < 0.005 else ">99%" if chance >= 0.995 else f"{chance:.0%}"


def clipped(name: object, length: int) -> str:
    """`name` in at most `length` characters. Its end stays, since ids often differ only there."""
    text, tail = printable(name), length // 3
    return text if len(text) <= length else f"{text[: length - tail - 1]}…{text[-tail:]}"


def rank_text(ranking: Ranking, node: Label) -> str:
    """The rank, with ``=`` if it is shared; nothing for a node that the method did not rank."""
    if node not in ranking.scores:
        return ""
    return f"{ranking.rank(node)}{'=' * (ranking.ties(node) > 0)}"


def step_text(step: Step, plan: Plan) -> str:
    """What a step did, in a few words."""
    if step.planted:
        ends = [end for edge in step.added for end in edge]
        supporters = [end for end in ends if end not in plan.confederates]
        peers = sum(end in plan.confederates and end not in step.planted for end in ends)
        contacts = supporters + [counted(peers, "confederate")] * (peers > 0)
        return f"plant {names(step.planted)}" + f", tied to {names(contacts, 5)}" * bool(contacts)
    edits = [f"add {u} - {v}" for u, v in step.added]
    edits += [f"remove {u} - {v}" for u, v in step.removed]
    edits += [
        f"withhold the onset of {case}" if time is None else f"date {case} at {time}"
        for case, time in step.onsets.items()
    ]
    return ", ".join(edits) or "no change"


def outcome(plan: Plan, before: Sequence[Ranking], after: Sequence[Ranking]) -> str:
    """Under which methods the plan hid its source, changed nothing, or backfired."""
    groups: dict[int, list[Label]] = {1: [], 0: [], -1: []}
    for old, new in zip(before, after, strict=True):
        was, now = old.rank(plan.source), new.rank(plan.source)
        groups[(now > was) - (now < was)].append(old.method + f" ({was} to {now})" * (now != was))
    wording = {1: "is better hidden from", 0: "keeps its rank under", -1: "is more exposed to"}
    return " ".join(
        f"{'It backfired: ' * (change < 0)}{plan.source} {wording[change]} {names(methods, 99)}."
        for change, methods in groups.items()
        if methods
    )
