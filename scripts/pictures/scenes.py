"""For each picture, by its name: what a user does to get that screen."""

from collections.abc import Callable
from typing import Any

from tests.browser.lab import drop, slide
from tests.servers import ROOT
from tests.traces.searches import trace

Scene = Callable[[Any], object]
TUTORIAL = "#game=tic_tac_toe&seed=1"
GAMES = [ROOT / "examples" / name for name in ("dots_and_boxes.py", "game_of_24.py")]
# What stands in for the Game of 24's model, which keeps the steps that can be made.
MODELS_REPLY = "4 * 8\n6 + 2\n8 / 2\n32 - 6\n26 - 2\n4 * 4\n8 + 8\n16 + 6\nlikely"


def first_choice(lab: Any) -> None:
    lab.visit(TUTORIAL).next().click("Skip to the first real choice")


def with_c(c: float) -> Scene:
    def scene(lab: Any) -> None:
        slide(lab.start(iterations=1000), c, "input", "change").settle()

    return scene


def overview(lab: Any) -> None:
    """Only d1 wins, and with the default c a million iterations do not yet prefer it."""
    lab.start("connect_four", 1_000_000, search={"c": 2.5}).menu("View", "Overview")
    assert "play d1" in lab.text("[data-decision] h2")
    lab(".whole-tree text").first.wait_for()


def side_by_side(lab: Any) -> None:
    lab.start(iterations=200).menu("Teach", "Side by side").fill("Exploration c", "0.2")
    lab("dialog button[type=submit]").click()


def editor(lab: Any) -> None:
    example = (ROOT / "static/src/code/example.py").read_text("utf-8")
    faulty = example.replace("chips - take", "chip - take").encode()
    lab.visit()("header input[type=file]").set_input_files(
        {"name": "my_game.py", "mimeType": "text/plain", "buffer": faulty}
    )
    lab.click("Run", "dialog")(".faulty").wait_for()


ON_A_SERVER: dict[str, Scene] = {
    "tutorial-start": lambda lab: lab.visit(TUTORIAL),
    "tutorial-expand": lambda lab: lab.visit(TUTORIAL).next(2),
    "tutorial-simulate": lambda lab: lab.visit(TUTORIAL).next(3),
    "tutorial-backup": lambda lab: lab.visit(TUTORIAL).next(4),
    "page": first_choice,
    "decision": lambda lab: lab.start(iterations=1000),
    "tutorial-low-c": with_c(0.1),
    "overview": overview,
    "settings": lambda lab: lab.start().all_settings(),
    "link": lambda lab: lab.start("connect_four", 1000).menu("File", "Copy link"),
    "predict": lambda lab: lab.start(iterations=30).menu("Teach", "Predict mode").next(),
    "side-by-side": side_by_side,
    "practice": lambda lab: lab.visit("#practice=uct&level=1&seed=7"),
    "homework": lambda lab: lab.visit("#assign=a1&kinds=uct&level=2&count=3&title=Week+4"),
    "lesson": lambda lab: lab.visit("#lesson=3-viewpoint"),
    "cut-rollout": lambda lab: lab.start("connect_four", 7, search={"rollout_depth": 4}).next(3),
    "given-tree": lambda lab: lab.start("given_tree").click("Settings"),
    "position": lambda lab: (
        lab.start().menu("File", "Set up a position…").fill("Position", "b2 a1")
    ),
    "go": lambda lab: lab.start("go", 20_000),
    "findings": lambda lab: drop(lab.start(), trace("inverted", iterations=120)),
    "gridworld": lambda lab: lab.start("gridworld", 10_000),
}
WITH_GAMES: dict[str, Scene] = {
    "own-game": lambda lab: lab.start("dots_and_boxes", 300),
    "costly": lambda lab: lab.start("game_of_24", 7).next(3),
}
ON_THE_SITE: dict[str, Scene] = {"editor": editor}
