"""How often the exam passes a sound program, and what it says of weak and faulty ones."""

import random
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import click

from mcts.exam.grading import grade
from mcts.exam.paper import GAMES, shipped_paper
from mcts.exam.sitting import Answer, Sitting
from tests.exam.student import BUGS, Student


def pattern(game: str, iterations: int, bug: str | None, seed: int) -> str:
    """Each seed also draws the program's habits."""
    pick, puct = random.Random(seed).choice, seed % 10 == 9
    habits = {name: pick([False, True]) for name in ("unit", "by_mean", "in_order")}
    c = pick([2, 5]) if puct else pick([0.7, 1, 1.41, 2])
    reseeds = seed * (seed % 10 == 8)
    student = Student(game, iterations, bug, seed, c=c, puct=puct, reseeds=reseeds, **habits)
    paper = shipped_paper(game)
    answers = [Answer(each, student.choose(each.moves)) for each in paper.as_asked()]
    return grade(Sitting(answers, []), paper).pattern


@click.command()
@click.option("--game", type=click.Choice(GAMES), default=GAMES[0])
@click.option("--sound", default=100, help="Seeds of the sound program with 200 iterations.")
@click.option("--others", default=10, help="Seeds of each other program.")
@click.option("--iterations", "budgets", multiple=True, type=int, default=(200, 500))
def main(game: str, sound: int, others: int, budgets: tuple[int, ...]) -> None:
    rows: list[tuple[int, str | None, int]] = [(200, None, sound)]
    rows += [(iterations, None, others) for iterations in (1000, 100, 50, 20)]
    rows += [(iterations, bug, others) for bug in BUGS for iterations in budgets]
    with ProcessPoolExecutor() as pool:
        for iterations, bug, seeds in rows:
            found = Counter(pool.map(partial(pattern, game, iterations, bug), range(seeds)))
            print(f"{bug or 'no mistake'}, {iterations}: {dict(found.most_common())}", flush=True)


if __name__ == "__main__":
    main()
