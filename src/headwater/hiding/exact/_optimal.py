"""The way in to exact hiding."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from headwater._core.checks import whole_number
from headwater._core.errors import counted
from headwater._core.notes import note
from headwater._core.parallel import progress
from headwater._core.seeds import resolve_seed
from headwater._core.types import Edge, Label
from headwater.detection import DEFAULT_METHOD, Method, Snapshot
from headwater.diffusion import Model, checked_model
from headwater.hiding._plan import Plan
from headwater.hiding._standing import quietly
from headwater.hiding.exact._arguments import choices_of
from headwater.hiding.exact._choices import Choices, Planting
from headwater.hiding.exact._degree_plans import by_algorithm
from headwater.hiding.exact._fallback import ever_cheaper
from headwater.hiding.exact._goal import Edits, Goal
from headwater.hiding.exact._search import Search
from headwater.hiding.exact._work import OutOfWorkError, Work

_MOST_STEPS = 200_000
_FEWEST_STEPS = 10


class UndecidedError(RuntimeError):
    """Exact search reached its work limit, so the cheapest plan is unknown.

    Parameters
    ----------
    message : str
        What is known, in sentences.
    best : Plan, optional
        The cheapest working plan that it found within the budget. It is kept as an attribute.
    lower_bound : int, default 0
        No plan costs less. It is kept as an attribute.

    Examples
    --------
    >>> import headwater as hw
    >>> star = [(0, leaf) for leaf in range(1, 7)]
    >>> try:
    ...     hw.hide_optimally(star, None, 0, "closeness", 3, confederates=5, work_limit=5)
    ... except hw.UndecidedError as unknown:
    ...     print(unknown.best)
    None
    """

    def __init__(self, message: str, best: Plan | None = None, lower_bound: int = 0) -> None:
        super().__init__(message)
        self.best = best
        self.lower_bound = lower_bound


@dataclass(frozen=True)
class Answer:
    """How a problem came out. `summary` and `caveats` are sentences for the user."""

    status: Literal["optimal", "none", "unknown"]
    plan: Plan | None
    lower_bound: float
    summary: str
    caveats: tuple[str, ...]


def hide_optimally(
    network: Any,
    infected: Iterable[Label] | None,
    source: Label,
    method: Method = DEFAULT_METHOD,
    threshold: int = 1,
    budget: int | None = None,
    *,
    confederates: int = 0,
    supporters: Iterable[Label] | None = None,
    addable: Iterable[Edge] | None = None,
    removable: Iterable[Edge] | None = None,
    model: Model | None = None,
    seed: int | None = 0,
    work_limit: int | None = None,
    **options: Any,
) -> Plan | None:
    """Find the plan of fewest edges that puts `threshold` nodes above a source.

    Parameters
    ----------
    network : Observations, Network, graph, matrix, table or list of pairs
        What the seeker would see if the source did nothing.
    infected : iterable of nodes or None
        The cases. None means those of the `Observations`, or else every node.
    source : node
        The case that hides.
    method : str or callable, default "robust"
        The seeker's detector, as for `locate`.
    threshold : int, default 1
        How many nodes must score strictly higher than `source`.
    budget : int, optional
        The most edges to change. By default any number.
    confederates : int, default 0
        How many new infected nodes may be planted. With any, no other edge may change.
    supporters : iterable of nodes, optional
        Those who accept ties from confederates. By default the other infected nodes.
    addable, removable : iterable of pairs of nodes, optional
        The edges that may change. Each defaults to the source's own ties, as the ``add-*`` and
        ``remove-*`` strategies find them at their first step; ``[]`` allows none.
    model : diffusion model, optional
        The seeker's model, if `method` needs one.
    seed : int or None, default 0
        The seeker's seed.
    work_limit : int, optional
        The most plans to examine. By default 200,000, and fewer where the detector is slow.
    **options
        The options of `method`.

    Returns
    -------
    Plan or None
        The cheapest plan. None only when it is shown that there is none.

    Raises
    ------
    UndecidedError
        If the work limit comes before the answer.

    See Also
    --------
    hide : Simple rules, at any size.

    Notes
    -----
    The infected subgraph must end up connected, so one that starts in parts pays for joining them.
    Onsets stay as they are.

    Degree with confederates takes polynomial time. All else is a search in order of cost. Under
    rumor the plan works for every shortest-path tree, and under monte-carlo at p = 1 for every
    sample. Under any other random method the answer holds for `seed`.

    References
    ----------
    Waniek, Holme, Cebrian and Rahwan (2022). Social diffusion sources can escape detection.
    iScience 25, 104956.

    Examples
    --------
    >>> import headwater as hw
    >>> hw.hide_optimally([(1, 2), (2, 3)], None, 2, "degree", confederates=2).cost
    2
    """
    goal = goal_of(network, infected, source, method, threshold, model, seed, options)
    choices = choices_of(goal, confederates, supporters, addable, removable)
    found = answer(choices, budget, work_limit)
    for caveat in found.caveats:
        note(caveat)
    if found.status == "unknown":
        raise UndecidedError(found.summary, found.plan, int(found.lower_bound))
    return found.plan


def goal_of(
    network: Any,
    infected: Iterable[Label] | None,
    source: Label,
    method: Method,
    threshold: int,
    model: Model | None,
    seed: int | None,
    options: dict[str, Any],
) -> Goal:
    """Check what both problems share. Running the detector once checks its model and options."""
    start = Snapshot.of(network, infected)
    goal = Goal(
        start,
        start.position(source, "The source"),
        whole_number("threshold", threshold),
        method,
        None if model is None else checked_model(model),
        resolve_seed(seed),
        options,
    )
    with quietly():
        goal.rank(start)
    return goal


def answer(choices: Choices, budget: int | None, work_limit: int | None) -> Answer:
    """Solve a checked problem, by whichever means fits it."""
    goal = choices.goal
    most = math.inf if budget is None else whole_number("budget", budget)
    limit = default_limit(goal) if work_limit is None else work_limit
    limit = whole_number("work_limit", limit, 1)
    edits: Edits | None = None
    floor = 0 if choices.can_connect() else math.inf
    if not floor and isinstance(choices, Planting) and goal.built_in == "degree":
        edits, floor = by_algorithm(choices, most)
    wanted = most if edits is None else len(edits) - 1
    if floor <= wanted and floor < math.inf:
        cheaper, floor = _by_search(choices, floor, wanted, limit)
        if cheaper is not None:
            edits = cheaper
        elif edits is not None:
            floor = min(floor, len(edits))

    aim = (
        f"{counted(goal.threshold, 'node')} above {goal.source!r} under "
        f"{goal.detector.name} with the infected subgraph connected"
    )
    plan = None if edits is None else goal.plan(edits)
    caveats = tuple(_caveats(choices))
    if plan is not None and plan.cost == floor:
        summary = f"The cheapest plan that puts {aim} changes {counted(plan.cost, 'edge')}."
        if not plan.cost:
            summary = f"No change is needed to put {aim}."
        return Answer("optimal", plan, floor, summary, caveats)
    if floor == math.inf:
        summary = f"There is no plan within any budget: the allowed changes cannot put {aim}."
        return Answer("none", None, floor, summary, caveats)
    if floor > most:
        summary = (
            f"There is no plan within a budget of {counted(int(most), 'edge')} that puts {aim}. "
            f"Any such plan changes at least {int(floor):,}."
        )
        return Answer("none", None, floor, summary, caveats)
    best = "It found none" if plan is None else f"The best it found changes {plan.cost:,}"
    summary = (
        f"The answer is unknown: the search could not finish within its work limit of "
        f"{counted(limit, 'step')}. A plan that puts {aim} changes at least "
        f"{counted(int(floor), 'edge')}. {best}. Raise the work limit, or allow fewer changes."
    )
    if goal.built_in == "rumor":
        summary += (
            " Under rumor the search also stops, whatever the limit, at a network with too many "
            "shortest-path trees to go through."
        )
    if plan is not None:
        plan.strategy = "best-found"
    return Answer("unknown", plan, floor, summary, caveats)


def default_limit(goal: Goal) -> int:
    """Fewer steps where each is slower, by a rough count of what the detector has to visit."""
    start = goal.start
    size = len(start) + start.subgraph.n_edges
    if goal.built_in == "degree":
        visits = 20 * size
    elif goal.inward:
        visits = size * max(len(start), 20)
    else:
        visits = (int(start.degrees.sum()) + len(start)) * max(len(start), 20) + start.graph.n
        visits *= 1 if goal.anonymous else 100
    return max(_FEWEST_STEPS, _MOST_STEPS // (1 + visits // 30_000))


def _by_search(
    choices: Choices, floor: float, budget: float, limit: int
) -> tuple[Edits | None, float]:
    """The best edits found that cost from `floor` to `budget`, and a cost that none can beat."""
    with progress("Searching", limit) as advance, quietly():
        work = Work(limit - limit // 4, advance)
        search = Search(choices, work, floor)
        with contextlib.suppress(OutOfWorkError):
            return search.run(budget), search.floor
        work.limit = limit
        best = None
        with contextlib.suppress(OutOfWorkError):
            for best in ever_cheaper(choices, budget, work):
                if len(best) == search.floor:
                    break
        return best, search.floor


def _caveats(choices: Choices) -> Iterable[str]:
    goal = choices.goal
    parts = goal.start.subgraph.n_components
    if parts > 1:
        if not choices.can_connect():
            meaning = "the allowed changes cannot join them"
        elif isinstance(choices, Planting) and goal.built_in == "degree":
            meaning = (
                "joining them at the least cost may take a search, not just the fast algorithm"
            )
        else:
            meaning = "its cost includes joining them"
        yield (
            f"The infected subgraph starts in {parts:,} separate parts. A plan must leave it "
            f"connected, and {meaning}. To ask about the source's own part, list only those "
            "nodes as infected."
        )
    if goal.seeded:
        yield (
            f"The {goal.detector.name} method may draw random numbers, so this answer holds "
            f"for seed {goal.seed} and perhaps not for others."
        )
