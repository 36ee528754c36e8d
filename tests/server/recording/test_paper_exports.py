"""A room's paper, as a PDF and as a file to keep, through a real socket."""

from urllib.request import ProxyHandler, build_opener

from printed import pdf_of, photo, poppler, squeezed, stories, text_of, write_folder
from replate import open_paper, scenario
from replate_server.rooms import Room
from replate_server.views import ViewContext
from serving import serve_command, served
from weekly import pixels


def pictures_in(pdf):
    """The page, the size in pixels and the length of each."""
    rows = poppler("pdfimages", pdf, "-list", out=()).splitlines()[2:]
    return [(*row.split()[:5], row.split()[-2]) for row in rows]


async def play_to_the_end(client):
    await client.ready()
    await client.send("speed", value=1e6)
    await client.until(lambda: client.room["done"])


async def exported(client, name):
    await client.send("export", name=name)
    return (await client.next("file"))["data"]


async def test_the_pdf_has_the_pages_that_are_on_the_screen(tmp_path):
    problem = scenario("paper")
    with served(Room(ViewContext(problem, 0))) as server:
        async with server.join(presenter=True) as client:
            await play_to_the_end(client)
            pdf, shown = await exported(client, "paper.pdf"), client.state["view"]["paper"]
            (tmp_path / "kept.replate").write_bytes(await exported(client, "paper.replate"))
    paper, pages = open_paper(tmp_path / "kept.replate"), text_of(pdf).split("\f")[:-1]
    texts = {article.id: article for article in paper.problem.articles}
    assert len(pages) == len(shown["pages"]) == 8 and pixels(pdf_of(paper)) == pixels(pdf)
    for number, page in shown["pages"].items():
        own = sorted((b.id, b.column, b.columns) for b in paper.layout if b.page == int(number))
        assert own == sorted((b["id"], b["column"], b["columns"]) for b in page["placements"])
        for id, *_ in own:
            if texts[id].body and texts[id].kind == "story":
                assert squeezed(texts[id].headline) in squeezed(pages[int(number) - 1])


async def test_a_photo_that_is_deleted_or_replaced_alters_no_edition(tmp_path):
    write_folder(tmp_path, stories(4, 4, 300, pictured=1))
    with serve_command(tmp_path, "--page", "tabloid") as server:
        async with server.join(presenter=True) as client:
            await play_to_the_end(client)
            before = await exported(client, "paper.pdf")
            (tmp_path / "s0.jpg").unlink()
            for number in (1, 2, 3):
                (tmp_path / f"s{number}.jpg").write_bytes(photo(300, 900))
            assert pixels(await exported(client, "paper.pdf")) == pixels(before)
            key = [*client.state["view"]["editions"].values()][-1]["plates"][-1]["proof"]
            with build_opener(ProxyHandler({})).open(f"{server.url}assets/{key}.pdf") as proof:
                assert pictures_in(proof.read()) == pictures_in(before) != []
            assert b"<image" in await exported(client, "page.svg")
