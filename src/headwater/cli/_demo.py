"""``headwater demo``: spread, locate, hide, locate again."""

from __future__ import annotations

import itertools
from importlib import resources

from headwater.cli import _options as shared
from headwater.cli._output import print_table, say
from headwater.cli._views import print_ranks, write_report

_SOURCE = "Mara"
_METHODS = ("robust", "degree", "closeness", "betweenness", "eigenvector", "rumor")
_ATTACKS = {
    "remove-max-degree": (5, "denies 5 ties"),
    "plant-degree-clique": (20, "plants 20 fake accounts"),
}
_FEWEST_INFECTED = 20


def demo(seed: shared.Seed = 0, report: shared.Report = None) -> None:
    """Tell the whole story on a made-up town: spread, locate, hide, locate again."""
    import headwater as hw
    from headwater._core.checks import whole_number
    from headwater._core.seeds import derive
    from headwater.detection import detector
    from headwater.hiding import trace
    from headwater.report import Results, rank_text, sentences

    shared.check_outputs([report])
    seed, model = whole_number("--seed", seed), hw.SI(p=0.2, rounds=4)
    rows = (resources.files("headwater.cli") / "town.csv").read_text("utf-8").splitlines()
    town = hw.Network(row.split(",") for row in rows[1:])
    tries = (hw.simulate(town, _SOURCE, model, seed=derive(seed, n)) for n in itertools.count())
    infected = next(cascade for cascade in tries if len(cascade) >= _FEWEST_INFECTED).infected
    detectors = [detector(name) for name in _METHODS]
    plans = [
        hw.hide(town, infected, _SOURCE, strategy, budget, seed=seed)
        for strategy, (budget, _) in _ATTACKS.items()
    ]
    traces = [trace(plan, detectors, model, seed, every=len(plan) // 5) for plan in plans]

    say(
        f"1. {_SOURCE} starts a rumour in a made-up town of {len(town)} people. "
        f"After {model.rounds} rounds, {len(infected)} have heard it."
    )
    say()
    say("2. Headwater sees only who knows whom, and who has heard.")
    before = Results(traces[0].rankings[0])
    say(" ".join(sentences.source(before)))
    say()
    print_ranks(before, 3)
    say()
    say(f"3. {_SOURCE} hides. Her rank under each method:")
    states = {"does nothing": traces[0].rankings[0]}
    states |= {_ATTACKS[each.plan.strategy][1]: each.rankings[-1] for each in traces}
    print_table(
        [f"if {_SOURCE}", *_METHODS],
        ([what, *(rank_text(r, _SOURCE) for r in state)] for what, state in states.items()),
    )
    say()
    say("4. The robust method looks again, and is not told that anyone hid.")
    for what, state in list(states.items())[1:]:
        after = Results(state[:1])
        told = " ".join([*sentences.source(after), *sentences.cautions(after)])
        say(f"If {_SOURCE} {what}: {told}")
    say()
    say("Now try your own files: headwater locate LINELIST --report page.html")
    if report is not None:
        from headwater.report import hide_page

        facts = [
            ("Network", f"a made-up town: {len(town)} nodes, {town.n_edges} edges"),
            ("Infected", f"{len(infected)}, simulated from {_SOURCE}"),
        ]
        write_report(report, hide_page, traces, model, seed, facts, None)
