"""A file as a list of infected nodes."""

from __future__ import annotations

import csv
import os
from pathlib import Path
from typing import Any

from headwater._core.types import Label


def read_infected(path: str | os.PathLike[str], network: Any = None, **options: Any) -> list[Label]:
    names = [row[0] for row in csv.reader(Path(path).read_text().splitlines()) if row]
    return list(names[1:] if names[0] in ("id", "node", "name") else names)
