"""``headwater generate``: a random network."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from headwater._core.errors import counted
from headwater._core.notes import note
from headwater.cli._options import Seed, check_outputs
from headwater.cli._output import print_data


def generate(
    model: Annotated[
        str,
        typer.Argument(
            help="ba (Barabási-Albert), er (Erdős-Rényi), ws (Watts-Strogatz), "
            "configuration (power law) or islands."
        ),
    ],
    nodes: Annotated[int, typer.Option("--nodes", "-n", help="How many nodes.")] = 1000,
    mean_degree: Annotated[
        float | None, typer.Option(help="Not for configuration (default 4).")
    ] = None,
    rewiring: Annotated[float | None, typer.Option(help="For ws (default 0.25).")] = None,
    exponent: Annotated[float | None, typer.Option(help="For configuration (default 2.3).")] = None,
    min_degree: Annotated[int | None, typer.Option(help="For configuration (default 1).")] = None,
    islands: Annotated[int | None, typer.Option(help="For islands (default 10).")] = None,
    mixing: Annotated[
        float | None, typer.Option(help="For islands: the share of outward ties (default 0.25).")
    ] = None,
    connected: Annotated[bool, typer.Option(help="Join components by one edge each.")] = True,
    seed: Seed = 0,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", help="A .csv, .txt or .graphml file; else CSV is printed."),
    ] = None,
) -> None:
    """Make a random network, as a file that the other commands read."""
    from headwater.io import network_text, output_format, write_network
    from headwater.network import generate as random_network

    check_outputs([out])
    kind = "csv" if out is None else output_format(out)
    flags = {
        "mean_degree": mean_degree,
        "rewiring": rewiring,
        "exponent": exponent,
        "min_degree": min_degree,
        "islands": islands,
        "mixing": mixing,
    }
    given = {name: value for name, value in flags.items() if value is not None}
    network = random_network(model, nodes, seed=seed, connected=connected, **given)
    if out is None:
        print_data(network_text(network, kind))
    else:
        write_network(network, out, format=kind)
        note(f"Wrote {counted(nodes, 'node')} and {counted(network.n_edges, 'edge')} to {out}.")
