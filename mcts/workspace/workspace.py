"""One game in progress with its searches: the library's entry point."""

import os
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, Literal, Self, cast

from mcts.analysis.nodes import Moment
from mcts.errors import LabError, warn_of
from mcts.files import File, read_whole
from mcts.formats.changes import Begin, Change, Moved, Restarted, Traced, Undone
from mcts.formats.saved_file import read_file
from mcts.history.events import Event, find_event
from mcts.history.steps import StepRecord
from mcts.history.stored_run import damaged
from mcts.networks.network import Network, read_model
from mcts.search.evaluator import Evaluator
from mcts.search.search import Search
from mcts.validation import parse, plain
from mcts.workspace import inputs
from mcts.workspace.catalog import Catalog
from mcts.workspace.contents import Contents
from mcts.workspace.limits import Limits, at_most
from mcts.workspace.loaded_trace import LoadedTrace
from mcts.workspace.locks import FairLock
from mcts.workspace.opening import beginning
from mcts.workspace.played_game import PlayedGame, searched
from mcts.workspace.summary import Summary
from mcts.workspace.views import Views

Stop = Literal["seconds", "iterations", "nodes", "until"]
# Surrounds a run, and gives what surrounds each of its slices.
Pace = Callable[[], AbstractContextManager[Callable[[], AbstractContextManager[object]]]]


def unpaced() -> AbstractContextManager[Callable[[], AbstractContextManager[object]]]:
    return nullcontext(nullcontext)


class Progress(Summary):
    """`stopped_by` is the limit or event that ended a run early."""

    completed: int
    stopped_by: Stop | None


class Workspace(Views):
    """A game and the search of each of its positions.

    Methods match the REST routes and return the same records, as dictionaries. Input that is
    refused raises `LabError` and changes nothing. Threads may share a workspace.

    `game` is a built-in game's name, "openspiel:NAME", or a class of your own.
    `evaluator` is an ONNX file or an `Evaluator`, for searches whose `evaluator` is "network".
    """

    def __init__(
        self,
        game: str | type,
        *,
        params: Mapping[str, Any] | None = None,
        moves: Sequence[int] | None = None,
        notation: str | None = None,
        search: Mapping[str, Any] | None = None,
        seed: int | None = None,
        evaluator: Evaluator | File | None = None,
        first_number: int | None = None,
        setup: str | None = None,
    ) -> None:
        given: dict[str, Any] = {
            "params": params,
            "moves": moves,
            "notation": notation,
            "search": search,
        }
        given |= {"first_number": first_number, "setup": setup}
        self._equip(_own_catalog(evaluator))
        name = self._catalog.include(game)
        request = parse(inputs.Create, plain({"game": name, "seed": seed, **given}))
        self._open([beginning(request, self._catalog)], Limits())
        warn_of(self._contents.warnings)

    @classmethod
    def load(
        cls,
        path: File,
        *,
        game: str | type | None = None,
        evaluator: Evaluator | File | None = None,
    ) -> Self:
        """Open a trace, an SGF record or a saved workspace, whose `game` may be your class."""
        changes = read_file(read_whole(path, "the file"))
        workspace = cls.__new__(cls)
        workspace._equip(_own_catalog(evaluator))
        if game is not None:
            workspace._catalog.stand_in = workspace._catalog.include(game)
        workspace._open(changes, Limits())
        warn_of(workspace._contents.warnings)
        return workspace

    def iterate(
        self,
        iterations: int | None = None,
        *,
        seconds: float | None = None,
        until: Event | None = None,
        node: int | None = None,
    ) -> Progress:
        """Search for a number of iterations or of seconds, stopping early at an `until` event."""
        given = {"iterations": iterations, "seconds": seconds, "until": until, "node": node}
        request = parse(inputs.Iterate, plain(given))
        at_most("iterations", request.iterations, self._contents.limits.request_iterations)
        at_most("seconds", request.seconds, self._contents.limits.request_seconds)

        with self._editing() as played:
            completed, stopped_by = self._iterate(played, request)
            return {**self.summary(), "completed": completed, "stopped_by": stopped_by}

    def step(self) -> StepRecord:
        """Run one iteration and return its four phases."""
        with self._editing() as played:
            completed, stopped_by = self._iterate(played, _ONE_ITERATION)
            if not completed:
                message = f"This workspace holds as many {stopped_by} as it may; reset the search."
                raise LabError("workspace_full", message)
            return self.step_record(played.current.iterations)

    def apply_move(self, action: int) -> Summary:
        """Play any legal move, and start the next search."""
        action = parse(inputs.ApplyMove, {"action": plain(action)}).action
        with self._editing() as played:
            with self._lock:
                searches = [*played.searches, played.following(action)]
            return self._switch(Change(Moved(action=action)), searches)

    def undo(self) -> Summary:
        """Take back the last move, returning to the search as it was."""
        with self._editing() as played:
            if len(played.searches) == 1:
                raise LabError("nothing_to_undo", "No move has been played, so none can be undone.")
            return self._switch(Change(Undone()), played.searches[:-1])

    def reset(self, *, search: Mapping[str, Any] | None = None, seed: int | None = None) -> Summary:
        """Start this move's search again, with new settings or seed if given.

        Earlier moves keep their searches and the settings that made them.
        """
        request = parse(inputs.Reset, plain({"search": search, "seed": seed}))
        with self._editing() as played:
            *earlier, old = played.searches
            settings = request.search or old.settings
            self._catalog.evaluator(old.game, settings)
            new = old.restarted(settings, old.seed if request.seed is None else request.seed)
            return self._switch(Change(Restarted(search=settings, seed=new.seed)), [*earlier, new])

    def _equip(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._pace: Pace = unpaced
        self._commands = threading.RLock()  # held for a whole command
        self._lock = FairLock()  # held while the searches are read or changed

    @contextmanager
    def _editing(self) -> Iterator[PlayedGame]:
        with self._commands:
            if not isinstance(self._contents, PlayedGame):
                message = "This workspace shows a trace, which can be read but not changed."
                raise LabError("read_only", message)
            yield self._contents

    def _open(self, changes: Sequence[Change], limits: Limits) -> None:
        begin = changes[0].command
        if isinstance(begin, Begin):
            contents: Contents = PlayedGame(self._catalog.stored_game(begin), begin, limits)
        elif isinstance(begin, Traced):
            contents = LoadedTrace(changes[0], limits)
        else:
            raise damaged("it does not start with a game")
        for change in changes[1:]:
            contents.apply(change)
        contents.verify()
        self._contents, self._revision = contents, len(changes) - 1

    # A server's workspaces override the next two.

    def _store(self, change: Callable[[], Change]) -> None:
        """Called before a change takes effect; raising cancels it."""

    def _require_live(self, search: Search) -> None:
        if not search.legal:
            raise LabError("game_over", "The game is over; undo a move or start a new game.")

    def _switch(self, change: Change, searches: list[Search]) -> Summary:
        self._store(lambda: change)
        with self._lock:
            self._contents.searches = searches
            self._revision += 1
        return self.summary()

    def _iterate(self, played: PlayedGame, request: inputs.Iterate) -> tuple[int, Stop | None]:
        search = played.current
        self._require_live(search)
        if request.node is not None:
            with self._lock:
                Moment(search, search.iterations).require(request.node, "node")
        evaluator, model = self._catalog.evaluator(search.game, search.settings, search.model)
        before = search.iterations
        reached, stopped_by = self._compute(played, request, evaluator)

        def change() -> Change:
            with self._lock:
                return searched(search, before, reached, model)

        if reached > before:
            self._store(change)
            with self._lock:
                search.iterations, search.model = reached, model
                self._revision += 1
        return reached - before, stopped_by

    def _compute(
        self, played: PlayedGame, request: inputs.Iterate, evaluator: Evaluator | None
    ) -> tuple[int, Stop | None]:
        """Extend the journal in slices, between which others may read the search as it was."""
        search, limits = played.current, played.limits
        checked = search.iterations
        allowed = max(0, min(played.iterations_left(), limits.request_iterations))
        goal = search.iterations + min(allowed, request.iterations or allowed)
        stopped_by: Stop | None = (
            None if (request.iterations or allowed + 1) <= allowed else "iterations"
        )
        max_nodes, deadline = played.nodes_allowed(), None
        with self._pace() as turn:
            while True:
                with turn(), self._lock:
                    room = search.computed >= goal or search.advance(goal, evaluator, max_nodes)
                    reached = min(search.computed, goal)
                    # The clock starts after the first slice, which may have had to compile.
                    now = time.monotonic()
                    deadline = deadline or now + (request.seconds or limits.request_seconds)
                    ending = reached == goal or not room or now >= deadline
                    # Looking for an event reads the whole journal, so look ever less often.
                    if request.until and (ending or reached > checked + checked // 4):
                        found = find_event(
                            search, request.until, request.node or 0, checked, reached
                        )
                        if found:
                            return found, "until"
                        checked = reached
                if reached == goal:
                    return reached, stopped_by
                if ending:
                    return reached, "nodes" if not room else None if request.seconds else "seconds"


_ONE_ITERATION = inputs.Iterate.model_validate({"iterations": 1})


def _own_catalog(evaluator: Evaluator | File | None) -> Catalog:
    is_file = isinstance(evaluator, str | os.PathLike)
    return Catalog(
        evaluator=Network(read_model(cast(File, evaluator)))
        if is_file
        else cast(Evaluator, evaluator)
    )
