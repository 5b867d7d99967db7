"""Writing and reading much JSON quickly: with orjson, or in a browser with pydantic's parser."""

import sys
from typing import Any

import numpy as np
import pydantic_core

from mcts_messages import Message, english


def portable_dumps(content: object, messages: list[Message] | None = None) -> bytes:
    """The same values as orjson writes, for where that has no wheel."""
    return pydantic_core.to_json(
        content, inf_nan_mode="null", fallback=_from_numpy, context=messages
    )


def _from_numpy(value: Any) -> Any:
    if not isinstance(value, np.ndarray | np.generic):
        raise TypeError(f"JSON cannot hold {type(value).__name__}")
    if value.dtype == np.float32:  # with its own few digits, not those of the nearest double
        return np.asarray(value).astype(str).astype(float).tolist()
    return value.tolist()


if sys.platform == "emscripten":
    dumps, loads = portable_dumps, pydantic_core.from_json
else:
    import orjson

    loads = orjson.loads

    def dumps(content: object, messages: list[Message] | None = None) -> bytes:
        """Each message that is written is also added to `messages`."""

        def as_built_in(value: Any) -> Any:
            """orjson asks this about any subclass of a built-in type."""
            if isinstance(value, Message) and messages is not None:
                messages.append(value)
            if isinstance(value, str):
                return english(value)
            if isinstance(value, dict):
                return dict(value)
            if isinstance(value, list):
                return list(value)
            raise TypeError(f"JSON cannot hold {type(value).__name__}")

        options = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_PASSTHROUGH_SUBCLASS
        return orjson.dumps(content, as_built_in, options)
