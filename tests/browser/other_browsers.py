"""Debian's Firefox and WebKitGTK, which Playwright cannot drive, behind one small interface."""

import base64
import itertools
import json
import os
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from websockets import InvalidHandshake
from websockets.sync.client import connect

PATIENCE = 90  # seconds
# Firefox calls home for a dozen reasons. A proxy that is not there stops all but loopback.
OFFLINE = {"network.proxy.type": 1, "network.proxy.socks": "127.0.0.1"}
OFFLINE |= {"network.proxy.failover_direct": False, "network.proxy.socks5_remote_dns": True}


class Browser:
    def value(self, expression):
        """Evaluate some JavaScript, and wait for it if it is a promise."""
        return json.loads(
            self._text(f"(async () => JSON.stringify(await ({expression}) ?? null))()")
        )

    def until(self, expression):
        """Wait until an expression is true, and return it."""
        end = time.monotonic() + PATIENCE
        while not (found := self.value(expression)):
            assert time.monotonic() < end, f"{expression}\n{self.value('document.body.innerText')}"
            time.sleep(0.1)
        return found

    def press(self, name):
        """Click with a real pointer on the button whose name holds `name`."""
        self._click(
            *self.until(
                f"""[...document.querySelectorAll("button:enabled")].filter(button =>
                    (button.getAttribute("aria-label") ?? button.textContent).includes({name!r})
                ).map(button => {{
                    button.scrollIntoView({{block: "nearest"}});
                    const {{x, y, width, height}} = button.getBoundingClientRect();
                    return width && [x + width / 2, y + height / 2].map(Math.round);
                }}).find(Boolean)"""
            )
        )


class Firefox(Browser):
    """Speaks WebDriver BiDi itself, since Debian has no geckodriver."""

    def __init__(self, connection):
        self._socket, self._ids = connection, itertools.count()
        self._ask("session.new", capabilities={})
        self._tab = {"context": self._ask("browsingContext.create", type="tab")["context"]}

    def _ask(self, method, **params):
        self._socket.send(json.dumps({"id": next(self._ids), "method": method, "params": params}))
        answer = json.loads(self._socket.recv(PATIENCE))
        assert answer["type"] == "success", answer
        return answer["result"]

    def open(self, url, width=1366, height=768):
        size = {"width": width, "height": height}
        self._ask("browsingContext.setViewport", viewport=size, **self._tab)
        self._ask("browsingContext.navigate", url=url, wait="complete", **self._tab)

    def _text(self, expression):
        answer = self._ask(
            "script.evaluate", expression=expression, target=self._tab, awaitPromise=True
        )
        assert answer["type"] == "success", answer
        return answer["result"]["value"]

    def _click(self, x, y):
        steps = [{"type": "pointerMove", "x": x, "y": y}]
        steps += [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        mouse = {"type": "pointer", "id": "mouse", "actions": steps}
        self._ask("input.performActions", actions=[mouse], **self._tab)

    def screenshot(self):
        return base64.b64decode(self._ask("browsingContext.captureScreenshot", **self._tab)["data"])


class WebKit(Browser):
    def __init__(self, driver):
        self._driver = driver

    def open(self, url, width=1366, height=768):
        self._driver.set_window_size(width, height + 38)  # for its address bar
        self._driver.get(url)

    def _text(self, expression):
        return self._driver.execute_script(f"return {expression}")

    def _click(self, x, y):
        actions = ActionBuilder(self._driver, duration=0)
        actions.pointer_action.move_to_location(x, y).click()
        actions.perform()

    def screenshot(self):
        return self._driver.get_screenshot_as_png()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def running(*command, **options):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, **quiet | options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def firefox():
    port, end = free_port(), time.monotonic() + PATIENCE
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        settings = OFFLINE | {"network.proxy.socks_port": free_port()}
        lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});" for k, v in settings.items())
        Path(profile, "user.js").write_text("\n".join(lines), encoding="utf-8")
        flags = "--headless", "--profile", profile, "--remote-debugging-port", str(port)
        with running(shutil.which("firefox-esr") or "firefox", *flags) as process:
            while True:
                try:
                    address = f"ws://127.0.0.1:{port}/session"
                    connection = connect(address, proxy=None, max_size=None, open_timeout=PATIENCE)
                    break
                except (OSError, InvalidHandshake):
                    assert process.poll() is None and time.monotonic() < end, "no Firefox started"
                    time.sleep(0.1)
            with connection:
                yield Firefox(connection)


@contextmanager
def webkit():
    """Its locale is C, as in a bare container, which gives the page no valid language."""
    screen = "Xvfb", "-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp"
    with running(*screen, stdout=subprocess.PIPE) as display:
        environment = os.environ | {
            "DISPLAY": f":{int(display.stdout.readline())}",
            "LC_ALL": "C.UTF-8",
        }
        environment["WEBKIT_DISABLE_COMPOSITING_MODE"] = "1"  # there is no GPU to composite on
        service = webdriver.WebKitGTKService(shutil.which("WebKitWebDriver"), env=environment)
        options = webdriver.WebKitGTKOptions()
        options.add_argument("--automation")
        with webdriver.WebKitGTK(options=options, service=service) as driver:
            yield WebKit(driver)
