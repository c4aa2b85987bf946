"""DIMACS graphs: ``p edge NODES EDGES``, then ``e 1 2`` or ``a 1 2 9`` lines."""

from __future__ import annotations

import re
from array import array

import numpy as np

from headwater.io.contacts._facts import WEIGHT, Attributes
from headwater.io.edges._parsed import Options, Parsed, check_declared, is_count, numbered
from headwater.io.source._source import Source
from headwater.io.tables._names import shown

_PROBLEM = re.compile(r"p[ \t]+[a-z]{2,9}[ \t]+(\d{1,30})[ \t]+(\d{1,30})", re.ASCII)


def recognises(source: Source) -> bool:
    return bool(_PROBLEM.fullmatch(source.first_line("c%#")))


def read(source: Source, options: Options) -> Parsed:
    lines = ((line, text) for line, text in source.lines("cnv%#") if text)
    top, text = next(lines, (1, ""))
    if not (problem := _PROBLEM.fullmatch(text)):
        raise source.fault("expected 'p edge NODES EDGES'. Check --input-format.", top)
    n, m = int(problem[1]), int(problem[2])
    check_declared(source, top, n, m)
    ends, ways, values = array("i"), array("b"), Attributes()
    for line, text in lines:
        ways.append(text[0] == "a")
        words = text.lstrip("ae").split()
        if len(words) < 2 or not all(is_count(word) and 1 <= int(word) <= n for word in words[:2]):
            raise source.fault(
                f"{shown(text)} is not an edge between nodes from 1 to {n:,}. Mend it.", line
            )
        ends.extend(int(word) - 1 for word in words[:2])
        # The number on an arc is a length or a capacity, so it is no weight until it is named.
        values.add({"length" if ways[-1] else WEIGHT: words[2]} if words[2:] else {}, line)
    if m not in (len(ends) // 2, len(ends), len(ends) // 4):
        source.tell(f"its header promises {m:,} edges; {len(ends) // 2:,} follow.")
    parsed = Parsed.of(numbered(n), ends)
    parsed.facts, parsed.two_way = values.facts(), np.asarray(ways) == 0
    parsed.directed, parsed.weighted = any(ways), parsed.facts is not None
    return parsed
