"""Runs the examples of each page of the manual, in order and in an empty folder.

A block right after `<!-- file: NAME -->` is saved under that name. Python blocks share a namespace.
Of shell blocks, the `replate` lines run, apart from servers and lines that end in `# long`.
"""

import contextlib
import re
import shlex
from pathlib import Path

import pytest

from replate_server.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^(?:<!-- file: (\S+) -->\n+)?```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_command(line):
    command, _, target = line.partition(" > ")
    with contextlib.ExitStack() as stack:
        if target:
            file = stack.enter_context(open(target.split()[0], "w", encoding="utf-8"))
            stack.enter_context(contextlib.redirect_stdout(file))
        with pytest.raises(SystemExit) as ending:
            main(shlex.split(command, comments=True)[1:])
    assert ending.value.code == 0, line


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "example"}
    for name, language, code in BLOCK.findall(page.read_text(encoding="utf-8")):
        if name:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(code, encoding="utf-8")
        if language == "python":
            exec(compile(code, page.name, "exec"), namespace)
        elif language == "sh":
            for line in code.replace("\\\n", " ").splitlines():
                if re.match(r"replate (?!serve)[a-z]", line) and not line.endswith("# long"):
                    run_command(line)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
