"""What the ways of running are compared on: every game, every rule, and the analyses."""

import json

from games.registry import GAMES as BUILT_IN
from tests.compiling.workload import shown_by
from tests.released.record import DATA
from tests.released.searches import GAMES, SETTINGS, facts
from tests.support import IS_THOROUGH, SMALL_GAMES

GO_BOARD = "...../.XO../.XO../...../..... X"
ITERATIONS = 300 if IS_THOROUGH else 60


def searches_of(game):
    options = {"game": game, "params": SMALL_GAMES.get(game), "iterations": ITERATIONS}
    return [("searched", {**options, "search": SETTINGS[name]}) for name in GAMES[game].split()]


JOBS = {game: searches_of(game) for game in [*BUILT_IN, "Steering", "Ledge"]}
JOBS["by trying"] = [
    ("searched", {"game": "nim", "search": SETTINGS["decisive"], "iterations": ITERATIONS})
]
JOBS["informed"] = [
    ("searched", {"game": game, "search": search, "iterations": ITERATIONS})
    for game, search in (
        ("connect_four", {"rollout_policy": "own", "rollout_depth": 9}),
        ("connect_four", {"rollout_policy": "decisive", "rollout_depth": 3}),
        ("othello", {"rollout_depth": 50}),
        ("KnowingPile", {"rollout_policy": "own", "rollout_depth": 3}),
    )
]
JOBS["rollouts"] = [("rollouts", {"game": game, "count": 6}) for game in BUILT_IN]
JOBS["questions"] = [
    ("solved", {"game": "tic_tac_toe", "moves": [4, 0]}),
    ("solved", {"game": "othello", "params": {"size": 4}, "moves": [1, 0, 4, 2]}),
    ("solved", {"game": "pig", "params": {"target": 5}}),
    ("solved", {"game": "othello", "params": {"size": 4}, "setup": "..../.XO./XXX./.... O"}),
    ("searched", {"game": "go", "params": {"size": 5}, "setup": GO_BOARD, "iterations": 20}),
    (
        "searched",
        {
            "game": "given_tree",
            "params": {"scale": "signed"},
            "search": {"solver": True},
            "iterations": 20,
        },
    ),
    *(
        ("searched", {"game": game, "search": {"gumbel": {}, "evaluator": how}, "iterations": 40})
        for game, how in (("connect_four", "network"), ("gridworld", "rollout"))
    ),
    ("mapped", {}),
    ("checked", {}),
    ("diagnosed", {"trace": (DATA / "57ce29b" / "trace.jsonl").read_text()}),
]


def assert_as_with_numba(jobs, printed):
    """Floats are compared to ten digits."""
    ours, theirs = json.loads(shown_by(jobs)), json.loads(printed)
    for job, expected, found in zip(jobs, ours, theirs, strict=True):
        assert list(facts(flattened(found))) == list(facts(flattened(expected))), job


def flattened(shown):
    """`facts` looks into dictionaries, and into lists only if they hold dictionaries."""
    if isinstance(shown, list):
        return {str(place): flattened(each) for place, each in enumerate(shown)}
    return shown
