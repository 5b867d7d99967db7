"""The settings form offers what the server's table of refusals allows, and explains the rest."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import layout_faults, serious_violations


def field(lab, label):
    return lab("dialog").get_by_label(label, exact=True)


def option(lab, name):
    return lab("option").filter(has_text=name)


def test_a_choice_that_another_rules_out_is_disabled_with_its_reason(lab):
    lab.start().all_settings()
    expect(option(lab, "One child")).to_be_enabled()
    expect(option(lab.choose("Formula", "PUCT"), "One child")).to_be_disabled()
    assert "“One child” is ruled out: PUCT ranks untried moves" in lab.text("dialog .expand")
    assert serious_violations(lab) == []


def test_the_games_traits_rule_out_choices_and_presets_in_either_language(lab):
    expect(option(lab.start("gridworld"), "Textbook UCT")).to_be_disabled()
    expect(field(lab.start("pig").all_settings(), "Solver")).to_be_disabled()
    assert "with chance no move does" in lab.text("dialog .simulate")
    lab.press("Escape").click("中文").click("设置")
    assert "有随机性时没有哪一步是必胜的" in lab.text("dialog .simulate")


@pytest.mark.needs_server
def test_the_page_knows_no_refusal_but_those_of_the_table(lab):
    rules = lab.server.get("/settings")
    when = {"has_two_players": False, "selection": "uct"}
    rules["refusals"] = [{"field": "reuse", "allowed": [False], "when": when, "reason": "Made up."}]
    lab.page.route("**/api/v1/settings", lambda route: route.fulfill(json=rules))
    lab.start("given_tree", params={"players": 1}).all_settings()
    assert lab(".ruled-out").all_text_contents() == ["Ruled out: Made up."]
    assert lab("dialog :disabled").count() == 1
    presets = lab.page.get_by_label("Preset", exact=True).locator("option:enabled")
    assert presets.all_text_contents() == ["AlphaZero", "Batched PUCT", "Gumbel", "RAVE"]
    assert lab.click("Apply").server.get(lab.path)["search"]["reuse"] is False


def test_noise_follows_the_p_of_a_formula_and_outlasts_its_retyping(lab):
    lab.start().all_settings().choose("Formula", "Your own")
    expect(field(lab, "Root noise")).to_be_disabled()
    field(lab.fill("Score", "Q + P"), "Root noise").check()
    expect(field(lab.fill("Score", "Q +"), "Root noise")).not_to_be_checked()
    lab.fill("Score", "Q + c * P / n").choose("Children to add", "One child").click("Apply")
    search = lab.server.get(lab.path)["search"]
    assert (search["expansion"], search["noise"]) == ("one", {"alpha": 0.3, "epsilon": 0.25})


@pytest.mark.parametrize("game", ["pig", "gridworld"])
def test_rave_can_be_chosen_with_chance_or_rewards(lab, game):
    lab.start(game).choose("Preset", "RAVE").click("+100").next()
    assert "AMAF" in lab(".rule-figures").first.text_content()
    assert layout_faults(lab) == []
    assert "RAVE also notes which moves" in lab.next(2).text(".narration")


def test_decisive_rollouts_can_be_chosen_in_nim(lab):
    lab.start("nim").all_settings().choose("Rollout policy", "Decisive").click("Apply").next(3)
    # Whoever can take the last chips does, so every rollout ends with a winning move.
    assert lab(".chips li").last.text_content().endswith(" wins")


def test_a_given_tree_averages_several_listed_results(lab):
    lab.start("given_tree", params={"results": [1, 0.25, 1]}).all_settings()
    lab.fill("Rollouts", "3").click("Apply").next(3)
    assert "3 rollouts' results are given, and their mean is 0.75" in lab.text(".narration")
    assert lab.text(".simulation .note") == "The given results, for Player 1: 1, 0.25, 1"


def test_a_given_tree_takes_a_chosen_result_only_at_the_start_of_a_batch(lab):
    lab.start("given_tree", params={"results": [1, 1, 1]}, search={"batch": 2})
    result = lab.page.get_by_label("The next rollout's result")
    expect(result).to_be_enabled()
    lab.choose("The next rollout's result", "Result: Player 2 wins").next(4)
    expect(result).to_be_disabled()
    lab.next(4)
    lab.choose("The next rollout's result", "Result: Player 2 wins").next()
    steps = [lab.server.get(f"{lab.path}/steps/{n}") for n in (1, 2, 3)]
    assert [step["simulation"]["returns"][0] for step in steps] == [0, 1, 0]


@pytest.mark.needs_server
def test_a_setting_that_the_page_has_no_words_for_is_drawn_from_its_declaration(lab):
    rules = lab.server.get("/settings")
    solver = next(each for each in rules["controls"] if each["name"] == "solver")
    declared = {"name": "daring", "title": "Daring", "description": "Made up.", "group": "expand"}
    rules["controls"].append({**solver, **declared, "shown_when": {"rave": True}})
    lab.page.route("**/api/v1/settings", lambda route: route.fulfill(json=rules))
    expect(field(lab.start().all_settings(), "Daring")).to_have_count(0)
    field(lab, "RAVE").check()
    expect(field(lab, "Daring")).to_have_attribute("type", "checkbox")
    assert "Made up." in lab.text("dialog .expand")
