"""The residual policy-value network, in PyTorch, and its export to ONNX."""

import logging
import warnings

import torch
from torch import Tensor, nn

from mcts.networks.network import OUTPUTS

HEAD_PLANES = 8
VALUE_WIDTH = 64


def _convolution(inputs: int, outputs: int, size: int) -> nn.Sequential:
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, size, padding=size // 2, bias=False), nn.BatchNorm2d(outputs)
    )


class Block(nn.Module):
    def __init__(self, channels: int) -> None:
        super().__init__()
        self.first, self.second = (_convolution(channels, channels, 3) for _ in range(2))

    def forward(self, features: Tensor) -> Tensor:
        return torch.relu(features + self.second(torch.relu(self.first(features))))


class PolicyValue(nn.Module):
    def __init__(self, shape: tuple[int, ...], actions: int, blocks: int, channels: int) -> None:
        super().__init__()
        self.shape = shape
        planes, rows, columns = shape
        flat = HEAD_PLANES * rows * columns

        def head(*layers: nn.Module) -> nn.Sequential:
            return nn.Sequential(
                _convolution(channels, HEAD_PLANES, 1), nn.ReLU(), nn.Flatten(), *layers
            )

        self.trunk = nn.Sequential(
            _convolution(planes, channels, 3), nn.ReLU(), *(Block(channels) for _ in range(blocks))
        )
        self.policy = head(nn.Linear(flat, actions))
        self.value = head(
            nn.Linear(flat, VALUE_WIDTH), nn.ReLU(), nn.Linear(VALUE_WIDTH, 1), nn.Tanh()
        )

    def forward(self, planes: Tensor) -> tuple[Tensor, Tensor]:
        features = self.trunk(planes)
        # A runtime's fast tanh can overshoot 1 by a rounding error.
        return self.policy(features), self.value(features).squeeze(1).clamp(-1, 1)


def to_onnx(model: PolicyValue) -> bytes:
    model.eval()
    logging.getLogger("torch.onnx").setLevel(logging.ERROR)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        program = torch.onnx.export(
            model,
            (torch.zeros(2, *model.shape),),
            input_names=["planes"],
            output_names=OUTPUTS,
            dynamic_shapes=({0: torch.export.Dim("batch")},),
            verbose=False,
        )
    assert program is not None
    proto = program.model_proto
    # The exporter notes stack traces, with the paths of the machine that trained it.
    graph = proto.graph
    for part in (
        proto,
        graph,
        *graph.node,
        *graph.input,
        *graph.output,
        *graph.value_info,
        *graph.initializer,
    ):
        del part.metadata_props[:]
    return bytes(proto.SerializeToString())
