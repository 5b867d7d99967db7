"""Reading a request's query and body, within the server's limits."""

import re
from functools import lru_cache
from typing import Any, get_origin
from urllib.parse import parse_qsl

from flask import request
from pydantic import BaseModel

from games.protocol import Strict
from mcts.errors import LabError
from mcts.rationing.memory import claim
from mcts.validation import parse, plain, read_json
from mcts.web.options import Options
from mcts_messages import Message

_OUTLINE = re.compile(rb'"outline"\s*:\s*"(?:[^"\\]++|\\.)*+"')
OUTLINE_COPIES = 10  # as JSON, as text, in lines, in the database and in the reply


def read_query(model: type[BaseModel]) -> BaseModel:
    data: dict[str, Any] = {}
    # `request.args` would raise on bytes that are not UTF-8.
    text = request.query_string.decode(errors="replace")
    for name, value in parse_qsl(text, keep_blank_values=True):
        if name in _lists_of(model):
            data.setdefault(name, []).append(value)
        elif name in data and name in model.model_fields:
            raise LabError("invalid_value", Message("server.given_twice", name=name), name)
        else:
            data[name] = value
    return parse(model, data, from_text=True)


@lru_cache
def _lists_of(model: type[BaseModel]) -> set[str]:
    return {
        name for name, each in model.model_fields.items() if get_origin(each.annotation) is list
    }


def read_body(limit: int, flag: str) -> bytes:
    length, raw = request.content_length, b""
    if length != 0 and (length or 0) <= limit:
        claim(length or 0)
        raw = request.stream.read(limit + 1 if length is None else length)
    if max(len(raw), length or 0) > limit:
        raise _too_large(limit, flag)
    return raw


def _too_large(limit: int, flag: str) -> LabError:
    message = Message("server.body_too_large", limit=limit, flag=flag)
    return LabError("too_large", message)


def read_file_body(options: Options) -> bytes:
    return read_body(int(options.max_file_mb * 1e6), "--max-file-mb")


def read_json_body(options: Options, *, takes_outline: bool = False) -> Any:
    """Any content type is read as JSON, and no body as `{}`.

    A given tree's outline counts as a file, since a continuation's can be megabytes long.
    """
    limit = options.max_body_kb * 1000
    if takes_outline and (request.content_length or 0) > limit:
        outline = _OUTLINE.search(raw := read_file_body(options))
        if len(raw) - (len(outline[0]) if outline else 0) > limit:
            raise _too_large(limit, "--max-body-kb")
        claim(OUTLINE_COPIES * len(raw))
    else:
        raw = read_body(limit, "--max-body-kb")
    if raw.strip() in (b"", b"{}"):
        return {}
    level = [content := read_json(raw, Message("input.the_body"))]
    for _ in range(options.max_nesting + 1):
        nested = [item for item in level if isinstance(item, dict | list)]
        if not nested:
            return plain(content)
        level = [x for item in nested for x in (item.values() if isinstance(item, dict) else item)]
    message = Message("server.body_too_deep", most=options.max_nesting)
    raise LabError("too_deep", message)


def require_no_body(options: Options) -> None:
    if (body := read_json_body(options)) != {}:
        parse(Strict, body)
