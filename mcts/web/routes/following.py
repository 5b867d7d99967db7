"""The routes for following a teacher: the moment that is shown, and the room's answers."""

import json
import time
from typing import Annotated, Any, Literal

from pydantic import Field
from typing_extensions import TypedDict

from games.protocol import Strict
from mcts.errors import LabError
from mcts.teaching.marking import Answer
from mcts.validation import Count, described_as
from mcts.web.routing import Routes
from mcts.web.services import services
from mcts.workspace.inputs import Phase
from mcts_messages import Message

routes = Routes("following", "/api/v1")

SILENT_SECONDS = 20  # after which a teacher who was live is away
MOST_TALLIED = 100
Token = Annotated[str, Field(pattern="^[0-9A-Za-z_-]{1,64}$")]
ViewId = Annotated[str, Field(pattern="^[0-9a-f]{32}$")]


def _optional(description: str) -> Any:
    return Field(None, description=description, exclude_if=lambda value: value is None)


class Cursor(Strict):
    """The moment that followers should see."""

    ply: Count
    iteration: Count
    phase: Phase | None = None
    index: Count = 0
    concealed: bool = Field(False, description="Ask for a prediction before showing it.")
    predicting: bool = Field(False, description="Show no more of the path than has been asked.")
    lesson: str | None = Field(None, max_length=255, description="The lesson to show, by name.")
    lesson_step: Count = 0
    view_id: ViewId | None = Field(None, description="Another workspace to lead them to.")
    revision: Count = Field(0, description="Of the workspace shown; a change makes them reload it.")
    search: Count = Field(0, description="Any number that changes when the search is replaced.")
    state: Literal["live", "away", "ended"] | None = _optional(
        description="A live cursor reads as away unless it is set again within 20 seconds."
    )
    twin: ViewId | None = _optional(description="The second search of a comparison.")
    twin_revision: Count | None = _optional(
        description="A change makes them reload the second search."
    )
    worksheet: Count | None = _optional(description="The iteration whose worksheet is shown.")
    values_for: Count | None = _optional(
        description="The one player for whom all values are shown."
    )
    question: Token | None = _optional(
        description="Names what is asked. It is open while it is concealed."
    )


class CursorReply(TypedDict):
    """`cursor` is null until one is set."""

    revision: int
    cursor: Annotated[dict[str, Any], described_as(Cursor)] | None


class RoomAnswer(Strict):
    question: Token
    device: Token = Field(
        description="Any random text. A second answer with it replaces the first."
    )
    answer: list[Answer] = Field(min_length=1, max_length=4)


class Tallied(TypedDict):
    answer: list[float | str | None]
    count: int


class RoomAnswers(TypedDict):
    """The answers to the cursor's `question`, the commonest first. `tally` waits for the reveal."""

    question: str | None
    count: int
    tally: list[Tallied] | None


@routes.operation("PUT", "/workspaces/<id>/cursor", status=204)
def set_cursor(id: str, body: Cursor) -> None:
    """Say which moment followers should see. The revision stays as it is."""
    workspaces, stored = services().workspaces, body.model_dump() | {"set_at": time.time()}
    asked = body.question if _is_asking(stored) else None
    workspaces.store.set_cursor(workspaces.head(id).id, json.dumps(stored), asked)


@routes.operation("GET", "/views/<view_id>/cursor")
def cursor(view_id: str) -> CursorReply:
    """The moment to follow. It answers at once, so a follower that polls holds no thread."""
    head = services().workspaces.head(view_id, view=True)
    if stored := json.loads(head.cursor or "null"):
        is_silent = time.time() - stored.pop("set_at", 0) > SILENT_SECONDS
        if is_silent and stored.get("state") == "live":
            stored["state"] = "away"
    return {"revision": head.revision, "cursor": stored}


@routes.operation("POST", "/views/<view_id>/answers", status=204)
def answer(view_id: str, body: RoomAnswer) -> None:
    """Answer the open question. Nothing is kept of who answered but `device`."""
    workspaces = services().workspaces
    key = workspaces.head(view_id, view=True).id
    if not workspaces.store.answer(key, body.question, body.device, json.dumps(body.answer)):
        raise LabError("question_closed", Message("teaching.question_closed"))


@routes.operation("GET", "/views/<view_id>/answers")
def answers(view_id: str) -> RoomAnswers:
    """How many have answered, and after the reveal what."""
    workspaces = services().workspaces
    head = workspaces.head(view_id, view=True)
    stored = json.loads(head.cursor or "{}")
    question = stored.get("question")
    counts = workspaces.store.tally(head.id, question) if question else {}
    commonest = sorted(counts, key=lambda each: (-counts[each], each))[:MOST_TALLIED]
    tally: list[Tallied] = [{"answer": json.loads(x), "count": counts[x]} for x in commonest]
    shown = None if _is_asking(stored) else tally
    return {"question": question, "count": sum(counts.values()), "tally": shown}


def _is_asking(stored: dict[str, Any]) -> bool:
    return bool(stored.get("question") and stored["concealed"] and stored.get("state") != "ended")
