#!/bin/sh
# Sees that .venv exists and has a suitable Python. $1 names one; without it, one is looked for.
set -eu

suits() { "$1" -c "import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, $2))" 2>/dev/null; }
version() { "$1" -c "import platform; print(platform.python_version())" 2>/dev/null; }
refuse() {
    echo "Replate needs Python 3.11 or later. $1" >&2
    echo "Install one, from python.org or with your package manager, and run make again." >&2
    echo "If it is not on your PATH, name it: make run PYTHON=/path/to/python3" >&2
    exit 1
}

python=${1:-}
if [ -n "$python" ]; then
    found=$(version "$python") || refuse "$python cannot be run."
    suits "$python" 99 || refuse "$python is $found."
fi
if suits .venv/bin/python 99 && .venv/bin/python -m pip --version >/dev/null 2>&1; then
    # An install that never ended may have failed for its Python's sake, so that one is not kept.
    [ -z "$python" ] && [ -e .venv/installed ] && exit
    [ -n "$python" ] && [ "$(version .venv/bin/python)" = "$found" ] && exit
fi
# Tested versions first, since numba follows a new Python by some months.
for newest in 13 99; do
    for name in python3 python3.13 python3.12 python3.11 python3.14 python3.15 python; do
        if [ -z "$python" ] && suits "$name" "$newest"; then python=$name; fi
    done
done
[ -n "$python" ] || refuse "Here, python3 is $(version python3 || echo missing)."
"$python" -m venv --clear .venv
