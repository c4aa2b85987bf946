"""``headwater hide``: how a source's rank moves as it hides."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from headwater._core.checks import whole_number
from headwater._core.errors import InputError
from headwater._core.notes import note
from headwater.cli import _options as shared
from headwater.cli._inputs import Inputs, reads_cascade
from headwater.cli._output import Format, FormatOption, print_csv, print_json, say
from headwater.cli._views import print_trace, write_report

if TYPE_CHECKING:
    from headwater.hiding import Plan, Trace

_STRATEGY_HELP = (
    "Repeat, or separate with commas: remove-max-degree (default), remove-min-degree, "
    "remove-random; the same with add-; a mix such as remove-max-degree+add-random; plant-hub, "
    "plant-degree, plant-random, each also with -clique; greedy, against the first --method. With "
    "dates: delay-onset, withhold-onset, remove-earliest, or a mix such as "
    "delay-onset+remove-earliest."
)
_COLUMNS = ("strategy", "step", "method", "rank", "ties", "edit")


@reads_cascade
def hide(
    inputs: Inputs,
    source: Annotated[str, typer.Option(metavar="NODE", help="The infected node that hides.")],
    strategy: Annotated[
        list[str] | None, typer.Option("--strategy", "-s", metavar="NAME", help=_STRATEGY_HELP)
    ] = None,
    budget: Annotated[
        int | None,
        typer.Option(
            help="Ties and onsets to change, or confederates for plant-* (default 5; with "
            "--optimal, any)."
        ),
    ] = None,
    links: Annotated[
        int | None, typer.Option(help="For plant-*: supporters a confederate (default 3).")
    ] = None,
    keep_connected: Annotated[
        bool, typer.Option("--keep-connected", help="Never split the infected subgraph.")
    ] = False,
    optimal: Annotated[
        bool, typer.Option("--optimal", help="Find the fewest edits that hide from one --method.")
    ] = False,
    threshold: Annotated[
        int | None, typer.Option(metavar="K", help="For --optimal: put K nodes above the source.")
    ] = None,
    confederates: Annotated[
        int | None,
        typer.Option(help="For --optimal: plant up to so many, instead of editing ties."),
    ] = None,
    supporter: Annotated[
        list[str] | None,
        typer.Option(metavar="NODE", help="For --optimal: accepts confederates' ties. Repeat it."),
    ] = None,
    work_limit: Annotated[
        int | None, typer.Option(help="For --optimal: the work after which to stop with 'unknown'.")
    ] = None,
    method: shared.Methods = None,
    model: shared.ModelName = None,
    p: shared.P = None,
    rounds: shared.Rounds = None,
    recovery: shared.Recovery = None,
    infection: shared.Infection = None,
    duration: shared.Duration = None,
    generation_time: shared.GenerationTime = None,
    incubation: shared.Incubation = None,
    prior: shared.Prior = None,
    hiding: shared.Hiding = None,
    seed: shared.Seed = 0,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", help="Write the edited network (.csv, .txt or .graphml)."),
    ] = None,
    out_infected: Annotated[
        Path | None, typer.Option(help="Write the cases, with confederates and any false onset.")
    ] = None,
    format: FormatOption = Format.table,
    report: shared.Report = None,
) -> None:
    """Hide a source, and show its rank under each method after each step.

    A line list alone is enough. For a network with no INFECTED, every node counts as infected.
    """
    from headwater.detection import Snapshot, with_options
    from headwater.hiding import LYING, make_plan, strategy_name, trace
    from headwater.io import list_delimiter, output_format

    if optimal:
        _refuse({"--strategy": strategy, "--links": links}, "does not go with --optimal")
        seekers = shared.listed(method)
        if threshold is None or len(seekers) != 1 or seekers == ["all"]:
            raise InputError("--optimal needs --threshold and exactly one --method to hide from.")
    else:
        exact = {"--threshold": threshold, "--confederates": confederates}
        _refuse(exact | {"--supporter": supporter, "--work-limit": work_limit}, "needs --optimal")
    strategies = [strategy_name(name) for name in shared.listed(strategy) or ["remove-max-degree"]]
    if len(strategies) > 1:
        _refuse({"--out": out, "--out-infected": out_infected}, "needs a single --strategy")
    spread = shared.given_model(model, p, rounds, recovery, infection=infection, duration=duration)
    seed = whole_number("--seed", seed)
    options = shared.given(
        prior=prior, hiding=hiding, generation_time=generation_time, incubation=incubation
    )
    shared.check_outputs([out, out_infected, report], inputs.paths)
    if out is not None:
        output_format(out)
    if out_infected is not None:
        list_delimiter(out_infected)
    loaded, evader = inputs.load(), inputs.label(source)
    if not LYING.keys().isdisjoint(strategies):
        loaded.evidence(["onsets"])  # dates that cannot be read are then an error
    snapshot = Snapshot.of(shared.evidence_for(loaded, method))
    snapshot.position(evader, "The source")
    detectors = with_options(shared.chosen_detectors(method, spread, snapshot), options)
    aimed_at = {name: options[name] for name in detectors[0].options if name in options}

    search: dict[str, str] = {}
    if threshold is not None:
        from headwater.cli._hide_optimal import solve

        best, search["status"], search["answer"] = solve(
            snapshot.seen,
            evader,
            method=detectors[0].name,
            threshold=threshold,
            budget=budget,
            confederates=confederates or 0,
            supporters=supporter and [inputs.label(name) for name in supporter],
            work_limit=work_limit,
            model=spread,
            seed=seed,
            options=aimed_at,
        )
        plans = [] if best is None else [best]
    else:
        plans = [
            make_plan(
                snapshot,
                evader,
                name,
                5 if budget is None else budget,
                seed=seed,
                links=3 if links is None else links,
                keep_connected=keep_connected,
                method=detectors[0].name,
                model=spread,
                options=aimed_at,
            )
            for name in strategies
        ]
        if "greedy" in strategies:
            note(f"The greedy strategy hides from {detectors[0].name}, the first method.")
    traces = [trace(plan, detectors, spread, seed) for plan in plans]
    _print(traces, format, search)
    if not plans:
        if out or out_infected or report:
            note("There is no plan, so no file was written.")
        return
    _write(plans[0], out, out_infected)
    if report is not None:
        from headwater.report import hide_page

        write_report(report, hide_page, traces, spread, seed, loaded.facts, search.get("answer"))


def _refuse(flags: dict[str, object], reason: str) -> None:
    for flag, value in flags.items():
        if value is not None:
            raise InputError(f"{flag} {reason}.")


def _print(traces: Sequence[Trace], format: Format, search: dict[str, str]) -> None:
    from headwater.report import CAUTION

    if format == Format.json:
        print_json(search | {"plans": [_as_json(trace) for trace in traces]})
    elif format == Format.csv:
        print_csv(_COLUMNS, (row for trace in traces for row in _rows(trace)))
        notes = (f"{t.plan.strategy}: {text}" for t in traces for text in t.plan.notes)
        for text in filter(None, (search.get("answer"), *notes)):
            note(text)
    else:
        if search:
            say(search["answer"])
        for number, trace in enumerate(traces):
            if number or search:
                say()
            print_trace(trace)
        if traces:
            say(CAUTION)


def _rows(trace: Trace) -> list[tuple[object, ...]]:
    from headwater.report import step_text

    plan, source = trace.plan, trace.plan.source
    edits = ["", *(step_text(step, plan) for step in plan.steps)]
    return [
        (plan.strategy, step, each.method, each.rank(source), each.ties(source), edits[step])
        for step, rankings in zip(trace.steps, trace.rankings, strict=True)
        for each in rankings
    ]


def _as_json(trace: Trace) -> dict[str, Any]:
    plan, ranks = trace.plan, trace.ranks()
    fields = ("strategy", "source", "cost", "added", "removed", "confederates", "notes")
    return {name: getattr(plan, name) for name in fields} | {
        "onsets": [
            {"node": case, "onset": time.isoformat() if isinstance(time, date) else time}
            for step in plan.steps
            for case, time in step.onsets.items()
        ],
        "ranks": ranks,
        "backfired": [method for method, path in ranks.items() if path[-1] < path[0]],
    }


def _write(plan: Plan, network_path: Path | None, infected_path: Path | None) -> None:
    from headwater.io import case_columns, write_infected, write_network

    seen = plan.observations
    if network_path is not None:
        write_network(plan.network, network_path)
        note(f"Wrote the edited network to {network_path}.")
        if seen.contacts is not None:
            note("It holds the ties only, without their direction, weight or time.")
        if plan.confederates and infected_path is None:
            note("Confederates count as infected: --out-infected writes the list with them.")
        if any(step.onsets for step in plan.steps) and infected_path is None:
            note("The plan alters an onset: --out-infected writes the list with it.")
    if infected_path is not None:
        columns = case_columns(plan.infected, seen.onsets, seen.recovered)
        write_infected(plan.infected, infected_path, columns=columns)
        note(f"Wrote the infected list to {infected_path}.")
