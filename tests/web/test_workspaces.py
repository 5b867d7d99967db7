"""The /api/v1 contract."""

import json
import math
import subprocess
import sys

import pytest

from mcts import Workspace


def test_a_new_workspace_has_its_defaults_filled_in(api):
    workspace = api.post("/workspaces", {"game": "sum", "moves": [3]}, 201)
    assert workspace["params"] == {"target": 10, "max_moves": 7, "actions": [1, 2, 3]}
    assert (workspace["search"]["c"], workspace["search"]["expansion"]) == (math.sqrt(2), "one")
    assert (workspace["moves"], workspace["iterations"], workspace["revision"]) == ([3], 0, 0)
    position = workspace["position"]
    assert (position["to_play"], position["legal_actions"], position["returns"]) == (
        0,
        [1, 2, 3],
        None,
    )
    assert api.get(f"/workspaces/{workspace['id']}") == workspace


def test_puct_has_defaults_of_its_own(api):
    search = api.get(api.create(search={"selection": "puct"}))["search"]
    assert (search["c"], search["expansion"]) == (1.5, "all")


# The presets that some games refuse, with the setting at fault.
UNSUITED = {
    "textbook": ("value_range", {"gridworld", "2048", "trap"}),
    "rave": ("rave", {"given_tree"}),
    "graph": ("graph", {"given_tree"}),
}


def test_each_game_steps_under_each_preset_without_a_network_or_refuses_it(api):
    games = api.get("/games")["games"]
    assert {game["name"] for game in games} >= {"sum", "tic_tac_toe", "nim", "connect_four", "go"}
    for game in games:
        defaults = {name: field["default"] for name, field in game["params"]["properties"].items()}
        for preset in api.get("/presets")["presets"]:
            if preset["search"]["evaluator"] == "network":  # KataGo's, which has its own tests
                continue
            field, refusing = UNSUITED.get(preset["name"], ("", ()))
            if game["name"] == "trap" and preset["search"]["expansion"] != "one":
                field, refusing = (
                    "expansion" if preset["search"]["selection"] == "uct" else "selection",
                    {"trap"},
                )
            if game["name"] in refusing:
                body = {"game": game["name"], "search": preset["search"]}
                assert api.post("/workspaces", body, 400)["error"]["field"] == f"search.{field}"
                continue
            path = api.create(game["name"], params=defaults, search=preset["search"])
            assert len(api.post(f"{path}/step")["simulation"]["returns"]) == game["players"]


def test_the_routes_give_what_the_library_gives(api):
    path, local = api.create(), Workspace("tic_tac_toe", seed=1)
    progress = api.post(f"{path}/iterate", {"iterations": 99})
    assert (progress["completed"], progress["stopped_by"]) == (99, None)
    local.iterate(99)
    pairs = [
        (api.post(f"{path}/step"), local.step()),
        (api.get(f"{path}/steps/40"), local.step_record(40)),
        (
            api.get(f"{path}/tree", at=50, depth=2, include=[40, 45]),
            local.tree(at=50, depth=2, include=[40, 45]),
        ),
        (api.get(f"{path}/best-move", at=70), local.best_move(at=70)),
        (
            api.get(f"{path}/history", spacing="log", points=9),
            local.history(spacing="log", points=9),
        ),
        (api.get(f"{path}/moves/3"), local.move_report(3)),
        (api.get(f"{path}/truth"), local.truth()),
        (api.get(f"{path}/find", event="node_visited", node=5)["iteration"], 5),
    ]
    for served, expected in pairs:
        assert served == json.loads(json.dumps(expected))


def test_a_game_is_played_to_its_end_and_undone(api):
    path = api.create("nim", params={"chips": 5})
    assert api.get(f"{path}/best-move")["action"] is None
    api.post(f"{path}/iterate", {"iterations": 500})
    first_tree = api.get(f"{path}/tree")
    api.post(f"{path}/apply-move", {"action": api.get(f"{path}/best-move")["action"]})
    api.post(f"{path}/apply-move", {"action": 2})
    end = api.post(f"{path}/apply-move", {"action": 2})
    assert (end["moves"], end["position"]["returns"]) == ([1, 2, 2], [1, -1])
    assert api.get(f"{path}/best-move")["action"] is None
    assert api.post(f"{path}/step", status=409)["error"]["code"] == "game_over"
    assert api.get(f"{path}/tree", ply=0) == first_tree
    for _ in range(3):
        start = api.post(f"{path}/undo")
    assert (start["iterations"], api.get(f"{path}/tree")) == (500, first_tree)


def test_a_whole_number_may_be_written_with_a_point(api):
    assert api.post(f"{api.create()}/iterate", data='{"iterations": 1e2}')["completed"] == 100


def test_a_timed_search_reports_what_it_ran(api):
    progress = api.post(f"{api.create()}/iterate", {"seconds": 0.05})
    assert progress["iterations"] == progress["completed"] > 0
    assert progress["stopped_by"] is None


def test_an_infinite_score_is_null(api):
    path = api.create(search={"expansion": "all"})
    api.post(f"{path}/step")
    candidate = api.post(f"{path}/step")["selection"]["choices"][0]["candidates"][0]
    assert (candidate["explore"], candidate["score"], candidate["mean"]) == (None, None, None)


def test_workspaces_do_not_disturb_each_other(api):
    one, other = api.create(), api.create()
    before = api.everything(other)
    api.post(f"{one}/iterate", {"iterations": 50})
    api.call("DELETE", one, status=204)
    assert api.get(one, 404)["error"]["code"] == "not_found"
    assert api.everything(other) == before


@pytest.mark.parametrize(
    ("body", "code", "field", "words"),
    [
        ({}, "missing_field", "game", "required"),
        ({"game": "chess"}, "unknown_game", "game", "tic_tac_toe"),
        ({"game": "sum", "colour": 1}, "unknown_field", "colour", "params"),
        (
            {"game": "sum", "params": {"actions": []}},
            "invalid_value",
            "params.actions",
            "at least 1",
        ),
        (
            {"game": "sum", "params": {"actions": [1, 1]}},
            "invalid_value",
            "params.actions",
            "repeated",
        ),
        ({"game": "sum", "params": {"actions": [1.5]}}, "invalid_value", "params.actions", "1.5"),
        ({"game": "nim", "params": {"chip": 3}}, "unknown_field", "params.chip", "chips, max_take"),
        ({"game": "go", "params": {"size": 10**30}}, "invalid_value", "params.size", "19"),
        ({"game": "gomoku", "params": {"size": 4}}, "invalid_value", "params.connect", "at most 4"),
        ({"game": "nim", "moves": [1, 4]}, "illegal_move", "moves", "Move 2"),
        ({"game": "nim", "moves": [3] * 6}, "illegal_move", "moves", "game is over"),
        ({"game": "nim", "search": {"c": -1}}, "invalid_value", "search.c", "0"),
        ({"game": "nim", "search": {"c": "2"}}, "invalid_value", "search.c", "number"),
        ({"game": "nim", "seed": True}, "invalid_value", "seed", "integer"),
        ([], "invalid_value", None, "object"),
    ],
)
def test_a_bad_workspace_is_refused_with_the_cause(api, body, code, field, words):
    error = api.post("/workspaces", body, 400)["error"]
    assert (error["code"], error.get("field")) == (code, field)
    assert words in error["message"]


@pytest.mark.parametrize(
    ("method", "route", "data", "status", "code"),
    [
        ("POST", "iterate", "{}", 400, "invalid_value"),
        ("POST", "iterate", '{"iterations": 0}', 400, "invalid_value"),
        ("POST", "iterate", '{"iterations": 1.5}', 400, "invalid_value"),
        ("POST", "iterate", '{"iterations": 1, "seconds": 1}', 400, "invalid_value"),
        ("POST", "iterate", '{"seconds": NaN}', 400, "invalid_json"),
        ("POST", "iterate", '{"seconds": 1e999}', 400, "invalid_value"),
        ("POST", "iterate", '{"iterations": ', 400, "invalid_json"),
        ("POST", "iterate", b'{"a\xff": 1}', 400, "invalid_text"),
        (
            "POST",
            "iterate",
            '{"iterations": 9, "until": "node_visited", "node": 99}',
            404,
            "not_found",
        ),
        ("POST", "step", '{"iterations": 2}', 400, "unknown_field"),
        ("POST", "step?ply=0", "", 400, "unknown_field"),
        ("POST", "apply-move", '{"action": 9}', 400, "illegal_move"),
        ("POST", "apply-move", '{"action": -1}', 400, "illegal_move"),
        ("POST", "apply-move", '{"action": "4"}', 400, "invalid_value"),
        ("POST", "undo", "", 409, "nothing_to_undo"),
        ("POST", "reset", '{"search": {"selection": "best"}}', 400, "invalid_value"),
        ("GET", "step", "", 405, "method_not_allowed"),
        ("GET", "steps/0", "", 404, "not_found"),
        ("GET", "steps/11", "", 404, "not_found"),
        ("GET", "tree?at=11", "", 400, "out_of_range"),
        ("GET", "tree?at=-1", "", 400, "invalid_value"),
        ("GET", "tree?at=1&at=2", "", 400, "invalid_value"),
        ("GET", "tree?at=2&node=5", "", 404, "not_found"),
        ("GET", "tree?ply=1", "", 400, "out_of_range"),
        ("GET", "tree?dept=1", "", 400, "unknown_field"),
        ("GET", "moves/9", "", 400, "illegal_move"),
    ],
)
def test_a_refused_request_changes_nothing(api, method, route, data, status, code):
    path = api.create()
    api.post(f"{path}/iterate", {"iterations": 10})
    before = api.everything(path)
    response = api.client.open(f"/api/v1{path}/{route}", method=method, data=data)
    assert (response.status_code, response.json["error"]["code"]) == (status, code)
    assert api.everything(path) == before


def test_the_dot_export_draws_each_node_and_fold(api):
    path = api.create()
    api.post(f"{path}/iterate", {"iterations": 9})
    dot = api.client.get(f"/api/v1{path}/tree.dot?max_nodes=4").text
    assert dot.count("penwidth") == 3
    assert 'label="+6 moves, 6 visits"' in dot


def test_openapi_describes_every_route(api):
    described = api.get("/openapi.json")["paths"]
    rules = [rule for rule in api.app.url_map.iter_rules() if not rule.rule.startswith("/static")]
    assert sum(len(methods) for methods in described.values()) == len(rules)
    assert set(described["/api/v1/workspaces/{id}"]) == {"get", "delete"}
    assert "/api/v1/workspaces/{id}/steps/{k}" in described


@pytest.mark.slow
def test_a_step_in_the_library_does_not_import_flask():
    script = "import sys, mcts; mcts.Workspace('nim').step(); sys.exit('flask' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_a_step_can_bring_its_tree_and_best_move(api):
    path = api.create("connect_four")
    api.post(f"{path}/iterate", {"iterations": 500})
    reply = api.post(f"{path}/step", {"tree": {"depth": 0, "best_move": True}})
    tree = reply.pop("tree")
    assert reply == api.get(f"{path}/steps/501")
    assert tree.pop("best_move") == api.get(f"{path}/best-move")
    choices = reply["selection"]["choices"]
    wanted = [reply["simulation"]["start"], *(c["node"] for x in choices for c in x["candidates"])]
    assert tree == api.get(f"{path}/tree", depth=0, include=wanted)
    assert api.post(f"{path}/step", {"tree": {"node": 9999}}, 404)["error"]["field"] == "node"
    assert api.get(path)["iterations"] == 501


def test_a_long_reply_is_the_same_as_the_librarys(api):
    path, workspace = api.create("go"), Workspace("go", seed=1)
    api.post(f"{path}/iterate", {"iterations": 2500})
    workspace.iterate(2500)
    tree = api.get(f"{path}/tree", max_nodes=2400)
    assert tree == workspace.tree(max_nodes=2400)
    for node in tree["nodes"][::300]:
        assert node["board"] == workspace.tree(node=node["id"], depth=0)["nodes"][0]["board"]
