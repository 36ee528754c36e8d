"""Checks that all we depend on has wheels for other systems, so that no user needs a compiler."""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.tags import mac_platforms

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))
PYTHONS = "3.11", "3.13"


def linux(machine):
    return [f"manylinux2014_{machine}", *(f"manylinux_2_{n}_{machine}" for n in range(17, 32))]


SYSTEMS = {
    "macOS 13, Apple silicon": ("darwin", "arm64", mac_platforms((13, 0), "arm64")),
    "macOS 13, Intel": ("darwin", "x86_64", mac_platforms((13, 0), "x86_64")),
    "Windows": ("win32", "AMD64", ["win_amd64"]),
    "Linux on ARM, glibc 2.31": ("linux", "aarch64", linux("aarch64")),
}


def needs(system, machine):
    """pip would judge the markers by this machine."""
    there = {"sys_platform": system, "platform_machine": machine}
    listed = [*PROJECT["project"]["dependencies"], *PROJECT["build-system"]["requires"]]
    wanted = (r for r in map(Requirement, listed) if not r.marker or r.marker.evaluate(there))
    return [f"{each.name}{each.specifier}" for each in wanted]


def resolves(name, python, system, machine, tags):
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pip", "download", "--quiet", "--only-binary=:all:"]
        command += ["--dest", folder, "--python-version", python]
        command += [f"--platform={tag}" for tag in tags]
        failed = subprocess.run([*command, *needs(system, machine)]).returncode
        chosen = [wheel.name.split("-")[:2] for wheel in sorted(Path(folder).iterdir())]
    shown = (" ".join(each) for each in chosen if each[0] in ("numba", "numpy", "scipy"))
    print(f"{name}, Python {python}: {'FAILED' if failed else ', '.join(shown)}", flush=True)
    return not failed


if __name__ == "__main__":
    systems = [
        (name, system, machine, list(tags)) for name, (system, machine, tags) in SYSTEMS.items()
    ]
    found = [resolves(name, python, *rest) for name, *rest in systems for python in PYTHONS]
    sys.exit(not all(found))
