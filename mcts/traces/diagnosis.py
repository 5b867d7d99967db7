"""Checking a trace against its own header."""

from mcts.rationing.allowance import current
from mcts.traces.backup_checks import check_backups, check_returns
from mcts.traces.findings import Finding
from mcts.traces.path_table import PathTable
from mcts.traces.replay import TraceSearch
from mcts.traces.selection_checks import check_selection


def diagnose(search: TraceSearch) -> list[Finding]:
    """At most one finding of each kind, earliest first."""
    if not search.iterations:
        return []
    table = PathTable(search)
    current().check()
    backups = check_backups(table)
    current().check()
    found = [*check_returns(table), *backups, *check_selection(table, backups)]
    found.sort(key=lambda finding: finding["iteration"])
    kinds = [finding["kind"] for finding in found]
    return [finding for index, finding in enumerate(found) if finding["kind"] not in kinds[:index]]
