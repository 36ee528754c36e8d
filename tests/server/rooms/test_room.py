from itertools import islice
from pathlib import Path

import pytest

from replate import InputError, read
from replate_server.protocol import Pause, Play, Restart, Show, SingleStep, Speed
from replate_server.rooms import TICK, Room, replay
from replate_server.rooms.room import REST
from replate_server.views import ViewContext
from tally import CONTEXT, Add, Carry, problem
from wire import published


@pytest.fixture
def room(tally):
    room = Room(CONTEXT)
    room.start()
    published(room)
    return room


def play(room, ticks):
    for _ in range(ticks):
        room.advance(TICK)
        update = published(room)
    return update


def test_before_its_start_a_room_has_a_page_and_an_empty_frame(tally):
    update = published(Room(CONTEXT))
    assert update.state["room"]["status"] == "compiling"
    assert update.state["problem"]["page"] == {"columns": 6, "rows": 150}
    assert update.frame["layout"] == []


def test_seq_rises_by_one_for_each_frame_made_and_pausing_makes_none(room):
    first = published(room).frame["seq"]
    assert play(room, 10).frame["seq"] == first + 10
    room.command(Pause())
    assert play(room, 10).frame["seq"] == first + 10
    room.command(SingleStep())
    frame = published(room).frame
    assert (frame["seq"], frame["round"]) == (first + 11, 11)
    room.command(Restart())
    assert published(room).frame["seq"] == first + 12


def test_speed_scales_the_run_and_belongs_to_the_view(room):
    room.command(Speed(4))
    assert play(room, 5).frame["round"] == 20
    room.command(Restart())
    assert play(room, 5).frame["round"] == 20
    room.command(Show("anneal"))
    assert play(room, 5).frame["round"] == 5


def test_an_unattended_room_rests_and_then_plays_the_next_seed(tally):
    room = Room(CONTEXT)
    room.start({"rounds": 3})
    ended = play(room, 3)
    assert ended.state["room"]["done"]
    resting = play(room, 30)
    assert resting.frame["seq"] == ended.frame["seq"] + 30
    assert resting.trace == ended.trace
    again = play(room, round(REST / TICK)).state["room"]
    assert (again["run"], again["seed"], again["settings"]) == (2, 1, {"rounds": 3})


def test_a_steered_run_stays_at_its_end_until_play(room):
    room.command(Show("tally", settings={"rounds": 3}))
    assert play(room, round(3 * REST / TICK)).state["room"]["run"] == 2
    room.command(Play())
    assert published(room).frame["round"] == 0


@pytest.mark.parametrize(
    "show, named",
    [
        (Show("gossip"), "gossip"),
        (Show("tally", scenario="monday", seed=5), "monday"),
        (Show("anneal", seed=5, settings={"colour": "red"}), "colour"),
    ],
)
def test_a_refused_link_changes_nothing(room, show, named):
    before = play(room, 5).state
    with pytest.raises(InputError, match=named):
        room.command(show)
    assert published(room).state == before
    assert play(room, 1).frame["round"] == 6


def test_the_opened_file_stays_among_the_scenarios(room):
    room.open(problem("mine"), "mine.csv")
    room.command(Show("tally", scenario="evening"))
    state = published(room).state
    assert "mine" not in state["problem"]["articles"]
    assert state["room"]["scenarios"]["opened"] == "mine.csv"
    room.command(Show("tally", scenario="opened"))
    assert list(published(room).state["problem"]["articles"]) == ["mine"]


def test_handed_boxes_outlast_a_restart_but_not_a_link(room):
    room.command(Carry())
    room.command(Restart(3))
    state = published(room).state
    assert (state["room"]["view"], state["view"]["handed"]) == ("anneal", 1)
    room.command(Show("anneal", scenario="opened"))
    assert published(room).state["view"]["handed"] == 0


def test_a_feed_sends_only_its_new_articles_and_they_outlast_a_restart(room):
    room.receive(problem("b", "c").articles)
    patch = published(room).patch
    assert list(patch["problem"]["articles"]) == ["c"]
    assert patch["view"] == {"received": ["c"]}
    room.command(Restart())
    assert list(published(room).state["problem"]["articles"]) == ["a", "b", "c"]


def test_a_fork_goes_on_from_the_same_point_by_itself(room):
    play(room, 7)
    twin = room.fork()
    twin.command(Add(5))
    ahead = play(twin, 20)
    assert (ahead.frame["round"], ahead.frame["energy"]) == (27, 5)
    behind = play(room, 1)
    assert (behind.frame["round"], behind.frame["energy"]) == (8, 0)
    assert max(frame["round"] for frame in behind.trace) <= 8


def test_a_failed_run_says_why_and_starts_again_as_it_was_set(room):
    room.command(Show("tally", settings={"rounds": 50}))
    room.fail("out of ink")
    state = play(room, 2).state
    assert (state["room"]["status"], state["room"]["failure"]) == ("failed", "out of ink")
    room.command(Play())
    mended = published(room).state["room"]
    assert (mended["status"], mended["settings"]) == ("ready", {"rounds": 50})


def test_a_replay_has_the_commands_at_their_moments_and_plays_to_the_end(room):
    room.command(Show("tally", settings={"rounds": 6}))
    play(room, 2)
    room.command(Add(9))
    play(room, 1)
    frames = (published(offline).frame for offline in replay(room.export("page.svg")))
    assert [(frame["round"], frame["energy"]) for frame in frames] == [
        *[(0, 0), (1, 0), (2, 0)],
        *[(2, 9), (3, 9), (4, 9), (5, 9), (6, 9)],
    ]


def test_an_abandoned_replay_stops(room):
    snapshot = room.export("page.svg")
    endless = replay(snapshot)
    assert len(list(islice(endless, 100))) == 100
    snapshot.abandoned.set()
    with pytest.raises(InputError, match="abandoned"):
        next(endless)


@pytest.mark.parametrize("view", ["anneal", "newsroom"])
def test_only_the_newsroom_shows_more_than_the_front_of_a_paper(view):
    problem = read(Path(__file__).parents[2] / "fixtures/problem-2-pages.json")
    room = Room(ViewContext(problem, 0), view=view)
    room.start()
    for _ in range(60):
        room.advance(0.2)
    assert ("notice" in room.publish().state.problem.articles) == (view == "newsroom")
    pages = {box.page for box in room.export("layout.json").layout}
    assert pages == ({1, 2} if view == "newsroom" else {1})
    assert len(room.export("paper.pdf").problem.pages) == 2
