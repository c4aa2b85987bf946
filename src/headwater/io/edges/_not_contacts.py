"""Tables of pairs that are not contacts: distances between everyone, and people against places."""

from __future__ import annotations

import numpy as np

from headwater.io.edges._parsed import Parsed
from headwater.io.source._source import Source
from headwater.io.tables import _header_words as looks
from headwater.io.tables._names import listed, shown
from headwater.network import Network

_DISTANCES = looks.word_set(
    "distance distances dist snp snps divergence similarity identity correlation mismatches "
    "distanz distancia"
)
_OF_PEOPLE = looks.PEOPLE_WORDS | looks.word_set(
    "contact friend partner mate infector source target"
)
_FEWEST_NODES, _FEWEST_ROWS = 4, 6
_NEARLY_ALL = 0.95


def tell_of_all_pairs(source: Source, parsed: Parsed, network: Network) -> None:
    """Warn if nearly everyone is tied to everyone, or most are by what is called a distance."""
    if (n := network.n_nodes) < 3:
        return
    titles = list(parsed.facts.columns) if parsed.facts else []
    distance = next((x for x in titles if not _DISTANCES.isdisjoint(looks.words(x))), None)
    share = network.n_edges / (n * (n - 1) / 2)
    if distance is None and (share < _NEARLY_ALL or n < _FEWEST_NODES + (not titles)):
        return
    if share > 0.5:
        source.tell(
            f"it ties {'every pair' if share == 1 else f'{share:.0%} of all pairs'} of its {n:,} "
            f"nodes, as a table of distances does{f' ({shown(distance)})' if distance else ''}. "
            "Each was read as a contact, so the network says little of who met whom. If these "
            "are distances, keep only the pairs that are closer than a threshold."
        )


def _names_places(title: str) -> bool:
    words = {word.removesuffix("s") for word in looks.words(title)} | set(looks.words(title))
    return bool(words & looks.PLACE_WORDS) and not words & _OF_PEOPLE


def keep_places_apart(source: Source, parsed: Parsed) -> None:
    """Warn of a two-mode table. Where both kinds are numbered, person 1 is not venue 1."""
    sides = [parsed.first, parsed.second]
    uses = [np.bincount(side, minlength=len(parsed.names)) for side in sides]
    shared = np.flatnonzero((uses[0] > 0) & (uses[1] > 0)).tolist()
    titles = parsed.titles or ("", "")
    kinds = list(map(_names_places, titles))
    cure = (
        "Each is read as a node, so a place can be ranked as the source. List the cases to keep "
        "places out of the ranking, or give pairs of people who were there together."
    )
    if kinds[0] == kinds[1]:
        if not shared and len(parsed.first) >= _FEWEST_ROWS and all(_recur(x) for x in uses):
            source.tell(
                "no name is in both columns, as in a two-mode table of people against places or "
                f"events. {cure}"
            )
        return
    side = kinds.index(True)
    places = np.flatnonzero(uses[side])
    if shared:
        words = looks.words(titles[1 - side])
        people = not looks.PEOPLE_WORDS.isdisjoint(words) or words == ["id"]
        if not people or not all(looks.is_number(parsed.names[node]) for node in shared):
            return
        word = next(x for x in looks.words(titles[side]) if _names_places(x))
        moved = np.arange(len(parsed.names))
        moved[places] = len(parsed.names) + np.arange(len(places))
        parsed.names += [f"{word} {parsed.names[node]}" for node in places]
        sides[side] = moved[sides[side]]
        parsed.first, parsed.second = sides
        parsed.drop([node for node in places.tolist() if not uses[1 - side][node]])
        examples = parsed.merged().names[-len(places) :]
    else:
        examples = [parsed.names[node] for node in places[:3]]
    source.tell(
        f"a two-mode table: column {shown(titles[side])} holds places or events, not people "
        f"({listed(examples[:3])}). {cure}"
    )


def _recur(uses: np.ndarray) -> bool:
    """Whether a side has several names, some of them in several rows, as no set of stars has."""
    return bool(np.count_nonzero(uses) > 1 and uses.max() > 1)
