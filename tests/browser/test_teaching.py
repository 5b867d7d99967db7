"""Lessons, predictions, worksheets, comparison, presenting, following and questions."""

import json
import operator
import re

import pytest
from playwright.sync_api import expect

from tests.browser.lab import assert_cards_match, layout_faults, number, serious_violations
from tests.mock_model import KEY, MockModel, completion
from tests.servers import ForkedServer
from tests.support import IS_THOROUGH

COMPARE = {"==": operator.eq, "!=": operator.ne, "<": operator.lt, ">": operator.gt}
COURSES = ["first_class", "games", "planning", "alphazero"]


def facts_on_screen(lab):
    """The lesson's vocabulary, read over the API from the workspace that the page is showing."""
    address, get = lab.address, lab.server.get
    path, at = f"/workspaces/{address['w']}", int(address["iteration"])
    table = get(f"{path}/best-move", at=at)
    total = sum(child["visits"] for child in table["children"]) or 1
    ranked = [
        {**child, "share": child["visits"] / total, "chance": chance}
        for child, chance in zip(table["children"], table["probabilities"], strict=True)
    ]

    def source(name):
        if name in ("step", "chosen"):
            step = get(f"{path}/steps/{at}")
            choice = step["selection"]["choices"][:1]
            return (
                step
                if name == "step"
                else next(c for c in choice[0]["candidates"] if c["action"] == choice[0]["chosen"])
            )
        if name == "truth":
            truth = get(f"{path}/truth", at=at)
            return {**truth, "move": {move["label"]: move for move in truth["moves"]}}
        return {
            "workspace": lambda: get(path),
            "root": lambda: get(f"{path}/tree", at=at)["nodes"][0],
            "best_move": lambda: table,
            "ranked": lambda: ranked,
            "move": lambda: {child["label"]: child for child in ranked},
            "cell": lambda: {cell["label"]: cell for cell in get(f"{path}/cells", at=at)["cells"]},
            "best": lambda: next(child for child in ranked if child["action"] == table["action"]),
        }[name]()

    def look_up(fact):
        if not re.match(r"[a-z_]+\.", fact):
            return fact.strip("'") if "'" in fact else json.loads(fact)
        name, *keys = fact.split(".")
        value = source(name)
        for key in keys:
            value = (
                value[key]
                if isinstance(value, dict)
                else len(value)
                if key == "count"
                else value[int(key)]
            )
        return value

    return look_up


@pytest.mark.parametrize(
    ("locale", "language", "menu"), [("en-US", "en", "Lessons"), ("zh-CN", "zh", "课程")]
)
def test_lessons_run_to_their_ends_and_their_figures_and_claims_are_true(
    open_lab, locale, language, menu
):
    lab = open_lab(locale=locale).visit().menu(menu, re.compile(r"^1\."))
    entries = lab.server.get("/lessons")["lessons"]
    entries.sort(key=lambda entry: COURSES.index(entry["course"]))
    assert len(entries) == 19
    for entry in entries if language == "en" or IS_THOROUGH else entries[:2]:
        for index, step in enumerate(lab.server.get(f"/lessons/{entry['name']}")["steps"]):
            assert lab.text(".lesson h2") == entry["title"][language]
            assert lab(".lesson").get_attribute("data-step") == str(index)
            look_up, prose = facts_on_screen(lab), lab.text(".lesson > p")
            assert bool(re.search("[\u4e00-\u9fff]", prose)) == (language == "zh")
            for fact, shown in lab("[data-fact]").evaluate_all(
                "all => all.map(b => [b.dataset.fact, b.textContent])"
            ):
                value = look_up(fact)
                if isinstance(value, str):
                    assert shown == value
                else:
                    assert number(shown) / (100 if "%" in shown else 1) == pytest.approx(
                        value, abs=0.0051
                    )
            for each, runs in step["text"].items():
                typed = "".join(words["text"] for words in runs if not words["fact"])
                assert bool(re.search("[\u4e00-\u9fff]", typed)) == (each == "zh")
                assert not re.search(r"(?<![a-gm√B])(?<!Player )(?<!玩家 )\d", typed), (
                    "a figure that does not come from the engine"
                )
            for left, sign, right in map(str.split, step["claims"]):
                assert COMPARE[sign](look_up(left), look_up(right))
            lab(".lesson .primary").click()
            lab.settle()
    assert lab(".lesson").count() == (entry != entries[-1])


def test_a_lesson_recovers_from_a_students_detour_and_a_reload(lab):
    lab.visit("#lesson=6-reuse&step=2").click("+100").click("Play it").click("Continue")
    assert lab(".moves-played li").count() == 3
    before = lab.address["step"], lab.text(".lesson > p")
    lab.page.reload()
    assert (lab.settle().address["step"], lab.text(".lesson > p")) == before


def predicting(lab, iterations):
    lab.start(iterations=iterations).menu("Teach", "Predict mode").next()
    return lab.server.get(f"{lab.path}/steps/{iterations + 1}")


def test_a_prediction_hides_the_choice_and_counts_a_tie_as_right(lab):
    choice = predicting(lab, 30)["selection"]["choices"][0]
    assert (lab("g.node.lit").count(), lab(".scores").count(), lab.text(".caption > span")) == (
        1,
        0,
        "X to move",
    )
    ranked = sorted(
        choice["candidates"], key=lambda each: (-each["score"], each["action"] == choice["chosen"])
    )
    assert ranked[0]["action"] != choice["chosen"]
    assert lab(".chip, .rollout, .node.ahead, .levels").count() == 0
    assert "Right." in lab.click(ranked[0]["label"], ".question").text(".verdict-box")
    assert "ties" in lab.text(".verdict-box")
    lab.click("Step back").next()
    assert "Not quite." in lab.click(ranked[-1]["label"], ".question").text(".verdict-box")
    assert number(lab.text(".verdict-box .score")) == pytest.approx(
        ranked[-1]["score"], abs=0.00051
    )


def test_a_score_and_a_backup_can_be_typed(lab):
    record = predicting(lab, 30)
    label = lab.text(".numbers label").split()[-1]
    score = next(
        c["score"] for c in record["selection"]["choices"][0]["candidates"] if c["label"] == label
    )
    lab(".numbers input").fill(f"{score:.2f}".replace(".", ","))
    assert "Right." in lab.press("Enter").text(".verdict-box")
    leaf = record["backpropagation"]["updates"][0]
    assert lab.next(3).cards()[leaf["node"]] == ("n=0", "–")
    assert "is not a number" in lab.fill("New visits", "one").click("Check").text(".numbers")
    lab.fill("New visits", "1").fill("New value sum", str(leaf["value"] + 1)).click("Check")
    assert "Not quite." in lab.text(".verdict-box") and "Visits: 0 + 1 = 1." in lab.text(
        ".verdict-box"
    )


@pytest.mark.parametrize("half", ["0,5", ".5", "1/2"])
def test_a_half_is_understood_as_a_decimal_or_a_fraction(lab, half):
    lab.start(notation="a1 b1 c1 b2 a2 c2 b3 a3", search={"value_range": "unit"})
    lab.menu("Teach", "Predict mode").next(4).fill("New visits", "1").fill("New value sum", half)
    assert "Right." in lab.click("Check").text(".verdict-box")


def test_a_worksheet_prints_the_exercise_and_its_answers_on_separate_pages(lab):
    path = lab.start(iterations=40).path
    lab.menu("Teach", "Worksheet")
    expect(lab(".worksheet h1")).to_have_text(
        ["Tic-tac-toe: do iteration 41", "Answers: iteration 41"]
    )
    nodes = {node["id"]: node for node in lab.server.get(f"{path}/tree", at=40)["nodes"]}
    cards, record = lab.cards(), lab.server.get(f"{path}/steps/41")
    assert all(
        (number(n), number(total))
        == (nodes[id]["visits"], nodes[id]["value_sum"] * (1 if id else -1))
        for id, (n, total) in cards.items()
    )
    candidates = [
        each for choice in record["selection"]["choices"] for each in choice["candidates"]
    ]
    assert {each["node"] for each in candidates} <= set(cards)
    assert list(map(number, lab(".worked .score").all_text_contents())) == pytest.approx(
        [each["score"] for each in candidates], abs=0.00051
    )
    assert len(re.findall(rb"/Type /Page\b", lab.page.pdf())) <= 3
    assert serious_violations(lab) == []
    assert lab.click("Close").iteration == 40


def test_two_settings_share_a_scrubber_that_marks_their_first_difference(lab):
    lab.start(iterations=50).menu("Teach", "Side by side").fill("Exploration c", "0.2").click(
        "Compare"
    )
    lab.click("+100")
    paths = [f"/workspaces/{lab.address[name]}" for name in ("w", "twin")]
    expect(lab(".side [data-node='0'] .visits")).to_have_text(["n=150"] * 2)
    first = next(
        k
        for k in range(1, 51)
        if len({str(lab.server.get(f"{path}/steps/{k}")["selection"]["path"]) for path in paths})
        == 2
    )
    assert lab(".ticks .flag").get_attribute("data-iteration") == str(first)
    lab.click(f"The searches first differ in iteration {first}.")
    expect(lab(".side [data-node='0'] .visits")).to_have_text([f"n={first - 1}"] * 2)
    assert len(set(lab(".side > .narration").all_text_contents())) == 2
    assert serious_violations(lab) == []
    assert lab.click("End comparison")(".tree").count() == 1


def test_presenter_mode_is_large_sparse_and_driven_by_a_clicker(lab):
    small = lab.start(iterations=30)(".narration").evaluate(
        "p => parseFloat(getComputedStyle(p).fontSize)"
    )
    lab.menu("Teach", "Presenter mode")
    assert lab(".narration").evaluate("p => parseFloat(getComputedStyle(p).fontSize)") > 1.3 * small
    assert (
        lab(".transport button:visible, .top-bar button:visible, .toolbar button:visible").count()
        == 2
    )
    for phase in ("Select", "Expand", "Simulate", "Back up"):
        assert phase in lab.press("PageDown").text(".phases [aria-current]")
        assert layout_faults(lab) == []
    assert "Simulate" in lab.press("PageUp").text(".phases [aria-current]")
    expect(lab.press("Escape")(".top-bar")).to_be_visible()


@pytest.mark.needs_server
def test_a_student_follows_looks_around_rejoins_and_forks(open_lab):
    teacher = open_lab().start(iterations=20).menu("Teach", "Follow link")
    assert "--host 0.0.0.0" in teacher.text("dialog")
    expect(teacher(".qr")).to_be_visible()
    link = teacher.text(".follow-link a")
    assert teacher.address["w"] not in link
    teacher.press("Escape")
    student = open_lab().visit(link[link.index("#") :])

    def in_step():
        expect(student(".narration")).to_have_text(teacher.text(".narration"))
        expect(student(".tree")).to_contain_text(teacher.cards()[0][0])

    for act in (
        lambda: teacher.next(2),
        lambda: teacher.click("+100").click("Play it"),
        lambda: teacher.choose("Game", "Nim").next(4),
    ):
        act()
        in_step()
    expect(student.button("+10")).to_have_count(0)
    assert "looking around" in student.click("To the start").text(".follower")
    watcher = open_lab().visit(link[link.index("#") :])
    teacher.click("+100")
    expect(watcher(".counter input")).to_have_value("101")
    assert student.iteration == 0
    student.click("Rejoin")
    in_step()
    assert student.click("Work on my own copy").click("+10").iteration == 111
    assert_cards_match(student)
    assert teacher.server.get(teacher.path)["iterations"] == 101


@pytest.mark.needs_server
def test_asking_is_hidden_until_configured_and_the_answer_stays_text(open_lab, tmp_path):
    assert open_lab().start(iterations=5).button("Ask about this step").count() == 0
    with MockModel() as model, ForkedServer(tmp_path / "lab.db", env=model.environment) as server:
        model.reply = completion("<img src=x> It explores.")
        lab, replies = open_lab(on=server), []
        lab.page.on("response", replies.append)
        lab.start(iterations=5).click("Ask about this step").fill("Your question", "Why?").click(
            "Ask"
        )
        expect(lab(".ask blockquote")).to_have_text("<img src=x> It explores.")
        assert "Written by a language model (mock-1)" in lab.text(".ask figcaption")
        assert not any(KEY.encode() in reply.body() for reply in replies)
        lab.page.close()


@pytest.mark.needs_server
def test_a_lesson_has_one_obvious_action_and_its_followers_read_it_too(open_lab):
    teacher = open_lab().visit("#lesson=1-four-phases").menu("Teach", "Follow link")
    link = teacher.text(".follow-link a")
    teacher.press("Escape")
    assert (teacher("button.primary").all_text_contents(), teacher(".hint").count()) == (
        ["Continue"],
        0,
    )
    student = open_lab(locale="zh-CN").visit(link[link.index("#") :])
    expect(student(".lesson > p")).to_contain_text("轮到 X 走")
    teacher.click("Continue")
    expect(student(".lesson > p")).to_contain_text("选择：")
    assert student(".lesson button").count() == 0
    teacher.click("Leave the lesson")
    expect(student(".lesson")).to_have_count(0)


def test_a_prediction_is_marked_on_either_side_of_a_comparison(lab):
    lab.start(iterations=50).menu("Teach", "Side by side").fill("Exploration c", "0.2")
    lab.click("Compare").menu("Teach", "Predict mode").next()
    expect(lab(".side .question")).to_have_count(2)
    step = lab.server.get(f"/workspaces/{lab.address['twin']}/steps/51")
    lab(".side").last.locator(f"[data-node='{step['selection']['path'][1]}'] .card").click(
        force=True
    )
    expect(lab(".side").last.locator(".verdict-box.right")).to_be_visible()


@pytest.mark.parametrize(
    ("typed", "verdict"), [("0.6", "right"), ("0.5", "wrong"), ("0.7", "wrong")]
)
def test_a_value_is_marked_as_strictly_on_a_large_scale(lab, typed, verdict):
    outline = "home\n  bus\n    late chance=1 reward=-3 V=4\n  walk reward=-4 end=10 N=1"
    params = {"outline": outline, "players": 1, "discount": 0.9}
    lab.start("given_tree", params=params, search={"backup": "bellman"}).menu(
        "Teach", "Predict mode"
    )
    while not lab(".givens").count():
        lab.next()
    lab.fill("New visits", "1").fill("New value", typed).click("Check")
    expect(lab(f".verdict-box.{verdict}")).to_be_visible()
