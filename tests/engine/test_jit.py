import os
import subprocess
import sys
from pathlib import Path

import pytest

from replate import _jit

CALLER = """
import gc
gc.disable()
from callee import number
from replate._jit import compiled

@compiled
def double():
    return 2 * number()

print(double(), sum(double.stats.cache_hits.values()))
"""
CALLEE = "from replate._jit import inlined\n\n@inlined\ndef number():\n    return {}\n"


def run(folder, number, **environment):
    (folder / "callee.py").write_text(CALLEE.format(number), encoding="utf-8")
    inherited = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    command = [sys.executable, "-B", folder / "caller.py"]
    return subprocess.check_output(command, env=inherited | environment, text=True).split()


def test_the_cache_is_used_until_a_neighbour_changes(tmp_path):
    (tmp_path / "caller.py").write_text(CALLER, encoding="utf-8")
    assert [run(tmp_path, number) for number in (1, 1, 2)] == [["2", "0"], ["2", "1"], ["4", "0"]]


def test_it_runs_with_no_place_for_a_cache(tmp_path):
    (tmp_path / "caller.py").write_text(CALLER, encoding="utf-8")
    blocked = tmp_path / "__pycache__"  # a file, under which not even root can make a folder
    blocked.touch()
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME"), str(blocked))
    assert run(tmp_path, 1, **homes) == ["2", "0"]


@pytest.mark.parametrize(
    ("line", "file"),
    [
        ("from constants import NUMBER", "replate/_kernel/constants.py"),
        ("from replate._constants import NUMBER", "replate/_constants.py"),
        ("from replate._near import NUMBER", "replate/_far/constants.py"),
    ],
)
def test_an_edited_constant_is_compiled_in_wherever_it_lives(tmp_path, line, file):
    caller = CALLER.replace("from callee import number", line).replace("number()", "NUMBER")
    for name, text in {
        "__init__.py": "",
        "_jit.py": Path(_jit.__file__).read_text(encoding="utf-8"),
        "_kernel/caller.py": caller,
        "_near/__init__.py": "from replate._far.constants import NUMBER",
        "_far/__init__.py": "",
    }.items():
        (tmp_path / "replate" / name).parent.mkdir(exist_ok=True)
        (tmp_path / "replate" / name).write_text(text, encoding="utf-8")

    def run_with(number):
        (tmp_path / file).write_text(f"NUMBER = {number}", encoding="utf-8")
        return run(tmp_path / "replate/_kernel", 0, PYTHONPATH=str(tmp_path))

    assert [run_with(number) for number in (1, 2)] == [["2", "0"], ["4", "0"]]
