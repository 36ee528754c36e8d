"""Runs the benchmarks named on the command line, or all: each `bench_NAME.py` has a `main`."""

import sys
from importlib import import_module
from pathlib import Path

import psutil

from bench.report import report

known = sorted(
    path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
)

if __name__ == "__main__":
    chosen = sys.argv[1:] or known
    if unknown := set(chosen) - set(known):
        sys.exit(f"no benchmark named {', '.join(sorted(unknown))}; there are {', '.join(known)}")
    for name in chosen:
        print(f"\n== {name}", flush=True)
        psutil.cpu_times_percent()
        import_module(f"bench.bench_{name}").main()
        # Wall times on a virtual machine mean little unless this is near 0.
        stolen = getattr(psutil.cpu_times_percent(), "steal", 0)
        report("Time that the host gave to others", f"{stolen:.0f}%")
