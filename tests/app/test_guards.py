"""Who is let in, and what is kept. Every request goes to the server that the fixture started."""

import ipaddress
import json
import re
import socket
import sys
from urllib.parse import quote

import pytest

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport="
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


@pytest.fixture(params=["page", "script", "polling", "websocket"])
def ask(request, server):
    """The status of one kind of request, with 101 (switching to a websocket) as 200."""
    page = server.ask(f"/?token={server.token}")[2]
    script = re.search(rf'src="/{server.token}(/[^"]+\.js)"', page)[1]

    def status(token=server.token, **headers):
        inner = script if request.param == "script" else SOCKET + request.param
        path = f"/?token={token}" if request.param == "page" else f"/{token}{inner}"
        headers |= UPGRADE if request.param == "websocket" else {}
        code = server.ask(path.replace("//", "/"), headers)[0]
        return 200 if code == 101 else code

    return status


def test_only_the_token_lets_in(ask, server):
    assert ask() == 200
    wrong = ["", "x" * len(server.token), server.token[:-1], server.token + "x", "%C3%A9"]
    assert {ask(token) for token in wrong} == {403}


def test_only_our_own_host_is_answered(ask, server):
    port = server.port
    assert ask(Host=f"localhost:{port}") == 200
    others = ["site.example", f"site.example:{port}", f"localhost.site.example:{port}", "localhost"]
    assert {ask(Host=host) for host in others} == {403}
    assert ask(Host=f"site.example:{port}", Origin=f"http://site.example:{port}") == 403


def test_only_our_own_origin_is_answered(ask, server):
    ours = f"http://127.0.0.1:{server.port}"
    assert ask(Origin=ours) == 200
    others = ["http://site.example", "null", "http://127.0.0.1", f"{ours}.site.example", ""]
    assert {ask(Origin=origin) for origin in others} == {403}


def test_a_refusal_does_not_give_the_token_away(server):
    status, headers, text = server.ask("/")
    assert status == 403 and "token" in text and server.token not in f"{headers}{text}"


def test_a_page_may_load_nothing_from_outside_and_is_not_kept(server):
    _, headers, text = server.ask(f"/?token={server.token}", {"X-Forwarded-Prefix": "/elsewhere"})
    sources = {
        x for rule in headers["Content-Security-Policy"].split(";") for x in rule.split()[1:]
    }
    assert {x for x in sources if x[0] != "'"} == {"data:", f"ws://127.0.0.1:{server.port}"}
    assert headers["Content-Security-Policy"].startswith("default-src 'none'")
    assert headers["Cache-Control"] == "no-store" and "Set-Cookie" not in headers
    assert "/elsewhere" not in text


def test_it_listens_on_loopback_alone(server):
    assert server.address.startswith("http://127.0.0.1:")
    bound = [ipaddress.ip_address(host) for host, *_ in server.witnessed("socket.bind")]
    assert bound and all(host.is_loopback for host in bound)


def upload(server, body, sizes, tab=None, **headers):
    page = server.ask(f"/?token={server.token}")[2]
    tab = tab or re.search(r"client_id\W+([\w-]+)", page)[1]
    listed = quote(json.dumps([["a.csv", size] for size in sizes]))
    return server.ask(f"/{server.token}/upload/{tab}", {"Headwater-Files": listed, **headers}, body)


def test_uploads_are_limited_whatever_size_they_claim(server):
    status, _, text = upload(server, b"", [2_000_000, 1_000_001])
    assert status == 413 and "3 MB" in text
    assert upload(server, iter([b"x" * 3_000_001]), [10])[0] == 413
    assert upload(server, b"a,b\n", [5])[0] == 400
    assert upload(server, b"a,b\n", [-1, 5])[0] == 400
    assert upload(server, b"a,b\n", [4], tab="gone")[0] == 404
    assert upload(server, b"a,b\n", [4], Origin="http://site.example")[0] == 403


def test_the_frameworks_own_upload_spools_nothing(server):
    part = b'--b\r\nContent-Disposition: form-data; name="f"; filename="a.csv"\r\n\r\n'
    body = part + b"x" * 1_100_000 + b"\r\n--b--\r\n"
    tab = re.search(r"client_id\W+([\w-]+)", server.ask(f"/?token={server.token}")[2])[1]
    path = f"/{server.token}/_nicegui/client/{tab}/upload/1"
    assert server.ask(path, {"Content-Type": "multipart/form-data; boundary=b"}, body)[0] == 404
    assert server.files_written() == []


def test_a_port_in_use_is_a_clear_error(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = cli("app", "--no-browser", "--port", taken.getsockname()[1])
    assert (outcome.code, outcome.out) == (2, "") and "--port 0" in outcome.err


def test_without_the_extra_it_says_how_to_install_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "nicegui", None)
    outcome = cli("app")
    assert outcome.code == 2 and 'pip install "headwater[app]"' in outcome.err
