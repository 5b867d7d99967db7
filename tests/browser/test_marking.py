"""An error names a control by its label, in the page's language, and marks that control."""

import re
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from tests.browser.lab import serious_violations

RAW_NAME = re.compile(r"search\.|params\.|[a-z]_[a-z]")
PUCT = {"selection": "puct", "noise": {}, "rave": {}, "batch": 2, "final_move": "sample"}
# For each workspace: a control's label in English and in Chinese, and a value that it refuses.
BAD_VALUES = {
    "puct": (
        {"game": "nim", "search": PUCT},
        [
            ("Exploration c", "探索系数 c", "-1"),
            ("Noise alpha", "噪声 alpha", "0"),
            ("Noise epsilon", "噪声 epsilon", "2"),
            ("First play", "首次访问价值", "x"),
            ("RAVE k", "RAVE 的 k", "-5"),
            ("Batch", "批大小", "2.5"),
            ("Virtual loss", "虚拟损失", "5000"),
            ("Rollouts", "模拟次数", ""),
            ("Temperature", "温度", "-1"),
            ("Seed", "随机种子", "99999999999999999"),
            ("Most per move", "每步最多取", "0"),
        ],
    ),
    "formula": (
        {"game": "sum", "search": {"formula": "Q"}},
        [("Score", "得分", "Q + x"), ("Numbers to add", "可加的数", "1, x")],
    ),
    "widening": (
        {"game": "trap"},
        [
            ("Moves: α", "走法：α", "2"),
            ("Outcomes: α", "结果：α", "2"),
            ("Outcomes: k", "结果：k", "0"),
        ],
    ),
    "map": (
        {"game": "gridworld", "params": {"map": ["S.", ".+"], "rewards": [[0, 0], [0, 1]]}},
        [("Map", "地图", "S.\nS+"), ("Rewards", "各格奖励", "1 2"), ("Slip", "打滑概率", "3")],
    ),
}


def control(lab, label):
    return lab.page.get_by_label(label, exact=True).and_(lab("input, textarea"))


def expect_marked(lab, label, words):
    """Just this control is marked, and what is tied to it has these words and no raw name."""
    expect(control(lab, label)).to_have_accessible_description(re.compile(re.escape(words)))
    expect(control(lab, label)).to_have_attribute("aria-invalid", "true")
    expect(lab("[aria-invalid=true]")).to_have_count(1)
    expect(control(lab, label)).not_to_have_accessible_description(RAW_NAME)


@pytest.mark.parametrize("is_chinese", [False, True], ids=["en", "zh"])
@pytest.mark.parametrize("case", BAD_VALUES)
def test_settings_names_marks_and_goes_to_the_control_that_is_refused(lab, case, is_chinese):
    workspace, values = BAD_VALUES[case]
    lab.start(**workspace)
    if is_chinese:
        lab.click("中文")
    lab.click("设置" if is_chinese else "Settings")("dialog .more summary").click()
    for english, chinese, typed in values:
        label = chinese if is_chinese else english
        before = control(lab, label).input_value()
        control(lab, label).fill(typed)
        lab.click("应用" if is_chinese else "Apply")
        expect_marked(lab, label, f"“{label}”")
        expect(control(lab, label)).to_be_focused()
        if is_chinese:
            expect(lab("dialog [role=alert]")).not_to_contain_text(re.compile("should|is not"))
        control(lab, label).fill(before)
    lab.forgive("400")


def test_a_refused_control_is_brought_out_from_where_it_was_hidden(lab):
    lab.start(search={"batch": 2}).all_settings().fill("Virtual loss", "-1").fill("Batch", "1")
    lab("dialog .more summary").click()
    lab.click("Apply")
    expect_marked(lab, "Virtual loss", "“Virtual loss” should be greater than or equal to 0")
    expect(control(lab, "Virtual loss")).to_be_visible()
    assert serious_violations(lab) == []
    lab.forgive("400")


def test_the_tree_editor_marks_the_parameter_or_the_outline_as_it_is_typed(lab):
    lab.start("given_tree").click("Settings").fill("Rollouts' results", "7")
    expect_marked(lab, "Rollouts' results", "“Rollouts' results”: 7 is not from 0, a loss, to 1")
    lab.fill("Rollouts' results", "1").fill("Outline", "root 1/2\nother 1/2")
    expect_marked(lab, "Outline", "Line ")


def test_side_by_side_marks_its_own_form(lab):
    lab.start().menu("Teach", "Side by side").fill("Exploration c", "-2").click("Compare", "dialog")
    expect_marked(lab, "Exploration c", "“Exploration c” should be greater than or equal to 0")
    lab.forgive("400")


def test_a_position_that_cannot_be_read_is_marked(lab):
    lab.start().click("Settings").click("Set up a position…").fill("Position", "b2 b2")
    expect_marked(lab, "Position", "b2")


def test_a_count_that_cannot_be_run_is_marked(lab):
    expect_marked(
        lab.start().run("many").unfold("Run"), "Iterations to run", '"many" is not a number'
    )


def test_a_given_trees_result_that_is_no_number_is_marked(lab):
    lab.start("given_tree", params={"players": 1}).fill("The next rollout's result", "x")
    expect_marked(lab, "The next rollout's result", '"x" is not a number')


def test_a_link_with_a_bad_setting_names_its_control(lab):
    lab.visit("#game=nim&search=" + quote('{"widening":{"alpha":2}}'))
    expect(lab(".notice.error")).to_contain_text("“Moves: α” should be less than or equal to 1")
    expect(lab.click("中文")(".notice.error")).to_contain_text("“走法：α” 应不大于 1")
    lab.forgive("400")
