"""A formula as a list of instructions, each of which works on all of a node's children at once."""

import math

import numpy as np
from numpy.typing import NDArray

from games.jit import helper
from games.protocol import Ints
from mcts.search.expressions import NUMBER, Expression

Floats = NDArray[np.float64]

# Registers lie side by side in one array, each as wide as a node may have children. The first hold
# the figures, then what step records show. `PARENT` has N and c, and after them all else that is
# the same for every child.
Q, W, VISITS, PRIOR, SHARED_VISITS, SHARED_MEAN, BETA, EXPLOIT, EXPLORE, PARENT = range(10)
N, C = range(2)
ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, LEAST, GREATEST = range(7)
NEGATE, ROOT_OF, LOG, EXP, ABS, FLOOR, TRUNC, COPY = range(7, 15)
# An instruction's columns. A step of 0 reads one number for all children, or writes just one.
OPERATION, TARGET, TARGET_STEP, LEFT, LEFT_STEP, RIGHT, RIGHT_STEP = range(7)

_OPERATIONS = {"+": ADD, "-": SUBTRACT, "*": MULTIPLY, "/": DIVIDE, "^": POWER, "negate": NEGATE}
_OPERATIONS |= {"min": LEAST, "max": GREATEST, "sqrt": ROOT_OF, "ln": LOG, "log": LOG, "exp": EXP}
_OPERATIONS |= {"abs": ABS, "floor": FLOOR, "trunc": TRUNC}
_BY_CHILD = {"Q": Q, "W": W, "n": VISITS, "P": PRIOR}


def assemble(formula: Expression, c: float, width: int) -> tuple[Ints, Floats]:
    """The instructions that fill `EXPLOIT` and `EXPLORE`, and registers with the constants set."""
    code, shared = list[list[int]](), [0.0, c]
    first_free = PARENT * width + len(list(formula.parts())) + 4
    spare = [first_free]

    def place(term: Expression, target: int | None = None) -> tuple[int, int]:
        if term.args:
            operands = [place(each) for each in term.args]
            operation = _OPERATIONS[term.op]
        else:
            operation, operands = COPY, [figure(term)]
            if target is None:
                return operands[0]
        step = int(target is not None or any(each[1] for each in operands))
        if target is None and step:
            target = spare[-1]
            spare.append(target + width)
        elif target is None:
            target = constant(0)
        code.append([operation, target, step, *operands[0], *operands[-1]])
        return target, step

    def constant(value: float) -> int:
        shared.append(value)
        return PARENT * width + len(shared) - 1

    def figure(term: Expression) -> tuple[int, int]:
        if term.op in _BY_CHILD:
            return _BY_CHILD[term.op] * width, 1
        if term.op == NUMBER:
            return constant(term.value), 0
        return PARENT * width + (N if term.op == "N" else C), 0

    for term, register in zip(formula.terms(), (EXPLOIT, EXPLORE), strict=True):
        place(term, register * width)
    registers = np.zeros(spare[-1])
    registers[PARENT * width :][: len(shared)] = shared
    return np.array(code, np.int64), registers


@helper
def run(code: Ints, registers: Floats, children: int) -> None:
    for line in range(len(code)):
        operation, count = code[line, OPERATION], children if code[line, TARGET_STEP] else 1
        # Unsigned, since a signed index would be checked for counting from the end.
        target, a, b = (
            np.uint64(code[line, TARGET]),
            np.uint64(code[line, LEFT]),
            np.uint64(code[line, RIGHT]),
        )
        a_step, b_step = np.uint64(code[line, LEFT_STEP]), np.uint64(code[line, RIGHT_STEP])
        for _ in range(count):
            x, y = registers[a], registers[b]
            if operation == MULTIPLY:
                registers[target] = x * y
            elif operation == DIVIDE:
                registers[target] = x / y
            elif operation == ROOT_OF:
                registers[target] = math.sqrt(x)
            elif operation == COPY:
                registers[target] = x
            else:
                registers[target] = apply(operation, x, y)
            target, a, b = target + np.uint64(1), a + a_step, b + b_step


@helper
def apply(operation: int, x: float, y: float) -> float:
    if operation in (ADD, SUBTRACT):
        return x + y if operation == ADD else x - y
    if operation in (LEAST, GREATEST):
        return float(np.minimum(x, y) if operation == LEAST else np.maximum(x, y))
    if operation in (LOG, EXP):
        return float(np.log(x) if operation == LOG else np.exp(x))
    if operation in (FLOOR, TRUNC):
        return float(np.floor(x) if operation == FLOOR else np.trunc(x))
    if operation in (NEGATE, ABS):
        return -x if operation == NEGATE else abs(x)
    return float(np.power(x, y))
