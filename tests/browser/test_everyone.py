"""Keyboard, screen readers, themes, languages and screen sizes."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.lab import PHONE, layout_faults, number, serious_violations


def test_the_keyboard_alone_searches_inspects_and_plays(lab):
    assert (
        lab.start().press("r", "Shift+ArrowRight", "Shift+ArrowRight", "Shift+ArrowLeft").iteration
        == 101
    )
    assert lab.press("3", ",").address["phase"] == "simulate"
    lab.press("End")(".tree").focus()
    best = lab.server.get(f"{lab.path}/best-move")["children"][0]
    assert lab.press("Enter", "ArrowDown").text(".inspector h2") == f"Node {best['id']}"
    assert lab.press("Escape")(".inspector").count() == 0
    lab.button("Play a1").focus()
    assert lab.press("ArrowRight", "ArrowDown", "Enter").server.get(lab.path)["moves"] == [4]
    assert len(lab.press("r", "b", "r", "b", "u").server.get(lab.path)["moves"]) == 2
    expect(lab.press("?")("dialog")).to_contain_text("Autoplay or pause")


def test_narration_is_live_and_the_tree_has_a_table(lab):
    lab.start(iterations=20).next(4)
    assert lab.text(".announcer[aria-live=polite]") == lab.text(".narration")
    visits = sorted(number(n) for n, _ in lab.cards().values())
    assert sorted(number(row[3]) for row in lab.menu("View", "Table").rows(".tree-table")) == visits


@pytest.mark.parametrize(("motion", "duration"), [("reduce", "0s"), ("no-preference", "0.3s")])
def test_nodes_glide_unless_motion_is_reduced(open_lab, motion, duration):
    expect(open_lab(reduced_motion=motion).start()("g.node")).to_have_css(
        "transition-duration", duration
    )


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious(open_lab, theme):
    search = {"selection": "puct", "batch": 4, "final_move": "sample", "solver": True}
    lab = open_lab(color_scheme=theme).visit()
    assert lab("html").get_attribute("data-theme") == theme
    found = serious_violations(lab)
    lab.start("connect_four", 300, search=search, moves=[3])("g.node .card").first.click()
    for _ in range(4):
        found += serious_violations(lab.next())
    for tab, view in (("Charts", "Overview"), ("Why not?", "Table"), ("Truth", "Tree")):
        found += serious_violations(lab.click(tab).menu("View", view).unfold("Run"))
    found += serious_violations(lab.all_settings())
    found += serious_violations(lab.press("Escape").menu("Export", "Slides (HTML)…"))
    found += serious_violations(lab.press("Escape", "?"))
    assert found == []


def test_the_page_speaks_chinese_and_remembers_it(open_lab):
    lab = open_lab().start("othello", 50).click("中文").menu("更多", "深色主题")
    assert lab.address["iteration"] == "50"
    lab.page.reload()
    assert (
        lab.settle()("html").get_attribute("lang"),
        lab("html").get_attribute("data-theme"),
    ) == ("zh-CN", "dark")
    for _ in range(4):
        english = set(re.findall(r"[A-Za-z]{4,}", lab.next()("body").inner_text()))
        assert english <= {"MCTS", "AlphaZero", "Gumbel", "KataGo", "PUCT", "RAVE", "English"}
    assert open_lab(locale="zh-CN").visit().text("button.next").startswith("下一步")


def test_a_phone_can_step_and_play_by_touch(open_lab):
    lab = open_lab(PHONE, has_touch=True, is_mobile=True).start(iterations=20)
    expect(lab("button.next")).to_be_in_viewport()
    lab("button.next").tap()
    assert lab.settle().iteration == 21
    expect(lab(".scores tbody tr").last).to_be_in_viewport(ratio=1)
    assert (
        lab(".scores").bounding_box()["y"] + lab(".scores").bounding_box()["height"]
        < lab(".transport").bounding_box()["y"]
    )
    lab("g.node .card").first.tap()
    expect(lab(".inspector")).to_be_in_viewport()
    lab.button("Back to game").tap()
    lab.button("Play b2").tap()
    assert lab.settle().server.get(lab.path)["moves"] == [4]


def test_the_layout_holds_in_a_wide_font(lab):
    lab.page.add_init_script(
        "addEventListener('DOMContentLoaded', () => "
        "document.body.style.setProperty('font-family', 'DejaVu Sans, Verdana'))"
    )
    for game in ("connect_four", "gomoku"):
        lab.start(game, 20_000)
        assert [layout_faults(lab.next()) for _ in range(4)] == [[]] * 4


def test_the_layout_check_can_fail(lab):
    lab.start(iterations=30).page.evaluate(
        "document.querySelector('.node .mean').textContent = 'x'.repeat(40)"
    )
    assert any("spills" in fault for fault in layout_faults(lab))
