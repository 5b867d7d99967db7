"""The reading half of a workspace."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal, TypeVar

from mcts.analysis.best_move import BestMove, best_move
from mcts.analysis.cells import Cells, searched_cells
from mcts.analysis.decision import Decision, decision
from mcts.analysis.difference import Difference, course, difference
from mcts.analysis.nodes import Moment
from mcts.analysis.ownership import Ownership, ownership
from mcts.analysis.progress import History, history
from mcts.analysis.tree_view import TreeDraft, TreeView
from mcts.analysis.truth import Truth, solution_of, truth
from mcts.analysis.why_not import MoveReport, move_report
from mcts.errors import LabError
from mcts.files import File, write_whole
from mcts.formats.continuing.continuation import Continuation, continuation
from mcts.formats.saved_file import write_file
from mcts.formats.svg import NOTEBOOK_TREE, to_svg
from mcts.history.events import Event, find_event
from mcts.history.step_records import StepRecord
from mcts.rationing.interrupts import interruptible
from mcts.search.search import Search
from mcts.validation import parse, plain, shown
from mcts.workspace import inputs
from mcts.workspace.catalog import Catalog
from mcts.workspace.contents import Contents
from mcts.workspace.limits import at_most
from mcts.workspace.locks import FairLock
from mcts.workspace.moves import require_legal
from mcts.workspace.played_game import PlayedGame, sealed
from mcts.workspace.running import Pace, run_apart
from mcts.workspace.summary import Summary, summarize, value_bounds
from mcts.workspace.trials import Trials
from mcts_messages import Message

Query = TypeVar("Query", bound=inputs.AtPly)


class Views:
    """`ply` picks an earlier move's search, and `at` an earlier iteration of it."""

    _catalog: Catalog
    _contents: Contents
    _lock: FairLock
    _pace: Pace
    _revision: int
    _trials: Trials

    def summary(self, *, ply: int | None = None) -> Summary:
        """The game, its settings, the position and the moves played."""
        with self._reading(inputs.AtPly, ply=ply) as (search, _):
            return summarize(self._contents, self._contents.searches, search, self._revision)

    def step_record(self, iteration: int, *, ply: int | None = None) -> StepRecord:
        """All four phases of an iteration, counted from 1."""
        with self._reading(inputs.AtPly, ply=ply) as (search, _):
            iteration = plain(iteration)
            if type(iteration) is not int or not 1 <= iteration <= search.iterations:
                raise _no_iteration(search, iteration)
            return self._contents.step_record(search, iteration)

    def tree(
        self,
        *,
        ply: int | None = None,
        at: int | None = None,
        node: int = 0,
        depth: int | None = None,
        max_nodes: int | None = None,
        width: int | None = None,
        include: Sequence[int] = (),
        open: Sequence[int] = (),
        siblings: bool = False,
        principal: bool = False,
        boards: bool = True,
        whole_up_to: int = 0,
        every_player: bool = False,
        scores: bool = False,
        best_move: bool = False,
        lines: bool = False,
        before: bool = False,
        by_prior: bool = False,
        decision: bool = False,
        c: float | None = None,
        amaf: bool = False,
    ) -> TreeView:
        """The most visited nodes from `node` down: 400 unless `max_nodes` says otherwise."""
        given = {"ply": ply, "at": at, "node": node, "depth": depth, "max_nodes": max_nodes}
        given |= {"width": width, "siblings": siblings, "principal": principal, "boards": boards}
        given |= {"whole_up_to": whole_up_to, "every_player": every_player, "best_move": best_move}
        given |= {"scores": scores, "lines": lines, "before": before, "by_prior": by_prior}
        given |= {"decision": decision, "amaf": amaf}
        query = plain({**given, "include": include, "open": open, "c": c})
        return self._tree(parse(inputs.TreeQuery, query))

    def best_move(
        self, *, ply: int | None = None, at: int | None = None, temperature: float | None = None
    ) -> BestMove:
        """The move that the search would play, and the root's children by falling visits."""
        reading = self._reading(inputs.BestMoveQuery, ply=ply, at=at, temperature=temperature)
        with reading as (search, query):
            return best_move(search, _iteration(search, query.at), query.temperature)

    def decision(self, *, ply: int | None = None, at: int | None = None) -> Decision:
        """Why the search would play its move: its line, and the replies to the main rivals."""
        with self._reading(inputs.AtMoment, ply=ply, at=at) as (search, query):
            at = _iteration(search, query.at)
            return decision(Moment(search, at), best_move(search, at))

    def history(
        self,
        *,
        ply: int | None = None,
        points: int = 100,
        spacing: Literal["linear", "log"] = "linear",
    ) -> History:
        """Each root move's visits and mean over the iterations, and when the lead changed."""
        reading = self._reading(inputs.HistoryQuery, ply=ply, points=points, spacing=spacing)
        with reading as (search, query):
            return history(search, query.points, query.spacing)

    def move_report(
        self, action: int, *, ply: int | None = None, at: int | None = None
    ) -> MoveReport:
        """Why not this move: its standing against the best, its strongest reply, its history."""
        action = parse(inputs.ApplyMove, {"action": plain(action)}).action
        with self._reading(inputs.AtMoment, ply=ply, at=at) as (search, query):
            require_legal(search.game, search.state, action, "action")
            return move_report(search, _iteration(search, query.at), action)

    def truth(self, *, ply: int | None = None, at: int | None = None) -> Truth:
        """Each move's exact value, where the position is small enough to solve."""
        with self._reading(inputs.AtMoment, ply=ply, at=at) as (search, query):
            at, contents = _iteration(search, query.at), self._contents
            moves = contents.moves_to(search)
        with interruptible(), self._pace() as turn:
            solution = solution_of(search, lambda: contents.position_apart(search, moves), turn)
        with self._looking():
            return truth(search, at, solution)

    def cells(self, *, ply: int | None = None, at: int | None = None) -> Cells:
        """In a grid world, the search's value and best move in each cell that it has reached."""
        with self._reading(inputs.AtMoment, ply=ply, at=at) as (search, query):
            return searched_cells(search, _iteration(search, query.at))

    def ownership(self, *, ply: int | None = None, at: int | None = None) -> Ownership:
        """With a KataGo network, the expected lead, and the expected owner of each point."""
        with self._reading(inputs.AtMoment, ply=ply, at=at) as (search, query):
            return ownership(search, _iteration(search, query.at))

    def find(
        self, event: Event, *, ply: int | None = None, after: int = 0, node: int | None = None
    ) -> int | None:
        """The first iteration past `after` that shows an event, among those already run."""
        reading = self._reading(inputs.FindQuery, event=event, ply=ply, after=after, node=node)
        with reading as (search, query):
            Moment(search, search.iterations).require(query.node or 0, "node")
            after = _iteration(search, query.after, "after")
            return find_event(search, event, query.node or 0, after, search.iterations)

    def difference(self, other: "Views", *, ply: int | None = None) -> Difference:
        """The first iteration at which another workspace's search of this position differs."""
        courses = []
        for workspace in (self, other):
            with workspace._reading(inputs.AtPly, ply=ply) as (search, _):
                courses.append(course(search))
        if courses[0].position != courses[1].position:
            raise LabError("invalid_value", Message("views.different_positions"), "other")
        return difference(*courses)

    def continuation(self, *, ply: int | None = None, at: int | None = None) -> Continuation:
        """The arguments for a `given_tree` workspace that starts from this tree."""
        with self._reading(inputs.AtMoment, ply=ply, at=at) as (search, query):
            return continuation(search, _iteration(search, query.at))

    def save(self, path: File) -> None:
        """Write the whole workspace to a file that `Workspace.load` and the page open."""
        write_whole(path, self._as_file())

    def save_trace(self, path: File, *, ply: int | None = None, at: int | None = None) -> None:
        """Write one search as a trace, the format in which other programs record theirs."""
        write_whole(path, self._as_trace(ply, at))

    def _repr_svg_(self) -> str:
        return to_svg(self.tree(**NOTEBOOK_TREE), value_bounds(self.summary()))

    def _tree(self, query: inputs.TreeQuery) -> TreeView:
        tried = None if query.c is None else self._trial(query.ply, query.at, query.c)
        with self._looking():
            search, at = tried or self._stored(query.ply, query.at)
            most = self._contents.limits.nodes_in_reply(query.max_nodes)
            draft = TreeDraft(search, at, query, most)
            if not search.game.is_reentrant:
                return draft.finish()
        return draft.finish()

    def _stored(self, ply: int | None, at: int | None) -> tuple[Search, int]:
        search = self._contents.search_at(ply)
        return search, _iteration(search, at)

    def _trial(self, ply: int | None, at: int | None, c: float) -> tuple[Search, int]:
        """The search that a reset with this c would give, and as many iterations as were asked.

        Of a costly class's, there are only as many as its stored answers allow.
        """
        with self._looking():
            played, search = self._contents, self._contents.search_at(ply)
            if not (isinstance(played, PlayedGame) and search.game.has_rollouts):
                raise LabError("invalid_value", Message("views.no_rules"), "c")
            iterations = _iteration(search, at)
            at_most("at", iterations, played.limits.request_iterations)
            if kept := self._trials.find(search, c, iterations):
                return kept, iterations
            self._trials.make_room()
            trial = search.restarted(search.settings.model_copy(update={"c": c}), search.seed)
        evaluator, _ = self._catalog.evaluator(trial.game, trial.settings)
        with interruptible(), self._pace() as turn:
            run_apart(trial, iterations, evaluator, turn, played.nodes_allowed(search), self._lock)
        with self._looking():
            self._trials.keep(search, trial)
        return trial, trial.iterations

    def _as_trace(self, ply: int | None, at: int | None) -> bytes:
        with self._reading(inputs.AtMoment, ply=ply, at=at) as (search, query):
            return self._contents.as_trace(search, _iteration(search, query.at))

    def _as_file(self) -> bytes:
        with self._looking():
            changes = self._contents.changes()
        return write_file(sealed(changes, False))

    @contextmanager
    def _reading(self, model: type[Query], **given: Any) -> Iterator[tuple[Search, Query]]:
        query = parse(model, plain(given))
        with self._looking():
            yield self._contents.search_at(query.ply), query

    @contextmanager
    def _looking(self) -> Iterator[None]:
        with interruptible():
            self._lock.acquire(self._keep_waiting)
            try:
                yield
            finally:
                self._lock.release()

    def _keep_waiting(self, seconds: float) -> None:
        """A server's workspace may raise here, to have its reader look elsewhere."""


def _no_iteration(search: Search, asked: object) -> LabError:
    if search.iterations:
        message = Message("views.no_iteration", asked=shown(asked), last=search.iterations)
    else:
        message = Message("views.no_iterations", asked=shown(asked))
    return LabError("not_found", message, "iteration")


def _iteration(search: Search, at: int | None, field: str = "at") -> int:
    if at is not None and at > search.iterations:
        message = Message("views.iteration_range", name=field, last=search.iterations, given=at)
        raise LabError("out_of_range", message, field)
    return search.iterations if at is None else at
