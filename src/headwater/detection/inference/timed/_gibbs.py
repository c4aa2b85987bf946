"""Gibbs updates of when each case was infectious, and the sums that the rates depend on.

A case infected in step ``t`` whose period ends in step ``r`` is infectious in the steps after
``t`` up to ``r``. The hazard along an arc in a step is its cells' rates, spread by `reach`, plus
its own rate times the step's `ACTIVITY`. One case alone is the earliest, and it contributes its
prior in place of a hazard. `infected` and `recovered` have a last entry for those who stayed
well, and that entry of `infected` is the step before which the record of cases ends.
"""

from __future__ import annotations

import math

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.rng import next_uniform, stream
from headwater._core.types import Floats, Ints

# Rows of `by_step`. OUTSIDE is the hazard that comes by no recorded tie. STAYS and STOPS are the
# log probabilities that an infectious period outlasts the step, and that it ends there.
ACTIVITY, START, OUTSIDE, STAYS, STOPS = range(5)
# Rows of `by_case`. A recovery before SOONEST, or from LATEST on, is an error of record.
PRIOR, OPENNESS, SOONEST, LATEST = range(4)
LOG_MISRECORDED = -6.0


@inline
def _chance(hazard: float) -> float:
    """1 - exp(-hazard) to within 3%, at a fraction of the cost."""
    odds = hazard * (1 + hazard * (0.5 + hazard / 6))
    return odds / (1 + odds)


@inline
def _hazard(
    cell_starts: Ints, cell_steps: Ints, cells: Floats, reach: Floats, arc: int, step: int
) -> float:
    """What an arc's cells add to the hazard in one step."""
    low, high, total = cell_starts[arc], cell_starts[arc + 1], 0.0
    while high - low > 4:
        middle = (low + high) // 2
        if cell_steps[middle] > step:
            high = middle
        else:
            low = middle
    for cell in range(max(low - 1, cell_starts[arc]), high):
        if 0 <= step - cell_steps[cell] < len(reach):
            total += cells[cell] * reach[step - cell_steps[cell]]
    return total


@kernel
def update_cases(
    arc_starts: Ints,
    heads: Ints,
    cell_starts: Ints,
    cell_steps: Ints,
    trust_away: Floats,
    trust_toward: Floats,
    cells_away: Floats,
    cells_toward: Floats,
    arcs_away: Floats,
    arcs_toward: Floats,
    reach: Floats,
    by_step: Floats,
    by_case: Floats,
    dates: Floats,
    infected: Ints,
    recovered: Ints,
    order: Ints,
    first: Floats,
    seed: int,
) -> None:
    """Draw both steps of each case in `order` given all the others, and count sources in `first`.

    `dates` holds the likelihood of each case's own dates, were it infected in each step.
    """
    n, steps, state = len(arc_starts) - 1, by_step.shape[1], stream(seed, 0)
    end, source, activity = infected[n], 0, by_step[ACTIVITY]
    pressure, offered = np.zeros(n), np.zeros(len(heads))
    for case in range(n):
        time = infected[case]
        source = case if time < infected[source] else source
        for arc in range(arc_starts[case], arc_starts[case + 1] - 1):
            if infected[heads[arc]] < time <= recovered[heads[arc]]:
                hazard = _hazard(cell_starts, cell_steps, cells_toward, reach, arc, time)
                pressure[case] += trust_toward[arc] * (hazard + arcs_toward[arc] * activity[time])
    # By step: hazards given, taken and trusted, and then the changes in their untimed rates.
    sums, logs, weights = np.empty((steps + 2, 6)), np.empty(steps), np.empty(steps)
    stops = np.empty(steps)
    for case in order:
        rival, alone = source, True
        if case == source:
            rival = (case + 1) % n
            for other in range(n):
                if other != case and other != rival and infected[other] <= infected[rival]:
                    rival, alone = other, infected[other] < infected[rival]
        for step in range(steps + 2):
            for column in range(6):
                sums[step, column] = 0.0
        for arc in range(arc_starts[case], arc_starts[case + 1]):
            other, trust = heads[arc], trust_toward[arc]
            time, over, hazard = infected[other], recovered[other], 0.0
            sums[0, 3] += arcs_away[arc]
            sums[time, 3] -= arcs_away[arc]
            for cell in range(cell_starts[arc], cell_starts[arc + 1]):
                for part in range(len(reach)):
                    step = cell_steps[cell] + part
                    if step < time:
                        sums[step, 0] += cells_away[cell] * reach[part]
                    elif step == time:
                        hazard += cells_away[cell] * reach[part]
                    elif step <= over:
                        sums[step, 1] += cells_toward[cell] * reach[part]
                        sums[step, 2] += cells_toward[cell] * reach[part] * trust
            if other < n:
                sums[time + 1, 4] += arcs_toward[arc]
                sums[over + 1, 4] -= arcs_toward[arc]
                sums[time + 1, 5] += arcs_toward[arc] * trust
                sums[over + 1, 5] -= arcs_toward[arc] * trust
                offered[arc] = trust_away[arc] * (hazard + arcs_away[arc] * activity[time])
                if infected[case] < time <= recovered[case]:
                    pressure[other] = max(pressure[other] - offered[arc], 0.0)
                rest = pressure[other] + by_case[OPENNESS, other] * by_step[OUTSIDE, time]
                sums[time, 0] -= math.log(_chance(rest + offered[arc]) / _chance(rest))

        soonest = infected[rival]
        rivalry = by_case[PRIOR, rival] * by_step[START, soonest] * alone
        rivalry /= _chance(by_case[OPENNESS, rival] * by_step[OUTSIDE, soonest])
        given, taken, trusted, escaped, spent = 0.0, 0.0, 0.0, 0.0, 0.0
        for step in range(steps):
            given, taken = given + sums[step, 3], taken + sums[step, 4]
            trusted += sums[step, 5]
            spent -= sums[step, 0] + given * activity[step]
            sums[step, 2] += max(trusted, 0.0) * activity[step]
            logs[step], stops[step] = escaped - spent, spent + by_step[STOPS, step]
            if not by_case[SOONEST, case] <= step < by_case[LATEST, case]:
                stops[step] += LOG_MISRECORDED
            escaped -= sums[step, 1] + taken * activity[step]
            spent += by_step[STAYS, step]
        # The total weight of stopping in this step or later is `tail` times exp(`scale`).
        scale, tail, highest = stops[steps - 1], 0.0, -np.inf
        for step in range(steps - 1, -1, -1):
            if stops[step] > scale:
                tail, scale, here = tail * math.exp(scale - stops[step]), stops[step], 1.0
            else:
                here = math.exp(stops[step] - scale)
            tail += here
            stops[step] = here / tail
            if step < soonest:
                weight = by_case[PRIOR, case] * by_step[START, step]
            else:
                outside = by_case[OPENNESS, case] * by_step[OUTSIDE, step]
                weight = rivalry * _chance(sums[step, 2] + outside) * (step > soonest)
            weights[step] = weight * tail * dates[case, step] * (step < end)
            logs[step] += scale
            if weights[step] > 0:
                highest = max(highest, logs[step])
        total = 0.0
        for step in range(end):
            if weights[step] > 0:
                total += weights[step] * math.exp(logs[step] - highest)
            weights[step] = total
        state, u = next_uniform(state)
        time = 0
        while weights[time] <= u * total:
            time += 1
        state, u = next_uniform(state)
        over, lasting = time, 1 - stops[time]
        while lasting > u:
            over += 1
            lasting *= 1 - stops[over]

        infected[case], recovered[case], pressure[case] = time, over, sums[time, 2]
        for arc in range(arc_starts[case], arc_starts[case + 1] - 1):
            if time < infected[heads[arc]] <= over:
                pressure[heads[arc]] += offered[arc]
        source = case if time < soonest else rival
        first[source] += 1


@kernel
def tally(
    arc_starts: Ints,
    heads: Ints,
    cell_starts: Ints,
    cell_steps: Ints,
    trust: Floats,
    cells: Floats,
    arcs: Floats,
    reach: Floats,
    activity: Floats,
    infected: Ints,
    recovered: Ints,
) -> tuple[Floats, Floats, Floats]:
    """Sum the amounts that go away from infectious cases, by measure: cells' first, then arcs'.

    Gives by arc those that reached its head in the step of its infection, in all those that
    reached cases while they were susceptible, and by step those that reached the well.
    """
    n, steps, timed = len(arc_starts) - 1, len(activity), len(cells)
    measures = timed + len(arcs)
    pressures, well = np.zeros((measures, len(heads))), np.zeros((measures, steps))
    exposure, elapsed = np.zeros(measures), np.zeros(steps + 1)
    for step in range(steps):
        elapsed[step + 1] = elapsed[step] + activity[step]
    for case in range(n):
        start, over = infected[case], recovered[case]
        for arc in range(arc_starts[case], arc_starts[case + 1]):
            time = infected[heads[arc]] if heads[arc] < n else steps
            last = min(time, over)
            if last <= start:
                continue
            for cell in range(cell_starts[arc], cell_starts[arc + 1]):
                for part in range(len(reach)):
                    step = cell_steps[cell] + part
                    for k in range(timed if start < step <= last else 0):
                        amount = cells[k, cell] * reach[part]
                        if time == steps:
                            well[k, step] += amount
                        else:
                            exposure[k] += amount
                            pressures[k, arc] += amount * trust[arc] * (step == time)
            for k in range(len(arcs)):
                if time == steps:
                    for step in range(start + 1, over + 1):
                        well[timed + k, step] += arcs[k, arc] * activity[step]
                else:
                    exposure[timed + k] += arcs[k, arc] * (elapsed[last + 1] - elapsed[start + 1])
                    if last == time:
                        pressures[timed + k, arc] = arcs[k, arc] * trust[arc] * activity[time]
    return pressures, exposure, well
