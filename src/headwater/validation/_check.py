"""The way in to the check."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from headwater._core.checks import probability, whole_number
from headwater._core.errors import InputError
from headwater._core.notes import collecting_notes
from headwater._core.parallel import progress, showing_progress
from headwater._core.seeds import derive, generator, resolve_seed
from headwater._core.types import Label
from headwater.detection import (
    DEFAULT_METHOD,
    Detector,
    Method,
    Snapshot,
    Verdict,
    detector,
    runnable,
    with_options,
)
from headwater.diffusion import Model, Recording, checked_model
from headwater.hiding import Strategy, make_plan, state_of, strategy_name
from headwater.validation._design import design_of
from headwater.validation._records import record_of
from headwater.validation._result import Check, Trials
from headwater.validation._scores import Details, details_of, place_of
from headwater.validation._spreads import Simulator

_FEWEST_RUNS, _MOST_RUNS, _CASES_IN_ALL = 10, 100, 10_000


def check(
    network: Any,
    infected: Iterable[Label] | None = None,
    methods: Method | Iterable[Method] | None = None,
    *,
    onsets: Mapping[Any, Any] | None = None,
    recovered: Iterable[Label] | None = None,
    runs: int | None = None,
    level: float = 0.9,
    model: Model | None = None,
    recording: Recording | None = None,
    strategy: Strategy | None = None,
    budget: int = 5,
    seed: int | None = 0,
    **options: Any,
) -> Check:
    """Count how often each method finds the source of simulated spreads like this one.

    The spreads run on your network, are as large as yours, and are recorded as yours was: with
    the same share of dates, states and named infectors, and the generation time and noise that
    ``robust`` fits. A traced chain, which lists nobody who stayed well, keeps its links and gets a
    new first case and new dates.

    Parameters
    ----------
    network : Observations, Network, graph, matrix, table or list of pairs
        What was seen, as for `locate`.
    infected : iterable of nodes, optional
        The cases. By default those of the `Observations`, or else every node.
    methods : str, callable or list of them, optional
        As for `locate`. By default ``robust`` and the other methods that can run.
    onsets : mapping from case to number, date or datetime, optional
        When cases began.
    recovered : iterable of cases, optional
        Those who have recovered.
    runs : int, optional
        How many spreads. By default 100, or as few as 10 where there are over 100 cases.
    level : float, default 0.9
        How sure the list of suspects must be.
    model : diffusion model, optional
        Simulate this model in place of the fitted outbreak, and give it to the methods.
    recording : Recording, optional
        The faults of the simulated records, in place of the fitted ones.
    strategy : str or callable, optional
        Let each source hide in this way, as for `hide`. By default sources are honest.
    budget : int, default 5
        The steps of `strategy`.
    seed : int or None, default 0
        One seed gives one result. None draws a fresh one.
    **options
        Options of the methods, such as ``hiding`` or ``generation_time``.

    Returns
    -------
    Check
        The rates with their sampling error, as a table and in words.

    Examples
    --------
    >>> import headwater as hw
    >>> star = [("hub", leaf) for leaf in "abcdefgh"]
    >>> result = hw.check(star, methods=["degree"], runs=40)
    >>> result.first["degree"].value > 0.5
    True
    """
    snapshot = Snapshot.of(network, infected, onsets=onsets, recovered=recovered)
    model = None if model is None else checked_model(model)
    if methods is None:
        detectors = runnable(model, snapshot)
    else:
        several = isinstance(methods, Iterable) and not isinstance(methods, str)
        detectors = [*map(detector, methods if several else [methods])]  # type: ignore[arg-type]
    how = {"model": model, "recording": recording, "strategy": strategy, "budget": budget}
    return run_check(snapshot, detectors, options, runs=runs, level=level, seed=seed, **how)  # type: ignore[arg-type]


def run_check(
    snapshot: Snapshot,
    detectors: Sequence[Detector],
    options: Mapping[str, Any],
    *,
    runs: int | None,
    level: float,
    seed: int | None,
    model: Model | None,
    strategy: Strategy | None,
    budget: int,
    recording: Recording | None = None,
) -> Check:
    """`check`, for a snapshot and detectors that are already made."""
    if runs is None:
        runs = min(max(_CASES_IN_ALL // len(snapshot), _FEWEST_RUNS), _MOST_RUNS)
    runs, seed = whole_number("runs", runs, 2), resolve_seed(seed)
    level, budget = probability("level", level), whole_number("budget", budget)
    hiding = None if strategy is None else strategy_name(strategy)
    _refuse_nonsense(snapshot, detectors, recording)
    fitter, *detectors = with_options([detector(DEFAULT_METHOD), *detectors], options)
    with collecting_notes():
        for each in detectors:  # so that a method that cannot run says so at once
            if each.needs or each.needs_model:
                each.rank(snapshot, model, seed, candidates=np.arange(1))
    verdict = fitter.rank(snapshot, model, seed)
    assert isinstance(verdict, Verdict)
    design = design_of(verdict, snapshot, model, recording, bool(options.get("unseen")))
    simulator = Simulator(design)

    places = np.empty((len(detectors), runs, 2))
    sizes, suspects, details = np.empty(runs), np.full(runs, np.nan), Details()
    with progress("Simulated spreads", runs) as advance, showing_progress(None), collecting_notes():
        for run in range(runs):
            rng, own_seed = generator(seed, "check", run), derive(seed, "methods", run)
            spread = simulator.spread(rng)
            seen = Snapshot.of(record_of(design, spread, rng))
            source = next(iter(spread.times))
            if strategy is not None and source in seen.labels:
                aim = {"method": DEFAULT_METHOD, "model": model} if hiding == "greedy" else {}
                seen = state_of(make_plan(seen, source, strategy, budget, seed=own_seed, **aim))  # type: ignore[arg-type]
            sizes[run] = len(seen)
            for row, each in enumerate(detectors):
                if not {*each.needs} <= {*seen.evidence}:  # as when no date was recorded: a guess
                    places[row, run] = 0, len(seen)
                    continue
                ranking = each.rank(seen, model, own_seed)
                places[row, run] = place_of(ranking, source)
                if isinstance(ranking, Verdict):
                    suspects[run] = len(ranking.suspects(level))
                    details = Details(*np.add(details, details_of(ranking, spread, level)).tolist())
            advance(1)
    by_method = {each.name: rows for each, rows in zip(detectors, places, strict=True)}
    lists = None if np.isnan(suspects).any() else suspects
    return Check(design, Trials(by_method, sizes, lists, details), level, hiding, budget)


def _refuse_nonsense(snapshot: Snapshot, detectors: Sequence[Detector], recording: object) -> None:
    if len(snapshot) < 2:
        raise InputError("There is one case, so every method finds it. A check needs two or more.")
    names = [each.name for each in detectors]
    if not names:
        raise InputError("The list of methods is empty. Name at least one, or leave it out.")
    if repeated := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f"Two of the methods are called {repeated}. Give each a name of its own.")
    if recording is not None and not isinstance(recording, Recording):
        raise InputError(f"recording must be a Recording; got {recording!r}.")
