"""Classes that judge a finished game by one number, and do not say for whom.

Random play shows some of that. If the same result comes whichever player made the last move, it
cannot be for a fixed player. A class can settle the matter with the attribute `viewpoint`.
"""

import numbers
from typing import Any, ClassVar, NamedTuple
from weakref import WeakKeyDictionary

from mcts.custom.faults import RuleError
from mcts.custom.kinds.positions.base import WINNER, Positions, Turn, holder_of, value_of, whose
from mcts.custom.methods import has_method
from mcts.custom.patience import Clock
from mcts.validation import shown
from mcts_messages import Message


class Evidence(NamedTuple):
    """The players' marks in the order of their first moves, and all results but a draw's."""

    marks: list[Any]
    results: set[Any]


_evidence = WeakKeyDictionary[type, Evidence]()


class OneResult(Positions):
    over_names: ClassVar[str]
    result_names: ClassVar[str]
    turn_names: ClassVar[str]  # of whatever tells who is to move

    def __init__(self) -> None:
        super().__init__()
        self._first_mark = value_of(self.own, self.turn_names)
        self._has_marks = self._first_mark is not None
        self.players = 1 if self.is_puzzle else self.usual_players()
        self._result = next(
            name for name in self.result_names.split("|") if hasattr(self.wrapped, name)
        )
        if self.players == 1:
            self.own_reading = Message("custom.reading_alone", result=self._result)
        else:
            self._read()

    def usual_players(self) -> int:
        return 2

    def is_sure(self) -> bool:
        """Whether the result can be taken as the `WINNER` without a warning."""
        raise NotImplementedError

    def own_doubts(self, clock: Clock) -> list[str]:
        if self.is_puzzle or self.viewpoint:
            return []
        if self.players == 1:
            return [Message("custom.read_as_puzzle", name="getCurrentPlayer")]
        if self._viewpoint == WINNER and self.is_sure():
            return []
        return [Message("custom.viewpoint_assumed", reading=self.own_reading)]

    def next_player(self, own: Any, mover: int) -> int:
        if not self._has_marks:
            return mover + 1
        return int(value_of(own, self.turn_names) != self._first_mark)

    def is_over(self, own: Any) -> bool:
        return bool(value_of(own, self.over_names))

    def results(self, state: Turn) -> list[float]:
        result = value_of(state.own, self._result)
        if self.players == 1:
            return [_number(result)]
        if self._viewpoint == WINNER and set(self._marks) != {1, -1}:
            won = [float(result == mark) for mark in self._marks]
            return [won[0] - won[1], won[1] - won[0]]
        is_by_mark = self._viewpoint == WINNER
        holder = self._first_mark != 1 if is_by_mark else holder_of(self._viewpoint, state)
        own = _number(result)
        other = sum(getattr(self, "value_range", ())) - own
        return [other, own] if holder else [own, other]

    def _read(self) -> None:
        if type(self) not in _evidence:
            _evidence[type(self)] = self._gather()
        evidence = _evidence[type(self)]
        self._marks = evidence.marks
        if len(self._marks) > 2:
            raise RuleError("to_play", Message("custom.third_player", name=self._turn_name()))
        self._viewpoint = self.viewpoint or self._likely_viewpoint(evidence)
        name = self._turn_name()
        if self._viewpoint != WINNER:
            holder = whose(self._viewpoint)
        elif self._has_marks:
            key = "custom.for_mark_one" if set(self._marks) == {1, -1} else "custom.as_winners_mark"
            holder = Message(key, name=name)
        else:
            raise RuleError("attribute", Message("custom.no_marks"))
        turns = (
            Message("custom.turns_by", name=name)
            if self._has_marks
            else Message("custom.turns_alternate")
        )
        self.own_reading = Message(
            "custom.reading_result", result=self._result, whose=holder, turns=turns
        )

    def _likely_viewpoint(self, evidence: Evidence) -> str:
        marks, results = set(evidence.marks), evidence.results
        if len(marks) == 2 and all(marks) and results == marks:
            return WINNER
        is_numeric = all(isinstance(each, numbers.Real) for each in results)
        if is_numeric and not self._is_one_sided(evidence):
            return WINNER if marks == {1, -1} else "first_player"
        seen = sorted(map(shown, results))[:6]
        fault = Message("custom.viewpoint_unknown", result=self._result, seen=seen)
        raise RuleError("viewpoint", fault)

    def _is_one_sided(self, evidence: Evidence) -> bool:
        """Then either one player never wins, or the result is for whoever moved last or next."""
        return len({result > 0 for result in evidence.results}) == 1

    def _gather(self) -> Evidence:
        marks, results = dict.fromkeys([self._first_mark] * self._has_marks), set[Any]()
        for state in self.trial_moves():
            if not self.is_over(state.own):
                marks |= dict.fromkeys([value_of(state.own, self.turn_names)] * self._has_marks)
            elif result := value_of(state.own, self._result):
                results.add(result)
        return Evidence(list(marks), results)

    def _turn_name(self) -> str:
        return next((name for name in self.turn_names.split("|") if hasattr(self.own, name)), "")


class Tutorial(OneResult):
    """The kind that tutorials use, and mctspy. Its result is usually the winner's mark, 1 or -1."""

    needs = "get_legal_actions", "move|perform_action", "is_game_over"
    mover_names, over_names, result_names = "move|perform_action", "is_game_over", "game_result"
    turn_names = "next_to_move|current_player|get_current_player|player_to_move"

    @classmethod
    def fits(cls, kind: type) -> bool:
        return super().fits(kind) and hasattr(kind, "game_result")

    def is_sure(self) -> bool:
        """A result for the wrong player would make the last move lose."""
        return set(self._marks) != {1, -1} or self.last_movers_fates() == {True}


class PypiMcts(OneResult):
    """PyPI's `mcts`, and its fork with other spellings. Player 1 maximises, and -1 minimises."""

    needs = (
        "getPossibleActions|get_possible_actions",
        "takeAction|take_action",
        "isTerminal|is_terminal",
        "getReward|get_reward",
    )
    _, mover_names, over_names, result_names = needs
    turn_names = "getCurrentPlayer|get_current_player|currentPlayer"

    def usual_players(self) -> int:
        """Without marks, that library maximises at every node."""
        return 2 if self._has_marks or self.viewpoint else 1

    def is_sure(self) -> bool:
        is_asked = has_method(self.wrapped, self.turn_names)
        return is_asked and not super()._is_one_sided(_evidence[type(self)])

    def _is_one_sided(self, evidence: Evidence) -> bool:
        """The library defines whose reward it is, so that is a doubt at most."""
        return set(evidence.marks) != {1, -1} and super()._is_one_sided(evidence)


def _number(result: Any) -> float:
    """A draw may be False or None."""
    if not isinstance(result or 0, numbers.Real):
        raise RuleError("returns", Message("custom.result_no_number", given=shown(result)))
    return float(result or 0)
