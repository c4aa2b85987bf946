"""Networks whose files declare nodes by id, and then edges between those ids."""

from __future__ import annotations

import re
from array import array
from collections.abc import Mapping

import numpy as np

from headwater._core.errors import counted
from headwater.io.contacts._facts import Attributes
from headwater.io.edges._parsed import Options, Parsed, choose_names
from headwater.io.source._source import Source
from headwater.io.tables._names import clean_name, listed, shown

_SERIAL_ID = re.compile(r"_?n?-?\d+(\.0)?(::n\d+)*")


class Declared:
    """Collects nodes and edges, in any order. `directed` is for edges that do not say."""

    def __init__(self, source: Source) -> None:
        self.directed: bool | None = None
        self.weighted = False
        self._source = source
        self._numbers: dict[str, int] = {}
        self._labels: dict[str, str] = {}
        self._ends, self._ways = array("i"), array("b")
        self._attributes = Attributes()

    def node(self, name: str, label: str, line: int | None = None) -> None:
        name, label = clean_name(name), clean_name(label)
        if not name:
            raise self._source.fault(f"node {len(self._labels) + 1} has no id. Give it one.", line)
        if self._labels.setdefault(name, label) != label:
            raise self._source.fault(
                f"two nodes have the id {shown(name)}. Give each its own.", line
            )
        self._numbers.setdefault(name, len(self._numbers))

    def edge(
        self,
        first: str,
        second: str,
        line: int | None = None,
        values: Mapping[str, str] | None = None,
        directed: bool | None = None,
    ) -> None:
        self._attributes.add(values or {}, line)
        self._ways.append(-1 if directed is None else directed)
        for end, role in ((first, "source"), (second, "target")):
            if not (name := clean_name(end)):
                raise self._source.fault(
                    f"edge {len(self._ends) // 2 + 1} has no {role}. Fill it in or delete it.",
                    line,
                )
            self._ends.append(self._numbers.setdefault(name, len(self._numbers)))

    def finish(self, options: Options, *, by_id: bool = False) -> Parsed:
        """The network, named by label where the ids are mere serial numbers, unless `by_id`."""
        ids = list(self._numbers)
        labels = [self._labels.get(name, "") for name in ids]
        serial = not by_id and all(map(_SERIAL_ID.fullmatch, self._labels))
        names, details = choose_names(self._source, options, ids, labels, prefer_labels=serial)
        if self._labels and (strays := [name for name in ids if name not in self._labels]):
            cause = f"edges name {counted(len(strays), 'node')} missing from the list of nodes"
            if names is not ids or len(strays) >= len(self._labels):
                raise self._source.fault(f"{cause}: {listed(strays)}. Correct or declare them.")
            self._source.tell(f"{cause}, now added: {listed(strays)}.")
        parsed = Parsed.of(names, self._ends)
        ways = np.asarray(self._ways)
        parsed.directed = bool(self.directed or (ways == 1).any())
        parsed.two_way = ways != 1 if self.directed is False else ways == 0
        parsed.weighted, parsed.details = self.weighted, details
        parsed.facts = self._attributes.facts()
        return parsed
