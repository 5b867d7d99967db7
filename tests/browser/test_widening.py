"""Sampled moves and outcomes on the page."""

from playwright.sync_api import expect

from tests.browser.lab import layout_faults


def test_expand_works_out_each_limit_and_outcomes_show_their_draws(lab):
    lab.start("trap", 14).next(2)
    assert lab.rows(".limits") == [
        ["root", "⌈1·14^0.5⌉ = 4", "4: full"],
        ["0.4318", "⌈1·4^0.25⌉ = 2", "2: full"],
        ["@0.444", "⌈1·2^0.5⌉ = 2", "1: room"],
    ]
    assert "With N = 2, widening allows ⌈1·2^0.5⌉ = 2" in lab.text(".narration")
    assert "2× +0.7" in lab(".chip.on-edge").all_text_contents()
    assert layout_faults(lab) == []
    lab.click("1 Select")(".levels button").nth(1).click()
    assert [row[1] for row in lab.settle().rows(".outcomes")] == ["2 of 4", "2 of 4"]
    lab.click("Truth")
    expect(lab(".verdict")).to_contain_text("can only be sampled")


def test_moves_are_plotted_and_played_on_their_axis_and_widening_stays_with_its_game(lab):
    lab.start("trap", 100).all_settings().fill("Moves: k", "2").click("Apply").click("+100")
    dots = lab(".move-axis circle")
    expect(dots).to_have_count(20)
    label = dots.last.text_content().split(":")[0]
    dots.last.click()
    expect(lab(".moves-played")).to_contain_text(f"{label}→@")
    lab.choose("Game", "Nim")
    assert lab.server.get(lab.path)["search"]["widening"] is None
