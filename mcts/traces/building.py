"""Checking a trace's records, and adding them to its arrays."""

import json
from difflib import get_close_matches
from itertools import chain
from typing import Any

from pydantic import ValidationError

from games.protocol import Strict
from mcts.errors import LabError
from mcts.search.tree import NO_NODE, ROOT
from mcts.traces.trace_format import (
    FORMAT,
    MAX_CHILDREN,
    UNKNOWN,
    VERSION,
    FinishedNode,
    FinishedTree,
    Header,
    Iteration,
    Label,
    Trace,
)
from mcts.validation import parse, shown, without_colours

MOST_WARNED_KEYS = 10


def _label(label: Any) -> Any:
    """A float, a list or an object is named by its JSON. Half a character is no character."""
    if label is None or type(label) is int:
        return label
    text = (
        label if isinstance(label, str) else json.dumps(label, ensure_ascii=False, sort_keys=True)
    )
    return text.encode(errors="replace").decode()


class TraceBuilder:
    """Takes a trace's records one by one. An iteration that it refuses changes nothing."""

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
        self.trace = Trace(parse(Header, self._known(Header, header)), warnings=self._warnings)
        self.trace.movers[ROOT] = self.trace.header.players - 1
        self._ids: dict[tuple[int, str], int] = {}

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
        if isinstance(fields.get("path"), list):
            fields["path"] = list(map(_label, fields["path"]))
        if "label" in fields:
            fields["label"] = _label(fields["label"])
        if isinstance(returns := fields.get("returns"), dict):
            players = range(self.trace.header.players)
            if set(returns) == set(map(str, players)):
                fields["returns"] = [returns[str(player)] for player in players]
        return fields

    def _add_iteration(self, line: Iteration) -> None:
        trace, ids, players = self.trace, self._ids, self.trace.header.players
        depth, movers = len(line.path), line.movers
        _expect("returns", line.returns, players, "one per player")
        _expect("stats", line.stats, depth + 1, "the root's, then one per label of the path")
        _expect("movers", movers, depth, "one per label of the path")
        _expect("priors", line.priors, depth, "one per label of the path")
        if trace.finished:
            raise _refusal("Nothing may follow a finished tree.")
        for mover in movers or ():
            self._player(mover)
        node, path = ROOT, [ROOT]
        for level, label in enumerate(line.path):
            parent, node = node, ids.get((node, str(label)), NO_NODE)
            mover = level % players if movers is None else movers[level]
            if node == NO_NODE:
                prior = line.priors[level] if line.priors else UNKNOWN
                node = ids[parent, str(label)] = self._add_node(
                    parent, label, mover, prior, trace.iterations + 1
                )
            elif movers is not None and mover != trace.movers[node]:
                raise _refusal(
                    f"movers gives {shown(label)} to player {mover}, but an earlier line to "
                    f"player {trace.movers[node]}."
                )
            path.append(node)
        trace.names_movers |= movers is not None
        trace.path_nodes.extend(path)
        trace.ends.append(len(trace.path_nodes))
        trace.returns.extend(line.returns)
        trace.stats.extend(
            chain.from_iterable(line.stats) if line.stats else [UNKNOWN] * (2 * depth + 2)
        )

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
                prior = UNKNOWN if node.prior is None else node.prior
                self._add_node(
                    node.parent, "" if node.label is None else node.label, node.player, prior, 0
                )
        self.trace.movers[ROOT], self.trace.finished = self._player(nodes[0].player), nodes

    def _add_node(self, parent: int, label: Label, mover: int, prior: float, born: int) -> int:
        trace = self.trace
        if trace.children[parent] == MAX_CHILDREN:
            raise _refusal(f"A node may have at most {MAX_CHILDREN:,} children.")
        trace.labels.append(without_colours(str(label)))
        trace.letters += len(trace.labels[-1])
        trace.parents.append(parent)
        trace.ranks.append(trace.children[parent])
        trace.movers.append(self._player(mover))
        trace.born.append(born)
        trace.children.append(0)
        trace.priors.append(prior)
        trace.children[parent] += 1
        if len(trace.labels) == 2:
            trace.movers[ROOT] = (mover - 1) % trace.header.players
        return len(trace.labels) - 1

    def _player(self, number: int) -> int:
        if not 0 <= number < self.trace.header.players:
            raise _refusal(
                f"Players count from 0 to {self.trace.header.players - 1}, so there is no player "
                f"{number}."
            )
        return number


def _expect(name: str, items: list[Any] | None, count: int, rule: str) -> None:
    if items is not None and len(items) != count:
        raise _refusal(f"{name} has {len(items)} entries and needs {count}: {rule}.", name)


def _refusal(message: str, field: str | None = None) -> LabError:
    return LabError("invalid_value", message, field)
