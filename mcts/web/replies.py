"""JSON replies and downloads."""

from flask import Response

from mcts.json_bytes import dumps
from mcts.rationing.allowance import current
from mcts_messages import Message, keys_of

JSON = "application/json"
# `dumps` keeps the GIL, so a long list of nodes is written this many at a time.
NODES_AT_ONCE = 1000


def _to_json(content: object, messages: list[Message]) -> bytes:
    if isinstance(content, dict) and len(nodes := content.get("nodes", ())) > NODES_AT_ONCE:
        head, tail = _to_json({**content, "nodes": []}, messages).split(b'"nodes":[', 1)
        parts = []
        while nodes:
            current().check()
            parts.append(_to_json(nodes[:NODES_AT_ONCE], messages)[1:-1])
            del nodes[:NODES_AT_ONCE]  # freeing them all at once would keep the GIL too
            parts.append(b"," if nodes else tail)
        return b"".join([head, b'"nodes":[', *parts])
    return dumps(content, messages)


def _with_keys(content: object) -> bytes:
    """An object that has messages anywhere in it gets their keys too, as its last field."""
    messages: list[Message] = []
    body = _to_json(content, messages)
    if not (messages and isinstance(content, dict)):
        return body
    return b"".join([body[:-1], b',"messages":', dumps(keys_of(messages)), b"}"])


def json_reply(content: object, status: int = 200) -> Response:
    body = b"" if status == 204 else _with_keys(content)
    return Response(body, status, {"Cache-Control": "no-store"}, content_type=JSON)


def download(content: bytes | str, name: str, media: str) -> Response:
    response = Response(content, mimetype=media, headers={"Cache-Control": "no-store"})
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response
