"""Each textbook variant, with expected figures worked out from its formula."""

import numpy as np
import pytest

from mcts import LabError, Workspace
from mcts.analysis.ranking import ROOT_ROW, move_probabilities
from mcts.search.rules.priors import dirichlet
from mcts.search.tree import NEVER
from tests.support import EVERYTHING, BoardEvaluator

NETWORK = {"selection": "puct", "evaluator": "network"}


class Scripted:
    def __init__(self, *values):
        self.values = list(values)

    def evaluate(self, leaves):
        return [[0.11] * 4 + [0.12] + [0.11] * 4], [self.values.pop(0)]


def root_scores(record):
    return {
        c["action"]: round(c["score"], 3) for c in record["selection"]["choices"][0]["candidates"]
    }


def means(record):
    return [u["value_sum"] / u["visits"] for u in record["backpropagation"]["updates"]]


def test_the_worked_puct_example():
    workspace = Workspace(
        "tic_tac_toe", search={**NETWORK, "c": 5}, evaluator=Scripted(0, -0.1, -0.2)
    )
    first = workspace.step()
    assert len(first["expansion"]["added"]) == 9
    assert first["backpropagation"]["updates"][0]["visits"] == 1
    second = workspace.step()
    assert root_scores(second) == {**dict.fromkeys(range(9), 0.55), 4: 0.6}
    assert means(second) == pytest.approx([0.1, -0.05])
    third = workspace.step()
    assert root_scores(third) == {**dict.fromkeys(range(9), 0.778), 4: 0.524}
    assert means(third) == pytest.approx([0.2, -0.1])


@pytest.mark.parametrize(
    ("visits", "temperature", "expected"),
    [
        ([100, 300, 50], 1, [0.22, 0.67, 0.11]),
        ([100, 300, 50], 0.5, [0.1, 0.88, 0.02]),
        ([100, 300, 0], 0.001, [0, 1, 0]),
        ([100, 300, 0], 1e-320, [0, 1, 0]),
        ([100, 300, 0], 1000, [0.5, 0.5, 0]),
        ([300, 300, 50], 0, [0, 1, 0]),
        ([0, 0, 0], 1, [0, 1, 0]),
    ],
)
@pytest.mark.filterwarnings("error")
def test_temperature_shapes_the_move_distribution(visits, temperature, expected):
    table = np.zeros(3, ROOT_ROW)
    table["visits"], table["good_from"], table["bad_from"] = visits, NEVER, NEVER
    assert [round(p, 2) for p in move_probabilities(table, 1, 0, temperature)] == expected


def test_sampled_moves_follow_the_visit_shares():
    workspace = Workspace("nim", search={"final_move": "sample", "c": 1}, seed=5)
    workspace.iterate(2000)
    moments = [workspace.best_move(at=k) for k in range(1000, 2000)]
    top = moments[-1]["leader"]
    expected = sum(
        child["visits"] / k
        for k, moment in enumerate(moments, 1000)
        for child in moment["children"]
        if child["action"] == top
    )
    assert sum(moment["action"] == top for moment in moments) == pytest.approx(expected, abs=50)


def test_final_move_mean_can_differ_from_the_most_visited():
    workspace = Workspace("connect_four", search={"final_move": "mean"}, seed=1)
    workspace.iterate(200)
    moments = [workspace.best_move(at=k) for k in range(10, 200)]
    for moment in moments:
        by_action = {child["action"]: child["mean"] for child in moment["children"]}
        assert by_action[moment["action"]] == max(by_action.values())
    assert any(moment["action"] != moment["children"][0]["action"] for moment in moments)


@pytest.mark.parametrize(
    ("expansion", "added", "leaf_depths"),
    [
        ("one", [1, 1, 1], [1, 1, 1]),
        ("all", [9, 8, 8], [0, 1, 1]),
        ("all_after_visit", [0, 9, 0], [0, 1, 1]),
    ],
)
def test_each_expansion_rule_adds_and_evaluates_what_it_says(expansion, added, leaf_depths):
    workspace = Workspace("tic_tac_toe", search={"expansion": expansion})
    records = [workspace.step() for _ in range(3)]
    assert [len(r["expansion"]["added"]) if r["expansion"] else 0 for r in records] == added
    assert [len(r["backpropagation"]["updates"]) - 1 for r in records] == leaf_depths


def test_noise_changes_only_the_root_priors_and_by_at_most_epsilon():
    search = {"selection": "puct", "noise": {"alpha": 0.3, "epsilon": 0.25}}
    workspace = Workspace("tic_tac_toe", search=search, seed=1)
    workspace.iterate(300)
    for legal in (9, 8):
        best = workspace.best_move()
        noise = [(child["prior"] - 0.75 / legal) / 0.25 for child in best["children"]]
        assert best["priors_before_noise"] == [1 / legal] * legal
        assert sum(noise) == pytest.approx(1)
        assert min(noise) > -1e-12
        assert max(noise) > 0.2
        below = workspace.tree(node=best["children"][0]["id"], depth=1)["nodes"][1:]
        assert {node["prior"] for node in below} == {1 / (legal - 1)}
        workspace.apply_move(best["action"])


def test_noise_reaches_a_formula_under_expansion_one():
    search = {"formula": "P", "expansion": "one", "noise": {"epsilon": 1}}
    workspace = Workspace("tic_tac_toe", search=search, seed=1)
    workspace.iterate(30)
    favourite, *others = workspace.best_move()["children"]
    assert [favourite["visits"], *(each["visits"] for each in others)] == [22, *[1] * 8]
    assert favourite["prior"] > max(each["prior"] for each in others)
    assert favourite["prior"] + sum(each["prior"] for each in others) == pytest.approx(1)


def test_a_network_gives_only_values_under_all_after_visit():
    search = {"evaluator": "network", "expansion": "all_after_visit"}
    workspace = Workspace("tic_tac_toe", search=search, evaluator=Scripted(0.5, -0.1))
    first, second = workspace.step(), workspace.step()
    assert (first["expansion"], means(first)) == (None, [-0.5])
    assert means(second) == pytest.approx([0.1, -0.3])
    assert [child["prior"] for child in workspace.best_move()["children"]] == [1 / 9] * 9


@pytest.mark.parametrize("alpha", [0.03, 0.3, 5])
def test_noise_has_the_variance_of_a_dirichlet_distribution(alpha):
    draws = np.array([dirichlet(alpha, 4, key) for key in range(1500)])
    assert draws.var() == pytest.approx(0.25 * 0.75 / (4 * alpha + 1), rel=0.08)


def test_the_smallest_alpha_puts_all_noise_on_one_move():
    assert sorted(dirichlet(5e-324, 3, 1)) == [0, 0, 1]


def first_batch(virtual_loss, **options):
    search = {"selection": "puct", "batch": 8, "virtual_loss": virtual_loss}
    workspace = Workspace("tic_tac_toe", search=search, seed=1, **options)
    workspace.iterate(9)
    return workspace, [
        descent["path"][-1] for descent in workspace.step_record(9)["batch"]["descents"]
    ]


def test_virtual_loss_turns_later_descents_away():
    workspace, leaves = first_batch(3)
    assert len(set(leaves)) == 8
    choice = workspace.step_record(3)["selection"]["choices"][0]
    taken = next(each for each in choice["candidates"] if each["node"] == leaves[0])
    assert (choice["visits"], taken["visits"], taken["virtual_visits"], taken["mean"]) == (
        4,
        3,
        3,
        -1,
    )


@pytest.mark.parametrize(
    ("virtual_loss", "notation"),
    [(0, ""), (3, "a1 b1 c1 b2 a2 c2 b3"), (3, "a1 b1 c1 b2 a2 c2 b3 a3")],
)
def test_no_virtual_loss_remains_when_descents_meet(virtual_loss, notation):
    workspace, leaves = first_batch(virtual_loss, notation=notation)
    assert len(set(leaves)) < 8
    root, *below = workspace.tree(max_nodes=EVERYTHING)["nodes"]
    assert root["visits"] == 9
    assert {n["id"]: n["visits"] for n in below if n["visits"]} == {
        n: leaves.count(n) for n in leaves
    }


def test_new_settings_restart_this_move_and_leave_earlier_scores_alone():
    workspace = Workspace("tic_tac_toe", seed=1)
    workspace.iterate(100)
    before = workspace.step_record(100)
    workspace.apply_move(4)
    workspace.iterate(10)
    summary = workspace.reset(search={"selection": "puct", "c": 5})
    assert (summary["iterations"], workspace.tree()["total_nodes"]) == (0, 1)
    assert workspace.step_record(100, ply=0) == before
    assert workspace.undo()["search"]["selection"] == "uct"


class FailsOnce(BoardEvaluator):
    def __init__(self, spoil):
        self.spoil, self.calls = spoil, 0

    def evaluate(self, leaves):
        self.calls += 1
        answer = super().evaluate(leaves)
        return self.spoil(*answer) if self.calls == 4 else answer


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda priors, values: (priors, values * np.nan), "the value nan"),
        (lambda priors, values: (priors, values * 0 + 2), "the value 2"),
        (lambda priors, values: (priors * np.nan, values), "the prior nan"),
        (lambda priors, values: (-priors, values), "the prior -"),
        (lambda priors, values: (priors[:, :3], values), r"priors of shape \(4, 3\)"),
        (lambda priors, values: (priors, values[:1]), r"values of shape \(1,\)"),
    ],
)
def test_a_faulty_evaluation_is_named_and_leaves_the_search_whole(spoil, message):
    sound, faulty = (
        Workspace("tic_tac_toe", search={**NETWORK, "batch": 4}, seed=1, evaluator=evaluator)
        for evaluator in (BoardEvaluator(), FailsOnce(spoil))
    )
    with pytest.raises(LabError, match=message):
        faulty.iterate(50)
    assert faulty.summary()["iterations"] == 0
    for workspace in (sound, faulty):
        workspace.iterate(50)
    assert faulty.tree() == sound.tree()
