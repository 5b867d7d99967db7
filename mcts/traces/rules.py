"""A trace's moves, played on the rules of the game that its header names."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from games.protocol import CHANCE, GAME_OVER, RETURNS, TO_PLAY, Game, Ints, State
from mcts.errors import LabError
from mcts.rationing.allowance import current
from mcts.rationing.memory import claim
from mcts.search.tree import ROOT
from mcts.traces.trace_format import Label, Trace
from mcts.traces.workings import Ids
from mcts.validation import listed, shown
from mcts_messages import Message

FindGame = Callable[[str, Mapping[str, Any] | None], Game]
# What a trace calls an action, from its number and its label in the game.
Spelling = Callable[[int, str], str]
STRAY = -1
UNREACHED = min(CHANCE, GAME_OVER) - 1  # in place of a player to move
NODES_TO_TRY = 300
NODE_BYTES = 40


def _by_label(_action: int, label: str) -> str:
    return label.casefold()


def _by_number(action: int, _label: str) -> str:
    return str(action)


def _by_number_from_1(action: int, _label: str) -> str:
    return str(action + 1)


class Family(NamedTuple):
    """A node with its legal actions, and those of its children that are among them."""

    node: int
    legal: list[int]
    children: list[int]
    actions: list[int]
    states: Ints


class Replay:
    """Arrays are by node. A move that the rules refuse is `STRAY`, like everything below it.

    actions     the move into it
    turns       the player to move there, `CHANCE`, `GAME_OVER` or `UNREACHED`
    results     at the end of the game, the first player's lead over the last
    legal       how many moves it has, if it has children
    """

    def __init__(self, trace: Trace, game: Game, state: State) -> None:
        count = len(trace.labels)
        claim(NODE_BYTES * count)
        self.trace, self.game, self.state = trace, game, state
        self._parents = np.array(trace.parents)
        self._by_parent = np.argsort(self._parents, kind="stable")[1:]
        self._ends = np.cumsum(trace.children)
        self._spelling = max((_by_label, _by_number, _by_number_from_1), key=self._score)
        self.actions, self.legal = np.full((2, count), STRAY, np.int32)
        self.turns, self.results = np.full(count, UNREACHED, np.int32), np.zeros(count, np.int64)
        self.turns[ROOT] = self.state[TO_PLAY]
        for node, legal, children, actions, states in self._families(self._spelling):
            self.legal[node], self.actions[children] = len(legal), actions
            self.turns[children] = states[:, TO_PLAY]
            self.results[children] = states[:, RETURNS] - states[:, RETURNS + game.players - 1]
        self._require_fit()

    @cached_property
    def strays(self) -> Ints:
        """The moves that the rules refuse, without what follows them."""
        is_stray = self.turns == UNREACHED
        return np.flatnonzero(is_stray & ~is_stray[self._parents])

    @cached_property
    def movers(self) -> Ids:
        """As the rules have them. A stray move passes the turn."""
        players = self.game.players
        movers: Ids = self.turns[self._parents]
        movers[ROOT] = (max(self.turns[ROOT], 0) - 1) % players
        for node in np.flatnonzero(movers < 0).tolist():
            movers[node] = (movers[self._parents[node]] + (movers[node] != CHANCE)) % players
        return movers

    @cached_property
    def keys(self) -> Ids:
        """Equal for nodes of one position."""
        keys, known = np.arange(len(self.turns), dtype=np.int32), dict[int, int]()
        claim(4 * NODE_BYTES * len(keys))
        for family in self._families(self._spelling):
            for child, state in zip(family.children, family.states, strict=True):
                keys[child] = known.setdefault(hash(repr(self.game.identity(state))), child)
        return keys

    def state_of(self, node: int) -> State:
        return np.array(self.game.states_along(self.state, self._actions_to(node))[-1])

    def labels_to(self, node: int) -> list[str]:
        actions = self._actions_to(node)
        return self.game.labels(self.game.states_along(self.state, actions)[:-1], actions)

    def _actions_to(self, node: int) -> list[int]:
        actions = []
        while node != ROOT:
            actions.append(int(self.actions[node]))
            node = self._parents[node]
        return actions[::-1]

    def moves_at(self, node: int) -> dict[int, str]:
        """Its legal actions, spelled as the trace would."""
        return {action: word for word, action in self._moves(self.state_of(node)).items()}

    def _moves(self, state: State, spelling: Spelling | None = None) -> dict[str, int]:
        spelling, legal = spelling or self._spelling, self.game.legal_actions(state)
        names = self.game.names(state, legal) if spelling is _by_label else [""] * len(legal)
        return dict(zip(map(spelling, legal, names), legal, strict=True))

    def _families(self, spelling: Spelling) -> Iterator[Family]:
        trace, check, waiting = self.trace, current().check, [(ROOT, self.state)]
        while waiting:
            check()
            node, state = waiting.pop()
            moves, found = self._moves(state, spelling), dict[int, int]()
            end = self._ends[node]
            for child in self._by_parent[end - trace.children[node] : end].tolist():
                if (action := moves.get(trace.labels[child].strip().casefold())) is not None:
                    found.setdefault(action, child)
            actions, children = list(found), list(found.values())
            from_here = np.zeros(len(found), np.int64)
            states = self.game.branch(state, from_here, np.array(actions, np.int64))[1:]
            yield Family(node, list(moves.values()), children, actions, states)
            waiting += [
                (child, states[row]) for row, child in enumerate(children) if trace.children[child]
            ]

    def _score(self, spelling: Spelling) -> float:
        """The share of the first moves that are legal when spelled so."""
        legal = tried = 0
        for family in self._families(spelling):
            legal += len(family.children)
            if (tried := tried + self.trace.children[family.node]) >= NODES_TO_TRY:
                break
        return legal / max(tried, 1)

    def _require_fit(self) -> None:
        trace, game = self.trace, self.game
        if self.turns[ROOT] == CHANCE:
            raise _unfit(Message("traces.starts_with_chance"))
        is_drawn = np.array(trace.is_outcome, bool)
        is_left_to_chance = (self.turns[self._parents] == CHANCE) & ~is_drawn
        if is_left_to_chance[1:].any():
            raise _unfit(Message("traces.outcomes_missing"))
        firsts = self._by_parent[: trace.children[ROOT]]
        if self.legal[ROOT] and len(firsts) and (self.actions[firsts] == STRAY).all():
            labels = listed(game.names(self.state, game.legal_actions(self.state)))
            raise _unfit(Message("traces.unknown_moves", labels=labels))
        if self._spelling is _by_number_from_1:
            trace.warnings.append(Message("traces.moves_from_1"))


def replay_of(trace: Trace, find_game: FindGame) -> Replay | None:
    """None, with a warning, if that cannot be done: a stored trace must open without its game."""
    header = trace.header
    if header.game is None:
        return None
    try:
        game = find_game(header.game, header.params)
        if game.players != header.players:
            raise _unfit(Message("traces.other_players", players=game.players))
        return Replay(trace, game, _start(game, header.moves or []))
    except LabError as error:
        if error.code not in _OF_THE_GAME:
            raise
        trace.warnings.append(Message("traces.not_replayed", cause=error.message))
        return None


_OF_THE_GAME = "unknown_game", "game_failed", "invalid_value", "unknown_field", "missing_field"


def _start(game: Game, moves: Sequence[Label]) -> State:
    """A number is an action. Text is a label, or else an action's number."""
    state = game.start()
    for move in moves:
        legal = game.legal_actions(state)
        known: dict[Label, int] = {spelled: each for each in legal for spelled in (each, str(each))}
        known |= dict(zip(map(str.casefold, game.names(state, legal)), legal, strict=True))
        if (action := known.get(move.casefold() if isinstance(move, str) else move)) is None:
            raise _unfit(Message("traces.illegal_header_move", move=shown(move)))
        state = game.after(state, action)
    return state


def _unfit(cause: str) -> LabError:
    return LabError("invalid_value", Message("traces.unfit", cause=cause))
