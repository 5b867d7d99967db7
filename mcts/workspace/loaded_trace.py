"""A trace in place of a game in play: one search, for reading only."""

import zlib

from mcts.errors import LabError
from mcts.formats.changes import Change
from mcts.history.steps import StepRecord
from mcts.history.stored_run import damaged
from mcts.search.search import Search
from mcts.traces.diagnosis import diagnose
from mcts.traces.replay import TraceSearch, trace_step
from mcts.traces.trace_file import read_trace
from mcts.workspace.contents import Contents
from mcts.workspace.limits import Limits

LABEL_BYTES = 100  # about what a node's label and columns take


class LoadedTrace(Contents):
    def __init__(self, change: Change, limits: Limits) -> None:
        unpacker = zlib.decompressobj()
        try:
            raw = unpacker.decompress(change.data, limits.trace_bytes)
        except zlib.error:
            raise damaged("its trace cannot be unpacked") from None
        if not unpacker.eof:
            raise LabError(
                "too_large", f"The trace is cut short, or over {limits.trace_bytes:,} bytes."
            )
        search = TraceSearch(
            read_trace(raw, limits.workspace_nodes, limits.workspace_iterations, limits.trace_bytes)
        )
        del raw
        super().__init__(search, limits)
        self._change, self._search = change, search
        header = search.trace.header
        self.warnings = search.trace.warnings
        self.findings = diagnose(search)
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

    def bytes_in_memory(self) -> int:
        search = self._search
        own = len(self._change.data) + search.path_nodes.nbytes + search.stats.nbytes
        return super().bytes_in_memory() + own + LABEL_BYTES * search.node_count
