"""Whether the tree grows as a search's should, and whether its figures support the final move."""

import numpy as np

from mcts.diagnosis.findings import BREADTH, DEPTH, FINAL_MOVE, Finding, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.search.tree import ROOT
from mcts.traces.reading import Flags, Floats
from mcts.traces.trace_format import UNSAID, padded
from mcts.validation import listed, shown

# Some programs expand a node only after a number of visits, and widen it ever more slowly.
LATE_EXPANSION, WELL_VISITED, VISITS_PER_MOVE = 25, 50, 5
SURE_PRIOR, ENOUGH_NODES = 0.9, 5


def check_breadth(table: PathTable, start: Floats | None, notes: Notes) -> None:
    """`start` has each node's visits from before the trace, which may have gone to other moves."""
    legal, replay = padded(table.trace.legal, table.count), table.replay
    is_told, header = legal != UNSAID, table.header
    if replay and not notes.has("illegal_move"):
        # A program may leave out most moves on purpose: those that mirror others, or lie far away.
        is_most = (3 * table.children >= 2 * replay.legal) | (table.children == 1)
        legal = np.where(~is_told & is_most, replay.legal, legal)
    chain = _single_line(table, legal, start)
    legal[table.ends[1] > 2 if start is None else start > 1] = UNSAID
    legal[table.has_twin] = UNSAID  # its moves may be tried from the other node
    if chain:
        notes.checked(BREADTH, chain)
    elif not is_told.any() and not replay:
        notes.unchecked(BREADTH, "The trace does not say how many moves a position has.", "legal")
    elif "P" in f"{notes.report['formula']} {header.formula}" or header.selection == "puct":
        notes.unchecked(BREADTH, "A move with a low prior may rightly wait for ever.")
    else:
        notes.checked(BREADTH, _neglected(table, legal, is_told))


def _single_line(table: PathTable, legal: np.ndarray, start: Floats | None) -> Finding | None:
    is_line = table.children.max() == 1 and table.trace.iterations >= LATE_EXPANSION
    has_choices = np.where(legal == UNSAID, ~table.is_kept, legal > 1)[table.children > 0].sum() > 2
    has_unseen = table.ends[1] > 2  # without figures, only a deep start shows a kept tree
    if start is not None:
        has_unseen = (start[table.parents[1:]] - start[1:] > 2).any()
    if not (is_line and has_choices) or has_unseen or (table.priors[1:] > SURE_PRIOR).all():
        return None
    message = (
        f"In {table.trace.iterations:,} iterations no node got a second child, so the search "
        "follows a single line. Expand a node until each of its moves has a child, and only then "
        "select among them."
    )
    return table.finding("moves_never_tried", table.ends[1], message)


def _neglected(table: PathTable, legal: np.ndarray, is_told: Flags) -> Finding | None:
    visits = table.totals_of_visits
    is_chance = np.bincount(table.parents[table.is_outcome], minlength=table.count) > 0
    is_short = (table.children > 0) & (table.children < legal) & ~is_chance
    suspects = is_short & (visits >= np.maximum(WELL_VISITED, VISITS_PER_MOVE * legal))
    # Where every node that had the time lacks just as many moves, less waiting will do.
    had_time = (legal > 1) & (visits > 2 * legal) & (table.children > 0) & ~is_chance
    lacking = (legal - table.children)[had_time]
    if is_regular := len(lacking) >= ENOUGH_NODES and lacking.min() == lacking.max() > 0:
        suspects = had_time
    for node in np.flatnonzero(suspects)[:100].tolist():
        children, rows = np.flatnonzero(table.parents == node), np.flatnonzero(table.nodes == node)
        waited = int((rows > table.first_rows[children[-1]]).sum())
        sure = children[table.is_steady[children] & (table.evaluations[children] > 1)]
        has_win = (table.first_returns[sure, table.movers[sure]] >= table.returns.max()).any()
        untried = _untried(table, node, children)
        is_growing = waited < (0.5 if is_regular else 0.8) * len(rows)
        if is_growing or has_win or (untried == ["pass"] and not is_told[node]):
            continue
        fix = "Check the list of untried moves for an off-by-one."
        if untried and not is_told[node]:
            fix = f"It never plays {listed(untried)}. If that is on purpose, record legal."
        message = (
            f"After {len(rows):,} visits, {table.name(node)} has tried {len(children)} of its "
            f"{legal[node]} moves, and no new one in the last {waited:,}. {fix}"
        )
        return table.finding("moves_never_tried", rows[len(rows) - waited], message)
    return None


def _untried(table: PathTable, node: int, children: np.ndarray) -> list[str]:
    replay = table.replay
    if not replay or replay.legal[node] < 0:
        return []
    state, tried = replay.state_of(node), set(replay.actions[children].tolist())
    actions = [each for each in replay.game.legal_actions(state) if each not in tried]
    return replay.game.names(state, actions)


def check_depth(table: PathTable, notes: Notes) -> None:
    if (depth := table.depths.max()) > 2 or notes.has("tree_never_deepens"):
        notes.checked(DEPTH)
        return
    legal = padded(table.trace.legal, table.count)
    goes_on = (table.ended == 0) | (legal > 0)
    if table.players > 1 and depth < 2:  # one player may have a bandit's results
        goes_on |= ~table.is_steady & (table.ended != 1) & (legal != 0)
    # A leaf with one result may be proven, in a tree that has grown or was kept.
    goes_on &= ~(table.is_steady & (table.is_kept | (depth == 2)))
    goes_on &= table.children == 0
    stuck = np.flatnonzero(goes_on & (table.evaluations >= LATE_EXPANSION))
    if len(stuck):
        node = int(stuck[table.evaluations[stuck].argmax()])
        message = (
            f"The tree never deepens: {table.name(node)} was the leaf {table.evaluations[node]:,} "
            "times and got no child. Selection should go on down from a fully expanded node, and "
            "expansion should attach the new child to it."
        )
        index = int(np.flatnonzero(table.leaves == node)[1])
        notes.checked(DEPTH, table.finding_at_leaf("tree_never_deepens", index, message))
    elif depth < 2 and table.evaluations.max() < LATE_EXPANSION:
        notes.unchecked(DEPTH, "The search is too short to tell.")
    elif depth < 2 and (table.ended[1:] == UNSAID).any():
        notes.unchecked(DEPTH, "Each of the root's moves may end the game.", "terminal")
    else:
        notes.checked(DEPTH)


def check_final_move(
    table: PathTable, visits: Floats, means: Floats, may_be_proven: Flags | None, notes: Notes
) -> None:
    """Arrays are by node. Any rule is sound that does not take a move that is worse in both."""
    label, labels = table.trace.final_move, table.trace.labels
    children = np.flatnonzero(table.parents == ROOT)
    played = next((child for child in children.tolist() if labels[child] == label), None)
    last, message = table.trace.iterations, ""
    if played is None and last and (visits[children] > table.totals_of_visits[children]).any():
        notes.unchecked(FINAL_MOVE, "It may be a move of the kept tree that was not visited again.")
        return
    if played is None:
        message = (
            f"The program played {shown(label)}, which the search never tried at the root. Check "
            "that the move comes from the root's own children, and is labelled as in the paths."
        )
    else:
        is_better = (visits > visits[played]) & (means > means[played] + table.mean_slack)
        if may_be_proven is not None:
            is_better &= ~may_be_proven & ~may_be_proven[played]
        if is_better[children].any():
            best = int(children[np.argmax(visits[children] * is_better[children])])
            message = (
                f"The program played {shown(label)} (visits {visits[played]:g}, mean "
                f"{means[played] + 0:.4g}), but {shown(labels[best])} has both more visits "
                f"({visits[best]:g}) and a better mean ({means[best] + 0:.4g}). Take the most "
                "visited move or the best mean, with no bonus. If you sample the move on purpose, "
                "leave out final_move."
            )
    node = played or ROOT
    finding = Finding(kind="final_move_unsupported", iteration=last, node=node, message=message)
    notes.checked(FINAL_MOVE, finding if message else None)
