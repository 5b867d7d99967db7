"""Gumbel search, against mctx and against the paper's arithmetic."""

import json
import math
from collections import Counter

import numpy as np
import pytest

from mcts import LabError, Workspace
from mcts.search.rules.gumbel.halving import sweeps
from tests.properties import nodes
from tests.servers import ROOT
from tests.support import SMALL_GAMES, BoardEvaluator

# Given trees, with what mctx 0.0.71's gumbel_muzero_policy gave for each with no noise.
RECORDED = json.loads((ROOT / "tests/data/gumbel-mctx.json").read_text())
NETWORK = {"selection": "gumbel", "evaluator": "network"}


def by_action(workspace):
    best = workspace.best_move()
    rows = sorted(zip(best["children"], best["improved_policy"], strict=True), key=action_of)
    return best["action"], [child["visits"] for child, _ in rows], [share for _, share in rows]


def action_of(row):
    return row[0]["action"]


@pytest.mark.parametrize(
    "case", RECORDED, ids=lambda case: f"{case['considered']}-{case['budget']}"
)
def test_a_given_tree_is_searched_as_mctx_searched_it(case):
    gumbel = {"budget": case["budget"], "considered": case["considered"], "scale": 0}
    params = {"outline": case["outline"], "scale": "signed"}
    workspace = Workspace("given_tree", params=params, search={"gumbel": gumbel})
    progress = workspace.iterate(1000)
    assert (progress["completed"], progress["stopped_by"]) == (case["budget"] + 1, "budget")
    action, visits, policy = by_action(workspace)
    assert (action, visits) == (case["action"], case["visits"])
    assert policy == pytest.approx(case["policy"], abs=2e-4)


class Drawn:
    """A game for one, or for two who take turns, with a drawn prior, value and reward per node."""

    WIDTH, NODES = 6, 5003

    def __init__(self, seed, players):
        chance = np.random.default_rng(seed)
        self.priors = chance.dirichlet([1.0] * self.WIDTH, self.NODES)
        self.values = chance.uniform(-0.9, 0.9, self.NODES)
        self.rewards = chance.uniform(-0.5, 0.5, self.NODES) * (players == 1)
        self.players, self.discount = players, 0.9 if players == 1 else 1

    def after(self, node, action):
        return (node * 31 + action * 7 + 1) % self.NODES

    def outline(self, tree):
        """All that an mctx search reached, and the moves of those nodes."""
        children = np.asarray(tree.children_index[0])

        def lines(index, node, name, depth):
            for action in range(self.WIDTH):
                child, is_reached = self.after(node, action), children[index, action] >= 0
                line = f"{'  ' * depth}{name}{'abcdef'[action]} P={self.priors[node, action]:.12f}"
                if is_reached:
                    line += f" V={self.values[child]:.12f}"
                    line += f" R={self.rewards[child]:.12f}" if self.players == 1 else ""
                yield line
                if is_reached:
                    yield from lines(
                        children[index, action], child, name + "abcdef"[action], depth + 1
                    )

        return "\n".join([f"root V={self.values[0]:.12f}", *lines(0, 0, "m", 1)])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("players", "gumbel"),
    [
        (2, {"budget": 37, "considered": 5}),
        (2, {"budget": 4, "considered": 16, "scale": 0.5}),
        (1, {"budget": 24, "considered": 4, "c_visit": 10, "c_scale": 0.3}),
    ],
)
def test_it_equals_mctx_with_the_same_noise(players, gumbel):
    import jax
    import mctx

    settings = Workspace("nim", search={"gumbel": gumbel}).summary()["search"]["gumbel"]

    def rescaled(tree, node):
        return mctx.qtransform_completed_by_mix_value(
            tree, node, value_scale=settings["c_scale"], maxvisit_init=settings["c_visit"]
        )

    @jax.jit
    def theirs(logits, values, rewards, discount, key):
        def recur(_params, _key, action, node):
            child = Drawn.after(Drawn, node, action)
            output = rewards[child], discount + 0 * values[child], logits[child], values[child]
            names = "reward", "discount", "prior_logits", "value"
            return mctx.RecurrentFnOutput(**dict(zip(names, output, strict=True))), child

        start = jax.numpy.zeros(1, int)
        root = mctx.RootFnOutput(prior_logits=logits[start], value=values[start], embedding=start)
        return mctx.gumbel_muzero_policy(
            (),
            key,
            root,
            recur,
            settings["budget"],
            qtransform=rescaled,
            max_num_considered_actions=settings["considered"],
            gumbel_scale=settings["scale"],
        )

    for seed in range(12):
        game = Drawn(seed, players)
        discount = game.discount if players == 1 else -1
        found = theirs(
            np.log(game.priors), game.values, game.rewards, discount, jax.random.key(seed)
        )
        tree = found.search_tree
        params = {"outline": game.outline(tree), "players": players}
        params |= {"scale": "signed"} if players == 2 else {"discount": 0.9, "bounds": [-6, 6]}
        workspace = Workspace("given_tree", params=params, search={"gumbel": gumbel})
        rule = workspace._contents.current.rules[-1]
        rule.noise[: Drawn.WIDTH] = tree.extra_data.root_gumbel[0]
        workspace.iterate(1000)
        action, visits, policy = by_action(workspace)
        assert (action, visits) == (found.action[0], tree.children_visits[0, 0].tolist())
        assert policy == pytest.approx(found.action_weights[0].tolist(), abs=1e-4)
        assert Counter(node["visits"] for node in nodes(workspace) if node["visits"]) == Counter(
            tree.node_visits[0].tolist()
        )


@pytest.mark.slow
def test_the_schedule_is_mctxs():
    from mctx._src.seq_halving import get_sequence_of_considered_visits

    for considered in range(1, 20):
        for budget in (1, 2, 7, 16, 33, 200):
            planned = sweeps(considered, budget)
            ours = [sweep for sweep, places in enumerate(planned) for _ in range(places)]
            assert tuple(ours) == get_sequence_of_considered_visits(considered, budget)


def test_without_values_the_survivor_is_a_draw_from_the_priors():
    """The Gumbel-max trick. 600 draws put a share within 0.06, at three standard deviations."""
    params = {"outline": "root V=0\n  a P=0.6 V=0\n  b P=0.3 V=0\n  c P=0.1 V=0", "scale": "signed"}
    search, played = {"gumbel": {"budget": 2, "considered": 2}}, Counter()
    workspace = Workspace("given_tree", params=params, search=search)
    for seed in range(600):
        workspace.reset(seed=seed)
        workspace.iterate(3)
        played[workspace.best_move()["action"]] += 1 / 600
    assert [played[action] for action in range(3)] == pytest.approx([0.6, 0.3, 0.1], abs=0.06)


def test_a_run_stops_at_the_budget_and_a_further_step_is_refused(make_api):
    api = make_api()
    path = api.create(search={"selection": "gumbel"})
    assert api.get(path)["last_iteration"] == 33
    assert api.post(f"{path}/iterate", {"iterations": 30})["stopped_by"] is None
    progress = api.post(f"{path}/iterate", {"seconds": 5})
    assert (progress["iterations"], progress["stopped_by"]) == (33, "budget")
    assert api.post(f"{path}/iterate", {"iterations": 1})["completed"] == 0
    assert api.post(f"{path}/step", status=409)["error"]["code"] == "budget_spent"


def test_a_kept_subtree_gets_the_whole_budget_and_its_visits_do_not_count_in_the_halving():
    workspace = Workspace("connect_four", search=NETWORK, seed=1)
    workspace.iterate(100)
    summary = workspace.apply_move(workspace.best_move()["action"])
    kept = {child["action"]: child["visits"] for child in workspace.best_move()["children"]}
    assert sum(kept.values()) > 0 and summary["last_iteration"] == 32
    workspace.iterate(100)
    own = [child["visits"] - kept[child["action"]] for child in workspace.best_move()["children"]]
    # Seven moves share 32 in rounds of 7 x 1, 3 x 3 and 2 x 8.
    assert own == [12, 12, 4, 1, 1, 1, 1]


@pytest.mark.parametrize("game", ["connect_four", "gridworld", "pig", "go"])
@pytest.mark.parametrize("evaluator", ["rollout", "network"])
def test_each_choice_follows_from_the_figures_in_its_record(game, evaluator):
    search = {"gumbel": {"budget": 60, "considered": 4}, "evaluator": evaluator}
    workspace = Workspace(
        game, params=SMALL_GAMES[game], search=search, seed=2, evaluator=BoardEvaluator()
    )
    steps = [workspace.step() for _ in range(61)]
    choices = [c for step in steps for c in step["selection"]["choices"] if not c.get("is_chance")]
    assert {choice["node"] == 0 for choice in choices} == {True, False}
    for choice in choices:
        moves = choice["candidates"]
        q, visits, priors = (
            np.array([move[name] for move in moves]) for name in ("completed_q", "visits", "prior")
        )
        sigma = (50 + visits.max()) * 0.1 * (q - q.min()) / max(np.ptp(q), 1e-8)
        if choice["node"] == 0:
            scores = sigma + [move["gumbel_noise"] for move in moves] + np.log(priors)
        else:
            improved = priors * np.exp(sigma)
            scores = improved / improved.sum() - visits / choice["visits"]
        assert [move["score"] for move in moves] == pytest.approx(scores.tolist(), abs=1e-9)
        assert all(move["completed_q"] == move["mean"] for move in moves if move["visits"])
        allowed = {m["action"]: m["score"] for m in moves if not m.get("is_passed_over")}
        assert allowed[choice["chosen"]] == max(allowed.values())


def test_an_unvisited_move_takes_the_mix_of_the_roots_value_and_the_visited_moves():
    outline = "root V=0.2\n  a P=0.5 V=-0.6\n  b P=0.3 V=0.4\n  c P=0.2 V=0"
    params, search = {"outline": outline, "scale": "signed"}, {"gumbel": {"scale": 0}}
    workspace = Workspace("given_tree", params=params, search=search)
    workspace.iterate(3)
    *_, unvisited = workspace.step()["selection"]["choices"][0]["candidates"]
    visited = (0.5 * 0.6 + 0.3 * -0.4) / 0.8
    assert unvisited["completed_q"] == pytest.approx((0.2 + 2 * visited) / 3)


@pytest.mark.parametrize(("budget", "considered"), [(32, 16), (3, 16), (21, 4), (5, 1), (10, 7)])
def test_the_rounds_tell_what_the_steps_did_at_each_moment(budget, considered):
    search = NETWORK | {"gumbel": {"budget": budget, "considered": considered}}
    workspace = Workspace("connect_four", search=search, seed=budget)
    workspace.iterate(100)
    steps = [workspace.step_record(k)["selection"]["choices"][0] for k in range(2, budget + 2)]
    taken = [choice["chosen"] for choice in steps]
    for used in range(budget + 1):
        best = workspace.best_move(at=used + 1)
        halving, spent = best["halving"], 0
        assert (halving["budget"], halving["used"]) == (budget, used)
        for this, following in zip(halving["rounds"], [*halving["rounds"][1:], None], strict=True):
            start, spent = spent, spent + this["places"] * this["visits_each"]
            listed = {move["action"] for move in this["moves"]}
            assert listed == set(taken[start : min(spent, used)] if spent else range(7))
            going_on = {move["action"] for move in this["moves"] if move["fate"] == "goes_on"}
            if following and used >= (decided := spent + following["places"]):
                assert going_on == set(taken[spent:decided])
                scores = {
                    each["action"]: each["score"] for each in steps[decided - 1]["candidates"]
                }
                cut = this["cut"]
                assert cut["last_in"] == taken[decided - 1]
                assert cut["last_in_score"] == scores[cut["last_in"]] >= cut["first_out_score"]
                assert cut["first_out_score"] == max(scores[each] for each in listed - going_on)
            elif not following and used == budget:
                assert going_on == {best["action"]}
            else:
                assert all(move["fate"] is None for move in this["moves"])
            for move in this["moves"]:
                parts = move["sigma"] + move["noise"] + math.log(move["prior"])
                assert move["score"] == pytest.approx(parts)
        assert spent == budget


def test_the_history_the_decision_and_the_best_move_name_the_same_leader():
    workspace = Workspace("connect_four", search={"selection": "gumbel"}, seed=3)
    workspace.iterate(100)
    leaders = [workspace.best_move(at=at)["action"] for at in range(1, 34)]
    changes = [at + 1 for at in range(1, 33) if leaders[at] != leaders[at - 1]]
    assert changes and [each["iteration"] for each in workspace.history()["changes"]] == changes
    best, decision = workspace.best_move()["children"][0], workspace.decision()
    assert decision["best"]["line"][0]["action"] == best["action"] == leaders[-1]
    assert decision["chosen_by"] == "rule"
    assert decision["rule_reason"].startswith(f"{best['label']} survives")
    assert "13 iterations to go" in workspace.decision(at=20)["rule_reason"]


def test_a_stored_search_that_outruns_its_budget_is_refused_as_damaged():
    workspace = Workspace("nim", search={"gumbel": {"budget": 9}})
    workspace.iterate(10)
    begin, searched = workspace._contents.changes()
    smaller = Workspace("nim", search={"gumbel": {"budget": 8}}, seed=begin.command.seed)
    with pytest.raises(LabError, match="10 iterations are more than its budget"):
        smaller._contents.apply(searched)


def test_its_trace_is_not_accused_of_a_mistake(tmp_path):
    workspace = Workspace("connect_four", search={"gumbel": {"budget": 300}}, seed=1)
    workspace.iterate(301)
    (tmp_path / "trace.jsonl").write_bytes(
        workspace._contents.as_trace(workspace._contents.current, 301)
    )
    assert Workspace.load(tmp_path / "trace.jsonl").summary()["findings"] == []
