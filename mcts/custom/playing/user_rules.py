"""A user's class with the range of its values, which is declared or found by random play."""

import math

from games.chance import unit_for
from games.protocol import UNIT
from mcts.custom.playing.calls import Calls
from mcts.custom.playing.outcomes import read_scale
from mcts.custom.playing.survey import survey_of

MARGIN = 1000  # a search may find returns so many times those of random play


class UserRules(Calls):
    """The search goes by the range in `scale`, and no value may leave that in `bounds`."""

    def __init__(self, kind: type) -> None:
        super().__init__(kind)
        self._set_scale()
        self.mean_moves = survey_of(kind).mean_moves if self.samples_outcomes else 0
        self.has_rewards = self._pays or self.scale.discount != 1
        is_sure = not (self.has_chance or self.has_rewards or self.samples_moves)
        self.is_plain = is_sure and self.scale == (-1, 1, 1, None)

    def _set_scale(self) -> None:
        is_new_kind = self.samples_moves or self.samples_outcomes or hasattr(self.kind, "wrapped")
        given = getattr(self.game, "value_range", None if is_new_kind else (-1, 1))
        self.is_estimated, self.spread = given is None, 0.0
        if given is None:
            low, high, self.spread, _ = survey_of(self.kind)
            is_usual = not self._pays and low >= -1 and high <= 1
            given = (-1, 1) if is_usual or low == high else (low, high)
            self.is_estimated = not is_usual
        self.scale = scale = read_scale(self.game, given, self._pays)
        largest = max(-scale.low, scale.high)
        self.unit = unit_for(
            MARGIN * largest if self.is_estimated else scale.high - scale.low + largest
        )
        if self.is_estimated and self.unit % 1:  # so that a whole reward is a whole number of units
            self.unit = 10.0 ** math.floor(math.log10(self.unit))
        is_soft = self.is_estimated or (self._pays and hasattr(self.kind, "library"))
        self.bounds = (
            scale._replace(low=-UNIT / self.unit, high=UNIT / self.unit) if is_soft else scale
        )

    def holds_its_range(self) -> bool:
        survey = survey_of(self.kind)
        return self.scale.holds(survey.low) and self.scale.holds(survey.high)
