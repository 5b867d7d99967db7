"""Progressive widening: a node with N visits has at most ceil(k * N^alpha) children.

A position with endless moves, or a move with endless outcomes, would otherwise get a new child at
every visit, and the tree would never grow deeper. Limiting both is double progressive widening.
"""

import math
from typing import Annotated

import numpy as np
from pydantic import Field

from games.bits import call
from games.chance import MOVE_DRAWS, OUTCOME_DRAWS
from games.jit import helper
from games.protocol import TO_PLAY, Game, Ints, State, Strict
from games.stream import draw, draw_below
from mcts.search.declaring import Control, Declaration
from mcts.search.loop_settings import LoopSettings
from mcts.search.paths import entered_by, last_crossing, visits_at
from mcts.search.plan import EXPANSION_STREAM, OUTCOME_STREAM, Plan, stream_of
from mcts.search.refusals import Refusal
from mcts.search.rules.rule import Rule
from mcts.search.scratch import Scratch, state_of
from mcts.search.tree import CHANCE_NODE, NO_NODE, Tree, add_child, child_at
from mcts_messages import Message

ROUNDING = 1e-9  # so that 0.1 * 100^0.5 allows one child, and not two
MOST_TRIES = 64  # after so many draws of known moves, a position is taken to have no others
_ALL_AT_ONCE = Message("settings.widening_all")


class WideningLimit(Strict):
    """A node with N visits has at most ceil(k * N^alpha) children, and at least one."""

    k: float = Field(default=1, gt=0, le=1e6, description="The children allowed after one visit.")
    alpha: float = Field(default=0.5, ge=0, le=1, description="How quickly more are allowed.")


class WideningSettings(LoopSettings):
    widening: Annotated[WideningLimit | None, Control("expand")] = Field(
        default=None, description="Limits a position's moves. Sampled moves always have one."
    )
    outcome_widening: Annotated[
        WideningLimit | None, Control("expand", shown_when={"samples_outcomes": True})
    ] = Field(default=None, description="Limits a simulator's outcomes, which always have one.")

    declares = Declaration(
        refusals=[
            Refusal(
                "expansion", ["one"], {"samples_moves": True}, Message("settings.expansion_sampled")
            ),
            Refusal("widening", [None], {"expansion": "all"}, _ALL_AT_ONCE),
            Refusal("widening", [None], {"expansion": "all_after_visit"}, _ALL_AT_ONCE),
            Refusal(
                "outcome_widening",
                [None],
                {"samples_outcomes": False},
                Message("settings.outcomes_listed"),
            ),
        ]
    )

    def needed_for(self, game: Game) -> dict[str, Strict]:
        needed = {"widening": game.widening} if game.samples_moves else {}
        needed |= {"outcome_widening": game.outcome_widening} if game.samples_outcomes else {}
        limits = {name: WideningLimit(k=k, alpha=alpha) for name, (k, alpha) in needed.items()}
        return super().needed_for(game) | limits


@helper
def allowed_children(k: float, alpha: float, visits: int) -> int:
    return max(1, math.ceil(k * float(visits) ** alpha - ROUNDING))


class Widening(Rule):
    k: float
    alpha: float

    techniques = ("untried_moves",)

    @staticmethod
    def applies(settings: WideningSettings, game: Game, plan: Plan) -> bool:
        return settings.widening is not None and not game.samples_moves

    def set_up(self, settings: WideningSettings) -> None:
        assert settings.widening
        self.k, self.alpha = settings.widening.k, settings.widening.alpha

    def holds_back(self, node: int) -> int:
        return int(is_at_limit(self, node))

    def allowed_children(self, node: int, children: int, visits: int) -> int | None:
        if self.tree.nodes[node]["kind"] == CHANCE_NODE or children >= self.moves_of(node):
            return None
        return allowed_children(self.k, self.alpha, visits)

    def moves_of(self, node: int) -> int:
        return int(self.tree.nodes[node]["moves"])


@helper
def is_at_limit(rule: Widening, node: int) -> bool:
    allowed = allowed_children(rule.k, rule.alpha, visits_at(rule.tree, node))
    return bool(rule.tree.nodes[node].children >= allowed)


class SampledMoves(Widening):
    """Adds a draw that no child has given yet. A simulator may have only a few moves to give."""

    keys: Ints  # [node] equal for equal moves
    all_found: Ints  # [node] how many moves it has, once draws give no more; until then 0

    columns = "keys", "all_found"
    position_columns = ("all_found",)

    @staticmethod
    def applies(settings: WideningSettings, game: Game, plan: Plan) -> bool:
        return game.samples_moves

    def set_up(self, settings: WideningSettings) -> None:
        super().set_up(settings)
        self.keys, self.all_found = np.zeros(1, np.int64), np.zeros(1, np.int64)

    def holds_back(self, node: int) -> int:
        return int(
            is_at_limit(self, node) or self.tree.nodes[node].children == self.all_found[node]
        )

    def moves_of(self, node: int) -> int:
        return int(self.all_found[node]) or super().moves_of(node)

    def add_children(self, scratch: Scratch, node: int) -> int:
        tree, iteration = self.tree, self.tree.descended + 1
        state, stream = (
            state_of(tree, scratch, iteration),
            stream_of(self.plan, iteration, EXPANSION_STREAM),
        )
        number = new_move(self, node, state, stream)
        child = add_child(tree, node, number, state[TO_PLAY])
        self.keys[child] = key_of_draw(self.plan, state, number)
        following = new_move(self, node, state, draw(stream, -1))
        known = child_with(tree, self.keys, node, key_of_draw(self.plan, state, following))
        self.all_found[node] = 0 if known == NO_NODE else tree.nodes[node].children
        return child


@helper
def new_move(rule: SampledMoves, node: int, state: State, stream: int) -> int:
    """The number of the first draw that is new to the node, or else of the last that was tried."""
    number = 0
    for index in range(MOST_TRIES):
        number = draw_below(stream, index, MOVE_DRAWS)
        if child_with(rule.tree, rule.keys, node, key_of_draw(rule.plan, state, number)) == NO_NODE:
            break
    return number


class SampledOutcomes(Rule):
    """Asks the simulator while the limit allows, and else takes an earlier outcome again."""

    k: float
    alpha: float
    keys: Ints  # [node] equal for equal outcomes
    came: Ints  # [node] how often the simulator has given it

    columns = "keys", "came"

    @staticmethod
    def applies(settings: WideningSettings, game: Game, plan: Plan) -> bool:
        return settings.outcome_widening is not None

    def set_up(self, settings: WideningSettings) -> None:
        assert settings.outcome_widening
        self.k, self.alpha = settings.outcome_widening.k, settings.outcome_widening.alpha
        self.keys, self.came = np.zeros(1, np.int64), np.zeros(1, np.int64)

    def sample(self, scratch: Scratch, node: int) -> int:
        tree, plan, iteration = self.tree, self.plan, self.tree.descended + 1
        stream, row = stream_of(plan, iteration, OUTCOME_STREAM), tree.nodes[node]
        if row.children >= min(row.moves, allowed_children(self.k, self.alpha, row.visits)):
            return earlier_outcome(self, node, stream)
        number = draw_below(stream, node, OUTCOME_DRAWS)
        key = key_of_draw(plan, state_of(tree, scratch, iteration), number)
        child = child_with(tree, self.keys, node, key)
        if child == NO_NODE:
            child = add_child(tree, node, number, row.player)
            self.keys[child] = key
        return child

    def add_result(self, iteration: int, times: int) -> None:
        """The journal does not say which draws were fresh, but the limit does.

        In a batch, virtual loss may have let through a few more, which count only if they were new.
        """
        tree = self.tree
        node, place = entered_by(tree, tree.leaves[iteration], last_crossing(tree, iteration))
        while tree.nodes[node].parent != NO_NODE:
            parent = tree.nodes[node].parent
            if tree.nodes[parent].kind == CHANCE_NODE:
                earlier = tree.nodes[parent].visits - (times > 0)  # `Returns` has had its turn
                known = children_before(tree, parent, iteration)
                is_fresh = known < allowed_children(self.k, self.alpha, earlier)
                self.came[node] += times * (is_fresh or tree.nodes[node].born == iteration)
            node, place = entered_by(tree, parent, place)

    def allowed_children(self, node: int, children: int, visits: int) -> int | None:
        row = self.tree.nodes[node]
        if row["kind"] != CHANCE_NODE or children >= row["moves"]:
            return None
        return allowed_children(self.k, self.alpha, visits)

    def equal_outcome(self, node: int, state: State, number: int) -> int | None:
        child = child_with(self.tree, self.keys, node, self.game.key_of_draw(state, number))
        return None if child == NO_NODE else int(self.tree.nodes[child]["action"])


@helper
def earlier_outcome(rule: SampledOutcomes, node: int, stream: int) -> int:
    """Each as likely as it came. One that is still open in this batch has come once."""
    tree, total, child = rule.tree, 0, NO_NODE
    for index in range(tree.nodes[node].children):
        total += max(1, rule.came[child_at(tree, node, index)])
    left = draw_below(stream, node, total)
    for index in range(tree.nodes[node].children):
        child = child_at(tree, node, index)
        left -= max(1, rule.came[child])
        if left < 0:
            break
    return child


@helper
def children_before(tree: Tree, node: int, iteration: int) -> int:
    count = tree.nodes[node].children
    while count and tree.nodes[child_at(tree, node, count - 1)].born >= iteration:
        count -= 1
    return int(count)


@helper
def key_of_draw(plan: Plan, state: State, number: int) -> int:
    return int(call(plan.game.key_of_draw, (state, number))) if plan.game.key_of_draw else number


@helper
def child_with(tree: Tree, keys: Ints, node: int, key: int) -> int:
    for index in range(tree.nodes[node]["children"]):
        child = int(tree.links[tree.nodes[node]["links"] + index])
        if keys[child] == key:
            return child
    return NO_NODE
