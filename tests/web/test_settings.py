"""The rules that the page's form follows are the ones that the server enforces."""

# A value for each setting that some clash rules out.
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
}


def test_the_listed_defaults_are_what_a_workspace_gets(api):
    rules = api.get("/settings")
    assert [each["c"] for each in rules["defaults"]] == [2**0.5, 1.5, 2**0.5]
    for each in rules["defaults"]:
        assert api.get(api.create(search={"selection": each["selection"]}))["search"] == each
    noised = api.create(search={"selection": "puct", "noise": {}})
    assert api.get(noised)["search"]["noise"] == rules["noise"]


def test_each_listed_clash_is_refused_and_each_allowed_value_taken(api):
    clashes = api.get("/settings")["clashes"]
    assert {clash["field"] for clash in clashes} == set(RULED_OUT)
    for clash in clashes:
        field, given = clash["field"], {clash["when"]: clash["equals"]}
        if clash["when"] == "expansion":  # under uct, another clash would come first
            given["selection"] = "formula"
        for value in clash["allowed"]:
            api.create(search={**given, field: value})
        body = {"game": "tic_tac_toe", "search": {**given, field: RULED_OUT[field]}}
        assert clash["reason"] in api.post("/workspaces", body, 400)["error"]["message"]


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
