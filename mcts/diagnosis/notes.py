"""The names of the checks, and the notes in which each check writes down what came of it."""

from collections.abc import Sequence
from typing import NamedTuple

from mcts.diagnosis.findings import Finding, Kind, Report
from mcts.traces.trace_format import Technique
from mcts_messages import Message

VISITS = Message("diagnosis.check.visits")
VALUES = Message("diagnosis.check.values")
SELECTION = Message("diagnosis.check.selection")
TURN = Message("diagnosis.check.turn")
RANGE = Message("diagnosis.check.range")
TOTALS = Message("diagnosis.check.totals")
ENDINGS = Message("diagnosis.check.endings")
BREADTH = Message("diagnosis.check.breadth")
DEPTH = Message("diagnosis.check.depth")
REUSE = Message("diagnosis.check.reuse")
FINAL_MOVE = Message("diagnosis.check.final_move")
LEGALITY = Message("diagnosis.check.legality")
ROLLOUTS = Message("diagnosis.check.rollouts")
START = Message("diagnosis.check.start")
# These are parts of other checks. A report names them only when they were left out.
VIEWPOINT = Message("diagnosis.check.viewpoint")
REWARDS = Message("diagnosis.check.rewards")
EXPLORATION = Message("diagnosis.check.exploration")
SOME_CHOICES = Message("diagnosis.check.some_choices")

# Without one of these, having no findings says little. The one that matters most comes first.
MAIN_CHECKS = VISITS, VALUES, SELECTION, TURN, ROLLOUTS, START

# A technique that the header declares makes some checks meaningless, for this reason.
RULED_OUT: dict[Technique, tuple[list[str], str]] = {
    "solver": ([DEPTH, BREADTH, FINAL_MOVE], Message("diagnosis.uses.solver")),
    "untried_moves": ([BREADTH], Message("diagnosis.uses.untried_moves")),
    "batches": ([SELECTION], Message("diagnosis.uses.batches")),
    "other_values": ([SELECTION, FINAL_MOVE], Message("diagnosis.uses.other_values")),
    "estimates": ([ROLLOUTS], Message("diagnosis.uses.estimates")),
    "hidden_information": (
        [ENDINGS, BREADTH, ROLLOUTS, LEGALITY],
        Message("diagnosis.uses.hidden"),
    ),
}
COME_AND_GO = Message("diagnosis.selection.come_and_go")


class Gap(NamedTuple):
    """Why a check cannot be made, and the trace's field that would allow it, if one would."""

    why: str
    needs: str | None = None


class Notes:
    """What the checks have found so far. `uses` has the techniques that the header declares."""

    def __init__(self, uses: Sequence[Technique]) -> None:
        self._uses = uses
        self.findings: list[Finding] = []
        self.report = Report(
            formula=None,
            c=None,
            explained=None,
            backup=None,
            conventions=[],
            checked=[],
            unchecked=[],
            missing=[],
            to_add=None,
        )

    def has(self, *kinds: Kind) -> bool:
        """Whether there is a finding of one of these kinds."""
        return any(finding["kind"] in kinds for finding in self.findings)

    def checked(self, what: str, finding: Finding | None = None) -> None:
        """The check was made. Its finding is kept if it is the first of its kind."""
        if what not in self.report["checked"]:
            self.report["checked"].append(what)
        if finding and not self.has(finding["kind"]):
            self.findings.append(finding)

    def unchecked(self, what: str, why: str, needs: str | None = None) -> None:
        self.report["unchecked"].append({"what": what, "why": why, "needs": needs})

    def postponed(self, what: str) -> None:
        """The check would only report an earlier finding's mistake again."""
        self.unchecked(what, Message("diagnosis.postponed"))

    def convention(self, sentence: str) -> None:
        if sentence not in self.report["conventions"]:
            self.report["conventions"].append(sentence)

    def may_check(self, what: str) -> bool:
        """False if a declared technique rules the check out. It is then noted as unchecked."""
        for technique in self._uses:
            checks, why = RULED_OUT[technique]
            if what in checks:
                self.unchecked(what, why)
                return False
        return True

    def sum_up(self) -> None:
        """After the last check: sort the findings, and say what is missing and what would help."""
        self.findings.sort(key=lambda finding: finding["iteration"])
        needs = {each["what"]: each["needs"] for each in self.report["unchecked"]}
        missing = self.report["missing"] = [what for what in MAIN_CHECKS if what in needs]
        helpful_fields = (needs[what] for what in (*missing, *needs) if needs[what])
        self.report["to_add"] = next(helpful_fields, None)
