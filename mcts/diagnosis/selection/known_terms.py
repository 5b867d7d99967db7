"""The values and bonuses that programs are known to use, on purpose or by mistake.

They are written as a user's own formula is: W and n are the child's value sum and visits, Q is
its mean, P its prior, and N the parent's visits. Within a list, the commoner come first.
"""

from typing import Literal

from mcts.search.expressions import PUCT, UCT
from mcts.traces.workings import ParentCount
from mcts_messages import Message

MEAN = "Q"
SMOOTHED_MEAN = "W / (1 + n)"

# A program may divide the mean by the range of some values that it has seen, as MuZero does.
Scale = Literal["means", "means_and_root", "returns", "siblings"]
SCALES: dict[Scale, str] = {
    "means": Message("diagnosis.term.scaled_by_means"),
    "means_and_root": Message("diagnosis.term.scaled_by_means"),
    "returns": Message("diagnosis.term.scaled_by_returns"),
    "siblings": Message("diagnosis.term.scaled_by_siblings"),
}

# Each of these is an earlier bonus times a constant, so it says something new only when c is
# the header's.
MULTIPLES = (
    "c * sqrt(2 * ln(N) / n)",
    "2 * c * sqrt(2 * ln(N) / n)",
    "2 * c * sqrt(ln(N) / n)",
    "c * sqrt(2 * ln(N) / (1 + n))",
)
PUCT_WITHOUT_PRIORS = "c * sqrt(N) / (1 + n)"
BONUSES_WITHOUT_PRIORS = (
    UCT,
    "c * sqrt(ln(N) / (1 + n))",
    *MULTIPLES,
    PUCT_WITHOUT_PRIORS,
    "c * sqrt(ln(2 * N) / n)",
)
# AlphaZero's c grows with N, and its base is the first here. A program with a base that is not
# listed is explained by a c that varies.
GROWTH_BASES = 19652, 1000, 500, 200, 100, 50, 30, 20, 10
BONUSES_WITH_PRIORS = (
    PUCT,
    *(f"(c + ln((N + {base} + 1) / {base})) * P * sqrt(N) / (1 + n)" for base in GROWTH_BASES),
    "c * P * sqrt(ln(N) / n)",
)

# Each bonus is tried with each of these in the place of N: whose visits count, and with what added.
PARENT_COUNTS: tuple[tuple[ParentCount, str], ...] = (
    ("parent", "N"),
    ("parent", "N - 1"),
    ("parent", "N + 1"),
    ("children", "N"),
    ("children", "N + 1"),
    ("root", "N"),
    ("root", "N + 1"),
)
UNUSUAL_PARENT_COUNTS: dict[ParentCount, str] = {
    "children": Message("diagnosis.term.n_of_children"),
    "root": Message("diagnosis.term.n_of_root"),
}

# The mistakes, each with what a finding says of it.
DIVISION = Message("diagnosis.term.division")
NO_ROOT = Message("diagnosis.term.no_root")
NO_LOG = Message("diagnosis.term.no_log")
OWN_VISITS = Message("diagnosis.term.own_visits")
NO_PRIORS = Message("diagnosis.term.no_priors")
SUBTRACTED = Message("diagnosis.term.subtracted")

WRONG_VALUES = {
    "W": Message("diagnosis.term.sum"),
    "W / N": Message("diagnosis.term.over_parent"),
    "floor(W / n)": DIVISION,
    "trunc(W / n)": DIVISION,
    "0": Message("diagnosis.term.no_value"),
}
WRONG_BONUSES_WITHOUT_PRIORS = {
    "0": Message("diagnosis.term.no_bonus"),
    "c * sqrt(N / n)": NO_LOG,
    "c * sqrt(2 * N / n)": NO_LOG,
    "c * sqrt(N / (1 + n))": NO_LOG,
    "c * ln(N) / n": NO_ROOT,
    "c * 2 * ln(N) / n": NO_ROOT,
    "c * ln(N) / (1 + n)": NO_ROOT,
    "c * sqrt(ln(n) / n)": OWN_VISITS,
    "c * sqrt(ln(n + 1) / n)": OWN_VISITS,
    "c * sqrt(ln(n + 1) / (1 + n))": OWN_VISITS,
    "c * sqrt(floor(ln(N) / n))": DIVISION,
    "c * sqrt(floor(2 * ln(N) / n))": DIVISION,
    "c * sqrt(ln(N / n))": Message("diagnosis.term.long_log"),
    "c * sqrt(ln(N)) / n": Message("diagnosis.term.short_root"),
    "c * sqrt(ln(n) / N)": Message("diagnosis.term.swapped"),
    "-c * sqrt(ln(N) / n)": SUBTRACTED,
}
WRONG_BONUSES_WITH_PRIORS = {
    "c * P * N / (1 + n)": NO_ROOT,
    "c * P * sqrt(n) / (1 + n)": OWN_VISITS,
    "c * P * sqrt(N / (1 + n))": Message("diagnosis.term.long_root"),
    "c * P * sqrt(N)": Message("diagnosis.term.never_shrinks"),
    "-c * P * sqrt(N) / (1 + n)": SUBTRACTED,
}
