"""The route that plays two ways to search against each other."""

from pydantic import Field

from games.protocol import Strict
from mcts.errors import LabError
from mcts.learn.arena import Budgeted, Score, require_two_players, score_of, scripts_for
from mcts.learn.playing import Script
from mcts.rationing.allowance import Turn, current
from mcts.search.fitting import require_fit
from mcts.validation import Count, Seed
from mcts.web.routing import Routes
from mcts.web.services import services
from mcts.workspace.limits import at_most

routes = Routes("matches", "/api/v1")


class Tally(Strict):
    wins: Count = 0
    draws: Count = 0
    losses: Count = 0


class Match(Strict):
    game: str
    params: dict[str, object] | None = None
    a: Budgeted
    b: Budgeted
    games: int = Field(2, ge=2, le=1000, multiple_of=2, description="To play in this request.")
    seed: Seed = 0
    opening: int = Field(2, ge=0, le=1000, description="Random moves that start each pair.")
    earlier: Tally = Field(Tally(), description="The match so far, which these games go on from.")


@routes.operation("POST", "/matches")
def play_match(body: Match) -> Score:
    """Play some games of a match, as the arena does, and give side a's score so far."""
    resources, (wins, draws, losses) = services().workspaces.resources, dict(body.earlier).values()
    game = resources.catalog.game(body.game, body.params)
    require_two_players(game)
    for side in (body.a, body.b):
        require_fit(side, game)
        at_most("iterations", side.iterations, resources.limits.request_iterations)
    sides = [(side, resources.catalog.evaluator(game, side)[0]) for side in (body.a, body.b)]
    played = wins + draws + losses
    pairs = range(played // 2, (played + body.games) // 2)
    with resources.pace() as turn:
        leads = [
            _play(script, turn, resources.limits.workspace_nodes)
            for script in scripts_for(game, sides, body.seed, body.opening, pairs)
        ]
    return score_of(played + len(leads), wins + sum(x > 0 for x in leads), draws + leads.count(0))


def _play(script: Script[float], turn: Turn, max_nodes: int) -> float:
    try:
        while True:
            search, iterations, evaluator = next(script)
            while search.computed < iterations:
                with turn():
                    current().check(needs_gil=False)
                    if not search.advance(iterations, evaluator, max_nodes):
                        message = "A move's search needs more nodes than this server allows."
                        raise LabError("too_large", message, "iterations")
            search.iterations = iterations
    except StopIteration as end:
        return float(end.value)
