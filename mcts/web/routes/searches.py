"""The routes that read a workspace: under its id, and read-only under its view id."""

from collections.abc import Callable

from flask import Response, request
from typing_extensions import TypedDict

from mcts.analysis.best_move import BestMove
from mcts.analysis.cells import Cells
from mcts.analysis.decision import Decision
from mcts.analysis.difference import Difference
from mcts.analysis.ownership import Ownership
from mcts.analysis.progress import History
from mcts.analysis.tree_view import TreeView
from mcts.analysis.truth import Truth
from mcts.analysis.why_not import MoveReport
from mcts.formats.continuing.continuation import Continuation
from mcts.formats.dot import to_dot
from mcts.formats.svg import to_svg
from mcts.history.score_tables import ScoreTables
from mcts.history.step_records import StepRecord
from mcts.web.replies import JSON, download
from mcts.web.routes.access import WorkspaceReply, addressed, on_a_free_copy, owned
from mcts.web.routing import Handler, Routes
from mcts.web.services import services
from mcts.workspace import inputs
from mcts.workspace.summary import value_bounds

DOT = "text/vnd.graphviz"
SVG = "image/svg+xml"
JSON_LINES = "application/jsonl"

by_id = Routes("workspaces", "/api/v1/workspaces/<id>")
by_view_id = Routes("views", "/api/v1/views/<view_id>")


class Found(TypedDict):
    iteration: int | None


def reading(rule: str, media: str = JSON) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        for routes in (by_id, by_view_id):
            routes.operation("GET", rule, media=media)(on_a_free_copy(handler))
        return handler

    return register


@reading("")
def summary(query: inputs.AtPly) -> WorkspaceReply:
    """The game, its settings, the position and the moves played."""
    workspace = addressed()
    reply = owned(workspace, workspace.summary(ply=query.ply))
    if request.blueprint == by_view_id.name:
        del reply["id"]
    return reply


@reading("/steps/<int(signed=True):k>")
def step_record(k: int, query: inputs.AtPly) -> StepRecord:
    """The four phases of iteration k, however it was run."""
    return addressed().step_record(k, ply=query.ply)


@reading("/steps/<int(signed=True):k>/tables")
def score_tables(k: int, query: inputs.AtPly) -> ScoreTables:
    """The figures from which iteration k's selection can be worked out by hand."""
    return addressed().score_tables(k, query.ply)


@reading("/tree")
def tree(query: inputs.TreeQuery) -> TreeView:
    """The tree after an iteration: the top node first, parents before children."""
    return addressed().tree_for(query)


@reading("/tree.dot", DOT)
def tree_dot(query: inputs.TreeQuery) -> Response:
    """The same tree in Graphviz's DOT language."""
    return download(to_dot(tree(query)), "tree.dot", DOT)


@reading("/tree.svg", SVG)
def tree_svg(query: inputs.TreeQuery) -> Response:
    """The same tree as a picture."""
    bounds = value_bounds(addressed().summary(ply=query.ply))
    return download(to_svg(tree(query), bounds), "tree.svg", SVG)


@reading("/best-move")
def best_move(query: inputs.BestMoveQuery) -> BestMove:
    """The move that the search would play, and the root's children by falling visits."""
    return addressed().best_move(**dict(query))


@reading("/decision")
def decision(query: inputs.AtMoment) -> Decision:
    """Why the search would play its move: its line, and the replies to the main rivals."""
    return addressed().decision(**dict(query))


@reading("/history")
def history(query: inputs.HistoryQuery) -> History:
    """Each root move's visits and mean over the iterations, and when the lead changed."""
    return addressed().history(**dict(query))


@reading("/moves/<int:action>")
def move_report(action: int, query: inputs.AtMoment) -> MoveReport:
    """Why not this move: its standing, its strongest reply and its time in the lead."""
    return addressed().move_report(action, **dict(query))


@reading("/truth")
def truth(query: inputs.AtMoment) -> Truth:
    """Each move's exact value, where the position is small enough to solve."""
    return addressed().truth(**dict(query))


@reading("/cells")
def cells(query: inputs.AtMoment) -> Cells:
    """In a grid world, the search's value and best move in each cell that it has reached."""
    return addressed().cells(**dict(query))


@reading("/ownership")
def ownership(query: inputs.AtMoment) -> Ownership:
    """With a KataGo network, the expected lead, and the expected owner of each point."""
    return addressed().ownership(**dict(query))


@reading("/find")
def find(query: inputs.FindQuery) -> Found:
    """The next iteration that shows an event, among those already run."""
    return {"iteration": addressed().find(**dict(query))}


@reading("/difference")
def difference(query: inputs.DifferenceQuery) -> Difference:
    """The first iteration at which another workspace's search of this position differs."""
    return addressed().difference(services().workspaces.get(query.other, view=True), ply=query.ply)


@reading("/continuation")
def continuation(query: inputs.AtMoment) -> Continuation:
    """What creates a given tree that starts from this one."""
    return addressed().continuation(**dict(query))


@reading("/trace", JSON_LINES)
def trace(query: inputs.AtMoment) -> Response:
    """The search as a trace, the format in which other programs record theirs."""
    return download(addressed().as_trace(query.ply, query.at), "search.jsonl", JSON_LINES)


@reading("/file")
def file() -> Response:
    """The whole workspace as a file, which holds no id."""
    return download(addressed().as_file(), "workspace.mcts.json", JSON)
