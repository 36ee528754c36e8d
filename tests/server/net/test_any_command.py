"""Whatever a browser sends, it gets success or a clear refusal, and the room plays on."""

import contextlib
import math
from dataclasses import replace

import msgpack
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import inspect
from websockets.sync.client import connect

from replate import Article, InputError, NoLegalPage, Page, Pin, Problem, Version, scenario
from replate_server import limits
from replate_server.inputs import FILE_COMMANDS
from replate_server.protocol import ROOM_COMMANDS, Export, Rejoin, Show, TryIt, pack, parse, unpack
from replate_server.protocol.newsroom import BreakStory
from replate_server.rooms import TICK, Room
from replate_server.views import VIEWS, ViewContext, view_class
from replate_server.views.learn.lesson import built_in_lessons
from serving import PATIENCE, served
from wire import published

CONTEXT = ViewContext(scenario("evening"), 0)
EDGES = [-1, 0, 1, 0.5, 255, 4_097, 2**15, 2**31, 2**53, -(2**63), 2**64 - 1, 5e-324, 1e308]

odd = st.sampled_from([*EDGES, math.nan, math.inf, None, True, "", "\0", "nan", "9" * 5_000, b"x"])
anything = st.recursive(
    odd | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=4), inner),
    max_leaves=4,
)


def words_in(value):
    """The short strings in a state: ids, names of moves, schedules and so on."""
    if isinstance(value, dict):
        return words_in(list(value)) | words_in(list(value.values()))
    if isinstance(value, list):
        return set().union(*map(words_in, value))
    return {value} if isinstance(value, str) and len(value) < 24 and " " not in value else set()


def fitting(kind, words):
    """Values that a field's own type allows, its bounds among them."""
    match kind:
        case inspect.IntType() | inspect.FloatType():
            low = next((bound for bound in (kind.ge, kind.gt) if bound is not None), -(2**53))
            high = next((bound for bound in (kind.le, kind.lt) if bound is not None), 2**53)
            between = st.integers if isinstance(kind, inspect.IntType) else st.floats
            return st.sampled_from([low, high]) | between(low, high) | st.integers(0, 9)
        case inspect.StrType():
            return words | st.text(max_size=20)
        case inspect.BytesType():
            return st.binary(max_size=60)
        case inspect.BoolType():
            return st.booleans()
        case inspect.NoneType():
            return st.none()
        case inspect.LiteralType():
            return st.sampled_from(kind.values)
        case inspect.UnionType():
            return st.one_of([fitting(each, words) for each in kind.types])
        case inspect.CollectionType():
            return st.lists(fitting(kind.item_type, words), max_size=4)
        case inspect.TupleType():
            return st.tuples(*(fitting(each, words) for each in kind.item_types))
        case inspect.DictType():
            return st.dictionaries(words, fitting(kind.value_type, words), max_size=3)
        case inspect.StructType() | inspect.DataclassType():
            fields = {True: {}, False: {}}
            if getattr(kind, "tag", None):
                fields[True]["type"] = st.just(kind.tag)
            for field in kind.fields:
                fields[field.required][field.encode_name] = fitting(field.type, words)
            return st.fixed_dictionaries(fields[True], optional=fields[False])
    return anything


@st.composite
def near_valid(draw, commands, words):
    """A command of the right shape. One in four has a field spoilt."""
    message = draw(fitting(inspect.type_info(draw(st.sampled_from(commands))), words))
    if draw(st.integers(0, 3)) == 3:
        message[draw(st.sampled_from([*message, "extra"]))] = draw(anything)
    return message


OPENINGS = {
    "anneal": [{}, {"race": "classic:exponential,skyline"}, {"sheet": "selections"}],
    "learn": [{"lesson": name} for name in ("experiment", *built_in_lessons())],
}


def started(view, data):
    room = Room(CONTEXT, view=view, scenario="evening")
    room.start(data.draw(st.sampled_from(OPENINGS.get(view, [{}]))))
    room.advance(10 * TICK)
    return room


def shown(room):
    """Publish, and read the result as a strict client would."""
    update = published(room)
    state, frame = msgpack.unpackb(pack([update.state, update.frame]))
    assert {"layout", "round", "temperature", "energy"} <= frame.keys()
    return state, frame


def vocabulary(state):
    ids = sorted(state["problem"]["articles"])
    return st.sampled_from(ids) | st.sampled_from(sorted(words_in([state["view"], state["room"]])))


@pytest.mark.parametrize("view", VIEWS)
@settings(max_examples=25)
@given(data=st.data())
def test_a_view_obeys_or_refuses_and_changes_nothing(view, data):
    room = started(view, data)
    words = vocabulary(shown(room)[0])
    for _ in range(5):
        known = [kind for kind in (*room.commands, *ROOM_COMMANDS) if kind not in (Show, Export)]
        message = data.draw(near_valid(known, words))
        before, _ = shown(room)
        try:
            if command := parse(unpack(msgpack.packb(message)), known):
                room.obey(command, "Student 1")
        except (InputError, NoLegalPage):
            # The newsroom lets all that is due at this instant happen before it hears a command.
            parts = ["room", "problem"] + ["view"] * (BreakStory not in room.commands)
            after, _ = shown(room)
            if "view" not in parts:  # that may give it a first paper to export
                assert after["room"].pop("exports").keys() >= before["room"].pop("exports").keys()
            assert [after[part] for part in parts] == [before[part] for part in parts]
        room.advance(TICK, 0.2)
    shown(room)


@pytest.mark.parametrize("view", VIEWS)
@given(data=st.data())
def test_a_view_takes_or_refuses_any_settings(view, data):
    room = started(view, data)
    state, _ = shown(room)
    words = vocabulary(state)
    names = st.sampled_from([*state["room"]["settings"], "unknown"]) | words
    changes = data.draw(st.dictionaries(names, odd | words | st.integers(0, 40), max_size=2))
    message = {"type": "show", "view": view, "settings": state["room"]["settings"] | changes}
    with contextlib.suppress(InputError, NoLegalPage):
        room.command(parse(unpack(msgpack.packb(message)), [Show]))
    room.advance(TICK, 0.2)
    shown(room)


EXTREMES = {
    "no articles": Problem(Page(6, 150), ()),
    "one cell": Problem(Page(1, 1), (Article("a", 1, words=500), Article("b", 0, words=0))),
    "nothing fits": Problem(Page(2, 2), (Article("a", 1, (Version(3, 3),)),)),
    "all pinned": Problem(Page(2, 2), (Article("a", 0, (Version(2, 2),), pin=Pin(0, 0)),)),
    "the largest page": Problem(
        Page(256, 4_096), tuple(Article(f"a{n}", 1e9, (Version(256 - n, 2_000),)) for n in range(5))
    ),
}


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("name", EXTREMES)
def test_a_view_plays_or_refuses_an_extreme_problem(view, name):
    room = Room(ViewContext(EXTREMES[name], 0), view=view)
    with contextlib.suppress(InputError, NoLegalPage):
        room.start()
        room.speed = 1e6
        for _ in range(5):
            room.advance(TICK)
            state, _ = shown(room.fork())
        for file in state["room"]["exports"]:
            assert room.export(file)


@pytest.mark.parametrize("view", VIEWS)
def test_a_link_reproduces_a_run(view):
    def steps(room):
        for _ in range(25):
            room.command(parse({"type": "step"}, ROOM_COMMANDS))
        state, frame = shown(room)
        return state["room"], frame | {"seq": 0}

    first = Room(replace(CONTEXT, seed=41), view=view, scenario="evening")
    first.start()
    link, frame = steps(first)
    other = Room(ViewContext(scenario("quiet"), 7), scenario="quiet")
    other.start()
    other.advance(10 * TICK)
    other.command(Show(link["view"], link["scenario"], link["seed"], link["settings"]))
    assert steps(other)[1] == frame


def test_over_a_socket_any_message_is_obeyed_or_refused(monkeypatch, caplog):
    monkeypatch.setattr(limits, "MAX_COMMANDS_A_SECOND", 10**6)
    commands = [*ROOM_COMMANDS, *FILE_COMMANDS, TryIt, Rejoin]
    commands += [kind for view in VIEWS for kind in view_class(view).commands]
    words = st.sampled_from(
        [*VIEWS, "evening", "opened", "page.svg", *(a.id for a in CONTEXT.problem.articles[:3])]
    )
    spelt = near_valid(commands, words).map(msgpack.packb)
    cut = st.builds(lambda data, at: data[:at], spelt, st.integers(0, 30))
    views = st.sampled_from([msgpack.packb({"type": "show", "view": view}) for view in VIEWS])
    with (
        served(Room(CONTEXT, scenario="evening")) as server,
        connect(
            f"ws://127.0.0.1:{server.port}/ws",
            subprotocols=["replate", "key.none"],
            proxy=None,
            max_size=None,
            max_queue=None,
        ) as socket,
    ):

        @settings(max_examples=40)
        @given(views, st.lists(spelt | cut | anything.map(msgpack.packb) | st.binary(), min_size=5))
        def check(show, messages):
            for data in (show, *messages, msgpack.packb({"type": "that is all"})):
                socket.send(data)
            while (reply := msgpack.unpackb(socket.recv(PATIENCE))).get("command") != "that is all":
                assert "something went wrong" not in reply.get("message", "")

        check()
    assert not caplog.records
