"""Reading, writing and working out formulas."""

import math

import pytest

from mcts import LabError
from mcts.search.expressions import read_expression

FIGURES = {"Q": -0.25, "W": -1.0, "n": 4.0, "N": 20.0, "P": 0.5, "c": 1.5}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("Q + c * sqrt(ln(N) / n)", -0.25 + 1.5 * math.sqrt(math.log(20) / 4)),
        ("N - n - c", 14.5),
        ("N - (n - c)", 17.5),
        ("N / n / 2 * c", 3.75),
        ("-n^2 + 2^-1 + 2**3**2", 496.5),
        ("(-n)^2", 16),
        ("max(Q, W, -.1) − min(n, 1e1) × abs(W)", -4.1),
        ("（Ｑ＋１）· exp(0) + floor(Q) + trunc(Q)", -0.25),
    ],
)
def test_a_formula_means_the_same_when_written_out_or_split(text, value):
    formula = read_expression(text)
    assert formula.evaluate(FIGURES) == pytest.approx(value)
    assert read_expression(str(formula)) == formula
    assert sum(each.evaluate(FIGURES) for each in formula.terms()) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("", 1, "missing"),
        ("Q + ", 5, "missing"),
        ("Q + 2c", 6, "operator"),
        ("Q + sqrt N", 5, "needs brackets"),
        ("Q + (n", 7, "not closed"),
        ("Q + q", 5, "q is not one of Q, W"),
        ("Q + n²", 6, "²"),
        ("min(n)", 1, "two values"),
        ("__import__('os')", 1, "not one of"),
        ("1e999", 1, "too large"),
        ("(" * 30 + "Q" + ")" * 30, 21, "nests"),
        ("Q+" * 100 + "Q", 102, "at most 50 operators"),
        ("max(" + "Q," * 100 + "Q)", 106, "at most 50 operators"),
        ("Q+" * 200 + "Q", 301, "at most 300"),
    ],
)
def test_a_mistake_is_refused_at_its_character(text, place, words):
    with pytest.raises(LabError, match=f"At character {place}: .*{words}"):
        read_expression(text)
