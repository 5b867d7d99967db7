"""A finished tree of a program's own node objects."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mcts.errors import LabError
from mcts.traces.trace_format import FinishedNode, Header
from mcts.validation import parse, plain, shown
from mcts_trace import FORMAT, VERSION, read_off

Getter = str | Callable[[Any], Any] | None


@dataclass(frozen=True, kw_only=True)
class OwnTree:
    """Where the nodes keep each thing, by the recorder's names."""

    children: Getter = "children"
    move: Getter = None
    visits: Getter = "visits"
    value_sum: Getter = "value_sum"
    mean: Getter = None
    to_play: Getter = None
    mover: Getter = None
    prior: Getter = None
    players: int | Sequence[object] = 2
    viewpoint: str | None = None
    value_range: str = "signed"

    @property
    def _players(self) -> list[object]:
        return list(range(self.players) if isinstance(self.players, int) else self.players)

    def header(self) -> dict[str, Any]:
        header = {"players": len(self._players), "value_range": self.value_range}
        header["viewpoint"] = self.viewpoint or "mover"
        parse(Header, {"format": FORMAT, "version": VERSION, **header})
        return header

    def doubts(self) -> Iterator[str]:
        if self.viewpoint is None and len(self._players) > 1:
            yield (
                "Each node is taken to hold the value of the player who moved into it. Say whose "
                'it is: give save_tree viewpoint="mover", "to_play" or "first_player".'
            )

    def nodes(self, root: Any) -> list[dict[str, Any]]:
        """Those that were visited, parents first. A node with two parents is under the first."""
        count = len(self._players)
        first = self._player("to_play", self.to_play, root, 0)
        nodes, waiting = [self._record(root, None, None, (first - 1) % count)], [root]
        seen = {id(root)}
        for number, node in enumerate(waiting):
            children = read_off("children", self.children, node)
            places = (
                children.items() if isinstance(children, Mapping) else enumerate(children or ())
            )
            for place, child in places:
                if child is None or id(child) in seen or not read_off("visits", self.visits, child):
                    continue
                turn = self._player("to_play", self.to_play, node, nodes[number]["player"] + 1)
                label = read_off("move", self.move, child) if self.move else place
                mover = self._player("mover", self.mover, child, turn)
                nodes.append(self._record(child, number, str(label), mover))
                waiting.append(child)
                seen.add(id(child))
        if self.mover and len(nodes) > 1:
            nodes[0]["player"] = (nodes[1]["player"] - 1) % count
        return nodes

    def _player(self, name: str, getter: Getter, node: Any, otherwise: int) -> int:
        if getter is None:
            return otherwise % len(self._players)
        if (given := plain(read_off(name, getter, node))) not in self._players:
            message = f"{name} gives {shown(given)}, but players names only {shown(self._players)}."
            raise LabError("invalid_value", message, name)
        return self._players.index(given)

    def _record(
        self, node: Any, parent: int | None, label: str | None, mover: int
    ) -> dict[str, Any]:
        visits = plain(read_off("visits", self.visits, node))
        value = read_off("mean" if self.mean else "value_sum", self.mean or self.value_sum, node)
        has_prior = self.prior is not None and parent is not None
        record = {
            "parent": parent,
            "label": label,
            "player": mover,
            "visits": visits,
            "value_sum": value * visits if self.mean else value,
            "prior": read_off("prior", self.prior, node) if has_prior else None,
        }
        return parse(FinishedNode, plain(record)).model_dump()
