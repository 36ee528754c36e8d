"""`replate newsroom` and `replate study`."""

import csv
import json
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from statistics import fmean
from xml.etree import ElementTree

import psutil
import pytest
from scipy import stats

from cells import legal_priority
from evenings import at, evening, story
from replate import Desk, Placement, Wire, newsroom, read_layouts
from replate._model import with_settings
from replate._study import Plan, Rows
from replate._writers import problem_text

WIRED = evening(
    wire=Wire(starts=at("22:00"), rates=(6,), words=60),
    desk=Desk(exponential=True),
    policy={"rounds": 500},
)
GRID = ("--vary", "reselect=arrival,deadline", "--vary", "editors=1,2")


@pytest.fixture(autouse=True)
def wired(replate):
    Path("wired.json").write_text(problem_text(WIRED), "utf-8")


def table(name):
    with open(name, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_newsroom_json_lists_the_page_at_the_deadline_and_replates_apart(replate):
    problem = evening(story("late", 9, "23:05", headline="=Late\x1b[2J"))
    Path("late.json").write_text(problem_text(problem), "utf-8")
    files = "--out", "pages.json", "--events", "events.csv", "--fates", "fates.csv"
    status, out, _ = replate("newsroom", "late.json", "--json", *files)
    document = json.loads(out)
    (edition,) = document["editions"]
    assert (status, edition["name"], edition["overlap"]) == (0, "First", 0)
    pages = [edition, *edition["replates"]]
    layouts = [tuple(Placement(**box) for box in page["placements"]) for page in pages]
    assert [legal_priority(problem, layout) for layout in layouts] == [200, 360]
    assert [page["priority"] for page in pages] == [200, 360]
    assert read_layouts("pages.json") == layouts
    assert [row["kind"] for row in table("events.csv")] == [e["kind"] for e in document["events"]]
    assert table("fates.csv")[-1]["headline"].startswith("'=Late")

    status, out, _ = replate("newsroom", "late.json", "--set", "replates=0")
    assert status == 0 and "23:00 * First goes to press with 4 stories." in out
    assert "Too late" in out and "Urgent stories missed" in out and "\x1b" not in out


def test_newsroom_plays_the_built_in_evening_by_default(replate):
    status, out, _ = replate("newsroom", "--set", "rounds=3000", "--out", "editions.svg")
    assert status == 0 and "invented" in out and "Stop the press" in out
    assert "Final edition" in "".join(ElementTree.parse("editions.svg").getroot().itertext())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["newsroom", "--set", "colour=red"], "a setting's name must be one of"),
        (["newsroom", "--set", "editors"], "NAME=VALUE"),
        (["newsroom", "--set", "rate=2"], "this problem has none"),
        (["newsroom", "--seed", "-1"], "seed must be"),
        (["newsroom", "--fates", "fates.txt"], "must end in .csv"),
        (["study", "--vary", "rate=1,-1"], "rate must be a number"),
        (["study", "--vary", "editors=1,1.5"], "editors must be a whole number"),
        (["study", "--set", "reselect=batch", "--vary", "reselect=urgent"], "both set and varied"),
        (["study", "--evenings", "0"], "evenings must be"),
        (["study", "--workers", "0"], "workers must be"),
        (["study", "--workers", "2", "--scheduler", "x"], "not both"),
    ],
)
def test_bad_arguments_are_refused_before_anything_is_written(replate, arguments, message):
    status, out, err = replate(*arguments)
    assert (status, out) == (2, "") and message in err
    assert [path.name for path in Path().iterdir()] == ["wired.json"]


def test_a_study_reports_what_its_evenings_measure(replate):
    status, out, _ = replate(
        "study", "wired.json", *GRID, "--evenings", 4, "--workers", 1, "--json"
    )
    rows, set_ups = table("study.csv"), json.loads(out)["set_ups"]
    assert (status, len(rows), len(set_ups)) == (0, 16, 4)
    assert len({(row["evening"], row["seed"]) for row in rows}) == 4

    again = with_settings(WIRED, {"reselect": "deadline", "editors": 2})
    measures = newsroom(again, seed=int(rows[-1]["seed"])).measures()
    assert float(rows[-1]["desk_busy"]) == measures.desk_busy

    first, second = ([float(row["desk_busy"]) for row in rows[n::4]] for n in range(2))
    low, high = stats.ttest_1samp(first, 0).confidence_interval()
    estimate = {"mean": fmean(first), "margin": (high - low) / 2, "count": 4}
    assert set_ups[0]["means"]["desk_busy"] == pytest.approx(estimate)
    low, high = stats.ttest_rel(second, first).confidence_interval()
    paired = {"mean": (low + high) / 2, "margin": (high - low) / 2, "count": 4}
    assert set_ups[1]["differences"]["desk_busy"] == pytest.approx(paired)

    chart = ElementTree.parse("study.svg").getroot()
    assert "reselect=deadline editors=2" in "".join(chart.itertext())
    assert len(chart.findall("{*}circle")) == sum(len(set_up["means"]) for set_up in set_ups)


def test_a_study_resumes_after_a_torn_row_and_can_be_extended(replate):
    study = "study", "wired.json", "--vary", "warm=true,false", "--workers", 1
    _, whole, _ = replate(*study, "--evenings", 3, "--out", "whole.csv")
    replate(*study, "--evenings", 2)
    Path("study.csv").write_bytes(Path("study.csv").read_bytes()[:-9])
    status, out, err = replate(*study, "--evenings", 3)
    assert status == 0 and "holds 3 of the 6" in err
    assert out == whole and "Differences from warm=true" in out
    assert replate(*study, "--evenings", 1)[0] == 0
    assert Path("study.csv").read_bytes() == Path("whole.csv").read_bytes()


@pytest.mark.parametrize(
    ("spoil", "arguments", "message"),
    [
        (lambda text: text, ["--seed", 1], "another problem, seed or fixed setting"),
        (lambda text: text, ["--vary", "editors=1"], "varies other settings"),
        (lambda text: "headline\nMy own work", [], "does not hold a study"),
        (lambda text: text.replace("\n1,", "\n3,"), [], "study format '3'"),
        (lambda text: text.rstrip() + "x\n", [], "row 2, column minutes_in_queue"),
    ],
)
def test_a_file_that_is_not_this_study_is_left_alone(replate, spoil, arguments, message):
    study = "study", "wired.json", "--vary", "warm=true", "--evenings", 1
    replate(*study)
    spoilt = spoil(Path("study.csv").read_bytes().decode()).encode()
    Path("study.csv").write_bytes(spoilt)
    status, _, err = replate(*study, *arguments)
    assert status == 2 and message in err
    assert Path("study.csv").read_bytes() == spoilt


def test_the_stored_sample_of_a_study_still_resumes(tmp_path):
    path = shutil.copy(Path(__file__).parents[2] / "fixtures/study-1.csv", tmp_path / "study.csv")
    plan = Plan(WIRED, {"warm": [True, False]}, 2, 0)
    assert list(Rows(Path(path), plan).results) == plan.trials


def test_a_study_without_a_method_goes_on_as_joint_and_never_mixes_two(replate):
    shutil.copy(Path(__file__).parents[2] / "fixtures/study-1.csv", "study.csv")
    old, study = (
        table("study.csv"),
        ("study", "wired.json", "--vary", "warm=true,false", "--workers", 1),
    )
    status, _, err = replate(*study, "--evenings", 3, "--set", "method=adder")
    assert status == 2 and "its rows are of method=joint, and not adder" in err
    status, _, err = replate(*study, "--evenings", 3)
    assert status == 0 and "begun with method=joint" in err and "holds 4 of the 6" in err
    replate(*study, "--evenings", 3, "--set", "method=joint", "--out", "joint.csv")
    assert table("study.csv") == old + table("joint.csv")[4:]
    replate(*study, "--evenings", 1, "--out", "adder.csv")
    status, _, err = replate(*study, "--evenings", 2, "--set", "method=joint", "--out", "adder.csv")
    assert status == 2 and "its rows are of method=adder" in err


def test_json_says_what_each_reselection_selected_and_placed(replate):
    problem = evening(
        story("late", 9, "22:40"), story("last", 9.5, "23:00"), policy={"replates": 0}
    )
    Path("late.json").write_text(problem_text(problem), "utf-8")
    document = json.loads(replate("newsroom", "late.json", "--json")[1])
    *_, late, last = document["reselections"]
    assert len(document["reselections"]) == document["measures"]["reselections"]
    assert (late["time"], late["status"], late["fallback"]) == (at("22:40"), "done", None)
    assert late["selected"] == late["placed"] == ["late", "s4", "s3", "s2"]
    assert (last["status"], last["selected"], last["fallback"]) == ("cut", None, "packer")
    assert last["placed"] == [box["id"] for box in document["editions"][0]["placements"]]


def test_processes_and_a_dask_cluster_give_identical_rows(replate, monkeypatch):
    from distributed import LocalCluster

    study = "study", "wired.json", *GRID, "--evenings", 2
    replate(*study, "--workers", 1, "--out", "one.csv")
    replate(*study, "--workers", 2, "--out", "two.csv")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, threads_per_worker=2, **local) as cluster:
        said = []
        monkeypatch.setattr(
            "replate_server.cli.study.note", lambda text: (said.append(text), cluster.scale(1))
        )
        replate(*study, "--scheduler", cluster.scheduler_address, "--out", "dask.csv")
        assert cluster.scheduler.n_tasks >= 8
        (waiting, _) = said
        assert f"no workers. Run `dask worker {cluster.scheduler_address}`" in waiting
    assert len(table("one.csv")) == 8
    assert len({Path(f"{name}.csv").read_bytes() for name in ("one", "two", "dask")}) == 1


def test_a_scheduler_that_does_not_answer_is_named(replate, monkeypatch):
    monkeypatch.setattr("replate._study.workers._CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        status, _, err = replate("study", "wired.json", "--scheduler", address)
    assert status == 2 and f"cannot reach the scheduler '{address}'" in err


def test_a_killed_study_keeps_its_rows_and_leaves_no_worker(replate):
    study = ["study", "wired.json", "--vary", "warm=true"]
    command = [sys.executable, "-m", "replate_server", *study, "--workers=2", "--evenings=20000"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            while not Path("study.csv").exists() or len(table("study.csv")) < 3:
                assert process.poll() is None
                time.sleep(0.05)
            workers = psutil.Process(process.pid).children()
        finally:
            process.kill()

    def alive(worker):
        try:
            return worker.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    assert len(workers) >= 2
    while any(map(alive, workers)):
        time.sleep(0.05)
    had = {row["evening"] for row in table("study.csv")[:2]}
    status, _, err = replate(*study, "--workers", 1, "--evenings", max(map(int, had)))
    assert status == 0 and "Resuming" in err
