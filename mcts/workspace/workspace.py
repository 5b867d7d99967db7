"""One game in progress with its searches: the library's entry point."""

import os
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NotRequired, Self, cast

from mcts.analysis.nodes import Moment
from mcts.custom.costly.game import CostlyGame
from mcts.custom.costly.ledger import Answered
from mcts.errors import LabError, warn_of
from mcts.files import File, read_whole
from mcts.formats.any_file import read_file
from mcts.formats.changes import Begin, Change, Restarted, Traced, Undone
from mcts.history.events import Event
from mcts.history.step_records import StepRecord
from mcts.history.stored_run import damaged
from mcts.rationing.allowance import current
from mcts.rationing.interrupts import interruptible
from mcts.search.evaluator import Evaluator
from mcts.search.fitting import fitted
from mcts.search.search import Search
from mcts.validation import parse, plain, refused
from mcts.workspace import inputs
from mcts.workspace.calling import Calling, Keeper, Pending, WhenFree
from mcts.workspace.catalog import Catalog
from mcts.workspace.contents import Contents
from mcts.workspace.damage import damage_in
from mcts.workspace.limits import Limits, at_most
from mcts.workspace.loaded_trace import LoadedTrace
from mcts.workspace.locks import FairLock, wait_for
from mcts.workspace.models import ModelFile
from mcts.workspace.opening import beginning, library_game_of, with_suited_search
from mcts.workspace.played_game import PlayedGame, moved, run_between, searched
from mcts.workspace.running import Pace, Run, Stop, run_apart, unpaced
from mcts.workspace.step_tree import StepReply, tree_with_step
from mcts.workspace.summary import Summary, costly_facts, position_record, summarize
from mcts.workspace.telling import require_drawn, telling, told_in
from mcts.workspace.trials import Trials
from mcts.workspace.unused import unused_in
from mcts.workspace.views import Views
from mcts_messages import Message

# Only a workspace that stores its changes takes the time to write them.
LazyChange = Callable[[], Change]


class Progress(Summary):
    """`stopped_by` is the limit or event that ended a run early.

    With `is_waiting`, a call of a costly class goes on, and its answer will be stored.
    """

    completed: int
    is_waiting: NotRequired[bool]
    stopped_by: Stop | None


class Workspace(Views):
    """A game and the search of each of its positions.

    Methods match the REST routes and return the same records, as dictionaries. Input that is
    refused raises `LabError` and changes nothing. Threads may share a workspace.

    `game` is a built-in game's name, "openspiel:NAME", or a class of your own. Where a class was
    written for another MCTS program, one of its objects may be given as the first position.
    `evaluator` is for searches whose `evaluator` is "network": an `Evaluator`, or the file of an
    ONNX model, a KataGo network or an evaluator in Python.
    """

    def __init__(
        self,
        game: object,
        *,
        params: Mapping[str, Any] | None = None,
        moves: Sequence[int] | None = None,
        notation: str | None = None,
        search: Mapping[str, Any] | None = None,
        seed: int | None = None,
        evaluator: Evaluator | File | None = None,
        first_number: int | None = None,
        setup: str | None = None,
        outcomes: Sequence[int] | None = None,
        warnings: Sequence[str] | None = None,
    ) -> None:
        given: dict[str, Any] = {
            "params": params,
            "moves": moves,
            "notation": notation,
            "search": search,
            "warnings": warnings,
        }
        given |= {"first_number": first_number, "setup": setup, "outcomes": outcomes}
        self._equip(_own_catalog(evaluator))
        name = self._catalog.include(game)
        request = parse(inputs.Create, plain({"game": name, "seed": seed, **given}))
        with interruptible():
            self._open([beginning(request, self._catalog)], Limits())
        warn_of([*self._contents.warnings, *unused_in(self._contents.current)])

    @classmethod
    def load(
        cls,
        path: File,
        *,
        game: object = None,
        evaluator: Evaluator | File | None = None,
        number: int | None = None,
    ) -> Self:
        """Open any file that the page opens. A saved workspace's `game` may be your class.

        `number` picks one of a record's games, counting from 1.
        """
        number = parse(inputs.FileQuery, plain({"number": number})).number
        workspace = cls.__new__(cls)
        workspace._equip(_own_catalog(evaluator))
        catalog = workspace._catalog
        if game is not None:
            catalog.stand_in = catalog.include(game)
        changes = read_file(read_whole(path, "the file"), catalog.chess, number).changes
        if game is None and (needed := library_game_of(changes)) and needed not in catalog.games:
            catalog.include(needed)
        with interruptible():
            workspace._open(with_suited_search(changes, catalog), Limits())
        warn_of([*workspace._contents.warnings, *damage_in(workspace._contents.searches)])
        return workspace

    def iterate(
        self,
        iterations: int | None = None,
        *,
        seconds: float | None = None,
        until: Event | None = None,
        node: int | None = None,
        ply: int | None = None,
        calls: int | None = None,
    ) -> Progress:
        """Search for a number of iterations or of seconds, stopping early at an `until` event.

        With `ply`, as in `step` and `reset`, an earlier position of the game is searched.
        A costly class gets at most so many `calls`.
        """
        given = {"iterations": iterations, "seconds": seconds, "until": until, "node": node}
        request = parse(inputs.Iterate, plain({**given, "ply": ply, "calls": calls}))
        at_most("iterations", request.iterations, self._contents.limits.request_iterations)
        at_most("seconds", request.seconds, self._contents.limits.request_seconds)

        with self._editing() as played:
            search = played.search_at(request.ply)
            before = search.iterations
            run, model = self._run(played, request)
            with self._lock:
                summary = summarize(played, played.searches, search, self._revision)
            reached, stopped_by = run.finish(self._pace)
            if reached > before:
                self._count(played, search, reached, model)
                summary.update({"revision": self._revision, "iterations": reached, "model": model})
                for move in summary["line"][search.ply :][:1]:
                    move["is_searched"] = True
            ending = {"completed": reached - before, "stopped_by": stopped_by}
            progress = cast(Progress, summary | ending)
            if played.game.is_costly:
                progress["is_waiting"] = self._pending.is_waiting
                progress["revision"], progress["costly"] = self._revision, costly_facts(played.game)
                progress["position"] = position_record(played.game, search.state)
            return progress

    def step(
        self, *, result: float | None = None, outcome: inputs.Outcome = None, ply: int | None = None
    ) -> StepRecord:
        """Run one iteration and return its four phases.

        A given tree may be told its `result`, and the `outcome` that chance draws.
        """
        given = {"result": result, "outcome": outcome, "ply": ply}
        return self._step(parse(inputs.Step, plain(given)))

    def apply_move(self, action: int, *, outcome: int | None = None) -> Summary:
        """Play any legal move, and start the next search. Chance draws an `outcome` left out."""
        move = parse(inputs.ApplyMove, plain({"action": action, "outcome": outcome}))
        with self._editing() as played:
            with self._lock:
                outcomes = [] if move.outcome is None else [move.outcome]
                following = played.following(move.action, outcomes)
            return self._switch([partial(moved, following)], [*played.searches, following])

    def undo(self) -> Summary:
        """Take back the last move, returning to the search as it was."""
        with self._editing() as played:
            if len(played.searches) == 1:
                raise LabError("nothing_to_undo", Message("workspace.nothing_to_undo"))
            return self._switch([partial(Change, Undone())], played.searches[:-1])

    def reset(
        self,
        *,
        search: Mapping[str, Any] | None = None,
        seed: int | None = None,
        ply: int | None = None,
        unsearched: bool = False,
        iterations: int | None = None,
        calls: int | None = None,
    ) -> Summary:
        """Start this move's search again, with new settings or seed if given.

        Other moves keep their searches and the settings that made them. With `unsearched`, the
        positions that have no visits yet take the new settings and seed too. With `iterations`,
        the new search is run that far first, and the old one stays unless it gets there.
        Only a limit of `calls`, for a costly class, may end that run sooner.
        """
        given = {"search": search, "seed": seed, "ply": ply, "unsearched": unsearched}
        request = parse(inputs.Reset, plain({**given, "iterations": iterations, "calls": calls}))
        at_most("iterations", request.iterations, self._contents.limits.request_iterations)
        with self._editing() as played:
            old = played.search_at(request.ply)
            settings = fitted(request.search, old.game) if request.search else old.settings
            doubts = self._catalog.doubts(old.game, settings)
            command = Restarted(
                search=settings,
                seed=old.seed if request.seed is None else request.seed,
                told=told_in(old),
                ply=played.earlier_ply(old),
                unsearched=request.unsearched and len(played.searches) > 1,
                warnings=[each for each in doubts if each not in played.warnings],
            )
            searches = played.restarted(command)
            with self._lock:
                searches[old.ply] = new = self._trials.in_place_of(old, searches[old.ply])
            changes: list[LazyChange] = [partial(Change, command)]
            calling = self._calling(played, request.calls)
            if request.iterations:
                changes += self._run_in_place_of(played, old, new, request.iterations, calling)
            summary = self._switch(changes, searches, old.ply)
        self._warn([each for each in command.warnings if each not in old.warnings])
        return summary

    _warn = staticmethod(warn_of)  # a server's workspaces have only their summaries to warn in

    def _equip(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._pace: Pace = unpaced
        self._trials, self._pending = Trials(), Pending()
        self._commands = threading.RLock()  # held for a whole command
        self._lock = FairLock()  # held while the searches are read or changed

    @contextmanager
    def _editing(self) -> Iterator[PlayedGame]:
        with interruptible():
            wait_for(self._commands)
            try:
                if not isinstance(self._contents, PlayedGame):
                    message = Message("workspace.read_only")
                    raise LabError("read_only", message)
                if isinstance(game := self._contents.game, CostlyGame) and not game.asker:
                    raise LabError("read_only", Message("costly.class_missing", game=game.name))
                yield self._contents
            finally:
                self._commands.release()

    def _open(self, changes: Sequence[Change], limits: Limits) -> None:
        self._contents, self._revision = self._contents_of(iter(changes), limits), len(changes) - 1

    def _contents_of(self, changes: Iterator[Change], limits: Limits) -> Contents:
        first = next(changes)
        begin = first.command
        if isinstance(begin, Traced):
            return LoadedTrace([first, *changes], limits, self._catalog.named_game)
        if not isinstance(begin, Begin):
            raise damaged(Message("files.no_beginning"))
        contents = PlayedGame(
            self._catalog.stored_game(begin), begin, limits, self._catalog.evaluator
        )
        for change in changes:
            contents.apply(change)
        contents.verify()
        return contents

    # A server's workspaces override the next three.

    _when_free: WhenFree | None = None

    def _store(self, changes: Sequence[LazyChange]) -> None:
        """Called before a command's changes take effect; raising cancels them all."""

    def _require_live(self, search: Search) -> None:
        if search.is_over:
            raise LabError("game_over", Message("workspace.game_over"))

    def _step(self, request: inputs.Step) -> StepReply:
        with self._editing() as played:
            search = played.search_at(request.ply)
            run, model = self._run(played, _ONE_ITERATION.model_copy(update={"ply": request.ply}))
            with telling(search, request, self._lock):
                reached, stopped_by = run.finish(self._pace)
                if reached == search.iterations:
                    raise _no_step(run, stopped_by)
                with self._lock:
                    require_drawn(search, request)
                    record = cast(StepReply, played.step_record(search, reached))
                    if request.tree:
                        record["tree"] = tree_with_step(played, search, record, request.tree)
                self._count(played, search, reached, model)
            return record

    def _switch(
        self, changes: Sequence[LazyChange], searches: list[Search], ply: int = -1
    ) -> Summary:
        revision = self._revision + len(changes)
        with self._lock:
            summary = summarize(self._contents, searches, searches[ply], revision)
        self._commit(changes, partial(setattr, self._contents, "searches", searches))
        return summary

    def _commit(self, changes: Sequence[LazyChange], apply: Callable[[], None]) -> None:
        """A command's reply is made before this, so that a command that fails changes nothing."""
        if interruption := current().interruption:
            raise interruption
        self._store(changes)
        with self._lock.held:
            apply()
            self._revision += len(changes)
            self._trials.clear()

    def _run(self, played: PlayedGame, request: inputs.Iterate) -> tuple[Run, str | None]:
        """The run that a request asks for, and the name of its model."""
        search = played.search_at(request.ply)
        self._require_live(search)
        self._trials.clear()  # the run may need their memory
        if request.node is not None:
            with self._lock:
                Moment(search, search.iterations).require(request.node, "node")
        evaluator, model = self._catalog.evaluator(search.game, search.settings, search.model)
        calling = self._calling(played, request.calls)
        return Run(played, request, evaluator, self._lock, calling), model

    def _run_in_place_of(
        self, played: PlayedGame, old: Search, new: Search, iterations: int, calling: Calling | None
    ) -> list[LazyChange]:
        """Run a search that is not yet the workspace's own."""
        self._require_live(new)
        if iterations > played.iterations_left() + old.iterations:
            raise LabError("workspace_full", Message("workspace.full_of_iterations"))
        self._trials.clear()  # the run may need their memory
        evaluator, new.model = self._catalog.evaluator(new.game, new.settings)
        with self._pace() as turn:
            nodes = played.nodes_allowed(old)
            run_apart(new, iterations, evaluator, turn, nodes, self._lock, calling)
        if calling and calling.refusal:
            raise calling.refusal
        ply = played.earlier_ply(old)
        return [lambda: run_between(new, 0, new.iterations, ply)[0]] * bool(new.iterations)

    def _calling(self, played: PlayedGame, most: int | None) -> Calling | None:
        if isinstance(played.game, CostlyGame):
            return Calling(
                Keeper(self._keep_answer, self._when_free), self._pending, played.game, most
            )
        if most is not None:
            raise refused("calls", Message("costly.calls_unused"))
        return None

    def _keep_answer(self, answer: Answered) -> None:
        """It has been paid for, so no interruption or limit stands in the way."""
        game = cast(CostlyGame, self._contents.game)
        if not game.ledger.has(answer.question):
            self._store([partial(Change, answer)])
            with self._lock.held:
                game.ledger.add(answer)
                self._revision += 1

    def _count(self, played: PlayedGame, search: Search, reached: int, model: str | None) -> None:
        """Make the journal's iterations up to `reached` official."""

        def change() -> Change:
            with self._lock:
                return searched(
                    search, search.iterations, reached, model, played.earlier_ply(search)
                )

        def apply() -> None:
            search.iterations, search.model = reached, model

        self._commit([change], apply)


_ONE_ITERATION = inputs.Iterate.model_validate({"iterations": 1})


def _no_step(run: Run, stopped_by: Stop | None) -> LabError:
    if run.refusal or stopped_by == "seconds":
        return run.refusal or current().out_of_time()
    if stopped_by == "budget":
        return LabError("budget_spent", Message("search.budget_spent"))
    key = "workspace.full_of_nodes" if stopped_by == "nodes" else "workspace.full_of_iterations"
    return LabError("workspace_full", Message(key))


def _own_catalog(evaluator: Evaluator | File | None) -> Catalog:
    if isinstance(evaluator, str | os.PathLike):
        return Catalog(evaluator=ModelFile.read(evaluator).load())
    return Catalog(evaluator=evaluator)
