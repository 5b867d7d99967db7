"""What a diagnosis says: its findings, and a report of how it read the trace."""

from dataclasses import dataclass, field
from typing import Literal

from typing_extensions import TypedDict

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
LEGALITY, ROLLOUTS = "Legal moves", "Rollout results"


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

    `c` is the least and the greatest constant that fit; null stands for no limit. `conventions`
    are sound ways in which the program differs from its header or from plain UCT.
    """

    formula: str | None
    c: tuple[float, float | None] | None
    backup: str | None
    conventions: list[str]
    checked: list[str]
    unchecked: list[Unchecked]


def _empty_report() -> Report:
    lists: Report = {
        "formula": None,
        "c": None,
        "backup": None,
        "conventions": [],
        "checked": [],
        "unchecked": [],
    }
    return lists


@dataclass
class Notes:
    """What the checks have found so far."""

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

    def postponed(self, what: str) -> None:
        self.unchecked(what, "It depends on what a finding says is wrong.")

    def convention(self, sentence: str) -> None:
        if sentence not in self.report["conventions"]:
            self.report["conventions"].append(sentence)
