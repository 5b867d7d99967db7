"""What a diagnosis says: its findings, and a report of how it read the trace."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, cast

from typing_extensions import TypedDict

from mcts.traces.reading import Reading
from mcts.traces.trace_format import Technique

Kind = Literal[
    "sign_not_flipped",
    "sign_inverted",
    "visits_mismatch",
    "value_mismatch",
    "opponent_cooperates",
    "selection_mismatch",
    "value_out_of_range",
    "returns_not_constant",
    "result_varies",
    "moves_never_tried",
    "tree_never_deepens",
    "stale_root",
    "final_move_unsupported",
    "illegal_move",
    "play_after_end",
    "result_mismatch",
    "rollout_mismatch",
]

VISITS, VALUES, SELECTION, TURN = "Visit counts", "Value sums", "Selection", "Who moves first"
RANGE, TOTALS, ENDINGS = "Value range", "Sum of the returns", "Results of finished positions"
BREADTH, DEPTH, REUSE, FINAL_MOVE = "Untried moves", "Depth", "Reused start", "Final move"
LEGALITY, ROLLOUTS, START = "Legal moves", "Rollout results", "Where rollouts start"
# Without one of these, having no findings says little. The one that matters most comes first.
MAIN_CHECKS = VISITS, VALUES, SELECTION, TURN, ROLLOUTS, START
RULED_OUT: dict[Technique, tuple[list[str], str]] = {
    "solver": ([DEPTH, BREADTH, FINAL_MOVE], "A solver rightly leaves proven nodes as they are."),
    "untried_moves": ([BREADTH], "The program leaves moves untried on purpose."),
    "batches": ([SELECTION], "The trace does not show the figures that a batch was chosen by."),
    "other_values": ([SELECTION, FINAL_MOVE], "The program chooses by other values than means."),
    "estimates": ([ROLLOUTS], "The leaves are not valued by one random rollout each."),
}


class Finding(TypedDict):
    """`iteration` is the first that shows it, at `node`."""

    kind: Kind
    iteration: int
    node: int
    message: str


class Unchecked(TypedDict):
    """`needs` is the trace's field that would allow the check, if one would."""

    what: str
    why: str
    needs: str | None


class Report(TypedDict):
    """`formula` and `backup` are what the program was found to do, where that could be told.

    `c` is the least and the greatest constant that fit; null stands for no limit. The formula
    has `explained` so many of so many comparisons between two children. `conventions` are sound
    ways in which the program differs from its header or from plain UCT. `missing` has the main
    checks that were not made, and `to_add` is the field that would help most.
    """

    formula: str | None
    c: tuple[float, float | None] | None
    explained: tuple[int, int] | None
    backup: str | None
    conventions: list[str]
    checked: list[str]
    unchecked: list[Unchecked]
    missing: list[str]
    to_add: str | None


class Diagnosis(NamedTuple):
    """There is at most one finding of each kind, and the earliest comes first."""

    findings: list[Finding]
    report: Report
    reading: Reading


def _empty_report() -> Report:
    report = dict.fromkeys(Report.__annotations__)
    return cast(Report, report | {"conventions": [], "checked": [], "unchecked": []})


@dataclass
class Notes:
    """What the checks have found so far."""

    uses: Sequence[Technique]
    findings: list[Finding] = field(default_factory=list)
    report: Report = field(default_factory=_empty_report)

    def has(self, *kinds: Kind) -> bool:
        return any(finding["kind"] in kinds for finding in self.findings)

    def checked(self, what: str, finding: Finding | None = None) -> None:
        if what not in self.report["checked"]:
            self.report["checked"].append(what)
        if finding and not self.has(finding["kind"]):
            self.findings.append(finding)

    def unchecked(self, what: str, why: str, needs: str | None = None) -> None:
        self.report["unchecked"].append({"what": what, "why": why, "needs": needs})

    def may_check(self, what: str) -> bool:
        reasons = [why for checks, why in map(RULED_OUT.__getitem__, self.uses) if what in checks]
        if reasons:
            self.unchecked(what, reasons[0])
        return not reasons

    def sum_up(self) -> None:
        self.findings.sort(key=lambda finding: finding["iteration"])
        needs = {each["what"]: each["needs"] for each in self.report["unchecked"]}
        self.report["missing"] = [what for what in MAIN_CHECKS if what in needs]
        self.report["to_add"] = next(filter(None, map(needs.get, [*MAIN_CHECKS, *needs])), None)

    def postponed(self, what: str) -> None:
        self.unchecked(what, "It depends on what a finding says is wrong.")

    def convention(self, sentence: str) -> None:
        if sentence not in self.report["conventions"]:
            self.report["conventions"].append(sentence)
