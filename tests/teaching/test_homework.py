"""A class's hand-ins are marked from their answers, whatever else is among them."""

import csv
import io
import json

import pytest
from click.testing import CliRunner

from mcts.cli.main import main
from mcts.teaching.exercises import ExerciseRequest, exercise
from tests.servers import ROOT
from tests.teaching.classes import HOMEWORK, hand_in, right_answers, zipped

KEPT = ROOT / "tests/data/homework-1"


@pytest.fixture
def mark(tmp_path):
    """Runs the command on these files, in a folder. Gives its result and the CSV's rows."""

    def run(files):
        (tmp_path / "homework.json").write_text(HOMEWORK.model_dump_json())
        for name, content in files.items():
            (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "in" / name).write_bytes(content)
        paths = [str(tmp_path / each) for each in ("homework.json", "in", "marks.csv")]
        result = CliRunner().invoke(
            main, ["mark", *paths[:2], "--csv", paths[2]], catch_exceptions=False
        )
        with open(paths[2], encoding="utf-8-sig", newline="") as table:
            return result, list(csv.DictReader(table))

    return run


def marks_by_student(rows):
    return {row["student"]: float(row["mark"]) for row in rows}


def test_each_student_has_trees_of_their_own_however_they_space_their_name():
    def trees(student):
        return [exercise(each)["params"] for each in HOMEWORK.exercises(student)]

    assert trees("student 12") == trees(" Ｓtudent  １2 ") != trees("student 13")
    assert [each.kind for each in HOMEWORK.exercises("x")] == ["uct", "puct", "bellman"]


def test_marks_come_from_the_answers_and_never_from_the_file(mark):
    copied = right_answers("s1")
    files = {
        "s1.json": hand_in("s1"),
        "s2.json": hand_in("s2", [], mark=3, marks=[1, 1, 1]),
        "s3.json": hand_in("s3", copied),
        "s4.json": hand_in("s4", right_answers("s4")[:2]),
    }
    result, rows = mark(files)
    found = marks_by_student(rows)
    assert (found["s1"], found["s2"], found["s4"], result.exit_code) == (3, 0, 2, 0)
    assert found["s3"] < 2


def test_one_slip_costs_one_question(mark):
    answers = right_answers("s1")
    answers[0]["score A"] += 5
    _, (row,) = mark({"s1.json": hand_in("s1", answers)})
    assert float(row["exercise_1"]) == round(1 - 1 / len(answers[0]), 2)


def test_a_course_sites_zip_is_read_and_each_bad_file_is_named(mark):
    other = HOMEWORK.model_copy(update={"level": 1})
    files = {
        "s1_101_assignsubmission_file/work.json": hand_in("s1"),
        "s2_102_assignsubmission_file/work.zip": zipped({"work.txt": hand_in("学生二")}),
        "s3/utf16.json": hand_in("s3").decode().encode("utf-16"),
        "s3/copy (1).json": hand_in("S3", saved_at="2026-01-09T12:00:00.000Z"),
        "s4/draft.json": hand_in("s4", [], saved_at="2026-01-09T12:00:00.000Z"),
        "s4/final.json": hand_in("s4"),
        "s5/cut.json": hand_in("s5")[:400],
        "s6/easier.json": hand_in("s6", homework=other),
        "s7/later.json": hand_in("s7", version=2),
        "s8/essay.pdf": b"%PDF-1.7",
        "s9/cut.zip": zipped({"work.json": hand_in("s9")})[:60],
        "s10/edited.json": hand_in("s10", [{"score A": [1]}]),
        "s11/huge.json": b" " * 10**6,
        "__MACOSX/s1/._work.json": b"\0\5",
    }
    result, rows = mark({"course.zip": zipped(files), ".DS_Store": b"\0"})
    assert marks_by_student(rows) == {"s1": 3, "学生二": 3, "s3": 3, "s4": 3}
    named = dict(
        line.split("course.zip/", 1)[1].split(": ", 1)
        for line in result.output.splitlines()
        if line.startswith("Not marked")
    )
    reasons = {
        "s3/copy (1).json": "is a copy",
        "s4/draft.json": "with other answers",
        "s5/cut.json": "damaged",
        "s6/easier.json": "other homework",
        "s7/later.json": "version 2",
        "s8/essay.pdf": "no hand-in",
        "s9/cut.zip": "cannot be unpacked",
        "s10/edited.json": "damaged",
        "s11/huge.json": "too large",
    }
    assert set(named) == set(reasons)
    assert [name for name, words in reasons.items() if words not in named[name]] == []


def test_names_stay_text_in_the_table_and_in_the_terminal(mark):
    names = ["=1+1", "+44", "-x", "@y", 'a,"b"\nc', "007", "\x1b[2Jz"]
    files = {f"{place}.json": hand_in(name) for place, name in enumerate(names)}
    result, rows = mark(files | {"again.json": hand_in(names[-1])})
    assert set(marks_by_student(rows)) == {*(f"'{name}" for name in names[:4]), *names[4:]}
    assert "Not marked" in result.output
    assert "\x1b" not in result.output


def test_the_commonest_mistakes_count_each_student_once(mark):
    def forgetful(student):
        answers = right_answers(student)
        for each in answers:
            each["visits root"] -= 1
        return hand_in(student, answers)

    result, _ = mark(
        {"1.json": forgetful("s1"), "2.json": forgetful("s2"), "3.json": hand_in("s3")}
    )
    assert "     2  not_counted:" in result.output


def test_the_exit_code_says_if_nothing_could_be_marked(mark, tmp_path):
    assert mark({"essay.pdf": b"%PDF"})[0].exit_code == 1
    (tmp_path / "s1.json").write_bytes(hand_in("s1"))
    result = CliRunner().invoke(main, ["mark", str(tmp_path / "s1.json"), str(tmp_path)])
    assert (result.exit_code, "no homework file" in result.output) == (2, True)


def post(api, files, status=200):
    return api.call("POST", "/homework/marks", status=status, data=zipped(files))


def test_without_the_homework_file_the_commonest_homework_is_marked_and_that_is_said(api):
    other = HOMEWORK.model_copy(update={"id": "week4"})
    files = {"1": hand_in("s1", homework=other), "2": hand_in("s2"), "3": hand_in("s3")}
    guessed = post(api, files)
    assert (guessed["is_guessed"], [each["file"] for each in guessed["set_aside"]]) == (True, ["1"])
    told = post(api, files | {"homework.json": other.model_dump_json()})
    assert [row["student"] for row in csv.DictReader(io.StringIO(told["csv"]))] == ["s1"]
    both = {"a": other.model_dump_json(), "b": HOMEWORK.model_dump_json()}
    assert "two different" in post(api, both, 400)["error"]["message"]


def test_the_printed_key_is_for_the_students_own_trees(api):
    body = {"homework": HOMEWORK.model_dump(), "students": ["s1", "s2"]}
    plain, keyed = (
        api.post("/homework/sheets", body | {"key": key})["sheets"] for key in (False, True)
    )
    assert [each["marks"] for each in plain[1]["exercises"]] == [{}] * 3
    assert [each["nodes"] for each in plain[1]["exercises"]] == [
        each["nodes"] for each in keyed[1]["exercises"]
    ]
    assert [list(each["marks"]) for each in keyed[1]["exercises"]] == list(
        map(list, right_answers("s2"))
    )


def test_a_seed_gives_the_tree_that_it_gave_in_version_1():
    kept = json.loads((KEPT / "trees.json").read_text("utf-8"))
    assert len(kept) == 180
    for each in kept:
        made = exercise(ExerciseRequest(**each["request"]))
        assert [made["params"], made["search"], made["step"]] == each["tree"]


def test_hand_ins_of_version_1_keep_their_marks(tmp_path):
    paths = [KEPT / "homework.json", KEPT / "hand-ins", "--csv", tmp_path / "marks.csv"]
    assert CliRunner().invoke(main, ["mark", *map(str, paths)]).exit_code == 0
    with open(paths[-1], encoding="utf-8-sig", newline="") as table:
        assert marks_by_student(csv.DictReader(table)) == {"student 1": 3, "学生 2": 1}
