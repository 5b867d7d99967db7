"""Telling siblings apart in a few letters, though their labels may be boards or paragraphs."""

import re
from bisect import bisect_left
from collections import Counter
from itertools import islice, pairwise

LONG = 24  # letters; a label of at most so many is never shortened
LEAD = 6  # letters that may be kept before the place where a label differs
MOST_LETTERS, NAMED_CELLS = 200, 4  # of a short label
FEWEST_CELLS, KINDS_OF_CELL = 9, 16  # of a board; the kinds limit one that is a single word
SENTENCE_SHARE = 1 / 3  # more different words than this, and a label is a sentence
MOST_COMPARED = 1_000_000  # letters of all siblings, for them to be compared as boards

_CELL = re.compile(r"[^\s,;|/()\[\]{}]+")
_KEY = re.compile(r"(\([^()]*\)|[^\s,{]+): ?$")


def short_labels(labels: list[str], above: str) -> list[str]:
    """The part of each label that tells it from its siblings' and its parent's, or all of it."""
    goes_on = len(above) > LEAD and all(label.startswith(above) for label in labels)
    boards = None if goes_on else _as_boards([*labels, above]) or _as_boards(labels)
    shorts = _changed_cells(labels, boards) if boards else []
    if len(set(shorts) - {""}) < len(labels):
        shorts = _own_endings(labels, above)
    return [
        short if len(label) > LONG else label for short, label in zip(shorts, labels, strict=True)
    ]


def _as_boards(labels: list[str]) -> list[list[str]] | None:
    """Each label's cells, if all have equally many: its words, or the letters of its one word."""
    if len(labels) < 2 or sum(map(len, labels)) > MOST_COMPARED:
        return None
    words = _CELL.findall(labels[0])
    by_letter = len(words) == 1 and len(set(labels[0])) <= KINDS_OF_CELL
    if not by_letter and len(set(filter(str.isalpha, words))) > len(words) * SENTENCE_SHARE:
        return None
    boards = [list(label) if by_letter else _CELL.findall(label) for label in labels]
    return boards if len(set(map(len, boards))) == 1 and len(boards[0]) >= FEWEST_CELLS else None


def _changed_cells(labels: list[str], boards: list[list[str]]) -> list[str]:
    """Those that neither the parent, whose board may come last, nor most siblings have."""
    count, changed = len(labels), [list[int]() for _ in labels]
    for number, column in enumerate(zip(*boards, strict=True)):
        if len(set(column)) > 1:
            shared_by = Counter(column[:count])
            for own, cell in zip(changed, column, strict=False):
                if shared_by[cell] <= max(count // 2, 1) and cell not in column[count:]:
                    own.append(number)
    return [
        ", ".join(_cell_name(label, board, number) for number in own[:NAMED_CELLS])
        for label, board, own in zip(labels, boards, changed, strict=False)
    ]


def _cell_name(label: str, board: list[str], number: int) -> str:
    """By its key if the label is a dictionary, and otherwise by its number from 0."""
    word = next(islice(_CELL.finditer(label), number, None), None)
    key = word and _KEY.search(label[max(word.start() - LONG, 0) : word.start()])
    return f"{key[1] if key else f'#{number}'}: {board[number]}"


def _own_endings(labels: list[str], above: str) -> list[str]:
    """From the end of the parent's label, or from a little before the first letter of its own."""
    shared = dict.fromkeys([*labels, above], 0)
    for pair in pairwise(sorted(shared)):  # each has the most in common with a neighbour
        count = _shared_letters(*pair)
        shared.update({label: max(shared[label], count) for label in pair})
    return [_ending(label, shared[label], len(above) * label.startswith(above)) for label in labels]


def _shared_letters(one: str, other: str) -> int:
    return bisect_left(range(len(one)), True, key=lambda at: not other.startswith(one[: at + 1]))


def _ending(label: str, shared: int, inherited: int) -> str:
    start = inherited
    if shared - inherited > 2 * LEAD:
        start = label.find(" ", shared - LEAD - 1, shared) + 1 or shared - LEAD
    if not start or not (ending := label[start:].lstrip()):
        return label
    return f"…{ending[:MOST_LETTERS]}{'…' * (len(ending) > MOST_LETTERS)}"
