"""The page's words: terms that explain themselves, and what a beginner is shown first."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import PHONE


def test_a_term_opens_its_meaning_by_click_and_by_key_and_nothing_else_happens(lab):
    lab.start(iterations=20).next()
    lab("math [data-term=N]").click()
    expect(lab(".meaning")).to_contain_text("visits of the parent")
    lab("th [data-term=n]").focus()
    expect(lab.press(" ")(".meaning")).to_contain_text("visits of one child")
    expect(lab.press("Escape")(".meaning")).to_be_hidden()
    assert (lab.address["iteration"], lab.address["phase"]) == ("21", "select")


def test_a_term_in_a_dialog_leaves_the_dialog_open(lab):
    lab.start().click("Settings")("dialog [data-term=visits]").first.click()
    expect(lab("dialog .meaning")).to_be_visible()
    expect(lab.press("Escape")("dialog")).to_be_visible()


def test_a_tap_explains_a_term_in_chinese_within_a_phones_screen(open_lab):
    lab = open_lab(PHONE, locale="zh-CN", has_touch=True).start(iterations=20)
    lab("th [data-term=mean]").first.tap()
    expect(lab(".meaning")).to_contain_text("平均")
    box = lab(".meaning").bounding_box()
    assert 0 <= box["x"] <= box["x"] + box["width"] <= PHONE[0]


def test_the_glossary_lists_the_terms(lab):
    terms = lab.start().menu("More", "Glossary")("dialog dt").all_text_contents()
    assert {"Q", "N", "n", "c", "prior", "rollout", "visits", "mean"} <= set(terms)


@pytest.mark.parametrize(
    "search", [{}, {"expansion": "all"}, {"expansion": "all_after_visit"}, {"selection": "puct"}]
)
def test_the_first_real_choice_depends_on_both_terms_and_explains_them(lab, search):
    lab.start(search=search).next().click("Skip to the first real choice")
    record = lab.server.get(f"{lab.path}/steps/{lab.iteration}")
    candidates = record["selection"]["choices"][0]["candidates"]
    first, second, *_ = sorted((each["score"] for each in candidates), reverse=True)
    assert first > second
    assert all(len({each[term] for each in candidates}) > 1 for term in ("exploit", "explore"))
    assert "n its visits" in lab.text(".formula .note")


def test_a_decision_leads_to_its_own_iteration(lab):
    lab.start(iterations=800)(".counter input").fill("777")
    lab.press("Enter").click("Watch iteration 777")
    assert (lab.address["iteration"], lab.address["phase"]) == ("777", "select")


@pytest.mark.parametrize(("game", "words"), [("gomoku", "of visits"), ("go", "win rate")])
def test_the_board_says_what_its_percentages_are(lab, game, words):
    assert lab.start(game, 200).text(".caption .key") == f"% {words}"


def test_a_network_is_not_said_to_play_random_games(lab):
    assert "random" not in lab.start(search={"selection": "puct", "evaluator": "network"}).text(
        ".hint"
    )


def test_the_lessons_are_grouped_by_course(lab):
    courses = lab.start().unfold("Lessons")(".menu-items h3").all_text_contents()
    assert courses == ["First class: start here", "Games", "Planning", "AlphaZero"]
