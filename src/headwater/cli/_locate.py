"""``headwater locate``: the clusters, where each began, and the suspects under each method."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from headwater._core.checks import probability, whole_number
from headwater._core.errors import InputError
from headwater._core.notes import note
from headwater.cli import _options as shared
from headwater.cli._inputs import Inputs, reads_cascade
from headwater.cli._output import Format, FormatOption, print_data, print_json, print_table, say
from headwater.cli._views import print_findings, write_report

if TYPE_CHECKING:
    from headwater.report import Results, Table

_APPROXIMABLE = ("degree", "closeness", "eigenvector", "rumor")
_QUADRATIC = (
    "closeness",
    "betweenness",
    "rumor",
    "random-walk",
    "monte-carlo",
    "dmp",
    "short-fat-tree",
    "lisn",
)
_VERY_LARGE = 50_000


@reads_cascade
def locate(
    inputs: Inputs,
    method: shared.Methods = None,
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
    table: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="Print only this, whole: ranks, cases, clusters, infectors, introductions, times "
            "or contradicted.",
        ),
    ] = None,
    tables: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Also write each of those as a CSV file.")
    ] = None,
    report: shared.Report = None,
    codes: Annotated[
        bool, typer.Option("--codes", help="Replace names with codes in all results, for sharing.")
    ] = False,
    code_key: Annotated[
        Path | None,
        typer.Option(metavar="FILE.csv", help="Use codes, and write whom each stands for."),
    ] = None,
) -> None:
    """Find the clusters, where each began and who infected whom.

    A line list alone is enough. For a network with no INFECTED, every node counts as infected.
    """
    from headwater import detection
    from headwater import report as shown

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
        samples=samples,
        margin=margin,
    )
    whole_number("--top", top, 1), whole_number("--seed", seed), probability("--level", level)
    if report is not None and comparison_group is not None:
        raise InputError("The page needs exact ranks. Leave out --comparison-group or --report.")
    if comparison_group is not None and not method:
        method = [*_APPROXIMABLE, *["monte-carlo"] * (spread is not None)]
        note(f"With a comparison group the default methods are {', '.join(method)}.")
    has_verdict = not method or bool({"robust", "all"} & {*shared.listed(method)})
    if table is not None:
        shown.check_table(table, has_verdict)
    files = _table_files(tables, shown.table_names(has_verdict))
    exists = tables is not None and tables.is_dir()
    shared.check_outputs(
        [report, code_key, *(files.values() if exists else [tables])], inputs.paths
    )

    loaded = inputs.load()
    snapshot = detection.Snapshot.of(shared.evidence_for(loaded, method))
    detectors = detection.with_options(shared.chosen_detectors(method, spread, snapshot), options)
    if comparison_group is None and len(snapshot) > _VERY_LARGE:
        _warn_of_cost(len(snapshot), [each.name for each in detectors])
    if method:
        detection.note_unused(detectors, snapshot)
    group = None
    if comparison_group is not None:
        group = detection.comparison_group(snapshot, comparison_group, seed)
    rankings = [each.rank(snapshot, spread, seed, candidates=group) for each in detectors]
    results = shown.Results(rankings, level, codes or code_key is not None)

    if table is None and format == Format.table:
        print_findings(results, top)
    else:
        _print_whole(results, table, format)
    _write_tables(results, files, code_key)
    if report is not None:
        traces = shown.hiding_traces(results, detectors, spread, seed)
        made = {"facts": loaded.facts, "model": spread, "seed": seed, "traces": traces}
        write_report(report, shown.locate_page, results, **made)


def _warn_of_cost(cases: int, methods: list[str]) -> None:
    if slow := [name for name in methods if name in _QUADRATIC]:
        note(
            f"Exact ranks of {cases:,} nodes can take hours under {', '.join(slow)}. "
            "--method robust is far quicker, and --comparison-group 5000 gives approximate ranks."
        )


def _table_files(folder: Path | None, names: tuple[str, ...]) -> dict[str, Path]:
    if folder is not None and folder.exists() and not folder.is_dir():
        raise InputError(f"--tables takes a folder, and {folder} is a file. Choose another name.")
    return {} if folder is None else {name: folder / f"{name}.csv" for name in names}


def _table(results: Results, name: str) -> Table:
    """A table as the command gives it, where the ranks have no column of ties."""
    from headwater.report import Table, table

    found = table(results, name)
    return Table(found.header[:-1], [r[:-1] for r in found.rows]) if name == "ranks" else found


def _print_whole(results: Results, name: str | None, format: Format) -> None:
    from headwater.report import CAUTION, everything, sentences, table

    if format == Format.json:
        print_json(everything(results) if name is None else table(results, name).records())
        return
    found = _table(results, name or "ranks")
    if format == Format.csv:
        print_data(found.to_csv())
    else:
        cells = ([f"{x:.6g}" if isinstance(x, float) else x for x in row] for row in found.rows)
        print_table(found.header, cells)
        say(CAUTION)
    if results.lead.approximate or sentences.evidence(results):
        note(" ".join(sentences.cautions(results)))


def _write_tables(results: Results, files: dict[str, Path], code_key: Path | None) -> None:
    from headwater.io import table_csv, write_atomically

    for name, path in files.items():
        path.parent.mkdir(exist_ok=True)
        write_atomically(path, _table(results, name).to_csv())
    if files:
        note(f"Wrote {', '.join(path.name for path in files.values())} in {files['ranks'].parent}.")
    if code_key is not None and results.codes is not None:
        rows = sorted((code, str(node)) for node, code in results.codes.items())
        write_atomically(code_key, table_csv(("code", "node"), rows))
        note(f"Wrote {code_key}. It undoes the codes, so do not share it.")
