"""The page of `locate`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from markupsafe import Markup

from headwater.detection import Detector
from headwater.diffusion import Model
from headwater.hiding import Trace, make_plan, trace
from headwater.report import listings, sentences
from headwater.report._figures._registry import draw, figure_names
from headwater.report._figures._svg import to_svg
from headwater.report._html import render
from headwater.report._page._chart import charts
from headwater.report._page._common import Facts, common, rank_listing
from headwater.report._results import Results
from headwater.report._wording import MOST_NAMED

# The strongest strategy of each kind in the paper's study, with its budget there.
_STRONGEST = {"remove-max-degree": 5, "plant-degree-clique": 50}
_TRACED_SUSPECTS = 3
_TRACED_METHODS = 4
_MOST_TRACED = 2000  # cases
_DRAWN_TOGETHER = 60  # cases, past which each cluster gets figures of its own
_CLUSTERS_DRAWN, _CLUSTERS_OPEN, _LEAST_DRAWN = 12, 3, 3
_TIMELINE_ROWS = 30
_MOST_ROWS = 20_000


def hiding_traces(
    results: Results, detectors: Sequence[Detector], model: Model | None, seed: int
) -> list[Trace]:
    """How the leading suspects' ranks would move if each were the source and edited the network.

    There are none where dates or other evidence would outweigh such edits, where nobody stands
    out, or where ranking again and again would take long.
    """
    snapshot = results.snapshot
    suspects = results.suspects() if results.verdict else results.lead.top(_TRACED_SUSPECTS)
    if len(suspects) > MOST_NAMED:
        suspects = results.probable()
    if snapshot.evidence or len(snapshot) > _MOST_TRACED:
        return []
    plans = [
        make_plan(snapshot, suspect, strategy, budget, seed=seed)
        for suspect in suspects[:_TRACED_SUSPECTS]
        for strategy, budget in _STRONGEST.items()
    ]
    methods, before = detectors[:_TRACED_METHODS], results.rankings[:_TRACED_METHODS]
    return [trace(plan, methods, model, seed, -(-len(plan) // 5), before) for plan in plans]


def locate_page(
    results: Results,
    *,
    facts: Facts = (),
    command: str = "",
    model: Model | None = None,
    seed: int | None = None,
    traces: Sequence[Trace] = (),
) -> str:
    """The answer, then the outbreak cluster by cluster, then how far the answer can be trusted."""
    available, verdict = figure_names(results), results.verdict

    def figure(name: str, cluster: int | None = None, most: int | None = None) -> Markup | None:
        if name not in available:
            return None
        return to_svg(draw(results, name, cluster, most), native_tips=False)

    together = verdict is None or len(results.lead) <= _DRAWN_TOGETHER or not results.n_chains
    # The timeline of a cluster that holds most cases is nearly that of the whole.
    whole = together or 2 * len(results.clusters[0]) <= len(results.lead)
    sections: list[dict[str, Any]] = [
        {
            "number": number,
            "size": len(cluster),
            "beginning": sentences.beginning(results, number),
            "said": sentences.of_cluster(results, number),
            "open": number <= _CLUSTERS_OPEN,
            "tree": figure("tree", number),
            "timeline": figure("timeline", number, _TIMELINE_ROWS),
        }
        for number, cluster in enumerate(results.clusters[:_CLUSTERS_DRAWN], 1)
        if not together and (len(cluster) >= _LEAST_DRAWN or number == 1)
    ]
    traced = charts(list(traces)) if traces else []
    return render(
        "_page/locate.html.jinja",
        title="Who started it?",
        extent=sentences.extent(results),
        answer=sentences.likeliest(results),
        agreement=sentences.agreement(results),
        doubt=sentences.hiding(results),
        curve=figure("curve"),
        clusters=listings.clusters(results, _MOST_ROWS) if len(results.clusters) > 1 else None,
        introduced=sentences.introductions(results),
        introductions=listings.introductions(results, _MOST_ROWS),
        contradiction=sentences.contradicted(results),
        contradicted=listings.contradicted(results, _MOST_ROWS),
        tree=figure("tree") if together and results.n_chains else None,
        timeline=figure("timeline", most=None if together else _TIMELINE_ROWS) if whole else None,
        together=together,
        sections=sections,
        cases=listings.cases(results, _MOST_ROWS) if results.infers_links else None,
        supposed=sentences.hiding(results, always=True),
        hiding=figure("hiding") if results.weighs_hiding else None,
        charts=[each._replace(source=results.name(each.source)) for each in traced],
        network=figure("network"),
        ranks=rank_listing(results),
        **common(results, model, seed, facts, command),
    )
