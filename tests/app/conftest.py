import http.client
import json
import os
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest

# Loaded by the server and by each of its workers: a record of files written and sockets used.
WITNESS = """
import json, os, sys
log = os.open(os.environ["WITNESS"], os.O_WRONLY | os.O_APPEND | os.O_CREAT)
def witness(event, arguments):
    if event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR):
        seen = arguments[0] if isinstance(arguments[0], int) else os.fsdecode(arguments[0])
    elif event in ("socket.bind", "socket.connect", "socket.sendto"):
        seen = arguments[1]
    elif event == "socket.getaddrinfo":
        seen = arguments[0]
    else:
        return
    os.write(log, json.dumps([event, seen], default=repr).encode() + b"\\n")
sys.addaudithook(witness)
"""


@dataclass
class Server:
    address: str
    folder: Path

    @property
    def port(self):
        return urlsplit(self.address).port

    @property
    def token(self):
        return parse_qs(urlsplit(self.address).query)["token"][0]

    def ask(self, path, headers=(), body=None):
        """The status, headers and text of the answer to one request to this server."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            connection.request("GET" if body is None else "POST", path, body, dict(headers))
            answer = connection.getresponse()
            return answer.status, answer.headers, answer.read().decode()
        finally:
            connection.close()

    def witnessed(self, *events):
        lines = (self.folder / "witness.log").read_text().splitlines()
        return [seen for event, seen in map(json.loads, lines) if event in events]

    def files_written(self):
        """All that it opened for writing or left behind, but for compiled code."""
        compiled = ("__pycache__", os.environ.get("NUMBA_CACHE_DIR", "__pycache__"), os.devnull)
        opened = [path for path in self.witnessed("open") if isinstance(path, str)]
        left = list((self.folder / "empty").rglob("*"))
        return [path for path in opened if not any(part in path for part in compiled)] + left


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """``headwater app`` as a user starts it, with an upload limit of 3 MB."""
    folder = tmp_path_factory.mktemp("app")
    (folder / "sitecustomize.py").write_text(WITNESS)
    (folder / "empty").mkdir()
    environment = {name: x for name, x in os.environ.items() if not name.startswith("PYTEST")} | {
        "PYTHONPATH": os.pathsep.join([str(folder), *filter(None, [os.getenv("PYTHONPATH")])]),
        "WITNESS": str(folder / "witness.log"),
        "TMPDIR": str(folder / "empty"),
    }
    command = [Path(sys.executable).with_name("headwater"), "app", "--port", "0", "--no-browser"]
    with (
        (folder / "errors.log").open("w") as errors,
        subprocess.Popen(
            [*command, "--upload-limit", "3"],
            cwd=folder / "empty",
            env=environment,
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
        ) as process,
    ):
        try:
            address = process.stdout.readline().strip()
            assert address, (folder / "errors.log").read_text()
            yield Server(address, folder)
            process.send_signal(signal.SIGTERM)
            process.communicate(timeout=60)  # its workers hold the pipe, so they have ended too
        finally:
            process.kill()
    assert (folder / "errors.log").read_text() == ""
