"""A list of nodes as a file that `read_infected` reads back."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence

from headwater._core.types import Label
from headwater.io._atomic import write_atomically
from headwater.io._write_table import table_csv


def write_infected(
    nodes: Iterable[Label],
    path: str | os.PathLike[str],
    *,
    columns: Mapping[str, Sequence[object]] | None = None,
) -> None:
    extra = columns or {}
    write_atomically(path, table_csv(["node", *extra], zip(nodes, *extra.values(), strict=True)))
