"""The main job: watch a search phase by phase, play its move, finish the game."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.lab import assert_cards_match, number
from tests.page_requests import STEP
from tests.servers import ForkedServer


def test_a_whole_game_is_played_from_the_first_screen(lab):
    lab.visit()
    assert lab("button.primary").all_text_contents() == ["Next: Select "]
    assert lab.page.evaluate("document.documentElement.scrollHeight") == 720
    for phase in ("Select", "Expand", "Simulate", "Back up"):
        assert phase in lab.next().text(".phases [aria-current]")
        assert lab(".pseudocode [aria-current]").count() > 0
    while not lab(".live-board.over").count():
        assert_cards_match(lab.click("+100"))
        best = lab.server.get(f"{lab.path}/best-move")
        assert [(row[0], number(row[1])) for row in lab.rows(".root-table")] == [
            (child["label"], child["visits"]) for child in best["children"]
        ]
        assert lab.text(".best-move b") == best["children"][0]["label"]
        lab.click("Play it")
    end = lab.server.get(lab.path)
    result = {1: "X wins", 0: "a draw", -1: "O wins"}[end["position"]["returns"][0]]
    assert lab.text(".caption") == f"Game over: {result}."
    assert lab(".moves-played li").all_text_contents()[1:] == [
        move["label"] for move in end["line"]
    ]


def test_each_phase_shows_the_step_records_own_numbers(lab):
    lab.start(iterations=120).next()
    record = lab.server.get(f"{lab.path}/steps/121")
    assert_cards_match(lab, at=120)
    outlines = lab("g.node:not(.lit, .ahead) .card").evaluate_all(
        "all => all.map(card => getComputedStyle(card).strokeWidth)"
    )
    assert set(outlines) == {"1px"}, "the last iteration's path is still outlined"
    for level, choice in enumerate(record["selection"]["choices"]):
        lab(".levels button").nth(level).click()
        for row, each in zip(lab.settle().rows(".scores"), choice["candidates"], strict=True):
            exploit, explore = map(number, row[2].split(" + "))
            assert (row[0], number(row[1])) == (each["label"], each["visits"])
            assert (exploit, explore) == pytest.approx(
                (each["exploit"], each["explore"]), abs=0.0051
            )
            assert number(row[3]) == pytest.approx(each["score"], abs=0.00051)
        winner = next(each for each in choice["candidates"] if each["action"] == choice["chosen"])
        written = [number(text) for text in lab("math.worked mn").all_text_contents()]
        expected = [winner["exploit"], 2**0.5, choice["visits"], winner["visits"], winner["score"]]
        assert written == pytest.approx(expected, abs=0.00051)

    untried = [move["label"] for move in record["expansion"]["untried"]]
    assert lab.next()(".untried li").all_text_contents() == untried
    assert lab("g.node.active").get_attribute("data-node") == str(record["expansion"]["added"][0])

    moves = [move["label"] for move in record["simulation"]["moves"]]
    assert lab.next()(".rollout .move .label").all_text_contents() == moves
    assert (
        list(map(number, lab(".returns b").all_text_contents())) == record["simulation"]["returns"]
    )

    updates = record["backpropagation"]["updates"]
    root = updates[-1]
    root.update(player=0, value=-root["value"], value_sum=-root["value_sum"])
    for row, update in zip(lab.next().rows(".updates"), updates, strict=True):
        assert row[1].endswith(f"for {'XO'[update['player']]}")
        assert list(map(number, row[2].split("→"))) == [update["visits"] - 1, update["visits"]]
        before, after = map(number, row[3].split("→"))
        assert (after - before, after) == (update["value"], update["value_sum"])
    assert_cards_match(lab)


def test_a_rollout_plays_move_by_move_and_the_next_step_cuts_it_short(open_lab):
    lab = open_lab(reduced_motion="no-preference").start("connect_four", 1)
    lab.page.evaluate(
        """() => {
          window.captions = [];
          const note = () => captions.push(document.querySelector(".caption span").textContent);
          const changes = {subtree: true, childList: true, characterData: true};
          new MutationObserver(note).observe(document.querySelector(".game-panel"), changes);
        }"""
    )
    lab.pace(speed=0).button("3 Simulate").click()
    lab.page.wait_for_function("() => captions.includes('Rollout, move 2')")
    assert "Rollout, move 1" in lab.page.evaluate("captions")
    lab.page.keyboard.press("ArrowRight")
    expect(lab(".phases [aria-current]")).to_contain_text("Back up")


def test_autoplay_runs_until_paused(lab):
    lab.start().pace("by iteration", 10)
    lab.button("Autoplay").click()
    expect(lab(".counter .total")).to_have_text(re.compile(r"of \d\d"))
    assert lab.click("Pause").iteration == lab.server.get(lab.path)["iterations"]


def test_run_takes_a_typed_count_and_reset_clears_it(lab):
    assert lab.start().run("2,500").settle().iteration == 2500
    lab.run("lots")
    expect(lab(".notice.error")).to_contain_text('"lots" is not a number of iterations')
    assert lab.menu("Run", "Reset").cards() == {0: ("n=0", "–")}
    assert lab(".notice.error").count() == 0, "the error outlives an action that has worked"


def test_a_clicked_node_shows_its_figures_in_the_inspector(lab):
    node = lab.server.get(f"{lab.start(iterations=200).path}/best-move")["children"][1]
    lab(f"g.node[data-node='{node['id']}'] .card").click()
    facts = dict(
        zip(*(lab(f".inspector {tag}").all_text_contents() for tag in ("dt", "dd")), strict=True)
    )
    assert (number(facts["Visits"]), number(facts["Value sum"])) == (
        node["visits"],
        node["value_sum"],
    )
    assert facts["Value for"] == "X"


@pytest.mark.parametrize("typed", ["2,5,7", "2 5 7", "2，5，7"])
def test_the_sum_games_list_takes_commas_or_spaces(lab, typed):
    lab.start().choose("Game", "Reach the sum").click("Settings")
    lab.fill("Numbers to add", typed).fill("Exploration c", "0,5").fill("Seed", "77").click("Apply")
    summary = lab.server.get(lab.path)
    assert (summary["params"]["actions"], summary["search"]["c"], summary["seed"]) == (
        [2, 5, 7],
        0.5,
        77,
    )
    assert lab.click("Play +5").text(".moves-played [aria-current]") == "+5"


def test_a_refused_setting_is_explained_and_the_search_is_kept(lab):
    lab.start("sum", 50).click("Settings").fill("Numbers to add", "1, 1").click("Apply")
    expect(lab("dialog [role=alert]")).to_contain_text("1 is repeated")
    assert lab.press("Escape").iteration == 50
    lab.forgive("400")


def test_a_second_tab_and_a_duplicate_each_get_a_workspace_of_their_own(open_lab):
    first = open_lab().start(iterations=10)
    fresh = open_lab(beside=first).visit().click("+100")
    duplicate = open_lab(beside=first).visit(f"#w={first.address['w']}")
    assert duplicate.click("+10").iteration == 20
    assert (first.next().iteration, fresh.iteration) == (11, 100)
    assert len({first.path, fresh.path, duplicate.path}) == 3


def test_a_change_by_a_script_is_noticed(lab):
    lab.server.post(f"{lab.start().path}/iterate", {"iterations": 7})
    expect(lab.click("+10")(".notice")).to_contain_text("changed elsewhere")
    assert lab.settle().click("+10").iteration == 17
    lab.forgive("412")


@pytest.mark.needs_server
def test_a_lost_server_is_told_in_words_and_the_page_recovers(open_lab, tmp_path):
    with ForkedServer(tmp_path / "lab.db") as server:
        lab = open_lab(on=server).start(iterations=30)
    expect(lab.click("+10")(".notice.error")).to_contain_text("The server is not answering")
    with ForkedServer(tmp_path / "lab.db", port=server.port):
        expect(lab(".notice.error")).to_have_count(0)
        assert lab.settle().click("+10").iteration == 40
        lab.page.close()
    lab.forgive("ERR_CONNECTION")


def hold(lab, ending):
    """The page's requests to such an address wait until the returned function is called."""
    gate = lab.page.evaluate_handle(
        """ending => {
          const [ask, gate] = [fetch, Promise.withResolvers()];
          window.fetch = async (url, init) => {
            if (url.endsWith(ending)) await gate.promise;
            return ask(url, init);
          };
          return gate;
        }""",
        ending,
    )
    return lambda: gate.evaluate("gate => gate.resolve()")


@pytest.mark.needs_server
def test_a_slow_reply_is_told_in_words(lab):
    release = hold(lab.start(), "/step")
    lab("button.next").click()
    expect(lab(".notice.waiting")).to_contain_text("Waiting for the server")
    release()
    assert lab.settle()(".notice.waiting").count() == 0


@pytest.mark.needs_server
def test_a_move_clicked_while_another_game_loads_is_not_played_in_it(lab):
    release = hold(lab.start(), "/workspaces")
    lab.page.get_by_label("Game", exact=True).first.select_option(label="Nim")
    lab.button("Play b1").click()
    release()
    summary = lab.settle().server.get(lab.path)
    assert (summary["game"], summary["moves"]) == ("nim", [])


@pytest.mark.needs_server
def test_the_api_docs_work_offline(lab):
    lab.page.goto(f"{lab.server.url}/api/v1/docs")
    lab.page.get_by_text("The games, each with").click()
    lab.button("Try it out").click()
    lab.button("Execute").click()
    expect(lab(".live-responses-table")).to_contain_text("tic_tac_toe")


@pytest.mark.needs_server
def test_a_step_makes_the_one_request_that_the_class_benchmark_makes(lab):
    lab.start("connect_four", 105).pace("by iteration").next()
    asked = []
    lab.page.on("request", lambda request: asked.append(request))
    drawn = lab.next(20).cards()
    assert [(each.url[-5:], each.post_data_json) for each in asked] == [("/step", STEP)] * 20
    ticks = lab(".ticks .change").evaluate_all("all => all.map(each => +each.dataset.iteration)")
    changes = [change["iteration"] for change in lab.server.get(f"{lab.path}/history")["changes"]]
    assert ticks == changes and changes[-1] > 106
    assert lab.press("ArrowLeft", "ArrowRight").cards() == drawn
