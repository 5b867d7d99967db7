"""One of our own searches, written as a trace. docs/reference/traces.md describes the format."""

import io
from collections.abc import Sequence
from typing import Any, NamedTuple, get_args

from games.protocol import CHANCE, GAME_OVER, TO_PLAY, State
from mcts.analysis.best_move import best_move
from mcts.json_bytes import dumps
from mcts.rationing.allowance import current
from mcts.rationing.memory import claim
from mcts.search.paths import path_of, position_of
from mcts.search.search import Search
from mcts.search.tree import ROOT
from mcts.traces.trace_format import NamedSelection, Technique
from mcts_trace import CHANCE as CHANCE_MOVER
from mcts_trace import FORMAT, VERSION

NODE_BYTES, COPIES = 500, 3  # of the text: as it grows, whole, and in the reply


class Step(NamedTuple):
    """What a line says of a move, under the names of the format's fields."""

    path: str
    movers: int
    priors: float | None
    keys: int
    rewards: list[float]


def exported_trace(search: Search, at: int, moves: Sequence[int] | None) -> bytes:
    """Its first `at` iterations. `moves` lead from the game's start to the root, if any do."""
    writer, body = _Writer(search), io.BytesIO()
    for iteration in range(1, at + 1):
        current().check()
        claim(COPIES * body.write(_line(writer.iteration(iteration))))
    if at and search.settings.final_move != "sample":
        best = best_move(search, at)
        played = [each["id"] for each in best["children"] if each["action"] == best["action"]]
        if played and played[0] in writer.steps:
            body.write(_line({"final_move": writer.steps[played[0]].path}))
    game = search.game
    can_replay = game.has_rollouts and not (game.samples_moves or game.samples_outcomes)
    header = _header(search)
    if can_replay and moves is not None and writer.has_own_labels:
        header |= {"game": game.name, "params": game.params.model_dump(), "moves": moves}
    return _line(header) + body.getvalue()


def _line(content: dict[str, Any]) -> bytes:
    return dumps(content) + b"\n"


def _header(search: Search) -> dict[str, Any]:
    game, settings = search.game, search.settings
    is_bounded = game.value_range == (-1, 1) and not game.is_range_estimated
    is_named = settings.selection in get_args(NamedSelection)  # by the format
    header = {
        "format": FORMAT,
        "version": VERSION,
        "title": game.title,
        "players": game.players,
        "value_range": settings.value_range if is_bounded else "any",
        "viewpoint": "mover",
        "selection": settings.selection if is_named else None,
        "formula": settings.formula,
        "c": settings.c if is_named else None,
        "discount": game.discount if game.has_rewards else None,
        "uses": _techniques(search) or None,
    }
    return {name: each for name, each in header.items() if each is not None}


def _techniques(search: Search) -> list[Technique]:
    game, settings = search.game, search.settings
    used = {technique for rule in search.rules for technique in rule.techniques}
    if settings.selection != "uct" and settings.expansion != "one":
        used.add("untried_moves")
    if settings.batch > 1:
        used.add("batches")
    if settings.evaluator != "rollout" or settings.rollouts > 1 or not game.has_rollouts:
        used.add("estimates")
    return [technique for technique in get_args(Technique) if technique in used]


class _Writer:
    def __init__(self, search: Search) -> None:
        self.search, self.steps, self.has_own_labels = search, dict[int, Step](), True
        self._taken = set[tuple[int, str]]()  # labels, each with its parent
        self._has_priors = search.settings.scored_by.uses("P")
        game = search.game
        given = {"priors": self._has_priors or game.has_chance, "rewards": game.has_rewards}
        given["keys"] = search.tree.is_graph
        self._fields = [name for name in Step._fields if given.get(name, True)]

    def iteration(self, iteration: int) -> dict[str, Any]:
        search, tree = self.search, self.search.tree
        path = path_of(tree, iteration)
        states = search.states_along(path)
        search.seek(iteration)
        for node, before, after in zip(path[1:], states, states[1:], strict=False):
            if node not in self.steps:
                self.steps[node] = self._step(node, before, after)
        steps, rows = [self.steps[node] for node in path if node != ROOT], tree.nodes.take(path)
        sums = (rows["value_sum"] / search.unit).tolist()
        line = {
            **{name: [getattr(step, name) for step in steps] for name in self._fields},
            "returns": (tree.results[iteration] / search.unit).tolist(),
            "stats": list(zip(rows["visits"].tolist(), sums, strict=True)),
            "terminal": bool(states[-1, TO_PLAY] == GAME_OVER),
        }
        if states[-1, TO_PLAY] >= 0 and not search.game.samples_moves:
            line["legal"] = len(search.game.legal_actions(states[-1]))
        return line

    def _step(self, node: int, before: State, after: State) -> Step:
        search, game, row = self.search, self.search.game, self.search.tree.nodes[node]
        action, is_drawn = int(row["action"]), before[TO_PLAY] == CHANCE
        label = game.label(before, action)
        claim(NODE_BYTES + len(label))
        # Two sampled moves or outcomes may look alike, and a trace would take them for one.
        if (place := (int(row["parent"]), label.strip().casefold())) in self._taken:
            label, self.has_own_labels = f"{label} #{action}", False
        self._taken.add(place)
        prior = search.priors_of([node])[0] if self._has_priors else None
        is_paid = after[TO_PLAY] != CHANCE  # a move that chance follows pays with its outcome
        return Step(
            path=label,
            movers=CHANCE_MOVER if is_drawn else int(row["player"]),
            priors=game.outcomes(before).get(action) if is_drawn else prior,
            keys=position_of(search.tree, node),
            rewards=(game.rewards(after[None])[0] * is_paid).tolist(),
        )
