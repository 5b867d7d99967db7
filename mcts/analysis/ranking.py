"""Which root move leads, and which one to play.

Moves rank by what the solver has proven, then by a rule's `standings` if it gives any, then by
visits and value (value first under `final_move` mean), then by prior, then by lowest action.
"""

from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from games.compiling.block import Floats
from games.compiling.kinds import Span
from games.jit import compiled, helper
from games.stream import uniform
from mcts.search.plan import FINAL_MOVE_STREAM, Plan, own_stream
from mcts.search.rules.priors import prior_of
from mcts.search.search import Search
from mcts.search.tree import NEVER, ROOT, Tree, children_below

NOBODY = -1

# One row per root child. `good_from` is the iteration that proved it a best move, `bad_from` the
# one that proved it a loss.
ROOT_ROW = np.dtype(
    [(name, np.int64) for name in ("node", "action", "born", "visits")]
    + [("good_from", np.int64), ("bad_from", np.int64), ("prior", np.float64)]
    + [("standing", np.float64)]
    + [("value", np.float64)]  # in the search's unit; minus infinity without visits
)
RootTable: TypeAlias = Annotated[NDArray[Any], Span(ROOT_ROW)]


def root_table(search: Search, at: int) -> RootTable:
    """The root's children after an iteration, by ascending action."""
    tree = search.tree
    children = children_below(tree, ROOT, search.seek(at))
    table = np.zeros(len(children), ROOT_ROW)
    _fill(tree, search.plan, children, table)
    if reading := search.recomputed(table["node"].tolist()):
        table["value"] = np.nan_to_num(reading.own * search.unit, nan=-np.inf)
    if (standings := standings_of(search, table)) is not None:
        table["standing"] = standings
    return table


def standings_of(search: Search, table: RootTable) -> Floats | None:
    """As the tree stands, if a rule decides the final move."""
    return search.ask(lambda rule: rule.standings(table["node"])) if len(table) else None


def leader(search: Search, table: RootTable, at: int) -> int:
    """The row of the leading move, or `NOBODY`."""
    return leading_row(table, search.settings.final_move == "mean", at)


def move_probabilities(table: RootTable, top: int, at: int, temperature: float) -> list[float]:
    """In proportion to visits^(1/T), among the moves that are proven no worse than the leader."""
    ranks = proof_rank(table, at)
    visits = np.where(ranks == ranks[top], table["visits"], 0)
    if temperature == 0 or visits.max() == 0:
        return [float(row == top) for row in range(len(table))]
    # Dividing by the largest count first keeps every power between 0 and 1.
    weights = (visits / visits.max()) ** (1 / temperature)
    return list((weights / weights.sum()).tolist())


def sample_row(search: Search, probabilities: list[float], at: int) -> int:
    """Draw a move; the same moment always draws the same."""
    totals = np.cumsum(probabilities)
    drawn = uniform(own_stream(search.plan, FINAL_MOVE_STREAM), at)
    return int(np.searchsorted(totals, drawn * totals[-1]))


def chosen_row(search: Search, probabilities: list[float], top: int, at: int) -> int:
    """The move to play under `final_move`."""
    return sample_row(search, probabilities, at) if search.settings.final_move == "sample" else top


def final_action(search: Search) -> int:
    """The move to play now; a search too short to have any children picks one at random."""
    at = search.iterations
    table = root_table(search, at)
    if len(table) == 0:
        return search.legal[sample_row(search, [1.0] * len(search.legal), at)]
    top = leader(search, table, at)
    probabilities = move_probabilities(table, top, at, search.settings.temperature)
    return int(table[chosen_row(search, probabilities, top, at)]["action"])


@compiled
def _fill(tree: Tree, plan: Plan, children: NDArray[np.int32], table: RootTable) -> None:
    for index in range(len(table)):  # an insertion sort, since most roots have few children
        place, action = index, tree.nodes[children[index]].action
        while place and tree.nodes[table[place - 1].node].action > action:
            table[place].node = table[place - 1].node
            place -= 1
        table[place].node = children[index]
    for index in range(len(table)):
        row = table[index]
        node = tree.nodes[row.node]
        row.action, row.born = node.action, node.born
        row.visits = node.visits
        row.value = node.value_sum / node.visits if node.visits else -np.inf
        row.prior = prior_of(tree, plan, ROOT, row.node)
        row.good_from = row.bad_from = NEVER
        if len(tree.proofs):
            value, proven_at = tree.proofs[row.node, node.player], tree.proven_at[row.node]
            if value == tree.proofs[ROOT, node.player]:
                row.good_from = max(proven_at, tree.proven_at[ROOT])
            if value == plan.loss:
                row.bad_from = proven_at


@helper
def proof_rank(rows: Any, at: int) -> Any:
    """For one row or a whole table: 1 if proven best, -1 if proven to lose, else 0."""
    return 1 * (rows["good_from"] <= at) - 1 * (rows["bad_from"] <= at)


@helper
def outranks(a: Any, b: Any, by_mean: bool, at: int) -> bool:
    rank_a, rank_b = proof_rank(a, at), proof_rank(b, at)
    if rank_a != rank_b:
        return bool(rank_a > rank_b)
    if a.standing != b.standing:
        return bool(a.standing > b.standing)
    if a.visits != b.visits and not by_mean:
        return bool(a.visits > b.visits)
    if a.value != b.value:
        return bool(a.value > b.value)
    if a.visits != b.visits:
        return bool(a.visits > b.visits)
    return bool(a.prior > b.prior if a.prior != b.prior else a.action < b.action)


@compiled
def leading_row(table: RootTable, by_mean: bool, at: int) -> int:
    best = NOBODY
    for row in range(len(table)):
        if table[row].born <= at and (
            best == NOBODY or outranks(table[row], table[best], by_mean, at)
        ):
            best = row
    return best
