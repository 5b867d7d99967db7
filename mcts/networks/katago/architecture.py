"""A whole network: its header, its trunk of blocks, and its two heads."""

from collections.abc import Callable

from mcts.networks.katago.graph import Graph, Tensor
from mcts.networks.katago.inputs import GLOBAL_INPUTS, PLANES
from mcts.networks.katago.layers import (
    Layer,
    activated,
    activation,
    batch_norm,
    bias,
    convolution,
    everywhere,
    in_turn,
    linear,
    linear_with_bias,
    pooled,
    rms_norm,
)
from mcts.networks.katago.reader import Reader, refusal
from mcts.networks.katago.transformer import attention, feed_forward
from mcts.validation import shown
from mcts_messages import Message

VERSIONS = range(8, 18)
# The first versions whose files have these.
MULTIPLIERS, OPTIONS, HEAD_OPTIONS = 13, 15, 17
LEAD_MULTIPLIER, USUAL_LEAD_MULTIPLIER = 3, 20  # its place among seven, and its value before them
MOST_NESTED = 8


class Architecture:
    def __init__(self, content: bytes) -> None:
        file = Reader(content)
        self._read_header(file)
        self._read_trunk(file)
        self._policy_head, self._value_head = self._read_policy(file), self._read_value(file)
        file.require_end()

    def as_onnx(self, size: int) -> bytes:
        """Its outputs are for the player to move, and have yet to be squashed or scaled.

        They are the logits of the points and of the pass, each in one or more channels; those of a
        win, a loss and no result; several figures on the score; and each point's ownership.
        """
        graph = Graph(size)
        planes = graph.input("planes", 1, PLANES, size, size)
        overall = graph.input("globals", 1, GLOBAL_INPUTS)
        trunk = self._trunk(self._from_planes(planes) + everywhere(self._from_globals(overall)))
        return graph.finished(*self._policy_head(trunk), *self._value_head(trunk))

    def _read_header(self, file: Reader) -> None:
        file.word()
        self._version, planes, overall = file.counts(3)
        if self._version not in VERSIONS:
            fault = Message(
                "networks.katago_version",
                version=self._version,
                first=VERSIONS[0],
                last=VERSIONS[-1],
            )
            raise refusal(fault)
        if (planes, overall) != (PLANES, GLOBAL_INPUTS):
            fault = Message(
                "networks.katago_inputs",
                planes=planes,
                inputs=overall,
                wanted_planes=PLANES,
                wanted_inputs=GLOBAL_INPUTS,
            )
            raise refusal(fault)
        self.lead_multiplier: float = USUAL_LEAD_MULTIPLIER
        self.assumes_suicide = False  # when it is told which areas are pass-alive
        if self._version >= MULTIPLIERS:
            self.lead_multiplier = [file.number() for _ in range(7)][LEAD_MULTIPLIER]
        if self._version >= OPTIONS:
            is_human, assumes_suicide, _for_territory_scoring = file.counts(3)
            if is_human:
                raise refusal(Message("networks.katago_human"))
            self.assumes_suicide = bool(assumes_suicide)
            file.reserved(5)

    def _read_trunk(self, file: Reader) -> None:
        file.begin()
        count, *_channels = file.counts(6)
        norm_kind = 0
        if self._version >= OPTIONS:
            (norm_kind,) = file.counts(1)
            file.reserved(5)
        if norm_kind > 1:
            raise refusal(Message("networks.katago_unknown_norm", kind=norm_kind))
        self._from_planes, self._from_globals = convolution(file), linear(file)
        self._trunk = in_turn(
            self._blocks(file, count, 0),
            rms_norm(file) if norm_kind else batch_norm(file),
            activation(file, self._version),
        )

    def _blocks(self, file: Reader, count: int, depth: int) -> Layer:
        readers: dict[str, Callable[[Reader], Layer]] = {
            "ordinary_block": self._ordinary,
            "gpool_block": self._pooling,
            "nested_bottleneck_block": lambda file: self._bottleneck(file, depth + 1),
            "transformer_attention_block": attention,
            "transformer_ffn_block": feed_forward,
        }
        blocks = []
        for _ in range(count):
            if (kind := file.word()) not in readers:
                raise refusal(Message("networks.katago_unknown_block", kind=shown(kind)))
            file.begin()
            blocks.append(readers[kind](file))
        return in_turn(*blocks)

    def _stage(self, file: Reader) -> Layer:
        return in_turn(activated(file, self._version), convolution(file))

    def _ordinary(self, file: Reader) -> Layer:
        return _residual(self._stage(file), self._stage(file))

    def _bottleneck(self, file: Reader, depth: int) -> Layer:
        if depth > MOST_NESTED:
            raise file.damaged(Message("networks.katago_nested", most=MOST_NESTED))
        (count,) = file.counts(1)
        return _residual(self._stage(file), self._blocks(file, count, depth), self._stage(file))

    def _pooling(self, file: Reader) -> Layer:
        """Some channels are pooled over the board, and shift all the others."""
        first, local = activated(file, self._version), convolution(file)
        shift = in_turn(self._pool(file), linear(file), everywhere)
        return _residual(first, lambda x: local(x) + shift(x), self._stage(file))

    def _pool(self, file: Reader) -> Layer:
        features = in_turn(convolution(file), activated(file, self._version))
        return lambda x: pooled(features(x))

    def _read_policy(self, file: Reader) -> Callable[[Tensor], tuple[Tensor, ...]]:
        file.begin()
        if self._version >= HEAD_OPTIONS:
            file.counts(1)  # its channels, which the weights say too
            file.reserved(3)
        local, pool, shift = convolution(file), self._pool(file), linear(file)
        to_points, to_pass = self._stage(file), linear(file)
        if self._version >= OPTIONS:
            to_pass = in_turn(to_pass, bias(file), activation(file, self._version), linear(file))

        def head(trunk: Tensor) -> tuple[Tensor, ...]:
            overall = pool(trunk)
            return to_points(local(trunk) + everywhere(shift(overall))), to_pass(overall)

        return head

    def _read_value(self, file: Reader) -> Callable[[Tensor], tuple[Tensor, ...]]:
        file.begin()
        if self._version >= HEAD_OPTIONS:
            file.reserved(3)
        to_features = in_turn(convolution(file), activated(file, self._version))
        to_hidden = in_turn(linear_with_bias(file), activation(file, self._version))
        to_result, to_score = linear_with_bias(file), linear_with_bias(file)
        to_ownership = convolution(file)

        def head(trunk: Tensor) -> tuple[Tensor, ...]:
            features = to_features(trunk)
            hidden = to_hidden(pooled(features, for_value=True))
            return to_result(hidden), to_score(hidden), to_ownership(features)

        return head


def _residual(*layers: Layer) -> Layer:
    return lambda x: x + in_turn(*layers)(x)
