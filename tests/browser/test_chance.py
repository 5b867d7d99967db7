"""Chance, rewards and given trees on the page."""

from playwright.sync_api import expect

from tests.browser.lab import drop

DISCOUNTED = {"discount": 0.9}


def test_an_outcome_is_drawn_and_its_reward_is_discounted_on_the_way_up(lab):
    lab.start("gridworld", 60, params=DISCOUNTED).press("1", ".")
    record = lab.server.get(f"{lab.path}/steps/60")
    draw = record["selection"]["choices"][1]
    outcome = next(each for each in draw["candidates"] if each["action"] == draw["chosen"])
    assert f"chance draws {outcome['label']}, which has a probability" in lab.text(".narration")
    assert lab(f"g.node.chance[data-node='{draw['node']}'] path.card").count() == 1
    assert f"{outcome['prior']:.0%} −0.04" in lab(".chip.on-edge").all_text_contents()
    lab.press("3")
    assert lab(".board .walk").get_attribute("points").count(",") > len(
        record["simulation"]["moves"]
    )
    before = lab.cards()
    leaf = record["backpropagation"]["updates"][0]
    expect(lab.press("4")(".worked-return").first).to_contain_text("= −0.04 + 0.9 × ")
    assert (
        lab(".worked-return").first.text_content().endswith(f"{abs(leaf['value']):.3f}".rstrip("0"))
    )
    earlier = lab.server.get(f"{lab.path}/tree", at=59)["nodes"][0]
    assert before[0] == ("n=59", f"{earlier['mean']:+.2f}".replace("-", "−"))


def test_the_map_is_edited_by_clicking_and_a_default_c_follows(lab):
    lab.start("gridworld").click("Edit the map").click("a1: Free").click("Start").click("c3: Free")
    lab.fill("Most moves", "10").click("Apply")
    summary = lab.server.get(lab.path)
    assert summary["params"]["map"] == ["#..+", ".#.-", "..S."]
    assert round(summary["search"]["c"] / 2**0.5, 9) == 1.36


def test_another_game_drops_a_setting_that_it_refuses(lab):
    lab.start("nim", search={"solver": True}).choose("Game", "Bandit").forgive("400")
    expect(lab(".notice")).to_contain_text("“Solver” does not come along")
    lab.click("+100")
    pulls = {c["label"]: c["visits"] for c in lab.server.get(f"{lab.path}/best-move")["children"]}
    expect(lab(".arms figcaption")).to_contain_text(f"{0.3 * pulls['A'] + 0.1 * pulls['B']:.1f}")
    expect(lab.click("Charts")("[data-measure=regret] .series")).to_have_count(1)


def test_side_by_side_starts_from_the_same_drawn_position(lab):
    lab.start("2048", params={"horizon": 5}).click("+10").click("Play it").click("+10")
    board = lab.server.get(lab.path)["position"]["board"]
    lab.menu("Teach", "Side by side")("dialog .primary").click()
    lab(".side-by-side").wait_for()
    twin = lab.server.get(f"/workspaces/{lab.settle().address['twin']}")
    assert twin["position"]["board"] == board


def test_a_large_map_is_dropped_and_shown_near_the_walker_or_whole(lab):
    rows = ["." * 40] * 29 + ["." * 30 + "S.+" + "." * 7]
    drop(lab.start(), "\ufeff" + " \r\n".join(rows) + "\r\n\r\n").click("+100")
    names = lab(".live-board .coordinates text").all_text_contents()
    assert names == ["ac", "ad", "ae", "af", "ag", "26", "27", "28", "29", "30"]
    assert lab(".live-board [data-cell=ae30] text").count() == 1
    assert lab.click("Whole map")(".live-board .coordinates text").first.text_content() == "a"


def test_rewards_are_pasted_and_shown_on_the_map(lab):
    lab.start("gridworld").click("Edit the map").click("Paste a map, or give rewards")
    lab.fill("Map", "S.+\n..-\n").fill("Rewards", "0 -2 10\n0 0 -5").click("Apply")
    assert lab(".live-board .picture text").all_text_contents() == ["−2", "+10", "−5"]
