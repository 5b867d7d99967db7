"""What needs a server is hidden on the site, or says how to get it. Files go both ways."""

import json
import re

import pytest

from mcts_messages.catalog import ENGLISH
from tests.browser.lab import Lab, drop, open_context
from tests.servers import ROOT, ForkedServer

# The site's app never says these: it has no database, connections, language model or programs to
# install, and words a lack of memory itself. The last are about servers on which people play Go.
NEVER_SAID = re.compile(
    r"server\.(database|storage_full|too_m|forbidden)|assistant\.|costly\.not_from_here"
    r"|.*(onnxruntime|gymnasium|komi)"
)


def test_every_sentence_about_a_server_or_its_flags_is_reworded():
    about = [
        key for key, words in ENGLISH.items() if re.search(r"server|--[a-z]|pip install", words)
    ]
    reworded = json.loads((ROOT / "static/src/locales/en/site.json").read_text("utf-8"))
    assert set(reworded) == {key for key in about if not NEVER_SAID.match(key)}


@pytest.mark.parametrize(
    ("is_chinese", "teach", "follow", "more", "help"),
    [(False, "Teach", "Follow link", "More", "Help"), (True, "教学", "跟随链接", "更多", "帮助")],
)
def test_what_needs_a_server_says_how_to_get_it(tab, is_chinese, teach, follow, more, help):
    def advice():
        words = tab.text(".notice")
        assert bool(re.search("[\u4e00-\u9fff]", words)) == is_chinese
        tab(".notice button").click()
        return re.search("“(mcts-lab .*)”", words)[1]

    def advice_at(fragment):
        tab.page.goto(f"{tab.server.url}/{fragment}")
        return advice()

    if is_chinese:
        tab.click("中文")
    assert tab.next().menu(more, re.compile(help))("dialog a").count() == 0
    tab.press("Escape").menu(teach, follow)
    assert advice() == "mcts-lab serve --host 0.0.0.0"
    drop(tab, '[Event "A short game"]\n\n1. e4 e5 *\n')
    assert advice() == "mcts-lab serve"
    assert "--model go=" in advice_at('#game=go&search={"selection":"puct","evaluator":"network"}')
    assert '--game "gymnasium:FrozenLake-v1"' in advice_at("#game=gymnasium:FrozenLake-v1")


def test_a_file_goes_from_the_site_to_a_server_and_back(tab, browser, tmp_path):
    def moved(source, target):
        target("input[type=file]").set_input_files(source.download("File", "Save workspace"))
        target.settle()
        assert (target.iteration, target.cards()) == (source.iteration, source.cards())
        assert source.next(4).cards() == target.next(4).cards()
        return target

    tab.choose("Game", "Connect Four").click("+100").click("Play it").click("+100")
    with ForkedServer(tmp_path / "lab.db") as server, open_context(browser) as context:
        on_server = moved(tab, Lab(context, server).visit())
        moved(on_server.choose("Game", "Pig").click("+100"), tab)
