"""The worker answers as a server does."""

import json

import pytest

from games.registry import GAMES
from tests.servers import ROOT
from tests.support import SMALL_GAMES

NETWORK = {"selection": "puct", "evaluator": "network"}
READS = "", "/tree", "/steps/25", "/best-move", "/decision", "/history", "/truth"


def without_ids(reply):
    return {name: value for name, value in reply.items() if name not in ("id", "view_id")}


def assert_alike(found, wanted, tolerance=1e-9):
    """A browser's logarithm may differ in its last digit."""
    if isinstance(wanted, dict):
        assert found.keys() == wanted.keys()
        found, wanted = [found[name] for name in wanted], list(wanted.values())
    if isinstance(wanted, list):
        for pair in zip(found, wanted, strict=True):
            assert_alike(*pair, tolerance)
    else:
        assert found == (pytest.approx(wanted, abs=tolerance) if type(wanted) is float else wanted)


def test_every_game_gives_the_servers_replies(tab, api):
    for path in ("/games", "/presets", "/settings", "/lessons", "/server"):
        assert_alike(tab.get(path), api.get(path))
    for game in GAMES:
        ours, theirs = (each.create(game, params=SMALL_GAMES[game]) for each in (tab, api))
        tab.post(f"{ours}/iterate", {"iterations": 30})
        api.post(f"{theirs}/iterate", {"iterations": 30})
        for route in READS:
            status, text = tab.ask("GET", ours + route)
            assert_alike(
                without_ids(json.loads(text)), without_ids(api.get(theirs + route, status))
            )


@pytest.mark.parametrize("game", ["tic_tac_toe", "connect_four"])
def test_a_network_is_fetched_when_needed_and_gives_the_servers_search(tab, api, game):
    tab.server.sent.clear()
    ours, theirs = tab.create(game, 40, search=NETWORK), api.create(game, search=NETWORK)
    api.post(f"{theirs}/iterate", {"iterations": 40})
    assert_alike(tab.get(f"{ours}/best-move"), api.get(f"{theirs}/best-move"), 1e-4)
    assert [path.split(".")[0] for path in tab.server.sent] == [f"assets/network-{game}"]


def test_every_lesson_keeps_its_claims(tab):
    lessons = tab.get("/lessons")["lessons"]
    assert len(lessons) >= 17
    for lesson in lessons:
        assert tab.get(f"/lessons/{lesson['name']}")["steps"]


def test_files_and_traces_go_both_ways(tab, api):
    ours, theirs = tab.create("pig", 50), api.create("connect_four", search=NETWORK)
    api.post(f"{theirs}/iterate", {"iterations": 50})
    for route in ("file", "trace"):
        text = tab.ask("GET", f"{ours}/{route}")[1]
        assert api.post("/files", status=201, data=text)["iterations"] == 50
        text = api.client.get(f"/api/v1{theirs}/{route}").text
        opened = api.post("/files", status=201, data=text)
        assert_alike(without_ids(tab.post("/files", text)), without_ids(opened))


def test_what_earlier_releases_saved_opens(tab, api):
    for name in ("", "-chance", "-graph", "-told", "-variants"):
        text = (ROOT / f"tests/data/workspace-1{name}.json").read_text("utf-8")
        ours, theirs = tab.post("/files", text), api.post("/files", status=201, data=text)
        assert_alike(
            *(on.get(f"/workspaces/{x['id']}/tree") for on, x in [(tab, ours), (api, theirs)])
        )


def test_a_record_and_a_match(tab, api):
    record = "(;GM[1]SZ[9]KM[7.5]PB[黑];B[ee];W[cc])"
    opened = api.post("/files", status=201, data=record)
    assert tab.post("/files", record)["position"] == opened["position"]
    match = {"game": "tic_tac_toe", "a": {"iterations": 50}, "b": {"iterations": 2}, "games": 4}
    assert_alike(tab.post("/matches", match), api.post("/matches", match))


def test_a_refusal_is_the_servers(tab, api):
    for path, body in [("/workspaces", {"game": "围棋"}), ("/none", {}), ("/files", {})]:
        status, text = tab.ask("POST", path, body)
        assert status >= 400 and json.loads(text) == api.post(path, body, status)


def test_each_visit_draws_its_own_seeds_and_ids(open_tab):
    first, second = (open_tab().visit() for _ in range(2))
    assert first.get(first.path)["seed"] != second.get(second.path)["seed"]
