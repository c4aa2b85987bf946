"""A file as a Network."""

from __future__ import annotations

import csv
import gzip
import os
from pathlib import Path
from typing import Any

from headwater.network._network import Network


def read_network(path: str | os.PathLike[str], **options: Any) -> Network:
    data = Path(path).read_bytes()
    text = (gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).decode("utf-8-sig")
    lines = [x for x in text.splitlines() if x.strip() and x[0] not in "#%"]
    rows = list(csv.reader(lines)) if "," in lines[0] else [x.split() for x in lines]
    if rows[0][0].lower() in ("source", "from"):
        rows = rows[1:]
    return Network((row[0], row[1]) for row in rows)
