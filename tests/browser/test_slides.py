"""Iterations exported as one file."""

import base64
import gzip
import re

import pytest
from playwright.sync_api import expect

from tests.browser.lab import layout_faults, serious_violations, unseen
from tests.support import thorough
from tests.traces.searches import as_text


def export(lab, first, last, folder):
    lab.menu("Export", "Slides (HTML)…").fill("First iteration", first).fill("Last iteration", last)
    with lab.page.expect_download() as pending:
        lab.button("Save slides").click()
    pending.value.save_as(folder / "slides.html")
    return folder / "slides.html"


@pytest.fixture
def open_file(open_lab):
    """Opens a file from disk, with the network off. Any other request fails the test."""

    def make(path):
        slides = open_lab(offline=True)
        slides.page.goto(path.as_uri())
        slides.problems.remove(path.as_uri())
        return slides.settle()

    return make


def test_slides_step_through_the_same_pictures_and_sentences(lab, open_file, tmp_path):
    lab.start("connect_four", 300)
    file = export(lab, "120", "122", tmp_path)
    slides = open_file(file)
    lab.fill("Scrub through the iterations", "119").settle()
    for _ in range(12):
        assert slides.text(".narration") == lab.next().text(".narration")
        lit = list(map(int, lab("g.node.lit").evaluate_all("all => all.map(g => g.dataset.node)")))
        assert [slides.cards()[id] for id in lit] == [lab.cards()[id] for id in lit]
        assert (unseen(slides, lit), layout_faults(slides)) == ([], [])
        slides.press("ArrowRight")
    assert slides.text(".place") == "Iteration 122 (120 to 122)"
    expect(slides("button.next")).to_be_disabled()
    assert slides.press("Home", "ArrowLeft").text(".phases [aria-current]") == "1 Select"
    slides(".stub").first.click()
    slides("g.node .card").first.click()
    assert serious_violations(slides) == []

    packed = re.search(r'type="text/plain">([^<]*)', file.read_text("utf-8"))[1]
    content = gzip.decompress(base64.b64decode(packed)).decode()
    summary = lab.server.get(lab.path)
    assert "connect_four" in content
    assert summary["id"] not in content and summary["view_id"] not in content


@thorough
def test_a_range_may_have_200_iterations_and_markup_stays_text(lab, open_file, tmp_path):
    markup = "</script></title><img src=x>"
    header = {"format": "mcts-trace", "version": 1, "players": 1, "title": markup}
    lines = [{"path": [markup, n % 5], "returns": [n]} for n in range(201)]
    lab.visit("#w=" + lab.server.post("/traces", data=as_text([header, *lines]))["id"])
    lab.menu("Export", "Slides (HTML)…").fill("First iteration", "1").click("Save slides")
    expect(lab("dialog [role=alert]")).to_contain_text("at most 200")
    slides = open_file(export(lab.press("Escape"), "2", "201", tmp_path))
    assert markup in slides.text(".narration") and markup in slides.page.title()
    assert slides("img").count() == 0
    assert slides.press("End").text(".place") == "Iteration 201 (2 to 201)"
