"""Who may talk to the app, and what its pages may load. Every request passes through here."""

from __future__ import annotations

import secrets
from urllib.parse import parse_qs

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"
_POLICY = (
    "default-src 'none'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; "
    "style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src 'self'; "
    "connect-src 'self' ws://{host}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
}


class Guard:
    """Admits requests and websockets with our own ``Host`` and ``Origin``, and the token.

    The first page is ``/?token=TOKEN``; all that it asks for lies under ``/TOKEN/``, where `app`
    is mounted. A cookie would not do, since browsers send it to every port of a host.
    """

    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self._app = app
        self._token = token
        names = (LOOPBACK, "localhost")
        self._hosts = {f"{name}:{port}" for name in names} | {*(names if port == 80 else ())}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
        elif (refusal := self._refusal(scope)) is None:
            await self._admit(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await PlainTextResponse(refusal, 403, _HEADERS)(scope, receive, send)

    def _refusal(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        hosts = [host.lower() for host in headers.getlist("host")]
        if len(hosts) != 1 or hosts[0] not in self._hosts:
            return "Headwater answers only at the address that it printed."
        if any(origin != f"http://{hosts[0]}" for origin in headers.getlist("origin")):
            return "Headwater does not answer other sites."
        if scope["path"] == "/":
            given = parse_qs(scope["query_string"].decode("latin-1")).get("token", [""])[0]
        else:
            given = scope["path"].removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(given.encode(errors="replace"), self._token.encode()):
            return "Open the whole address that headwater app printed, with its token."
        return None

    async def _admit(self, scope: Scope, receive: Receive, send: Send) -> None:
        policy = _POLICY.format(host=Headers(scope=scope)["host"])
        # No proxy stands before the app, and NiceGUI would build its links from a proxy's headers.
        direct = [pair for pair in scope["headers"] if not pair[0].startswith(b"x-forwarded-")]
        path = f"/{self._token}/" if scope["path"] == "/" else scope["path"]

        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS | {"Content-Security-Policy": policy})
            await send(message)

        await self._app({**scope, "headers": direct, "path": path}, receive, send_with_policy)
