"""What looks wrong with the data, in plain words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from headwater._core.errors import counted
from headwater._core.text import printable
from headwater._core.types import Edge, Floats, Label
from headwater.detection.inference._posterior import Posterior
from headwater.detection.inference.dated._contradictions import contradicted_links
from headwater.detection.robust._assessment import Assessment
from headwater.diffusion import Model

# Tampering is reported at this probability, and a node is named for it at the next.
_ALARM, _ACCUSE = 0.95, 0.75
# Doubting a given model accuses nobody. At this, under 2% of right ones in training are doubted.
_DOUBT = 0.25
_NAMED = 5


class Findings(NamedTuple):
    """The attributes of `Verdict` by these names."""

    evidence: tuple[str, ...]
    planted: tuple[Label, ...]
    concealed: tuple[Label, ...]
    contradicted: tuple[Edge, ...]
    poor_fit: bool


def findings(
    found: Assessment,
    posterior: Posterior,
    if_hiding: Floats,
    hiding: float,
    unused: Model | None,
    used: Model,
) -> Findings:
    """`hiding` is the chance that the source hides, and `unused` a model that was set aside."""
    learned, labels = found.learned, found.ties.snapshot.labels
    plants, conceals = hiding * learned.plants, hiding * learned.conceals
    planted = _above(labels, plants * learned.fake, _ACCUSE) if plants > _ALARM else ()
    concealed = _above(labels, conceals * if_hiding, _ACCUSE) if conceals > _ALARM else ()
    sentences, on_fit = [], _poor_fit(found)
    if planted:
        sentences.append(
            f"{counted(len(planted), 'node')} {'looks' if len(planted) == 1 else 'look'} planted: "
            f"{_names(planted)}. Their ties are unlike those that a spread on this network reaches."
        )
    elif plants > 0.5:
        sentences.append(
            "Some nodes may be planted, but the evidence is too thin to name any. The ranking "
            "allows for it."
        )
    if concealed:
        sentences.append(
            f"Ties look concealed around {_names(concealed)}. Missing ties there would explain the "
            "cases far better than ties missing at random, or several introductions."
        )
    sentences += on_fit
    if not (concealed or on_fit):
        sentences += _gaps(found, conceals)
    sentences += posterior.warnings
    if found.unfamiliar:
        sentences.append(
            f"This input lies outside the simulations that calibrated the probabilities, in "
            f"{_names(found.unfamiliar)}. Treat them as rough; check measures them on your network."
        )
    if unused:
        sentences.append(f"The robust method cannot use {unused}; it fitted {used} in its place.")
    links = contradicted_links(found.ties, found.dated.posterior) if found.dated else []
    contradicted = tuple((labels[a], labels[b]) for a, b in links)
    return Findings(tuple(sentences), planted, concealed, contradicted, bool(on_fit))


def _names(labels: Sequence[Label]) -> str:
    names = [printable(label) for label in labels[:_NAMED]]
    if len(labels) > _NAMED:
        names.append(f"{len(labels) - _NAMED:,} more")
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]


def _above(labels: Sequence[Label], chances: Floats, least: float) -> tuple[Label, ...]:
    """The nodes whose chance is over `least`, most likely first."""
    rounded = chances.round(9)
    order = np.argsort(-rounded, kind="stable")[: np.count_nonzero(rounded > least)]
    return tuple(labels[position] for position in order.tolist())


def _poor_fit(found: Assessment) -> list[str]:
    if found.learned.off_network > 0.5:
        rest = "the dates" if found.dated else "the prior"
        return [
            "The data fit the model badly: the known ties explain few of the infections, so there "
            f"may be no single source. The ranking leans on {rest}."
        ]
    if found.undated.given and found.learned.wrong_model > _DOUBT:
        return [
            f"The data fit the given model badly, and {found.undated.model} better. "
            "Check the model, or leave it out to have one fitted."
        ]
    return []


def _gaps(found: Assessment, conceals: float) -> list[str]:
    """What to say when a single spread along the known ties cannot be the whole story."""
    pieces = found.ties.snapshot.subgraph.n_components
    fact = f"The recorded ties leave the cases in {pieces:,} separate groups"
    if conceals > 0.5:
        return [
            f"{fact if pieces > 1 else 'Some infections are hard to explain by the known ties'}. "
            "The source may have concealed ties, but incomplete data could look the same; the "
            "ranking allows for both."
        ]
    if pieces > 1 and not found.dated:  # with dates, the clusters say it better
        return [
            f"{fact}, as happens with several introductions or incomplete data. That alone is no "
            "sign of tampering."
        ]
    return []
