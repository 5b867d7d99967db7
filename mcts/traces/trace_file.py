"""Reading a trace file."""

import json
from typing import Any, NoReturn

from mcts.errors import LabError
from mcts.files import unzip_within
from mcts.rationing.allowance import current
from mcts.rationing.memory import claim
from mcts.traces.building import TraceBuilder
from mcts.traces.forecast import require_room
from mcts.traces.records import Records, not_a_number
from mcts.traces.trace_format import Trace
from mcts.validation import json_bytes, plain
from mcts_messages import Message
from mcts_trace import FORMAT

LONG_RECORD = 100_000
CLAIMED_AT_ONCE = 500_000
WEIGHED_EVERY = 3000  # letters


def read_trace(raw: bytes, max_nodes: int, max_iterations: int, max_bytes: int = 2**40) -> Trace:
    raw, is_whole = unzip_within(raw, max_bytes)
    require_room(raw)
    records, builder = Records(raw), None
    check, claimed, unweighed = current().check, 0, WEIGHED_EVERY
    for number, line in records:
        if (unweighed := unweighed + len(line)) > WEIGHED_EVERY:
            check()
            needed, unweighed = builder.trace.working_bytes if builder else 0, 0
            needed += json_bytes(line) if len(line) > LONG_RECORD else 0
            if needed > claimed:
                claim(more := needed - claimed + CLAIMED_AT_ONCE)
                claimed += more
        if builder and builder.trace.final_move is not None:
            return _first_search(builder.trace, number)
        try:
            if builder and builder.add_plain(line):
                pass
            elif (content := _content(line, records)) is None:
                continue
            elif builder is None:
                builder = TraceBuilder(content)
            elif isinstance(content, dict) and content.get("format") == FORMAT:
                return _first_search(builder.trace, number)
            else:
                builder.add(content)
        except LabError as error:
            message = Message("traces.on_line", line=number, fault=error.message)
            raise LabError(error.code, message, error.field) from None
        if len(builder.trace.labels) > max_nodes or len(builder.trace.ends) > max_iterations + 1:
            message = Message("traces.too_large", line=number)
            raise LabError("too_large", message)
    if builder is None:
        raise LabError("wrong_format", Message("traces.empty"))
    if records.cut_at:
        builder.trace.warnings.append(Message("traces.breaks_off", line=records.cut_at))
    elif not is_whole:
        builder.trace.warnings.append(Message("traces.gzip_breaks_off"))
    return builder.trace


def _first_search(trace: Trace, number: int) -> Trace:
    trace.warnings.append(Message("traces.second_search", line=number))
    return trace


def _content(line: str, records: Records) -> Any:
    """None if this is not one whole record, and `records` is to give it again."""
    try:
        content = json.loads(line, parse_constant=_refuse_constant)
        is_list_of_records = isinstance(content, list) and isinstance(next(iter(content), 0), dict)
        if not is_list_of_records or records.is_regrouping:
            return plain(content) if content is not None else []
    except _ConstantError:
        raise LabError("invalid_value", not_a_number(line) or "") from None
    except RecursionError:
        raise LabError("invalid_value", Message("traces.too_deep")) from None
    except ValueError:
        pass
    records.regroup()
    return None


class _ConstantError(Exception):
    pass


def _refuse_constant(_name: str) -> NoReturn:
    raise _ConstantError
