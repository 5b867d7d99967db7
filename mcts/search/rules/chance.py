"""Chance nodes, as in Kocsis and Szepesvári's UCT for Markov decision processes, 2006.

An action with several outcomes leads to a chance node. Its children are the outcomes drawn so far,
and both take the viewpoint of the player who chose the action. A leaf is never a chance node.
"""

from games.bits import call, pick, prefetch
from games.chance import SAMPLED, draw_outcome
from games.jit import helper
from games.protocol import CERTAIN, CHANCE, TO_PLAY, Game
from mcts.search.loop_settings import LoopSettings
from mcts.search.plan import OUTCOME_STREAM, Plan, apply, pass_on, stream_of
from mcts.search.rules.rule import Rule
from mcts.search.scratch import Scratch, state_of
from mcts.search.tree import CHANCE_NODE, NO_NODE, Tree, add_child, child_at


class Chance(Rule):
    most_outcomes: int
    iteration: int
    key: int  # of that iteration's stream for outcomes

    @staticmethod
    def applies(settings: LoopSettings, game: Game, plan: Plan) -> bool:
        return game.has_chance

    def set_up(self, settings: LoopSettings) -> None:
        self.most_outcomes = self.game.max_outcomes

    def follow(self, scratch: Scratch, node: int) -> int:
        """Go on down for as long as chance is to move, adding each outcome that is new."""
        tree, plan, iteration = self.tree, self.plan, self.tree.descended + 1
        state = state_of(tree, scratch, iteration)
        actions = scratch.actions
        while state[TO_PLAY] == CHANCE:
            count = call(plan.game.legal, (state, actions))
            if count == 0:  # only from a user's rules that have failed
                break
            if count == SAMPLED:
                tree.nodes[node].kind, tree.nodes[node].moves = CHANCE_NODE, self.most_outcomes
                node = apply(plan.sample, (scratch, node))
                call(plan.game.play, (state, tree.nodes[node].action))
                continue
            tree.nodes[node].kind, tree.nodes[node].moves = CHANCE_NODE, count
            if self.iteration != iteration:
                self.iteration, self.key = iteration, stream_of(plan, iteration, OUTCOME_STREAM)
            outcome = draw_outcome(actions, 0, count, self.key, node)
            outcome = pass_on(plan.redraw, scratch, outcome)
            node = child_for(tree, node, outcome)
            for index in range(count if len(tree.chances) else 0):
                if actions[index] == outcome:
                    tree.chances[node] = actions[count + index] / CERTAIN
            prefetch(tree.links, tree.nodes[node].links)
            call(plan.game.play, (state, outcome))
        return node


@helper
def child_for(tree: Tree, node: int, outcome: int) -> int:
    found = NO_NODE
    for index in range(tree.nodes[node].children):
        child = child_at(tree, node, index)
        found = int(pick(tree.nodes[child].action == outcome, child, found))
    return add_child(tree, node, outcome, tree.nodes[node].player) if found == NO_NODE else found
