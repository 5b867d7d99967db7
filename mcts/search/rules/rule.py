"""What a rule is: figures of its own, and methods that the loop calls by their addresses.

So the loop is compiled once for all searches, and each rule by itself when it is first used.
`hooks.py` lists those methods, and `questions.py` what others may ask a rule. The methods here
keep its figures in step with the tree.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, ClassVar, Self

import numpy as np

from games.compiling.block import Block
from games.jit import CFunction, c_function
from games.protocol import Game, State
from mcts.search.loop_settings import LoopSettings
from mcts.search.plan import Plan
from mcts.search.rules.hooks import HOOKS, Hooks
from mcts.search.rules.questions import Questions
from mcts.search.tree import Tree


class Rule(Block, Hooks, Questions):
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
    hooks: ClassVar[dict[str, CFunction]]  # those of `HOOKS` that it overrides

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        own = (name for name in HOOKS if getattr(cls, name) is not getattr(Hooks, name))
        cls.hooks = {name: c_function(getattr(cls, name), cls) for name in own}

    def __init__(self, settings: LoopSettings, game: Game, tree: Tree, plan: Plan) -> None:
        super().__init__(tree=tree, plan=plan)
        self.game = game
        self.set_up(settings)

    @staticmethod
    def applies(settings: Any, game: Game, plan: Plan) -> bool:
        """The plan has the hooks of the rules that the registry lists before this one."""
        return False

    def set_up(self, settings: Any) -> None:
        """Read the settings, and give each of the `columns` a row for the root.

        This is also the moment to ask for any of the tree's optional columns.
        """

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
