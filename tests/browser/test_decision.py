"""The decision, playing, the overview, the slider for c, and the first minute."""

import re
from itertools import takewhile
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.lab import DESKTOP, PHONE, assert_cards_match, layout_faults, number, slide

WORDS = {
    "en-US": {
        "blocks": "a4 blocks the immediate threat: after any other move, Red wins with a4.",
        "play": "Play against it",
        "played": "The engine played",
        "skip": "Skip to the first real choice",
        "overview": ("View", "Overview"),
        "predict": ("Teach", "Predict mode"),
    },
    "zh-CN": {
        "blocks": "a4 堵住了眼前的威胁：换成任何其他走法，红方走 a4 就获胜。",
        "play": "和它对弈",
        "played": "引擎迭代",
        "skip": "跳到第一次真正的选择",
        "overview": ("视图", "全貌"),
        "predict": ("教学", "预测模式"),
    },
}


@pytest.fixture(params=[(DESKTOP, "en-US"), (PHONE, "zh-CN")], ids=["desktop", "phone-zh"])
def user(open_lab, request):
    size, locale = request.param
    return open_lab(size, locale=locale), WORDS[locale]


def test_a_run_ends_on_its_decision_and_the_slider_tries_c_before_keeping_it(user):
    lab, words = user
    lab.start("connect_four", 2000, moves=[0, 6, 0, 6, 0])
    assert lab.text("[data-decision] .narration") == words["blocks"]
    line = [node["id"] for node in lab.server.get(f"{lab.path}/decision")["best"]["line"]]
    assert lab("g.node.trodden").evaluate_all("all => all.map(g => +g.dataset.node)") == [0, *line]
    slider, before = lab("input[type=range][name=c]"), lab.server.get(lab.path)
    expect(slider).to_be_in_viewport()

    def send(event):
        return number(slide(lab, 3, event).settle().rows("[data-root-table]")[0][1])

    tried = lab.server.get(f"{lab.path}/tree", c=3, best_move=True)["best_move"]["children"][0]
    assert send("input") == tried["visits"]
    assert_cards_match(lab, c=3)
    assert lab.server.get(lab.path) == before
    assert send("blur") != tried["visits"]
    assert send("change") == tried["visits"]
    kept = lab.server.get(lab.path)
    assert (kept["search"]["c"], kept["iterations"]) == (3, 2000)
    assert (lab.next().iteration, lab("[data-decision]").count()) == (2001, 0)


def routes_asked(lab):
    """A list that gets the last part of each request's path from now on."""
    asked = []
    lab.page.on("request", lambda each: asked.append(urlsplit(each.url).path.split("/")[-1]))
    return asked


@pytest.mark.needs_server
def test_a_c_is_kept_only_once_its_trial_is_there_to_be_carried_over(lab):
    lab.start("connect_four", 2000)
    asked, trials = routes_asked(lab), []
    lab.page.route(re.compile(r"/tree\?.*\bc=3"), lambda route: trials.append(route))
    with lab.page.expect_request(re.compile("/tree")):
        slide(lab, 3, "input", "change")
    expect(lab(".exploration [role=status]")).to_be_visible()
    assert "reset" not in asked
    trials[0].continue_()
    lab.settle()
    searching = [each for each in asked if each in ("tree", "reset", "iterate")]
    assert searching == ["tree", "reset", "tree"]


@pytest.mark.needs_server
def test_after_the_engines_move_only_the_new_positions_tree_is_loaded(lab):
    lab.visit().click("Play against it")
    asked = routes_asked(lab)
    lab("button.target").first.click()
    assert "The engine played" in lab.settle().text("[data-decision] h2")
    since_the_move = takewhile(lambda route: route != "apply-move", reversed(asked))
    assert list(since_the_move).count("tree") == 1
    assert_cards_match(lab, ply=1)


def test_from_the_first_screen_the_engine_plays_and_says_why(user):
    lab, words = user
    expect(lab.visit()("button.target").last).to_be_in_viewport()
    lab.click(words["play"])("button.target").first.click()
    played = lab.settle().server.get(lab.path)["line"][1]["label"]
    assert words["played"] in lab.text("[data-decision] h2")
    assert played in lab.text("[data-decision] h2")
    expect(lab("[data-decision] .narration")).to_be_in_viewport()
    assert lab(".board-frame").bounding_box()["width"] > 340
    assert (lab(".live-board .last").count(), lab("[data-root-table], .reuse").count()) == (1, 0)
    assert layout_faults(lab) == []


def test_the_first_choice_is_two_clicks_away_and_the_future_shows_nothing(user):
    lab, words = user
    lab.visit().next()
    assert lab(".node.ahead").all_text_contents() == [""]
    assert lab(".rollout .move").count() == 0
    assert len(lab.click(words["skip"]).rows(".scores")) == 9
    assert lab.iteration > 10


def test_the_overview_fills_its_pane_and_leads_to_a_position(user):
    lab, words = user
    best = lab.server.get(f"{lab.start('connect_four', 5000).path}/best-move")["children"][0]
    lab.menu(*words["overview"])
    root, trunk = (lab(f".whole-tree [data-node='{id}']") for id in (0, best["id"]))
    widths = [float(each.get_attribute("stroke-width")) for each in (root, trunk)]
    assert (widths[1] / widths[0]) ** 2 == pytest.approx(best["visits"] / 5000, abs=0.005)
    pane, drawn = lab(".canvas").bounding_box(), lab(".whole-tree .world").bounding_box()
    assert min(drawn[side] / pane[side] for side in ("width", "height")) > 0.85
    assert layout_faults(lab) == []
    label = lab(".whole-tree text").nth(1)
    label.hover(force=True)
    expect(lab(".loupe .large-board")).to_be_visible()
    label.click(force=True)
    assert next(iter(lab.settle().cards())) == best["id"]


def test_autoplay_replays_the_overviews_growth_and_searches_no_further(lab):
    lab.start("nim", 40).pace(speed=10).menu("View", "Overview").press("Home").click("Autoplay")
    assert lab.iteration == lab.server.get(lab.path)["iterations"] == 40


def test_a_prediction_is_answered_on_a_card_or_on_the_board(user):
    lab, words = user
    lab.start(iterations=30)
    if lab.page.viewport_size["width"] == PHONE[0]:
        lab(".top-bar .menu summary").last.click()
        lab.click(words["predict"][1]).next()
    else:
        lab.menu(*words["predict"]).next()
    choice = lab.server.get(f"{lab.path}/steps/31")["selection"]["choices"][0]
    worst, *_, best = sorted(choice["candidates"], key=lambda each: each["score"])
    lab(f"g.node[data-node='{best['node']}'] .card").click(force=True)
    expect(lab(".verdict-box.right")).to_be_attached()
    lab.press("ArrowLeft").next()(f"button.target[data-action='{worst['action']}']").click()
    expect(lab(".verdict-box.wrong")).to_be_attached()
    assert (lab(".inspector").count(), lab.server.get(lab.path)["moves"]) == (0, [])


def test_scores_that_decide_show_the_digits_that_differ(lab):
    lab.start("bandit", 100_000).next()
    choice = lab.server.get(f"{lab.path}/steps/100001")["selection"]["choices"][0]
    best, second = sorted({each["score"] for each in choice["candidates"]}, reverse=True)[:2]
    assert f"{best:.3f}" == f"{second:.3f}"
    shown = sorted(number(row[-1]) for row in lab.rows(".scores"))
    assert shown[-1] > shown[-2]


def test_a_warning_covers_nothing_and_the_goal_shows_through_a_maps_values(lab):
    rows = ["S......+", *["........"] * 7]
    lab.start("gridworld", 500, params={"map": rows}, warnings=["Mind the gap."])
    warning = lab(".notice.doubt").bounding_box()
    assert warning["y"] + warning["height"] <= lab(".top-bar").bounding_box()["y"]
    expect(lab(".live-board .end")).to_have_text([re.compile(r"\+")])


def test_raves_sentence_names_both_means_and_a_long_formula_wraps_at_full_size(user):
    lab, _ = user
    formula = "Q + c * sqrt(ln(N) / n * min(0.25, Q * (1 - Q) + sqrt(2 * ln(N) / n)))"
    lab.start("connect_four", 500, search={"rave": {}, "formula": formula}).next()
    choice = lab.server.get(f"{lab.path}/steps/501")["selection"]["choices"][0]
    chosen = next(each for each in choice["candidates"] if each["action"] == choice["chosen"])
    for name in ("q", "mean", "amaf_mean"):
        assert f"{abs(chosen[name]):.2f}" in lab.text(".narration")
    assert lab("math.worked").evaluate("math => math.style.fontSize") == "1em"
    assert layout_faults(lab) == []
