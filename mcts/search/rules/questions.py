"""What the rest of MCTS Lab may ask a rule. These are plain Python, and the loop never calls them.

A rule that has nothing to say leaves a method as it is here. `Search.ask` gives the first answer
that is not None, so whoever shows a search need not know which rules it has. Unless a method says
otherwise, it is about the iteration at which the tree stands.
"""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Literal, NamedTuple

from games.compiling.block import FloatRows, Floats, Ids, IntRows
from games.protocol import Ints, State
from mcts.search.expressions import Expression
from mcts.search.scratch import Scratch

Forced = Literal["win", "block"]  # why a rollout's move was not left to chance


class Figure(NamedTuple):
    """A number that a rule adds to each candidate of a step record. The page lists it by itself."""

    name: str  # its field in the record
    kind: Literal["count", "value", "share", "number"]
    title: str  # a word or two; a `Message` if the page is to translate it
    symbol: str | None = None  # what stands for it in the rule's formula
    # The candidate's own field that it takes the place of. It is listed only where they differ.
    replaces: Literal["visits", "value"] | None = None


class Explanation(NamedTuple):
    """For a choice that the settings' formula does not explain by itself."""

    formula: Expression  # of the score, in the usual symbols and those of the rule's figures
    note: str  # what its new symbols stand for
    reason: str  # a sentence on why this child was taken
    passed_over: list[bool]  # [child] it could not be taken this time, whatever its score


class NodeValues(NamedTuple):
    """A row for each node that was asked for. Values are NaN for one that has no visits."""

    values: FloatRows  # [node, player] with the reward of the move into it: a move's Q
    position_values: FloatRows  # [node, player] V
    firsts: FloatRows  # [node, player] its position's own result, or NaN
    own: Floats  # of `values`, the one from the viewpoint that the node's sum has
    weights: Floats  # in its parent's value
    best: Ints  # the child that gives its position's value, or `NO_NODE`


class Questions:
    declared_figures: ClassVar[Sequence[Figure]] = ()
    # The TypedDict that `root_report` returns.
    RootReport: ClassVar[type | None] = None
    # What a trace of its search must declare under `uses`, or the checker would find mistakes.
    techniques: ClassVar[Sequence[str]] = ()

    def figures(self, children: Ids) -> dict[str, list[Any]]:
        """Each of the `declared_figures`, with an entry for each child that was just scored."""
        return {}

    def explain_choice(self, node: int, children: Ids, chosen: int) -> Explanation | None:
        """Why selection took the child `chosen`, of the `children` that were just scored."""
        return None

    def allowed_children(self, node: int, children: int, visits: int) -> int | None:
        """The most children that `node` may have after `visits`, when it has `children`.

        None if the rule sets no limit there, or if the node has nothing left to add.
        """
        return None

    def forced_moves(
        self, scratch: Scratch, states: IntRows, actions: list[int]
    ) -> list[Forced | None] | None:
        """For each action of the rollout just played in `scratch`, whose positions are `states`."""
        return None

    def values_of(self, start: State, nodes: list[int]) -> NodeValues | None:
        """The nodes' values, if they are not the means. `start` is the root's position."""
        return None

    def values_during(self, start: State, nodes: Ints, iterations: range) -> FloatRows | None:
        """[iteration, node] `own` of `values_of` after each iteration, wherever the tree stands."""
        return None

    def position_numbers(self, count: int) -> Ints | Ids | None:
        """A number for each of the first `count` nodes, equal for visited ones of one position.

        It is the id of one of those nodes, and 0 for a node that shares nothing.
        """
        return None

    def equal_outcome(self, node: int, state: State, number: int) -> int | None:
        """The action under which a chance node has the outcome that draw `number` gives in `state`.

        None if the node has no such child.
        """
        return None

    def last_iteration(self) -> int | None:
        """The iteration after which the search is over, if it has an end."""
        return None

    def standings(self, children: Ids | Ints) -> Floats | None:
        """For the final move: a number for each of the root's children, in the order given.

        The move with the highest is played, whatever `final_move` would make of visits and values.
        """
        return None

    def standing_reason(self, label: str) -> str | None:
        """A sentence on why the leader of `standings`, whose name is `label`, leads."""
        return None

    def root_report(self, children: Ints) -> Mapping[str, Any]:
        """A `RootReport` for the best move's reply, whose `children` come in this order."""
        return {}
