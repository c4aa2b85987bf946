"""The words that people put in headers, and the looks of the values below them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _pairs(text: str) -> list[tuple[str, str]]:
    return [(a, b) for a, _, b in (pair.partition("/") for pair in text.split())]


SURE_PAIRS = _pairs("source/target from/to")
_PAIRS = SURE_PAIRS + _pairs(
    "src/dst src/dest src/tgt src/trg src/target source/dest source/destination source/sink "
    "origin/destination origin/dest ego/alter sender/receiver sender/recipient infector/infectee "
    "case/contact index/contact caller/callee follower/followee follower/followed citing/cited "
    "parent/child head/tail left/right von/nach von/zu quelle/ziel origen/destino origem/destino "
    "source/cible u/v i/j"
)
_SIDES = _pairs("1/2 a/b 0/1 i/j u/v x/y one/two first/second start/end")
_ID_WORDS = word_set("id ids name names label node nodes no nr number code identifier key")
NODE_WORDS = _ID_WORDS | word_set(
    "vertex vertices person persons people user users username account accounts handle actor "
    "individual individuals patient patients case cases contact contacts subject participant "
    "member members student employee author character protein gene host friend agent entity "
    "respondent infected affected nom nombre nome naam persona personne uid pid email"
)
_COLUMN_WORDS = word_set("v var col column field")
_OTHER_END_WORDS = word_set("with of who whom knows met by") | {
    w for p in _PAIRS for w in p if w[1:]
}
WEIGHT_WORDS = word_set(
    "weight weights value count freq frequency strength w n score rating times amount duration"
)
_TIME_WORDS = word_set("time t timestamp date datetime day week month year round step onset when")
_FACT_WORDS = WEIGHT_WORDS | _TIME_WORDS | word_set(
    "type kind age sex gender status group class category directed sign note notes comment "
    "comments color colour degree rank method generation lat lon latitude longitude"
)  # fmt: skip
PLACE_WORDS = word_set(
    "venue place location site event gathering meeting party household house home address "
    "building room ward hospital clinic facility school class classroom workplace company "
    "restaurant bar church shop store flight bus ship hotel club group team setting cluster "
    "hashtag url link domain page channel forum thread subreddit topic article item product "
    "movie film paper project ort veranstaltung haushalt lieu événement evenement lugar local "
    "evento luogo locatie plaats"
)
PEOPLE_WORDS = word_set(
    "person people user username account handle patient case individual participant member "
    "student employee worker author actor attendee visitor guest passenger customer resident "
    "respondent subject fall personne persona pessoa caso paciente"
)
SEVERAL_WORDS = word_set(
    "contacts mentions mentioned friends neighbours neighbors partners alters follows following "
    "followers followees recipients targets links connections kontakte contactos contatos contatti"
)
ORIGIN_WORDS = word_set("retweeted retweet reposted quoted replied reply")
_END_WORDS = (
    NODE_WORDS
    | _OTHER_END_WORDS
    | PLACE_WORDS
    | PEOPLE_WORDS
    | SEVERAL_WORDS
    | ORIGIN_WORDS
    | word_set("screen close in")
)
_INDEX_WORDS = word_set("unnamed0 index idx row rowid x no nr id edge edgeid")
NOT_KNOWN = word_set("na n/a #n/a nan null none nil unknown missing ? - -- .") | {""}

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_]+")
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|\.\d+)([eE][-+]?\d+)?")
_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}([T ]\d\d?:.*)?|\d\d?:\d\d(:\d\d(\.\d+)?)?")
_WORDED_DATE = re.compile(
    r"(\d\d?(st|nd|rd|th|\.)?[ /-][^\W\d_]{3,10}\.?|[^\W\d_]{3,10}\.? \d\d?(st|nd|rd|th)?)"
    r",?[ /-](\d\d){1,2}(,? \d\d?:.*)?"
)
_UNIX_TIME = re.compile(r"([89]\d{8}|1\d{9})(\d{3}|\.\d+)?")
_HXL_TAG = re.compile(r"#([a-z][a-z0-9_]*)((?:\s*\+[a-z][a-z0-9_]*)*)", re.IGNORECASE)
_HXL_WORDS = word_set(
    "adm1 adm2 adm3 adm4 adm5 affected beneficiary contact country date description event geo "
    "group id indicator item loc meta org population region sector status value"
)


def words(cell: str) -> list[str]:
    """``words("FromNodeId")`` is ``["from", "node", "id"]``."""
    return [word.casefold() for word in _WORD.findall(unicodedata.normalize("NFKC", cell[:80]))]


def squeezed(cell: str) -> str:
    return "".join(words(cell))


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell))


def is_day(cell: str) -> bool:
    """Whether `cell` is a date or a time of day, in digits or with the name of its month."""
    return bool(_DATE.fullmatch(cell) or _WORDED_DATE.fullmatch(cell))


def is_moment(cell: str) -> bool:
    """Whether `cell` is a date, or a Unix time in seconds or milliseconds."""
    return is_day(cell) or bool(_UNIX_TIME.fullmatch(cell))


def shape(cell: str) -> str:
    """`cell` with its digits masked, so that ``P01`` and ``P17`` look alike."""
    return re.sub(r"\d+", "0", cell)


def names_a_fact(cell: str) -> bool:
    """Whether a column with this header holds something about nodes or edges, not the nodes."""
    parts = words(cell)
    if not parts or parts[-1] in _ID_WORDS - {"no", "nr", "number"}:
        return False
    return squeezed(cell) in _FACT_WORDS or any(w in _FACT_WORDS for w in parts if w[1:])


def names_nodes(cell: str) -> bool:
    """Whether `cell` is a header such as ``id``, ``Full name`` or ``case_id``."""
    parts = words(cell)
    if not parts or len(parts) > 4 or any(part.isdigit() for part in parts) or names_a_fact(cell):
        return False
    return (
        parts[-1] in _ID_WORDS
        or all(part in NODE_WORDS or part in ("of", "list", "the") for part in parts)
        or squeezed(cell).removesuffix("id").removesuffix("name") in NODE_WORDS
    )


def is_header_word(cell: str) -> bool:
    return names_nodes(cell) or names_a_fact(cell) or squeezed(cell) in _OTHER_END_WORDS


def titles_an_end(cell: str) -> bool:
    """Whether `cell` is made of words for people, their contacts or the places that they go to."""
    parts = words(cell)
    return (
        bool(parts) and len(cell) > 1 and all({x, x.removesuffix("s")} & _END_WORDS for x in parts)
    )


def is_row_counter(name: str | None, values: Sequence[str]) -> bool:
    """Whether a first column merely numbers the rows, as R and pandas write it."""
    if name is not None and (not squeezed(name) or squeezed(name) == "unnamed0"):
        return True
    if name is not None and squeezed(name) not in _INDEX_WORDS:
        return False
    return any(list(values) == [str(i + base) for i in range(len(values))] for base in (0, 1))


def _matches(keys: Sequence[str], pairs: Iterable[tuple[str, str]]) -> tuple[int, int] | None:
    return next(((keys.index(a), keys.index(b)) for a, b in pairs if a in keys and b in keys), None)


def stems(cell: str, side: str) -> str | None:
    """What is left of `cell` without the word `side` at its start or end."""
    parts = words(cell)
    if side not in parts[:1] + parts[-1:]:
        return None
    return "".join(parts[:-1] if parts[-1] == side else parts[1:])


def twins(first: str, second: str) -> str | None:
    """The shared stem of headers such as ``Gene A`` and ``Gene B``."""
    for a, b in _SIDES:
        if (stem := stems(first, a)) and stem == stems(second, b):
            return stem
    return None


def end_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """The two of `cells` that name the ends of an edge, if `cells` is such a header."""
    cells = cells[:200]
    keys = [squeezed(cell) for cell in cells]
    if exact := _matches(keys, SURE_PAIRS):
        return exact
    bare = [re.sub(r"(node|user|vertex)?(id|name|label)?$", "", key, count=1) for key in keys]
    if exact := _matches(keys, _PAIRS) or _matches(bare, _PAIRS[:-2]):
        return exact
    usable = [(at, cell) for at, cell in enumerate(cells[:30]) if not names_a_fact(cell)]
    for a, b in _PAIRS[:-2] + _SIDES:
        lefts = {stem: at for at, cell in reversed(usable) if (stem := stems(cell, a))}
        for at, cell in usable:
            stem = stems(cell, b) or ""
            known = (a, b) not in _SIDES or names_nodes(stem) or stem in _COLUMN_WORDS
            if stem in lefts and known and lefts[stem] != at:
                return lefts[stem], at
    return None


def is_placeholder(cell: str) -> bool:
    """Whether `cell` is a header that a program made up, such as ``V1`` or ``Column 2``."""
    return cell.isdigit() or squeezed(cell).rstrip("0123456789") in _COLUMN_WORDS | {"x"}


def is_hxl(cells: Sequence[str]) -> bool:
    """Whether `cells` are a row of HXL tags, such as ``#date+onset``, and not mere hashtags."""
    tags = [_HXL_TAG.fullmatch(cell) for cell in cells if cell]
    found = list(filter(None, tags))
    if not found or len(found) < len(tags):
        return False
    return any(tag[2] for tag in found) or all(tag[1].lower() in _HXL_WORDS for tag in found)
