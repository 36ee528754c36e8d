"""The longest time for which the server's event loop is held up, by kind of work.

The server is `replate serve` with one task added, which sleeps 2 ms at a time and prints how late
it wakes. That includes any wait for the interpreter's lock or for a core.
"""

import asyncio
import re
import time

from bench.crowd import SECONDS, reading, settled
from bench.long_paper import long_paper
from bench.report import report
from generated import pool
from replate._writers import problem_text
from serving import serve_command


def serve_with_probe():
    from replate_server.cli import main
    from replate_server.net.room_manager import RoomManager

    async def probe():
        while True:
            began = time.perf_counter()
            await asyncio.sleep(0.002)
            if (late := time.perf_counter() - began - 0.002) > 0.002:
                print(f"late {1000 * late:.1f}\n", end="", flush=True)

    async def open_with_probe(manager, plain=RoomManager.open):
        manager.spawn(probe())
        await plain(manager)

    RoomManager.open = open_with_probe
    main()


def story_list(count, words):
    body = " ".join(["news"] * words)
    rows = (f"Story {n},{1 + n % 9},{18 + n % 5}:{n % 60:02},{body}" for n in range(count))
    return "\n".join(["headline,priority,arrives,body", *rows]).encode()


async def measure(server):
    mark = 0

    def longest(name, target=True):
        nonlocal mark
        text, mark = server.printed[mark:], len(server.printed)
        late = max(map(float, re.findall(r"late ([\d.]+)", text)), default=2.0)
        report(name, f"{late:.0f} ms", "50 ms" if target else None, late <= 50)

    async def play(view, seconds=SECONDS / 2, **link):
        await client.send("show", view=view, **link)
        await client.send("speed", value=1000)
        async with reading(client) as errors:
            await asyncio.sleep(seconds)
        assert not errors, errors

    async def upload(name, data):
        await client.send("open_files", files=[{"name": name, "data": data}])
        await client.next("opened")

    await settled(server)
    longest("Loading the compiler and the views at the start", target=False)
    async with server.join(presenter=True) as client:
        await play("newsroom")
        longest("Solving: the evening, flat out")
        for name in client.room["exports"]:
            await client.send("export", name=name)
            await client.next("file")
        longest("Every export of the evening")
        await play("anneal", settings={"rounds": 10**9})
        longest("Annealing, flat out")
        await play("select")
        longest("The adder, flat out")
        await play("learn", 1)
        for lesson in client.state["view"]["learn"]["contents"]:
            await play("learn", SECONDS / 4, settings={"lesson": lesson["name"]})
        longest("Every lesson, the exact analyses among them")

        await play("newsroom", 1)
        with long_paper() as file:
            files = [{"name": p.name, "data": p.read_bytes()} for p in file.parent.iterdir()]
        await client.send("open_files", files=files)
        await client.next("opened")
        await play("newsroom")
        longest("Importing and playing 16 pages with their photos")
        await client.send("export", name="paper.pdf")
        await client.next("file")
        longest("... and exporting them as a PDF")
        await upload("pool.json", problem_text(pool(1, 400)).encode())
        await play("newsroom")
        longest("Importing and solving a pool of 400")
        await upload("stories.csv", story_list(9_999, 390))
        longest("Importing 10,000 stories in 20 MB")
        for view in ("newsroom", "anneal", "select"):
            await play(view)
            longest(f"... and playing them in the {view} view")
        await client.send("save_problem")
        await client.next("file")
        longest("... and saving them", target=False)


def main():
    with serve_command(program=("-m", __name__)) as server:
        asyncio.run(measure(server))


if __name__ == "__main__":
    serve_with_probe()
