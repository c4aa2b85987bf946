"""The web server: one port on loopback, behind the guard."""

from __future__ import annotations

import logging
import secrets
import socket
import threading
import webbrowser

import uvicorn
from fastapi import FastAPI
from nicegui import app, ui
from starlette.responses import PlainTextResponse

from headwater._core.errors import InputError
from headwater.app._guard import LOOPBACK, Guard
from headwater.app._jobs import Workers
from headwater.app._uploads import Uploads
from headwater.app.views import show_page

_KEPT_SECONDS = 60  # how long a tab's data outlives its connection


def serve(port: int, *, browser: bool, most_megabytes: int) -> None:
    """Run the app until it is interrupted. The address is printed once it can be opened."""
    listener = _listening(port)
    port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
    address = f"http://{LOOPBACK}:{port}/?token={token}"
    workers, uploads = Workers(), Uploads(most_megabytes)

    ui.page("/")(lambda: show_page(workers, uploads))
    app.post("/upload/{tab}")(uploads.receive)
    # NiceGUI's own handler would log the address, and with it the token.
    app.add_exception_handler(404, lambda *_: PlainTextResponse("There is no such page.", 404))
    app.on_startup(workers.prepare)
    site = FastAPI(openapi_url=None)
    ui.run_with(
        site,
        mount_path=f"/{token}",
        title="Headwater",
        language="en-US",
        tailwind=False,
        reconnect_timeout=_KEPT_SECONDS,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            print(address, flush=True)
            print(
                "Headwater is at that address, for this machine alone. Ctrl-C stops it.", flush=True
            )
            if browser:
                threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    config = uvicorn.Config(
        Guard(site, port, token),
        log_level=logging.WARNING,
        access_log=False,
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=2,
        ws_per_message_deflate=False,
    )
    try:
        Server(config).run([listener])
    finally:
        workers.close()


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise InputError(
            f"Port {port} cannot be used ({error.strerror}). Choose another, or let --port 0 pick "
            "a free one."
        ) from None
