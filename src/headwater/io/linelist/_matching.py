"""The names in a list of cases as the nodes of a network from another file."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from headwater._core.errors import InputError, counted, did_you_mean
from headwater._core.types import Label
from headwater.io.cases._options import CaseOptions
from headwater.io.cases._record import Cases
from headwater.io.linelist._ids import Ids, loose, numbered
from headwater.io.source._source import Source
from headwater.io.tables._identity import account, same_accounts, tell_of_accounts, tell_of_rounded
from headwater.io.tables._names import shown, value_name
from headwater.network import Network

_MOST_LISTED = 5


class Nodes:
    """A network's nodes by the text that stands for them in a file."""

    def __init__(self, network: Network) -> None:
        self.network = network

    @cached_property
    def _by_text(self) -> dict[str, list[Label]]:
        found: dict[str, list[Label]] = {}
        for label in self.network:
            if (text := value_name(label)) != label:
                found.setdefault(text, []).append(label)
        return found

    @cached_property
    def ids(self) -> Ids:
        return Ids(dict.fromkeys(filter(None, map(value_name, self.network))))

    def __contains__(self, text: object) -> bool:
        return text in self.network or text in self._by_text

    def label(self, text: str) -> Label:
        if text in self.network or text not in self._by_text:
            return text
        if len(labels := self._by_text[text]) > 1:
            raise InputError(
                f"The name {shown(text)} fits both the nodes {labels[0]!r} and {labels[1]!r}. "
                "Rename one of them."
            )
        return labels[0]

    def accounts(self, names: Sequence[str], titles: Iterable[str]) -> dict[str, str]:
        """The node for each of `names` that is another spelling of its handle."""
        if not same_accounts([names, self.ids.names], titles):
            return {}
        nodes: dict[str, str] = {}
        for node in self.ids.names:
            nodes[account(node)] = "" if account(node) in nodes else node
        return {name: nodes[account(name)] for name in names if nodes.get(account(name))}

    def near(self, names: Iterable[str]) -> dict[str, str]:
        """The node for each of `names` that differs from it in spelling, or by a prefix alone."""
        ids, found = self.ids, dict[str, str]()
        for name in names:
            node, parts = ids.spelled(name) or ids.with_words(name), numbered(name)
            if not node and parts and ids.prefix is not None:
                one_is_bare = not parts[0] or loose(ids.prefix) in ("", loose(parts[0]))
                node = ids.with_number(parts[1]) if one_is_bare else None
            if node and node in ids.names:
                found[name] = node
        return found


def matched(source: Source, cases: Cases, known: Nodes | None, options: CaseOptions) -> Cases:
    """`cases`, read as text, in the labels of the network. The notes on `source` are announced."""
    names = list(dict.fromkeys(map(str, cases.nodes)))
    if not names:
        raise source.fault("it lists nobody. Name at least one node.")
    if len(names) < len(cases.nodes):
        source.tell(f"merged {counted(len(cases.nodes) - len(names), 'repeated name')}.")
    tell_of_rounded(source, names)
    if known is None:
        source.announce()
        return dataclasses.replace(cases, nodes=list(names), notes=source.notes)
    others = [*cases.evidence.get("negative", ()), *(x for tie in cases.ties for x in tie)]
    strangers = [x for x in dict.fromkeys([*names, *others]) if x not in known]
    spelled = _respelled(source, strangers, known, options, cases.columns.get("id_column", ""))
    absent = [name for name in names if name not in known and name not in spelled]
    if absent:
        _tell_of_absent(source, absent, names, known, options.missing, cases)
    source.announce()
    labels = {x: known.label(spelled.get(x, x)) for x in (*names, *others)}
    dropped = set(strangers) - spelled.keys() - {x for tie in cases.ties for x in tie}
    for name in dropped - set(absent) if options.missing == "keep" else dropped | set(absent):
        del labels[name]
    return dataclasses.replace(
        cases,
        nodes=list(dict.fromkeys(labels[name] for name in names if name in labels)),
        missing=absent,
        title=source.title,
        notes=source.notes,
        evidence={name: relabelled(value, labels) for name, value in cases.evidence.items()},
        ties=[(labels[a], labels[b]) for a, b in cases.ties if a in labels and b in labels],
    )


def relabelled(value: Any, labels: Mapping[Any, Label]) -> Any:
    """A field of `Observations` with its nodes replaced by `labels`, and without any other."""
    if isinstance(value, dict):
        return {labels[x]: relabelled(y, labels) for x, y in value.items() if x in labels}
    if isinstance(value, list | tuple):
        return [labels[x] for x in value if x in labels]
    return value


def _respelled(
    source: Source, strangers: list[str], known: Nodes, options: CaseOptions, title: str
) -> dict[str, str]:
    if not strangers:
        return {}
    spelled = {} if options.exact_names else known.accounts(strangers, [title])
    tell_of_accounts(source, spelled)
    if options.missing == "match" and (near := known.near(set(strangers) - spelled.keys())):
        name = min(near)
        source.tell(
            f"took {shown(name)} for the node {shown(near[name])} "
            f"({counted(len(near), 'such name')})."
        )
        spelled |= near
    return spelled


def _tell_of_absent(
    source: Source, absent: list[str], names: list[str], known: Nodes, missing: str, cases: Cases
) -> None:
    """An error or a note, as `missing` asks."""
    near = known.near(absent)
    some = ", ".join(
        shown(x)
        + (f" (did you mean {near[x]!r}?)" if x in near else did_you_mean(x, known.network))
        for x in absent[:_MOST_LISTED]
    )
    some += f" and {len(absent) - _MOST_LISTED:,} more" * (len(absent) > _MOST_LISTED)
    cause = (
        f"{len(absent):,} of {counted(len(names), 'name')} "
        f"{'is' if len(absent) == 1 else 'are'} not in the network: {some}."
    )
    if near:
        cause += (
            f" {len(near):,} of them differ{'s' * (len(near) == 1)} from a node only in letter "
            "case, accents, zeros, a prefix or part of a name; --missing match takes them for "
            "that node."
        )
    if missing == "keep" or (missing == "drop" and absent != names):
        source.tell(f"{cause} {'Left out' if missing == 'drop' else 'Kept as isolated nodes'}.")
        return
    source.announce()
    cure = "Correct the names"
    if absent != names:
        cure += ", or use --missing drop to leave them out"
    cure += ", or use --missing keep to add them as isolated nodes."
    if absent == names[:1] and names[1:] and source.data and "Id column" not in cases.details:
        cure += " If that is a header, use --infected-header."
    raise source.fault(f"{cause} {cure}")
