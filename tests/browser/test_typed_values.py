"""What was typed is run as it was typed, and is never lost."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import drop

TREE = "mine\n  cheap 8/4\n  dear 30/2"
FORMULA = "Q + c / (1 + n)"
OWN = {"formula": FORMULA, "c": 0.7}


def own_part(lab):
    return {name: lab.stored["search"][name] for name in OWN}


def type_tree(lab):
    return (
        lab.start("given_tree").click("Edit the tree…").fill("Outline", TREE).fill("Players", "1")
    )


@pytest.mark.parametrize(
    ("formula", "typed", "c"),
    [("UCT", "sqrt(2)", 2**0.5), ("PUCT", "1.5", 1.5), ("UCT", None, 2**0.5)],
)
def test_a_trees_c_is_run_as_the_form_shows_it(lab, formula, typed, c):
    type_tree(lab).choose("Formula", formula)
    if typed:
        lab.fill("Exploration c", typed)
    stored = lab.click("Apply").stored
    assert (stored["search"]["c"], stored["values"]["scale"] > 1) == (c, True)


def test_a_c_that_was_not_typed_follows_the_games_values_and_the_page_says_so(lab):
    usual = lab.start("gridworld").stored["search"]["c"]
    c = lab.click("Settings").fill("Reward per step", "-1").click("Apply").stored["search"]["c"]
    assert c > usual
    assert f"the usual one for these values: {c:.3g}." in lab.text(".notice")
    lab.click("Settings").fill("Reward per step", "-2").fill("Exploration c", repr(c))
    assert lab.click("Apply").stored["search"]["c"] == c


def test_thousands_are_read_as_thousands_and_an_ambiguous_number_is_refused_until_mended(lab):
    lab.start().all_settings().fill("Rollouts", "1,000")("dialog").get_by_label("RAVE").check()
    lab.fill("RAVE k", "10,000").fill("Exploration c", "1,250").click("Apply")
    assert '"1,250" could mean 1250 or 1.25' in lab.text("dialog [role=alert]")
    lab.fill("Exploration c", "1,25")
    expect(lab("dialog [role=alert], dialog [aria-invalid]")).to_have_count(0)
    search = lab.click("Apply").stored["search"]
    assert (search["rollouts"], search["rave"]["k"], search["c"]) == (1000, 10_000, 1.25)


def test_a_formula_and_its_c_come_back_after_a_preset(lab):
    lab.start(search=OWN).choose("Preset", "AlphaZero").reload().choose("Preset", "Custom")
    assert own_part(lab) == OWN
    lab.choose("Preset", "RAVE").click("Settings").choose("Formula", "Your own").click("Apply")
    assert own_part(lab) == OWN


def test_own_settings_come_along_unscaled_with_a_notice_that_offers_the_usual_ones(lab):
    lab.start(search=OWN).choose("Game", "Pig")
    assert own_part(lab) == OWN
    assert "Exploration c: 0.7" in lab.text(".notice")
    drop(lab, "(;GM[1]SZ[9];B[ee])")
    assert (lab.stored["game"], own_part(lab)) == ("go", OWN)
    assert own_part(lab.click("Use the usual ones")) == {"formula": None, "c": 2**0.5}


def test_a_presets_c_is_in_proportion_to_the_new_games_values(lab):
    stored = lab.start("nim").choose("Preset", "AlphaZero").choose("Game", "Grid world").stored
    assert stored["search"]["c"] == 5 * stored["values"]["scale"] != 5
    assert lab(".notice").count() == 0


def test_every_setting_that_stays_behind_is_named(lab):
    search = {"solver": True, "value_range": "unit", "rollout_policy": "decisive"}
    warning = lab.start(search=search).choose("Game", "Grid world").text(".notice")
    assert all(name in warning for name in ("“Solver”", "“Value range”", "“Rollout policy”"))
    lab.forgive("400")


def test_the_deliberate_bug_stays_behind(lab):
    lab.visit("#lesson=3-viewpoint&step=3")
    assert lab.stored["search"]["bug"]
    assert lab.click("New game").stored["search"]["bug"] is None
    lab.back().click("Leave the lesson").click("New game")
    assert lab.stored["search"]["bug"] is None
    assert "Deliberate bug" in lab.text(".notice")


def test_on_the_trap_no_refusal_asks_for_what_the_form_cannot_change(lab):
    lab.start("trap").all_settings().choose("Formula", "Your own")
    assert "can only be sampled" in lab.text("[data-field='search.first_play'] .ruled-out")
    lab.fill("Outcomes: k", "3").fill("Noise of a jump", "0").click("Apply")
    assert lab.stored["search"]["outcome_widening"] is None
    assert "“Widening of outcomes”" in lab.text(".notice")
    lab.forgive("400")


def test_the_preset_that_needs_a_network_is_disabled_without_one(lab):
    option = lab.start("nim")(".top-bar option[value=katago_network]")
    expect(option).to_be_disabled()
    lab.choose("Game", "Connect Four")
    expect(option).to_be_enabled()


def test_a_dropped_record_closes_another_games_settings(lab):
    drop(lab.start("gridworld").click("Settings"), "(;GM[1]SZ[9];B[ee])")
    assert (lab.stored["game"], lab("dialog").count()) == ("go", 0)


def test_a_typed_tree_outlasts_esc_a_reload_an_example_and_another_game(lab):
    outline = type_tree(lab)("textarea.outline")
    lab.press("Escape").reload().click("Edit the tree…")
    expect(lab(".unapplied")).to_be_visible()
    lab.click("Priors and values").click("All wins for MAX").click("Your own tree")
    expect(outline).to_have_value(TREE)
    typed = lab.click("Apply").stored["params"]
    assert (typed["outline"], typed["players"]) == (TREE, 1)
    lab.choose("Game", "Nim").menu("File", "Recent workspaces")
    assert lab.text(".recent li a") == "A given treemine, cheap 8/4, dear 30/2"
    assert lab.press("Escape").choose("Game", "A given tree").stored["params"] == typed


def test_edits_that_are_not_applied_can_be_discarded(lab):
    lab.start().click("Settings").fill("Exploration c", "9").press("Escape").click("Settings")
    lab.click("Discard them").click("Apply")
    assert lab.stored["revision"] == 0


def test_applying_twice_at_once_replaces_the_search_once(lab):
    lab.start(iterations=20).click("Settings").fill("Seed", "7")
    lab("dialog form").evaluate("form => { form.requestSubmit(); form.requestSubmit(); }")
    assert lab.settle().click("Undo").stored["iterations"] == 20


@pytest.mark.parametrize("way", ["+10", "Worksheet", "Next"])
def test_a_result_that_is_chosen_by_hand_holds_for_the_next_iteration_alone(lab, way):
    params = {"outline": "root\n  a\n  b", "players": 1, "results": [2] * 20, "bounds": [0, 9]}
    path = lab.start("given_tree", params=params).path
    lab(".given-controls input").fill("7")
    {"+10": lambda: lab.click("+10"), "Next": lab.next}.get(way, lambda: lab.menu("Teach", way))()
    if way == "Worksheet":
        lab.click("Close")
    expect(lab(".given-controls input")).to_have_value("")
    lab.click("+10")
    results = [lab.server.get(f"{path}/steps/{k}")["simulation"]["returns"] for k in (1, 2)]
    assert (results, lab.iteration) == ([[7], [2]], 20 if way == "+10" else 11)


def test_a_result_that_cannot_be_read_stops_the_step(lab):
    lab.start("given_tree", params={"outline": "root\n  a\n  b", "players": 1})
    lab(".given-controls input").fill("seven")
    assert lab.next().stored["iterations"] == 0
    assert "not a number" in lab.text(".notice.error")
