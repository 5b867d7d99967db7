"""How long a game's paper takes to make, and what it says of a plain UCT with and without mistakes.

That UCT uses the game's rules, and none of the engine. Each paper is made anew.
"""

import math
import random
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from pathlib import Path
from unittest.mock import patch

import click

from games.protocol import TO_PLAY, Game, State
from mcts.exam.grading import grade
from mcts.exam.paper import Paper
from mcts.exam.setting.making import paper_for
from mcts.exam.sitting import Answer, Sitting
from mcts.learn.sources import Source

SOURCES = {
    "kalah": Source("openspiel:mancala"),
    "hex": Source("openspiel:hex(board_size=7)"),
    "gomoku": Source("gomoku", {"size": 9}),
    "ultimate": Source(str(Path(__file__).parent.parent / "examples" / "ultimate_tic_tac_toe.py")),
    "othello": Source("othello"),
}
BUGS = "no_flip", "inverted", "from_root"


@dataclass
class Node:
    state: State
    untried: list[int]
    children: dict[int, "Node"] = field(default_factory=dict)
    visits: int = 0
    total: float = 0


def choose(
    game: Game, state: State, iterations: int, bug: str | None, c: float, chance: random.Random
) -> int:
    def new(state: State) -> Node:
        return Node(state, chance.sample(legal := game.legal_actions(state), len(legal)))

    def score(parent: Node, child: Node) -> float:
        return child.total / child.visits + c * math.sqrt(math.log(parent.visits) / child.visits)

    root = new(state)
    for _ in range(iterations):
        path = [root]
        while (node := path[-1]).children and not node.untried:
            path.append(max(node.children.values(), key=partial(score, node)))
        if node.untried:
            action = node.untried.pop()
            path.append(node.children.setdefault(action, new(game.after(node.state, action))))
        start = state if bug == "from_root" else path[-1].state
        returns = game.returns(game.rollout(start, chance.getrandbits(48))[1]) or []
        root.visits += 1
        for parent, child in pairwise(path):
            mover = (state if bug == "no_flip" else parent.state)[TO_PLAY]
            child.visits += 1
            child.total += returns[1 - mover if bug == "inverted" else mover]
    return max(root.children, key=lambda action: root.children[action].visits)


def pattern(source: Source, paper: Paper, bug: str | None, seed: int) -> str:
    game, answers = source.rules(), list[Answer]()
    c, chance = [0.7, 1.4, 2, 3][seed % 4], random.Random(seed)
    for question in paper.as_asked():
        state = game.states_along(game.start(), question.moves)[-1]
        answers.append(Answer(question, choose(game, state, paper.iterations, bug, c, chance)))
    return grade(Sitting(answers, []), paper).pattern


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(SOURCES)))
@click.option("--sound", default=10, help="Seeds of the sound program.")
@click.option("--others", default=2, help="Seeds of each faulty one.")
def main(names: tuple[str, ...], sound: int, others: int) -> None:
    for name in names or SOURCES:
        began, source = time.monotonic(), SOURCES[name]
        with (
            tempfile.TemporaryDirectory() as folder,
            patch("platformdirs.user_cache_path", return_value=Path(folder)),
        ):
            paper = paper_for(source, None, lambda _: None)
        kinds = dict(Counter(each.kind for each in paper.questions))
        print(f"{name}: {time.monotonic() - began:.0f} s, {paper.iterations} iterations, {kinds}")
        if paper.match_games:
            print(f"  too few known answers: it needs a match of {paper.match_games} games")
            continue
        with ProcessPoolExecutor() as pool:
            for bug in (None, *BUGS):
                seeds = range(others if bug else sound)
                found = Counter(pool.map(partial(pattern, source, paper, bug), seeds))
                print(f"  {bug or 'no mistake'}: {dict(found)}", flush=True)


if __name__ == "__main__":
    main()
