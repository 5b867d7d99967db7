"""The rules that the page's form follows are the ones that the server enforces."""

from tests.custom import thinking

# A value for each setting that some refusal rules out.
RULED_OUT = {
    "expansion": "one",
    "evaluator": "network",
    "rollouts": 2,
    "noise": {},
    "bug": "never_flip",
    "formula": "Q",
    "first_play": 0.2,
    "rave": {},
    "rollout_policy": "decisive",
    "rollout_depth": 0,
    "solver": True,
    "value_range": "unit",
    "transpositions": True,
    "graph": True,
    "selection": "puct",
    "widening": {},
    "outcome_widening": {},
    "backup": "bellman",
    "gumbel": {},
    "batch": 2,
    "final_move": "mean",
}


def test_the_listed_defaults_are_what_a_workspace_gets(api):
    rules = api.get("/settings")
    assert [each["c"] for each in rules["defaults"]] == [2**0.5, 1.5, 2**0.5, 2**0.5]
    for each in rules["defaults"]:
        assert api.get(api.create(search={"selection": each["selection"]}))["search"] == each
    noised = api.create(search={"selection": "puct", "noise": {}})
    assert api.get(noised)["search"]["noise"] == rules["noise"]


def test_each_listed_refusal_is_made_and_each_allowed_value_taken(make_api):
    api = make_api(game=[thinking.__file__])
    games = ["connect_four", "tic_tac_toe", "sum", "given_tree", "pig", "gridworld", "trap"]
    games.append("thinking")
    traits = {game: api.get(api.create(game))["traits"] for game in games}
    refusals = api.get("/settings")["refusals"]
    assert {each["field"] for each in refusals} == set(RULED_OUT)
    for each in refusals:
        field, given = each["field"], dict(each["when"])
        needed = {name: given.pop(name) for name in traits["sum"] if name in given}
        game = next(game for game in games if traits[game].items() >= needed.items())
        if "expansion" in given or "reads_priors" in given:  # uct has refusals that come first
            given["formula"] = "Q + P" if given.pop("reads_priors", False) else "Q"
        for value in each["allowed"]:
            if value != "own" or traits[game]["has_own_policy"]:
                api.create(game, search={**given, field: value})
        ruled_out = "all" if (game, field) == ("trap", "expansion") else RULED_OUT[field]
        ruled_out = "own" if "has_own_policy" in needed else ruled_out
        body = {"game": game, "search": {**given, field: ruled_out}}
        error = api.post("/workspaces", body, 400)["error"]
        assert each["reason"] in error["message"]
        assert error["field"] == f"search.{field}"


def test_the_clashes_are_the_refusals_that_depend_on_one_other_setting(api):
    rules = api.get("/settings")
    for each in rules["clashes"]:
        each["when"] = {each["when"]: each.pop("equals")}
    alone = [each for each in rules["refusals"] if len(each["when"]) == 1]
    settings = rules["defaults"][0].keys()
    assert rules["clashes"] == [each for each in alone if each["when"].keys() <= settings]


def test_each_setting_and_each_of_its_parts_has_a_control(api):
    rules = api.get("/settings")
    controls = {each["name"]: each for each in rules["controls"]}
    assert {name for name in controls if "." not in name} == rules["defaults"][0].keys()
    assert controls["selection"]["options"] == [each["name"] for each in rules["selections"]]
    assert controls["rave"]["options"] == [None, rules["rave"]]
    part = {"kind": "number", "default": 1000, "group": "select", "shown_when": {"rave": True}}
    assert controls["rave.k"].items() >= part.items()
    kinds = [controls[name]["kind"] for name in ("formula", "first_play", "backup", "bug", "graph")]
    assert kinds == ["text", "number", "choice", "switch", "switch"]


def test_a_workspace_says_whether_its_selection_uses_priors(api):
    searches = {}, {"selection": "puct"}, {"formula": "Q + P"}, {"formula": "Q"}
    uses = [api.get(api.create(search=each))["uses_priors"] for each in searches]
    assert uses == [False, True, True, False]


def test_each_example_is_taken_as_it_is_listed(api):
    for example in api.get("/settings")["examples"]:
        summary = api.get(api.create(search=example["search"]))
        assert summary["search"].items() >= example["search"].items()
        reading = api.post("/formulas", {"formula": summary["search"]["formula"]})
        assert summary["formula"] == reading["formula"]


def test_a_formula_is_read_without_creating_anything(api):
    reading = api.post("/formulas", {"formula": "Q+1/n"})
    one, n = {"op": "number", "args": [], "value": 1}, {"op": "n", "args": []}
    assert reading["formula"]["explore"] == {"op": "/", "args": [one, n]}
    reading = api.post("/formulas", {"formula": "Q + x"})
    assert (reading["formula"], reading["character"]) == (None, 5)


def test_the_deepest_formula_that_is_allowed_can_be_served(api):
    formula = "abs(" * 19 + "+".join("n" * 51) + ")" * 19
    assert api.get(api.create(search={"formula": formula}))["formula"]["text"].count("+") == 50
