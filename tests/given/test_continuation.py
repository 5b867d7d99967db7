"""A continuation goes on as its source would, or says why not."""

import warnings

import pytest

from mcts import LabError, Workspace
from tests.custom.test_chance_classes import Machine
from tests.properties import after_a_move, cases, every_game, nodes, quick
from tests.support import SMALL_GAMES


def continued(source):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return Workspace(**source.continuation(), seed=1)


def by_line(workspace, **query):
    found, lines = {}, {None: ()}
    for node in nodes(workspace, **query):
        line = lines[node["id"]] = (
            *lines[node["parent"]],
            (node["label"] or "").replace("…", "..."),
        )
        found[line] = node
    return found


def assert_scores_alike(source, copy):
    """Everywhere in the tree, up to the scale on which wins are counted."""
    ours, theirs = by_line(copy, scores=True), by_line(source, scores=True)
    old, new = source.summary()["values"], copy.summary()["values"]
    is_scaled = new["low"] == 0 and source.summary()["players"] == 2
    zero, span = (old["low"], old["high"] - old["low"]) if is_scaled else (0, 1)
    assert ours.keys() == theirs.keys()
    for line, node in list(theirs.items())[1:]:
        own = ours[line]
        assert (own["visits"], own["is_terminal"]) == (node["visits"], node["is_terminal"])
        for name in ("mean", "value", "score"):
            if node.get(name) is not None:
                assert own[name] * span + zero == pytest.approx(node[name], abs=1e-6 * old["scale"])
        for name in ("probability", "reward"):
            assert own[name] == pytest.approx(node[name])


@every_game
@quick
@cases
def test_each_setting_is_kept_or_named_and_what_is_kept_scores_alike(game, search, seed, count):
    source = after_a_move(game, search, seed)
    if source.summary()["position"]["is_terminal"] or source.summary()["players"] > 2:
        return
    source.iterate(count)
    if game == "trap":
        with pytest.raises(LabError, match="are listed"):
            source.continuation()
        return
    copy = continued(source)
    old, new = source.summary()["search"], copy.summary()["search"]
    said = " ".join(source.continuation()["warnings"])
    changed = {name for name in old if old[name] != new[name]} - {"c", "first_play"}
    assert [name for name in changed if f"setting {name} " not in said] == []
    # With a batch, a Bellman backup can keep a leaf's first result, which is not its mean.
    is_exact = old["batch"] == 1 or not (old["backup"] == "bellman" or old["solver"])
    assert ("budget begins again" in said) == bool(old["gumbel"])
    is_drawn_anew = old["noise"] or old["gumbel"]
    if changed <= {"evaluator", "rollout_policy"} and not is_drawn_anew and is_exact:
        assert_scores_alike(source, copy)
    assert copy.iterate(20)["completed"] == 20


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("game", ["tic_tac_toe", "pig", "gridworld", "2048", "othello", Machine])
@pytest.mark.parametrize("search", [{}, {"formula": "Q * abs(Q) + c / (1 + n)"}])
def test_an_ordinary_search_goes_on_with_no_warning_and_with_its_untried_moves(game, search):
    source = Workspace(game, params=SMALL_GAMES.get(game), search=search, seed=3)
    source.iterate(60)
    copy = Workspace(**source.continuation())
    assert_scores_alike(source, copy)
    steps = [each.step()["selection"]["choices"][0] for each in (source, copy)]
    old, new = ({c["label"] for c in s["candidates"] if c["action"] == s["chosen"]} for s in steps)
    assert old == new
    turns = [node["to_play"] for _, node in sorted(by_line(source, at=60).items())]
    assert [node["to_play"] for _, node in sorted(by_line(copy, at=0).items())] == turns


def test_a_root_with_untried_moves_tries_them_before_it_chooses():
    source = Workspace("tic_tac_toe", seed=1)
    source.iterate(4)
    copy = Workspace(**source.continuation())
    assert set(copy.summary()["position"]["labels"]) == set(source.summary()["position"]["labels"])
    copy.iterate(5)
    assert [child["visits"] for child in copy.best_move()["children"]] == [1] * 9


def test_what_is_left_out_is_a_warning_of_the_new_workspace(api):
    path = api.create(search={"rave": {}, "rollout_policy": "decisive"})
    api.post(f"{path}/iterate", {"iterations": 30})
    said = api.post("/workspaces", api.get(f"{path}/continuation"), 201)["warnings"]
    assert [each.split()[2] for each in said] == ["rollout_policy", "rave"]


def test_the_server_takes_its_own_largest_continuation_but_no_other_large_body(api):
    path = api.create("connect_four")
    api.post(f"{path}/iterate", {"iterations": 15_000})
    body = api.get(f"{path}/continuation")
    assert len(body["params"]["outline"]) > 256_000
    copy = f"/workspaces/{api.post('/workspaces', body, 201)['id']}"
    assert api.get(f"{copy}/tree")["total_nodes"] == api.get(f"{path}/tree")["total_nodes"]
    error = api.post("/workspaces", body | {"setup": " " * 300_000}, 413)["error"]
    assert "--max-body-kb" in error["message"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("iterations", [10, 14])  # with 10, no line needs a word
def test_a_name_that_looks_like_figures_or_words_stays_a_name(iterations):
    names = ["P=0.5", "take r=1", "3/4", "x 1/2", "- a", "a, b;", "(0,1)", "move 4", 'a"b', "x=3"]

    class Named:
        def start(self):
            return 0

        def legal_actions(self, state):
            return names

        def next_state(self, state, action):
            return state + 1

        def to_play(self, state):
            return state % 2

        def returns(self, state):
            return [1, -1] if state == 3 else None

    source = Workspace(Named, seed=1)
    source.iterate(iterations)
    assert_scores_alike(source, copy := Workspace(**source.continuation()))
    assert sorted(copy.summary()["position"]["labels"]) == sorted(names)
