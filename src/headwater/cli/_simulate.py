"""``headwater simulate``: a cascade, as it happened or as an investigation would record it."""

from __future__ import annotations

from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from headwater._core.errors import InputError, counted
from headwater._core.notes import note
from headwater.cli import _options as shared
from headwater.cli._inputs import Inputs, reads_network
from headwater.cli._output import Format, FormatOption, print_data, print_json, print_table

if TYPE_CHECKING:
    from headwater._core.types import Label
    from headwater.diffusion import Cascade, Recording
    from headwater.observations import Observations


class _Table(NamedTuple):
    nodes: list[Label]
    columns: dict[str, list[object]]


def _number(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


@reads_network
def simulate(
    inputs: Inputs,
    source: Annotated[
        str | None, typer.Option(metavar="NODE", help="Who starts it; by default anyone.")
    ] = None,
    model: shared.ModelName = None,
    p: shared.P = None,
    rounds: shared.Rounds = None,
    recovery: shared.Recovery = None,
    infection: shared.Infection = None,
    duration: shared.Duration = None,
    cases: Annotated[
        int | None, _number("N", "For outbreak: stop at so many (default 40).")
    ] = None,
    generation_time: shared.GenerationTime = None,
    generation_time_sd: Annotated[
        float | None, _number("TIME", "Its standard deviation (default half).")
    ] = None,
    reproduction: Annotated[
        float | None, _number("R", "For outbreak: attempts an average case (default 3).")
    ] = None,
    dispersion: Annotated[
        float | None, _number("K", "For outbreak: lower gives superspreaders (default 0.5).")
    ] = None,
    introductions: Annotated[
        int | None, _number("N", "For outbreak: how many beginnings (default 1).")
    ] = None,
    record: Annotated[
        bool,
        typer.Option(
            "--record",
            help="List what an investigation would have. The next seven flags imply it.",
        ),
    ] = False,
    delay: Annotated[
        float | None, _number("TIME", "The mean time from infection to onset (default 3.6).")
    ] = None,
    noise: Annotated[float | None, _number("TIME", "Its standard deviation (default 1.5).")] = None,
    undated: Annotated[
        float | None, _number("P", "The chance that a case has no onset (default 0.3).")
    ] = None,
    unreported: Annotated[
        float | None, _number("P", "The chance that a case is missed (default 0.1).")
    ] = None,
    lost_ties: Annotated[
        float | None,
        _number("P", "The chance that a tie is missed (default 0.1 with --out-network, else 0)."),
    ] = None,
    resolution: Annotated[
        float | None, _number("TIME", "Round onsets down to this (default 1; 0 for exact).")
    ] = None,
    start: Annotated[
        datetime | None,
        typer.Option(
            metavar="DATE",
            formats=["%Y-%m-%d"],
            help="Write onsets as dates, with time 0 on this day.",
        ),
    ] = None,
    seed: shared.Seed = 0,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", help="A CSV file; else the list is printed.")
    ] = None,
    out_network: Annotated[
        Path | None, typer.Option(help="With --record: write the network as recorded.")
    ] = None,
    out_truth: Annotated[
        Path | None, typer.Option(help="With --record: write who was infected, when and by whom.")
    ] = None,
    format: FormatOption = Format.csv,
) -> None:
    """Spread from a source, and list who was infected, when and by whom.

    With --record the list is a field record instead: late, rough and missing dates, and missed
    cases. The other commands read either as their list of cases.
    """
    from headwater._core.seeds import generator, resolve_seed
    from headwater.diffusion import SI
    from headwater.diffusion import simulate as cascade_from
    from headwater.io import list_delimiter, output_format, write_network
    from headwater.network import labels_of

    outbreak = shared.given(
        cases=cases,
        generation_time=generation_time,
        generation_time_sd=generation_time_sd,
        reproduction=reproduction,
        dispersion=dispersion,
        introductions=introductions,
    )
    name = model or ("outbreak" if outbreak else None)
    spread = (
        shared.given_model(
            name, p, rounds, recovery, infection=infection, duration=duration, **outbreak
        )
        or SI()
    )
    faults = shared.given(
        delay=delay,
        noise=noise,
        undated=undated,
        unreported=unreported,
        lost_ties=lost_ties,
        resolution=resolution,
    )
    recording = _recording(faults, out_network) if record or faults or start else None
    if recording is None and (out_network or out_truth):
        raise InputError("--out-network and --out-truth need --record.")
    shared.check_outputs([out, out_network, out_truth], inputs.paths)
    if out is not None and format != Format.csv:
        raise InputError(f"--out writes CSV. For {format}, leave it out and redirect the output.")
    for path, check in (
        (out, list_delimiter),
        (out_truth, list_delimiter),
        (out_network, output_format),
    ):
        if path is not None:
            check(path)
    network = inputs.load().network
    anyone = int(generator(resolve_seed(seed), "source").integers(len(network)))
    first = labels_of(network)[anyone] if source is None else inputs.label(source)
    cascade = cascade_from(network, first, spread, seed=seed)
    note(f"{counted(len(cascade), 'node')} infected from {first} under {spread}.")
    if recording is None:
        _write(_truth(cascade), out, format)
        return
    seen = cascade.observe(recording)
    table = _record(seen, start, recording.resolution)
    note(f"Recorded {counted(len(seen.infected), 'case')}, {len(seen.onsets):,} with an onset.")
    if out_network is not None:
        write_network(seen.network, out_network)
    if out_truth is not None:
        _write(_truth(cascade), out_truth, Format.csv)
    _write(table, out, format)


def _recording(faults: dict[str, float], out_network: Path | None) -> Recording:
    from headwater.diffusion import Recording

    if out_network is not None:
        return Recording(**faults)
    if faults.get("lost_ties"):
        raise InputError("--lost-ties changes the network. Add --out-network FILE to write it.")
    return Recording(**faults | {"lost_ties": 0})


def _truth(cascade: Cascade) -> _Table:
    from headwater.io import case_columns

    nodes = list(cascade.times)
    columns: dict[str, list[object]] = {"time": list(cascade.times.values())}
    columns["parent"] = list(cascade.parents.values())
    return _Table(nodes, columns | case_columns(nodes, {}, cascade.recovered))


def _record(seen: Observations, start: datetime | None, resolution: float) -> _Table:
    """The cases in label order, which does not give the source away."""
    from headwater.io import case_columns

    def written(time: Any) -> object:
        if start is None:
            return int(time) if float(time).is_integer() else round(time, 9)
        try:
            moment = start + timedelta(days=time)
        except OverflowError:
            raise InputError(f"An onset {time:g} days after --start is off the calendar.") from None
        whole_days = resolution and resolution.is_integer()
        return moment.date() if whole_days else moment.replace(microsecond=0)

    nodes, onsets = list(seen.infected), {x: written(time) for x, time in seen.onsets.items()}
    return _Table(nodes, case_columns(nodes, onsets, seen.recovered))


def _write(table: _Table, out: Path | None, format: Format) -> None:
    from headwater.io import infected_csv, write_infected

    nodes, columns = table
    header, rows = ["node", *columns], zip(nodes, *columns.values(), strict=True)
    if out is not None:
        write_infected(nodes, out, columns=columns)
    elif format == Format.csv:
        print_data(infected_csv(nodes, columns))
    elif format == Format.json:
        print_json([dict(zip(header, row, strict=True)) for row in rows])
    else:
        print_table(header, rows)
