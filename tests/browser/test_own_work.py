"""Networks, Python games and traces on the page."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.lab import assert_cards_match, drop, layout_faults, number, serious_violations
from tests.servers import ROOT, ForkedServer
from tests.traces.searches import as_text, trace

HEADER = {"format": "mcts-trace", "version": 1, "players": 1}


def test_a_network_makes_the_third_phase_evaluate(lab):
    lab.start("connect_four").choose("Preset", "AlphaZero").next(2)
    assert lab(".prior").count() == 0
    simulation = lab.next().server.get(f"{lab.path}/steps/1")["simulation"]
    assert lab.text(".phases [aria-current]") == "3 Evaluate"
    policy = pytest.approx([100 * each["prior"] for each in simulation["priors"]], abs=1)
    assert list(map(number, lab(".heat text").all_text_contents())) == policy
    assert lab("g.node .prior").count() == 7
    assert f"{simulation['returns'][0]:+.2f} for Red".replace("-", "−") in lab.text(".narration")
    best = lab.click("+100").server.get(f"{lab.path}/best-move")["children"][0]
    prior, visits = lab.rows(".root-table")[0][1:3]
    assert (number(prior), number(visits.split()[1])) == pytest.approx(
        (100 * best["prior"], best["visits"]), abs=1
    )


def test_a_game_without_a_network_says_how_to_train_one(lab):
    lab.start("othello").click("Settings").choose("Evaluator", "Network").click("Apply")
    expect(lab("dialog [role=alert]")).to_contain_text("mcts-lab train othello")
    lab.forgive("400")


@pytest.mark.needs_server
def test_a_python_game_is_stepped_played_and_its_exception_shown(open_lab, tmp_path):
    source = (ROOT / "examples" / "dots_and_boxes.py").read_text()
    (tmp_path / "broken.py").write_text(
        source.replace("lead = sum(", "lead = total(").replace("Dots and Boxes", "Broken")
    )
    with ForkedServer(
        tmp_path / "lab.db",
        "--game",
        ROOT / "examples" / "dots_and_boxes.py",
        "--game",
        tmp_path / "broken.py",
    ) as server:
        lab = open_lab(on=server).visit().click("+100")
        assert_cards_match(lab)
        assert lab.click(re.compile("^Play b1 "))(".board text").first.text_content() == "+ - +   +"
        assert lab.next(3)(".rollout .move .picture").count() > 3
        lab.choose("Game", "Broken").next()
        expect(lab(".notice.error")).to_contain_text("in broken.py, line ")
        lab.forgive("422")
        lab.page.close()


def test_a_dropped_trace_links_each_finding_to_its_iteration(lab):
    (finding,) = drop(lab.visit(), trace("cooperate")).server.get(lab.path)["findings"]
    assert lab.text(".findings h3") == "The opponent cooperates"
    assert lab.click(f"Show iteration {finding['iteration']}").iteration == finding["iteration"]
    expect(lab(".narration")).to_contain_text("scores higher")
    assert lab("g.node.active").get_attribute("data-node") == str(finding["node"])
    assert_cards_match(lab.fill("Scrub through the iterations", "99").settle(), at=99)
    expect(lab.click("Charts")(".chart .series")).to_have_count(18)
    assert serious_violations(lab) == []


def test_long_text_and_markup_in_labels_stay_readable_text(lab):
    labels = [
        '<img src=x onerror="alert(1)"> & <b>bold</b>',
        "First, split the problem. " * 40,
        "先把问题分成两半，再分别求解每一半，最后合并结果。" * 3,
    ]
    lines = [{"path": [*labels[n % 3 :], f"try {n % 2}"], "returns": [250 * n]} for n in range(12)]
    faults = layout_faults(drop(lab.visit(), as_text([HEADER, *lines])))
    for _ in range(4):
        faults += layout_faults(lab.click("Step back"))
    assert faults == []
    lab.press("End").menu("View", "Main line")("g.node[data-node='2'] .card").click()
    assert labels[0] in lab.text(".moves-to") and labels[1] in lab.text(".moves-to")
    assert lab("main img, .tree b").count() == 0
    assert "&lt;img src=x" in lab.download("Export", "SVG").read_text()


def test_labels_that_are_whole_boards_are_told_apart_in_the_tree_the_table_and_the_step(lab):
    boards = [str({cell: ".x"[cell == own] for cell in range(12)}) for own in (9, 10, 11, 11)]
    lines = [{"path": [board], "returns": [1]} for board in boards]
    drop(lab.visit(), as_text([HEADER, *lines])).press("End").click("1 Select")
    for place in ("g.node[data-node='3']", "[data-root-table]", ".step-panel"):
        expect(lab(place)).to_contain_text("11: 'x'")
    lab("g.node[data-node='3'] .card").click()
    assert lab.text(".moves-to") == boards[2]


def test_a_path_5000_deep_can_be_walked_to_its_leaf(lab):
    line = {"path": [f"s{n}" for n in range(5000)], "returns": [1]}
    drop(lab.visit(), as_text([HEADER, line, line])).click("2 Expand")
    expect(lab("g.node.active")).to_be_in_viewport()
    assert lab("g.node.active").get_attribute("data-node") == "5000"
    assert lab("g.node").count() < 400
