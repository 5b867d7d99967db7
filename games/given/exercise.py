"""What an outline's lines mean: whose turn it is, what each move pays, and whose figures they are.

With two players, every value here is the first player's, and the second's is `both` less that.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from games.given.lines import Doubt, Line, Mistake
from games.given.outline import MOST_CHILDREN, Outline
from mcts_messages import Message

Viewpoint = Literal["mover", "first_player", "to_play"]
ROUNDED = 0.0201  # how far from 1 typed shares may add up
EXACT = 1e-6
_FIGURES = {"sum", "mean", "visits"}


class Conventions(NamedTuple):
    players: int
    is_signed: bool
    viewpoint: Viewpoint
    discount: float
    has_bounds: bool


@dataclass
class Node:
    line: Line
    parent: int | None
    children: list[int]
    is_chance: bool
    moves: int = 0  # with those that are not listed
    mover: int = 0  # who moved into it; an outcome has its chance node's
    turn: int = 0  # who moves here, or after chance has
    share: float = 1  # its prior, or an outcome's probability
    spare: float = 0  # that of each child that is not listed
    reward: float = 0  # the first player's. A chance node passes its own on to its outcomes
    result: float | None = None  # the first player's, from `value` or `end`
    is_in_tree: bool = False
    visits: int = 0
    total: float = 0  # the value sum as it was typed, for the player whom the viewpoint names

    @property
    def name(self) -> str:
        return self.line.name or f"#{self.line.number}"

    @property
    def is_end(self) -> bool:
        return "end" in self.line.words


class Exercise:
    """Unless it `is_open_ended`, its values lie from a loss to a win."""

    def __init__(self, outline: Outline, conventions: Conventions) -> None:
        self.players, is_signed, self.viewpoint, self.discount, has_bounds = conventions
        self.both, self.doubts, lines = int(not is_signed), list(outline.doubts), outline.lines
        self.nodes = [
            Node(line, parent, children, any("chance" in lines[each].words for each in children))
            for line, parent, children in zip(lines, outline.parents, outline.children, strict=True)
        ]
        self.has_rewards = self.discount != 1 or any(line.words.get("reward") for line in lines)
        for node in self.nodes:
            self._require_fit(node)
            self._share_out(node)
        self._settle_turns()
        for node in self.nodes:
            self._settle_payments(node)
        for node in reversed(self.nodes):
            self._settle_figures(node)
        is_large = any(abs(node.result or 0) > 1 for node in self.nodes)
        self.is_open_ended = self.players == 1 or self.has_rewards or has_bounds or is_large

    def holder(self, node: Node, viewpoint: Viewpoint | None = None) -> int:
        """Whose results a node's figures count."""
        viewpoint = viewpoint or self.viewpoint
        if viewpoint != "to_play":
            return node.mover if viewpoint == "mover" else 0
        return (node.mover + 1) % self.players if node.is_chance or node.is_end else node.turn

    def seen_by(self, player: int, total: float, visits: int = 1) -> float:
        """The first player's value sum as another's, or the other way round."""
        return visits * self.both - total if player else total

    def first_total(self, node: Node, viewpoint: Viewpoint | None = None) -> float:
        return self.seen_by(self.holder(node, viewpoint), node.total, node.visits)

    def paid(self, node: Node, below: float, visits: int = 1) -> float:
        """G = r + discount * G. The root and a chance node have no reward of their own."""
        if node.parent is None or node.is_chance:
            return below
        return visits * node.reward + self.discount * below

    def _require_fit(self, node: Node) -> None:
        for is_wrong, words in self._possible_mistakes(node):
            if is_wrong:
                raise Mistake(node.line.number, words)

    def _possible_mistakes(self, node: Node) -> Iterator[tuple[object, str]]:
        words, is_root = node.line.words, node.parent is None
        if is_root:
            yield (
                node.is_chance or "end" in words or "chance" in words or words.get("reward"),
                Message("given.root_chooses"),
            )
        if "end" in words:
            yield (node.children or words.keys() & {"value", "moves"}, Message("given.ends_game"))
        if "moves" in words:
            yield (
                not max(len(node.children), 1) <= words["moves"] <= MOST_CHILDREN,
                Message("given.moves_range", least=max(len(node.children), 1), most=MOST_CHILDREN),
            )
        if "prior" in words and not is_root:
            is_outcome = self.nodes[node.parent or 0].is_chance
            yield is_outcome, Message("given.outcome_prior")
        if node.is_chance and "value" in words:
            yield (not words.get("visits"), Message("given.chance_value"))
        if self.players == 2 and words.get("reward"):
            yield self.both, Message("given.reward_needs_signed")
        for word in words.keys() & {"value", "end"} if self.players == 2 else ():
            if self.both:
                yield (
                    not 0 <= words[word] <= 1,
                    Message("given.outside_wins", word=word, value=f"{words[word]:g}"),
                )

    def _share_out(self, node: Node) -> None:
        """Children without a prior or a probability share what the others leave."""
        word, number = "chance" if node.is_chance else "prior", node.line.number
        children = [self.nodes[child] for child in node.children]
        node.moves = int(node.line.words.get("moves", len(children)))
        typed = [child.line.words[word] for child in children if word in child.line.words]
        total, others = sum(typed), node.moves - len(typed)
        node.spare = max(1 - total, 0) / others if others else 0
        is_off = total > 1 + ROUNDED or (bool(typed) and not others and total < 1 - ROUNDED)
        if node.is_chance and (is_off or min(typed) < 1e-12 or (others and total > 1 - 1e-12)):
            fault = Message("given.chances_total", total=f"{total:g}")
            raise Mistake(number, fault)
        if is_off:
            message = Message("given.priors_total", line=number, total=f"{total:g}")
            self.doubts.append(Doubt(number, message))
        whole = total if node.is_chance and not others else 1  # 0.33 three times is thirds
        for child in children:
            child.share = child.line.words.get(word, node.spare) / whole

    def _settle_turns(self) -> None:
        """`player` counts from 0, as in the API, unless it can only be meant to count from 1."""
        typed = [node for node in self.nodes if "player" in node.line.words]
        numbers = {node.line.words["player"] for node in typed}
        first = int(0 not in numbers and self.players in numbers)
        for node in typed:
            if node.line.words["player"] - first >= self.players:
                words = Message("given.no_such_player")
                raise Mistake(node.line.number, words)
        if not self._take_turns(first) and numbers == {1} and self._take_turns(1) and not first:
            number = typed[0].line.number
            message = Message("given.player_from_1", line=number)
            self.doubts.append(Doubt(number, message))

    def _take_turns(self, first: int) -> bool:
        """Whether any `player` goes against plain alternation."""
        is_irregular = False
        for node in self.nodes:
            parent = None if node.parent is None else self.nodes[node.parent]
            usual = 0 if not parent else (parent.turn + (not parent.is_chance)) % self.players
            node.turn = int(node.line.words.get("player", usual + first)) - first
            is_irregular |= node.turn != usual
            if parent:
                node.mover = parent.mover if parent.is_chance else parent.turn
            else:
                node.mover = (node.turn - 1) % self.players
        return is_irregular

    def _settle_payments(self, node: Node) -> None:
        words, parent = node.line.words, self.nodes[node.parent or 0]
        node.reward = words.get("reward", 0) * (-1 if node.mover else 1)
        node.reward += parent.reward if parent.is_chance else 0
        if "end" in words:
            node.result = self.seen_by(self.nodes[0].turn, words["end"])
        elif "value" in words:
            node.result = self.seen_by(node.mover if node.is_chance else node.turn, words["value"])

    def _settle_figures(self, node: Node) -> None:
        """What is left out follows from the node's `value`, or else from its children."""
        words, children = node.line.words, [self.nodes[child] for child in node.children]
        below = sum(child.visits for child in children)
        node.is_in_tree = bool(words.keys() & _FIGURES) or any(c.is_in_tree for c in children)
        node.visits = visits = int(words.get("visits", below))
        if "sum" in words or "mean" in words or not visits:
            node.total = words.get("sum", words.get("mean", 0) * visits)
            return
        if node.result is not None:
            total = node.result * visits
        elif below:
            total = sum(map(self.first_total, children)) * visits / below
        else:
            raise Mistake(node.line.number, Message("given.visits_alone"))
        node.total = self.seen_by(self.holder(node), self.paid(node, total, visits), visits)
