"""A list of nodes as a file that `read_infected` reads back."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from headwater._core.errors import InputError
from headwater._core.types import Label
from headwater.io.tables._names import value_name
from headwater.io.write._exact import file_names, quoted, suffix_of, write_text
from headwater.network import node_list


def infected_csv(
    nodes: Iterable[Label],
    columns: Mapping[str, Sequence[object]] | None = None,
    delimiter: str = ",",
) -> str:
    """CSV with the column ``node``, then `columns`, in which None is an empty cell."""
    names, extra = file_names(node_list("nodes", nodes)), dict(columns or {})
    for title, cells in extra.items():
        if title == "node" or len(cells) != len(names):
            raise InputError(
                f"The column {title!r} needs a name of its own and one value for each of the "
                f"{len(names):,} nodes; it has {len(cells):,}."
            )
    rows = zip(names, *(map(value_name, cells) for cells in extra.values()), strict=True)
    return "".join(delimiter.join(map(quoted, row)) + "\n" for row in [("node", *extra), *rows])


def case_columns(
    nodes: Sequence[Label], onsets: Mapping[Label, object], recovered: Iterable[Label] | None
) -> dict[str, list[object]]:
    """The `columns` from which a reader takes these onsets and states, where there are any."""
    columns: dict[str, list[object]] = {}
    if onsets:
        times = map(onsets.get, nodes)
        columns["onset"] = [x.isoformat() if isinstance(x, date) else x for x in times]
    if recovered is not None:
        over = set(recovered)
        columns["status"] = ["recovered" if node in over else "infected" for node in nodes]
    return columns


def write_infected(
    nodes: Iterable[Label],
    path: str | os.PathLike[str],
    *,
    columns: Mapping[str, Sequence[object]] | None = None,
) -> None:
    """Write a list of nodes as a table that `read_infected` reads back.

    Parameters
    ----------
    nodes : iterable of nodes
        One a row, in the column ``node``.
    path : str or path
        The file, which is written whole or not at all. It is CSV, or tab-separated for ``.tsv``.
    columns : mapping from str to sequence, optional
        Further columns, each with a value for every node. None is an empty cell.

    Examples
    --------
    >>> import headwater as hw
    >>> hw.write_infected(["Ana", "Bo"], "cases.csv", columns={"ward": [3, None]})
    >>> hw.read_infected("cases.csv")
    ['Ana', 'Bo']
    """
    write_text(path, infected_csv(nodes, columns, list_delimiter(path)))


def list_delimiter(path: str | os.PathLike[str]) -> str:
    """The delimiter of a list written to `path`, or an error if its name promises no text table."""
    if (suffix := suffix_of(path)) in (".xlsx", ".xls", ".parquet", ".json"):
        raise InputError(f"Cannot write a list to {os.fspath(path)}. End the name in .csv or .tsv.")
    return "\t" if suffix == ".tsv" else ","
