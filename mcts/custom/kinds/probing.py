"""Trying an environment out, for what would make a search of it mislead."""

import random
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

from games.chance import OUTCOME_DRAWS
from mcts.custom.draws import Draw
from mcts.custom.faults import SilentError
from mcts.rationing.allowance import current

if TYPE_CHECKING:
    from mcts.custom.kinds.environment import Environment, Moment

STARTS, STEPS, PAIRED_STEPS, LONGEST_EPISODE = 120, 300, 3000, 200


def any_action(environment: "Environment", moment: "Moment", chance: random.Random) -> Any:
    if hasattr(environment, "sample_action"):
        return environment.sample_action(moment, Draw(chance.randrange(OUTCOME_DRAWS)))
    return chance.choice(sorted(environment.legal_actions(moment), key=repr))


def random_play(environment: "Environment") -> Iterator[tuple["Moment", Any, Draw]]:
    """Moments without end, each with an action and a draw. The caller makes that step, in place."""
    chance = random.Random(0)
    while True:
        moment = environment.reset(chance.randrange(OUTCOME_DRAWS))
        for _ in range(LONGEST_EPISODE):
            current().check()
            yield (
                moment,
                any_action(environment, moment, chance),
                Draw(chance.randrange(OUTCOME_DRAWS)),
            )
            if moment.is_over:
                break


def probe(environment: "Environment") -> list[str]:
    """Warnings. An environment whose copy does not behave as it does is refused."""
    moments = []
    for moment, action, draw in islice(random_play(environment), STEPS):
        moments.append(environment.own_copy(moment))
        twin, reward = environment.sample(moment, action, draw)
        if (environment.own_sample(moment, action, draw)[1], moment.seen()) != (
            reward,
            twin.seen(),
        ):
            raise SilentError(
                "random",
                "step gave one result in the environment and another in a copy of it, with the "
                "same random numbers. Keep all that changes in the object, and make no generator "
                "in step",
            )
    if not environment.has_one_start():
        moments[:0] = map(environment.reset, range(STARTS))
    if not _hides_something(environment, moments):
        return []
    return [
        "This environment's observation hides a part of its state, as Blackjack hides the dealer's "
        "hole card. The search sees that part, so it may choose better than an agent could."
    ]


def _hides_something(environment: "Environment", moments: list["Moment"]) -> bool:
    """Whether two moments that look alike go different ways, under the same actions and draws."""
    chance, firsts, steps = random.Random(0), dict[object, "Moment"](), 0
    for moment in moments:
        first = firsts.setdefault(moment.seen(), moment)
        if first is moment or first.content() == (moment.content() or ()):
            continue
        pair = environment.own_copy(first), environment.own_copy(moment)
        for _ in range(min(LONGEST_EPISODE, PAIRED_STEPS - steps)):
            current().check()
            action, number = (
                any_action(environment, pair[0], chance),
                chance.randrange(OUTCOME_DRAWS),
            )
            if hasattr(environment, "legal_actions") and action not in environment.legal_actions(
                pair[1]
            ):
                return True
            one, other = (
                (environment.own_sample(each, action, Draw(number))[1], each.seen())
                for each in pair
            )
            if one != other:
                return True
            steps += 1
            if pair[0].is_over or pair[1].is_over:
                break
    return False
