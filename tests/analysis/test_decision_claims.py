"""Every claim that a decision can make, against exact values in random positions and settings."""

import random
from collections import Counter
from functools import cache

import pytest

from games.protocol import GAME_OVER, TO_PLAY
from mcts import Workspace
from tests.support import IS_THOROUGH, without_refused

CASES = 400 if IS_THOROUGH else 60  # for each game


class LastLoses:
    """Whoever takes the last chip loses, so a move can lose by itself."""

    def start(self):
        return 9, 0

    def legal_actions(self, state):
        return [take for take in (1, 2) if take <= state[0]]

    def next_state(self, state, take):
        return state[0] - take, 1 - state[1]

    def to_play(self, state):
        return state[1]

    def returns(self, state):
        return None if state[0] else [[1, -1], [-1, 1]][state[1]]


class TakeTwoGoAgain(LastLoses):
    """The last chip wins, and taking two gives another move."""

    def legal_actions(self, state):
        return [take for take in (1, 2, 3) if take <= state[0]]

    def next_state(self, state, take):
        left = state[0] - take
        return left, state[1] if take == 2 or not left else 1 - state[1]


class ThreeInARing(LastLoses):
    """The last chip wins. No two ends are worth the same to a player, so best play is unique."""

    players = 3

    def next_state(self, state, take):
        return state[0] - take, (state[1] + 1) % 3

    def returns(self, state):
        return None if state[0] else [[-1, 0, 1][(player - state[1]) % 3] for player in range(3)]


# A game, its parameters, and the fewest and most random moves before the search.
GAMES = {
    "tic_tac_toe": ("tic_tac_toe", {}, 2, 8),
    "nim": ("nim", {"chips": 14}, 0, 6),
    "connect_four": ("connect_four", {}, 30, 38),
    "othello": ("othello", {"size": 4}, 4, 11),
    "last_loses": (LastLoses, None, 0, 6),
    "go_again": (TakeTwoGoAgain, None, 0, 4),
    "three_players": (ThreeInARing, None, 0, 5),
    "sum": ("sum", {}, 1, 4),
    "queens": ("queens", {"size": 5}, 0, 3),
    "pig": ("pig", {"target": 6}, 0, 3),
    "gridworld": ("gridworld", {"horizon": 6}, 0, 5),
}
SETTINGS = {
    "selection": ["uct", "uct", "puct"],
    "c": [0, 0.4, 1.5],
    "expansion": ["one", "one", "all", "all_after_visit"],
    "graph": [False, True],
    "backup": ["mean", "mean", "bellman"],
    "solver": [False, True],
    "value_range": ["signed", "unit"],
    "final_move": ["visits", "visits", "mean", "sample"],
    "temperature": [0, 1, 1, 1],
    "batch": [1, 1, 4],
    "bug": [None] * 7 + ["never_flip"],
}


@cache
def traits_of(name):
    game, params, *_ = GAMES[name]
    return Workspace(game, params=params).summary()["traits"]


def random_search(name, seed):
    """A searched workspace, which sometimes has a kept subtree, and one of its iterations."""
    (game, params, fewest, most), chance = GAMES[name], random.Random(f"{name} {seed}")
    drawn = {setting: chance.choice(values) for setting, values in SETTINGS.items()}
    search = without_refused(
        drawn, traits_of(name) | {"reads_priors": drawn["selection"] == "puct"}
    )
    while True:
        workspace = Workspace(game, params=params, search=search, seed=chance.randrange(10**6))
        for left in range(chance.randint(fewest, most), 0, -1):
            moves = lasting_moves(workspace._contents.current)
            if moves and left == 1 and chance.random() < 0.3:
                workspace.iterate(50)
            if moves:
                workspace.apply_move(chance.choice(moves))
        position = workspace.summary()["position"]
        if not position["is_terminal"] and workspace.summary()["ply"] >= fewest:
            break
    iterations = chance.choice([2, 6, 20, 80, 400])
    workspace.iterate(iterations)
    return workspace, chance.choice([iterations, iterations, chance.randint(0, iterations)])


def lasting_moves(search):
    after = search.game.after
    return [move for move in search.legal if after(search.state, move)[TO_PLAY] != GAME_OVER]


def wins_within(game, state, winner, moves):
    """By the rules alone: whether `winner` can force a win with so many moves of their own."""
    states = {}

    @cache
    def search(key, moves):
        state = states[key]
        if state[TO_PLAY] == GAME_OVER:
            returns = game.returns(state)
            return returns[winner] > returns[1 - winner]
        following = (game.after(state, action) for action in game.legal_actions(state))
        if state[TO_PLAY] == winner:
            return moves > 0 and any(visit(each, moves - 1) for each in following)
        return all(visit(each, moves) for each in following)

    def visit(state, moves):
        states[state.tobytes()] = state
        return search(state.tobytes(), moves)

    return visit(state, moves)


def winning_replies(game, state, winner):
    """The labels of the moves with which `winner`, if it is their turn, wins at once."""
    ends = {action: game.after(state, action) for action in game.legal_actions(state)}
    return [
        game.label(state, action)
        for action, end in ends.items()
        if state[TO_PLAY] == winner
        and end[TO_PLAY] == GAME_OVER
        and wins_within(game, end, winner, 0)
    ]


def claims_about_the_game(workspace, decision):
    """Checks what is said of wins, losses and threats, and names each claim."""
    search, best = workspace._contents.current, decision["best"]
    game, node = search.game, best["line"][0]
    mover, opponent = node["player"], 1 - node["player"]
    after = {action: game.after(search.state, action) for action in search.legal}
    played = after[node["action"]]
    assert (decision["reason"] == "wins") == (best["wins_in"] is not None)
    if decision["reason"] == "wins":
        assert wins_within(game, played, mover, best["wins_in"] - 1)
        yield "wins at once" if node["is_terminal"] else "wins"
    if decision["reason"] == "only":
        assert len(after) == 1
        yield "only"
    if decision["reason"] == "blocks":
        assert decision["loses_in"] is None
        assert not winning_replies(game, played, opponent)
        replies = [winning_replies(game, state, opponent) for state in after.values()]
        assert len(after) - 1 <= 2 * len(decision["threats"]) <= 2 * sum(map(bool, replies))
        assert Counter(decision["threats"]) <= Counter(label for each in replies for label in each)
        yield "blocks"
    if decision["loses_in"] is not None:
        assert wins_within(game, played, opponent, decision["loses_in"])
        yield "loses" if decision["loses_in"] else "loses by itself"
    elif game.players == 2 and game.is_plain:
        assert decision["all_lose_in"] is None
        assert node["proven"] != workspace.summary()["values"]["low"]
    if decision["all_lose_in"] is not None:
        assert wins_within(game, search.state, opponent, decision["all_lose_in"])
        yield "lost"
    for rival in decision["rivals"]:
        if rival["wins_in"]:
            first, reply, *_ = rival["line"]
            answered = game.after(after[first["action"]], reply["action"])
            left = rival["wins_in"] - (reply["player"] == opponent)
            assert wins_within(game, after[first["action"]], opponent, rival["wins_in"])
            assert wins_within(game, answered, opponent, left)
            yield "refuted"


def claims_about_the_choice(workspace, decision, at):
    """Checks what is said of proofs and of the rule that chose, and names each claim."""
    ranking, settings = workspace.best_move(at=at), workspace.summary()["search"]
    node, rivals = decision["best"]["line"][0], [each["line"][0] for each in decision["rivals"]]
    assert node["action"] == ranking["action"]
    if settings["solver"]:
        truth = {move["action"]: move for move in workspace.truth()["moves"]}
        for each in (node, *rivals):
            assert each["proven"] in (None, pytest.approx(truth[each["action"]]["value"]))
    figure = "value" if settings["final_move"] == "mean" else "visits"
    others = [each for each in ranking["children"] if each["visits"] and each["id"] != node["id"]]
    strongest = max((each[figure] for each in others), default=float("-inf"))
    assert not others or rivals[0][figure] == pytest.approx(strongest)
    is_drawn = settings["final_move"] == "sample" and max(ranking["probabilities"]) < 1
    chosen_by, lowest = decision["chosen_by"], workspace.summary()["values"]["low"]
    assert (chosen_by == "lot") == is_drawn
    if chosen_by == "proof":
        assert node["proven"] is not None
        assert truth[node["action"]]["optimal"]
    elif chosen_by == "elimination":
        assert rivals[0]["proven"] == lowest != node["proven"]
        assert not node["visits"] or node[figure] <= strongest + 1e-9
        left = [each for each in others if each["proven"] != lowest]
        assert all(node["visits"] and each[figure] <= node[figure] + 1e-9 for each in left)
    elif chosen_by == "tie_break":
        assert node[figure] == pytest.approx(strongest)
        assert standing(node, figure) > standing(rivals[0], figure)
    elif chosen_by != "lot":
        assert (chosen_by, node[figure] >= strongest) == (figure, True)
        assert figure == "value" or node[figure] > strongest
    yield chosen_by


def standing(node, figure):
    """What breaks a tie, in the order in which the sentence names it."""
    other = node["visits"] if figure == "value" else node["value"]
    return other, node["prior"], -node["action"]


def claims_about_chance(workspace, decision, at):
    for first, outcome, *_ in (each["line"] for each in decision["rivals"] if each["line"][1:]):
        if first["is_chance"]:
            drawn = workspace.tree(at=at, node=first["id"], depth=1)["nodes"][1:]
            assert outcome["visits"] == max(each["visits"] for each in drawn)
            yield "most often"


@cache
def checked_claims(name):
    found = Counter()
    for seed in range(CASES):
        workspace, at = random_search(name, seed)
        decision = workspace.decision(at=at)
        is_tried = any(child["visits"] for child in workspace.best_move(at=at)["children"])
        assert (decision["reason"] != "none") == is_tried
        found.update(
            [
                *claims_about_the_game(workspace, decision),
                *claims_about_the_choice(workspace, decision, at),
                *claims_about_chance(workspace, decision, at),
            ]
            if is_tried
            else ["none"]
        )
    return found


@pytest.mark.parametrize("name", GAMES)
def test_the_claims_about_random_searches_are_true(name):
    assert checked_claims(name).total() >= CASES


def test_the_random_searches_make_every_claim():
    assert set(sum(map(checked_claims, GAMES), Counter())) == {
        *("none", "only", "wins", "wins at once", "blocks", "refuted", "most often"),
        *("loses", "loses by itself", "lost"),
        *("lot", "proof", "elimination", "tie_break", "value", "visits"),
    }
