"""Files from the browser, held in memory.

A request's body is the files' bytes, end to end, and a header lists their names and sizes. The web
framework's own uploads are not used, because they spool all but small files to disk.
"""

from __future__ import annotations

import itertools
import json
from collections.abc import Callable
from typing import TypeAlias
from urllib.parse import unquote

from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response

from headwater.io import Upload

Receiver: TypeAlias = Callable[[list[Upload], bool], object]


class Uploads:
    """Hands each upload to the tab that sent it."""

    def __init__(self, most_megabytes: int) -> None:
        self.most_bytes = most_megabytes * 10**6
        self.limit = f"{most_megabytes:,} MB"
        self.too_large = (
            f"An upload may hold {self.limit}, and this one is larger. Use the command line, or "
            "start headwater app with a higher --upload-limit."
        )
        self.receivers: dict[str, Receiver] = {}

    async def receive(self, tab: str, request: Request, add: bool = False) -> Response:
        """Read one upload. With `add`, it joins the file that the tab already has."""
        if (receiver := self.receivers.get(tab)) is None:
            return PlainTextResponse("This tab has expired. Reload it.", 404)
        listed = _listed(request.headers.get("headwater-files", ""))
        if not listed:
            return PlainTextResponse("The upload does not list its files.", 400)
        ends = list(itertools.accumulate(size for _, size in listed))
        if ends[-1] > self.most_bytes:
            return PlainTextResponse(self.too_large, 413)
        body = bytearray()
        try:
            async for chunk in request.stream():
                body += chunk
                if len(body) > self.most_bytes:
                    return PlainTextResponse(self.too_large, 413)
        except ClientDisconnect:
            return Response(status_code=400)
        if len(body) != ends[-1]:
            return PlainTextResponse("The upload did not arrive whole. Try again.", 400)
        files = [
            Upload(name, bytes(memoryview(body)[end - size : end]))
            for (name, size), end in zip(listed, ends, strict=True)
        ]
        receiver(files, add)
        return Response(status_code=204)


def _listed(header: str) -> list[tuple[str, int]]:
    """The names and sizes in the header; none if it is malformed."""
    try:
        listed = [(name, size) for name, size in json.loads(unquote(header))]
    except (ValueError, TypeError):
        return []
    sound = all(isinstance(name, str) and type(size) is int and size >= 0 for name, size in listed)
    return listed if sound else []
