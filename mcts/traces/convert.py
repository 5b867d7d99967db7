"""Other libraries' finished trees, as traces of a single moment."""

import json
from typing import Any

import numpy as np

from mcts.errors import LabError, warn_of
from mcts.files import File, write_whole
from mcts.traces.own_tree import OwnTree
from mcts_trace import FORMAT, VERSION

Nodes = list[dict[str, Any]]
_LOST_OUTCOMES = (
    "mctx drops the reward, discount and probability of each chance outcome from a stochastic "
    "tree. So an outcome shows the value of the position it leads to, and every move is player 0's."
)


def save_tree(tree: Any, path: File, *, state: Any = None, index: int = 0, **names: Any) -> None:
    """Write a finished tree as a trace: an OpenSpiel `SearchNode`, an `mctx.Tree` or your own root.

    `state` is the OpenSpiel state that was searched, for the moves' names. `index` picks a tree
    from mctx's batch. For your own nodes, `names` are those of `Recorder` and its `record_leaf`:
    `children`, `move`, `visits`, `value_sum` or `mean`, `to_play` or `mover`, `prior`, `players`,
    `viewpoint` and `value_range`.
    """
    if hasattr(tree, "explore_count") and not names:
        header: dict[str, Any] = {"title": "OpenSpiel tree"}
        header |= {} if state is None else {"players": state.num_players()}
        nodes = _from_openspiel(tree, state)
    elif hasattr(tree, "children_index") and not names:
        header, nodes = {"title": "mctx tree"}, _from_mctx(tree, index)
        if any(node["prior"] is None for node in nodes[1:]):
            warn_of([_LOST_OUTCOMES])
    else:
        own = OwnTree(**names)
        header, nodes = own.header(), own.nodes(tree)
        warn_of(own.doubts())
    bounded = all(abs(node["value_sum"]) <= node["visits"] for node in nodes)
    usual = {"format": FORMAT, "version": VERSION, "value_range": "signed" if bounded else "any"}
    whole = usual | {"players": 1 + max(node["player"] for node in nodes)} | header
    write_whole(path, f"{json.dumps(whole)}\n{json.dumps({'tree': nodes})}\n".encode())


def _node(
    parent: int | None,
    label: str | None,
    player: int,
    visits: int,
    value_sum: float,
    prior: float | None,
) -> dict[str, Any]:
    return {
        "parent": parent,
        "label": label,
        "player": player,
        "visits": visits,
        "value_sum": value_sum,
        "prior": prior,
    }


def _from_openspiel(root: Any, state: Any) -> Nodes:
    """A `SearchNode` holds the return of its `player`: the mover, or the root's one to move.

    A chance outcome has no player of its own, and holds that of the move before it.
    """
    nodes = [_node(None, None, max(root.player, 0), root.explore_count, root.total_reward, None)]
    waiting = [(0, root, state)]
    while waiting:
        number, node, position = waiting.pop()
        for child in sorted(node.children, key=lambda each: int(each.action)):
            if child.explore_count:
                label = (
                    str(child.action)
                    if position is None
                    else position.action_to_string(child.action)
                )
                waiting.append((len(nodes), child, position and position.child(child.action)))
                nodes.append(
                    _node(
                        number,
                        label,
                        child.player if child.player >= 0 else nodes[number]["player"],
                        child.explore_count,
                        child.total_reward,
                        child.prior,
                    )
                )
    return nodes


def _from_mctx(tree: Any, index: int) -> Nodes:
    """mctx values are for the player to move, and a negative discount passes the turn."""
    if not 0 <= index < len(tree.node_visits):
        raise LabError(
            "out_of_range", f"index should be from 0 to {len(tree.node_visits) - 1}.", "index"
        )
    visits, values, rewards, discounts, logits = (
        np.asarray(getattr(tree, name), np.float64)[index]
        for name in (
            "node_visits",
            "node_values",
            "children_rewards",
            "children_discounts",
            "children_prior_logits",
        )
    )
    # A stochastic tree's `children_` arrays are cut to the moves; only these two have its outcomes.
    parents, actions = np.asarray(tree.parents)[index], np.asarray(tree.action_from_parent)[index]
    nodes = [_node(None, None, 0, int(visits[0]), float(visits[0] * values[0]), None)]
    waiting = [(0, 0, 0)]
    while waiting:
        number, node, player = waiting.pop()
        for child in sorted(np.flatnonzero(parents == node), key=actions.__getitem__):
            action, count = int(actions[child]), int(visits[child])
            outcome = action - logits.shape[1]
            if outcome >= 0:
                label, mean, prior, to_play = f"outcome {outcome}", values[child], None, player
            else:
                weights = np.exp(logits[node] - logits[node].max())
                label, prior = str(action), float(weights[action] / weights.sum())
                mean = rewards[node, action] + discounts[node, action] * values[child]
                to_play = 1 - player if discounts[node, action] < 0 else player
            waiting.append((len(nodes), int(child), to_play))
            nodes.append(_node(number, label, player, count, float(count * mean), prior))
    return nodes
