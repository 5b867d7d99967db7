"""Each variant's own display."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import layout_faults, number, serious_violations


@pytest.mark.parametrize(
    ("preset", "code", "sentence"),
    [
        ("Textbook UCT", "new child", "drawn at random"),
        ("Expand all", "add all children; leaf = node", "all its children at once"),
        ("Expand on second visit", "if visited", "first visit"),
    ],
)
def test_pseudocode_and_narration_follow_the_expansion_rule(lab, preset, code, sentence):
    lab.start(iterations=5).choose("Preset", preset).next(2)
    assert lab.iteration == 1
    assert code in lab.text(".pseudocode [aria-current]")
    assert sentence in lab.text(".narration")


def test_puct_shows_priors_noise_and_a_temperature_slider(lab):
    search = {"selection": "puct", "noise": {"alpha": 1, "epsilon": 0.5}, "final_move": "sample"}
    best = lab.server.get(f"{lab.start('othello', 200, search=search).path}/best-move")
    for row, child, chance in zip(
        lab.rows(".root-table"), best["children"], best["probabilities"], strict=True
    ):
        shown = [*map(number, row[1].split("→")), number(row[4])]
        assert shown == pytest.approx([25, 100 * child["prior"], 100 * chance], abs=0.51)
        edge = lab.text(f"g.node[data-node='{child['id']}'] .prior")
        assert number(edge) == shown[1]
    expect(lab.fill("Temperature", "0")(".root-table .chance")).to_have_text(
        ["100%", "0%", "0%", "0%"]
    )


def test_a_batch_shows_virtual_loss_come_and_go(lab):
    lab.start("nim", 3, search={"selection": "puct", "batch": 8}).next()
    assert "Descent 3 of 8. 2 still waiting for a result" in lab.text(".batch")
    choice = lab.server.get(f"{lab.path}/steps/4")["selection"]["choices"][0]
    assert lab.cards()[0][0] == "1+6" and choice["visits"] == 7
    assert sorted(row[1] for row in lab.rows(".scores")) == ["0", "0+3", "0+3"]
    assert lab.next(2).cards()[0][0] == "1+24"
    assert lab.next().cards()[0][0] == "4+15"
    assert "none remains" in lab.next(20).text(".batch")
    assert (lab.cards()[0][0], lab(".visits.virtual").count()) == ("n=9", 0)


def test_proofs_appear_when_they_are_made_and_vanish_on_rewind(lab):
    lab.start("nim", 200, params={"chips": 6}, search={"solver": True})
    assert lab.rows(".root-table")[0][::2] == ["-2", "✓ win"]
    assert "✓" not in lab.fill("Scrub through the iterations", "2").settle().text(".tree")


def test_the_deliberate_bug_is_clearly_marked(lab):
    lab.start().all_settings().page.get_by_label("Deliberate bug").check()
    assert lab.click("Apply").text(".bug-badge") == "Deliberate bug is on"
    assert "That is the bug" in lab.next(4).text(".narration")


@pytest.mark.parametrize("batch", [1, 4])
@pytest.mark.needs_server
def test_figures_before_a_backup_are_the_records_even_if_it_is_no_sum(lab, batch):
    def rewrite(route):
        step = route.fetch().json()
        updated = [update["before"] for update in step["backpropagation"]["updates"]]
        for figures in updated + (step["batch"] or {}).get("before", []):
            figures.update(visits=40, value_sum=10, value_sums=[10, 10])
        route.fulfill(json=step)

    lab.start(iterations=12, search={"batch": batch, "virtual_loss": 0})
    lab.page.route("**/step", rewrite)
    assert lab.next().cards()[0] == ("n=40", "+0.25")
    assert lab.next(3).cards()[0][0] == "n=13"
    befores = lab(".updates [data-node='0'] .before").all_text_contents()
    assert befores == ["40", "10", "+0.25"]


@pytest.mark.parametrize(
    ("game", "label", "action"),
    [
        ("othello", "d3", 19),
        ("gomoku", "h8", 112),
        ("go", "j9", 8),
        ("go", "pass", 81),
        ("queens", "c1", 2),
        ("connect_four", "g1", 6),
    ],
)
def test_a_grid_board_plays_the_move_that_was_clicked(lab, game, label, action):
    assert lab.start(game).click(f"Play {label}").server.get(lab.path)["moves"] == [action]


def test_settings_opens_on_a_few_and_follows_the_servers_defaults(lab):
    lab.start().click("Settings")
    assert lab("dialog :is(input, select):visible").count() == 4
    lab.choose("Formula", "PUCT").click("Apply")
    assert lab.server.get(lab.path)["search"] == lab.server.get("/settings")["defaults"][1]
    lab.all_settings().page.get_by_label("Root noise").check()
    assert lab.text("dialog .more summary") == "More (1 changed)"
    lab.fill("Exploration c", "3").choose("Formula", "UCT").click("Apply")
    search = lab.server.get(lab.path)["search"]
    assert (search["c"], search["expansion"], search["noise"]) == (3, "one", None)


def test_why_not_names_a_proven_reply(lab):
    lab.start(iterations=200, notation="a1 b2 c3 b1", search={"solver": True}, seed=0)
    expect(lab.click("c2", ".root-table")(".why-not")).to_contain_text(
        "The solver has proven that b3 is a win for O."
    )


def test_a_typed_formula_shows_its_mistake_and_then_each_childs_numbers(lab):
    lab.start().click("Settings").choose("Formula", "Your own").fill("Score", "Q + c / m")
    expect(lab(".formula-editor mark")).to_have_text("m")
    lab.fill("Score", "Q + 3 / n")
    expect(lab(".formula-editor .warning")).to_have_count(0)
    assert serious_violations(lab) == []
    lab.click("Apply").click("+100").next()
    choice = lab.server.get(f"{lab.path}/steps/101")["selection"]["choices"][0]
    expected = [each["mean"] + 3 / each["visits"] for each in choice["candidates"]]
    shown = [number(row[-1]) for row in lab.rows(".scores")]
    assert sorted(shown) == pytest.approx(sorted(expected), abs=0.0051)


def test_rave_shows_both_means_and_beta_beside_each_candidate(lab):
    lab.start().choose("Preset", "RAVE").click("+100").next()
    choice = lab.server.get(f"{lab.path}/steps/101")["selection"]["choices"][0]
    shown = [number(row.split("AMAF")[1]) for row in lab(".rule-figures").all_text_contents()]
    expected = [each["amaf_mean"] for each in choice["candidates"]]
    assert sorted(shown) == pytest.approx(sorted(expected), abs=0.0051)
    assert f"β {(20000 / 20300) ** 0.5:.2f}" in lab(".rule-figures").first.text_content()
    assert lab(".levels .why").first.text_content() == "highest score"
    assert layout_faults(lab) == []


def test_transpositions_and_forced_moves_are_marked(lab):
    lab.start("nim", 12, params={"chips": 9}, search={"transpositions": True})
    nodes = lab.server.get(f"{lab.path}/tree")["nodes"]
    marked = lab(".twin").evaluate_all("all => all.map(dot => +dot.closest('.node').dataset.node)")
    assert set(marked) == {node["id"] for node in nodes if "position" in node} != set()
    lab.start(iterations=3, search={"rollout_policy": "decisive"}).next(3)
    moves = lab.server.get(f"{lab.path}/steps/4")["simulation"]["moves"]
    forced = sum("forced" in move for move in moves)
    assert forced and f"{forced} of them to win or to stop a win" in lab.text(".narration")


def test_a_match_gives_the_servers_score_and_can_be_stopped(lab):
    lab.start().menu("Teach", "Side by side").fill("Exploration c", "0").click("Compare")
    lab(".match select").select_option("10")
    lab.click("Play 100 games")
    sides = {"a": {"iterations": 10}, "b": {"iterations": 10, "c": 0}}
    score = lab.server.post("/matches", {"game": "tic_tac_toe", "seed": 1, "games": 100, **sides})
    expect(lab(".match output")).to_contain_text(
        "{wins} won, {draws} drawn, {losses} lost".format(**score)
    )
    lab(".match select").select_option("10000")
    expect(lab.click("Play 100 games")(".match output")).to_contain_text("95% interval")
    assert int(lab(".match progress").get_attribute("value")) < 100
    assert lab.click("Stop the match")(".match progress").count() == 0
