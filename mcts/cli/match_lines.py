"""What `mcts-lab arena` says of its matches."""

from collections.abc import Iterator, Sequence

from mcts.cli.common import one_line
from mcts.learn.contests import Result
from mcts.learn.ladder import strength_from
from mcts.learn.post_mortem import losing_move
from mcts.learn.scores import Score
from mcts.learn.sources import Source


def score_line(score: Score) -> str:
    low, high, wins, draws, losses = (
        score["low"],
        score["high"],
        score["wins"],
        score["draws"],
        score["losses"],
    )
    if "mean_a" in score:
        a, b = score["mean_a"], score["mean_b"]
        return (
            f"returns {a:.5g} and b {b:.5g}, a difference of {a - b:+.4g} "
            f"(95% interval {low:+.4g} to {high:+.4g}): "
            f"{wins} better, {draws} equal, {losses} worse"
        )
    return (
        f"scores {score['score']:.1%} (95% interval {low:.1%} to {high:.1%}): "
        f"{wins} wins, {draws} draws, {losses} losses"
    )


def strength_line(scores: list[Score]) -> str:
    def rounded(iterations: float) -> str:
        return f"{max(1, float(f'{iterations:.2g}')):,.0f}"

    about, low, high = strength_from(scores)
    if low and high:
        return (
            f"Side a plays like a sound UCT with about {rounded(about)} iterations "
            f"(95% interval {rounded(low)} to {rounded(high)})."
        )
    if low:
        return (
            f"Side a plays like a sound UCT with at least {rounded(low)} iterations. "
            "No opponent clearly beat it, so there is no upper limit."
        )
    if high:
        return (
            f"Side a plays like a sound UCT with at most {rounded(high)} iterations. "
            "It clearly beat no opponent, so there is no lower limit."
        )
    return "These games do not show side a's strength: no opponent was clearly better or worse."


def forfeit_lines(source: Source, name: str, results: Sequence[Result]) -> Iterator[str]:
    """The side with this name is side a of the `results`."""
    if given := [each for each in results if each.forfeit and each.a < each.b]:
        games = "1 game" if len(given) == 1 else f"{len(given)} games"
        yield one_line(f"Side {name} forfeited {games}. First, it {given[0].forfeit}:")
        yield f"  {source.command(given[0].moves)}"


def loss_lines(
    source: Source, name: str, results: Sequence[Result], most: int, opening: int
) -> Iterator[str]:
    """Where that side lost its first few games."""
    game = source.rules()
    if game.players != 2 or game.has_chance or game.samples_moves:
        return
    for lost in [each for each in results if each.a < each.b and not each.forfeit][:most]:
        if turning := losing_move(game, lost, opening):
            state = game.states_along(game.start(), list(lost.moves))[turning.ply]
            move = f"move {turning.ply + 1}, {game.label(state, lost.moves[turning.ply])}"
            how = "by exact analysis" if turning.is_proven else "as far as a search can tell"
            yield f"Side {name} lost a game with {move}, {how}:"
        else:
            yield f"Side {name} lost a game that was lost before it chose a move:"
        yield f"  {source.command(lost.moves, turning.ply if turning else None)}"
