"""One move's search: a tree, its journal, and the means to extend and rewind them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from games.given_tree import GivenTree
from games.protocol import TO_PLAY, Game, Ints, Rules, State
from games.stream import substream
from mcts.errors import LabError
from mcts.rationing.allowance import current
from mcts.rationing.memory import Holding
from mcts.search.evaluator import Evaluator, Leaves, checked_evaluation
from mcts.search.formulas import fill_priors
from mcts.search.given import plant
from mcts.search.loop import abandon_batch, close_batch, open_batch, run_rollouts
from mcts.search.moves import NO_ACTION, Arrival, Dice
from mcts.search.noise import dirichlet
from mcts.search.phases import Scratch
from mcts.search.reuse import copy_subtree
from mcts.search.rewind import seek
from mcts.search.running import long_batch
from mcts.search.running.slices import first_slice, next_slice
from mcts.search.running.together import is_worth_sharing, run_together
from mcts.search.settings import ONE, Plan, Settings, make_plan
from mcts.search.tree import (
    COMPUTED,
    DESCENDED,
    LINKS_USED,
    NEVER,
    NODE_COUNT,
    ROOT,
    growth,
    new_tree,
    node_after,
    nodes_by,
    path_to,
    relink,
    reserve,
)
from mcts.search.variants.figures import VariantFigures
from mcts.search.variants.loop import run_variant

# Iterations count from 1, which leaves stream 0 for what a search draws only once.
NOISE_STREAM, FINAL_MOVE_STREAM, MOVE_STREAM = range(3)
OPENING_STREAM = -1  # in place of a move's number
OBJECT_BYTES, LISTED_MOVE_BYTES = 5000, 20  # about what a search takes beside its arrays


class Search:
    """The search of one position.

    `iterations` is how far the search has officially got. The journal may reach further, to
    `computed`: a batch always runs whole, and a run that waits for an event may pass it. Since
    iteration k is the same however it is reached, such work is simply not shown yet.

    Reading moves the tree's figures with `seek`, so a search needs one thread at a time.
    """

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
        to_play = int(state[TO_PLAY])
        self.arrival = arrival or Arrival(NO_ACTION, (to_play - 1) % game.players, "")
        self.plan = make_plan(settings, game, to_play, substream(substream(seed, 0), ply))
        self.legal = game.legal_actions(state)
        noise = np.zeros(game.action_limit if settings.noise else 0)
        if settings.noise and self.legal:
            key = self.own_stream(NOISE_STREAM)
            noise[self.legal] = dirichlet(settings.noise.alpha, len(self.legal), key)
        self.tree = new_tree(
            game.players,
            noise,
            priors=self.plan.expansion != ONE,
            solver=settings.solver,
            rewards=game.has_rewards,
        )
        self.tree.nodes["player"], self.tree.nodes["action"] = self.arrival.player, NO_ACTION
        self.variant: VariantFigures | None = None
        self.iterations = self.earlier_iterations = 0
        self.chosen_result: float | None = None  # for a given tree's next iteration
        self.was_restarted = False
        self.has_opposite_returns = game.is_zero_sum and settings.evaluator == "rollout"
        self.is_scored = True  # by its own settings, which another program's search is not
        self.texts: Mapping[int, str] = {}  # what that program says of its nodes
        self.model: str | None = None  # names the network that evaluated the tree
        self._slice = first_slice(game)
        self._played = 0  # rollouts of a long batch that is under way
        self._holding, self._least_held = Holding(game), 0
        if isinstance(game, GivenTree):
            plant(game, state, self.tree, self.reserve)
        self.kept_visits = int(self.tree.nodes[ROOT]["visits"])
        self._weigh()
        if settings.has_variant:
            self.variant = VariantFigures(game, settings, self.tree, self.rules, self.plan)

    @property
    def rules(self) -> Rules:
        is_decisive = self.settings.rollout_policy == "decisive"
        return self.game.decisive_rules if is_decisive else self.game.rules

    @cached_property
    def scoring_plan(self) -> Plan:
        """For compiled code that scores children. All else takes `plan`, and compiles only once."""
        if not self.variant:
            return self.plan
        self.variant.begin(root_alone=self.plan.expansion != ONE and self.kept_visits == 0)
        return self.plan._replace(variant=self.variant.variant)

    @property
    def computed(self) -> int:
        return int(self.tree.sizes[COMPUTED])

    @property
    def node_count(self) -> int:
        """Nodes in memory, including any created past `iterations`."""
        return int(self.tree.sizes[NODE_COUNT])

    @property
    def is_in_a_batch(self) -> bool:
        return bool(self.tree.sizes[DESCENDED] > self.tree.sizes[COMPUTED])

    def own_stream(self, purpose: int) -> int:
        return substream(substream(self.plan.key, 0), purpose)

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
        fresh.was_restarted, fresh.earlier_iterations = True, self.earlier_iterations
        return fresh

    def after(self, action: int, dice: Dice | None = None) -> "Search":
        """The next move's search, holding this move's subtree if the settings keep it."""
        game, state, key = self.game, self.state, substream(self.own_stream(MOVE_STREAM), action)
        arrival = Arrival(action, int(state[TO_PLAY]), game.label(state, action))
        state, arrival = (dice or Dice()).settle(game, game.after(state, action), arrival, key)
        following = Search(game, state, self.settings, self.seed, self.ply + 1, arrival)
        following.earlier_iterations = self.earlier_iterations + self.iterations
        top = node_after(self.tree, arrival.steps, self.iterations)
        # Under the bug, the subtree's values belong to the player who has just moved. With no
        # discount at all, its top node has only ever been told its own reward.
        if top is not None and self.settings.reuse and not self.settings.bug and game.discount:
            self.seek_scores(self.iterations)
            kept = copy_subtree(self.tree, top, self.iterations, following.tree, following.reserve)
            if following.variant and self.variant:
                following.variant.keep(self.variant, kept)
            following._weigh()
            following.model, root = self.model, following.tree.nodes[ROOT]
            following.kept_visits = int(root["visits"])
            sums = np.full(game.players, root["value_sum"])
            root["value_sum"] = following.as_root(sums)[root["player"]]
        if not self.is_in_a_batch and vars(self).pop("scratch", None):
            self._weigh()
        return following

    def as_root(self, sums: Ints) -> Ints:
        """A kept root's sums by player, without the reward and discount of the move into it."""
        if not len(self.tree.rewards):
            return sums
        own: Ints = sums - self.kept_visits * self.tree.rewards[ROOT]
        discount = self.game.discount
        return own if discount == 1 else (own / discount).round().astype(np.int64)

    def seek(self, iteration: int) -> int:
        """Set the tree's figures to those after an iteration, and count its nodes by then."""
        seek(self.tree, self.plan, iteration)
        return nodes_by(self.tree, iteration)

    def seek_scores(self, iteration: int) -> Plan:
        """Like `seek`, for all the figures that children are scored by; and the plan for that."""
        plan = self.scoring_plan
        self.seek(iteration)
        if self.variant:
            self.variant.seek(iteration, lambda: self.scratch)
        return plan

    def priors_of(self, nodes: list[int]) -> list[float | None]:
        """The priors that selection uses. The root's entry means nothing."""
        priors = np.ones(len(nodes))
        fill_priors(self.tree, self.plan, np.array(nodes, np.int64), priors)
        return list(priors.tolist())

    def states_to(self, node: int) -> Ints:
        """The positions from the root down to a node."""
        actions = self.tree.nodes["action"][path_to(self.tree, node)[1:]]
        return self.game.states_along(self.state, actions.tolist())

    def batch_of(self, iteration: int) -> tuple[int, int]:
        """The first and last iteration that are evaluated together with this one."""
        # Until an unvisited root has been evaluated, every descent of a batch would end on it.
        root_alone = self.plan.expansion != ONE and self.kept_visits == 0
        if root_alone and iteration == 1:
            return 1, 1
        first = iteration - (iteration - 1 - root_alone) % self.plan.batch
        return first, first + self.plan.batch - 1

    def run(self, iterations: int, evaluator: Evaluator | None = None) -> None:
        """Run more iterations, with no limit on time or size."""
        goal = self.iterations + iterations
        while self.computed < goal:
            if not self.advance(goal, evaluator):
                raise MemoryError("The tree has as many nodes as it can hold.")
        self.iterations = goal

    def advance(
        self, goal: int, evaluator: Evaluator | None, max_nodes: int = NEVER, cores: int = 0
    ) -> bool:
        """Extend the journal towards `goal` for one slice; False if that could pass `max_nodes`.

        So many more `cores` may help to evaluate a batch.
        """
        first, last = self.batch_of(self.computed + 1)
        size = last - first + 1
        affordable = (max_nodes - self.node_count) // (size * self.plan.most_nodes) * size
        if affordable <= 0 and not self.is_in_a_batch:
            return False
        if self.settings.evaluator == "network":
            self._evaluate_batch(evaluator, cores)
            return True
        if isinstance(self.game, GivenTree):
            self._take_given_result(self.game)
            return True
        allowance, done, rollouts = current(), self.computed, self.plan.rollouts
        began = allowance.elapsed()
        if self.is_in_a_batch or size * rollouts > self._slice:
            is_whole_slice = self._play_part_of_batch(size)
        else:
            most = self._slice // rollouts if size == self.plan.batch else 1
            length = min(goal - done, affordable, most)
            self.prepare(length, size)
            self._run_batches(done + length, size, cores)
            self._raise_failure(done)
            is_whole_slice = size == self.plan.batch and self.computed - done >= most
        self._slice = next_slice(self._slice, allowance.elapsed() - began, is_whole_slice)
        return True

    def _run_batches(self, goal: int, size: int, cores: int) -> None:
        tree, rules, plan = self.tree, self.rules, self.seek_scores(self.computed)
        if plan.variant:
            run_variant(tree, rules, plan, plan.variant, self.scratch, goal, size)
        elif cores and is_worth_sharing(self.game, plan, size):
            run_together(tree, rules, plan, self.scratch, goal, size, cores)
        else:
            run_rollouts(tree, rules, plan, self.scratch, goal, size)

    def _take_given_result(self, game: GivenTree) -> None:
        result, iteration = self.chosen_result, self.computed + 1
        if result is None:
            index = self.earlier_iterations + iteration - 1
            result = game.result(index, substream(self.plan.key, iteration))
        waiting, _, legal = self.open_batch()
        self.close_batch(
            waiting, np.zeros(legal.shape), np.array([[result, 1 - result][: game.players]], float)
        )

    def _play_part_of_batch(self, size: int) -> bool:
        """True if that took a whole slice's rollouts."""
        tree, rules, plan, done = self.tree, self.rules, self.plan, self.computed
        if not self.is_in_a_batch:
            self.prepare(size, size)
            long_batch.begin(tree, rules, self.seek_scores(done), self.scratch, size)
            self._raise_failure(done)
        first, total = self._played, size * plan.rollouts
        self._played = min(first + self._slice, total)
        long_batch.play(tree, rules, plan, self.scratch, first, self._played)
        self._raise_failure(done)
        if self._played == total:
            self.seek(done)
            long_batch.finish(tree, plan)
            self._played = 0
        return first + self._slice <= total

    def _raise_failure(self, done: int) -> None:
        """If the rules failed, forget all that came after iteration `done`."""
        try:
            self.game.raise_failure()
        except BaseException:
            self.truncate(done)
            raise

    @cached_property
    def scratch(self) -> Scratch:
        self._weigh(self._scratch_bytes())
        return Scratch(
            start=self.state,
            states=np.empty((self.plan.batch + 1, len(self.state)), np.int64),  # and one to spare
            rollout=np.empty_like(self.state),
            actions=self.game.action_buffer(),
            tried=np.zeros(self.game.action_limit, np.int64),
        )

    def open_batch(self) -> tuple[Ints, Ints, NDArray[np.bool_]]:
        """Start the next batch: the iterations awaiting a value, their states and moves."""
        first, last = self.batch_of(self.computed + 1)
        size = last - first + 1
        self.prepare(size, size)
        waiting = np.empty(size, np.int64)
        legal = np.zeros((size, self.game.action_limit), bool)
        plan = self.seek_scores(self.computed)
        count = open_batch(self.tree, self.rules, plan, self.scratch, first, last, waiting, legal)
        self.game.raise_failure()
        return waiting[:count], self.scratch.states[:count], legal[:count]

    def close_batch(self, waiting: Ints, priors: np.ndarray, returns: np.ndarray) -> None:
        """Back up the open batch, given checked priors and returns for its leaves."""
        first, last = self.batch_of(self.computed + 1)
        close_batch(self.tree, self.plan, first, last, waiting, priors, returns)

    def truncate(self, iteration: int) -> None:
        """Forget the journal past the end of a batch."""
        count = self.seek(iteration)
        self.tree.proven_at[self.tree.proven_at > iteration] = NEVER
        self.tree.sizes[COMPUTED] = self.tree.sizes[DESCENDED] = iteration
        self._played = 0
        relink(self.tree, count)
        if self.variant:
            self.variant.truncate(iteration)

    def _evaluate_batch(self, evaluator: Evaluator | None, cores: int) -> None:
        if evaluator is None:
            raise LabError("no_network", "This search needs a network, and none is loaded.")
        try:
            waiting, states, legal = self.open_batch()
            priors = returns = np.zeros((0, 0))
            if len(waiting):
                leaves = Leaves(self.game, states, legal, cores)
                priors, returns = checked_evaluation(evaluator, leaves, self.game.players)
            self.close_batch(waiting, priors, returns)
        except BaseException:
            if self.is_in_a_batch:
                abandon_batch(self.tree, self.plan)
                self.truncate(self.computed)
            raise

    def prepare(self, length: int, size: int) -> None:
        """Stand at the journal's end, with room for one batch and most likely for `length`."""
        self.seek(self.computed)
        plan, nodes, links = self.plan, self.node_count, int(self.tree.sizes[LINKS_USED])
        if plan.expansion == ONE:
            usual_nodes, usual_links = 1 + self.game.has_chance, 4
        else:
            usual_nodes = usual_links = min(len(self.legal) + self.game.max_outcomes, 64)
        self.reserve(
            nodes + length * usual_nodes + size * plan.most_nodes,
            links + length * usual_links + size * plan.most_links,
            self.computed + length + size,
        )

    def reserve(self, nodes: int, links: int = 0, iterations: int = 0) -> None:
        if more := growth(self.tree, nodes=nodes, links=links, iterations=iterations):
            self._weigh(more)
            reserve(self.tree, nodes=nodes, links=links, iterations=iterations)
        if self.variant:
            self.variant.reserve()

    @contextmanager
    def expecting(self, nodes: int, iterations: int) -> Iterator[None]:
        """Hold the memory for these totals at once, while the tree grows to them bit by bit."""
        self._weigh(growth(self.tree, nodes=nodes, links=nodes, iterations=iterations))
        self._least_held = self._holding.size
        try:
            yield
        finally:
            self._least_held = 0
        self._weigh()

    def _weigh(self, more: int = 0) -> None:
        scratch = self._scratch_bytes() if "scratch" in vars(self) else 0
        own = OBJECT_BYTES + self.state.nbytes + LISTED_MOVE_BYTES * len(self.legal)
        arrays = sum(array.nbytes for array in self.tree)
        self._holding.resize(max(own + scratch + arrays + more, self._least_held))

    def _scratch_bytes(self) -> int:
        game = self.game
        words = game.max_moves + game.max_legal + game.action_limit
        return (self.plan.batch + 2) * self.state.nbytes + 8 * words
