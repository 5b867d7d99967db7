"""One line of a tree as a program prints it, such as `[M:4 W/V:5/12]` or `e4 | N: 12 | Q: 0.4`."""

import re
from dataclasses import dataclass, field

from games.given.lines import NUMBER

# Each figure's labels, as patterns. A space stands for a space, an underscore, a dash or nothing.
_VISITS = (
    "(?:n|num|number of|total|times) (?:visits|visited|sims|simulations|plays|playouts)"
    "|(?:visit|explore|play) (?:counts?|times)|visits?|visited|vis|sims|simulations|plays|playouts"
    "|rollouts|games|count|n|访问次数|访问"
)
_SUM = (
    "(?:total|sum|sum of|cumulative) (?:values?|rewards?|scores?|wins|q)|(?:value|reward|q) sum"
    "|(?:n|num) wins|win (?:count|score)|wins?|sum|total|w|t|胜利次数|获胜次数"
)
_MEAN = (
    "(?:mean|avg|average) (?:value|reward|score|q)|(?:q|value) mean|win (?:rate|ratio|pct)|win ?%"
    "|mean|avg|average|wr|胜率"
)
_LABELS = {
    "visits": _VISITS,
    "sum": _SUM,
    "mean": _MEAN,
    "prior": "prior prob(?:ability)?|prior p|prior|policy|p",
    # Programs use these for a sum or for a mean, so only the whole tree can tell.
    "q": "q value|q v|q",
    "value": "value|val|eval",
    "reward": "rewards?",
    "score": "score",
    "v": "v",
}
_LABEL = {word: re.compile(each.replace(" ", "[ _-]?"), re.I) for word, each in _LABELS.items()}
_ANY_LABEL = "|".join(each.pattern for each in _LABEL.values())
_START, _SIGN = r"""(?<![\w/.])["']?_?""", r"""["']?\s*[:=]\s*"""
_AMOUNT = rf"(?:{NUMBER}|[-+]?(?:nan|inf))(?![\w]|\.\d)"
_LABELLED = re.compile(
    rf"{_START}(?P<labels>(?:{_ANY_LABEL})(?:\s*/\s*[a-z]+)*)(?:{_SIGN}|(?<=\w{{3}}) +)"
    rf"(?P<numbers>{_AMOUNT}(?:\s*/\s*{_AMOUNT})*)(?P<percent>\s*%)?(?!,\d)",
    re.I,
)
_COUNTED = re.compile(  # as in "12 visits", but not in "move 12 visits 3" or "12 win rate"
    rf"(?<![\w.,:=])(?P<numbers>{NUMBER}) +(?P<labels>visits?|sims|simulations|play(?:out)?s|wins?)"
    r"\b(?!\s*[:=%]| +[-\d]| (?:rate|ratio|pct|count|score|times))(?P<percent>)",
    re.I,
)
_PAIR = re.compile(rf"(?<![\w./])(?<!\d,)((?![-+]?0\d){NUMBER})\s*/\s*(\d+)(?:\.0)?(?![\w./])")
_WRAPPED_NUMBER = re.compile(rf"\b(?:(?:np\.)?(?:float|int)\d*|tensor)\(({NUMBER})\)", re.I)
_THOUSANDS = re.compile(r"[:=]\s*-?[1-9]\d{0,2}(?:,\d{3})+(?!\d)")
_CALL = r"\w*\((?:[^()\0]|\([^()\0]*\))*\)"
_GROUP = rf"""{_CALL}|"[^"]*"|'[^']*'|\[(?:[^\[\]]|\[[^\[\]]*\])*\]|\{{[^{{}}]*\}}"""
_WORD = r"[^\s,;|()\[\]{}]+"
_MOVE_LABEL = "(?:(?:last|prev|parent)[ _]?)?(?:move|action|act|name|label)|(?-i:M(?=:)|a(?==))"
_MOVE = re.compile(rf"{_START}(?:{_MOVE_LABEL}){_SIGN}({_GROUP}|{_WORD}(?:,\d+)?)", re.I)
_OTHER = re.compile(
    rf"{_START}(?P<label>[^\W\d]\w*(?:\(\w+\))?){_SIGN}(?P<value>{_GROUP}|{_WORD})"
    rf"|(?<!\w)(?P<children>\d+ child(?:ren)?\b)|(?<!\w)\w{_CALL}"
)
# What follows from the figures or from the tree's shape, and so is no loss.
_DERIVED = re.compile(
    r"u|uc[bt]\w*|puct|\w*untried\w*|\w*child\w*|len\(\w+\)|depth|level|id|parent", re.I
)
_CLASS = re.compile(r"\b\w*Node\b(?=\s*[(\[{:])|(?<=<)\w*Node\b")
_GAP = "\0"  # where something was taken out of the line
_EDGES = f" ,;:=|{_GAP}"


@dataclass
class PrintedLine:
    """`figures` are by the keys of `_LABELS`, and `labels` has their labels as printed."""

    name: str = ""
    state: str = ""  # stands in for a name
    figures: dict[str, float] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    rounding: dict[str, float] = field(default_factory=dict)  # half of each one's last digit
    left_out: list[str] = field(default_factory=list)

    @property
    def has_statistics(self) -> bool:
        """Whether it has something that may be its visits."""
        return bool(self.figures.keys() & {"visits", "v"})

    def take(self, word: str | None, label: str, number: str, is_percent: bool = False) -> None:
        if word is None or word in self.figures:
            self.left_out.append(label)
        elif re.search(r"\d", number):  # an unvisited node's mean may be nan
            scale = 100 if is_percent else 1
            self.figures[word], self.labels[word] = float(number) / scale, label
            self.rounding[word] = 0.5 * 10.0 ** -len(number.partition(".")[2]) / scale


def scan(text: str) -> PrintedLine:
    """Labelled figures and other fields are taken out, and what remains is the name."""
    line = PrintedLine()
    rest = _WRAPPED_NUMBER.sub(r"\1", text)
    rest = _THOUSANDS.sub(lambda found: found[0].replace(",", ""), rest)
    if (move := _MOVE.search(rest)) and not _is_a_figure(rest, move.start(1)):
        rest = f"{rest[: move.start()]}{_GAP}{rest[move.end() :]}"
    else:
        move = None
    # In "12 visits 5 wins", the visits can be told only once the wins are gone.
    for pattern in (_COUNTED, _COUNTED, _LABELLED):
        rest = pattern.sub(lambda found: _take_labelled(line, found), rest)
    if "visits" not in line.figures and (pairs := list(_PAIR.finditer(rest))):
        line.take("sum", "SUM", pairs[-1][1])
        line.take("visits", "VISITS", pairs[-1][2])
        after = re.sub(rf"^[\s=(]*{NUMBER}\s*%\)?", "", rest[pairs[-1].end() :])  # their ratio
        rest = f"{rest[: pairs[-1].start()]}{_GAP}{after}"
    if not line.figures and not move:
        return PrintedLine(text)
    rest = _OTHER.sub(lambda found: _take_other(line, found), _CLASS.sub(_GAP, rest))
    name = move[1].strip("\"'") if move else _tidied(rest) or line.state
    line.name = "" if name in ("None", "null") else name
    return line


def _is_a_figure(text: str, at: int) -> bool:
    """As after the colon of `M: visits=3` or `move: 1/2`, where that word is itself the name."""
    return bool(_LABELLED.match(text, at) or _COUNTED.match(text, at) or _PAIR.match(text, at))


def _word_for(label: str) -> str | None:
    return next((word for word, pattern in _LABEL.items() if pattern.fullmatch(label)), None)


def _take_labelled(line: PrintedLine, found: re.Match[str]) -> str:
    labels, numbers = (re.split(r"\s*/\s*", found[part]) for part in ("labels", "numbers"))
    words, is_percent = list(map(_word_for, labels)), bool(found["percent"])
    if len(labels) == len(numbers) > 1:  # as in W/V: 5/12
        words = ["visits" if word == "v" and "visits" not in words else word for word in words]
    elif len(labels) == 1 and len(numbers) == 2 and words[0] not in ("visits", "prior"):
        if len(labels[0]) == 1:  # `W: 5/12` may be a move that is called W
            return found[0]
        words, labels = ["sum", "visits"], labels * 2
    elif len(labels) != len(numbers):
        return found[0]
    elif is_percent and words[0] != "prior":
        words = [None if words[0] == "visits" else "mean"]
    for word, label, number in zip(words, labels, numbers, strict=True):
        line.take(word, label, number, is_percent)
    return _GAP


def _take_other(line: PrintedLine, found: re.Match[str]) -> str:
    """A move such as `Drop(column=3)` is no field, nor is a name and a colon that begin a line."""
    if not (label := found["label"]):
        return _GAP if found["children"] else found[0]
    is_state, is_derived = label.lower() in ("state", "board"), _DERIVED.fullmatch(label)
    is_a_name = not (found.start() or is_state or is_derived or "=" in found[0])
    if is_a_name or _GAP in found["value"]:
        return found[0]
    if is_state:
        line.state = found["value"].strip("\"'")
    elif not is_derived:
        line.left_out.append(label)
    return _GAP


def _tidied(rest: str) -> str:
    """Without the brackets and separators that the figures stood in."""
    before = None
    while rest != before:
        before = rest
        rest = re.sub(rf"[(\[{{<][{_EDGES}/]*{_GAP}[{_EDGES}/]*[)\]}}>]", _GAP, rest)
        rest = re.sub(rf"(?:->|→|\s-+\s)\s*{_GAP}", _GAP, rest)
        rest = re.sub(rf"[(\[{{<]([^()\[\]{{}}<>]*{_GAP}[^()\[\]{{}}<>]*)[)\]}}>]", r" \1", rest)
        rest = re.sub(rf"^\s*[(\[{{<](.*{_GAP})[{_EDGES}]*[)\]}}>]\s*$", r"\1", rest)
    return " ".join(filter(None, (part.strip(_EDGES) for part in rest.split(_GAP))))
