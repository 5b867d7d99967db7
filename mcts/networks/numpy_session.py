"""Running the built-in networks with NumPy, where there is no onnxruntime.

It knows only the ONNX operators that `mcts-lab train` exports, and refuses any other.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from mcts.networks.onnx_file import Port, read_graph

Tensor = NDArray[Any]
# The values that the operators below take for granted.
ASSUMED = {
    "auto_pad": "NOTSET",
    "group": 1,
    "strides": [1, 1],
    "dilations": [1, 1],
    "alpha": 1,
    "beta": 1,
    "transA": 0,
    "transB": 1,
    "allowzero": 1,
}


def _convolve(
    planes: Tensor, kernels: Tensor, bias: Tensor, *, pads: list[int], kernel_shape: list[int]
) -> Tensor:
    top, left, bottom, right = pads
    count, channels, height, width = planes.shape
    padded = np.zeros((count, channels, top + height + bottom, left + width + right), planes.dtype)
    padded[:, :, top : top + height, left : left + width] = planes
    windows = sliding_window_view(padded, tuple(kernel_shape), axis=(2, 3))
    height, width = windows.shape[2:4]
    columns = windows.transpose(0, 1, 4, 5, 2, 3).reshape(count, -1, height * width)
    sums = kernels.reshape(len(kernels), -1) @ columns + bias[:, None]
    return np.reshape(sums, (count, -1, height, width))


OPERATORS: dict[str, Callable[..., Tensor]] = {
    "Add": np.add,
    "Clip": np.clip,
    "Conv": _convolve,
    "Gemm": lambda rows, weights, bias: rows @ weights.T + bias,
    "Relu": lambda values: np.maximum(values, 0),
    "Reshape": lambda values, shape: values.reshape(shape.tolist()),
    "Squeeze": lambda values, axes: values.squeeze(tuple(axes.tolist())),
    "Tanh": np.tanh,
}


class NumpySession:
    """As much of onnxruntime's `InferenceSession` as `Network` uses."""

    def __init__(self, model: bytes) -> None:
        self._graph = read_graph(model)
        for node in self._graph.nodes:
            for name in ASSUMED.keys() & node.attributes.keys():
                if node.attributes.pop(name) != ASSUMED[name]:
                    raise NotImplementedError(f"{node.operator} with another {name}")
            if node.operator not in OPERATORS:
                raise NotImplementedError(node.operator)

    def get_inputs(self) -> list[Port]:
        return self._graph.inputs

    def get_outputs(self) -> list[Port]:
        return self._graph.outputs

    def run(self, outputs: list[str], inputs: dict[str, Tensor]) -> list[Tensor]:
        known = self._graph.weights | inputs
        for node in self._graph.nodes:
            arguments = (known[name] for name in node.inputs)
            known[node.output] = OPERATORS[node.operator](*arguments, **node.attributes)
        return [known[name] for name in outputs]
