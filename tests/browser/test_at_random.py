"""A seeded user who clicks, drags, reloads, goes back and loses the network, often all at once.

After each act, the screen, the address and the stored work must agree, and no search that was
stored may have become shorter unless the user asked for that.
"""

import random

import pytest
from playwright.sync_api import expect

from tests.browser.lab import assert_cards_match
from tests.support import IS_THOROUGH

SEEDS, ACTS = (range(6), 60) if IS_THOROUGH else (range(1), 40)
GAMES = ["tic_tac_toe", "connect_four", "nim"]
ENGINE = "Who the engine plays"

SCREEN = """() => {
  const one = (selector) => document.querySelector(selector);
  const chosen = (label) => one(`select[aria-label="${label}"]`)?.value;
  const moves = [...document.querySelectorAll(".moves-played li button")];
  return {
    game: chosen("Game"),
    engine: chosen("Who the engine plays"),
    line: moves.slice(1).map((each) => each.textContent),
    ply: Math.max(0, moves.findIndex((each) => each.ariaCurrent)),
    iteration: Number(one(".counter input")?.value.replaceAll(",", "") ?? 0),
    total: Number(one(".scrubber [type=range]")?.max ?? 0),
    phase: one(".phases [aria-current]")?.parentElement.className ?? null,
    c: one(".exploration span")?.textContent,
    lesson: one(".lesson")?.dataset.step ?? null,
    isOverview: Boolean(one(".whole-tree")),
    isVariation: [...document.querySelectorAll(".best-move")].some((each) =>
      each.textContent.includes("A variation")),
    isEngines: one("[data-decision] h2")?.textContent.includes("The engine played") ?? false,
    error: one(".notice.error")?.textContent ?? null,
  };
}"""


class User:
    """Each act returns at once, and does nothing if its control is not there."""

    def __init__(self, lab, rng):
        self.lab, self.page, self.rng = lab, lab.page, rng
        self.may_shorten = False

    def press(self, selector, text="", times=1):
        """Whatever covers the control, as a menu or a notice may."""
        self.page.evaluate(
            """([selector, text, share, times]) => {
              const all = [...document.querySelectorAll(selector)].filter((each) =>
                each.textContent.includes(text));
              while (times--) all[Math.floor(share * all.length)]?.click();
            }""",
            [selector, text, self.rng.random(), times],
        )

    def pick(self, label, values):
        self.page.get_by_label(label, exact=True).and_(self.lab("select")).first.evaluate(
            """(list, [values, share]) => {
              const all = [...list.options].filter((each) =>
                !each.disabled && values.includes(each.value));
              list.value = all[Math.floor(share * all.length)].value;
              list.dispatchEvent(new Event("change"));
            }""",
            [values, self.rng.random()],
        )

    def step(self):
        self.press("button.next", times=self.rng.choice([1, 2, 5]))

    def run(self):
        self.press(".runs button", self.rng.choice(["+10", "+100"]))

    def drag(self):
        self.page.evaluate(
            """([c, ending]) => {
              const slider = document.querySelector("input[name=c]");
              for (const name of slider ? ["input", ending] : []) {
                slider.value = c;
                slider.dispatchEvent(new Event(name));
              }
            }""",
            [self.rng.randint(1, 39) / 10, self.rng.choice(["change", "change", "blur"])],
        )

    def play(self):
        self.press("button.target, .loose-moves button", times=self.rng.choice([1, 2]))

    def look_back(self):
        self.press(".moves-played li button")

    def undo(self):
        self.may_shorten = True
        self.press(".moves-played > button")

    def replace(self):
        self.may_shorten = True
        if self.rng.random() < 0.5:
            self.pick("Preset", ["default", "expand_all", "rave"])
        else:
            self.press(".runs .menu button", "Reset")

    def change_game(self):
        self.pick("Game", GAMES)

    def seat_engine(self):
        self.pick(ENGINE, ["none", "0", "1"])

    def change_view(self):
        self.press(".toolbar .menu button", self.rng.choice(["Overview", "Tree", "Tree"]))

    def learn(self):
        if self.lab(".lesson").count():
            self.press(".lesson .primary", "Continue")
        else:
            self.press(".top-bar .menu button", "1. ")

    def leave_variation(self):
        self.press(".best-move button", "Back to game")

    def reload(self):
        self.page.reload()
        self.lab(".top-bar").wait_for()

    def reload_at_rest(self):
        """The site's tests share an engine, which would keep what its tab never stored."""
        come_to_rest(self.lab)
        self.reload()

    def go_back(self):
        if self.page.evaluate("navigation.canGoBack"):
            self.page.evaluate("navigation.back().finished.catch(() => {})")

    def lose_network(self):
        """For one of the next few requests, on its way there or on its way back."""
        passing, is_heard = self.rng.randrange(3), self.rng.random() < 0.5

        def cut(route):
            nonlocal passing
            passing -= 1
            if passing != -1:
                return route.fallback()
            if is_heard:
                route.fetch()
            return route.abort()

        self.page.route("**/api/v1/workspaces**", cut)
        self.rng.choice(self.acts())()
        self.lab.settle()
        self.page.unroute_all(behavior="wait")

    def acts(self):
        usual = [self.step, self.run, self.drag, self.play] * 2
        rarer = [self.look_back, self.undo, self.replace, self.change_game, self.seat_engine]
        return [*usual, *rarer, self.change_view, self.learn, self.leave_variation]


def come_to_rest(lab):
    """The page has found its server again, and the engine has made any move that is due."""
    while True:
        expect(lab(".notice.error").filter(has_text="not answering")).to_have_count(0)
        expect(lab(".engines-turn")).to_have_count(0)
        address = lab.settle().address
        if not lab(".engines-turn").count() and "not answering" not in lab.text(".notices"):
            return address


def assert_all_agree(lab, address):
    screen, stored = lab.page.evaluate(SCREEN), lab.stored
    assert screen["error"] is None
    assert (screen["game"], screen["total"]) == (stored["game"], stored["iterations"])
    assert screen["line"] == [move["label"] for move in stored["line"]]
    assert (screen["ply"], screen["iteration"]) == (int(address["move"]), int(address["iteration"]))
    assert screen["phase"] == address.get("phase")
    assert screen["c"] in (None, f"c = {stored['search']['c']:.3g}")
    assert screen["engine"] == address.get("engine", "none")
    assert screen["isOverview"] == (address.get("view") == "overview")
    assert screen["isVariation"] == ("from" in address)
    assert screen["lesson"] == (str(int(address["step"]) - 1) if "lesson" in address else None)
    assert screen["lesson"] is None or stored["game"] == "tic_tac_toe"
    if not (screen["isOverview"] or screen["phase"] or stored["position"]["is_terminal"]):
        moment = {"ply": screen["ply"], "at": screen["iteration"]}
        assert_cards_match(lab, **({"ply": screen["ply"] - 1} if screen["isEngines"] else moment))


def lengths(lab, id):
    """The iterations of each search of a workspace."""
    plies = range(lab.server.get(f"/workspaces/{id}")["ply"] + 1)
    return [lab.server.get(f"/workspaces/{id}", ply=ply)["iterations"] for ply in plies]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_screen_the_address_and_the_stored_work_agree_after_any_act(lab, home, seed):
    rng, known = random.Random(seed), {}
    user = User(lab.start(iterations=50), rng)
    # The static site asks no network for anything.
    disruptions = {
        "server": [user.reload, user.go_back, user.lose_network, user.lose_network],
        "site": [user.reload_at_rest, user.go_back],
    }[home]
    for _ in range(ACTS):
        acts = rng.choices(user.acts() + disruptions, k=rng.choice([1, 1, 2, 3]))
        print(*(act.__name__ for act in acts))
        user.may_shorten = False
        for act in acts:
            act()
        address = come_to_rest(lab)
        assert_all_agree(lab, address)
        for id in {*list(known)[-2:], address["w"]}:
            before, now = known.pop(id, []), lengths(lab, id)
            known[id] = now
            is_whole = len(now) >= len(before) and all(map(int.__ge__, now, before))
            assert is_whole or user.may_shorten, (before, now, address)
        if user.may_shorten:
            known = {address["w"]: known[address["w"]]}
    # Chromium logs each request that was cut, or that came too late for its search.
    lab.problems[:] = [each for each in lab.problems if "Failed to load resource" not in each]
