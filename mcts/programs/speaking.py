"""The three ways in which a program is asked for a move. docs/reference/exam.md describes them."""

import json
import os
import re
import shlex
import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from string import ascii_lowercase
from typing import Any, Literal, NamedTuple

from games.gomoku import Gomoku
from games.protocol import TO_PLAY, Game, State
from mcts.errors import LabError
from mcts.files import read_whole
from mcts.programs import python_file
from mcts.programs.process import Misplay, Process
from mcts.validation import listed

Protocol = Literal["numbers", "labels", "gtp"]

START_SECONDS = 3  # more for the first answer, as for Java to start
GRACE_SECONDS = 3  # for a Python file's process to say where it hangs
GTP_COLUMNS = ascii_lowercase.replace("i", "")
MOST_LINES = 1000  # of one reply
LIKE_A_MOVE = re.compile(r"[-A-Za-z]?\d{1,9}")
ONLY_MOVES = "It must print one line for each that it reads, and all else to its error output"


class Program(NamedTuple):
    """Without a `command`, `file` is Python that defines `choose(moves)`.

    An answer that takes longer than `limit` seconds counts as a hang. `thinking` is the time per
    move that a GTP program is told.
    """

    file: str | None
    command: str | None
    protocol: Protocol = "numbers"
    limit: float = 15
    thinking: float | None = None


class Speaker(ABC):
    """A running program. `choose` raises `Misplay` unless it gets a legal move."""

    def __init__(self, program: Program, game: Game, command: Sequence[str]) -> None:
        self.program, self.game, self.process = program, game, Process(command)
        self._spare_seconds = START_SECONDS

    @abstractmethod
    def choose(self, moves: list[int], states: Sequence[State]) -> int:
        """`states` has the start, and the position after each of the moves."""

    def begin(self) -> None:  # noqa: B027
        """Raises `LabError` if the program cannot play this game at all."""

    def _deadline(self) -> float:
        spare, self._spare_seconds = self._spare_seconds, 0
        return time.monotonic() + self.program.limit + spare

    def _line(self, deadline: float) -> str:
        """Empty lines are passed over."""
        for _ in range(MOST_LINES):
            if (line := self.process.line(deadline)) is None:
                raise self.process.silence(self.program.limit)
            if line:
                return line
        raise Misplay("flooded its output with empty lines", is_last=True)

    def _words(self, moves: list[int], states: Sequence[State]) -> Sequence[int | str]:
        if self.program.protocol == "numbers":
            return moves
        return [self._name(state, move) for state, move in zip(states, moves, strict=False)]

    def _name(self, state: State, action: int) -> str:
        return "_".join(self.game.label(state, action).split())

    def _action(self, state: State, answer: int | str) -> int | None:
        """A label may look like a number. The program's own way of naming moves then decides."""
        legal, text = self.game.legal_actions(state), "_".join(str(answer).split())
        names = [self._name(state, action) for action in legal]
        numbers = [list(map(str, legal))]
        labels = [names, [name.lower() for name in names], [name.upper() for name in names]]
        readings = numbers + labels if self.program.protocol == "numbers" else labels + numbers
        return next((legal[each.index(text)] for each in readings if each.count(text) == 1), None)

    def _illegal(self, state: State, answer: int | str) -> Misplay:
        legal = self.game.legal_actions(state)
        names = [self._name(state, action) for action in legal]
        moves = listed(legal if self.program.protocol == "numbers" else names)
        return Misplay(f"returned {answer!s:.60}, which is not legal; the moves are {moves}")


class Lines(Speaker):
    """An answer could not be told from other output, so any of that ends the conversation."""

    def choose(self, moves: list[int], states: Sequence[State]) -> int:
        if extra := self.process.line(0):
            raise Misplay(f"printed {extra[:60]!r} without being asked. {ONLY_MOVES}", True)
        self.process.send(" ".join(map(str, self._words(moves, states))))
        answer = self._line(self._deadline())
        if (action := self._action(states[-1], answer)) is not None:
            return action
        if LIKE_A_MOVE.fullmatch(answer):
            raise self._illegal(states[-1], answer)
        raise Misplay(f"printed {answer[:60]!r}, which is no move. {ONLY_MOVES}", True)


class Gtp(Speaker):
    """The Go Text Protocol, which programs for Hex, Gomoku and Othello speak too."""

    def begin(self) -> None:
        self._played: list[int] | None = None  # on the program's board
        terms = _board_terms(self.game)
        try:
            for command in (f"{name} {value:g}" for name, value in terms.items()):
                self._ask(command)
            if self.program.thinking:
                self._ask(f"time_settings 0 {max(1, round(self.program.thinking))} 1")
        except Misplay as misplay:
            self.process.end()
            message = told(f"The program {misplay.problem}", self.process.errors)
            raise LabError("bad_program", message) from None

    def choose(self, moves: list[int], states: Sequence[State]) -> int:
        known, self._played = self._played, None
        if known is None or moves[: len(known)] != known:
            known = []
            self._ask("clear_board")
        for state, move in list(zip(states, moves, strict=False))[len(known) :]:
            self._ask(f"play {_colour(state)} {self._name(state, move)}")
        answer = self._ask(f"genmove {_colour(states[-1])}")
        if answer.lower() == "resign":
            raise Resignation
        if answer.isdigit() or (action := self._action(states[-1], answer)) is None:
            raise self._illegal(states[-1], answer)
        self._played = [*moves, action]
        return action

    def _name(self, state: State, action: int) -> str:
        """OpenSpiel's labels may begin with the colour. Gomoku's programs use Go's coordinates."""
        if isinstance(self.game, Gomoku):
            row, column = divmod(action, size := self.game.layout["rows"])
            return f"{GTP_COLUMNS[column]}{size - row}"
        return self.game.label(state, action).split()[-1].lower()

    def _ask(self, command: str) -> str:
        """A reply begins with = or ?, and ends with an empty line."""
        self.process.send(command)
        reply = self._line(deadline := self._deadline())
        if reply[0] not in "=?":
            raise Misplay(f"answered {command!r} with {reply[:60]!r}, which is not GTP", True)
        for _ in range(MOST_LINES):
            if (line := self.process.line(deadline)) is None:
                raise Misplay(f"did not end its reply to {command!r} with an empty line", True)
            if not line:
                break
        if reply[0] == "?":
            raise Misplay(f"refused {command!r}: {reply[1:].strip()[:200]}")
        return reply[1:].strip()


class Resignation(Misplay):
    def __init__(self) -> None:
        super().__init__("resigned")


def _colour(state: State) -> str:
    return ("black", "white")[state[TO_PLAY]]


def _board_terms(game: Game) -> dict[str, float]:
    """GTP's commands for the game's own parameters, or for those of an OpenSpiel game."""
    library_game = getattr(getattr(game, "source", None), "game", None)
    own = getattr(library_game, "get_parameters", game.params.model_dump)()
    terms = {"boardsize": own.get("size", own.get("board_size")), "komi": own.get("komi")}
    return {name: value for name, value in terms.items() if value is not None}


class PythonFile(Speaker):
    def begin(self) -> None:
        try:
            self._reply(python_file.LOADING_TIMES * self.program.limit)
        except Misplay as misplay:
            raise LabError(
                "bad_program", f"The file {self.program.file} {misplay.problem}"
            ) from None

    def choose(self, moves: list[int], states: Sequence[State]) -> int:
        self.process.send(json.dumps(self._words(moves, states)))
        answer = self._reply(self.program.limit)["move"]
        if (action := self._action(states[-1], answer)) is None:
            raise self._illegal(states[-1], answer)
        return action

    def _reply(self, seconds: float) -> dict[str, Any]:
        line = self.process.line(time.monotonic() + seconds + GRACE_SECONDS)
        if line is None:
            raise Misplay(f"did not finish in {seconds:g} seconds", is_last=True)
        reply: dict[str, Any] = json.loads(line)
        if "problem" in reply:
            raise Misplay(reply["problem"], reply.get("is_last", False))
        return reply


@contextmanager
def started(program: Program, game: Game) -> Iterator[Speaker]:
    """The program and all that it starts end with the block."""
    speaker: Speaker
    if program.command is None:
        read_whole(file := program.file or "", "the program")
        # With -P, the modules beside python_file.py do not hide the user's.
        command = [sys.executable, "-P", python_file.__file__, file, str(program.limit)]
        speaker = PythonFile(program, game, command)
    else:
        kind = Gtp if program.protocol == "gtp" else Lines
        speaker = kind(program, game, words_of(program.command, program.file))
    try:
        speaker.begin()
        yield speaker
    finally:
        speaker.process.end()


def words_of(command: str, file: str | None) -> list[str]:
    """No shell reads it. The file goes in whole and as an absolute path, so its name is no flag."""
    try:
        words = shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)
    except ValueError as error:
        raise LabError("bad_program", f"Cannot read the command: {error}.") from None
    if not words:
        raise LabError("bad_program", "The command is empty.")
    if file is None or "{}" not in command:
        return words
    if not os.path.exists(file):
        raise LabError("unreadable", f"There is no file {file}.")
    return [word.replace("{}", os.path.abspath(file)) for word in words]


def told(problem: str, errors: str) -> str:
    """A sentence about a program, with the end of its error output."""
    return f"{problem}." + f" Its error output ends:\n{errors}" * bool(errors)
