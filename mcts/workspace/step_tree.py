"""The tree that comes with a step, which spares a class half of its requests."""

from typing import NotRequired

from mcts.analysis.tree_view import NodeQuery, TreeDraft, TreeView
from mcts.history.step_records import StepRecord
from mcts.search.search import Search
from mcts.workspace.contents import Contents

FEW_CANDIDATES = 9


class StepReply(StepRecord):
    tree: NotRequired[TreeView]


def tree_with_step(
    contents: Contents, search: Search, record: StepRecord, query: NodeQuery
) -> TreeView:
    """It includes the step's leaf, its first new node, and all candidates where they are few."""
    choices = (choice["candidates"] for choice in record["selection"]["choices"])
    include = [
        record["simulation"]["start"],
        *query.include,
        *(record["expansion"]["added"][:1] if record["expansion"] else ()),
        *(each["node"] for choice in choices if len(choice) <= FEW_CANDIDATES for each in choice),
    ]
    most = contents.limits.nodes_in_reply(query.max_nodes)
    whole_query = query.model_copy(update={"include": include})
    return TreeDraft(search, record["iteration"], whole_query, most).finish()
