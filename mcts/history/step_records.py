"""The shape of a step record."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from mcts.analysis.figures import Figures
from mcts.analysis.node_records import Crumb
from mcts.analysis.nodes import Move
from mcts.search.expressions import FormulaRecord
from mcts.search.rules.records import RuleFigures


class Candidate(Move, RuleFigures):
    """A child as selection saw it. `visits` and `mean` include any virtual loss.

    `value` is the `mean`, except under `graph` or `backup: bellman`, where it is the child's
    recomputed value. Each rule adds the figures that the workspace's `figures` lists.
    `is_passed_over` marks a child that a rule did not allow this time, whatever its score.
    """

    is_passed_over: NotRequired[bool]
    node: int
    visits: int
    virtual_visits: int
    mean: float | None
    value: float | None
    prior: float | None
    proven: bool
    exploit: float
    explore: float | None
    score: float | None


class Limit(TypedDict):
    """A node with `visits` visits had `children` children, and widening `allowed` so many.

    At a chance node with room for more, the simulator was asked. Without, an earlier outcome was
    drawn again.
    """

    visits: int
    children: int
    allowed: int


class Explained(TypedDict):
    """A rule's own account of a choice. `formula` takes the place of the workspace's.

    `note` says what its symbols stand for, and `reason` why the chosen child was taken.
    """

    formula: FormulaRecord
    note: str
    reason: str


class Choice(TypedDict):
    """At a chance node nothing is scored: `chosen` was drawn, and each `prior` is a probability,
    or null for a simulator's outcome.

    In a graph `visits` is the position's, and `is_untried` marks a move that was not scored but
    added, and that led to a known position.
    """

    is_chance: NotRequired[bool]
    is_untried: NotRequired[bool]
    explained: NotRequired[Explained]
    widening: NotRequired[Limit]
    node: int
    player: int
    visits: int
    chosen: int
    candidates: list[Candidate]


class Crossing(TypedDict):
    """A node of the path whose position was first reached by `other_line`."""

    node: int
    other_line: list[Crumb]


class Selection(TypedDict):
    """In a graph it goes on through known positions, so its path may hold new nodes."""

    path: list[int]
    choices: list[Choice]
    crossings: NotRequired[list[Crossing]]


class Expansion(TypedDict):
    """`untried` lists the parent's moves that still have no child, unless they are sampled."""

    widening: NotRequired[Limit]
    parent: int
    added: list[int]
    untried: list[Move]


class RolloutMove(TypedDict):
    """`changes` holds [cell, new content] for each cell of the board that the move changed.

    `outcome` names what chance then drew, and `rewards` is what the move paid to each player.
    A decisive rollout's move is `forced` if it wins, or blocks the opponent's win.
    """

    forced: NotRequired[Literal["win", "block"]]
    label: str
    player: int
    changes: list[tuple[int, int]]
    outcome: NotRequired[str]
    rewards: NotRequired[list[float]]


class Prior(Move):
    prior: float


class Simulation(TypedDict):
    """`actions` and `moves` are the first rollout's; `outcomes` has every rollout's returns.

    `returns` is what was backed up: their mean, in the search's value range. `priors` is a
    network's policy for the leaf. `drawn` holds chance's outcomes during `actions`.
    If the first rollout `is_cut`, `estimate` is each player's value for the position that it
    stopped in, as the heuristic gave it.
    A costly class's leaf has a `score`, and `is_end` once nothing was proposed for it.
    In a given tree `priors` are the typed ones, and `is_typed` marks the leaf's own `value`.
    A KataGo network adds `score_lead`, in points for the player to move at the leaf, and
    `ownership` by cell, from -1 for White to 1 for Black.
    """

    start: int
    source: Literal["rollout", "network", "terminal", "proof", "trace", "given", "score"]
    actions: list[int]
    drawn: NotRequired[list[int]]
    is_typed: NotRequired[bool]
    is_end: NotRequired[bool]
    is_cut: NotRequired[bool]
    estimate: NotRequired[list[float]]
    moves: list[RolloutMove]
    outcomes: list[list[float]]
    priors: list[Prior]
    score_lead: NotRequired[float]
    ownership: NotRequired[list[float]]
    returns: list[float]


class Term(TypedDict):
    """A child that a value was worked out from, or with `node` null the position's own result.

    `values` has an entry per player. `weight` is its visits, or under Bellman an outcome's
    probability.
    """

    node: int | None
    label: str | None
    weight: float
    values: list[float]


class Recomputed(TypedDict):
    """How a node's position got its `values`, one per player.

    `mean`: the weighted mean of the `terms`. `best`: the term of node `best`, which is the highest
    for player `chooser`. `proof`: the solver's. The node's own value is its `reward` plus the
    discount times this, but at the root and at a chance node just this.
    """

    rule: Literal["mean", "best", "proof"]
    values: list[float]
    terms: list[Term]
    best: int | None
    chooser: int | None


class Update(TypedDict):
    """`player` is whose return `value` is. `proven` is set if this update proved the node.

    `visits` and `value_sum` are those after it, and `before` has the earlier ones. Under `graph` or
    `backup: bellman`, `after` has all the later ones, and `recomputed` says where they came from.

    In a trace, `reported` is the program's own visits and value sum. With rewards, `value` is
    `reward` plus the discounted value from below, and `values` and `rewards` have each player's.
    """

    node: int
    player: int
    value: float
    visits: int
    value_sum: float
    proven: float | None
    before: Figures
    after: NotRequired[Figures]
    recomputed: NotRequired[Recomputed]
    reported: NotRequired[tuple[float, float]]
    reward: NotRequired[float]
    rewards: NotRequired[list[float]]
    values: NotRequired[list[float]]


class Backpropagation(TypedDict):
    updates: list[Update]


class Descent(TypedDict):
    """With rewards, `values` is what each node of the path gets, by player.

    In a graph, `positions` has the first node of each position along the path.
    """

    positions: NotRequired[list[int]]
    values: NotRequired[list[list[float]]]
    iteration: int
    path: list[int]
    returns: list[float]


class Batch(TypedDict):
    """Each open descent counts as `virtual_loss` visits worth `loss` along its path.

    `before` has the figures from before the batch, for the nodes of the descents up to this one.
    """

    virtual_loss: int
    loss: float
    descents: list[Descent]
    before: list[Figures]


class StepRecord(TypedDict):
    iteration: int
    selection: Selection
    expansion: Expansion | None
    simulation: Simulation
    backpropagation: Backpropagation
    batch: Batch | None
