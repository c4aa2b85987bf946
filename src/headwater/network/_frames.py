"""The columns of a pandas or Polars table, and which two hold the ends of its edges."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from headwater._core.errors import InputError
from headwater.network._titles import period_titles, time_titles, weight_titles

_END_COLUMNS = (
    "source/target from/to src/dst node1/node2 u/v i/j sender/receiver sender/recipient "
    "caller/callee follower/followee infector/infectee case/contact ego/alter"
)
_SAMPLE = 5000
_Columns = dict[Hashable, Any]
_Pair = tuple[Hashable, Hashable]


def index_levels(table: Any) -> _Columns:
    """The keys that pandas keeps in the index, as it does after `groupby` or `set_index`."""
    index: Any = getattr(table, "index", None)
    if not hasattr(index, "nlevels"):
        return {}
    if index.nlevels == 1 and index.name is None and index.dtype.kind in "iu":
        return {}  # row numbers
    return {
        f"level_{at}" if name is None else name: index.get_level_values(at)
        for at, name in enumerate(index.names)
    }


def is_adjacency(table: Any) -> bool:
    """Whether a pandas table has the same labels along both of its sides."""
    sides: list[Any] = [getattr(table, "index", None), table.columns]
    if not hasattr(sides[0], "nlevels") or any(type(x).__name__ == "RangeIndex" for x in sides):
        return False
    square = len(table) == len(sides[1]) == len(set(sides[1])) > 1
    return (
        square and set(table.index) == set(sides[1]) and all(x.kind in "biuf" for x in table.dtypes)
    )


def edge_columns(table: Any) -> tuple[_Columns, _Pair]:
    """Every column of `table` by name, those of its index too, and the names of the two ends."""
    if hasattr(type(table), "collect"):
        table = table.collect()
    keys = index_levels(table)
    if hasattr(type(table), "columns"):
        names = list(table.columns)
        own = {name: table[name] for name in names}
    else:  # a pandas Series, such as the sizes of groups
        names = ["count" if table.name is None and len(keys) > 1 else table.name]
        own = {names[0]: table}
    keys = {name: level for name, level in keys.items() if name not in own}
    columns = keys | own
    repeat = InputError(f"The columns {names} repeat a name. Give each its own.")
    if len(own) < min(2, len(names)):
        raise repeat
    ends = _named_pair(own) or _named_pair(columns) or _likely_pair(keys, own)
    if ends is None:
        index = f", with {list(keys)} in the index," if keys else ""
        raise InputError(
            f"Cannot tell which of the columns {names}{index} hold the two ends of an edge. "
            f"Select those two{' after reset_index()' * bool(keys)}, or name them 'source' and "
            "'target'."
        )
    if any(names.count(end) > 1 for end in ends):
        raise repeat
    return {name: x for name, x in columns.items() if names.count(name) < 2}, ends


def _is_time(column: Any) -> bool:
    return str(getattr(column, "dtype", "")).lower().startswith(("date", "time", "duration"))


def _named_pair(columns: _Columns) -> _Pair | None:
    by_name = {str(name).strip().casefold(): name for name in columns}
    pairs = (pair.split("/") for pair in _END_COLUMNS.split())
    named = [(by_name[a], by_name[b]) for a, b in pairs if a in by_name and b in by_name]
    return next((pair for pair in named if not _is_time(columns[pair[0]])), None)


def _likely_pair(keys: _Columns, own: _Columns) -> _Pair | None:
    """The two columns that are neither weights nor times, or failing that share their names."""
    if len(own) == 2 and not keys:
        first, second = own
        return first, second
    columns = keys | own
    facts = {*weight_titles(columns), *time_titles(columns), *(period_titles(columns) or ())}
    left = [name for name, x in columns.items() if name not in facts and not _is_time(x)]
    if len(left) == 2:
        return left[0], left[1]
    indexed, plain = [x for x in left if x in keys], [x for x in left if x in own]
    values = {name: list(columns[name].to_numpy()[:_SAMPLE]) for name in left if keys}

    def share_names(a: Hashable, b: Hashable) -> bool:
        return not set(map(str, values[a])).isdisjoint(map(str, values[b]))

    def is_text(name: Hashable) -> bool:
        return all(isinstance(value, str) for value in values[name])

    if keys and len(plain) == 2 and all(map(is_text, plain)) and share_names(*plain):
        return plain[0], plain[1]
    if len(indexed) == 2 and (
        len(plain) != 2 or share_names(*indexed) or all(map(is_text, indexed))
    ):
        return indexed[0], indexed[1]
    if len(indexed) == 1:
        key = indexed[0]
        partners = [name for name in plain if share_names(key, name)]
        if is_text(key) and len(partners) == 1:
            return key, partners[0]
        if len(plain) == 2 and (keys[key].is_unique or not partners):
            return plain[0], plain[1]
    return None
