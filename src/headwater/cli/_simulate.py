"""``headwater simulate``: a cascade."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from headwater._core.errors import InputError, counted
from headwater._core.notes import note
from headwater.cli import _options as shared
from headwater.cli._inputs import Inputs, reads_network
from headwater.cli._output import Format, FormatOption, print_json, print_table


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
    seed: shared.Seed = 0,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", help="A CSV file; else the list is printed.")
    ] = None,
    format: FormatOption = Format.csv,
) -> None:
    """Spread from a source, and list who was infected, when and by whom.

    The other commands read the list as INFECTED, and use only its names.
    """
    from headwater._core.seeds import generator, resolve_seed
    from headwater.diffusion import SI
    from headwater.diffusion import simulate as cascade_from
    from headwater.io import infected_csv, write_infected
    from headwater.network import labels_of

    spread = shared.given_model(model, p, rounds, recovery) or SI()
    shared.check_outputs([out], inputs.paths)
    if out is not None and format != Format.csv:
        raise InputError(f"--out writes CSV. For {format}, leave it out and redirect the output.")
    network = inputs.load().network
    anyone = int(generator(resolve_seed(seed), "source").integers(len(network)))
    start = labels_of(network)[anyone] if source is None else inputs.label(source)
    cascade = cascade_from(network, start, spread, seed=seed)
    note(f"{counted(len(cascade), 'node')} infected from {start} under {spread}.")

    nodes = list(cascade.times)
    columns: dict[str, list[object]] = {"time": list(cascade.times.values())}
    columns["parent"] = list(cascade.parents.values())
    header, rows = ["node", *columns], zip(nodes, *columns.values(), strict=True)
    if out is not None:
        write_infected(nodes, out, columns=columns)
    elif format == Format.csv:
        sys.stdout.write(infected_csv(nodes, columns))
    elif format == Format.json:
        print_json([dict(zip(header, row, strict=True)) for row in rows])
    else:
        print_table(header, rows)
