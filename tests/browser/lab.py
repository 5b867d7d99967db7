"""The page, as a user drives it."""

import re
from pathlib import Path
from urllib.parse import parse_qs

from playwright.sync_api import expect

from tests.servers import ROOT

DESKTOP, PROJECTOR, PHONE = (1280, 720), (1920, 1080), (390, 844)

# A first step may have to wait for the engine to compile.
PATIENCE = 60_000
expect.set_options(timeout=PATIENCE)

CURRENT_ADDRESS = "() => !document.querySelector('[data-address=behind]') && location.hash"
# Idle in two frames running, since a pane that has just been measured asks for another tree.
SETTLE = """async patience => {
  const deadline = performance.now() + patience;
  for (let idle = 0; idle < 2; ) {
    await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    const isShown = document.querySelector(".announcer[data-busy=false], .worksheet, .desk");
    idle = isShown && !document.querySelector("[aria-busy=true]") ? idle + 1 : 0;
    if (performance.now() > deadline) throw new Error("The page stays busy.");
  }
}"""


class Lab:
    """One tab. It notes every console error and every request to another host."""

    def __init__(self, context, server):
        self.server, self.page, self.problems = server, context.new_page(), []
        self.page.set_default_timeout(PATIENCE)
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

    def reload(self):
        self.page.reload()
        return self.settle()

    def back(self):
        """The browser's Back."""
        self.page.go_back()
        return self.settle()

    def settle(self):
        """Wait until no command is running, and the tree has been fitted to its pane."""
        self.page.evaluate(SETTLE, PATIENCE)
        return self

    def button(self, name, within="body"):
        exact = isinstance(name, str)
        return self(within).get_by_role("button", name=name, exact=exact).first

    def click(self, name, within="body"):
        self.button(name, within).click()
        return self.settle()

    def menu(self, title, item):
        return self.unfold(title).click(item, ".menu[open]")

    def unfold(self, title):
        self(f".menu summary[aria-label='{title}']").click()
        return self

    def run(self, typed):
        """Without waiting for its end."""
        self.unfold("Run").fill("Iterations to run", typed).page.keyboard.press("Enter")
        return self

    def pace(self, unit="by phase", speed=2):
        self.unfold("Pace").choose("Size of a step", unit).fill("Speed", str(speed))
        return self.unfold("Pace")

    def all_settings(self):
        self.click("Settings")("dialog .more summary").click()
        return self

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

    def forgive(self, words):
        """Chromium logs each refused or failed request, which some tests bring about."""
        assert any(words in problem for problem in self.problems)
        self.problems[:] = [problem for problem in self.problems if words not in problem]

    def download(self, menu, item):
        with self.page.expect_download() as pending:
            self.menu(menu, item)
        return pending.value.path()

    def __call__(self, selector):
        return self.page.locator(selector)

    def text(self, selector):
        return self(selector).text_content()

    def rows(self, table):
        """Waits for the first, since a panel may still be fetching its figures."""
        self(f"{table} tbody tr").first.wait_for(state="attached")
        return [
            row.locator("th, td").all_text_contents() for row in self(f"{table} tbody tr").all()
        ]

    def cards(self):
        """Each drawn node's visits and mean, as written."""
        found = self("g.node:not(.ahead)").evaluate_all(
            "nodes => nodes.map(node => [node.dataset.node,"
            " node.querySelector('.visits').textContent, node.querySelector('.mean').textContent])"
        )
        return {int(id): (visits, mean) for id, visits, mean in found}

    @property
    def iteration(self):
        return int(self(".counter input").input_value().replace(",", ""))

    @property
    def address(self):
        fragment = self.page.wait_for_function(CURRENT_ADDRESS).json_value()
        return {name: value for name, (value,) in parse_qs(fragment[1:]).items()}

    @property
    def stored(self):
        """The workspace as its server has it, at the position on screen."""
        return self.server.get(self.path, ply=self.address["move"])

    @property
    def path(self):
        return f"/workspaces/{self.address['w']}"


def open_context(browser, size=DESKTOP, **options):
    options = {"reduced_motion": "reduce", "locale": "en-US", **options}
    return browser.new_context(viewport={"width": size[0], "height": size[1]}, **options)


def drop(lab, content, onto="body"):
    lab(onto).evaluate(
        """(target, content) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([content], "trace.jsonl"));
          target.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
        }""",
        content,
    )
    return lab.settle()


def slide(lab, c, *events):
    """Move the slider for c, and send only these events. It does not wait for the page."""
    lab("input[type=range][name=c]").evaluate(
        """(slider, [c, events]) => {
          slider.value = c;
          for (const name of events) slider.dispatchEvent(new Event(name));
        }""",
        [c, events],
    )
    return lab


def number(text):
    """The first number in some text from the page."""
    return float(re.search(r"[-+]?\d[\d,]*\.?\d*", text.replace("−", "-"))[0].replace(",", ""))


def assert_cards_match(lab, **query):
    """Every card of a zero-sum game has its node's figures; the root's are the opposite side's."""
    nodes = lab.server.get(f"{lab.path}/tree", max_nodes=20_000, **query)["nodes"]
    if nodes[0]["mean"] is not None:
        nodes[0]["mean"] *= -1
    by_id, cards = {node["id"]: node for node in nodes}, lab.cards()
    assert cards
    for id, (visits, mean) in cards.items():
        assert number(visits) == by_id[id]["visits"]
        if by_id[id]["mean"] is not None:
            assert abs(number(mean) - by_id[id]["mean"]) < 0.0051


def layout_faults(lab):
    script = Path(__file__).with_name("overlaps.js").read_text()
    return lab.page.evaluate(f"() => {{ {script}; return layoutFaults(); }}")


def unseen(lab, ids):
    """Those of these nodes, and the rollout, that are not wholly within the pane and the window."""
    return lab.page.evaluate(
        """selectors => selectors.filter(selector => {
          const shape = document.querySelector(selector);
          if (!shape?.checkVisibility({ visibilityProperty: true })) return true;
          const box = shape.getBoundingClientRect();
          const pane = shape.closest(".canvas").getBoundingClientRect();
          const floor = document.querySelector(".transport").getBoundingClientRect().top;
          return box.height < 12 || box.left < Math.max(0, pane.left)
            || box.right > Math.min(innerWidth, pane.right) || box.top < Math.max(0, pane.top)
            || box.bottom > Math.min(floor, pane.bottom);
        })""",
        [*(f"g[data-node='{id}'] .card" for id in ids), ".rollout .frame"],
    )


def serious_violations(lab):
    if not lab.page.evaluate("'axe' in window"):
        lab.page.evaluate((ROOT / "node_modules/axe-core/axe.min.js").read_text())
    found = lab.page.evaluate("axe.run({resultTypes: ['violations']}).then(all => all.violations)")
    return [
        (violation["id"], node["html"][:120])
        for violation in found
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]
