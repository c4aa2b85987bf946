"""XML read as a stream, with entities refused."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from headwater._core.errors import InputError
from headwater.io.source import _limits
from headwater.io.source._source import Source


@dataclass(slots=True)
class Element:
    """An element without its children. `found` is for what the reader learns from those."""

    tag: str
    attributes: dict[str, str]
    line: int
    text: list[str] = field(default_factory=list)
    found: dict[str, str] = field(default_factory=dict)


Visit = Callable[[Element, list[Element]], None]


def has_root(source: Source, tag: str) -> bool:
    start = source.start.lstrip()
    return start.startswith("<") and bool(re.search(rf"<(\w+:)?{tag}[\s>]", start))


class _Target:
    def __init__(self, source: Source, visit: Visit) -> None:
        self.line: Callable[[], int] = int
        self._source, self._visit = source, visit
        self._open: list[Element] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._open) > _limits.MOST_DEPTH:
            raise self._source.fault("the XML is nested too deeply. Export it again.", self.line())
        self._open.append(Element(tag.rpartition("}")[2], attributes, self.line()))

    def data(self, text: str) -> None:
        if self._open[-1].text or not text.isspace():
            self._open[-1].text.append(text)

    def end(self, tag: str) -> None:
        self._visit(self._open.pop(), self._open)


def walk(source: Source, visit: Visit) -> None:
    """Call `visit` with each element as it closes, and the elements around it."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import DefusedXMLParser, ParseError

    def declarations(*_: object) -> InputError:
        raise source.fault(
            "the XML declares entities or attribute defaults, which can expand without limit. "
            "Remove its DOCTYPE, or export it again."
        )

    target = _Target(source, visit)
    parser = DefusedXMLParser(target=target, encoding="utf-8")
    expat = parser.parser
    expat.AttlistDeclHandler = declarations
    text = source.text.lstrip()
    skipped = source.text.count(b"\n", 0, len(source.text) - len(text))
    target.line = lambda: expat.CurrentLineNumber + skipped
    try:
        parser.feed(text)
        parser.close()
    except DefusedXmlException:
        declarations()
    except ParseError as error:
        raise source.fault(
            f"the XML is broken ({str(error).partition(':')[0]}). Mend it or export it again.",
            error.position[0] + skipped,
        ) from None
