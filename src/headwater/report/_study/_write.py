"""A study's report: a file for each figure, the exchange rates, and one page with everything."""

from __future__ import annotations

import base64
import io
import json
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from headwater._core.errors import InputError
from headwater._core.notes import note
from headwater.io import write_atomically
from headwater.report._html import render
from headwater.report._study._canvas import STYLE
from headwater.report._study._figures import drawings
from headwater.study import Study, accuracy, as_csv, overview, require_results, shard_counts

_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
_MOST_ROWS = 200


def write_report(study: Study, folder: Path, formats: Sequence[str]) -> list[Path]:
    """Write the report into `folder`, and return its files with the page last."""
    require_results(study)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError):
        raise InputError(f"{folder} is not a folder. Choose another with --out.") from None
    written, pictures = [], []

    def write(name: str, data: bytes | str) -> None:
        write_atomically(folder / name, data)
        written.append(folder / name)

    with matplotlib.style.context(["default", STYLE]):
        lacking = False
        for drawing in drawings(study.summary):
            files, plain = _rendered(drawing.figure, ["svg", *formats])
            lacking |= not plain
            for form in formats:
                write(f"{drawing.name}.{form}", files[form])
            encoded = base64.b64encode(files["svg"]).decode()
            pictures.append((drawing.name, drawing.title, drawing.caption, encoded))
    if lacking and set(formats) != {"svg"}:
        note("Matplotlib's font lacks some characters of the names. The SVG figures show them.")
    if len(rates := study.exchange_rates()):
        write("exchange-rates.csv", as_csv(rates))
    write("index.html", _page(study, pictures))
    return written


def _rendered(figure: Figure, formats: Sequence[str]) -> tuple[dict[str, bytes], bool]:
    """The figure in each format, and whether the font had every character."""
    files = {}
    with warnings.catch_warnings(record=True) as glyphs:
        warnings.filterwarnings("always", "Glyph .* missing")
        for form in dict.fromkeys(formats):
            out = io.BytesIO()
            figure.savefig(out, format=form, metadata=_UNDATED.get(form))
            figure.set_layout_engine("none")  # laid out once is enough
            files[form] = out.getvalue()
    for other in glyphs:
        if "Glyph" not in str(other.message):
            warnings.warn(other.message, stacklevel=1)
    return files, not any("Glyph" in str(warning.message) for warning in glyphs)


def _page(study: Study, pictures: Sequence[tuple[str, str, str, str]]) -> str:
    tables = {
        "Mean rank before hiding and after the strongest strategy": overview(study.summary),
        "How often the source is first, in the top 5, and among any suspects": accuracy(
            study.summary
        ),
    }
    done, wanted = shard_counts(study)
    return render(
        "_study/page.html.jinja",
        name=study.name,
        description=study.manifest["spec"]["description"],
        seed=study.manifest["seed"],
        done=done,
        wanted=wanted,
        pictures=pictures,
        tables=[
            (title, table.columns, table.head(_MOST_ROWS).rows(), len(table) - _MOST_ROWS)
            for title, table in tables.items()
        ],
        provenance=json.dumps({k: study.manifest[k] for k in ("spec", "runs")}, indent=1),
    )
