"""Whether well-visited nodes try all their moves."""

import numpy as np

from games.protocol import Ints
from mcts.diagnosis.findings import Finding
from mcts.diagnosis.growth.depth import LATE_EXPANSION
from mcts.diagnosis.notes import BREADTH, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.visits.fitting import Counting
from mcts.traces.trace_format import UNSAID, padded
from mcts.traces.workings import Flags, Ids
from mcts.validation import listed
from mcts_messages import Message

SURE_PRIOR = 0.9
# Some programs widen a node ever more slowly. So a node is suspected only once it has so many
# visits, in all and for each legal move, and has tried nothing new in this share of them.
WELL_VISITED, VISITS_PER_MOVE, IDLE_SHARE = 50, 5, 0.8
# Less will do if so many nodes all lack the same number of moves, as after an off-by-one.
ENOUGH_NODES, VISITS_PER_MOVE_IF_ALIKE, IDLE_SHARE_IF_ALIKE = 5, 2, 0.5
MOST_SUSPECTS = 100


def check_breadth(table: PathTable, counting: Counting | None, notes: Notes) -> None:
    told = padded(table.trace.legal, table.count)
    is_told = told != UNSAID
    legal = told if notes.has("illegal_move") else _filled_from_rules(table, told)
    if _follows_single_line(table, legal, counting):
        message = Message("diagnosis.breadth.single_line", iterations=table.trace.iterations)
        notes.checked(BREADTH, table.finding("moves_never_tried", table.root_rows[1], message))
    elif not is_told.any() and not table.replay:
        notes.unchecked(BREADTH, Message("diagnosis.breadth.no_legal"), "legal")
    elif _uses_priors(table, notes):
        notes.unchecked(BREADTH, Message("diagnosis.breadth.low_prior"))
    else:
        legal = np.where(_may_have_tried_unseen(table, counting), UNSAID, legal)
        notes.checked(BREADTH, _neglected_node(table, legal, is_told))


def _filled_from_rules(table: PathTable, told: Ids) -> Ids:
    """By node: how many moves it should try, by the trace or else by the rules, or `UNSAID`.

    A program may leave out many moves on purpose: those that mirror others, or lie far away. So
    the rules' count is used only where it tried two thirds of them, or just one.
    """
    if table.replay is None:
        return told
    means_to_try_all = (3 * table.children >= 2 * table.replay.legal) | (table.children == 1)
    return np.where((told == UNSAID) & means_to_try_all, table.replay.legal, told)


def _uses_priors(table: PathTable, notes: Notes) -> bool:
    """By its header, or by the formula that was fitted."""
    formulas = notes.report["formula"] or "", table.header.formula or ""
    return table.header.selection == "puct" or any("P" in formula for formula in formulas)


def _first_path_is_deep(table: PathTable) -> bool:
    """In a trace without figures, only this shows that the tree was kept."""
    return bool(table.depths[table.leaves[0]] > 1)


def _may_have_tried_unseen(table: PathTable, counting: Counting | None) -> Flags:
    """By node: whether it may have tried moves before the trace began, or from a transposition."""
    was_kept = counting.start > 1 if counting else _first_path_is_deep(table)
    return np.asarray(table.has_twin | was_kept)


def _follows_single_line(table: PathTable, legal: Ids, counting: Counting | None) -> bool:
    """Whether no node has a second child, though several had a choice and nothing excuses it."""
    if table.children.max() != 1 or table.trace.iterations < LATE_EXPANSION:
        return False
    may_have_choice = np.where(legal == UNSAID, ~table.is_kept, legal > 1)
    had_choices = may_have_choice[table.children > 0].sum() > 2
    is_led_by_priors = (table.priors[1:] > SURE_PRIOR).all()
    return bool(had_choices and not is_led_by_priors and not _hides_siblings(table, counting))


def _hides_siblings(table: PathTable, counting: Counting | None) -> bool:
    """Whether a single line may run through a kept tree whose other children are not revisited."""
    if counting is None:
        return _first_path_is_deep(table)
    visits_to_siblings = counting.start[table.parents[1:]] - counting.start[1:]
    return bool((visits_to_siblings > 2).any())


def _neglected_node(table: PathTable, legal: Ids, is_told: Flags) -> Finding | None:
    """The finding for the first node that has long stopped trying new moves, with some left."""
    is_suspect, idle_share = _suspects(table, legal)
    for node in np.flatnonzero(is_suspect)[:MOST_SUSPECTS].tolist():
        children, rows = np.flatnonzero(table.parents == node), np.flatnonzero(table.nodes == node)
        idle_rows = rows[rows > table.first_rows[children[-1]]]
        if len(idle_rows) < idle_share * len(rows) or _has_sure_win(table, children):
            continue
        # If the trace gave its own count, the rules cannot say which moves that includes.
        untried = [] if is_told[node] else _untried_moves(table, node, children)
        if untried == ["pass"]:
            continue  # many programs pass only when they must
        message = Message(
            "diagnosis.breadth.neglected",
            visits=len(rows),
            node=table.name(node),
            tried=len(children),
            legal=legal[node],
            idle=len(idle_rows),
            advice=_advice(untried),
        )
        return table.finding("moves_never_tried", idle_rows[0], message)
    return None


def _suspects(table: PathTable, legal: Ids) -> tuple[Flags, float]:
    """The nodes that have had the visits to try all their moves, and the idle share to ask for."""
    visits, lacking = table.totals_of_visits, legal - table.children
    chooses = (table.children > 0) & ~table.is_chance
    had_time = chooses & (legal > 1) & (visits > VISITS_PER_MOVE_IF_ALIKE * legal)
    shortfalls = np.unique(lacking[had_time])
    if had_time.sum() >= ENOUGH_NODES and len(shortfalls) == 1 and shortfalls[0] > 0:
        return had_time, IDLE_SHARE_IF_ALIKE
    is_well_visited = visits >= np.maximum(WELL_VISITED, VISITS_PER_MOVE * legal)
    return chooses & (lacking > 0) & is_well_visited, IDLE_SHARE


def _has_sure_win(table: PathTable, children: Ints) -> bool:
    """Whether one of them always gives its mover the best return. Then the rest may be left."""
    ends = children[table.is_steady[children] & (table.evaluations[children] > 1)]
    return bool((table.first_returns[ends, table.movers[ends]] >= table.returns.max()).any())


def _untried_moves(table: PathTable, node: int, children: Ints) -> list[str]:
    """Their labels, if the game's rules are known at this node."""
    replay = table.replay
    if not replay or replay.legal[node] < 0:
        return []
    state, tried = replay.state_of(node), set(replay.actions[children].tolist())
    actions = [action for action in replay.game.legal_actions(state) if action not in tried]
    return replay.game.names(state, actions)


def _advice(untried: list[str]) -> str:
    if untried:
        return Message("diagnosis.breadth.never_plays", moves=listed(untried))
    return Message("diagnosis.breadth.off_by_one")
