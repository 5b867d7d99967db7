"""Choose the exam's positions for a game: python -m scripts.exam_papers GAME

Connect Four needs the `benchmarks` extra for its solver, and takes about half an hour.
"""

import math
import random
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import nullcontext
from copy import copy
from functools import cache, cached_property
from itertools import product
from typing import Any

import numpy as np

from games.jit import c_function
from games.protocol import TO_PLAY, Game, Rules, State
from mcts.analysis.minimax import solve_moves
from mcts.exam.paper import LEVELS, Kind, Question, paper_path
from mcts.workspace.catalog import Catalog
from scripts.exam_searches import Mistake, Searcher, shares_of_moves

RANDOM_GAMES, LONGEST_LINE = 60_000, 32
PER_PLACE: dict[Kind, int] = {"win": 2, "block": 2, "fork": 1, "deep": 1}
LEAST_PER_SIDE, MOST_TIMES = 12, 12
# For each faulty search and side. A move in Connect Four takes a program far longer.
MOST_QUIET = {"tic_tac_toe": 20, "connect_four": 6, "nim": 6}
# Only where sound searches are right this often does a wrong answer say much.
SURE: dict[Kind, float] = {"win": 0.99, "block": 0.99, "fork": 0.97, "deep": 0.8}
# The least lead of sound searches over a faulty one, and the lead's square times the asks.
LEAST_GAP, EVIDENCE = 0.25, 10
QUICK, CAREFUL, FINAL = 8, 60, 300  # runs
ROUNDS = (QUICK, 600), (40, 100), (150, 20)  # so many runs, after which so many positions stay

USUAL = Searcher(LEVELS[-1])
# It expects its opponent to help. A block says nothing of that if it is a good attack too.
HOPEFUL = Searcher(500, mistake=Mistake.NO_FLIP)
FAULTY = {
    f"{mistake.name.lower()} at {iterations}": Searcher(iterations, mistake=mistake)
    for mistake in (Mistake.FROM_ROOT, Mistake.FROM_PARENT, Mistake.WRONG_PLAYER)
    for iterations in (200, 1000)
}


def sound_searchers(iterations: int) -> list[Searcher]:
    """With values from 0 to 1, a c counts twice: 4 stands for 2 there."""
    return [Searcher(iterations, c, by_mean) for c in (0.7, 1.4, 4) for by_mean in (False, True)]


PASSING = [each for iterations in (LEVELS[-1], 700, 2500) for each in sound_searchers(iterations)]


@cache
def connect_four_solver() -> Any:
    import bitbully

    return bitbully.BitBully(), bitbully.Board


class Position:
    def __init__(self, game: Game, moves: list[int], state: State) -> None:
        self.game, self.moves, self.state = game, moves, state
        self.legal, self.side = game.legal_actions(state), len(moves) % 2

    @cached_property
    def right(self) -> list[int]:
        if self.game.name == "connect_four":
            solver, board = connect_four_solver()
            values = solver.score_all_moves(board.from_moves(self.moves))
        else:
            values = solve_moves(self.game, self.state, nullcontext).values
        best = np.sign(max(values.values()))
        return [action for action in self.legal if np.sign(values[action]) == best]

    def wins(self, state: State, within: int) -> list[int]:
        """The moves that win by force within so many moves of one's own."""
        game, player = self.game, state[TO_PLAY]

        def is_won(after: State) -> bool:
            if returns := game.returns(after):
                return returns[int(player)] > 0
            replies = (game.after(after, reply) for reply in game.legal_actions(after))
            return within > 1 and all(self.wins(each, within - 1) for each in replies)

        return [each for each in game.legal_actions(state) if is_won(game.after(state, each))]

    @cached_property
    def kind(self) -> Kind | None:
        """None if a slower win is right too, since a search need not prefer the quickest."""
        if wins := self.wins(self.state, 1):
            return "win" if wins == self.right else None
        safe = [each for each in self.legal if not self.wins(self.game.after(self.state, each), 1)]
        if safe == self.right:
            return "block"
        if forks := self.wins(self.state, 2):
            return "fork" if forks == self.right else None
        return "deep"

    def score(self, searcher: Searcher, runs: int, seed: int = 0) -> float:
        return float(shares_of_moves(self.game, self.state, searcher, runs, seed)[self.right].sum())

    def is_sure(self, least: float) -> bool:
        scores = (self.score(each, CAREFUL) for each in PASSING)
        return self.score(USUAL, QUICK) == 1 and all(each >= least for each in scores)

    def lead(self, faulty: Searcher | None, runs: int) -> float:
        """A quick guess at how far the worst sound search is ahead of a faulty one."""
        sound = min(self.score(USUAL._replace(c=c), runs) for c in (0.7, 4))
        return sound - (self.score(faulty, runs) if faulty else 0)

    @cached_property
    def sound_score(self) -> float:
        return min(self.score(each, CAREFUL) for each in PASSING)

    def question(self, kind: Kind, times: int, shows: str | None = None) -> Question:
        """Measured with another seed than the one that it was chosen by."""
        by_level = [*map(sound_searchers, LEVELS[:-1]), PASSING]
        scores = [[round(self.score(each, FINAL, 1), 2) for each in level] for level in by_level]
        return Question(
            kind=kind,
            moves=self.moves,
            legal=self.legal,
            right=self.right,
            times=times,
            shows=shows,
            usual=round(self.score(USUAL, FINAL, 1), 2),
            low=list(map(min, scores)),
            high=[max(level[: len(scores[0])]) for level in scores],
        )


def random_positions(game: Game) -> Iterator[Position]:
    """Each once, and only if about half its moves are wrong, or more.

    Random games are full of missed wins, so most are played by the decisive rollout.
    """
    chance, seen, careful = random.Random(0), set[str](), copy(game)
    if game.decisive_rollout:
        rollout = c_function(*game.decisive_rollout).address
        careful.rules = Rules(legal=game.rules.legal, play=game.rules.play, rollout=rollout)
    for key in range(RANDOM_GAMES):
        moves = (careful if key % 5 else game).rollout(game.start(), key)[0]
        moves = moves[: chance.randrange(min(len(moves), LONGEST_LINE))]
        state = game.states_along(game.start(), moves)[-1]
        if (name := repr(game.identity(state))) not in seen:
            seen.add(name)
            position = Position(game, moves, state)
            if 2 * len(position.right) <= len(position.legal) + 1:
                yield position


def tactics(positions: list[Position]) -> Iterator[Question]:
    """For each kind and side, the right move lies in every place where it can.

    Positions with one right move among several are tried first.
    """
    found = defaultdict[tuple[Kind, int], list[Position]](list)
    ordered = sorted(positions, key=lambda each: (len(each.right), -min(len(each.legal), 4)))
    # A second pass takes any block for a place that still has none.
    for is_choosy, each in product((True, False), ordered):
        if each.right != each.legal and (kind := each.kind) and (is_choosy or kind == "block"):
            alike = found[kind, each.side]
            has = [sum(action in other.right for other in alike) for action in each.right]
            is_needed = min(has) < (PER_PLACE[kind] if is_choosy else 1)
            if is_needed and is_choosy and kind == "block" and len(each.legal) > 3:
                is_needed = each.score(HOPEFUL, CAREFUL) < 0.2
            if is_needed and each.is_sure(SURE[kind]):
                alike.append(each)
    for kind in PER_PLACE:
        for chosen in (found[kind, 0], found[kind, 1]):
            for each in sorted(chosen, key=lambda each: each.right):
                yield each.question(kind, math.ceil(LEAST_PER_SIDE / len(chosen)))


def quiet_questions(positions: list[Position]) -> Iterator[Question]:
    """For each faulty search, the positions in which it falls furthest behind the sound ones."""
    deep = [each for each in positions if each.lead(None, QUICK) > 0.3 and each.kind == "deep"]
    for (name, faulty), side in product(FAULTY.items(), (0, 1)):
        likely = [each for each in deep if each.side == side]
        for runs, kept in ROUNDS:
            likely = sorted(likely, key=lambda each: -each.lead(faulty, runs))[:kept]
        gaps = {each: each.sound_score - each.score(faulty, CAREFUL, 2) for each in likely}
        chosen = sorted(gaps, key=gaps.__getitem__, reverse=True)[: MOST_QUIET[deep[0].game.name]]
        chosen = [each for each in chosen if gaps[each] >= LEAST_GAP]
        print(name, side, [round(gaps[each], 2) for each in chosen], flush=True)
        for each in chosen:
            asks = EVIDENCE / 2 / np.mean([gaps[each] for each in chosen]) ** 2
            yield each.question("quiet", min(math.ceil(asks / len(chosen)), MOST_TIMES), name)


def main(name: str) -> None:
    positions = list(random_positions(Catalog().game(name, {})))
    questions = [*tactics(positions), *quiet_questions(positions)]
    text = "".join(f"{each.model_dump_json(exclude={'to_play'})}\n" for each in questions)
    paper_path(name).write_text(text, encoding="utf-8")
    print(f"{len(questions)} positions, asked {sum(each.times for each in questions)} times")


if __name__ == "__main__":
    main(sys.argv[1])
