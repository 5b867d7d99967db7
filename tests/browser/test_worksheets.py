"""A worksheet is solved here from what it prints, and must come out as its answer page does."""

import math
import re

import pytest

from tests.browser.lab import number
from tests.support import IS_THOROUGH

SHEET = """() => ({
  words: [...document.querySelectorAll("article:first-of-type :is(p, li)")]
    .map((each) => each.textContent).join(" "),
  tables: [...document.querySelectorAll(".score-table")].map((table) => ({
    route: table.querySelector("caption b").textContent,
    about: table.querySelector("caption span").textContent,
    rows: [...table.rows].map((row) => [...row.cells].map((cell) => cell.textContent)),
  })),
  key: [...document.querySelectorAll("article:last-of-type li.chosen")].map((each) => [
    each.querySelector("b").textContent, each.querySelector(".score").textContent]),
})"""
LONG_NAMES = """start 14/30
  Accelerate gently 6/12
    Accelerate gently again 2/5
    Accelerate hard at last 3/6
  Accelerate hard 6/12
    Brake 2/5
    Coast 3/6
  up 2/6"""


def uct(q, n, total, c, _):
    return q + c * math.sqrt(math.log(total) / n) if n else math.inf


def puct(q, n, total, c, prior):
    return q + c * prior * math.sqrt(total) / (1 + n)


def solve(sheet, formula):
    """The moves that selection takes, each with its score if a player chose it."""
    c = number(sheet["words"].split("c = ")[1])
    tables = {table["route"]: table for table in sheet["tables"]}
    drawn = re.search(r"drawn in turn: (.*?)\. Expand", sheet["words"])
    draws = iter(drawn[1].split(", ") if drawn else ())
    route, taken = "root", []
    tried = re.search(r"Tried (\d+/\d+)", tables[route]["about"])[1]
    while route in tables and len(tables[route]["rows"]) > 1:
        names, *cells = tables[route]["rows"]
        rows = [dict(zip(names, each, strict=True)) for each in cells]
        if "Chance" in tables[route]["about"]:
            outcome = next(draws)
            best = next((row for row in rows if row["Move"] == outcome), None)
        elif len(set(tried.split("/"))) > 1:
            break
        else:
            total = number(tables[route]["about"].split("N = ")[1])
            scores = []
            for row in rows:
                n = int(row["n"])
                q = number(row["Q"]) if row.get("Q") else number(row["Σ"]) / n
                is_proven = "proven" in row.get("Q", "")
                scores.append(
                    q if is_proven else formula(q, n, total, c, number(row.get("P", "0")))
                )
            best = rows[scores.index(max(scores))]
            taken.append((best["Move"], max(scores)))
        if best is None or "proven" in best.get("Q", ""):
            break
        route, tried = f"{route} › {best['Move']}", best["Tried"]
    return taken


NETWORK = {"selection": "puct", "c": 5, "evaluator": "network"}
CASES = {
    "uct": ("tic_tac_toe", {}, uct, 20),
    "network": ("tic_tac_toe", {"search": NETWORK}, puct, 1),
    "all_children": ("connect_four", {"search": {"expansion": "all"}}, uct, 5),
    "first_play": ("connect_four", {"search": NETWORK | {"first_play": 0.2}}, puct, 3),
    "batch": ("connect_four", {"search": NETWORK | {"batch": 4}}, puct, 3),
    "rave": ("tic_tac_toe", {"search": {"rave": {"k": 50}}}, uct, 30),
    "solver": ("tic_tac_toe", {"search": {"solver": True}, "moves": [0, 4, 8]}, uct, 25),
    "wide": ("go", {"params": {"size": 5}}, uct, 200),
    "chance": ("gridworld", {"search": {"backup": "bellman"}}, uct, 40),
    "widening": ("connect_four", {"search": {"widening": {}}}, uct, 20),
    "names_and_ties": ("given_tree", {"params": {"outline": LONG_NAMES}}, uct, 0),
}


@pytest.mark.parametrize("case", CASES)
def test_the_printed_figures_lead_to_the_answer_page(lab, case):
    game, body, formula, first = CASES[case]
    lab.start(game, first, **body)
    count, choices = (59 if case == "network" else 12) if IS_THOROUGH else 4, 0
    for _ in range(count):
        sheet = lab.menu("Teach", "Worksheet").page.evaluate(SHEET)
        taken = solve(sheet, formula)
        assert [name for name, _ in taken] == [name for name, _ in sheet["key"]], sheet
        for (_, score), (_, printed) in zip(taken, sheet["key"], strict=True):
            assert score == (
                math.inf if printed == "∞" else pytest.approx(number(printed), abs=6e-4)
            )
        choices += len(taken)
        lab.click("Close").press("End")
    assert choices >= count - 1


def test_the_tables_do_not_give_the_path_away(lab):
    lab.start("connect_four", 300).menu("Teach", "Worksheet")
    depths = [route.count("›") for route in lab(".score-table caption b").all_text_contents()]
    assert (depths.count(1), depths.count(2)) == (3, 2)
