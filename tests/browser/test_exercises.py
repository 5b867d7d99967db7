"""Practice and homework, as a student and a teacher go through them."""

import csv
import json
import math
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.lab import PHONE, drop, serious_violations
from tests.teaching.classes import HOMEWORK, hand_in, right_answers, zipped

LINK = "#homework=week3&kinds=uct+puct+bellman&level=2&count=3&title=Week+3"


def answer(lab, id, value):
    control = lab(f"[data-question='{id}']")
    if id.startswith("choice"):
        control.get_by_role("button", name=value, exact=True).click()
    elif id == "new_node":
        control.locator("select").select_option(value)
    else:
        control.locator("input").fill(f"{value:.2f}")
    return lab.settle()


def key_of(lab, kind, level, seed):
    exercise = lab.server.post(
        "/exercises", {"kind": kind, "level": level, "seed": seed, "marks": "all"}
    )
    return exercise, {id: mark["right"] for id, mark in exercise["marks"].items()}


@pytest.mark.parametrize(("kind", "level"), [("uct", 3), ("puct", 2), ("bellman", 1)])
def test_a_whole_iteration_is_done_on_a_phone_and_then_watched(open_lab, kind, level):
    lab = open_lab(PHONE, locale="zh-CN").visit(f"#practice={kind}&level={level}&seed=5")
    _, key = key_of(lab, kind, level, 5)
    for id, right in key.items():
        if not lab(f"[data-question='{id}']").count():
            lab.click("检查")
        answer(lab, id, right)
    assert lab.click("检查").page.evaluate("document.documentElement.scrollWidth") == PHONE[0]
    assert set(re.findall("[A-Za-z]{4,}", lab.text(".exercise"))) == set()
    assert serious_violations(lab) == []
    lab(".finished a").click()
    expect(lab(".scores tr.chosen th")).to_have_text(key["choice root"])
    leaf = next(id for id in key if id.startswith("visits")).split()[1]
    assert lab.next(3).rows(".updates")[0][0].startswith(leaf)
    expect(lab.back()(".finished")).to_be_visible()


def test_a_wrong_answer_is_explained_and_can_be_mended_or_shown(lab):
    lab.visit().menu("Lessons", "Practice: an iteration by hand")
    expect(lab(".exercise")).to_be_visible()
    exercise, key = key_of(lab, "uct", 1, lab.address["seed"])
    root, child = exercise["nodes"][:2]
    bonus = math.sqrt(math.log10(root["visits"]) / child["visits"])
    answer(lab, "score A", child["value_sum"] / child["visits"] + exercise["search"]["c"] * bonus)
    lab.fill("Score of B", "1,250").click("Check")
    assert "base 10" in lab.text("[data-question='score A'] .feedback")
    assert "could mean" in lab.text("[data-question='score B'] .feedback")
    assert lab(".parts form").count() == 1
    answer(lab.reload(), "score A", key["score A"]).click("Check")
    assert lab.text("[data-question='score A'] .feedback").startswith("✓")
    lab.click("Show the answers")
    expect(lab(".parts form")).to_have_count(2)
    first = lab.text(".exercise-tree")
    expect(lab.click("Another tree")(".exercise-tree")).not_to_have_text(first)


def download(lab, button):
    with lab.page.expect_download() as pending:
        lab.click(button)
    return Path(pending.value.path())


def test_homework_goes_from_the_teacher_to_a_student_and_back(open_lab):
    teacher = open_lab().visit().menu("Teach", "Homework…")
    teacher.fill("Title", "<b>Week</b> 3 & more").page.get_by_label("PUCT").check()
    teacher.choose("Exercises", "2 exercises").reload()
    link = teacher("textarea[readonly]").input_value()
    terms = download(teacher, "Download the homework file")
    homework = type(HOMEWORK).model_validate_json(terms.read_bytes())
    assert (homework.kinds, homework.count) == (["uct", "puct"], 2)

    student = open_lab().visit(link[link.index("#") :])
    assert student.text(".desk h2") == "<b>Week</b> 3 & more"
    student.fill("Your name or student number", "=Student 7").click("Begin")
    first, second = right_answers("=Student 7", homework)
    for id, right in first.items():
        answer(student, id, right)
    assert student(".feedback.right, .feedback.wrong").count() == 0
    answer(student.click("Next exercise"), "score A", second["score A"])
    student.visit(link[link.index("#") :])
    assert student(".handing-in li").all_text_contents() == [
        "Exercise 1: answered",
        "Exercise 2: not all answered",
    ]
    handed = download(student, "Download the hand-in")

    files = [
        {"name": name, "mimeType": "", "buffer": content}
        for name, content in {
            "homework.json": terms.read_bytes(),
            "course.zip": zipped(
                {"7/work.json": handed.read_bytes(), "8/work.json": hand_in("s8")}
            ),
        }.items()
    ]
    teacher("input[type=file]").set_input_files(files)
    assert "other homework" in teacher.settle().text(".set-aside")
    with download(teacher, "Download the marks (CSV)").open(
        encoding="utf-8-sig", newline=""
    ) as table:
        (row,) = csv.DictReader(table)
    assert (row["student"], float(row["mark"])) == ("'=Student 7", round(1 + 1 / len(second), 2))
    assert serious_violations(teacher) == serious_violations(student) == []


def test_students_who_share_a_computer_keep_their_own_answers(lab):
    answer(lab.visit(LINK).fill("Your name or student number", "s1").click("Begin"), "score A", 1)
    score = lab.page.get_by_label("Score of A", exact=True)
    for name, typed in [("s2", ""), (" S1", "1.00")]:
        lab.click("Change the name").fill("Your name or student number", name).click("Begin")
        expect(score).to_have_value(typed)


def test_a_hand_in_takes_the_work_to_another_device(lab):
    drop(lab.visit(LINK), hand_in("s1").decode())
    expect(lab(".handing-in li.whole")).to_have_count(3)
    assert json.loads(download(lab, "Download the hand-in").read_text())[
        "answers"
    ] == right_answers("s1")


def test_a_hand_in_that_is_dropped_on_the_lab_is_marked(lab):
    drop(lab.visit(), hand_in("s1").decode())
    expect(lab(".class-marks")).to_contain_text("The mean is 3.00 out of 3")


def test_a_link_that_was_cut_gives_no_other_homework(lab):
    assert "not whole" in lab.visit(LINK.split("&title")[0]).text(".notice.error")


def test_each_student_gets_pages_of_their_own_and_the_key_comes_last(lab):
    lab.visit(LINK.replace("homework", "assign").replace("count=3", "count=1"))
    lab("textarea:not([readonly])").fill("s1\n\n s2 \n")
    lab.click("Make the sheets and the key")
    assert lab(".paper h1").all_text_contents() == ["Week 3: s1", "Week 3: s2", "Key: Week 3"]
    assert len(re.findall(rb"/Type /Page\b", lab.page.pdf())) == 3
    added = lab(".key").last.locator("li", has_text="is added").locator("b").text_content()
    assert added == right_answers("s2")[0]["new_node"]
