"""A list of moves: labels or numbers, apart or run together, perhaps numbered or with colours."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

from games.protocol import TO_PLAY, Game, State
from mcts.errors import LabError
from mcts.formats.positions.sides import side_name, sides_of
from mcts.formats.positions.start import Start, unreadable
from mcts.validation import listed, shown
from mcts_messages import Message, joined

PASS = "pass"
_GAPS = r"""\s,;、\[\]"'"""
_GAP = re.compile(f"[{_GAPS}]|\\.(?!\\d)")
# A dash before a number could be its sign, unless it stands right after a move.
_GRID_GAP = re.compile(r"[()/|>→]|(?<=\w)-|-(?!\d)")
_END = re.compile(f"[{_GAPS}]|\\.(?!\\d)|$")
_MOVE_NUMBER = re.compile(rf"(\d{{1,4}})\.+(?!\d)[{_GAPS}]*")
_NUMBER = re.compile(r"[0-9]{1,9}(?![0-9])")
_PASSES = re.compile(r"(?:pa|ps|--)(?![a-z]{2})(?!\d)", re.I)
_BARE_PAIR = r"\d+,\d+"
_PAIRS = re.compile(
    rf"(?<![\w,]){_BARE_PAIR}[\s;]+(?:\w+[.:]?\s+)?{_BARE_PAIR}(?![\d,])"
    r"|\(\s*\d+[\s,]+\d+\s*\)"
    r"|\[\s*\d+[\s,]+\d+\s*\][\s,;]*[\w\[\]]"
    r"|[a-zA-Z]\s*\[\s*\d+[\s,]+\d+\s*\]"
)
_CELL = re.compile(r"[a-z]\d+|pass")
# These games' actions are amounts, which count from nothing.
AMOUNTS = "nim", "sum"


class Match(NamedTuple):
    end: int
    action: int


def plain_letters(text: str) -> str:
    """Full-width characters and dashes as plain ones, without invisible ones."""
    if text.isascii():
        return text
    plain = unicodedata.normalize("NFKC", text).replace("。", ".")
    return re.sub("[\u200b-\u200f\u2060\ufeff]", "", re.sub("[\u2010-\u2015\u2212]", "-", plain))


def tidied(text: str) -> str:
    """In plain letters, with straight quotes, and no space after a comma."""
    if text.isascii() and ", " not in text:
        return text
    return re.sub(r", +", ",", re.sub("[\u2018\u2019\u201c\u201d]", '"', plain_letters(text)))


def refuse_move(number: int, word: str, labels: list[str]) -> LabError:
    advice = Message("positions.game_over")
    if labels:
        advice = Message("positions.legal_moves", moves=listed(labels))
    message = Message("positions.cannot_play", number=number, word=shown(word), cause=advice)
    return unreadable(message, "illegal_move")


def refuse_ambiguous(number: int, word: str, choices: list[str]) -> LabError:
    message = Message(
        "positions.ambiguous_move", number=number, word=shown(word), choices=listed(choices)
    )
    return unreadable(message, "illegal_move")


def read_moves(game: Game, state: State, text: str, first_number: int | None) -> Start:
    """`first_number` is what numbers count from. Left out, a doubtful guess gets a warning."""
    text, kind = tidied(text).strip(), game.layout["kind"]
    names_cells = kind in ("marks", "discs", "stones", "go")
    if names_cells and _PAIRS.search(text):
        example = game.label(game.start(), 1)
        raise unreadable(Message("positions.row_column_pairs", example=example))
    digits = re.sub(r"\d+\.+(?=\s*\w)", "", text)
    is_run = bool(sides_of(game) and game.action_limit <= 9 and re.search(r"(?<!\w)\d\d", digits))
    guess = int(is_run and "0" not in digits)

    def read(first: int) -> _Reader:
        return _Reader(game, state, text, is_run, first, first_number is not None).read()

    def reads_from(first: int) -> bool:
        try:
            return kind not in AMOUNTS and read(first).has_numbers
        except LabError:
            return False

    if first_number is not None:
        return read(0 if kind in AMOUNTS else first_number).start
    try:
        reader = read(guess)
    except LabError as error:
        if not reads_from(1 - guess):
            raise
        hint = Message("positions.try_first_number", first=1 - guess)
        raise unreadable(joined("join.sentences", [error.message, hint]), error.code) from None
    # Every Connect Four solver writes its runs from 1, which leaves no doubt of those.
    if reader.has_numbers and not (is_run and kind == "drop") and reads_from(1 - guess):
        doubt = Message(
            "positions.counted_from", guess=guess, moves=listed(reader.labels), other=1 - guess
        )
        reader.start.warnings.append(doubt)
    if names_cells and re.fullmatch(_BARE_PAIR, text):
        reader.start.warnings.append(Message("positions.pair_read_as_two", text=text))
    return reader.start


class _Reader:
    def __init__(
        self, game: Game, state: State, text: str, is_run: bool, first: int, is_told: bool
    ) -> None:
        """In a run, each digit is a move. If `is_told`, a number is never taken for a label."""
        self.game, self.state, self.text = game, state, text
        self.is_run, self.first, self.is_told = is_run, first, is_told
        self.sides = sides_of(game)
        self.start, self.labels = Start(), list[str]()
        self.at = self.numbered = 0
        self.has_numbers = False
        self._list_moves()

    def read(self) -> "_Reader":
        while self.at < len(self.text):
            if self._skip_move_number() or self._take_move():
                continue
            gap = _GAP.match(self.text, self.at) or (
                self.sides and _GRID_GAP.match(self.text, self.at)
            )
            if gap:
                self.at = gap.end()
            elif not self._pass_if_forced():
                raise refuse_move(len(self.labels) + 1, self._word(), list(self.legal.values()))
        return self

    def _list_moves(self) -> None:
        actions = self.game.legal_actions(self.state)
        self.legal = dict(zip(actions, self.game.names(self.state, actions), strict=True))
        self.names = [(tidied(label).strip(), action) for action, label in self.legal.items()]
        self.may_join = (
            bool(self.sides)
            or self.game.layout["kind"] in AMOUNTS
            or all(map(_CELL.fullmatch, self.legal.values()))
        )

    def _play(self, action: int) -> None:
        self.start.moves.append(action)
        self.labels.append(self.legal[action])
        self.state = self.game.after(self.state, action)
        self._list_moves()

    def _word(self) -> str:
        joined = self.sides and re.match(
            r"[a-zA-Z]\d+" + r"|\d" * self.is_run, self.text[self.at :]
        )
        return joined[0] if joined else re.split(f"[{_GAPS}]", self.text[self.at :])[0]

    def _pass_if_forced(self) -> bool:
        is_forced = [label.casefold() for label in self.legal.values()] == [PASS]
        # In Go a pass is a choice even when nothing else is left, and two of them end the game.
        if is_forced and self.game.layout["kind"] != "go":
            self._play(next(iter(self.legal)))
            return True
        return False

    def _skip_move_number(self) -> bool:
        """`2.` numbers a move if a label follows or it counts on; else it is a move and a stop."""
        found = _MOVE_NUMBER.match(self.text, self.at)
        if not found or self.text[: self.at][-1:].isalnum():
            return False
        number, following = int(found[1]), self.text[found.end() : found.end() + 1]
        if self.numbered:
            counts_on = number == self.numbered + 1 or (
                number == self.numbered and ".." in found[0]
            )
        else:
            counts_on = number == 1 and not self.labels and bool(following)
        is_number = counts_on and not _MOVE_NUMBER.match(self.text, found.end())
        if is_number or (following and not following.isdigit()):
            self.at, self.numbered = found.end(), number
            return True
        return False

    def _take_move(self) -> bool:
        if self._take_coloured():
            return True
        for way in (self._exact, self._loose, self._number, self._column):
            if match := self._only(way, self.at):
                self.has_numbers |= way == self._number
                self._note_number_as_label(way, match)
                self.at = match.end
                self._play(match.action)
                return True
        return False

    def _take_coloured(self) -> bool:
        """`B e5`, `X:4` or `Wd6`. The colour must be that of the side to move."""
        for name, player in self.sides.items():
            found = re.compile(rf"{re.escape(name)}[\s:=(\[]*", re.I).match(self.text, self.at)
            following = self.text[found.end() :][:2] if found else ""
            # `b5` and `b 5` are not Black's moves where b is a column.
            is_column = len(name) == 1 and "a" <= name < chr(ord("a") + self.game.layout["columns"])
            if not found or not re.match(r"[a-z]\w" if is_column else r"\w", following, re.I):
                continue
            if self.game.players == 1 or (len(name) == 1 and self._starts_longer_name(name)):
                continue
            if self.legal and player != self.state[TO_PLAY] and not self._pass_if_forced():
                message = Message(
                    "positions.out_of_turn",
                    number=len(self.labels) + 1,
                    side=side_name(self.game, player),
                    to_play=side_name(self.game, 1 - player),
                )
                raise unreadable(message, "illegal_move")
            self.at = found.end()
            return True
        return False

    def _starts_longer_name(self, letter: str) -> bool:
        rest = self.text[self.at : self.at + 8].casefold()
        return any(name != letter and rest.startswith(name) for name in self.sides)

    def _only(self, way: Callable[[int], Iterator[Match]], at: int) -> Match | None:
        """The longest match, unless two moves share it."""
        matches = sorted(set(way(at)), reverse=True)
        tied = [match.action for match in matches if match.end == matches[0].end]
        if len(tied) > 1:
            labels = [self.legal[action] for action in sorted(tied)]
            choices = labels if len(set(labels)) == len(labels) else list(map(str, sorted(tied)))
            raise refuse_ambiguous(len(self.labels) + 1, self.text[at : matches[0].end], choices)
        return matches[0] if matches else None

    def _ends(self, end: int) -> bool:
        if self.may_join:
            return not re.match(r"\d|\.\d", self.text[end : end + 2]) or self.text[end - 1] == "s"
        return bool(_END.match(self.text, end))

    def _exact(self, at: int) -> Iterator[Match]:
        for name, action in self.names:
            is_number = self.is_told and name.isdigit()
            if (
                name
                and not is_number
                and self.text.startswith(name, at)
                and self._ends(at + len(name))
            ):
                yield Match(at + len(name), action)

    def _loose(self, at: int) -> Iterator[Match]:
        """In another case, without OpenSpiel's `B ` or `W `, or a pass cut short."""
        for label, action in self.names:
            for name in {label, label.removeprefix("B ").removeprefix("W ")}:
                end = at + len(name)
                is_same = self.text[at:end].casefold() == name.casefold()
                if name and not name.isdigit() and is_same and self._ends(end):
                    yield Match(end, action)
            if label == PASS and self.sides and (short := _PASSES.match(self.text, at)):
                yield Match(short.end(), action)

    def _number(self, at: int) -> Iterator[Match]:
        found = (re.compile("[0-9]") if self.is_run else _NUMBER).match(self.text, at)
        if not found or int(found[0]) - self.first not in self.legal:
            return
        is_apart = _END.match(self.text, found.end()) or (
            self.sides and _GRID_GAP.match(self.text, found.end())
        )
        # The number in `e9` is a row, even where there is no e9.
        follows_letter = (
            self.text[:at][-1:].isalpha() and self.text[at - 1].casefold() not in self.sides
        )
        if (is_apart or self.is_run) and not follows_letter:
            yield Match(found.end(), int(found[0]) - self.first)

    def _column(self, at: int) -> Iterator[Match]:
        """A label without its row, where no two legal moves share a column."""
        columns = [(name.rstrip("0123456789").casefold(), action) for name, action in self.names]
        may_join = self.game.layout["kind"] in ("drop", "queens")
        if len({column for column, _ in columns}) == len(columns):
            for column, action in columns:
                end = at + len(column)
                is_apart = _END.match(self.text, end) or (may_join and self._ends(end))
                if column.isalpha() and self.text[at:end].casefold() == column and is_apart:
                    yield Match(end, action)

    def _note_number_as_label(self, way: object, match: Match) -> None:
        word = self.text[self.at : match.end]
        other = self._only(self._number, self.at) if way == self._exact and word.isdigit() else None
        if other and other.action != match.action and not self.start.warnings:
            doubt = Message(
                "positions.label_not_action", word=word, label=shown(self.legal[other.action])
            )
            self.start.warnings.append(doubt)
