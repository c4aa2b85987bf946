"""Rankings and plans as the terminal shows them, and the way to the page."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Any

from headwater._core.errors import counted
from headwater._core.notes import note
from headwater.cli._output import print_table, say

if TYPE_CHECKING:
    from headwater.detection import Ranking
    from headwater.hiding import Trace

arguments: ContextVar[Sequence[str]] = ContextVar("arguments", default=())


def print_rankings(rankings: Sequence[Ranking], top: int, level: float) -> None:
    """The answer in words, then the leading nodes' ranks under each method."""
    from headwater.report import _findings as found

    say(" ".join(found.answer(rankings, level)))
    for sentence in found.cautions(rankings):
        say(sentence)
    say()
    verdict = found.verdict_in(rankings)

    def cell(ranking: Ranking, node: Any) -> str:
        chance = f" ({found.percent(ranking.scores[node])})" if ranking is verdict else ""
        return found.rank_text(ranking, node) + chance

    nodes = found.shortlist(rankings, top)
    header = ["node", *(ranking.method for ranking in rankings)]
    print_table(header, ([node, *(cell(ranking, node) for ranking in rankings)] for node in nodes))
    say()
    say(f"Ranks among {counted(len(rankings[0]), 'infected node')}; = marks a tie. {found.CAUTION}")


def print_trace(trace: Trace) -> None:
    """The source's rank under each method after each step, and what came of the plan."""
    from headwater.report import _findings as found

    plan, before, after = trace.plan, trace.rankings[0], trace.rankings[-1]
    say(f"Rank of {plan.source} under {plan.strategy} (1 is most suspected; = marks a tie)")
    edits = ["before hiding", *(found.step_text(step, plan) for step in plan.steps)]
    rows = (
        [step, *(found.rank_text(ranking, plan.source) for ranking in rankings), edits[step]]
        for step, rankings in zip(trace.steps, trace.rankings, strict=True)
    )
    print_table(["step", *(ranking.method for ranking in before), "edit"], rows)
    say()
    for sentence in (*plan.notes, found.outcome(plan, before, after)):
        say(sentence)


def write_report(path: Path, build: Callable[..., str], *parts: Any) -> None:
    """Write the page that ``build(*parts)`` makes, with the command that reproduces it."""
    from headwater.io import write_atomically

    write_atomically(path, build(*parts, command=shlex.join(["headwater", *arguments.get()])))
    note(f"Wrote {path}.")
