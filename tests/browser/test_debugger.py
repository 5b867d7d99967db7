"""Time travel, large trees, the board, analysis and export."""

import json
import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from tests.browser.lab import assert_cards_match, number


def moment(lab):
    address = lab.address
    return int(address["iteration"]), address.get("phase"), address.get("index")


def test_steps_go_back_by_level_phase_and_iteration(lab):
    depth = len(
        lab.server.get(f"{lab.start(iterations=200).path}/steps/200")["backpropagation"]["updates"]
    )
    assert moment(lab.click("Step back")) == (200, "backup", str(depth - 1))
    assert moment(lab.pace("by level").click("Step back")) == (
        200,
        "backup",
        str(depth - 2),
    )
    assert moment(lab.pace("by phase").click("Step back").click("Step back"))[1] == "expand"
    assert moment(lab.pace("by iteration").click("Step back")) == (
        199,
        None,
        None,
    )
    assert_cards_match(lab, at=199)
    assert lab.next().server.get(lab.path)["iterations"] == 200


def test_the_scrubber_and_the_counter_reach_iterations_of_an_earlier_move(lab):
    lab.start("connect_four", 3000).click("Play it").click("+100").click("start", ".moves-played")
    assert_cards_match(lab.fill("Scrub through the iterations", "1234").settle(), ply=0, at=1234)
    record = lab.server.get(f"{lab.path}/steps/1234", ply=0)
    assert lab.click("4 Back up")(".updates tbody tr").count() == len(
        record["backpropagation"]["updates"]
    )
    changes = lab.server.get(f"{lab.path}/history", ply=0)["changes"]
    ticks = lab(".ticks .change").evaluate_all("all => all.map(each => +each.dataset.iteration)")
    assert ticks == [change["iteration"] for change in changes] != []
    lab(".counter input").fill("7")
    assert_cards_match(lab.press("Enter"), ply=0, at=7)


@pytest.mark.parametrize(
    ("item", "event"),
    [
        ("the best move changes", "best_move_changes"),
        ("a terminal node is reached", "terminal_reached"),
        ("the inspected node is visited", "node_visited"),
    ],
)
def test_run_until_stops_at_the_event_both_live_and_in_the_past(lab, item, event):
    lab.start(iterations=12)("g.node[data-node='3'] .card").click()
    stop = lab.menu("Run", f"Until {item}").iteration
    node = 3 if event == "node_visited" else None
    assert stop == lab.server.get(f"{lab.path}/find", event=event, after=12, node=node)["iteration"]
    lab.click("+100").fill("Scrub through the iterations", "12").settle()
    assert lab.menu("Run", f"Until {item}").iteration == stop


def test_a_long_run_shows_a_growing_tree_and_can_be_stopped(lab):
    lab.start("gomoku").run("9M")
    expect(lab(".running")).to_contain_text("of 9,000,000")
    expect(lab(".legend .count")).to_have_text(re.compile(r"\d\d,\d\d\d nodes"))
    assert lab.click("Stop").iteration == lab.server.get(lab.path)["iterations"] < 9_000_000


# By the page's clock, each reply takes 300 ms to arrive, and nothing else takes any time.
DISTANT_SERVER = """() => {
  const ask = fetch;
  let now = performance.now();
  performance.now = () => now;
  window.fetch = (...request) => {
    const due = now + 300;
    return ask(...request).finally(() => (now = Math.max(now, due)));
  };
}"""


@pytest.mark.needs_server
def test_a_run_on_a_distant_server_does_not_shrink_to_tiny_requests(lab):
    asked = []
    lab.start().page.evaluate(DISTANT_SERVER)
    lab.page.on("request", lambda each: each.url.endswith("/iterate") and asked.append(each))
    assert lab.run("3,050").settle().iteration == 3050
    assert len(asked) < 10


def test_a_root_with_361_children_folds_into_a_stub_that_opens(lab):
    lab.start("gomoku", 361, params={"size": 19})
    shown = len(lab.cards()) - 1
    assert shown < 15
    assert lab(".stub text").all_text_contents() == [
        f"+{361 - shown} moves",
        f"{361 - shown} visits",
    ]
    lab(".stub").click()
    expect(lab("g.node")).to_have_count(1 + 14 + 12)
    assert len(lab.click("Back to the path").cards()) == shown + 1


def test_zooming_goes_from_boards_to_numbers_to_dots(lab):
    lab.start(iterations=300)
    for presses, level in ((0, "boards"), (2, "numbers"), (2, "dots")):
        lab.press(*"-" * presses)
        assert lab(f"g.node.{level}").count() == lab("g.node").count()
    pane = lab(".canvas").bounding_box()
    for keys in ("++++++f", "g"):
        drawing = lab.press(*keys)(".world").bounding_box()
        assert (
            pane["x"] <= drawing["x"] < drawing["x"] + drawing["width"] <= pane["x"] + pane["width"]
        )


def test_dragging_pans_and_following_brings_the_active_node_back(lab):
    lab.start("connect_four", 50_000).next(2)
    before = lab("g.node.active").bounding_box()
    lab.page.mouse.move(600, 400)
    lab.page.mouse.down()
    lab.page.mouse.move(500, 300)
    lab.page.mouse.up()
    assert lab("g.node.active").bounding_box()["x"] == pytest.approx(before["x"] - 100, abs=1)
    assert lab.click("Back to the path")("g.node.active").bounding_box() == pytest.approx(
        before, abs=1
    )
    expect(lab("g.node.active")).to_be_in_viewport(ratio=1)


def test_focus_has_breadcrumbs_and_the_main_line_lights_up(lab):
    line = lab.server.get(f"{lab.start(iterations=2000).path}/tree")["principal_variation"]
    expect(lab.menu("View", "Main line")("g.node.principal")).to_have_count(len(line))
    lab(f"g.node[data-node='{line[2]}'] .card").click()
    expect(lab.click("Focus")(".breadcrumbs button")).to_have_count(3)
    assert next(iter(lab.cards())) == line[2]
    assert "picks" in lab.next().text(".narration")
    lab.click("root", ".breadcrumbs")
    expect(lab("g.node").first).to_have_attribute("data-node", "0")


def test_the_board_shows_shares_and_previews_a_hovered_move(lab):
    children = lab.server.get(f"{lab.start(iterations=1000).path}/best-move")["children"]
    shares = [number(text) for text in lab(".heat text:not(.mean)").all_text_contents()]
    by_action = sorted(children, key=lambda child: child["action"])
    assert shares == pytest.approx([child["visits"] / 10 for child in by_action], abs=0.51)
    lab.button("Play b2").hover()
    line = lab.server.get(f"{lab.path}/moves/4")["line"]
    expect(lab(".caption")).to_contain_text(f"Expected: b2 {line[0]['label']}")
    assert lab(".order").count() > 2
    expect(lab("g.node.hovered").nth(1)).to_be_attached()
    assert lab("g.node.hovered").count() < lab("g.node").count()


@pytest.mark.parametrize(("side", "moves"), [("X", 3), ("O", 2)])
def test_the_engine_plays_either_side_and_undo_returns_to_your_turn(lab, side, moves):
    lab.start().choose("Who the engine plays", f"Engine plays {side}")
    lab("button.target").first.click()
    assert len(lab.settle().server.get(lab.path)["moves"]) == moves
    assert len(lab.click("Undo").server.get(lab.path)["moves"]) == moves - 2


def test_the_engine_plays_itself_to_the_end(lab):
    lab.start("nim", params={"chips": 5}).choose("Who the engine plays", "Engine plays itself")
    assert lab.text(".caption") == "Game over: Player 1 wins."


def test_pasted_moves_start_a_position_and_reuse_is_counted(lab):
    lab.start("connect_four").click("Settings").click("Set up a position…")
    lab.fill("Position", "d1, d2 e").click("Apply")
    played = lab.click("+100").click("Play it").server.get(lab.path)["line"]
    assert [move["action"] for move in played[:3]] == [3, 3, 4]
    nodes, visits = played[3]["kept_nodes"], played[3]["kept_visits"]
    assert (
        lab.text(".reuse")
        == f"Kept {nodes} nodes ({visits} visits), dropped {101 - nodes} ({100 - visits})."
    )


def test_why_not_gives_standing_reply_and_history(lab):
    lab.start(iterations=2000, notation="a1 b2 c3 b1").click("a2", ".root-table")
    report = lab.server.get(f"{lab.path}/moves/3")
    expect(lab(".why-not")).to_contain_text(
        f"a2 is number {report['rank']} by visits: {report['node']['visits']},"
    )
    expect(lab(".why-not")).to_contain_text("The strongest move after it is b3")
    expect(lab(".why-not .series-key li")).to_have_text(["b3", "a2"])


def test_charts_follow_the_scrubber_and_move_it(lab):
    lab.start("connect_four", 1000).click("Charts")
    expect(lab(".chart .series")).to_have_count(14)
    lab.fill("Scrub through the iterations", "250").settle()
    cursor = lab(".chart .cursor").last.bounding_box()
    lab.press("End").fill("Scrub through the iterations", "900").settle()
    lab.page.mouse.click(cursor["x"] + cursor["width"] / 2, cursor["y"] + 20)
    assert lab.settle().iteration == pytest.approx(250, abs=6)


def test_truth_stands_beside_the_estimate_or_says_it_is_too_large(lab):
    lab.start("nim", 3000, params={"chips": 10}).click("Truth")
    right_from = lab.server.get(f"{lab.path}/truth")["right_from"]
    expect(lab(".verdict")).to_contain_text(f"right since iteration {right_from:,}.")
    assert [number(row[3]) for row in lab.rows(".truth")] == [-1, 1, -1]
    expect(lab.choose("Game", "Connect Four")(".verdict")).to_contain_text(
        "too large to solve exactly within 3,000,000"
    )


def test_the_address_restores_workspace_move_iteration_and_phase(lab):
    lab.start(iterations=80).click("Play it").press("[").fill("Scrub through the iterations", "33")
    before = lab.settle().click("2 Expand").address, lab.cards(), lab.text(".narration")
    lab.page.reload()
    assert (lab.settle().address, lab.cards(), lab.text(".narration")) == before
    assert (before[0]["move"], before[0]["iteration"]) == ("0", "33")


def test_the_tree_exports_in_four_formats(lab):
    cards = lab.start(iterations=20).cards()
    svg = ElementTree.parse(lab.download("Export", "SVG"))
    assert [text for text in svg.getroot().itertext() if text.startswith("n=")] == [
        n for n, _ in cards.values()
    ]
    png = lab.download("Export", "PNG").read_bytes()
    assert png.startswith(b"\x89PNG") and len(png) > 20_000
    assert lab.download("Export", "Graphviz DOT").read_text().count("penwidth") == len(cards) - 1
    assert [
        node["id"] for node in json.loads(lab.download("Export", "JSON").read_text())["nodes"]
    ] == list(cards)


def test_a_saved_workspace_opens_again_and_is_listed_as_recent(lab):
    original, cards = lab.start(iterations=60).path, lab.cards()
    saved = lab.download("File", "Save workspace")
    lab.choose("Game", "Nim")("input[type=file]").set_input_files(saved)
    assert (lab.settle().cards(), lab.path == original) == (cards, False)
    lab.menu("File", "Recent workspaces")(".recent a").last.click()
    assert lab.settle().path == original
    saved.write_bytes(saved.read_bytes()[:300])
    lab("input[type=file]").set_input_files(saved)
    expect(lab(".notice.error")).to_contain_text("truncated")
    lab.forgive("400")
