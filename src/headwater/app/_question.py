"""What the user has asked, and the command that asks the same."""

from __future__ import annotations

import os
import re
import shlex
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from headwater.io import Upload

_NEGATIONS = {"weight_column": "--no-weights", "time_column": "--no-times"}


@dataclass(frozen=True)
class WhatIf:
    """The evidence to leave out, and the options of ``robust`` to suppose."""

    cases: tuple[str, ...] = ()
    dates: tuple[str, ...] = ()
    links: tuple[tuple[str, str], ...] = ()
    hiding: float | None = None
    generation_time: float | None = None

    @property
    def options(self) -> dict[str, Any]:
        """What `locate` is given besides the evidence."""
        supposed = {"hiding": self.hiding, "generation_time": self.generation_time}
        return {name: value for name, value in supposed.items() if value is not None}

    def __bool__(self) -> bool:
        return self != WhatIf()

    def changes(self) -> list[tuple[str, WhatIf]]:
        """Each change in words, with what remains once it is undone."""
        said = [(f"without the case {x}", WhatIf(cases=(x,))) for x in self.cases]
        said += [(f"without the date of {x}", WhatIf(dates=(x,))) for x in self.dates]
        said += [
            (f"without the link of {a} and {b}", WhatIf(links=((a, b),))) for a, b in self.links
        ]
        if self.hiding is not None:
            text = f"supposing that the source {'hides' if self.hiding else 'does not hide'}"
            said.append((text, WhatIf(hiding=self.hiding)))
        if (time := self.generation_time) is not None:
            said.append((f"supposing a generation time of {time:g}", WhatIf(generation_time=time)))
        return [(text, self - change) for text, change in said]

    def __add__(self, other: WhatIf) -> WhatIf:
        return WhatIf(
            tuple(dict.fromkeys(self.cases + other.cases)),
            tuple(dict.fromkeys(self.dates + other.dates)),
            tuple(dict.fromkeys((min(x), max(x)) for x in self.links + other.links)),
            **self.options | other.options,
        )

    def __sub__(self, other: WhatIf) -> WhatIf:
        return WhatIf(
            tuple(x for x in self.cases if x not in other.cases),
            tuple(x for x in self.dates if x not in other.dates),
            tuple(x for x in self.links if x not in other.links),
            **{name: value for name, value in self.options.items() if name not in other.options},
        )

    def __str__(self) -> str:
        return "; ".join(text for text, _ in self.changes())


@dataclass(frozen=True)
class Question:
    """One file or two, the keywords of `read_observations` that correct its guesses, a what-if."""

    files: tuple[Upload, ...]
    options: Mapping[str, Any] = field(default_factory=dict)
    what_if: WhatIf = field(default_factory=WhatIf)

    @property
    def title(self) -> str:
        return " and ".join(file.name for file in self.files)

    @property
    def keywords(self) -> dict[str, Any]:
        """What `read_observations` is given besides the files."""
        left_out = {
            "leave_out": self.what_if.cases,
            "leave_out_date": self.what_if.dates,
            "leave_out_link": tuple(map(",".join, self.what_if.links)),
        }
        return {**self.options, **{name: value for name, value in left_out.items() if value}}

    def command(self, verb: str, **flags: Any) -> str:
        """The line for a POSIX shell or PowerShell, run in the folder that holds the files."""
        words = ["headwater", verb]
        words += [f"./{x.name}" if x.name.startswith("-") else x.name for x in self.files]
        given = self.keywords | self.what_if.options | flags
        words += [word for pair in given.items() for word in _words(*pair)]
        return " ".join(map(_for_powershell if os.name == "nt" else shlex.quote, words))


def _for_powershell(word: str) -> str:
    """PowerShell expands nothing between single quotes, of which it knows five."""
    if re.fullmatch(r"[\w./-]+", word):
        return word
    return "'" + re.sub("['\u2018-\u201b]", r"\g<0>\g<0>", word) + "'"


def flag_of(keyword: str) -> str:
    return "--input-format" if keyword == "format" else f"--{keyword.replace('_', '-')}"


def _words(keyword: str, value: Any) -> Iterator[str]:
    flag = flag_of(keyword)
    if value is False:
        yield _NEGATIONS.get(keyword, f"--no-{flag[2:]}")
    elif value is True:
        yield flag
    elif value is not None:
        for each in value if isinstance(value, tuple) else [value]:
            yield from (flag, str(each))
