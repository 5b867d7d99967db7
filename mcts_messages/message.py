"""An English sentence that knows its key and its arguments."""

from collections.abc import Iterable, Mapping
from functools import partial, reduce
from numbers import Integral
from typing import Any, Self

from pydantic_core import SchemaSerializer, core_schema
from typing_extensions import TypedDict

from mcts_messages.catalog import in_english

EXACT_IN_JAVASCRIPT = 2**53


class Keyed(TypedDict):
    """A sentence's key in the catalogs, and its arguments.

    An argument is text, a whole number, another such object, or a list of those.
    """

    key: str
    arguments: dict[str, Any]


def _note(message: "Message", info: core_schema.SerializationInfo) -> str:
    if isinstance(info.context, list):
        info.context.append(message)
    return english(message)


class Message(str):
    """`Message("input.missing", field=name)` is that sentence of the catalog, in English.

    It passes for a string everywhere. What is made of it, as by `+` or an f-string, is plain text
    that the page cannot translate: make it an argument of another message instead. An argument
    may also be a whole number or a list. Anything else is written as `str` writes it.
    """

    key: str
    arguments: dict[str, Any]

    # Lets `pydantic_core.to_json` tell which messages it wrote, in the list that is its context.
    __pydantic_serializer__ = SchemaSerializer(
        core_schema.any_schema(
            serialization=core_schema.plain_serializer_function_ser_schema(_note, info_arg=True)
        )
    )

    def __new__(cls, key: str, /, **arguments: object) -> Self:
        given = {name: _argument(value) for name, value in arguments.items()}
        message = super().__new__(cls, in_english(key, given))
        message.key, message.arguments = key, given
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Message, self.key, **self.arguments), ()

    def __str__(self) -> Self:
        """Itself, so that `str(error)` keeps the key of an exception's message."""
        return self

    def keyed(self) -> Keyed:
        arguments = {name: _to_json(value) for name, value in self.arguments.items()}
        return {"key": self.key, "arguments": arguments}


def english(text: str) -> str:
    """As a plain string, without any key."""
    return str.__str__(text)


def joined(key: str, parts: Iterable[str | None]) -> str:
    """The parts that are not empty, each added to those before it by a key such as `join.lines`."""
    present = [part for part in parts if part] or [""]
    return reduce(lambda first, second: Message(key, first=first, second=second), present)


def keys_of(texts: Iterable[str]) -> dict[str, Keyed]:
    """For those that are messages, by their English. JSON keeps this beside the texts."""
    return {english(text): text.keyed() for text in texts if isinstance(text, Message)}


def recalled(texts: Iterable[str], keys: Mapping[str, Keyed]) -> list[str]:
    """The reverse of `keys_of`. A text stays plain unless its key still gives just that text."""
    return [_recalled(text, keys[text]) if text in keys else text for text in texts]


def _recalled(text: str, keyed: Keyed) -> str:
    try:
        message = _from_json(keyed)
    except (KeyError, TypeError, ValueError, RecursionError):
        return text
    return message if message == text else text


def _argument(value: object) -> str | int | list[str | int]:
    return [_single(item) for item in value] if isinstance(value, list | tuple) else _single(value)


def _single(value: Any) -> str | int:
    is_whole = isinstance(value, Integral) and not isinstance(value, bool)
    return int(value) if is_whole and abs(int(value)) < EXACT_IN_JAVASCRIPT else str(value)


def _to_json(value: Any) -> Any:
    if isinstance(value, list):
        return [_to_json(item) for item in value]
    return value.keyed() if isinstance(value, Message) else value


def _from_json(value: Any) -> Any:
    if isinstance(value, list):
        return [_from_json(item) for item in value]
    if isinstance(value, dict):
        arguments = dict(value["arguments"]).items()
        return Message(value["key"], **{name: _from_json(each) for name, each in arguments})
    return value
