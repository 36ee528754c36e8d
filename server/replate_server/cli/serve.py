"""`replate serve`."""

import sys
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from replate_server.cli.options import FetchPictures, Seed
from replate_server.cli.source import Source, takes_file
from replate_server.cli.terminal import note, plain, say

if TYPE_CHECKING:
    from replate import Problem
    from replate_server.protocol import ShareInfo

_MOST_HELD = 500_000_000  # bytes of pictures
_LOOPBACK, _EVERYWHERE = "127.0.0.1", "0.0.0.0"


@takes_file(default="evening")
def serve(
    source: Source,
    port: Annotated[int, typer.Option(min=0, max=65_535, help="0 takes any free port.")] = 8765,
    browser: Annotated[bool, typer.Option(help="Open the page in a browser.")] = True,
    share: Annotated[
        bool, typer.Option("--share", help="Let others on the local network watch.")
    ] = False,
    host: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="With --share, listen on this IPv4 address alone."),
    ] = None,
    seed: Seed = 0,
    fetch_pictures: FetchPictures = False,
    schedule: Annotated[
        Path | None,
        typer.Option(metavar="FILE.py", help="Offer this file's functions as cooling schedules."),
    ] = None,
    method: Annotated[
        Path | None,
        typer.Option(metavar="FILE.py", help="Race this file's method, and again at each save."),
    ] = None,
    lesson: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE.toml", help="Add a lesson, and open the Learn view. Repeat it."),
    ] = None,
    poll: Annotated[
        int, typer.Option(min=1, max=86_400, metavar="SECONDS", help="How often to ask a URL.")
    ] = 30,
    results: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER",
            envvar="REPLATE_RESULTS",
            help="Keep the class experiment's results here, and not in your state folder.",
        ),
    ] = None,
) -> None:
    """Serve the page and play the evening in a browser."""
    import threading
    import webbrowser

    from replate._model import MAX_SEED, check
    from replate_server.cli.schedules import read_schedules
    from replate_server.net import Access, ResultsFile, follow, listen, run
    from replate_server.own_method import MethodFile
    from replate_server.rooms import OPENED, Room
    from replate_server.views import ViewContext

    address = _address(share, host)
    context = ViewContext(
        _with_picture_content(source.load(fetch_pictures=fetch_pictures)),
        check.whole(seed, "--seed", 0, MAX_SEED),
        schedules=read_schedules(schedule) if schedule else {},
        method=MethodFile(method) if method else None,
    )
    view = "anneal" if schedule or method else None
    if lesson:
        from replate_server.views.learn import with_lesson_files

        context, view = with_lesson_files(context, lesson), "learn"
    room = Room(context, view=view, scenario=source.scenario or OPENED, label=_label(source))
    room.attended = bool(method)  # so that each save is raced on the same seed
    access = Access(shared=share)
    with listen(address, port) as listener:
        port = listener.getsockname()[1]
        link = f"http://{_LOOPBACK if address == _EVERYWHERE else address}:{port}/"
        if share:
            room.share = _invite(address, port)
            link += f"#key={access.secret}"
            say(f"Present at {link}")
            say("Keep that link to yourself: whoever has it controls the room.")
        else:
            say(f"Replate is at {link}")
        say("Press Ctrl-C to stop.")
        if browser:
            threading.Thread(target=webbrowser.open, args=(link,), daemon=True).start()
        run(
            room,
            listener,
            access,
            say,
            partial(follow, source.feed, poll, note) if source.feed else None,
            ResultsFile(results),
        )


def _label(source: Source) -> str:
    """Name the file for viewers, who have no business with the folders above it."""
    if source.feed:
        return source.feed.host
    return plain(Path(source.name).name).encode(errors="replace").decode()


def _address(share: bool, host: str | None) -> str:
    import ipaddress

    from replate import InputError

    if host is None:
        return _EVERYWHERE if share else _LOOPBACK
    if not share:
        raise InputError("--host needs --share; without it, only this machine can connect")
    try:
        return str(ipaddress.IPv4Address(host))
    except ValueError:
        raise InputError(
            f"--host must be one of this machine's IPv4 addresses, not {host!r}"
        ) from None


def _invite(address: str, port: int) -> "ShareInfo":
    """Print the join address, and return it as the room's state has it."""
    from replate_server.net import own_addresses, qr_rows
    from replate_server.protocol import ShareInfo

    addresses = own_addresses() if address == _EVERYWHERE else [address]
    if not addresses:
        say("This machine is on no network. Join one or start a hotspot, then start again.")
    link, *others = (f"http://{each}:{port}/" for each in addresses or [_LOOPBACK])
    code = qr_rows(link)
    say(f"Students join at {link}")
    if others:
        say(f"If that fails, try {' or '.join(others)}")
    _say_code(code)
    return ShareInfo(link, others, code)


def _say_code(code: list[str]) -> None:
    """Print two rows of modules on each line, black on white whatever the terminal's colours."""
    margin = ["0" * (len(code) + 8)]
    rows = margin * 4 + [f"0000{row}0000" for row in code] + margin * 5
    blocks = {"00": " ", "10": "▀", "01": "▄", "11": "█"}
    paint, reset = ("\x1b[30;107m", "\x1b[0m") if sys.stdout.isatty() else ("", "")
    lines = (
        paint + "".join(blocks[a + b] for a, b in zip(upper, lower, strict=True)) + reset
        for upper, lower in zip(rows[::2], rows[1::2], strict=True)
    )
    text = "\n".join(lines)
    try:
        text.encode(sys.stdout.encoding)
    except UnicodeEncodeError:
        text = "This terminal cannot show the QR code. Press Share in the page to see it."
    print(text, flush=True)


def _with_picture_content(problem: "Problem") -> "Problem":
    """Read the pictures now, so that no edition changes with a file that is replaced or deleted."""
    from replate import InputError
    from replate._typeset import picture_content

    articles, held = list(problem.articles), 0
    for index, article in enumerate(articles):
        if article.picture and isinstance(article.picture.source, Path) and held < _MOST_HELD:
            with suppress(InputError):  # which is told when the picture is wanted
                held += len(data := picture_content(article.picture.source))
                articles[index] = replace(article, picture=replace(article.picture, source=data))
    return replace(problem, articles=tuple(articles))
