"""What the user has asked, and the command that asks the same."""

from __future__ import annotations

import os
import shlex
import subprocess
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from headwater.io import Upload


@dataclass(frozen=True)
class WhatIf:
    """The evidence to leave out, and whether to suppose that the source hides."""

    cases: tuple[str, ...] = ()
    dates: tuple[str, ...] = ()
    links: tuple[tuple[str, str], ...] = ()
    hiding: float | None = None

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
        return [(text, self - change) for text, change in said]

    def __add__(self, other: WhatIf) -> WhatIf:
        return WhatIf(
            tuple(dict.fromkeys(self.cases + other.cases)),
            tuple(dict.fromkeys(self.dates + other.dates)),
            tuple(dict.fromkeys((min(x), max(x)) for x in self.links + other.links)),
            self.hiding if other.hiding is None else other.hiding,
        )

    def __sub__(self, other: WhatIf) -> WhatIf:
        return WhatIf(
            tuple(x for x in self.cases if x not in other.cases),
            tuple(x for x in self.dates if x not in other.dates),
            tuple(x for x in self.links if x not in other.links),
            self.hiding if other.hiding is None else None,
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
        """The line for this system's shell, run in the folder that holds the files."""
        words = ["headwater", verb]
        words += [f"./{x.name}" if x.name.startswith("-") else x.name for x in self.files]
        words += [word for given in (self.keywords | flags).items() for word in _flag(*given)]
        return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _flag(name: str, value: Any) -> Iterator[str]:
    flag = "input-format" if name == "format" else name.replace("_", "-")
    if isinstance(value, bool):
        yield f"--{flag}" if value else f"--no-{flag}"
    elif value is not None:
        for each in value if isinstance(value, tuple) else [value]:
            yield from (f"--{flag}", str(each))
