"""What the name of a column, or of an edge's attribute, says about contacts."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")

_WORD = re.compile(r"[A-Z]+(?![^\W\dA-Z_])|[A-Z]?[^\W\dA-Z_]+")
_UNITS = "seconds secs sec minutes mins min hours hrs days nights"
# Groups in order of preference.
_WEIGHTS = (
    "weight weights w wt gewicht poids peso",
    f"duration spent dauer duree duracion duracao durata {_UNITS}",
    "count counts n num freq frequency times messages calls emails interactions encounters "
    "meetings anzahl",
    "strength intensity value amount",
)
_TIMES = (
    "timestamp datetime ts unixtime epoch created tijdstip zeitpunkt",
    "date datum fecha data when",
    "time t day step timestep tick zeit",
)
_STARTS, _ENDS = "start started begin from first since von", "end ended stop to last until bis"
_NEUTRAL = (
    "contact contacts exposure edge link tie call message email meeting visit interaction "
    "encounter tweet retweet post reply event sent of the in at on de del du der s h ms total sum "
    "number no utc gmt local unix stamp kontakt contacto contato"
)
# Each pair is in the order in which things spread.
_ONE_WAY = (
    "sender/receiver sender/recipient caller/callee infector/infectee infector/case "
    "followee/follower followed/follower cited/citing parent/child origin/destination"
)
_ORIGINS = "retweeted retweet rt reposted quoted replied reply follows following infector"


def _words(title: object) -> set[str]:
    plain = unicodedata.normalize("NFKD", str(title)[:80])
    letters = "".join(c for c in plain if not unicodedata.combining(c))
    return {word.casefold() for word in _WORD.findall(letters)}


def _best_first(titles: Iterable[T], groups: Sequence[str], others: str) -> list[T]:
    """The `titles` that have a word of `groups`, and no word that is not in those or `others`."""
    known = set(" ".join([*groups, others, _NEUTRAL]).split())
    worded = [(title, words) for title in titles if (words := _words(title)) <= known]
    found = [title for group in groups for title, words in worded if words & set(group.split())]
    return list(dict.fromkeys(found))


def weight_titles(titles: Iterable[T]) -> list[T]:
    """Those of `titles` that say how long or how often people met, the likeliest first."""
    return _best_first(titles, _WEIGHTS, "time length")


def time_titles(titles: Iterable[T]) -> list[T]:
    """Those of `titles` that say when people met, the likeliest first. An onset is no such time."""
    return _best_first(titles, _TIMES, f"{_STARTS} {_ENDS}")


def period_titles(titles: Iterable[T]) -> tuple[T, T] | None:
    """The two of `titles` that say when a contact began and when it ended."""
    titles = list(titles)
    starts, ends = (_best_first(titles, [side], " ".join(_TIMES)) for side in (_STARTS, _ENDS))
    return (starts[0], ends[0]) if starts and ends else None


def spreads_forwards(first: object, second: object) -> bool | None:
    """Whether things pass from the column `first` to `second`, or None if the titles do not say.

    What one account retweets, or whom it follows, reaches it from there.
    """
    left, right = _words(first), _words(second)
    for giver, taker in (pair.split("/") for pair in _ONE_WAY.split()):
        for forwards, (one, other) in ((True, (left, right)), (False, (right, left))):
            if giver in one - other and taker in other - one:
                return forwards
    gives = [bool(x & set(_ORIGINS.split())) and "by" not in x for x in (left, right)]
    return gives[0] if gives[0] != gives[1] else None
