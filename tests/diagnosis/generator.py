"""Seeded programs over all combinations of the sound conventions, and the same with one bug."""

import random
from dataclasses import replace
from itertools import count

from mcts.diagnosis.diagnosis import diagnose
from mcts.traces.rules import replay_of
from mcts.traces.trace_file import read_trace
from mcts.workspace.catalog import Catalog
from tests.diagnosis.programs import Habits, Program

VIEWPOINTS = "mover", "to_play", "first_player"
OPTIONAL = "movers", "priors", "keys", "rewards", "terminal", "legal", "game", "final_move"
CONVENTIONS = "bonus", "stated_c", "parent", "mean", "figures", "sharing", "reuse", "finished"
TWO_PLAYERS = "marks", "marks", "heap"
# Each bug's kind, words of its message, and what its program must be like for it to be one.
BUGS = {
    "not_flipped": ("sign_not_flipped", "every node", {"viewpoint": "mover", "game": TWO_PLAYERS}),
    "leaf_for_all": ("sign_not_flipped", "every node", {"game": TWO_PLAYERS}),
    "inverted": ("sign_inverted", "other player", {"game": TWO_PLAYERS, "told": {"movers"}}),
    "skip_root": (
        "visits_mismatch",
        "root is counted",
        {"figures": "nodes", "parent": "own", "sharing": None},
    ),
    "double": ("visits_mismatch", "more than once", {"game": TWO_PLAYERS}),
    "virtual_loss": ("visits_mismatch", "virtual loss", {}),
    "virtual_value": ("visits_mismatch", "virtual loss", {"game": TWO_PLAYERS}),
    "halved": ("value_mismatch", "multiplied by 0.5", {"game": TWO_PLAYERS}),
    "overwrite": ("value_mismatch", "replaces", {"game": TWO_PLAYERS}),
    "wins_only": ("value_mismatch", "draw counts as a loss", {"game": "marks", "is_unit": False}),
    "rewards_lost": (
        "value_mismatch",
        "reward",
        {"game": ("coins", "solitaire"), "told": {"rewards"}, "discount": 0.9},
    ),
    "cooperate": ("opponent_cooperates", "best for player 0", {"game": TWO_PLAYERS}),
    "minimise": ("selection_mismatch", "the worst", {"told": {"movers"}, "game": TWO_PLAYERS}),
    "random": ("selection_mismatch", "No value of c", {}),
    "greedy": ("selection_mismatch", "Nothing explores", {"mean": "plain"}),
    "no_log": ("selection_mismatch", "logarithm is missing", {"bonus": "uct", "mean": "plain"}),
    "no_root": (
        "selection_mismatch",
        "root is missing",
        {"bonus": ("uct", "puct"), "mean": "plain"},
    ),
    "int_division": ("selection_mismatch", "integer division", {"game": "marks", "mean": "plain"}),
    "own_visits": ("selection_mismatch", "child's visits as N", {"bonus": "uct", "mean": "plain"}),
    "sum": (
        "selection_mismatch",
        "value sum in place",
        {"mean": "plain", "bonus": ("uct", "puct")},
    ),
    "no_priors": ("selection_mismatch", "priors are ignored", {"bonus": "puct", "mean": "plain"}),
    "first_child": ("moves_never_tried", "second child", {"game": TWO_PLAYERS}),
    "last_move_lost": (
        "moves_never_tried",
        "has tried",
        {"game": TWO_PLAYERS, "told": {"legal"}, "bonus": "uct", "reuse": 0},
    ),
    "flat": ("tree_never_deepens", "never deepens", {"game": TWO_PLAYERS, "reuse": 0}),
    "draw_is_loss": (
        "returns_not_constant",
        "loss for both",
        {"game": "marks", "viewpoint": "mover"},
    ),
    "root_reset": (
        "stale_root",
        "its children with",
        {"reuse": 300, "figures": "nodes", "sharing": None, "game": TWO_PLAYERS},
    ),
    "children_dropped": (
        "stale_root",
        "none of its children",
        {"reuse": 400, "figures": "nodes", "sharing": None, "game": "heap"},
    ),
    "least_visited": (
        "final_move_unsupported",
        "both more visits",
        {"told": {"final_move", "movers"}, "bonus": "uct"},
    ),
    "occupied": ("illegal_move", "not legal", {"game": "marks", "told": {"game"}, "reuse": 0}),
    "play_on": (
        "play_after_end",
        "goes on",
        {"game": "marks", "told": {"game"}, "opening": 4, "reuse": 0},
    ),
    "wrong_view": (
        ("result_mismatch", "rollout_mismatch"),
        "other player's",
        {"game": "marks", "told": {"game", "movers"}, "bonus": "uct"},
    ),
    "from_root": (
        ("result_varies", "result_mismatch", "rollout_mismatch"),
        "leaf's own position",
        {"game": "marks", "told": {"game"}, "bonus": "uct", "iterations": 400},
    ),
}


def habits_of(seed, bug=None, most_unusual=None):
    """Each convention is drawn by itself, and then those that cannot go together are parted."""
    chance = random.Random(seed)
    pick, needs = chance.choice, dict(BUGS[bug][2]) if bug else {}
    told = {name for name in OPTIONAL if pick([True, False])} | needs.pop("told", set())
    told |= {"stats"} if bug or pick([True, True, True, False]) else set()
    c, viewpoint = pick([0.5, 1, 1.4, 2]), pick(VIEWPOINTS)
    drawn = {
        "game": (
            "marks",
            "marks",
            "marks",
            "extra_turns",
            "heap",
            "three",
            "race",
            "coins",
            "solitaire",
        ),
        "opening": (0, 1, 2, 3),
        "bonus": ("uct", "uct", "uct2", "puct", "puct_growing", "puct_quick"),
        "c": c,
        "stated_c": (c, c, c, 1.5, None),
        "parent": ("own", "own", "less", "more", "children", "root"),
        "mean": ("plain", "plain", "smoothed", "scaled"),
        "viewpoint": viewpoint,
        "stated_viewpoint": (viewpoint, viewpoint, "mover"),
        "is_unit": (False, True),
        "figures": ("nodes", "nodes", "edges"),
        "sharing": (None, None, "positions", "edges"),
        "reuse": (0, 0, 150),
        "discount": (1, 0.9),
        "holds_reward": (True, False),
        "finished": ("plain", "plain", "no_bonus", "solver"),
        "digits": (12, 4),
    }
    usual = chance.sample(CONVENTIONS, len(CONVENTIONS))[most_unusual:] if most_unusual else []
    drawn |= {name: drawn[name][0] for name in usual} | needs
    h = Habits(
        **{name: pick(each) if type(each) is tuple else each for name, each in drawn.items()}
    )
    if h.game in ("coins", "solitaire"):
        h = replace(h, is_unit=False, finished="plain", opening=min(h.opening, 1))
        h.holds_reward &= h.sharing != "positions"
    else:
        h = replace(h, discount=1, holds_reward=True)
    if h.game in ("extra_turns", "race"):
        told.add("movers")
    if h.game == "three" or (
        h.game in ("extra_turns", "race") and h.sharing == "positions" and h.viewpoint == "mover"
    ):
        h.viewpoint, h.sharing = "mover", h.sharing if h.game == "three" else None
    if h.figures == "edges" or h.sharing == "edges":
        h.parent = "children"
    if bug:  # the header and the fields say what the program was meant to do
        h.stated_viewpoint = h.viewpoint
        told |= (
            {"priors", "keys", "rewards"}
            if h.game in ("coins", "solitaire")
            else {"priors", "keys"}
        )
        told -= set() if "puct" in h.bonus else {"priors"}
    return replace(h, told=frozenset(told), bug=bug)


def diagnosis_of(text):
    trace = read_trace(text.encode(), 10**7, 10**7)
    return diagnose(trace, replay_of(trace, Catalog().named_game))


def sound_trace(seed):
    return Program(habits_of(seed), seed).text()


def planted(seed, most_unusual=None):
    """A bug and its trace. If it changes nothing, or a solver ends the search early, try again."""
    bug = list(BUGS)[seed % len(BUGS)]
    for own_seed in count(seed, 10**6):
        habits = habits_of(own_seed, bug, most_unusual)
        text = Program(habits, own_seed).text()
        if text.count("\n") > 100 and text != Program(replace(habits, bug=None), own_seed).text():
            return bug, text, habits


def is_named(bug, findings):
    """Whether there is just one finding, and it says what the bug is."""
    kinds, words, _ = BUGS[bug]
    return len(findings) == 1 and findings[0]["kind"] in kinds and words in findings[0]["message"]
