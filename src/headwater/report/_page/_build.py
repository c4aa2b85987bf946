"""The page's content, section by section."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import headwater
from headwater._core.errors import counted
from headwater._core.types import Label
from headwater.detection import Detector, Ranking, snapshot_of
from headwater.diffusion import Model
from headwater.hiding import Plan, Trace, make_plan, trace
from headwater.report import _findings as found
from headwater.report._html import render
from headwater.report._page._chart import charts
from headwater.report._page._picture import picture

_Facts = Sequence[tuple[str, str]]
# The strongest strategy of each kind in the paper's study, with its budget there.
_STRONGEST = {"remove-max-degree": 5, "plant-degree-clique": 50}
_STRESSED_SUSPECTS = 3
_STRESSED_METHODS = 4
_MOST_ROWS = 300
_LARGE = 2000  # infected nodes, past which the charts have fewer points


def locate_page(
    rankings: Sequence[Ranking],
    detectors: Sequence[Detector],
    model: Model | None,
    seed: int,
    facts: _Facts,
    level: float,
    *,
    command: str,
) -> str:
    """The suspects, and how their ranks would move if each were the source and hid."""
    snapshot = snapshot_of(rankings[0])
    plans = [
        make_plan(snapshot, suspect, strategy, budget, seed=seed)
        for suspect in _suspects(rankings, level)[:_STRESSED_SUSPECTS]
        for strategy, budget in _STRONGEST.items()
    ]
    stressed, before = detectors[:_STRESSED_METHODS], rankings[:_STRESSED_METHODS]
    points = 5 if len(snapshot) <= _LARGE else 2
    traces = [trace(p, stressed, model, seed, -(-len(p) // points), before) for p in plans]
    return render(
        "_page/page.html.jinja",
        title="Who started it?",
        answer=found.answer(rankings, level),
        details=[],
        views=[_view("The spread", rankings, level, None)],
        charts=charts(traces),
        supposed=True,
        **_common(rankings, model, seed, facts, command),
    )


def hide_page(
    traces: Sequence[Trace],
    model: Model | None,
    seed: int,
    facts: _Facts,
    search: str | None,
    *,
    command: str,
) -> str:
    """What each plan does to its source's ranks, and what the seeker then sees."""
    source, before = traces[0].plan.source, traces[0].rankings[0]
    return render(
        "_page/page.html.jinja",
        title=f"Can {source} hide?",
        answer=[search] if search else [_headline(each, before) for each in traces],
        details=["Before any hiding:", *found.answer(before)],
        views=[
            _view(f"After {each.plan.strategy}", each.rankings[-1], found.LEVEL, each.plan)
            | {"said": _aftermath(each)}
            for each in traces
        ],
        charts=charts(list(traces)),
        supposed=False,
        **_common(before, model, seed, facts, command),
    )


def _headline(each: Trace, before: Sequence[Ranking]) -> str:
    plan, paths = each.plan, each.ranks()
    effort = counted(plan.cost, "changed tie")
    if plan.confederates:
        effort = counted(len(plan.confederates), "fake node")
    hidden = sum(path[-1] > path[0] for path in paths.values())
    lead = paths[before[0].method]
    moved = f"goes from {lead[0]} to {lead[-1]}" if lead[0] != lead[-1] else f"stays {lead[0]}"
    return (
        f"With {effort}, {plan.source} drops under {hidden} of {counted(len(paths), 'method')}; "
        f"by {before[0].method} the rank {moved}."
    )


def _aftermath(each: Trace) -> list[str]:
    after = each.rankings[-1]
    seen = " ".join(["What a seeker then finds:", *found.answer(after), *found.cautions(after)])
    return [found.outcome(each.plan, each.rankings[0], after), seen]


def _suspects(rankings: Sequence[Ranking], level: float) -> list[Label]:
    verdict = found.verdict_in(rankings)
    return (
        rankings[0].top(_STRESSED_SUSPECTS) if verdict is None else verdict.suspects(level or 0.01)
    )


def _view(
    title: str, rankings: Sequence[Ranking], level: float, plan: Plan | None
) -> dict[str, Any]:
    """A picture and a table of one state of the network."""
    suspects, verdict = _suspects(rankings, level), found.verdict_in(rankings)
    nodes = found.shortlist(rankings, _MOST_ROWS, from_each=10)
    if plan is not None and plan.source not in nodes:
        nodes.append(plan.source)
    marked = set(suspects)
    rows = [
        {
            "node": node,
            "marked": node in marked,
            "chance": verdict and (verdict.scores[node], found.percent(verdict.scores[node])),
            "ranks": [(each.rank(node), found.rank_text(each, node)) for each in rankings],
        }
        for node in nodes
    ]
    return {
        "title": title,
        "said": [],
        "picture": picture(rankings, suspects, plan),
        "methods": [each.method for each in rankings],
        "rows": rows,
        "infected": len(rankings[0]),
        "edits": [found.step_text(step, plan) for step in plan.steps] if plan else [],
    }


def _common(
    rankings: Sequence[Ranking], model: Model | None, seed: int, facts: _Facts, command: str
) -> dict[str, Any]:
    verdict = found.verdict_in(rankings)
    used = "none given" if model is None else str(model)
    if verdict is not None and verdict.fitted:
        used += f"; the robust method fitted {verdict.model}"
    return {
        "cautions": found.cautions(rankings),
        "alarmed": verdict is not None and (verdict.tampered or verdict.poor_fit),
        "caution": found.CAUTION,
        "facts": [
            *facts,
            ("Diffusion model", used),
            ("Seed", str(seed)),
            ("Headwater", headwater.__version__),
        ],
        "command": command,
    }
