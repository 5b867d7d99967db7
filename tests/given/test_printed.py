"""A tree pasted as a program prints it."""

import pytest

from mcts import Workspace
from tests.given.test_given_tree import figures, given
from tests.properties import nodes

pytestmark = pytest.mark.filterwarnings("error")
# Each node's depth, name, wins and visits. The figures add up.
TREE = [(0, "root", 8, 20), (1, "e4", 10, 16), (2, "-1", 6, 15), (1, "(0, 2)", 2, 4)]
EXPECTED = [(None, 8, 20), ("e4", 10, 16), ("-1", 6, 15), ("(0, 2)", 2, 4)]


def printed(form, indent="  "):
    return "\n".join(
        indent * depth + form.format(name=name, w=w, n=n, q=w / n) for depth, name, w, n in TREE
    )


def read(outline, **params):
    """Its figures and its warnings."""
    with pytest.warns(UserWarning) as caught:
        workspace = given(outline, **params)
    return figures(workspace), " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize(
    "form",
    [
        "{name} N:{n} W:{w}",
        "{name}: visits: {n}, wins: {w:.1f}",
        "[M:{name} W/V:{w:.1f}/{n} U:[(1, 2), (2, 0)]]",
        "{name} N/W={n}/{w}",
        "Prev Move: {name}, Wins/Visits: {w:4}/{n:4}",
        "{name} visit_count={n} value_sum={w}",
        "MCTSNode(action={name}, numVisits={n}, totalReward=np.float64({w}), depth=1)",
        "<Node move={name} wins={w} visits={n}>",
        "{{'move': '{name}', 'visits': {n}, 'wins': {w}}}",
        "{name} | visits: {n} | wins: {w} | UCB1: inf",
        "{name} | {w}/{n}",
        "[{w}/{n}] {name}",
        "{name}: {w}/{n} ({q:.1%})",
        "[ {name} Win rate: {q:.1%} Visits: {n} ]",
        "{name} ({n} visits, {w} wins)",
        "{name} {n} visits {w} wins",
        "{name} visits {n} wins {w}",
        "{name} -> Node(q={q:.3f}, count={n})",
        "{name} V:{n} W:{w}",
        "\x1b[32m{name}\x1b[0m N:{n} Q:{q}",
        "{name} 访问次数：{n}，胜率：{q}",
    ],
)
def test_figures_are_read_however_they_are_labelled(form):
    assert figures(given(printed(form))) == EXPECTED


@pytest.mark.parametrize("indent", ["\t", "| ", "│   ", "--", " + ", "|__", "..", "┃ ", "> "])
def test_tabs_bars_and_dashes_indent_as_spaces_do(indent):
    workspace = given(printed("Move: {name} N:{n} W:{w}", indent))
    assert [node["parent"] for node in nodes(workspace)] == [None, 0, 1, 0]
    assert figures(workspace) == EXPECTED


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ("{name} Visits: {n} Value: {w}", "Value was read as each node's sum"),
        ("{name} visits={n} value={w}", "value was read as each node's sum"),
        ("{name}: Node(visits={n}, value={q})", "value was read as each node's mean"),
        ("{name} N:{n} Q:{w}", "Q was read as each node's sum"),
        ("{name} N:{n} W:{w} draws:0 player:X", "left out: draws, player."),
    ],
)
def test_what_is_unclear_or_left_out_is_named(form, words):
    found, warned = read(printed(form))
    assert found == EXPECTED
    assert words in warned


@pytest.mark.parametrize(
    ("values", "sums"), [((90, 60, 30), (90, 60, 30)), ((30, 31, 28), (90, 62, 28))]
)
def test_on_any_scale_sums_are_told_from_means_by_growing_with_the_visits(values, sums):
    outline = "s n:3 score:{}\n a n:2 score:{}\n b n:1 score:{}".format(*values)
    assert tuple(each[1] for each in read(outline, players=1)[0]) == sums


def test_captions_are_left_out_and_a_missing_root_is_added():
    found, warned = read("Children\n------\na N:1,200 W:700\nb N:3 W:1\nBest move: a")
    assert found == [(None, 1203 - 701, 1203), ("a", 700, 1200), ("b", 1, 3)]
    assert all(words in warned for words in ("Line 1 has no", "Line 5 has no", "not printed"))


@pytest.mark.parametrize("line", ["a W:2 L:1", "a (0.53) left", "a 40% won", "a ucb:1.2 1/2"])
def test_a_name_that_holds_figures_gets_a_warning(line):
    assert "Line 2 has figures in its name" in read(f"r\n {line}")[1]


def test_a_quoted_name_is_left_alone():
    assert figures(given('"r N:3 W:1"\n "a N:2 W:1" 1/2'))[1] == ("a N:2 W:1", 1, 2)


def test_a_typed_value_beside_many_visits_is_pointed_out():
    assert "value= was read as one evaluation" in read(printed("{name} N={n} V={q}"))[1]


def test_the_editor_a_file_and_a_stored_workspace_read_it_alike(make_api):
    api, outline = make_api(), printed("[M:{name} W/V:{w}/{n}]", "| ")
    shown = api.post("/outlines", {"params": {"outline": outline}})["nodes"]
    assert [(each["value_sum"], each["visits"]) for each in shown[:2]] == [(8, 20), (10, 16)]
    path = "/workspaces/" + api.post("/files", status=201, data=outline)["id"]
    tree = make_api().get(f"{path}/tree")["nodes"]
    assert [(each["label"], each["value_sum"], each["visits"]) for each in tree] == EXPECTED
    assert figures(Workspace(**api.get(f"{path}/continuation"))) == EXPECTED
