"""The page, as a user drives it."""

import re
from urllib.parse import parse_qs

from playwright.sync_api import expect

DESKTOP, PROJECTOR, PHONE = (1280, 720), (1920, 1080), (390, 844)

# A first step may have to wait for the engine to compile.
expect.set_options(timeout=60_000)


class Lab:
    """One tab. It notes every console error and every request to another host."""

    def __init__(self, context, server):
        self.server, self.page, self.problems = server, context.new_page(), []
        self.page.set_default_timeout(60_000)
        self.page.on("console", lambda m: m.type == "error" and self.problems.append(m.text))
        self.page.on("pageerror", lambda error: self.problems.append(str(error)))
        own = (server.url, "data:", f"blob:http://127.0.0.1:{server.port}")
        self.page.on("request", lambda r: r.url.startswith(own) or self.problems.append(r.url))

    def visit(self, fragment=""):
        self.page.goto("about:blank")
        self.page.goto(f"{self.server.url}/{fragment}")
        return self.settle()

    def start(self, game="tic_tac_toe", iterations=0, **body):
        """Open a workspace that was prepared over the API."""
        return self.visit("#w=" + self.server.create(game, iterations, **body).split("/")[-1])

    def settle(self):
        """Wait until no command is running, and the tree has been fitted to its pane."""
        for _ in range(2):
            self.page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
            self.page.wait_for_selector(".announcer[data-busy=false]", state="attached")
        return self

    def button(self, name, within="body"):
        exact = isinstance(name, str)
        return self(within).get_by_role("button", name=name, exact=exact).first

    def click(self, name, within="body"):
        self.button(name, within).click()
        return self.settle()

    def menu(self, title, item):
        self.page.locator("summary", has_text=title).click()
        return self.click(item, "details[open]")

    def choose(self, label, option):
        self.page.get_by_label(label, exact=True).and_(self("select")).last.select_option(
            label=option
        )
        return self.settle()

    def fill(self, label, value):
        self.page.get_by_label(label, exact=True).fill(value)
        return self

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            self.settle()
        return self

    def next(self, times=1):
        for _ in range(times):
            self("button.next").click()
            self.settle()
        return self

    def __call__(self, selector):
        return self.page.locator(selector)

    def text(self, selector):
        return self(selector).text_content()

    def rows(self, table):
        return [
            row.locator("th, td").all_text_contents() for row in self(f"{table} tbody tr").all()
        ]

    def cards(self):
        """Each drawn node's visits and mean, as written."""
        found = self("g.node").evaluate_all(
            "nodes => nodes.map(node => [node.dataset.node,"
            " node.querySelector('.visits').textContent, node.querySelector('.mean').textContent])"
        )
        return {int(id): (visits, mean) for id, visits, mean in found}

    @property
    def iteration(self):
        return int(self(".counter input").input_value().replace(",", ""))

    @property
    def address(self):
        self.page.wait_for_timeout(250)
        fragment = self.page.evaluate("location.hash")
        return {name: value for name, (value,) in parse_qs(fragment[1:]).items()}

    @property
    def path(self):
        return f"/workspaces/{self.address['w']}"


def open_context(browser, size=DESKTOP, **options):
    options = {"reduced_motion": "reduce", "locale": "en-US", **options}
    return browser.new_context(viewport={"width": size[0], "height": size[1]}, **options)


def number(text):
    """The first number in some text from the page."""
    return float(re.search(r"[-+]?\d[\d,]*\.?\d*", text.replace("−", "-"))[0].replace(",", ""))
