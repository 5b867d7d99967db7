"""Writing a tree as an outline, with the moves that it has not tried yet."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from games.given.lines import LONGEST_NAME, Mistake, read_line
from games.given.outline import MOST_CHILDREN, NUMBERED, holds_figures, indent_of
from games.protocol import CHANCE, GAME_OVER, TO_PLAY, State
from mcts.analysis.node_records import Node
from mcts.analysis.nodes import Moment
from mcts.rationing.allowance import current
from mcts.search.tree import ROOT, path_to
from mcts.traces.trace_search import TraceSearch
from mcts_messages import Message

MOST_NODES = 20_000
NAMED_MOVES = 2000  # untried ones, in the oldest nodes; other nodes only say how many they have
LEAST_CHANCE = 1e-9


@dataclass
class _Entry:
    """A line. `turn` is who moves there: a player, `CHANCE` or `GAME_OVER`."""

    name: str
    mover: int
    turn: int
    figures: str = ""
    words: dict[str, float] = field(default_factory=dict)
    children: list["_Entry"] = field(default_factory=list)


class Writer:
    """The root's player to move becomes the first player. A value v becomes (v - zero) / span."""

    def __init__(self, moment: Moment, zero: float, span: float, is_signed: bool) -> None:
        self._both = int(not is_signed)  # what two players' values add up to
        self._search, self._zero, self._span = moment.search, zero, span
        self._game, self.warnings = moment.search.game, list[str]()
        self._is_trace = isinstance(moment.search, TraceSearch)
        self._nodes = moment.describe(list(range(moment.count)), with_boards=False)
        self._first = self._nodes[ROOT]["to_play"] or 0
        self._below = defaultdict[int, list[Node]](list)
        parents = self._search.tree.nodes["parent"][: moment.count].tolist()
        for node, parent in zip(self._nodes, parents, strict=True):
            self._below[parent].append(node)

    def outline(self) -> str:
        entries, named = [self._entry(node) for node in self._nodes], 0
        for node, entry in zip(self._nodes, entries, strict=True):
            entry.children = [entries[child["id"]] for child in self._below[node["id"]]]
            if self._is_trace:
                self._settle_chances(node, entry)
            elif entry.children or node["is_chance"] or node["id"] == ROOT:
                moves = int(self._search.tree.nodes["moves"][node["id"]])
                if moves == 0 or len(entry.children) < moves:
                    named += self._add_untried(node, entry, moves, NAMED_MOVES - named)
        lines, waiting = [], [(entries[ROOT], 0, self._first)]
        while waiting:
            entry, depth, usual = waiting.pop()
            if entry.turn >= 0 and entry.turn != usual and self._game.players == 2:
                entry.words["player"] = int(entry.turn != self._first)
                entries[ROOT].words["player"] = 0  # which shows that players count from 0
            lines.append((entry, depth))
            mover = entry.mover if entry.turn == CHANCE else entry.turn
            waiting += [(child, depth + 1, 1 - mover) for child in reversed(entry.children)]
        self.warnings = list(dict.fromkeys(self.warnings))
        texts = ["  " * depth + _text(entry) for entry, depth in lines]
        if any(text.lstrip().startswith('"') for text in texts):
            # In an outline without a single word, the quotes would be a part of the names.
            root = entries[ROOT]
            root.figures = "sum=" + root.figures.replace("/", " visits=")
            texts[0] = _text(root)
        return "\n".join(texts)

    def _entry(self, node: Node) -> _Entry:
        search, is_root = self._search, node["id"] == ROOT
        turn = GAME_OVER if node["is_terminal"] else node["to_play"]
        name = search.game.name_of(search.state) if is_root else node["label"]
        entry = _Entry(name or "root", node["player"], CHANCE if turn is None else turn)
        entry.figures = f"{_number(self._total(node))}/{node['visits']}"
        if node["probability"] is not None:
            entry.words["chance"] = max(node["probability"], LEAST_CHANCE)
        elif not is_root and (prior := self._prior(node)) is not None:
            entry.words["prior"] = prior
        if node["reward"]:
            entry.words["reward"] = node["reward"]
        if node["is_terminal"] and not is_root and not self._below[node["id"]]:
            entry.words["end"] = self._end(self._state(node))
        return entry

    def _total(self, node: Node) -> float:
        """For the player who moved into it. At the root that is the one who is not to move."""
        search, visits = self._search, node["visits"]
        own = (node["value"] or 0) * visits if search.tree.is_graph else node["value_sum"]
        total = (own - self._zero * visits) / self._span
        if self._game.players == 1 or search.settings.bug:
            return total
        holder, mover = node["player"], 1 - self._first if node["id"] == ROOT else node["player"]
        if isinstance(search, TraceSearch) and search.trace.finished:
            # A finished tree keeps its program's own sums, from the viewpoint in its header.
            viewpoint = search.trace.header.viewpoint
            holder = {"to_play": 1 - holder, "first_player": 0}.get(viewpoint, holder)
        return total if holder == mover else self._both * visits - total

    def _prior(self, node: Node) -> float | None:
        """Without noise, and only where it is not the even share."""
        if self._is_trace:
            is_read = self._search.settings.selection == "puct"
            return node["prior"] if is_read and 0 <= (node["prior"] or 0) <= 1 else None
        tree = self._search.tree
        if not self._search.settings.reads_priors:
            return None
        prior, parent = float(tree.priors[node["id"]]), tree.nodes["parent"][node["id"]]
        return None if prior == 1 / tree.nodes["moves"][parent] else prior

    def _state(self, node: Node) -> State:
        current().check()
        return np.array(self._search.states_along(path_to(self._search.tree, node["id"]))[-1])

    def _end(self, state: State) -> float:
        result = (self._game.returns(state) or [0, 0])[self._first]
        result = (result + 1) / 2 if self._search.plan.is_halved else result
        return (result - self._zero) / self._span

    def _add_untried(self, node: Node, entry: _Entry, moves: int, room: int) -> int:
        """By name if there is room for them, and else by their count. Returns the lines added."""
        game, tried = self._game, {child["action"] for child in self._below[node["id"]]}
        if moves - len(tried) > room or room <= 0:
            if tried:
                entry.words["moves"] = min(moves, MOST_CHILDREN)
                self.warnings.append(Message("continuing.moves_numbered"))
            return 0
        state = self._state(node)
        chances = game.outcomes(state) if node["is_chance"] else {}
        actions = [each for each in game.legal_actions(state) if each not in tried]
        actions = actions[: MOST_CHILDREN - len(tried)]
        states = game.branch(state, np.zeros(len(actions), np.int64), np.array(actions, np.int64))
        mover = node["player"] if chances else node["to_play"] or 0
        rewards = game.rewards(states[1:])[:, mover].tolist()
        for action, name, after, reward in zip(
            actions, game.names(state, actions), states[1:], rewards, strict=True
        ):
            words = {"chance": max(chances[action], LEAST_CHANCE)} if chances else {}
            words |= {"reward": reward} if reward else {}
            words |= {"end": self._end(after)} if after[TO_PLAY] == GAME_OVER else {}
            entry.children.append(_Entry(name, mover, int(after[TO_PLAY]), "", words))
        return len(actions)

    def _settle_chances(self, node: Node, entry: _Entry) -> None:
        """A trace has only the outcomes that were drawn, and may not say how likely they are."""
        chances = [child.words.get("chance", 0) for child in entry.children]
        if node["is_chance"] and chances and (0 in chances or abs(sum(chances) - 1) > 1e-6):
            visits = [max(child["visits"], 1) for child in self._below[node["id"]]]
            for child, count in zip(entry.children, visits, strict=True):
                child.words.pop("prior", None)
                child.words["chance"] = count / sum(visits)
            self.warnings.append(Message("continuing.chances_from_visits"))


def _number(value: float) -> str:
    return np.format_float_positional(round(value, 12) + 0.0, precision=12, trim="-")


def _text(entry: _Entry) -> str:
    """A name is quoted if it would not be read back as it is."""
    name = " ".join(entry.name.split())[:LONGEST_NAME]
    words = (f"{word}={_number(value)}" for word, value in entry.words.items())
    rest = "".join(f" {part}" for part in (entry.figures, *words) if part)
    is_safe = name[:1].isalnum() or (name[:1] in "+-" and name[1:2].isalnum())
    if is_safe and not name.isalnum():
        try:
            is_safe = not indent_of(name + rest) and read_line(name + rest, 0).name == name
            is_safe &= not holds_figures(name)
            is_safe &= bool(rest) or not NUMBERED.fullmatch(name)
        except Mistake:
            is_safe = False
    return name + rest if is_safe else f'"{name}"{rest}'
