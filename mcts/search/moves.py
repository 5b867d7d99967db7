"""Playing a real move, and the draws of chance that belong to it."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from games.chance import OUTCOME_DRAWS
from games.protocol import CHANCE, TO_PLAY, Game, State
from games.stream import uniform
from mcts.errors import LabError
from mcts.validation import listed
from mcts_messages import Message

NO_ACTION = -1


class Arrival(NamedTuple):
    """The move that led to a root. The first root has none, but may have `outcomes`."""

    action: int
    player: int
    label: str
    outcomes: tuple[int, ...] = ()
    outcome_label: str | None = None

    @property
    def steps(self) -> list[int]:
        """What there was to play, unless this is the first root."""
        return [self.action, *self.outcomes]


class Past(NamedTuple):
    """The last move before a position, the position that it was played in, and the move before."""

    action: int
    state: State
    before: "Past | None"


def latest_first(past: Past | None) -> Iterator[Past]:
    while past:
        yield past
        past = past.before


class Dice:
    """Gives the outcomes that it was told, in order, and then draws them."""

    def __init__(self, given: Iterable[int] = (), field: str = "outcomes") -> None:
        self._given, self._field = deque(given), field

    def settle(self, game: Game, state: State, arrival: Arrival, key: int) -> tuple[State, Arrival]:
        """Go on until a player is to move."""
        outcomes, labels = list[int](), list[str]()
        while state[TO_PLAY] == CHANCE:
            outcomes.append(self._outcome(game.outcomes(state), uniform(key, len(outcomes))))
            labels.append(game.label(state, outcomes[-1]))
            state = game.after(state, outcomes[-1])
        label = " ".join(labels) if labels else None
        return state, arrival._replace(outcomes=tuple(outcomes), outcome_label=label)

    def require_all_used(self) -> None:
        if self._given:
            message = Message("search.spare_outcome", outcome=self._given[0])
            raise LabError("illegal_move", message, self._field)

    def _sampled(self, drawn: float) -> int:
        number = self._given.popleft() if self._given else int(drawn * OUTCOME_DRAWS)
        if not 0 <= number < OUTCOME_DRAWS:
            message = Message("search.sampled_outcome_range", last=OUTCOME_DRAWS - 1, number=number)
            raise LabError("illegal_move", message, self._field)
        return number

    def _outcome(self, chances: dict[int, float], drawn: float) -> int:
        if not chances:
            return self._sampled(drawn)
        if not self._given:
            reached = zip(chances, accumulate(chances.values()), strict=True)
            return next((each for each, total in reached if drawn < total), list(chances)[-1])
        if (outcome := self._given.popleft()) not in chances:
            message = Message(
                "search.impossible_outcome", outcome=outcome, possible=listed(list(chances))
            )
            raise LabError("illegal_move", message, self._field)
        return outcome


def settled(game: Game, state: State, key: int) -> tuple[State, tuple[int, ...]]:
    """The state once a player is to move, and the outcomes that were drawn on the way."""
    state, arrival = Dice().settle(game, state, Arrival(NO_ACTION, 0, ""), key)
    return state, arrival.outcomes
