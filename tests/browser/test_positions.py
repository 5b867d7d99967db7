"""Typed and placed positions, warnings and refusals on the page."""

from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from tests.browser.lab import drop, serious_violations
from tests.servers import ROOT, ForkedServer
from tests.traces.searches import as_text


def test_a_text_is_previewed_before_it_is_applied(lab):
    before = lab.start("connect_four").menu("File", "Set up a position…").path
    expect(lab.fill("Position", "4 4 z")(".verdict")).to_contain_text('"z", cannot be played')
    expect(lab.fill("Position", "4 4")(".verdict")).to_contain_text("counting from 0")
    assert serious_violations(lab) == []
    lab.choose("What numbers count from", "Count from: 1")
    expect(lab(".verdict")).to_have_text("Red to move after d1 d2")
    assert lab.path == before
    assert lab.server.get(lab.click("Apply").path)["moves"] == [3, 3]


def place(lab, *cells):
    """On a board of five by five."""
    board = lab("dialog .large-board .ground").bounding_box()
    for row, column in cells:
        across, down = ((each + 0.5) * board["width"] / 5 for each in (column, row))
        lab.page.mouse.click(board["x"] + across, board["y"] + down)


def test_pieces_are_placed_by_clicking_and_the_position_outlasts_a_comparison(lab):
    lab.start("go", params={"size": 5}).menu("File", "Set up a position…")
    place(lab, (0, 1), (1, 0), (4, 4))
    lab.click("Place White")
    place(lab, (0, 0))
    expect(lab(".verdict")).to_contain_text("a5 have no liberty")
    place(lab, (0, 0), (2, 3))
    lab.choose("Side to move", "White to move").click("Apply").click("+10")
    setup = ".X.../X..../...O./...../....X O to move"
    assert lab.server.get(lab.path)["setup"] == setup
    lab.menu("Teach", "Side by side").click("Compare", "dialog")
    assert lab.server.get(f"/workspaces/{lab.address['twin']}")["setup"] == setup


# Clicks the board's first cell just as the next reply comes in, before the page can paint again.
CLICK_AS_A_REPLY_ARRIVES = """() => {
  const ask = fetch;
  window.fetch = async (...request) => {
    window.fetch = ask;
    const text = await (await ask(...request)).text();
    const ground = document.querySelector("dialog .large-board .ground");
    const { x, y, width } = ground.getBoundingClientRect();
    const [clientX, clientY] = [x + width / 10, y + width / 10];
    ground.dispatchEvent(new MouseEvent("click", { clientX, clientY, bubbles: true }));
    return { ok: true, text: async () => text };
  };
}"""


@pytest.mark.needs_server
def test_a_reply_about_an_earlier_board_takes_no_piece_away(lab):
    lab.start("go", params={"size": 5}).menu("File", "Set up a position…").click("Place White")
    lab.fill("Position", ".X... X.... ..... ..... ..... O to move")
    expect(lab(".verdict")).to_contain_text("White to move")
    lab.page.evaluate(CLICK_AS_A_REPLY_ARRIVES)
    place(lab, (4, 4))
    expect(lab(".verdict")).to_contain_text("a5 have no liberty")
    place(lab, (2, 2))
    assert lab("dialog textarea").input_value() == "OX...\nX....\n..O..\n.....\n....O\nO to move"


def test_refusals_and_warnings_are_in_chinese(open_lab):
    lab = open_lab(locale="zh-CN").start().menu("文件", "摆局面…")
    for text, chinese in [
        ("XXX XO. ...", "这个局面不可能出现：X有 4 子，O有 1 子，但双方轮流落子，且X先走。"),
        ("b2 Black", '第 2 步 "Black" 不能走：合法的走法有 a1、b1、c1、a2、c2、a3、b3、c3。'),
    ]:
        expect(lab.fill("局面", text)(".verdict")).to_have_text(chinese)
    lab.press("Escape").click("设置").fill("探索系数 c", "-1").click("应用")
    expect(lab("dialog [role=alert]")).to_have_text("“探索系数 c” 应不小于 0，而不是 -1。")
    lab.forgive("400")
    drop(lab.press("Escape"), "(;SZ[9];B[ee])")
    expect(lab(".notice")).to_have_text("棋谱没有给出贴目，按 0 处理。")


def test_control_characters_in_a_label_break_no_picture(lab):
    line = {"path": ["\x1b[1m\x00\x08a"], "returns": [1, -1]}
    drop(lab.visit(), as_text([{"format": "mcts-trace", "version": 1}, line]))
    assert ElementTree.parse(lab.download("Export", "SVG")).getroot().tag.endswith("svg")
    assert lab.download("Export", "PNG").read_bytes().startswith(b"\x89PNG")


@pytest.mark.needs_server
def test_after_its_rules_changed_a_workspace_says_so_and_the_page_works(open_lab, tmp_path):
    source = (ROOT / "examples" / "dots_and_boxes.py").read_text()
    (game := tmp_path / "mine.py").write_text(source)
    with ForkedServer(tmp_path / "lab.db", "--game", game) as server:
        path = server.create("mine", 20)
    game.write_text(source.replace("lead = sum(", "lead = -sum("))
    with ForkedServer(tmp_path / "lab.db", "--game", game) as server:
        lab = open_lab(on=server).visit("#w=" + path.split("/")[-1])
        expect(lab(".notice.error")).to_contain_text("The rules of")
        assert lab.click("+10").iteration == 10
        lab.forgive("409")
        lab.page.close()


def test_one_of_a_files_several_games_is_picked_from_a_list(lab):
    drop(lab.visit(), "(;SZ[9]KM[7]PB[<b>A</b>];B[aa])(;SZ[9]KM[7];B[ee];W[cc])")
    assert lab(".file-games button").all_inner_texts() == ["1. <b>A</b>", "2. Untitled game"]
    assert lab.server.get(lab.click("2. Untitled game").path)["moves"] == [40, 20]
    lab.menu("File", "Choose one of the file's games…").click("1. <b>A</b>")
    assert lab.server.get(lab.path)["moves"] == [0]
