"""Rewinding figures that the tree's own do not give: by replaying, from the nearest checkpoint."""

from itertools import pairwise
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from games.protocol import Game, State
from mcts.rationing.allowance import current
from mcts.rationing.memory import Holding, borrowed
from mcts.search.loop_settings import LoopSettings
from mcts.search.plan import Plan
from mcts.search.rules.rule import Rule
from mcts.search.scratch import Scratch
from mcts.search.tree import Tree

# Checkpoints lie at most this share of the search apart, and about half of it.
CHECKPOINT_GAP, FIRST_CHECKPOINT = 0.3, 500
MOVES_PER_SLICE = 100_000


class Replayed(Rule):
    """A rule whose `columns` depend on the journal. While the loop runs, its hooks set `done`."""

    done: int  # the rollouts that its figures take in

    can_take_back: ClassVar[bool] = False
    lasting_columns: ClassVar[tuple[str, ...]] = ()  # those whose rows never change once written

    def __init__(self, settings: LoopSettings, game: Game, tree: Tree, plan: Plan) -> None:
        super().__init__(settings, game, tree, plan)
        self._holding, self._checkpoints = Holding(game), dict[int, list[NDArray[Any]]]()
        self._changing = [name for name in self.columns if name not in self.lasting_columns]

    def replay(self, scratch: Scratch, target: int) -> None:
        """Bring the figures from `done` to `target`, which is lower only if it `can_take_back`."""
        raise NotImplementedError

    def catch_up(self, start: State, played: int) -> None:
        is_leaving_the_end = self.done == self.tree.played > played + FIRST_CHECKPOINT
        self._note_checkpoint(is_wanted=is_leaving_the_end)
        if self.done == played:
            return
        # Restoring a checkpoint costs about as much as replaying a few dozen rollouts.
        costs = {at: abs(at - played) + FIRST_CHECKPOINT // 10 for at in (0, *self._checkpoints)}
        costs[self.done] = abs(self.done - played)
        usable = [at for at in costs if at <= played or self.can_take_back]
        if (nearest := min(usable, key=costs.__getitem__)) != self.done:
            self._restore(nearest)
        scratch = Scratch(self.game, self.plan, start)
        with borrowed(scratch.nbytes):
            if not self.can_take_back and played - self.done > 2 * self._few:
                # Every step record looks one batch back, which must not cost another long replay.
                self._replay_to(scratch, played - self._few)
                self._note_checkpoint(is_wanted=True)
            self._replay_to(scratch, played)

    def start_over(self) -> None:
        end = self.tree.played
        self._checkpoints = {at: each for at, each in self._checkpoints.items() if at <= end}
        if self.done > end:
            self._restore(max(self._checkpoints, default=0))
        if self.done == 0:
            self._checkpoints.pop(0, None)
        self._note_checkpoint(is_wanted=self.done == 0)

    @property
    def _few(self) -> int:
        return FIRST_CHECKPOINT + self.plan.batch * self.plan.rollouts

    def _replay_to(self, scratch: Scratch, target: int) -> None:
        while self.done != target:
            self._replay_slice(scratch, target)

    def _replay_slice(self, scratch: Scratch, target: int) -> None:
        current().check(needs_gil=False)
        before, most = self.done, MOVES_PER_SLICE // (min(self.game.max_moves, 500) + 1)
        self.replay(scratch, int(np.clip(target, before - most, before + most)))
        try:
            self.game.raise_failure()
        except BaseException:
            self._restore(max((at for at in self._checkpoints if at <= before), default=0))
            raise
        self._note_checkpoint()

    def _restore(self, at: int) -> None:
        for place, name in enumerate(self._changing):
            column = getattr(self, name)
            saved = self._checkpoints[at][place] if at in self._checkpoints else column[:0]
            column[: len(saved)], column[len(saved) :] = saved, 0
        self.done = at

    def _note_checkpoint(self, *, is_wanted: bool = False) -> None:
        """Add one where there is none nearby, and drop those that have become too close."""
        now, kept = self.done, self._checkpoints
        gap = max(2 * FIRST_CHECKPOINT, CHECKPOINT_GAP * self.tree.played)
        if now in kept or not (is_wanted or min(abs(now - at) for at in (0, *kept)) >= gap / 2):
            return
        places, last = sorted({0, now, *kept}), 0
        for at, following in pairwise(places[1:]):
            if following - last <= gap and at != now:
                del kept[at]
            else:
                last = at
        rows = [getattr(self, name)[: self.tree.node_count] for name in self._changing]
        self._holding.resize(sum(each.nbytes for saved in (rows, *kept.values()) for each in saved))
        kept[now] = [each.copy() for each in rows]
