"""Each check is a new process, since one that has loaded a function never looks for it again."""

import json
import os
import subprocess
import sys

import pytest

SCRIPT = """
import gc, json, sys
gc.disable()
from numba.core.dispatcher import Dispatcher
from replate_server import compiling

compiling.cores, said = lambda: 2, []
{}
compiling.prepare(sys.argv[1:] or compiling.PARTS, said.append)
found = {{
    f.__name__: "compiled" if f._cache_misses and not f._cache_hits else "loaded"
    if f.overloads else "absent"
    for name, module in list(sys.modules.items()) if name.startswith("replate.")
    for f in vars(module).values()
    if isinstance(f, Dispatcher) and not f.targetoptions.get("forceinline")
}}
print(json.dumps([said, found]))
"""
QUICK = "analysis", "own method"


def prepared(*parts, cache=None, first=""):
    environment = os.environ | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {})
    command = [sys.executable, "-c", SCRIPT.format(first), *parts]
    return json.loads(subprocess.check_output(command, env=environment))


def test_another_process_shares_the_work_and_only_real_compiling_is_announced(tmp_path):
    said, cold = prepared(*QUICK, cache=tmp_path)
    assert said == ["Compiling the engine. This happens once."]
    assert (cold["_search"], cold["_follow"]) == ("compiled", "loaded")
    assert cold["run_rounds"] == "absent"
    said, warm = prepared(*QUICK, cache=tmp_path)
    assert said == []
    assert (warm["_search"], warm["_follow"]) == ("loaded", "loaded")


@pytest.mark.parametrize("fault", ["compiling._HELPER = 'exit(1)'", "sys.executable = 'gone'"])
def test_the_work_of_a_helper_that_fails_is_made_up_for(tmp_path, fault):
    done = "compiling.PARTS['analysis'] = lambda: None; from replate import _jit"
    first = f"{fault}; {done}; _jit.runs_from_cache = lambda _: False"
    assert prepared(*QUICK, cache=tmp_path, first=first)[1]["_follow"] == "compiled"


def test_the_parts_hold_every_compiled_function():
    _, found = prepared()
    assert len(found) > 15
    only_called_by_compiled_code = {"check", "_local_rounds"}
    assert {name for name in found if found[name] == "absent"} <= only_called_by_compiled_code
