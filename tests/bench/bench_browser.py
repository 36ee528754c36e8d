"""The first load, the time to draw a frame, and the delay of a control, in headless Chromium.

The server is `replate serve` in another process, and the window is 1366 x 768 with no GPU.
The first load counts every byte over HTTP until the page is drawn, and the first snapshot.
A frame's time is all that the page's main thread does from one commit to the next, read from
Chromium's trace: decoding, scripts, style, layout and paint. Rasterising runs on other threads and
is not counted. A control's delay runs from its click until the frame that shows its effect has
been drawn, and so includes the trip to the server.
"""

import json
import re
from bisect import bisect_left
from statistics import median, quantiles

from bench.report import report
from browser.chromium import launched
from browser.visits import visiting
from serving import serve_command

WATCHED = 12_000  # milliseconds for each view
CLICKS = 20
CATEGORIES = ["devtools.timeline", "disabled-by-default-devtools.timeline"]

# Clicks `button`, and resolves once the text of `watched` has changed and been drawn.
DELAY = """(button, watched) => new Promise(resolve => {
    const text = () => document.querySelector(watched).textContent;
    const [before, start] = [text(), performance.now()];
    const observer = new MutationObserver(() => {
        if (text() === before) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(document.body, {subtree: true, childList: true, characterData: true});
    button.click();
})"""


def first_load(page, url):
    """Open `url`, and return the bytes that it took."""
    sizes, messages = [], []
    tools = page.context.new_cdp_session(page)
    tools.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    tools.on("Network.webSocketFrameReceived", messages.append)
    tools.send("Network.enable")
    tools.send("Network.clearBrowserCache")
    page.goto(url)
    page.wait_for_selector(".slip")
    page.wait_for_load_state("networkidle")
    tools.detach()
    return sum(sizes) + len(messages[0]["response"]["payloadData"]) * 3 // 4  # from Base64


def frame_times(browser, page):
    """Return each frame's milliseconds, as lists of wall time and of processor time."""
    browser.start_tracing(page=page, categories=CATEGORIES)
    page.wait_for_timeout(WATCHED)
    events = json.loads(browser.stop_tracing())["traceEvents"]
    commits = [event for event in events if event["name"] == "Commit"]
    thread = commits[-1]["pid"], commits[-1]["tid"]
    marks = sorted(event["ts"] for event in commits if (event["pid"], event["tid"]) == thread)
    tasks = [e for e in events if e["name"] == "RunTask" and (e["pid"], e["tid"]) == thread]
    wall, processor = [0.0] * (len(marks) + 1), [0.0] * (len(marks) + 1)
    for task in tasks:
        frame = bisect_left(marks, task["ts"])
        wall[frame] += task.get("dur", 0) / 1000
        processor[frame] += task.get("tdur", 0) / 1000
    # A trace that overflowed would lack tasks, and flatter us.
    assert wall.count(0) < len(wall) / 20, "the trace is incomplete"
    return wall[1:-1], processor[1:-1]


def delays(page, name, watched):
    found = []
    for _ in range(CLICKS):
        found.append(page.get_by_role("button", name=name).evaluate(DELAY, watched))
        page.wait_for_timeout(200)
    return found


def percentile_95(values):
    return quantiles(values, n=20, method="inclusive")[-1]


def report_frames(view, browser, page):
    wall, processor = frame_times(browser, page)
    slow = percentile_95(wall)
    figure = f"{median(wall):.1f} / {slow:.1f} ms"
    report(f"{view}: {len(wall)} frames drawn, median / 95%", figure, "10 ms", slow <= 10)
    figure = f"{median(processor):.1f} / {percentile_95(processor):.1f} ms"
    report(f"{view}: the same in processor time", figure)


def main():
    with (
        serve_command() as server,
        launched(light=False) as browser,
        visiting(browser, server.url) as page,
    ):
        page.wait_for_selector(".slip")  # so that the engine is compiled
        size = first_load(page, server.url)
        report("First load", f"{size / 1000:.0f} kB", "under 500 kB", size < 500_000)

        controls = {
            "Play or pause": (re.compile("^(Play|Pause)$"), ".liveness"),
            "Break a story": ("Break a story", "[aria-label='The wire'] header"),
            "Next seed": ("Seed", ".playback"),
        }
        for label, (name, watched) in controls.items():
            found = delays(page, name, watched)
            slow = percentile_95(found)
            figure = f"{median(found):.0f} / {slow:.0f} ms"
            report(f"{label}: delay, median / 95%", figure, "100 ms", slow <= 100)

        for view in page.get_by_role("navigation").get_by_role("button").all_inner_texts():
            page.get_by_role("navigation").get_by_role("button", name=view).click()
            page.wait_for_url(f"**/?view={view.lower()}*")
            if view == "Learn":
                page.get_by_role("button", name="Why greedy gets stuck").click()
                page.get_by_role("button", name="Run it").click()
            else:
                page.get_by_role("button", name="Restart").click()
            report_frames(view, browser, page)
        page.goto(f"{server.url}?view=newsroom&scenario=paper")
        page.wait_for_selector(".flatplan-spreads")
        report_frames("Flatplan", browser, page)
