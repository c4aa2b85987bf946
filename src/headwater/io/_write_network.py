"""A Network as a file."""

from __future__ import annotations

import os
from typing import Any

from headwater.io._atomic import write_atomically
from headwater.io._write_table import table_csv
from headwater.network._network import as_network


def write_network(network: Any, path: str | os.PathLike[str], *, format: str | None = None) -> None:
    write_atomically(path, table_csv(["source", "target"], as_network(network).edges))
