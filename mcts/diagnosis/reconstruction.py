"""Putting the fitted conventions together, for the report and for showing the search."""

import numpy as np

from mcts.diagnosis.findings import TURN, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.selection.verdict import Verdict
from mcts.diagnosis.values import Backup, holders_by
from mcts.diagnosis.visits import Counting
from mcts.search.tree import ROOT
from mcts.traces.reading import Floats, Ids, Reading

HELD = {
    "mover": "Nodes hold the value of the player who moved into them.",
    "to_play": "Nodes hold the value of the player to move.",
}


def _movers(table: PathTable, verdict: Verdict) -> Ids:
    return (table.movers + verdict.shifts[0]) % table.players


def describe_viewpoint(table: PathTable, backup: Backup, verdict: Verdict, notes: Notes) -> None:
    movers, is_move = _movers(table, verdict), (table.parents >= ROOT) & ~table.is_outcome

    def is_held(viewpoint: str) -> bool:
        return bool((backup.viewpoint == holders_by(viewpoint, table, movers))[is_move].all())

    if is_held(table.header.viewpoint):
        return
    known = (sentence for viewpoint, sentence in HELD.items() if is_held(viewpoint))
    notes.convention(next(known, f"Nodes hold the value of player {backup.holders[-1]}."))
    if not verdict.is_shift_shown:
        why = "The header says otherwise, and the choices do not show which selection expects."
        notes.unchecked("Whose value", why, "viewpoint")


def reading_of(
    table: PathTable,
    counting: Counting | None,
    backup: Backup | None,
    verdict: Verdict,
    notes: Notes,
) -> Reading:
    movers, rule = _movers(table, verdict), verdict.rule
    reading = Reading(movers, verdict.shifts[0], scoring=verdict.scoring)
    if reading.shift and not table.replay:
        notes.convention(f"Player {movers[1]} moves first.")
        why = (
            "It was inferred from the choices. If player 0 moves first after all, the search "
            "takes the worst move for each player."
        )
        notes.unchecked(TURN, why, "movers")
    if rule.rewards is not None:
        notes.report["backup"] = str(rule)
        reading.rewards = np.nan_to_num(rule.rewards_by_node(table))
        reading.discount, reading.discounted = rule.discount, rule.discounted
        if np.nanmax(np.abs(rule.rewards - reading.rewards[table.nodes])) > table.mean_slack:
            table.trace.warnings.append("A move's rewards vary, so the tree uses their mean.")
            reading.scoring = None
    if counting and backup and counting.start.any() and counting.sharing.kind == "none":
        reading.start_visits = counting.start.clip(0).round()
        means = _for_movers(table, backup, movers, backup.start / np.fmax(counting.start, 1e-9))
        reading.start_sums = np.nan_to_num(means) * reading.start_visits
        # The root's own value may be anyone's, so it takes its children's.
        is_child = table.parents == ROOT
        mean = reading.start_sums[is_child].sum() / max(reading.start_visits[is_child].sum(), 1)
        mean = mean if table.players == 1 else (table.total or 0) - mean
        reading.start_sums[ROOT] = mean * reading.start_visits[ROOT]
    return reading


def _for_movers(table: PathTable, backup: Backup, movers: Ids, means: Floats) -> Floats:
    """Each node's mean on the scale of the returns, with its move's reward; NaN if not known."""
    rule = backup.rule
    means = (means - rule.shift) / rule.scale
    total = np.nan if table.total is None else table.total
    means = np.where(backup.holders == movers, means, total - means)
    if rule.rewards is None or rule.is_on_edges:
        return means
    rewards = rule.rewards_by_node(table)[np.arange(table.count), movers]
    return np.asarray(rewards + rule.factors() * means)


def final_figures(
    table: PathTable, backup: Backup | None, verdict: Verdict
) -> tuple[Floats, Floats] | None:
    """Each node's last visits, and its mean for its mover. None if they are not known."""
    if len(verdict.shifts) > 1 or verdict.has_hidden_figures:
        return None
    movers = _movers(table, verdict)
    if backup and table.has_stats:
        visits, sums = np.zeros((2, table.count))
        visits[table.nodes], sums[table.nodes] = table.own_visits, backup.sums
        means = _for_movers(table, backup, movers, sums / np.fmax(visits, 1e-9))
        if not np.isnan(means[table.parents == ROOT]).any():
            return visits, means
    visits = table.totals_of_visits.astype(float)
    return visits, np.bincount(table.nodes, verdict.rule.gains(table, movers)) / visits
