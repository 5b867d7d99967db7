"""Checking a trace's records, and adding them to its arrays."""

import json
from array import array
from difflib import get_close_matches
from itertools import chain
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
from mcts_trace import CHANCE, FORMAT, MAX_CHILDREN, VERSION

MOST_WARNED_KEYS = 10
BY_MOVE = "movers", "priors", "keys", "rewards", "texts"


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
            message = f'A trace starts with a header that has "format": "{FORMAT}".'
            raise LabError("wrong_format", message, "format")
        if header.get("version") != VERSION:
            message = (
                f"The trace has version {shown(header.get('version'))}, and this MCTS Lab reads "
                f"version {VERSION}."
            )
            raise LabError("unsupported_version", message, "version")
        self._warnings: list[str] = []
        self._unknown = set[str]()
        self.trace = Trace(self._header(header), warnings=self._warnings)
        self.trace.movers[ROOT] = self.trace.header.players - 1
        self._ids: dict[tuple[int, str], int] = {}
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
                self._warnings.append(f"The header's formula was left out. {error.message}")
                header = header.model_copy(update={"formula": None})
        if header.selection == "formula":
            header = header.model_copy(update={"selection": None})
        return header

    def add_plain(self, line: str) -> bool:
        """The quick way, for a line that is just what the format asks for; false for any other."""
        try:
            iteration = Iteration.model_validate_json(line)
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
                guess = f" It may be a slip for {near[0]}." if near else ""
                self._warnings.append(
                    f"The key {shown(key)} is not known, and was left out.{guess}"
                )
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
        if isinstance(returns := fields.get("returns"), dict):
            players = range(self.trace.header.players)
            if set(returns) == set(map(str, players)):
                fields["returns"] = [returns[str(player)] for player in players]
        return fields

    def _add_iteration(self, line: Iteration) -> None:
        trace, find, depth = self.trace, self._ids.get, len(line.path)
        _expect("returns", line.returns, trace.header.players, "one per player")
        _expect("stats", line.stats, depth + 1, "the root's, then one per label of the path")
        if trace.finished:
            raise _refusal("Nothing may follow a finished tree.")
        has_more = len(line.model_fields_set) > 2 + (line.stats is not None)
        for name in BY_MOVE if has_more else ():
            _expect(name, getattr(line, name), depth, "one per label of the path")
        node, path = ROOT, [ROOT]
        for label in map(str, line.path):
            node = find((node, label)) or self._add_move(line, len(path) - 1, node, label)
            path.append(node)
        if has_more:
            self._add_details(line, path)
        trace.path_nodes.fromlist(path)
        trace.ends.append(len(trace.path_nodes))
        trace.returns.fromlist(line.returns)
        trace.stats.fromlist(
            list(chain.from_iterable(line.stats)) if line.stats else [UNKNOWN] * (2 * depth + 2)
        )

    def _add_move(self, line: Iteration, level: int, parent: int, label: str) -> int:
        trace = self.trace
        mover = level % trace.header.players if line.movers is None else line.movers[level]
        prior = line.priors[level] if line.priors else None
        node = self._add_node(parent, label, mover, prior, trace.iterations + 1)
        self._ids[parent, label] = node
        return node

    def _add_details(self, line: Iteration, path: list[int]) -> None:
        trace, moves = self.trace, path[1:]
        trace.names_movers |= line.movers is not None
        for node, mover in zip(moves, line.movers or (), strict=False):
            if mover != (known := CHANCE if trace.is_outcome[node] else trace.movers[node]):
                raise _refusal(
                    f"movers gives {shown(trace.labels[node])} to player {mover}, but an earlier "
                    f"line to player {known}."
                )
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

    def _add_rewards(self, moves: list[int], rewards: list[float | list[float]]) -> None:
        trace, players = self.trace, self.trace.header.players
        trace.rewards.extend([0] * ((len(trace.path_nodes) + 1) * players - len(trace.rewards)))
        for node, reward in zip(moves, rewards, strict=True):
            if not isinstance(reward, list):
                trace.has_one_reward = True
                reward = [reward * (player == trace.movers[node]) for player in range(players)]
            _expect("A move's reward", reward, players, "one per player")
            trace.rewards.fromlist(reward)

    def _add_tree(self, nodes: list[FinishedNode]) -> None:
        if self.trace.finished or self.trace.iterations:
            raise _refusal("A finished tree must be the only record after the header.")
        for index, node in enumerate(nodes):
            if node.parent not in (range(index) if index else [None]):
                raise _refusal(
                    f"Node {index} of the tree needs an earlier node as its parent; only the "
                    f"first has none."
                )
            if node.parent is not None:
                label = "" if node.label is None else node.label
                self._add_node(node.parent, label, node.player, node.prior, 0)
        self.trace.movers[ROOT], self.trace.finished = self._player(nodes[0].player), nodes

    def _add_node(
        self, parent: int, label: Label, mover: int, prior: float | None, born: int
    ) -> int:
        trace = self.trace
        if trace.children[parent] == MAX_CHILDREN:
            raise _refusal(f"A node may have at most {MAX_CHILDREN:,} children.")
        trace.labels.append(without_colours(str(label)))
        trace.letters += len(trace.labels[-1])
        trace.parents.append(parent)
        trace.ranks.append(trace.children[parent])
        # An outcome has the player of the move before it.
        trace.movers.append(trace.movers[parent] if mover == CHANCE else self._player(mover))
        trace.is_outcome.append(mover == CHANCE)
        trace.born.append(born)
        trace.children.append(0)
        trace.priors.append(UNKNOWN if prior is None else prior)
        trace.children[parent] += 1
        if len(trace.labels) == 2 and mover != CHANCE:
            trace.movers[ROOT] = (mover - 1) % trace.header.players
        return len(trace.labels) - 1

    def _player(self, number: int) -> int:
        if not 0 <= number < self.trace.header.players:
            raise _refusal(
                f"Players count from 0 to {self.trace.header.players - 1}, so there is no player "
                f"{number}."
            )
        return number


def _put(column: "array[int]", index: int, value: int) -> None:
    column.extend([UNSAID] * (index + 1 - len(column)))
    column[index] = value


def _expect(name: str, items: list[Any] | None, count: int, rule: str) -> None:
    if items is not None and len(items) != count:
        raise _refusal(f"{name} has {len(items)} entries and needs {count}: {rule}.", name)


def _refusal(message: str, field: str | None = None) -> LabError:
    return LabError("invalid_value", message, field)
