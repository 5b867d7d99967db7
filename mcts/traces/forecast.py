"""Telling from a sample of its lines that a trace can never fit into memory."""

from mcts.errors import LabError
from mcts.json_bytes import loads
from mcts.rationing.allowance import current
from mcts.traces.trace_format import NODE_BYTES, RETURN_BYTES, ROW_BYTES
from mcts_messages import Message

SMALL, SAMPLES = 1_000_000, 400
SURE_SHARE = 0.85  # of the estimate, which leaves room for the sample's error


def require_room(raw: bytes, copies: int = 0) -> None:
    """Raises `memory_full` if checking it, with so many more copies of it, would take too much.

    Only plain JSON Lines are sampled. Any other trace is weighed as it is read.
    """
    allowance = current()
    if len(raw) < SMALL or not allowance.memory:
        return
    step, per_letter = len(raw) // SAMPLES, 0.0
    for at in range(step // 2, SAMPLES * step, step):
        start, end = raw.rfind(b"\n", at - step // 2, at), raw.find(b"\n", at, at + step // 2)
        if min(start, end) >= 0:
            per_letter += _working_bytes(raw[start:end]) / (end - start) / SAMPLES
    needed = round(len(raw) * (copies + SURE_SHARE * per_letter))
    if not allowance.could_claim(needed):
        message = Message(
            "traces.too_much_memory",
            needed=f"{(allowance.claimed + needed) / 1e6:,.0f}",
            total=f"{allowance.memory.total / 1e6:,.10g}",
        )
        raise LabError("memory_full", message)


def _working_bytes(line: bytes) -> int:
    """What one iteration adds. Its leaf is known to be new if it has one visit."""
    try:
        record = loads(line)
        is_new = "stats" in record and record["stats"][-1][0] == 1
        return ROW_BYTES * (1 + len(record["path"])) + RETURN_BYTES + NODE_BYTES * int(is_new)
    except (ValueError, TypeError, LookupError):
        return 0
