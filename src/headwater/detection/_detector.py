"""One interface over the built-in detectors and a user's own."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from headwater._core.calls import keywords, load, name_of
from headwater._core.checks import whole_number
from headwater._core.errors import InputError, did_you_mean, unknown
from headwater._core.notes import note
from headwater._core.seeds import generator
from headwater._core.types import Floats, Ints
from headwater.detection._evidence import KINDS
from headwater.detection._ranking import Ranking, arrays_of
from headwater.detection._registry import DEFAULT_METHOD, DETECTORS
from headwater.detection._snapshot import Snapshot
from headwater.diffusion import Model

Method: TypeAlias = str | Callable[..., Any]
_FILLED_IN = ("model", "seed", "candidates")


@dataclass(frozen=True)
class Detector:
    name: str
    score: Callable[..., Floats | Ranking]
    parameters: Mapping[str, bool]  # keyword -> whether it must be given
    logs: bool = False
    uses: tuple[str, ...] = tuple(KINDS)
    needs: tuple[str, ...] = ()

    @property
    def needs_model(self) -> bool:
        return self.parameters.get("model", False)

    @property
    def options(self) -> list[str]:
        return [name for name in self.parameters if name not in _FILLED_IN]

    def rank(
        self,
        snapshot: Snapshot,
        model: Model | None = None,
        seed: int = 0,
        *,
        candidates: Ints | None = None,
        **options: Any,
    ) -> Ranking:
        """Rank the infected nodes, or only those at the ascending positions `candidates`."""
        for name in options:
            if name not in self.options:
                raise InputError(
                    f"The {self.name} method has no option {name!r}"
                    f"{did_you_mean(name, self.options)}. "
                    f"Its options: {', '.join(self.options) or 'none'}."
                )
        for kind in self.needs:
            if kind not in snapshot.evidence:
                raise InputError(
                    f"The {self.name} method needs {KINDS[kind].words}, and there are none. Pass "
                    f"{kind}=, give a file of cases that holds them, or choose another method."
                )
        if model is None and self.needs_model:
            raise InputError(
                f"The {self.name} method needs a diffusion model. Pass model=SI(p=..., "
                "rounds=...), or --p and --rounds on the command line."
            )
        for name, value in (("model", model), ("seed", seed), ("candidates", candidates)):
            if value is not None and name in self.parameters:
                options[name] = value
        result = self.score(snapshot, **options)
        if candidates is None or len(candidates) == len(snapshot):
            if isinstance(result, Ranking):
                return result
            return Ranking(self.name, snapshot, result, logs=self.logs)
        if len(result) > len(snapshot):
            raise InputError("A comparison group holds only cases. Leave it out, or unseen.")
        values = arrays_of(result).scores if isinstance(result, Ranking) else result
        if "candidates" not in self.parameters:
            values = values[candidates]
        group = Snapshot(snapshot.network, snapshot.nodes[candidates])
        return Ranking(self.name, group, values, logs=self.logs, approximate=True)


def detector(method: Method) -> Detector:
    """The detector with this name, or one that wraps a user's function."""
    if callable(method):
        named = keywords(method, 2)
        return Detector(name_of(method), functools.partial(_ask_user, method, named), named)
    if not isinstance(method, str) or method not in DETECTORS:
        raise unknown("method", method, list(DETECTORS))
    return _built_in(method)


@functools.cache
def _built_in(name: str) -> Detector:
    entry = DETECTORS[name]
    score = load(f"headwater.detection.{entry.module}", "score")
    return Detector(name, score, keywords(score, 1), entry.logs, entry.uses, entry.needs)


def default_methods(snapshot: Snapshot | None = None) -> list[str]:
    """The methods that run unasked on this evidence, given a model. The default one is first."""
    held = set(snapshot.evidence if snapshot else ())
    names = [name for name, each in DETECTORS.items() if each.by_default and held >= {*each.needs}]
    return sorted(names, key=lambda name: (name != DEFAULT_METHOD, not DETECTORS[name].needs))


def runnable(model: Model | None, snapshot: Snapshot | None = None) -> list[Detector]:
    """Those of the `default_methods` that can run with this model or none."""
    detectors = map(_built_in, default_methods(snapshot))
    return [each for each in detectors if not each.needs_model or _accepts(each, model)]


def note_unused(detectors: Sequence[Detector], snapshot: Snapshot) -> None:
    """Say in one note which of the `detectors` leave out which of the snapshot's evidence."""
    groups: dict[tuple[str, ...], list[str]] = {}
    for each in detectors:
        if unused := tuple(KINDS[k].words for k in snapshot.evidence if k not in each.uses):
            groups.setdefault(unused, []).append(each.name)
    sentences = [
        f"The {_joined(names, 'and')} method{'s' * (len(names) > 1)} cannot use "
        f"{_joined(unused, 'or')}."
        for unused, names in groups.items()
    ]
    if sentences:
        note(" ".join([*sentences, f"The {DEFAULT_METHOD} method can."]))


def _joined(words: Sequence[str], conjunction: str) -> str:
    return f" {conjunction} ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _accepts(candidate: Detector, model: Model | None) -> bool:
    try:
        candidate.rank(Snapshot.of([(0, 1)], None), model)
    except InputError:
        return False
    return True


def with_options(detectors: Sequence[Detector], options: Mapping[str, Any]) -> list[Detector]:
    """The detectors, each bound to those of `options` that it takes. None may go unused."""
    for name in options:
        if not any(name in each.options for each in detectors):
            takers = [method for method in DETECTORS if name in _built_in(method).options]
            raise InputError(f"The option {name} is for {' and '.join(takers)}, which is not run.")
    return [
        replace(
            each,
            score=functools.partial(
                each.score, **{name: options[name] for name in each.options if name in options}
            ),
        )
        for each in detectors
    ]


def _ask_user(
    function: Callable[..., Any], named: Mapping[str, bool], snapshot: Snapshot, /, **options: Any
) -> Floats:
    if "observations" in named:
        options.setdefault("observations", snapshot.seen)
    if "onsets" in named and (named["onsets"] or "onsets" in snapshot.evidence):
        options.setdefault("onsets", snapshot.seen.onsets)
    answer = function(snapshot.network, tuple(snapshot.labels), **options)
    scores = answer.scores if isinstance(answer, Ranking) else answer
    fault = f"The method {name_of(function)} must return a mapping from infected node to score"
    if not hasattr(scores, "keys"):
        raise InputError(f"{fault}; it returned a {type(scores).__name__}.")
    values = np.empty(len(snapshot))
    for position, label in enumerate(snapshot.labels):
        try:
            values[position] = float(scores[label])
        except (KeyError, TypeError, ValueError):
            values[position] = np.nan
        if np.isnan(values[position]):
            raise InputError(f"{fault}; it gave no number for {label!r}.")
    return values


def comparison_group(snapshot: Snapshot, size: int, seed: int) -> Ints:
    """The positions of the `size` infected nodes of highest degree and `size` others at random."""
    size = whole_number("comparison_group", size, 1)
    if 2 * size >= len(snapshot):
        return np.arange(len(snapshot))
    rng = generator(seed, "comparison group")
    shuffled = rng.permutation(len(snapshot))
    by_degree = shuffled[np.argsort(-snapshot.degrees[shuffled], kind="stable")]
    others = rng.choice(by_degree[size:], size, replace=False)
    return np.sort(np.concatenate((by_degree[:size], others)))
