"""A number is right if it is the truth correctly rounded, and not otherwise."""

import pytest

UCT = "Q + c * sqrt(ln(N) / n)"
PUCT = "Q + c * P * sqrt(N) / (1 + n)"


def mark(api, task, answer):
    return api.post("/marks", {"answered": [{"task": task, "answer": answer}]})["marks"][0]


@pytest.mark.parametrize(
    ("truth", "right", "wrong"),
    [
        (0.6, [0.6], [0.5, 0.7, 0.59, 0.61, 0.601, 1]),
        (11, [11], [11.9, 11.01, 10.99]),
        (1.582, [1.58, 1.582], [1.59, 1.6, 1.583, 2]),
        (0.125, [0.12, 0.13, 0.125], [0.1, 0.124]),
        (-2 / 3, [-0.67, -0.667, -2 / 3], [-0.66, 0.67, -0.7]),
        (1234.567, [1234.57], [1234.56, 1235]),
        ("infinity", ["infinity"], [1e15, "A"]),
    ],
)
def test_only_a_correct_rounding_is_right(api, truth, right, wrong):
    verdicts = [
        mark(api, {"kind": "score", "known": truth}, each)["verdict"] for each in right + wrong
    ]
    assert verdicts == ["right"] * len(right) + ["wrong"] * len(wrong)


SCORE = {
    "kind": "score",
    "formula": PUCT,
    "figures": {"Q": 0.5, "c": 2, "P": 0.3, "N": 16, "n": 4},
    "both": 0,
}
SUM = {"kind": "value_sum", "before": 10, "result": 4, "reward": -3, "discount": 0.9}
TERMS = [{"weight": 0.75, "value": 8}, {"weight": 0.25, "value": 0}]


@pytest.mark.parametrize(
    ("task", "answer", "mistake"),
    [
        (SCORE, 0.5 + 2 * 0.3 * 2 / 5, "child_visits"),
        (SCORE, 0.5 + 2 * 0.3 * 4 / 4, "no_one_added"),
        (SCORE, 0.5 + 2 * 4 / 5, "no_prior"),
        (SCORE, -0.02, "viewpoint"),
        (SCORE, 0.99, "rounding"),
        (SCORE, 7, None),
        (SUM, 11, "no_discount"),
        (SUM, 13.6, "no_reward"),
        ({"kind": "visits", "before": 3}, 3, "not_counted"),
        ({"kind": "value", "rule": "mean", "terms": TERMS}, 4, "equal_chances"),
        ({"kind": "value", "rule": "best", "terms": TERMS}, 6, "mean_of_moves"),
    ],
)
def test_a_wrong_answer_is_matched_against_the_usual_mistakes(api, task, answer, mistake):
    found = mark(api, task, answer)
    assert (found["verdict"], found["mistake"], bool(found["advice"])) == (
        "wrong",
        mistake,
        bool(mistake),
    )


def test_the_arithmetic_is_written_out(api):
    assert mark(api, SCORE, None)["worked"] == "0.5 + 2·0.3·√(16) / (1 + 4) = 0.98"
    assert mark(api, SUM, None)["worked"] == "10 + −3 + 0.9·4 = 10.6"


def test_any_child_that_ties_for_the_best_score_is_right(api):
    task = {
        "kind": "choice",
        "children": {"a": {"known": 0.9}, "b": {"known": 0.9}, "c": {"known": 0.8999}},
    }
    assert [mark(api, task, name)["verdict"] for name in "abcd"] == [
        "right",
        "right",
        "wrong",
        "wrong",
    ]


def test_no_mistake_is_named_where_the_engine_had_another_reason_than_the_figures(api):
    assert mark(api, {**SCORE, "known": 2}, 0.5)["mistake"] is None


@pytest.mark.parametrize("task", [{"formula": UCT, "figures": {"Q": 1}}, {"formula": "Q +"}, {}])
def test_a_score_that_cannot_be_worked_out_is_refused(api, task):
    body = {"answered": [{"task": {"kind": "score", **task}, "answer": 1}]}
    assert api.post("/marks", body, 400)["error"]["code"] == "invalid_value"
