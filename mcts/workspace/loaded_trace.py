"""A trace in place of a game in play: one search, for reading only."""

import io
import zlib

from mcts.errors import LabError
from mcts.files import inflate
from mcts.formats.changes import Change
from mcts.history.step_records import StepRecord
from mcts.history.stored_run import damaged
from mcts.rationing.memory import Holding, borrowed
from mcts.search.search import Search
from mcts.traces.diagnosis import diagnose
from mcts.traces.replay import TraceSearch, trace_step
from mcts.traces.trace_file import read_trace
from mcts.traces.trace_format import Trace
from mcts.workspace.contents import Contents
from mcts.workspace.limits import Limits


class LoadedTrace(Contents):
    def __init__(self, change: Change, limits: Limits) -> None:
        with borrowed():
            search = TraceSearch(_read(change, limits))
            self.findings = diagnose(search)
        self._holding = Holding(search.game)
        arrays = sum(array.nbytes for array in search.tree)
        self._holding.resize(len(change.data) + search.trace.kept_bytes + arrays)
        super().__init__(search, limits)
        self._change, self._search = change, search
        header = search.trace.header
        self.warnings = search.trace.warnings
        self.trace = {
            "viewpoint": header.viewpoint,
            "value_range": header.value_range,
            "selection": header.selection,
            "c": header.c,
            "low": search.bounds[0],
            "high": search.bounds[1],
        }

    def step_record(self, search: Search, iteration: int) -> StepRecord:
        return trace_step(self._search, iteration)

    def apply(self, change: Change) -> None:
        raise damaged("a trace cannot be followed by changes")

    def changes(self) -> list[Change]:
        return [self._change]


def _read(change: Change, limits: Limits) -> Trace:
    content, most = io.BytesIO(), limits.trace_bytes
    try:
        end = inflate(change.data, 0, zlib.MAX_WBITS, content, most)
    except zlib.error:
        raise damaged("its trace cannot be unpacked") from None
    if end is None:
        raise LabError("too_large", f"The trace is cut short, or over {most:,} bytes.")
    return read_trace(content.getvalue(), limits.workspace_nodes, limits.workspace_iterations, most)
