"""``headwater check``: how far each method can be trusted on data like these."""

from __future__ import annotations

from typing import Annotated

import typer

from headwater._core.checks import probability, whole_number
from headwater.cli import _options as shared
from headwater.cli._inputs import Inputs, reads_cascade
from headwater.cli._output import Format, FormatOption, print_data, print_json, print_table, say


@reads_cascade
def check(
    inputs: Inputs,
    method: shared.Methods = None,
    runs: Annotated[
        int | None,
        typer.Option(help="How many spreads: by default 100, or as few as 10 of a large outbreak."),
    ] = None,
    strategy: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Let each source hide, by a strategy of the hide command."
        ),
    ] = None,
    budget: Annotated[int, typer.Option(help="The steps of that strategy.")] = 5,
    hiding: shared.Hiding = None,
    generation_time: shared.GenerationTime = None,
    generation_time_sd: shared.Deviation = None,
    incubation: shared.Incubation = None,
    incubation_sd: shared.Deviation = None,
    prior: shared.Prior = None,
    unseen: shared.Unseen = False,
    level: shared.Level = 0.9,
    model: shared.ModelName = None,
    p: shared.P = None,
    rounds: shared.Rounds = None,
    recovery: shared.Recovery = None,
    infection: shared.Infection = None,
    duration: shared.Duration = None,
    seed: shared.Seed = 0,
    format: FormatOption = Format.table,
) -> None:
    """Count how often each method finds the source of spreads like yours.

    They are simulated on your network, are as large as yours, and are recorded as yours was.
    """
    from headwater import validation
    from headwater.detection import Snapshot

    own = {"infection": infection, "duration": duration}
    own |= shared.own_parameters(model, generation_time, generation_time_sd)
    spread = shared.given_model(model, p, rounds, recovery, **own)
    options = shared.given(
        prior=prior,
        hiding=hiding,
        generation_time=shared.duration_of(
            "--generation-time", generation_time, generation_time_sd
        ),
        incubation=shared.duration_of("--incubation", incubation, incubation_sd),
        unseen=unseen or None,
    )
    whole_number("--seed", seed), whole_number("--budget", budget), probability("--level", level)
    if runs is not None:
        whole_number("--runs", runs, 2)
    snapshot = Snapshot.of(inputs.load().observations)
    result = validation.run_check(
        snapshot,
        shared.chosen_detectors(method, spread, snapshot),
        options,
        runs=runs,
        level=level,
        seed=seed,
        model=spread,
        strategy=strategy,
        budget=budget,
    )
    if format == Format.json:
        print_json(validation.plain_values(result))
    elif format == Format.csv:
        print_data(result.to_csv())
    else:
        for paragraph in result.sentences():
            say(paragraph)
        say()
        print_table(*validation.listing_of(result))
        say()
        covered = " Covered: among the suspects of robust, or as many of another method's best."
        say("In brackets are 95% intervals; ties are split." + covered * bool(result.covered))
