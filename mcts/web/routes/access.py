"""From the id in a request's path to its workspace."""

import re
from collections.abc import Callable
from functools import wraps
from typing import Any, NotRequired, TypeVar, cast

from flask import g, request
from typing_extensions import TypedDict

from mcts.rationing.allowance import current
from mcts.storage.stored_workspace import Occupied, StoredWorkspace
from mcts.validation import is_loopback
from mcts.web.routing import Handler
from mcts.web.services import services
from mcts.workspace.summary import Summary

Result = TypeVar("Result")
# A proxy may weaken the tag, and a script may leave out its quotes.
_REVISION_TAG = re.compile(r'(?:W/)?"?([0-9]{1,12})"?')


class Ids(TypedDict):
    """`id` is the right to change the workspace, and is left out under /views."""

    id: NotRequired[str]
    view_id: str


class WorkspaceReply(Ids, Summary):
    pass


def addressed() -> StoredWorkspace:
    """The workspace that the path names, by `id` or by `view_id`."""
    path = request.view_args or {}
    return services().workspaces.get(path.get("id") or path["view_id"], view="id" not in path)


def on_a_free_copy(handler: Handler) -> Handler:
    """For a route that only reads: if a slow game keeps its workspace busy, it reads a new copy."""

    @wraps(handler)
    def read(*arguments: Any, **named: Any) -> Any:
        while True:
            try:
                return handler(*arguments, **named)
            except Occupied as occupied:
                services().workspaces.forget(occupied.workspace)
            current().check()

    return cast(Handler, read)


def expected_revisions() -> set[int] | None:
    """Those that If-Match names; None if any will do."""
    tags = request.headers.get("If-Match", "*").strip()
    found = (_REVISION_TAG.fullmatch(tag.strip()) for tag in tags.split(","))
    return None if tags == "*" else {int(match[1]) for match in found if match}


def command(action: Callable[[StoredWorkspace], Result]) -> Result:
    """Change the addressed workspace, honouring If-Match."""
    workspace, expected = addressed(), expected_revisions()
    current().may_call = services().options.anyone_may_call or is_loopback(
        request.remote_addr or ""
    )
    try:
        result, g.revision = workspace.exclusively(lambda: action(workspace), expected)
    finally:
        services().workspaces.tidy()
    return result


def owned(workspace: StoredWorkspace, summary: Summary) -> WorkspaceReply:
    g.revision = summary["revision"]
    return {"id": workspace.id, "view_id": workspace.view_id, **summary}
