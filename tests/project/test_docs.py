"""The docs' code does what it says, their links lead somewhere, and the index has them all."""

import re

import pytest

from mcts import Workspace
from scripts import glossary
from scripts.pictures import scenes
from tests.servers import ROOT
from tests.support import run_command

DOCS = ROOT / "docs"
PAGES = sorted(DOCS.rglob("*.md"))
PROMISE = re.compile(r"^ *print\(.*\)  # (.*)$", re.M)


def code_in(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S)


def prose_of(page):
    return re.sub(r"^```.*?^```$", "", page.read_text("utf-8"), flags=re.M | re.S)


def links_in(page):
    return re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose_of(page)))


def anchors_in(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)$", prose_of(page), re.M)
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}


def name_of(value):
    return value.relative_to(ROOT).as_posix() if hasattr(value, "relative_to") else None


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [x for x in PAGES if any(map(PROMISE.search, code_in(x, "python")))], ids=name_of
)
def test_python_prints_what_its_comments_say(page, tmp_path, monkeypatch, capsys):
    """A page's blocks that promise something run in order, with the classes that it defines."""
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "example"}
    for code in code_in(page, "python"):
        if PROMISE.search(code) or (page.name == "tutorial.md" and code.startswith("class")):
            exec(code, names)
            assert capsys.readouterr().out.splitlines() == PROMISE.findall(code)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "language", "file", "checked"),
    [
        ("how-to/own-game.md", "python", "my_game.py", "200 random games"),
        ("how-to/lessons.md", "toml", "five-chips.toml", "2 steps"),
        ("reference/traces.md", "json", "search.jsonl", "1 iteration"),
    ],
)
def test_a_pages_first_file_passes_its_check(page, language, file, checked, tmp_path):
    (tmp_path / file).write_text(code_in(DOCS / page, language)[0], encoding="utf-8")
    result = run_command("check", tmp_path / file)
    assert result.exit_code == 0
    assert result.output.splitlines()[-1].startswith(f"No findings in {checked}")


@pytest.mark.parametrize("page", [*PAGES, *sorted(ROOT.glob("*.md"))], ids=name_of)
def test_every_link_leads_to_a_file_and_a_heading(page):
    broken = []
    for link in (each for each in links_in(page) if "://" not in each):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors_in(target)):
            broken.append(link)
    assert broken == []


def test_the_index_lists_every_page_and_every_picture_is_shown():
    def targets(page):
        return {(page.parent / link.partition("#")[0]).resolve() for link in links_in(page)}

    assert set(PAGES) - targets(DOCS / "README.md") == {DOCS / "README.md"}
    shown = set().union(*map(targets, [*PAGES, ROOT / "README.md"]))
    assert set((DOCS / "pictures").iterdir()) - shown == set()


def test_the_glossary_is_the_pages():
    assert glossary.TARGET.read_text("utf-8") == glossary.as_markdown(), "Run scripts.glossary."


def test_every_picture_has_a_scene_that_makes_it():
    made = {"iteration", *scenes.ON_A_SERVER, *scenes.WITH_GAMES, *scenes.ON_THE_SITE}
    assert {path.stem for path in (DOCS / "pictures").iterdir()} == made


def test_the_tutorial_quotes_the_search_that_it_shows():
    text = " ".join((DOCS / "tutorial.md").read_text("utf-8").split())

    def searched(iterations, **search):
        workspace = Workspace("tic_tac_toe", seed=1, search=search)
        workspace.iterate(iterations)
        return workspace, {x["label"]: x for x in workspace.best_move()["children"]}

    workspace, moves = searched(1000)
    rollout = workspace.step_record(1)["simulation"]
    assert (len(rollout["moves"]), rollout["returns"], list(searched(1)[1])) == (6, [1, -1], ["b3"])
    scored = {
        x["label"]: x for x in workspace.step_record(14)["selection"]["choices"][0]["candidates"]
    }
    for name in ("c3", "c1", "b2"):
        row = "| {label} | {mean:+.0f} | {visits} | {explore:.3f} | {score:.3f} |"
        assert row.format(**scored[name]).replace("-", "−") in text
    assert (
        "has had {visits} visits, more than any other, and has a mean of {mean:+.2f}".format(
            **moves["b2"]
        )
        in text
    )
    assert 0 < searched(100_000)[1]["b2"]["mean"] < moves["b2"]["mean"] / 4
    greedy, wide = searched(1000, c=0.1)[1], searched(1000, c=4)[1]
    assert f"a3 gets {greedy['a3']['visits']} visits" in text
    assert greedy["b2"]["visits"] == 1
    visits = [each["visits"] for each in wide.values()]
    assert f"between {min(visits)} and {max(visits)} visits" in text
