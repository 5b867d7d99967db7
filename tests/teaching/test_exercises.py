"""Exercises are sound trees, their keys are the engine's, and wrong answers are explained."""

import math
import warnings

import pytest

from mcts import Workspace
from mcts.teaching.exercises import ExerciseRequest, exercise
from tests.support import IS_THOROUGH

EVERY = [(kind, level) for kind in ("uct", "puct", "bellman") for level in (1, 2, 3)]
SEEDS = range(100 if IS_THOROUGH else 15)


def made(kind, level=1, seed=0, **more):
    return exercise(ExerciseRequest(kind=kind, level=level, seed=seed, **more))


def key_of(kind, level=1, seed=0, answers=None):
    marks = made(kind, level, seed, marks="all", answers=answers or {})["marks"]
    return {id: mark["right"] for id, mark in marks.items()}


def marked(kind, level, seed, answers):
    return made(kind, level, seed, marks="all", answers=answers)["marks"]


def engine_on(task, **changed):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return Workspace("given_tree", params=task["params"], search=task["search"] | changed)


def engines_answers(task):
    workspace = engine_on(task)
    step = workspace.step(**task["step"])
    nodes = {node["id"]: node for node in workspace.tree(every_player=True)["nodes"]}
    name = {id: node["label"] or "root" for id, node in nodes.items()}
    holder = {node["name"]: node["holder"] for node in task["nodes"]}
    found = {}
    for choice in step["selection"]["choices"]:
        if not choice.get("is_chance"):
            found |= {f"score {each['label']}": each["score"] for each in choice["candidates"]}
            chosen = next(x for x in choice["candidates"] if x["action"] == choice["chosen"])
            found[f"choice {name[choice['node']]}"] = chosen["label"]
    if task["kind"] != "puct":
        found["new_node"] = name[step["simulation"]["start"]]
    for update in step["backpropagation"]["updates"]:
        node, own = nodes[update["node"]], name[update["node"]]
        found[f"visits {own}"] = node["visits"]
        if task["kind"] == "bellman":
            found[f"value {own}"] = node["value"]
        else:
            found[f"value_sum {own}"] = node["value_sums"][holder[own]]
    return found


@pytest.mark.parametrize(("kind", "level"), EVERY)
def test_the_key_is_what_the_engine_does_and_the_tree_gets_no_warning(kind, level):
    for seed in SEEDS:
        key = key_of(kind, level, seed)
        key.pop("switching_c", None)
        assert key == pytest.approx(engines_answers(made(kind, level, seed)), abs=1e-6), seed


@pytest.mark.parametrize(("kind", "level"), [each for each in EVERY if each[1] > 1])
def test_the_engines_choice_changes_at_the_c_of_the_key(kind, level):
    for seed in SEEDS[:10]:
        task, key = made(kind, level, seed), key_of(kind, level, seed)
        below, above = (
            engine_on(task, c=key["switching_c"] + nudge).step()["selection"]["choices"][0][
                "chosen"
            ]
            for nudge in (-0.001, 0.001)
        )
        assert "ABC"[above] == key["choice root"] != "ABC"[below]


@pytest.mark.parametrize(("kind", "level"), EVERY)
def test_trees_are_small_round_varied_and_without_near_ties(kind, level):
    tasks = [made(kind, level, seed) for seed in SEEDS]
    assert len({(task["params"]["outline"], task["search"]["c"]) for task in tasks}) > 0.8 * len(
        tasks
    )
    for task in tasks:
        grown = [node for node in task["nodes"] if node["visits"] is not None]
        assert len(grown) <= 22
        for node in grown:
            figure = node["value"] if kind == "bellman" else node["value_sum"]
            assert figure == round(figure, 2)
            below = sum(each["visits"] for each in grown if each["parent"] == node["name"])
            assert node["is_end"] or node["visits"] - below in (0, 1)
        for choice in engine_on(task).step(**task["step"])["selection"]["choices"]:
            if not choice.get("is_chance"):
                *_, second, best = sorted(each["score"] for each in choice["candidates"])
                assert best - second >= 0.0499


@pytest.mark.parametrize(("kind", "level"), EVERY)
def test_the_questions_name_no_node_of_the_path_before_the_student_has(kind, level):
    task, key = made(kind, level), key_of(kind, level)
    assert task["marks"] == {}
    assert {question["node"] for question in task["questions"]} <= {"root", "A", "B", "C"}
    assert [each["id"] for each in made(kind, level, answers=key)["questions"]] == list(key)


def test_a_number_and_its_text_are_one_seed_and_any_text_is_one():
    assert made("uct", seed=7) == made("uct", seed="7") != made("uct", seed="七 = 7\n")


def root_figures(task):
    root, *others = task["nodes"]
    return root["visits"], [node for node in others if node["parent"] == "root"]


@pytest.mark.parametrize(
    ("mistake", "score"),
    [
        ("child_visits", lambda q, n, total, c: q + c * math.sqrt(math.log(n) / n)),
        ("log_ten", lambda q, n, total, c: q + c * math.sqrt(math.log10(total) / n)),
        ("mean_only", lambda q, n, total, c: q),
    ],
)
def test_a_usual_mistake_in_the_scores_is_named_and_costs_only_once(mistake, score):
    for seed in SEEDS:
        task = made("uct", 1, seed)
        total, children = root_figures(task)
        scores = {
            each["name"]: round(
                score(
                    each["value_sum"] / each["visits"], each["visits"], total, task["search"]["c"]
                ),
                2,
            )
            for each in children
        }
        answers = {f"score {name}": value for name, value in scores.items()}
        marks = marked("uct", 1, seed, answers | {"choice root": max(scores, key=scores.get)})
        found = [(marks[id]["verdict"], marks[id]["mistake"]) for id in answers]
        assert found == [("wrong", mistake), ("follows", mistake), ("follows", mistake)]
        assert marks["choice root"]["verdict"] in ("right", "follows")


@pytest.mark.parametrize(("kind", "level"), EVERY)
def test_taking_the_best_mean_is_named_and_the_rest_is_marked_along_that_path(kind, level):
    for seed in SEEDS:
        _, children = root_figures(made(kind, level, seed))
        mean = {
            x["name"]: x["value"] if kind == "bellman" else x["value_sum"] / x["visits"]
            for x in children
        }
        slip = {"choice root": max(mean, key=mean.get)}
        marks = marked(kind, level, seed, key_of(kind, level, seed, slip) | slip)
        wrong = {id: mark["mistake"] for id, mark in marks.items() if mark["verdict"] != "right"}
        assert wrong == {"choice root": "mean_only"}
        assert f"visits {slip['choice root']}" in marks


@pytest.mark.parametrize("kind", ["uct", "puct"])
def test_a_backup_that_never_flips_the_viewpoint_is_named(kind):
    for seed in SEEDS:
        before = {node["name"]: node["value_sum"] or 0 for node in made(kind, 1, seed)["nodes"]}
        key = key_of(kind, 1, seed)
        sums = [id for id in key if id.startswith("value_sum")]
        gain = key[sums[0]] - before[sums[0].split()[1]]
        marks = marked(kind, 1, seed, key | {id: before[id.split()[1]] + gain for id in sums})
        assert [mark["mistake"] for mark in marks.values() if mark["verdict"] == "wrong"] == [
            "viewpoint"
        ]


def test_a_value_without_the_discount_is_named_and_those_worked_from_it_cost_nothing():
    for seed in SEEDS:
        task, key = made("bellman", 1, seed), key_of("bellman", 1, seed)
        nodes = {node["name"]: node for node in task["nodes"]}
        leaf = nodes[key["new_node"]]
        state = nodes[leaf["parent"]]
        own = {leaf["name"]: leaf["reward"] + leaf["estimate"]}
        own[state["name"]] = state["reward"] + task["params"]["discount"] * own[leaf["name"]]
        outcomes = [node for node in nodes.values() if node["parent"] == state["parent"]]
        own[state["parent"]] = sum(
            x["probability"] * own.get(x["name"], x["value"]) for x in outcomes
        )
        own["root"] = max(own.get(x["name"], x["value"]) for x in root_figures(task)[1])
        marks = marked(
            "bellman", 1, seed, key | {f"value {name}": round(x, 4) for name, x in own.items()}
        )
        wrong = {id: mark["mistake"] for id, mark in marks.items() if mark["verdict"] == "wrong"}
        assert wrong == {f"value {leaf['name']}": "no_discount"}
        assert marks[f"value {state['name']}"]["verdict"] == "follows"
