"""One move's search: a tree, its journal, and the means to extend and rewind them."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from games.compiling.block import FloatRows, IntRows
from games.protocol import CHANCE, TO_PLAY, Game, Ints, State
from games.stream import substream
from mcts.errors import LabError
from mcts.rationing.allowance import current
from mcts.search import loop
from mcts.search.evaluator import Evaluator, Leaves, checked_evaluation
from mcts.search.moves import NO_ACTION, Arrival, Dice, Past
from mcts.search.paths import path_of
from mcts.search.plan import ALL, MOVE_STREAM, ONE, Plan, batch_size, batch_start, own_stream
from mcts.search.reuse import copy_subtree
from mcts.search.rewind import seek
from mcts.search.room import Room
from mcts.search.rules.questions import NodeValues
from mcts.search.rules.registry import RULES
from mcts.search.rules.returns import needs_all_sums
from mcts.search.rules.rule import Rule
from mcts.search.scoring import priors_of
from mcts.search.scratch import Scratch
from mcts.search.settings import Settings
from mcts.search.sources.crew import Crew, is_worth_sharing
from mcts.search.sources.estimates import Estimates
from mcts.search.sources.network import list_waiting, take_answers
from mcts.search.sources.slices import first_slice, next_slice
from mcts.search.tree import DECISION, NEVER, ROOT, Tree, node_after, nodes_by, relink
from mcts_messages import Message

OPENING_STREAM = -1  # in place of a move's number
OBJECT_BYTES, LISTED_MOVE_BYTES = 5000, 20  # about what a search takes beside its arrays

SomeRule = TypeVar("SomeRule", bound=Rule)
Answer = TypeVar("Answer")


class Search:
    """The search of one position.

    `iterations` is how far the search has officially got. The journal may reach further, to
    `computed`: a batch always runs whole, and a run that waits for an event may pass it. Since
    iteration k is the same however it is reached, such work is simply not shown yet.

    Reading moves the tree's figures with `seek`, so a search needs one thread at a time.
    """

    registry: Sequence[type[Rule]] = RULES
    is_scored = True  # by its own settings, which another program's search is not
    knows_every_player = True  # a trace's finished tree has only one player's sum at each node
    texts: Mapping[int, str] = {}  # what that program says of its nodes
    model: str | None = None  # names the network that evaluated the tree
    warnings: Sequence[str] = ()  # about that network, if it came in with a restart
    was_restarted = False
    damage: str | None = None  # a warning, if loading found that it was stored damaged
    past: Past | None = None  # the moves that led to the root
    # In a workspace: the search in which the last move was played, and its iterations by then.
    origin: "tuple[Search, int] | None" = None

    def __init__(
        self,
        game: Game,
        state: State,
        settings: Settings,
        seed: int = 0,
        ply: int = 0,
        arrival: Arrival | None = None,
    ) -> None:
        self.game, self.state, self.settings = game, state, settings
        self.seed, self.ply, self.unit = seed, ply, game.unit
        self.iterations = 0
        self._legal, to_play = game.legal_actions(state), int(state[TO_PLAY])
        self.arrival = arrival or Arrival(NO_ACTION, (to_play - 1) % game.players, "")
        self.plan = plan = Plan(settings, game, to_play, substream(substream(seed, 0), ply))
        self.tree = tree = Tree(
            game.players,
            priors=plan.expansion != ONE,
            rewards=game.has_rewards,
            sums=needs_all_sums(settings, game),
        )
        tree.nodes["player"], tree.nodes["action"] = self.arrival.player, NO_ACTION
        self.rules = list[Rule]()
        for kind in self.registry:
            if kind.applies(settings, game, plan):
                self.rules.append(kind(settings, game, tree, plan))
                self.rules[-1].attach()
        own = state.nbytes + plan.sheet.nbytes + LISTED_MOVE_BYTES * len(self.legal)
        self.room = Room(game, tree, self.rules, OBJECT_BYTES + own)
        for rule in self.rules:
            rule.begin(state, self.room.reserve)
        self._slice = first_slice(game)
        self._note_kept()

    def _note_kept(self) -> None:
        self.kept_visits = int(self.tree.nodes[ROOT]["visits"])
        # Until an unvisited root has been evaluated, every descent of a batch would end on it.
        self.plan.root_alone = self.plan.expansion != ONE and self.kept_visits == 0
        self.room.weigh()

    @classmethod
    def opening(
        cls, game: Game, state: State, settings: Settings, seed: int, dice: Dice
    ) -> "Search":
        """The first search of a game, which may begin with draws of chance."""
        key = substream(substream(seed, 0), OPENING_STREAM)
        state, arrival = dice.settle(game, state, Arrival(NO_ACTION, 0, ""), key)
        arrival = arrival._replace(player=(int(state[TO_PLAY]) - 1) % game.players)
        return cls(game, state, settings, seed, 0, arrival)

    def restarted(self, settings: Settings, seed: int) -> "Search":
        """A new search of the same position."""
        fresh = Search(self.game, self.state, settings, seed, self.ply, self.arrival)
        fresh._take_over(self, None)
        fresh.was_restarted, fresh.past, fresh.origin = True, self.past, self.origin
        return fresh

    def after(self, action: int, dice: Dice | None = None) -> "Search":
        """The next move's search, holding this move's subtree if the settings keep it."""
        game, state, settings = self.game, self.state, self.settings
        key = substream(own_stream(self.plan, MOVE_STREAM), action)
        arrival = Arrival(action, int(state[TO_PLAY]), game.label(state, action))
        state, arrival = (dice or Dice()).settle(game, game.after(state, action), arrival, key)
        following = Search(game, state, settings, self.seed, self.ply + 1, arrival)
        following.past, following.warnings = Past(action, self.state, self.past), self.warnings
        following._take_over(self, self.iterations)
        top = self._node_after(arrival)
        # Under the bug, the subtree's values belong to the player who has just moved. With no
        # discount at all, its top node has only ever been told its own reward.
        if top is not None and settings.reuse and not settings.bug and game.discount:
            self.seek_scores(self.iterations)
            copy_subtree(self.room, top, following.room, game.discount)
            for rule in following.rules:
                rule.start_over()
            following.model = self.model
            following._note_kept()
        if not self.is_in_a_batch and vars(self).pop("scratch", None):
            self.room.hold_scratch(0)
        return following

    def _node_after(self, arrival: Arrival) -> int | None:
        """A simulator's outcome may be in the tree under the number of another, equal draw."""
        steps = arrival.steps
        if arrival.outcomes and (node := node_after(self.tree, steps[:1], self.iterations)):
            state = self.game.after(self.state, steps[0])
            equal = self.ask(lambda rule: rule.equal_outcome(node, state, steps[1]))
            steps[1] = steps[1] if equal is None else equal
        return node_after(self.tree, steps, self.iterations)

    def _take_over(self, old: "Search", iterations: int | None) -> None:
        for rule in self.rules:
            if predecessor := old.rule(type(rule)):
                rule.take_over(predecessor, iterations)

    def rule(self, kind: type[SomeRule]) -> SomeRule | None:
        return next((rule for rule in self.rules if isinstance(rule, kind)), None)

    def ask(self, question: Callable[[Rule], Answer | None]) -> Answer | None:
        """The first answer that a rule gives. `rules/questions.py` lists what can be asked."""
        return next((answer for answer in map(question, self.rules) if answer is not None), None)

    @property
    def legal(self) -> list[int]:
        """The root's actions."""
        return self.game.legal_actions(self.state) if self.game.is_costly else self._legal

    @property
    def is_over(self) -> bool:
        return self.game.returns(self.state) is not None if self.game.is_costly else not self.legal

    def has_met_end(self, node: int, visits: int, state: State) -> bool:
        """Whether a costly game's node is a dead end, as was known after so many visits."""
        is_expanded_at_once = node == ROOT or self.plan.expansion == ALL
        return visits > (not is_expanded_at_once) and self.game.is_dead_end(state)

    @property
    def last_iteration(self) -> int | None:
        """The iteration at which a rule ends the search, if one does."""
        return self.ask(lambda rule: rule.last_iteration())

    def within_budget(self, iterations: int) -> int:
        last = self.last_iteration
        return iterations if last is None else min(iterations, last)

    @property
    def recomputes(self) -> bool:
        """Whether a rule works out the nodes' values, which are otherwise their means."""
        return len(self.plan.own_value) > 0

    @property
    def computed(self) -> int:
        return self.tree.computed

    @property
    def node_count(self) -> int:
        """Nodes in memory, including any created past `iterations`."""
        return self.tree.node_count

    @property
    def is_in_a_batch(self) -> bool:
        return self.tree.descended > self.tree.computed

    def batch_of(self, iteration: int) -> tuple[int, int]:
        """The first and last iteration that are evaluated together with this one."""
        first = batch_start(self.plan, iteration)
        return first, first + batch_size(self.plan, first) - 1

    def seek(self, iteration: int) -> int:
        """Set the tree's figures to those after an iteration, and count its nodes by then."""
        seek(self.tree, self.plan, iteration)
        return nodes_by(self.tree, iteration)

    def seek_scores(self, iteration: int) -> None:
        """Like `seek`, with the rules' figures too, by which children are scored."""
        seek(self.tree, self.plan, iteration)
        for rule in self.rules:
            rule.catch_up(self.state, iteration * self.plan.rollouts)

    def recomputed(self, nodes: list[int]) -> NodeValues | None:
        """The nodes' values as the tree stands, in a search where they are not the means."""
        return self.ask(lambda rule: rule.values_of(self.state, nodes))

    def figure(self, name: str, nodes: list[int], iteration: int) -> list[Any]:
        """A declared figure that needs no scoring, after an iteration. Empty if no rule has it."""
        for rule in self.rules:
            if any(each.name == name for each in rule.declared_figures):
                self.seek_scores(iteration)
                return rule.figures(np.array(nodes, np.int32))[name]
        return []

    def priors_of(self, nodes: list[int]) -> list[float | None]:
        """The priors that selection uses. The root's entry means nothing."""
        return list(priors_of(self.tree, self.plan, nodes).tolist())

    def states_along(self, path: list[int]) -> IntRows:
        """The positions of a line of nodes from the root."""
        return self.game.states_along(self.state, self.tree.nodes["action"][path[1:]].tolist())

    def pasts_of(self, iterations: Ints) -> list[Past | None]:
        """The moves that led to each iteration's leaf."""
        pasts = []
        for iteration in iterations.tolist():
            past, path = self.past, path_of(self.tree, iteration)
            actions = self.tree.nodes["action"][path[1:]].tolist()
            for action, state in zip(actions, self.states_along(path), strict=False):
                past = past if state[TO_PLAY] == CHANCE else Past(action, state, past)
            pasts.append(past)
        return pasts

    def run(self, iterations: int, evaluator: Evaluator | None = None) -> None:
        """Run more iterations, with no limit on time or size."""
        goal = self.within_budget(self.iterations + iterations)
        while self.computed < goal:
            if not self.advance(goal, evaluator):
                raise MemoryError(Message("search.tree_full"))
        self.iterations = goal

    def advance(
        self, goal: int, evaluator: Evaluator | None, max_nodes: int = NEVER, cores: int = 0
    ) -> bool:
        """Extend the journal towards `goal` for one slice; False if that could pass `max_nodes`.

        So many more `cores` may help to evaluate a batch.
        """
        tree, plan, done = self.tree, self.plan, self.computed
        size = batch_size(plan, done + 1)
        affordable = (max_nodes - tree.node_count) // (size * plan.most_nodes) * size
        if affordable <= 0 and not self.is_in_a_batch:
            return False
        if self.settings.evaluator == "network":
            self._evaluate_batch(evaluator, cores)
        else:
            self._play_slice(min(goal - done, affordable), size, cores)
        if is_over := plan.margin and tree.node_count > max_nodes:  # crossings add without bound
            self.truncate(done)
        return not is_over

    def _play_slice(self, length: int, size: int, cores: int) -> None:
        tree, plan, allowance = self.tree, self.plan, current()
        began, played, rollouts = allowance.elapsed(), tree.played, self._slice
        # A missing answer loses the slice's work, so a costly game gets a batch at a time.
        is_short = size != plan.batch or self.game.is_costly
        most = 1 if is_short else rollouts // (size * plan.rollouts) * size
        self._search_on(max(1, min(length, most)), rollouts, cores)
        is_used_up = 2 * (tree.played - played) > rollouts
        self._slice = next_slice(rollouts, allowance.elapsed() - began, is_used_up)

    def open_batch(self) -> tuple[Ints, IntRows, NDArray[np.bool_]]:
        """Start the next batch: the iterations awaiting a value, their states and moves."""
        self._search_on(1)
        tree, size = self.tree, self.plan.batch
        waiting, states = np.empty(size, np.int64), np.empty_like(self.scratch.states)
        legal = np.zeros((size, self.game.action_limit), bool)
        count = list_waiting(tree, self.plan, self.scratch, waiting, states, legal)
        self.game.raise_failure()
        return waiting[:count], states[:count], legal[:count]

    def close_batch(self, waiting: Ints, priors: FloatRows, returns: FloatRows) -> None:
        """Back up the batch just opened, given checked priors and returns for its leaves."""
        take_answers(self.tree, self.plan, waiting, priors, returns)
        loop.run(self.tree, self.plan, self.scratch, self.tree.descended)

    def _evaluate_batch(self, evaluator: Evaluator | None, cores: int) -> None:
        if evaluator is None:
            raise LabError("no_network", Message("search.no_network"))
        waiting, states, legal = self.open_batch()
        if len(waiting):
            leaves = Leaves(self.game, states, legal, cores, partial(self.pasts_of, waiting))
            priors, returns = checked_evaluation(evaluator, leaves, self.game.players)
            if leaves._estimates is not None and (estimates := self.rule(Estimates)):
                estimates.note(self.tree.leaves[waiting], leaves._estimates)
            self.close_batch(waiting, priors, returns)

    def _search_on(self, length: int, rollouts: int = 0, cores: int = 0) -> None:
        seek(self.tree, self.plan, self.computed)
        for rule in self.rules:
            rule.catch_up(self.state, self.tree.played)
        self.scratch.until = self.tree.played + rollouts
        is_shared = cores > 0 and is_worth_sharing(self.game, self.plan)
        self.extend(length, self.crew.working(self.scratch, cores) if is_shared else nullcontext())

    def extend(self, length: int, source: AbstractContextManager[None]) -> None:
        """Call the loop for about `length` more iterations, inside `source`.

        If the game's rules fail meanwhile, or a graph's descent finds no room, that work is
        forgotten.
        """
        tree, plan, done = self.tree, self.plan, self.computed
        seek(tree, plan, done)
        # Room for one batch at the worst, and for all if the tree goes on growing as it has.
        size, pace = batch_size(plan, done + 1), length / (self.kept_visits + done + 1)
        width = 1 if plan.expansion == ONE else len(self.legal)
        self.room.reserve(
            round((tree.node_count + width) * (1 + pace)) + size * plan.most_nodes + plan.margin,
            round((tree.links_used + 2 * width) * (1 + pace))
            + size * plan.most_links
            + plan.margin,
            done + length + plan.batch,
            round(tree.crossings_used * (1 + length / (done + 1))) + plan.margin,
        )
        with source:
            loop.run(tree, plan, self.scratch, done + length)
        try:
            self.game.raise_failure()
        except BaseException:
            self.truncate(done)
            raise
        if tree.shortfalls:
            plan.margin *= 2
            self.truncate(done)

    def truncate(self, iteration: int) -> None:
        """Forget the journal past the end of a batch.

        Once a user's rules have failed, descents go on with wrong positions until the slice ends.
        So what a descent notes of a position, it may note only in a node that has no visits yet.
        Such notes are wiped here, or written again at the node's first visit.
        """
        tree, count = self.tree, self.seek(iteration)
        relink(tree, count)
        tree.proven_at[tree.proven_at > iteration] = NEVER
        is_unreached = (tree.nodes["visits"] == 0) & (tree.nodes["children"] == 0)
        tree.nodes["kind"][is_unreached] = DECISION  # failed rules end any game
        tree.computed = tree.descended = iteration
        tree.played, tree.shortfalls = iteration * self.plan.rollouts, 0
        for rule in self.rules:
            for name in rule.columns:
                getattr(rule, name)[count:] = 0
            rule.start_over()

    @cached_property
    def scratch(self) -> Scratch:
        scratch = Scratch(self.game, self.plan, self.state, self.plan.batch)
        self.room.hold_scratch(scratch.nbytes - scratch.moves.nbytes - self.state.nbytes)
        return scratch

    @cached_property
    def crew(self) -> Crew:
        return Crew(self.settings, self.game, self.tree, self.plan)
