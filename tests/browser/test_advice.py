"""The decision's sentences, Truth's remedies, and the warning of Bellman backups."""

import re

import pytest
from playwright.sync_api import expect

from tests.analysis.test_decision_claims import random_search
from tests.browser.lab import layout_faults
from tests.site.other_browsers import eventually

SOLVER = {"solver": True}
SENTENCES = {
    "lost": (
        ("nim", 100, {"params": {"chips": 4}, "search": {"graph": True}}),
        r"The position is lost: whatever is played, Player 2 can force a win in one move\. .1 got",
        "这个局面已经输了",
    ),
    "elimination": (
        ("nim", 247, {"params": {"chips": 14}, "search": SOLVER | {"c": 0.4}, "seed": 930}),
        r".1 got 97% of the visits, but the solver has proven that it is a loss\. "
        r"Of the moves that are left, .3 comes first, with 2%",
        "但求解器已证明它的结果是必败",
    ),
    "proof": (
        ("tic_tac_toe", 500, {"moves": [4, 0, 8, 2, 1, 7], "search": SOLVER}),
        r"The solver has proven that \w+ is a draw, and that no move is better\.$",
        "而且没有更好的走法",
    ),
    "proof alone": (
        ("sum", 3000, {"search": SOLVER}),
        r"The solver has proven that \S+ is worth \+?1\.00, and",
        "而且没有更好的走法",
    ),
    "lot": (
        ("tic_tac_toe", 100, {"search": {"final_move": "sample"}}),
        r"(\w+) was drawn by lot, with a chance of (\d+%)\. \1 got \2 of the visits",
        "是随机抽中的",
    ),
    "value": (
        ("pig", 100, {"search": {"final_move": "mean"}}),
        r"\w+ has the best mean, \S+, from \d+% of the visits\. Its main rival",
        "的均值最高",
    ),
    "tie": (
        ("tic_tac_toe", 9, {}),
        r"(\w+) and \w+ are level, with 11% of the visits each\. \1 comes first in the list",
        "持平",
    ),
}


@pytest.mark.parametrize("kind", SENTENCES)
def test_the_sentence_gives_the_true_reason(lab, kind):
    (game, iterations, options), english, chinese = SENTENCES[kind]
    lab.start(game, iterations, **{"seed": 1, **options})
    assert re.match(english, lab.text("[data-decision] .narration"))
    assert layout_faults(lab) == []
    assert chinese in lab.click("中文").text("[data-decision] .narration")


def false_claims(sentence, workspace):
    """For each kind of claim that the sentence makes, whether exact values or figures deny it."""
    low, children = workspace.summary()["values"]["low"], workspace.best_move()["children"]
    true = {move["label"]: move["value"] for move in workspace.truth()["moves"]}
    results = {"a win": 1, "a draw": (1 + low) / 2, "a loss": low}
    total = sum(child["visits"] for child in children)
    shares = {child["label"]: 100 * child["visits"] / total for child in children}
    checks = {
        r"(\S+) wins (?:within|the game)": lambda move: true[move] == 1,
        r"The position is lost": lambda: max(true.values()) == low,
        r"But (\S+) loses": lambda move: true[move] == low,
        r"(\S+) is the only legal move": lambda move: list(true) == [move],
        r"proven that (?!it )(\S+) is (a \w+)": lambda move, end: true[move] == results[end],
        r"(\S+) got \S+ of the visits, but .* it is (a \w+)": (
            lambda move, end: true[move] == results[end]
        ),
        r"that (\S+) is [^,]+, and that no move is better": (
            lambda move: true[move] == max(true.values())
        ),
        r"([^\s,]+),? got (\d+)%": lambda move, share: abs(shares[move] - int(share)) <= 0.5,
    }
    for pattern, holds in checks.items():
        for claim in re.finditer(pattern, sentence.replace("−", "-")):
            yield not holds(*claim.groups())


@pytest.mark.parametrize("game", ["tic_tac_toe", "nim", "connect_four"])
def test_the_results_and_shares_that_sentences_claim_of_random_searches_are_true(
    lab, tmp_path, game
):
    verdicts = []
    for seed in range(8):
        workspace, _ = random_search(game, seed)
        workspace.save(tmp_path / "search.json")
        lab.visit()("input[type=file]").set_input_files(tmp_path / "search.json")
        sentence = lab.settle().text("[data-decision] .narration")
        verdicts += [(sentence, is_false) for is_false in false_claims(sentence, workspace)]
    assert len(verdicts) >= 6
    assert [sentence for sentence, is_false in verdicts if is_false] == []


def test_a_remedy_runs_beside_a_search_and_leaves_it_as_it_is(lab):
    path = lab.server.create("gridworld", 1000, seed=1)
    lab.server.post(f"{path}/apply-move", {"action": 0})
    lab.server.post(f"{path}/iterate", {"iterations": 2000})
    before = lab.server.get(path)
    assert before["line"][0]["kept_visits"]
    lab.visit("#w=" + path.split("/")[-1]).click("Truth")
    assert "a mean counts exploring moves and random play" in lab.text(".gap")
    lab.click("Compare with Graph + Bellman")
    expect(lab(".side h2").last).to_contain_text("Bellman")
    # Each side's sentence comes by itself, and leaves its tree less room.
    expect(lab(".side .true-value")).to_have_count(2)
    expect(lab(".side .true-value").last).to_contain_text("it is an optimal move")
    eventually(lambda: layout_faults(lab) == [])
    assert (lab.click("End comparison").path, lab.server.get(path)) == (path, before)


def test_tic_tac_toe_is_told_to_search_longer_and_warned_of_the_preset(lab):
    lab.start("tic_tac_toe", 1000, seed=1).click("Truth")
    assert lab.text(".gap").endswith("The remedy is more iterations.")
    assert lab(".gap button").count() == 0
    lab.choose("Preset", "Graph + Bellman")
    expect(lab(".notice.doubt")).to_contain_text("Bellman backups choose worse moves")
    expect(lab.choose("Preset", "UCT")(".notice.doubt")).to_have_count(0)
    lab.choose("Preset", "Graph + Bellman")
    expect(lab.click("中文")(".notice.doubt")).to_contain_text("贝尔曼回传选出的走法比均值差")


def test_the_preset_warns_as_the_second_side_too(lab):
    lab.start("connect_four", 10).menu("Teach", "Side by side")
    lab.choose("Preset", "Graph + Bellman").click("Compare", "dialog")
    expect(lab(".notice.doubt")).to_contain_text("Bellman backups choose worse moves")
