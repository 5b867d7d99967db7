"""Checking a trace against its own header."""

from mcts.traces.backup_checks import check_backups, check_returns
from mcts.traces.entries import Entries, Finding
from mcts.traces.replay import TraceSearch
from mcts.traces.selection_checks import check_selection


def diagnose(search: TraceSearch) -> list[Finding]:
    """At most one finding of each kind, earliest first."""
    if not search.iterations:
        return []
    entries = Entries(search)
    backups = check_backups(entries)
    found = [*check_returns(entries), *backups, *check_selection(entries, backups)]
    found.sort(key=lambda finding: finding["iteration"])
    kinds = [finding["kind"] for finding in found]
    return [finding for index, finding in enumerate(found) if finding["kind"] not in kinds[:index]]
