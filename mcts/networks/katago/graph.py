"""Building an ONNX graph by doing arithmetic on its tensors."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

OPSET, IR_VERSION = 17, 8

# A list holds whole numbers, such as a shape.
Operand: TypeAlias = "Tensor | NDArray[Any] | float | list[int]"


class Graph:
    """For one position on a board of one `size`."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._model = helper.make_model(
            helper.make_graph([], "network", [], []),
            ir_version=IR_VERSION,
            opset_imports=[helper.make_opsetid("", OPSET)],
        )
        self._graph = self._model.graph

    def input(self, name: str, *shape: int) -> "Tensor":
        self._graph.input.append(helper.make_tensor_value_info(name, TensorProto.FLOAT, shape))
        return Tensor(self, name)

    def add(self, operator: str, operands: tuple[Operand, ...], **attributes: Any) -> "Tensor":
        name, inputs = f"node{len(self._graph.node)}", list(map(self._name_of, operands))
        self._graph.node.append(helper.make_node(operator, inputs, [name], **attributes))
        return Tensor(self, name)

    def finished(self, *outputs: "Tensor") -> bytes:
        for each in outputs:
            self._graph.output.append(helper.make_empty_tensor_value_info(each.name))
        return bytes(self._model.SerializeToString())

    def _name_of(self, operand: Operand) -> str:
        if isinstance(operand, Tensor):
            return operand.name
        name = f"constant{len(self._graph.initializer)}"
        array = np.asarray(operand, np.int64 if isinstance(operand, list) else np.float32)
        self._graph.initializer.append(numpy_helper.from_array(array, name))
        return name


class Tensor:
    def __init__(self, graph: Graph, name: str) -> None:
        self.graph, self.name = graph, name

    def to(self, operator: str, *others: Operand, **attributes: Any) -> "Tensor":
        """The result of an ONNX operator whose first input is this tensor."""
        return self.graph.add(operator, (self, *others), **attributes)

    def __add__(self, other: Operand) -> "Tensor":
        return self.to("Add", other)

    def __mul__(self, other: Operand) -> "Tensor":
        return self.to("Mul", other)

    def __truediv__(self, other: Operand) -> "Tensor":
        return self.to("Div", other)

    def __matmul__(self, other: Operand) -> "Tensor":
        return self.to("MatMul", other)

    def reshaped(self, *shape: int) -> "Tensor":
        return self.to("Reshape", list(shape))

    def transposed(self, *axes: int) -> "Tensor":
        return self.to("Transpose", perm=axes)
