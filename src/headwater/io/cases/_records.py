"""A JSON list of records, as platforms export them, as a table."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from headwater.io.formats import _json
from headwater.io.source._source import Source
from headwater.io.tables._names import value_name
from headwater.io.tables._table import Row, Table

_DEEPEST = 3


class RecordTable(Table):
    """A field inside another is a column such as ``user.name``, and a list is ``a; b``."""

    unit = "record"
    has_header = True

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        value = _json.load(source)
        self._records = []
        for number, record in enumerate(value if isinstance(value, list) else [value], 1):
            if not isinstance(record, dict):
                raise self.fault("it is no record, unlike the first. Correct or delete it.", number)
            self._records.append(dict(_fields(record)))
        self._titles = list({title: None for record in self._records for title in record})

    def rows(self, start: int = 0) -> Iterator[Row]:
        if start == 0:
            yield Row(0, self._titles)
        start = max(start, 1)
        for number, record in enumerate(self._records[start - 1 :], start):
            if any(record.values()):
                yield Row(number, [record.get(title, "") for title in self._titles])


def _fields(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in record.items():
        if isinstance(value, dict):
            if prefix.count(".") < _DEEPEST:
                yield from _fields(value, f"{prefix}{key}.")
            continue
        items = value if isinstance(value, list) else [value]
        text = "; ".join(value_name(x) for x in items if not isinstance(x, dict | list))
        yield prefix + key, text.encode(errors="replace").decode()


def starts_with_record(source: Source) -> bool:
    """Whether the JSON is a list of records or has one on each line, and is no single graph."""
    text = source.start.lstrip()
    try:
        first, end = json.JSONDecoder().raw_decode(inner := text.removeprefix("[").lstrip())
    except (ValueError, RecursionError):
        return False
    return isinstance(first, dict) and (text[0] == "[" or inner[end:].lstrip()[:1] == "{")
