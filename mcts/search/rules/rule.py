"""What a rule is: figures of its own, and methods that the loop calls by their addresses.

So the loop is compiled once for all searches, and each rule by itself when it is first used.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, ClassVar, Self

import numpy as np

from games.compiling.block import Block, Ids
from games.jit import CFunction, c_function
from games.protocol import Game, State
from mcts.search.loop_settings import LoopSettings
from mcts.search.plan import Plan
from mcts.search.tree import Tree

# The methods that a rule may have for the loop to call. They are compiled, so they see only the
# rule's annotated attributes and call only `helper`s. Those named `on_` add to what the loop does,
# as do `set_q` and `rescore`; the others take the place of the textbook's way.
HOOKS = (
    "start",  # (scratch, node) -> a node below it at which selection begins, with its state set
    "follow",  # (scratch, child) -> the node to go on from, once the move into a child is played
    "redraw",  # (scratch, outcome) -> the outcome to take, where chance has drawn this one
    "sample",  # (scratch, node) -> the child to take, where chance lists no outcomes
    "holds_back",  # (node) -> 1 if it may not have another move yet
    "add_children",  # (scratch, node) -> the child added, or 0 to leave it to the textbook's way
    "set_q",  # (node, count): change the children's Q in the sheet, before the formula reads it
    "score",  # (node, count): fill `EXPLOIT` and `EXPLORE` in the sheet
    "rescore",  # (node, count): change those two
    "on_leaf",  # (scratch, iteration): a descent has ended
    "play_out",  # (scratch, iteration, index, slot) -> moves played: a rollout from `scratch.end`
    "fetch_rollout",  # (scratch) -> the slot that holds the next rollout
    "on_rollout",  # (scratch, iteration, slot): one is over; `NO_SLOT` if the result was known
    "add_result",  # (iteration, times): back a result up, or with -1 take it back exactly
    "on_backup",  # (iteration): a result has been backed up for the first time
)


class Rule(Block):
    """One for each search that it `applies` to.

    `applies` and `set_up` are given all of `Settings`. A rule annotates that argument with its own
    subclass of `LoopSettings`, which the registry makes one of the bases of `Settings`.
    """

    tree: Tree
    plan: Plan

    # Its arrays that have a row per node. They grow with the tree, new rows are zero, and a kept
    # subtree takes its rows along.
    columns: ClassVar[tuple[str, ...]] = ()
    # Those of them that describe a node's position, and not the move into it. In a graph they are
    # read at `position_of(node)`.
    position_columns: ClassVar[tuple[str, ...]] = ()
    hooks: ClassVar[dict[str, CFunction]]  # those of `HOOKS` that it has

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        methods = {name: getattr(cls, name, None) for name in HOOKS}
        cls.hooks = {name: c_function(each, cls) for name, each in methods.items() if each}

    def __init__(self, settings: LoopSettings, game: Game, tree: Tree, plan: Plan) -> None:
        super().__init__(tree=tree, plan=plan)
        self.game = game
        self.set_up(settings)

    @staticmethod
    def applies(settings: Any, game: Game, plan: Plan) -> bool:
        """The plan has the hooks of the rules that the registry lists before this one."""
        return False

    def set_up(self, settings: Any) -> None:
        """Read the settings, and give each of the `columns` a row for the root."""

    def begin(self, state: State, reserve: Callable[[int], None]) -> None:
        """At the root's position. `reserve` makes room for so many nodes."""

    def take_over(self, old: Self, iterations: int | None) -> None:
        """From the last move's search after its `iterations`, or from one that is started again."""

    def make_room(self) -> None:
        """The tree has just been given more rows."""

    def catch_up(self, start: State, played: int) -> None:
        """Bring its own figures to where the tree stands, which is after so many rollouts."""

    def start_over(self) -> None:
        """The tree has been cut back to `tree.computed`, or filled with a kept subtree."""

    def figures(self, children: Ids) -> dict[str, list[Any]]:
        """What a step record says of each of the children that have just been scored."""
        return {}

    def attach(self) -> None:
        for name, method in self.hooks.items():
            rows = [*getattr(self.plan, name).tolist(), [method.address, self.address]]
            setattr(self.plan, name, np.array(rows, np.int64))

    @contextmanager
    def attached(self) -> Iterator[None]:
        """For a rule that takes part in just one run."""
        before = {name: getattr(self.plan, name) for name in self.hooks}
        try:
            self.attach()
            yield
        finally:
            for name, hooks in before.items():
                setattr(self.plan, name, hooks)
