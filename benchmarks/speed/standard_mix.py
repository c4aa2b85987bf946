"""All seven detectors over the states of the standard study, beside a plain version."""

import itertools
from collections import deque

import numpy as np

import headwater as hw
from benchmarks.harness import header, row, timed, warmed
from benchmarks.speed import plain
from headwater.detection import PAPER_METHODS, Snapshot, arrays_of, detector
from headwater.hiding import Plan, state_of
from headwater.study.design._design import design
from headwater.study.design._spec import load
from headwater.study.engine._draw import trials
from headwater.study.engine._ranks import Ranker
from headwater.study.engine._trial import _plans


def drawn(networks=6):
    """The study's first trial in some networks of each model, with its plans and their steps."""
    cells = design(load("standard", {"evaders": 1}, quick=False)).cells
    for cell, replicate in itertools.product(cells, range(networks)):
        (trial,) = trials(cell, replicate)
        unhidden = Plan("none", trial.snapshot, None, ()), [0]
        yield cell, trial, [unhidden, *_plans(cell, trial, trial.evader)]


def ours(cell, trial, plans):
    """As a study does it, the cost of applying the edits included."""
    ranker = Ranker(cell, trial, Snapshot(trial.snapshot.network, trial.snapshot.nodes))
    for plan, steps in plans:
        ranker.add(plan, steps)
    return ranker.results()


def checked(state, trial, measured):
    """The plain version's input for `state`, once it agrees with what the study `measured`."""
    given = plain.to_igraph(state.network), state.network.to_scipy(), state.nodes, trial.model
    expected, position = plain.all_seven(*given), state.position(trial.evader)
    # Monte Carlo is compared in `simulation`; the plain rumor has no rule for components.
    for column, method in enumerate(PAPER_METHODS[:-1]):
        scores, ranks, _ = arrays_of(detector(method).rank(state, trial.model))
        assert measured[column, 0] == ranks[position]
        if method != "rumor" or state.subgraph.n_components == 1:
            np.testing.assert_allclose(scores, expected[method], 1e-7, 1e-8)
    return given


def main(every=11):
    """The plain version is timed on every eleventh state, and given its graphs ready made."""
    work = list(drawn())
    states = [
        (plan.after(step), trial, measured)
        for cell, trial, plans in work
        for (plan, step), measured in zip(
            ((plan, step) for plan, steps in plans for step in steps),
            ours(cell, trial, plans),
            strict=True,
        )
    ]
    inputs = [checked(state_of(plan), *rest) for plan, *rest in states[::every]]
    with hw.threads(1):
        seconds, _ = warmed(lambda: deque(itertools.starmap(ours, work), 0), repeats=3, seconds=9)
        theirs, _ = timed(
            lambda: deque(itertools.starmap(plain.all_seven, inputs), 0), repeats=3, seconds=9
        )
    job = f"seven detectors, a state (mean of {len(states):,})"
    row(job, seconds / len(states), "plain version", theirs / len(inputs))


if __name__ == "__main__":
    header()
    main()
