"""`replate serve` as a process of its own."""

import os
import socket
import subprocess
import sys
from concurrent.futures import Future
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest
import segno

from replate._model import cores
from replate_server.cli import main
from replate_server.cli.schedules import read_schedules
from serving import eventually, serve_command


def refusal(capsys, *arguments):
    with pytest.raises(SystemExit) as exit:
        main(["serve", "--no-browser", *map(str, arguments)])
    assert exit.value.code == 2
    return capsys.readouterr().err


def modules(printed):
    """Read back a QR code that was printed in half blocks, without its margin."""
    lines = [line for line in printed.splitlines() if "█" in line or "▀▀" in line]
    halves = ([int(c in dark) for c in line[4:-4]] for line in lines for dark in ("▀█", "▄█"))
    return [row for row in halves if any(row)]


async def test_a_shared_evening_plays_and_its_secret_stays_with_the_presenter():
    with serve_command(share=True) as server:
        assert len(server.key) >= 22
        async with server.join() as viewer, server.join(presenter=True) as presenter:
            await viewer.ready()
            await viewer.until(lambda: viewer.frame["layout"])
            assert (viewer.room["view"], viewer.room["scenario"]) == ("newsroom", "evening")
            assert viewer.room["share"]["address"] == server.url
            code = [list(row) for row in segno.make_qr(server.url, error="m").matrix]
            assert [list(map(int, row)) for row in viewer.room["share"]["code"]] == code

            await presenter.send("show", view="anneal", settings={"rounds": 2_000})
            await presenter.until(lambda: presenter.room["view"] == "anneal")
            await presenter.send("speed", value=1000)
            await presenter.until(lambda: presenter.room["done"])
            seen = repr([viewer.first, viewer.state, presenter.first, presenter.state]).encode()
            assert len(presenter.room["exports"]) >= 3
            for name in presenter.room["exports"]:
                await presenter.send("export", name=name)
                seen += (await presenter.next("file"))["data"]
            assert server.key.encode() not in seen
    assert server.printed.count(server.key) == 1
    assert f"Students join at {server.url}\n" in server.printed
    assert modules(server.printed) == code
    assert "Traceback" not in server.printed


@pytest.mark.skipif(sys.platform == "win32", reason="one process cannot send another a Ctrl-C")
async def test_on_a_cold_cache_the_page_is_up_first_and_ctrl_c_does_not_wait(tmp_path):
    with serve_command(env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}) as server:
        process = psutil.Process(server.process.pid)
        with build_opener(ProxyHandler({})).open(server.url) as response:
            assert b"Replate" in response.read()
        async with server.join() as client:
            assert (client.first["type"], client.room["status"]) == ("snapshot", "compiling")
            await eventually(lambda: "Compiling" in server.printed)
            await eventually(lambda: cores() == 1 or process.children())
            helpers = process.children()
    assert not any(helper.is_running() for helper in helpers)
    assert server.process.returncode == 0
    assert server.printed.endswith("Stopped.\n")
    assert "is ready" not in server.printed


def test_it_opens_the_browser_at_the_presenters_link(monkeypatch, capsys):
    opened, bound = Future(), []
    monkeypatch.setattr("webbrowser.open", opened.set_result)
    monkeypatch.setattr(
        "replate_server.net.run",
        lambda _, listener, *rest: bound.extend(listener.getsockname()),
    )
    with pytest.raises(SystemExit, match="0"):
        main(["--port", "0"])
    assert bound[0] == "127.0.0.1"
    assert opened.result(60) == f"http://127.0.0.1:{bound[1]}/"
    assert opened.result() in capsys.readouterr().out


def test_the_manuals_viewer_prints_frames(server):
    manual = Path(__file__).parents[3].joinpath("docs/protocol.md").read_text(encoding="utf-8")
    example = manual.split("```py\n")[1].split("```")[0].replace("8765", str(server.port))

    def first_line(*values):
        raise SystemExit(values)

    with pytest.raises(SystemExit) as printed:
        exec(example, {"print": first_line})
    assert printed.value.code[1:] == (1.0, 0)


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "replate_server", "serve", "--help"]
    imports = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numba", "numpy", "scipy", "simpy", "websockets", "feedparser"}


def test_a_busy_port_is_explained(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        message = refusal(capsys, "--port", port)
    assert f"port {port} is in use" in message
    assert "--port 0" in message


def test_bad_options_are_named(capsys):
    assert "--host needs --share" in refusal(capsys, "--host", "127.0.0.1")
    assert "IPv4" in refusal(capsys, "--share", "--host", "localhost")
    assert "--seed" in refusal(capsys, "--seed", "-1")
    assert "missing.json" in refusal(capsys, "missing.json")


def test_a_schedule_file_offers_its_own_public_functions_of_three_arguments(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(
        "from textwrap import indent\n"
        "def _hidden(progress, hot, cold): return hot\n"
        "def half(x): return x / 2\n"
        "def tepid(progress, hot, cold): return half(hot + cold)\n",
        encoding="utf-8",
    )
    schedules = read_schedules(path)
    assert list(schedules) == ["tepid"]
    assert schedules["tepid"](0, 3, 1) == 2


@pytest.mark.parametrize(
    "code, named",
    [("x = 1\n1 / 0", "line 2: ZeroDivisionError"), ("def (", "line 1"), ("", "no function")],
)
def test_a_faulty_schedule_file_is_explained(tmp_path, capsys, code, named):
    (tmp_path / "mine.py").write_text(code, encoding="utf-8")
    assert named in refusal(capsys, "--schedule", tmp_path / "mine.py")
