"""What a `Viewer` is sent, and what it assumes of websockets beyond the documented interface."""

import asyncio

from websockets.server import ServerProtocol

from replate import Article, Page, Problem, Version
from replate_server.rooms import Room
from replate_server.views import ViewContext
from serving import served


async def test_a_connection_is_its_transports_protocol_and_is_told_of_the_first_unsent_byte(server):
    async with server.join():
        [viewer] = server.manager.seats
        assert isinstance(viewer.transport, asyncio.Transport)
        assert viewer.transport.get_protocol() is viewer
        assert viewer.transport.get_write_buffer_limits() == (0, 0)
        assert isinstance(viewer.protocol, ServerProtocol)


async def test_only_a_viewer_who_asks_is_spared_a_layout_that_it_has():
    problem = Problem(Page(2, 3), [Article(id, 1, [Version(1, 2)]) for id in "ab"])
    room = Room(ViewContext(problem, 0), view="anneal")
    room.playing, room.attended = False, True
    with served(room) as server:
        async with (
            server.join(presenter=True) as usual,
            server.join(subprotocols=["replate", "layout.changed"]) as brief,
        ):
            await asyncio.gather(usual.ready(), brief.ready())
            kept, spared = brief.frame["layout"], []
            for step in range(1, 61):
                await usual.send("step")
                await usual.until(lambda step=step: usual.frame["round"] == step)
                while brief.frame["round"] < step:
                    await brief.read()
                    kept = brief.frame.get("layout", kept)
                assert kept == usual.frame["layout"]
                spared.append("layout" not in brief.frame)
    assert any(spared) and not all(spared)
