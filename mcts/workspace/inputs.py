"""What each command and view takes. The library and the REST routes share these models."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from games.protocol import Strict
from mcts.analysis.tree_view import NodeQuery
from mcts.history.events import Event
from mcts.search.loop_settings import LARGEST_C
from mcts.search.settings import Settings
from mcts.validation import Count, Positive, Seed
from mcts_messages import Keyed, Message

Phase = Literal["select", "expand", "simulate", "backup"]
Outcome = int | str | list[int | str | None] | None


class Notation(Strict):
    game: str
    params: dict[str, Any] | None = None
    notation: str | None = Field(
        None, max_length=10**6, description="Moves as text, a board as rows, SGF, or FEN or PGN."
    )
    first_number: int | None = Field(
        None, ge=0, le=1, description="What the numbers in notation count from."
    )
    setup: str | None = Field(None, description="A board as rows, or a FEN, that moves follow on.")


class Create(Notation):
    moves: list[int] | None = Field(None, description="Actions that lead to the start position.")
    outcomes: list[int] | None = Field(
        None, description="What chance does at the start and during moves, in order; else drawn."
    )
    search: Settings | None = None
    seed: Seed | None = Field(None, description="Random if left out.")
    warnings: list[Annotated[str, Field(max_length=1000)]] | None = Field(
        None, max_length=30, description="To show with the workspace. A continuation has them."
    )
    messages: dict[str, Keyed] | None = Field(
        None, max_length=30, description="The keys of those warnings, as a reply gives them."
    )

    @model_validator(mode="after")
    def _one_start(self) -> Self:
        if self.moves is not None and self.notation is not None:
            raise ValueError(Message("workspace.moves_and_notation"))
        return self


class FileQuery(Strict):
    number: Positive | None = Field(None, description="Which of a record's games, from 1.")


class AtPly(Strict):
    ply: Count | None = Field(None, description="Moves played before the search. Default: all.")


class Limited(AtPly):
    calls: Count | None = Field(None, description="The most calls of a costly class to make.")


class Iterate(Limited):
    iterations: Positive | None = None
    seconds: float | None = Field(None, gt=0)
    until: Event | None = Field(None, description="Stop at the first iteration that shows this.")
    node: Count | None = Field(None, description="The node for until node_visited.")

    @model_validator(mode="after")
    def _one_budget(self) -> Self:
        if self.calls is None and (self.iterations is None) == (self.seconds is None):
            raise ValueError(Message("workspace.iterations_or_seconds"))
        _check_node(self.until, self.node)
        return self


class Step(AtPly):
    tree: NodeQuery | None = Field(None, description="Also reply with the tree after the step.")
    result: float | None = Field(
        None, description="In a given tree: the rollout's result, for the root's player to move."
    )
    outcome: Outcome = Field(
        None,
        description="In a given tree: the name or action of the outcome that is drawn. A list has "
        "one for each chance node on the way, or null to leave that to chance.",
    )


class ApplyMove(Strict):
    action: int
    outcome: int | None = Field(None, description="What chance then does. Default: drawn.")


class Reset(Limited):
    search: Settings | None = Field(None, description="Replaces all settings; kept if left out.")
    seed: Seed | None = None
    unsearched: bool = Field(
        False, description="Give the settings and the seed to every position without visits too."
    )
    iterations: Positive | None = Field(
        None, description="Run the new search this far first. If that fails, the old one stays."
    )


class Revert(Strict):
    revision: Count = Field(description="An earlier one of this workspace.")


class AtMoment(AtPly):
    at: Count | None = Field(None, description="After this iteration. Default: the latest.")


class TreeQuery(NodeQuery, AtMoment):
    c: float | None = Field(
        None, ge=0, le=LARGEST_C, description="Search again with this c, and store nothing."
    )


class BestMoveQuery(AtMoment):
    temperature: float | None = Field(None, ge=0, le=1000, description="Default: the search's.")


class HistoryQuery(AtPly):
    points: int = Field(100, ge=2, le=1000, description="The most iterations to sample.")
    spacing: Literal["linear", "log"] = "linear"


class DifferenceQuery(AtPly):
    other: str = Field(description="The view id of a workspace at the same position.")


class FindQuery(AtPly):
    event: Event
    after: Count = 0
    node: Count | None = Field(None, description="The node for event node_visited.")

    @model_validator(mode="after")
    def _node_fits(self) -> Self:
        _check_node(self.event, self.node)
        return self


def _check_node(event: Event | None, node: int | None) -> None:
    if (event == "node_visited") != (node is not None):
        raise ValueError(Message("workspace.node_with_event"))
