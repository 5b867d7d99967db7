"""A game in play: the search of each position so far, and the changes that rebuild them."""

from functools import partial
from itertools import pairwise

from games.protocol import Game, State
from mcts.custom.adapter import PythonGame
from mcts.custom.costly.game import CostlyGame
from mcts.custom.costly.ledger import Answered, Unasked
from mcts.custom.fingerprints import code_fingerprint, fingerprint_of
from mcts.custom.readings import misreadings
from mcts.errors import LabError
from mcts.formats.changes import Begin, Change, Moved, Restarted, Searched, Undone
from mcts.formats.positions.notation import start_state
from mcts.history.step_records import StepRecord
from mcts.history.steps import step_record
from mcts.history.stored_run import StoredRun, damaged, read_run, stored_bytes, write_run
from mcts.history.verification import rollouts_agree
from mcts.rationing.allowance import current
from mcts.rationing.memory import claim
from mcts.search.fitting import require_fit
from mcts.search.moves import Dice
from mcts.search.search import Search
from mcts.workspace.contents import Contents
from mcts.workspace.damage import EvaluatorOf, may_be_damaged, read_doubtful_run
from mcts.workspace.limits import Limits
from mcts.workspace.moves import require_legal
from mcts.workspace.telling import tell, told_in
from mcts_messages import Message

STORED_COPIES = 3  # of a run's data at once, on its way into the database


class PlayedGame(Contents):
    def __init__(self, game: Game, begin: Begin, limits: Limits, evaluator_of: EvaluatorOf) -> None:
        self._begin, self.setup, self.warnings = begin, begin.setup, begin.keyed_warnings()
        self._evaluator_of, self._is_edited = evaluator_of, False
        if isinstance(game, PythonGame) and begin.rules:
            now = fingerprint_of(game.source)
            if not now.has_rules(begin.rules):
                raise rules_changed(game)
            self.warnings = [*self.warnings, *misreadings(game.source)]
            if now.was_edited(begin.source):
                edited = Message("workspace.game_edited")
                self.warnings, self._is_edited = [*self.warnings, edited], True
        if isinstance(game, CostlyGame):
            self.warnings = [*self.warnings, *_about_the_class(game, begin)]
        require_fit(begin.search, game)
        dice, state = Dice(begin.outcomes), start_state(game, begin.setup)
        super().__init__(Search.opening(game, state, begin.search, begin.seed, dice), limits)
        for number, action in enumerate(begin.moves, 1):
            what = Message("workspace.action_of_move", number=number)
            require_legal(game, self.current.state, action, "moves", what)
            self.searches.append(self._after(action, dice))
        dice.require_all_used()

    def verify(self) -> None:
        """Stored results are taken as given, but a Python game may have been edited since."""
        if isinstance(self.game, PythonGame) and not rollouts_agree(self.searches):
            raise rules_changed(self.game)

    def step_record(self, search: Search, iteration: int) -> StepRecord:
        return step_record(search, iteration)

    def position_apart(self, search: Search, moves: list[int]) -> tuple[Game, State]:
        if self.game.is_reentrant:
            return super().position_apart(search, moves)
        game = type(self.game)(self.game.params)
        return game, game.states_along(start_state(game, self.setup), moves)[-1]

    def nodes_allowed(self, search: Search) -> int:
        """How many nodes one of its searches may have in all."""
        others = sum(each.node_count for each in self.searches if each is not search)
        return self.limits.workspace_nodes - others

    def earlier_ply(self, search: Search) -> int | None:
        """How a change names one of its searches."""
        return None if search is self.current else search.ply

    def iterations_left(self) -> int:
        return self.limits.workspace_iterations - sum(each.iterations for each in self.searches)

    def following(self, action: int, outcomes: list[int]) -> Search:
        """The search that a move would start."""
        require_legal(self.game, self.current.state, action, "action")
        following = self._after(action, dice := Dice(outcomes, "outcome"))
        dice.require_all_used()
        # A game that has filled its allowance can still be played out on kept subtrees.
        spare = 2 * self.limits.workspace_nodes - sum(each.node_count for each in self.searches)
        if following.node_count > max(spare, 1):
            message = Message("workspace.no_room_for_subtree")
            raise LabError("workspace_full", message)
        return following

    def _after(self, action: int, dice: Dice) -> Search:
        following = self.current.after(action, dice)
        following.origin = self.current, self.current.iterations
        return following

    def restarted(self, command: Restarted) -> list[Search]:
        """Its searches as they would be after a restart."""
        require_fit(command.search, self.game)
        named, searches = self._search_named(command.ply), list(self.searches)
        for search in self.searches if command.unsearched else [named]:
            if search is named or not (search.iterations or search.kept_visits):
                current().check()
                searches[search.ply] = search.restarted(command.search, command.seed)
                searches[search.ply].warnings = command.keyed_warnings()
        tell(searches[named.ply], command.told)
        return searches

    def _search_named(self, ply: int | None) -> Search:
        if ply is not None and ply >= len(self.searches):
            raise damaged(Message("files.unplayed_move", ply=ply))
        return self.search_at(ply)

    def apply(self, change: Change) -> None:
        current().check()
        try:
            self._apply(change)
        except LabError as error:
            if isinstance(self.game, PythonGame) and error.code in ("damaged", "illegal_move"):
                raise rules_changed(self.game) from None
            if isinstance(error, Unasked):
                raise damaged(Message("costly.answer_missing")) from None
            raise

    def _apply(self, change: Change) -> None:
        match command := change.command:
            case Searched():
                self._replay_search(command, change.data)
            case Moved():
                self.searches.append(self.following(command.action, command.outcomes))
            case Answered() if isinstance(self.game, CostlyGame):
                low, high = self.game.value_range
                if command.score is not None and not low <= command.score <= high:
                    raise damaged(Message("files.result_out_of_range"))
                self.game.ledger.add(command)
                self.game.hold_memory()
            case Undone() if len(self.searches) > 1:
                self.searches.pop()
            case Restarted():
                self.searches = self.restarted(command)
            case _:
                raise damaged(Message("files.misplaced_change", kind=command.kind))

    def changes(self) -> list[Change]:
        """A move is stored after the search that it was played in, as that stood by then."""
        stages = [each.origin for each in self.searches[1:] if each.origin]
        first = stages[0][0] if stages else self.current
        own = {"game": self.game.name, "moves": [], "search": first.settings, "seed": first.seed}
        begin = self._begin.model_copy(update={**own, "outcomes": list(first.arrival.outcomes)})
        changes = [Change(begin)]
        if isinstance(self.game, CostlyGame):
            changes += map(Change, self.game.ledger)
        for (old, reached), (now, following) in zip(stages, pairwise(self.searches), strict=True):
            changes += [*_from_the_start(old, reached, None), moved(following)]
            if now is old:
                changes += run_between(now, reached, now.iterations, now.ply)
            else:
                changes += _from_the_start(now, now.iterations, now.ply)
        return changes + _from_the_start(self.current, self.current.iterations, None)

    def _replay_search(self, command: Searched, data: bytes) -> None:
        search = self._search_named(command.ply)
        if command.iterations - search.iterations > self.iterations_left():
            message = Message("files.too_many_iterations")
            raise LabError("too_large", message)
        if search.within_budget(command.iterations) < command.iterations:
            raise damaged(Message("search.past_budget", iterations=command.iterations))
        done = _batch_end(search, search.iterations)
        last = done + command.count
        if (
            command.iterations <= search.iterations
            or _batch_end(search, command.iterations) != last
        ):
            fault = Message(
                "files.iterations_differ", count=command.count, iterations=command.iterations
            )
            raise damaged(fault)
        facts = command.count, command.nodes, command.halves, command.check, command.estimates
        run = StoredRun(*facts, data)
        tell(search, command.told)
        # Work done ahead here is normally just what another process has stored.
        if search.computed < last or write_run(search, done, last) != run:
            if search.computed > done or search.is_in_a_batch:
                search.truncate(done)
            if may_be_damaged(search) and not self._is_edited:
                evaluator = partial(self._evaluator_of, self.game, search.settings, command.model)
                read_doubtful_run(search, run, self.nodes_allowed(search), evaluator)
            else:
                read_run(search, run, self.nodes_allowed(search))
        search.iterations, search.model = command.iterations, command.model


def _about_the_class(game: CostlyGame, begin: Begin) -> list[str]:
    if not game.asker:
        return [Message("costly.class_missing", game=game.name)]
    if code_fingerprint(game.asker.kind).was_edited(begin.source):
        return [Message("costly.class_edited")]
    return []


def sealed(changes: list[Change], is_sealed: bool) -> list[Change]:
    """A workspace's changes, for a copy that may or may not call its costly class."""
    if not (isinstance(begin := changes[0].command, Begin) and begin.costly):
        return changes
    costly = begin.costly.model_copy(update={"is_sealed": is_sealed})
    return [Change(begin.model_copy(update={"costly": costly})), *changes[1:]]


def rules_changed(game: Game) -> LabError:
    message = Message("workspace.rules_changed", game=game.name)
    return LabError("rules_changed", message)


def moved(search: Search) -> Change:
    """The change that starts a search."""
    return Change(Moved(action=search.arrival.action, outcomes=list(search.arrival.outcomes)))


def _from_the_start(search: Search, iterations: int, ply: int | None) -> list[Change]:
    """The changes that bring a search to so many iterations."""
    run, ahead = run_between(search, 0, iterations, ply), told_in(search, after=iterations)
    if not (search.was_restarted and (search.ply or ahead or search.warnings or ply is not None)):
        return run
    restart = Restarted(
        search=search.settings,
        seed=search.seed,
        told=ahead,
        ply=ply,
        warnings=list(search.warnings),
    )
    return [Change(restart), *run]


def run_between(search: Search, before: int, after: int, ply: int | None) -> list[Change]:
    """As `searched`, if there is a run at all. It claims the memory for storing that."""
    if after == before:
        return []
    claim(STORED_COPIES * stored_bytes(search, after - before, search.node_count))
    return [searched(search, before, after, search.model, ply)]


def searched(search: Search, before: int, after: int, model: str | None, ply: int | None) -> Change:
    """The change that takes a search from `before` iterations to `after`."""
    run = write_run(search, _batch_end(search, before), _batch_end(search, after))
    command = Searched(
        iterations=after,
        count=run.length,
        nodes=run.nodes,
        halves=run.halves,
        check=run.check,
        model=model,
        estimates=run.estimates,
        ply=ply,
        told=told_in(search, before, _batch_end(search, after)),
    )
    return Change(command, run.data)


def _batch_end(search: Search, iteration: int) -> int:
    return search.batch_of(iteration)[1] if iteration else 0
