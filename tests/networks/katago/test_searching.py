"""Searching with a KataGo network, storing that search, and files that cannot be used."""

import gzip

import numpy as np
import pytest

from mcts import LabError, Workspace, arena
from mcts.formats.saved_file import read_saved, write_file
from mcts.networks.katago.network import SEARCH
from mcts.rationing.allowance import Allowance
from tests.networks.katago import tiny
from tests.networks.katago.record import DATA

RECORD = b"(;GM[1]SZ[5]KM[0.5];B[ba];W[aa];B[ab];W[dd];B[cc])"


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    return tiny.write(tmp_path_factory.mktemp("katago"))


def searched(network, iterations=60, **changes):
    search = SEARCH | {"batch": 1} | changes
    workspace = Workspace("go", notation=RECORD.decode(), search=search, seed=1, evaluator=network)
    workspace.iterate(iterations)
    return workspace


def everything(workspace):
    last = workspace.summary()["iterations"]
    moments = [(workspace.best_move(at=at), workspace.ownership(at=at)) for at in (0, 7, last)]
    return moments, [workspace.step_record(k) for k in (1, last)]


@pytest.mark.parametrize("at", [9, 60])
def test_a_moves_lead_is_the_mean_of_its_leaves_and_so_is_ownership(network, at):
    workspace, leads, owners = searched(network), {}, []
    for record in map(workspace.step_record, range(1, at + 1)):
        path, simulation = record["selection"]["path"], record["simulation"]
        if simulation["source"] == "network":
            owners.append(simulation["ownership"])
            for first in path[1:2]:
                leads.setdefault(first, []).append(simulation["score_lead"] * (-1) ** len(path[1:]))
    children = workspace.best_move(at=at)["children"]
    shown = {child["id"]: child["score_lead"] for child in children if "score_lead" in child}
    assert shown == pytest.approx({node: np.mean(each) for node, each in leads.items()})
    assert workspace.ownership(at=at)["ownership"] == pytest.approx(np.mean(owners, axis=0))


@pytest.mark.parametrize("changes", [{}, {"batch": 4}, {"graph": True, "solver": True}])
def test_a_kept_subtree_and_a_saved_file_have_their_estimates_without_a_network(
    network, tmp_path, changes
):
    workspace = searched(network, 150, **changes)
    best = workspace.best_move()["children"][0]
    workspace.apply_move(best["action"])
    assert workspace.ownership()["score_lead"] == pytest.approx(-best["score_lead"])
    workspace.iterate(30)
    workspace.save(tmp_path / "saved")
    assert everything(Workspace.load(tmp_path / "saved")) == everything(workspace)


def test_a_search_with_estimates_opens_as_it_was_saved(network):
    stored, fresh = Workspace.load(DATA.parent / "workspace-1-katago.json"), searched(network, 8)
    assert stored.ownership()["ownership"] == pytest.approx(
        fresh.ownership()["ownership"], abs=1e-4
    )
    assert stored.summary(ply=2)["iterations"] == 3


def test_estimates_that_no_network_gives_are_refused(network, tmp_path):
    searched(network, 3).save(tmp_path / "saved")
    *earlier, run = read_saved((tmp_path / "saved").read_bytes())
    forged = run._replace(data=run.data[:-4] + np.float32(2).tobytes())
    (tmp_path / "forged").write_bytes(write_file([*earlier, forged]))
    with pytest.raises(LabError, match="ownership lies outside"):
        Workspace.load(tmp_path / "forged")


def test_more_cores_change_no_digit(network):
    results = []
    for cores in (0, 3):
        with Allowance(spare_cores=lambda cores=cores: cores):
            results.append(everything(searched(network, batch=8)))
    assert results[0] == results[1]


def test_a_record_opens_with_the_preset_and_its_captures(make_api, network):
    api = make_api(model=[f"go={network}"])
    first = api.get("/games")["games"][0]
    (preset,) = (each for each in api.get("/presets")["presets"] if each["name"] == first["preset"])
    opened = api.post("/files", status=201, data=RECORD)
    assert (first["name"], preset["title"], opened["search"]) == ("go", "KataGo", preset["search"])
    assert (opened["captures"], opened["warnings"]) == ([1, 0], [])
    assert api.get(f"/workspaces/{opened['id']}", ply=2)["captures"] == [0, 0]


def test_without_a_network_the_preset_says_where_to_get_one(api):
    error = api.post("/workspaces", {"game": "go", "search": SEARCH}, 400)["error"]
    assert "katagotraining.org" in error["message"]


def test_the_arena_takes_a_network(network):
    side = {"selection": "puct", "iterations": 2, "model": network}
    (score,) = arena("go", side, {"iterations": 2}, params={"size": 5}, games=2, workers=1)
    assert score["games"] == 2


def changed(old, new, version=15):
    return gzip.compress(tiny.unpacked(version).replace(old, new, 1))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            changed(b"tiny\n15", b"tiny\n18"),
            "model version 18, and MCTS Lab reads versions 8 to 17",
        ),
        (changed(b"tiny\n15", b"tiny\n7"), "model version 7"),
        (changed(b"22\n19", b"22\n39"), "22 planes and 39 global inputs"),
        (changed(b"150\n0", b"150\n1"), "human-style"),
        (changed(b"0\ntrunk", b"1\ntrunk"), "sets an option in its header"),
        (changed(b"gpool_block", b"mamba_block"), 'kind of block .* "mamba_block"'),
        (changed(b"_MISH", b"_GELU"), "ACTIVATION_GELU"),
        (changed(b"@BIN@", b"@BIN@" + np.float32("nan").tobytes()), "NaN"),
        (changed(b"matrix\n19\n8", b"matrix\n8\n19"), "do not fit together"),
        (gzip.compress(tiny.unpacked())[:5000], "cut off after 5,000 bytes"),
        (tiny.unpacked()[:9000], 'cut off in "conv"'),
        (tiny.unpacked(is_text=True)[:-9], 'cut off in "conv"'),
        (tiny.unpacked() + b"more\n", "goes on after its value head"),
        (gzip.compress(b"1\n0.25 -0.5 0.125\n"), "Leela Zero"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(tmp_path, content, words):
    (tmp_path / "network").write_bytes(content)
    with pytest.raises(LabError, match=words) as refusal:
        searched(tmp_path / "network", 1)
    assert refusal.value.code == "bad_model"


def test_it_plays_no_other_game(network, make_api):
    with pytest.raises(LabError, match="plays go, and not gomoku"):
        make_api(model=[f"gomoku={network}"])
