"""Finding a Python on a machine whose `python3` is too old, as a Mac's is."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[1] / "make-venv.sh"
TOO_OLD = f"""#!/bin/sh
exec "{sys.executable}" -c "import platform, sys
sys.version_info, platform.python_version = (3, 9, 6), lambda: '3.9.6'
exec(sys.argv[2])" "$@"
"""

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the Makefile is for Unix")


@pytest.fixture
def make_venv(tmp_path):
    for old in (tmp_path / "bin/python3", tmp_path / ".venv/bin/python"):
        old.parent.mkdir(parents=True)
        old.write_text(TOO_OLD, encoding="utf-8")
        old.chmod(0o755)
    options = {"cwd": tmp_path, "env": {"PATH": str(tmp_path / "bin")}, "capture_output": True}
    return lambda named: subprocess.run([shutil.which("sh"), SCRIPT, named], text=True, **options)


@pytest.mark.parametrize(
    ("named", "cause"),
    [("", "python3 is 3.9.6"), ("python3", "python3 is 3.9.6"), ("gone", "gone cannot be run")],
)
def test_it_says_what_is_needed(make_venv, named, cause):
    done = make_venv(named)
    assert done.returncode == 1
    assert "needs Python 3.11 or later" in done.stderr and cause in done.stderr


def test_a_newer_python_is_found_and_replaces_what_a_failed_try_left(make_venv, tmp_path):
    (tmp_path / "bin/python3.12").symlink_to(sys.executable)
    assert make_venv("").returncode == 0
    version = [tmp_path / ".venv/bin/python", "-c", "import sys; print(sys.version)"]
    assert subprocess.check_output(version, text=True).strip() == sys.version
