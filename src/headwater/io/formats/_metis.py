"""METIS graphs: a line of counts, then each node's neighbours on a line of its own."""

from __future__ import annotations

import itertools
import re
from array import array

import numpy as np

from headwater._core.errors import InputError
from headwater.io.edges._parsed import Options, Parsed, check_declared, is_count, numbered
from headwater.io.source._source import Source

_HEADER = re.compile(r"(\d{1,30})\s+(\d{1,30})(?:\s+([01]{1,3})(?:\s+(\d{1,3}))?)?", re.ASCII)


def recognises(source: Source) -> bool:
    """By content: an edge list may be called .graph, and METIS may come without a name."""
    lines = list(itertools.islice((text for _, text in source.lines("%#") if text), 200))
    header = _HEADER.fullmatch(lines[0]) if lines else None
    if not header:
        return False
    regular = len({len(text.split()) for text in lines}) == 1
    if source.suffix in (".graph", ".metis"):
        ids = [int(word) for text in lines[1:] for word in text.split() if is_count(word)]
        if not regular or source.suffix == ".metis" or int(header[1]) > 10**6 * max(ids, default=1):
            return True
    elif regular and (int(header[1]) < 5 or header[1] != header[2]):
        return False  # two numbers on every line: METIS only if the network is made of rings
    try:
        trial = Source(source.title, source.text)
        read(trial, Options())
    except InputError:
        return False
    return not trial.notes


def read(source: Source, options: Options) -> Parsed:
    lines = itertools.dropwhile(lambda pair: not pair[1], source.lines("%#"))
    top, text = next(lines, (1, ""))
    if not (header := _HEADER.fullmatch(text)):
        raise source.fault(
            "a METIS file starts with its numbers of nodes and edges. Check --input-format.", top
        )
    n, m = int(header[1]), int(header[2])
    check_declared(source, top, n, m)
    sizes, node_weights, edge_weights = map(int, (header[3] or "").zfill(3))
    if header[3] == "100":  # node sizes to METIS, but a multigraph to the DIMACS challenge
        sizes = sum(len(text.split()) for _, text in source.lines("%#")) - 3 == 2 * m + n
    skip = sizes + node_weights * max(1, int(header[4] or 1))
    neighbours, degrees, weights = array("i"), array("i"), array("d")
    for line, text in lines:
        if len(degrees) == n:
            if text:
                raise source.fault(
                    f"more lines than the {n:,} nodes in the METIS header. Correct the header, "
                    "or use --input-format edgelist.",
                    line,
                )
            continue
        words = text.split()[skip:]
        try:
            row = list(map(int, words[:: 1 + edge_weights]))
            weights.extend(map(float, words[1::2] if edge_weights else ()))
        except ValueError:
            row = [0]
        if (row and not 1 <= min(row) <= max(row) <= n) or len(words) % (1 + edge_weights):
            raise source.fault(
                f"expected METIS neighbours from 1 to {n:,}"
                f"{', each with a weight' * edge_weights}. Mend the line, or check --input-format.",
                line,
            )
        neighbours.extend(row)
        degrees.append(len(row))
    second = np.asarray(neighbours, np.int32) - 1
    first = np.repeat(np.arange(len(degrees), dtype=np.int32), degrees)
    loops = int((first == second).sum())
    complete = len(second) in (2 * m, 2 * m - loops, 2 * m + loops)
    # Empty last lines, the nodes without edges, are often trimmed away.
    if not complete and (len(degrees) < n or len(second) != m):
        raise source.fault(
            f"the METIS header promises {n:,} nodes and {m:,} edges, but {len(degrees):,} lines "
            f"with {len(second):,} neighbours follow. Get the file again, or check --input-format.",
            top,
        )
    parsed = Parsed(numbered(n), first, second, weighted=bool(edge_weights))
    parsed.without_mirror_images(weights)
    if parsed.directed:
        source.tell(
            "some edges are listed at only one end, or with two weights, which METIS forbids."
        )
    return parsed
