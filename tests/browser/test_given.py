"""Typing an exercise's tree into the page, and stepping through it."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.lab import PHONE, drop, layout_faults, number, serious_violations
from tests.given.exercises import EXERCISES
from tests.released.test_readings import STORED
from tests.support import IS_THOROUGH

FOR_MAX = {"outline": "MAX 6/10\n a 5/6\n  a1 3/3\n  a2 1/2\n b 1/4", "viewpoint": "first_player"}


def test_a_typed_tree_shows_its_scores_takes_a_result_and_prints(lab):
    lab.start("given_tree").click("Edit the tree…").fill("Outline", "r 3/5\n  a 1/3\n b 1/2")
    lab.fill("Exploration c", "1").click("Apply").forgive("400")
    expect(lab("dialog .warning")).to_contain_text("line 3 is indented")
    lab.fill("Outline", "r 3/5\n  a 1/3\n  b 1/2").click("Apply")
    # 1/3 + sqrt(ln 5 / 3), and 1/2 + sqrt(ln 5 / 2)
    assert lab(".chip.score").all_text_contents() == ["1.066", "1.397"]
    lab.choose("The next rollout's result", "Result: Player 2 wins").next(4)
    assert [lab.cards()[node][0] for node in range(3)] == ["4/6", "1/3", "1/3"]
    lab.menu("Teach", "Worksheet")
    expect(lab(".worksheet")).to_contain_text("Its rollout's result is given: 0 for Player 1")


def test_a_stored_outline_keeps_its_reading_until_a_printed_tree_is_pasted(lab):
    drop(lab.start(), json.dumps(STORED["colons"]["file"]))
    stored = lab.path
    lab.click("Edit the tree…")
    expect(lab(".remarks")).to_contain_text("Line 1 has figures in its name")
    assert lab.fill("Exploration c", "1").click("Apply").path == stored
    printed = "[M:None W/V:3/5 U:[]]\n| [M:a W/V:1/3 U:[]]\n| [M:b W/V:1/2 U:[]]"
    lab.click("Edit the tree…").fill("Outline", printed).click("Apply")
    assert lab(".chip.score").all_text_contents() == ["1.066", "1.397"]


def type_in(lab, outline, params, search):
    lab.start("given_tree").click("Edit the tree…").fill("Outline", outline)
    lab.fill("Players", str(params.get("players", 2)))
    lab.fill("Discount γ", str(params.get("discount", 1)))
    lab.fill("Rollouts' results", ", ".join(map(str, params.get("results", []))))
    lab("dialog .more summary").click()
    for label, name in {
        "Scale": "scale",
        "Formula": "selection",
        "Children to add": "expansion",
        "Backup": "backup",
    }.items():
        if value := {**params, **search}.get(name):
            lab("dialog").get_by_label(label, exact=True).select_option(value)
    if "formula" in search:
        lab("dialog").get_by_label("Formula", exact=True).select_option("formula")
        lab(".formula-editor input").fill(search["formula"])
    if "c" in search:
        lab.fill("Exploration c", str(search["c"]))
    expect(lab(".outline-picture [data-line]")).to_have_count(len(outline.splitlines()))
    # A reading from before the last field was set may still be on screen.
    expect(lab(".remarks .doubt, .remarks .mistake")).to_have_count(0)
    lab.click("Apply")


@pytest.mark.parametrize("name", list(EXERCISES)[: None if IS_THOROUGH else 3])
def test_a_published_exercise_is_typed_in_and_shows_its_sources_figures(lab, name):
    outline, params, search, steps = EXERCISES[name]
    type_in(lab, outline, params, search)
    for step in steps:
        for draw, outcome in enumerate(step.get("told", {}).get("outcome", []), 1):
            lab.choose(f"Outcome {draw}", f"Outcome {draw}: {outcome}")
        lab.next()
        if "scores" in step:
            scores = {row[0]: row[-1] for row in lab.rows(".scores")}
            for label, printed in step["scores"].items():
                assert number(scores[label]) == pytest.approx(float(printed), abs=0.0051)
        cards = lab.next(3).cards()
        nodes = lab.server.get(f"{lab.path}/tree")["nodes"]
        shown = {node["label"] or outline.split()[0]: cards.get(node["id"]) for node in nodes}
        for label, printed in step.get("values", {}).items():
            assert number(shown[label][1]) == pytest.approx(float(printed), abs=0.0051)


def test_a_mistake_is_marked_at_its_line_as_it_is_typed_and_the_last_picture_stays(lab):
    lab.start("given_tree").click("Edit the tree…")
    expect(lab(".outline-picture [data-line]")).to_have_count(10)
    lab.fill("Outline", "r\n\n  <b>a</b> P=0,5")
    expect(lab(".lined i.mistake")).to_have_attribute("data-line", "3")
    assert lab.text(".remarks").startswith("Line 3 cannot be read from P=0,5 on")
    assert lab(".outline-picture.stale [data-line]").count() == 10
    assert serious_violations(lab) == []
    lab.fill("Outline", "r 1/9\n  <b>a 1/2")
    expect(lab(".lined i.doubt")).to_have_attribute("data-line", "1")
    assert "<b>a" in lab.text(".outline-picture [data-line='2']")


@pytest.mark.parametrize(
    ("example", "third"),
    [
        ("All wins for MAX", "Simulate"),
        ("Priors and values", "Evaluate"),
        ("Chance and rewards", "Evaluate"),
    ],
)
def test_each_example_runs_without_a_warning_also_on_a_phone(open_lab, example, third):
    lab = open_lab(PHONE).start("given_tree").click("Edit the tree…").click(example).click("Apply")
    assert lab(".notice").count() == 0
    assert third in lab.next(8).text(".phases .simulate")
    assert layout_faults(lab) == []


def test_cards_sentences_and_tables_all_count_for_the_exercises_player(lab):
    lab.start("given_tree", params={**FOR_MAX, "results": [1]}, search={"c": 0}).next()
    assert "Q is for Player 2" in lab.click(re.compile("a2"), ".levels").text(".formula")
    lab.next(3)
    assert [lab.cards()[node][0] for node in range(4)] == ["7/11", "6/7", "3/3", "2/3"]
    assert lab.text(".narration").startswith("MAX gains a visit and 1.00: the result for Player 1")
    assert {row[1] for row in lab.rows(".updates")} == {"1.00for Player 1"}
    lab.choose("Whose values the tree shows", "Values for: Player 2")
    assert lab.text(".narration").startswith("MAX gains a visit and 0.00: the result for Player 2")
    assert lab.rows(".updates")[-1][3].split() == ["4", "→", "4"]
    assert [row[-1] for row in lab.rows(".root-table")] == ["0.14", "0.75"]


def test_reset_and_side_by_side_keep_a_chosen_result(lab):
    lab.start("given_tree").choose("The next rollout's result", "Result: a draw").next(4)
    lab.choose("The next rollout's result", "Result: listed or random").menu("Run", "Reset")
    assert lab.next(4).cards()[0][0] == "37.5/101"
    lab.menu("Teach", "Side by side")("dialog .primary").click()
    expect(lab("g[data-node='0'] .visits")).to_have_text(["37.5/101"] * 2)


def test_a_dropped_outline_opens_or_goes_into_the_open_editor(lab):
    drop(lab.start(), "top V=0\n  a P=1 V=-0.5\n")
    assert "two players, with values from -1 to 1" in lab.text(".notice")
    drop(lab.click("Edit the tree…"), "r 1/2\r\n  a 1/2", onto=".outline-editor")
    expect(lab("textarea.outline")).to_have_value("r 1/2\n  a 1/2")


def test_a_search_with_chance_continues_as_a_given_tree_and_says_what_it_left_out(lab):
    cards = lab.start("gridworld", 3, search={"rave": {}}).cards()
    continued = lab.menu("File", "Continue as a given tree").cards()
    assert "The setting rave is left out" in lab.text(".notice")
    assert sorted(continued.values()) == sorted(cards.values())
