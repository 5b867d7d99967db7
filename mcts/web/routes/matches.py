"""The route that plays two ways to search against each other."""

from pydantic import Field

from games.protocol import Game, Strict
from mcts.custom.adapter import PythonGame
from mcts.custom.fingerprints import fingerprint_of
from mcts.errors import LabError
from mcts.learn.contests import Budgeted, Contender, Result, require_contest, scripts_for
from mcts.learn.differences import Means
from mcts.learn.playing import Script
from mcts.learn.scores import Score, score_after
from mcts.rationing.allowance import Turn
from mcts.search.fitting import fitted
from mcts.validation import Count, Seed
from mcts.web.routing import Routes
from mcts.web.services import services
from mcts.workspace.limits import at_most
from mcts.workspace.running import run_apart
from mcts_messages import Message

routes = Routes("matches", "/api/v1")


class Tally(Strict):
    """As the last reply gave them. Only a game for one has the last three."""

    wins: Count = 0
    draws: Count = 0
    losses: Count = 0
    mean_a: float = Field(0, ge=-1e15, le=1e15)
    mean_b: float = Field(0, ge=-1e15, le=1e15)
    deviation: float = Field(0, ge=0, le=1e15)


class Match(Strict):
    game: str
    params: dict[str, object] | None = None
    a: Budgeted
    b: Budgeted
    b_game: str | None = Field(
        None, description="Another class with the same rules, whose knowledge side b uses."
    )
    games: int = Field(2, ge=2, le=1000, multiple_of=2, description="To play in this request.")
    seed: Seed = 0
    opening: int = Field(2, ge=0, le=1000, description="Random moves that start each pair.")
    earlier: Tally = Field(Tally(), description="The match so far, which these games go on from.")


@routes.operation("POST", "/matches")
def play_match(body: Match) -> Score:
    """Play some games of a match, as the arena does, and give side a's score so far."""
    resources, earlier = services().workspaces.resources, body.earlier
    game = resources.catalog.game(body.game, body.params)
    require_contest(game)
    rival = _same_rules(game, resources.catalog.game(body.b_game, {})) if body.b_game else None
    sides = []
    for settings, own in ((body.a, None), (body.b, rival)):
        side = fitted(settings, own or game)
        at_most("iterations", side.iterations, resources.limits.request_iterations)
        sides.append(Contender(side, resources.catalog.evaluator(own or game, side)[0], game=own))
    played = earlier.wins + earlier.draws + earlier.losses
    if game.players == 1 and played and not earlier.model_fields_set >= set(Means._fields[1:]):
        message = Message("workspace.earlier_means")
        raise LabError("missing_field", message, "earlier")
    pairs = range(played // 2, (played + body.games) // 2)
    with resources.pace() as turn:
        results = [
            _play(script, turn, resources.limits.workspace_nodes)
            for script in scripts_for(game, sides, body.seed, body.opening, pairs)
        ]
    means = Means(played, earlier.mean_a, earlier.mean_b, earlier.deviation)
    return score_after(game, results, earlier.wins, earlier.draws, means)


def _same_rules(game: Game, rival: Game) -> Game:
    if isinstance(game, PythonGame) and isinstance(rival, PythonGame):
        ours, theirs = fingerprint_of(game.source), fingerprint_of(rival.source)
        if ours.has_rules(theirs.rules):
            return rival
    raise LabError("invalid_value", Message("matches.other_rules"), "b_game")


def _play(script: Script[Result], turn: Turn, max_nodes: int) -> Result:
    try:
        while True:
            search, iterations, evaluator, _ = next(script)
            run_apart(search, iterations, evaluator, turn, max_nodes)
    except StopIteration as end:
        return Result(*end.value)
