"""A network's smallest parts. Each function reads one, and gives what applies it to a tensor.

Tensors are [1, channel, row, column], or [1, channel] where they describe the whole board.
"""

from collections.abc import Callable
from functools import reduce
from typing import TypeAlias

import numpy as np

from mcts.networks.katago.graph import Tensor
from mcts.networks.katago.reader import Reader, Weights, refusal
from mcts.validation import shown
from mcts_messages import Message

Layer: TypeAlias = Callable[[Tensor], Tensor]

NAMES_ACTIVATIONS = 11  # the first version that does; before it, all are ReLU


def in_turn(*layers: Layer) -> Layer:
    return lambda x: reduce(lambda tensor, layer: layer(tensor), layers, x)


def convolution(file: Reader) -> Layer:
    file.begin()
    rows, columns, inputs, outputs, *dilations = file.counts(6)
    weights = file.weights(rows, columns, inputs, outputs).transpose(3, 2, 0, 1)
    pads = [rows // 2 * dilations[0], columns // 2 * dilations[1]] * 2
    return lambda x: x.to("Conv", weights, pads=pads, dilations=dilations)


def matrix(file: Reader) -> Weights:
    """[input, output]"""
    file.begin()
    return file.weights(*file.counts(2))


def linear(file: Reader) -> Layer:
    weights = matrix(file)
    return lambda x: x @ weights


def linear_with_bias(file: Reader) -> Layer:
    return in_turn(linear(file), bias(file))


def bias(file: Reader) -> Layer:
    file.begin()
    weights = file.weights(*file.counts(1))
    return lambda x: x + weights


def batch_norm(file: Reader) -> Layer:
    file.begin()
    (channels,), epsilon, (has_scale, has_bias) = file.counts(1), file.number(), file.counts(2)
    mean, variance = file.weights(channels), file.weights(channels)
    scale = file.weights(channels) if has_scale else np.ones(channels)
    shift = file.weights(channels) if has_bias else np.zeros(channels)
    return lambda x: x.to("BatchNormalization", scale, shift, mean, variance, epsilon=epsilon)


def rms_norm(file: Reader) -> Layer:
    """At the end of the trunk: over each point's channels, or over the whole board."""
    file.begin()
    (channels,), epsilon, (is_spatial,) = file.counts(1), file.number(), file.counts(1)
    file.reserved(1)
    scale, shift = file.weights(channels, 1, 1), file.weights(channels, 1, 1)
    return lambda x: normalised(x, [1, 2, 3] if is_spatial else [1], epsilon) * scale + shift


def normalised(x: Tensor, axes: list[int], epsilon: float) -> Tensor:
    return x / ((x * x).to("ReduceMean", axes=axes) + epsilon).to("Sqrt")


def silu(x: Tensor) -> Tensor:
    return x * x.to("Sigmoid")


def mish(x: Tensor) -> Tensor:
    """x * tanh(ln(1 + e^x)), by way of s = sigmoid(-x), for which onnxruntime has fast code.

    The tanh is (1 - s²) / (1 + s²).
    """
    s = x.to("Neg").to("Sigmoid")
    return x * (x.graph.add("Div", (2.0, s * s + 1.0)) + -1.0)


ACTIVATIONS: dict[str, Layer] = {
    "ACTIVATION_IDENTITY": lambda x: x,
    "ACTIVATION_RELU": lambda x: x.to("Relu"),
    "ACTIVATION_MISH": mish,
    "ACTIVATION_SILU": silu,
}


def activation(file: Reader, version: int) -> Layer:
    file.begin()
    kind = file.word() if version >= NAMES_ACTIVATIONS else "ACTIVATION_RELU"
    if kind not in ACTIVATIONS:
        raise refusal(Message("networks.katago_unknown_activation", kind=shown(kind)))
    return ACTIVATIONS[kind]


def activated(file: Reader, version: int) -> Layer:
    """A batch norm and the activation that always follows it."""
    return in_turn(batch_norm(file), activation(file, version))


def pooled(x: Tensor, *, for_value: bool = False) -> Tensor:
    """Each channel's mean, that mean scaled by the board's size, and its maximum.

    The value head takes the mean again in place of the maximum, scaled by the size's square.
    """
    mean, excess = x.to("GlobalAveragePool").to("Flatten"), (x.graph.size - 14) / 10
    last = mean * (excess**2 - 0.1) if for_value else x.to("GlobalMaxPool").to("Flatten")
    return mean.to("Concat", mean * excess, last, axis=1)


def everywhere(x: Tensor) -> Tensor:
    """From [1, channel] to what can be added to every point."""
    return x.reshaped(1, -1, 1, 1)
