"""Writing a game in the page."""

import re

import pytest
from playwright.sync_api import expect

from tests.servers import ROOT
from tests.site.hosting import StaticHost

EXAMPLE = (ROOT / "static" / "src" / "code" / "example.py").read_text()
RANDOM_MOVE = "rng.choice(self.legal_actions(state))"
PERFECT = EXAMPLE.replace(RANDOM_MOVE, "state[0] % 4 or 1")


@pytest.fixture
def host(site_folder):
    """One of its own, since the editor is downloaded only when it is needed."""
    with StaticHost(site_folder) as own:
        yield own


@pytest.fixture
def editing(open_tab, host):
    tab = open_tab(host).visit()
    assert not [path for path in host.sent if "editor" in path]
    return tab.menu("File", "Write your own game…")


def write(tab, code):
    tab(".cm-content").click()
    tab.page.keyboard.press("ControlOrMeta+a")
    tab.page.keyboard.press("Delete")
    tab.page.keyboard.insert_text(code)
    return tab


def saved(tab):
    with tab.page.expect_download() as pending:
        tab.button("Save as .py").click()
    return pending.value.path().read_text()


def test_the_example_is_searched_and_a_better_policy_beats_it(editing):
    tab = editing.click("Run", "dialog")
    assert (tab.iteration, tab("dialog").count()) == (200, 0)
    write(tab.click("Edit code"), PERFECT).click("Run", "dialog")
    assert tab.get(f"{tab.path}/best-move")["action"] == 1
    assert "state" not in tab.page.url
    tab.button("Play 100 games").click()
    expect(tab.button("Play 100 games")).to_be_visible()
    assert int(re.search(r"(\d+) won", tab.text(".match-row output"))[1]) > 80
    write(tab.click("Edit code"), PERFECT.replace("21, 0", "22, 0")).click("Run", "dialog")
    tab.button("Play 100 games").click()
    expect(tab(".match-row output")).to_contain_text("different rules")


def test_each_kind_of_error_marks_its_line(editing):
    for old, new, words, line in [
        ("return 21, 0", "return 21, 0)", "unmatched", "return 21, 0)"),
        ("chips - take,", "chip - take,", "NameError", "return chip - take"),
        ("return state[1]", "return 7", "to_play gave 7", "def to_play"),
        (RANDOM_MOVE, "3", "not a legal move", "def rollout_action"),
        ("return 21, 0", "return int(input()), 0", "EOFError", "input()"),
    ]:
        tab = write(editing, EXAMPLE.replace(old, new)).click("Run", "dialog")
        assert words in tab.text(".code-findings")
        expect(tab(".faulty")).to_contain_text(line)


def test_an_endless_loop_is_stopped_in_the_check_or_in_a_search(editing):
    looping = EXAMPLE + "while True: pass\n"
    tab = write(editing, looping)
    tab.button("Run", "dialog").click()
    tab.click("Stop", "dialog")
    assert "Stopped" in tab.text(".code-findings")
    assert saved(tab) == looping
    # Only the check's output is collected, so this loops in a search alone.
    loop = "while 'Output' not in repr(__import__('sys').stdout): pass\n        return rng"
    write(tab, EXAMPLE.replace("return rng", loop)).button("Run", "dialog").click()
    tab.click("Stop", ".notices")
    assert "endless loop" in tab.text(".notice.error")
    assert tab.get(tab.path)["title"] == "Chips"


def test_the_text_outlasts_a_reload_and_runs_only_when_asked(editing):
    code = PERFECT + "print('it ran')\n"
    tab = write(editing, code).click("Run", "dialog")
    path = tab.path
    tab.reload()
    assert "Press Run" in tab.text(".code-findings")
    assert not [game for game in tab.get("/games")["games"] if "typed" in game["name"]]
    assert saved(tab) == code
    assert (tab.click("Run", "dialog").path, tab.iteration) == (path, 200)
    assert tab.click("Edit code").text(".code-findings pre") == "it ran\n"


def test_an_opened_file_is_not_run_and_replaces_no_text(editing, open_tab, host):
    tab = write(editing, "# mine")
    file = {"name": "game.py", "mimeType": "text/plain", "buffer": "\ufeff# 雪\r\n1/0".encode()}
    tab("dialog input[type=file]").set_input_files(file)
    expect(tab(".cm-content")).to_contain_text("雪")
    assert (saved(tab), tab.text(".code-findings")) == ("# 雪\n1/0", "")
    other = open_tab(host).visit().menu("File", "Write your own game…")
    other("dialog select").select_option(index=3)
    expect(other(".cm-content")).to_have_text("# mine")
