"""The browser's memory over ten minutes of the built-in evening, played again and again.

Every few seconds garbage is collected, and the script heap, the count of DOM nodes and the
renderers' resident memory are read. Each rises through an evening and falls at the next, so the
peak of the last third of the soak is compared with that of the middle third; the first warms
caches up. REPLATE_SOAK_SECONDS shortens it, though a third should hold a whole evening.
"""

import os
import time

import psutil

from bench.report import report
from browser.chromium import launched
from browser.visits import visiting
from serving import serve_command

SECONDS = float(os.environ.get("REPLATE_SOAK_SECONDS", 600))
SAMPLES = 150
FLAT = 1.1


def sample(browser_tools, page_tools):
    page_tools.send("HeapProfiler.collectGarbage")
    processes = browser_tools.send("SystemInfo.getProcessInfo")["processInfo"]
    renderers = [psutil.Process(one["id"]) for one in processes if one["type"] == "renderer"]
    return {
        "Script heap, MB": page_tools.send("Runtime.getHeapUsage")["usedSize"] / 1e6,
        "DOM nodes, thousands": page_tools.send("Memory.getDOMCounters")["nodes"] / 1e3,
        "Renderers' memory, MB": sum(one.memory_info().rss for one in renderers) / 1e6,
    }


def main():
    with (
        serve_command() as server,
        launched(light=False) as browser,
        visiting(browser, server.url) as page,
    ):
        page.locator(".slip").first.wait_for()
        tools = browser.new_browser_cdp_session(), page.context.new_cdp_session(page)
        samples, start = [], time.monotonic()
        for index in range(1, SAMPLES + 1):
            due = start + SECONDS * index / SAMPLES
            page.wait_for_timeout(1000 * max(due - time.monotonic(), 0))
            samples.append(sample(*tools))
    third = SAMPLES // 3
    for name in samples[0]:
        first, middle, last = (
            max(one[name] for one in samples[at : at + third]) for at in (0, third, 2 * third)
        )
        figure = f"{first:.1f} / {middle:.1f} / {last:.1f}"
        measure = f"{name}: peak in each third of {SECONDS:.0f} s"
        report(measure, figure, "flat within 10%", last <= FLAT * middle)
