"""Putting the fitted conventions together, for the report and for showing the search.

The page shows every node's value for the player who moved into it, on the scale of the returns,
however the program keeps it.
"""

import numpy as np

from mcts.diagnosis.final_move import FinalFigures
from mcts.diagnosis.notes import TURN, VIEWPOINT, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.selection.verdict import Verdict
from mcts.diagnosis.values.backup_rules import BackupRule
from mcts.diagnosis.values.fitting import Backup
from mcts.diagnosis.viewpoints import holders_by
from mcts.search.tree import ROOT
from mcts.traces.workings import Floats, Ids, Workings
from mcts_messages import Message

TINY = 1e-9  # keeps a divisor from being 0


def describe_viewpoint(table: PathTable, backup: Backup, verdict: Verdict, notes: Notes) -> None:
    """Say whose values the nodes hold, if those are not the header's."""
    movers = table.shifted_movers(verdict.shifts[0])

    def is_held(viewpoint: str) -> bool:
        return bool((backup.viewpoint == holders_by(viewpoint, table, movers))[table.is_move].all())

    if is_held(table.header.viewpoint):
        return
    if is_held("mover"):
        notes.convention(Message("diagnosis.viewpoint.mover"))
    elif is_held("to_play"):
        notes.convention(Message("diagnosis.viewpoint.to_play"))
    else:
        notes.convention(Message("diagnosis.viewpoint.player", player=backup.holders[-1]))
    if not verdict.is_shift_shown:
        notes.unchecked(VIEWPOINT, Message("diagnosis.viewpoint.unshown"), "viewpoint")


def workings_of(
    table: PathTable, backup: Backup | None, verdict: Verdict, notes: Notes
) -> Workings:
    """All that the page needs to rebuild the search. What that has to assume is noted."""
    shift = verdict.shifts[0]
    workings = Workings(table.shifted_movers(shift), shift, scoring=verdict.scoring)
    if shift and not table.replay:
        notes.convention(Message("diagnosis.turn.first", player=workings.movers[1]))
        notes.unchecked(TURN, Message("diagnosis.turn.inferred"), "movers")
    if verdict.rule.rewards is not None:
        notes.report["backup"] = str(verdict.rule)
        _add_rewards(workings, table, verdict.rule)
    if backup and backup.counting.start.any() and not backup.counting.sharing.is_shared:
        _add_starting_figures(workings, table, backup)
    return workings


def _add_rewards(workings: Workings, table: PathTable, rule: BackupRule) -> None:
    """The page's tree has one reward for each move."""
    assert rule.rewards is not None
    workings.rewards = np.nan_to_num(rule.rewards_by_node(table))
    workings.discount, workings.discounted = rule.discount, rule.discounted
    if np.nanmax(np.abs(rule.rewards - workings.rewards[table.nodes])) > table.mean_slack:
        table.trace.warnings.append(Message("diagnosis.values.rewards_vary"))
        workings.scoring = None  # the tree's means are then not quite those that the program saw


def _add_starting_figures(workings: Workings, table: PathTable, backup: Backup) -> None:
    visits = backup.counting.start.clip(0).round()
    held_means = backup.start / np.fmax(backup.counting.start, TINY)
    sums = np.nan_to_num(_for_movers(table, backup, workings.movers, held_means)) * visits

    # The root's own value may be anyone's, so it is worked out from its children's.
    is_child = table.parents == ROOT
    root_mean = sums[is_child].sum() / max(visits[is_child].sum(), 1)
    if table.players > 1:
        root_mean = (table.total or 0) - root_mean
    sums[ROOT] = root_mean * visits[ROOT]
    workings.start_visits, workings.start_sums = visits, sums


def _for_movers(table: PathTable, backup: Backup, movers: Ids, held_means: Floats) -> Floats:
    """By node: the program's mean as the page has it, with its move's reward; NaN if not known."""
    rule = backup.rule
    means = (held_means - rule.offset) / rule.scale
    total = np.nan if table.total is None else table.total
    means = np.where(backup.holders == movers, means, total - means)
    if rule.rewards is None or rule.is_on_edges:
        return means
    rewards = rule.rewards_by_node(table)[np.arange(table.count), movers]
    return np.asarray(rewards + rule.factors() * means)


def final_figures(table: PathTable, backup: Backup | None, verdict: Verdict) -> FinalFigures | None:
    """The program's own if they give the chooser's means, or else what its paths add up to.

    None if it is not known who chooses, or by which figures.
    """
    if len(verdict.shifts) > 1 or verdict.has_hidden_figures:
        return None
    movers = table.shifted_movers(verdict.shifts[0])
    if backup and table.has_stats:
        visits, sums = np.zeros((2, table.count))
        # Of a node's rows, the last one stays.
        visits[table.nodes], sums[table.nodes] = table.own_visits, backup.sums
        means = _for_movers(table, backup, movers, sums / np.fmax(visits, TINY))
        if not np.isnan(means[table.parents == ROOT]).any():
            return FinalFigures(visits, means, verdict.may_be_proven)
    visits = table.totals_of_visits.astype(float)
    means = np.bincount(table.nodes, verdict.rule.gains(table, movers)) / visits
    return FinalFigures(visits, means, verdict.may_be_proven)
