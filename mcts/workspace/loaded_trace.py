"""A trace in place of a game in play: one search, for reading only."""

import io
import zlib
from collections.abc import Sequence

from mcts.diagnosis.diagnosis import diagnose
from mcts.errors import LabError
from mcts.files import inflate, unzip_within
from mcts.formats.changes import Change, Traced, still_in_force, trace_change
from mcts.history.step_records import StepRecord
from mcts.history.stored_run import damaged
from mcts.rationing.memory import Holding, borrowed
from mcts.search.expressions import Expression
from mcts.search.search import Search
from mcts.traces.rules import FindGame, replay_of
from mcts.traces.trace_file import read_trace
from mcts.traces.trace_search import TraceSearch
from mcts.traces.trace_steps import trace_step
from mcts.workspace.contents import Contents
from mcts.workspace.limits import Limits
from mcts_messages import Message


class LoadedTrace(Contents):
    """`parts` are the pieces of its file, of which there are several if it was read as it grew."""

    def __init__(self, parts: Sequence[Change], limits: Limits, find_game: FindGame) -> None:
        if not all(isinstance(command, Traced) for command, _ in parts):
            raise damaged(Message("files.changed_trace"))
        self.parts = [parts[place] for place in still_in_force([each.command for each in parts])]
        with borrowed():
            most = limits.workspace_nodes, limits.workspace_iterations, limits.trace_bytes
            trace = read_trace(_joined(self.parts, limits.trace_bytes), *most)
            replay = replay_of(trace, find_game)
            self.findings, self.report, reading = diagnose(trace, replay)
            search = self._search = TraceSearch(trace, reading, replay)
        self._holding = Holding(search.game)
        arrays = search.tree.nbytes
        self._holding.resize(sum(len(data) for _, data in self.parts) + trace.kept_bytes + arrays)
        super().__init__(search, limits)
        self.warnings = trace.warnings
        self.trace = {
            "viewpoint": trace.header.viewpoint,
            "value_range": trace.header.value_range,
            "selection": trace.header.selection,
            "c": trace.header.c,
            "low": search.bounds[0],
            "high": search.bounds[1],
            "is_replayed": search.is_replayed,
        }

    def formula(self, search: Search) -> Expression | None:
        scoring = self._search.workings.scoring
        return scoring.formula if scoring else None

    def step_record(self, search: Search, iteration: int) -> StepRecord:
        return trace_step(self._search, iteration)

    def as_trace(self, search: Search, at: int) -> bytes:
        """The file as it came."""
        if at != search.iterations:
            raise LabError("invalid_value", Message("traces.only_whole"), "at")
        limit = self.limits.trace_bytes
        return unzip_within(_joined(self.parts, limit), limit)[0]

    def apply(self, change: Change) -> None:
        raise damaged(Message("files.changed_trace"))

    def changes(self) -> list[Change]:
        if len(self.parts) == 1:
            return self.parts[:]
        return [trace_change(_joined(self.parts, self.limits.trace_bytes))]


def _joined(parts: Sequence[Change], most: int) -> bytes:
    content = io.BytesIO()
    for _, data in parts:
        try:
            end = inflate(data, 0, zlib.MAX_WBITS, content, most)
        except zlib.error:
            raise damaged(Message("files.trace_not_unpacked")) from None
        if end is None:
            raise LabError("too_large", Message("files.trace_cut_short", most=most))
    return content.getvalue()
