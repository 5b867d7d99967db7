"""Reading an ONNX file's graph without the onnx package, which a browser lacks.

The file is a Protocol Buffers message. The numbers below are those of its fields in onnx.proto.
"""

import struct
from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

VARINT, LENGTH_PREFIXED, FIXED_BYTES = 0, 2, {1: 8, 5: 4}  # how a field is written
FLOAT, INT, STRING, INTS = 1, 2, 3, 7  # an attribute's type
ELEMENTS = {1: "<f4", 7: "<i8"}  # a tensor's


class Node(NamedTuple):
    operator: str
    inputs: list[str]
    output: str
    attributes: dict[str, Any]


class Port(NamedTuple):
    """A graph's input or output, as onnxruntime describes it. A size may be a name."""

    name: str
    type: str
    shape: list[int | str]


class Graph(NamedTuple):
    nodes: list[Node]
    weights: dict[str, NDArray[Any]]
    inputs: list[Port]
    outputs: list[Port]


def read_graph(model: bytes) -> Graph:
    graph = _fields(_fields(model)[7][0])
    return Graph(
        nodes=list(map(_node, graph[1])),
        weights=dict(map(_weight, graph[5])),
        inputs=list(map(_port, graph[11])),
        outputs=list(map(_port, graph[12])),
    )


def _node(message: bytes) -> Node:
    node = _fields(message)
    inputs = [name.decode() for name in node[1]]
    return Node(node[4][0].decode(), inputs, node[2][0].decode(), dict(map(_attribute, node[5])))


def _attribute(message: bytes) -> tuple[str, Any]:
    attribute = _fields(message)
    readers: dict[int, Callable[[], Any]] = {
        FLOAT: lambda: struct.unpack("<f", attribute[2][0])[0],
        INT: lambda: attribute[3][0],
        STRING: lambda: attribute[4][0].decode(),
        INTS: lambda: attribute[8],
    }
    return attribute[1][0].decode(), readers[attribute[20][0]]()


def _weight(message: bytes) -> tuple[str, NDArray[Any]]:
    tensor = _fields(message)
    values = np.frombuffer(tensor[9][0], ELEMENTS[tensor[2][0]])
    return tensor[8][0].decode(), values.reshape(tensor[1])


def _port(message: bytes) -> Port:
    port = _fields(message)
    tensor = _fields(_fields(port[2][0])[1][0])
    sizes = map(_fields, _fields(tensor[2][0])[1])
    shape = [size[1][0] if size[1] else size[2][0].decode() for size in sizes]
    return Port(port[1][0].decode(), "tensor(float)" if tensor[1] == [1] else "other", shape)


def _fields(message: bytes) -> defaultdict[int, list[Any]]:
    """Each field's values by its number: integers, or else bytes."""
    fields, at = defaultdict[int, list[Any]](list), 0
    while at < len(message):
        tag, at = _varint(message, at)
        number, form = divmod(tag, 8)
        if form == VARINT:
            value, at = _varint(message, at)
            fields[number].append(value)
        else:
            size, at = _varint(message, at) if form == LENGTH_PREFIXED else (FIXED_BYTES[form], at)
            fields[number].append(message[at : at + size])
            at += size
    return fields


def _varint(message: bytes, at: int) -> tuple[int, int]:
    """A signed 64-bit integer, written seven bits to a byte, and the place after it."""
    value = shift = 0
    while True:
        value |= (message[at] & 0x7F) << shift
        at, shift = at + 1, shift + 7
        if message[at - 1] < 0x80:
            return value - (value >> 63 << 64), at
