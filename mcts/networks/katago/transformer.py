"""The two halves of a transformer block. Each point of the board is a token."""

from collections.abc import Callable

import numpy as np

from mcts.networks.katago.graph import Tensor
from mcts.networks.katago.layers import Layer, linear, matrix, normalised, silu
from mcts.networks.katago.reader import Reader, Weights, refusal
from mcts_messages import Message


def attention(file: Reader) -> Layer:
    """Consecutive heads form a group, which shares its keys and values."""
    heads, groups, key_size, value_size, has_rope, is_learnt = file.counts(6)
    if not (heads and groups and key_size) or heads % groups:
        fault = Message("networks.katago_heads", heads=heads, channels=key_size, groups=groups)
        raise file.damaged(fault)
    norm, to_queries = _token_norm(file), matrix(file) / key_size**0.5
    to_keys, to_values, to_output = linear(file), linear(file), linear(file)
    speeds = _rope_speeds(file, key_size // 2, is_learnt) if has_rope else None

    def by_head(x: Tensor, size: int) -> Tensor:
        """[group, head of the group, point, channel]"""
        return x.reshaped(x.graph.size**2, groups, -1, size).transposed(1, 2, 0, 3)

    def attend(tokens: Tensor) -> Tensor:
        queries, keys = by_head(tokens @ to_queries, key_size), by_head(to_keys(tokens), key_size)
        if speeds is not None:
            queries, keys = _rotated(queries, speeds), _rotated(keys, speeds)
        shares = (queries @ keys.transposed(0, 1, 3, 2)).to("Softmax", axis=-1)
        mixed = shares @ by_head(to_values(tokens), value_size)
        side = tokens.graph.size
        return to_output(mixed.transposed(2, 0, 1, 3).reshaped(1, side, side, -1))

    return _on_tokens(norm, attend)


def feed_forward(file: Reader) -> Layer:
    _channels, _hidden, is_gated = file.counts(3)
    if not is_gated:  # KataGo itself runs no other kind
        raise refusal(Message("networks.katago_no_swiglu", part=file.part))
    norm, first, gate, last = _token_norm(file), linear(file), linear(file), linear(file)
    return _on_tokens(norm, lambda tokens: last(silu(first(tokens)) * gate(tokens)))


def _on_tokens(norm: Layer, change: Callable[[Tensor], Tensor]) -> Layer:
    """A residual block that works with the channels last."""

    def apply(x: Tensor) -> Tensor:
        tokens = x.transposed(0, 2, 3, 1)
        return (tokens + change(norm(tokens))).transposed(0, 3, 1, 2)

    return apply


def _token_norm(file: Reader) -> Layer:
    file.begin()
    (channels,), epsilon = file.counts(1), file.number()
    scale = file.weights(channels)
    return lambda tokens: normalised(tokens, [-1], epsilon) * scale


def _rope_speeds(file: Reader, pairs: int, is_learnt: int) -> Weights:
    """[group, pair of channels, 2]: the angle that a column and a row further on each add."""
    file.begin()
    if is_learnt:
        return file.weights(*file.counts(3))
    theta, half = file.number(), pairs // 2
    if not theta > 0:
        raise file.damaged(Message("networks.katago_bad_value", value=theta))
    speeds = np.zeros((1, pairs, 2), np.float32)
    speeds[0, :half, 1] = theta ** (-2 * np.arange(half) / pairs)
    speeds[0, half:, 0] = theta ** (-2 * np.arange(pairs - half) / pairs)
    return speeds


def _rotated(x: Tensor, speeds: Weights) -> Tensor:
    """Rotary position embedding: each pair of channels is turned by its point's angle."""
    rows, columns = np.divmod(np.arange(x.graph.size**2), x.graph.size)
    angles = np.stack([columns, rows], axis=1) @ speeds.transpose(0, 2, 1)
    angles = angles.repeat(2, axis=2)[:, None]
    quarter_turn = np.kron(np.eye(speeds.shape[1]), [[0, 1], [-1, 0]])
    cosines, sines = np.asarray(np.cos(angles)), np.asarray(np.sin(angles))
    return x * cosines + (x @ quarter_turn) * sines
