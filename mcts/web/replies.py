"""JSON replies and downloads."""

from typing import NamedTuple

import orjson
from flask import Response

from mcts.rationing.allowance import current

JSON = "application/json"
# orjson keeps the GIL, so a long list of nodes is written this many at a time.
NODES_AT_ONCE = 1000


class JsonReply(NamedTuple):
    status: int
    body: bytes
    revision: int | None = None

    def headers(self) -> list[tuple[str, str]]:
        headers = [("Content-Type", JSON), ("Cache-Control", "no-store")]
        return headers if self.revision is None else [*headers, ("ETag", f'"{self.revision}"')]

    def as_response(self) -> Response:
        return Response(b"" if self.status == 204 else self.body, self.status, self.headers())


def to_json(content: object) -> bytes:
    if isinstance(content, dict) and len(nodes := content.get("nodes", ())) > NODES_AT_ONCE:
        head, tail = to_json({**content, "nodes": []}).split(b'"nodes":[', 1)
        parts = []
        while nodes:
            current().check()
            parts.append(to_json(nodes[:NODES_AT_ONCE])[1:-1])
            del nodes[:NODES_AT_ONCE]  # freeing them all at once would keep the GIL too
            parts.append(b"," if nodes else tail)
        return b"".join([head, b'"nodes":[', *parts])
    return orjson.dumps(content, option=orjson.OPT_SERIALIZE_NUMPY)


def json_reply(content: object, status: int = 200) -> Response:
    return JsonReply(status, to_json(content)).as_response()


def download(content: bytes | str, name: str, media: str) -> Response:
    response = Response(content, mimetype=media, headers={"Cache-Control": "no-store"})
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response
