"""Gumbel search on the page: its rounds, its arithmetic and its budget."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import PHONE, layout_faults, number, serious_violations

SEARCH = {"evaluator": "network", "gumbel": {"budget": 16, "considered": 4}}


def test_the_preset_runs_to_its_budget_and_its_survivor_can_be_played(lab):
    lab.start("connect_four").choose("Preset", "Gumbel").click("+100")
    assert lab.iteration == 33
    assert "whole budget" in lab.text(".notice")
    assert "survives the sequential halving" in lab.text("[data-decision]")
    expect(lab("button.next")).to_be_disabled()
    expect(lab("input[name=c]")).to_have_count(0)
    best = lab.server.get(f"{lab.path}/best-move")["action"]
    assert lab.server.get(lab.click("Play it").path)["moves"] == [best]
    expect(lab("button.next")).to_be_enabled()


def test_the_rounds_show_who_drops_out_and_the_improved_policy(lab):
    best = lab.server.get(f"{lab.start('connect_four', 17, search=SEARCH).path}/best-move")
    lab.click("Rounds")
    assert lab("[data-round] h3").all_text_contents() == [
        "The draw: 4 of 7 moves get in",
        "Round 1: 4 moves, 2 visits each",
        "Round 2: 2 moves, 4 visits each",
    ]
    for place, played in enumerate(best["halving"]["rounds"], 1):
        rows = lab.rows(f"[data-round]:nth-of-type({place})")
        for (name, _, noise, _, sigma, score), move in zip(rows, played["moves"], strict=True):
            assert name.endswith("out") == (move["fate"] == "drops_out")
            expected = [move["noise"], move["sigma"], move["score"]]
            assert [*map(number, (noise, sigma, score))] == pytest.approx(expected, abs=0.0051)
    assert f"{best['children'][0]['label']} survives" in lab("[data-round]").last.text_content()
    shares = [number(row[2]) / 100 for row in lab.rows("[data-improved-policy]")]
    assert shares == pytest.approx(sorted(best["improved_policy"], reverse=True), abs=0.01)
    assert serious_violations(lab) == []


def test_each_level_shows_its_own_formula_and_only_the_moves_whose_turn_it_is_compete(lab):
    lab.start("connect_four", 10, search=SEARCH).next()
    at_root, below, *_ = lab.server.get(f"{lab.path}/steps/11")["selection"]["choices"]
    assert lab.text("math.symbolic") == "σ+g+ln(P)"
    waiting = [each for each in at_root["candidates"] if not each.get("is_passed_over")]
    assert lab(".scores .passed-over").count() == 7 - len(waiting) > 0
    lab(".levels button").nth(1).click()
    assert lab.settle().text("math.symbolic") == "π′−nN"
    assert "lags furthest" in lab.text(".narration")
    chosen = next(each for each in below["candidates"] if each["action"] == below["chosen"])
    share, visits, total, score = map(number, lab("math.worked mn").all_text_contents())
    assert share - visits / total == pytest.approx(score, abs=0.0011)
    assert score == pytest.approx(chosen["score"], abs=0.00051)
    assert layout_faults(lab) == []


def test_in_chinese_on_a_phone_the_reason_and_the_rounds_are_translated_and_fit(open_lab):
    lab = open_lab(PHONE, locale="zh-CN").start("connect_four", 17, search=SEARCH)
    assert "逐次减半" in lab.text("[data-decision]")
    assert "被淘汰" in lab.click("淘汰赛").text(".rounds")
    assert lab.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
