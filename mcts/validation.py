"""Reading outside input into models, with errors that name the field and what it takes."""

import ipaddress
import json
import re
from collections.abc import Iterable, Mapping, Set
from typing import Annotated, Any, TypeVar
from urllib.parse import urlsplit

import numpy as np
from pydantic import BaseModel, Field, GetPydanticSchema, ValidationError
from pydantic_core import from_json

from games.protocol import Misfit
from mcts.errors import LabError
from mcts_messages import Message, joined

Model = TypeVar("Model", bound=BaseModel)
MOST_LISTED = 20
JSON_COPIES, JSON_VALUE_BYTES = 4, 200

# Seeds stop where JavaScript's integers do, so that the page shows the seed that was used.
Seed = Annotated[int, Field(ge=0, lt=2**53)]
Count = Annotated[int, Field(ge=0, lt=2**31)]
Positive = Annotated[int, Field(ge=1, lt=2**31)]

# The keys for pydantic's kinds of error.
_BOUNDS = {
    "greater_than": "input.above",
    "greater_than_equal": "input.at_least",
    "less_than": "input.below",
    "less_than_equal": "input.at_most",
    "multiple_of": "input.multiple",
}
_RULES = {
    "model_type": "input.object",
    "dict_type": "input.object",
    "int_type": "input.integer",
    "int_parsing": "input.integer_text",
    "int_from_float": "input.integer_fraction",
    "float_type": "input.number",
    "float_parsing": "input.number_text",
    "finite_number": "input.finite",
    "bool_type": "input.boolean",
    "bool_parsing": "input.boolean_text",
    "string_type": "input.string",
    "string_too_short": "input.short_text",
    "string_too_long": "input.long_text",
    "string_pattern_mismatch": "input.pattern",
    "list_type": "input.list",
    "tuple_type": "input.tuple",
    "too_short": "input.few_items",
    "too_long": "input.many_items",
}


def described_as(model: type[BaseModel]) -> GetPydanticSchema:
    """Annotates a reply's dictionary, so that OpenAPI describes it by the model that it dumps."""
    return GetPydanticSchema(lambda _, schema: schema(model))


def parse(model: type[Model], data: object, *, within: str = "", from_text: bool = False) -> Model:
    """Validate `data`. `within` is its own field name; `from_text` reads numbers from strings."""
    try:
        return model.model_validate(data, strict=False if from_text else None)
    except ValidationError as error:
        first = error.errors()[0]
        cause = first.get("ctx", {}).get("error")
        raise _explain(model, first, within) from cause if isinstance(cause, Misfit) else None


def refused(field: str, reason: str) -> LabError:
    """A form shows the reason by itself, beside the name of the field's control."""
    message = Message("input.field_because", field=field, reason=reason)
    return LabError("invalid_value", message, field)


def plain(value: Any) -> Any:
    """Tuples and NumPy values as lists and numbers, and 1.0 or 1e6 as the integer that it is."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    return value


def by_player(given: Any, players: int) -> list[Any] | None:
    """Results from a list, a dictionary by player or one number; None if they are not one each."""
    if isinstance(given, Mapping):
        is_whole = set(given) == set(range(players)) and bool not in map(type, given)
        return [given[player] for player in range(players)] if is_whole else None
    # A set has no order, and a bool answers some other question.
    if isinstance(given, Set | str | bytes | bool):
        return None
    given = given.tolist() if hasattr(given, "tolist") else given
    values = list(given) if isinstance(given, Iterable) else [given]
    return values if len(values) == players else None


def is_loopback(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost"
    # A socket that takes both kinds of address sees 127.0.0.1 as ::ffff:127.0.0.1.
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


def proxy_settings(url: str) -> dict[str, str]:
    """For requests: a proxy named in the environment cannot reach this machine's own addresses."""
    try:
        host = urlsplit(url).hostname or ""
    except ValueError:
        return {}
    return {"no_proxy": host} if is_loopback(host) else {}


def decode_text(raw: bytes, what: str) -> str:
    """Text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    encoding = json.detect_encoding(raw)
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw[: error.start].decode(encoding, "replace").count("\n") + 1
        message = Message("input.not_text", what=what, encoding=encoding.upper(), line=line)
        raise LabError("invalid_text", message) from None


def json_bytes(raw: bytes | str) -> int:
    """The memory to read JSON into models: copies of its text, and an object for each value."""
    marks: Any = (b",", b"[", b"{") if isinstance(raw, bytes) else ",[{"
    return JSON_COPIES * len(raw) + JSON_VALUE_BYTES * sum(map(raw.count, marks))


def read_json(raw: bytes, what: str) -> Any:
    text = decode_text(raw, what)
    try:
        return from_json(text, allow_inf_nan=False)
    except ValueError as error:
        message = Message("input.not_json", what=what, cause=foreign_line(text) or error)
        raise LabError("invalid_json", message) from None


def foreign_line(text: str) -> str | None:
    """What people put above JSON, if the text starts with that."""
    if text.lstrip()[:3] == "```":
        return Message("input.markdown_fence")
    return Message("input.comment") if text.lstrip().startswith(("#", "//")) else None


def shown(value: object) -> str:
    """A short, printable form of a value for an error message."""
    try:
        text = json.dumps(value, ensure_ascii=False, default=repr)
    except (TypeError, ValueError, RecursionError):
        text = type(value).__name__
    text = printable(text)
    return text if len(text) <= 60 else f"{text[:57]}..."


def listed(items: list[int] | list[str]) -> str:
    """The first few items, for an error message."""
    if len(items) <= MOST_LISTED:
        return Message("join.items", items=items)
    return Message("join.more_items", items=items[:MOST_LISTED], more=len(items) - MOST_LISTED)


def brief(value: Any, digits: int = 3) -> str:
    """With each fraction cut to so many digits, also inside a list or an array."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, tuple | list):
        return f"({', '.join(brief(each, digits) for each in value)})"
    if not isinstance(value, float):
        return str(value)
    return f"{value:.{digits}g}" if abs(value) < 10**digits else f"{value:.0f}"


def printable(text: str) -> str:
    """Text that JSON, XML and terminals all take: other control characters are replaced."""
    return _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n"))


def without_colours(text: str) -> str:
    """Without the escape sequences that colour a terminal."""
    return _COLOUR.sub("", text) if "\x1b" in text else text


_COLOUR = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def _explain(model: type[BaseModel], error: Mapping[str, Any], within: str) -> LabError:
    # A union's error ends in the name of the type that was tried.
    error = (
        {**error, "loc": error["loc"][:-1]}
        if error["type"] == "string_type" and error["loc"][-1:] == ("str",)
        else error
    )
    names = [part for part in error["loc"] if isinstance(part, str)]
    if isinstance(cause := error.get("ctx", {}).get("error"), Misfit):
        names.append(cause.field)
    field = ".".join(filter(None, [within, *names]))[:100] or None
    subject = field or Message("input.the_input")
    if error["loc"] and isinstance(error["loc"][-1], int):
        subject = f"{subject}[{error['loc'][-1]}]"
    if error["type"] == "extra_forbidden":
        if known := _fields_at(model, names[:-1]):
            message = Message("input.unknown_field", field=shown(field), known=known)
        else:
            message = Message("input.no_fields", field=shown(field))
        return LabError("unknown_field", message, field)
    if error["type"] == "missing":
        message = Message("input.field_is", field=subject, reason=Message("input.required"))
        return LabError("missing_field", message, field)
    if error["type"] == "value_error":
        reason = str(error["ctx"]["error"])
        if names[-1:] == ["outline"]:
            return LabError("invalid_value", Message("input.in_outline", reason=reason), field)
        return refused(field, reason) if field else LabError("invalid_value", reason)
    if not (rule := _rule(error)):
        message = Message("input.field_because", field=subject, reason=error["msg"])
        return LabError("invalid_value", message, field)
    if error["type"] in ("too_short", "too_long"):
        reason = Message("input.should", rule=rule)
    else:
        reason = Message("input.should_not", rule=rule, value=shown(error["input"]))
    return LabError("invalid_value", Message("input.field_is", field=subject, reason=reason), field)


def _rule(error: Mapping[str, Any]) -> str:
    """What the value should do. A rare kind of error keeps pydantic's own words."""
    kind, context = error["type"], error.get("ctx", {})
    words: str = error["msg"].partition(" should ")[2].replace(" after validation", "")
    if kind in _BOUNDS:
        return Message(_BOUNDS[kind], bound=words.rpartition(" ")[2])
    if kind == "literal_error":
        others, _, last = context["expected"].rpartition(" or ")
        return Message("input.one_of", options=joined("join.or", [others, last]))
    return Message(_RULES[kind], **context) if kind in _RULES else words


def _fields_at(model: type[BaseModel], names: list[str]) -> list[str]:
    if not names:
        return list(model.model_fields)
    options = [model.model_fields[names[0]].annotation] if names[0] in model.model_fields else []
    while options:
        option: Any = options.pop()
        if isinstance(option, type) and issubclass(option, BaseModel):
            return _fields_at(option, names[1:])
        options.extend(getattr(option, "__args__", ()))
    return []
