"""One line of an outline: a name, perhaps `SUM/VISITS`, and words such as `prior=0.3`."""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import NamedTuple

from games.protocol import Misfit
from mcts_messages import Message

LONGEST_NAME, LONGEST_LINE = 200, 600
MOST_VISITS, LARGEST_MEAN = 10**9, 1e9
LETTERS = {"p": "prior", "v": "value", "q": "mean", "n": "visits", "w": "sum", "r": "reward"}
WORDS = *LETTERS.values(), "chance", "player", "end", "moves"

_KNOWN = "|".join((*WORDS, *LETTERS))
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_FIGURES = rf"(?P<sum>(?![-+]?0\d){NUMBER})\s*/\s*(?P<visits>\d+)"
_PLAIN = re.compile(rf"(?:(?P<name>.*?)(?:\s*[:=]\s*|\s+|(?=\()))??\(?{_FIGURES}\)?", re.I)
_ITEM = re.compile(
    rf"(?<![^\s,;:(\[])(?P<word>{_KNOWN})\s*=\s*"
    rf"(?P<number>{NUMBER})(?:\s*(?P<percent>%)|\s*/\s*(?P<over>0*[1-9]\d*))?"
    rf"|(?<![^\s,;:=(\[])(?<!\d,){_FIGURES}",
    re.I,
)
_BETWEEN = " ,;()[]"
_A_WORD = re.compile(rf"(?<![^\s,;:(\[])({_KNOWN})\s*=\s*\S*", re.I)
_ANY_WORD = re.compile(rf"[\s(\[]([^\W\d]\w*)\s*=\s*{NUMBER}")


class Mistake(Misfit):
    """`line` counts from 1, and is 0 for a mistake of the whole outline."""

    def __init__(self, line: int, words: str) -> None:
        super().__init__(
            "outline", Message("given.on_line", line=line, fault=words) if line else words
        )
        self.line = line


class Doubt(NamedTuple):
    """Something that was read, but may not be what was meant. `line` is 0 for the whole outline."""

    line: int
    message: str


class Row(NamedTuple):
    """A line that has not been read yet."""

    number: int
    indent: int
    content: str


@dataclass
class Line:
    number: int
    name: str
    words: dict[str, float] = field(default_factory=dict)  # `SUM/VISITS` is `sum` and `visits`
    rounding: float = 0  # how far the true mean may lie from a typed `mean`
    doubt: str = ""


def is_plain(text: str) -> bool:
    """Whether it is a name and then `SUM/VISITS`, with nothing after that."""
    return len(plain := normal(text)) <= LONGEST_LINE and bool(_PLAIN.fullmatch(plain))


def read_line(text: str, number: int, *, takes_words: bool = True) -> Line:
    """Unless it `takes_words`, all before `SUM/VISITS` is the name, even `P=0.1`."""
    plain = require_short(text, number)
    quoted = plain.rindex('"') + 1 if plain.startswith('"') and plain.count('"') > 1 else 0
    word, found = _A_WORD.search(plain, quoted), _PLAIN.fullmatch(plain)
    line = Line(number, "")
    if found and not (word and takes_words):
        length = len(found["name"] or "")
        line.words = {"sum": float(found["sum"]), "visits": int(found["visits"])}
        if word and word.start():
            line.doubt = Message("given.word_before_figures", line=number, word=word[0])
    else:
        length = _read_items(plain, quoted, line)
        _require_a_name(plain[quoted:length], line)
    require_sensible(line)
    # Where nothing had to be rewritten, the name keeps its own letters.
    name = (text if len(text) == len(plain) else plain)[:length].strip()
    line.name = printable(name)
    return line


def require_short(text: str, number: int) -> str:
    """The text in its `normal` form."""
    if len(plain := normal(text)) > LONGEST_LINE:
        raise Mistake(number, Message("given.line_too_long", most=LONGEST_LINE))
    return plain


def printable(name: str) -> str:
    return "".join(each if each.isprintable() else "\ufffd" for each in name)


def normal(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("\N{MINUS SIGN}", "-")


def _read_items(text: str, start: int, line: Line) -> int:
    """Take figures and words off the end, and return the length of what is left."""
    end = len(text)
    for item in reversed(list(_ITEM.finditer(text, start))):
        if text[item.end() : end].strip(_BETWEEN):
            break
        for word, value in _words_of(item, line).items():
            if word in line.words:
                raise Mistake(line.number, Message("given.word_twice", word=word))
            line.words[word] = value
        end = item.start()
    return len(text[:end].rstrip(" ,;:=([")) if line.words else end


def _words_of(item: re.Match[str], line: Line) -> dict[str, float]:
    if not item["word"]:
        return {"sum": float(item["sum"]), "visits": int(item["visits"])}
    word = LETTERS.get(item["word"].lower(), item["word"].lower())
    if item["word"] == "p":
        line.doubt = Message("given.p_is_prior", line=line.number)
    if word == "mean":
        line.rounding = 0.5 * 10.0 ** -max(len(item["number"].partition(".")[2]), 1)
    return {word: float(item["number"]) / (100 if item["percent"] else float(item["over"] or 1))}


def _require_a_name(rest: str, line: Line) -> None:
    if word := _A_WORD.search(rest):
        unknown = _ANY_WORD.findall(rest[word.end() :])
        if not set(map(str.lower, unknown)) - {*WORDS, *LETTERS}:
            last = list(_A_WORD.finditer(rest))[-1]
            fault = Message("given.unreadable_from", text=last[0])
            raise Mistake(line.number, fault)
    if words := _ANY_WORD.findall(rest):
        fault = Message("given.unknown_word", word=words[-1], known=list(WORDS))
        raise Mistake(line.number, fault)
    if re.search(r"\d\s*/|/\s*[-+]?\d", rest) and "sum" not in line.words:
        raise Mistake(line.number, Message("given.name_and_figures"))


def require_sensible(line: Line) -> None:
    words, visits = line.words, line.words.get("visits", 0)
    largest = {"visits": MOST_VISITS, "sum": LARGEST_MEAN * max(visits, 1)}
    if any(abs(value) > largest.get(word, LARGEST_MEAN) for word, value in words.items()):
        raise Mistake(line.number, Message("given.figures_too_large"))
    for word in words.keys() & {"visits", "moves", "player"}:
        if words[word] < 0 or words[word] % 1:
            raise Mistake(line.number, Message("given.needs_count", word=word))
    for word in words.keys() & {"prior", "chance"}:
        if not 0 <= words[word] <= 1:
            raise Mistake(line.number, Message("given.needs_share", word=word))
    if (words.get("mean") and not visits) or (words.get("sum") and "visits" not in words):
        fault = Message("given.no_visits")
        raise Mistake(line.number, fault)
