"""The evidence without some doubtful cases, dates or links."""

from __future__ import annotations

from collections.abc import Iterable

from headwater._core.errors import InputError, did_you_mean
from headwater._core.types import Edge, Label
from headwater.observations._observations import Observations


def leave_out(
    seen: Observations,
    cases: Iterable[Label] = (),
    dates: Iterable[Label] = (),
    links: Iterable[Edge | str] = (),
) -> Observations:
    """`seen` without `cases`, the onsets of the cases in `dates`, and `links` (pairs or ``"a,b"``).

    A case leaves the network too, since it is not known to have stayed well. A link takes with it
    any claim that one of its ends infected the other.
    """
    gone, undated = (_cases(seen, each) for each in (cases, dates))
    cut = {frozenset(_link(seen, link)) for link in links}
    if not (gone or undated or cut):
        return seen
    if len(gone) == len(seen.infected):
        raise InputError("That leaves out every case. Keep at least one.")
    ties = [(a, b) for a, b in cut if seen.network.has_edge(a, b)]
    seen = seen.replace(
        network=seen.network.edited(remove=ties),
        onsets={case: time for case, time in seen.onsets.items() if case not in undated},
        named_infectors={
            case: [other for other in named if frozenset((case, other)) not in cut]
            for case, named in seen.named_infectors.items()
        },
    )
    if not gone:
        return seen
    return seen.replace(network=seen.network.subgraph([x for x in seen.network if x not in gone]))


def _cases(seen: Observations, given: Iterable[Label]) -> set[Label]:
    chosen = list(given)
    if strangers := set(chosen).difference(seen.infected):
        name = next(x for x in chosen if x in strangers)
        raise InputError(
            f"{name!r} is not a case{did_you_mean(name, seen.infected)}, so there is nothing of it "
            "to leave out. Check the spelling."
        )
    return set(chosen)


def _link(seen: Observations, given: Edge | str) -> Edge:
    """The pair that `given` names. Names may hold commas, so each comma is tried."""
    pairs: list[Edge] = (
        [given]
        if not isinstance(given, str)
        else [
            (given[:at].strip(), given[at + 1 :].strip()) for at, x in enumerate(given) if x == ","
        ]
    )
    network, named = seen.network, seen.named_infectors
    for a, b in pairs:
        tied = a in network and b in network and network.has_edge(a, b)
        if a != b and (tied or a in named.get(b, ()) or b in named.get(a, ())):
            return a, b
    raise InputError(f"There is no link {given!r} to leave out. Name two linked nodes, as A,B.")
