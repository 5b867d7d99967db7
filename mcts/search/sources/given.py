"""A search of a given tree: it starts with the typed nodes, and is told what happens below them."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Self, cast

import numpy as np

from games.compiling.block import FloatRows, Floats, Ids, IntRows
from games.given.game import GivenTree
from games.given.rules import FIRST_STEP, RESULT, TYPED, fact, listed_moves, typed_child
from games.jit import helper
from games.protocol import GAME_OVER, RETURNS, TO_PLAY, Game, State, Strict
from games.stream import draw, fraction
from mcts.search.loop_settings import LoopSettings
from mcts.search.plan import ONE, Plan
from mcts.search.rules.rule import Rule
from mcts.search.scratch import Scratch, mark_tried, state_of, was_tried
from mcts.search.sources.planting import plant
from mcts.search.tree import NO_NODE, add_child


class Told(Strict):
    """What was chosen by hand for one iteration.

    `outcomes` has an action or a name for each draw of its descent, or null to leave it to chance.
    """

    iteration: int
    result: float | None = None
    outcomes: list[int | str | None] = []  # noqa: RUF012


class Given(Rule):
    """Results are the first player's."""

    has_value: Ids  # [typed node]
    priors: Floats  # [typed node] that of the move into it
    spare_priors: Floats  # [typed node] that of each of its moves that is not listed
    listed: Floats
    taken: Ids  # [iteration] the leaves so far in the game that have taken listed results
    lowest: float
    choices: float  # past the list, a result is one of so many whole numbers from `lowest`
    both: float  # what two players' results add up to
    told_results: FloatRows  # rows of an iteration and its result
    told_outcomes: IntRows  # rows of an iteration, a typed chance node and its outcome

    @staticmethod
    def applies(settings: LoopSettings, game: Game, plan: Plan) -> bool:
        return isinstance(game, GivenTree)

    def set_up(self, settings: LoopSettings) -> None:
        game = self.given = cast(GivenTree, self.game)
        nodes, exercise, (low, high) = game.nodes, game.exercise, game.value_range
        self.has_value = np.array([node.result is not None for node in nodes], np.int32)
        self.priors = np.array([node.share for node in nodes], float)
        self.spare_priors = np.array([node.spare for node in nodes], float)
        self.listed = np.array([self._for_first(each) for each in game.params.results], float)
        self.taken, self.both = np.zeros(1, np.int32), exercise.both
        self.lowest = min(math.ceil(low), high)
        self.choices = math.floor(high - self.lowest) + 1
        self.told = dict[int, Told]()

    def begin(self, state: State, reserve: Callable[[int], None]) -> None:
        self._top = self.given.typed_node(state)
        if self._top is not None:
            plant(self.given, self._top, self.tree, self.plan, reserve)

    def take_over(self, old: Self, iterations: int | None) -> None:
        self.taken[0] = old.taken[iterations or 0]
        if iterations is None:
            self.tell(old.told.values())

    def make_room(self) -> None:
        self.resize("taken", len(self.tree.leaves))

    def tell(self, told: Iterable[Told]) -> None:
        """Each takes the place of what its iteration was told before."""
        every = self.told | {each.iteration: each for each in told}
        self.told = {at: each for at, each in every.items() if each != Told(iteration=at)}
        results = [
            (at, self._for_first(each.result))
            for at, each in self.told.items()
            if each.result is not None
        ]
        outcomes = [row for each in self.told.values() for row in self._outcome_rows(each)]
        self.told_results = np.array(results, float).reshape(-1, 2)
        self.told_outcomes = np.array(outcomes, np.int64).reshape(-1, 3)

    def _for_first(self, result: float) -> float:
        return self.given.exercise.seen_by(self.given.nodes[0].turn, result)

    def _outcome_rows(self, told: Told) -> Iterator[tuple[int, int, int]]:
        nodes = self.given.nodes
        for wanted, level in zip(told.outcomes, self.chance_levels(), strict=False):
            for number in level:
                names = [nodes[child].name for child in nodes[number].children]
                action = names.index(wanted) if wanted in names else wanted
                if isinstance(action, int) and 0 <= action < nodes[number].moves:
                    yield told.iteration, number, action

    def chance_levels(self) -> Iterator[list[int]]:
        """The typed chance nodes at which a descent may make its first draw, its second, ..."""
        nodes, waiting = self.given.nodes, [] if self._top is None else [self._top]
        while waiting:
            for number in waiting:
                waiting += () if nodes[number].is_chance else nodes[number].children
            if level := [number for number in waiting if nodes[number].is_chance]:
                yield level
            waiting = [child for number in level for child in nodes[number].children]

    def add_children(self, scratch: Scratch, node: int) -> int:
        """Listed moves come in their order. Others are left to the textbook's random one."""
        tree = self.tree
        state = state_of(tree, scratch, tree.descended + 1)
        listed, child = listed_moves(state), 0
        mark_tried(tree, scratch, node)
        for action in range(tree.nodes[node].moves if listed else 0):
            if not was_tried(scratch, action):
                child = add_child(tree, node, action, state[TO_PLAY])
                if self.plan.expansion == ONE:
                    break
                tree.priors[child] = (
                    self.priors[typed_child(state, action)]
                    if action < listed
                    else self.spare_priors[state[TYPED]]
                )
        return child

    def redraw(self, scratch: Scratch, outcome: int) -> int:
        iteration, rows = self.tree.descended + 1, self.told_outcomes
        node = state_of(self.tree, scratch, iteration)[TYPED]
        for row in range(len(rows)):
            if rows[row, 0] == iteration and rows[row, 1] == node:
                return int(rows[row, 2])
        return outcome

    def on_leaf(self, scratch: Scratch, iteration: int) -> None:
        state = state_of(self.tree, scratch, iteration)
        is_settled = state[TO_PLAY] == GAME_OVER or valued_node(self, state) != NO_NODE
        self.taken[iteration] = self.taken[iteration - 1] + (not is_settled)

    def play_out(self, scratch: Scratch, iteration: int, index: int, slot: int) -> int:
        plan, end = self.plan, scratch.end
        number = self.taken[iteration - 1] * plan.rollouts + index
        if valued_node(self, end) != NO_NODE:
            result = fact(end, end[TYPED], RESULT) / plan.unit
        elif number < len(self.listed):
            result = self.listed[number]
        else:
            drawn = fraction(draw(draw(plan.key, iteration), index))
            result = self.lowest + int(drawn * self.choices)
        for row in range(len(self.told_results)):
            if self.told_results[row, 0] == iteration:
                result = self.told_results[row, 1]
        end[RETURNS] = round(result * plan.unit)
        end[RETURNS + 1] = round((self.both - result) * plan.unit)
        return 0


@helper
def valued_node(rule: Given, state: State) -> int:
    """The typed node that a state stands for, if that has a value."""
    return int(state[TYPED] if rule.has_value[state[TYPED]] and not state[FIRST_STEP] else NO_NODE)
