"""The places at which the loop calls a rule. A rule overrides only the hooks that it needs.

Hooks are compiled, so they see only the rule's annotated attributes and call only `helper`s. Where
several rules have one hook, each is called, in the order of the registry.

These arguments mean the same in every hook:

    node, child  a row of `tree.nodes`
    count        how many of the node's children to deal with, from the oldest; the child at
                 `index` has column `index` of `plan.sheet`
    iteration    a row of the journal, counted from 1
    scratch      the working space. During a descent, `state_of(tree, scratch, tree.descended + 1)`
                 is the position that the descent has reached
    slot         the row of `scratch.outcomes` and `scratch.moves` that holds a rollout
"""

from mcts.search.scratch import Scratch


class Hooks:
    """In the order in which an iteration comes to them."""

    def start(self, scratch: Scratch, node: int) -> int:
        """Selection is about to begin at `node`. Return the node at which it begins instead.

        That is `node` or one below it, and the descent's position must be brought there.
        """
        raise NotImplementedError

    def holds_back(self, node: int) -> int:
        """`node` has moves without a child. Return 1 to select among its children, 0 to add one."""
        raise NotImplementedError

    def score(self, node: int, count: int) -> None:
        """Score the children in place of UCT, by filling `EXPLOIT` and `EXPLORE` in the sheet.

        The child with the highest sum of the two is chosen.
        """
        raise NotImplementedError

    def set_q(self, node: int, count: int) -> None:
        """Change the children's `Q` in the sheet, with `set_mean`, before the formula reads it.

        Any rule with this hook makes `Formula` the one that scores, and that calls this.
        """
        raise NotImplementedError

    def rescore(self, node: int, count: int) -> None:
        """Change `EXPLOIT` and `EXPLORE` in the sheet, after `score` has filled them."""
        raise NotImplementedError

    def choose_at_root(self, count: int) -> int:
        """Return the root's child to descend to, which need not have the highest score.

        The sheet holds the children's scores by now.
        """
        raise NotImplementedError

    def follow(self, scratch: Scratch, child: int) -> int:
        """The move into `child` has been played. Return the node from which the descent goes on.

        If that is another node, the descent's position must be that node's.
        """
        raise NotImplementedError

    def redraw(self, scratch: Scratch, outcome: int) -> int:
        """Chance has drawn the action `outcome`. Return the outcome to play, usually that one."""
        raise NotImplementedError

    def sample(self, scratch: Scratch, node: int) -> int:
        """The chance node `node` lists no outcomes. Return the child to take, adding it if new."""
        raise NotImplementedError

    def add_children(self, scratch: Scratch, node: int) -> int:
        """Expand `node`, whose legal actions are in `scratch.actions`.

        Return the last child that was added, or 0 to leave the expansion to the loop.
        """
        raise NotImplementedError

    def on_leaf(self, scratch: Scratch, iteration: int) -> None:
        """The descent of `iteration` has ended at `tree.leaves[iteration]`."""
        raise NotImplementedError

    def fetch_rollout(self, scratch: Scratch) -> int:
        """Have rollout number `tree.played + 1` played elsewhere, and return its slot."""
        raise NotImplementedError

    def play_out(self, scratch: Scratch, iteration: int, index: int, slot: int) -> int:
        """Play the iteration's rollout number `index`, from 0, in place of the game's own.

        It starts from the position in `scratch.end`, and leaves the final one there and its moves
        in `scratch.moves[slot]`. Return how many moves it played.
        """
        raise NotImplementedError

    def on_rollout(self, scratch: Scratch, iteration: int, slot: int) -> None:
        """One of the iteration's rollouts is over. `slot` is `NO_SLOT` if the result was known."""
        raise NotImplementedError

    def add_result(self, iteration: int, times: int) -> None:
        """Add the iteration's result to the nodes of its path, in place of the loop's backup.

        `times` is 1, or -1 to take the result back exactly, which is how the tree is rewound.
        """
        raise NotImplementedError

    def on_backup(self, iteration: int) -> None:
        """The iteration's result has been backed up for the first time. Rewinding skips this."""
        raise NotImplementedError


HOOKS = [name for name in vars(Hooks) if not name.startswith("_")]
