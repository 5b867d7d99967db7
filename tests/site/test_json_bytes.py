"""The site has no orjson, and must send the same values without it."""

import json

import numpy as np
import pytest

from mcts.json_bytes import dumps, portable_dumps


@pytest.mark.parametrize(
    "value",
    [
        {"text": '黑 "a"\n', "none": None, "pair": (1, 2.5), "large": 2**62, "small": 1e-9},
        [float("nan"), float("inf"), np.float64("-inf"), np.float32("nan")],
        [np.int8(-3), np.int64(2**60), np.bool_(True), np.float64(0.1), np.float32(0.1)],
        np.array([[0.1, 1e-7], [np.inf, 3]], np.float32),
        np.arange(4, dtype=np.int32),
    ],
)
def test_both_write_the_same_values(value):
    assert json.loads(portable_dumps(value)) == json.loads(dumps(value))
