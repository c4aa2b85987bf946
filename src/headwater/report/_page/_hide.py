"""The page of `hide` and `demo`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from headwater._core.errors import counted
from headwater.detection import Ranking
from headwater.diffusion import Model
from headwater.hiding import Trace
from headwater.report import sentences
from headwater.report._figures._network import network
from headwater.report._figures._svg import to_svg
from headwater.report._html import render
from headwater.report._page._chart import charts
from headwater.report._page._common import Facts, common, rank_listing
from headwater.report._results import Results
from headwater.report._wording import outcome, step_text


def hide_page(
    traces: Sequence[Trace],
    model: Model | None,
    seed: int,
    facts: Facts,
    search: str | None,
    *,
    command: str,
) -> str:
    """What each plan does to its source's ranks, and what the seeker then sees."""
    source, before = traces[0].plan.source, Results(traces[0].rankings[0])
    return render(
        "_page/hide.html.jinja",
        title=f"Can {source} hide?",
        answer=[search] if search else [_headline(each, before.rankings) for each in traces],
        before=sentences.source(before),
        views=[_view(each) for each in traces],
        charts=charts(list(traces)),
        **common(before, model, seed, facts, command),
    )


def _headline(each: Trace, before: Sequence[Ranking]) -> str:
    plan, paths = each.plan, each.ranks()
    effort = counted(plan.cost, "lie" if any(step.onsets for step in plan.steps) else "changed tie")
    if plan.confederates:
        effort = counted(len(plan.confederates), "fake node")
    hidden = sum(path[-1] > path[0] for path in paths.values())
    lead = paths[before[0].method]
    moved = f"goes from {lead[0]} to {lead[-1]}" if lead[0] != lead[-1] else f"stays {lead[0]}"
    return (
        f"With {effort}, {plan.source} drops under {hidden} of {counted(len(paths), 'method')}; "
        f"by {before[0].method} the rank {moved}."
    )


def _view(each: Trace) -> dict[str, Any]:
    """The network and the ranks after the last step."""
    plan, after = each.plan, Results(each.rankings[-1])
    seen = ["What a seeker then finds:", *sentences.source(after), *sentences.cautions(after)]
    return {
        "title": f"After {plan.strategy}",
        "said": [outcome(plan, each.rankings[0], after.rankings), " ".join(seen)],
        "picture": to_svg(network(after, None, plan=plan), native_tips=False),
        "ranks": rank_listing(after, [plan.source]),
        "edits": [step_text(step, plan) for step in plan.steps],
    }
