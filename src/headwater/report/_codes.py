"""Codes that stand for names, in results that will be shared."""

from __future__ import annotations

import itertools
import re

from headwater._core.seeds import derive, generator
from headwater._core.types import Label
from headwater.detection import Snapshot

_PREFIX = re.compile(r"[A-Za-z]+(?=\d)")


def codes_for(snapshot: Snapshot) -> dict[Label, str]:
    """A code for every node: a letter for a case or another for anyone else, and a number.

    The numbers are shuffled by a hash of all the names, ties and onsets. So the same data give the
    same codes, and a list of the names is not enough to undo them.
    """
    network, cases = snapshot.network, set(snapshot.labels)
    key = derive(0, network.nodes, snapshot.graph.csr[1].tobytes(), snapshot.onsets.tobytes())
    others = [node for node in network if node not in cases]
    codes: dict[Label, str] = {}
    taken = {match[0].upper() for x in network if (match := _PREFIX.match(str(x)))}
    # A code must not pass for somebody's name.
    spare = ("K" + "Z" * extra for extra in itertools.count())
    letters = (letter for letter in itertools.chain("CNPQ", spare) if letter not in taken)
    for letter, nodes in zip(letters, (snapshot.labels, others), strict=False):
        numbers, width = generator(key, letter).permutation(len(nodes)) + 1, len(str(len(nodes)))
        codes |= {x: f"{letter}{n:0{width}}" for x, n in zip(nodes, numbers.tolist(), strict=True)}
    return codes
