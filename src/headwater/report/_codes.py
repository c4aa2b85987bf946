"""Codes that stand for names, in results that will be shared."""

from __future__ import annotations

from headwater._core.seeds import derive, generator
from headwater._core.types import Label
from headwater.detection import Snapshot


def codes_for(snapshot: Snapshot) -> dict[Label, str]:
    """A code for every node: C and a number for a case, N and a number for anyone else.

    The numbers are shuffled by a hash of all the names, ties and onsets. So the same data give the
    same codes, and a list of the names is not enough to undo them.
    """
    network, cases = snapshot.network, set(snapshot.labels)
    key = derive(0, network.nodes, snapshot.graph.csr[1].tobytes(), snapshot.onsets.tobytes())
    others = [node for node in network if node not in cases]
    codes: dict[Label, str] = {}
    for letter, nodes in (("C", snapshot.labels), ("N", others)):
        numbers, width = generator(key, letter).permutation(len(nodes)) + 1, len(str(len(nodes)))
        codes |= {x: f"{letter}{n:0{width}}" for x, n in zip(nodes, numbers.tolist(), strict=True)}
    return codes
