"""What a diagnosis says: its findings, and a report of how it read the trace."""

from typing import Literal, NamedTuple

from typing_extensions import TypedDict

from mcts.traces.workings import Workings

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


class Finding(TypedDict):
    """A mistake in the program. `iteration` is the first that shows it, at `node`."""

    kind: Kind
    iteration: int
    node: int
    message: str


class Unchecked(TypedDict):
    """A check that was not made. `needs` is the trace's field that would allow it, if one would."""

    what: str
    why: str
    needs: str | None


class Report(TypedDict):
    """`formula` and `backup` are what the program was found to do, where that could be told.

    `c` is the least and the greatest constant that fit; null stands for no limit. `explained` is
    how many comparisons between two children the formula explains, and how many there are.
    `conventions` are sound ways in which the program differs from its header or from plain UCT.
    `missing` has the main checks that were not made, and `to_add` is the field that would help
    most.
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
    workings: Workings


def four_digits(value: float) -> str:
    """A value as a message gives it."""
    return f"{value + 0.0:.4g}"  # adding 0 turns -0 into 0
