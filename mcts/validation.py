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

Model = TypeVar("Model", bound=BaseModel)
MOST_LISTED = 20
JSON_COPIES, JSON_VALUE_BYTES = 4, 200

# Seeds stop where JavaScript's integers do, so that the page shows the seed that was used.
Seed = Annotated[int, Field(ge=0, lt=2**53)]
Count = Annotated[int, Field(ge=0, lt=2**31)]
Positive = Annotated[int, Field(ge=1, lt=2**31)]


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
        message = f"{what} is not {encoding.upper()} text on line {line}; save it as UTF-8."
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
        cause = foreign_line(text) or error
        raise LabError("invalid_json", f"{what} is not valid JSON: {cause}.") from None


def foreign_line(text: str) -> str | None:
    """What people put above JSON, if the text starts with that."""
    if text.lstrip()[:3] == "```":
        return "remove the Markdown fence around it"
    return "remove the comment, as JSON has none" if text.lstrip().startswith(("#", "//")) else None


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
    more = f" and {len(items) - MOST_LISTED} more" if len(items) > MOST_LISTED else ""
    return ", ".join(map(str, items[:MOST_LISTED])) + more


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
    subject = field or "The input"
    if error["loc"] and isinstance(error["loc"][-1], int):
        subject = f"{subject}[{error['loc'][-1]}]"
    if error["type"] == "extra_forbidden":
        known = ", ".join(_fields_at(model, names[:-1]))
        advice = f"the fields here are {known}" if known else "no fields are taken here"
        return LabError("unknown_field", f"{shown(field)} is not a known field; {advice}.", field)
    if error["type"] == "missing":
        return LabError("missing_field", f"{subject} is required.", field)
    if error["type"] == "value_error":
        reason = str(error["ctx"]["error"])
        if names[-1:] == ["outline"]:
            return LabError("invalid_value", f"In the outline, {reason}.", field)
        return LabError("invalid_value", f"{field}: {reason}." if field else reason, field)
    rule = error["msg"].partition(" should ")[2].replace(" after validation", "")
    if error["type"] in ("model_type", "dict_type"):
        rule = "be an object"
    got = "" if error["type"] in ("too_short", "too_long") else f", not {shown(error['input'])}"
    message = f"{subject} should {rule}{got}." if rule else f"{subject}: {error['msg']}."
    return LabError("invalid_value", message, field)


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
