"""Adding a result along its path: with rewards, for every player, or through a graph.

A node's value is the discounted return from the move into it: G = r + discount * G. Each level's
G depends only on the leaf and its result, so an iteration can still be taken back exactly.
"""

from games.jit import helper
from games.protocol import Game
from mcts.search.loop_settings import LoopSettings
from mcts.search.paths import entered_by, last_crossing
from mcts.search.plan import Plan, viewpoint_of
from mcts.search.rules.graph import GraphSettings
from mcts.search.rules.rule import Rule
from mcts.search.scratch import Scratch, state_of
from mcts.search.tree import CHANCE_NODE, NO_NODE, ROOT, Tree


def needs_all_sums(settings: LoopSettings, game: Game) -> bool:
    """Otherwise there is one player, or two whose returns always add up to a loss plus a win."""
    return game.players > 1 and not (game.is_zero_sum and settings.evaluator == "rollout")


class Returns(Rule):
    @staticmethod
    def applies(settings: GraphSettings, game: Game, plan: Plan) -> bool:
        is_joined = settings.graph or game.samples_outcomes  # by another rule's `add_result`
        return game.has_rewards or is_joined or needs_all_sums(settings, game)

    def on_leaf(self, scratch: Scratch, iteration: int) -> None:
        """A state ends with what the last move paid."""
        tree, leaf = self.tree, self.tree.leaves[iteration]
        if len(tree.rewards) and tree.nodes[leaf].visits == 0:
            state, rewards = state_of(tree, scratch, iteration), tree.rewards[leaf]
            for player in range(len(rewards)):
                rewards[player] = state[len(state) - len(rewards) + player]

    def add_result(self, iteration: int, times: int) -> None:
        tree, plan, returns = self.tree, self.plan, self.tree.results[iteration]
        for player in range(len(returns)):
            node, value = tree.leaves[iteration], returns[player]
            place = last_crossing(tree, iteration)
            while node != NO_NODE:
                node, place = entered_by(tree, node, place)
                row, value = tree.nodes[node], return_into(tree, plan, node, player, value)
                if viewpoint_of(plan, row.player) == player:
                    row.visits += times
                    row.value_sum += times * value
                if len(tree.sums):
                    tree.sums[node, player] += times * value
                node = row.parent


@helper
def return_into(tree: Tree, plan: Plan, node: int, player: int, below: int) -> int:
    """G at a node, from the G below it. The root and a chance node have no reward of their own."""
    if len(tree.rewards) == 0 or node == ROOT or tree.nodes[node].kind == CHANCE_NODE:
        return below
    return int(tree.rewards[node, player] + round(plan.discount * below))
