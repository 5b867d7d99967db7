"""Debian's Firefox and WebKit, which Playwright cannot drive, by their own remote controls."""

import base64
import json
import os
import shutil
import signal
import socket
import subprocess
import time
from contextlib import contextmanager, suppress

import pytest
import requests

from tests.browser.lab import DESKTOP, PATIENCE

# No name is looked up, so nothing but an address on loopback can be reached.
FIREFOX_PREFERENCES = {
    "marionette.port": 0,
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "app.normandy.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "intl.accept_languages": "en-US",
}
# Each WebDriver command that is used, with its name in Firefox's Marionette protocol.
MARIONETTE = {
    "timeouts": "SetTimeouts",
    "window/rect": "SetWindowRect",
    "url": "Navigate",
    "execute/sync": "ExecuteScript",
    "element": "FindElement",
    "element/{id}/click": "ElementClick",
    "screenshot": "TakeScreenshot",
}


class Driven:
    """One window. `send` takes a command's path under its session, and its parameters."""

    def __init__(self, send):
        self.send = send
        send("timeouts", implicit=PATIENCE, script=2 * PATIENCE)
        send("window/rect", width=DESKTOP[0], height=DESKTOP[1] + 100)

    def visit(self, url):
        self.send("url", url="about:blank")
        self.send("url", url=url)

    def evaluate(self, function, *arguments):
        script = f"return ({function})(...arguments)"
        return self.send("execute/sync", script=script, args=arguments)

    def click(self, selector):
        (id,) = self.send("element", using="css selector", value=selector).values()
        self.send("element/{id}/click", id=id)

    def screenshot(self, path):
        path.write_bytes(base64.b64decode(self.send("screenshot", full=False)))


def eventually(attempt):
    """The first result that is not empty, of something that fails until a program has started."""
    deadline = time.monotonic() + PATIENCE / 1000
    while time.monotonic() < deadline:
        with suppress(OSError):
            if result := attempt():
                return result
        time.sleep(0.1)
    raise TimeoutError


def program(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


@contextmanager
def running(command, home):
    """It and all that it starts end with the block, and write only in `home`."""
    kept = {name: value for name, value in os.environ.items() if name in ("PATH", "LANG")}
    with (home / "log").open("w") as log:
        process = subprocess.Popen(
            command, env={**kept, "HOME": home}, stdout=log, stderr=log, start_new_session=True
        )
    try:
        yield
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@contextmanager
def firefox(home):
    lines = (f'user_pref("{name}", {json.dumps(v)});' for name, v in FIREFOX_PREFERENCES.items())
    (home / "user.js").write_text("\n".join(lines))
    command = [program("firefox-esr"), "--headless", "--marionette", "--profile", home]
    with running(command, home):
        port = int(eventually((home / "MarionetteActivePort").read_text))
        with socket.create_connection(("127.0.0.1", port)) as link, link.makefile("rb") as stream:

            def receive():
                """A message is its length, a colon and JSON."""
                digits = b""
                while (letter := stream.read(1)).isdigit():
                    digits += letter
                return json.loads(stream.read(int(digits)))

            def send(path, **parameters):
                message = json.dumps([0, 1, f"WebDriver:{MARIONETTE.get(path, path)}", parameters])
                link.sendall(f"{len(message)}:{message}".encode())
                *_, error, result = receive()
                assert not error, error
                return result and result.get("value")

            receive()
            send("NewSession")
            yield Driven(send)


@contextmanager
def webkit(home):
    with socket.create_server(("127.0.0.1", 0)) as unused:
        port = unused.getsockname()[1]
    driver = [program("WebKitWebDriver"), "--host=127.0.0.1", f"--port={port}"]
    screen = [program("xvfb-run"), "--auto-servernum", "--server-args=-screen 0 1400x1000x24"]
    with running([*screen, *driver], home), requests.Session() as http:
        http.trust_env, url = False, f"http://127.0.0.1:{port}"
        eventually(lambda: http.get(f"{url}/status").ok)
        session = http.post(f"{url}/session", json={"capabilities": {}}).json()["value"]
        assert "sessionId" in session, session

        def send(path, **parameters):
            address = f"{url}/session/{session['sessionId']}/{path.format(**parameters)}"
            is_read = path == "screenshot"
            reply = http.get(address) if is_read else http.post(address, json=parameters)
            assert reply.ok, reply.text
            return reply.json()["value"]

        yield Driven(send)
