"""The verdict, and its evidence in plain words."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from headwater._core.errors import counted
from headwater._core.text import printable
from headwater._core.types import Floats, Label
from headwater.detection._robust._inference import FAKE, HIDDEN
from headwater.detection._robust._posterior import Posterior
from headwater.detection._robust._search import CLEAN
from headwater.detection._verdict import Verdict
from headwater.detection.inference._posterior import Posterior as Found
from headwater.diffusion import Model

# An accusation needs more than even odds, the more so as the prior leans toward hiding.
_ALARM = 0.95
_NAMED = 5


def verdict(posterior: Posterior, model: Model | None) -> Verdict:
    """Put the posterior into words."""
    planted, on_planting = _planting(posterior)
    concealed, on_concealment = _concealment(posterior)
    on_fit = _poor_fit(posterior)
    on_gaps = [] if concealed or on_fit else _gaps(posterior)
    fitted = model is None or posterior.given is None
    used = posterior.best.spread.as_model() if model is None or fitted else model
    on_model = []
    if model is not None and fitted:
        on_model = [f"The robust method cannot use {model}; it fitted {used} in its place."]
    return Verdict(
        posterior.seen.scene.snapshot,
        Found(posterior.probabilities, posterior.probabilities),
        model=used,
        fitted=fitted,
        evidence=(*on_planting, *on_concealment, *on_fit, *on_gaps, *on_model),
        planted=planted,
        concealed=concealed,
        poor_fit=bool(on_fit),
    )


def _names(labels: Sequence[Label], joint: str = "and") -> str:
    names = [printable(label) for label in labels[:_NAMED]]
    if len(labels) > _NAMED:
        names.append(f"{len(labels) - _NAMED:,} more")
    return f"{', '.join(names[:-1])} {joint} {names[-1]}" if len(names) > 1 else names[0]


def _above(posterior: Posterior, chances: Floats, least: float) -> tuple[Label, ...]:
    """The nodes whose chance is `least` or more, most likely first."""
    rounded = np.round(chances, 9)
    order = np.argsort(-rounded, kind="stable")[: np.count_nonzero(rounded >= round(least, 9))]
    labels = posterior.seen.scene.snapshot.labels
    return tuple(labels[position] for position in order.tolist())


def _planting(posterior: Posterior) -> tuple[tuple[Label, ...], list[str]]:
    if posterior.planted < _ALARM:
        return (), []
    chances = posterior.fake.copy()
    chances[posterior.best.reading.positions] = posterior.best.details[FAKE]
    planted = _above(posterior, chances, 0.8) or _above(posterior, chances, 0.5)
    if not planted:
        return (), []
    verb = "looks" if len(planted) == 1 else "look"
    return planted, [
        f"{counted(len(planted), 'node')} {verb} planted: {_names(planted)}. Their ties keep to "
        "infected nodes, or to each other, far more than ties elsewhere in the network do."
    ]


def _concealment(posterior: Posterior) -> tuple[tuple[Label, ...], list[str]]:
    hidden = posterior.chance(lambda account: account.regime.concealed)
    imported = posterior.chance(lambda account: account.regime.outside > 0)
    # Ties missing at random are the innocent cause that looks most like hiding.
    if hidden < _ALARM * (1 - imported) or hidden < 0.7:
        return (), []
    chances = posterior.probabilities
    around = _above(posterior, chances, chances.max() / 4)
    account = max((a for a in posterior.accounts if a.regime.concealed), key=lambda a: a.total)
    count = max(round(float(account.details[HIDDEN].sum())), 1)
    parts = account.reading.scene.parts
    sign = f"The infected nodes fall into {parts:,} separate groups, and about"
    return around, [
        f"Ties look concealed around {_names(around, 'or')}. {sign if parts > 1 else 'About'} "
        f"{counted(count, 'missing tie')}, all at the source, would explain the spread far "
        "better than ties missing at random."
    ]


def _poor_fit(posterior: Posterior) -> list[str]:
    best, given = posterior.best, posterior.given
    if posterior.aimless > 0.5:
        return [
            "The data fit the model badly: spread along the known ties explains who is infected "
            "little better than chance. The ranking leans on the prior."
        ]
    if posterior.chance(lambda account: account.regime.outside > 0.5) > 0.5:
        return [
            "The data fit the model badly: most infections seem to have come from outside the "
            "network, so there may be no single source."
        ]
    if given and posterior.chance(lambda account: account.spread != given) > 0.5:
        return [
            f"The data fit the given model badly, and {best.spread.as_model()} better. "
            "Check the model, or leave it out to have one fitted."
        ]
    if not best.settled:
        return ["The calculation did not settle on this network. Treat the probabilities as rough."]
    return []


def _gaps(posterior: Posterior) -> list[str]:
    """What to say when a single spread along the known ties cannot be the whole story."""
    best = posterior.best
    parts = best.reading.scene.parts
    if parts > 1:
        fact = f"The infected nodes fall into {parts:,} separate groups"
    elif best.regime is not CLEAN and best.strays >= 1:
        fact = "Some infections are hard to explain by the known ties"
    else:
        return []
    if posterior.chance(lambda account: account.regime.concealed) > 0.5:
        return [
            f"{fact}. The source may have concealed ties, but incomplete data could look the "
            "same; the ranking allows for both."
        ]
    return [f"{fact}, as happens when data is incomplete. That alone is no sign of tampering."]
