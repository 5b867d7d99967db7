"""The docs: their code does what it says, their links lead somewhere, and the index has them all."""

import re

import pytest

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
