"""A class follows its teacher, answers questions, and is told the truth about the link."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.needs_server


def link_of(teacher):
    teacher.unfold(teacher("summary[aria-label^=Teach]").get_attribute("aria-label"))
    link = teacher.click("Follow link", ".menu[open]").text(".follow-link a")
    return link[link.index("#") :]


def teach(teacher, item):
    return teacher.menu("Teach (sharing)", item)


@pytest.fixture
def teacher(open_lab):
    return open_lab().start(iterations=30)


@pytest.fixture
def join(open_lab, teacher):
    link = link_of(teacher)
    teacher.press("Escape")
    return lambda **options: open_lab(**options).visit(link)


def test_the_room_answers_and_the_teacher_reveals_the_tally_on_the_cards(teacher, join):
    first, second = join(), join()
    teach(teacher, "Predict mode").next()
    choice = teacher.server.get(f"{teacher.path}/steps/31")["selection"]["choices"][0]
    worst, *_, best = sorted(choice["candidates"], key=lambda each: each["score"])
    for student, child in [(first, worst), (second, worst), (first, best)]:
        student.click(child["label"], ".question")
        expect(student(".room-status")).to_contain_text(f"You answered {child['label']}")
    assert first(".verdict-box, .scores, .chip").count() == 0
    expect(teacher.reload()(".room-status")).to_have_text("2 answers from the room so far.")
    assert teacher(".chip").count() == 0
    teacher.next()
    for lab in (teacher, first):
        expect(lab(".room-tally li.right")).to_have_text(f"{best['label']} 1 vote ✓")
        assert sorted(int(each[0]) for each in lab(".chip.votes").all_text_contents())[-3:] == [
            0,
            1,
            1,
        ]
    expect(first(".verdict-box.right")).to_be_visible()
    expect(second(".verdict-box.wrong")).to_be_visible()
    teacher.click("+100")
    expect(first(".counter input")).to_have_value("131")


def test_the_room_answers_a_backup_with_numbers(teacher, join):
    student = join()
    teach(teacher, "Predict mode")
    while not teacher.page.get_by_label("New visits").count():
        teacher.next()
    leaf = teacher.server.get(f"{teacher.path}/steps/31")["backpropagation"]["updates"][0]
    student.fill("New visits", "1").fill("New value sum", str(leaf["value_sum"])).click("Send")
    expect(teacher(".room-status")).to_contain_text("1 answer ")
    expect(teacher.next()(".room-tally li.right")).to_be_visible()


def test_after_the_end_nothing_later_is_shown_and_the_same_link_goes_on(teacher, join):
    follower, wanderer = join(), join().click("To the start")
    link = link_of(teacher)
    assert teacher.click("Stop sharing").click("+100").address["iteration"] == "130"
    teacher.reload()
    late = join()
    for student in (follower, wanderer, late):
        expect(student(".follower")).to_contain_text("has stopped sharing")
        expect(student(".counter input")).to_have_value("30")
    assert follower.click("Work on my own copy").stored["iterations"] == 30
    assert link_of(teacher) == link
    for student in (wanderer, late):
        expect(student(".counter input")).to_have_value("130")
        expect(student(".follower")).to_contain_text("You are following")


def test_a_reopened_tab_resumes_and_a_second_one_stays_private(open_lab, teacher, join):
    student = join()
    private = open_lab(beside=teacher).start("nim", 7)
    teacher.click("+10")
    expect(student(".counter input")).to_have_value("40")
    teacher.page.goto("about:blank")
    expect(student(".follower")).to_contain_text("not connected")
    assert private("summary[aria-label='Teach']").count() == 1
    reopened = open_lab(beside=teacher).start("connect_four", 12)
    expect(student(".counter input")).to_have_value("12")
    expect(student(".follower")).to_contain_text("You are following")
    expect(reopened(".notice")).to_contain_text("Your class sees this tab again")


def test_followers_see_a_comparison_and_a_worksheet_without_its_answers(teacher, join):
    student = join()
    teach(teacher, "Side by side").fill("Exploration c", "0.2").click("Compare").click("+100")
    expect(student(".side [data-node='0'] .visits")).to_have_text(["n=130"] * 2)
    expect(student(".side h2")).to_have_text(teacher(".side h2").all_text_contents())
    teacher.click("End comparison")
    expect(student(".side")).to_have_count(0)
    teach(teacher, "Worksheet")
    expect(student(".worksheet h1")).to_have_text(["Tic-tac-toe: do iteration 131"])
    teacher.click("Close")
    expect(student(".follower")).to_contain_text("You are following")
