"""Rankings and plans as the terminal shows them, and the way to the page."""

from __future__ import annotations

import math
import shlex
import shutil
import sys
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Any

from headwater._core.errors import counted
from headwater._core.notes import note
from headwater.cli._output import print_table, say

if TYPE_CHECKING:
    from headwater.hiding import Trace
    from headwater.report import Results

arguments: ContextVar[Sequence[str]] = ContextVar("arguments", default=())


def print_findings(results: Results, top: int) -> None:
    """The answer in words, the largest clusters, then the leading nodes' ranks by each method."""
    from headwater.report import listings, sentences

    for paragraph in (*sentences.summary(results), *sentences.cautions(results)):
        say(paragraph)
    if len(results.clusters) > 1 and results.n_chains:
        clusters = listings.clusters(results, top)
        say()
        print_table(clusters.header, clusters.rows)
        if rest := clusters.total - len(clusters.rows):
            say(f"And {counted(rest, 'smaller cluster')}: see --top or --table clusters.")
    say()
    print_ranks(results, top)


def print_ranks(results: Results, top: int) -> None:
    from headwater.report import CAUTION, listings

    ranks = listings.ranks(results, results.shortlist(top))
    for block in _blocks(ranks.header, ranks.rows):
        header, *rows = ([row[at] for at in block] for row in (ranks.header, *ranks.rows))
        print_table(header, rows)
        say()
    among = counted(ranks.total, "node" if results.unseen else "infected node")
    say(f"Ranks among {among}; = marks a tie. {CAUTION}")


def _blocks(header: list[str], rows: list[list[str]]) -> list[list[int]]:
    """The columns in groups that fit a terminal, each led by the first. A file takes them all."""
    room = shutil.get_terminal_size().columns if sys.stdout.isatty() else math.inf
    widths = [max(map(len, column)) + 2 for column in zip(header, *rows, strict=True)]
    blocks = [[0]]
    for at in range(1, len(header)):
        if len(blocks[-1]) > 1 and sum(widths[x] for x in (*blocks[-1], at)) - 2 > room:
            blocks.append([0])
        blocks[-1].append(at)
    return blocks


def print_trace(trace: Trace) -> None:
    """The source's rank under each method after each step, and what came of the plan."""
    from headwater.report import outcome, rank_text, step_text

    plan, before, after = trace.plan, trace.rankings[0], trace.rankings[-1]
    say(f"Rank of {plan.source} under {plan.strategy} (1 is most suspected; = marks a tie)")
    edits = ["before hiding", *(step_text(step, plan) for step in plan.steps)]
    rows = (
        [step, *(rank_text(ranking, plan.source) for ranking in rankings), edits[step]]
        for step, rankings in zip(trace.steps, trace.rankings, strict=True)
    )
    print_table(["step", *(ranking.method for ranking in before), "edit"], rows)
    say()
    for sentence in (*plan.notes, outcome(plan, before, after)):
        say(sentence)


def write_report(path: Path, build: Callable[..., str], *parts: Any, **more: Any) -> None:
    """Write the page that ``build(*parts)`` makes, with the command that reproduces it."""
    from headwater.io import write_atomically

    command = shlex.join(["headwater", *arguments.get()])
    write_atomically(path, build(*parts, command=command, **more))
    note(f"Wrote {path}.")
