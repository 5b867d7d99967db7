"""Graphs and Bellman backups: shared positions, worked values, the grid world's map and Truth."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.lab import layout_faults, number, serious_violations

GRAPH, BOTH = {"graph": True}, {"graph": True, "backup": "bellman"}


def worked_out(words):
    """The value of some arithmetic as the page writes it."""
    return eval(words.replace("−", "-").replace("×", "*").replace("max(", "max(-9,"))


def map_figures(lab, within):
    return [number(each) for each in lab(f"{within} [data-arrow] ~ text").all_text_contents()]


def test_the_form_offers_a_graph_and_keeps_transpositions_only_where_they_are_on(lab):
    lab.start("nim").all_settings()
    assert lab.page.get_by_label("Transpositions").count() == 0
    lab.page.get_by_label("Graph", exact=True).check()
    lab.choose("Backup", "Bellman").click("Apply")
    assert lab.server.get(lab.path)["search"].items() >= BOTH.items()
    lab.start("nim", search={"transpositions": True}).all_settings().fill("Seed", "5")
    assert lab.server.get(lab.click("Apply").path)["search"]["transpositions"]


def test_a_known_position_names_and_lights_its_other_line_and_tells_the_visits_apart(lab):
    lab.start("nim", 12, params={"chips": 6}, search=GRAPH)
    nodes = lab.server.get(f"{lab.path}/tree", lines="true")["nodes"]
    cards = lab.cards()
    node = next(each for each in nodes if each.get("other_line") and each["id"] in cards)
    assert cards[node["id"]][0].endswith(f"{node['visits']}/{node['position_visits']}")
    lab(f"g[data-node='{node['id']}'] .card").hover()
    line = " › ".join(crumb["label"] for crumb in node["other_line"])
    expect(lab("p.other-line")).to_contain_text(f"also reached by {line}.")
    lit = lab("g.node.other-line").evaluate_all("all => all.map(each => +each.dataset.node)")
    assert set(lit) == {crumb["id"] for crumb in node["other_line"]}


@pytest.mark.parametrize(
    ("game", "search"), [("nim", GRAPH), ("tic_tac_toe", BOTH), ("gridworld", BOTH)]
)
def test_back_up_shows_arithmetic_that_comes_out(lab, game, search):
    lab.start(game, 60, search=search).next(4)
    sums = lab(".terms").evaluate_all(
        "all => all.map(each => each.cloneNode(true)).map(each => {"
        " each.querySelectorAll('small').forEach(name => name.remove()); return each.textContent })"
    )
    worked = [parts for each in sums if len(parts := each.split("=")) == 3]
    assert len(worked) > 1
    for _, terms, result in worked:
        assert worked_out(terms.strip()) == pytest.approx(number(result), abs=0.002)
    children = lab.server.get(f"{lab.path}/best-move")["children"]
    if search is BOTH:
        best = max(child["value"] for child in children)
        givers = [child["label"] for child in children if child["value"] == best]
        assert lab.text(".recomputed .current .term.best small") in givers
    assert (layout_faults(lab), serious_violations(lab)) == ([], [])


def test_the_board_the_table_and_the_cards_all_show_the_value_and_not_the_mean(lab):
    lab.start(iterations=400, search=BOTH)
    children = lab.server.get(f"{lab.path}/best-move")["children"]
    values = [round(child["value"], 2) for child in children]
    assert values != [round(child["mean"], 2) for child in children]
    assert [number(row[-1]) for row in lab.rows(".root-table")] == values
    assert sorted(map(number, lab(".live-board text.mean").all_text_contents())) == sorted(values)
    assert [number(lab.cards()[child["id"]][1]) for child in children] == values


def test_a_prediction_of_a_value_can_be_worked_out_from_what_is_given(lab):
    lab.start("nim", 30, search=GRAPH).menu("Teach", "Predict mode")
    while not lab(".givens").count():
        lab.next()
    for _ in range(2):
        rows = [(number(weight), number(value)) for _, weight, value in lab.rows(".givens")]
        value = sum(w * v for w, v in rows) / sum(w for w, _ in rows)
        visits, holder = re.search(
            r"has (\d+) visits?\. Its value is for (Player \d)", lab.text(".givens p")
        ).groups()
        value *= 1 if holder in lab.text(".givens thead") else -1
        lab.fill("New visits", str(int(visits) + 1)).fill("New value", f"{value:.2f}")
        assert "Right." in lab.click("Check").text(".verdict-box")
        lab.next()


def test_a_prediction_and_a_worksheet_under_rave_give_what_makes_q(lab):
    lab.start(iterations=40, search={"rave": {"k": 50}}).menu("Teach", "Predict mode").next()
    beta = number(lab.text(".formula .note").split("β =")[-1])
    assert beta == pytest.approx((50 / (3 * 40 + 50)) ** 0.5, abs=1e-4)
    for _, _, own, amaf, q in lab.rows(".question"):
        assert (1 - beta) * number(own) + beta * number(amaf) == pytest.approx(number(q), abs=0.002)
    amaf = lab.rows(".question")[0][3]
    lab.menu("Teach", "Worksheet")
    expect(lab(".sheet-tree")).to_contain_text(f"A {amaf}")
    expect(lab(".worksheet")).to_contain_text("k = 50")


def test_the_maps_show_the_true_values_and_a_graph_with_bellman_backups_finds_them(lab):
    lab.start("gridworld", 3000).click("Truth")
    true = [cell["value"] for cell in lab.server.get(f"{lab.path}/truth")["cells"]]
    assert map_figures(lab, ".live-board") != pytest.approx(true, abs=0.5)
    lab.start("gridworld", 3000, search=BOTH).click("Truth").rows(".truth")
    assert lab(".gap").count() == 0
    assert map_figures(lab, ".live-board") == pytest.approx(true, abs=0.1)
    shown = lab(".value-map [data-arrow] ~ text").all_text_contents()
    assert [number(each) for each in shown] == pytest.approx(true, abs=0.0051)


def test_the_map_follows_the_scrubber(lab):
    lab.start("gridworld", 300, search=BOTH).fill("Scrub through the iterations", "40").settle()
    cells = lab.server.get(f"{lab.path}/cells", at=40)["cells"]
    values = [cell["value"] for cell in cells if cell["best"]]
    assert map_figures(lab, ".live-board") == pytest.approx(values, abs=0.0051)
