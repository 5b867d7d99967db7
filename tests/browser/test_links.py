"""Addresses that say what to show, and copying them."""

import json
from urllib.parse import quote, unquote, urlencode

import pytest
from playwright.sync_api import expect

from mcts import Workspace
from tests.browser.lab import CURRENT_ADDRESS, drop, serious_violations
from tests.servers import ROOT, ForkedServer
from tests.traces.searches import trace

PLAIN = "#game=tic_tac_toe&seed=1&iterations=50"
FORMULA = "Q + c * sqrt(ln(N) / n)"
OUTLINE = "home\n  walk+run r=-4\n  R&D bus\n    on time chance=0.7 r=-1\n    late chance=0.3 r=-3"
GIVEN = {"game": "given_tree", "params": {"outline": OUTLINE, "players": 1}}


def saved(lab):
    """The workspace on screen, by way of its file."""
    return Workspace.load(lab.download("File", "Save workspace"))


def steps(workspace, ply=None):
    count = workspace.summary(ply=ply)["iterations"]
    return [workspace.step_record(k, ply=ply) for k in range(1, count + 1)]


def copied(lab, item="Copy link"):
    content = lab.menu("File", item)("dialog textarea").input_value()
    notes = lab.text("dialog ul")
    lab.click("Close", "dialog")
    return content, notes


def go_to(lab, fragment):
    """As by editing the address."""
    lab.page.evaluate("fragment => { location.hash = fragment; }", fragment)
    return lab.settle()


def reload(lab):
    lab.page.reload()
    return lab.settle()


def recent(lab):
    count = lab.menu("File", "Recent workspaces")(".recent li").count()
    lab.click("Close", "dialog")
    return count


def test_an_address_opens_the_search_that_the_library_runs(lab):
    lab.visit('#game=connect_four&seed=1&moves=d1+d2&search={"c":0.5}&iterations=300&at=20')
    expected = Workspace("connect_four", seed=1, moves=[3, 3], search={"c": 0.5})
    expected.iterate(300)
    assert lab.iteration == 20
    assert steps(saved(lab)) == steps(expected)
    assert lab(".notice").count() == 0


def test_typed_encoded_and_mangled_spellings_mean_the_same(lab):
    search = json.dumps({"formula": FORMULA})
    fields = {"game": "tic_tac_toe", "seed": 1, "moves": "a1 b2", "search": search, "at": 9}
    encoded, start = urlencode(fields), "game=tic_tac_toe&seed=1&at=9&moves=a1+b2&search="
    spellings = [
        encoded,
        urlencode(fields, quote_via=quote),
        encoded.replace("&", "&amp;") + ").",
        encoded + "?utm_source=mail",
        quote(encoded, safe=""),
        start + search,
        start + search + ".",
        start + quote(quote(search)),
        start + f"{{“formula”: “{FORMULA}”}}",
        start + search.replace(" ", ""),
    ]
    for spelling in spellings:
        summary = saved(lab.visit(f"#{spelling}")).summary()
        assert summary["search"]["formula"].replace(" ", "") == FORMULA.replace(" ", ""), spelling
        assert [move["label"] for move in summary["line"]] == ["a1", "b2"]
        assert (summary["seed"], summary["iterations"]) == (1, 9)


def test_a_bad_address_names_its_key_and_stays_to_be_mended(lab):
    lab.visit()
    for key, fragment in [
        ("game", "seed=1&iterations=5"),
        ("game", "game=draughts"),
        ("seed", "game=nim&seed=-1"),
        ("seed", "game=nim&seed=9007199254740993"),
        ("seed", "game=nim&seed=1&seed=2"),
        ("params", 'game=nim&params={"piles":3}'),
        ("params", "game=nim&params=[]"),
        ("search", 'game=nim&search={"c":0.'),
        ("search", 'game=nim&search={"c":-1}'),
        ("search", 'game=nim&search={"rave":1e999}'),
        ("moves", "game=tic_tac_toe&moves=a1+a1"),
        ("moves", "game=pig&moves=roll"),
        ("actions", "game=tic_tac_toe&actions=0+0"),
        ("iterations", "game=nim&iterations=1000000000000"),
        ("iterations", "game=tic_tac_toe&actions=0+3+1+4+2&iterations=5"),
        ("at", "game=nim&iterations=5&at=6"),
        ("history", 'game=nim&history=[{"iterations":1e12,"action":1}]'),
        ("history", 'game=tic_tac_toe&history=[{"action":0},{"action":0}]'),
        ("told", 'game=nim&iterations=1&told=[{"iteration":1,"result":1}]'),
        ("embed", "game=nim&embed=maybe"),
        ("moves", "game=go&moves=" + "pass+" * 30_000),
    ]:
        expect(go_to(lab, fragment)(".notice.error")).to_contain_text(f'its key "{key}"')
        assert unquote(lab.page.wait_for_function(CURRENT_ADDRESS).json_value()) == f"#{fragment}"
        lab.click("Close", ".notice")
    lab.forgive("Failed to load resource")
    assert "w" in lab.next().address


def test_an_unknown_key_and_a_missing_seed_are_mentioned(lab):
    assert "ignored: iteration." in lab.visit("#game=nim&seed=1&iteration=5").text(".notice.doubt")
    seed = saved(lab.visit("#game=nim&iterations=5")).summary()["seed"]
    assert f"so {seed} was drawn" in lab.text(".notice")
    assert saved(reload(lab)).summary()["seed"] == seed


def test_a_reload_keeps_the_visitors_work_and_adds_no_workspace(lab):
    reload(lab.visit(PLAIN)).visit(PLAIN)
    assert (lab.address["game"], recent(lab)) == ("tic_tac_toe", 1)
    assert "w" in lab.click("+10").address
    assert (reload(lab).iteration, recent(lab)) == (60, 1)
    assert lab.visit(PLAIN).iteration == 50
    assert lab.address and recent(lab) == 2


def test_editing_the_address_and_going_back_show_each_search(lab):
    own = lab.visit(PLAIN).click("+10").address
    assert go_to(lab, "game=nim&seed=1&iterations=30&at=7").iteration == 7
    assert lab.address["game"] == "nim"
    lab.page.go_back()
    assert (lab.settle().iteration, lab.address) == (60, own)
    lab.page.go_forward()
    assert lab.settle().iteration == 7
    assert lab.address and recent(lab) == 2


def test_a_long_run_waits_to_be_asked_for_and_says_when_it_was_stopped(lab):
    lab.visit("#game=go&seed=1&iterations=20000000")
    assert "asks for 20,000,000 iterations" in lab.text(".unfinished")
    assert saved(reload(lab)).summary()["iterations"] == 0
    lab.button("Run them").click()
    done = lab.click("Stop").iteration
    assert f"Only {done:,} of this link's 20,000,000" in lab.text(".unfinished")
    assert "w" in lab.address
    assert reload(lab).iteration == done


def test_a_reload_during_a_run_goes_on_in_the_same_workspace(lab):
    lab.page.goto(f"{lab.server.url}/#game=go&seed=1&iterations=20000&at=3")
    lab.button("Stop").wait_for()
    workspace = lab.page.evaluate("history.state.id")
    reload(lab)
    expect(lab(".counter input")).to_have_value("3")
    assert lab.server.get(f"/workspaces/{workspace}")["iterations"] == 20_000
    # The earlier page's last request may have come between two of this one's.
    lab.problems[:] = [problem for problem in lab.problems if "412" not in problem]


def test_an_address_that_is_edited_during_a_run_is_the_one_that_opens(lab):
    lab.page.goto(f"{lab.server.url}/#game=go&seed=1&iterations=100000")
    lab.button("Stop").wait_for()
    assert go_to(lab, "game=nim&seed=1&iterations=12").iteration == 12
    assert lab.address["game"] == "nim"
    assert lab(".unfinished").count() == 0


@pytest.mark.needs_server
def test_a_run_that_takes_long_pauses_until_it_is_asked_for(lab):
    lab.page.add_init_script(
        "let minutes = 0; const now = performance.now.bind(performance), ask = fetch;"
        "fetch = (url, how) => { minutes += url.endsWith('iterate'); return ask(url, how); };"
        "performance.now = () => now() + 60000 * minutes;"
    )
    lab.page.goto(f"{lab.server.url}/#game=nim&seed=1&iterations=1010&search={{%22rollouts%22:2}}")
    expect(lab(".unfinished")).to_contain_text("of this link's 1,010 iterations")
    lab.button("Run the rest").click()
    expect(lab(".counter input")).to_have_value("1,010")


def test_a_few_iterations_of_many_rollouts_wait_to_be_asked_for_too(lab):
    lab.visit('#game=go&seed=1&search={"batch":256,"rollouts":1000}&iterations=2')
    assert lab.button("Run them").is_visible()


def test_a_run_that_was_asked_for_ends_at_the_links_moment(lab):
    history = '[{"iterations":100000,"action":4}]'
    lab.visit(f"#game=tic_tac_toe&seed=1&history={history}&iterations=30&at=3").click("Run them")
    summary = saved(lab).summary()
    assert (lab.iteration, summary["iterations"], summary["line"][0]["visits"]) == (3, 30, 100_000)
    assert lab(".unfinished").count() == 0


def run(iterations, **more):
    return "iterate", {"iterations": iterations, **more}


def move(action, **more):
    return "apply-move", {"action": action, **more}


def reset(**body):
    return "reset", body


STORIES = {
    "a set-up position": ({"game": "tic_tac_toe", "setup": "X../.O./...", "moves": [8]}, [run(30)]),
    "labels with a plus": ({"game": "sum", "params": {"target": 12}, "moves": [1, 2]}, [run(20)]),
    "settings whose defaults depend on others": (
        {"game": "nim", "search": {"formula": "Q + c * P / (1 + n)", "expansion": "one", "c": 1.5}},
        [run(20)],
    ),
    "kept subtrees and new settings": (
        {"game": "connect_four", "moves": [2]},
        [
            *(reset(search={"c": 0.3}), run(40), move(1), move(2), run(30), move(0)),
            *(reset(search={"selection": "puct", "batch": 4}, seed=7), run(41), move(3), run(22)),
        ],
    ),
    "a last search that was started again": (
        {"game": "tic_tac_toe", "search": {"c": 0.2}},
        [run(40), move(4), reset(search={}), run(20)],
    ),
    "chance": (
        {"game": "pig", "moves": [0], "outcomes": [4]},
        [run(60), move(0, outcome=2), run(30), move(0), run(10)],
    ),
    "chance at the start": ({"game": "2048"}, [reset(seed=5), run(10)]),
    "sampled moves": ({"game": "trap"}, [run(30), move(7), run(10)]),
    "a network": ({"game": "connect_four", "search": {"evaluator": "network"}}, [run(9)]),
    "results chosen by hand": (
        GIVEN,
        [run(1), ("step", {"result": 1, "outcome": "late"}), run(2), ("step", {"result": 0.25})],
    ),
    "choices that outlast their settings": (
        GIVEN,
        [
            *(("step", {"result": 1}), ("step", {"result": 0, "outcome": "late"})),
            *(reset(search={"expansion": "all"}), run(6)),
        ],
    ),
}


@pytest.mark.parametrize("story", STORIES)
def test_a_copied_link_opens_the_very_search(open_lab, story):
    (start, commands), lab = STORIES[story], open_lab()
    path = lab.server.create(**start)
    for route, body in commands:
        lab.server.post(f"{path}/{route}", body)
    secret = path.split("/")[-1]
    link, _ = copied(lab.visit(f"#w={secret}&iteration=5&phase=backup"))
    assert secret not in link
    other = open_lab().visit(link.removeprefix(f"{lab.server.url}/"))
    assert other(".notice").count() == 0
    assert (other.iteration, other.text(".narration")) == (5, lab.text(".narration"))
    ours, theirs = saved(lab), saved(other)
    assert theirs.summary()["search"] == ours.summary()["search"]
    for ply in range(ours.summary()["ply"] + 1):
        assert steps(theirs, ply) == steps(ours, ply)


def test_a_link_to_an_earlier_position_says_what_it_leaves_out(lab):
    path = lab.server.create(iterations=30)
    for route, body in [move(4), run(9), move(0), run(5, ply=0), run(6, ply=1)]:
        lab.server.post(f"{path}/{route}", body)
    link, notes = copied(lab.visit(f"#w={path.split('/')[-1]}&move=1"))
    assert "played after this position" in notes and "after playing on" in notes
    ours = steps(saved(lab), 1)
    assert steps(saved(lab.visit(link.removeprefix(f"{lab.server.url}/")))) == ours


def test_a_plain_link_has_only_what_is_not_a_default_and_is_copied_without_the_api(open_lab):
    lab = open_lab(permissions=["clipboard-read"])
    lab.page.add_init_script(
        "window.board = navigator.clipboard; delete Navigator.prototype.clipboard"
    )
    lab.start("connect_four", 100, moves=[3, 3], search={"c": 0.5}).menu("File", "Copy link")
    expect(lab("dialog [role=status]")).to_have_text("Copied.")
    assert lab.page.evaluate("board.readText()") == (
        f"{lab.server.url}/#game=connect_four&seed=1&moves=d1+d2"
        "&search=%7B%22c%22%3A0.5%7D&iterations=100"
    )
    assert serious_violations(lab) == []


def test_a_trace_has_no_link(lab):
    drop(lab.visit(), trace()).menu("File", "Copy link")
    assert "run by another program" in lab.text("dialog .warning")


@pytest.mark.needs_server
def test_a_link_to_a_users_game_keeps_its_title_as_text_and_notices_other_rules(open_lab, tmp_path):
    source = (ROOT / "examples" / "dots_and_boxes.py").read_text()
    title = """Dots '><script>&amp;"""
    (game := tmp_path / "dots.py").write_text(source.replace("Dots and Boxes", title))
    with ForkedServer(tmp_path / "lab.db", "--game", game) as server:
        lab = open_lab(on=server).visit().click("+100")
        code, notes = copied(lab, "Copy embed code")
        assert "code is not in the link" in notes
        lab.page.goto("about:blank")
        (tag, shown_title, address), *others = lab.page.evaluate(
            """code => [...new DOMParser().parseFromString(code, "text/html").body.childNodes]
              .map(node => [node.nodeName, node.title, node.src])""",
            code,
        )
        assert (tag, shown_title, others) == ("IFRAME", f"MCTS Lab: {title}", [])
        fragment = address.removeprefix(f"{server.url}/").removesuffix("&embed=1")
        assert lab.visit(fragment)(".notice").count() == 0
    game.write_text(source.replace("lead = sum(", "lead = -sum("))
    with ForkedServer(tmp_path / "other.db", "--game", game) as server:
        assert "differs" in open_lab(on=server).visit(fragment).text(".notice.doubt")
