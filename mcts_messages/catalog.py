"""The English catalog in `en/`, and as much of ICU's MessageFormat as its sentences use.

    {name}                                     text, or a list of texts with commas between them
    {count, number}                            a whole number, with commas between its thousands
    {count, plural, one {# row} other {# rows}}
    '{' and ''                                 a brace and an apostrophe, as they are

The page formats the other languages with intl-messageformat. ICU itself is too large for the
static site, whose Python needs these sentences too.
"""

import json
import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

ENGLISH: dict[str, str] = {
    key: sentence
    for file in sorted(Path(__file__).with_name("en").glob("*.json"))
    for key, sentence in json.loads(file.read_bytes()).items()
}

_TOKEN = re.compile(r"''|'[{}][^']*'|[{}#']|[^{}#']+")


class Slot(NamedTuple):
    """Where an argument goes. A plural has `forms`, by the name of each."""

    name: str
    is_number: bool
    forms: dict[str, "Parts"]


Parts = list[str | Slot]


def in_english(key: str, arguments: Mapping[str, Any]) -> str:
    return _filled(parsed(ENGLISH[key]), arguments)


@cache
def parsed(sentence: str) -> Parts:
    return _parts(iter(_TOKEN.findall(sentence)), counted=None)


def _parts(tokens: Iterator[str], counted: str | None) -> Parts:
    """Up to the closing brace. Within a plural, `#` stands for the `counted` argument."""
    parts: Parts = []
    for token in tokens:
        if token == "}":
            break
        if token == "{":
            parts.append(_slot(tokens))
        elif token == "#" and counted:
            parts.append(Slot(counted, is_number=True, forms={}))
        elif token.startswith("'"):
            parts.append(token.strip("'") or "'")
        else:
            parts.append(token)
    return parts


def _slot(tokens: Iterator[str]) -> Slot:
    match next(tokens).split(", "):
        case [name] if next(tokens) == "}":
            return Slot(name, is_number=False, forms={})
        case [name, "number"] if next(tokens) == "}":
            return Slot(name, is_number=True, forms={})
        case [name, "plural", form]:
            forms = {}
            while form != "}":
                next(tokens)  # the form's opening brace
                forms[form.strip()] = _parts(tokens, counted=name)
                form = next(tokens)
            return Slot(name, is_number=True, forms=forms)
        case other:
            raise ValueError(f"A sentence cannot have the argument {other}.")


def _filled(parts: Parts, arguments: Mapping[str, Any]) -> str:
    return "".join(part if isinstance(part, str) else _written(part, arguments) for part in parts)


def _written(slot: Slot, arguments: Mapping[str, Any]) -> str:
    value = arguments[slot.name]
    if slot.forms:
        form = "one" if value in (1, -1) and "one" in slot.forms else "other"
        return _filled(slot.forms.get(f"={value}", slot.forms[form]), arguments)
    if slot.is_number:
        return f"{int(value):,}"
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)
