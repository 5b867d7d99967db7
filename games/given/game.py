"""A tree from an exercise. Its search starts with the typed figures, and is told its results."""

import math
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from games.chance import unit_for, weight_of
from games.given import rules
from games.given.doubts import doubts_about
from games.given.exercise import Conventions, Exercise, Viewpoint
from games.given.lines import LARGEST_MEAN
from games.given.outline import Syntax, is_printed, read_outline
from games.given.rules import BASE, FIRST_STEP, LATER_STEPS, MOST_BRANCHING, NAMED_LEVELS, TYPED
from games.protocol import (
    CHANCE,
    GAME_OVER,
    TO_PLAY,
    UNIT,
    Game,
    Ints,
    Misfit,
    State,
    Strict,
    new_state,
)
from mcts_messages import Message

LEVELS_BELOW = 1000
SHORT_NAME = 8
RESULT_ROOM = 100  # a chosen result may be this many times the tree's own largest value
# Russell and Norvig's example, Artificial Intelligence: A Modern Approach, 4th edition.
EXAMPLE = """root 37/100
  A 60/79
    A1 3/26
    A2 16/53
      A2a 27/35
      A2b 10/18
  B 1/10
    B1 6/6
    B2 3/4
  C 2/11"""

Value = Annotated[float, Field(ge=-LARGEST_MEAN, le=LARGEST_MEAN)]


class GivenParams(Strict):
    outline: str = Field(
        EXAMPLE, description="A node a line, as NAME SUM/VISITS and words, with children indented."
    )
    players: Literal[1, 2] = Field(2, description="With one, values are on any scale.")
    scale: Literal["wins", "signed"] = Field("wins", description="From 0 to 1, or from -1 to 1.")
    viewpoint: Viewpoint = Field("mover", description="Whose results the typed figures count.")
    discount: float = Field(1, ge=0, le=1, description="What a reward is worth a move earlier.")
    results: list[Value] = Field(
        [], max_length=10_000, description="The rollouts' results, for the root's player to move."
    )
    branching: int = Field(2, ge=1, le=MOST_BRANCHING, description="The moves that a leaf has.")
    bounds: list[Value] = Field(
        [], description="The lowest and the highest value, if not those that were typed."
    )
    syntax: Syntax = Field(
        "any", description="With typed, figures as programs print them stay a part of the names."
    )

    @model_serializer(mode="wrap")
    def _with_syntax_where_it_matters(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """Stored parameters without a `syntax` are read as typed, as all once were."""
        params: dict[str, Any] = dump(self)
        if not is_printed(self.outline):
            params.pop("syntax", None)
        return params

    @property
    def exercise(self) -> Exercise:
        own = self.players, self.scale == "signed", self.viewpoint, self.discount, bool(self.bounds)
        return _read(self.outline, self.syntax, Conventions(*own))

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.players == 2 and self.scale == "wins" and self.discount != 1:
            raise Misfit("discount", Message("given.discount_needs_signed"))
        exercise, bounds = self.exercise, self.bounds
        for result in self.results if not exercise.is_open_ended else ():
            if not exercise.both - 1 <= result <= 1:
                words = Message("given.result_range", result=f"{result:g}", loss=exercise.both - 1)
                raise Misfit("results", words)
        if bounds and not (len(bounds) == 2 and bounds[0] < bounds[1]):
            raise Misfit("bounds", Message("given.bounds_order"))
        if bounds and self.players == 2 and (sum(bounds) or self.scale == "wins"):
            raise Misfit("bounds", Message("given.bounds_opposite"))
        return self


@lru_cache(maxsize=2)  # it is read once to check it, and again for each game that is made
def _read(text: str, syntax: Syntax, conventions: Conventions) -> Exercise:
    return Exercise(read_outline(text, syntax), conventions)


class GivenTree(Game):
    name = "given_tree"
    title = "A given tree"
    Params = GivenParams
    functions = rules.legal, rules.play, rules.rollout
    solve_budget = 0
    has_rollouts = can_tell_positions = False

    def __init__(self, params: GivenParams) -> None:
        super().__init__(params)
        self.exercise = exercise = params.exercise
        self.nodes = nodes = exercise.nodes
        self.players, self.doubts = params.players, doubts_about(exercise)
        self.words = {word for node in nodes for word in node.line.words}
        self.has_rewards, self.discount = exercise.has_rewards, params.discount
        is_prose = any(len(node.name) > SHORT_NAME for node in nodes[1:])
        self.layout = {"kind": "prose" if is_prose else "labels", "rows": 0, "columns": 0}
        self.action_limit = self.max_legal = max(params.branching, *(node.moves for node in nodes))
        self.max_outcomes = max(node.moves * node.is_chance for node in nodes)
        in_a_row = list[int]()
        for node in nodes:
            in_a_row.append(node.is_chance and in_a_row[node.parent or 0] + 1)
        self.max_draws, self.has_chance = max(in_a_row), any(in_a_row)
        self.max_moves = len(nodes) + LEVELS_BELOW
        self._set_scale()
        self._table = self._make_table()

    def _set_scale(self) -> None:
        exercise, params = self.exercise, self.params
        self.value_range = self.result_range = exercise.both - 1, 1
        if exercise.is_open_ended:
            low, high = self._spanned()
            largest = max(-low, high, *map(abs, params.bounds))
            if params.scale == "signed":
                low, high = -largest, largest
            self.value_range = tuple(params.bounds) or (low, high)
            largest *= 1 if self.is_plain and largest == 1 else RESULT_ROOM
            self.result_range = -largest, largest
        self.unit = unit_for(self.result_range[1])
        self.is_plain = self.is_plain and self.unit == UNIT

    def _spanned(self) -> tuple[int, int]:
        """The whole numbers round all the values that were typed, and all that they can come to."""
        exercise, nodes = self.exercise, self.nodes
        leaves = [0, 1, *self.params.results, *(node.result or 0 for node in nodes)]
        spans = [[min(leaves), max(leaves)] for _ in nodes]
        for number in range(len(nodes) - 1, 0, -1):
            low, high = (exercise.paid(nodes[number], each) for each in spans[number])
            above = spans[nodes[number].parent or 0]
            above[:] = min(above[0], low), max(above[1], high)
        values = [node.total / max(node.visits, 1) for node in nodes]
        values += (each for span in spans for each in span)
        return math.floor(min(values)), math.ceil(max(values))

    def _make_table(self) -> Ints:
        words, children = list[int](), list[int]()
        for node in self.nodes:
            words += (
                CHANCE if node.is_chance else GAME_OVER if node.is_end else node.turn,
                node.turn,
                node.moves or self.params.branching,
                len(node.children),
                len(self.nodes) * rules.WIDTH + len(children),
                weight_of(node.share),
                weight_of(node.spare),
                round(node.reward * self.unit),
                round((node.result or 0) * self.unit),
            )
            children += node.children
        return np.array(words + children, np.int64)

    def start(self) -> State:
        address, both = self._table.ctypes.data, round(sum(self.value_range) * self.unit)
        own = address, 0, 0, 0, self.params.branching, self.players, both, self.max_moves
        state = new_state(*own, length=rules.REWARD + self.players)
        state[TO_PLAY] = self.nodes[0].turn
        return state

    def typed_node(self, state: State) -> int | None:
        return None if state[FIRST_STEP] else int(state[TYPED])

    def label(self, state: State, action: int) -> str:
        node = self.nodes[int(state[TYPED])]
        if not state[FIRST_STEP] and action < len(node.children):
            return self.nodes[node.children[action]].name
        steps, later = [action + 1], int(state[LATER_STEPS])
        while later:
            later, step = divmod(later, BASE)
            steps.append(step)
        steps += [int(state[FIRST_STEP])] if state[FIRST_STEP] else []
        joint = "…" if len(steps) > NAMED_LEVELS else "."
        return node.name + joint + ".".join(map(str, reversed(steps[: NAMED_LEVELS + 1])))

    def name_of(self, state: State) -> str | None:
        name = None if state[FIRST_STEP] else self.nodes[state[TYPED]].line.name
        return name if name and name != "root" else None

    def boards(self, states: Ints) -> Ints:
        return states[:, :0]

    def identity(self, state: State) -> object:
        return state[TYPED:].tolist()
