"""What the check of selection hands on to later checks, and to the page."""

from dataclasses import dataclass

from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.values.backup_rules import BackupRule
from mcts.search.expressions import NAMED, read_expression
from mcts.traces.workings import Flags, Scoring


@dataclass
class Verdict:
    """What the choices showed of the program, or what is assumed where they showed nothing.

    shifts              the numberings of the players that are still possible, the likeliest first
    rule                the backup rule behind the values that selection reads
    is_shift_shown      the choices showed which numbering is right
    scoring             the formula for a step's table of scores, if the page can work those out
    may_be_proven       by node, if the program seems to treat known results in a way of their own
    has_hidden_figures  the program may choose by figures that we can neither read nor add up
    """

    shifts: list[int]
    rule: BackupRule
    is_shift_shown: bool = False
    scoring: Scoring | None = None
    may_be_proven: Flags | None = None
    has_hidden_figures: bool = False


def stated_scoring(table: PathTable) -> Scoring | None:
    """The header's own formula, if the trace has all that is needed to work it out."""
    header = table.header
    text = header.formula or NAMED.get(header.selection or "")
    if not text or table.has_availability:
        return None
    formula = read_expression(text)
    if formula.uses("P") and not table.has_priors:
        return None
    if formula.uses("c") and header.c is None:
        return None
    return Scoring(formula, header.c or 0)
