"""What a diagnosis may find wrong with a trace."""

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
]


class Finding(TypedDict):
    """`iteration` is the first that shows it, at `node`."""

    kind: Kind
    iteration: int
    node: int
    message: str
