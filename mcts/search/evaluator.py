"""The protocol for anything that judges leaves in place of rollouts."""

from collections.abc import Callable
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from games.protocol import TO_PLAY, Game, Ints
from mcts.errors import LabError
from mcts.search.moves import Past, latest_first
from mcts_messages import Message


class Leaves:
    """A batch of unfinished positions, one row each. The arrays are valid during the call."""

    def __init__(
        self,
        game: Game,
        states: Ints,
        legal: NDArray[np.bool_],
        cores: int = 0,
        find_pasts: Callable[[], list[Past | None]] | None = None,
    ) -> None:
        self._game, self._states, self._spare_cores = game, states, cores
        self._find_pasts = find_pasts
        self._estimates: NDArray[np.float32] | None = None  # a KataGo network leaves its own here
        self.to_play: Ints = states[:, TO_PLAY]  # [leaf]
        self.legal = legal  # [leaf, action]

    @property
    def boards(self) -> Ints:
        """[leaf, cell], as a node's `board`."""
        return self._game.boards(self._states)

    @cached_property
    def moves(self) -> list[list[int]]:
        """For each leaf, the actions from the game's start, without chance's outcomes."""
        return [[each.action for each in latest_first(past)][::-1] for past in self._pasts]

    @cached_property
    def _pasts(self) -> list[Past | None]:
        """Worked out from the tree only when asked for, since most evaluators need none."""
        return self._find_pasts() if self._find_pasts else [None] * len(self._states)

    @property
    def planes(self) -> NDArray[np.float32]:
        """[leaf, plane, row, column], as an ONNX model takes them."""
        if not (self._game.is_plain and self._game.has_rollouts):
            message = Message("search.no_planes", game=self._game.name)
            raise LabError("bad_model", message)
        return self._game.planes(self._states, self.legal)


class Evaluator(Protocol):
    def evaluate(self, leaves: Leaves) -> tuple[ArrayLike, ArrayLike]:
        """Return priors [leaf, action] and values [leaf].

        Priors need not sum to 1, and those of illegal actions are ignored. A value is the
        expected return of the player to move, from -1 to 1. Values may also be [leaf, player],
        and must be with three players or more.
        """


def checked_evaluation(
    evaluator: Evaluator, leaves: Leaves, players: int
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Priors [leaf, action] and returns [leaf, player] that compiled code can trust."""
    priors, values = (np.array(part, np.float64, order="C") for part in evaluator.evaluate(leaves))
    count, (low, high) = len(leaves.to_play), leaves._game.value_range
    if priors.shape != leaves.legal.shape:
        message = Message(
            "search.priors_shape", shape=str(priors.shape), expected=str(leaves.legal.shape)
        )
        raise _failure(message)
    if values.shape == (count,) and players <= 2:
        values = values[:, None] * _SIGNS[leaves.to_play, :players]
        if low + high:
            values += (low + high) * (_SIGNS[leaves.to_play, :players] < 0)
    elif values.shape != (count, players):
        expected = (count,) if players <= 2 else (count, players)
        message = Message("search.values_shape", shape=str(values.shape), expected=str(expected))
        raise _failure(message)
    # Written so that a NaN fails the comparison too.
    if not (values.max() <= high and values.min() >= low):
        wrong = values.min() if values.max() <= high else values.max()
        message = Message("search.wrong_value", value=f"{wrong}", low=f"{low:g}", high=f"{high:g}")
        raise _failure(message)
    used = priors[leaves.legal]
    if not (used.min() >= 0 and used.max() < _LARGEST_PRIOR):
        wrong = used[~((used >= 0) & (used < _LARGEST_PRIOR))][0]
        raise _failure(Message("search.wrong_prior", prior=f"{wrong}"))
    return priors, values


_SIGNS = np.array([[1.0, -1.0], [-1.0, 1.0]])
_LARGEST_PRIOR = 1e300  # so that their sum stays finite


def _failure(what: str) -> LabError:
    return LabError("evaluator_failed", Message("search.evaluator_gave", what=what))
