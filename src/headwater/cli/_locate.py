"""``headwater locate``: the suspects under each method, side by side."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from headwater._core.checks import probability, whole_number
from headwater._core.errors import InputError
from headwater._core.notes import note
from headwater.cli import _options as shared
from headwater.cli._inputs import Inputs, reads_cascade
from headwater.cli._output import Format, FormatOption, print_csv, print_json
from headwater.cli._views import print_rankings, write_report

if TYPE_CHECKING:
    from headwater.detection import Ranking

_COLUMNS = ("method", "node", "score", "rank")
_APPROXIMABLE = ("degree", "closeness", "eigenvector", "rumor")
_VERY_LARGE = 50_000


@reads_cascade
def locate(
    inputs: Inputs,
    method: shared.Methods = None,
    model: shared.ModelName = None,
    p: shared.P = None,
    rounds: shared.Rounds = None,
    recovery: shared.Recovery = None,
    prior: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="For robust: degree (default) if well-connected nodes are likelier sources, "
            "else uniform.",
        ),
    ] = None,
    level: Annotated[float, typer.Option(help="How sure the set of suspects must be.")] = 0.9,
    samples: Annotated[
        int | None, typer.Option(help="For monte-carlo: cascades a candidate (default 100).")
    ] = None,
    margin: Annotated[float | None, typer.Option(help="For monte-carlo: a fixed margin.")] = None,
    comparison_group: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="Approximate: rank only the N best-connected nodes and N others."
        ),
    ] = None,
    top: Annotated[int, typer.Option(help="Rows in the table; CSV and JSON have all.")] = 10,
    seed: shared.Seed = 0,
    format: FormatOption = Format.table,
    report: shared.Report = None,
) -> None:
    """Rank the infected nodes by how likely each is to be the source.

    With no INFECTED, every node of the network counts as infected.
    """
    from headwater.detection import Snapshot, with_options
    from headwater.detection import comparison_group as group_of

    spread = shared.given_model(model, p, rounds, recovery)
    flags = {"prior": prior, "samples": samples, "margin": margin}
    options = {name: value for name, value in flags.items() if value is not None}
    whole_number("--top", top, 1), whole_number("--seed", seed), probability("--level", level)
    shared.check_outputs([report], inputs.paths)
    if report is not None and comparison_group is not None:
        raise InputError("The page needs exact ranks. Leave out --comparison-group or --report.")
    loaded = inputs.load()
    snapshot = Snapshot.of(loaded.network, loaded.infected)
    if comparison_group is not None and not method:
        method = [*_APPROXIMABLE, *["monte-carlo"] * (spread is not None)]
        note(f"With a comparison group the default methods are {', '.join(method)}.")
    elif comparison_group is None and len(snapshot) > _VERY_LARGE:
        note(
            f"Exact ranks of {len(snapshot):,} nodes can take long. "
            "--comparison-group 5000 gives approximate ones sooner."
        )
    detectors = with_options(shared.chosen_detectors(method, spread), options)
    group = None
    if comparison_group is not None:
        group = group_of(snapshot, comparison_group, seed)
    rankings = [each.rank(snapshot, spread, seed, candidates=group) for each in detectors]

    if format == Format.table:
        print_rankings(rankings, top, level)
    else:
        _print_for_scripts(rankings, format, level)
    if report is not None:
        from headwater.report import locate_page

        write_report(report, locate_page, rankings, detectors, spread, seed, loaded.facts, level)


def _print_for_scripts(rankings: Sequence[Ranking], format: Format, level: float) -> None:
    from headwater.report import _findings

    rows = [
        (ranking.method, node, score, ranking.rank(node), ranking.ties(node))
        for ranking in rankings
        for node, score in ranking.scores.items()
    ]
    verdict = _findings.verdict_in(rankings)
    if format == Format.csv:
        print_csv(_COLUMNS, (row[:-1] for row in rows))
        if rankings[0].approximate or (verdict is not None and verdict.evidence):
            note(" ".join(_findings.cautions(rankings)))
        return
    result: dict[str, Any] = {"approximate": rankings[0].approximate}
    if verdict is not None:
        result |= {"level": level, "suspects": verdict.suspects(level), "model": str(verdict.model)}
        facts = ("fitted", "tampered", "planted", "concealed", "poor_fit", "evidence")
        result |= {name: getattr(verdict, name) for name in facts}
    print_json(result | {"ranks": [dict(zip((*_COLUMNS, "ties"), r, strict=True)) for r in rows]})
