"""What a set of rankings says, in words and in rows, for the terminal and the page alike."""

from __future__ import annotations

from collections.abc import Sequence

from headwater._core.errors import counted
from headwater._core.types import Label
from headwater.detection import Ranking, Verdict, snapshot_of
from headwater.hiding import Plan, Step

CAUTION = "A ranking is a lead, not proof."
LEVEL = 0.9
_MOST_NAMED = 8


def names(nodes: Sequence[Label], most: int = _MOST_NAMED) -> str:
    """``A, B and C``, or ``A, B and 12 others`` for a long list."""
    shown = [str(node) for node in nodes[:most]]
    if len(nodes) > most:
        shown[-1] = counted(len(nodes) - most + 1, "other")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def percent(chance: float) -> str:
    """A probability that is never rounded to certainty."""
    return "<1%" if chance < 0.005 else ">99%" if chance >= 0.995 else f"{chance:.0%}"


def verdict_in(rankings: Sequence[Ranking]) -> Verdict | None:
    return next((ranking for ranking in rankings if isinstance(ranking, Verdict)), None)


def leaders(ranking: Ranking) -> list[Label]:
    """The nodes that share rank 1."""
    return ranking.top(1 + ranking.ties(ranking.top(1)[0]))


def answer(rankings: Sequence[Ranking], level: float = LEVEL) -> list[str]:
    """Who is suspected and how surely, then how far the other methods agree."""
    verdict = verdict_in(rankings)
    lead = rankings[0] if verdict is None else verdict
    first = leaders(lead)
    several = len(first) > 1
    if verdict is None:
        said = [f"By {lead.method}, {names(first)} {'tie for' if several else 'ranks'} first."]
    else:
        chance, suspects = percent(verdict.scores[first[0]]), verdict.suspects(level)
        subject = "sources are" if several else "source is"
        said = [f"The most likely {subject} {names(first)} ({chance}{' each' * several})."]
        if len(suspects) > len(first):
            said.append(
                f"With {level * 100:g}% probability it is one of these {len(suspects):,}: "
                f"{names(suspects)}."
            )
    others = [ranking for ranking in rankings if ranking is not lead]
    if others and not several:
        # A method that scores everyone alike backs nobody.
        tops = [top for top in map(leaders, others) if len(top) < max(len(lead), 2)]
        agreeing = sum(first[0] in top for top in tops)
        said.append(
            f"{agreeing} of {counted(len(others), 'other method')} "
            f"{'ranks' if agreeing == 1 else 'rank'} {first[0]} first."
        )
    return said


def cautions(rankings: Sequence[Ranking]) -> list[str]:
    """Signs of tampering or poor fit, and whether the ranks are approximate."""
    verdict = verdict_in(rankings)
    said: list[str] = []
    if verdict is not None:
        said += verdict.evidence or ["The data shows no sign of tampering or poor fit."]
    if rankings[0].approximate:
        said.append(f"Ranks are approximate: only {len(rankings[0]):,} nodes were compared.")
    return said


def shortlist(rankings: Sequence[Ranking], top: int, from_each: int = 1) -> list[Label]:
    """The first method's `top` nodes, then the best of any other method that it left out."""
    lead = rankings[0]
    chosen = lead.top(top)
    extra = {node for other in rankings[1:] for node in other.top(from_each)} - set(chosen)
    return chosen + sorted(
        extra, key=lambda node: (lead.rank(node), snapshot_of(lead).position(node))
    )


def rank_text(ranking: Ranking, node: Label) -> str:
    """The rank, with ``=`` if it is shared."""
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
