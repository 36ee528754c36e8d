"""The guards of plain HTTP and of the handshake, over a real socket."""

import gzip
import http.client
import logging
import socket
from urllib.parse import quote

import pytest
from websockets.exceptions import InvalidStatus

from replate_server.front_end import STATIC
from replate_server.net import Access
from replate_server.net.addresses import ranked
from replate_server.rooms import Room
from serving import served
from tally import CONTEXT

UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


@pytest.fixture
def local(tally):
    with served(Room(CONTEXT)) as running:
        yield running


def ask(server, path, method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
    try:
        connection.request(method, path, headers=headers)
        response = connection.getresponse()
        return response.status, response.headers, response.read()
    finally:
        connection.close()


def exchange(server, request):
    with socket.create_connection(("127.0.0.1", server.port), 60) as connection:
        connection.sendall(request)
        return connection.makefile("rb").read()


def test_the_page_comes_with_a_strict_policy(local):
    status, headers, body = ask(local, "/?view=anneal&seed=3")
    assert (status, body) == (200, (STATIC / "index.html").read_bytes())
    policy = headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy
    assert headers["X-Content-Type-Options"] == "nosniff"


def test_head_has_the_length_of_the_body_and_no_body(local):
    for path, status in (("/app.js", 200), ("/missing", 404)):
        answer = exchange(local, f"HEAD {path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
        head, _, body = answer.decode().partition("\r\n\r\n")
        assert head.startswith(f"HTTP/1.1 {status}")
        assert f"Content-Length: {len(ask(local, path)[2])}\r\n" in head
        assert body == ""


def test_files_are_compressed_and_not_sent_twice(local):
    _, headers, body = ask(local, "/app.js", **{"Accept-Encoding": "gzip, br"})
    assert gzip.decompress(body) == (STATIC / "app.js").read_bytes()
    assert headers["Content-Type"].startswith("text/javascript")
    assert ask(local, "/app.js", **{"If-None-Match": headers["ETag"]})[::2] == (304, b"")


def test_no_path_leads_out_of_the_static_files(local):
    outside = STATIC.parent / "limits.py"
    assert outside.exists()
    ways = ["/../", "/%2e%2e/", "/..%2f", "/..\\", "/app.js/../../", "/%252e%252e/", "/%00/../"]
    for path in [*(way + outside.name for way in ways), "/" + quote(outside.as_posix())]:
        assert ask(local, path)[0] == 404, path


def test_other_methods_and_broken_requests_are_refused_quietly(local, caplog):
    assert ask(local, "/", "DELETE")[0] == 405
    for request in (b"\x16\x03\x01 hello\r\n\r\n", b"GET / HTTP/1.1\r\n\r\n"):
        assert b" 200 " not in exchange(local, request)
    assert ask(local, "/")[0] == 200
    assert not caplog.records


@pytest.mark.parametrize("path, extra, fine", [("/", {}, 200), ("/ws", UPGRADE, 101)])
def test_a_foreign_host_or_origin_is_refused(local, server, path, extra, fine):
    for each in (local, server):
        own = f"localhost:{each.port}"
        assert ask(each, path, Host=own, Origin=f"http://{own}", **extra)[0] == fine
        for host in ("news.example", f"localhost.news.example:{each.port}", "a@localhost", ""):
            assert ask(each, path, Host=host, **extra)[0] == 403, host
        for origin in ("http://news.example", "null", f"http://localhost:{each.port + 1}"):
            assert ask(each, path, Host=own, Origin=origin, **extra)[0] == 403, origin


async def test_another_site_cannot_present_even_with_the_key(server):
    with pytest.raises(InvalidStatus, match="403"):
        async with server.join(presenter=True, origin="http://news.example"):
            pass


async def test_no_request_is_logged(server, caplog):
    with caplog.at_level(logging.DEBUG):
        async with server.join(presenter=True, logger=logging.Logger("client", 100)) as client:
            await client.ready()
    assert server.key not in caplog.text


def test_only_a_shared_server_answers_to_a_network_address():
    assert Access(shared=True).knows(["192.0.2.7:8765"])
    assert not Access(shared=False).knows(["192.0.2.7:8765"])


def test_the_join_address_is_the_one_that_phones_can_reach():
    interfaces = [
        ("lo", "127.0.0.1"),
        ("docker0", "172.17.0.1"),
        ("eth0", "169.254.20.7"),
        ("wlan0", "192.168.1.23"),
    ]
    assert ranked(interfaces) == ["192.168.1.23", "169.254.20.7", "172.17.0.1"]
