"""What a workspace holds: a game in play, or another program's trace."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from typing_extensions import TypedDict

from games.protocol import Game, State
from mcts.diagnosis.findings import Finding, Report
from mcts.errors import LabError
from mcts.formats.changes import Change
from mcts.formats.exported_trace import exported_trace
from mcts.history.step_records import StepRecord
from mcts.search.expressions import Expression
from mcts.search.search import Search
from mcts.workspace.limits import Limits
from mcts_messages import Message


class TraceFacts(TypedDict):
    """From a trace's header; `low` to `high` is its value range, or what its values span.

    With `is_replayed`, its positions and moves are those of the game that the header names.
    """

    viewpoint: str
    value_range: str
    selection: str | None
    c: float | None
    low: float
    high: float
    is_replayed: bool


class Contents(ABC):
    """One search per position.

    It is not safe for two threads at once.
    """

    trace: TraceFacts | None = None
    findings: Sequence[Finding] = ()
    report: Report | None = None
    setup: str | None = None
    warnings: Sequence[str] = ()

    def __init__(self, first: Search, limits: Limits) -> None:
        self.game, self.searches, self.limits = first.game, [first], limits

    @property
    def current(self) -> Search:
        return self.searches[-1]

    def search_at(self, ply: int | None) -> Search:
        if ply is not None and ply >= len(self.searches):
            message = Message("workspace.ply_range", last=len(self.searches) - 1, ply=ply)
            raise LabError("out_of_range", message, "ply")
        return self.searches[-1 if ply is None else ply]

    def moves_to(self, search: Search) -> list[int]:
        """From the first position to a search's root, with chance's outcomes."""
        first, *later = self.searches[: search.ply + 1]
        return [*first.arrival.outcomes, *(step for each in later for step in each.arrival.steps)]

    def as_trace(self, search: Search, at: int) -> bytes:
        return exported_trace(search, at, None if self.setup else self.moves_to(search))

    def position_apart(self, search: Search, moves: list[int]) -> tuple[Game, State]:
        """The position that a search's moves lead to, for use without the workspace's lock."""
        return self.game, search.state

    def formula(self, search: Search) -> Expression | None:
        """What its step records are scored by."""
        return search.settings.scored_by

    def verify(self) -> None:  # noqa: B027
        """Called once all stored changes are applied."""

    @abstractmethod
    def step_record(self, search: Search, iteration: int) -> StepRecord: ...

    @abstractmethod
    def apply(self, change: Change) -> None:
        """Replay a stored change. After a `LabError` the contents are of no further use."""

    @abstractmethod
    def changes(self) -> list[Change]:
        """The fewest changes that rebuild these contents."""
