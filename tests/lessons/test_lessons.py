"""A teacher's own lessons, and what a built-in one says of other seeds."""

import pytest

from mcts import LabError, Workspace
from mcts.lessons.lesson_file import read_lesson

LESSON = """
title.en = "Mine"
[[steps]]
start = { game = "nim", params = { chips = 5 } }
text.en = "Look."
[[steps]]
iterations = 1000
text.en = "Take {best.label}: {best.share:%} of {root.visits}."
claims = ["best.action == 1"]
"""


def test_a_lesson_from_a_folder_is_listed_and_filled_in(make_api, tmp_path):
    (tmp_path / "mine.toml").write_text(LESSON.replace("\n", "\r\n"), "utf-8-sig")
    api = make_api(lessons=[str(tmp_path)])
    assert api.get("/lessons")["lessons"][-1] == {
        "name": "mine",
        "course": None,
        "title": {"en": "Mine", "zh": "Mine"},
    }
    step = api.get("/lessons/mine")["steps"][1]
    path = api.create(**step["commands"][0]["body"])
    api.post(f"{path}/iterate", step["commands"][1]["body"])
    share = api.get(f"{path}/best-move")["children"][0]["visits"] / 1000
    assert (
        "".join(words["text"] for words in step["text"]["en"]) == f"Take -1: {share:.0%} of 1,000."
    )


def test_a_lessons_commands_give_the_c_that_its_figures_came_from(make_api, tmp_path):
    (tmp_path / "grid.toml").write_text(
        'title.en = "Grid"\n[[steps]]\n'
        'start = { game = "gridworld", search = { reuse = false } }\n'
        'text.en = "{workspace.search.c:.3}"'
    )
    api = make_api(lessons=[str(tmp_path)])
    (step,) = api.get("/lessons/grid")["steps"]
    c = api.get(api.create(**step["commands"][0]["body"]))["search"]["c"]
    assert "".join(words["text"] for words in step["text"]["en"]) == f"{c:.3f}" == "3.055"


@pytest.mark.parametrize(
    ("old", "new", "report"),
    [
        ("iterations = 1000", "iterations = ", r"mine.toml: .*line 7, column 14"),
        (
            "iterations = 1000",
            "iteration = 1000",
            r'mine.toml, step 2: "iteration" is not a known field',
        ),
        ('"Look."', "“Look.”", r"line 5.* curly quotes"),
        ('text.en = "Look."', "", r"step 1: text is required"),
        ("chips = 5", "chips = 0", r"step 1: params.chips should be"),
        ("{best.label}", "{best.name}", r'step 2: "best.name" has no part "name"'),
        ("{best.label}", "{best}", r"step 2: .* text takes a label"),
        ("== 1", "== 2", r"step 2: The claim .* is false: it compares 1 with 2"),
        ("iterations = 1000", 'play = "-9"', r'step 2: "-9" cannot be played'),
        ("iterations = 1000", "at = 3", r"step 2: The step shows iteration 3"),
    ],
)
def test_a_mistake_in_a_lesson_is_reported_with_its_place(make_api, tmp_path, old, new, report):
    (tmp_path / "mine.toml").write_text(LESSON.replace(old, new))
    with pytest.raises(LabError, match=report):
        make_api(lessons=[str(tmp_path)])


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", "\r"),
        lambda text: f"Here it is:\n\n```toml{text}```\nEnjoy!\n",
        lambda text: text.replace(" = ", "\N{NO-BREAK SPACE}=\N{IDEOGRAPHIC SPACE}"),
    ],
)
def test_a_lesson_out_of_a_chat_or_an_old_editor_reads_the_same(tmp_path, change):
    text = LESSON.replace("Look.", "Look\N{NO-BREAK SPACE}# ```here")
    (tmp_path / "mine.toml").write_bytes(text.encode())
    plain = read_lesson(tmp_path / "mine.toml")
    (tmp_path / "mine.toml").write_bytes(change(text).encode())
    assert read_lesson(tmp_path / "mine.toml") == plain
    assert plain.steps[0].text.en == "Look\N{NO-BREAK SPACE}# ```here"


def test_bellman_backups_alone_go_wrong_for_many_seeds_as_the_built_in_lesson_says():
    def goes_up(search, seed):
        workspace = Workspace("gridworld", search=search, seed=seed)
        workspace.iterate(10_000)
        return workspace.best_move()["action"] == 0

    assert all(goes_up({}, seed) for seed in range(1, 31))
    assert 10 <= sum(goes_up({"backup": "bellman"}, seed) for seed in range(1, 31)) <= 22


@pytest.mark.slow
def test_the_matches_of_the_lesson_on_knowledge_end_as_it_says(api):
    steps = api.get("/lessons/19-knowledge")["steps"]
    terms = [{"game": "connect_four", "seed": 1} | x["match"] for x in steps if x["match"]]
    cut, few, many = (api.post("/matches", each | {"games": 100}) for each in terms)
    assert few["score"] < 0.45 < 0.55 < min(cut["score"], many["score"])  # as the page plays them
    cut, few, many = (api.post("/matches", each | {"games": 300}) for each in terms)
    assert few["high"] < 0.5 < min(cut["low"], many["low"])
