"""Installs Replate as a stranger would, and tries its main paths: `installed.py [wheel|sdist|git]`.

Each source is installed twice, in new environments outside the checkout: on the oldest Python here
with the lowest version of every dependency, and on the newest Python with the newest versions. It
runs with nothing else on the PATH and with its files read-only. Then some tests run against it.
"""

import argparse
import asyncio
import os
import re
import shutil
import stat
import subprocess
import sys
import tempfile
import tomllib
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import serving

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
TEST_TOOLS = ["hypothesis", "psutil", "pytest", "pytest-asyncio", "pytest-timeout"]
# With printing and serving, these reach every dependency.
TESTS = [
    "tests/engine/readers/test_stories_left_out.py",
    "tests/engine/readers/test_story_lists.py",
    "tests/engine/readers/test_story_folders.py",
    "tests/server/cli/test_analyse_command.py",
    "tests/server/feeds/test_fetched_pictures.py",
    "tests/server/net/test_viewer.py",
    "tests/server/protocol/test_encoding.py",
]


def pythons():
    """List the suitable Pythons on the PATH and in pyenv, oldest first."""
    paths = [sys.executable, *filter(None, (shutil.which(f"python3.{n}") for n in range(11, 30)))]
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    found = {}
    for path in [*paths, *sorted(pyenv.glob("versions/3.1[1-9]*/bin/python3"))]:
        answer = subprocess.run([path, "-V"], capture_output=True, text=True).stdout
        if release := re.fullmatch(r"Python 3\.(\d+)\.\d+\s*", answer):
            found.setdefault(int(release[1]), path)
    return [found[minor] for minor in sorted(found)]


def lower_bounds():
    bounds = (re.match(r"([\w-]+)>=([\d.]+)", each) for each in PROJECT["dependencies"])
    return [f"{bound[1]}=={bound[2]}" for bound in bounds if bound]


def run(*command, **options):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **options)
    printed = done.stdout.decode(errors="replace")
    assert not done.returncode, f"{' '.join(map(str, command))}\n{printed}"
    return printed


def requirement(source, folder):
    if source == "git":
        return f"git+{ROOT.as_uri()}"
    # The wheel is built from the sdist, so it proves that the sdist is whole.
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT]
    subprocess.run(build, check=True, stdout=subprocess.DEVNULL)
    return str(next(folder.glob("*.whl" if source == "wheel" else "*.tar.gz")))


def set_writable(folder, writable):
    for path in [folder, *folder.rglob("*")]:
        if not path.is_symlink():
            mode = path.stat().st_mode
            path.chmod(mode | stat.S_IWUSR if writable else mode & ~0o222)


async def watch(server):
    async with server.join() as client:
        await client.ready()
        energies = set()
        while len(energies) < 10:
            frame = await client.next("frame")
            if frame["layout"]:
                energies.add(frame["energy"])


def check(package, python, pins, tests):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(python, "-m", "venv", "--without-pip", folder / "env")
        scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
        pip = sys.executable, "-m", "pip", "--python", scripts / "python"
        install = *pip, "install", "--quiet", "--no-compile"
        run(*install, package, *pins)
        packages = list(folder.glob("env/**/site-packages/replate*"))
        (engine,) = (each for each in packages if each.name == "replate")
        assert (engine / "py.typed").exists()
        notices = engine.parent / "replate_server/static/notices.txt"
        assert all(name in notices.read_text(encoding="utf-8") for name in ("preact", "uplot"))
        for each in packages:
            set_writable(each, False)
        kept = {key: value for key, value in os.environ.items() if key == "SYSTEMROOT"}
        bare = kept | {"PATH": str(scripts), "HOME": name, "USERPROFILE": name}
        try:
            run(scripts / "replate", "--help", env=bare)
            run(scripts / "replate", "print", "evening", "--out", folder / "paper.pdf", env=bare)
            with serving.serve_command(python=scripts / "python", cwd=name, env=bare) as server:
                opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
                with opener.open(server.url, timeout=30) as page:
                    assert b"<title>Replate" in page.read()
                asyncio.run(asyncio.wait_for(watch(server), serving.PATIENCE))
            assert "Traceback" not in server.printed, server.printed
        finally:
            for each in packages:
                set_writable(each, True)
        run(*install, *TEST_TOOLS)
        pytest = scripts / "python", "-m", "pytest", "-q", "-p", "no:cacheprovider"
        quick = {"OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": ""}
        tested = run(*pytest, *tests, cwd=ROOT, env=os.environ | quick)
        version = run(scripts / "python", "-V").strip()
    return f"{version}, {'lowest' if pins else 'newest'} versions: {tested.splitlines()[-1]}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="+", choices=["wheel", "sdist", "git"])
    parser.add_argument("--tests", nargs="+", default=TESTS, help="the tests to run in each")
    options = parser.parse_args()
    found = pythons()
    for source in options.sources:
        with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as pool:
            package = requirement(source, Path(folder))
            checks = [
                pool.submit(check, package, python, pins, options.tests)
                for python, pins in ((found[0], lower_bounds()), (found[-1], []))
            ]
            for each in checks:
                print(f"The {source} prints and serves on {each.result()}", flush=True)
