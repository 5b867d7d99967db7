"""The whole iteration in one look."""

import pytest
from playwright.sync_api import expect

from games.registry import GAMES
from tests.browser.lab import DESKTOP, PHONE, PROJECTOR, layout_faults, number, unseen
from tests.support import IS_THOROUGH

CONTROLS = "button, select, input, summary, textarea, a[href]"


def path_of(lab, iteration):
    updates = lab.server.get(f"{lab.path}/steps/{iteration}")["backpropagation"]["updates"]
    return [update["node"] for update in reversed(updates)]


def faults_in_every_phase_and_size(lab, path, sizes=(DESKTOP, PROJECTOR, PHONE)):
    """The page stands just before the iteration that has this path."""
    faults = [("decision", fault) for fault in layout_faults(lab)]

    def look(*place):
        shown = lab.settle()(".fold").evaluate_all("all => all.map(fold => fold.textContent)")
        limit = 6 if PHONE in place else 12
        wanted = path if len(path) <= limit + 1 or not shown else [path[0], path[-1]]
        faults.extend((*place, fault) for fault in [*unseen(lab, wanted), *layout_faults(lab)])

    for phase in "1234":
        lab.page.keyboard.press("ArrowRight")
        for size in sizes:
            lab.page.set_viewport_size({"width": size[0], "height": size[1]})
            look(phase, size)
        # There and back, so that each phase starts at the size that the last one ended with.
        sizes = sizes[::-1]
    lab.page.set_viewport_size({"width": DESKTOP[0], "height": DESKTOP[1]})
    lab.page.keyboard.press("p")
    for phase in "1234":
        lab.page.keyboard.press(phase)
        look(phase, "presenting")
    return faults


def before_iteration(lab, workspace, iteration):
    return lab.visit(f"#w={workspace.split('/')[-1]}&iteration={iteration - 1}")


@pytest.mark.parametrize("game", GAMES)
def test_the_path_or_a_long_ones_ends_are_in_view_in_each_phase_at_three_sizes(lab, game):
    workspace = lab.server.create(game, 100_001)
    usual = (12, 100_000) if game in ("tic_tac_toe", "go", "gridworld") else (100_000,)
    for done in (12, 1000, 100_000) if IS_THOROUGH else usual:
        path = path_of(before_iteration(lab, workspace, done + 1), done + 1)
        assert faults_in_every_phase_and_size(lab, path) == [], f"after {done} iterations"


@pytest.mark.parametrize(
    ("game", "search", "depth", "size"),
    [
        ("connect_four", {"c": 0.1}, 12, DESKTOP),
        ("othello", {"selection": "puct", "c": 0.3}, 12, DESKTOP),
        ("connect_four", {"selection": "puct", "c": 0.5}, 6, PHONE),
    ],
)
def test_the_deepest_path_that_is_promised_is_not_folded(lab, game, search, depth, size):
    workspace = lab.server.create(game, 3000, search=search)
    nodes, depths = lab.server.get(f"{workspace}/tree", max_nodes=3000)["nodes"], {None: -1}
    for node in nodes:
        depths[node["id"]] = depths[node["parent"]] + 1
    # Under PUCT a node is the leaf of the iteration that adds its children.
    wanted = depth + ("selection" in search)
    iteration = next(node["created"] for node in nodes if depths[node["id"]] == wanted)
    path = path_of(before_iteration(lab, workspace, iteration), iteration)
    assert len(path) == depth + 1
    assert faults_in_every_phase_and_size(lab, path, (size,)) == []


def test_a_longer_path_folds_its_middle_with_a_count_and_opens_there(lab):
    lab.start("nim", 59, params={"chips": 80, "max_take": 1}).next(2)
    path = path_of(lab, 60)
    drawn = [id for id in path if id in lab.cards()]
    assert number(lab.text(".fold")) == len(path) - len(drawn) > 30
    assert (drawn[:2], drawn[-2:], unseen(lab, drawn)) == (path[:2], path[-2:], [])
    lab(".fold").click()
    assert lab.settle()(".fold").count() == 2
    assert unseen(lab, [0, int(lab("g.node.tall").get_attribute("data-node")), path[-1]]) == []


def test_the_check_of_what_is_in_view_can_fail(lab):
    lab.start(iterations=12).press(*"+++")
    assert "g[data-node='99'] .card" in unseen(lab, [99])
    assert unseen(lab, range(13)) != []


def test_tic_tac_toe_is_drawn_whole_for_25_iterations(lab):
    for seed in range(6):
        lab.start(iterations=25, seed=seed).press("4")
        assert (unseen(lab, range(26)), lab(".stub").count(), layout_faults(lab)) == ([], 0, [])


def test_select_opens_on_the_roots_choice_and_lists_every_level(lab):
    lab.start(iterations=3000).next()
    choices = lab.server.get(f"{lab.path}/steps/3001")["selection"]["choices"]
    lines = lab(".levels button")
    assert lines.count() == len(choices) > 3
    expect(lines.first).to_have_attribute("aria-pressed", "true")
    for level, choice in enumerate(choices):
        lines.nth(level).click()
        winner = next(each for each in choice["candidates"] if each["action"] == choice["chosen"])
        assert lines.nth(level).locator("b").text_content() == winner["label"]
        assert unseen(lab.settle(), [each["node"] for each in choice["candidates"]]) == []
        assert lab(".chip.score").count() == len(choices) + len(choice["candidates"]) - 1


def test_the_descent_plays_and_the_next_step_cuts_it_short(open_lab):
    lab = open_lab(reduced_motion="no-preference").start(iterations=3000).next()
    expect(lab(".descent path").first).to_have_css("animation-name", "descend")
    assert lab(".descent path").count() == lab(".levels button").count()
    assert lab.next()(".descent").count() == 0


def test_a_won_root_looks_won_and_all_values_can_be_one_players(lab):
    def holders():
        return set(lab(".node .holder").all_text_contents())

    nodes = lab.server.get(f"{lab.start('nim', 20_000).path}/tree", max_nodes=20_000)["nodes"]
    assert number(lab.cards()[0][1]) == pytest.approx(-nodes[0]["mean"], abs=0.0051)
    assert number(lab.cards()[0][1]) > 0.5
    assert lab.text("[data-node='0'] .holder") == "for Player 1"
    assert holders() == {"for Player 1", "for Player 2"}
    lab.choose("Whose values the tree shows", "Values for: Player 2")
    for_second = {node["id"]: node["mean"] * (2 * node["player"] - 1) for node in nodes}
    for id, (_, mean) in lab.cards().items():
        assert number(mean) == pytest.approx(for_second[id], abs=0.0051)
    assert holders() == {"for Player 2"}
    result = lab.next(4).server.get(f"{lab.path}/steps/20001")["simulation"]["returns"][1]
    assert set(map(number, lab(".chip.gain").all_text_contents())) == {result}


def test_a_small_board_enlarges_and_a_rollout_ends_on_its_winning_line(lab):
    lab.start(notation="a1 b1 a2 b2 c1 c2", iterations=0, search={"c": 0}).click("+10")
    lab("g.node.terminal .card").first.hover()
    assert lab(".loupe .large-board").bounding_box()["width"] > 200
    assert lab(".loupe .winning").get_attribute("d").count("L") == 1
    lab.start("connect_four", 3).next(3)
    assert "wins" in lab.text(".rollout .result")
    ends = lab(".rollout .winning").get_attribute("d")[1:].replace("L", " ").split()
    x0, y0, x1, y1 = (float(each) * 7 / 100 for each in ends)
    assert max(abs(x1 - x0), abs(y1 - y0)) >= 3 - 1e-6
    lab("g.node").first.focus()
    expect(lab(".loupe figcaption")).to_have_text("root")


def test_the_first_screen_has_at_most_24_controls_beside_the_board(lab):
    lab.visit()
    assert 10 < lab(f":is({CONTROLS}):not(.target):visible").count() <= 24
    before = lab("button.next").bounding_box()["x"]
    assert lab.next()("button.next").bounding_box()["x"] == before


def test_a_card_with_children_that_are_not_drawn_has_a_triangle(lab):
    nodes = lab.server.get(f"{lab.start('sum', 1000).path}/tree")["nodes"]
    drawn, parents = set(lab.cards()), {node["parent"] for node in nodes}
    shown_parents = {node["parent"] for node in nodes if node["id"] in drawn}
    marked = lab(".stub.triangle").evaluate_all("all => all.map(each => +each.dataset.stub)")
    assert set(marked) == (drawn & parents) - shown_parents != set()
