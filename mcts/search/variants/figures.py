"""The figures of a search's variant, at whichever iteration they are needed."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from games.protocol import Game, Ints, Rules
from mcts.rationing.allowance import current
from mcts.rationing.memory import Holding
from mcts.search.expressions import read_expression
from mcts.search.phases import Scratch
from mcts.search.rewind import NODES_PER_WALK
from mcts.search.settings import Plan, Settings
from mcts.search.tree import COMPUTED, NODE_COUNT, Tree
from mcts.search.variants.catching_up import FREE, move_amaf, move_shared, sweep_shared
from mcts.search.variants.program import assemble
from mcts.search.variants.variant import AMAF_NOW, KEY, SHARED_NOW, SLOT_SUM, Variant

# Checkpoints of RAVE's figures lie at most this share of the search apart, and about half of it.
CHECKPOINT_GAP, FIRST_CHECKPOINT = 0.4, 500
MOVES_PER_SLICE = 100_000
_UNKNOWN = -1  # in place of an iteration: the slots must be added up afresh


class VariantFigures:
    def __init__(
        self, game: Game, settings: Settings, tree: Tree, rules: Rules, plan: Plan
    ) -> None:
        self._game, self._tree, self._rules, self._plan = game, tree, rules, plan
        self._holding, self._checkpoints = Holding(game), dict[int, Ints]()
        self._keyed = 0  # every node visited by this iteration has its key
        rows, has_rave, is_shared = len(tree.nodes), bool(settings.rave), settings.transpositions
        width = max(game.max_legal, 1)
        formula = read_expression(settings.formula_text)
        code, registers, exploit = assemble(formula, settings.c, width)
        self.variant = Variant(
            code=code,
            registers=registers,
            width=width,
            exploit=exploit,
            needs_all=formula.uses("W") or formula.uses("P") or settings.first_play is not None,
            first_play=math.nan if settings.first_play is None else float(settings.first_play),
            k=float(settings.rave.k if settings.rave else 0),
            takes_turns=game.takes_turns,
            root_alone=0,
            amaf=np.zeros((rows * has_rave, 2), np.int64),
            played=np.zeros((game.players, game.action_limit * has_rave + 1), np.int64),
            returns=np.zeros(game.players, np.int64),
            shared=np.zeros((rows * is_shared, SLOT_SUM + 1), np.int64),
            table=np.full(int(is_shared), FREE, np.int32),
            key_words=np.array(game.key_words if is_shared else [], np.int64),
            key_of=game.key_function if is_shared else 0,
            now=np.zeros(2, np.int64),
        )
        self._weigh()

    def begin(self, root_alone: bool) -> None:
        """Once the tree has its first nodes."""
        self.variant = self.variant._replace(root_alone=int(root_alone))

    def keep(self, earlier: "VariantFigures", kept: Ints) -> None:
        """Take over the figures of a subtree that the tree has just been filled with."""
        self.reserve()
        for name in ("amaf", "shared"):
            if len(own := getattr(self.variant, name)):
                own[: len(kept)] = getattr(earlier.variant, name)[kept]
        self._sweep()
        self._note_checkpoint(is_wanted=True)

    def reserve(self) -> None:
        """Make room for as many nodes as the tree has."""
        variant, rows = self.variant, len(self._tree.nodes)
        short = [each for each in (variant.amaf, variant.shared) if 0 < len(each) < rows]
        slots = 1 << (2 * rows).bit_length() if 0 < len(variant.table) < 1.5 * rows else 0
        if short or slots:
            self._weigh(sum((rows - len(each)) * each[0].nbytes for each in short) + 4 * slots)
        for each in short:
            each.resize((rows, each.shape[1]), refcheck=False)
        if slots:
            variant.table.resize(slots, refcheck=False)
            self._keyed = max(self._keyed, int(variant.now[SHARED_NOW]))
            variant.now[SHARED_NOW] = _UNKNOWN

    def seek(self, target: int, scratch: Callable[[], Scratch]) -> None:
        """The tree must stand at `target`, with no virtual losses."""
        self.seek_shared(target, scratch)
        if len(self.variant.amaf):
            self._seek_amaf(target, scratch)

    def truncate(self, iteration: int) -> None:
        """The tree has forgotten what came later, and stands there. It may have been faulty."""
        variant, count = self.variant, int(self._tree.sizes[NODE_COUNT])
        self._checkpoints = {at: each for at, each in self._checkpoints.items() if at <= iteration}
        if variant.now[AMAF_NOW] > iteration:
            self._restore(max(self._checkpoints, default=0))
        if len(variant.shared):
            self.reserve()
            self._keyed = min(max(self._keyed, int(variant.now[SHARED_NOW])), iteration)
            variant.shared[count:] = 0
            variant.shared[:count, KEY] *= self._tree.nodes["visits"][:count] > 0
            variant.now[SHARED_NOW] = _UNKNOWN

    def seek_shared(self, target: int, scratch: Callable[[], Scratch]) -> None:
        variant, tree = self.variant, self._tree
        self.reserve()
        if not len(variant.shared):
            return
        now = int(variant.now[SHARED_NOW])
        self._keyed = max(self._keyed, now)
        is_far = abs(target - now) * NODES_PER_WALK > tree.sizes[NODE_COUNT]
        if now == _UNKNOWN or (is_far and target <= self._keyed):
            if target > self._keyed:  # only for the keys
                self._sweep()
                variant.now[SHARED_NOW] = self._keyed
                try:
                    self._walk(move_shared, SHARED_NOW, target, scratch)
                finally:
                    variant.now[SHARED_NOW] = _UNKNOWN
            self._sweep()
            variant.now[SHARED_NOW] = target
        self._walk(move_shared, SHARED_NOW, target, scratch)
        self._keyed = max(self._keyed, target)

    def _sweep(self) -> None:
        if len(self.variant.shared):
            sweep_shared(self._tree, self.variant, int(self._tree.sizes[NODE_COUNT]))

    def _seek_amaf(self, target: int, scratch: Callable[[], Scratch]) -> None:
        now = int(self.variant.now[AMAF_NOW])
        is_leaving_the_end = now == self._tree.sizes[COMPUTED] > target + FIRST_CHECKPOINT
        self._note_checkpoint(is_wanted=is_leaving_the_end)
        nearest = min([now, 0, *self._checkpoints], key=lambda at: abs(at - target))
        if abs(now - target) > abs(nearest - target) + FIRST_CHECKPOINT // 10:
            self._restore(nearest)
        self._walk(move_amaf, AMAF_NOW, target, scratch)

    def _walk(
        self, move: Callable[..., None], which: int, target: int, scratch: Callable[[], Scratch]
    ) -> None:
        """In slices, since it may play many rollouts. After a failure the figures start over."""
        game, now = self._game, self.variant.now
        most = max(1, MOVES_PER_SLICE // (min(game.max_moves, 500) * self._plan.rollouts + 1))
        while now[which] != target:
            current().check(needs_gil=False)
            before = int(now[which])
            step = int(np.clip(target, before - most, before + most))
            move(self._tree, self._rules, self._plan, self.variant, scratch(), step)
            try:
                game.raise_failure()
            except BaseException:
                self._forget(which, min(before, step))
                raise
            if which == AMAF_NOW:
                self._note_checkpoint()

    def _forget(self, which: int, sound_until: int) -> None:
        if which == AMAF_NOW:
            self._restore(max((at for at in self._checkpoints if at <= sound_until), default=0))
        else:
            self.variant.shared[:, KEY] *= self._tree.nodes["born"][: len(self.variant.shared)] == 0
            self._keyed, self.variant.now[SHARED_NOW] = 0, _UNKNOWN

    def _restore(self, iteration: int) -> None:
        amaf = self.variant.amaf
        saved = self._checkpoints.get(iteration, amaf[:0])
        amaf[: len(saved)], amaf[len(saved) :], self.variant.now[AMAF_NOW] = saved, 0, iteration

    def _note_checkpoint(self, *, is_wanted: bool = False) -> None:
        """Add one where there is none nearby, and drop those that have become too close."""
        now, amaf = int(self.variant.now[AMAF_NOW]), self.variant.amaf
        gap = max(2 * FIRST_CHECKPOINT, CHECKPOINT_GAP * self._tree.sizes[COMPUTED])
        is_due = min(abs(now - at) for at in (0, *self._checkpoints)) >= gap / 2
        if not len(amaf) or now in self._checkpoints or not (is_wanted or is_due):
            return
        places, last = sorted({0, now, *self._checkpoints}), 0
        for at, following in pairwise(places[1:]):
            if following - last <= gap and at != now:
                del self._checkpoints[at]
            else:
                last = at
        self._weigh(amaf.nbytes)
        self._checkpoints[now] = amaf[: self._tree.sizes[NODE_COUNT]].copy()

    def _weigh(self, more: int = 0) -> None:
        arrays = [*self.variant, *self._checkpoints.values()]
        self._holding.resize(sum(getattr(each, "nbytes", 0) for each in arrays) + more)
