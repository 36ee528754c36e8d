"""What was released keeps working. These expectations may grow, and may never shrink."""

import json
from dataclasses import asdict, astuple, replace
from pathlib import Path

import pytest

import replate
import surface
from replate_server.cli import main
from replate_server.rooms import Room
from replate_server.views import ViewContext
from serving import served

FIXTURES = Path(__file__).parent / "fixtures"
PLACEMENT = "id column row columns rows"

# For each command: the keys at each path of its JSON. A path goes through a list's first item.
JSON_KEYS = {
    "convert problem-1.json": {
        "": "format page title editions day_starts articles updates",
        "page": "columns rows",
        "editions": "name copy_deadline press_deadline",
        "articles": "id priority versions kind must_run pin",
        "articles versions": "columns rows",
        "articles pin": "column row",
        "updates": "id at priority",
    },
    "select problem-1.json --json": {
        "": "articles bases selections",
        "selections": "digits area priority",
    },
    "anneal problem-1.json --rounds 100 --fit --json": {
        "": "runs",
        "runs": "seed overlap e s value rounds seconds acceptable placements changes",
        "runs placements": PLACEMENT,
    },
    "solve problem-1.json --rounds 100 --fit --json": {
        "": "placements left_out overlap priority bound terms seconds seconds_to_best changes",
        "placements": PLACEMENT,
        "terms": "lead order adverts headlines white_space empty",
    },
    "newsroom evening --set rounds=5000 --json": {
        "": "editions events fates measures seconds reselections",
        "reselections": "time clock cause method status selected placed fallback",
        "editions": "name copy_deadline press_deadline time clock placements overlap "
        "priority replates",
        "editions placements": PLACEMENT,
        "events": "time kind text id clock",
        "fates": "id headline priority arrives outcome reason",
        "measures": "priority_printed priority_in_hindsight share_of_hindsight "
        "urgent_missed minutes_to_page pages_moved reselections replates "
        "desk_busy minutes_in_queue",
    },
    "analyse --temperature 1 --json": {
        "": "analyses",
        "analyses": "moves states parts diameter barrier minima temperatures",
        "analyses minima": "energy states depth placements",
        "analyses minima placements": PLACEMENT,
        "analyses temperatures": "temperature mean_energy specific_heat gap relaxation_time "
        "distribution",
        "analyses temperatures distribution": "energy probability",
    },
    "analyse --estimate --rounds 1000 --temperature 1 --json": {
        "": "estimates",
        "estimates": "moves temperatures",
        "estimates temperatures": "temperature mean_energy error specific_heat settled",
    },
}


def test_nothing_that_was_released_is_gone():
    assert surface.pinned() - surface.present() == set()


def test_nothing_becomes_public_by_accident():
    assert surface.present() - surface.pinned() == set(), "if it is meant, run tests/surface.py"


@pytest.mark.parametrize("line", JSON_KEYS)
def test_json_keeps_its_keys(line, capsys, monkeypatch):
    monkeypatch.chdir(FIXTURES)
    with pytest.raises(SystemExit) as ending:
        main(line.split())
    assert ending.value.code == 0
    document = json.loads(capsys.readouterr().out)
    for path, keys in JSON_KEYS[line].items():
        part = document
        for step in path.split():
            part = part[step][0] if isinstance(part[step], list) else part[step]
        assert set(keys.split()) <= set(part), path


def test_read_keeps_its_options():
    names = "page columns rows title day_starts utc_offset dates decimal encoding sheet"
    options = dict.fromkeys(names.split()) | {"deadlines": ()}
    file = FIXTURES / "problem-1.json"
    assert replate.read(file, **options) == replate.read(file)


def test_a_placement_keeps_both_of_its_shapes():
    """Five fields on a single page, and its page and part among them on any other."""
    box = replate.Placement("a", 0, 1, 2, 3)
    assert astuple(box) == ("a", 0, 1, 2, 3) and (box.page, box.part) == (1, 0)
    later = replate.Placement(**asdict(box), page=2, part=1)
    assert asdict(replace(later, row=5)).items() >= {"row": 5, "page": 2, "part": 1}.items()


async def test_a_viewer_gets_the_released_messages():
    with served(Room(ViewContext(replate.scenario(), 0))) as server:
        async with server.join() as client:
            assert (client.first["type"], client.first["protocol"]) == ("snapshot", 1)
            assert {"you", "state", "frame", "trace"} <= set(client.first)
            assert {"role", "room", "label"} <= set(client.you)
            await client.until(lambda: client.frame["layout"])
            frame = await client.next("frame")
            assert {"seq", "sent", "round", "temperature", "energy"} <= set(frame)
            assert set(PLACEMENT.split()) <= set(frame["layout"][0])
            room = (
                "view views run playing speed done scenario scenarios seed settings exports status"
            )
            assert set(room.split()) <= set(client.room)
            assert {"title", "page", "articles"} <= set(client.state["problem"])
            await client.send("pause")
            assert {"message", "command"} <= set(await client.next("error"))
