"""Checking a trace's records, and adding them to its arrays."""

import json
import unicodedata
from array import array
from difflib import get_close_matches
from functools import reduce
from operator import iadd
from typing import Any

from pydantic import ValidationError

from games.protocol import Strict
from mcts.errors import LabError
from mcts.search.expressions import read_expression
from mcts.search.tree import ROOT
from mcts.traces.trace_format import (
    UNKNOWN,
    UNSAID,
    FinalMove,
    FinishedNode,
    FinishedTree,
    Header,
    Iteration,
    Label,
    Trace,
)
from mcts.validation import parse, printable, shown, without_colours
from mcts_messages import Message, joined
from mcts_trace import CHANCE, FORMAT, MAX_CHILDREN, VERSION

MOST_WARNED_KEYS = 10
_PER_PLAYER, _PER_NODE = Message("traces.per_player"), Message("traces.per_node")
_PER_LABEL, _REWARD = Message("traces.per_label"), Message("traces.reward_of_move")
_read_iteration = Iteration.__pydantic_validator__.validate_json
BY_MOVE = "movers", "priors", "keys", "rewards", "texts", "available"


def _label(label: Any) -> Any:
    """A float, a list or an object is named by its JSON. Half a character is no character."""
    if label is None or type(label) is int:
        return label
    text = (
        label if isinstance(label, str) else json.dumps(label, ensure_ascii=False, sort_keys=True)
    )
    return text.encode(errors="replace").decode()


class TraceBuilder:
    """Takes a trace's records one by one."""

    def __init__(self, header: Any) -> None:
        if not isinstance(header, dict) or header.get("format") != FORMAT:
            message = Message("traces.no_header", format=FORMAT)
            raise LabError("wrong_format", message, "format")
        if header.get("version") != VERSION:
            message = Message(
                "traces.other_version", version=shown(header.get("version")), known=VERSION
            )
            raise LabError("unsupported_version", message, "version")
        self._warnings: list[str] = []
        self._unknown = set[str]()
        self.trace = Trace(self._header(header), warnings=self._warnings)
        self.trace.movers[ROOT] = self.trace.header.players - 1
        self._players = self.trace.header.players
        self._below: list[dict[Label, int] | None] = [None]  # each node's children, by label
        self._spellings: dict[tuple[int, str], str] = {}  # odd ones, by parent and usual form
        self._has_twins = False
        self._keys: dict[Label, int] = {}

    def _header(self, content: dict[str, Any]) -> Header:
        if isinstance(game := content.get("game"), dict):  # with its params and moves inside
            own = {"game" if key == "name" else key: each for key, each in game.items()}
            content = content | own
        header = parse(Header, self._known(Header, content))
        if header.formula is not None:
            try:
                read_expression(header.formula)
            except LabError as error:
                self._warnings.append(Message("traces.formula_left_out", cause=error.message))
                header = header.model_copy(update={"formula": None})
        if header.selection == "formula":
            header = header.model_copy(update={"selection": None})
        return header

    def add_plain(self, line: str) -> bool:
        """The quick way, for a line that is just what the format asks for; false for any other."""
        try:
            iteration = _read_iteration(line)
        except ValidationError:
            return False
        self._add_iteration(iteration)
        return True

    def add(self, content: Any) -> None:
        if isinstance(content, dict) and "tree" in content and "path" not in content:
            fields = self._known(FinishedTree, content)
            if isinstance(fields["tree"], list):
                fields["tree"] = [self._known(FinishedNode, node) for node in fields["tree"]]
            self._add_tree(parse(FinishedTree, fields).tree)
        elif isinstance(content, dict) and "final_move" in content and "path" not in content:
            move = parse(FinalMove, self._known(FinalMove, content)).final_move
            self.trace.final_move = without_colours(str(move))
        else:
            self._add_iteration(parse(Iteration, self._known(Iteration, content)))

    def _known(self, model: type[Strict], content: Any) -> Any:
        """The model's own fields, with labels as text. Any other key is warned of once."""
        if not isinstance(content, dict):
            return content
        for key in sorted(content.keys() - model.model_fields.keys() - self._unknown):
            if len(self._unknown) < MOST_WARNED_KEYS:
                self._unknown.add(key)
                near = get_close_matches(key[:40].lower(), model.model_fields, 1, 0.7)
                guess = Message("traces.perhaps_key", key=near[0]) if near else ""
                unknown = Message("traces.unknown_key", key=shown(key))
                self._warnings.append(joined("join.sentences", [unknown, guess]))
        fields = {name: content[name] for name in model.model_fields if name in content}
        for name in fields.keys() & {"path", "keys", "texts", "moves"}:
            if isinstance(fields[name], list):
                fields[name] = list(map(_label, fields[name]))
        if isinstance(fields.get("texts"), list):
            fields["texts"] = [None if each is None else str(each) for each in fields["texts"]]
        for name in fields.keys() & {"label", "final_move"}:
            fields[name] = _label(fields[name])
        if type(fields.get("terminal")) is int and fields["terminal"] in (0, 1):
            fields["terminal"] = bool(fields["terminal"])
        if type(returns := fields.get("returns")) in (int, float):
            fields["returns"] = [returns]
        elif isinstance(returns, dict):
            players = range(self.trace.header.players)
            if set(returns) == set(map(str, players)):
                fields["returns"] = [returns[str(player)] for player in players]
        return fields

    def _add_iteration(self, line: Iteration) -> None:
        """This runs for every line, so what few traces have is done elsewhere."""
        trace, labels, stats, below = self.trace, line.path, line.stats, self._below
        has_more = len(line.__pydantic_fields_set__) > 2 + (stats is not None)
        has_right_stats = stats is None or len(stats) == len(labels) + 1
        if has_more or trace.finished or not has_right_stats or len(line.returns) != self._players:
            self._require_lengths(line)
        node, path = ROOT, [ROOT]
        for label in labels:
            known = below[node]
            node = (known and known.get(label)) or self._child(line, len(path) - 1, node, label)
            path.append(node)
        if has_more:
            self._add_details(line, path)
        trace.path_nodes.fromlist(path)
        trace.ends.append(len(trace.path_nodes))
        trace.returns.fromlist(line.returns)
        trace.stats.fromlist(reduce(iadd, stats, []) if stats else [UNKNOWN] * (2 * len(path)))

    def _require_lengths(self, line: Iteration) -> None:
        depth = len(line.path)
        _expect("returns", line.returns, self._players, _PER_PLAYER)
        _expect("stats", line.stats, depth + 1, _PER_NODE)
        for name in BY_MOVE:
            _expect(name, getattr(line, name), depth, _PER_LABEL)
        if self.trace.finished:
            raise _refusal(Message("traces.after_finished_tree"))

    def _child(self, line: Iteration, level: int, parent: int, label: Label) -> int:
        """A number and its text are one label."""
        known = self._below[parent] = self._below[parent] or {}
        if not (node := known.get(text := str(label))):
            mover = level % self._players if line.movers is None else line.movers[level]
            prior = line.priors[level] if line.priors else None
            node = known[text] = self._add_node(parent, text, mover, prior, len(self.trace.ends))
            self._below.append(None)
            if self._spellings or not text.isascii() or text != text.strip():
                self._note_spelling(parent, text, known)
        elif type(label) is int:
            known[label] = node
        return node

    def _note_spelling(self, parent: int, text: str, siblings: dict[Label, int]) -> None:
        """Warns once if two siblings' labels look the same."""
        usual = unicodedata.normalize("NFKC", text).strip()
        twin = (
            usual if usual != text and usual in siblings else self._spellings.get((parent, usual))
        )
        if usual != text:
            self._spellings[parent, usual] = text
        if twin is not None and not self._has_twins:
            self._has_twins = True
            doubt = Message("traces.twin_labels", first=ascii(twin[:40]), second=ascii(text[:40]))
            self._warnings.append(doubt)

    def _add_details(self, line: Iteration, path: list[int]) -> None:
        trace, moves = self.trace, path[1:]
        trace.names_movers |= line.movers is not None
        for node, mover in zip(moves, line.movers or (), strict=False):
            if mover != (known := CHANCE if trace.is_outcome[node] else trace.movers[node]):
                message = Message(
                    "traces.movers_disagree",
                    label=shown(trace.labels[node]),
                    player=mover,
                    earlier=known,
                )
                raise _refusal(message)
        for node, key in zip(moves, line.keys or (), strict=False):
            if key is not None:
                trace.letters += len(str(key)) * (key not in self._keys)
                _put(trace.keys, node, self._keys.setdefault(key, len(self._keys)))
        for node, text in zip(moves, line.texts or (), strict=False):
            if text and node not in trace.texts:
                trace.texts[node] = printable(without_colours(text))
                trace.letters += len(text)
        if line.terminal is not None:
            _put(trace.terminal, trace.iterations, line.terminal)
        if line.legal is not None:
            _put(trace.legal, path[-1], line.legal)
        if line.rewards:
            self._add_rewards(moves, line.rewards)
        for level, counts in enumerate(line.available or ()):
            if counts is not None:
                self._add_available(path[level], line.path[level], level, counts)

    def _add_available(
        self, parent: int, taken: Label, level: int, counts: dict[str, float]
    ) -> None:
        """A move that has no node yet is no rival, and is passed over."""
        if str(taken) not in counts:
            raise _refusal(Message("traces.taken_not_available", label=shown(taken)), "available")
        row, children = len(self.trace.path_nodes) + level + 1, self._below[parent] or {}
        for label, count in counts.items():
            if node := children.get(label):
                self.trace.available.extend([row, node, count])

    def _add_rewards(self, moves: list[int], rewards: list[float | list[float]]) -> None:
        trace, players = self.trace, self.trace.header.players
        trace.rewards.extend([0] * ((len(trace.path_nodes) + 1) * players - len(trace.rewards)))
        for node, reward in zip(moves, rewards, strict=True):
            if not isinstance(reward, list):
                trace.has_one_reward = True
                reward = [reward * (player == trace.movers[node]) for player in range(players)]
            _expect(_REWARD, reward, players, _PER_PLAYER)
            trace.rewards.fromlist(reward)

    def _add_tree(self, nodes: list[FinishedNode]) -> None:
        if self.trace.finished or self.trace.iterations:
            raise _refusal(Message("traces.finished_tree_alone"))
        for index, node in enumerate(nodes):
            if node.parent not in (range(index) if index else [None]):
                raise _refusal(Message("traces.parent_not_earlier", node=index))
            if node.parent is not None:
                label = "" if node.label is None else node.label
                self._add_node(node.parent, label, node.player, node.prior, 0)
        self.trace.movers[ROOT], self.trace.finished = self._player(nodes[0].player), nodes

    def _add_node(
        self, parent: int, label: Label, mover: int, prior: float | None, born: int
    ) -> int:
        trace, text = self.trace, without_colours(str(label))
        node, rank, is_outcome = len(trace.labels), trace.children[parent], mover == CHANCE
        if rank == MAX_CHILDREN:
            raise _refusal(Message("traces.too_many_children", most=MAX_CHILDREN))
        # An outcome has the player of the move before it.
        trace.movers.append(trace.movers[parent] if is_outcome else self._player(mover))
        trace.is_outcome.append(is_outcome)
        trace.labels.append(text)
        trace.letters += len(text)
        trace.parents.append(parent)
        trace.ranks.append(rank)
        trace.born.append(born)
        trace.children.append(0)
        trace.priors.append(UNKNOWN if prior is None else prior)
        trace.children[parent] = rank + 1
        if node == 1 and not is_outcome:
            trace.movers[ROOT] = (mover - 1) % self._players
        return node

    def _player(self, number: int) -> int:
        if not 0 <= number < self._players:
            message = Message(
                "traces.no_such_player", last=self.trace.header.players - 1, player=number
            )
            raise _refusal(message)
        return number


def _put(column: "array[int]", index: int, value: int) -> None:
    column.extend([UNSAID] * (index + 1 - len(column)))
    column[index] = value


def _expect(name: str, items: list[Any] | None, count: int, rule: str) -> None:
    if items is not None and len(items) != count:
        message = Message(
            "traces.entry_count", name=name, count=len(items), wanted=count, rule=rule
        )
        raise _refusal(message, name)


def _refusal(message: str, field: str | None = None) -> LabError:
    return LabError("invalid_value", message, field)
