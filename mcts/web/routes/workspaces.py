"""The routes that create and change workspaces."""

from typing_extensions import TypedDict

from mcts.errors import LabError
from mcts.formats.any_file import read_file
from mcts.formats.changes import Change, trace_change
from mcts.formats.outline_reading import OutlineReading, OutlineRequest, outline_reading
from mcts.storage.stored_workspace import StoredWorkspace
from mcts.web.error_replies import Problem
from mcts.web.routes.access import (
    Ids,
    WorkspaceReply,
    addressed,
    command,
    expected_revisions,
    on_a_free_copy,
    owned,
)
from mcts.web.routing import Routes
from mcts.web.services import services
from mcts.workspace import inputs
from mcts.workspace.opening import StartAsRead, beginning, has_settings, preview, with_suited_search
from mcts.workspace.step_tree import StepReply
from mcts.workspace.workspace import Progress

routes = Routes("commands", "/api/v1")


class ProgressReply(Ids, Progress):
    pass


class FileReply(WorkspaceReply):
    """`titles` lists a record's games, up to 1,000 of them, if it has several.

    Without `has_settings`, the file named no search settings, and got the game's usual ones.
    """

    titles: list[str]
    has_settings: bool


class Preview(TypedDict):
    """Either how the text would be read, or why it would be refused."""

    reading: StartAsRead | None
    refusal: Problem | None


def created(changes: list[Change]) -> WorkspaceReply:
    services().creations.take()
    workspace = services().workspaces.add(changes)
    return owned(workspace, workspace.summary())


@routes.operation("POST", "/workspaces", status=201)
def create(body: inputs.Create) -> WorkspaceReply:
    """Start a game."""
    return created([beginning(body, services().workspaces.resources.catalog)])


@routes.operation("POST", "/positions")
def read_position(body: inputs.Notation) -> Preview:
    """How a text would be read as a start position. Nothing is created."""
    try:
        return {"reading": preview(body, services().workspaces.resources.catalog), "refusal": None}
    except LabError as error:
        return {"reading": None, "refusal": {"code": error.code, "message": error.message}}


@routes.operation("POST", "/outlines")
def read_outline(body: OutlineRequest) -> OutlineReading:
    """How a given tree's outline would be read, line by line. Nothing is created."""
    return outline_reading(body.params)


@routes.operation("POST", "/files", status=201)
def open_file(file: bytes, query: inputs.FileQuery) -> FileReply:
    """Open a saved workspace, a trace, a game's record, an outline or a map as a new workspace."""
    catalog, limit = services().workspaces.resources.catalog, services().options.limits.trace_bytes
    changes, titles = read_file(file, catalog.chess, query.number, limit)
    reply = created(with_suited_search(changes, catalog))
    return {**reply, "titles": titles, "has_settings": has_settings(changes)}


@routes.operation("POST", "/traces", status=201)
def open_trace(file: bytes) -> WorkspaceReply:
    """Open another program's search as a read-only workspace, with its findings."""
    return created([trace_change(file)])


@routes.operation("POST", "/views/<view_id>/fork", status=201)
@on_a_free_copy
def fork() -> WorkspaceReply:
    """Copy a workspace into a new one of your own."""
    return created(addressed().snapshot())


@routes.operation("DELETE", "/workspaces/<id>", status=204)
def delete(id: str) -> None:
    """Delete a workspace for good, even one that cannot be opened."""
    services().workspaces.delete(id, expected_revisions())


@routes.operation("POST", "/workspaces/<id>/iterate")
def iterate(body: inputs.Iterate) -> ProgressReply:
    """Search for a number of iterations or of seconds."""

    def run(workspace: StoredWorkspace) -> ProgressReply:
        return {"id": workspace.id, "view_id": workspace.view_id, **workspace.iterate(**dict(body))}

    return command(run)


@routes.operation("POST", "/workspaces/<id>/step")
def step(body: inputs.Step) -> StepReply:
    """Run one iteration and return its four phases."""
    return command(lambda workspace: workspace.step_with(body))


@routes.operation("POST", "/workspaces/<id>/apply-move")
def apply_move(body: inputs.ApplyMove) -> WorkspaceReply:
    """Play any legal move."""
    return command(lambda workspace: owned(workspace, workspace.apply_move(**dict(body))))


@routes.operation("POST", "/workspaces/<id>/undo")
def undo() -> WorkspaceReply:
    """Take back the last move, returning to its search."""
    return command(lambda workspace: owned(workspace, workspace.undo()))


@routes.operation("POST", "/workspaces/<id>/reset")
def reset(body: inputs.Reset) -> WorkspaceReply:
    """Start this move's search again, with new settings or seed if given."""
    return command(
        lambda workspace: owned(workspace, workspace.reset(**body.model_dump(exclude_unset=True)))
    )


@routes.operation("POST", "/workspaces/<id>/revert")
def revert(body: inputs.Revert) -> WorkspaceReply:
    """Make the workspace what it was at an earlier revision, as before a reset."""
    return command(lambda workspace: owned(workspace, workspace.revert(body.revision)))
