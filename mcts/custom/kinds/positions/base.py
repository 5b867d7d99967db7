"""What the adapters of these classes share."""

import inspect
import random
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

from mcts.custom.content import content_of
from mcts.custom.faults import RuleError
from mcts.custom.kinds.adapter import OPTIONAL, Adapter
from mcts.custom.kinds.copying import copied
from mcts.custom.methods import has_method, is_blank
from mcts.custom.patience import Measurement
from mcts.custom.playing.calls import stable_text
from mcts.validation import shown
from mcts_messages import Message

WINNER = "winner"  # the result is the winner's mark, or is for the player whose mark is 1
VIEWPOINTS = "first_player", "mover", "to_play", WINNER  # that a class may declare

# Stored work depends on how a class was read from this much random play.
TRIAL_GAMES, TRIAL_MOVES = 60, 3000

_NUMPY_NUMBER = re.compile(r"np\.\w+\(([-+.\de]+)\)")


class Turn(NamedTuple):
    """The user's object, who is to move in it, and who moved last."""

    own: Any
    player: int = 0
    mover: int = 0


@dataclass(frozen=True)
class Named:
    """Stands for a move that cannot be hashed, or that is equal only to itself."""

    text: str
    content: str
    move: Any = field(compare=False)

    def __str__(self) -> str:
        return self.text


class Positions(Adapter):
    """The first name in `needs` is the method that lists the moves."""

    players, takes_start = 2, True
    own_reading: str  # says whose result the class is taken to give
    mover_names: ClassVar[str]  # of the method that makes a move, between bars

    def __init__(self) -> None:
        super().__init__()
        self.is_puzzle = getattr(self.own, "players", None) == 1
        self.viewpoint = getattr(self.own, "viewpoint", None)
        if self.viewpoint not in (None, *VIEWPOINTS):
            fault = Message("custom.bad_viewpoint", given=shown(self.viewpoint))
            raise RuleError("attribute", fault)

    @classmethod
    def fits(cls, kind: type) -> bool:
        """Programs often come with an empty class that shows what to write."""
        if not super().fits(kind) or inspect.isabstract(kind):
            return False
        return not is_blank(member(kind, cls.needs[0]))

    @classmethod
    def around(cls, kind: type) -> type:
        own = {name: _on_own(name) for name in OPTIONAL if has_method(kind, name)}
        return type(kind.__name__, (cls,), {"wrapped": kind, **own})

    def start(self) -> Turn:
        return self._asked(Turn(self.make()))

    def legal_actions(self, state: Turn) -> list[Any]:
        return [self.as_action(move) for move in member(state.own, self.needs[0])()]

    def next_state(self, state: Turn, action: Any) -> Turn:
        return self._asked(self.own_next_state(self.own_copy(state), action))

    def own_copy(self, state: Turn) -> Turn:
        return state._replace(own=copied(state.own))

    def own_next_state(self, state: Turn, action: Any) -> Turn:
        own = self.moved(state.own, action.move if isinstance(action, Named) else action)
        return Turn(own, self.next_player(own, state.player) % self.players, state.player)

    def to_play(self, state: Turn) -> int:
        return state.player

    def returns(self, state: Turn) -> list[float] | None:
        return self.results(state) if self.is_over(state.own) else None

    def picture(self, state: Turn) -> Any:
        text = str(getattr(state.own, "to_pretty_string", state.own.__str__)())
        return "" if " object at 0x" in text else text.strip("\n")

    @staticmethod
    def as_action(move: Any) -> Any:
        kind: Any = type(move)
        if kind.__hash__ is not None and kind.__eq__ is not object.__eq__:
            return move
        content = repr(content_of(move))
        return Named(content if " object at 0x" in str(move) else str(move), content, move)

    def label(self, state: Turn, action: Any) -> str:
        return _NUMPY_NUMBER.sub(r"\1", stable_text(action))

    def moved(self, own: Any, move: Any) -> Any:
        """The class may change its object, or give a new one."""
        following = member(own, self.mover_names)(move)
        return following if isinstance(following, self.wrapped) else own

    def next_player(self, own: Any, mover: int) -> int:
        return mover + 1

    def is_over(self, own: Any) -> bool:
        raise NotImplementedError

    def results(self, state: Turn) -> list[float]:
        raise NotImplementedError

    def last_movers_fates(self) -> set[bool]:
        """Whether that player won, in those of the trial games that were not drawn."""
        ends = ((state.mover, self.returns(state)) for state in self.trial_moves())
        return {end[mover] > end[1 - mover] for mover, end in ends if end and end[0] != end[1]}

    def trial_moves(self) -> Iterator[Turn]:
        """The state after each move of some random games. It needs no `results`."""
        measurement, chance, made = Measurement(type(self), "reading"), random.Random(0), 0
        for number in range(TRIAL_GAMES):
            state = Turn(self.make())
            while not self.is_over(state.own) and (actions := self.legal_actions(state)):
                action = chance.choice(sorted(actions, key=str))
                yield (state := self.own_next_state(self.own_copy(state), action))
                share_done = max(number / TRIAL_GAMES, (made := made + 1) / TRIAL_MOVES)
                if made == TRIAL_MOVES or not measurement.goes_on(share_done):
                    return

    def _asked(self, state: Turn) -> Turn:
        """It may keep its last answers in itself, which later on would look like a change."""
        if self.returns(state) is None:
            self.legal_actions(state)
        return state


def holder_of(viewpoint: str, state: Turn) -> int:
    """The player whose result one number is, under any viewpoint but `WINNER`."""
    return {"first_player": 0, "mover": state.mover, "to_play": 1 - state.mover}[viewpoint]


def whose(viewpoint: str) -> str:
    return {
        "first_player": Message("custom.for_first_player"),
        "mover": Message("custom.for_mover"),
        "to_play": Message("custom.for_to_play"),
    }[viewpoint]


def member(thing: Any, names: str) -> Any:
    """The first that it has, of names between bars."""
    return next((getattr(thing, name) for name in names.split("|") if hasattr(thing, name)), None)


def value_of(own: Any, names: str) -> Any:
    """Of a method, a property or an attribute."""
    found = member(own, names)
    return found() if callable(found) else found


def _on_own(name: str) -> Callable[..., Any]:
    """An optional method, which takes the user's object as its `self`."""

    def call(self: Positions, state: Turn, *given: Any) -> Any:
        arguments = (each.move if isinstance(each, Named) else each for each in given)
        answer = getattr(state.own, name)(*arguments)
        return self.as_action(answer) if name == "rollout_action" else answer

    return call
