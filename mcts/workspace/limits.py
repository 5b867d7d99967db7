"""How large a workspace's requests and searches may be."""

import math
from dataclasses import dataclass

from mcts.errors import LabError
from mcts_messages import Message

DEFAULT_NODES = 400


@dataclass(frozen=True)
class Limits:
    """The defaults are what the tree's integer columns can hold; a server sets lower ones."""

    request_iterations: int = 10**9
    request_seconds: float = math.inf
    workspace_iterations: int = 10**9
    workspace_nodes: int = 3 * 10**8
    reply_nodes: int = 2**31
    trace_bytes: int = 2**40

    def nodes_in_reply(self, asked_for: int | None) -> int:
        at_most("max_nodes", asked_for, self.reply_nodes)
        return asked_for or min(DEFAULT_NODES, self.reply_nodes)


def at_most(field: str, value: float | None, limit: float) -> None:
    if value is not None and value > limit:
        reason = Message("workspace.over_limit", limit=f"{limit:,.10g}", value=f"{value:,.10g}")
        message = Message("input.field_is", field=field, reason=reason)
        raise LabError("over_limit", message, field)
