"""The routes that create and change workspaces."""

from mcts.formats.changes import Change, trace_change
from mcts.formats.saved_file import read_file
from mcts.history.steps import StepRecord
from mcts.storage.stored_workspace import StoredWorkspace
from mcts.web.routes.access import Ids, WorkspaceReply, addressed, command, owned
from mcts.web.routing import Routes
from mcts.web.services import services
from mcts.workspace import inputs
from mcts.workspace.workspace import Progress, beginning

routes = Routes("commands", "/api/v1")


class ProgressReply(Ids, Progress):
    pass


def created(changes: list[Change]) -> WorkspaceReply:
    services().creations.take()
    workspace = services().workspaces.add(changes)
    return owned(workspace, workspace.summary())


@routes.operation("POST", "/workspaces", status=201)
def create(body: inputs.Create) -> WorkspaceReply:
    """Start a game."""
    return created([beginning(body, services().workspaces.resources.catalog)])


@routes.operation("POST", "/files", status=201)
def open_file(file: bytes) -> WorkspaceReply:
    """Open a saved workspace, or a trace, as a new workspace."""
    return created(read_file(file))


@routes.operation("POST", "/traces", status=201)
def open_trace(file: bytes) -> WorkspaceReply:
    """Open another program's search as a read-only workspace, with its findings."""
    return created([trace_change(file)])


@routes.operation("POST", "/views/<view_id>/fork", status=201)
def fork() -> WorkspaceReply:
    """Copy a workspace into a new one of your own."""
    return created(addressed().snapshot())


@routes.operation("DELETE", "/workspaces/<id>", status=204)
def delete() -> None:
    """Delete a workspace for good."""
    command(services().workspaces.delete)


@routes.operation("POST", "/workspaces/<id>/iterate")
def iterate(body: inputs.Iterate) -> ProgressReply:
    """Search for a number of iterations or of seconds."""

    def run(workspace: StoredWorkspace) -> ProgressReply:
        return {"id": workspace.id, "view_id": workspace.view_id, **workspace.iterate(**dict(body))}

    return command(run)


@routes.operation("POST", "/workspaces/<id>/step")
def step() -> StepRecord:
    """Run one iteration and return its four phases."""
    return command(lambda workspace: workspace.step())


@routes.operation("POST", "/workspaces/<id>/apply-move")
def apply_move(body: inputs.ApplyMove) -> WorkspaceReply:
    """Play any legal move."""
    return command(lambda workspace: owned(workspace, workspace.apply_move(body.action)))


@routes.operation("POST", "/workspaces/<id>/undo")
def undo() -> WorkspaceReply:
    """Take back the last move, returning to its search."""
    return command(lambda workspace: owned(workspace, workspace.undo()))


@routes.operation("POST", "/workspaces/<id>/reset")
def reset(body: inputs.Reset) -> WorkspaceReply:
    """Start this move's search again, with new settings or seed if given."""
    return command(lambda workspace: owned(workspace, workspace.reset(**body.model_dump())))
