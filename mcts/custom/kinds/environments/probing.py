"""Trying an environment out, for what would make a search of it mislead."""

import math
import random
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import islice
from typing import Any

from games.chance import OUTCOME_DRAWS
from mcts.custom.faults import SilentError
from mcts.custom.kinds.environments.actions import mask_doubts, masks_of, space_content
from mcts.custom.kinds.environments.environment import Environment, Moment
from mcts.custom.patience import Clock
from mcts.custom.playing.draws import Draw
from mcts.errors import LabError
from mcts.rationing.allowance import current
from mcts_messages import Message

STARTS, STEPS, PAIRED_STEPS, LONGEST_EPISODE = 120, 300, 3000, 200
# The shares of a check's time by which its three parts end. The rest is for whole games.
STEPS_END, STARTS_END, PAIRS_END = 0.3, 0.4, 0.75
LOOK_BACK_SECONDS = 2  # for finding out whether stored work was misread


class ProbedEnvironment(Environment):
    """An environment that is tried out before it is searched, or its stored work is opened."""

    @classmethod
    def around(cls, kind: type) -> type:
        latest: Any = super().around(kind)
        latest.own_readings = (first_edition(latest, latest),)
        return latest  # type: ignore[no-any-return]

    def own_doubts(self, clock: Clock) -> list[str]:
        # Gymnasium's own are quick, and should get the same warnings on any machine.
        return probe(self, Clock(math.inf) if self.own_edition == 1 else clock)


def first_edition(kind: type, latest: type, **attributes: Any) -> type:
    """`kind` as it was read for work stored by earlier releases. `latest` is its reading now."""
    faults = cache(partial(first_edition_faults, latest))
    own = {"own_edition": 1, "own_readings": (), "own_misreadings": staticmethod(faults)}
    return type(kind.__name__, (kind,), own | attributes)


def any_action(environment: Environment, moment: Moment, chance: random.Random) -> Any:
    if hasattr(environment, "sample_action"):
        return environment.sample_action(moment, Draw(chance.randrange(OUTCOME_DRAWS)))
    return chance.choice(sorted(environment.legal_actions(moment), key=repr))


def random_play(
    environment: Environment, reset: Callable[[int], Moment] | None = None
) -> Iterator[tuple[Moment, Any, Draw]]:
    """Moments without end, each with an action and a draw. The caller makes that step, in place."""
    chance = random.Random(0)
    while True:
        moment = (reset or environment.reset)(chance.randrange(OUTCOME_DRAWS))
        for _ in range(LONGEST_EPISODE):
            current().check()
            yield (
                moment,
                any_action(environment, moment, chance),
                Draw(chance.randrange(OUTCOME_DRAWS)),
            )
            if moment.is_over:
                break


def probe(environment: Environment, clock: Clock) -> list[str]:
    """Warnings. An environment whose copy does not behave as it does is refused."""
    moments, doubts = [], dict[str, None]()
    for moment, action, draw in clock.until(STEPS_END, islice(random_play(environment), STEPS)):
        clock.moves += 1
        if environment.own_edition > 1:
            doubts |= dict.fromkeys(mask_doubts(moment.env, moment.masks))
        moments.append(environment.own_copy(moment))
        twin, reward = environment.sample(moment, action, draw)
        if (environment.own_sample(moment, action, draw)[1], moment.seen()) != (
            reward,
            twin.seen(),
        ):
            raise SilentError(
                "random",
                Message("custom.unlike_copy"),
            )
    if not environment.has_one_start():
        moments[:0] = map(environment.reset, clock.until(STARTS_END, range(STARTS)))
    if not _hides_something(environment, moments, clock):
        return [*doubts]
    return [
        *doubts,
        Message("custom.hidden_state"),
    ]


def first_edition_faults(latest: type) -> list[str]:
    """Warnings, if random play meets anything that the first edition of `Environment` misread."""
    environment, is_misread = latest(), False
    first = space_content(environment.own)
    try:
        play = islice(random_play(environment), PAIRED_STEPS)
        for moment, action, draw in Clock(LOOK_BACK_SECONDS).until(1, play):
            has_changed = first != space_content(moment.env) and _was_fixed(environment.own)
            if has_changed or masks_of(moment.env, moment.masks) or environment.has_awkward_parts:
                is_misread = True
                break
            environment.own_sample(moment, action, draw)
    except LabError:
        raise
    except Exception:  # so it cannot be searched in the same way now
        is_misread = True
    message = Message("custom.misread_environment")
    return [message] if is_misread else []


def _was_fixed(env: Any) -> bool:
    """An environment that has no `action_space` until it is reset was asked for it each time."""
    return getattr(env, "action_space", None) is not None


def _hides_something(environment: Environment, moments: list[Moment], clock: Clock) -> bool:
    """Whether two moments that look alike go different ways, under the same actions and draws."""
    chance, firsts, steps = random.Random(0), dict[object, Moment](), 0
    for moment in clock.until(PAIRS_END, moments):
        # An agent sees the mask too.
        masks = masks_of(moment.env, moment.masks) if environment.own_edition > 1 else ()
        first = firsts.setdefault((moment.seen(), *masks), moment)
        if first is moment or first.content() == (moment.content() or ()):
            continue
        pair = environment.own_copy(first), environment.own_copy(moment)
        for _ in clock.until(PAIRS_END, range(min(LONGEST_EPISODE, PAIRED_STEPS - steps))):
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
