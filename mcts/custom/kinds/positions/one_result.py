"""Classes that judge a finished game by one number, and do not say for whom.

Random play shows some of that. If the same result comes whichever player made the last move, it
cannot be for a fixed player. A class can settle the matter with the attribute `viewpoint`.
"""

import numbers
from typing import Any, ClassVar, NamedTuple
from weakref import WeakKeyDictionary

from mcts.custom.faults import RuleError
from mcts.custom.kinds.positions.base import Positions, Turn, value_of
from mcts.custom.methods import has_method
from mcts.custom.patience import Clock
from mcts.validation import shown
from mcts_messages import Message

VIEWPOINTS = "first_player", "mover", "to_play"  # as in a trace
WINNER = "winner"  # the result is the winner's mark, or for the player whose mark is 1


class Evidence(NamedTuple):
    """The players' marks in the order of their first moves, and each (last mover, result)."""

    marks: list[Any]
    endings: set[tuple[int, Any]]


_evidence = WeakKeyDictionary[type, Evidence]()


class OneResult(Positions):
    over_names: ClassVar[str]
    result_names: ClassVar[str]
    turn_names: ClassVar[str]  # of whatever tells who is to move

    def __init__(self) -> None:
        super().__init__()
        self._first_mark = value_of(self.own, self.turn_names)
        self._has_marks = self._first_mark is not None
        players = getattr(self.own, "players", None)
        self.players = players if players in (1, 2) else self.usual_players()
        self._result = next(
            name for name in self.result_names.split("|") if hasattr(self.wrapped, name)
        )
        self._declared = getattr(self.own, "viewpoint", None)
        if self._declared not in (None, *VIEWPOINTS):
            fault = Message("custom.bad_viewpoint", given=shown(self._declared))
            raise RuleError("attribute", fault)
        self._doubts: list[str] = []
        if self.players == 1:
            self.own_reading = Message("custom.reading_alone", result=self._result)
            if players != 1:
                self._doubts.append(Message("custom.read_as_puzzle", name="getCurrentPlayer"))
        else:
            self._read()

    def usual_players(self) -> int:
        return 2

    def is_sure(self, evidence: Evidence) -> bool:
        """Whether the result can be taken as the `WINNER` without a warning."""
        raise NotImplementedError

    def own_doubts(self, clock: Clock) -> list[str]:
        return self._doubts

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
        holder = {"first_player": 0, "mover": state.mover, "to_play": 1 - state.mover}.get(
            self._viewpoint, int(self._first_mark != 1)
        )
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
        self._viewpoint = self._declared or self._likely_viewpoint(evidence)
        whose = {
            "first_player": Message("custom.for_first_player"),
            "mover": Message("custom.for_mover"),
            "to_play": Message("custom.for_to_play"),
            WINNER: Message("custom.for_mark_one", name=self._turn_name())
            if set(self._marks) == {1, -1}
            else Message("custom.as_winners_mark", name=self._turn_name()),
        }[self._viewpoint]
        turns = Message("custom.turns_by", name=self._turn_name())
        self.own_reading = Message(
            "custom.reading_result",
            result=self._result,
            whose=whose,
            turns=turns if self._has_marks else Message("custom.turns_alternate"),
        )
        if not (self._declared or (self._viewpoint == WINNER and self.is_sure(evidence))):
            self._doubts.append(Message("custom.viewpoint_assumed", reading=self.own_reading))

    def _likely_viewpoint(self, evidence: Evidence) -> str:
        marks, results = set(evidence.marks), {result for _, result in evidence.endings}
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
        return len({result > 0 for _, result in evidence.endings}) == 1

    def _gather(self) -> Evidence:
        marks, endings = dict.fromkeys([self._first_mark] * self._has_marks), set[tuple[int, Any]]()
        for state in self.trial_moves():
            if not self.is_over(state.own):
                marks |= dict.fromkeys([value_of(state.own, self.turn_names)] * self._has_marks)
            elif result := value_of(state.own, self._result):
                endings.add((state.mover, result))
        return Evidence(list(marks), endings)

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

    def is_sure(self, evidence: Evidence) -> bool:
        """Where the last move decides who wins, a fixed viewpoint is plain to see."""
        movers, results = ({each[part] for each in evidence.endings} for part in (0, 1))
        is_fixed = len(evidence.endings) == len(movers) == len(results) == 2
        return is_fixed and evidence.marks[0] != -1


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
        return 2 if self._has_marks or hasattr(self.own, "viewpoint") else 1

    def is_sure(self, evidence: Evidence) -> bool:
        is_asked = has_method(self.wrapped, self.turn_names)
        return is_asked and not super()._is_one_sided(evidence)

    def _is_one_sided(self, evidence: Evidence) -> bool:
        """The library defines whose reward it is, so that is a doubt at most."""
        return set(evidence.marks) != {1, -1} and super()._is_one_sided(evidence)


def _number(result: Any) -> float:
    """A draw may be False or None."""
    if not isinstance(result or 0, numbers.Real):
        raise RuleError("returns", Message("custom.result_no_number", given=shown(result)))
    return float(result or 0)
