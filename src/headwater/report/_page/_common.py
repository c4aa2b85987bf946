"""What the pages of `locate` and `hide` share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import headwater
from headwater._core.types import Label
from headwater.detection import Verdict
from headwater.diffusion import Model
from headwater.report import listings, sentences
from headwater.report._results import Results
from headwater.report._wording import CAUTION

Facts: TypeAlias = Sequence[tuple[str, str]]
_MOST_RANKED = 300


def rank_listing(results: Results, also: Sequence[Label] = ()) -> listings.Listing:
    nodes = results.shortlist(_MOST_RANKED, from_each=10)
    return listings.ranks(results, list(dict.fromkeys([*nodes, *also])))


def _further_parameters(verdict: Verdict) -> str:
    """The fitted parameters that a fitted model does not show itself."""
    return ", ".join(
        f"{name.replace('_', ' ')} {value:.3g}"
        for name, value in verdict.parameters.items()
        if not (verdict.fitted and hasattr(verdict.model, name))
    )


def common(
    results: Results, model: Model | None, seed: int | None, facts: Facts, command: str
) -> dict[str, Any]:
    """The cautions, and how the page was made."""
    verdict, made = results.verdict, list(facts)
    if results.codes is not None:  # any text about the files may hold a name
        network = results.seen.network
        counts = {"Nodes": network.n_nodes, "Edges": network.n_edges, "Infected": len(results.lead)}
        made = [(name, f"{count:,}") for name, count in counts.items()]
        made.append(("Names", "replaced with codes; file names and the command are left out"))
        command = ""
    if model is not None:
        made.append(("Diffusion model", str(model)))
    elif verdict is not None:
        made.append(("Diffusion model", f"{verdict.model}{', fitted' * verdict.fitted}"))
    if verdict is not None and (fitted := _further_parameters(verdict)):
        made.append(("Fitted", fitted))
    if seed is not None:
        made.append(("Seed", str(seed)))
    return {
        "cautions": sentences.cautions(results),
        "alarmed": verdict is not None and (verdict.tampered or verdict.poor_fit),
        "caution": CAUTION,
        "facts": [*made, ("Headwater", headwater.__version__)],
        "command": command,
    }
